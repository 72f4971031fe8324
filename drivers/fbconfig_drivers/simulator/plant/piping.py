"""Which valves drive which measurements: all that the simulator takes from a project's loops."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.project.model import Link, Loop
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import as_float
from fbconfig_drivers.simulator.plant.process import point_slot

_VALVE_FOR = {"AI": ("AO", "DO"), "MAI": ("AO", "DO"), "DI": ("DO",), "MDI": ("DO",)}
"""The kinds of valve that move each kind of measurement."""
_DISTURBANCES = ("FF_VAL", "TRK_VAL", "TRK_IN_D")


@dataclass(frozen=True)
class Pipe:
    loop: str
    valves: list[ResolvedBlock]
    measurements: list[tuple[ResolvedBlock, str]] = field(default_factory=list)
    """Each with the slot of its sensor."""


def piping(resolved: ResolvedSegment) -> list[Pipe]:
    """Return the pipes of a segment's process.

    A loop's valves drive its measurements, and those of loops without a valve that feed it.

    A measurement that is used only for feed-forward, for tracking or as a wild flow is a disturbance, which
    no valve moves. Of a multiple input block, only the points that lead to a valve are driven.
    """
    pipes = {
        loop.name: Pipe(loop.name, valves)
        for loop in resolved.segment.loops
        if (valves := _blocks(resolved, loop, "AO") or _blocks(resolved, loop, "DO"))
    }
    forward = [link for link in resolved.all_links if not link.is_feedback]
    disturbing = {link.source.block for link in forward if _is_disturbance(resolved, link)}
    readers = defaultdict(list)
    for link in forward:
        if not _is_disturbance(resolved, link):
            readers[link.source.block].append(link.target.block)
            readers[str(link.source)].append(link.target.block)
    wired = {link.source.block for link in resolved.all_links}
    valve_tags = {valve.name for pipe in pipes.values() for valve in pipe.valves}
    for loop in resolved.segment.loops:
        for block in _blocks(resolved, loop, *_VALVE_FOR):
            for start, slot in _points(block):
                reached = _downstream(start, readers)
                is_aside = start != block.name or (start in wired and start not in readers)
                if valve_tags.isdisjoint(reached) and (is_aside or disturbing.intersection(reached)):
                    continue
                loops = (resolved.home_of.get(tag) for tag in reached)
                pipe = next((pipes[each.name] for each in loops if each and each.name in pipes), None)
                if pipe and pipe.valves[0].type.kind in _VALVE_FOR[block.type.kind]:
                    pipe.measurements.append((block, slot))
    return list(pipes.values())


def opposes(resolved: ResolvedSegment, valve: ResolvedBlock) -> bool:
    """Tell whether a splitter closes this valve while it opens the other, as for cooling and heating."""
    for link in resolved.all_links:
        source = resolved.blocks.get(link.source.block)
        if link.target.block == valve.name and source and source.type.kind == "OS":
            ends = source.value("OUT_ARRAY")
            if isinstance(ends, list | tuple) and len(ends) >= 4:
                own, other = (as_float(ends[at + 1]) - as_float(ends[at]) for at in (0, 2))
                return own < 0 < other if link.source.parameter == "OUT_1" else other < 0 < own
    return False


def _is_disturbance(resolved: ResolvedSegment, link: Link) -> bool:
    source, target = (resolved.blocks.get(port.block) for port in (link.source, link.target))
    if source and target and target.type.kind in ("RA", "BG") and link.target.parameter == "IN_1":
        return source.type.kind != "PID"
    return link.target.parameter in _DISTURBANCES


def _points(block: ResolvedBlock) -> list[tuple[str, str]]:
    """Where the wires of each of a block's measurements start, and the slot of its sensor."""
    if block.type.kind in ("AI", "DI"):
        return [(block.name, block.slot)]
    prefix = "OUT_D" if block.type.kind == "MDI" else "OUT_"
    return [(f"{block.name}.{prefix}{point}", point_slot(block.slot, point)) for point in range(1, 9)]


def _blocks(resolved: ResolvedSegment, loop: Loop, *kinds: str) -> list[ResolvedBlock]:
    blocks = (resolved.blocks.get(tag) for tag in loop.blocks)
    return [block for block in blocks if block and block.type.kind in kinds]


def _downstream(tag: str, readers: Mapping[str, list[str]]) -> list[str]:
    """The block and all that it feeds, the nearest first."""
    reached = [tag]
    for block in reached:
        reached += [reader for reader in readers.get(block, ()) if reader not in reached]
    return reached
