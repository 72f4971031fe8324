"""One DD: its identity, its items, and what it imports from others."""

from collections import ChainMap, Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from fbconfig.library.formats.eddl.expressions import expression, whole_number
from fbconfig.library.formats.eddl.items import CATALOG_KINDS, READ_KINDS, Item, is_standard
from fbconfig.library.formats.eddl.statements import VERBS
from fbconfig.library.formats.eddl.tokens import END, Cursor, Source

_IDENTITY = {"MANUFACTURER": 0xFFFFFF, "DEVICE_TYPE": 0xFFFF, "DEVICE_REVISION": 0xFF, "DD_REVISION": 0xFF}
_PLURALS = {"RELATIONS": ("UNIT", "REFRESH", "WRITE_AS_ONE"), "AXES": ("AXIS",)}
_HEADER_EXTRAS = ("EDD_PROFILE", "EDD_VERSION", "MANUFACTURER_EXT")


class Identity(NamedTuple):
    manufacturer: int
    device_type: int
    device_revision: int
    dd_revision: int

    def __str__(self) -> str:
        return "{:06X}/{:04X}/{:02X}{:02X}".format(*self)


@dataclass
class Module:
    identity: Identity
    items: dict[str, Item] = field(default_factory=dict)
    """Its own, and those that it imports by name or kind."""
    scope: ChainMap[str, Item] = field(default_factory=ChainMap)
    """Those, then the rest of each imported DD: an imported item may refer to any of them."""
    deleted: set[str] = field(default_factory=set)
    passed_over: Counter[str] = field(default_factory=Counter)
    """How many items of each kind are not read."""
    lacking: list[str] = field(default_factory=list)
    """The standard items that it imports or edits, and that we do not have."""

    def __post_init__(self) -> None:
        self.scope.maps[0] = self.items

    @property
    def name(self) -> str:
        return str(self.identity) if any(self.identity) else "fbconfig's standard library"

    def find(self, name: str) -> Item | None:
        return self.items.get(name) if name in self.deleted else self.scope.get(name)


Importer = Callable[[Identity], Module]
"""Finds another DD, or raises LookupError with the reason."""


def read_identity(cursor: Cursor) -> Identity:
    numbers = []
    for keyword, highest in _IDENTITY.items():
        cursor.expect(keyword)
        numbers.append(whole_number(cursor))
        if not 0 <= numbers[-1] <= highest:
            raise cursor.error(f"{keyword} must lie between 0 and 0x{highest:X}.", cursor.position - 1)
        cursor.accept(",")
    return Identity(*numbers)


def read_module(source: Source, importer: Importer) -> Module:
    cursor = Cursor(source)
    module = Module(read_identity(cursor))
    while cursor.peek() in _HEADER_EXTRAS:
        module.passed_over[cursor.take()] += 1
        expression(cursor)
        cursor.accept(",")
    read_items(cursor, module, importer)
    return module


def read_items(cursor: Cursor, module: Module, importer: Importer) -> None:
    while cursor.peek() != END:
        if cursor.accept("IMPORT"):
            _import(cursor, module, importer)
        elif not cursor.accept(";") and (item := _item(cursor, module)):
            _define(cursor, module, item)


def _define(cursor: Cursor, module: Module, item: Item) -> None:
    """Of two items with one name, a parameter's wins over a menu's, and of two menus the first."""
    earlier = module.items.get(item.name)
    if earlier and earlier.kind in READ_KINDS and item.kind in READ_KINDS:
        raise cursor.error(f"{item.name} is already defined ({earlier.place}).", item.position)
    if earlier is None or item.kind in READ_KINDS:
        module.items[item.name] = item
    if earlier:
        module.passed_over[f"second {item.name}"] += 1


