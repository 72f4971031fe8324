"""The syntax of menus, methods, charts and their kin, and of the attributes that refer to them.

None of it bears on a parameter's place or size, so an attribute that cannot be read is only noted.
"""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

from fbconfig.library import menus
from fbconfig.library.conditions import If, Reference, Select
from fbconfig.library.formats.eddl.expressions import (
    Text,
    choice,
    conditional,
    expression,
    reference,
    starts_text,
    text,
    whole_number,
    words,
)
from fbconfig.library.formats.eddl.tokens import END, Cursor, is_name
from fbconfig.library.menus import Listing, Mark, When

T = TypeVar("T")

_MARKS = {mark.name: mark for mark in (Mark.ROWBREAK, Mark.COLUMNBREAK, Mark.SEPARATOR)}
_FLAGS = {
    "READ_ONLY": menus.READ_ONLY,
    "DISPLAY_VALUE": menus.DISPLAY_VALUE,
    "REVIEW": menus.REVIEW,
    "NO_LABEL": menus.NO_LABEL,
    "NO_UNIT": menus.NO_UNIT,
    "INLINE": menus.INLINE,
}


class WrittenEntry(NamedTuple):
    target: Reference | Mark
    text: Text = ()
    flags: int = 0


class Span(NamedTuple):
    """Tokens from an opening brace to after its closing one."""

    cursor: Cursor
    start: int
    end: int


def elements(cursor: Cursor, element: Callable[[Cursor], T], end: str = "}") -> Listing[T]:
    """Read a list up to its end. Its commas may be left out."""
    found: list[Any] = []
    while (token := cursor.peek()) not in (end, "}", "CASE", "DEFAULT", END):
        if token in (",", ";"):
            cursor.take()
        elif token in ("IF", "SELECT"):
            found.append(choice(cursor, partial(elements, element=element)))
        else:
            found.append(element(cursor))
    return tuple(found)


def listing(cursor: Cursor, element: Callable[[Cursor], T]) -> Listing[T]:
    cursor.expect("{")
    with cursor.nested():
        found = elements(cursor, element)
    cursor.expect("}")
    return found


def as_listing(value: Any) -> Any:
    """An IF around a whole attribute stands for its one element."""
    return (value,) if isinstance(value, If | Select) else value


def edited_listing(old: Any, new: Listing[Reference]) -> Listing[Reference]:
    """A list of references replaces the old one, unless it says what to ADD and to DELETE."""
    add, delete = Reference(("ADD",)), Reference(("DELETE",))
    if not new or new[0] not in (add, delete):
        return new
    deleted = [item for verb, item in pairwise(new) if verb == delete]
    return tuple(each for each in (*as_listing(old), *new) if each not in (add, delete, *deleted))


def _entry(cursor: Cursor) -> WrittenEntry:
    if cursor.peek() in _MARKS:
        return WrittenEntry(_MARKS[cursor.take()])
    entry = WrittenEntry(Mark.TEXT, text(cursor)) if starts_text(cursor) else WrittenEntry(reference(cursor))
    flags = 0
    if cursor.accept("("):
        while not cursor.accept(")"):
            flags |= _FLAGS.get(cursor.take(), 0)
    return entry._replace(flags=flags)


def _value(cursor: Cursor) -> Any:
    return text(cursor) if starts_text(cursor) else expression(cursor)


def _vector(cursor: Cursor) -> tuple[Text, Listing[Any]]:
    cursor.expect("{")
    vector = text(cursor), elements(cursor, _value)
    cursor.expect("}")
    return vector


def _further_texts(cursor: Cursor) -> None:
    while cursor.accept(",") and starts_text(cursor):
        text(cursor)


def _element(cursor: Cursor) -> menus.Member:
    index = whole_number(cursor)
    cursor.expect(",")
    member = menus.Member(index, reference(cursor))
    _further_texts(cursor)
    return member


