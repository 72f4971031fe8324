"""Which blocks a change must hold or stop, and which valves it may move."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field

from fbconfig.online.change.edit import Upset, has_a_valve
from fbconfig.online.change.meaning import MAIN_INPUTS, SAME, Line, Meanings
from fbconfig.online.change.picture import AUTOMATIC, Picture, State
from fbconfig.online.change.risks import Concern, Concerns
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.modes import stop_mode
from fbconfig.online.live.wiring import Wire
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import leading
from fbconfig.protocol.standard import ControlOption, StatusOption, WriteLock
from fbconfig.protocol.structures import Status
from fbconfig.words import address_text

_ACTING = ("PID", "PD", "RA", "BG", "ML", "DC", "FB")
"""Controllers, and whatever is unknown."""
_SHEDS = StatusOption.MAN_IF_IN_BAD | StatusOption.NEXT_MODE_IF_CAS_IN_BAD | StatusOption.MAN_IF_TRACK_BAD
_TRACKS = ControlOption.SP_TRACKS_IN_MAN | ControlOption.SP_TRACKS_IN_ROUT | ControlOption.SP_TRACKS_IN_LO


@dataclass
class Hold:
    """What the executor does with one block's mode, setpoint and output."""

    block: LiveBlock
    name: str
    found: int
    """Its target now."""
    mode: Mode | None
    """The mode that it is taken to, if any."""
    final: int
    starts: str = ""
    given: Mapping[str, Value] = field(default_factory=dict)
    lines: Mapping[str, Line] = field(default_factory=dict)
    """For its setpoint and output, where they must be converted or brought over from before."""
    tracks: bool = False
    """Its setpoint follows its measurement while its loop is open."""
    stands_by: float | None = None
    """The output of a controller in Man that a selector passes over, which an open loop makes it lose."""

    @property
    def meanwhile(self) -> int:
        return int(self.mode or self.found)


