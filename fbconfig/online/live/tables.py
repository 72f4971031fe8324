"""Reads a device's tables and its timing."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from fbconfig.design.compiler.tables import Entry, PlacedBlock, Places, Table, Tables
from fbconfig.online.live.audit import Words
from fbconfig.online.live.device import LiveDevice, patiently
from fbconfig.protocol import system, vcr
from fbconfig.protocol.application import TrendKind, TrendSetup
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.padding import fitted
from fbconfig.protocol.system import BlockStart


@dataclass(frozen=True)
class Timing:
    macrocycle: int
    version: int


def table_place(device: LiveDevice, table: Table) -> tuple[Vfd, int]:
    """Return the VFD of a table, and the index of its entry 1."""
    match table:
        case Table.VCRS:
            return Vfd.MANAGEMENT, device.nmib.vcr_list.start + vcr.FIRST_ENTRY_OFFSET
        case Table.LINKS:
            return Vfd.FUNCTION_BLOCKS, device.directory.links.start
        case Table.TRENDS:
            return Vfd.FUNCTION_BLOCKS, device.directory.trends.start
        case Table.STARTS:
            return Vfd.MANAGEMENT, device.smib.block_schedule.start + system.FIRST_START_OFFSET


def characteristics_index(device: LiveDevice) -> int:
    return device.nmib.vcr_list.start + vcr.CHARACTERISTICS_OFFSET


def timing_indices(device: LiveDevice) -> tuple[int, int]:
    """Return the indices of the macrocycle and of the block schedule's version."""
    smib = device.smib
    return (
        smib.sync.start + system.MACROCYCLE_OFFSET,
        smib.block_schedule.start + system.SCHEDULE_VERSION_OFFSET,
    )


def read_timing(device: LiveDevice) -> Timing:
    if not device.smib.block_schedule.length:
        return Timing(0, 0)
    macrocycle, version = timing_indices(device)
    return Timing(
        device.read_number(Vfd.MANAGEMENT, macrocycle, 4), device.read_number(Vfd.MANAGEMENT, version, 2)
    )


def reload_schedule(device: LiveDevice) -> None:
    """Write the block starts and their version as they are. After a new tag, a device may need that."""
    if Capability.MANAGEMENT not in device.bus.capabilities:
        return
    group, version = device.smib.block_schedule, timing_indices(device)[1]
    held = {index: device.read(Vfd.MANAGEMENT, index) for index in group.indices[system.FIRST_START_OFFSET :]}
    objects = {
        index: fitted(data, BlockStart.size()) for index, data in held.items() if BlockStart.unpack(data).used
    }
    # Version 0 is never written, because that may clear the starts.
    if objects and (number := device.read_number(Vfd.MANAGEMENT, version, 2)):
        objects[version] = number.to_bytes(2)
    for index, data in objects.items():
        words = Words(f"{device.name} block schedule, index {index}", data.hex(), "loaded again")
        patiently(partial(device.write, Vfd.MANAGEMENT, index, data, words=words))


def publishing_device(devices: Iterable[LiveDevice], address: int) -> LiveDevice | None:
    """Find the device that a subscriber's remote address names. One of no node is looked for in the VCRs."""
    node = vcr.publishing_node(address)
    if node is not None:
        return next((device for device in devices if device.address == node), None)
    return next((device for device in devices if _publishes_at(device, address)), None)


def _publishes_at(device: LiveDevice, address: int) -> bool:
    entries = (device.read_as(vcr.VcrEntry.unpack, Vfd.MANAGEMENT, index) for index in device.vcr_indices)
    return any((entry.role, entry.local_address) == (vcr.VcrRole.PUBLISHER, address) for entry in entries)


def read_tables(
    device: LiveDevice,
    wanted: Collection[Table] = tuple(Table),
    blocks: Mapping[str, PlacedBlock] | None = None,
) -> Tables:
    """Read a device's tables. `blocks` names the blocks, where the device's own tags should not."""
    sizes = {
        Table.LINKS: device.directory.links.length,
        Table.VCRS: len(device.vcr_indices),
        Table.TRENDS: device.directory.trends.length,
        Table.STARTS: max(0, device.smib.block_schedule.length - system.FIRST_START_OFFSET),
    }
    kinds: dict[int, TrendKind | None] = {}
    entries: list[tuple[Table, int, Entry]] = []
    for table in wanted:
        vfd, first = table_place(device, table)
        unpack = _trend if table is Table.TRENDS else table.entry_type.unpack
        for number in range(1, sizes[table] + 1):
            entry: Any = device.read_as(unpack, vfd, first + number - 1)
            if table is Table.TRENDS:
                entry, kinds[number] = entry
            entries.append((table, number, entry))
    own = {slot: PlacedBlock(block.name, block.index, block.type) for slot, block in device.blocks.items()}
    places = Places(
        sizes,
        device.vcr_indices.start,
        device.vcr_characteristics.permanent,
        max((number for number, kind in kinds.items() if kind is TrendKind.FLOAT), default=0),
        device.vfd_ref,
        {**own, **(blocks or {})},
        frozenset(n for n, kind in kinds.items() if kind not in (TrendKind.FLOAT, TrendKind.DISCRETE)),
    )
    tables = Tables(places)
    for table, number, entry in entries:
        tables.put(table, number, entry)
    return tables


def _trend(data: bytes) -> tuple[TrendSetup, TrendKind | None]:
    return TrendSetup.unpack(data), TrendKind.of(data)
