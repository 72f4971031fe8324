"""Reading and writing single parameters by name, with the mode changes that a write needs."""

from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass

from fbconfig.design.compiler.implied import COMMANDS
from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.library.description import depends_on
from fbconfig.library.model import Parameter, Role
from fbconfig.library.quirks import quirks_of_device_id
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.values import check_limits, merge, to_plain, to_raw, to_text
from fbconfig.online.live.block import LiveBlock, part_like, same
from fbconfig.online.live.modes import in_mode, stop_mode, with_message
from fbconfig.online.live.session import Located, Session
from fbconfig.project.resolve import read_only_part
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Mode, Value, as_members
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.records import Modes, leading, mode_text


def power_notices(device_ids: Iterable[str]) -> list[str]:
    """Return the warning for changed devices that need time to store what was written, if any does."""
    seconds = max((quirks_of_device_id(each).store_seconds for each in device_ids), default=0)
    return [f"Leave the power on for {seconds} s, until what was written is stored."] if seconds else []


def read_value(session: Session, name: str) -> Plain:
    place = session.locate(name)
    return to_plain(place.part, place.block.read(place.path))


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

    def __str__(self) -> str:
        part = self.place.part
        old = part_like(self.old, self.new)
        change = f"{self.place.name}: {to_text(part, old)} -> {to_text(part, self.new)}"
        if self.mode is None:
            return change
        there_and_back = f"goes to {self.mode.name}, then back to {mode_text(self.target)}"
        return f"{change} ({self.place.block.name} {there_and_back})"


def plan_write(session: Session, name: str, plain: Plain) -> PlannedWrite:
    """Checks all that can be checked, and writes nothing."""
    session.bus.require(Capability.WRITE)
    return plan_located(session.locate(name), plain)


def plan_located(place: Located, plain: Plain, earlier: Sequence[PlannedWrite] = ()) -> PlannedWrite:
    """`earlier` are the writes that will be made before this one."""
    block = place.block
    block.require_known(place.parameter)
    try:
        new = to_raw(place.part, plain)
    except InputError as error:
        raise place.about(error) from None
    whole = {place.member.name: new} if place.member else new
    parameter = _as_it_will_be(block, place.parameter, earlier)
    if fixed := read_only_part(parameter, whole):
        raise RefusedError(f"{block.name}.{fixed} is read-only.")
    if breach := check_limits(parameter, whole):
        raise RefusedError(f"{block.name}.{breach}")
    held = _value_after(earlier, block, "MODE_BLK")
    modes = Modes.of(held)
    if parameter.name == "MODE_BLK":
        _check_modes(block, Modes.of(merge(held, whole)), whole)
    mode = stop_mode(block.type, parameter.write_mode, modes.target, modes.permitted)
    _refuse_if_futile(place, modes.target)
    return PlannedWrite(place, block.read(place.path), new, mode, modes.target)


def _value_after(writes: Sequence[PlannedWrite], block: LiveBlock, name: str) -> Value:
    value = block.read(name)
    for write in writes:
        place = write.place
        if place.block is block and place.parameter.name == name:
            value = merge(value, {place.member.name: write.new} if place.member else write.new)
    return value


def _as_it_will_be(block: LiveBlock, parameter: Parameter, earlier: Sequence[PlannedWrite]) -> Parameter:
    """With the limits and access that hold then. The mode is left out: it can be changed for the write."""
    names = (depends_on(parameter) - {"MODE_BLK"}) & block.type.by_name.keys()
    return parameter.given({name: _value_after(earlier, block, name) for name in names})


def _check_modes(block: LiveBlock, modes: Modes, given: Value) -> None:
    if "TARGET" in as_members(given) and modes.target & ~modes.permitted:
        raise RefusedError(
            f"{block.name} does not permit {mode_text(modes.target & ~modes.permitted)}. "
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


def perform_writes(writes: Sequence[PlannedWrite]) -> None:
    """In their order. A block's neighbouring writes share one mode change. Each is read back."""
    done: list[str] = []
    try:
        for run in _runs(writes):
            with ExitStack() as stack:
                for write in run:
                    needed = write.mode or write.place.parameter.write_mode
                    stack.enter_context(in_mode(write.place.block, needed))
                    _perform(write)
                    done.append(write.place.name)
    except FbconfigError as error:
        raise (
            with_message(error, f"{error} Written before that: {', '.join(done)}.") if done else error
        ) from None


def _runs(writes: Sequence[PlannedWrite]) -> list[list[PlannedWrite]]:
    """A write of the target stands alone, or putting the old one back would undo it."""
    runs: list[list[PlannedWrite]] = []
    for write in writes:
        last = runs[-1][-1].place if runs else None
        names = (write.place.parameter.name, last and last.parameter.name)
        if last and last.block is write.place.block and "MODE_BLK" not in names:
            runs[-1].append(write)
        else:
            runs.append([write])
    return runs


def _perform(write: PlannedWrite) -> None:
    place, block = write.place, write.place.block
    try:
        block.write(place.path, write.new)
    except DeviceError as error:
        raise with_message(error, f"{error}{_way_out(block, error)}") from None
    if place.parameter.dynamic or place.parameter.name in COMMANDS or place.parameter.calibration:
        return
    held = block.read(place.path)
    if not same(place.part, held, merge(held, write.new)):
        raise RefusedError(f"{place.name} was accepted, but reads back as {to_text(place.part, held)}.")


def _way_out(block: LiveBlock, error: DeviceError) -> str:
    if error.reason is Refusal.WRITE_PROHIBITED:
        return f" Unlock it first: {block.device.blocks['RB'].name}.WRITE_LOCK=Unlocked."
    if error.reason is Refusal.WRONG_MODE:
        return f" Its files do not say which mode it needs. Try with {block.name} in Man or OOS."
    return ""
