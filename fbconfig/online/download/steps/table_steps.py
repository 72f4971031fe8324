"""The steps that turn a device's tables and timing into the wanted ones."""

from collections.abc import Iterator

from fbconfig.design.compiler.manual_entries.entries import READERS
from fbconfig.design.compiler.manual_entries.words import contrast, describe, time_words
from fbconfig.design.compiler.tables import Entry, Table
from fbconfig.online.download.model import DeviceGoal, Difference, Phase, Step
from fbconfig.online.live.audit import Words
from fbconfig.online.live.tables import table_place, timing_indices
from fbconfig.protocol.application import LinkObject, TrendSetup
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.system import BlockStart


class TableChanges:
    def __init__(self, goal: DeviceGoal) -> None:
        self.goal, self.held, self.wanted = goal, goal.held, goal.tables
        self.places = goal.tables.places
        self.changed = {
            table: [
                number
                for number in sorted(self.held.of(table).keys() | self.wanted.of(table).keys())
                if self.held.entry(table, number).comparable()
                != self.wanted.entry(table, number).comparable()
            ]
            for table in Table
        }
        # A VCR cannot change under a link object, so that one is cleared and written again.
        moving = {
            self.places.vcr_index(number) for number in self.changed[Table.VCRS] if number in self.held.vcrs
        }
        riding = (number for number, link in self.held.link_objects.items() if link.vcr in moving)
        self.links = sorted({*self.changed[Table.LINKS], *riding})

    def rewired(self) -> set[str]:
        """Return the slots of blocks with an input that changes. They must not run meanwhile."""
        links = (tables.entry(Table.LINKS, n) for n in self.links for tables in (self.held, self.wanted))
        return {self.places.slot_at(link.local_index) for link in links if link.service in READERS}

    def interrupts(self, index: int) -> bool:
        """Tell whether a link object of this parameter is cleared on the way."""
        return any(self.held.entry(Table.LINKS, number).local_index == index for number in self.links)

    def differences(self) -> Iterator[Difference]:
        yield from self.differences_in(*Table)
        held, wanted = self.goal.held_timing.macrocycle, self.goal.timing.macrocycle
        if held != wanted:
            yield Difference(f"{self.goal.device.name} macrocycle", time_words(wanted), time_words(held))

    def differences_in(self, *tables: Table, only_linked: bool = False) -> Iterator[Difference]:
        """Yield the entries that differ. `only_linked` passes over the VCRs that no link object names."""
        links = (link for each in (self.held, self.wanted) for link in each.link_objects.values())
        linked = {self.places.vcr_number(link.vcr) for link in links}
        for table in tables:
            for number in self.changed[table]:
                if not only_linked or table is not Table.VCRS or number in linked:
                    entries = self.wanted.entry(table, number), self.held.entry(table, number)
                    yield Difference(self._name(table, number), *contrast(*entries, self.places))

    def clearing(self) -> Iterator[Step]:
        for number in self.changed[Table.STARTS]:
            old, new = self.held.entry(Table.STARTS, number), self.wanted.entry(Table.STARTS, number)
            if old.used and not self._moves_in_place(old, new):
                yield self._step(Phase.CLEAR, Table.STARTS, number, old, BlockStart())
        for table, numbers in ((Table.LINKS, self.links), (Table.VCRS, self.changed[Table.VCRS])):
            for number in numbers:
                if old := self.held.of(table).get(number):
                    yield self._step(Phase.CLEAR, table, number, old, table.entry_type())

    def _moves_in_place(self, old: BlockStart, new: BlockStart) -> bool:
        """So that a running block that is only retimed misses no execution."""
        return new.used and old.block_index == new.block_index

    def connecting(self, reloads: bool) -> Iterator[Step]:
        """Yield the steps that fill the tables. `reloads` writes even the starts that are right."""
        for table, numbers in ((Table.VCRS, self.changed[Table.VCRS]), (Table.LINKS, self.links)):
            for number in numbers:
                if new := self.wanted.of(table).get(number):
                    yield self._step(Phase.CONNECT, table, number, table.entry_type(), new)
        yield from self._timing(reloads)
        for number in self.changed[Table.TRENDS]:
            yield from self._trend(number)

    def _timing(self, reloads: bool) -> Iterator[Step]:
        held, wanted, name = self.goal.held_timing, self.goal.timing, self.goal.device.name
        macrocycle_index, version_index = timing_indices(self.goal.device)
        if held.macrocycle != wanted.macrocycle:
            words = Words(f"{name} macrocycle", time_words(held.macrocycle), time_words(wanted.macrocycle))
            yield Step(Phase.CONNECT, words, Vfd.MANAGEMENT, macrocycle_index, wanted.macrocycle.to_bytes(4))
        for number in sorted(self.wanted.block_starts) if reloads else self.changed[Table.STARTS]:
            old, new = self.held.entry(Table.STARTS, number), self.wanted.entry(Table.STARTS, number)
            if new.used:
                was = old if self._moves_in_place(old, new) else BlockStart()
                yield self._step(Phase.CONNECT, Table.STARTS, number, was, new)
        if wanted.version and (reloads or wanted.version != held.version):
            words = Words(f"{name} block schedule version", str(held.version), str(wanted.version))
            yield Step(Phase.CONNECT, words, Vfd.MANAGEMENT, version_index, wanted.version.to_bytes(2))

    def _trend(self, number: int) -> Iterator[Step]:
        """The block index is what turns a trend on, so it is written last."""
        old, new = self.held.entry(Table.TRENDS, number), self.wanted.entry(Table.TRENDS, number)
        vfd, first = table_place(self.goal.device, Table.TRENDS)
        texts = contrast(old, new, self.places)
        for sub_index in (2, 3, 4, 1) if new.used else (1,):
            field = list(vars(TrendSetup()))[sub_index - 1].replace("_", " ")
            words = Words(f"{self._name(Table.TRENDS, number)}, {field}", *texts)
            yield Step(Phase.CONNECT, words, vfd, first + number - 1, new.members()[sub_index], sub_index)

    def _name(self, table: Table, number: int) -> str:
        return f"{self.goal.device.name} {table.noun} {number}"

    def _step(self, phase: Phase, table: Table, number: int, old: Entry, new: Entry) -> Step:
        vfd, first = table_place(self.goal.device, table)
        words = Words(self._name(table, number), describe(old, self.places), describe(new, self.places))
        words = words._replace(new=f"{words.new}, loaded again") if old == new else words
        entry = new if new.used else old
        index = entry.local_index if isinstance(entry, LinkObject) else getattr(entry, "block_index", 0)
        slot, kind = self.places.slot_at(index) if old != new else "", table.entry_type
        return Step(
            phase,
            words,
            vfd,
            first + number - 1,
            new.pack(),
            None,
            slot,
            lambda one, other: kind.unpack(one).comparable() == kind.unpack(other).comparable(),
        )
