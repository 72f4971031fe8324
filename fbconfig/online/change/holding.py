"""Holds and stops the blocks of a change, each journalled first, and notes what they were doing."""

import logging
import math
import secrets
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.library.values.plain import Plain
from fbconfig.online.change import journal
from fbconfig.online.change.impact import Hold, Impact, is_acting, is_in_control
from fbconfig.online.change.journal import Entry
from fbconfig.online.change.picture import State
from fbconfig.online.change.waiting import cycle_seconds
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.modes import swap_target
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig.protocol.standard import ControlOption

_log = logging.getLogger(__name__)

OPERATING = ("SP", "SP_D", "OUT", "OUT_D")
_AT_REST = Mode.Man | Mode.IMan | Mode.LO | Mode.OOS


class OperatorError(RefusedError):
    """Someone else has changed a mode that the change relies on."""


def by_device(holds: Iterable[Hold], work: Callable[[Hold], None]) -> None:
    """Work on blocks in their order, and on their devices side by side."""
    groups: dict[int, list[Hold]] = {}
    for hold in holds:
        groups.setdefault(hold.block.device.address, []).append(hold)

    def in_order(group: list[Hold]) -> None:
        for hold in group:
            work(hold)

    each(groups.values(), in_order)


def operating_names(block: LiveBlock) -> list[str]:
    parameters = (block.type.by_name.get(name) for name in OPERATING)
    return [each.name for each in parameters if each and each.writable and each.member("VALUE")]


