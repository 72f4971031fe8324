"""The publisher addresses by which a host and the devices know each other's values.

Both sides are configured apart, so an address is stored with its point and no edit moves it.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace

from fbconfig.project.lookup import with_host_point
from fbconfig.project.model import Port, Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.vcr import SELECTORS, publisher_address

_DEVICE_SELECTORS = range(0x60, 0xF0)
"""Above those that the compiler gives, and below those that devices ship with."""


def output_addresses(resolved: ResolvedSegment) -> dict[Port, int]:
    """Return the address of each output of a host: the stored one, or else the host's next free one."""
    points = {
        Port(tag, name): point
        for tag, found in sorted(resolved.host_blocks.items())
        for name, point in found.block.outputs.items()
    }
    addresses = {port: point.address for port, point in points.items() if point.address is not None}
    for port in (port for port in points if port not in addresses):
        node = resolved.host_blocks[port.block].host.address
        if address := _free(node, SELECTORS, set(addresses.values())):
            addresses[port] = address
    return addresses


def heard_addresses(resolved: ResolvedSegment) -> dict[Port, int]:
    """Return, by the output, the address under which a host expects it."""
    points = ((link.source, resolved.point(link.target)) for link in reversed(resolved.host_links))
    return {source: point.address for source, point in points if point and point.address is not None}


def with_addresses(resolved: ResolvedSegment, ports: Iterable[Port]) -> Segment:
    """Store an address with each of these points that has none. An input gets that of its wire's source."""
    segment, known = resolved.segment, heard_addresses(resolved) | output_addresses(resolved)
    sources = {link.target: link.source for link in resolved.host_links}
    stored = (point.address for found in resolved.host_blocks.values() for point in found.points.values())
    taken = {address for address in stored if address is not None}
    for port in ports:
        point, source = resolved.point(port), sources.get(port, port)
        if point is None or point.address is not None:
            continue
        if source not in known and (block := resolved.blocks.get(source.block)):
            node = block.device.address
            vcrs = block.device.entries.vcrs.values()
            by_hand = {publisher_address(node or 0, vcr.get("local_address", 0)) for vcr in vcrs}
            if address := _free(node, _DEVICE_SELECTORS, {*taken, *by_hand, *known.values()}):
                known[source] = address
        segment = with_host_point(segment, port, replace(point, address=known.get(source)))
    return segment


def _free(node: int | None, selectors: range, taken: Collection[int]) -> int | None:
    addresses = (publisher_address(node, selector) for selector in selectors) if node else ()
    return next((address for address in addresses if address not in taken), None)
