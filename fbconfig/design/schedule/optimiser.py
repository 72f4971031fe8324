"""From the heuristic's schedule to the best one. OR-Tools is loaded only where a bound is not yet met."""

from functools import lru_cache

from fbconfig.design.schedule.heuristic import heuristic
from fbconfig.design.schedule.problem import Problem, Solution, Starts
from fbconfig.design.schedule.shapes import loop_shapes, lower_bound
from fbconfig.progress import Progress

FIT_WORK = 0.3
"""In CP-SAT's units of counted work, to learn whether there is any schedule."""


@lru_cache(maxsize=512)
def instant_solution(problem: Problem) -> Solution:
    """Return what can be said without the solver."""
    if problem.is_hopeless:
        return Solution(None, True)
    shapes = loop_shapes(problem)
    if starts := heuristic(problem, shapes):
        return Solution(starts, problem.score(starts)[:2] == lower_bound(problem, shapes)[:2])
    return Solution(None, False)


@lru_cache(maxsize=512)
def first_solution(problem: Problem) -> Solution:
    """Return the heuristic's solution or, where it finds none, the solver's."""
    solution = instant_solution(problem)
    if solution.starts or solution.proved:
        return solution
    from fbconfig.design.schedule.solver import Model

    model = Model(problem, loop_shapes(problem))
    goal = model.moved_loops() if problem.has_saved else model.latency()
    answer = model.minimize(goal, None, FIT_WORK, Progress())
    return Solution(answer.starts, answer.settled and answer.starts is None)


def best_solution(problem: Problem, work: float, progress: Progress) -> Solution:
    starts, proved = first_solution(problem)
    if starts is None and proved:
        return Solution(None, True)
    if starts and problem.is_all_saved and not problem.moved_loops(starts):
        return Solution(starts, proved)
    if starts and proved and not problem.moved_loops(starts) and _meets_all_bounds(problem, starts):
        return Solution(starts, True)
    from fbconfig.design.schedule.stages import Stages

    return Stages(problem, work, progress).run(starts)


def _meets_all_bounds(problem: Problem, starts: Starts) -> bool:
    return problem.score(starts) == lower_bound(problem, loop_shapes(problem))


def shortest_cycle(problem: Problem, work: float) -> int:
    """Return the least time into which all these loops fit, each running once. The margin is left out."""
    roomy = problem.unpinned().afresh().unlimited().once()
    shapes = loop_shapes(roomy)
    starts = heuristic(roomy, shapes)
    assert starts, "one loop after another always fits"
    least, finish = lower_bound(roomy, shapes).finish, roomy.score(starts).finish
    if finish == least:
        return finish
    from fbconfig.design.schedule.solver import Model

    model = Model(roomy, shapes)
    goal = model.finish()
    model.require(goal, least // model.grid, finish // model.grid)
    return roomy.score(model.minimize(goal, starts, work, Progress()).starts or starts).finish
