"""The values of DD source: expressions, references, texts, and IF or SELECT around any of them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import TypeVar

from fbconfig.library.conditions import (
    COMPUTED,
    Conditional,
    Expression,
    If,
    Operation,
    Reference,
    Select,
    evaluate,
)
from fbconfig.library.formats.eddl.tokens import END, Cursor, is_name

T = TypeVar("T")

MAX_OPERATORS = 100
MAX_CASES = 1000

_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {sign: level for level, signs in enumerate(_LEVELS) for sign in signs.split()}
_CONSTANTS = {"TRUE": 1, "FALSE": 0, "INFINITY": float("inf")}
_ESCAPES = {"n": "\n", "t": "\t", "r": "", "\n": ""}


@dataclass(frozen=True)
class DictionaryText:
    name: str


Text = tuple[str | DictionaryText, ...]
"""Parts to be joined. Language marks are still in them."""


def joined(parts: Text, dictionary: Mapping[str, str]) -> str:
    return "".join(part if isinstance(part, str) else dictionary.get(part.name, "") for part in parts)


def expression(cursor: Cursor) -> Expression:
    """Read an expression. Parts that are constant come back as their value."""
    with cursor.nested():
        test = _binary(cursor, 0, cursor.position)
        if not cursor.accept("?"):
            return test
        then = expression(cursor)
        cursor.expect(":")
        return _operation("?", test, then, expression(cursor))


def _binary(cursor: Cursor, lowest: int, start: int) -> Expression:
    left = _operand(cursor)
    while (level := _PRECEDENCE.get(cursor.peek(), -1)) >= lowest:
        with cursor.nested():
            left = _operation(cursor.take(), left, _binary(cursor, level + 1, start))
        if _depth(left) > MAX_OPERATORS:
            raise cursor.error(f"this expression chains more than {MAX_OPERATORS} operators.", start)
    return left


def _depth(value: Expression) -> int:
    return 1 + max(map(_depth, value.operands)) if isinstance(value, Operation) else 0


def _operation(sign: str, *operands: Expression) -> Expression:
    operation = Operation(sign, operands)
    constant = all(isinstance(operand, int | float) for operand in operands)
    return evaluate(operation, {}) if constant else operation


def _operand(cursor: Cursor) -> Expression:
    token = cursor.peek()
    if token in ("-", "+", "!", "~"):
        with cursor.nested():
            return _operation(cursor.take(), _operand(cursor))
    if cursor.accept("("):
        inner = expression(cursor)
        cursor.expect(")")
        return inner
    if token in _CONSTANTS:
        return _CONSTANTS[cursor.take()]
    if is_name(token):
        return reference(cursor)
    if starts_text(cursor):
        text(cursor)
        return None
    return _number(cursor)


def _number(cursor: Cursor) -> float:
    token = cursor.peek()
    value: float
    try:
        if len(token) > 64 or not token.isascii():
            raise ValueError
        if token[:2] in ("0x", "0X"):
            value = int(token.rstrip("uUlL"), 16)
        elif token[:2] in ("0b", "0B"):
            value = int(token, 2)
        elif (digits := token.rstrip("uUlL")).isdigit():
            value = int(digits, 8 if digits.startswith("0") else 10)
        elif len(token) == 3 and token[0] == "'":
            value = ord(token[1])
        else:
            value = float(token.rstrip("fFlL"))
    except ValueError:
        raise cursor.expected("a number or a reference") from None
    cursor.take()
    return value


def whole_number(cursor: Cursor) -> int:
    start = cursor.position
    value = expression(cursor)
    if not isinstance(value, int):
        cursor.position = start
        raise cursor.expected("a whole number")
    return value


def reference(cursor: Cursor) -> Reference:
    """Read a reference as written, such as `PARAM.XD_SCALE.UNITS_INDEX`."""
    path: list[str | int] = [cursor.name()]
    indices = []
    while cursor.peek() in (".", "["):
        if cursor.take() == ".":
            path.append(cursor.name())
        else:
            index = expression(cursor)
            path.append(index if isinstance(index, int) else COMPUTED)
            indices += [] if isinstance(index, int) else [index]
            cursor.expect("]")
    return Reference(tuple(path), tuple(indices))


def words(cursor: Cursor) -> tuple[str, ...]:
    found = [cursor.name()]
    while cursor.accept("&"):
        found.append(cursor.name())
    return tuple(found)


def starts_text(cursor: Cursor) -> bool:
    return cursor.peek()[0] in '"['


def text(cursor: Cursor) -> Text:
    """Read a text. One that is another variable's value has no parts."""
    if is_name(cursor.peek()):
        reference(cursor)
        if cursor.peek() == "(":
            expression(cursor)
        return ()
    if not starts_text(cursor):
        raise cursor.expected("a text")
    parts: list[str | DictionaryText] = []
    while starts_text(cursor):
        token = cursor.take()
        if token == "[":
            parts.append(DictionaryText(cursor.name()))
            cursor.expect("]")
        else:
            parts.append(_unescaped(token[1:-1]))
        cursor.accept("+")
    return tuple(parts)


