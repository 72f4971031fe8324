"""Hosts, and the addresses of their points. A wrong address feeds a valve another loop's value."""

from collections.abc import Iterator
from dataclasses import replace

from fbconfig.design.checks.context import Context
from fbconfig.design.compiler.link_settings import link_settings
from fbconfig.design.findings import Finding, QuickFix, error, warning
from fbconfig.project.edits.wiring import is_return
from fbconfig.project.host_addresses import heard_addresses, output_addresses, with_wired_addresses
from fbconfig.project.lookup import with_host_point
from fbconfig.project.model import Link, Port, Segment
from fbconfig.protocol.standard import NODE_ADDRESSES
from fbconfig.protocol.vcr import SELECTORS, publisher_address, publishing_node
from fbconfig.words import address_text


def host_findings(context: Context) -> Iterator[Finding]:
    if not context.segment.hosts:
        return
    resolved = context.resolved
    yield from _nodes(context)
    links = [link for link in resolved.host_links if resolved.crosses_bus(link)]
    outputs = output_addresses(resolved.segment)
    addresses = heard_addresses(resolved.segment) | outputs
    for port in dict.fromkeys(link.source for link in links if resolved.point(link.source)):
        yield from _output(context, port, outputs.get(port))
    for link in (link for link in links if resolved.point(link.target)):
        yield from _input(context, link, addresses.get(link.source))
    yield from _blind_controllers(context)
    owners: dict[int, Port] = {}
    for port in (link.source for link in links if link.source in addresses):
        if (first := owners.setdefault(addresses[port], port)) != port:
            message = f"{port} and {first} would both be published at 0x{addresses[port]:04X}."
            yield error("host-address", str(port), f"{message} Give one of them another address.")


def _blind_controllers(context: Context) -> Iterator[Finding]:
    """Only a warning, since a host may have its measurement from another segment."""
    for tag in dict.fromkeys(link.source.block for link in context.resolved.host_links):
        hosted = context.resolved.host_blocks.get(tag)
        inputs = [Port(tag, name) for name in (hosted.block.inputs if hosted else ()) if not is_return(name)]
        if inputs and not any(port in context.into for port in inputs):
            message = f"{tag} drives a block, but {inputs[0]} is not wired."
            way_out = "Wire it, or remove the point if the host has that value from elsewhere."
            yield warning("input-unwired", str(inputs[0]), f"{message} {way_out}")


def _nodes(context: Context) -> Iterator[Finding]:
    owners = {device.address: device.tag for device in context.segment.devices}
    unpolled = link_settings(context.resolved).unpolled
    for host in (host for host in context.segment.hosts if host.address is not None):
        at = f"{host.name} is at {address_text(host.address)}"
        if host.address not in NODE_ADDRESSES:
            message = f"{at}, where no node stays. Give it an address from 0x10 to 0xF7."
            yield error("address-reserved", host.name, message)
        elif host.address in owners:
            message = f"{at}, and so is {owners[host.address]}. Give one of them a free address."
            yield error("address-duplicate", host.name, message)
        elif host.address in unpolled:
            message = f"{at}, in the unpolled range, so it would never appear. Move it, or the range."
            yield error("address-unpolled", host.name, message)
        owners.setdefault(host.address, host.name)


def _output(context: Context, port: Port, address: int | None) -> Iterator[Finding]:
    hosted = context.resolved.host_blocks[port.block]
    point, host = hosted.points[port.parameter], hosted.host
    if address is None:
        message = f"{port} has no address, so nothing can subscribe to it. Give it or {host.name} one."
        yield error("host-address", str(port), message)
    elif point.address is None:
        yield _open(context, port)
    elif host.address is not None:
        yield from _publisher(context, port, address, host.name, host.address)
    elif (node := publishing_node(address)) is not None:
        for device in (device for device in context.segment.devices if device.address == node):
            message = f"{port} has the address 0x{address:04X}, which is one of {device.tag}. Change it."
            yield error("host-address", str(port), message)
    if point.stale_limit is not None and point.stale_limit < context.rules.stale_limit_warning:
        message = (
            f"Its stale limit is {point.stale_limit}, so one lost frame can make its readers' input bad."
        )
        yield warning("stale-limit", str(port), f"{message} Give it {context.rules.stale_limit}.")


def _input(context: Context, link: Link, published: int | None) -> Iterator[Finding]:
    port = link.target
    address = context.resolved.host_blocks[port.block].points[port.parameter].address
    if address is None:
        yield _open(context, port)
    elif published is not None and address != published:
        message = f"{port} listens to 0x{address:04X}, but {link.source} is published at 0x{published:04X}."
        yield error("host-address", str(port), f"{message} Give it that.", _moving(context, port, published))
    elif (block := context.resolved.blocks.get(link.source.block)) and block.device.address is not None:
        yield from _publisher(context, port, address, block.device.tag, block.device.address)


def _publisher(context: Context, port: Port, address: int, name: str, node: int) -> Iterator[Finding]:
    """A point's address must be one that its publisher can have."""
    if publishing_node(address) is None:
        return
    has = f"{port} has the address 0x{address:04X}"
    if address & 0xFF not in SELECTORS:
        yield error("host-address", str(port), f"{has}. Its last two digits must be from 20 to F7.")
    elif address != (right := publisher_address(node, address & 0xFF)):
        message = f"{has}, but {name} is at {address_text(node)}. Change it here and in the host."
        yield error("host-address", str(port), message, _moving(context, port, right))


def _open(context: Context, port: Port) -> Finding:
    """The fix's address is chosen with all the others, so that no two fixes give the same."""
    resolved = context.resolved
    point = replace(resolved, segment=with_wired_addresses(resolved.segment, resolved.host_links)).point(port)
    chosen = point.address if point else None
    message = f"{port} has no stored address, so an edit may move it under the host. Give it one."
    return warning(
        "host-address-open", str(port), message, _moving(context, port, chosen) if chosen else None
    )


def _moving(context: Context, port: Port, address: int) -> QuickFix:
    point = context.resolved.host_blocks[port.block].points[port.parameter]

    def edit(segment: Segment) -> Segment:
        return with_host_point(segment, port, replace(point, address=address))

    return context.fix(f"Give {port} the address 0x{address:04X}", edit)
