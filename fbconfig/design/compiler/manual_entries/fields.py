"""The fields of table entries: their names, their meanings, and the values that make sense in a device."""

from collections.abc import Mapping
from dataclasses import dataclass

from fbconfig.design.compiler.manual_entries.words import describe, time_words
from fbconfig.design.compiler.tables import Entry, Table, Tables
from fbconfig.library.model import Role
from fbconfig.protocol.application import LinkService, SampleType, TrendSetup
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig.protocol.system import IDLE
from fbconfig.protocol.vcr import ALERT_ADDRESS, TREND_ADDRESS, VcrEntry, VcrRole
from fbconfig.words import address_text

_NAMES = {
    "role": ("Type and role", "FasArTypeAndRole"),
    "local_address": ("Local address", "FasDllLocalAddr"),
    "remote_address": ("Remote address", "FasDllConfiguredRemoteAddr"),
    "sdap": ("Service quality", "FasDllSDAP"),
    "connect_delay": ("Connect timeout", "FasDllMaxConfirmDelayOnConnect"),
    "data_delay": ("Data timeout", "FasDllMaxConfirmDelayOnData"),
    "max_data_size": ("Largest data unit", "FasDllMaxDlsduSize"),
    "residual_activity": ("Connection watched", "FasDllResidualActivitySupported"),
    "timeliness": ("Timeliness class", "FasDllTimelinessClass"),
    "publisher_window": ("Publisher window", "FasDllPublisherTimeWindowSize"),
    "publisher_sync": ("Publisher sync", "FasDllPublisherSynchronizingDlcep"),
    "subscriber_window": ("Subscriber window", "FasDllSubscriberTimeWindowSize"),
    "subscriber_sync": ("Subscriber sync", "FasDllSubscriberSynchronizationDlcep"),
    "vfd_id": ("VFD", "FmsVfdId"),
    "outstanding_calling": ("Open requests out", "FmsMaxOutstandingServiceCalling"),
    "outstanding_called": ("Open requests in", "FmsMaxOutstandingServiceCalled"),
    "features": ("FMS features", "FmsFeaturesSupported"),
    "local_index": ("Local index", "LocalIndex"),
    "vcr": ("VCR index", "VcrNumber"),
    "remote_index": ("Remote index", "RemoteIndex"),
    "service": ("Service", "ServiceOperation"),
    "stale_limit": ("Stale count limit", "StaleCountLimit"),
    "block_index": ("Block", "Block Index"),
    "relative_index": ("Parameter", "Parameter Relative Index"),
    "sample_type": ("Sample type", "Sample Type"),
    "interval": ("Interval, 1/32 ms", "Sample Interval"),
    "offset": ("Start, 1/32 ms", "Start Time Offset"),
    "vfd_ref": ("VFD", "VFD Reference"),
}
_IN_HEX = {"role", "local_address", "remote_address", "sdap", "residual_activity", "features"}
_IN_HEX |= {"vfd_id", "vfd_ref", "publisher_sync", "subscriber_sync"}
_SDAPS = {0x2B: "server", 0x01: "alert source", 0x03: "trend source", 0x91: "publisher or subscriber"}
_UNITS = {"connect_delay": "ms", "data_delay": "ms", "max_data_size": "bytes"}
MANAGEMENT_VFD = 1


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    standard_name: str
    """As the manuals call it."""
    value: int
    size: int
    """In bytes."""
    words: str = ""
    known: Mapping[int, str] | None = None
    """The values that make sense here, with their meanings. None for a plain number."""

    @property
    def hex(self) -> str:
        return f"0x{self.value:0{2 * self.size}X}"

    def spell(self, value: int) -> str:
        """Write a value in the base that the manuals use for this field."""
        return f"0x{value:02X}" if self.name in _IN_HEX or value == IDLE else str(value)


def fields_of(entry: Entry, tables: Tables, publishers: Mapping[int, str]) -> list[Field]:
    """Return the fields in wire order.

    `publishers` names the segment's published outputs by their address.
    """
    fields = []
    for part in entry.LAYOUT.subcons:
        name, value = part.name, int(getattr(entry, part.name))
        known = _known(name, entry, tables, publishers)
        words = (known or {}).get(value) or _words(name, value, entry, tables)
        fields.append(Field(name, *_NAMES[name], value, part.sizeof(), words, known))
    return fields


def _known(
    name: str, entry: Entry, tables: Tables, publishers: Mapping[int, str]
) -> Mapping[int, str] | None:
    places = tables.places
    blocks = [block for block in places.blocks.values() if block.type.is_function_block]
    match name:
        case "role" | "service" | "sample_type":
            kind = {"role": VcrRole, "service": LinkService, "sample_type": SampleType}[name]
            return {int(choice): choice.name.lower() for choice in kind}
        case "sdap":
            return _SDAPS
        case "residual_activity":
            return {0: "no", 0xFF: "yes"}
        case "vfd_id" | "vfd_ref":
            return {MANAGEMENT_VFD: "management", places.vfd_ref: "function blocks"}
        case "remote_address":
            return {0: "none", ALERT_ADDRESS: "alert sink", TREND_ADDRESS: "trend sink", **publishers}
        case "vcr":
            vcrs = sorted(tables.of(Table.VCRS).items())
            return {0: "none"} | {places.vcr_index(n): f"VCR {n}: {describe(v, places)}" for n, v in vcrs}
        case "local_index":
            ports = ((b, p) for b in blocks for p in b.type.parameters if p.role is not Role.CONTAINED)
            return {0: "none"} | {b.index + p.offset: f"{b.name}.{p.name}" for b, p in ports}
        case "block_index":
            return {0: "none"} | {block.index: block.name for block in blocks}
        case "relative_index" if isinstance(entry, TrendSetup):
            own = (p for b in blocks if b.index == entry.block_index for p in b.type.parameters)
            return {p.offset: p.name for p in own if p.data_type in (VALUE_FLOAT, VALUE_DISCRETE)}
    return None


def _words(name: str, value: int, entry: Entry, tables: Tables) -> str:
    if name in _UNITS:
        return _UNITS[name]
    if name in ("offset", "interval"):
        return "idle" if value == IDLE else time_words(value)
    if name == "remote_address" and isinstance(entry, VcrEntry) and entry.role == VcrRole.SUBSCRIBER:
        node, selector = divmod(value, 256)
        return f"node {address_text(node)}, selector 0x{selector:02X}"
    if name == "remote_index" and value:
        is_local = getattr(entry, "service", None) == LinkService.LOCAL
        return tables.places.name_at(value) if is_local else "in the publishing device"
    return ""
