"""Finding places in one device's tables, so that what already serves a wire stays where it is."""

from collections.abc import Collection, Iterable
from itertools import count

from fbconfig.design.compiler.image import DeviceImage, End, TrendImage
from fbconfig.design.compiler.manual_entries.entries import READERS, hand_entries
from fbconfig.design.compiler.tables import Entry, Origin, Table, Tables
from fbconfig.errors import InputError
from fbconfig.protocol.application import LinkObject, LinkService, TrendSetup
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import ALERT_ADDRESS, SELECTORS, TREND_ADDRESS, VcrEntry, VcrRole, publishing_node

WIRE_SERVICES = (*READERS, LinkService.PUBLISHER)
_WIRE_ROLES = (VcrRole.PUBLISHER, VcrRole.SUBSCRIBER)


def _is_usable(local_address: int, held: Collection[int]) -> bool:
    """An address of no node is kept where another host gave it, and is never given."""
    return local_address in SELECTORS or (local_address in held and publishing_node(local_address) is None)


class Placer:
    """Works on a copy of what a device holds. A table may grow past its size: `capacity` counts that."""

    def __init__(self, device: DeviceImage, held: Tables, scope: Collection[str] | None) -> None:
        """`scope` names the slots whose entries may change; None is the whole device."""
        self.device, self.held, self.scope = device, held, scope
        self.tables, self.places = held.copy(), held.places
        self.listened_to: set[int] = set()
        """Selectors of this device that a subscriber names. A new output must not take one over."""
        self.promised: set[int] = set()
        """Local addresses under which a host expects an output. Nothing else may have one."""
        self._taken: set[int] = set()
        for table, number, entry in hand_entries(device.device.entries, self.places):
            if scope is None and not isinstance(entry, InputError):
                self.tables.put(table, number, entry)
            if not isinstance(entry, InputError) and self.tables.entry(table, number) == entry:
                self.tables.by_hand.add((table, number))

    def owns(self, slot: str) -> bool:
        return self.scope is None or slot in self.scope

    def index(self, end: End) -> int:
        return self.places.blocks[end.slot].index + end.offset

    def put(self, table: Table, number: int, entry: Entry, origin: Origin) -> None:
        self.tables.origins[table, number] = origin
        if (table, number) not in self.tables.by_hand:
            self.tables.put(table, number, entry)

    def is_free(self, table: Table, number: int) -> bool:
        key = (table, number)
        taken = number in self.tables.of(table) or key in self.tables.by_hand or key in self.tables.origins
        if table is Table.TRENDS and number in self.places.other_trends:
            return False
        return not taken and (table is not Table.VCRS or number > self.places.permanent_vcrs)

    def free(self, table: Table, first: int = 1) -> int:
        return next(number for number in count(first) if self.is_free(table, number))

    def link_for(self, index: int, services: Collection[int]) -> int | None:
        """Return the link object that serves a parameter now. One made by hand comes first."""
        links = self.tables.link_objects.items()
        numbers = [n for n, link in links if link.local_index == index and link.service in services]
        return min(numbers, key=lambda n: ((Table.LINKS, n) not in self.tables.by_hand, n), default=None)

    def claim(self, index: int, service: LinkService, origin: Origin) -> tuple[int | None, int | None]:
        """Keep the link object that serves a parameter, and its VCR if that is of any use.

        It returns their numbers.
        """
        number = self.link_for(index, READERS if service in READERS else (service,))
        if number is None or (Table.LINKS, number) in self.tables.origins:
            return None, None
        self.tables.origins[Table.LINKS, number] = origin
        link = self.tables.link_objects[number]
        vcr, role = self.places.vcr_number(link.vcr), self.tables.vcr_of(link).role
        wanted = VcrRole.PUBLISHER if service is LinkService.PUBLISHER else VcrRole.SUBSCRIBER
        by_hand = (Table.LINKS, number) in self.tables.by_hand
        usable = role == wanted or (by_hand and role in (VcrRole.UNUSED, *_WIRE_ROLES))
        inside = self.places.permanent_vcrs < vcr <= self.places.sizes[Table.VCRS]
        if link.service != service or not usable or not inside or (Table.VCRS, vcr) in self.tables.origins:
            return number, None
        self.tables.origins[Table.VCRS, vcr] = origin
        return number, vcr

    def clear_unclaimed_links(self) -> None:
        for number, link in list(self.tables.link_objects.items()):
            ours = link.service in WIRE_SERVICES and self.owns(self.places.slot_at(link.local_index))
            if ours and not self._is_spoken_for(Table.LINKS, number):
                del self.tables.link_objects[number]

    def clear_unused_vcrs(self, spare_publishers: bool = False) -> None:
        """Clear the unused VCRs or, within a narrower scope, only those that just lost their link object."""
        was_linked = {self.places.vcr_number(link.vcr) for link in self.held.link_objects.values()}
        for number in self._orphans():
            spared = spare_publishers and self.tables.vcrs[number].role == VcrRole.PUBLISHER
            ours = (self.scope is None or number in was_linked) and (
                Table.VCRS,
                number,
            ) not in self.tables.by_hand
            if ours and not spared:
                del self.tables.vcrs[number]

    def _is_spoken_for(self, table: Table, number: int) -> bool:
        return (table, number) in self.tables.origins or (table, number) in self.tables.by_hand

    def _orphans(self) -> list[int]:
        """Publisher and subscriber VCRs that serve nothing."""
        linked = {
            self.places.vcr_number(link.vcr)
            for number, link in self.tables.link_objects.items()
            if (Table.LINKS, number) not in self.tables.origins
            or (Table.LINKS, number) in self.tables.by_hand
        }
        return [
            number
            for number, vcr in sorted(self.tables.vcrs.items())
            if vcr.role in _WIRE_ROLES
            and number not in linked
            and (Table.VCRS, number) not in self.tables.origins
        ]

    def place_vcr(
        self,
        number: int | None,
        role: VcrRole,
        remote: int,
        origin: Origin,
        selectors: Iterable[int] = (),
        fixed: int | None = None,
    ) -> int:
        """Fill a claimed VCR or find one. A publisher takes `fixed`, or one of `selectors` if it can."""
        selectors = list(selectors) if fixed is None else [fixed]
        if number is None:
            number = self._unclaimed_vcr(role, remote, selectors)
        old = self.tables.entry(Table.VCRS, number)
        others = {vcr.local_address for n, vcr in self.tables.vcrs.items() if n != number} | self._taken
        others |= self.promised
        was_its_own = self._served_now(number) or old.local_address not in self.listened_to
        kept = [old.local_address] if old.role == role and was_its_own else []
        fresh = (selector for selector in SELECTORS if selector not in self.listened_to)
        preferred = [*kept, *selectors] if self._served_now(number) else [*selectors, *kept]
        selector = next((s for s in (*preferred, *fresh) if _is_usable(s, kept) and s not in others), 0)
        selector = selector if fixed is None else fixed
        self.put(Table.VCRS, number, VcrEntry.usual(role, self.places.vfd_ref, selector, remote), origin)
        self._taken.add(self.tables.entry(Table.VCRS, number).local_address)
        return number

    def reserve_selector(self) -> int:
        """Reserve a selector for an output that a later download will publish."""
        used = {vcr.local_address for vcr in self.tables.vcrs.values()} | self._taken | self.listened_to
        used |= self.promised
        selector = next((selector for selector in SELECTORS if selector not in used), 0)
        self._taken.add(selector)
        return selector

    def _served_now(self, vcr: int) -> bool:
        """A link object that stays refers to it."""
        return any(self.places.vcr_number(link.vcr) == vcr for link in self.tables.link_objects.values())

    def _unclaimed_vcr(self, role: VcrRole, remote: int, selectors: list[int]) -> int:
        """The first that is free, or of this kind and idle, as a factory's publisher is."""
        idle = {n: self.tables.vcrs[n] for n in self._orphans() if self.tables.vcrs[n].role == role}
        exact = (
            n
            for n, vcr in idle.items()
            if vcr.local_address in selectors or 0 != vcr.remote_address == remote
        )
        usable = [
            number
            for number, vcr in idle.items()
            if role == VcrRole.PUBLISHER
            and ((Table.VCRS, number) not in self.tables.by_hand or vcr.local_address not in self.listened_to)
        ]
        return next(exact, min([self.free(Table.VCRS), *usable]))

    def place_link(self, number: int | None, link: LinkObject, origin: Origin) -> None:
        self.put(Table.LINKS, number or self.free(Table.LINKS), link, origin)

    def place_report_link(self, service: LinkService) -> None:
        """Place the one link object, on a source VCR, that alerts or trends need.

        One that works is left as it is.
        """
        remote = ALERT_ADDRESS if service is LinkService.ALERT else TREND_ADDRESS
        origin = Origin(f"{service.name.lower()} reports")
        number = self.link_for(0, (service,))
        if number is not None:
            link = self.tables.link_objects[number]
            if (
                self.tables.vcr_of(link).role == VcrRole.SOURCE
                or (Table.LINKS, number) in self.tables.by_hand
            ):
                self.tables.origins[Table.LINKS, number] = origin
                return
        sources = (
            n for n, v in self.tables.vcrs.items() if (v.role, v.remote_address) == (VcrRole.SOURCE, remote)
        )
        vcr = next(sources, None)
        if vcr is None:
            vcr = self.free(Table.VCRS)
            self.put(Table.VCRS, vcr, VcrEntry.usual(VcrRole.SOURCE, self.places.vfd_ref, 0, remote), origin)
        self.place_link(number, LinkObject(0, self.places.vcr_index(vcr), 0, service), origin)

    def place_trend(self, trend: TrendImage) -> None:
        block, floats = self.places.blocks[trend.source.slot].index, self.places.float_trends
        same = (
            n
            for n, t in self.tables.trends.items()
            if (t.block_index, t.relative_index) == (block, trend.source.offset)
        )
        number = next(same, None) or self.free(Table.TRENDS, floats + 1 if trend.discrete else 1)
        if not trend.discrete and number > floats:
            number = self.free(Table.TRENDS, self.places.sizes[Table.TRENDS] + 1)
        setup = TrendSetup(block, trend.source.offset, trend.sample_type, trend.interval)
        self.put(Table.TRENDS, number, setup, Origin(f"trend of {trend.source.name}", trend.loop))

    def place_starts(self, slots: Collection[str]) -> None:
        """Give these blocks their starts. A start that is right stays; the block's others are moved."""
        starts = self.tables.block_starts
        movable = [
            number
            for number, start in sorted(starts.items())
            if (Table.STARTS, number) not in self.tables.by_hand
            and (self.scope is None or self.places.slot_at(start.block_index) in slots)
        ]
        old = {number: starts.pop(number) for number in movable}
        wanted = [
            (start, slot) for slot in self.device.blocks if slot in slots for start in self._starts(slot)
        ]
        wanted.sort(key=lambda item: item[0].offset)
        for same in (lambda a, b: a == b, lambda a, b: a.block_index == b.block_index, None):
            for start, slot in list(wanted):
                number = next((n for n in old if same(old[n], start)), 0) if same else self.free(Table.STARTS)
                if number:
                    old.pop(number, None)
                    wanted.remove((start, slot))
                    block = self.device.blocks[slot]
                    self.put(Table.STARTS, number, start, Origin(f"schedule of {block.name}", block.loop))

    def _starts(self, slot: str) -> list[BlockStart]:
        """Less those for which one by hand stands in the same period."""
        block, index = self.device.blocks[slot], self.places.blocks[slot].index
        by_hand = [start.offset for start in self.tables.block_starts.values() if start.block_index == index]
        return [
            BlockStart(offset, index, self.places.vfd_ref)
            for offset in block.starts
            if all(other // block.period != offset // block.period for other in by_hand)
        ]
