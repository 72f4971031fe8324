"""What keeps an image from being written: too little room, and entries or settings that cannot work."""

from collections import Counter
from collections.abc import Iterator

from fbconfig.design.compiler.allocate import Allocation, offline_allocation
from fbconfig.design.compiler.compile import can_be_trended, compile_segment
from fbconfig.design.compiler.image import DeviceImage, SegmentImage
from fbconfig.design.compiler.las_schedule import las_excess
from fbconfig.design.compiler.manual_entries.entries import fault, hand_entries
from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.design.findings import Finding, Severity
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import Schedule
from fbconfig.errors import InputError
from fbconfig.library.values.values import parts_of
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.vcr import VcrRole, publisher_address, publishing_node

_Fault = tuple[str, str, str]
"""Code, place and message."""

_LESS_WIRING = "Keep more wires inside one device, or move blocks to another."
_ROOM = {
    Table.VCRS: ("vcr-capacity", _LESS_WIRING),
    Table.LINKS: ("link-capacity", _LESS_WIRING),
    Table.TRENDS: ("trend-capacity", "Remove a trend."),
    Table.STARTS: (
        "start-capacity",
        "Each repeat in the macrocycle takes one: bring the loops' periods closer.",
    ),
}


def capacity_findings(resolved: ResolvedSegment, schedule: Schedule, rules: Rules) -> list[Finding]:
    """Check that the segment fits its devices, as their files describe them.

    A download counts again against the devices themselves.
    """
    image = compile_segment(resolved, schedule, rules)
    trends = [
        Finding(Severity.ERROR, "bad-trend", str(port), f"{port} is not a value with a status.", image.name)
        for loop in resolved.segment.loops
        for port in (trend.port for trend in loop.trends)
        if not can_be_trended(resolved, port)
    ]
    allocation = offline_allocation(image)
    stale = [Finding(Severity.WARNING, *found, image.name) for found in _low_stale_limits(allocation, rules)]
    return trends + allocation_findings(image, allocation) + stale


def allocation_findings(image: SegmentImage, allocation: Allocation) -> list[Finding]:
    errors: list[_Fault] = []
    for device in image.devices:
        tables = allocation.tables[device.tag]
        errors += [*_room(device, tables), *_instances(device), *_commands(device)]
        errors += _hand_faults(device, tables, image.macrocycle)
        las = allocation.las if device.device.link_master else None
        if las and (excess := las_excess(las, device.type.limits)):
            message = f"{device.tag} cannot back up the LAS: the schedule has {excess}."
            errors.append(("las-capacity", device.tag, f"{message} Publish less, or make it a basic device."))
    errors += _unmet_addresses(image, allocation)
    warnings = [*_diverted_wires(image, allocation), *_unscheduled_publishers(image, allocation)]
    graded = ((Severity.ERROR, errors), (Severity.WARNING, warnings))
    return [Finding(severity, *found, image.name) for severity, faults in graded for found in faults]


def _shortage(table: Table, tables: Tables) -> str:
    """Say what a table lacks, or return an empty text."""
    places, size = tables.places, tables.places.sizes[table]
    beyond = sum(number > size for number in tables.of(table))
    if table is Table.VCRS and not tables.serves_host:
        free = sum(number not in tables.vcrs for number in range(places.permanent_vcrs + 1, size + 1))
        if tables.vcrs.keys() - range(places.permanent_vcrs + 1) and not free:
            return f"needs {size + beyond + 1} VCRs, one of them for the host, and has {size}"
    if beyond and table is Table.TRENDS:
        discrete = size - places.float_trends - len(places.other_trends)
        return f"has {places.float_trends} float and {discrete} discrete trend objects, {beyond} too few"
    return f"needs {size + beyond} {table.noun}s and has {size}" if beyond else ""


def _room(device: DeviceImage, tables: Tables) -> Iterator[_Fault]:
    limits = device.type.limits
    for table, (code, advice) in _ROOM.items():
        if need := _shortage(table, tables):
            yield code, device.tag, f"{device.tag} {need}. {advice}"
    used = Counter(vcr.role for vcr in tables.vcrs.values())
    roles = (VcrRole.PUBLISHER, VcrRole.SUBSCRIBER, VcrRole.SOURCE, VcrRole.SERVER)
    for role, most in zip(
        roles, (limits.publishers, limits.subscribers, limits.sources, limits.servers), strict=True
    ):
        ours = any(
            vcr.role == role and ((Table.VCRS, n) in tables.origins or (Table.VCRS, n) in tables.by_hand)
            for n, vcr in tables.vcrs.items()
        )
        if ours and most is not None and used[role] > most:
            message = f"{device.tag} needs {used[role]} {role.name.lower()} VCRs and can have {most}."
            yield "vcr-capacity", device.tag, f"{message} {_LESS_WIRING}"


