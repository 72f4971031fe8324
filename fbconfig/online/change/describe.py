"""Puts a change's impact into effects, for the end of its plan."""

import math
from collections.abc import Iterator, Mapping, Sequence

from fbconfig.library.values.values import to_text
from fbconfig.online.change.edit import Upset
from fbconfig.online.change.effects import Consent, Effect, EffectKind
from fbconfig.online.change.impact import Hold, Impact
from fbconfig.online.change.meaning import SAME
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text


def left_in_manual(impact: Impact, consent: Consent) -> set[LiveBlock]:
    """Return the valves that end in Man, although their plan has another mode for them."""
    if consent is not Consent.LEAVE_MANUAL:
        return set()
    is_operated = any(edit.is_operated for edit in impact.picture.edits.values())
    valves = {*impact.risks, *({} if is_operated else impact.deliberate_moves())}
    return {
        v for v in valves if v in impact.holds and leading(impact.holds[v].final) not in (Mode.Man, Mode.OOS)
    }


def left_how(hold: Hold) -> str:
    """Say how a valve is left with the consent to leave it in Man, which MAO and MDO blocks do not have."""
    return "in Man" if hold.block.type.kind in ("AO", "DO") else "out of service"


def effects_of(impact: Impact, consent: Consent) -> list[Effect]:
    left, loops = left_in_manual(impact, consent), _loops(impact)
    found = [each for hold in impact.holds.values() for each in _of_hold(impact, hold, hold.block in left)]
    for block, upset in impact.upsets.items():
        hold = impact.holds.get(block)
        if not (hold and hold.mode) or impact.picture.edit(block).leaves:
            found.append((block, EffectKind.STOPS, _UPSETS[upset]))
    for block, edit in impact.picture.edits.items():
        found += ((block, kind, text) for kind, text in edit.effects)
        if edit.is_operated and edit.final is not None and block not in impact.holds:
            found += _of_operator(block, impact.picture.now(block).mode, leading(edit.final))
    for valve, reasons in impact.risks.items():
        if valve not in left or _is_beyond_holding(impact, valve):
            found.append((valve, EffectKind.MOVES, f"may move, because {'; and '.join(reasons)}"))
    for valve, reason in impact.deliberate_moves().items():
        if valve not in impact.risks and valve not in left:
            found.append((valve, EffectKind.MOVES, f"may move, because {reason}"))
    edit_of = impact.picture.edit
    return [Effect(edit_of(block).name, kind, text, loops.get(block, "")) for block, kind, text in found]


_UPSETS = {
    Upset.FALSE_VALUES: "gives values that are not the process's meanwhile",
    Upset.PAUSE: "may give no value meanwhile",
    Upset.END: "gives no more values",
}
_Found = tuple[LiveBlock, EffectKind, str]


def _is_beyond_holding(impact: Impact, valve: LiveBlock) -> bool:
    """Man does not keep a valve whose device or transducer block stops."""
    others = (edit for block, edit in impact.picture.edits.items() if not block.type.is_function_block)
    in_device = any(edit.block.device.address == valve.device.address and edit.needs for edit in others)
    return in_device or impact.picture.edit(valve).leaves or "CHANNEL" in impact.picture.changed(valve)


def _of_hold(impact: Impact, hold: Hold, is_left: bool) -> Iterator[_Found]:
    block, picture = hold.block, impact.picture
    final = Mode.Man if is_left else leading(hold.final)
    is_running, meanwhile = picture.now(block).runs, leading(hold.meanwhile)
    then = f"and then goes {'back ' * (final is leading(hold.found))}to {mode_text(final)}"
    if is_left and not hold.starts:
        yield block, EffectKind.HOLDS, f"is left {left_how(hold)}{_position(impact, block)}"
    elif picture.edit(block).leaves:
        return
    elif hold.mode and is_running and final is Mode.OOS:
        yield block, EffectKind.STOPS, f"is left out of service{_position(impact, block)}"
    elif hold.mode and picture.edit(block).driven_in:
        yield block, EffectKind.STOPS, f"is in {mode_text(meanwhile)} meanwhile, {then}"
    elif hold.mode and is_running and not hold.starts:
        how = "out of service" if meanwhile is Mode.OOS else f"held in {mode_text(meanwhile)}"
        kind = EffectKind.HOLDS if block.type.is_output or meanwhile is not Mode.OOS else EffectKind.STOPS
        yield block, kind, f"is {how}{_position(impact, block)} meanwhile, {then}"
    elif final is not Mode.OOS and (hold.starts or hold.final != hold.meanwhile):
        yield block, EffectKind.STARTS, f"is put in {mode_text(final)}"


