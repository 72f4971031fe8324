"""Writing parameters by name, as one change."""

import logging
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fbconfig.design.compiler.implied import is_operating
from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.library.description import depends_on
from fbconfig.library.model import Parameter, Role
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import (
    check_limits,
    command_in,
    from_text,
    merge,
    to_plain,
    to_raw,
    to_text,
)
from fbconfig.online.change import journal
from fbconfig.online.change.change import Change, Result, SegmentEdit
from fbconfig.online.change.edit import BlockEdit, Upset, leaving
from fbconfig.online.change.executor import Run
from fbconfig.online.change.waiting import cycle_seconds
from fbconfig.online.live import audit
from fbconfig.online.live.audit import Words
from fbconfig.online.live.block import LiveBlock, change_texts, part_like, same
from fbconfig.online.live.modes import stop_mode, with_message
from fbconfig.online.live.session import Located, Session
from fbconfig.project import edits as project_edits
from fbconfig.project.model import Segment
from fbconfig.project.resolve import read_only_part
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Mode, Value, as_int, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig.protocol.standard import BlockError, Restart, Simulation
from fbconfig.words import counted

_log = logging.getLogger(__name__)

_SIMULATIONS = ("SIMULATE", "SIMULATE_D")


@dataclass(frozen=True)
class PlannedWrite:
    place: Located
    old: Value
    new: Value
    """Of the parameter or member that is named. A record may hold only some members."""
    mode: Mode | None
    """What the block is taken to for the write, if it must be."""
    target: int
    """The block's target mode when the write was planned."""
    read: Mapping[str, Value] = field(default_factory=dict, compare=False)
    """ST_REV, MODE_BLK and the whole parameter, as they were then. What is lacking here is read later."""

    @property
    def whole(self) -> Value:
        """Return `new` as a value of the whole parameter."""
        return {self.place.member.name: self.new} if self.place.member else self.new

    @property
    def words(self) -> Words:
        return Words(self.place.name, *change_texts(self.place.part, self.old, self.new))

    @property
    def sets_target(self) -> bool:
        return self.place.parameter.name == "MODE_BLK" and "TARGET" in as_members(self.whole)

    @property
    def is_operators(self) -> bool:
        """Tell whether it sets a mode, a setpoint, an output or another live value, and no setting."""
        parameter = self.place.parameter
        if parameter.name == "MODE_BLK":
            return as_members(self.whole).keys() == {"TARGET"}
        is_live = parameter.role is Role.INPUT or parameter.name.startswith(("RCAS_IN", "ROUT_IN"))
        return is_operating(parameter) or is_live or parameter.member("UNACKNOWLEDGED") is not None

    def __str__(self) -> str:
        change = "{}: {} -> {}".format(*self.words)
        if self.mode is None:
            return change
        there_and_back = f"goes to {self.mode.name}, then back to {mode_text(self.target)}"
        return f"{change} ({self.place.block.name} {there_and_back})"


def plan_write(session: Session, name: str, plain: Plain) -> PlannedWrite:
    """Check all that can be checked of one value, and write nothing."""
    session.bus.require(Capability.WRITE)
    return plan_located(session.locate(name), plain)


def plan_located(place: Located, plain: Plain, earlier: Sequence[PlannedWrite] = ()) -> PlannedWrite:
    """Check one value for a place. `earlier` are the writes that will be made before this one."""
    block = place.block
    block.require_known(place.parameter)
    try:
        new = to_raw(place.part, plain)
    except InputError as error:
        raise place.about(error) from None
    whole = {place.member.name: new} if place.member else new
    read = block.read_afresh(["ST_REV", "MODE_BLK", place.parameter.name])
    parameter = _as_it_will_be(block, place.parameter, earlier)
    if fixed := read_only_part(parameter, whole):
        raise RefusedError(f"{block.name}.{fixed} is read-only.")
    if breach := check_limits(parameter, whole):
        raise RefusedError(f"{block.name}.{breach}")
    held = _value_after(earlier, block, "MODE_BLK", read)
    modes = Modes.of(held)
    if parameter.name == "MODE_BLK":
        _check_modes(block, Modes.of(merge(held, whole)), whole)
    mode = stop_mode(block.type, parameter.write_mode, modes.target, modes.permitted)
    _refuse_if_futile(place, modes.target)
    old = as_members(read[parameter.name])[place.member.name] if place.member else read[parameter.name]
    return PlannedWrite(place, old, new, mode, modes.target, read)


