"""From a segment to a Problem, and from its solution back to a Schedule."""

import hashlib
import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from fbconfig.design.schedule.by_hand import foreign_inputs, foreign_publisher, hand_outputs
from fbconfig.design.schedule.las_limits import LasLimit
from fbconfig.design.schedule.model import Activity, CircleError, Schedule, ScheduleError
from fbconfig.design.schedule.problem import BUS, Problem, Starts, Task
from fbconfig.library.model import Limits
from fbconfig.project.model import DEFAULT_PERIOD_MS, Link, Loop, Port
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.datatypes import TICKS_PER_MS

LEAST_HOST_MS = 1
"""What a host's block takes where the project gives it no time."""


class Owner(NamedTuple):
    name: str
    limits: Limits | None
    """None for a host, of which no limits are known."""


@dataclass(frozen=True)
class NamedProblem:
    resolved: ResolvedSegment
    problem: Problem
    names: tuple[str, ...]
    """Of the tasks."""
    owners: tuple[Owner, ...]
    """The device or host of each task, be it a block or a publication."""
    loops: tuple[Loop, ...]
    """By their number in the tasks."""

    def fingerprint(self, starts: Starts) -> str:
        """Return a text that changes with the problem and with its solution.

        A saved proof then holds for neither.
        """
        content = (self.names, [tuple(task) for task in self.problem.afresh().tasks], starts)
        return hashlib.sha256(repr(content).encode()).hexdigest()[:16]

    def schedule(self, starts: Starts, proved: bool) -> Schedule:
        activities = [
            Activity(
                name,
                self.loops[task.loop].name,
                owner.name,
                task.resource == BUS,
                to_ms(start),
                to_ms(task.duration),
                task.period // TICKS_PER_MS,
                task.pin is not None,
                tuple(self.names[earlier] for earlier in task.after),
                in_host=owner.limits is None,
            )
            for name, owner, task, start in zip(
                self.names, self.owners, self.problem.tasks, starts, strict=True
            )
        ]
        activities.sort(key=lambda activity: (activity.start_ms, activity.name))
        macrocycle_ms = self.problem.macrocycle // TICKS_PER_MS if starts else DEFAULT_PERIOD_MS
        return Schedule(macrocycle_ms, tuple(activities), proved, self.fingerprint(starts))


@dataclass
class _Node:
    block: str
    is_publication: bool
    after: set[str] = field(default_factory=set)
    publisher: str = ""
    """Of a publication from outside the project. Its `block` is the one that reads it."""


def to_ms(ticks: int) -> float:
    """Convert a time to ms, as an int where it is a whole ms, so that it prints as one."""
    return ticks / TICKS_PER_MS if ticks % TICKS_PER_MS else ticks // TICKS_PER_MS


def name_problem(resolved: ResolvedSegment) -> NamedProblem:
    """Turn a segment into a scheduling problem, with the names of its parts.

    Loops, devices and tasks are ordered by name: the order in the project does not matter.
    """
    nodes = _nodes(resolved)
    names = _ordered(resolved, nodes)
    loops = list({id(loop): loop for loop in (resolved.home_of[nodes[n].block] for n in names)}.values())
    loop_number = {id(loop): number for number, loop in enumerate(loops)}
    saved = resolved.segment.schedule.starts if resolved.segment.schedule else {}
    place = {name: index for index, name in enumerate(names)}
    resources: dict[int, int] = {}
    tasks, owners = [], []
    for name in names:
        node = nodes[name]
        loop = resolved.home_of[node.block]
        owner, resource, execution_ms = _runner(resolved, node.block)
        duration_ms = resolved.segment.publish_ms if node.is_publication else execution_ms
        tasks.append(
            Task(
                loop_number[id(loop)],
                BUS if node.is_publication else resources.setdefault(resource, len(resources)),
                max(1, math.ceil(duration_ms * TICKS_PER_MS)),
                loop.period_ms * TICKS_PER_MS,
                tuple(sorted(place[earlier] for earlier in node.after)),
                _ticks(loop.pins, name),
                _ticks(saved, name),
            )
        )
        owners.append(Owner(node.publisher, None) if node.publisher else owner)
    masters = link_masters(resolved)
    problem = Problem(tuple(tasks), LasLimit.of(masters.values()) if masters else None)
    return NamedProblem(resolved, problem, tuple(names), tuple(owners), tuple(loops))


