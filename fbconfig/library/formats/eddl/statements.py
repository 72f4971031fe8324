"""The syntax inside an item's braces: its attributes, or its edits to another item's."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.conditions import Conditional, mapped
from fbconfig.library.formats.eddl import item_syntax
from fbconfig.library.formats.eddl.expressions import (
    choice,
    conditional,
    expression,
    reference,
    starts_text,
    text,
    whole_number,
    words,
)
from fbconfig.library.formats.eddl.tokens import END, Cursor

ENTRIES = "entries"
"""Names a statement that holds a run of a list, which is a tuple of (key, value)."""
UNKNOWN = "unknown"
"""Names a statement that holds the name of an attribute that was passed over."""
UNUSABLE = "unusable"
"""Names a statement that holds the reason why an item's size or layout cannot be settled."""
FAULTS = "faults"
"""Names a statement that holds the error for which an attribute was passed over."""
SORT = "sort"
"""Names a statement that holds the TYPE of a chart, a waveform or a method."""
VERBS = ("REDEFINE", "ADD", "DELETE")
LIMIT = re.compile(r"(MIN|MAX)_VALUE([0-9]{0,3})")


class Statement(NamedTuple):
    verb: str
    name: str
    value: Any
    """May be conditional. For a list or a TYPE, a Compound."""


class Compound(NamedTuple):
    head: Any
    """A TYPE's name and size; None for a list."""
    body: list[Statement]


_SEVERAL = "several"
_CONDITIONAL_LAYOUT = Statement("", UNUSABLE, "has a type or list that depends on the device's values")

Reader = Callable[[Cursor, str], Statement]
"""Reads one statement, whose verb it is given."""


def item_body(cursor: Cursor) -> list[Statement]:
    return _braced(cursor, _attribute)


def catalog_body(cursor: Cursor, kind: str) -> list[Statement]:
    """Read the body of a menu, a method or one of their kin."""
    if kind in item_syntax.RELATIONS:
        return [Statement("", name, value) for name, value in item_syntax.relation(cursor, kind).items()]
    body: list[Statement] = []
    for statement in _braced(cursor, _catalog_attribute):
        body += statement.value if statement.name == _SEVERAL else [statement]
    return body


def _catalog_attribute(cursor: Cursor, verb: str) -> Statement:
    name = cursor.name()
    if verb == "DELETE":
        return Statement(verb, SORT if name == "TYPE" else name, None)
    if name == "MEMBERS":
        return _softly(cursor, verb, name, lambda at: Compound(None, _braced(at, _member)))
    if name in ("TYPE", "KEY_POINTS"):
        return _softly(cursor, verb, _SEVERAL, _sort if name == "TYPE" else _key_points)
    if name in item_syntax.OF_ITEMS:
        return _softly(cursor, verb, name, item_syntax.OF_ITEMS[name])
    _skip_attribute(cursor)
    return Statement(verb, UNKNOWN, name)


def _sort(cursor: Cursor) -> list[Statement]:
    """A waveform's TYPE has attributes of its own, which are taken as the waveform's."""
    if cursor.peek(1) != "{":
        return [Statement("", SORT, conditional(cursor, Cursor.name))]
    return [Statement("", SORT, cursor.name()), *_braced(cursor, _catalog_attribute)]


def _key_points(cursor: Cursor) -> list[Statement]:
    inner = _braced(cursor, _catalog_attribute)
    return [each._replace(name=f"KEY_{each.name}") if each.name.isupper() else each for each in inner]


def _softly(cursor: Cursor, verb: str, name: str, read: Callable[[Cursor], Any]) -> Statement:
    start, repeats = cursor.position, cursor.repeats
    try:
        return Statement(verb, name, read(cursor))
    except InputError as error:
        cursor.position, cursor.repeats = start, repeats
        _skip_attribute(cursor)
        return Statement("", FAULTS, str(error))


def unit_relation(cursor: Cursor) -> list[Statement]:
    cursor.expect("{")
    source = reference(cursor)
    cursor.expect(":")
    dependants = []
    while not cursor.accept("}"):
        if not cursor.accept(",") and not cursor.accept(";"):
            dependants.append(reference(cursor))
    return [Statement("", "RELATION", (source, tuple(dependants)))]


def _braced(cursor: Cursor, read: Reader) -> list[Statement]:
    cursor.expect("{")
    with cursor.nested():
        body = _statements(cursor, read)
    cursor.expect("}")
    return body


def _statements(cursor: Cursor, read: Reader) -> list[Statement]:
    body: list[Statement] = []
    while (token := cursor.peek()) not in ("}", "CASE", "DEFAULT", END):
        if token in (";", ","):
            cursor.take()
        elif token in ("IF", "SELECT"):
            body += _conditional_statements(cursor, read)
        else:
            body.append(read(cursor, cursor.take() if token in VERBS else ""))
    return body


