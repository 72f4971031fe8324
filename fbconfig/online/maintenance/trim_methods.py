"""The writes that make a device trim. A vendor keeps them in DD methods, which not every type has.

So the sequence comes from the type's quirks. A block that lacks their command is trimmed by its points.
"""

import re
from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from functools import partial

from fbconfig.errors import RefusedError
from fbconfig.library.quirks import TrimSequence
from fbconfig.library.values.values import to_text
from fbconfig.online.change.executor import Run
from fbconfig.online.change.writes import (
    checked,
)
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.datatypes import Value

_ACTION_SECONDS = 30


class TrimKind(StrEnum):
    ZERO = "zero"
    LOWER = "lower"
    UPPER = "upper"
    RESET = "reset"

    @property
    def words(self) -> str:
        return "Trim reset" if self is TrimKind.RESET else f"{self.capitalize()} trim"


_POINTS = {TrimKind.ZERO: "CAL_POINT_LO", TrimKind.LOWER: "CAL_POINT_LO", TrimKind.UPPER: "CAL_POINT_HI"}


def sequence_of(block: LiveBlock) -> TrimSequence:
    trim = block.device.quirks.trim
    return trim.sequence if trim.command in block.type.by_name else TrimSequence.POINT


def trim_method(block: LiveBlock, kind: TrimKind, reference: float) -> Callable[[Run], None]:
    """Check every write now, and return the function that makes them once the block is out of service."""
    trim, sequence = block.device.quirks.trim, sequence_of(block)
    if sequence is TrimSequence.ACTION:
        point = {_POINTS[kind]: reference} if kind in (TrimKind.LOWER, TrimKind.UPPER) else {}
        checked(block, point)
        words = {
            TrimKind.ZERO: trim.zero,
            TrimKind.LOWER: trim.lower,
            TrimKind.UPPER: trim.upper,
            TrimKind.RESET: trim.reset,
        }
        return partial(_by_action, block, point, _choice(block, words[kind]))
    if sequence is TrimSequence.MODE:
        off = _choice(block, trim.disable)
        if kind is TrimKind.RESET:
            return partial(_in_trim_mode, block, _choice(block, trim.reset), {}, off)
        writes = checked(block, {trim.zero_point if kind is TrimKind.ZERO else _POINTS[kind]: reference})
        return partial(_in_trim_mode, block, _choice(block, trim.enable), writes, off)
    if sequence is TrimSequence.ADJUSTMENT and kind is TrimKind.ZERO:
        return partial(_by_adjustment, block, _choice(block, trim.zero))
    if kind is TrimKind.RESET:
        raise RefusedError(f"No parameter of {block.name} is known to remove its trims.")
    value = checked(block, {_POINTS[kind]: reference})[_POINTS[kind]]
    return lambda _: block.write(_POINTS[kind], value)


def _choice(block: LiveBlock, words: Sequence[str]) -> int:
    """Return the one choice of the trim command whose text has any of the words."""
    name = block.device.quirks.trim.command
    found = [
        value
        for value, text in block.parameter(name).choices.items()
        if any(re.search(rf"\b{re.escape(word)}\b", text, re.IGNORECASE) for word in words)
    ]
    if len(found) != 1:
        meaning = " or ".join(words)
        raise RefusedError(
            f'No single choice of {block.name}.{name} says "{meaning}". Use the vendor\'s tool.'
        )
    checked(block, {name: found[0]})
    return found[0]


def _in_trim_mode(block: LiveBlock, mode: int, writes: Mapping[str, Value], off: int, run: Run) -> None:
    """The calibration points act only while the command allows it."""
    command = block.device.quirks.trim.command
    names = block.parameter(command).choices
    run.write_for_now(block, command, names[mode], back=names[off])
    for name, value in writes.items():
        block.write(name, value)
    block.write(command, off)
    run.leave(block, command)


def _by_adjustment(block: LiveBlock, start: int, _: Run) -> None:
    """The block stays out of service while the command stands."""
    command = block.device.quirks.trim.command
    block.write(command, start)
    if not block.device.bus.wait_until(lambda: block.read(command) != start, _ACTION_SECONDS):
        raise RefusedError(f"{block.name} has not finished its zero adjustment in {_ACTION_SECONDS} s.")


def _by_action(block: LiveBlock, point: Mapping[str, float], action: int, _: Run) -> None:
    """A point is only stored, the command trims, and the status answers."""
    trim = block.device.quirks.trim
    before = {name: block.read(name) for name in point}
    try:
        for name, value in point.items():
            block.write(name, value)
        block.write(trim.command, action)
        if trim.status in block.type.by_name:
            _require_success(block, trim.status)
    except RefusedError:
        for name, old in before.items():
            block.write(name, old)
        raise


def _require_success(block: LiveBlock, name: str) -> None:
    def status() -> str:
        return to_text(block.parameter(name), block.read(name))

    done = block.device.bus.wait_until(
        lambda: not re.search("(?i)executing|progress|running|busy", status()), _ACTION_SECONDS
    )
    if not done or re.search("(?i)fail|error|bad|excess", status()):
        raise RefusedError(
            f"{block.name} did not trim: {name} is {status()}. Check the reference that is applied."
        )
