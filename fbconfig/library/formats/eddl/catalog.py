"""The menus, methods, charts and relations of DD source, as a Catalog."""

import posixpath
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from enum import Enum
from itertools import count
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library import graphics, menus
from fbconfig.library.conditions import If, Operation, Reference, Select, mapped, possible
from fbconfig.library.formats.dictionary import languages
from fbconfig.library.formats.eddl import item_syntax
from fbconfig.library.formats.eddl.expressions import Text, joined
from fbconfig.library.formats.eddl.item_syntax import Span, WrittenEntry, as_listing
from fbconfig.library.formats.eddl.items import CATALOG_KINDS, Attributes, Item
from fbconfig.library.formats.eddl.loader import standard_module
from fbconfig.library.formats.eddl.module import Module
from fbconfig.library.formats.eddl.parameters import fixed_entries
from fbconfig.library.formats.eddl.statements import FAULTS, SORT, UNUSABLE
from fbconfig.library.formats.eddl.tokens import is_name
from fbconfig.library.menus import BlockItems, Catalog, Entry, Listing, Member, listed

MAX_IMAGE_BYTES = 4 * 2**20

_FIRST_OWN_ID = 0x70000001
_VALUE_KINDS = {"VARIABLE": menus.Variable, "RECORD": menus.RecordItem, "ARRAY": menus.ArrayItem}
_BEFORE_A_VALUE = ("(", ",", "=", "?", ":")
_SORTS: Mapping[str, type[menus.Item]] = {
    **_VALUE_KINDS,
    **dict.fromkeys(("COLLECTION", "ITEM_ARRAY", "FILE"), menus.Collection),
    "MENU": menus.Menu,
    "METHOD": menus.Method,
    "EDIT_DISPLAY": menus.EditDisplay,
    "REFRESH": menus.Refresh,
    "WRITE_AS_ONE": menus.WriteAsOne,
    "RESPONSE_CODES": menus.ResponseCodes,
    "AXIS": graphics.Axis,
    "SOURCE": graphics.Source,
    "CHART": graphics.Chart,
    "WAVEFORM": graphics.Waveform,
    "GRAPH": graphics.Graph,
    "GRID": graphics.Grid,
    "IMAGE": graphics.Image,
}


def _first(conditional: Any) -> Any:
    return menus.first(conditional, {})


def _each(listing: Any, change: Callable[[Any], Any]) -> Listing[Any]:
    """Change each element of a list, inside its conditions too."""
    return tuple(
        mapped(element, lambda branch: _each(branch, change))
        if isinstance(element, If | Select)
        else change(element)
        for element in as_listing(listing)
    )


def _same(value: Any) -> Any:
    return value


def _truth(conditional: Any) -> Any:
    return mapped(
        conditional, lambda e: If(e, True, False) if isinstance(e, Operation | Reference) else bool(e)
    )


def _members(runs: Any) -> Listing[Member]:
    """A list that redefinitions can edit is held in runs of pairs."""
    found: list[Any] = []
    for run in runs:
        members = mapped(run, lambda pairs: tuple(Member(key, target) for key, target in pairs))
        found += as_listing(members) or ()
    return tuple(found)


def _one_of(choices: type[Enum]) -> Callable[[Any], Enum]:
    def read(conditional: Any) -> Enum:
        if (word := _first(conditional)) not in choices.__members__:
            raise InputError(f"{word} is not known.")
        return choices[word]

    return read


def _size(conditional: Any) -> Any:
    return mapped(conditional, lambda word: graphics.SIZES.index(word) if word in graphics.SIZES else None)


