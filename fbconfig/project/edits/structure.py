"""Adding, renaming and removing segments, devices, blocks and loops."""

from collections.abc import Iterable
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.model import DeviceType
from fbconfig.project import limits
from fbconfig.project.lookup import (
    block_name,
    find_device,
    find_loop,
    find_segment,
    tags_in,
    with_block,
    with_device,
    with_loop,
    with_segment,
)
from fbconfig.project.model import Block, Device, Loop, Project, Segment
from fbconfig.project.naming import checked_name, checked_tag
from fbconfig.project.references import follow_blocks, follow_device, follow_in_project
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import address_text


def add_segment(project: Project, name: str) -> Project:
    if len(project.segments) >= limits.MAX_SEGMENTS:
        raise InputError(f"A project holds at most {limits.MAX_SEGMENTS:,} segments. Start another.")
    return with_segment(project, Segment(checked_name(name, "segment", (s.name for s in project.segments))))


def remove_segment(project: Project, name: str) -> Project:
    gone = find_segment(project, name)
    return replace(project, segments=tuple(segment for segment in project.segments if segment is not gone))


def rename_segment(project: Project, old: str, new: str) -> Project:
    segment = replace(find_segment(project, old), name=checked_name(new, "segment"))
    return renamed(with_segment(project, segment, old), old, segment.name)


def take_over(segment: Segment) -> Segment:
    """Make a segment's links, schedule and link settings the project's own."""
    if not segment.run_by:
        raise InputError(
            f"{segment.name} is not marked as run by another host, so it is the project's already."
        )
    return replace(segment, run_by="")


def hand_over(segment: Segment, host: str) -> Segment:
    """Mark a segment as run by another host, so that only block parameters are written to it."""
    return replace(segment, run_by=checked_name(host, "host"))


def free_address(segment: Segment, link_master: bool = False) -> int:
    """Return a free address.

    Link masters count up from 0x14 and basic devices down from 0xF7, as is usual.
    """
    used = {device.address for device in segment.devices} | {host.address for host in segment.hosts}
    first, count = segment.network.first_unpolled or 0, segment.network.unpolled_count or 0
    for address in FIELD_ADDRESSES if link_master else reversed(FIELD_ADDRESSES):
        if address not in used and not first <= address < first + count:
            return address
    raise InputError(f"{segment.name} has no free address. Move a device to another segment.")


def add_device(segment: Segment, device: Device) -> Segment:
    """Add a device to the segment. A device without an address gets a free one."""
    if len(segment.devices) >= limits.MAX_DEVICES:
        raise InputError(f"{segment.name} is full. Put {device.tag} on another segment.")
    address = free_address(segment, device.link_master) if device.address is None else device.address
    _check_address(segment, address, "")
    device = replace(device, tag=checked_tag(device.tag, tags_in(segment)), address=address)
    return replace(segment, devices=(*segment.devices, device))


def set_address(segment: Segment, tag: str, address: int) -> Segment:
    _check_address(segment, address, tag)
    return with_device(segment, replace(find_device(segment, tag), address=address))


def _check_address(segment: Segment, address: int, own_tag: str) -> None:
    if address not in FIELD_ADDRESSES:
        raise InputError(f"A field device's address is from 20 to 247 (0x14 to 0xF7), not {address}.")
    for other in segment.devices:
        if other.address == address and other.tag != own_tag:
            raise InputError(f"{other.tag} already has the address {address_text(address, decimal=True)}.")
    for host in segment.hosts:
        if host.address == address:
            raise InputError(f"{host.name} already has the address {address_text(address, decimal=True)}.")


def remove_device(segment: Segment, tag: str) -> Segment:
    """Remove a device with its blocks' places in loops, their wires, and its spur."""
    gone = find_device(segment, tag)
    segment = replace(segment, devices=tuple(device for device in segment.devices if device is not gone))
    staying = set(tags_in(segment))
    tags = {block.tag for block in gone.blocks.values()} - staying
    segment = follow_blocks(segment, lambda name: None if name in tags else name)
    return segment if tag in staying else follow_device(segment, tag, None)


def rename_device(project: Project, segment_name: str, old: str, new: str) -> Project:
    segment = find_segment(project, segment_name)
    device = find_device(segment, old)
    if new.strip() == old:
        return project
    new = checked_tag(new, plant_tags(project))
    devices = tuple(replace(other, tag=new) if other is device else other for other in segment.devices)
    segment = replace(segment, devices=devices)
    if all(other.tag != old for other in devices):
        segment = follow_device(segment, old, new)
    return renamed(with_segment(project, segment), old, new)


def add_block(segment: Segment, tag: str, device_type: DeviceType, kind: str) -> tuple[Segment, str]:
    """Instantiate a block in a device, and return its slot too."""
    device = find_device(segment, tag)
    if all(block.kind != kind for block in device_type.instantiable):
        raise InputError(f"{device_type.model} cannot instantiate {kind} blocks.")
    slots = {slot for slot in (*device_type.by_slot, *device.blocks) if slot.rstrip("0123456789") == kind}
    most = device_type.limits.instances.get(kind)
    if most is not None and len(slots) >= most:
        raise InputError(f"{tag} already has as many {kind} blocks as it can hold: {most}.")
    room = device_type.limits.instantiated
    if room is not None and len(device.blocks.keys() - device_type.by_slot.keys()) >= room:
        raise InputError(f"{tag} already has as many instantiated blocks as it can hold: {room}.")
    slot = next(slot for n in range(1, len(slots) + 2) if (slot := f"{kind}{n}") not in slots)
    return with_block(segment, tag, slot, Block()), slot


