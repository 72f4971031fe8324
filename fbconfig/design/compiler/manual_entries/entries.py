"""Table entries that the engineer made by hand: what they stand for, and what is wrong with them."""

from collections.abc import Iterator, Mapping

from fbconfig.design.compiler.tables import Entry, Places, Table, Tables
from fbconfig.errors import InputError
from fbconfig.library.model import Parameter, Role
from fbconfig.project.model import Entries
from fbconfig.protocol.application import LinkObject, LinkService, SampleType, TrendSetup
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import SELECTORS, VcrEntry, VcrRole, publishing_node
from fbconfig.suggest import nearest

VCR_ROLES = {
    LinkService.PUBLISHER: VcrRole.PUBLISHER,
    LinkService.SUBSCRIBER: VcrRole.SUBSCRIBER,
    LinkService.ALERT: VcrRole.SOURCE,
    LinkService.TREND: VcrRole.SOURCE,
}
"""The kind of VCR that a link object needs."""
READERS = (LinkService.LOCAL, LinkService.SUBSCRIBER)


def hand_entry(table: Table, number: int, given: Mapping[str, int], places: Places) -> Entry:
    """Build an entry from the fields that are given, with usual values for the rest.

    It raises InputError where the entry cannot be built.
    """
    if not 1 <= number <= places.sizes[table]:
        raise InputError(f"The device has {places.sizes[table]} {table.noun}s, numbered from 1.")
    if table is Table.VCRS and number <= places.permanent_vcrs:
        raise InputError("It is permanent: the device is managed through it.")
    usual: Entry = table.entry_type()
    if unknown := next((name for name in given if name not in vars(usual)), ""):
        raise InputError(f"A {table.noun} has no field {unknown}.{nearest(unknown, vars(usual))}")
    if table is Table.VCRS:
        addresses = given.get("local_address", 0), given.get("remote_address", 0)
        usual = VcrEntry.usual(given.get("role", 0), places.vfd_ref, *addresses)
    elif table is Table.STARTS and given.get("block_index"):
        usual = BlockStart(0, 0, places.vfd_ref)
    elif table is Table.TRENDS and given.get("block_index"):
        usual = TrendSetup(sample_type=SampleType.INSTANT)
    entry: Entry = table.entry_type(**vars(usual) | dict(given))
    entry.pack()
    return entry


def hand_entries(entries: Entries, places: Places) -> Iterator[tuple[Table, int, Entry | InputError]]:
    for table in Table:
        for number, given in sorted(getattr(entries, table.value).items()):
            try:
                yield table, number, hand_entry(table, number, given, places)
            except InputError as error:
                yield table, number, error


def fault(entry: Entry, number: int, tables: Tables, macrocycle: int) -> str:
    """Say why an entry cannot work among the device's others, or return an empty text."""
    if not entry.used:
        return ""
    match entry:
        case VcrEntry():
            return _vcr_fault(entry, number, tables)
        case LinkObject():
            return _link_fault(entry, number, tables)
        case TrendSetup():
            return _trend_fault(entry, number, tables.places)
        case BlockStart():
            return _start_fault(entry, number, tables, macrocycle)


def _vcr_fault(entry: VcrEntry, number: int, tables: Tables) -> str:
    if entry.role not in list(VcrRole):
        return "Its role is none of server (0x32), source (0x44), publisher (0x66) and subscriber (0x76)."
    if entry.role == VcrRole.SOURCE:
        return (
            ""
            if entry.remote_address
            else "A source needs a remote address: 0x110 for alerts, 0x111 for trends."
        )
    is_nodeless = entry.role == VcrRole.PUBLISHER and publishing_node(entry.local_address) is None
    if entry.role != VcrRole.SERVER and entry.local_address not in SELECTORS and not is_nodeless:
        return f"Its local address is 0x{entry.local_address:X}. Give it a selector from 0x20 to 0xF7."
    is_heard = 0x1020 <= entry.remote_address <= 0xF7F7 or publishing_node(entry.remote_address) is None
    if entry.role == VcrRole.SUBSCRIBER and not is_heard:
        return "A subscriber's remote address is the publisher's node x 256 + its selector."
    twins = (
        n for n, other in tables.vcrs.items() if n != number and other.local_address == entry.local_address
    )
    return next((f"VCR {twin} has the same local address. Change either." for twin in twins), "")


