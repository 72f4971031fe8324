"""From a document to the model. It checks the form; what the values mean is for the design checks."""

import base64
import logging
import math
import re
import zlib

from fbconfig.errors import InputError
from fbconfig.project import limits
from fbconfig.project.model import (
    DEFAULT_PERIOD_MS,
    DEFAULT_PUBLISH_MS,
    POINT_TYPES,
    Block,
    Cable,
    Device,
    Entries,
    Host,
    HostBlock,
    HostPoint,
    Link,
    Loop,
    Network,
    Port,
    Project,
    SavedSchedule,
    Segment,
    Supply,
    Trend,
    Waiver,
    Wiring,
    WorkRecord,
)
from fbconfig.project.naming import checked_point
from fbconfig.project.storage.document.fields import DocumentError, KeyPath, Table, shown
from fbconfig.project.storage.document.writing import ENTRY_KINDS, FEEDBACK_MARK, FORMAT

_log = logging.getLogger(__name__)

_PROJECT = ("format", "name", "description", "rules", "segments", "waivers", "records", "device_files")
_SEGMENT = (
    *("name", "publish_ms", "description", "run_by"),
    *("wiring", "network", "hosts", "devices", "loops", "schedule"),
)
_HOST = ("name", "address", "description", "blocks")
_INPUT = ("type", "address")
_OUTPUT = (*_INPUT, "index", "stale_limit")
_DEVICE = (
    *("tag", "type", "address", "description", "link_master", "device_id", "current_ma", "safety", "blocks"),
    *ENTRY_KINDS,
)
_LOOP = ("name", "period_ms", "description", "blocks", "links", "trends", "pins", "positions")
_NETWORK = ("slot_time", "response_delay", "inter_pdu_delay", "first_unpolled", "unpolled_count", "primary")
_RECORD = ("kind", "tag", "when", "who", "result", "details")
_NO_ENTRIES = Entries()


def read_project(document: object) -> Project:
    _check_format(Table(document, (), "the project", None))
    table = Table(document, (), "the project", _PROJECT)
    segments: dict[str, Segment] = {}
    for index, content in enumerate(table.items("segments", limits.MAX_SEGMENTS)):
        segment = read_segment(content, ("segments", index))
        if segments.setdefault(segment.name, segment) is not segment:
            table.fail(("segments", index, "name"), f"Two segments are named {segment.name}. Rename one.")
    return Project(
        name=table.text("name"),
        description=table.text("description"),
        segments=tuple(segments.values()),
        rules=table.numbers("rules", low=-math.inf),
        waivers=tuple(map(_waiver, table.tables("waivers", "a waiver", ("code", "where", "reason")))),
        records=tuple(map(_record, table.tables("records", "a record", _RECORD))),
        device_files=_device_files(table.table("device_files", "device_files")),
    )


def _check_format(table: Table) -> None:
    """Before anything else, because a newer format may well have keys that are unknown here."""
    if not table.content:
        table.fail((), f"It holds no project. A project begins with: format = {FORMAT}")
    if (found := table.integer("format", 1, 2**31, FORMAT)) > FORMAT:
        table.fail(
            "format",
            f"It was saved by a newer version of fbconfig (format {found}; this version reads up to "
            f"{FORMAT}). Upgrade fbconfig to open it.",
        )


def read_segment(content: object, path: KeyPath = ()) -> Segment:
    table = Table(content, path, "a segment", _SEGMENT)
    return Segment(
        name=table.name("name"),
        publish_ms=table.number("publish_ms", DEFAULT_PUBLISH_MS, 1, limits.MAX_PERIOD_MS),
        description=table.text("description"),
        devices=tuple(map(_device, table.tables("devices", "a device", _DEVICE, limits.MAX_DEVICES))),
        loops=tuple(map(_loop, table.tables("loops", "a loop", _LOOP, limits.MAX_LOOPS))),
        wiring=_wiring(table) if "wiring" in table.content else None,
        network=_network(table.table("network", "the network settings", _NETWORK)),
        schedule=_schedule(table) if "schedule" in table.content else None,
        hosts=tuple(map(_host, table.tables("hosts", "a host", _HOST, limits.MAX_DEVICES))),
        run_by=table.text("run_by"),
    )