def _conditional_statements(cursor: Cursor, read: Reader) -> list[Statement]:
    """Turn `IF (test) { statements }` into statements whose values are conditional."""
    start = cursor.position
    branches: list[dict[tuple[str, int], Any]] = []
    layouts: list[Statement] = []

    def branch(cursor: Cursor) -> int:
        body = _statements(cursor, read)
        if any(each.verb for each in body):
            raise cursor.error("an edit cannot be conditional.", start)
        layouts.extend(
            each for each in body if isinstance(each.value, Compound) or each.name in (UNUSABLE, _SEVERAL)
        )
        runs = (each for each in body if each.name == ENTRIES)
        found = {(ENTRIES, number): each.value for number, each in enumerate(runs)}
        branches.append(found | {(each.name, 0): each.value for each in body if each.name != ENTRIES})
        return len(branches) - 1

    def value_of(key: tuple[str, int], number: int) -> Any:
        return branches[number].get(key)

    numbers: Conditional[int] = choice(cursor, branch)
    if layouts:
        return [_CONDITIONAL_LAYOUT]
    keys = dict.fromkeys(key for found in branches for key in found)
    return [Statement("", key[0], mapped(numbers, partial(value_of, key))) for key in keys]


def _attribute(cursor: Cursor, verb: str) -> Statement:
    name = cursor.name()
    if verb == "DELETE":
        return Statement(verb, name, None)
    if name == "TYPE" and cursor.peek() in ("IF", "SELECT"):
        _skip_attribute(cursor)
        return _CONDITIONAL_LAYOUT
    if name == "TYPE":
        return Statement(verb, name, _type(cursor))
    if name in _LISTS:
        return Statement(verb, name, Compound(None, _braced(cursor, _LISTS[name])))
    if name in ("CALIBRATION", "COMMAND"):
        return Statement(verb, name, True)
    if plain := (expression if LIMIT.fullmatch(name) else _SIMPLE.get(name)):
        return Statement(verb, name, conditional(cursor, plain))
    if name in item_syntax.OF_VALUES:
        return _softly(cursor, verb, name, item_syntax.OF_VALUES[name])
    _skip_attribute(cursor)
    return Statement(verb, UNKNOWN, name)


def _skip_attribute(cursor: Cursor) -> None:
    while cursor.peek() != "}" and not cursor.accept(";"):
        if cursor.peek() != "{":
            cursor.take()
            continue
        cursor.skip_braces()
        if cursor.peek() != "ELSE":
            return


def _type(cursor: Cursor) -> Compound:
    name = cursor.name()
    size = None
    if cursor.accept("("):
        size = whole_number(cursor)
        cursor.expect(")")
    if cursor.peek() not in ("{", "}"):
        cursor.expect(";")
        return Compound((name, size), [])
    return Compound((name, size), _braced(cursor, _type_option) if cursor.peek() == "{" else [])


def _type_option(cursor: Cursor, verb: str) -> Statement:
    if verb == "DELETE" and not cursor.peek().isidentifier():
        return Statement(verb, ENTRIES, ((whole_number(cursor), None),))
    if cursor.peek() != "{":
        return _attribute(cursor, verb)
    cursor.take()
    value = whole_number(cursor)
    cursor.expect(",")
    label = text(cursor)
    while not cursor.accept("}"):  # help, class and actions
        cursor.take()
    return Statement(verb, ENTRIES, ((value, label),))


def _member(cursor: Cursor, verb: str) -> Statement:
    name = cursor.name()
    if verb == "DELETE":
        return Statement(verb, ENTRIES, ((name, None),))
    cursor.expect(",")
    item = reference(cursor)
    while cursor.accept(",") and starts_text(cursor):  # description and help
        text(cursor)
    if cursor.peek() != "}":
        cursor.expect(";")
    return Statement(verb, ENTRIES, ((name, item),))


def _listed_item(cursor: Cursor, verb: str) -> Statement:
    item = reference(cursor)
    return Statement(verb, ENTRIES, ((item.path[0], None if verb == "DELETE" else item),))


def _default(cursor: Cursor) -> Any:
    """An expression, a text, or in parentheses with commas a list of them."""
    if starts_text(cursor):
        return text(cursor)
    start = cursor.position
    if cursor.accept("("):
        values = [expression(cursor)]
        while cursor.accept(","):
            values.append(expression(cursor))
        if len(values) > 1:
            cursor.expect(")")
            return values
        cursor.position = start
    return expression(cursor)


_LISTS: Mapping[str, Reader] = {
    "MEMBERS": _member,
    "PARAMETERS": _member,
    "PARAMETER_LISTS": _member,
    "UNIT_ITEMS": _listed_item,
}
_SIMPLE: Mapping[str, Callable[[Cursor], Any]] = {
    "LABEL": text,
    "HELP": text,
    "CONSTANT_UNIT": text,
    "CLASS": words,
    "HANDLING": words,
    "DEFAULT_VALUE": _default,
    "NUMBER_OF_ELEMENTS": expression,
    # Our own, with CALIBRATION and COMMAND: facts that the language has no attribute for.
    "ASSUMED": text,
    "ASSUMED_FROM": expression,
    "GROUP": words,
    "ITEM_ID": expression,
    "KIND": words,
    "MODES": words,
    "PROFILE": expression,
    "WRITE_MODE": words,
}
