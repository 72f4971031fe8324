"""Carries out a change: look again, journal, hold the valves, write, release, and save."""

import logging
from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from typing import TypeAlias

from fbconfig.errors import BusError, FbconfigError, InputError, RefusedError
from fbconfig.library.quirks import quirks_of_device_id
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain, to_raw
from fbconfig.online.change import driving, journal
from fbconfig.online.change.change import Change, R, Result
from fbconfig.online.change.describe import left_how, left_in_manual
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.change.holding import Holding, OperatorError
from fbconfig.online.change.impact import Impact
from fbconfig.online.change.lock import bus_lock
from fbconfig.online.change.offer import NeedsStopError, with_offer
from fbconfig.online.change.release import Release
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice, WrongModeError, patiently
from fbconfig.online.live.modes import with_message
from fbconfig.online.live.tuning import remember
from fbconfig.progress import Progress, cancel_on_signals
from fbconfig.project import record_folder
from fbconfig.project.model import Project
from fbconfig.project.opened import OpenProject
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.records import leading, mode_text

_log = logging.getLogger(__name__)

Keeper: TypeAlias = Callable[[Callable[[Project], Project]], str]
"""Applies an edit to the project and saves it. It returns where, or nothing if the edit changed nothing,
and raises InputError if the project cannot be saved."""
_WATCH_SECONDS = 0.5
_CHANGED = "has changed since the plan was made"
RECOVER = "`fbconfig recover` puts that back."


def keeper_of(opened: OpenProject | None) -> Keeper | None:
    """Return the keeper for a project that is saved after each change."""
    if opened is None:
        return None

    def keep(edit: Callable[[Project], Project]) -> str:
        if (project := edit(opened.project)) is opened.project:
            return ""
        opened.save(project)
        return opened.store.display

    return keep


def execute(
    change: Change[R],
    progress: Progress | None = None,
    consent: Consent = Consent.NONE,
    keep: Keeper | None = None,
) -> R:
    """Carry out a change that the user has agreed to. An error says what it has left behind.

    Where a device refuses a write for its block's mode, a NeedsStopError offers a plan that stops the block.
    """
    change.require(consent)
    progress = progress or Progress()
    with cancel_on_signals(progress, again=True):
        try:
            with nullcontext() if change.is_operators else bus_lock(change.session.bus):
                result = Run(change, progress, consent).carry_out(change.work)
        except WrongModeError as error:
            raise with_offer(change, error) from None
        _keep(change, result, keep)
    return result


def execute_unasked(
    change: Change[R],
    progress: Progress | None = None,
    consent: Consent = Consent.NONE,
    keep: Keeper | None = None,
) -> R:
    """Carry out a change for a caller that asks nobody, and take each offer that the consent covers."""
    try:
        return execute(change, progress, consent, keep)
    except NeedsStopError as error:
        error.require(consent)
        error.offer.effects(consent)  # While the blocks are as it found them.
        result: R = execute_unasked(error.offer, progress, consent, keep)
        return result


def _keep(change: Change[Result], result: Result, keep: Keeper | None) -> None:
    if keep is None or not result.has_keepsake:
        _keep_in_folder(result)
        return
    segment = change.session.segment.segment.name if change.session.segment else ""
    try:
        where = keep(lambda project: result.kept_in(project, segment))
    except InputError as error:
        result.unsaved = f"The work on the bus is done, but the project does not have it. {error}"
        _keep_in_folder(result)
    else:
        result.saved = bool(where)
        result.notices += [f"Saved in {where}."] if where else []


def _keep_in_folder(result: Result) -> None:
    if result.record:
        try:
            record_folder.add(result.record)
        except InputError as error:
            result.notices.append(
                f"No project keeps the record of this, and neither does your folder. {error}"
            )
        else:
            result.notices.append("No project keeps the record, so your folder does. See `fbconfig records`.")


def power_notices(device_ids: Iterable[str]) -> list[str]:
    """Return the warning for changed devices that need time to store what was written, if any does."""
    seconds = max((quirks_of_device_id(each).store_seconds for each in device_ids), default=0)
    return [f"Leave the power on for {seconds} s, until what was written is stored."] if seconds else []


