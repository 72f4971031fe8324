"""A project and its device types: carrying their files, and moving a device to another type."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, Channel, DeviceType, Parameter
from fbconfig.library.store.library import Library
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import check_limits, to_plain, to_raw
from fbconfig.project.edits.parameters import with_setting
from fbconfig.project.lookup import block_name, find_device, with_device
from fbconfig.project.model import Block, Device, Entries, Port, Project, Segment
from fbconfig.project.references import follow_blocks
from fbconfig.project.resolve import block_type_at
from fbconfig.words import plain_text

_log = logging.getLogger(__name__)


def carry_types(project: Project, library: Library) -> Project:
    """Return the project with the files of each type that it uses, and of no other.

    A bundled type needs none, unless a vendor's DD describes it.
    """
    carried: dict[str, Mapping[str, bytes]] = {}
    for key in sorted({device.type for segment in project.segments for device in segment.devices}):
        try:
            device_type = library.get(key)
            if not device_type.bundled or not all(n.endswith((".cff", ".ddl")) for n in device_type.sources):
                held = project.device_files.get(device_type.key, {})
                is_whole = held.keys() >= set(device_type.sources)  # gathering them can take a second
                carried[device_type.key] = held if is_whole else library.files(key)
        except InputError as error:  # the checks report a missing type
            _log.info("The files of %s are not taken from the library: %s", key, error)
            if key in project.device_files:
                carried[key] = project.device_files[key]
    return project if carried == project.device_files else replace(project, device_files=carried)


def change_type(segment: Segment, tag: str, key: str, library: Library) -> tuple[Segment, list[str]]:
    """Move a device to another revision or type.

    It also returns, in words, all that does not fit and is taken out.
    """
    device = find_device(segment, tag)
    new = library.get(key)
    try:
        old = library.get(device.type)
    except InputError as error:
        _log.info("The old type of %s is not known: %s", tag, error)
        old = None
    lost: list[str] = []
    blocks = {}
    for slot, block in device.blocks.items():
        name = block_name(device, slot)
        if block_type := block_type_at(new, slot):
            block = _on_same_channel(block, name, old, new, lost)
            blocks[slot] = _fitted(block, name, block_type_at(old, slot) if old else None, block_type, lost)
        else:
            settings = ", ".join(
                f"{parameter} = {plain_text(value)}" for parameter, value in block.parameters.items()
            )
            lost.append(f"{name}: {new.model} has no block {slot}." + (settings and f" It had {settings}."))
    segment = _rewired(segment, device, new, lost)
    moved = _with_own_settings(replace(device, type=new.key, blocks=blocks), old, new, lost)
    if segment.network.primary == tag and not new.link_master:
        segment = replace(segment, network=replace(segment.network, primary=""))
        lost.append(f"{tag} is no longer the primary link master.")
    return with_device(segment, moved), lost


def _on_same_channel(
    block: Block, name: str, old: DeviceType | None, new: DeviceType, lost: list[str]
) -> Block:
    """Takes out a CHANNEL whose number means something else in the new type, or nothing."""
    key = next((key for key in block.parameters if key.upper() == "CHANNEL"), "")
    number = block.parameters.get(key)
    if not (old and new.channels and number and isinstance(number, int)):
        return block
    was, now = old.channels.get(number), new.channels.get(number)
    is_same_device = (old.manufacturer, old.device_type) == (new.manufacturer, new.device_type)
    if now and (_meaning(was) == _meaning(now) if was else is_same_device or old.is_placeholder):
        return block
    before = f"it was {was.label} in {old.model}" if was else f"its meaning in {old.model} is not known"
    after = f"in {new.model} it is {now.label}" if now else f"{new.model} has no such channel"
    offered = ", ".join(f"{each.number} ({each.label})" for each in new.channels.values())
    lost.append(f"{name}.CHANNEL = {number}: {before}, and {after}. Choose from {offered}.")
    return replace(block, parameters={k: value for k, value in block.parameters.items() if k != key})


def _meaning(channel: Channel) -> str:
    """Its label, without a remark in brackets. Makers call a transmitter's main pressure by two names."""
    return channel.label.partition("(")[0].strip().casefold().removeprefix("differential ")