def _host(table: Table) -> Host:
    blocks = table.table("blocks", "a host's blocks")
    return Host(
        name=table.name("name"),
        address=table.optional_integer("address", 0, 255),
        description=table.text("description"),
        blocks={tag: _host_block(blocks, tag) for tag in blocks.content},
    )


def _host_block(blocks: Table, tag: str) -> HostBlock:
    if not tag.strip():
        blocks.fail(tag, "The tag of a host's block is empty.")
    table = blocks.table(tag, "a host's block", ("execution_ms", "inputs", "outputs"))
    inputs, outputs = table.table("inputs", "inputs"), table.table("outputs", "outputs")
    for name in outputs.content:
        if name in inputs.content:
            outputs.fail(name, f"{tag} has an input and an output named {name}. Rename one.")
    return HostBlock(
        {name: _point(inputs, name, "an input", _INPUT) for name in inputs.content},
        {name: _point(outputs, name, "an output", _OUTPUT) for name in outputs.content},
        table.number("execution_ms", 0, 0, limits.MAX_PERIOD_MS),
    )


def _point(points: Table, name: str, what: str, keys: tuple[str, ...]) -> HostPoint:
    try:
        checked_point(name)
    except InputError as error:
        points.fail(name, str(error))
    table = points.table(name, what, keys)
    if (kind := table.text("type", HostPoint.type)) not in POINT_TYPES:
        table.fail("type", f"type must be one of {', '.join(POINT_TYPES)}, not {shown(kind)}.")
    return HostPoint(
        kind,
        table.optional_integer("address", 0, 2**32 - 1),
        table.integer("index", 0, 65535, 0),
        table.optional_integer("stale_limit", 0, 255),
    )


def _device(table: Table) -> Device:
    blocks = table.table("blocks", "a device's blocks")
    entries = {kind: _entries(table.table(kind, kind)) for kind in ENTRY_KINDS if kind in table.content}
    return Device(
        tag=table.name("tag"),
        type=table.name("type"),
        address=table.optional_integer("address", 0, 255),
        description=table.text("description"),
        link_master=table.flag("link_master"),
        device_id=table.text("device_id"),
        blocks={slot: _block(blocks.table(slot, "a block")) for slot in blocks.content},
        entries=Entries(**entries) if entries else _NO_ENTRIES,
        current_ma=table.optional_number("current_ma"),
        safety=table.plains("safety"),
    )


def _block(table: Table) -> Block:
    return Block(table.text("tag"), {name: table.plain(name) for name in table.content if name != "tag"})


def _entries(table: Table) -> dict[int, dict[str, int]]:
    entries = {}
    for number in table.content:
        if not re.fullmatch(r"[1-9][0-9]{0,4}", number):
            table.fail(number, f"The keys of {table.what} are numbers from 1, not {number}.")
        entry = table.table(number, "an entry")
        entries[int(number)] = {
            name: value if isinstance(value, bool) else entry.integer(name, 0, 2**32 - 1)
            for name, value in entry.content.items()
        }
    return entries


def _loop(table: Table) -> Loop:
    positions = table.table("positions", "positions")
    return Loop(
        name=table.name("name"),
        period_ms=table.integer("period_ms", 1, limits.MAX_PERIOD_MS, DEFAULT_PERIOD_MS),
        blocks=table.texts("blocks"),
        links=tuple(_link(text, (*table.path, "links", n)) for n, text in enumerate(table.texts("links"))),
        description=table.text("description"),
        trends=tuple(map(_trend, table.tables("trends", "a trend", ("port", "interval_ms", "average")))),
        pins=table.numbers("pins"),
        positions={tag: _position(positions, tag) for tag in positions.content},
    )