def _item(cursor: Cursor, module: Module) -> Item | None:
    """`KIND name { }` or `name LIKE KIND other { }`. None for a kind that is not read."""
    like = ""
    if cursor.peek(1) == "LIKE":
        name, _ = cursor.name(), cursor.take()
        kind = _kind(cursor)
        like = cursor.name()
    else:
        kind = _kind(cursor)
        name = cursor.name()
    if cursor.accept("OF"):
        kind = _with_elements(kind, cursor.name())
    has_arguments = False
    if kind not in READ_KINDS and cursor.accept("("):
        has_arguments = cursor.peek() not in (")", "void")
        while cursor.peek() != "{":
            cursor.take()
    position = cursor.position
    cursor.skip_braces()
    if kind not in READ_KINDS and kind not in CATALOG_KINDS:
        module.passed_over[kind] += 1
        return None
    return Item(
        kind, name, cursor.source, position, has_arguments=has_arguments, like=like, scope=module.scope
    )


def _kind(cursor: Cursor) -> str:
    kind = cursor.name()
    return _with_elements(kind, cursor.name()) if cursor.accept("OF") else kind


def _with_elements(kind: str, elements: str) -> str:
    """An `ARRAY OF` is an item array. What it or a collection is made of shows in its members."""
    if kind in ("ARRAY", "ARRAYS"):
        return "ITEM_ARRAY"
    return kind if kind.removesuffix("S") in CATALOG_KINDS else f"{kind} OF {elements}"


def _import(cursor: Cursor, module: Module, importer: Importer) -> None:
    start = cursor.position
    identity = read_identity(cursor)
    try:
        other = importer(identity)
    except LookupError as error:
        raise cursor.error(f"{identity} cannot be imported: {error}.", start) from None
    module.deleted |= other.deleted
    module.scope.maps += [
        scope for scope in other.scope.maps if not any(scope is s for s in module.scope.maps)
    ]
    cursor.expect("{")
    while not cursor.accept("}"):
        if cursor.accept("REDEFINITIONS"):
            cursor.expect("{")
            while not cursor.accept("}"):
                if not cursor.accept(";"):
                    _redefinition(cursor, module, other)
        elif not cursor.accept(";") and not cursor.accept("&"):
            for name, item in _selection(cursor, other, module.lacking).items():
                module.items.setdefault(name, item)


def _selection(cursor: Cursor, other: Module, lacking: list[str]) -> dict[str, Item]:
    """`EVERYTHING`, a kind in the plural, or one item with or without its kind."""
    start = cursor.position
    word = _kind(cursor)
    if word == "EVERYTHING":
        return other.items
    named = word in other.scope or is_standard(word)
    if cursor.peek() in (";", "&", "}") and not named:
        kinds = _PLURALS.get(word, (word, word.removesuffix("S")))
        if not word.isupper():
            raise cursor.error(f"{other.name} has no item {word}.", start)
        return {name: item for name, item in other.items.items() if item.kind in kinds}
    name = word if named else cursor.name()
    if name in other.scope:
        return {name: other.scope[name]}
    if is_standard(name) and word in (name, *READ_KINDS):
        lacking.append(name)
    elif word in READ_KINDS:
        raise cursor.error(f"{other.name} has no {word} {name}.", start)
    return {}


def _redefinition(cursor: Cursor, module: Module, other: Module) -> None:
    verb = cursor.take() if cursor.peek() in VERBS else ""
    if verb == "DELETE":
        _kind(cursor)
        name = cursor.name()
        module.items.pop(name, None)
        module.deleted.add(name)
        return
    item = _item(cursor, module)
    if item is None:
        return
    if not verb and not item.like:
        item.edited = module.scope.get(item.name)
        if item.kind in CATALOG_KINDS and (item.edited is None or item.edited.kind != item.kind):
            module.passed_over[f"change to the missing {item.name}"] += 1
            return
        if item.edited is None and is_standard(item.name):
            item.lacks_original = True
            module.lacking.append(item.name)
        elif item.edited is None or item.edited.kind != item.kind:
            raise cursor.error(f"{other.name} has no {item.kind} {item.name} to change.", item.position)
    module.items[item.name] = item
