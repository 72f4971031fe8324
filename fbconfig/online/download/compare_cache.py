"""Lets a repeated comparison read only what may have changed since the last.

ST_REV alone can come round to the same count after a reset. So a block's static values are trusted only if
its static views hold them and read the same, and no tag that matters to the project is. Unused VCRs are
trusted while the VCR list's characteristics read the same, and unused link objects while every block does.
All else is read again.
"""

import json
import logging
from collections.abc import Collection, Iterable

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import FbconfigError
from fbconfig.library.formats.bounded import read_json
from fbconfig.library.model import Parameter, Role
from fbconfig.online.change.journal import device_file
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice, Memory
from fbconfig.online.live.tables import characteristics_index, table_place
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol import system
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.directory import FIRST_STATIC_INDEX
from fbconfig.protocol.errors import DecodeError, DeviceError

_log = logging.getLogger(__name__)

_FOLDER = "cache/devices"
_BLOCKS, _MANAGEMENT = Vfd.FUNCTION_BLOCKS, Vfd.MANAGEMENT


def recall(device: LiveDevice, slots: Collection[str], tags: Collection[str], afresh: bool = False) -> None:
    """Give a device, from which nothing was read yet, what is remembered of it and still holds.

    `slots` are the blocks whose parameters will be read, and `tags` are the project's.
    """
    old, fresh = {} if afresh else _load(device), Memory()
    then, now = (
        LiveDevice(device.bus, device.library, device.identity, device.expected, m) for m in (old, fresh)
    )
    try:
        if old:
            fresh |= {key: old[key] for key in _unchanged(then, now, slots, tags) if key in old}
    except (DeviceError, DecodeError) as error:
        _log.info("%s is read afresh: %s", device.name, error)
    device.memory = fresh
    # Before any value, so that a change between the two shows next time.
    for block in device.blocks.values():
        for index in _witnesses(block, slots):
            try:
                device.read(_BLOCKS, index)
            except DeviceError as error:
                _log.info("Index %d of %s is no witness: %s", index, device.name, error)


def keep(device: LiveDevice) -> None:
    stored = [[vfd.value, index, data.hex()] for (vfd, index), data in (device.memory or {}).items()]
    try:
        path = device_file(_FOLDER, device)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps(stored).encode())
    except (OSError, FbconfigError) as error:
        _log.info("What %s holds is not remembered: %s", device.name, error)


def _load(device: LiveDevice) -> Memory:
    try:
        stored = read_json(device_file(_FOLDER, device))
        return {(Vfd(vfd), index): bytes.fromhex(data) for vfd, index, data in stored}
    except (OSError, ValueError, TypeError) as error:
        _log.info("Nothing is remembered of %s: %s", device.name, error)
        return {}


def _witnesses(block: LiveBlock, slots: Collection[str]) -> list[int]:
    """The objects that show whether a block has changed. Each view begins with ST_REV."""
    views = [(block.type.views_index or 0) + view for view in _static_views(block, slots)]
    return views or [block.index + block.parameter("ST_REV").offset]


def _static_views(block: LiveBlock, slots: Collection[str]) -> list[int]:
    has_views = block.slot in slots and block.type.views_index
    return [*block.view_objects(2), *block.view_objects(4)] if has_views else []


def _witnessed(block: LiveBlock, slots: Collection[str]) -> list[Parameter]:
    views = block.type.views
    names = {name for view in _static_views(block, slots) if view < len(views) for name in views[view]}
    static = (p for p in block.type.parameters if not p.dynamic and p.role is Role.CONTAINED)
    return [parameter for parameter in static if parameter.name in names or not parameter.writable]


def _unchanged(
    then: LiveDevice, now: LiveDevice, slots: Collection[str], tags: Collection[str]
) -> Iterable[tuple[Vfd, int]]:
    remembered = set(then.memory or ())

    def same(vfd: Vfd, indices: Iterable[int]) -> bool:
        return all((vfd, i) in remembered and now.read(vfd, i) == then.read(vfd, i) for i in indices)

    if not same(_BLOCKS, then.directory_indices):
        return []
    steady = [block for block in then.blocks.values() if same(_BLOCKS, _witnesses(block, slots))]
    if then.blocks["RB"] not in steady:
        return []
    vfd_entry = then.smib.vfd_list.start + system.FUNCTION_BLOCK_VFD_OFFSET
    keys = [(_MANAGEMENT, index) for index in (FIRST_STATIC_INDEX, FIRST_STATIC_INDEX + 1, vfd_entry)]
    for block in steady:
        offsets = [parameter.offset for parameter in _witnessed(block, slots)]
        header = [] if block.slot in slots or block.tag in tags else [0]
        keys += [(_BLOCKS, block.index + offset) for offset in header + offsets]
    if same(_MANAGEMENT, [characteristics_index(then)]):
        keys += _unused(then, Table.VCRS, then.nmib.vcr_list.indices.stop)
    if len(steady) == len(then.blocks):
        keys += _unused(then, Table.LINKS, then.directory.links.indices.stop)
    return keys


def _unused(device: LiveDevice, table: Table, end: int) -> list[tuple[Vfd, int]]:
    """All but the first, which is the one that another tool would fill."""
    (vfd, first), memory = table_place(device, table), device.memory or {}
    keys = ((vfd, index) for index in range(first, end))
    return [key for key in keys if key in memory and not table.entry_type.unpack(memory[key]).used][1:]