def plan_typed(place: Located, text: str, earlier: Sequence[PlannedWrite] = ()) -> PlannedWrite:
    """Check a typed value. A bare one for a record goes to its VALUE or TARGET, as in `FIC-101.SP=150`."""
    if not place.member and "=" not in text:
        place = place._replace(member=place.parameter.member("TARGET") or place.parameter.member("VALUE"))
    try:
        plain = from_text(place.part, text)
    except InputError as error:
        raise place.about(error) from None
    return plan_located(place, plain, earlier)


def plan_settings(block: LiveBlock, settings: Mapping[str, Plain]) -> list[PlannedWrite]:
    """Check several values of one block, by `PARAMETER[.MEMBER]`."""
    writes: list[PlannedWrite] = []
    for path, plain in settings.items():
        writes.append(plan_located(Located(block, *block.find(path)), plain, writes))
    return writes


def checked(block: LiveBlock, settings: Mapping[str, Plain]) -> dict[str, Value]:
    """Return raw values, once type, access and limits have been checked as for any write."""
    return {path: write.new for path, write in zip(settings, plan_settings(block, settings), strict=True)}


def _value_after(
    writes: Sequence[PlannedWrite], block: LiveBlock, name: str, read: Mapping[str, Value]
) -> Value:
    value = read[name] if name in read else block.read(name)
    for write in writes:
        if write.place.block == block and write.place.parameter.name == name:
            value = merge(value, write.whole)
    return value


def _as_it_will_be(block: LiveBlock, parameter: Parameter, earlier: Sequence[PlannedWrite]) -> Parameter:
    """With the limits and access that hold then. The mode is left out: it can be changed for the write."""
    names = (depends_on(parameter) - {"MODE_BLK"}) & block.type.by_name.keys()
    return parameter.given({name: _value_after(earlier, block, name, {}) for name in names})


def _check_modes(block: LiveBlock, modes: Modes, given: Value) -> None:
    if "TARGET" in as_members(given) and (lacking := int(modes.target) & ~int(modes.permitted)):
        raise RefusedError(
            f"{block.name} does not permit {mode_text(lacking)}. "
            f"MODE_BLK.PERMITTED is {mode_text(modes.permitted)}."
        )


def _refuse_if_futile(place: Located, target: int) -> None:
    """Going to Man and back would bump the process and leave nothing of the value."""
    mode, name = leading(target), place.block.name
    if place.parameter.role is Role.OUTPUT and mode not in (Mode.Man, Mode.OOS):
        why = f"{name} is in {mode.name}, where it computes {place.parameter.name} itself"
        raise RefusedError(f"{why}. Put it in Man first: {name}.MODE_BLK.TARGET=Man.")
    if place.parameter.name in ("SP", "SP_D") and mode in (Mode.Cas, Mode.RCas):
        why = f"{name} is in {mode.name}, where its setpoint comes from upstream"
        raise RefusedError(f"{why}. Put it in Auto first: {name}.MODE_BLK.TARGET=Auto.")


def plan_writes(session: Session, writes: Sequence[PlannedWrite]) -> Change[Result]:
    """Make one change of checked writes. They are made in their order, and each is read back."""
    made: list[PlannedWrite] = []
    blocks = list(dict.fromkeys(write.place.block for write in writes))
    table: dict[str, list[Words]] = {}
    for write in writes:
        table.setdefault(write.place.block.device.name, []).append(write.words)
    names = blocks[0].name if len(blocks) == 1 else counted(len(blocks), "block")
    calibrating = (write.place.name for write in writes if write.place.part.calibration)

    def work(run: Run) -> Result:
        make_writes(run, writes, made=made, just_read=run.just_read(blocks[0]) if len(writes) == 1 else None)
        return Result(f"Written to {names}.")

    def with_stops(stops: Collection[LiveBlock]) -> Change[Result]:
        left = (replace(write, read={}) for write in writes if not any(write is each for each in made))
        return plan_writes(
            session, [replace(w, mode=Mode.OOS) if w.place.block in stops else w for w in left]
        )

    return Change(
        session,
        f"Write to {names}",
        work,
        edits_for(writes),
        writes=table,
        warnings=[f"{name} changes the device's calibration." for name in calibrating],
        is_operators=all(write.is_operators and not write.mode for write in writes),
        with_stops=with_stops,
    )


