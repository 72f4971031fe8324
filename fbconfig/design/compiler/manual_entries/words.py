"""Table entries in words."""

from fbconfig.design.compiler.tables import Entry, Places
from fbconfig.protocol.application import LinkObject, LinkService, SampleType, TrendSetup
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import ALERT_ADDRESS, TREND_ADDRESS, VcrEntry, VcrRole, publishing_node
from fbconfig.words import address_text


def time_words(ticks: int) -> str:
    return f"{ticks / TICKS_PER_MS:.10g} ms"


def describe(entry: Entry, places: Places) -> str:
    if not entry.used:
        return "unused"
    match entry:
        case VcrEntry():
            return _vcr(entry)
        case LinkObject():
            return _link(entry, places)
        case TrendSetup():
            name = places.name_at(entry.block_index + entry.relative_index)
            how = "averaged" if entry.sample_type == SampleType.AVERAGE else "sampled"
            return f"{name} {how} every {time_words(entry.interval)}"
        case BlockStart():
            return f"{places.name_at(entry.block_index)} at {time_words(entry.offset)}"


def contrast(one: Entry, other: Entry, places: Places) -> tuple[str, str]:
    """Put both entries into words.

    Where the words would be the same, they go on to the fields that differ.
    """
    first, second = describe(one, places), describe(other, places)
    if first != second:
        return first, second
    names = [name for name, value in vars(one).items() if value != getattr(other, name)]
    details = (", ".join(f"{n.replace('_', ' ')} {getattr(e, n)}" for n in names) for e in (one, other))
    return f"{first} ({next(details)})", f"{second} ({next(details)})"


def _vcr(entry: VcrEntry) -> str:
    local = entry.local_address
    selector = f"address 0x{local:04X}" if local > 0xFF else f"selector 0x{local:02X}"
    match entry.role:
        case VcrRole.SERVER:
            return f"server, {selector}"
        case VcrRole.PUBLISHER:
            return f"publisher, {selector}"
        case VcrRole.SUBSCRIBER:
            if publishing_node(entry.remote_address) is None:
                return f"subscriber to address 0x{entry.remote_address:04X}"
            node, remote = divmod(entry.remote_address, 256)
            return f"subscriber to selector 0x{remote:02X} of node {address_text(node)}"
        case VcrRole.SOURCE:
            kinds = {ALERT_ADDRESS: "alert source", TREND_ADDRESS: "trend source"}
            return kinds.get(entry.remote_address, f"source to 0x{entry.remote_address:X}")
    return f"role 0x{entry.role:02X}, {selector}"


def _link(entry: LinkObject, places: Places) -> str:
    name, vcr = (
        places.name_at(entry.local_index),
        f"VCR {places.vcr_number(entry.vcr)}" if entry.vcr else "no VCR",
    )
    match entry.service:
        case LinkService.LOCAL:
            return f"{places.name_at(entry.remote_index)} -> {name}"
        case LinkService.PUBLISHER:
            return f"{name} published on {vcr}"
        case LinkService.SUBSCRIBER:
            return f"{name} subscribed on {vcr}, stale limit {entry.stale_limit}"
        case LinkService.ALERT:
            return f"alerts on {vcr}"
        case LinkService.TREND:
            return f"trends on {vcr}"
    return f"service {entry.service} for {name} on {vcr}"
