"""Wires and loops that name a block of another segment."""

from collections.abc import Iterator
from dataclasses import replace

from fbconfig.design.findings import Finding, error
from fbconfig.project.edits.wiring import all_links
from fbconfig.project.lookup import tags_in
from fbconfig.project.model import Project, Segment

CROSSING_CODES = ("wire-end", "unknown-block")
"""A segment's own checks report the same places under these codes, without knowing the cause."""


def crossing_findings(project: Project) -> Iterator[Finding]:
    tags = {segment.name: set(tags_in(segment)) for segment in project.segments}
    homes = {tag: name for name, own in reversed(tags.items()) for tag in own}
    for segment in project.segments:
        for finding in _crossings(segment, tags[segment.name], homes):
            yield replace(finding, segment=segment.name)


def _crossings(segment: Segment, own: set[str], homes: dict[str, str]) -> Iterator[Finding]:
    def elsewhere(name: str) -> str | None:
        tag = name.rpartition(".")[0]
        return None if name in own or tag in own else homes.get(name) or homes.get(tag)

    way_out = "Move its device to this segment, or pass the value through a host."
    for link in all_links(segment):
        for port in (link.source, link.target):
            if home := elsewhere(port.block):
                message = f"The wire {link} would leave {segment.name}: {port.block} is on segment {home}."
                yield error("wire-end", str(port), f"{message} No wire joins two segments. {way_out}")
    for loop in segment.loops:
        for name in loop.blocks:
            if home := elsewhere(name):
                message = f"Loop {loop.name} of {segment.name} holds {name}, which is on segment {home}."
                yield error("unknown-block", name, f"{message} A loop runs on one segment. {way_out}")
