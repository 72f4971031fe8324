"""FF data types, and the Python values that stand for them.

| Type | Value |
|---|---|
| boolean | bool |
| integers | int |
| float | float |
| visible string | str, without its padding |
| octet string | bytes, at full length |
| bit string | int, in which FF bit n is `1 << n` |
| date | Date |
| time of day, time difference | int, in ms |
| time value | int, in 1/32 ms |
| record | dict by member name |
| array | list |
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum, IntFlag
from typing import TypeAlias

from fbconfig.protocol.errors import DecodeError

TICKS_PER_MS = 32


class Kind(IntEnum):
    """The simple types. The numbers are their FMS type indices."""

    BOOLEAN = 1
    INTEGER8 = 2
    INTEGER16 = 3
    INTEGER32 = 4
    UNSIGNED8 = 5
    UNSIGNED16 = 6
    UNSIGNED32 = 7
    FLOAT = 8
    VISIBLE_STRING = 9
    OCTET_STRING = 10
    DATE = 11
    TIME_OF_DAY = 12
    TIME_DIFFERENCE = 13
    BIT_STRING = 14
    TIME_VALUE = 21


INTEGER_KINDS = (
    Kind.INTEGER8,
    Kind.INTEGER16,
    Kind.INTEGER32,
    Kind.UNSIGNED8,
    Kind.UNSIGNED16,
    Kind.UNSIGNED32,
)
NUMBER_KINDS = (*INTEGER_KINDS, Kind.FLOAT)
SIGNED_KINDS = (Kind.INTEGER8, Kind.INTEGER16, Kind.INTEGER32, Kind.TIME_VALUE)


@dataclass(frozen=True, slots=True)
class Simple:
    kind: Kind
    size: int
    """In bytes."""


@dataclass(frozen=True, slots=True)
class Record:
    members: tuple[tuple[str, "DataType"], ...]
    """Names and types in wire order. The first has sub-index 1."""

    @property
    def size(self) -> int:
        return sum(member.size for _, member in self.members)


@dataclass(frozen=True, slots=True)
class Array:
    element: "DataType"
    count: int

    @property
    def size(self) -> int:
        return self.element.size * self.count


DataType: TypeAlias = Simple | Record | Array

BOOLEAN = Simple(Kind.BOOLEAN, 1)
INTEGER8 = Simple(Kind.INTEGER8, 1)
INTEGER16 = Simple(Kind.INTEGER16, 2)
INTEGER32 = Simple(Kind.INTEGER32, 4)
UNSIGNED8 = Simple(Kind.UNSIGNED8, 1)
UNSIGNED16 = Simple(Kind.UNSIGNED16, 2)
UNSIGNED32 = Simple(Kind.UNSIGNED32, 4)
SIGNED_BY_SIZE = {1: INTEGER8, 2: INTEGER16, 4: INTEGER32}
UNSIGNED_BY_SIZE = {1: UNSIGNED8, 2: UNSIGNED16, 4: UNSIGNED32}
FLOAT = Simple(Kind.FLOAT, 4)
DATE = Simple(Kind.DATE, 7)
TIME_OF_DAY = Simple(Kind.TIME_OF_DAY, 6)
TIME_DIFFERENCE = Simple(Kind.TIME_DIFFERENCE, 6)
TIME_VALUE = Simple(Kind.TIME_VALUE, 8)


@dataclass(frozen=True, slots=True)
class Date:
    """The fields of an FF date. Devices hold impossible dates, above all zeros, so it is no datetime."""

    year: int = 0
    """Within the century."""
    month: int = 0
    day: int = 0
    hour: int = 0
    minute: int = 0
    millisecond: int = 0
    weekday: int = 0
    summer_time: bool = False


Value: TypeAlias = bool | int | float | str | bytes | Date | Sequence["Value"] | Mapping[str, "Value"]
"""A raw value, as in the table above. Which Python type it has follows from its DataType."""


def as_int(value: Value | None) -> int:
    """Narrow a raw value to a whole number. This and its kin raise DecodeError for another type."""
    if not isinstance(value, int):
        raise _unexpected(value, "a whole number")
    return value


def as_float(value: Value | None) -> float:
    if not isinstance(value, (float, int)):
        raise _unexpected(value, "a number")
    return value


def as_text(value: Value | None) -> str:
    if not isinstance(value, str):
        raise _unexpected(value, "a text")
    return value


def as_bytes(value: Value | None) -> bytes:
    if not isinstance(value, bytes):
        raise _unexpected(value, "an octet string")
    return value


def as_date(value: Value | None) -> Date:
    if not isinstance(value, Date):
        raise _unexpected(value, "a date")
    return value


def as_members(value: Value | None) -> Mapping[str, Value]:
    if not isinstance(value, (dict, Mapping)):
        raise _unexpected(value, "a record")
    return value


def as_elements(value: Value | None) -> Sequence[Value]:
    if not isinstance(value, (list, tuple)):
        raise _unexpected(value, "an array")
    return value


def _unexpected(value: Value | None, wanted: str) -> DecodeError:
    return DecodeError(f"{value!r} stands where {wanted} was expected. The device's files may not fit it.")


class Mode(IntFlag):
    """The bits of MODE_BLK's members, from the most automatic mode to the least."""

    ROut = 1 << 0
    RCas = 1 << 1
    Cas = 1 << 2
    Auto = 1 << 3
    Man = 1 << 4
    LO = 1 << 5
    IMan = 1 << 6
    OOS = 1 << 7
