"""The ways to a segment's schedule. The quick and the best one depend on nothing but the project."""

from dataclasses import replace

from fbconfig.design.schedule.explain import no_schedule, too_many_starts
from fbconfig.design.schedule.model import Schedule
from fbconfig.design.schedule.naming import NamedProblem, name_problem
from fbconfig.design.schedule.optimiser import best_solution, first_solution, instant_solution
from fbconfig.design.schedule.problem import Problem, Solution, Starts
from fbconfig.progress import Progress
from fbconfig.project.resolve import ResolvedSegment

WORK_PER_SECOND = 0.12
"""CP-SAT's counted work that one core of an ordinary PC does in a second, on these models."""
SECONDS_FOR_16_DEVICES = 3.5
SECONDS_FOR_MORE = 8.0
MAX_REMEMBERED = 256

_solved: dict[tuple[Problem, float], Solution] = {}
"""A plant has many segments that differ in their names alone."""


def quick_schedule(resolved: ResolvedSegment) -> Schedule:
    """Return the saved schedule if it still holds.

    Otherwise return a good one that keeps every saved loop that fits.

    Raises ScheduleError if there is none. A schedule that a device has no room for is still given, so
    that it can be shown; the checks report it.
    """
    named = name_problem(resolved)
    if not named.names:
        return named.schedule((), True)
    solution = first_solution(named.problem)
    if solution.starts is None:
        named = replace(named, problem=named.problem.unlimited())
        solution = first_solution(named.problem)
    return _schedule(named, solution)


def best_schedule(
    resolved: ResolvedSegment,
    fresh: bool = False,
    seconds: float | None = None,
    progress: Progress | None = None,
) -> Schedule:
    """Return the best schedule that keeps every saved loop that fits; with `fresh`, the best of all.

    `seconds` is turned into a limit on counted work, so the result never depends on the machine or its
    load. Raises ScheduleError if there is no schedule that the devices can hold.
    """
    named = name_problem(resolved)
    if not named.names:
        return named.schedule((), True)
    if error := too_many_starts(named):
        raise no_schedule(named, True) if named.problem.unlimited().is_hopeless else error
    key = (named.problem.afresh() if fresh else named.problem, _work(resolved, seconds))
    solution = _solved.get(key) or best_solution(*key, progress or Progress())
    if len(_solved) >= MAX_REMEMBERED:
        _solved.clear()
    _solved[key] = solution
    return _schedule(named, solution)


def known_schedule(resolved: ResolvedSegment) -> Schedule | None:
    """Return at once the solver's last answer to this problem, or the heuristic's, if there is one."""
    named = name_problem(resolved)
    if not named.names:
        return named.schedule((), True)
    solution = _solved.get((named.problem, _work(resolved, None))) or instant_solution(named.problem)
    return _schedule(named, solution) if solution.starts else None


def _work(resolved: ResolvedSegment, seconds: float | None) -> float:
    if seconds is None:
        seconds = SECONDS_FOR_16_DEVICES if len(resolved.devices) <= 16 else SECONDS_FOR_MORE
    return seconds * WORK_PER_SECOND


def _schedule(named: NamedProblem, solution: Solution) -> Schedule:
    if solution.starts is None:
        raise no_schedule(named, solution.proved)
    return named.schedule(solution.starts, solution.proved or _was_proved(named, solution.starts))


def _was_proved(named: NamedProblem, starts: Starts) -> bool:
    saved = named.resolved.segment.schedule
    return saved is not None and saved.proved and saved.fingerprint == named.fingerprint(starts)
