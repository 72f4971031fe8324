"""The values inside attributes: conditionals, lists, texts, references, expressions and types."""

import logging
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import TypeVar

from fbconfig.library.conditions import Conditional, Expression, If, Operation, Reference, Select
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.protocol import datatypes
from fbconfig.protocol.datatypes import SIGNED_BY_SIZE, UNSIGNED_BY_SIZE, Kind, Simple

_log = logging.getLogger(__name__)

T = TypeVar("T")

MAX_NESTING = 64
MAX_VARIABLE_BYTES = 4096
MEMBERS_TAG, MEMBER_TAG, REFERENCES_TAG = 84, 85, 75

_IF, _SELECT, _PLAIN = range(3)
_CASE, _DEFAULT = range(2)
_EXPRESSION, _ENUMERATOR = 86, 77
_PUSH_INT, _PUSH_FLOAT, _PUSH_REFERENCE = 22, 23, 27
_UNARY = {1: "!", 2: "-", 3: "~"}
_BINARY = dict(enumerate(["+", "-", "*", "/", "%", "<<", ">>", "&", "|", "^", "&&", "||"], 4))
_BINARY |= dict(enumerate(["<", ">", "<=", ">=", "==", "!="], 16))
_ITEM_TAGS = frozenset({0, 1, 2, 12, 13, 15, 17, 19, 20, 21, 25, 26, 30})
_PARAMETER, _VIEW, _CHARACTERISTIC = 8, 9, 10
_MEMBER_TAGS, _ELEMENT_TAGS = (4, 5, 7), (3, 6)


@dataclass(frozen=True, slots=True)
class Index:
    value: Expression


@dataclass(frozen=True, slots=True)
class Target:
    """Where a reference leads: from an item or from a member of the block, then on through steps."""

    item: int = 0
    parameter: int = 0
    characteristic: int = 0
    steps: tuple[int | Index, ...] = ()
    """A plain number is a member's id."""
    block: tuple[int, Index] | None = None
    """Another block's item id, and which of its instances."""


@dataclass(frozen=True, slots=True)
class TextKey:
    """Of the file's string table, or of the standard dictionary."""

    number: int
    in_dictionary: bool


class Resolver:
    """Says what references mean. This one knows none."""

    def resolve(self, target: Target) -> Reference | None:
        return None

    def unknown(self, tag: int, cursor: Cursor, depth: int) -> Target:
        """Read the rest of a reference whose tag the grammar does not have."""
        raise cursor.error(f"an unknown kind of reference, {tag},")


_unresolved = Resolver()


def conditional(
    cursor: Cursor, plain: Callable[[Cursor], T], resolve: Resolver = _unresolved, depth: int = 0
) -> Conditional[T]:
    number, body = cursor.tag()
    if body is None or number > _PLAIN:
        raise cursor.error(f"an unknown kind of condition, {number},")
    if number == _PLAIN:
        return plain(body)
    if depth >= MAX_NESTING:
        raise cursor.error(f"conditions nested more than {MAX_NESTING} deep")

    def branch() -> Conditional[T]:
        return conditional(body, plain, resolve, depth + 1)

    test = expression(body, resolve)
    if number == _IF:
        return If(test, branch(), branch() if body.more else None)
    cases: list[tuple[Expression, Conditional[T]]] = []
    default: Conditional[T] = None
    while body.more:
        lead = body.bare()
        if lead == _CASE:
            cases.append((expression(body, resolve), branch()))
        elif lead == _DEFAULT:
            default = branch()
        else:
            raise body.error(f"an unknown kind of branch, {lead},")
    return Select(test, tuple(cases), default)


def runs(
    cursor: Cursor, tag: int, run: Callable[[Cursor], T], resolve: Resolver = _unresolved
) -> Iterator[Conditional[T]]:
    """Yield the runs of a list, in order."""
    body = cursor.sized(tag)
    while body.more:
        yield conditional(body, run, resolve)


def expression(cursor: Cursor, resolve: Resolver = _unresolved, depth: int = 0) -> Expression:
    """Read an expression. Return None if it holds anything that is not understood."""
    body = cursor.sized(_EXPRESSION)
    stack: list[tuple[Expression, int]] = []
    try:
        while body.more:
            stack.append(_step(body, stack, resolve, depth))
    except NotUnderstoodError as error:
        _log.info("An expression is not understood: %s", error)
        return None
    return stack[0][0] if len(stack) == 1 else None


def _step(
    body: Cursor, stack: list[tuple[Expression, int]], resolve: Resolver, depth: int
) -> tuple[Expression, int]:
    """Take one tag's operands off the stack, and give its result with the height of its tree."""
    tag = body.bare()
    if tag == _PUSH_INT:
        return body.integer(), 0
    if tag == _PUSH_FLOAT:
        number = body.real()
        return None if math.isnan(number) else number, 0
    if tag == _PUSH_REFERENCE:
        return resolve.resolve(reference(body, resolve, depth + 1)), 0
    count = 1 if tag in _UNARY else 2
    if len(stack) < count or not (operator := _UNARY.get(tag) or _BINARY.get(tag)):
        raise body.error(f"an unknown operator {tag}")
    operands, heights = zip(*stack[-count:], strict=True)
    del stack[-count:]
    if max(heights) >= MAX_NESTING:
        raise body.error("an expression nested too deeply")
    return Operation(operator, operands), max(heights) + 1


