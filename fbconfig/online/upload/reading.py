"""What runs on a segment, as its devices' tables tell it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.design.compiler.tables import Tables
from fbconfig.library.model import Role
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.tables import Timing
from fbconfig.project.model import Link, Port, Trend
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.application import LinkObject, LinkService, SampleType
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.vcr import VcrRole, publisher_address


@dataclass(frozen=True)
class Read:
    device: LiveDevice
    tables: Tables
    timing: Timing
    is_master: bool

    def offsets(self, slot: str) -> list[int]:
        index = self.device.blocks[slot].index
        return sorted(s.offset for s in self.tables.block_starts.values() if s.block_index == index)


@dataclass(frozen=True)
class Execution:
    start_ms: float
    period_ms: int


@dataclass(frozen=True)
class FarEnd:
    """A publication or a subscription whose other end is in no device that was read."""

    port: Port
    address: int
    link: LinkObject

    @property
    def is_read(self) -> bool:
        """Tell whether the device subscribes, so that the far end is the source."""
        return self.link.service == LinkService.SUBSCRIBER


class Running:
    """Blocks are named as the segment names them. One that it does not have is passed over."""

    def __init__(self, reads: Mapping[str, Read], resolved: ResolvedSegment, passed_over: set[str]) -> None:
        """`passed_over` names blocks whose device does not hold the project's configuration yet."""
        self.reads, self.notes = reads, list[str]()
        blocks = (b for b in resolved.blocks.values() if b.device.tag in reads and b.name not in passed_over)
        self.names = {
            (b.device.tag, b.slot): b.name for b in blocks if b.slot in reads[b.device.tag].device.blocks
        }
        self.executions = dict(self._executions())
        self.far_ends: list[FarEnd] = []
        self.links = list(self._links())
        self.trends = list(self._trends())

    def _executions(self) -> Iterator[tuple[str, Execution]]:
        for (tag, slot), name in self.names.items():
            offsets, macrocycle = self.reads[tag].offsets(slot), self.reads[tag].timing.macrocycle
            if not offsets or macrocycle < TICKS_PER_MS:
                continue
            period = macrocycle // len(offsets)
            if offsets != list(range(offsets[0], macrocycle, period)) or period % TICKS_PER_MS:
                self.notes.append(
                    f"{name} does not run at even intervals. It is taken to run once a macrocycle."
                )
                period = macrocycle
            yield name, Execution(offsets[0] / TICKS_PER_MS, period // TICKS_PER_MS)

    def _port(self, tag: str, index: int, role: Role | None = None) -> Port | None:
        places = self.reads[tag].tables.places
        slot = places.slot_at(index)
        if (tag, slot) not in self.names:
            return None
        parameter = places.blocks[slot].type.by_offset.get(index - places.blocks[slot].index)
        is_right = parameter and role in (None, parameter.role)
        return Port(self.names[tag, slot], parameter.name) if parameter and is_right else None

    def _links(self) -> Iterator[Link]:
        published = {
            publisher_address(read.device.address, read.tables.vcr_of(link).local_address): (
                tag,
                link.local_index,
            )
            for tag, read in self.reads.items()
            for link in read.tables.link_objects.values()
            if link.service == LinkService.PUBLISHER and read.tables.vcr_of(link).role == VcrRole.PUBLISHER
        }
        heard = set()
        for tag, read in self.reads.items():
            for link in (link for link in read.tables.link_objects.values() if link.service in READERS):
                end = self._source(tag, link, published)
                source, target = (
                    end and self._port(*end, Role.OUTPUT),
                    self._port(tag, link.local_index, Role.INPUT),
                )
                if source and target and {source.block, target.block} <= self.executions.keys():
                    heard.add(end)
                    yield Link(source, target)
                elif end is None and read.tables.vcr_of(link).role == VcrRole.SUBSCRIBER:
                    self._note_far_end(target, read.tables.vcr_of(link).remote_address, link)
        for address, (tag, index) in published.items():
            link = LinkObject(index, service=LinkService.PUBLISHER)
            if (tag, index) not in heard:
                self._note_far_end(self._port(tag, index, Role.OUTPUT), address, link)

    def _note_far_end(self, port: Port | None, address: int, link: LinkObject) -> None:
        if port and port.block in self.executions:
            self.far_ends.append(FarEnd(port, address, link))

    def _source(
        self, tag: str, link: LinkObject, published: Mapping[int, tuple[str, int]]
    ) -> tuple[str, int] | None:
        if link.service == LinkService.LOCAL:
            return tag, link.remote_index
        return published.get(self.reads[tag].tables.vcr_of(link).remote_address)

    def _trends(self) -> Iterator[Trend]:
        for tag, read in self.reads.items():
            for trend in read.tables.trends.values():
                port = self._port(tag, trend.block_index + trend.relative_index)
                if port and port.block in self.executions and not trend.interval % TICKS_PER_MS:
                    interval = trend.interval // TICKS_PER_MS
                    own = None if interval == self.executions[port.block].period_ms else interval
                    yield Trend(port, own, trend.sample_type == SampleType.AVERAGE)
