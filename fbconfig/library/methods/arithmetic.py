"""C's numbers, as a method has them: `int` and `long` have 32 bits, and nothing is undefined."""

import math
import operator
import struct
from collections.abc import Callable, Mapping
from enum import Enum
from typing import TypeAlias

WORD = 2**32


class Unsigned(int):
    """A value of the type `unsigned long`. A plain `int` is a `long`, and a `float` a `double`."""


Number: TypeAlias = int | float


class CType(Enum):
    CHAR = "char"
    UNSIGNED_CHAR = "unsigned char"
    SHORT = "short"
    UNSIGNED_SHORT = "unsigned short"
    LONG = "long"
    UNSIGNED_LONG = "unsigned long"
    FLOAT = "float"
    DOUBLE = "double"
    TEXT = "DD_STRING"

    @property
    def size(self) -> int:
        return {"char": 1, "short": 2, "double": 8}.get(self.value.removeprefix("unsigned "), 4)

    @property
    def is_char(self) -> bool:
        return self in (CType.CHAR, CType.UNSIGNED_CHAR)


_RANGES = {
    CType.CHAR: (-128, 256),
    CType.UNSIGNED_CHAR: (0, 256),
    CType.SHORT: (-32768, 65536),
    CType.UNSIGNED_SHORT: (0, 65536),
    CType.LONG: (-WORD // 2, WORD),
    CType.UNSIGNED_LONG: (0, WORD),
}
_COMPARISONS: Mapping[str, Callable[[Number, Number], bool]] = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}
_SUMS: Mapping[str, Callable[[Number, Number], Number]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
}
_BITS: Mapping[str, Callable[[int, int], int]] = {"&": operator.and_, "|": operator.or_, "^": operator.xor}


def converted(value: Number, wanted: CType) -> Number:
    """Convert as a store does. Raise ArithmeticError where C has no result."""
    if wanted is CType.DOUBLE:
        return float(value)
    if wanted is CType.FLOAT:
        try:
            return float(struct.unpack("f", struct.pack("f", value))[0])
        except OverflowError:
            return math.copysign(math.inf, value)
    return whole(value, wanted)


def whole(value: Number, wanted: CType = CType.LONG) -> int:
    if not math.isfinite(value):
        raise ArithmeticError(f"{value} is no whole number")
    lowest, span = _RANGES[wanted]
    result = (int(value) - lowest) % span + lowest
    return Unsigned(result) if wanted is CType.UNSIGNED_LONG else result


def unsigned(value: Number) -> int:
    return whole(value, CType.UNSIGNED_LONG)


def _type_of(*values: Number) -> CType:
    """Return the type that C's usual conversions give these operands."""
    if any(isinstance(value, float) for value in values):
        return CType.DOUBLE
    return CType.UNSIGNED_LONG if any(isinstance(value, Unsigned) for value in values) else CType.LONG


def unary(sign: str, value: Number) -> Number:
    if sign == "!":
        return int(not value)
    if sign == "~":
        return whole(~whole(value), CType.UNSIGNED_LONG if isinstance(value, Unsigned) else CType.LONG)
    return converted(-value, _type_of(value)) if sign == "-" else value


def binary(sign: str, left: Number, right: Number) -> Number:
    """Apply an operator with two operands. Raise ArithmeticError where C has no result."""
    if sign in ("&&", "||"):
        return int(bool(left and right) if sign == "&&" else bool(left or right))
    if sign in ("<<", ">>"):
        return _shifted(sign, left, whole(right))
    kind = _type_of(left, right)
    left, right = converted(left, kind), converted(right, kind)
    if sign in _COMPARISONS:
        return int(_COMPARISONS[sign](left, right))
    if sign in _SUMS:
        return converted(_SUMS[sign](left, right), kind)
    if sign == "/" and kind is CType.DOUBLE:
        return _quotient(left, right)
    return _on_whole_numbers(sign, left, right, CType.LONG if kind is CType.DOUBLE else kind)


def _on_whole_numbers(sign: str, one: Number, other: Number, kind: CType) -> int:
    left, right = whole(one, kind), whole(other, kind)
    if sign in _BITS:
        return whole(_BITS[sign](left, right), kind)
    if not right:
        raise ArithmeticError("a whole number is divided by zero")
    quotient = abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)
    return whole(quotient if sign == "/" else left - right * quotient, kind)


def _quotient(left: Number, right: Number) -> float:
    if right:
        return left / right
    return math.copysign(math.inf, left) * math.copysign(1, right) if left and left == left else math.nan


def _shifted(sign: str, value: Number, count: int) -> int:
    kind = CType.UNSIGNED_LONG if isinstance(value, Unsigned) else CType.LONG
    bits, count = whole(value, kind), count if 0 <= count < 32 else 32
    return whole(bits << count if sign == "<<" else bits >> count, kind)
