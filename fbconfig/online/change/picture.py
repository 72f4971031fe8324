"""The blocks that a change concerns, as they are before it and as they will be after it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, TypeAlias

from fbconfig.design.block_rules.values import BlockValues
from fbconfig.library.model import Group, Parameter, Role
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.host_paths import HostPaths
from fbconfig.online.change.journal import Entry
from fbconfig.online.live.block import LiveBlock, same
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import Links, Wire, Wiring
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import Modes, leading
from fbconfig.protocol.standard import ControlOption

Place: TypeAlias = tuple[str, ...]
"""A device's id and a slot."""
CONTROLLERS = ("PID", "PD")
AUTOMATIC = Mode.Auto | Mode.Cas | Mode.RCas
_NOTHING_ARRIVES = (0x08, 0x14, 0x18)
"""Bad statuses without their limit bits: not connected, and the two of no communication."""
_DESCRIPTIVE = ("TAG_DESC", "STRATEGY", "GRANT_DENY", "MODE_BLK", "UPDATE_EVT", "ACK_OPTION", "TEST_RW")
_PACING = ("_TIME", "_FTIME", "_HYS", "_RATE_UP", "_RATE_DN", "_PRI", "_STATE", "_ALM")


@dataclass(frozen=True)
class Rewiring:
    """The link objects of the devices whose wires a change may alter, by address."""

    now: Mapping[int, Links]
    after: Mapping[int, Links]


def is_harmless(parameter: Parameter) -> bool:
    """Tell whether a setting only describes, alarms or paces, so that no steady valve can depend on it."""
    is_alarm = parameter.group is Group.ALARMS
    return is_alarm or parameter.name in _DESCRIPTIVE or parameter.name.endswith(_PACING)


@cache
def _standard_settings(kind: str) -> list[str]:
    from fbconfig.library.assemble.blocks import plain_block

    contained = (p for p in plain_block(kind).parameters if p.writable and p.role is Role.CONTAINED)
    return [p.name for p in contained if not (p.dynamic or p.member("STATUS") or is_harmless(p))]


class State(BlockValues):
    """A block's values at one moment. Each is read when it is first asked for."""

    def __init__(
        self,
        block: LiveBlock,
        name: str,
        values: Mapping[str, Value],
        base: "State | None" = None,
        target: int | None = None,
        entry: Entry | None = None,
    ) -> None:
        self.block, self.name, self.kind, self.entry = block, name, block.type.kind, entry
        self.values, self._base, self._target = dict(values), base, target

    def has(self, name: str) -> bool:
        return name in self.block.type.by_name

    def whole(self, name: str) -> Value:
        if name not in self.values:
            self.values[name] = self._base.whole(name) if self._base else self.block.read(name)
        return self.values[name]

    @property
    def place(self) -> Place:
        return tuple(self.entry.place if self.entry else ()) or (self.block.device.device_id, self.block.slot)

    @property
    def modes(self) -> Modes:
        return Modes.of(self.whole("MODE_BLK"))

    @property
    def target(self) -> int:
        return int(self.modes.target) if self._target is None else self._target

    @property
    def mode(self) -> Mode:
        """Return the mode that its target asks for."""
        return leading(self.target)

    @property
    def runs(self) -> bool:
        if self.entry and self.entry.stop != self.entry.target:
            return self.entry.ran
        return self.mode is not Mode.OOS and self.modes.actual != Mode.OOS

    def operating(self, name: str) -> float:
        """Return its setpoint or output, which is NaN if it has none."""
        noted = self.entry.values.get(name) if self.entry else None
        value = noted.get("VALUE") if isinstance(noted, Mapping) else None
        return value if isinstance(value, int | float) else self.number(f"{name}.VALUE")

    def follows(self, port: str) -> bool:
        """Tell whether, in its target mode, the value at this input reaches its output."""
        if self.mode is Mode.OOS or port.startswith("BKCAL"):
            return False
        if port.startswith("CAS_IN"):
            return self.mode is not Mode.Man and bool(self.target & Mode.Cas)
        if port.startswith("TRK_"):
            options = self.integer("CONTROL_OPTS")
            in_this_mode = self.mode is not Mode.Man or options & ControlOption.TRACK_IN_MAN
            return bool(options & ControlOption.TRACK_ENABLE and in_this_mode)
        return bool(self.mode & AUTOMATIC) and (port != "FF_VAL" or self.number("FF_GAIN") != 0)


