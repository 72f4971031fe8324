"""The schedule of a running segment. Block starts can be read, but the LAS schedule only by its version."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from fbconfig.design.allocate import allocate
from fbconfig.design.compile import compile_segment
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule, ScheduleError, best_schedule, quick_schedule
from fbconfig.design.schedule.pins import with_schedule
from fbconfig.design.tables import Tables, factory_tables
from fbconfig.online.las import remembered
from fbconfig.online.rebuild.reading import Running
from fbconfig.project.model import SavedSchedule, Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.datatypes import TICKS_PER_MS


def held_tables(resolved: ResolvedSegment, schedule: Schedule, running: Running) -> dict[str, Tables]:
    devices = compile_segment(resolved, schedule, Rules()).devices
    return {
        d.tag: running.reads[d.tag].tables if d.tag in running.reads else factory_tables(d) for d in devices
    }


def with_running_schedule(
    resolved: ResolvedSegment, running: Running, las_version: int
) -> tuple[Segment, str]:
    """The segment with a schedule in which the blocks start as they do now, and a note if need be."""
    best: tuple[Segment, Schedule] | None = None
    for candidate in _candidates(resolved, running, las_version):
        with suppress(ScheduleError):
            schedule = quick_schedule(candidate)
            if all(schedule.starts.get(name) == run.start_ms for name, run in running.executions.items()):
                if _version(candidate, schedule, running) == las_version:
                    return with_schedule(candidate.segment, schedule), ""
                best = best or (candidate.segment, schedule)
    if best is None:
        return (
            resolved.segment,
            "The blocks' starts do not fit our scheduling rules, so a download will retime them.",
        )
    return with_schedule(*best), (
        "A LAS schedule cannot be read back, so the publications were timed anew around the running blocks. "
        "The next download sends that schedule, and stops nothing for it."
    )


def _version(resolved: ResolvedSegment, schedule: Schedule, running: Running) -> int:
    image = compile_segment(resolved, schedule, Rules())
    las = allocate(image, held_tables(resolved, schedule, running)).las
    return las.versioned().version if las else 0


def _saved(resolved: ResolvedSegment, starts: Mapping[str, float], publish_ms: float) -> ResolvedSegment:
    return replace(
        resolved, segment=replace(resolved.segment, schedule=SavedSchedule(starts), publish_ms=publish_ms)
    )


def _candidates(resolved: ResolvedSegment, running: Running, las_version: int) -> Iterator[ResolvedSegment]:
    """The project's own schedule, the one that this machine sent, and then those that we would have made."""
    yield resolved
    starts = {name: execution.start_ms for name, execution in running.executions.items()}
    with suppress(ScheduleError):
        yield from _as_sent(resolved, running, starts, las_version)
    for publish_ms in dict.fromkeys((resolved.segment.publish_ms, _shortest_wait(resolved, starts))):
        free = _saved(resolved, {}, publish_ms)
        loops = (replace(o, pins={b: starts[b] for b in o.blocks if b in starts}) for o in free.segment.loops)
        for problem in (free, replace(free, segment=replace(free.segment, loops=tuple(loops)))):
            with suppress(ScheduleError):
                yield _saved(resolved, best_schedule(problem).starts, publish_ms)


def _as_sent(
    resolved: ResolvedSegment, running: Running, starts: Mapping[str, float], las_version: int
) -> Iterator[ResolvedSegment]:
    las = remembered(las_version)
    if las is None:
        return
    schedule = quick_schedule(resolved)
    image = compile_segment(resolved, schedule, Rules())
    publishers = allocate(image, held_tables(resolved, schedule, running)).publishers
    names = {address: end.name for end, address in publishers.items()}
    found, share = dict(starts), 0.0
    for sequence in (sequence for sub in las.sub_schedules for sequence in sub.sequences):
        share = sequence.duration / len(sequence.elements) / TICKS_PER_MS
        for number, element in enumerate(sequence.elements):
            if element.address in names:
                found.setdefault(names[element.address], sequence.start / TICKS_PER_MS + number * share)
    yield _saved(resolved, found, int(share) if share.is_integer() else share)


def _shortest_wait(resolved: ResolvedSegment, starts: Mapping[str, float]) -> float:
    """From a block's end to its reader in another device: in a tight schedule, one publication."""
    waits = (
        starts[k.target.block] - starts[k.source.block] - resolved.blocks[k.source.block].type.execution_ms
        for k in resolved.links
        if resolved.crosses_bus(k) and not k.is_feedback and {k.source.block, k.target.block} <= starts.keys()
    )
    return min((wait for wait in waits if wait > 0), default=resolved.segment.publish_ms)
