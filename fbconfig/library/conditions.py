"""Attributes that depend on a block's values: the expressions, IF and SELECT of a device description.

Whatever rests on a value that is not at hand is unknown, which is None here. It is never guessed.
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from fbconfig.protocol.datatypes import Value

T = TypeVar("T")
U = TypeVar("U")
Values: TypeAlias = Mapping[str, Value]
"""A block's values by parameter name. Bit strings are already in the description's bit order."""
COMPUTED = "?"


@dataclass(frozen=True, slots=True)
class Reference:
    path: tuple[str | int, ...]
    """A parameter's name, then a member's name or an element's number from 1."""
    indices: tuple["Expression", ...] = ()
    """One for each step of the path that is COMPUTED."""

    def computed(self, values: "Scope") -> tuple[str | int, ...] | None:
        """Return the path with its indices worked out, or None if one of them has no value."""
        if COMPUTED not in self.path:
            return self.path
        numbers = [evaluate(index, values) for index in self.indices]
        whole = [int(number) for number in numbers if number is not None and number % 1 == 0]
        if len(whole) != self.path.count(COMPUTED):
            return None
        return tuple(whole.pop(0) if step == COMPUTED else step for step in self.path)


Scope: TypeAlias = Values | Callable[[Reference], float | None]
"""Values, or a function that looks each reference up."""


@dataclass(frozen=True, slots=True)
class Operation:
    operator: str
    """As C writes it. `-` takes one operand or two, and `?` three."""
    operands: tuple["Expression", ...]


Expression: TypeAlias = int | float | Reference | Operation | None
"""None stands for an expression that could not be read."""


@dataclass(frozen=True)
class If(Generic[T]):
    test: Expression
    then: "Conditional[T]"
    otherwise: "Conditional[T]" = None


@dataclass(frozen=True)
class Select(Generic[T]):
    on: Expression
    cases: tuple[tuple[Expression, "Conditional[T]"], ...]
    default: "Conditional[T]" = None


Conditional: TypeAlias = T | If[T] | Select[T] | None

_MAX_SHIFT = 64
_MAX_BITS = 128


def _divide(left: float, right: float) -> float:
    whole = isinstance(left, int) and isinstance(right, int)
    if not whole:
        return left / right
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


_UNARY: Mapping[str, Callable[[Any], Any]] = {
    "-": operator.neg,
    "+": operator.pos,
    "!": operator.not_,
    "~": operator.invert,
}
_BINARY: Mapping[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "%": lambda left, right: left - right * _divide(left, right),
    "<<": lambda left, right: left << right if right <= _MAX_SHIFT else None,
    ">>": operator.rshift,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
}


def evaluate(expression: Expression, values: Scope) -> float | None:
    """Work an expression out by C's rules. Return None if it has no value for these values."""
    if isinstance(expression, Reference):
        return values(expression) if callable(values) else value_at(expression.computed(values), values)
    if not isinstance(expression, Operation):
        return expression
    operands = [evaluate(operand, values) for operand in expression.operands]
    if expression.operator == "?" and operands[0] is not None:
        return operands[1] if operands[0] else operands[2]
    if None in operands:
        return None
    try:
        if len(operands) == 1:
            result = _UNARY[expression.operator](*operands)
        else:
            result = _BINARY[expression.operator](*operands)
    except (ArithmeticError, TypeError, ValueError):
        return None
    if isinstance(result, int):
        return int(result) if result.bit_length() <= _MAX_BITS else None
    return result if isinstance(result, float) else None


def value_at(path: tuple[str | int, ...] | None, values: Values) -> float | None:
    """Return the number that a path leads to, if it leads to one."""
    value: Value | None = values
    for step in path or ():
        if isinstance(value, Mapping) and isinstance(step, str):
            value = value.get(step)
        elif isinstance(value, list) and isinstance(step, int) and 1 <= step <= len(value):
            value = value[step - 1]
        else:
            return None
    if isinstance(value, int):
        return int(value)
    return value if isinstance(value, float) else None


def possible(conditional: Conditional[T], values: Scope) -> Iterator[T | None]:
    """Yield every result that these values leave open: one if they settle it.

    None stands where no branch applies.
    """
    return _possible(conditional, values)


def _possible(conditional: Any, values: Scope) -> Iterator[Any]:
    """Untyped, like `_mapped`: mypy narrows the recursive alias differently in each order of checking."""
    if isinstance(conditional, If):
        test = evaluate(conditional.test, values)
        if test is None or test:
            yield from _possible(conditional.then, values)
        if not test:
            yield from _possible(conditional.otherwise, values)
    elif isinstance(conditional, Select):
        on = evaluate(conditional.on, values)
        for case, branch in conditional.cases:
            match = evaluate(case, values)
            if on is None or match is None or on == match:
                yield from _possible(branch, values)
            if on is not None and on == match:
                return
        yield from _possible(conditional.default, values)
    else:
        yield conditional


def settled(conditional: Conditional[T], values: Scope) -> T | None:
    """Return the result if these values leave only one, else None."""
    first, *others = possible(conditional, values)
    return first if all(other == first for other in others) else None


def references(conditional: object) -> Iterator[Reference]:
    """Yield every value that a conditional, an expression or a tuple of them reads."""
    if isinstance(conditional, Reference):
        yield conditional
    elif isinstance(conditional, tuple):
        for part in conditional:
            yield from references(part)
    elif isinstance(conditional, Operation):
        yield from references(conditional.operands)
    elif isinstance(conditional, If):
        yield from references((conditional.test, conditional.then, conditional.otherwise))
    elif isinstance(conditional, Select):
        yield from references((conditional.on, conditional.cases, conditional.default))


def mapped(conditional: Conditional[T], change: Callable[[T], Conditional[U]]) -> Conditional[U]:
    """Return the same choice between changed results."""
    result: Conditional[U] = _mapped(conditional, change)
    return result


def _mapped(conditional: Any, change: Callable[[Any], Any]) -> Any:
    if isinstance(conditional, If):
        return If(conditional.test, _mapped(conditional.then, change), _mapped(conditional.otherwise, change))
    if isinstance(conditional, Select):
        cases = tuple((case, _mapped(branch, change)) for case, branch in conditional.cases)
        return Select(conditional.on, cases, _mapped(conditional.default, change))
    return None if conditional is None else change(conditional)


def redirected(value: Any, change: Callable[[Reference], Reference]) -> Any:
    """Copy a conditional, an expression or a tuple of them with other references."""
    if isinstance(value, Reference):
        return change(value)
    if isinstance(value, tuple):
        return tuple(redirected(part, change) for part in value)
    if isinstance(value, Operation):
        return Operation(value.operator, redirected(value.operands, change))
    if isinstance(value, If):
        return If(*redirected((value.test, value.then, value.otherwise), change))
    if isinstance(value, Select):
        return Select(*redirected((value.on, value.cases, value.default), change))
    return value
