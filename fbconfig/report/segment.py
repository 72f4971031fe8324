"""A segment's chapter. What cannot be worked out is said, and the rest is still shown."""

from collections.abc import Callable, Iterator
from functools import cache, partial

from fbconfig.design.compiler.allocate import offline_tables
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.link_settings import link_settings
from fbconfig.design.compiler.manual_entries.words import describe
from fbconfig.design.compiler.tables import Table as TableKind
from fbconfig.design.compiler.tables import Tables
from fbconfig.design.host_points import NOT_STORED, PointRow, host_points
from fbconfig.design.power import DISCLAIMER, DevicePower, power_budget
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule, best_schedule
from fbconfig.diagram.svg import loop_svg
from fbconfig.errors import FbconfigError
from fbconfig.library.values.values import to_text
from fbconfig.progress import Progress
from fbconfig.project.lookup import block_name
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import as_members
from fbconfig.report.chart import schedule_svg
from fbconfig.report.model import Figure, Heading, Paragraph, Part, Table, table_or, without_repeats
from fbconfig.words import address_text, plain_text


def segment_parts(rules: Rules, resolved: ResolvedSegment, progress: Progress) -> list[Part]:
    """Return a segment's parts of the report, with the schedule that a download would use."""
    schedule = cache(partial(best_schedule, resolved, progress=progress))
    segment = resolved.segment
    parts: list[Part] = [Heading(1, f"Segment {segment.name}")]
    if segment.description:
        parts.append(Paragraph(segment.description))
    sections = (
        ("Devices and addresses", _devices(resolved)),
        ("Loops", _loops(resolved)),
        ("Schedule", _schedule(resolved, schedule)),
        *([("Points for the hosts", _hosts(resolved, schedule, rules))] if segment.hosts else []),
        ("VCRs and link objects", _tables(resolved, schedule, rules)),
        ("Set parameters", _parameters(resolved)),
        ("Tuning", _tuning(resolved)),
        ("Power budget", _power(resolved, rules)),
    )
    for title, section in sections:
        parts.append(Heading(2, title))
        try:
            parts.extend(section)
        except FbconfigError as error:
            progress.check()
            parts.append(Paragraph(f"This cannot be worked out. {error}", "error"))
    return parts


def _devices(resolved: ResolvedSegment) -> Iterator[Part]:
    segment = resolved.segment
    models = {found.device.type: found.type.title for found in resolved.devices}
    rows = [
        [
            device.tag,
            address_text(device.address, decimal=True) or "none",
            f"{models.get(device.type, 'Not in the library')}\n{device.type}",
            "Link master" if device.link_master else "Basic",
            "\n".join(filter(None, (device.description, device.device_id and f"Id {device.device_id}"))),
        ]
        for device in segment.devices
    ]
    yield table_or("No devices.", Table(["Tag", "Address", "Type", "Class", "Description"], rows))
    if resolved.devices:
        link = link_settings(resolved)
        unpolled = (
            f"{address_text(link.unpolled[0])} to {address_text(link.unpolled[-1])}"
            if link.unpolled
            else "none"
        )
        yield Paragraph(
            f"Slot time {link.slot_time}, response delay {link.response_delay}, inter-PDU delay "
            f"{link.inter_pdu_delay}. Unpolled addresses: {unpolled}. "
            f"Primary link master: {segment.network.primary or 'the host interface'}.",
            "muted",
        )


def _loops(resolved: ResolvedSegment) -> Iterator[Part]:
    if not resolved.segment.loops:
        yield Paragraph("No loops.", "muted")
    for loop in resolved.segment.loops:
        yield Heading(3, f"{loop.name}, every {loop.period_ms} ms")
        if loop.description:
            yield Paragraph(loop.description)
        yield Figure(loop_svg(resolved, loop)) if loop.blocks else Paragraph("No blocks.", "muted")


def _schedule(resolved: ResolvedSegment, get_schedule: Callable[[], Schedule]) -> Iterator[Part]:
    schedule = get_schedule()
    if not schedule.activities:
        yield Paragraph("Nothing is scheduled.", "muted")
        return
    yield Paragraph(
        f"Macrocycle {schedule.macrocycle_ms} ms. Publications take {schedule.bus_load:.0%} of the bus time."
    )
    yield Figure(schedule_svg(schedule, [device.tag for device in resolved.segment.devices]))
    yield _starts(schedule)


def _starts(schedule: Schedule) -> Table:
    rows = []
    for loop, latency in schedule.latencies.items():
        activities = [activity for activity in schedule.activities if activity.loop == loop]
        starts = ", ".join(f"{item.name}\xa0at\xa0{item.start_ms:g}" for item in activities)
        measured = (item.name for item in activities if item.name in schedule.ages)
        ages = ", ".join(f"{name}\xa0{schedule.ages[name]:g}\xa0ms" for name in measured)
        rows.append([loop, f"{activities[0].period_ms} ms", f"{latency:g} ms", starts, ages])
    starts_heading = "First starts of blocks and publications, in ms"
    return Table(["Loop", "Period", "Latency", starts_heading, "Ages of measurements"], rows, (1, 2))


def _hosts(resolved: ResolvedSegment, get_schedule: Callable[[], Schedule], rules: Rules) -> Iterator[Part]:
    points = host_points(resolved, get_schedule(), rules)
    headings = ["Point", "The host", "Other end", "Publisher address", "Value", "Published"]
    for host in resolved.segment.hosts:
        address = address_text(host.address, decimal=True) or "an unknown address"
        yield Heading(3, f"{host.name}, at {address}")
        if host.description:
            yield Paragraph(host.description)
        rows = [_point_row(point) for point in points if point.host == host.name]
        yield table_or("No point is wired.", Table(headings, rows))
    if not all(point.is_stored for point in points):
        yield Paragraph(f"An address that is {NOT_STORED} may change. Store it before you use it.", "error")


