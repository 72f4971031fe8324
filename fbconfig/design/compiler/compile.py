"""A segment and its schedule, compiled to the image of what its devices should hold."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping

from fbconfig.design.compiler.image import (
    BlockImage,
    DeviceImage,
    End,
    Publication,
    SegmentImage,
    TrendImage,
    Wire,
)
from fbconfig.design.compiler.implied import block_settings, sends_alerts
from fbconfig.design.compiler.link_settings import link_settings
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Activity, Schedule
from fbconfig.design.schedule.by_hand import foreign_inputs, foreign_publisher, hand_outputs
from fbconfig.errors import InputError
from fbconfig.project.host_addresses import heard_addresses, output_addresses
from fbconfig.project.model import Link, Port
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.application import SampleType
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT

_LARGEST_STALE_LIMIT = 255


def ticks(milliseconds: float) -> int:
    return round(milliseconds * TICKS_PER_MS)


def compile_segment(resolved: ResolvedSegment, schedule: Schedule, rules: Rules) -> SegmentImage:
    """Compile whatever part of the segment makes sense. The checks say whether it may be downloaded."""
    tags = Counter(found.device.tag for found in resolved.devices)
    if twice := [tag for tag, count in tags.items() if count > 1]:
        raise InputError(
            f"{resolved.segment.name} has several devices tagged {twice[0]}. Give each its own tag."
        )
    executions = {item.name: item for item in schedule.activities if not item.is_publication}
    trends = list(_trends(resolved))
    devices = tuple(
        DeviceImage(
            found.device,
            found.type,
            {slot: _block(resolved, block, executions, schedule) for slot, block in found.blocks.items()},
            tuple(trend for trend in trends if trend.source.device == found.device.tag),
            sends_alerts(resolved, found.device.tag),
        )
        for found in resolved.devices
    )
    loops = {link: loop.name for loop in reversed(resolved.segment.loops) for link in loop.links}

    def wire_of(link: Link) -> Wire:
        ends = _end(resolved, link.source), _end(resolved, link.target)
        return Wire(link, loops[link], *ends, _stale_limit(resolved, link, rules))

    wires, host_wires = tuple(map(wire_of, resolved.links)), tuple(map(wire_of, resolved.host_links))
    addresses = _given_addresses(resolved, host_wires)
    outputs = [wire.source for wire in (*wires, *host_wires) if wire.crosses_bus]
    outputs += [*addresses, *(_end(resolved, port) for port in hand_outputs(resolved))]
    published = {end.name: end for end in outputs}
    publications = tuple(
        Publication(
            published[item.name], ticks(item.start_ms), ticks(item.duration_ms), ticks(item.period_ms)
        )
        for item in schedule.publications
        if item.name in published
    )
    settings = link_settings(resolved)
    response_time = settings.response_delay * settings.slot_time
    macrocycle = ticks(schedule.macrocycle_ms)
    inputs = (point for found in resolved.host_blocks.values() for point in found.block.inputs.values())
    awaited = frozenset(point.address for point in inputs if point.address is not None)
    return SegmentImage(
        resolved.segment.name,
        macrocycle,
        devices,
        wires,
        publications,
        response_time,
        host_wires,
        addresses,
        awaited,
    )


def _given_addresses(resolved: ResolvedSegment, host_wires: tuple[Wire, ...]) -> dict[End, int]:
    given = heard_addresses(resolved.segment) | output_addresses(resolved.segment)
    on_bus = (wire for wire in host_wires if wire.crosses_bus and wire.link.source in given)
    return {wire.source: given[wire.link.source] for wire in on_bus} | {
        End(foreign_publisher(address), "", 0, str(port), in_host=True): address
        for port, address in foreign_inputs(resolved).items()
    }


def _block(
    resolved: ResolvedSegment, block: ResolvedBlock, executions: Mapping[str, Activity], schedule: Schedule
) -> BlockImage:
    settings = block_settings(resolved, block)
    execution = executions.get(block.name)
    if execution is None or resolved.blocks[block.name] is not block:
        return BlockImage(block.type, block.name, block.block.tag, settings)
    starts = tuple(ticks(start) for start in execution.repeats(schedule.macrocycle_ms))
    period = ticks(execution.period_ms)
    return BlockImage(block.type, block.name, block.block.tag, settings, execution.loop, period, starts)


def _end(resolved: ResolvedSegment, port: Port) -> End:
    if point := resolved.point(port):
        return End(resolved.host_blocks[port.block].host.name, "", point.index, str(port), in_host=True)
    block = resolved.blocks[port.block]
    return End(block.device.tag, block.slot, block.type.by_name[port.parameter].offset, str(port))


def _stale_limit(resolved: ResolvedSegment, link: Link, rules: Rules) -> int:
    """A reader counts its own executions, so one that is faster than its source needs a higher limit."""
    if (point := resolved.point(link.source)) and point.stale_limit is not None:
        return point.stale_limit
    source, reader = (resolved.home_of.get(port.block) for port in (link.source, link.target))
    slower = math.ceil(source.period_ms / max(1, reader.period_ms)) if source and reader else 1
    return min(rules.stale_limit * slower, _LARGEST_STALE_LIMIT)


def can_be_trended(resolved: ResolvedSegment, port: Port) -> bool:
    parameter = resolved.parameter(port)
    return parameter is not None and parameter.data_type in (VALUE_FLOAT, VALUE_DISCRETE)


def _trends(resolved: ResolvedSegment) -> Iterator[TrendImage]:
    for loop in resolved.segment.loops:
        for trend in loop.trends:
            if (parameter := resolved.parameter(trend.port)) and can_be_trended(resolved, trend.port):
                yield TrendImage(
                    _end(resolved, trend.port),
                    loop.name,
                    SampleType.AVERAGE if trend.average else SampleType.INSTANT,
                    ticks(trend.interval_ms or loop.period_ms),
                    parameter.data_type == VALUE_DISCRETE,
                )
