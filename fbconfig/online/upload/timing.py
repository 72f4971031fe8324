"""The schedule of a running segment. Block starts can be read, but the LAS schedule only by its version."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice

from fbconfig.design.compiler.allocate import allocate
from fbconfig.design.compiler.compile import compile_segment, ticks
from fbconfig.design.compiler.schedule_version import starts_hash
from fbconfig.design.compiler.tables import Tables, factory_tables
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule, ScheduleError, best_schedule, quick_schedule
from fbconfig.design.schedule.naming import to_ms
from fbconfig.design.schedule.pins import with_schedule
from fbconfig.library.store.library import Library
from fbconfig.online.upload.publications import Output, Publisher, find_publications
from fbconfig.online.upload.reading import Running
from fbconfig.project.model import Link, Port, SavedSchedule, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve

_log = logging.getLogger(__name__)

_SHORTEST_PUBLISH_MS = 15
"""The least that hosts reserve."""
_MOST_CANDIDATES = 8


def held_tables(resolved: ResolvedSegment, schedule: Schedule, running: Running) -> dict[str, Tables]:
    devices = compile_segment(resolved, schedule, Rules()).devices
    return {
        d.tag: running.reads[d.tag].tables if d.tag in running.reads else factory_tables(d) for d in devices
    }


class RunningSchedule:
    def __init__(
        self, resolved: ResolvedSegment, running: Running, library: Library, known: set[Link]
    ) -> None:
        """`known` are the wires that the project had already. The others may be marked as feedback."""
        self.resolved, self.running, self.library, self.known = resolved, running, library, known
        self.starts = {name: execution.start_ms for name, execution in running.executions.items()}
        self.crossing = [link for link in running.links if resolved.crosses_bus(link)]

    def segment(self, las_version: int) -> tuple[Segment, str]:
        """Return the segment with a schedule in which the blocks start as now, and a note if need be."""
        fitting: Segment | None = None
        for candidate in self._candidates():
            try:
                schedule = quick_schedule(candidate)
                if all(schedule.starts.get(name) == start for name, start in self.starts.items()):
                    if self._version(candidate, schedule) == las_version:
                        return with_schedule(candidate.segment, schedule), ""
                    fitting = fitting or with_schedule(candidate.segment, schedule)
            except ScheduleError as error:
                _log.info("A schedule does not fit: %s", error)
        if fitting is None:
            return self._with(self.starts, self.resolved.segment.publish_ms).segment, (
                "The blocks' starts do not fit our scheduling rules, so a download will retime them."
            )
        return fitting, (
            "A LAS schedule cannot be read back, so the publications were timed anew around the running "
            "blocks. The next download sends that schedule, and stops nothing for it."
        )

    def _version(self, resolved: ResolvedSegment, schedule: Schedule) -> int:
        image = compile_segment(resolved, schedule, Rules())
        las = allocate(image, held_tables(resolved, schedule, self.running)).las
        return las.versioned().version if las else 0

    def _candidates(self) -> Iterator[ResolvedSegment]:
        """The project's own schedule, those that the devices' versions confirm, and then a new one."""
        own_ms, waits = self.resolved.segment.publish_ms, self._waits()
        if self.resolved.segment.schedule:
            yield self.resolved
        times = (ticks(time) for name in self.starts for time in (self.starts[name], self._end(name)))
        found = find_publications(list(self._publishers()), times, map(ticks, (*waits[:1], own_ms)))
        for duration, starts in islice(found, _MOST_CANDIDATES) if self.crossing else ():
            yield self._with(self.starts | {name: to_ms(t) for name, t in starts.items()}, to_ms(duration))
        publish_ms = min([own_ms, *(wait for wait in waits if wait >= _SHORTEST_PUBLISH_MS)])
        free = self._with(self.starts, publish_ms)
        loops = (
            replace(loop, pins={name: self.starts[name] for name in loop.blocks if name in self.starts})
            for loop in free.segment.loops
        )
        try:
            pinned = replace(free, segment=replace(free.segment, loops=tuple(loops), schedule=None))
            yield self._with(best_schedule(pinned).starts, publish_ms)
        except ScheduleError as error:
            _log.info("No schedule keeps the running starts: %s", error)

    def _end(self, block: str) -> float:
        return self.starts[block] + self.resolved.blocks[block].type.execution_ms

    def _waits(self) -> list[float]:
        """From a block's end to its reader in another device. In a tight schedule, one publication."""
        forward = (link for link in self.crossing if not link.is_feedback)
        waits = (self.starts[link.target.block] - self._end(link.source.block) for link in forward)
        return sorted(to_ms(ticks(wait)) for wait in waits if wait > 0)

    def _publishers(self) -> Iterator[Publisher]:
        by_device: dict[str, list[tuple[int, Port]]] = {}
        for port in {link.source for link in self.crossing}:
            block = self.resolved.blocks[port.block]
            live = self.running.reads[block.device.tag].device.blocks[block.slot]
            index = live.index + live.parameter(port.parameter).offset
            by_device.setdefault(block.device.tag, []).append((index, port))
        for tag, ports in sorted(by_device.items()):
            read = self.running.reads[tag]
            outputs = tuple(self._output(port) for _, port in sorted(ports))
            yield Publisher(starts_hash(read.tables, read.timing.macrocycle), read.timing.version, outputs)

    def _output(self, port: Port) -> Output:
        readers = (k.target.block for k in self.crossing if k.source == port and not k.is_feedback)
        period = ticks(self.running.executions[port.block].period_ms)
        return Output(
            str(port), ticks(self._end(port.block)), period, tuple(ticks(self.starts[r]) for r in readers)
        )

    def _with(self, starts: Mapping[str, float], publish_ms: float) -> ResolvedSegment:
        """A reader that starts before its value is there takes that of the cycle before."""

        def marked(link: Link, blocks: tuple[str, ...]) -> Link:
            source, reader = link.source.block, link.target.block
            if link in self.known or link.is_feedback or not {source, reader} <= self.starts.keys() & blocks:
                return link
            ready = self._end(source)
            if link in self.crossing:
                ready = starts.get(str(link.source), ready) + publish_ms
            return replace(link, feedback=self.starts[reader] < ready)

        segment = self.resolved.segment
        loops = tuple(replace(o, links=tuple(marked(k, o.blocks) for k in o.links)) for o in segment.loops)
        kept = {**(segment.schedule.starts if segment.schedule else {}), **starts}
        return resolve(
            replace(segment, loops=loops, schedule=SavedSchedule(kept), publish_ms=publish_ms), self.library
        )
