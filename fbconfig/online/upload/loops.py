"""Puts running blocks and their wires into a segment's loops. Devices know nothing of loops."""

import re
from collections.abc import Iterable
from dataclasses import replace

from fbconfig.online.upload.reading import Running
from fbconfig.project.model import Link, Loop, Segment
from fbconfig.project.naming import free_name


def with_running_loops(segment: Segment, running: Running) -> Segment:
    """Make one loop of blocks that are wired together and share a period. The segment's own loops stay."""
    loops = {loop.name: loop for loop in segment.loops}
    home = {block: loop.name for loop in segment.loops for block in loop.blocks}
    for group in _groups(running):
        name = next((home[block] for block in group if block in home), None) or free_name(_name(group), loops)
        loop, new = loops.get(name, Loop(name)), [block for block in group if block not in home]
        loops[name] = replace(loop, blocks=(*loop.blocks, *new))
        home |= dict.fromkeys(new, name)
    live = {link.target: link for link in running.links}
    kept: set[Link] = set()
    for name, loop in loops.items():
        links = [k for k in loop.links if live.get(k.target, k).source == k.source]
        kept.update(replace(link, feedback=False) for link in links)
        periods = [
            running.executions[block].period_ms for block in loop.blocks if block in running.executions
        ]
        loops[name] = replace(loop, links=tuple(links), period_ms=min(periods, default=loop.period_ms))
    for link in (link for link in running.links if link not in kept):
        loop = loops[home[link.target.block]]
        loops[loop.name] = replace(loop, links=(*loop.links, link))
    for trend in running.trends:
        loop = loops[home[trend.port.block]]
        if trend not in loop.trends:
            loops[loop.name] = replace(
                loop, trends=(*(t for t in loop.trends if t.port != trend.port), trend)
            )
    return replace(segment, loops=tuple(loops.values()))


def _groups(running: Running) -> list[list[str]]:
    """Each in the order in which its blocks run."""
    executions = running.executions
    group_of = {block: {block} for block in executions}
    for link in running.links:
        one, other = link.source.block, link.target.block
        if executions[one].period_ms == executions[other].period_ms:
            joined = group_of[one] | group_of[other]
            group_of |= dict.fromkeys(joined, joined)
    groups = {frozenset(group) for group in group_of.values()}
    return sorted(sorted(group, key=lambda block: (executions[block].start_ms, block)) for group in groups)


def _name(blocks: Iterable[str]) -> str:
    """`F-101` for FI-101, FIC-101 and FY-101, as instrument tags go; the first controller decides."""
    tags = sorted(blocks, key=lambda tag: not re.match(r"[A-Z]+C\b|[A-Z]+C\d", tag))
    parts = re.fullmatch(r"([A-Z])[A-Z]*([-_]?\d[^.]*)", tags[0])
    return "".join(parts.groups()) if parts else tags[0]