def _parameter_at(index: int, places: Places) -> Parameter | None:
    block = places.blocks.get(places.slot_at(index))
    return block.type.by_offset.get(index - block.index) if block else None


def _role_fault(index: int, role: Role, places: Places) -> str:
    parameter = _parameter_at(index, places)
    return "" if parameter and parameter.role is role else f"{places.name_at(index)} is not an {role.value}."


def _link_fault(entry: LinkObject, number: int, tables: Tables) -> str:
    places = tables.places
    if entry.service not in list(LinkService):
        return "Its service is none of local (1), publisher (2), subscriber (3), alert (6) and trend (7)."
    service = LinkService(entry.service)
    if service in VCR_ROLES and tables.vcr_of(entry).role != VCR_ROLES[service]:
        return (
            f"It needs a {VCR_ROLES[service].name.lower()} VCR, and index {entry.vcr} holds none. "
            f"The field takes the VCR's index: VCR 1 is {places.first_vcr}."
        )
    if service is LinkService.PUBLISHER:
        return _role_fault(entry.local_index, Role.OUTPUT, places)
    if service not in READERS:
        return f"The local index of an {service.name.lower()} link must be 0." if entry.local_index else ""
    for other, link in tables.link_objects.items():
        if other != number and link.service in READERS and link.local_index == entry.local_index:
            return f"Link object {other} feeds {places.name_at(entry.local_index)} too."
    faults = [_role_fault(entry.local_index, Role.INPUT, places)]
    if service is LinkService.LOCAL:
        faults.append(_role_fault(entry.remote_index, Role.OUTPUT, places))
        ends = [_parameter_at(index, places) for index in (entry.local_index, entry.remote_index)]
        faults.append("Its two ends differ in type." if len({end and end.size for end in ends}) > 1 else "")
    return next(filter(None, faults), "")


def _block_fault(index: int, places: Places) -> str:
    block = places.blocks.get(places.slot_at(index))
    if block and block.index == index and block.type.is_function_block:
        return ""
    return f"No function block begins at index {index}."


def _trend_fault(entry: TrendSetup, number: int, places: Places) -> str:
    index = entry.block_index + entry.relative_index
    parameter = _parameter_at(index, places)
    kind, wanted = ("float", VALUE_FLOAT) if number <= places.float_trends else ("discrete", VALUE_DISCRETE)
    if no_block := _block_fault(entry.block_index, places):
        return no_block
    if number in places.other_trends:
        return "This trend object takes bit strings."
    if parameter is None or parameter.data_type != wanted:
        return f"It takes a {kind} value with a status, and {places.name_at(index)} is not one."
    if entry.sample_type not in list(SampleType):
        return "Its sample type is neither instant (1) nor average (2)."
    return "" if entry.interval else "Its interval is 0."


def _start_fault(entry: BlockStart, number: int, tables: Tables, macrocycle: int) -> str:
    places = tables.places

    def span(start: BlockStart) -> range:
        block = places.blocks.get(places.slot_at(start.block_index))
        return range(start.offset, start.offset + (round(block.type.execution_ms * 32) if block else 0))

    if no_block := _block_fault(entry.block_index, places):
        return no_block
    if entry.vfd_ref != places.vfd_ref:
        return f"Its VFD reference must be {places.vfd_ref}."
    own = span(entry)
    if own.stop > macrocycle:
        return f"The block would not end within the macrocycle of {macrocycle // 32} ms."
    for other, start in tables.block_starts.items():
        if other != number and span(start).start < own.stop and own.start < span(start).stop:
            return f"It overlaps {places.name_at(start.block_index)} in block start {other}."
    return ""
