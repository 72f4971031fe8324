"""The goals in their order: keep running loops, least latency, earliest finish, least age, fewest gaps."""

from collections.abc import Callable

from fbconfig.design.schedule.freshening import freshened
from fbconfig.design.schedule.problem import Problem, Solution, Starts
from fbconfig.design.schedule.shapes import loop_shapes, lower_bound
from fbconfig.design.schedule.solver import Expression, Model
from fbconfig.progress import Progress

MAX_JOINED_PUBLICATIONS = 120
"""With more in a macrocycle, the model of their gaps is too large to improve on the heuristic."""

Measure = Callable[[Starts], int]


class Stages:
    """Each goal may spend a share of the work that is left, and then holds for the later ones."""

    def __init__(self, problem: Problem, work: float, progress: Progress) -> None:
        self._problem = problem
        self._work = work
        self._progress = progress
        shapes = loop_shapes(problem)
        self._bound = lower_bound(problem, shapes)
        self._model = Model(problem, shapes)

    def run(self, starts: Starts | None) -> Solution:
        problem, model = self._problem, self._model
        moves = model.moved_loops()
        if starts is None:
            answer = model.minimize(moves, None, self._work / 2, self._progress)
            if answer.starts is None:
                return Solution(None, answer.settled)
            starts, self._work = answer.starts, self._work - answer.work
        starts, free = self._meet(moves, starts, lambda found: len(problem.moved_loops(found)), 0, 0.3)
        # What is best beside kept loops need not be the best of all.
        free &= problem.moved_loops(starts) == {task.loop for task in problem.tasks if task.saved is not None}
        proved = True
        for part, goal, share in ((0, model.latency, 0.5), (1, model.finish, 0.7)):
            least = -(-self._bound[part] // model.grid)
            starts, settled = self._meet(goal(), starts, self._score(part), least, share)
            proved &= problem.score(starts)[part] == self._bound[part] or (settled and free)
        if any(map(problem.has_side_measurement, problem.loops)):
            least = -(-self._bound.age // model.grid)
            starts, _ = self._meet(model.age(), freshened(problem, starts), self._score(2), least, 0.8)
        if problem.gaps(starts) and problem.publication_count <= MAX_JOINED_PUBLICATIONS:
            starts, _ = self._meet(model.gaps, starts, problem.gaps, 0, 1)
        return Solution(freshened(problem, starts), proved)

    def _score(self, part: int) -> Measure:
        return lambda starts: self._problem.score(starts)[part] // self._model.grid

    def _meet(
        self, goal: Expression, starts: Starts, measure: Measure, least: int, share: float
    ) -> tuple[Starts, bool]:
        settled = measure(starts) <= least
        self._model.require(goal, least, measure(starts))
        if not settled and self._work > 0:
            answer = self._model.minimize(goal, starts, self._work * share, self._progress)
            self._work -= answer.work
            settled = answer.settled
            if answer.starts and measure(answer.starts) < measure(starts):
                starts = answer.starts
                self._model.require(goal, least, measure(starts))
        return starts, settled
