"""Which valves drive which measurements: all that the simulator takes from a project's loops."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.project.model import Loop
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment

_VALVE_FOR = {"AI": ("AO", "DO"), "DI": ("DO",)}
"""The kinds of valve that move each kind of measurement."""
_DISTURBANCES = ("FF_VAL", "TRK_VAL", "TRK_IN_D")


@dataclass(frozen=True)
class Pipe:
    loop: str
    valves: list[ResolvedBlock]
    measurements: list[ResolvedBlock] = field(default_factory=list)


def piping(resolved: ResolvedSegment) -> list[Pipe]:
    """Return the pipes of a segment's process.

    A loop's valves drive its measurements, and those of loops without a valve that feed it.

    A measurement that is used only for feed-forward or tracking is a disturbance, which no valve moves.
    """
    pipes = {
        loop.name: Pipe(loop.name, valves)
        for loop in resolved.segment.loops
        if (valves := _blocks(resolved, loop, "AO") or _blocks(resolved, loop, "DO"))
    }
    readers = defaultdict(list)
    for link in resolved.links:
        if not link.is_feedback and link.target.parameter not in _DISTURBANCES:
            readers[link.source.block].append(link.target.block)
    wired = {link.source.block for link in resolved.links}
    for loop in resolved.segment.loops:
        for block in _blocks(resolved, loop, *_VALVE_FOR):
            if block.name in wired and block.name not in readers:
                continue
            loops = (resolved.loop_of.get(tag) for tag in _downstream(block.name, readers))
            pipe = next((pipes[each.name] for each in loops if each and each.name in pipes), None)
            if pipe and pipe.valves[0].type.kind in _VALVE_FOR[block.type.kind]:
                pipe.measurements.append(block)
    return list(pipes.values())


def _blocks(resolved: ResolvedSegment, loop: Loop, *kinds: str) -> list[ResolvedBlock]:
    blocks = (resolved.blocks.get(tag) for tag in loop.blocks)
    return [block for block in blocks if block and block.type.kind in kinds]


def _downstream(tag: str, readers: Mapping[str, list[str]]) -> list[str]:
    """The block and all that it feeds, the nearest first."""
    reached = [tag]
    for block in reached:
        reached += [reader for reader in readers.get(block, ()) if reader not in reached]
    return reached