def remove_block(segment: Segment, tag: str, slot: str) -> Segment:
    """Remove a block with its tag, settings, wires and place in a loop.

    A block that is not instantiated stays in its device.
    """
    device = find_device(segment, tag)
    gone = block_name(device, slot)
    blocks = {other: block for other, block in device.blocks.items() if other != slot}
    segment = with_device(segment, replace(device, blocks=blocks))
    if gone in tags_in(segment):
        return segment
    return follow_blocks(segment, lambda name: None if name == gone else name)


def tag_block(segment: Segment, tag: str, slot: str, block_tag: str) -> Segment:
    """Give a block its tag, or with an empty one take it away. The segment's references follow."""
    device = find_device(segment, tag)
    block = device.blocks.get(slot, Block())
    if block_tag.strip() == block.tag:
        return segment
    block_tag = block_tag.strip() and checked_tag(block_tag, tags_in(segment))
    old, new = block_name(device, slot), block_tag or f"{tag}.{slot}"
    segment = with_block(segment, tag, slot, replace(block, tag=block_tag))
    if old in tags_in(segment):
        return segment
    return follow_blocks(segment, lambda name: new if name == old else name)


def rename_block(project: Project, segment_name: str, tag: str, slot: str, block_tag: str) -> Project:
    """Do as `tag_block` does, for the whole project."""
    before = find_segment(project, segment_name)
    after = tag_block(before, tag, slot, block_tag)
    if after is before:
        return project
    if block_tag.strip():
        checked_tag(block_tag, plant_tags(project))
    old, new = (block_name(find_device(segment, tag), slot) for segment in (before, after))
    return renamed(with_segment(project, after), old, new)


def add_loop(segment: Segment, loop: Loop) -> Segment:
    if len(segment.loops) >= limits.MAX_LOOPS:
        raise InputError(f"{segment.name} is full. Put {loop.name} on another segment.")
    name = checked_name(loop.name, "loop", (other.name for other in segment.loops))
    _check_period(loop.period_ms)
    _check_unscheduled(segment, loop.blocks)
    return replace(segment, loops=(*segment.loops, replace(loop, name=name)))


def set_period(segment: Segment, name: str, period_ms: int) -> Segment:
    _check_period(period_ms)
    return with_loop(segment, replace(find_loop(segment, name), period_ms=period_ms))


def _check_period(period_ms: int) -> None:
    if not 1 <= period_ms <= limits.MAX_PERIOD_MS:
        raise InputError(f"A loop's period is from 1 to {limits.MAX_PERIOD_MS:,} ms, not {period_ms}.")


def _check_unscheduled(segment: Segment, blocks: Iterable[str]) -> None:
    for block in blocks:
        if home := next((loop for loop in segment.loops if block in loop.blocks), None):
            raise InputError(f"{block} is already in the loop {home.name}, and a block belongs to one loop.")


def add_to_loop(segment: Segment, name: str, block: str) -> Segment:
    _check_unscheduled(segment, [block])
    loop = find_loop(segment, name)
    return with_loop(segment, replace(loop, blocks=(*loop.blocks, block)))


def remove_from_loops(segment: Segment, blocks: Iterable[str]) -> Segment:
    """Take blocks out of their loops, with their wires. The blocks keep their tags and settings."""
    gone = set(blocks)
    return follow_blocks(segment, lambda name: None if name in gone else name)


def remove_loop(segment: Segment, name: str) -> Segment:
    """Remove a loop with the wires that other loops have to its blocks."""
    gone = find_loop(segment, name)
    others = [loop for loop in segment.loops if loop is not gone]
    segment = remove_from_loops(segment, set(gone.blocks).difference(*(loop.blocks for loop in others)))
    index = next(n for n, loop in enumerate(segment.loops) if loop.name == name)
    return replace(segment, loops=segment.loops[:index] + segment.loops[index + 1 :])


def rename_loop(project: Project, segment_name: str, old: str, new: str) -> Project:
    segment = find_segment(project, segment_name)
    loop = find_loop(segment, old)
    new = checked_name(new, "loop", (other.name for other in segment.loops if other is not loop))
    loops = tuple(replace(other, name=new) if other is loop else other for other in segment.loops)
    project = with_segment(project, replace(segment, loops=loops))
    return renamed(renamed(project, old, new), f"{segment_name} {old}", f"{segment_name} {new}")


def plant_tags(project: Project) -> set[str]:
    return {tag for segment in project.segments for tag in tags_in(segment)}


def renamed(project: Project, old: str, new: str) -> Project:
    """Let waivers and records follow a new name, unless something else still has the old name."""
    if not project.waivers and not project.records:
        return project
    names = plant_tags(project)
    for segment in project.segments:
        names.update([segment.name], (loop.name for loop in segment.loops))
    return project if old in names else follow_in_project(project, old, new, names)
