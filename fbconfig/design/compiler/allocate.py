"""An image, placed in the devices' tables and in the LAS schedule.

It starts from what the devices hold, so that a changed wire moves no other wire's entries.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from fbconfig.design.compiler.image import End, SegmentImage, Wire
from fbconfig.design.compiler.las_schedule import las_schedule
from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.design.compiler.table_places import Placer
from fbconfig.design.compiler.tables import Origin, Table, Tables, factory_tables
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.las import LasSchedule
from fbconfig.protocol.vcr import VcrRole, publisher_address, publishing_node

Slots = Mapping[str, Collection[str] | None]
"""A scope: by device tag, the slots and outputs whose entries may change, or None for the whole device."""


@dataclass(frozen=True)
class Allocation:
    tables: Mapping[str, Tables]
    """By device tag."""
    publishers: Mapping[End, int]
    """The address of each output that will be on the bus."""
    las: LasSchedule | None
    """None when nothing is published."""


def offline_allocation(image: SegmentImage) -> Allocation:
    """Allocate table entries for devices that are as their files describe them."""
    return allocate(image, {device.tag: factory_tables(device) for device in image.devices})


def offline_tables(image: SegmentImage) -> Mapping[str, Tables]:
    return offline_allocation(image).tables


def allocate(
    image: SegmentImage, held: Mapping[str, Tables], scope: Slots | None = None, retime: bool = True
) -> Allocation:
    """Give the image its places in the devices' tables.

    With `retime`, blocks outside the scope that are running get the image's starts too.
    """
    placers = {
        d.tag: Placer(d, held[d.tag], None if scope is None else scope.get(d.tag, ())) for d in image.devices
    }
    wired = _Wiring(image, placers).place()
    publishers = _other_publishers(image, placers) | wired
    for placer in placers.values():
        device, tables = placer.device, placer.tables
        trends = [trend for trend in device.trends if placer.owns(trend.source.slot)]
        for trend in trends:
            placer.place_trend(trend)
        if trends or any((Table.TRENDS, number) in tables.by_hand for number in tables.trends):
            placer.place_report_link(LinkService.TREND)
        if device.alerts and placer.owns("RB"):
            placer.place_report_link(LinkService.ALERT)
        started = tables.scheduled_slots()
        running = {
            slot for slot, block in device.blocks.items() if retime and slot in started and block.starts
        }
        # A build with fewer blocks than its type's may lack one that the project does not use.
        present = (slot for slot in device.blocks if slot in tables.places.blocks)
        placer.place_starts([slot for slot in present if placer.owns(slot) or slot in running])
    tables_by_tag = {tag: placer.tables for tag, placer in placers.items()}
    return Allocation(tables_by_tag, publishers, las_schedule(image, publishers))


def _other_publishers(image: SegmentImage, placers: Mapping[str, Placer]) -> dict[End, int]:
    """The addresses of what hosts publish, and of what entries by hand do."""
    found = {end: address for end, address in image.addresses.items() if end.in_host}
    for end in (item.source for item in image.publications if not item.source.in_host):
        placer = placers[end.device]
        if end.slot not in placer.places.blocks:
            continue
        number = placer.link_for(placer.index(end), (LinkService.PUBLISHER,)) or 0
        vcr = placer.tables.vcr_of(placer.tables.entry(Table.LINKS, number))
        if (Table.LINKS, number) in placer.tables.by_hand and vcr.role == VcrRole.PUBLISHER:
            found[end] = publisher_address(placer.device.device.address or 0, vcr.local_address)
    return found


class _Wiring:
    """Claims what serves a wire already, clears the rest, and only then places what is missing."""

    def __init__(self, image: SegmentImage, placers: Mapping[str, Placer]) -> None:
        self.placers, self.awaited = placers, image.awaited
        wires = list({w.target: w for w in reversed((*image.wires, *image.host_wires))}.values())[::-1]
        self.wires = [wire for wire in wires if not wire.target.in_host]
        """Those that a device reads."""
        self.outputs: dict[End, list[Wire]] = {}
        for wire in wires:
            if wire.crosses_bus and not wire.source.in_host:
                self.outputs.setdefault(wire.source, []).append(wire)
        self.nodes = {device.tag: device.device.address or 0 for device in image.devices}
        self.claims: dict[End, tuple[int | None, int | None]] = {}
        self.addresses = {end: address for end, address in image.addresses.items() if end.in_host}
        self.fixed = {
            end: address if publishing_node(address) is None else address & 0xFF
            for end, address in image.addresses.items()
            if not end.in_host
        }
        """The local addresses of the outputs that hosts read."""
        for end, selector in self.fixed.items():
            placers[end.device].promised.add(selector)

    def place(self) -> dict[End, int]:
        self._note_listeners()
        self._claim()
        for placer in self.placers.values():
            placer.clear_unclaimed_links()
            placer.clear_unused_vcrs(spare_publishers=True)
        # Outputs whose readers already name a selector come first, so that no other takes it.
        order = sorted(self.outputs, key=lambda end: (not self._vcr_of(end), not self._heard_as(end)))
        live = {end: self.addresses[end] for end in order if self._publish(end)}
        for placer in self.placers.values():
            placer.clear_unused_vcrs()
        for wire in sorted(self.wires, key=lambda wire: not self._vcr_of(wire.target)):
            if wire.target in self.claims:
                self._read(wire)
        return live

    def _vcr_of(self, end: End) -> int | None:
        return self.claims.get(end, (None, None))[1]

    def _note_listeners(self) -> None:
        by_node = {self.nodes[tag]: placer for tag, placer in self.placers.items()}
        for node, selector in (divmod(address, 256) for address in self.awaited):
            if node in by_node:
                by_node[node].listened_to.add(selector)
        for placer in self.placers.values():
            for link in placer.held.link_objects.values():
                node, selector = divmod(placer.held.vcr_of(link).remote_address, 256)
                if link.service == LinkService.SUBSCRIBER and node in by_node:
                    by_node[node].listened_to.add(selector)

    def _claim(self) -> None:
        ends = [(end, LinkService.PUBLISHER, wires[0]) for end, wires in self.outputs.items()]
        ends += [
            (w.target, LinkService.SUBSCRIBER if w.crosses_bus else LinkService.LOCAL, w) for w in self.wires
        ]
        for end, service, wire in ends:
            placer = self.placers[end.device]
            if placer.owns(end.slot) or placer.owns(end.name):
                self.claims[end] = placer.claim(placer.index(end), service, _origin(wire))

    def _heard_as(self, output: End) -> list[int]:
        """The selectors under which this output's readers subscribe to it now."""
        index, found = self.placers[output.device].index(output), []
        for wire in (wire for wire in self.outputs[output] if not wire.target.in_host):
            reader = self.placers[wire.target.device]
            link = reader.tables.entry(Table.LINKS, reader.link_for(reader.index(wire.target), READERS) or 0)
            address = reader.tables.vcr_of(link).remote_address
            node = publishing_node(address)
            if link.remote_index in (0, index) and node != 0 and node in (None, self.nodes[output.device]):
                found.append(address & 0xFF if node else address)
        return found

    def _publish(self, output: End) -> bool:
        """Settle an output's address. False if it is outside the scope and not on the bus yet."""
        placer, origin = self.placers[output.device], _origin(self.outputs[output][0])
        index, heard = placer.index(output), self._heard_as(output)
        if output in self.claims:
            link, vcr = self.claims[output]
            vcr = placer.place_vcr(vcr, VcrRole.PUBLISHER, 0, origin, heard, self.fixed.get(output))
            placer.place_link(
                link, LinkObject(index, placer.places.vcr_index(vcr), 0, LinkService.PUBLISHER), origin
            )
            selector = placer.tables.entry(Table.VCRS, vcr).local_address
            is_live = True
        else:
            link_object = placer.tables.entry(
                Table.LINKS, placer.link_for(index, (LinkService.PUBLISHER,)) or 0
            )
            held = placer.tables.vcr_of(link_object)
            is_live = held.role == VcrRole.PUBLISHER or bool(heard)
            awaited = self.fixed.get(output) or next(iter(heard), 0)
            selector = held.local_address if held.used else awaited or placer.reserve_selector()
        self.addresses[output] = publisher_address(self.nodes[output.device], selector)
        return is_live or any(wire.target in self.claims for wire in self.outputs[output])

    def _read(self, wire: Wire) -> None:
        placer, origin = self.placers[wire.target.device], _origin(wire)
        link, vcr = self.claims[wire.target]
        index, source = placer.index(wire.target), wire.source.offset
        if not wire.source.in_host:
            source = self.placers[wire.source.device].index(wire.source)
        if not wire.crosses_bus:
            placer.place_link(link, LinkObject.local(index, source), origin)
        elif vcr is not None or (Table.LINKS, link) not in placer.tables.by_hand:
            vcr = placer.place_vcr(vcr, VcrRole.SUBSCRIBER, self.addresses.get(wire.source, 0), origin)
            vcr_index = placer.places.vcr_index(vcr)
            subscriber = LinkObject(index, vcr_index, source, LinkService.SUBSCRIBER, wire.stale_limit)
            placer.place_link(link, subscriber, origin)


def _origin(wire: Wire) -> Origin:
    return Origin(str(wire.link), wire.loop, wire.link)