def _named(cursor: Cursor) -> menus.Member:
    name = cursor.name()
    cursor.expect(",")
    member = menus.Member(name, reference(cursor))
    _further_texts(cursor)
    return member


def _code(cursor: Cursor) -> tuple[int, Text]:
    code = whole_number(cursor)
    cursor.expect(",")
    cursor.name()
    cursor.expect(",")
    found = code, text(cursor)
    _further_texts(cursor)
    return found


def _definition(cursor: Cursor) -> Span:
    start = cursor.position
    cursor.skip_braces()
    return Span(cursor, start, cursor.position)


def _word(cursor: Cursor) -> str:
    """A keyword, which may have a number in brackets after it."""
    word = cursor.name() if is_name(cursor.peek()) else text(cursor) and ""
    if cursor.accept("("):
        expression(cursor)
        cursor.expect(")")
    return str(word or "")


def relation(cursor: Cursor, kind: str) -> dict[str, Any]:
    """Read the body of one of RELATIONS, as the fields of its item."""
    cursor.expect("{")
    if kind == "RESPONSE_CODES":
        return {"texts": elements(cursor, _code)}
    if kind == "WRITE_AS_ONE":
        return {"values": elements(cursor, reference)}
    causes = elements(cursor, reference, ":")
    cursor.expect(":")
    return {"causes": causes, "effects": elements(cursor, reference)}


RELATIONS = ("REFRESH", "WRITE_AS_ONE", "RESPONSE_CODES")
"""The kinds whose bodies have no attributes."""
BLOCK_LISTS = tuple(
    f"{kind}_ITEMS"
    for kind in ("MENU", "EDIT_DISPLAY", "METHOD", "REFRESH", "WRITE_AS_ONE", "COLLECTION", "ITEM_ARRAY")
)
NAMED_LISTS = ("MENUS", "METHODS", "CHARTS", "GRAPHS", "GRIDS", "FILES", "LISTS")
ACTIONS = {f"{when.name}_ACTIONS": when for when in When}


def _each(names: tuple[str, ...] | Mapping[str, Any], read: Callable[..., Any], part: Any) -> dict[str, Any]:
    return dict.fromkeys(names, lambda cursor: read(cursor, part))


OF_VALUES: Mapping[str, Callable[[Cursor], Any]] = {
    **_each((*BLOCK_LISTS, *ACTIONS), listing, reference),
    **_each((*NAMED_LISTS, "LOCAL_PARAMETERS"), listing, _named),
    **_each(("CHARACTERISTICS", "RESPONSE_CODES"), conditional, reference),
    **_each(("VALIDITY",), conditional, expression),
    **_each(("DISPLAY_FORMAT",), conditional, text),
}
"""The attributes that variables and blocks have for menus' sake, and how each is read."""
OF_ITEMS: Mapping[str, Callable[[Cursor], Any]] = {
    **OF_VALUES,
    **_each(("LABEL", "HELP", "CONSTANT_UNIT", "PATH"), conditional, text),
    **_each(("CLASS", "HANDLING"), conditional, words),
    **_each(("STYLE", "HEIGHT", "WIDTH", "SCALING", "LINE_TYPE", "ORIENTATION"), conditional, _word),
    **_each(
        ("CYCLE_TIME", "LENGTH", "MIN_VALUE", "MAX_VALUE", "LINE_COLOR", "EMPHASIS"), conditional, expression
    ),
    **_each(("X_INITIAL", "X_INCREMENT", "NUMBER_OF_POINTS"), conditional, expression),
    **_each(("X_AXIS", "Y_AXIS", "LINK"), conditional, reference),
    **_each(("EDIT_ITEMS", "DISPLAY_ITEMS"), listing, reference),
    **_each(("X_VALUES", "Y_VALUES"), listing, expression),
    **_each(("ITEMS",), listing, _entry),
    **_each(("VECTORS",), listing, _vector),
    **_each(("ELEMENTS",), listing, _element),
    "DEFINITION": _definition,
}
