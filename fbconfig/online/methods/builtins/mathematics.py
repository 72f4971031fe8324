"""C's mathematics, and its functions on texts."""

import math
from collections.abc import Callable
from functools import partial

from fbconfig.library.methods.arithmetic import Number, unary
from fbconfig.library.methods.builtins import OF_ONE_NUMBER
from fbconfig.library.methods.memory import Operand, text
from fbconfig.online.methods.run import Builtin, Run

_ROUNDING = ("ceil", "floor", "trunc")


def _calculated(function: Callable[..., Number], _: Run, *numbers: Number) -> float:
    """Where Python raises an error, C gives a value."""
    try:
        return float(function(*numbers))
    except OverflowError:
        return math.inf
    except ValueError:
        return -math.inf if function in (math.log, math.log2, math.log10) and numbers == (0,) else math.nan


def _rounded(function: Callable[[float], int], _: Run, number: Number) -> float:
    return float(function(number)) if math.isfinite(number) else number


def _half_away_from_zero(number: float) -> int:
    return math.trunc(number + math.copysign(0.5, number))


def _compared(_: Run, one: Operand, other: Operand) -> int:
    return (text(one) > text(other)) - (text(one) < text(other))


BUILTINS: dict[str, Builtin] = {
    **{
        name: partial(_rounded if name in _ROUNDING else _calculated, getattr(math, name))
        for name in [*OF_ONE_NUMBER.split(), "atan2", "fmod", "pow"]
    },
    "round": partial(_rounded, _half_away_from_zero),
    "abs": lambda _, number: unary("-", number) if number < 0 else number,
    "is_NaN": lambda _, number: int(math.isnan(number)),
    "NaN_value": lambda _, result: result.set(math.nan),
    "strlen": lambda _, words: len(text(words)),
    "strcmp": _compared,
}
