"""Why a segment has no schedule, and the shortest period with which it would have one."""

import math
from collections.abc import Collection
from dataclasses import replace

from fbconfig.design.schedule.las_limits import LasLimit
from fbconfig.design.schedule.model import ScheduleError
from fbconfig.design.schedule.naming import NamedProblem, link_masters, to_ms
from fbconfig.design.schedule.optimiser import FIT_WORK, first_solution, shortest_cycle
from fbconfig.design.schedule.problem import BUS, MAX_COUNTED_PUBLICATIONS, Problem
from fbconfig.protocol.datatypes import TICKS_PER_MS

LOOPS_NAMED = 6
LONGEST_TRIED_MS = 60_000
MAX_TRIES = 24
"""Periods that pass the quick tests and are then really scheduled, before the search gives up."""


def no_schedule(named: NamedProblem, proved: bool) -> ScheduleError:
    """Explain a problem to which no solution was found; `proved` says that there is none."""
    problem = named.problem.afresh()
    free = problem.unpinned()
    if free != problem and first_solution(free).starts:
        return _pins_do_not_fit(named, problem)
    if free.margin and (error := too_many_starts(named)):
        return error
    if overlong := [loop for loop in free.loops if not first_solution(_alone(free, loop)).starts]:
        cause = " ".join(_too_long(named, free, loop) for loop in overlong)
        return _with_period(named, free, overlong, cause, named.names[free.loops[overlong[0]][0]])
    if clash := free.clash():
        return _periods_clash(named, free, *clash)
    if free.las_limit and first_solution(free.unlimited()).starts:
        return _too_large_for_link_master(named, free)
    return _crowded(named, free, proved)


def too_many_starts(named: NamedProblem) -> ScheduleError | None:
    """Return an error for the first device that lacks a start entry for each repeat of its blocks."""
    problem = named.problem.afresh().unpinned()
    overfull = _overfull(named, problem)
    if overfull is None:
        return None
    indices = problem.resources[overfull]
    tag, limits = named.owners[indices[0]]
    assert limits
    cause = (
        f"{tag} holds {limits.block_starts} block starts, but its blocks run "
        f"{_repeats(problem, overfull)} times in the macrocycle of {to_ms(problem.macrocycle)} ms."
    )
    if len(indices) > limits.block_starts:
        return ScheduleError(f"{cause} Move a block to another device.", tag)
    return _with_period(named, problem, _fastest(problem, indices), cause, tag)


def _repeats(problem: Problem, resource: int) -> int:
    return sum(map(problem.repeats, problem.resources[resource]))


def _overfull(named: NamedProblem, problem: Problem) -> int | None:
    limits = {
        task.resource: owner.limits.block_starts
        for task, owner in zip(named.problem.tasks, named.owners, strict=True)
        if owner.limits
    }
    devices = (resource for resource in problem.resources if resource != BUS and resource in limits)
    return next((resource for resource in devices if _repeats(problem, resource) > limits[resource]), None)


def _fastest(problem: Problem, indices: Collection[int]) -> list[int]:
    """Of these tasks' loops, those with the shortest period."""
    period = min(problem.tasks[index].period for index in indices)
    return sorted({problem.tasks[index].loop for index in indices if problem.tasks[index].period == period})


def _loop_names(named: NamedProblem, loops: Collection[int]) -> str:
    names = [named.loops[loop].name for loop in sorted(loops)]
    if len(names) == len(named.loops) > LOOPS_NAMED:
        return f"all {len(names)} loops"
    return f"loop {names[0]}" if len(names) == 1 else f"loops {', '.join(names[:-1])} and {names[-1]}"


def _place(named: NamedProblem, index: int) -> tuple[str, str]:
    """A task's resource: its name in a sentence, and in a finding's `where`."""
    if named.problem.tasks[index].resource == BUS:
        return f"the bus of {named.resolved.segment.name}", named.resolved.segment.name
    return named.owners[index].name, named.owners[index].name


def _too_long(named: NamedProblem, problem: Problem, loop: int) -> str:
    cause = f"Loop {named.loops[loop].name} needs {to_ms(shortest_cycle(problem.only([loop]), FIT_WORK))} ms"
    if problem.margin:
        cause += (
            f", and {to_ms(problem.margin)} ms more after each block because the macrocycle is "
            f"{to_ms(problem.macrocycle)} ms"
        )
    return f"{cause}, but its period is {named.loops[loop].period_ms} ms."


def _alone(problem: Problem, loop: int) -> Problem:
    return replace(problem.unlimited().only([loop]), given_margin=problem.margin)


