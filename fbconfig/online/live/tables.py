"""Reads a device's tables and its timing."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from fbconfig.design.compiler.tables import Entry, PlacedBlock, Places, Table, Tables
from fbconfig.online.live.device import LiveDevice
from fbconfig.protocol import system, vcr
from fbconfig.protocol.application import TrendReport
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.system import VfdEntry
from fbconfig.protocol.vcr import VcrListCharacteristics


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
    return Timing(*(int.from_bytes(device.read(Vfd.MANAGEMENT, index)) for index in timing_indices(device)))


def read_tables(
    device: LiveDevice,
    wanted: Collection[Table] = tuple(Table),
    blocks: Mapping[str, PlacedBlock] | None = None,
) -> Tables:
    """Read a device's tables. `blocks` names the blocks, where the device's own tags should not."""
    vcrs = device.read_as(VcrListCharacteristics.unpack, Vfd.MANAGEMENT, characteristics_index(device))
    room = device.nmib.vcr_list.length - vcr.FIRST_ENTRY_OFFSET
    sizes = {
        Table.VCRS: min(vcrs.maximum or room, room),
        Table.LINKS: device.directory.links.length,
        Table.TRENDS: device.directory.trends.length,
        Table.STARTS: max(0, device.smib.block_schedule.length - system.FIRST_START_OFFSET),
    }
    floats = 0
    entries: list[tuple[Table, int, Entry]] = []
    for table in wanted:
        vfd, first = table_place(device, table)
        for number in range(1, sizes[table] + 1):
            if table is Table.TRENDS:
                report = device.read_as(TrendReport.unpack, vfd, first + number - 1)
                floats += not report.discrete
                entries.append((table, number, report.setup))
            else:
                entries.append(
                    (table, number, device.read_as(table.entry_type.unpack, vfd, first + number - 1))
                )
    vfd_index = device.smib.vfd_list.start + system.FUNCTION_BLOCK_VFD_OFFSET
    vfd_ref = device.read_as(VfdEntry.unpack, Vfd.MANAGEMENT, vfd_index).reference
    own = {slot: PlacedBlock(block.name, block.index, block.type) for slot, block in device.blocks.items()}
    first_vcr = table_place(device, Table.VCRS)[1]
    tables = Tables(Places(sizes, first_vcr, vcrs.permanent, floats, vfd_ref, {**own, **(blocks or {})}))
    for table, number, entry in entries:
        tables.put(table, number, entry)
    return tables
