"""The publications that entries made by hand call for, which no wire of the project shows."""

from collections.abc import Iterator, Mapping

from fbconfig.library.model import Role
from fbconfig.project.host_addresses import heard_addresses, output_addresses
from fbconfig.project.model import Port
from fbconfig.project.resolve import ResolvedDevice, ResolvedSegment
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.vcr import FIRST_ENTRY_OFFSET, VcrRole, publishing_node


def hand_outputs(resolved: ResolvedSegment) -> list[Port]:
    """List the outputs that a link object made by hand publishes."""
    return [
        port for device in resolved.devices for port, _ in _linked(device, LinkService.PUBLISHER, Role.OUTPUT)
    ]


def foreign_inputs(resolved: ResolvedSegment) -> dict[Port, int]:
    """Return the inputs that subscribe by hand to a publisher that the project lacks, with its address.

    Of several inputs with one address, only the fastest is listed.
    """
    devices = resolved.segment.devices
    if not any(device.entries.vcrs for device in devices):
        return {}
    nodes = {device.address for device in devices}
    known = {vcr.get("local_address") for device in devices for vcr in device.entries.vcrs.values()}
    wired = {link.source for link in resolved.host_links if resolved.crosses_bus(link)}
    known |= {address for port, address in output_addresses(resolved.segment).items() if port in wired}
    known |= set(heard_addresses(resolved.segment).values())
    readers = [
        (resolved.loop_of[port.block].period_ms, port, address)
        for device in resolved.devices
        for port, vcr in _linked(device, LinkService.SUBSCRIBER, Role.INPUT)
        if vcr.get("role") == VcrRole.SUBSCRIBER and port.block in resolved.loop_of
        if (address := vcr.get("remote_address", 0)) and address not in known
        if (node := publishing_node(address)) is None or node not in nodes
    ]
    fastest = {address: port for _, port, address in sorted(readers, reverse=True)}
    return {port: address for address, port in fastest.items()}


def foreign_publisher(address: int) -> str:
    """Name the node that publishes under an address."""
    node = publishing_node(address)
    return "an unknown node" if node is None else f"node 0x{node:02X}"


def _linked(
    device: ResolvedDevice, service: LinkService, role: Role
) -> Iterator[tuple[Port, Mapping[str, int]]]:
    """Each port comes with its VCR's fields, if that is made by hand too."""
    entries, first_vcr = device.device.entries, device.type.layout.vcr_list.start + FIRST_ENTRY_OFFSET
    for link in (link for link in entries.link_objects.values() if link.get("service") == service):
        for block in device.type.blocks:
            parameter = block.by_offset.get(link.get("local_index", 0) - block.index)
            if parameter and parameter.role is role:
                vcr = entries.vcrs.get(link.get("vcr", 0) - first_vcr + 1, {})
                yield Port(device.blocks[block.slot].name, parameter.name), vcr
