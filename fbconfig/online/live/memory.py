"""What is remembered of devices from one command to the next, and the checks that come before its use.

A device's layout and tables are kept under its id, and a bus's block names under its URL. No setting
is kept. All of it may be deleted at any time, which only costs requests.
"""

import json
import logging
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeAlias

from fbconfig.errors import FbconfigError
from fbconfig.library.formats.bounded import read_json
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import Key, LiveDevice, Memory
from fbconfig.online.live.tables import characteristics_index, timing_indices
from fbconfig.paths import home
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol import system
from fbconfig.protocol.application import IDENTITY_OFFSETS, BlockHeader, LinkObject
from fbconfig.protocol.bus import Bus, Capability, Vfd
from fbconfig.protocol.directory import FIRST_STATIC_INDEX
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.padding import Padded
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import VcrEntry, VcrListCharacteristics, VcrRole
from fbconfig.system.file_names import file_for

_log = logging.getLogger(__name__)

_BLOCKS, _MANAGEMENT = Vfd.FUNCTION_BLOCKS, Vfd.MANAGEMENT
_DIRECTORIES = ((_MANAGEMENT, FIRST_STATIC_INDEX), (_MANAGEMENT, FIRST_STATIC_INDEX + 1))


Wanted: TypeAlias = Mapping[str, Collection[str]]
"""By slot, the parameters that will be read."""


class Sighting(NamedTuple):
    """The device that was last seen at an address."""

    device_id: str
    names: list[str]
    """Of its blocks: their tags, and `DEVICE.SLOT`."""


def sightings(bus: Bus) -> dict[int, Sighting]:
    """Return what was last seen on a bus, by address. It says where to look, and proves nothing."""
    if bus.is_make_believe:
        return {}
    try:
        stored = read_json(_path("buses", bus.url))
        return {int(at): Sighting(str(one), [*map(str, names)]) for at, (one, names) in stored.items()}
    except (OSError, ValueError, TypeError, AttributeError) as error:
        _log.info("Nothing is remembered of %s: %s", bus.url, error)
        return {}


def sighting(device: LiveDevice, new_tags: Mapping[str, str] | None = None) -> Sighting:
    """Name a device's blocks as they were read, or with these tags by slot."""
    tags = {slot: block.tag for slot, block in device.blocks.items()} | dict(new_tags or {})
    return Sighting(device.device_id, [*filter(None, tags.values()), *(f"{device.name}.{s}" for s in tags)])


def note_sightings(bus: Bus, seen: Mapping[int, Sighting], present: Collection[int] | None = None) -> None:
    """Remember these devices. Others are forgotten if their addresses are not among those `present`."""
    old = sightings(bus)
    new = {at: each for at, each in old.items() if present is None or at in present} | dict(seen)
    if new != old and not bus.is_make_believe:
        _save(_path("buses", bus.url), new)


def find_blocks(device: LiveDevice) -> None:
    """Read a device's blocks with the help of what is remembered, and leave it without a memory."""
    with reading([device]):
        if not _recall_layout(device) and device.blocks and Capability.MANAGEMENT in device.bus.capabilities:
            _store(device, device.memory or {})
        _log.debug("%s has %d blocks.", device.name, len(device.blocks))


@contextmanager
def reading(devices: Iterable[LiveDevice]) -> Iterator[None]:
    """Let these devices read each object only once for a while. Afterwards every read goes to the bus."""
    listed = list(devices)
    for device in listed:
        device.memory = {}
    try:
        yield
    finally:
        for device in listed:
            device.memory, device.inferred = None, set()


def recall(device: LiveDevice, wanted: Wanted | None = None) -> None:
    """Spare a device that is `reading` the requests whose answers follow from others.

    `wanted` names the parameters that will be read, if not all. Every block's header and every entry that is
    in use is read again, and every block start.
    """
    old = _recall_layout(device)
    try:
        # Before the link objects, so that a change between the two shows next time.
        _gather(device, wanted)
        revisions = {key: device.read(*key) for key in _revisions(device)} if old else {}
        if old and revisions.items() <= old.items():
            _infer_free_links(device, old)
        if not device.reads_all:
            _infer_free_vcrs(device, old)
    except (DeviceError, DecodeError) as error:
        _log.info("The tables of %s are read in full: %s", device.name, error)


def glance(device: LiveDevice, wanted: Wanted) -> bool:
    """Read only what a project sets in a device, and take what it leaves unused as it is remembered.

    That is the wanted blocks, the entries in use and the first free place of each table. If any entry has
    changed, it returns False and takes nothing. `confirm` must precede any write that rests on a glance.
    """
    old = _load(device)
    if not old.keys() >= set(_DIRECTORIES):
        return False
    then = _as_it_was(device, old)
    try:
        blocks = [block for slot, block in then.blocks.items() if slot in wanted]
        functions = (block for block in blocks if block.type.is_function_block or block.tag)
        if not all(map(partial(_is_built_alike, device), functions)) or not _has_its_entries(
            device, then, old
        ):
            return False
        fresh = {*_revisions(then), *_link_keys(then)}
        fresh |= {(_BLOCKS, index) for index in then.directory.trends.indices}
        device.infer({key: data for key, data in old.items() if key not in fresh})
        _gather(device, wanted)
        if _is_as_before(device, old, (block.key("ST_REV") for block in blocks)):
            device.infer({key: old[key] for key in _link_keys(then) if key in old})
    except (DeviceError, DecodeError) as error:
        _log.info("%s is not as it is remembered: %s", device.name, error)
        return bool(device.inferred)
    return True