class Feed(NamedTuple):
    """Where an input came from before the change."""

    source: State | None
    """None for a wire that was dead."""
    output: str


class Picture:
    """`now` is what a block holds. `before` is what its job was before this and any cut change."""

    def __init__(
        self,
        session: Session,
        edits: Iterable[BlockEdit],
        rewiring: Rewiring | None,
        entries: Mapping[LiveBlock, Entry],
        afresh: bool,
    ) -> None:
        """Unless `afresh`, what the planner has read is not read again."""
        self.session, self.entries, self._afresh = session, entries, afresh
        self.edits = {edit.block: edit for edit in edits}
        self.wires_now = Wiring(session, rewiring.now if rewiring and not afresh else None)
        absent = (block for block in self.edits if block.slot not in block.device.blocks)
        self.wires_after = Wiring(session, rewiring.after if rewiring else None, self.wires_now, absent)
        self.hosts = HostPaths(session, self.wires_now, self._is_alive)
        self._now: dict[LiveBlock, State] = {}
        self._before: dict[LiveBlock, State | None] = {}
        self._after: dict[LiveBlock, State] = {}
        if afresh:
            by_device: dict[int, list[BlockEdit]] = {}
            for edit in self.edits.values():
                by_device.setdefault(edit.block.device.address, []).append(edit)
            each(by_device.values(), self._read_again)

    def _read_again(self, edits: Iterable[BlockEdit]) -> None:
        for edit in edits:
            self.now(edit.block).values |= edit.block.read_afresh(edit.read)

    def _is_alive(self, wire: Wire) -> bool:
        reader = self.now(wire.reader)
        return reader.has(wire.input) and reader.integer(f"{wire.input}.STATUS") & ~3 not in _NOTHING_ARRIVES

    def edit(self, block: LiveBlock) -> BlockEdit:
        return self.edits.get(block) or BlockEdit(block)

    def now(self, block: LiveBlock) -> State:
        if block not in self._now:
            self._now[block] = State(block, block.name, {} if self._afresh else self.edit(block).read)
        return self._now[block]

    def _found(self, block: LiveBlock) -> State:
        """Return the block as it was before this change and any cut one."""
        entry = self.entries.get(block)
        if entry is None or entry.is_start:
            return self.now(block)
        return State(block, block.name, entry.settings, self.now(block), entry.target, entry)

    def before(self, block: LiveBlock) -> State | None:
        """Return the state of the job that this block has afterwards, or None if that job is new."""
        if block not in self._before:
            edit, entry = self.edit(block), self.entries.get(block)
            is_resumed = entry is not None and entry.is_open and not entry.is_start
            if edit.predecessor and not (is_resumed and entry and entry.place):
                self._before[block] = self._found(edit.predecessor)
            else:
                self._before[block] = None if edit.is_new and not is_resumed else self._found(block)
        return self._before[block]

    def after(self, block: LiveBlock) -> State:
        if block not in self._after:
            edit = self.edit(block)
            before = self.before(block)
            inherited = before.target if before and (before.entry or before.block != block) else None
            target = inherited if edit.final is None else edit.final
            self._after[block] = State(block, edit.name, edit.values, self.now(block), target)
        return self._after[block]

    def ran(self, block: LiveBlock) -> bool:
        """Tell whether the block's job was running before the change."""
        before = self.before(block)
        return before is not None and before.runs

    def settings_of(self, block: LiveBlock) -> list[str]:
        """Name the standard settings that decide what a function block gives."""
        names = _standard_settings(block.type.kind) if block.type.is_function_block else ()
        return [name for name in names if name in block.type.by_name]

    def changed(self, block: LiveBlock) -> list[str]:
        """Name the settings in which the block will differ from what its job had."""
        if (before := self.before(block)) is None:
            return []
        names = [*self.edit(block).values, *(before.entry.settings if before.entry else ())]
        names += self.settings_of(block) if before.block != block else ()
        after, by_name = self.after(block), block.type.by_name
        return [
            name
            for name in dict.fromkeys(names)
            if before.has(name) and not same(by_name[name], before.whole(name), after.whole(name))
        ]

    def feeds(self, block: LiveBlock) -> dict[str, Feed]:
        """Return what fed each input of the block's job."""
        if (before := self.before(block)) is None:
            return {}
        if before.entry and before.entry.inputs is not None:
            return {
                n: Feed(self._at(tuple(at[:2])), "".join(at[2:])) for n, at in before.entry.inputs.items()
            }
        wires = self.wires_now.into(before.block).items()
        return {
            port: Feed(self._found(wire.source) if wire.source else None, wire.output) for port, wire in wires
        }

    def _at(self, place: Place) -> State | None:
        blocks = (*self.entries, *self.session.blocks()) if place else ()
        return next((state for state in map(self._found, blocks) if state.place == place), None)

    def reach(self, start: Iterable[LiveBlock]) -> list[LiveBlock]:
        """Return these blocks and all that their values or statuses can reach, now or afterwards."""
        reached = list(dict.fromkeys(start))
        starts = len(reached)
        for number, block in enumerate(reached):
            if number < starts or self.after(block).mode is not Mode.OOS or self.now(block).runs:
                reached += [reader for reader in self._readers(block) if reader not in reached]
        return reached

    def _readers(self, block: LiveBlock) -> list[LiveBlock]:
        if not self.wires_now.is_known:
            return [other for other in self.session.blocks() if other.type.is_output]
        wires = [*self.wires_now.out_of(block), *self.wires_after.out_of(block), *self.hosts.out_of(block)]
        return list(dict.fromkeys(wire.reader for wire in wires))

    def depth(self, block: LiveBlock, behind: tuple[LiveBlock, ...] = ()) -> int:
        """Count the blocks on the longest way that this one's output takes now."""
        wires = (wire for wire in self.wires_now.out_of(block) if not wire.is_feedback)
        readers = (wire.reader for wire in wires if wire.reader not in (block, *behind))
        return max((1 + self.depth(reader, (block, *behind)) for reader in readers), default=0)

    def valves_after(self, block: LiveBlock, passes: Callable[[Wire], bool]) -> Iterator[LiveBlock]:
        """Yield the output blocks that this one will drive, along wires that pass. It may be one itself."""
        reached = [block]
        for other in reached:
            if other.type.is_output:
                yield other
            elif not self.wires_now.is_known:
                wires = (Wire(other, "", valve, "CAS_IN") for valve in self._readers(other))
                yield from (wire.reader for wire in wires if passes(wire))
            else:
                onward = (*self.wires_after.out_of(other), *self.hosts.out_of(other))
                readers = (wire.reader for wire in onward if passes(wire))
                reached += [reader for reader in dict.fromkeys(readers) if reader not in reached]

    def served_by(self, block: LiveBlock) -> list[LiveBlock]:
        """Return the function blocks that depend on a resource or transducer block."""
        device = block.device
        functions = [other for other in device.blocks.values() if other.type.is_function_block]
        if block.type.kind == "RB":
            return functions
        # A device's other transducer blocks may work their values out from the first.
        is_first = block == next(other for other in device.blocks.values() if other.type.kind == "TB")
        channels = device.type.channels if device.type else {}

        def is_behind(function: LiveBlock) -> bool:
            channel = channels.get(self.now(function).integer("CHANNEL"))
            return is_first or not channel or channel.transducer in ("", block.slot)

        return [other for other in functions if "CHANNEL" in other.type.by_name and is_behind(other)]

    @property
    def targets(self) -> dict[LiveBlock, int]:
        """Return the target of every block whose mode was looked at."""
        return {block: state.target for block, state in self._now.items() if "MODE_BLK" in state.values}
