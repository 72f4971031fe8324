"""The menus, methods, charts and relations of a binary. What is not understood costs only itself."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from enum import Enum
from typing import Any

from fbconfig.library import menus
from fbconfig.library.conditions import Conditional, Reference, possible
from fbconfig.library.description import Class
from fbconfig.library.formats.binary import provisional
from fbconfig.library.formats.binary.container import Container, Item, ItemKind
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.binary.grammar import Target
from fbconfig.library.formats.binary.item_values import Attributes, Decoder
from fbconfig.library.formats.binary.texts import Texts, decoded
from fbconfig.library.graphics import Axis, Chart, ChartType, Source
from fbconfig.library.menus import BlockItems, Catalog, Entry, Listing, Mark, Member, Style, When, listed

_ENTRIES_TAGS = (81, 88)
_BREAKS = {0x400: Mark.ROWBREAK, 0x800: Mark.COLUMNBREAK, provisional.SEPARATOR: Mark.SEPARATOR}
_FLAGS = menus.READ_ONLY | menus.DISPLAY_VALUE | menus.REVIEW
_NOTHING, _REFERENCE = 0, 1
_ELEMENTS_TAG, _ELEMENT_TAG, _CODES_TAG, _CODE_TAG, _FORMAT_TAG = 82, 83, 79, 80, 34
_CHARACTERISTICS = 0
_BLOCK_LISTS = (4, 5, 6, 7, 9, 10, 11)
"""Menus, edit displays, methods, refresh and write-as-one relations, collections and item arrays."""


class _Decoder(Decoder):
    def unknown(self, tag: int, cursor: Cursor, depth: int) -> Target:
        found = provisional.cross_block(self.container, tag, cursor, depth, self)
        return found or super().unknown(tag, cursor, depth)


def _entries(decoder: Decoder, cursor: Cursor) -> Listing[Entry]:
    def entry(run: Cursor) -> Entry:
        if decoder.container.format == 4:
            return Entry(decoder.reference(run), flags=run.bit_set() & _FLAGS)
        flags, sort = run.bit_set(), run.bare()
        if sort == _REFERENCE:
            return Entry(decoder.reference(run), flags=flags & _FLAGS)
        if sort == provisional.TEXT_ENTRY:
            return Entry(Mark.TEXT, decoder.plain_text(run))
        if sort != _NOTHING:
            raise run.error(f"an unknown kind of entry, {sort},")
        mark = next((mark for flag, mark in _BREAKS.items() if flags & flag), Mark.UNKNOWN)
        if mark is Mark.UNKNOWN:
            decoder.problems.append(f"an entry with nothing but the flags {flags:#x}")
        return Entry(mark)

    return decoder.listing(cursor, _ENTRIES_TAGS, entry, (Entry(Mark.UNKNOWN),))


def _one_of(choices: type[Enum]) -> Callable[[Decoder, Cursor], Enum]:
    def read(_: Decoder, cursor: Cursor) -> Enum:
        number = cursor.integer()
        if cursor.more or number not in [each.value for each in choices]:
            raise cursor.error(f"the unknown number {number}")
        return choices(number)

    return read


def _classes(decoder: Decoder, cursor: Cursor) -> frozenset[str]:
    bits = decoder.first(cursor, Cursor.bit_set, 0)
    return frozenset(name for name, bit in Class.__members__.items() if bits & bit.value)


def _source(_: Decoder, cursor: Cursor) -> str:
    return decoded(cursor.rest())


def _size(decoder: Decoder, cursor: Cursor) -> Conditional[int]:
    return decoder.conditional(cursor, Cursor.integer)


def _unit(decoder: Decoder, cursor: Cursor) -> Conditional[str]:
    return decoder.conditional(cursor, decoder.plain_text)


def _logarithmic(decoder: Decoder, cursor: Cursor) -> bool:
    """LINEAR and LOGARITHMIC are taken to be numbered by the alphabet, as the kinds of chart are."""
    return decoder.first(cursor, Cursor.integer, 0) == 1


def _format(decoder: Decoder, cursor: Cursor) -> str:
    if (tag := cursor.bare()) != _FORMAT_TAG:
        raise cursor.error(f"tag {tag} in place of {_FORMAT_TAG}")
    return decoder.text(cursor)


def _refresh(decoder: Decoder, cursor: Cursor) -> dict[str, Any]:
    return {"causes": decoder.references(cursor), "effects": decoder.references(cursor)}


def _elements(decoder: Decoder, cursor: Cursor) -> Listing[Member]:
    def element(run: Cursor) -> Member:
        body = run.sized(_ELEMENT_TAG)
        return Member(body.integer(), decoder.reference(body))

    return decoder.listing(cursor, (_ELEMENTS_TAG,), element)


def _codes(decoder: Decoder, cursor: Cursor) -> Listing[tuple[int, str]]:
    def code(run: Cursor) -> tuple[int, str]:
        body = run.sized(_CODE_TAG)
        number, _ = body.integer(), body.integer()
        return number, decoder.plain_text(body)

    return decoder.listing(cursor, (_CODES_TAG,), code)


def _texts(label: int) -> Attributes:
    return {label: ("label", Decoder.text), label + 1: ("help", Decoder.text)}


def _actions(numbers: Mapping[int, When]) -> Attributes:
    return {number: (when.value, Decoder.references) for number, when in numbers.items()}


_LABEL, _VALIDITY = ("label", Decoder.text), ("validity", Decoder.truth)
_MEMBERS, _CLASSES = ("members", Decoder.members), ("classes", _classes)
_SIGNATURE = ("has_signature", lambda *_: True)
_VARIABLE: Attributes = {
    0: _CLASSES,
    3: _LABEL,
    7: _VALIDITY,
    **_actions({8: When.PRE_READ, 9: When.POST_READ, 10: When.PRE_WRITE, 11: When.POST_WRITE}),
    **_actions({12: When.PRE_EDIT, 13: When.POST_EDIT}),
    14: ("response_codes", Decoder.one_reference),
    16: ("display_format", _format),
}
_MENU: Attributes = {
    0: _LABEL,
    1: ("entries", _entries),
    2: ("style", _one_of(Style)),
    3: ("help", Decoder.text),
    4: _VALIDITY,
}
_METHOD: Attributes = {
    0: _CLASSES,
    **_texts(1),
    3: ("source", _source),
    4: _VALIDITY,
    6: _SIGNATURE,
    7: _SIGNATURE,
}
_EDIT_DISPLAY: Attributes = {
    0: _LABEL,
    1: ("edited", Decoder.references),
    2: ("displayed", Decoder.references),
    **_actions({3: When.PRE_EDIT, 4: When.POST_EDIT}),
}
_AXIS: Attributes = {
    **_texts(0),
    2: ("minimum", Decoder.number),
    3: ("maximum", Decoder.number),
    4: ("logarithmic", _logarithmic),
    5: ("unit", _unit),
}
_CHART: Attributes = {
    **_texts(0),
    2: _MEMBERS,
    3: ("cycle_ms", Decoder.number),
    4: ("height", _size),
    5: ("length_ms", Decoder.number),
    6: ("type", _one_of(ChartType)),
    7: ("width", _size),
}
_SOURCE: Attributes = {
    **_texts(0),
    4: _MEMBERS,
    5: ("y_axis", Decoder.one_reference),
    6: ("colour", Decoder.number),
}
_VALUES: Mapping[ItemKind, tuple[type[menus.Item], Attributes]] = {
    ItemKind.VARIABLE: (menus.Variable, _VARIABLE),
    ItemKind.RECORD: (menus.RecordItem, {0: _MEMBERS, 1: _LABEL, 4: _VALIDITY}),
    ItemKind.ARRAY: (menus.ArrayItem, {0: _LABEL, 2: ("element", Decoder.one_reference)}),
}
"""Their other attributes are read with the parameters."""
_KINDS: Mapping[ItemKind, tuple[type[menus.Item], Attributes]] = {
    ItemKind.MENU: (menus.Menu, _MENU),
    ItemKind.METHOD: (menus.Method, _METHOD),
    ItemKind.EDIT_DISPLAY: (menus.EditDisplay, _EDIT_DISPLAY),
    ItemKind.REFRESH: (menus.Refresh, {0: ("", _refresh)}),
    ItemKind.WRITE_AS_ONE: (menus.WriteAsOne, {0: ("values", Decoder.references)}),
    ItemKind.ITEM_ARRAY: (menus.Collection, {0: ("members", _elements), **_texts(1)}),
    ItemKind.COLLECTION: (menus.Collection, {0: _MEMBERS, **_texts(1)}),
    ItemKind.RESPONSE_CODES: (menus.ResponseCodes, {0: ("texts", _codes)}),
    ItemKind.AXIS: (Axis, _AXIS),
    ItemKind.CHART: (Chart, _CHART),
    ItemKind.SOURCE: (Source, _SOURCE),
}
_SCOPE_OF_METHOD = 5
_PARAMETERS_ONLY = (ItemKind.BLOCK, ItemKind.UNIT_RELATION, ItemKind.VARIABLE_LIST)


class CatalogReader:
    def __init__(
        self, container: Container, texts: Texts, symbols: Mapping[int, str], notes: list[str]
    ) -> None:
        self._container = container
        self._symbols = symbols
        self._notes = notes
        self._names: dict[int, str] = {}
        self._decoder = _Decoder(container, texts, self.name_of)
        self.catalog = self._read()

    def name_of(self, any_id: int) -> str:
        """Name an id, and keep it for the methods, whose texts hold ids."""
        return self._names.setdefault(any_id, self._symbols.get(any_id) or f"ID_{any_id:08X}")

    def _read(self) -> Catalog:
        kinds = self._container.kinds()
        if not any(kind in _KINDS for kind in kinds.values()):
            return Catalog()
        items = {}
        for item_id, kind in sorted(kinds.items()):
            name = self.name_of(item_id)
            if kind not in _PARAMETERS_ONLY:
                items[name] = self._item(item_id, kind, name)
        return Catalog(items, self._names)

    def _item(self, item_id: int, kind: int, name: str) -> menus.Item:
        if not self._container.holds(item_id):
            return menus.Unread(name=name, what=self._container.word_for(kind))
        self._decoder.problems.clear()
        try:
            item = self._container.item(item_id)
            if item.kind in provisional.KINDS:
                return provisional.read(self._decoder, item, name)
            return self._decoded(item, name)
        except NotUnderstoodError as error:
            what = self._container.word_for(kind)
            self._notes.append(f"The {what} {name} is not shown: {error}.")
            return menus.Unread(name=name, what=what)

    def _decoded(self, item: Item, name: str) -> menus.Item:
        make, attributes = _VALUES.get(item.kind) or _KINDS[item.kind]
        fields: dict[str, Any] = {}
        for number, (field, decode) in attributes.items():
            value = self._attribute(
                item, number, decode, f"{name}, its {field.replace('_', ' ') or 'values'}"
            )
            if value is not None:
                fields |= {field: value} if field else value
        unknown = sorted(item.attributes.keys() - attributes.keys() - {_SCOPE_OF_METHOD})
        if unknown and item.kind in _KINDS:
            self._notes.append(f"{name}: attribute {', '.join(map(str, unknown))} is passed over.")
        actions = {when: fields.pop(when.value) for when in When if when.value in fields}
        return make(name=name, actions=actions, **fields)

    def _attribute(self, item: Item, number: int, decode: Callable[[Decoder, Cursor], Any], what: str) -> Any:
        if number not in item.attributes and not item.damage:
            return None
        problems, value = self._decoder.problems, None
        problems.clear()
        try:
            cursor = item.get(number)
            value = decode(self._decoder, cursor) if cursor else None
        except NotUnderstoodError as error:
            problems.append(str(error))
        if problems:
            self._notes.append(f"{what}: {'partly ' if value else ''}passed over for {problems[0]}.")
        return value

    def block(self, item: Item, parameters: Mapping[int, int]) -> BlockItems:
        """Read what a block lists. `parameters` has its items by member id."""
        if not self.catalog.items:
            return BlockItems()
        name = self.name_of(item.id)

        def read(number: int, decode: Callable[[Decoder, Cursor], Any]) -> Any:
            return self._attribute(item, number, decode, f"{name}, its attribute {number}")

        lists: list[Reference] = [r for n in _BLOCK_LISTS for r in listed(read(n, Decoder.references) or ())]
        header = next(possible(read(_CHARACTERISTICS, Decoder.one_reference), {}))
        block = BlockItems(
            name,
            self.catalog,
            {self.name_of(member): self.name_of(target) for member, target in parameters.items() if target},
            characteristics=str(header.path[0]) if header else "",
            lists=tuple(dict.fromkeys(str(reference.path[0]) for reference in lists)),
        )
        members: list[Member] = listed(read(provisional.LOCAL_PARAMETERS, Decoder.members) or ())
        named = {str(member.key): str(member.target.path[0]) for member in members}
        return replace(block, local_items={k: v for k, v in named.items() if self.catalog.is_local(v)})