def _gather(device: LiveDevice, wanted: Wanted | None) -> None:
    for slot, block in device.blocks.items():
        if wanted is None or slot in wanted:
            static = (each.name for each in block.type.parameters if each.writable and not each.dynamic)
            block.gather(["ST_REV", *(static if wanted is None else wanted[slot])])
            block.read("ST_REV")


def _as_it_was(device: LiveDevice, old: Memory) -> LiveDevice:
    return LiveDevice(device.bus, device.library, device.identity, device.expected, dict(old))


def _is_built_alike(device: LiveDevice, block: LiveBlock) -> bool:
    headers = block.header, device.read_as(BlockHeader.unpack, _BLOCKS, block.index)
    then, now = (replace(header, tag="", period=0) for header in headers)
    return then == now


def _has_its_entries(device: LiveDevice, then: LiveDevice, old: Memory) -> bool:
    """Check the schedule's version, the entries in use but for servers, and where the next ones would go."""
    keys = _version(then)
    for table in (_links(then), _starts(then)):
        keys += [key for key, entry in table.items() if entry.used]
        keys += [key for key, entry in table.items() if not entry.used][:1]
    vcrs = {index: then.read_as(VcrEntry.unpack, _MANAGEMENT, index) for index in then.vcr_indices}
    used = [index for index, entry in vcrs.items() if entry.used]
    keys += [(_MANAGEMENT, index) for index in used if vcrs[index].role is not VcrRole.SERVER]
    stated = device.read_as(VcrListCharacteristics.unpack, _MANAGEMENT, characteristics_index(then))
    first_free = next((index for index in vcrs if index not in used), stated.first_free_index)
    return (stated.configured, stated.first_free_index) == (len(used), first_free) and _is_as_before(
        device, old, keys
    )


def stand_in(device: LiveDevice, checks_wires: bool) -> LiveDevice | None:
    """Return the device as it is remembered, for work that writes nothing to it, or None if it has changed.

    Its schedule's version is checked and, with `checks_wires`, the link objects in use and their VCRs.
    """
    old = _load(device)
    if not old.keys() >= set(_DIRECTORIES):
        return None
    then = _as_it_was(device, old)
    try:
        keys = _version(then)
        for key, link in _links(then).items() if checks_wires else ():
            keys += [key] if link.used else []
            keys += [(_MANAGEMENT, link.vcr)] if link.used and link.vcr else []
        return then if _is_as_before(device, old, keys) else None
    except (DeviceError, DecodeError) as error:
        _log.info("%s is not as it is remembered: %s", device.name, error)
        return None


def confirm(device: LiveDevice, keys: Iterable[Key]) -> bool:
    """Read those of these objects that were only inferred, and tell whether all of them were right."""
    inferred = {key: (device.memory or {})[key] for key in keys if key in device.inferred}
    for key in inferred:
        device.forget(*key)
    return _is_as_before(device, inferred, inferred)


def _link_keys(device: LiveDevice) -> list[Key]:
    return [(_BLOCKS, index) for index in device.directory.links.indices]


def structure_keys(device: LiveDevice) -> list[Key]:
    """Return what says which blocks a device has, how they are wired and when they run."""
    vcrs = ((_MANAGEMENT, index) for index in device.vcr_indices)
    used = (key for key in vcrs if device.read_as(VcrEntry.unpack, *key).used)
    macrocycle = (_MANAGEMENT, timing_indices(device)[0])
    return [*build_keys(device), *_headers(device), *_link_keys(device), *_starts(device), macrocycle, *used]


def keep(device: LiveDevice) -> None:
    """Remember the layout and the tables of a device that was read after `recall`."""
    keys = [*build_keys(device), *_fixed(device), *_DIRECTORIES]
    keys += (*_headers(device), *_revisions(device), *_link_keys(device))
    keys += ((_BLOCKS, index) for index in device.directory.trends.indices)
    managed = (
        _vfd_entry(device),
        characteristics_index(device),
        timing_indices(device)[0],
        *device.vcr_indices,
        *device.smib.block_schedule.indices,
    )
    keys += ((_MANAGEMENT, index) for index in managed)
    old = _load(device)
    # A revision that was not read again still vouches for the links, if it is ever found unchanged.
    memory = {key: old[key] for key in _revisions(device) if key in old} | (device.memory or {})
    _store(device, {key: memory[key] for key in keys if key in memory})


def note_written(device: LiveDevice, written: Memory) -> None:
    """Bring what is remembered up to date with objects that were written and read back."""
    if old := _load(device):
        revisions = {key: written[key] for key in _revisions(device) if key in written}
        _store(device, {key: written.get(key, data) for key, data in old.items()} | revisions)


