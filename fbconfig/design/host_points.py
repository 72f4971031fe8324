"""What whoever configures a host must know: each of its points, with its address, scale and time."""

from collections.abc import Iterable
from dataclasses import dataclass

from fbconfig.design.compiler.allocate import offline_allocation
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.image import Wire
from fbconfig.design.error_gate import sound_schedule
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule
from fbconfig.library.store.library import Library
from fbconfig.library.values.scale import Scale
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment, resolve
from fbconfig.project.sheets.grid import Rows
from fbconfig.words import address_text

HEADINGS = (
    *("Host", "Point", "The host", "Other end", "Device", "Index", "Publisher address"),
    *("Type", "Range", "Period (ms)", "Published at (ms)"),
)
NOT_STORED = "not stored"


@dataclass(frozen=True)
class PointRow:
    """One end of a wire in a host. An output with several readers has a row for each."""

    host: str
    point: str
    publishes: bool
    other_end: str
    device: str
    """The other end's device or host, with its node address."""
    index: int | None
    """Of the other end's parameter, by the device's files. None in a host or an instantiated block."""
    address: int | None
    is_stored: bool
    """The address is the project's own, and not one that an edit or a download may change."""
    type: str
    scale: str
    """Empty where the project does not set it."""
    period_ms: int | None
    start_ms: float | None

    def cells(self) -> tuple[str | float, ...]:
        """Return the row as it stands under HEADINGS."""
        address = "none" if self.address is None else f"0x{self.address:04X}"
        return (
            *(self.host, self.point, "publishes" if self.publishes else "subscribes"),
            *(self.other_end, self.device, self.index or ""),
            address if self.is_stored else f"{address} ({NOT_STORED})",
            *(self.type, self.scale, self.period_ms or "", "" if self.start_ms is None else self.start_ms),
        )


def host_points(resolved: ResolvedSegment, schedule: Schedule, rules: Rules) -> list[PointRow]:
    """List the hosts' ends of the wires that cross the bus, by host and point."""
    image = compile_segment(resolved, schedule, rules)
    publishers = offline_allocation(image).publishers
    publications = {activity.name: activity for activity in schedule.publications}

    def row(wire: Wire, publishes: bool) -> PointRow:
        link = wire.link
        own, other = (link.source, link.target) if publishes else (link.target, link.source)
        hosted, block = resolved.host_blocks[own.block], resolved.blocks.get(other.block)
        point, publication = hosted.points[own.parameter], publications.get(str(link.source))
        end = wire.target if publishes else wire.source
        node = address_text(resolved.node_of(other.block).address)
        return PointRow(
            hosted.host.name,
            str(own),
            publishes,
            str(other),
            f"{end.device} at {node}" if node else end.device,
            block.type.index + end.offset if block and block.slot in block.device_type.by_slot else None,
            publishers.get(wire.source),
            point.address is not None,
            point.type,
            _scale(block, other.parameter) if block else "",
            publication.period_ms if publication else None,
            publication.start_ms if publication else None,
        )

    rows = [
        row(wire, publishes)
        for wire in image.host_wires
        for publishes, end in ((False, wire.target), (True, wire.source))
        if wire.crosses_bus and end.in_host
    ]
    return sorted(rows, key=lambda each: (each.host, each.point, each.other_end))


def point_sheet(segments: Iterable[Segment], library: Library, rules: Rules) -> Rows:
    """Return the hosts' points as a sheet. A segment with errors is refused: its addresses may be wrong."""
    hosted = (resolve(segment, library) for segment in segments if segment.hosts)
    rows = [
        (resolved.segment.name, *point.cells())
        for resolved in hosted
        for point in host_points(resolved, sound_schedule(resolved, rules), rules)
    ]
    return [("Segment", *HEADINGS), *rows]


def _scale(block: ResolvedBlock, port: str) -> str:
    output = "XD_SCALE" if block.type.kind == "AO" else "OUT_SCALE"
    names = {**dict.fromkeys(("IN", "CAS_IN", "BKCAL_OUT"), "PV_SCALE"), "OUT": output, "BKCAL_IN": output}
    name = (names | {"TRK_VAL": "TRK_SCALE", "FF_VAL": "FF_SCALE"}).get(port, "")
    return str(Scale.of(block.whole_value(name))) if name in block.settings else ""
