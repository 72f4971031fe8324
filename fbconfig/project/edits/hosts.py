"""Adding, changing and removing hosts and their blocks."""

from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.project import limits
from fbconfig.project.edits.structure import plant_tags, renamed
from fbconfig.project.host_addresses import with_wired_addresses
from fbconfig.project.lookup import find_segment, host_of, tags_in, with_host, with_segment
from fbconfig.project.model import Host, HostBlock, HostPoint, Port, Project, Segment
from fbconfig.project.naming import checked_name, checked_point, checked_tag, free_name
from fbconfig.project.references import follow_blocks, follow_points
from fbconfig.protocol.standard import NODE_ADDRESSES
from fbconfig.protocol.vcr import publisher_address, publishing_node
from fbconfig.words import address_text

_ANALOG, _DISCRETE = HostPoint(), HostPoint("discrete")
HOST_KINDS = {
    "host PID": HostBlock({"IN": _ANALOG, "BKCAL_IN": _ANALOG}, {"OUT": _ANALOG}, 50),
    "host setpoint": HostBlock({"BKCAL_IN": _ANALOG}, {"OUT": _ANALOG}),
    "host indicator": HostBlock({"IN": _ANALOG}),
    "host command": HostBlock({"BKCAL_IN_D": _DISCRETE}, {"OUT_D": _DISCRETE}),
    "host contact": HostBlock({"IN_D": _DISCRETE}),
}
"""The blocks that a host is usually given. Their points can be changed afterwards."""


def new_host(segment: Segment) -> Host:
    """Propose a further host, at the first free address from 0x10."""
    used = {device.address for device in segment.devices} | {host.address for host in segment.hosts}
    address = next((address for address in NODE_ADDRESSES if address not in used), None)
    return Host(free_name("DCS", set(tags_in(segment))), address)


def add_host_block(segment: Segment, host: Host, tag: str, block: HostBlock) -> Segment:
    """Add a block to the segment's host of this host's name. If there is none, add the host too."""
    found = next((other for other in segment.hosts if other.name == host.name), None)
    if found is None:
        found = _checked(segment, replace(host, blocks={}), None)
        segment = replace(segment, hosts=(*segment.hosts, found))
    blocks = {**found.blocks, checked_tag(tag, tags_in(segment)): _checked_block(block)}
    return with_host(segment, found, replace(found, blocks=blocks))


def change_host(segment: Segment, old_name: str, name: str, address: int | None) -> Segment:
    """Give a host another name or address. The addresses of its outputs follow, with those that read them."""
    old = next((host for host in segment.hosts if host.name == old_name), None)
    if old is None:
        raise InputError(f"{segment.name} has no host {old_name}.")
    new = _checked(segment, replace(old, name=name, address=address), old)
    run_by = new.name if segment.run_by == old.name else segment.run_by
    segment = replace(with_host(segment, old, new), run_by=run_by)
    if address is None or old.address in (None, address):
        return segment

    def moved(point: HostPoint) -> HostPoint:
        if point.address is None or publishing_node(point.address) != old.address:
            return point
        return replace(point, address=publisher_address(address, point.address & 0xFF))

    def followed(block: HostBlock) -> HostBlock:
        inputs, outputs = ({n: moved(p) for n, p in side.items()} for side in (block.inputs, block.outputs))
        return replace(block, inputs=inputs, outputs=outputs)

    hosts = (replace(h, blocks={tag: followed(b) for tag, b in h.blocks.items()}) for h in segment.hosts)
    return replace(segment, hosts=tuple(hosts))


def change_host_block(
    segment: Segment, tag: str, host: Host, block: HostBlock, names: dict[str, str]
) -> Segment:
    """Give a host's block other points, or another host.

    `names` has the new name of each point that stays. The wires of the others are removed. A wired point
    without an address gets one, and so does each output in another host.
    """
    home = host_of(segment, tag)
    if home.name == host.name:
        segment = with_host(segment, home, replace(home, blocks={**home.blocks, tag: _checked_block(block)}))
    else:
        moved = replace(block, outputs=unaddressed(block).outputs)
        segment = add_host_block(_without(segment, tag), host, tag, moved)

    def rename(port: Port) -> Port | None:
        if port.block != tag:
            return port
        return Port(tag, names[port.parameter]) if port.parameter in names else None

    segment = follow_points(segment, rename)
    points = {**block.inputs, **host_of(segment, tag).blocks[tag].outputs}
    open_ends = {Port(tag, name) for name, point in points.items() if point.address is None}
    links = (link for loop in segment.loops for link in loop.links)
    return with_wired_addresses(segment, [link for link in links if {link.source, link.target} & open_ends])


def rename_host_block(project: Project, segment_name: str, old: str, new: str) -> Project:
    segment = find_segment(project, segment_name)
    host = host_of(segment, old)
    if new.strip() == old:
        return project
    new = checked_tag(new, plant_tags(project))
    blocks = {new if tag == old else tag: block for tag, block in host.blocks.items()}
    segment = with_host(segment, host, replace(host, blocks=blocks))
    segment = follow_blocks(segment, lambda name: new if name == old else name)
    return renamed(with_segment(project, segment), old, new)


def remove_host_block(segment: Segment, tag: str) -> Segment:
    """Remove a host's block with its wires and its place in a loop. A host goes with its last block."""
    return follow_blocks(_without(segment, tag), lambda name: None if name == tag else name)


def unaddressed(block: HostBlock) -> HostBlock:
    """Return a block without its points' addresses, for a copy: no two may publish under one."""
    inputs, outputs = (
        {name: replace(point, address=None) for name, point in points.items()}
        for points in (block.inputs, block.outputs)
    )
    return replace(block, inputs=inputs, outputs=outputs)


def host_like(segment: Segment, host: Host) -> Host:
    """Return the host that takes a copied block: the segment's of that name, or else a new one like it."""
    free = new_host(segment)
    used = {device.address for device in segment.devices} | {other.address for other in segment.hosts}
    like = replace(host, address=free.address if host.address in used else host.address, blocks={})
    return next((other for other in segment.hosts if other.name == host.name), like)


def _without(segment: Segment, tag: str) -> Segment:
    host = host_of(segment, tag)
    if blocks := {other: block for other, block in host.blocks.items() if other != tag}:
        return with_host(segment, host, replace(host, blocks=blocks))
    return replace(segment, hosts=tuple(other for other in segment.hosts if other is not host))


def _checked(segment: Segment, host: Host, old: Host | None) -> Host:
    others = replace(segment, hosts=tuple(other for other in segment.hosts if other is not old))
    if len(others.hosts) >= limits.MAX_DEVICES:
        raise InputError(f"{segment.name} has as many hosts as it can hold.")
    name = checked_name(host.name, "host")
    if name in tags_in(others):
        raise InputError(f"The name {name} is already in use on {segment.name}. Choose another.")
    if host.address is not None:
        if host.address not in NODE_ADDRESSES:
            raise InputError(f"A host's address is from 16 to 247 (0x10 to 0xF7), not {host.address}.")
        owners = {d.address: d.tag for d in others.devices} | {h.address: h.name for h in others.hosts}
        if owner := owners.get(host.address):
            raise InputError(f"{owner} already has the address {address_text(host.address, decimal=True)}.")
    return replace(host, name=name)


def _checked_block(block: HostBlock) -> HostBlock:
    names: list[str] = []
    for name in (*block.inputs, *block.outputs):
        names.append(checked_point(name, names))
    if not 0 <= block.execution_ms <= limits.MAX_PERIOD_MS:
        raise InputError(f"A block's execution time is from 0 to {limits.MAX_PERIOD_MS:,} ms.")
    return block