def _instances(device: DeviceImage) -> Iterator[_Fault]:
    counts = Counter(block.type.kind for block in device.blocks.values())
    added = [slot for slot in device.blocks if slot not in device.type.by_slot]
    if (room := device.type.limits.instantiated) is not None and len(added) > room:
        message = f"{device.tag} can instantiate {room} blocks at a time, and the project has {len(added)}"
        yield "instance-capacity", device.tag, f"{message}: {', '.join(added)}."
    for slot, block in device.blocks.items():
        if slot in device.type.by_slot:
            continue
        kind, number = block.type.kind, int(slot.removeprefix(block.type.kind))
        most = device.type.limits.instances.get(kind)
        if most is not None and number > most:
            yield (
                "instance-capacity",
                block.name,
                f"{device.tag} can hold {most} {kind} blocks, so it has no {slot}.",
            )
        elif not 1 <= number <= counts[kind]:
            message = (
                f"{device.tag} numbers its {kind} blocks without gaps, and the project has {counts[kind]}."
            )
            yield "instance-capacity", block.name, f"{message} Move {slot} to the first free number."


def _commands(device: DeviceImage) -> Iterator[_Fault]:
    for block in device.blocks.values():
        for setting in block.settings.configuration.values():
            for path, part, _ in parts_of(setting.parameter, setting.value):
                if part.is_command:
                    reason = f" ({part.nature_reason})" if part.nature_reason else ""
                    message = f"{path} is a command{reason}, which every download would give again."
                    yield (
                        "command-as-setting",
                        f"{block.name}.{path}",
                        f"{message} Remove it from the project.",
                    )


def _hand_faults(device: DeviceImage, tables: Tables, macrocycle: int) -> Iterator[_Fault]:
    for table, number, entry in hand_entries(device.device.entries, tables.places):
        if isinstance(entry, InputError):
            why = str(entry)
        else:
            why = fault(entry, number, tables, macrocycle) if (table, number) in tables.by_hand else ""
        if why:
            yield "bad-entry", f"{device.tag} {table.noun} {number}", f"This entry by hand cannot work. {why}"


def _diverted_wires(image: SegmentImage, allocation: Allocation) -> Iterator[_Fault]:
    """Wires whose reader an entry by hand connects to something else."""
    for wire in (wire for wire in (*image.wires, *image.host_wires) if not wire.target.in_host):
        tables = allocation.tables[wire.target.device]
        if not tables.by_hand:
            continue
        target = tables.places.blocks[wire.target.slot].index + wire.target.offset
        for link in tables.link_objects.values():
            if link.local_index != target:
                continue
            if wire.crosses_bus:
                is_right = tables.vcr_of(link).remote_address == allocation.publishers.get(wire.source)
            else:
                source = tables.places.blocks[wire.source.slot].index + wire.source.offset
                is_right = (link.service, link.remote_index) == (LinkService.LOCAL, source)
            if not is_right:
                message = f"An entry by hand feeds {wire.target.name} from elsewhere than {wire.source.name}."
                yield "wire-overridden", wire.target.name, f"{message} Remove the entry or the wire."


def _unmet_addresses(image: SegmentImage, allocation: Allocation) -> Iterator[_Fault]:
    """Outputs that cannot have the address under which a host expects them."""
    for end, address in image.addresses.items():
        if end.in_host or end not in allocation.publishers:
            continue
        node, vcrs = image.by_tag[end.device].device.address or 0, allocation.tables[end.device].vcrs
        if publishing_node(address) not in (None, node):
            continue  # The checks name the point, and offer the fix.
        holders = [n for n, vcr in vcrs.items() if publisher_address(node, vcr.local_address) == address]
        expects = f"A host expects {end.name} at 0x{address:04X}"
        if (actual := allocation.publishers[end]) != address:
            why = f"an entry by hand or outside this download publishes it at 0x{actual:04X}"
            yield "host-address", end.name, f"{expects}, but {why}. Change the entry or the point's address."
        elif len(holders) > 1:
            why = f"VCRs {' and '.join(map(str, holders))} of {end.device} would both have that address"
            yield "host-address", end.name, f"{expects}, but {why}. Give the point another."


def _unscheduled_publishers(image: SegmentImage, allocation: Allocation) -> Iterator[_Fault]:
    scheduled = {item.source.name for item in image.publications}
    for tag, tables in allocation.tables.items():
        for number, link in tables.link_objects.items():
            by_hand = (Table.LINKS, number) in tables.by_hand and link.service == LinkService.PUBLISHER
            if by_hand and (name := tables.places.name_at(link.local_index)) not in scheduled:
                message = f"It publishes {name}, which the LAS schedule lacks. Wire it to a host, in a loop."
                yield "publisher-unscheduled", f"{tag} link object {number}", message


def _low_stale_limits(allocation: Allocation, rules: Rules) -> Iterator[_Fault]:
    for tag, tables in allocation.tables.items():
        for number, link in tables.link_objects.items():
            by_hand = (Table.LINKS, number) in tables.by_hand and link.service == LinkService.SUBSCRIBER
            if by_hand and link.stale_limit < rules.stale_limit_warning:
                message = f"Its stale limit is {link.stale_limit}, so one lost frame can make the input bad."
                yield "stale-limit", f"{tag} link object {number}", f"{message} Give it {rules.stale_limit}."