class Impact:
    """It only reads, and no more than the edits make necessary."""

    def __init__(self, picture: Picture, resumed: Collection[LiveBlock] = ()) -> None:
        """`resumed` are the blocks that a cut change has left, and that this one puts back."""
        self.picture, self.meanings = picture, Meanings(picture)
        self._concerns = Concerns(picture, self.meanings)
        self.holds: dict[LiveBlock, Hold] = {}
        self.upsets = dict(self._upsets())
        """The running function blocks whose outputs will be bad or false."""
        self.still: dict[LiveBlock, int] = {}
        """With their targets, the blocks that need no hold as long as nobody puts them in control."""
        self.risks: dict[LiveBlock, list[str]] = {}
        """By valve, why it may move. That needs consent."""
        self.unheld: dict[LiveBlock, str] = {}
        """By valve, why it cannot be held."""
        self._stopped_valves: dict[LiveBlock, str] = {}
        """By valve whose block is out of service, why it may move all the same."""
        self.warnings: list[str] = []
        self.unfinished = [b for b, entry in picture.entries.items() if entry.is_edited and b not in resumed]
        """The blocks that a cut change has half written, and that this one does not finish."""
        self._hold_edited(resumed)
        for concern in self._concerns:
            self._weigh(concern)
        for block, upset in self.upsets.items():
            self._hold_after(block, upset)
        self._take_driven()
        self._watch_setpoints()
        if self.upsets or self.risks:
            self.warnings += self._blind_spots()

    def _upsets(self) -> Iterator[tuple[LiveBlock, Upset]]:
        picture = self.picture
        for block, edit in picture.edits.items():
            is_stopped = edit.needs is not None and self._stop_mode(block, edit.needs) is not None
            upset = edit.upset or (Upset.PAUSE if is_stopped else None)
            if upset is not None and (edit.upset or picture.now(block).runs):
                blocks = [block] if block.type.is_function_block else picture.served_by(block)
                yield from (
                    (each, picture.edit(each).upset or upset) for each in blocks if picture.now(each).runs
                )

    def _stop_mode(self, block: LiveBlock, needed: Mode | None) -> Mode | None:
        if needed is None:
            return None
        now, after = self.picture.now(block).modes, self.picture.after(block).modes
        return stop_mode(block.type, needed, now.target, now.permitted & after.permitted)

    def _hold_edited(self, resumed: Collection[LiveBlock]) -> None:
        picture = self.picture
        for block in dict.fromkeys([*picture.edits, *resumed]):
            edit = picture.edit(block)
            mode = self._stop_mode(block, edit.needs)
            has_own_modes = edit.final is not None and not edit.is_operated
            if mode or has_own_modes or edit.predecessor or block in resumed or self._lines(block):
                self._hold(block, mode)

    def _hold(self, block: LiveBlock, mode: Mode | None) -> Hold:
        picture, edit = self.picture, self.picture.edit(block)
        if block not in self.holds:
            found, final = picture.now(block).target, picture.after(block).target
            self.holds[block] = Hold(
                block, edit.name, found, None, final, edit.starts, edit.given, self._lines(block)
            )
        hold = self.holds[block]
        hold.mode = hold.mode or mode
        return hold

    def _lines(self, block: LiveBlock) -> dict[str, Line]:
        before = self.picture.before(block) if block.type.is_function_block else None
        if before is None or self.picture.edit(block).starts:
            return {}
        is_brought = before.block != block or bool(
            before.entry and before.entry.stop == Mode.OOS != before.entry.target
        )
        lines = {
            "SP": self.meanings.setpoint(block),
            "OUT": self.meanings.output(block),
            "SP_D": SAME,
            "OUT_D": SAME,
        }
        by_name = block.type.by_name
        return {
            name: line
            for name, line in lines.items()
            if name in by_name and by_name[name].writable and (is_brought or not line.agrees(SAME, None))
        }

    def _weigh(self, concern: Concern) -> None:
        picture = self.picture

        def passes(wire: Wire, despite_man: bool) -> bool:
            reader = picture.after(wire.reader)
            if wire.is_feedback or not picture.ran(wire.reader) or picture.edit(wire.reader).starts:
                return False
            is_open = despite_man and reader.mode is Mode.Man and not wire.reader.type.is_output
            return reader.follows(wire.input) or is_open

        def valves(despite_man: bool) -> list[LiveBlock]:
            found = picture.valves_after(concern.block, lambda wire: passes(wire, despite_man))
            return [valve for valve in found if picture.ran(valve) or picture.now(valve).runs]

        moved = valves(concern.despite_man) if concern.acts else []
        for valve in moved:
            reasons = self.risks.setdefault(valve, [])
            reasons += [concern.reason] if concern.reason not in reasons else []
            self._hold_valve(valve)
        if concern.acts and concern.block not in moved and has_a_valve(concern.block):
            self._stopped_valves.setdefault(concern.block, concern.reason)
        if not moved and (concern.despite_man or valves(True)):
            reason = concern.reason[0].upper() + concern.reason[1:]
            self.warnings.append(f"{reason}. That moves no valve in the present modes.")
            self._rely_on(picture.reach([concern.block]))

    def _rely_on(self, blocks: Collection[LiveBlock]) -> None:
        for block in blocks:
            state = self.picture.now(block)
            if (block.type.is_output or is_acting(block)) and not is_in_control(block, state.target):
                self.still[block] = state.target

    def _hold_after(self, source: LiveBlock, upset: Upset) -> None:
        picture = self.picture
        reached = [block for block in picture.reach([source]) if not picture.edit(block).leaves]
        for block in reached:
            state = picture.now(block)
            if block.type.is_output and state.runs and is_in_control(block, state.target):
                self._hold_valve(block)
            elif is_acting(block) and state.integer("STATUS_OPTS") & _SHEDS and state.runs:
                self._hold_controller(block)
        self._rely_on([block for block in reached if block.type.is_output])
        if upset is not Upset.PAUSE:
            first = [block for block in self._first_acting(source) if not picture.edit(block).leaves]
            self._rely_on(first)
            for block in first:
                self._hold_controller(block)

    def _first_acting(self, source: LiveBlock) -> Iterator[LiveBlock]:
        reached = [source]
        for block in reached:
            for wire in self.picture.wires_now.out_of(block):
                if is_acting(wire.reader) and not wire.is_feedback:
                    yield wire.reader
                elif not (wire.is_feedback or wire.reader.type.is_output or wire.reader in reached):
                    reached.append(wire.reader)

    def _hold_controller(self, block: LiveBlock) -> None:
        mode = self._stop_mode(block, Mode.Man)
        if mode is Mode.Man and not self._is_locked(block):
            self._hold(block, mode)
        elif mode:
            self.warnings.append(f"{block.name} cannot be held in Man, so it sees what this change does.")

    def _hold_valve(self, valve: LiveBlock) -> None:
        state = self.picture.now(valve)
        if self._is_locked(valve):
            self.unheld[valve] = f"{valve.device.name} is write-locked, so it cannot be held"
            reasons = self.risks.setdefault(valve, [])
            reasons += [] if reasons else [self.unheld[valve]]
            return
        permitted = state.modes.permitted & self.picture.after(valve).modes.permitted & valve.type.modes
        steady = [Mode.Man, Mode.Auto] if valve.type.kind in ("AO", "DO") else []
        mode = next((mode for mode in steady if mode & permitted), Mode.OOS)
        self._hold(valve, None if state.mode in (Mode.OOS, Mode.Man, mode) else mode)

    def _take_driven(self) -> None:
        for valve, edit in self.picture.edits.items():
            if edit.driven_in and edit.risk:
                self.risks[valve], self.unheld[valve] = [edit.risk], "this work is there to move it"
            if edit.driven_in and (state := self.picture.now(valve)).runs:
                self._hold(valve, None).mode = None if state.target == edit.driven_in else edit.driven_in

    def _is_locked(self, block: LiveBlock) -> bool:
        resource = block.device.blocks["RB"]
        states = (self.picture.now(resource), self.picture.after(resource))
        return all(state.get("WRITE_LOCK") == WriteLock.LOCKED for state in states)

    def _watch_setpoints(self) -> None:
        picture = self.picture
        opened = [block for block, hold in self.holds.items() if hold.mode and picture.now(block).runs]
        sources = [*(block for block in opened if block.type.is_function_block), *self.upsets]
        for block in dict.fromkeys([*picture.reach(sources), *self.holds]):
            before = picture.before(block) if is_acting(block) else None
            is_own = before is not None and before.has("SP") and before.mode in (Mode.Auto, Mode.Man)
            if before and is_own and not picture.edit(block).leaves:
                options = before.integer("CONTROL_OPTS") | picture.after(block).integer("CONTROL_OPTS")
                if options & _TRACKS and not self._is_locked(block):
                    self._hold(block, None).tracks = True
            if before and before.mode is Mode.Man and before.block == block and not self._is_locked(block):
                back = Status.of(before.integer("BKCAL_IN.STATUS"))
                if back.is_not_selected and not picture.edit(block).leaves:
                    self._hold(block, None).stands_by = before.operating("OUT")

    def _blind_spots(self) -> Iterator[str]:
        picture = self.picture
        for address in sorted(set(picture.session.silent)):
            yield f"Node {address_text(address)} does not answer: a valve in it is not held."
        if not picture.wires_now.is_known:
            yield "This interface cannot read wires, so every valve in Cas is taken to depend on this."
        for block in self.upsets:
            is_published = picture.wires_now.publishes(block) and not block.type.is_output
            if is_published and not picture.wires_now.out_of(block):
                yield f"{block.name} is published for a host. What it drives elsewhere is not held."

    def deliberate_moves(self) -> dict[LiveBlock, str]:
        """Return the valves that move because the user asks for just that, each with the reason."""
        picture, moves = self.picture, dict(self._stopped_valves)

        def passes(wire: Wire) -> bool:
            return picture.after(wire.reader).follows(wire.input)

        for block, edit in sorted(picture.edits.items(), key=lambda item: not item[0].type.is_output):
            if not (reason := edit.on_purpose or self._start_reason(block)):
                continue
            for source in [block] if block.type.is_function_block else picture.served_by(block):
                state = picture.after(source)
                if picture.after(block).mode is Mode.OOS:
                    valves = self._tripped_after(source)
                    if source is not block and source.type.is_output and picture.now(source).runs:
                        moves.setdefault(source, f"{reason}, and a positioner may drop its drive then")
                else:
                    valves = picture.valves_after(source, passes) if state.mode is not Mode.OOS else iter(())
                moves |= {valve: reason for valve in valves if valve not in moves}
        for valve, entry in picture.entries.items():
            if entry.driven and valve in self.holds and not self.holds[valve].mode:
                moves[valve] = "it goes back to where it was found"
        return moves

    def _start_reason(self, block: LiveBlock) -> str:
        picture, edit = self.picture, self.picture.edit(block)
        if (edit.starts or edit.is_rewired) and picture.after(block).mode is Mode.OOS:
            return ""
        if edit.starts:
            return "its loop is put in service"
        if edit.predecessor and block.type.is_output:
            return f"it takes over from the valve of {edit.predecessor.device.name}"
        if edit.is_rewired and picture.ran(block):
            live = {port for port, feed in picture.feeds(block).items() if feed.source}
            wires = picture.wires_after.into(block).values()
            closed = (w.input for w in wires if w.source and w.input not in live and w.input in MAIN_INPUTS)
            if port := next(filter(picture.after(block).follows, closed), ""):
                return f"{edit.name}.{port} gets a value"
        return ""

    def _tripped_after(self, block: LiveBlock) -> Iterator[LiveBlock]:
        for wire in self.picture.wires_after.out_of(block):
            yield from () if wire.is_feedback else self._concerns.tripped_by(wire.reader, wire.input)
        for wire in self.picture.hosts.out_of(block):
            if self.picture.after(wire.reader).follows(wire.input):
                yield from self.picture.valves_after(
                    wire.reader, lambda each: self.picture.after(each.reader).follows(each.input)
                )

    def zone(self, blocks: Collection[LiveBlock]) -> list[LiveBlock]:
        """Return these blocks and all that depend on them."""
        picture = self.picture
        served = (
            each for block in blocks if not block.type.is_function_block for each in picture.served_by(block)
        )
        return [
            *blocks,
            *picture.reach([*(block for block in blocks if block.type.is_function_block), *served]),
        ]

    def job(self, block: LiveBlock) -> State | None:
        return None if self.picture.edit(block).starts else self.picture.before(block)


def may_track(controller: State) -> bool:
    """Tell whether a controller's setpoint follows its measurement in some mode."""
    return bool(controller.integer("CONTROL_OPTS") & _TRACKS)


def is_acting(block: LiveBlock) -> bool:
    """Tell whether a block acts on what it reads, where others only pass it on."""
    return block.type.kind in _ACTING


def is_in_control(block: LiveBlock, target: int) -> bool:
    """Tell whether, with this target, a block's output follows what it reads."""
    if block.type.kind in ("AO", "DO"):
        return leading(target) is not Mode.Man and leading(target) is not Mode.OOS and bool(target & Mode.Cas)
    return bool(leading(target) & AUTOMATIC)