def _point_row(point: PointRow) -> list[str]:
    _, name, direction, other, device, index, address, kind, scale, period, start = point.cells()
    return [
        str(name),
        str(direction),
        f"{other}\n{device}{f', index {index}' if index else ''}",
        str(address),
        f"{kind} with status\n{scale}".strip(),
        f"at {start:g} ms, every {period} ms" if period else "never",
    ]


def _tables(resolved: ResolvedSegment, get_schedule: Callable[[], Schedule], rules: Rules) -> Iterator[Part]:
    tables = offline_tables(compile_segment(resolved, get_schedule(), rules))
    rows = [[tag, *row] for tag, held in tables.items() for row in _entries(held)]
    yield table_or("No entries.", Table(["Device", "Entry", "Content", "Serves"], without_repeats(rows, 1)))
    if rows:
        yield Paragraph(
            "Numbers are for devices as shipped. One that was in service may keep others.", "muted"
        )


def _entries(tables: Tables) -> Iterator[list[str]]:
    """The VCRs that a device ships with and the project does not use share one row."""
    shipped: dict[str, list[str]] = {}
    for kind in (TableKind.VCRS, TableKind.LINKS, TableKind.TRENDS):
        for number, entry in sorted(tables.of(kind).items()):
            words, origin = describe(entry, tables.places), tables.origins.get((kind, number))
            name = f"{kind.noun[0].upper()}{kind.noun[1:]} {number}"
            if (kind, number) in tables.by_hand:
                yield [name, words, "made by hand"]
            elif origin:
                yield [name, words, origin.text]
            else:
                shipped.setdefault(words.partition(",")[0], []).append(str(number))
    if shipped:
        roles = "; ".join(f"{role} {', '.join(numbers)}" for role, numbers in shipped.items())
        yield ["Other VCRs", roles, "as shipped"]


def _parameters(resolved: ResolvedSegment) -> Iterator[Part]:
    blocks = {(id(found.device), slot): b for found in resolved.devices for slot, b in found.blocks.items()}
    rows = [
        [
            device.tag,
            block_name(device, slot),
            name,
            _value(blocks.get((id(device), slot)), name) or plain_text(plain),
        ]
        for device in resolved.segment.devices
        for slot, block in device.blocks.items()
        for name, plain in block.parameters.items()
    ]
    table = Table(["Device", "Block", "Parameter", "Value"], without_repeats(rows, 2))
    yield table_or("The project sets no parameter.", table)


def _tuning(resolved: ResolvedSegment) -> Iterator[Part]:
    """What each block in a loop runs with, whether the project sets it or not."""
    rows = [
        [
            resolved.loop_of[name].name,
            name,
            parameter.name,
            f"{to_text(parameter, block.whole_value(parameter.name))} {parameter.unit}".strip(),
            "the project" if parameter.name in block.settings else "as shipped",
        ]
        for name, block in resolved.blocks.items()
        if name in resolved.loop_of
        for parameter in block.type.parameters
        if parameter.is_tuning
    ]
    rows.sort(key=lambda row: row[0])
    headings = ["Loop", "Block", "Parameter", "Value", "From"]
    yield table_or("No block in a loop has tuning.", Table(headings, without_repeats(rows, 2)))


def _value(block: ResolvedBlock | None, name: str) -> str:
    """Empty for a setting that the device's type does not bear out."""
    if block is None or name not in block.settings:
        return ""
    parameter, value = block.type.by_name[name], block.settings[name]
    if not parameter.members:
        return f"{to_text(parameter, value)} {parameter.unit}".strip()
    given = as_members(value)
    texts = {
        member.name: to_text(member, given[member.name])
        for member in parameter.members
        if member.name in given
    }
    if {"EU_0", "EU_100"} <= texts.keys():
        scale = f"{texts.pop('EU_0')} to {texts.pop('EU_100')} {texts.pop('UNITS_INDEX', '')}".strip()
        return f"{scale}; {plain_text(texts)}" if texts else scale
    return plain_text(texts)


def _power(resolved: ResolvedSegment, rules: Rules) -> Iterator[Part]:
    wiring, budget = resolved.segment.wiring, power_budget(resolved, rules)
    if wiring is None or budget is None:
        yield Paragraph("The project does not describe this segment's cables.", "muted")
        return
    supply = wiring.supply
    limit = "" if supply.max_ma is None else f", up to {supply.max_ma:g} mA"
    yield Paragraph(
        f"Supply {supply.volts:g} V behind {supply.ohms:g} Ω{limit}. "
        f"The devices draw {budget.current_ma:.1f} mA, and the worst case is {budget.worst_ma:.1f} mA. "
        f"Cable: {budget.tree.total_metres:g} m in all. "
        f"Terminators: {', '.join(wiring.terminators) or 'none'}."
    )
    headings = ["Device", "Current", "Voltage", "Worst case"]
    yield table_or(
        "No devices.", Table(headings, [_power_row(device) for device in budget.devices], (1, 2, 3))
    )
    cables = [[cable.start, cable.end, cable.type, f"{cable.metres:g} m"] for cable in wiring.cables]
    yield table_or("No cables.", Table(["Cable from", "To", "Type", "Length"], cables, (3,)))
    yield Paragraph(
        f"The worst case adds a handheld, a shorted spur and a firmware download. {DISCLAIMER}", "muted"
    )


def _power_row(device: DevicePower) -> list[str]:
    current = f"{device.current_ma:g} mA{'' if device.current_known else ' (assumed)'}"
    volts = (
        "no cable" if value is None else f"{value:.2f} V" for value in (device.volts, device.worst_volts)
    )
    return [device.tag, current, *volts]