def _runner(resolved: ResolvedSegment, tag: str) -> tuple[Owner, int, float]:
    """A block's owner, the key of what it occupies, and for how many ms. A host runs many at once."""
    if block := resolved.blocks.get(tag):
        return Owner(block.device.tag, block.device_type.limits), id(block.device), block.type.execution_ms
    hosted = resolved.host_blocks[tag]
    return Owner(hosted.host.name, None), id(hosted), max(LEAST_HOST_MS, hosted.block.execution_ms)


def link_masters(resolved: ResolvedSegment) -> dict[str, Limits]:
    masters = (device for device in resolved.devices if device.device.link_master and device.type.link_master)
    return {master.device.tag: master.type.limits for master in masters}


def require_schedulable(resolved: ResolvedSegment) -> None:
    """Raise an error where a schedule would leave out, or mistime, a part of the project."""
    resolved.require_types()
    segment, whole = resolved.segment, set(resolved.all_links)
    faults = []
    members = Counter(name for loop in segment.loops for name in set(loop.blocks))
    for name, loops in members.items():
        block = resolved.blocks.get(name)
        if not (name in resolved.host_blocks or (block and block.type.is_function_block)):
            faults.append(f"{name} is in a loop, but is no function block of {segment.name}.")
        elif block and not block.type.execution_ms:
            faults.append(f"{name} has no execution time in its CFF.")
        elif loops > 1:
            faults.append(f"{name} is in {loops} loops.")
    for link in (link for loop in segment.loops for link in loop.links):
        if link not in whole:
            faults.append(f"An end of the wire {link} does not exist.")
        elif not {link.source.block, link.target.block} <= members.keys():
            faults.append(f"An end of the wire {link} is in no loop.")
    if faults:
        raise ScheduleError(f"{' '.join(faults)} The checks say more.", segment.name)


def activity_names(resolved: ResolvedSegment) -> Mapping[str, Loop]:
    """Return everything that a schedule of this segment times, with its loop."""
    return {name: resolved.home_of[node.block] for name, node in _nodes(resolved).items()}


def orders_blocks(resolved: ResolvedSegment, link: Link) -> bool:
    """Tell whether the link's reader waits for it.

    Over any other link the reader takes the last cycle's value.
    """
    loop = resolved.home_of.get(link.source.block)
    return loop is not None and loop is resolved.home_of.get(link.target.block) and not link.is_feedback


def _ticks(starts: Mapping[str, float], name: str) -> int | None:
    """Cut off beyond any period, so that the solver can hold the number."""
    return round(min(starts[name], 2**32) * TICKS_PER_MS) if name in starts else None


def _nodes(resolved: ResolvedSegment) -> dict[str, _Node]:
    blocks = (tag for tag in resolved.loop_of if tag in resolved.blocks)
    nodes = {tag: _Node(tag, False) for tag in blocks if resolved.blocks[tag].type.is_function_block}
    nodes |= {tag: _Node(tag, False) for tag in resolved.host_blocks if tag in resolved.home_of}
    scheduled = set(nodes)

    def publish(port: Port, node: _Node) -> str:
        if str(port) in scheduled:
            message = f"{port} is the tag of a block and the name of a publication. Rename the block."
            raise ScheduleError(message, str(port))
        nodes[str(port)] = node
        return str(port)

    for port in (port for port in hand_outputs(resolved) if port.block in scheduled):
        publish(port, _Node(port.block, True, {port.block}))
    for port, address in foreign_inputs(resolved).items():
        if port.block in scheduled:
            name = publish(port, _Node(port.block, True, publisher=foreign_publisher(address)))
            if not port.parameter.startswith("BKCAL_"):
                nodes[port.block].after.add(name)
    for link in resolved.all_links:
        source = link.source.block
        if source not in scheduled:
            continue
        if resolved.crosses_bus(link):
            source = publish(link.source, _Node(source, True, {source}))
        if link.target.block in scheduled and orders_blocks(resolved, link):
            nodes[link.target.block].after.add(source)
    return nodes


def _ordered(resolved: ResolvedSegment, nodes: Mapping[str, _Node]) -> list[str]:
    sorter = TopologicalSorter({name: sorted(nodes[name].after) for name in sorted(nodes)})
    try:
        order = list(sorter.static_order())
    except CycleError as error:
        ring = [name for name in error.args[1] if not nodes[name].is_publication]
        ring += ring[:1] if len(ring) == 1 or ring[0] != ring[-1] else []
        raise CircleError(
            f"Loop {resolved.home_of[ring[0]].name} has no first block: the links {' -> '.join(ring)} "
            "run in a circle. Mark one of them as feedback.",
            ring[0],
        ) from None
    return sorted(order, key=lambda name: resolved.home_of[nodes[name].block].name)
