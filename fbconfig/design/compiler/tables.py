"""A device's four tables: VCRs, link objects, trend objects and block starts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, TypeAlias

from fbconfig.design.compiler.image import DeviceImage
from fbconfig.library.model import BlockType
from fbconfig.project.model import Link
from fbconfig.protocol.application import LinkObject, TrendSetup
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import FIRST_ENTRY_OFFSET, VcrEntry

Entry: TypeAlias = VcrEntry | LinkObject | TrendSetup | BlockStart


class Table(Enum):
    """A value is the table's name in Tables and in a project's Entries."""

    VCRS = "vcrs"
    LINKS = "link_objects"
    TRENDS = "trends"
    STARTS = "block_starts"

    @property
    def entry_type(self) -> Any:
        return _KINDS[self][0]

    @property
    def noun(self) -> str:
        return _KINDS[self][1]


_KINDS = {
    Table.VCRS: (VcrEntry, "VCR"),
    Table.LINKS: (LinkObject, "link object"),
    Table.TRENDS: (TrendSetup, "trend object"),
    Table.STARTS: (BlockStart, "block start"),
}


@dataclass(frozen=True)
class PlacedBlock:
    name: str
    index: int
    type: BlockType


@dataclass(frozen=True)
class Places:
    """Where a device keeps things, and how much room it has."""

    sizes: Mapping[Table, int]
    first_vcr: int
    """The NMIB index of VCR 1."""
    permanent_vcrs: int
    float_trends: int
    """They stand before the discrete ones."""
    vfd_ref: int
    blocks: Mapping[str, PlacedBlock]
    """By slot."""
    other_trends: frozenset[int] = frozenset()
    """The numbers of the trend objects that take neither a float nor a discrete value, but bit strings."""

    def vcr_index(self, number: int) -> int:
        return self.first_vcr + number - 1

    def vcr_number(self, index: int) -> int:
        return index - self.first_vcr + 1

    def slot_at(self, index: int) -> str:
        """Return the slot of the block that an index belongs to, or an empty text."""
        blocks = self.blocks.items()
        return next((slot for slot, b in blocks if 0 <= index - b.index < b.type.object_count), "")

    def name_at(self, index: int) -> str:
        """Name an index as `BLOCK` or `BLOCK.PARAMETER`, or give the bare index where there is none."""
        block = self.blocks.get(self.slot_at(index))
        if block is None:
            return f"index {index}"
        if index == block.index:
            return block.name
        parameter = block.type.by_offset.get(index - block.index)
        return f"{block.name}.{parameter.name}" if parameter else f"{block.name}+{index - block.index}"


@dataclass(frozen=True)
class Origin:
    """Why a generated entry is there."""

    text: str
    loop: str = ""
    link: Link | None = None


@dataclass
class Tables:
    """The entries that are in use, by their number from 1."""

    places: Places
    vcrs: dict[int, VcrEntry] = field(default_factory=dict)
    link_objects: dict[int, LinkObject] = field(default_factory=dict)
    trends: dict[int, TrendSetup] = field(default_factory=dict)
    block_starts: dict[int, BlockStart] = field(default_factory=dict)
    origins: dict[tuple[Table, int], Origin] = field(default_factory=dict)
    """An entry with no origin that is not by hand is the device's own, and is left alone."""
    by_hand: set[tuple[Table, int]] = field(default_factory=set)

    def of(self, table: Table) -> dict[int, Any]:
        entries: dict[int, Any] = getattr(self, table.value)
        return entries

    def entry(self, table: Table, number: int) -> Any:
        """Return an entry, or the idle entry for one that is not in use."""
        return self.of(table).get(number) or table.entry_type()

    def put(self, table: Table, number: int, entry: Entry) -> None:
        if entry.used:
            self.of(table)[number] = entry
        else:
            self.of(table).pop(number, None)

    def vcr_of(self, link: LinkObject) -> VcrEntry:
        return self.vcrs.get(self.places.vcr_number(link.vcr)) or VcrEntry()

    @property
    def serves_host(self) -> bool:
        """Tell whether a server VCR leads to the function blocks. If not, the host needs a free entry."""
        return any(vcr.serves(self.places.vfd_ref) for vcr in self.vcrs.values())

    def scheduled_slots(self) -> set[str]:
        return {self.places.slot_at(start.block_index) for start in self.block_starts.values()}

    def copy(self) -> "Tables":
        return Tables(
            self.places, dict(self.vcrs), dict(self.link_objects), dict(self.trends), dict(self.block_starts)
        )


def place_blocks(device: DeviceImage, indices: Mapping[str, int]) -> dict[str, PlacedBlock]:
    """Give each block its index.

    A block that has yet to be instantiated is given a stand-in index after the others.
    """
    end = max((indices[slot] + device.blocks[slot].type.object_count for slot in indices), default=0)
    placed = {}
    for slot, block in device.blocks.items():
        index = indices.get(slot)
        if index is None:
            index = end // 100 * 100 + 100
            end = index + block.type.object_count
        placed[slot] = PlacedBlock(block.name, index, block.type)
    return placed


def factory_tables(device: DeviceImage) -> Tables:
    """Return the tables of a device as its files describe it, for work without the device."""
    limits, layout = device.type.limits, device.type.layout
    trends = limits.float_trends + limits.discrete_trends
    sizes = dict(zip(Table, (limits.vcrs, limits.link_objects, trends, limits.block_starts), strict=True))
    blocks = place_blocks(device, {block.slot: block.index for block in device.type.blocks})
    first_vcr = layout.vcr_list.start + FIRST_ENTRY_OFFSET
    tables = Tables(
        Places(sizes, first_vcr, limits.permanent_vcrs, limits.float_trends, layout.vfd_ref, blocks)
    )
    for number, data in device.type.factory_vcrs.items():
        tables.put(Table.VCRS, number, VcrEntry.unpack(data))
    return tables
