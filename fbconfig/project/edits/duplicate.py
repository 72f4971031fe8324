"""Duplicating a device, or a whole loop with its devices, under new tags."""

from collections.abc import Collection, Mapping
from dataclasses import replace

from fbconfig.project.edits.hosts import add_host_block, host_like, unaddressed
from fbconfig.project.edits.structure import add_device, add_loop, plant_tags
from fbconfig.project.host_addresses import with_wired_addresses
from fbconfig.project.lookup import (
    block_name,
    find_device,
    find_loop,
    find_segment,
    locate_block,
    with_segment,
)
from fbconfig.project.model import Device, Entries, Project
from fbconfig.project.naming import checked_tag, next_names
from fbconfig.project.references import follow_in_loop


def duplicate_device(
    project: Project, segment_name: str, tag: str, to_segment: str | None = None
) -> tuple[Project, str]:
    """Copy a device, and return the copy's tag too.

    The copy has the settings, but no device id and no entries made by hand.
    """
    device = find_device(find_segment(project, segment_name), tag)
    tags = _new_tags(project, [device])
    target = add_device(find_segment(project, to_segment or segment_name), _copy(device, tags))
    return with_segment(project, target), tags[tag]


def duplicate_loop(
    project: Project, segment_name: str, name: str, to_segment: str | None = None
) -> tuple[Project, str]:
    """Copy a loop and each device that it runs in, and return the copy's name too.

    Its blocks in hosts are copied with new addresses. Pins, and wires to other loops, are not copied.
    """
    source = find_segment(project, segment_name)
    loop = find_loop(source, name)
    places = {block: place for block in loop.blocks if (place := locate_block(source, block))}
    foreign = {block for other in source.loops for block in other.blocks} - set(loop.blocks)
    devices = {device.tag: _without(device, foreign) for device, _ in places.values()}
    hosts = {tag: host for host in source.hosts for tag in host.blocks if tag in loop.blocks}
    tags = _new_tags(project, devices.values(), name, *hosts)
    copies = {tag: _copy(device, tags) for tag, device in devices.items()}
    target = find_segment(project, to_segment or segment_name)
    for copy in copies.values():
        target = add_device(target, copy)
    names = {block: block_name(copies[device.tag], slot) for block, (device, slot) in places.items()}
    for tag, host in hosts.items():
        target = add_host_block(target, host_like(target, host), tags[tag], unaddressed(host.blocks[tag]))
        names[tag] = tags[tag]
    target = add_loop(target, replace(follow_in_loop(loop, names.get), name=tags[name], pins={}))
    target = with_wired_addresses(target, target.loops[-1].links)
    return with_segment(project, target), tags[name]


def _new_tags(project: Project, devices: Collection[Device], *others: str) -> dict[str, str]:
    taken = plant_tags(project) | {loop.name for segment in project.segments for loop in segment.loops}
    blocks = [block.tag for device in devices for block in device.blocks.values() if block.tag]
    return next_names({*others, *(device.tag for device in devices), *blocks}, taken)


def _without(device: Device, names: Collection[str]) -> Device:
    kept = {slot: block for slot, block in device.blocks.items() if block_name(device, slot) not in names}
    return replace(device, blocks=kept)


def _copy(device: Device, tags: Mapping[str, str]) -> Device:
    blocks = {
        slot: replace(block, tag=block.tag and checked_tag(tags[block.tag]))
        for slot, block in device.blocks.items()
    }
    return replace(device, tag=tags[device.tag], address=None, device_id="", entries=Entries(), blocks=blocks)