def _fitted(block: Block, name: str, old: BlockType | None, new: BlockType, lost: list[str]) -> Block:
    fitted = replace(block, parameters={})
    for parameter, value in block.parameters.items():
        for path, plain in _parts(parameter, _by_meaning(old.by_name.get(parameter) if old else None, value)):
            try:
                candidate = with_setting(fitted, new, path, plain)
                target = (
                    new.by_name[parameter] if parameter in new.by_name else new.by_name[parameter.upper()]
                )
                if why := check_limits(target, to_raw(target, candidate.parameters[target.name])):
                    raise InputError(why)
                fitted = candidate
            except InputError as error:
                lost.append(f"{name}.{path} = {plain_text(plain)}: {error}")
    return fitted


def _by_meaning(parameter: Parameter | None, plain: Plain) -> Plain:
    """With choices by name: the same number may mean another thing in the new type."""
    if parameter is None or parameter.name == "CHANNEL":
        return plain
    try:
        return to_plain(parameter, to_raw(parameter, plain))
    except InputError as error:
        _log.info("%s is carried over as it is written: %s", parameter.name, error)
        return plain


def _parts(name: str, plain: Plain) -> Iterator[tuple[str, Plain]]:
    if isinstance(plain, Mapping):
        yield from ((f"{name}.{member}", item) for member, item in plain.items())
    else:
        yield name, plain


def _rewired(segment: Segment, device: Device, new: DeviceType, lost: list[str]) -> Segment:
    slots = {block.tag: slot for slot, block in device.blocks.items() if block.tag}

    def slot_of(name: str) -> str | None:
        owner, _, slot = name.rpartition(".")
        return slots.get(name, slot if owner == device.tag else None)

    def fits(port: Port) -> bool:
        if (slot := slot_of(port.block)) is None:
            return True
        block_type = block_type_at(new, slot)
        return block_type is not None and port.parameter in block_type.by_name

    def kept(name: str) -> str | None:
        slot = slot_of(name)
        return name if slot is None or block_type_at(new, slot) else None

    loops = []
    for loop in segment.loops:
        links = tuple(link for link in loop.links if fits(link.source) and fits(link.target))
        trends = tuple(trend for trend in loop.trends if fits(trend.port))
        lost += [f"{name} leaves the loop {loop.name}." for name in loop.blocks if not kept(name)]
        lost += [f"The wire {link} is removed." for link in loop.links if link not in links]
        lost += [f"The trend of {trend.port} is removed." for trend in loop.trends if trend not in trends]
        loops.append(replace(loop, links=links, trends=trends))
    return follow_blocks(replace(segment, loops=tuple(loops)), kept)


def _with_own_settings(device: Device, old: DeviceType | None, new: DeviceType, lost: list[str]) -> Device:
    if device.link_master and not new.link_master:
        lost.append(f"{device.tag} becomes a basic device: {new.model} cannot be a link master.")
        device = replace(device, link_master=False)
    same_indices = old and [(b.slot, b.index) for b in old.blocks] == [(b.slot, b.index) for b in new.blocks]
    if device.entries != Entries() and not same_indices:
        lost.append(
            f"{device.tag}: the entries made by hand are removed, because its blocks' indices differ."
        )
        device = replace(device, entries=Entries())
    if old and (old.manufacturer, old.device_type) != (new.manufacturer, new.device_type):
        own = {"device id": device.device_id, "current": device.current_ma, "safety figures": device.safety}
        lost += [
            f"{device.tag}: its {what} ({plain_text(value)}) belonged to {old.model}."
            for what, value in own.items()
            if value
        ]
        device = replace(device, device_id="", current_ma=None, safety={})
    return device
