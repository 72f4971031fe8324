"""Everything that refers to a device or a block by name, kept in step when the name changes or goes."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import TypeVar

from fbconfig.project.model import Link, Loop, Port, Project, Segment, Wiring

T = TypeVar("T")
Rename = Callable[[str], str | None]
"""Gives a name's new name, the same one, or None if the thing is gone."""


def follow_blocks(segment: Segment, rename: Rename) -> Segment:
    schedule = segment.schedule
    if schedule and (starts := _activities(segment.loops, schedule.starts, rename)) != schedule.starts:
        schedule = replace(
            schedule, starts=starts, proved=schedule.proved and len(starts) == len(schedule.starts)
        )
    loops = (follow_in_loop(loop, rename) for loop in segment.loops)
    return replace(segment, loops=tuple(loops), schedule=schedule)


def follow_points(segment: Segment, rename: Callable[[Port], Port | None]) -> Segment:
    """Follow the new names of ports in wires, pins and the schedule. With None, a port is gone."""
    ports = {port for loop in segment.loops for link in loop.links for port in (link.source, link.target)}
    changed = {str(port): new for port in ports if (new := rename(port)) != port}
    if not changed:
        return segment

    def starts(old: Mapping[str, float]) -> dict[str, float]:
        return {str(new): ms for name, ms in old.items() if (new := changed.get(name, name))}

    def followed(loop: Loop) -> Loop:
        ends = ((rename(link.source), rename(link.target), link.feedback) for link in loop.links)
        links = tuple(Link(source, target, mark) for source, target, mark in ends if source and target)
        return replace(loop, links=links, pins=starts(loop.pins))

    schedule = segment.schedule and replace(segment.schedule, starts=starts(segment.schedule.starts))
    return replace(segment, loops=tuple(map(followed, segment.loops)), schedule=schedule)


def follow_in_loop(loop: Loop, rename: Rename) -> Loop:
    def moved(port: Port) -> Port | None:
        return Port(name, port.parameter) if (name := rename(port.block)) else None

    links = ((moved(link.source), moved(link.target), link.feedback) for link in loop.links)
    followed = replace(
        loop,
        blocks=tuple(name for tag in loop.blocks if (name := rename(tag))),
        links=tuple(Link(source, target, mark) for source, target, mark in links if source and target),
        trends=tuple(replace(trend, port=port) for trend in loop.trends if (port := moved(trend.port))),
        pins=_activities((loop,), loop.pins, rename),
        positions={name: place for tag, place in loop.positions.items() if (name := rename(tag))},
    )
    return loop if followed == loop else followed


def _activities(loops: tuple[Loop, ...], by_activity: Mapping[str, T], rename: Rename) -> dict[str, T]:
    """An activity is `BLOCK` or `BLOCK.OUT`, and a block's name may hold dots itself."""
    blocks = {tag for loop in loops for tag in loop.blocks}
    followed = {}
    for activity, value in by_activity.items():
        block = activity if activity in blocks or "." not in activity else activity.rpartition(".")[0]
        if name := rename(block):
            followed[name + activity.removeprefix(block)] = value
    return followed


def follow_device(segment: Segment, old: str, new: str | None) -> Segment:
    """Follow a device's new tag in the cables, the network settings and its untagged blocks' names."""

    def rename(name: str) -> str | None:
        device, _, slot = name.rpartition(".")
        if device != old or name in tagged or not re.fullmatch("RB|[A-Z]+[0-9]+", slot):
            return name
        return new and f"{new}.{slot}"

    tagged = {block.tag for device in segment.devices for block in device.blocks.values()}
    network = (
        replace(segment.network, primary=new or "") if segment.network.primary == old else segment.network
    )
    wiring = segment.wiring and (_rewired(segment.wiring, old, new) if new else _unwired(segment.wiring, old))
    return replace(follow_blocks(segment, rename), wiring=wiring, network=network)


def _rewired(wiring: Wiring, old: str, new: str) -> Wiring:
    def node(name: str) -> str:
        return new if name == old else name

    cables = tuple(replace(cable, start=node(cable.start), end=node(cable.end)) for cable in wiring.cables)
    return replace(wiring, cables=cables, terminators=tuple(map(node, wiring.terminators)))


def _unwired(wiring: Wiring, tag: str) -> Wiring:
    """A spur goes with its device. Where the cable runs on, or is terminated, a junction stays."""
    attached = [cable for cable in wiring.cables if tag in (cable.start, cable.end)]
    if len(attached) > 1 or tag in wiring.terminators:
        return _rewired(wiring, tag, f"JB at {tag}")
    return replace(wiring, cables=tuple(cable for cable in wiring.cables if cable not in attached))


def follow_in_project(project: Project, old: str, new: str, others: set[str]) -> Project:
    """Follow a new name in waivers and records.

    `others` are the names that stay, which may begin like the old one.
    """
    longer = [name for name in others if name.startswith(old) and name != old]

    def begins(where: str, name: str) -> bool:
        return where == name or where.startswith((f"{name}.", f"{name} ", f"{name}:"))

    def moved(where: str) -> str:
        if not begins(where, old) or any(begins(where, name) for name in longer):
            return where
        return new + where.removeprefix(old)

    return replace(
        project,
        waivers=tuple(replace(waiver, where=moved(waiver.where)) for waiver in project.waivers),
        records=tuple(replace(record, tag=moved(record.tag)) for record in project.records),
    )
