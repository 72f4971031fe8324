"""The wires between live blocks, as the devices' link objects and VCRs hold them."""

import logging
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias

from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.errors import NoAnswerError
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import table_place
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.bus import Capability, SmState, Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.vcr import VcrEntry, publisher_address

_log = logging.getLogger(__name__)

Links: TypeAlias = Sequence[tuple[LinkObject, VcrEntry]]
"""A device's link objects that are in use, each with its VCR."""


class Wire(NamedTuple):
    source: LiveBlock | None
    """None where no block on the bus publishes what the reader subscribes to."""
    output: str
    reader: LiveBlock
    input: str

    @property
    def is_feedback(self) -> bool:
        return self.input.startswith("BKCAL")


def links_in(tables: Tables) -> Links:
    return [(link, tables.vcr_of(link)) for link in tables.link_objects.values()]


def read_links(device: LiveDevice) -> Links:
    vfd, first = table_place(device, Table.LINKS)
    links = []
    for index in range(first, first + device.directory.links.length):
        link = device.read_as(LinkObject.unpack, vfd, index)
        if link.service == LinkService.LOCAL:
            links.append((link, VcrEntry()))
        elif link.service in (LinkService.PUBLISHER, LinkService.SUBSCRIBER) and link.vcr:
            try:
                links.append((link, device.read_as(VcrEntry.unpack, Vfd.MANAGEMENT, link.vcr)))
            except DeviceError as error:
                _log.info("A link object of %s leads nowhere: %s", device.name, error)
    return links


class Wiring:
    """Reads a device's links when a wire first leads there.

    Through an interface that cannot read links, the wires are the project's.
    """

    def __init__(
        self,
        session: Session,
        known: Mapping[int, Links] | None = None,
        base: "Wiring | None" = None,
        absent: Iterable[LiveBlock] = (),
    ) -> None:
        """`known` is by address, and `base` has the rest. `absent` blocks have yet to be instantiated."""
        self._session, self._links, self._base = session, dict(known or {}), base
        self._absent = list(absent)
        self._running: list[LiveDevice] | None = None
        self.is_readable = Capability.MANAGEMENT in session.bus.capabilities
        self.is_known = self.is_readable or session.segment is not None

    def into(self, block: LiveBlock) -> dict[str, Wire]:
        """Return the wires that a block reads, by input."""
        if not self.is_readable:
            return {wire.input: wire for wire in self._planned if wire.reader == block}
        own = (each for each in self._links_of(block.device) if _holds(block, each[0].local_index))
        wires = (self._wire(block.device, link, vcr) for link, vcr in own if link.service in READERS)
        return {wire.input: wire for wire in wires if wire}

    def out_of(self, block: LiveBlock) -> list[Wire]:
        if not self.is_readable:
            return [wire for wire in self._planned if wire.source == block]
        return [wire for wire in self._may_read(block) if wire and wire.source == block]

    def publishes(self, block: LiveBlock) -> bool:
        links = self._links_of(block.device) if self.is_readable else ()
        return any(k.service == LinkService.PUBLISHER and _holds(block, k.local_index) for k, _ in links)

    def published(self, block: LiveBlock) -> list[str]:
        """Name the outputs of a block that are on the bus."""
        links = (k for k, _ in self._links_of(block.device) if k.service == LinkService.PUBLISHER)
        ports = (self._port(block.device, k.local_index) for k in links if _holds(block, k.local_index))
        return [port[1] for port in ports if port]

    def from_outside(self) -> list[Wire]:
        """Return the subscriptions to what no device on the bus publishes."""
        wires = (
            self._wire(device, link, vcr)
            for device in self._all_read()
            for link, vcr in self._links_of(device)
            if link.service == LinkService.SUBSCRIBER
        )
        return [wire for wire in wires if wire and wire.source is None]

    def _may_read(self, block: LiveBlock) -> Iterator[Wire | None]:
        home = block.device
        for link, vcr in self._links_of(home):
            if link.service == LinkService.LOCAL:
                yield self._wire(home, link, vcr)
        if self.publishes(block):
            for device in self._all_read():
                subscribers = (k for k in self._links_of(device) if k[0].service == LinkService.SUBSCRIBER)
                yield from (self._wire(device, link, vcr) for link, vcr in subscribers)

    def _devices(self) -> list[LiveDevice]:
        """They stay those that it first saw, though the change may take one off the bus."""
        if self._base:
            return self._base._devices()
        if self._running is None:
            self._running = [d for d in self._session.devices() if d.identity.state is SmState.OPERATIONAL]
        return self._running

    @cached_property
    def _planned(self) -> list[Wire]:
        return planned_wires(self._session)

    def _all_read(self) -> list[LiveDevice]:
        devices = self._devices()
        each([device for device in devices if device.address not in self._links], self._links_of)
        return devices

    def _links_of(self, device: LiveDevice) -> Links:
        if device.address not in self._links:
            self._links[device.address] = self._base._links_of(device) if self._base else self._read(device)
        return self._links[device.address]

    def _read(self, device: LiveDevice) -> Links:
        try:
            links = read_links(device)
            return links if links and device.blocks else ()
        except (NoAnswerError, DeviceError) as error:
            _log.info("The wires of %s are not known: %s", device.name, error)
            self._session.silent.append(device.address)
            return ()

    def _wire(self, device: LiveDevice, link: LinkObject, vcr: VcrEntry) -> Wire | None:
        end = self._port(device, link.local_index)
        if link.service == LinkService.LOCAL:
            start = self._port(device, link.remote_index)
        else:
            start = next(filter(None, self._publishers(vcr.remote_address)), None)
        source, output = start or (None, "")
        return Wire(source, output, *end) if end else None

    def _publishers(self, address: int) -> Iterator[tuple[LiveBlock, str] | None]:
        """An address mostly begins with its publisher's node, but need not."""
        devices = [device for device in self._devices() if device.address == address >> 8 & 0xFF]
        for device in devices or self._all_read():
            for link, vcr in self._links_of(device):
                is_publisher = link.service == LinkService.PUBLISHER
                if is_publisher and publisher_address(device.address, vcr.local_address) == address:
                    yield self._port(device, link.local_index)

    def _port(self, device: LiveDevice, index: int) -> tuple[LiveBlock, str] | None:
        absent = (block for block in self._absent if block.device.address == device.address)
        for block in (*device.blocks.values(), *absent):
            if _holds(block, index):
                parameter = block.type.by_offset.get(index - block.index)
                return block, parameter.name if parameter else f"index {index}"
        return None


def _holds(block: LiveBlock, index: int) -> bool:
    return 0 < index - block.index < block.type.object_count


def planned_wires(session: Session) -> list[Wire]:
    """Return the project's wires whose two blocks are on the bus."""
    if session.segment is None:
        return []
    live = {(block.device.tag, block.slot): block for block in session.blocks()}
    blocks = {name: live.get((b.device.tag, b.slot)) for name, b in session.segment.blocks.items()}
    return [
        Wire(source, link.source.parameter, reader, link.target.parameter)
        for link in session.segment.links
        if (source := blocks[link.source.block]) and (reader := blocks[link.target.block])
    ]
