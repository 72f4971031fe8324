"""The publisher addresses by which a host and the devices know each other's values.

Both sides are configured apart, so an address is stored with its point and no other edit moves it.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from fbconfig.project.lookup import locate_block, with_host_point
from fbconfig.project.model import Host, HostPoint, Link, Port, Segment
from fbconfig.protocol.vcr import SELECTORS, publisher_address, publishing_node

_DEVICE_SELECTORS = range(0x60, 0xF0)
"""Above those that the compiler gives, so that no entry of a running device has to make way."""


def output_addresses(segment: Segment) -> dict[Port, int]:
    """Return the address of each output of a host: the stored one, or else the host's next free one."""
    outputs = sorted(_points(segment, "outputs"), key=lambda found: found[0])
    addresses = {port: point.address for port, point, _ in outputs if point.address is not None}
    by_hand = {
        vcr.get("remote_address") for device in segment.devices for vcr in device.entries.vcrs.values()
    }
    for port, _, host in outputs:
        if port not in addresses and (
            free := _free(host.address, SELECTORS, {*addresses.values(), *by_hand})
        ):
            addresses[port] = free
    return addresses


def heard_addresses(segment: Segment) -> dict[Port, int]:
    """Return, by the output, the address under which a host expects it."""
    return {link.source: address for link, address in reversed(_heard(segment))}


def with_wired_addresses(segment: Segment, links: Collection[Link]) -> Segment:
    """Store an address with each point at an end of these wires.

    An input keeps its old address only where its source can be published under it.
    """
    if not segment.hosts:
        return segment
    outputs = output_addresses(segment)
    for port, point, _ in _points(segment, "outputs"):
        if point.address is None and any(link.source == port for link in links):
            segment = with_host_point(segment, port, replace(point, address=outputs.get(port)))
    inputs = {port: point for port, point, _ in _points(segment, "inputs")}
    for link in (link for link in links if link.target in inputs):
        point = inputs[link.target]
        address = outputs.get(link.source) or _device_address(segment, link, point.address)
        segment = with_host_point(segment, link.target, replace(point, address=address))
    return segment


def _points(segment: Segment, side: str) -> Iterator[tuple[Port, HostPoint, Host]]:
    for host in segment.hosts:
        for tag, block in host.blocks.items():
            yield from ((Port(tag, name), point, host) for name, point in getattr(block, side).items())


def _heard(segment: Segment) -> list[tuple[Link, int]]:
    stored = {port: point.address for port, point, _ in _points(segment, "inputs")}
    links = (link for loop in segment.loops for link in loop.links) if stored else ()
    return [(link, address) for link in links if (address := stored.get(link.target)) is not None]


def _device_address(segment: Segment, link: Link, old: int | None) -> int | None:
    place = locate_block(segment, link.source.block)
    if place is None:
        return None
    node, vcrs = place[0].address, place[0].entries.vcrs.values()
    others = {other.source: address for other, address in _heard(segment) if other.target != link.target}
    if link.source in others:
        return others[link.source]
    if old is not None and publishing_node(old) in (None, node) and old not in others.values():
        return old
    by_hand = {publisher_address(node or 0, vcr.get("local_address", 0)) for vcr in vcrs}
    stored = {point.address for _, point, _ in _points(segment, "inputs")}
    return _free(node, _DEVICE_SELECTORS, stored | by_hand)


def _free(node: int | None, selectors: range, taken: Collection[int | None]) -> int | None:
    addresses = (publisher_address(node, selector) for selector in selectors) if node else ()
    return next((address for address in addresses if address not in taken), None)