def _periods_clash(named: NamedProblem, problem: Problem, a: int, b: int) -> ScheduleError:
    one, other = problem.tasks[a], problem.tasks[b]
    resource, where = _place(named, a)
    cause = (
        f"Loops {named.loops[one.loop].name} (every {to_ms(one.period)} ms) and "
        f"{named.loops[other.loop].name} (every {to_ms(other.period)} ms) cannot share {resource}: "
        f"{named.names[a]} and {named.names[b]} take {to_ms(problem.holds[a] + problem.holds[b])} ms, "
        f"but their periods bring them within {to_ms(math.gcd(one.period, other.period))} ms of each other."
    )
    same = [index for index, task in enumerate(problem.tasks) if task.period == one.period]
    return _with_period(named, problem, _fastest(problem, same), cause, where)


def _too_large_for_link_master(named: NamedProblem, problem: Problem) -> ScheduleError:
    count = problem.publication_count
    limits = {tag: LasLimit.of([own]) for tag, own in link_masters(named.resolved).items()}
    tag = min(limits, key=lambda tag: limits[tag].max_bursts(min(count, MAX_COUNTED_PUBLICATIONS)))
    cause = (
        f"{tag} cannot hold a LAS schedule with {count} publications in the macrocycle of "
        f"{to_ms(problem.macrocycle)} ms. As a basic device it would need none."
    )
    return _with_period(named, problem, _fastest(problem, problem.resources[BUS]), cause, tag)


def _crowded(named: NamedProblem, problem: Problem, proved: bool) -> ScheduleError:
    busiest = max(problem.resources, key=problem.load)
    indices = problem.resources[busiest]
    resource, where = _place(named, indices[0])
    loops = _loop_names(named, {problem.tasks[index].loop for index in indices})
    load = f"{problem.load(busiest):.0%}"
    if problem.load(busiest) > 1:
        cause = f"There is no room on {resource}: {loops} would take {load} of its time."
    else:
        cause = "The loops do not fit beside each other" if proved else "No schedule was found"
        cause += f". The busiest place is {resource}, where {loops} take {load} of the time."
    return _with_period(named, problem, _fastest(problem, indices), cause, where)


def _pins_do_not_fit(named: NamedProblem, problem: Problem) -> ScheduleError:
    """Names a set of pins from which none can be left out."""
    tasks = list(problem.tasks)
    for index, task in enumerate(problem.tasks):
        if task.pin is not None:
            tasks[index] = task._replace(pin=None)
            if first_solution(replace(problem, tasks=tuple(tasks))).starts:
                tasks[index] = task
    pins = {named.names[i]: to_ms(task.pin) for i, task in enumerate(tasks) if task.pin is not None}
    listed = " and ".join(f"{name} at {start} ms" for name, start in pins.items())
    first = next(task for task in tasks if task.pin is not None)
    return ScheduleError(
        f"There is no schedule with {listed}, in loop {named.loops[first.loop].name} of "
        f"{to_ms(first.period)} ms. Move or remove {'this pin' if len(pins) == 1 else 'one of these pins'}.",
        next(iter(pins)),
    )


def _with_period(
    named: NamedProblem, problem: Problem, loops: list[int], cause: str, where: str
) -> ScheduleError:
    """Lengthens these loops; if that is not enough, all that are as fast; at last, every loop."""
    period = max(task.period for task in problem.tasks if task.loop in loops)
    as_fast = sorted({task.loop for task in problem.tasks if task.period <= period})
    for group in dict.fromkeys(map(tuple, (loops, as_fast, problem.loops))):
        if shortest := _shortest_period(named, problem, group):
            advice = f"The shortest period that fits {_loop_names(named, group)} is {shortest} ms."
            periods = {named.loops[loop].name: shortest for loop in group}
            return ScheduleError(f"{cause} {advice}", where, periods)
    return ScheduleError(f"{cause} No period helps: move a loop to another segment.", where)


def _shortest_period(named: NamedProblem, problem: Problem, loops: Collection[int]) -> int | None:
    devices = (o for task, o in zip(named.problem.tasks, named.owners, strict=True) if task.loop in loops)
    cycles = (device.limits.min_cycle_ms for device in devices if device.limits)
    least = max([shortest_cycle(problem.only(loops), FIT_WORK) / TICKS_PER_MS, *cycles])
    others = {task.period // TICKS_PER_MS for task in problem.tasks if task.loop not in loops}
    most_repeats = max((owner.limits.block_starts for owner in named.owners if owner.limits), default=1)
    tries = 0
    for period_ms in range(math.ceil(least), LONGEST_TRIED_MS + 1):
        if math.lcm(period_ms, *others) > most_repeats * min([period_ms, *others]):
            continue
        trial = problem.with_period(loops, period_ms * TICKS_PER_MS)
        no_room = _overfull(named, trial) is not None or trial.max_bursts == 0
        if no_room and not others:
            break  # with one period for all, its length changes neither count
        if no_room or trial.is_hopeless:
            continue
        if first_solution(trial).starts:
            return period_ms
        tries += 1
        if tries >= MAX_TRIES and (others or not trial.margin):
            break
    return None