def settings_change(
    session: Session,
    title: str,
    writes: Sequence[PlannedWrite],
    result: Callable[[], Result],
    steps: Sequence[str],
    warnings: Sequence[str] = (),
) -> Change[Result]:
    """Make a change of settings that only make sense together, and that the project should have too.

    They are written out of service. Either all are taken without a configuration error, or none stays.
    """

    def work(run: Run) -> Result:
        run.progress.report(writes[0].place.block.name, 0, 1, "Writing")
        make_writes(run, writes, as_one=True)
        return replace(result(), edit=project_edit(session, writes))

    return Change(session, title, work, edits_for(writes, Mode.OOS), steps, warnings=warnings)


def edits_for(writes: Sequence[PlannedWrite], needs: Mode | None = None) -> list[BlockEdit]:
    """Return what these writes do to their blocks. `needs` stops each, whatever its files say."""
    edits: dict[LiveBlock, BlockEdit] = {}
    for write in writes:
        block = write.place.block
        if block not in edits:
            edits[block] = BlockEdit(block, needs=needs)
        _add(edits[block], write, writes)
        if write.place.parameter.name == "RESTART" and write.new != Restart.RUN:
            upset = Upset.END if write.new == Restart.DEFAULTS else Upset.PAUSE
            edits |= {edit.block: edit for edit in leaving(block.device, upset, "restarts")}
    return list(edits.values())


def _add(edit: BlockEdit, write: PlannedWrite, writes: Sequence[PlannedWrite]) -> None:
    block, parameter = write.place.block, write.place.parameter
    if write.sets_target:
        edit.final, edit.is_operated = as_int(as_members(write.whole)["TARGET"]), True
        if leading(edit.final) is not Mode.Man and leading(edit.final) is not leading(write.target):
            edit.on_purpose = f"{block.name} is put in {mode_text(leading(edit.final))}"
    elif write.is_operators and parameter.member("UNACKNOWLEDGED") is None:
        edit.is_operated, edit.on_purpose = True, f"{block.name}.{parameter.name} is written"
        if is_operating(parameter):
            edit.given = {
                **edit.given,
                parameter.name: merge(edit.given.get(parameter.name, {}), write.whole),
            }
        elif write.mode:
            edit.needs = Mode.OOS if edit.needs is Mode.OOS else write.mode
    if write.is_operators:
        return
    value = _value_after(writes, block, parameter.name, write.read)
    edit.values = {**edit.values, parameter.name: value}
    edit.read = {**(write.read or {"ST_REV": block.read("ST_REV")}), **edit.read}
    if parameter.name in _SIMULATIONS and block.read(f"{parameter.name}.ENABLE_DISABLE") == Simulation.ON:
        edit.on_purpose = f"the simulation of {block.name} changes"
    command = (
        command_in(parameter, write.whole)
        if any(p.nature_reason for p in (parameter, *parameter.members))
        else ""
    )
    if command and any(each.type.is_output for each in block.device.blocks.values()):
        edit.risk = f"{block.name}.{command} is a command of its maker's, which may stroke it"
    if (needed := write.mode or parameter.write_mode) and edit.needs is not Mode.OOS:
        edit.needs = needed


def make_writes(
    run: Run,
    writes: Sequence[PlannedWrite],
    as_one: bool = False,
    made: list[PlannedWrite] | None = None,
    just_read: Mapping[str, Value] | None = None,
) -> None:
    """Make the writes in their order.

    If one fails while a loop is stopped, or with `as_one`, the settings are all put back. After a failure,
    `made` has the writes that stay. `just_read` spares a single write one more read of its old value.
    """
    done: list[PlannedWrite] = []
    is_whole = as_one or run.has_stopped_a_loop
    faulty = {write.place.block for write in writes if is_whole and _is_faulty(write.place.block)}
    try:
        for write in writes:
            run.check()
            _make(run, write, done, (just_read or {}).get(write.place.parameter.name))
        if is_whole:
            blocks = {write.place.block for write in done if not write.is_operators} - faulty
            # One that drives no valve may be set up step by step.
            _require_no_error(run, [block for block in blocks if as_one or run.drives_a_valve(block)])
    except BaseException as error:
        if made is not None:
            made += (write for write in done[:-1] if not (is_whole and _is_setting(write)))
        if is_whole:
            _write_back(run, done, error)
        elif (names := [write.place.name for write in done[:-1]]) and isinstance(error, FbconfigError):
            with_message(error, f"{error} Written before that: {', '.join(names)}.")
        raise