class Holding:
    """The state of one change's holds. `Release` takes them off."""

    def __init__(
        self, impact: Impact, left_manual: set[LiveBlock], report: Callable[[LiveBlock, str], None]
    ) -> None:
        self.id = secrets.token_hex(8)
        self.impact, self.left_manual, self.report = impact, left_manual, report
        self.entries: dict[LiveBlock, Entry] = {}
        self.holds: dict[LiveBlock, Hold] = {}
        self.taken: set[LiveBlock] = set()
        """The blocks whose target it has changed, or may have."""
        self.backup = ""
        self._untracked: list[Hold] = []
        """The controllers whose setpoints will track, and are still the operator's."""
        self._cycles: dict[int, float] = {}

    @property
    def stopped(self) -> set[LiveBlock]:
        """Return the blocks that it keeps from their modes, also those that a cut change had stopped."""
        resumed = (b for b, entry in self.impact.picture.entries.items() if entry.stop != entry.target)
        return self.taken | {block for block in resumed if block in self.holds}

    @property
    def is_journalled(self) -> bool:
        """Tell whether any mode is at stake. A change that has none leaves nothing to put back."""
        is_resumed = any(block in self.impact.picture.entries for block in self.holds)
        return is_resumed or any(hold.mode or hold.final != hold.found for hold in self.holds.values())

    def patience(self, block: LiveBlock) -> float:
        """Return the longest wait for a block to follow its target or its source."""
        return 5 + 6 * self.cycle(block)

    def cycle(self, block: LiveBlock) -> float:
        if block.device.address not in self._cycles:
            self._cycles[block.device.address] = cycle_seconds(block)
        return self._cycles[block.device.address]

    def forget_cycles(self) -> None:
        self._cycles.clear()

    def engage(self, check: Callable[[], None]) -> None:
        """Journal everything, then hold the valves, then the controllers, and then stop the rest."""
        picture = self.impact.picture
        holds = [
            h for b, h in self.impact.holds.items() if not picture.edit(b).leaves or b in self.left_manual
        ]
        self.holds = {hold.block: hold for hold in holds}
        self._write_journal()
        stops = [hold for hold in holds if hold.mode]
        jobs = ((hold, self.impact.job(hold.block)) for hold in holds if hold.tracks)
        self._untracked = [hold for hold, job in jobs if job and job.block == hold.block and not job.entry]
        for stage in self._stages(stops):
            check()
            self._note_setpoints()
            self._watch(self.impact.still)
            self._save([hold.block for hold in stage])
            by_device(stage, self._take)
            self._await_tracking()
            by_device(stage, self._come_to_rest)
        by_device(stops, self._note_frozen)
        journal.try_to_save({hold.block: self.entries[hold.block] for hold in stops})

    def _stages(self, stops: list[Hold]) -> list[list[Hold]]:
        """A controller that outlasted what feeds it could change its own target, so it comes before that."""
        picture = self.impact.picture

        def rank(hold: Hold) -> tuple[int, int]:
            block = hold.block
            if block.type.is_output:
                return 0, 0
            if is_acting(block) and picture.now(block).runs:
                return 1, picture.depth(block)
            return 2, 0

        ranks = {hold.block: rank(hold) for hold in stops}
        stops = sorted(stops, key=lambda hold: not hold.block.type.is_function_block)
        return [[hold for hold in stops if ranks[hold.block] == level] for level in sorted({*ranks.values()})]

    def _note_setpoints(self) -> bool:
        """Note what the operator has entered up to now. Tell whether those loops are all open."""
        entered: dict[LiveBlock, Entry] = {}
        closed: list[LiveBlock] = []

        def look(hold: Hold) -> None:
            block, entry = hold.block, self.entries[hold.block]
            setpoint = {"VALUE": block.read_float("SP.VALUE")}
            modes = block.read_modes()
            if modes.actual == leading(hold.found):
                closed.append(block)
            if modes.actual == Mode.OOS or _is_tracking(self.impact.picture.now(block), modes):
                self._untracked.remove(hold)
            elif entry.values.get("SP", setpoint) != setpoint:
                entered[block] = replace(entry, values={**entry.values, "SP": setpoint})

        by_device(list(self._untracked), look)
        self.entries |= entered
        if self.is_journalled:
            journal.try_to_save({block: self._so_far(block) for block in entered})
        return not any(hold.block in closed for hold in self._untracked)

    def _await_tracking(self) -> None:
        """The news of an open loop climbs a cascade by one block in each cycle."""
        picture, blocks = self.impact.picture, [hold.block for hold in self._untracked]
        if blocks:
            seconds = max((2 + picture.depth(block)) * self.cycle(block) for block in blocks)
            picture.session.bus.wait_until(self._note_setpoints, seconds)

    def _write_journal(self) -> None:
        picture = self.impact.picture
        if not self.is_journalled:
            by_device(self.holds.values(), self._note)
            return
        edited = (b for b, edit in picture.edits.items() if edit.values or edit.is_rewired or edit.upset)
        passive = (
            Hold(b, b.name, now := picture.now(b).target, None, now) for b in edited if b not in self.holds
        )
        by_device([*self.holds.values(), *passive], self._note)
        try:
            self._save(self.entries, is_ahead=True)
        except RefusedError:
            self.entries = {}
            raise

    def _save(self, blocks: Iterable[LiveBlock], is_ahead: bool = False) -> None:
        try:
            entries = {block: self._so_far(block) if is_ahead else self.entries[block] for block in blocks}
            journal.save(entries, keep_others=not self.impact.picture.entries)
        except InputError as error:
            raise RefusedError(f"No block is stopped unless the journal has it first. {error}") from None

    def _so_far(self, block: LiveBlock) -> Entry:
        """Until a block's turn comes, the mode that it is to be held in would be an operator's choice."""
        entry, hold = self.entries[block], self.holds.get(block)
        if hold and hold.mode and block not in self.taken and not entry.or_stop:
            return entry.let_go(hold.found, hold.tracks)
        return entry

    def _note(self, hold: Hold) -> None:
        picture, block = self.impact.picture, hold.block
        edit, job, earlier = picture.edit(block), self.impact.job(block), picture.entries.get(block)
        is_for_good = edit.leaves and block in self.left_manual
        entry = Entry(
            stop=hold.meanwhile,
            target=hold.meanwhile if is_for_good else job.target if job else hold.final,
            values={},
            tags=list({block.tag, edit.name, block.place_tag, *(earlier.tags if earlier else ())}),
            change=self.id,
            ran=picture.ran(block) and not hold.starts,
            is_start=bool(hold.starts),
            changed=[*(earlier.changed if earlier else ()), *edit.values],
            is_edited=bool(edit.values or edit.is_rewired or edit.needs or (earlier and earlier.is_edited)),
            undo={
                **(earlier.undo if earlier else {}),
                **(self.entries[block].undo if block in self.entries else {}),
            },
            or_stop=hold.found if hold.mode and earlier else 0,
            is_taken_over=bool(earlier and earlier.is_taken_over),
            backup=(earlier and earlier.backup) or self.backup,
        )
        names = operating_names(block) if block in self.holds else []
        if job:
            kept = [*picture.settings_of(block)] if entry.is_edited or edit.upset else []
            settings = {name: job.whole(name) for name in (*kept, *entry.changed) if job.has(name)}
            entry = replace(
                entry,
                values={name: {"VALUE": job.operating(name)} for name in names},
                settings={name: value for name, value in settings.items() if _can_be_stored(value)},
                place=list(job.place) if job.block != block or (job.entry and job.entry.place) else [],
            )
            if edit.is_rewired or job.block != block or (job.entry and job.entry.inputs is not None):
                feeds = picture.feeds(block).items()
                entry = replace(
                    entry, inputs={n: [*f.source.place, f.output] if f.source else [] for n, f in feeds}
                )
        is_own = leading(hold.found) in (Mode.Auto, Mode.Man, Mode.OOS) and not hold.tracks
        if "SP" in names and is_own and hold.meanwhile == Mode.OOS and not block.type.is_output:
            entry = replace(entry, seen={"SP": [picture.now(block).number("SP.VALUE")]})
        self.entries[block] = (
            replace(entry, seen=earlier.seen, driven=earlier.driven) if earlier and not hold.mode else entry
        )

    def _take(self, hold: Hold) -> None:
        self.report(hold.block, f"{'holding' if hold.mode is not Mode.OOS else 'stopping'} {hold.name}")
        self.taken.add(hold.block)
        if (other := swap_target(hold.block, hold.found, hold.meanwhile)) is not None:
            self.taken.discard(hold.block)
            raise OperatorError(
                f"Someone has put {hold.name} in {mode_text(leading(other))}, so this has stopped."
            )

    def _come_to_rest(self, hold: Hold) -> None:
        block, picture = hold.block, self.impact.picture
        if not (block.type.is_function_block and picture.now(block).runs):
            return
        if picture.edit(block).needs and not block.type.is_output:
            return
        resting = (
            _AT_REST | hold.meanwhile
            if hold.mode is Mode.Auto
            else Mode(hold.meanwhile) | Mode.IMan | Mode.OOS
        )
        resting |= (
            Mode.LO if not block.type.is_output or picture.now(block).modes.actual == Mode.LO else Mode(0)
        )
        if not block.device.bus.wait_until(
            lambda: bool(block.read_modes().actual & resting), self.patience(block)
        ):
            raise RefusedError(f"{hold.name} did not reach {mode_text(hold.meanwhile)}, so nothing was done.")

    def _note_frozen(self, hold: Hold) -> None:
        """From here on, a setpoint or an output that moves shows that somebody else is at work."""
        block, entry = hold.block, self.entries[hold.block]
        names = operating_names(block)
        if hold.mode is not Mode.OOS:
            names = [
                name
                for name in names
                if name.startswith("OUT") and block.type.is_output and hold.mode is Mode.Man
            ]
        frozen = {name: block.read_float(f"{name}.VALUE") for name in names}
        job, values = self.impact.job(block), dict(entry.values)
        if job and job.block == block and not job.entry:
            values |= {n: {"VALUE": value} for n, value in frozen.items() if not (hold.tracks and n == "SP")}
        seen = {name: [value] for name, value in frozen.items() if math.isfinite(value)}
        self.entries[block] = replace(entry, values=values, seen=seen, or_stop=0)

    def watch(self) -> None:
        """Raise OperatorError if a block that must be still has been put in control."""
        stopped = {
            block: self.holds[block].meanwhile for block in self.stopped if self.impact.picture.ran(block)
        }
        self._watch(self.impact.still | stopped)

    def _watch(self, targets: Mapping[LiveBlock, int]) -> None:
        stopped = self.stopped
        for block, expected in targets.items():
            target = block.target_mode()
            is_danger = is_in_control(block, target) or (
                expected == Mode.OOS and leading(target) is not Mode.OOS
            )
            if target != expected and is_danger and (block in stopped or is_in_control(block, target)):
                raise OperatorError(
                    f"Someone has put {block.name} in {mode_text(leading(target))}, so this has stopped."
                )

    def note_undo(self, block: LiveBlock, path: str, pair: list[Plain] | None) -> None:
        """Journal a value that is about to be written for a while. None takes the note away."""
        target = int(block.target_mode()) if block not in self.entries else 0
        entry = self.entries.get(block) or Entry(target, target, {}, [block.tag], self.id)
        undo = {name: each for name, each in entry.undo.items() if name != path} | (
            {path: pair} if pair else {}
        )
        entry = replace(entry, undo=undo)
        if pair is None:
            journal.try_to_save({block: entry})
        else:
            try:
                journal.save({block: entry})
            except FbconfigError as error:
                raise RefusedError(
                    f"{block.name}.{path} is not set unless the journal has it. {error}"
                ) from None
        self.entries[block] = entry


def _is_tracking(controller: State, modes: Modes) -> bool:
    options, target = controller.integer("CONTROL_OPTS"), leading(modes.target)
    return bool(
        (target is Mode.Man and options & ControlOption.SP_TRACKS_IN_MAN)
        or (target is Mode.ROut and options & ControlOption.SP_TRACKS_IN_ROUT)
        or (modes.actual & (Mode.IMan | Mode.LO) and options & ControlOption.SP_TRACKS_IN_LO)
    )


def _can_be_stored(value: Value) -> bool:
    if isinstance(value, Mapping):
        return all(map(_can_be_stored, value.values()))
    return (
        all(map(_can_be_stored, value)) if isinstance(value, list) else isinstance(value, int | float | str)
    )