def _of_operator(block: LiveBlock, old: Mode, new: Mode) -> Iterator[_Found]:
    if old is not new:
        kind = {Mode.OOS: EffectKind.STOPS, Mode.Man: EffectKind.HOLDS}.get(new, EffectKind.STARTS)
        yield block, kind, f"is put in {mode_text(new)}"


def _position(impact: Impact, block: LiveBlock) -> str:
    if block.type.kind not in ("AO", "DO"):
        return ""
    state = impact.picture.now(block)
    if block.type.kind == "DO":
        return f" at {state.integer('OUT_D.VALUE')}"
    value, scale = state.number("OUT.VALUE"), state.scale("XD_SCALE")
    return f" at {scale.amount(float(f'{value:.3g}'))}" if scale and math.isfinite(value) else ""


def _loops(impact: Impact) -> Mapping[LiveBlock, str]:
    """A device knows nothing of loops, so their names come only with a project."""
    segment = impact.picture.session.segment
    if segment is None:
        return {}
    picture = impact.picture
    names = {block: picture.edit(block).name for block in (*impact.holds, *impact.upsets, *picture.edits)}
    return {block: segment.loop_of[name].name for block, name in names.items() if name in segment.loop_of}


def hold_words(impact: Impact, hold: Hold) -> tuple[list[Words], list[Words]]:
    """Return the executor's own writes to a block: those before the work, and those after it."""
    what, block = f"{hold.name} target mode", hold.block
    first = [Words(what, mode_text(hold.found), mode_text(hold.mode))] if hold.mode else []
    entry, job = impact.picture.entries.get(block), impact.job(block)
    last = [
        Words(f"{hold.name}.{path}", str(a), str(b)) for path, (a, b) in (entry.undo if entry else {}).items()
    ]
    for name, found in (entry.driven if entry else {}).items():
        now = impact.picture.now(block).number(f"{name}.VALUE")
        last.append(Words(f"{hold.name}.{name}", f"{now:g}", f"{found:g}"))
    for name, line in hold.lines.items():
        if job and name not in hold.given and (job.block != block or not line.agrees(SAME, None)):
            old = impact.picture.now(block).number(f"{name}.VALUE")
            last.append(Words(f"{hold.name}.{name}", f"{old:g}", f"{line(job.operating(name)):g}"))
    last += (Words(f"{hold.name}.{n}", "", to_text(block.parameter(n), v)) for n, v in hold.given.items())
    if hold.final != hold.meanwhile:
        reason = hold.starts or ("as before the change that was cut short" if entry else "")
        last.append(
            Words(what, mode_text(hold.meanwhile), mode_text(hold.final) + f" ({reason})" * bool(reason))
        )
    return first, last


def writes_of(
    impact: Impact, consent: Consent, writes: Mapping[str, Sequence[Words]]
) -> Mapping[str, Sequence[Words]]:
    """Let the last write of each valve that is left in Man end there."""
    holds = (impact.holds[valve] for valve in left_in_manual(impact, consent))
    releases = {
        hold_words(impact, hold)[1][-1]: mode_text(Mode.Man if Mode.Man & hold.block.type.modes else Mode.OOS)
        for hold in holds
        if hold.final != hold.meanwhile
    }
    return {
        name: [
            w._replace(new=releases[w]) if w in releases else w
            for w in own
            if w not in releases or w.old != releases[w]
        ]
        for name, own in writes.items()
    }