def _make(run: Run, write: PlannedWrite, done: list[PlannedWrite], held: Value | None) -> None:
    place, block = write.place, write.place.block
    if run.holds(block) and write.is_operators and (write.sets_target or is_operating(place.parameter)):
        return
    if run.holds(block) and write.sets_target:
        rest = {name: value for name, value in as_members(write.whole).items() if name != "TARGET"}
        write = replace(write, new=rest)
    done.append(write)
    if run.has_stopped_a_loop and not write.is_operators:
        run.half_written.add(block)
    _write(write, write.new, held)
    if write.sets_target:
        journal.note_operator(block)
    if not (write.is_operators or place.parameter.dynamic):
        run.stored.add(block.device.device_id)


def _write(write: PlannedWrite, value: Value, old: Value | None = None) -> None:
    place, block = write.place, write.place.block
    try:
        block.write(place.path, value, old)
    except DeviceError as error:
        raise with_message(error, f"{error}{_way_out(block, error)}") from None
    if place.parameter.dynamic or place.part.is_command or place.part.calibration:
        return
    held = block.read(place.path)
    if not same(place.part, held, merge(held, value)):
        raise RefusedError(f"{place.name} was accepted, but reads back as {to_text(place.part, held)}.")


def _way_out(block: LiveBlock, error: DeviceError) -> str:
    if error.reason is Refusal.WRITE_PROHIBITED:
        return f" Unlock it first: {block.device.blocks['RB'].name}.WRITE_LOCK=Unlocked."
    return ""


def _is_faulty(block: LiveBlock) -> bool:
    return bool(block.read_int("BLOCK_ERR") & BlockError.CONFIGURATION)


def _require_no_error(run: Run, blocks: Iterable[LiveBlock]) -> None:
    for block in blocks:
        run.sleep(2 * cycle_seconds(block))
        if _is_faulty(block):
            raise RefusedError(f"With the new values, {block.name} reports a configuration error.")


def _is_setting(write: PlannedWrite) -> bool:
    return not write.is_operators and not command_in(write.place.parameter, write.whole)


def _write_back(run: Run, done: Sequence[PlannedWrite], cause: BaseException) -> None:
    """They go in the same order, because a device checks a limit against the scale that it has."""
    settings = list(filter(_is_setting, done))
    names = ", ".join(dict.fromkeys(write.place.block.name for write in settings))
    try:
        with audit.at_any_cost():
            for write in settings:
                old = part_like(write.old, write.new)
                held = write.place.block.read(write.place.path)
                if not same(write.place.part, held, merge(held, old)):
                    _write(write, old)
    except FbconfigError as error:
        _log.info("The old values are not back: %s", error)
        olds = ", ".join(f"{write.words.what} was {write.words.old}" for write in settings)
        words = f"{names} could not be given the old values: {olds}."
    else:
        run.half_written.clear()
        words = f"{names} has its old values." if names else ""
    if isinstance(cause, FbconfigError):
        with_message(cause, f"{cause} {words}".strip())


def project_edit(session: Session, writes: Sequence[PlannedWrite]) -> SegmentEdit | None:
    """Return the edit that gives the project these values, or None unless it has their blocks."""
    devices = session.segment.devices if session.segment else ()
    planned = {(each.device.tag, slot): block for each in devices for slot, block in each.blocks.items()}
    blocks = [planned.get((write.place.block.device.tag, write.place.block.slot)) for write in writes]
    pairs = [
        (b, w) for b, w in zip(blocks, writes, strict=True) if b and w.place.parameter.name in b.type.by_name
    ]

    def edit(segment: Segment) -> Segment:
        for block, write in pairs:
            name = write.place.parameter.name
            segment = project_edits.set_parameter(
                segment, block, name, to_plain(block.type.by_name[name], write.whole)
            )
        return segment

    return edit if len(pairs) == len(writes) else None
