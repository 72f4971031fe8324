"""A method's run as a change: the executor holds the valves, and the journal has its modes."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.library.conditions import references
from fbconfig.library.menus import Method, Place
from fbconfig.library.methods import why_not_runnable
from fbconfig.library.methods.survey import Survey, survey
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import to_plain, to_text
from fbconfig.online.change import executor
from fbconfig.online.change.change import Change, Result, SegmentEdit
from fbconfig.online.change.edit import BlockEdit, Upset, leaving
from fbconfig.online.change.effects import Consent, Effect, EffectKind
from fbconfig.online.change.impact import Impact
from fbconfig.online.change.records import work_record
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.modes import with_message
from fbconfig.online.live.session import Session
from fbconfig.online.methods.device import changed
from fbconfig.online.methods.dialogue import Dialogue
from fbconfig.online.methods.live import MethodDevice, is_switch
from fbconfig.online.methods.offer import find_method, home
from fbconfig.online.methods.outcome import Outcome, run_method
from fbconfig.online.methods.record import Finding, Findings, rows, settings_of
from fbconfig.project import edits
from fbconfig.project.model import Segment
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Mode, Value, as_int
from fbconfig.protocol.records import leading
from fbconfig.protocol.standard import Restart, Simulation, WriteLock

_log = logging.getLogger(__name__)

_RESTART_SECONDS = 60


@dataclass
class MethodResult(Result):
    outcome: Outcome = field(default_factory=lambda: Outcome("", (), ()))


@dataclass
class _MethodChange(Change[MethodResult]):
    own_effects: Sequence[Effect] = ()
    """What the method itself may do, also where no loop runs. They need no consent."""

    def effects(self, consent: Consent = Consent.NONE) -> list[Effect]:
        found = super().effects(consent)
        known = {(effect.where, effect.kind) for effect in found}
        added = [effect for effect in self.own_effects if (effect.where, effect.kind) not in known]
        return sorted([*found, *added], key=lambda effect: effect.kind is EffectKind.MOVES)

    def assess(self, afresh: bool) -> Impact:
        """Man holds no valve against a method of its own device, which may drive it past the output block."""
        impact, own = super().assess(afresh), [device.address for device in self.devices]
        for valve in (valve for valve in impact.risks if valve.device.address in own):
            impact.unheld.setdefault(valve, f"a method of {valve.device.name} can move it in any mode")
        return impact


def plan_method(
    session: Session, block: LiveBlock, name: str, dialogue: Dialogue, who: str = ""
) -> Change[MethodResult]:
    """Check a method whole, and plan its run. One that only reads needs no consent, even of a visitor."""
    method = find_method(block, name)
    block = home(block, method)
    device, blocks = block.device, [each.type for each in block.device.blocks.values()]
    if refusal := why_not_runnable(block.type, method, blocks):
        raise RefusedError(refusal)
    found = survey(block.type, method, blocks)
    if found.may_write:
        _require_writable(device, found)
    _require_valid(block, method)
    return _MethodChange(
        session,
        f"{method.title} on {block.name}",
        partial(_work, block, method, found, dialogue, who),
        edits=_edits(block, method, found) if found.may_write else (),
        steps=[*filter(None, [" ".join(method.help.split())]), _writes_text(block, found)],
        warnings=_lock_warnings(device) if found.may_write else (),
        devices=[device],
        is_operators=not found.may_write,
        own_effects=_own_effects(device, found) if found.may_write else (),
    )


def _require_writable(device: LiveDevice, found: Survey) -> None:
    device.bus.require(Capability.WRITE)
    for write in found.writes:
        device.blocks[write.target.block.slot].require_known(write.target.parameter)


def _lock_warnings(device: LiveDevice) -> list[str]:
    """The method may take the lock off itself, or be run only for what it shows."""
    is_locked = device.blocks["RB"].read("WRITE_LOCK") == WriteLock.LOCKED
    return [f"{device.name} is write-locked, and will refuse the method's writes."] if is_locked else []


def _require_valid(block: LiveBlock, method: Method) -> None:
    items = block.type.items
    places = (items.resolve(reference) for reference in references(method.validity))
    names = {place.name for place in places if isinstance(place, Place)} & block.type.by_name.keys()
    if not method.is_valid(items.scope({name: block.read(name) for name in names})):
        cause = f" with the present {' and '.join(sorted(names))}" if names else ""
        raise RefusedError(f'The description of {block.name} does not offer "{method.title}"{cause}.')


def _writes_text(block: LiveBlock, found: Survey) -> str:
    def name(slot: str, parameter: str) -> str:
        return parameter if slot == block.slot else f"{block.device.blocks[slot].name}.{parameter}"

    names = list(dict.fromkeys(name(w.target.block.slot, w.target.place.name) for w in found.writes))
    names += ["values that it picks as it runs"] * found.is_open
    return f"The method may write {', '.join(names)}." if names else "The method only reads."


def _own_effects(device: LiveDevice, found: Survey) -> list[Effect]:
    modes = (write for write in found.writes if write.target.place.name == "MODE_BLK")
    slots = dict.fromkeys(write.target.block.slot for write in modes)
    stops, moves = "may be stopped by the method", "may move, because the method can drive its valve"
    effects = [Effect(device.blocks[slot].name, EffectKind.STOPS, stops) for slot in slots]
    valves = sorted(
        (b for b in device.blocks.values() if b.type.is_output), key=lambda b: b.type.kind != "AO"
    )
    return [*effects, *(Effect(valve.name, EffectKind.MOVES, moves) for valve in valves[:1])]


def _restart(found: Survey) -> Upset | None:
    writes = [w for w in found.writes if w.target.block.kind == "RB" and w.path == "RESTART"]
    kinds = {each for write in writes for each in (*write.constants, *[None] * write.is_variable)}
    return Upset.END if kinds == {Restart.DEFAULTS} else Upset.PAUSE if kinds - {Restart.RUN} else None


def _edits(block: LiveBlock, method: Method, found: Survey) -> list[BlockEdit]:
    """What a command does, only the device knows. So every valve that the device serves is at risk."""
    device = block.device
    slots = device.blocks if found.is_open else [block.slot, *(w.target.block.slot for w in found.writes)]
    planned = {slot: BlockEdit(device.blocks[slot], upset=Upset.FALSE_VALUES) for slot in slots}
    resource = planned.setdefault("RB", BlockEdit(device.blocks["RB"]))
    resource.risk = f'the method "{method.title}" of {device.name} may change what it measures or drives'
    if upset := _restart(found):
        planned |= {edit.block.slot: edit for edit in leaving(device, upset, "restarts")}
    return list(planned.values())


def _work(
    block: LiveBlock, method: Method, found: Survey, dialogue: Dialogue, who: str, run: executor.Run
) -> MethodResult:
    def check() -> None:
        run.progress.check()
        dialogue.check()

    findings = Findings(block.device)
    if found.may_write:
        findings.look([*found.used.values(), *settings_of(block.type)], check)
    device = MethodDevice(run, block.device, findings)
    outcome = run_method(block.type, method, device, dialogue, run.progress)
    if findings.has_written and _restart(found):
        _await_return(block.device)
        run.session.forget()
    _release(run, device, outcome)
    left = findings.as_left() if findings.has_written else []
    values = rows(left, block.type, block.device)
    details: dict[str, Plain] = {"method": method.title, "values": values}
    details |= {} if outcome.passed else {"remark": outcome.text}
    result = "finished with errors" if outcome.problems and not outcome.reason else outcome.word
    record = work_record("method", block, block.name, who, result, details)
    edit = _project_edit(run.session, block.device, left)
    return MethodResult(outcome.text, outcome.passed, values, record, edit, outcome=outcome)


def _await_return(device: LiveDevice) -> None:
    def answers() -> bool:
        try:
            return bool(device.blocks["RB"].read_modes().actual)
        except FbconfigError as error:
            _log.info("%s is not back yet: %s", device.name, error)
            return False

    device.bus.sleep(2)
    device.bus.wait_until(answers, _RESTART_SECONDS, poll=1)


def _release(run: executor.Run, device: MethodDevice, outcome: Outcome) -> None:
    """After an abort, the executor puts modes and simulations back. A finished method has the last word."""
    for block, path in [] if outcome.reason else list(device.switched):
        device.settle(block, path)
    unsafe = []
    for (block, path), (target, value) in device.lasting.items():
        run.notices.append(f"The method has left {block.name}.{path} at {to_text(target.part, value)}.")
        is_mode = target.step == "TARGET"
        if leading(as_int(value)) is Mode.OOS if is_mode else value == Simulation.ON:
            unsafe.append(block)
    try:
        run.release(unsafe)
    except FbconfigError as error:
        error.details = {**error.details, "outcome": outcome.word, "shown": list(outcome.shown)}
        raise with_message(error, f"{outcome.text} {error}") from None


def _project_edit(session: Session, device: LiveDevice, left: Iterable[Finding]) -> SegmentEdit | None:
    """Give the project the new values of what it sets, or its next download would undo the method's work."""
    planned = (
        next((d for d in session.segment.devices if d.device.tag == device.tag), None)
        if session.segment
        else None
    )
    changes = []
    for target, _, value in (finding for finding in left if finding.has_changed):
        block = planned.blocks.get(target.block.slot) if planned else None
        setting = block.settings.get(target.place.name) if block else None
        is_operated = is_switch(target) or target.parameter.dynamic
        if block and setting is not None and value is not None and not is_operated:
            changes.append((block, target, value))

    def edit(segment: Segment) -> Segment:
        wholes: dict[tuple[str, str], Value] = {}
        for block, target, value in changes:
            name = target.place.name
            whole = wholes.get((block.slot, name), block.settings[name])
            whole = wholes[block.slot, name] = changed(whole, {target.step: value})
            segment = edits.set_parameter(segment, block, name, to_plain(target.parameter, whole))
        return segment

    return edit if changes else None