class Run:
    """A change that is being carried out, as its work sees it."""

    def __init__(self, change: Change[Result], progress: Progress, consent: Consent) -> None:
        self.change, self.progress, self.consent = change, progress, consent
        self.session, self.bus = change.session, change.session.bus
        self.notices: list[str] = []
        self.half_written: set[LiveBlock] = set()
        """The work adds a block before it writes to it. After a failure, what depends on it stays held."""
        self.stored: set[str] = set()
        """The work adds the id of each device in which it has changed a setting."""
        self.way_on = RECOVER
        """What the user can do about blocks that a failure leaves stopped."""
        self.on_step: Callable[[LiveBlock, str], None] = lambda block, text: _log.info("%s", text)
        """It is told of each write that the executor makes itself."""
        self.last_of_all: list[Callable[[bool], list[str]]] = []
        """What follows the release, also after a failure. Each takes `is_operated`, and returns notices."""
        self.is_operated = False
        """An operator has stepped in."""
        self._holding = Holding(change.impact, set(), lambda block, text: self.on_step(block, text))
        self._release: Release | None = None

    def carry_out(self, work: "Callable[[Run], R]") -> R:
        journal.under_way.add(self._holding.id)
        try:
            self._adopt(self._look_again())
            if self.change.holds_first:
                self.hold()
            result = work(self)
            self.release()
        except BaseException as error:
            self._clear_up(error)
            self.is_operated |= isinstance(error, OperatorError)
            if words := " ".join(self._finish()[0]):
                _add_words(error, words)
            raise
        else:
            notices, is_whole = self._finish()
            self.notices += notices
            result.passed &= is_whole
        finally:
            journal.under_way.discard(self._holding.id)
        for edit in self.change.edits:
            remember(edit.block, edit.values, edit.name)
        result.notices += [*self._left_by_choice(), *self.notices, *power_notices(self.stored)]
        return result

    def _left_by_choice(self) -> list[str]:
        impact = self._holding.impact
        holds = (impact.holds[valve] for valve in left_in_manual(impact, self.consent))
        return sorted(
            f"{hold.name} is left {left_how(hold)}. "
            f"Put it back in {mode_text(leading(hold.final))} when all is ready."
            for hold in holds
            if not impact.picture.edit(hold.block).leaves
        )

    def _finish(self) -> tuple[list[str], bool]:
        """A failure here must not cost the result or hide the first error, so it becomes a notice."""
        notices: list[str] = []
        while self.last_of_all:
            try:
                notices += self.last_of_all.pop()(self.is_operated)
            except FbconfigError as error:
                return [*notices, f"{error} So a block is left set up to run alone. {RECOVER}"], False
        return notices, True

    def _look_again(self) -> Impact:
        """The user may have looked at the plan for a long time."""
        try:
            return self._assess_again()
        except BusError as error:
            raise with_message(error, f"{error} Nothing was written.") from None

    def _assess_again(self) -> Impact:
        change, planned = self.change, self.change.impact
        blocks = [*planned.picture.edits, *planned.holds]
        devices = {
            device.address: device for device in (*change.devices, *(block.device for block in blocks))
        }
        changed = [name for name in each(devices.values(), self._other_device) if name]
        if not (changed or self.session.is_brief):
            changed = [words for words in map(_other_tag, planned.picture.edits) if words]
        if changed:
            self.session.forget()
        elif change.is_operators:
            return planned
        else:
            if planned.upsets or planned.risks:
                self.session.forget_if_stale()
            impact = change.assess(afresh=True)
            changed = self._differences(planned, impact)
        if changed:
            causes = (f"{cause}." for cause in dict.fromkeys(changed))
            raise RefusedError("\n".join([*causes, "Nothing was written."]))
        return impact

    def _other_device(self, device: LiveDevice) -> str:
        return (
            ""
            if patiently(lambda: self.bus.identify(device.address)) == device.identity
            else f"{device.name} {_CHANGED}"
        )

    def _differences(self, planned: Impact, impact: Impact) -> list[str]:
        picture, then = impact.picture, planned.picture.targets
        edits = [edit for edit in picture.edits.values() if "ST_REV" in edit.read]
        changed = [e.block for e in edits if picture.now(e.block).whole("ST_REV") != e.read["ST_REV"]]
        relied = (*planned.holds, *planned.still, *impact.holds, *impact.still, *planned.upsets)
        changed += [block for block in relied if block in then and picture.now(block).target != then[block]]
        changed += [block for block, hold in impact.holds.items() if hold.mode and block not in planned.holds]
        changed += [valve for valve in impact.risks if valve not in planned.risks]
        if self.change.left_over:
            held = {block: (e.change, e.stop, e.target) for block, e in journal.load(self.session).items()}
            stopped = ((b, e) for b, e in self.change.left_over.items() if e.stop != e.target)
            changed += [block for block, e in stopped if held.get(block) != (e.change, e.stop, e.target)]
        return [self._what_changed(impact, block, then) for block in changed]

    def _what_changed(self, impact: Impact, block: LiveBlock, then: Mapping[LiveBlock, int]) -> str:
        name, state = impact.picture.edit(block).name, impact.picture.now(block)
        is_moved = then.get(block, state.target) != state.target
        return f"{name} {_CHANGED}" + f": someone has put it in {mode_text(state.mode)}" * is_moved

    def _adopt(self, impact: Impact) -> None:
        self._holding.impact, self._holding.left_manual = impact, left_in_manual(impact, self.consent)

    def hold(self, backup: str = "", instead: Change[Result] | None = None, afresh: bool = False) -> None:
        """Journal, hold and stop what the change needs.

        After long preparations, `afresh` goes by the modes as they are now. After preparations that alter
        the plan, `instead` is the new one. Either is refused if it could move a valve that was not agreed on.
        """
        if instead or afresh:
            impact = (instead or self.change).assess(afresh=True)
            if more := [valve.name for valve in impact.risks if valve not in self.change.impact.risks]:
                raise WouldMoveError([f"As things stand now, {', '.join(more)} may move too."], [])
            self._adopt(impact)
        self._holding.backup = backup
        self._holding.engage(self.progress.check)

    def just_read(self, block: LiveBlock) -> Mapping[str, Value]:
        """Return what was read of a block after the yes, unless holding anything has taken time since."""
        impact = self._holding.impact
        return {} if impact.holds or impact is self.change.impact else impact.picture.now(block).values

    def holds(self, block: LiveBlock) -> bool:
        """Tell whether the executor has this block's mode, setpoint and output in hand."""
        return block in self._holding.stopped

    @property
    def has_stopped_a_loop(self) -> bool:
        """Tell whether a block that was running is stopped or held, and is to run again."""
        holds = (self._holding.holds[block] for block in self._holding.stopped)
        return any(self.ran(hold.block) and hold.final != hold.meanwhile for hold in holds)

    def drives_a_valve(self, block: LiveBlock) -> bool:
        """Tell whether a valve that is to go back into control depends on a running block."""
        impact, holding = self._holding.impact, self._holding
        if not self.ran(block) or self.consent is not Consent.NONE:
            return False
        return any(each.type.is_output and each in holding.taken for each in impact.zone([block]))

    def ran(self, block: LiveBlock) -> bool:
        return self._holding.impact.job(block) is not None and self._holding.impact.picture.ran(block)

    def watch(self) -> None:
        """Raise OperatorError if someone has put a block in control that must be still."""
        driving.watch(self._holding)
        self._holding.watch()

    def check(self) -> None:
        """Stop here if the user has cancelled, or an operator has stepped in. Call it before each step."""
        self.progress.check()
        self.watch()

    def wait_until(self, condition: Callable[[], bool], seconds: float) -> bool:
        """Poll on the bus's clock, and `check` meanwhile. Return False if the time runs out."""

        def checked() -> bool:
            self.check()
            return condition()

        return self.bus.wait_until(checked, seconds, _WATCH_SECONDS)

    def sleep(self, seconds: float) -> None:
        self.wait_until(lambda: False, seconds)

    def write_for_now(self, block: LiveBlock, path: str, value: Plain, back: Plain | None = None) -> None:
        """Write a value that must not outlast the change, such as a simulation's switch.

        It is journalled first. `back`, or else the present value, is put back before any block is released,
        unless somebody has changed the value meanwhile.
        """
        parameter, member = block.find(path)
        part, entry = member or parameter, self._holding.entries.get(block)
        earlier = entry.undo.get(path) if entry else None
        back = earlier[1] if earlier else to_plain(part, block.read(path)) if back is None else back
        self._holding.note_undo(block, path, [value, back])
        block.write(path, to_raw(part, value, strict=False))

    def drive(self, valve: LiveBlock, name: str, value: float) -> None:
        """Move a valve through its setpoint or output. It is driven back before any block is released.

        From now on, `check` stops the work if someone gives the valve another mode or value.
        """
        driving.drive(self._holding, valve, name, value)

    def drive_back(self, valve: LiveBlock) -> None:
        """Drive a valve back now, for work that wants to see it there before the release."""
        if (entry := self._holding.entries.get(valve)) and entry.driven:
            with audit.at_any_cost():
                self.notices += driving.drive_back(self._holding, valve)

    def leave(self, block: LiveBlock, path: str) -> None:
        """Let a value from `write_for_now` stay as it is."""
        self._holding.note_undo(block, path, None)

    def release(self, unsafe: Iterable[LiveBlock] = ()) -> None:
        """End the holds, once all writes are made. The work calls it only if it has more to do after that.

        What depends on an `unsafe` block stays held, and is named in a notice.
        """
        if self._release is None:
            self._release = release = Release(self._holding, list(unsafe), is_done=True)
            release.run()
            self.notices += release.notices
            if release.errors:
                raise release.errors[0]
            self.notices += [f"{left} {self.way_on}"] if (left := release.left_text()) else []

    def _clear_up(self, error: BaseException) -> None:
        if not self._holding.entries:
            return
        release = self._release
        if release is None:
            self._release = release = Release(self._holding, self.half_written, is_done=False)
            release.run()
        left = release.left_text()
        words = [*release.notices, f"{left} {self.way_on}" if left else "No block is left out of service."]
        if not (left or self._holding.taken):
            return
        _add_words(error, " ".join(words))


def _other_tag(block: LiveBlock) -> str:
    """In a session that has lasted, another host may have moved the tag that the user has named."""
    device = block.device
    if block.slot not in device.blocks:
        return ""
    tag = device.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, block.index).tag
    if tag == block.tag:
        return ""
    return f"{block.name} {_CHANGED}: {device.name}.{block.slot} is tagged {tag or 'nothing'} now"


def _add_words(error: BaseException, words: str) -> None:
    if isinstance(error, FbconfigError):
        with_message(error, f"{error}\n{words}")
    else:
        error.add_note(words)