def _link(text: str, path: KeyPath) -> Link:
    bare = text.strip().removesuffix(FEEDBACK_MARK)
    ends = bare.split("->")
    if len(ends) != 2:
        raise DocumentError(path, f'{shown(text)} is no link. Write "BLOCK.OUT -> BLOCK.IN".')
    return Link(_port(ends[0], path), _port(ends[1], path), feedback=bare != text.strip())


def _port(text: str, path: KeyPath) -> Port:
    block, _, parameter = text.strip().rpartition(".")
    if not block or not parameter:
        raise DocumentError(path, f"{shown(text.strip())} names no parameter. Write BLOCK.PARAMETER.")
    return Port(block, parameter)


def _trend(table: Table) -> Trend:
    port = _port(table.name("port"), (*table.path, "port"))
    return Trend(port, table.optional_integer("interval_ms", 1, 2**27 - 1), table.flag("average"))


def _position(table: Table, tag: str) -> tuple[float, float]:
    match table.content[tag]:
        case [int() | float() as x, int() | float() as y] if abs(x) < 1e9 and abs(y) < 1e9:
            return x, y
    raise DocumentError((*table.path, tag), f"The position of {tag} must be two numbers: [x, y].")


def _wiring(segment: Table) -> Wiring:
    table = segment.table("wiring", "the wiring", ("supply", "terminators", "cables", "short_circuit_ma"))
    supply = table.table("supply", "the supply", ("volts", "ohms", "max_ma", "safety"))
    cables = table.tables("cables", "a cable", ("from", "to", "metres", "type"))
    return Wiring(
        Supply(
            supply.number("volts", Supply.volts),
            supply.number("ohms", Supply.ohms),
            supply.optional_number("max_ma"),
            supply.plains("safety"),
        ),
        table.texts("terminators"),
        tuple(Cable(c.name("from"), c.name("to"), c.number("metres"), c.text("type", "A")) for c in cables),
        table.optional_number("short_circuit_ma"),
    )


def _network(table: Table) -> Network:
    return Network(
        slot_time=table.optional_integer("slot_time", 0, 65535),
        response_delay=table.optional_integer("response_delay", 0, 255),
        inter_pdu_delay=table.optional_integer("inter_pdu_delay", 0, 255),
        first_unpolled=table.optional_integer("first_unpolled", 0, 255),
        unpolled_count=table.optional_integer("unpolled_count", 0, 255),
        primary=table.text("primary"),
    )


def _schedule(segment: Table) -> SavedSchedule:
    table = segment.table("schedule", "the schedule", ("starts", "proved", "fingerprint"))
    return SavedSchedule(table.numbers("starts"), table.flag("proved"), table.text("fingerprint"))


def _waiver(table: Table) -> Waiver:
    return Waiver(table.name("code"), table.name("where"), table.name("reason"))


def _record(table: Table) -> WorkRecord:
    if "when" not in table.content:
        table.fail((), "A record needs the key when.")
    return WorkRecord(
        kind=table.name("kind"),
        tag=table.name("tag"),
        when=str(table.plain("when")),
        who=table.text("who"),
        result=table.text("result"),
        details=table.plains("details"),
    )


def _device_files(table: Table) -> dict[str, dict[str, bytes]]:
    carried: dict[str, dict[str, bytes]] = {}
    room = limits.MAX_CARRIED_BYTES
    for key in table.content:
        files = table.table(key, "a carried device type")
        carried[key] = {}
        for name in files.content:
            carried[key][name] = _unpacked(files, name, room)
            room -= len(carried[key][name])
    return carried


def _unpacked(files: Table, name: str, room: int) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(base64.b64decode(files.text(name, None)), room + 1)
    except (ValueError, zlib.error) as error:
        _log.info("The carried file %s cannot be unpacked: %s", name, error)
        data = b""
    if len(data) > room:
        files.fail(name, f"The carried device files pass the limit of {limits.MAX_CARRIED_BYTES:,} bytes.")
    if not unpacker.eof:
        files.fail(name, f"The carried file {name} is damaged. Restore it, or remove its table.")
    return data
