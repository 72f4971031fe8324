"""A block's modes, and a value with its status, as typed records."""

from dataclasses import dataclass

from fbconfig.protocol.datatypes import Mode, Value, as_float, as_int, as_members
from fbconfig.protocol.structures import Status

_BY_PRIORITY = (Mode.OOS, Mode.Man, Mode.ROut, Mode.RCas, Mode.Cas, Mode.Auto)


def leading(target: int) -> Mode:
    """Return the mode that a target asks for. Its other bits are retained ones: Cas+Auto asks for Cas."""
    return next((mode for mode in _BY_PRIORITY if mode & target), Mode(target))


def mode_text(modes: int) -> str:
    """Name a mode or a set of modes, such as `Cas+Auto`. For what a target asks, pass `leading(target)`."""
    return "+".join(mode.name or "" for mode in Mode(modes)) or "no mode"


@dataclass(frozen=True, slots=True)
class Modes:
    """The members of MODE_BLK."""

    target: Mode
    actual: Mode
    permitted: Mode
    normal: Mode

    @classmethod
    def of(cls, value: Value) -> "Modes":
        members = as_members(value)
        return cls(*(Mode(as_int(members[name])) for name in ("TARGET", "ACTUAL", "PERMITTED", "NORMAL")))


@dataclass(frozen=True, slots=True)
class Signal:
    """A value with its status, such as PV, SP or OUT. A discrete value is a whole number."""

    value: float
    status: Status

    @classmethod
    def of(cls, value: Value) -> "Signal":
        members = as_members(value)
        return cls(as_float(members["VALUE"]), Status.of(as_int(members["STATUS"])))
