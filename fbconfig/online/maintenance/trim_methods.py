"""The writes that make a device trim. A vendor keeps them in DD methods, which we do not run.

So each way is told by the parameters that the transducer block has.
"""

import re
from collections.abc import Callable
from enum import StrEnum
from functools import partial

from fbconfig.errors import RefusedError
from fbconfig.library.values.values import to_text
from fbconfig.online.change.procedure import checked, put_back
from fbconfig.online.live.block import LiveBlock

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
_ACTIONS = {
    TrimKind.ZERO: "zero",
    TrimKind.LOWER: "lrv|lower",
    TrimKind.UPPER: "urv|upper",
    TrimKind.RESET: "reset|restore|clear",
}


def trim_method(block: LiveBlock, kind: TrimKind, reference: float) -> Callable[[], None]:
    """Checks every write now, and gives the function that makes them once the block is out of service."""
    if "CAL_ACTION" in block.type.by_name:
        point = {_POINTS[kind]: reference} if kind in (TrimKind.LOWER, TrimKind.UPPER) else {}
        checked(block, point)
        return partial(_by_action, block, point, _choice(block, "CAL_ACTION", _ACTIONS[kind]))
    if "TRIM_MODE" in block.type.by_name:
        off = _choice(block, "TRIM_MODE", "disable")
        if kind is TrimKind.RESET:
            return partial(_in_trim_mode, block, _choice(block, "TRIM_MODE", "clear"), {}, off)
        name = "TRIM_PV_ZERO" if kind is TrimKind.ZERO else _POINTS[kind]
        writes = checked(block, {name: reference})
        return partial(_in_trim_mode, block, _choice(block, "TRIM_MODE", "enable"), writes, off)
    if kind is TrimKind.ZERO and "START_ZERO_ADJUST" in block.type.by_name:
        return partial(_by_adjustment, block, _choice(block, "START_ZERO_ADJUST", "start"))
    if kind is TrimKind.RESET:
        raise RefusedError(f"No parameter of {block.name} is known to remove its trims.")
    return partial(block.write, _POINTS[kind], checked(block, {_POINTS[kind]: reference})[_POINTS[kind]])


def _choice(block: LiveBlock, name: str, words: str) -> int:
    choices = block.parameter(name).choices
    found = [value for value, text in choices.items() if re.search(rf"\b({words})\b", text, re.IGNORECASE)]
    if len(found) != 1:
        meaning = words.replace("|", " or ")
        raise RefusedError(
            f'No single choice of {block.name}.{name} says "{meaning}". Use the vendor\'s tool.'
        )
    checked(block, {name: found[0]})
    return found[0]


def _in_trim_mode(block: LiveBlock, mode: int, writes: dict[str, float], off: int) -> None:
    """The EJA's way: the calibration points act only while TRIM_MODE allows it."""
    try:
        block.write("TRIM_MODE", mode)
        for name, value in writes.items():
            block.write(name, value)
    finally:
        put_back(block, "TRIM_MODE", off, "Trimming may still be enabled")


def _by_adjustment(block: LiveBlock, start: int) -> None:
    """The FSM4000's way to its zero. The block stays out of service while the command stands."""
    block.write("START_ZERO_ADJUST", start)
    if not block.device.bus.wait_until(lambda: block.read("START_ZERO_ADJUST") != start, _ACTION_SECONDS):
        raise RefusedError(f"{block.name} has not finished its zero adjustment in {_ACTION_SECONDS} s.")


def _by_action(block: LiveBlock, point: dict[str, float], action: int) -> None:
    """The ST 700's way: a point is only stored, CAL_ACTION trims, and CAL_STATUS answers."""
    before = {name: block.read(name) for name in point}
    try:
        for name, value in point.items():
            block.write(name, value)
        block.write("CAL_ACTION", action)
        if "CAL_STATUS" in block.type.by_name:
            _require_success(block)
    except RefusedError:
        for name, value in before.items():
            block.write(name, value)
        raise


def _require_success(block: LiveBlock) -> None:
    def status() -> str:
        return to_text(block.parameter("CAL_STATUS"), block.read("CAL_STATUS"))

    done = block.device.bus.wait_until(
        lambda: not re.search("(?i)executing|progress|running|busy", status()), _ACTION_SECONDS
    )
    if not done or re.search("(?i)fail|error|bad|excess", status()):
        raise RefusedError(
            f"{block.name} did not trim: CAL_STATUS is {status()}. Check the reference that is applied."
        )
