"""Finding the parts of a project by name, and putting changed ones back."""

from collections.abc import Iterator
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.project.model import Block, Device, Host, HostBlock, HostPoint, Loop, Port, Project, Segment
from fbconfig.suggest import nearest


def find_segment(project: Project, name: str) -> Segment:
    for segment in project.segments:
        if segment.name == name:
            return segment
    raise InputError(f"The project has no segment {name}.{nearest(name, (s.name for s in project.segments))}")


def find_device(segment: Segment, tag: str) -> Device:
    for device in segment.devices:
        if device.tag == tag:
            return device
    raise InputError(f"{segment.name} has no device {tag}.{nearest(tag, (d.tag for d in segment.devices))}")


def find_loop(segment: Segment, name: str) -> Loop:
    for loop in segment.loops:
        if loop.name == name:
            return loop
    raise InputError(f"{segment.name} has no loop {name}.{nearest(name, (k.name for k in segment.loops))}")


def block_name(device: Device, slot: str) -> str:
    """Return a block's tag or, where the project gives none, `DEVICE.SLOT`."""
    block = device.blocks.get(slot)
    return block.tag if block and block.tag else f"{device.tag}.{slot}"


def locate_block(segment: Segment, name: str) -> tuple[Device, str] | None:
    """Return the device and slot that a block's name stands for."""
    for device in segment.devices:
        for slot, block in device.blocks.items():
            if block.tag == name:
                return device, slot
    tag, _, slot = name.rpartition(".")
    return next(((device, slot) for device in segment.devices if device.tag == tag), None)


def tags_in(segment: Segment) -> Iterator[str]:
    """Yield the tags of devices, hosts and blocks, which share one name space on the bus."""
    for device in segment.devices:
        yield device.tag
        yield from (block.tag for block in device.blocks.values() if block.tag)
    for host in segment.hosts:
        yield host.name
        yield from host.blocks


def with_segment(project: Project, segment: Segment, old_name: str | None = None) -> Project:
    """Put a segment in the place of the segment of its name, or of `old_name`.

    A segment that is new goes last.
    """
    names = [other.name for other in project.segments]
    if old_name not in (None, segment.name) and segment.name in names:
        raise InputError(f"There is already a segment {segment.name}. Choose another name.")
    if old_name is None and segment.name not in names:
        return replace(project, segments=(*project.segments, segment))
    old = find_segment(project, old_name or segment.name)
    if old is segment:
        return project
    return replace(project, segments=tuple(segment if other is old else other for other in project.segments))


def with_device(segment: Segment, device: Device) -> Segment:
    """Put a device in the place of the device of its tag."""
    old = find_device(segment, device.tag)
    return replace(segment, devices=tuple(device if other is old else other for other in segment.devices))


def with_loop(segment: Segment, loop: Loop) -> Segment:
    """Put a loop in the place of the loop of its name."""
    old = find_loop(segment, loop.name)
    return replace(segment, loops=tuple(loop if other is old else other for other in segment.loops))


def with_block(segment: Segment, tag: str, slot: str, block: Block) -> Segment:
    device = find_device(segment, tag)
    return with_device(segment, replace(device, blocks={**device.blocks, slot: block}))


def host_of(segment: Segment, tag: str) -> Host:
    """Return the host that runs the block of this tag."""
    for host in segment.hosts:
        if tag in host.blocks:
            return host
    raise InputError(f"No host of {segment.name} has a block {tag}.")


def with_host(segment: Segment, old: Host, new: Host) -> Segment:
    return replace(segment, hosts=tuple(new if other is old else other for other in segment.hosts))


def with_host_block(segment: Segment, tag: str, block: HostBlock) -> Segment:
    """Put a block in the place of the host's block of this tag."""
    host = host_of(segment, tag)
    return with_host(segment, host, replace(host, blocks={**host.blocks, tag: block}))


def with_host_point(segment: Segment, port: Port, point: HostPoint) -> Segment:
    """Put a point in the place of the host's point that a port names."""
    block = host_of(segment, port.block).blocks[port.block]
    if port.parameter in block.inputs:
        block = replace(block, inputs={**block.inputs, port.parameter: point})
    else:
        block = replace(block, outputs={**block.outputs, port.parameter: point})
    return with_host_block(segment, port.block, block)