def reference(cursor: Cursor, resolve: Resolver = _unresolved, depth: int = 0) -> Target:
    """Read a reference. The Target of a view is empty."""
    if depth >= MAX_NESTING:
        raise cursor.error("a reference nested too deeply")
    tag = cursor.bare()
    if tag in _ITEM_TAGS:
        return Target(item=cursor.integer())
    if tag == _PARAMETER:
        return Target(parameter=cursor.integer())
    if tag in (_VIEW, _CHARACTERISTIC):
        member_id = cursor.integer()
        return Target(characteristic=member_id if tag == _CHARACTERISTIC else 0)
    if tag not in _MEMBER_TAGS and tag not in _ELEMENT_TAGS:
        return resolve.unknown(tag, cursor, depth)
    step = cursor.integer() if tag in _MEMBER_TAGS else Index(expression(cursor, resolve, depth + 1))
    owner = reference(cursor, resolve, depth + 1)
    return replace(owner, steps=(*owner.steps, step))


def references(run: Cursor) -> tuple[Target, ...]:
    found = []
    while run.more:
        found.append(reference(run))
    return tuple(found)


def text_key(cursor: Cursor) -> TextKey | None:
    """Read a text's key. Return None for a text that only the device knows."""
    tag = cursor.bare()
    if tag == 0:
        *_, number = [cursor.integer() for _ in range(5)]
        return TextKey(number, in_dictionary=False)
    if tag == 3:
        return TextKey(cursor.integer(), in_dictionary=True)
    if tag in (1, 2):
        cursor.integer()
    elif tag in (4, 5):
        reference(cursor)
    else:
        raise cursor.error(f"an unknown kind of text, {tag},")
    if tag in (2, 5):
        cursor.integer()
    return None


@dataclass(frozen=True, slots=True)
class Member:
    id: int
    target: Target
    problem: str = ""
    """Why its target is not known. It still holds its place."""


def members(run: Cursor) -> tuple[Member | None, ...]:
    """Read a run of members.

    A final None stands for a rest that is not understood, and that may hold any number of members.
    """
    found: list[Member | None] = []
    while run.more:
        try:
            body = run.sized(MEMBER_TAG)
            member_id = body.integer()
        except NotUnderstoodError as error:
            _log.info("The rest of a list of members is not understood: %s", error)
            return (*found, None)
        try:
            found.append(Member(member_id, reference(body)))
        except NotUnderstoodError as error:
            found.append(Member(member_id, Target(), str(error)))
    return tuple(found)


def enumerators(run: Cursor) -> tuple[dict[int, TextKey | None], str]:
    """Read the texts by value, and give the cause if any enumerator was lost."""
    found: dict[int, TextKey | None] = {}
    problem = ""
    while run.more:
        try:
            tag, body = run.tag()
        except NotUnderstoodError as error:
            return found, str(error)
        if body is None:
            return found, str(run.error(f"an unknown tag {tag}"))
        value, text = _enumerator(body) if tag == _ENUMERATOR else (None, None)
        if value is None:
            problem = str(run.error("a choice without a value"))
        else:
            found.setdefault(value, text)
    return found, problem


def _enumerator(body: Cursor) -> tuple[int | None, TextKey | None]:
    value = text = None
    try:
        while body.more and (value is None or text is None):
            field = body.bare()
            if field == 0:
                value = body.integer()
            elif field == 3:
                text = text_key(body)
            elif field == 4:
                text_key(body)
            else:
                break
    except NotUnderstoodError as error:
        _log.info("The rest of an enumerator is not understood: %s", error)
        return value, text
    return value, text


_INTEGERS = {2: SIGNED_BY_SIZE, 3: UNSIGNED_BY_SIZE, 6: UNSIGNED_BY_SIZE, 8: UNSIGNED_BY_SIZE}
_FIXED = {
    4: datatypes.FLOAT,
    14: datatypes.TIME_OF_DAY,
    15: datatypes.DATE,
    16: datatypes.TIME_DIFFERENCE,
    20: datatypes.TIME_VALUE,
    21: datatypes.BOOLEAN,
}
_STRINGS = {7: Kind.BIT_STRING, 9: Kind.VISIBLE_STRING, 11: Kind.VISIBLE_STRING}
_STRINGS |= {18: Kind.OCTET_STRING, 19: Kind.VISIBLE_STRING}
_DOUBLE, _BIT_STRING = 5, 12
_UNCONFIRMED = frozenset({8, 9, 11})


def variable_type(cursor: Cursor) -> tuple[Simple, bool]:
    """Read a variable's type, and tell whether it is sure enough to write by."""
    number, body = cursor.tag()
    if number in _FIXED:
        return _FIXED[number], True
    if number == _DOUBLE:
        return Simple(Kind.FLOAT, 8), False
    if number not in _INTEGERS and number not in _STRINGS and number != _BIT_STRING:
        raise cursor.error(f"the unknown type {number}")
    size = cursor.integer() if body is None else _size(body)
    if number == _BIT_STRING:
        size = -(-size // 8)
    if not 0 < size <= MAX_VARIABLE_BYTES:
        raise cursor.error(f"a size of {size} bytes")
    if number not in _INTEGERS:
        return Simple(_STRINGS.get(number, Kind.BIT_STRING), size), number not in _UNCONFIRMED
    if size not in _INTEGERS[number]:
        return Simple(_INTEGERS[number][4].kind if size <= 8 else Kind.OCTET_STRING, size), False
    return _INTEGERS[number][size], number not in _UNCONFIRMED


def _size(body: Cursor) -> int:
    if not body.more:
        return 1
    if (tag := body.bare()) != 0:
        raise body.error(f"an unknown tag {tag} in place of a size")
    return body.integer()