def _recall_layout(device: LiveDevice) -> Memory:
    """Return what is remembered if the device is built as it was then, and give it what cannot change."""
    old = _load(device)
    if not old or device.memory is None or not _is_as_before(device, old, build_keys(device)):
        return {}
    device.memory |= {key: old[key] for key in (*_fixed(device), *_DIRECTORIES) if key in old}
    if _DIRECTORIES[0] in old and (key := (_MANAGEMENT, _vfd_entry(device))) in old:
        device.memory[key] = old[key]
    return old


def build_keys(device: LiveDevice) -> list[Key]:
    """Return the objects in which new firmware or a new block shows. A header has the DD's revision."""
    resource = device.resource_index
    indices = (*device.directory_indices, resource, resource + IDENTITY_OFFSETS["DEV_REV"])
    return [(_BLOCKS, index) for index in indices]


def _fixed(device: LiveDevice) -> list[Key]:
    return [(_BLOCKS, device.resource_index + offset) for offset in IDENTITY_OFFSETS.values()]


def _vfd_entry(device: LiveDevice) -> int:
    return device.smib.vfd_list.start + system.FUNCTION_BLOCK_VFD_OFFSET


def _headers(device: LiveDevice) -> list[Key]:
    return [(_BLOCKS, block.index) for block in device.blocks.values()]


def _version(device: LiveDevice) -> list[Key]:
    return [(_MANAGEMENT, timing_indices(device)[1])] if device.smib.block_schedule.length else []


def _revisions(device: LiveDevice) -> list[Key]:
    return [block.key("ST_REV") for block in device.blocks.values()]


def _is_as_before(device: LiveDevice, old: Memory, keys: Iterable[Key]) -> bool:
    return all(key in old and device.read(*key) == old[key] for key in keys)


def _links(device: LiveDevice) -> dict[Key, LinkObject]:
    return {key: device.read_as(LinkObject.unpack, *key) for key in _link_keys(device)}


def _starts(device: LiveDevice) -> dict[Key, BlockStart]:
    indices = device.smib.block_schedule.indices[system.FIRST_START_OFFSET :]
    return {(_MANAGEMENT, index): device.read_as(BlockStart.unpack, _MANAGEMENT, index) for index in indices}


def _infer_free_links(device: LiveDevice, old: Memory) -> None:
    """A link object counts in its block's ST_REV (assumed), which can also come round after a reset.

    So those in use must read as before too, and the first free one, which another tool would fill.
    """
    keys = _link_keys(device)
    free = [key for key in keys if key in old and not LinkObject.unpack(old[key]).used][1:]
    if _is_as_before(device, old, (key for key in keys if key not in free)):
        device.infer({key: old[key] for key in free})


def _infer_free_vcrs(device: LiveDevice, old: Memory) -> None:
    """The list counts its entries in use (assumed). Once so many are found, the rest are free.

    Any that a link object names is read, and a list that is wrong about its first free entry is not believed.
    """
    stated, indices = device.vcr_characteristics, device.vcr_indices

    def is_used(index: int) -> bool:
        return device.read_as(VcrEntry.unpack, _MANAGEMENT, index).used

    first_free = next((index for index in indices if not is_used(index)), None)
    if first_free != stated.first_free_index:
        return
    asked = {index for index in indices if index <= first_free}
    asked |= {link.vcr for link in _links(device).values() if link.used and link.vcr in indices}
    known = {index: old[_MANAGEMENT, index] for index in indices if (_MANAGEMENT, index) in old}
    asked |= {index for index, data in known.items() if VcrEntry.unpack(data).used}
    rest, found = [index for index in indices if index not in asked], sum(map(is_used, sorted(asked)))
    while rest and found < stated.configured:
        found += is_used(rest.pop(0))
    if found == stated.configured:
        free = device.read(_MANAGEMENT, first_free)
        device.infer({(_MANAGEMENT, index): free for index in rest})


def _path(folder: str, name: str) -> Path:
    return file_for(home() / "cache" / folder, name)


def _load(device: LiveDevice) -> Memory:
    if device.reads_all or Capability.MANAGEMENT not in device.bus.capabilities:
        return {}
    try:
        stored = read_json(_path("devices", device.device_id))
        return {(Vfd(vfd), at): Padded.of(bytes.fromhex(data), int(slack)) for vfd, at, data, slack in stored}
    except (OSError, ValueError, TypeError) as error:
        _log.info("Nothing is remembered of %s: %s", device.name, error)
        return {}


def _store(device: LiveDevice, objects: Memory) -> None:
    """An interface's padding is noted with each object, or it would pass for a part of a number."""
    stored = [
        [vfd.value, index, data.hex(), getattr(data, "slack", 0)] for (vfd, index), data in objects.items()
    ]
    _save(_path("devices", device.device_id), stored)


def _save(path: Path, content: object) -> None:
    data = json.dumps(content).encode()
    try:
        if not path.is_file() or path.read_bytes() != data:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_whole(path, data)
    except (OSError, FbconfigError) as error:
        _log.info("%s is not saved: %s", path, error)