class CatalogReader:
    def __init__(
        self, module: Module, files: Mapping[str, bytes], dictionary: Mapping[str, str], notes: list[str]
    ) -> None:
        self._module = module
        self._files = files
        self._dictionary = dictionary
        self._notes = notes
        self._folder = ""
        self._fields = self._conversions()

    def read(self, blocks: list[Item], symbols: Mapping[str, int]) -> dict[str, BlockItems]:
        """Return what each block lists, by its name. Return none if the DD has only parameters."""
        standard = standard_module().items
        found = (self._module.find(name) for name in self._module.scope if name not in standard)
        own = [item for item in found if item]
        if not any(item.kind in CATALOG_KINDS for item in own):
            return {}
        lists = [self._block(block) for block in blocks]
        waiting = [
            *(item.name for item in own),
            *(name for each in lists for name in (*each.parameters.values(), *each.lists)),
        ]
        items: dict[str, menus.Item] = {}
        for name in waiting:
            if name not in items and (item := self._module.find(name)) and (read := self._item(item)):
                items[name] = read
                waiting += [str(part.path[0]) for part in _parts(read)]
        catalog = Catalog(items, _numbered(_names(items.values(), lists), symbols))
        return {each.symbol: replace(each, catalog=catalog) for each in lists}

    def _block(self, item: Item) -> BlockItems:
        attributes = item.attributes()
        self._note_faults(item, attributes)

        def named(keyword: str) -> dict[str, str]:
            members: list[Member] = listed(as_listing(attributes.get(keyword, ())))
            return {str(member.key): str(member.target.path[0]) for member in members}

        lists: list[Reference] = [
            each
            for keyword in item_syntax.BLOCK_LISTS
            for each in listed(as_listing(attributes.get(keyword, ())))
        ]
        others = {(word[:-1], k): v for word in item_syntax.NAMED_LISTS for k, v in named(word).items()}
        header = _first(attributes.get("CHARACTERISTICS"))
        parameters = fixed_entries(attributes.get("PARAMETERS", ()))[0]
        return BlockItems(
            item.name,
            parameters={name: str(target.path[0]) for name, target in parameters},
            local_items=named("LOCAL_PARAMETERS"),
            characteristics=str(header.path[0]) if header else "",
            lists=tuple(dict.fromkeys(str(each.path[0]) for each in lists)),
            named=others,
        )

    def _note_faults(self, item: Item, attributes: Attributes) -> None:
        self._notes += [
            f"{_first(fault)} That part of {item.name} is passed over."
            for fault in attributes.get(FAULTS, ())
        ]

    def _item(self, item: Item) -> menus.Item | None:
        if item.kind not in CATALOG_KINDS and item.kind not in _VALUE_KINDS:
            return None
        unread = menus.Unread(name=item.name, what=item.kind.lower())
        try:
            attributes = item.attributes()
        except InputError as error:
            self._notes.append(f"{error} The {unread.what} {item.name} is passed over.")
            return unread
        self._note_faults(item, attributes)
        if item.kind not in _SORTS or (UNUSABLE in attributes and item.kind not in _VALUE_KINDS):
            cause = attributes.get(UNUSABLE, "is of a kind that is not shown")
            self._notes.append(f"{item.place}: the {unread.what} {item.name} is passed over: it {cause}.")
            return replace(unread, label=self._text(attributes.get("LABEL")))
        actions = {
            when: as_listing(attributes[k]) for k, when in item_syntax.ACTIONS.items() if k in attributes
        }
        return _SORTS[item.kind](name=item.name, actions=actions, **self._converted(item, attributes))

    def _converted(self, item: Item, attributes: Attributes) -> dict[str, Any]:
        self._folder = posixpath.dirname(item.source.name)
        wanted = _SORTS[item.kind].__dataclass_fields__
        fields: dict[str, Any] = {}
        for keyword, value in attributes.items():
            field, convert = self._fields.get(f"{item.kind} {keyword}") or self._fields.get(
                keyword, ("", _same)
            )
            try:
                if field in wanted:
                    fields[field] = convert(value)
            except InputError as error:
                self._notes.append(f"{item.place}: {keyword} of {item.name} is passed over: {error}")
        return fields | ({"has_signature": True} if item.has_arguments and item.kind == "METHOD" else {})

    def _conversions(self) -> dict[str, tuple[str, Callable[[Any], Any]]]:
        """By keyword, or by kind and keyword: the field that an attribute fills, and how."""
        kept = {
            "CYCLE_TIME": "cycle_ms",
            "LENGTH": "length_ms",
            "MIN_VALUE": "minimum",
            "MAX_VALUE": "maximum",
        }
        kept |= {"LINE_COLOR": "colour", "NUMBER_OF_POINTS": "points"}
        kept |= {word: word.lower() for word in ("X_AXIS", "Y_AXIS", "LINK", "X_INITIAL", "X_INCREMENT")}
        lists = {"EDIT_ITEMS": "edited", "DISPLAY_ITEMS": "displayed", "ELEMENTS": "members"}
        lists |= {word: word.lower() for word in ("X_VALUES", "Y_VALUES", "KEY_X_VALUES", "KEY_Y_VALUES")}
        lists |= {word: word for word in ("causes", "effects", "values")}
        return {
            **{keyword: (field, _same) for keyword, field in kept.items()},
            **{keyword: (field, as_listing) for keyword, field in lists.items()},
            **{word: (word.lower(), self._text) for word in ("LABEL", "HELP", "DISPLAY_FORMAT")},
            **{word: (word.lower(), _truth) for word in ("VALIDITY", "EMPHASIS")},
            **{word: (word.lower(), _size) for word in ("HEIGHT", "WIDTH")},
            "RESPONSE_CODES": ("response_codes", _same),
            "CLASS": ("classes", lambda words: frozenset(_first(words) or ())),
            "HANDLING": ("writable", lambda words: mapped(words, lambda each: "WRITE" in each)),
            "CONSTANT_UNIT": ("unit", lambda text: mapped(text, self._text)),
            "STYLE": ("style", _one_of(menus.Style)),
            "SCALING": ("logarithmic", lambda word: _first(word) == "LOGARITHMIC"),
            "ORIENTATION": ("horizontal", lambda word: _first(word) == "HORIZONTAL"),
            "LINE_TYPE": ("is_limit", lambda word: str(_first(word)).endswith("_LIMIT")),
            "MEMBERS": ("members", _members),
            "ITEMS": ("entries", lambda entries: _each(entries, self._entry)),
            "VECTORS": ("vectors", lambda vectors: _each(vectors, self._vector)),
            "texts": ("texts", lambda codes: _each(codes, lambda code: (code[0], self._text(code[1])))),
            "PATH": ("picture", lambda path: mapped(path, self._picture)),
            "DEFINITION": ("source", lambda span: self._source(_first(span))),
            "ARRAY TYPE": ("element", lambda head: Reference((head[0],))),
            f"METHOD {SORT}": ("has_signature", lambda word: _first(word) != "void"),
            f"CHART {SORT}": ("type", _one_of(graphics.ChartType)),
            f"WAVEFORM {SORT}": ("type", _one_of(graphics.WaveType)),
        }

    def _text(self, text: Any) -> str:
        return languages(joined(_first(text) or (), self._dictionary))[0]

    def _entry(self, entry: WrittenEntry) -> Entry:
        return Entry(entry.target, self._text(entry.text), entry.flags)

    def _vector(self, vector: tuple[Text, Listing[Any]]) -> graphics.Vector:
        values = _each(vector[1], lambda value: self._text(value) if isinstance(value, tuple) else value)
        return graphics.Vector(self._text(vector[0]), values)

    def _picture(self, path: Text) -> bytes:
        """Find the file beside the source, or else anywhere among the files by its name alone."""
        wanted = self._text(path).replace("\\", "/")
        beside = posixpath.normpath(posixpath.join(self._folder, wanted)).casefold()
        ending = f"/{posixpath.basename(beside)}"
        found = [name for name in self._files if f"/{name.casefold()}".endswith(ending)]
        if not found:
            raise InputError(f"the file {wanted} is missing.")
        data = self._files[min(found, key=lambda name: (name.casefold() != beside, name))]
        if len(data) > MAX_IMAGE_BYTES or not graphics.is_picture(data):
            raise InputError(
                f"{wanted} is not a JPEG, GIF or PNG file of at most {MAX_IMAGE_BYTES // 2**20} MB."
            )
        return data

    def _source(self, span: Span) -> str:
        """A method's text as it is written, with its dictionary texts as literals."""
        source, start = span.cursor.source, span.start
        tokens, pieces = source.tokens, []
        for at in range(start + 1, span.end - 2):
            if tokens[at] == "[" and tokens[at - 1] in _BEFORE_A_VALUE and tokens[at + 2] == "]":
                name = tokens[at + 1]
                text = self._dictionary.get(name, name.replace("_", " ")) if is_name(name) else name
                escaped = text.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
                pieces += [source.text(start, at), f' "{escaped}" ']
                start = at + 3
        return "".join([*pieces, source.text(start, span.end)])


def _parts(item: menus.Item) -> list[Reference]:
    """What an item is made of, which may be standard items."""
    if isinstance(item, menus.Menu):
        return [entry.target for entry in listed(item.entries) if isinstance(entry.target, Reference)]
    if isinstance(item, menus.ArrayItem):
        return [each for each in possible(item.element, {}) if each]
    return [member.target for member in listed(item.members)] if isinstance(item, menus.RecordItem) else []


def _names(items: Iterable[menus.Item], blocks: Iterable[BlockItems]) -> Iterator[str]:
    """Every name of which a method may ask the id."""
    for block in blocks:
        yield from (block.symbol, *block.parameters, *block.local_items, *(name for _, name in block.named))
    for item in items:
        yield item.name
        if isinstance(item, menus.RecordItem | menus.Collection):
            yield from (member.key for member in listed(item.members) if isinstance(member.key, str))


def _numbered(names: Iterable[str], symbols: Mapping[str, int]) -> dict[int, str]:
    own = count(_FIRST_OWN_ID)
    return {symbols.get(name) or next(own): name for name in dict.fromkeys(names)}