def _unescaped(literal: str) -> str:
    if "\\" not in literal:
        return literal
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), literal, flags=re.DOTALL)


def conditional(cursor: Cursor, plain: Callable[[Cursor], T]) -> Conditional[T]:
    """Read a value by `plain`, or an IF or SELECT of such values, and the semicolon after it."""
    value: Conditional[T]
    if cursor.peek() in ("IF", "SELECT"):
        value = choice(cursor, lambda cursor: None if cursor.peek() == "}" else conditional(cursor, plain))
    else:
        value = plain(cursor)
        if cursor.peek() != "}":
            cursor.expect(";")
    cursor.accept(";")
    return value


def choice(cursor: Cursor, branch: Callable[[Cursor], Conditional[T]]) -> Conditional[T]:
    """Read the IF or SELECT that starts here."""
    with cursor.nested():
        keyword = cursor.take()
        cursor.expect("(")
        test = expression(cursor)
        cursor.expect(")")
        if keyword == "SELECT":
            return _select(cursor, test, branch)
        then = _in_braces(cursor, branch)
        if not cursor.accept("ELSE"):
            return If(test, then)
        chained = cursor.peek() in ("IF", "SELECT")
        return If(test, then, choice(cursor, branch) if chained else _in_braces(cursor, branch))


def _select(cursor: Cursor, on: Expression, branch: Callable[[Cursor], Conditional[T]]) -> Select[T]:
    cases: list[tuple[Expression, Conditional[T]]] = []
    default: Conditional[T] = None
    cursor.expect("{")
    while not cursor.accept("}"):
        labels, is_default = _labels(cursor)
        braced = cursor.peek() == "{" and not _starts_enumerator(cursor)
        outer = cursor.repeats
        cursor.repeats *= len(labels) + is_default
        if max(len(cases) + len(labels), cursor.repeats) > MAX_CASES:
            raise cursor.error(f"this SELECT has more than the limit of {MAX_CASES} cases.")
        value = _in_braces(cursor, branch) if braced else branch(cursor)
        cursor.repeats = outer
        cursor.accept(";")
        cases += [(label, value) for label in labels]
        default = value if is_default else default
    return Select(on, tuple(cases), default)


def _labels(cursor: Cursor) -> tuple[list[Expression], bool]:
    if cursor.peek() not in ("CASE", "DEFAULT"):
        raise cursor.expected("CASE or DEFAULT")
    labels, is_default = [], False
    while cursor.peek() in ("CASE", "DEFAULT"):
        if cursor.take() == "CASE":
            labels.append(expression(cursor))
        else:
            is_default = True
        cursor.expect(":")
    return labels, is_default


def _in_braces(cursor: Cursor, branch: Callable[[Cursor], Conditional[T]]) -> Conditional[T]:
    cursor.expect("{")
    value = branch(cursor)
    cursor.expect("}")
    return value


def _starts_enumerator(cursor: Cursor) -> bool:
    """Whether this brace opens `{ value, text }` rather than a branch."""
    ahead = 1
    while cursor.peek(ahead) not in (",", ";", "{", "}", END):
        ahead += 1
    return cursor.peek(ahead) == "," and not is_name(cursor.peek(1))
