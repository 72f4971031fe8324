"""What a description holds beside its parameters: menus, methods, actions, collections and relations.

These items belong to no block. They name each other and their values as DD source does, such as
`PARAM.OUT.VALUE` or `an_item.MEMBER`, whichever file they were read from. `BlockItems` says what such a
reference means in one block. Charts and the other pictures are in `graphics`.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from itertools import groupby
from typing import Any, ClassVar, TypeAlias, TypeVar

from fbconfig.library.conditions import (
    Conditional,
    Expression,
    If,
    Reference,
    Scope,
    Select,
    Values,
    evaluate,
    possible,
    value_at,
)

T = TypeVar("T")
Listing: TypeAlias = tuple[T | If[Any] | Select[Any], ...]
"""A list in which an IF or SELECT may stand for an element. Each of their branches is a Listing."""
Path: TypeAlias = tuple[str | int, ...]

PARAM, LOCAL, BLOCK = "PARAM", "LOCAL_PARAM", "BLOCK"
"""A block's areas: its parameters, the values that only the host keeps, and its header."""
_MAX_HOPS = 32


def listed(listing: Listing[T], values: Scope | None = None) -> list[T]:
    """Return a list's elements for these values. Where they leave a condition open, all its branches."""
    found: list[T] = []
    for element in listing:
        if not isinstance(element, If | Select):
            found.append(element)
            continue
        branches: Iterator[Any] = possible(element, values or {})
        if isinstance(element, Select):  # cases that share a branch follow one another
            branches = (branch for branch, _ in groupby(branches))
        for branch in branches:
            found += listed(branch or (), values)
    return found


class Style(Enum):
    DIALOG = 0
    WINDOW = 1
    PAGE = 2
    GROUP = 3
    MENU = 4
    TABLE = 5


class When(Enum):
    """The moments at which actions run."""

    PRE_READ = "pre_read"
    POST_READ = "post_read"
    PRE_WRITE = "pre_write"
    POST_WRITE = "post_write"
    PRE_EDIT = "pre_edit"
    POST_EDIT = "post_edit"
    INIT = "init"
    REFRESH = "refresh"
    EXIT = "exit"


@dataclass(frozen=True, kw_only=True)
class Item:
    kind: ClassVar[str] = "item"
    """As symbol files write it."""
    name: str
    label: str = ""
    """Empty where it has none, or its text is not at hand."""
    help: str = ""
    validity: Conditional[bool] = True
    actions: Mapping[When, Listing[Reference]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return " ".join(self.label.split()) or self.name

    def is_valid(self, values: Scope) -> bool:
        """Tell whether it is shown. It is, where the values leave that open."""
        return any(valid is None or valid for valid in possible(self.validity, values))


@dataclass(frozen=True, kw_only=True)
class Unread(Item):
    """An item of which only the name and the kind are known."""

    what: str


class Mark(Enum):
    """The entries of a menu that refer to nothing."""

    ROWBREAK = "rowbreak"
    COLUMNBREAK = "columnbreak"
    SEPARATOR = "separator"
    TEXT = "text"
    UNKNOWN = "unknown"
    """Stands for entries that were not understood."""


READ_ONLY, DISPLAY_VALUE, REVIEW = 0x1, 0x2, 0x4
NO_LABEL, NO_UNIT, INLINE = 0x10000, 0x20000, 0x40000
"""The flags of an entry. The last three come from source alone, and their bits are our own."""


@dataclass(frozen=True, slots=True)
class Entry:
    target: Reference | Mark
    text: str = ""
    flags: int = 0


@dataclass(frozen=True, kw_only=True)
class Menu(Item):
    kind = "menu"
    style: Style | None = None
    entries: Listing[Entry] = ()


@dataclass(frozen=True, kw_only=True)
class Method(Item):
    kind = "method"
    classes: frozenset[str] = frozenset()
    source: str = ""
    """Its C text with the outer braces, after the preprocessor. Empty if that could not be read."""
    has_signature: bool = False
    """It takes arguments or returns a value."""


@dataclass(frozen=True, kw_only=True)
class EditDisplay(Item):
    kind = "edit-display"
    edited: Listing[Reference] = ()
    displayed: Listing[Reference] = ()


@dataclass(frozen=True, slots=True)
class Member:
    key: str | int
    """A name, or in an item array a number."""
    target: Reference


@dataclass(frozen=True, kw_only=True)
class Collection(Item):
    """A collection, an item array or a file: other items under names or numbers."""

    kind = "collection"
    members: Listing[Member] = ()


@dataclass(frozen=True, kw_only=True)
class Refresh(Item):
    """After one of the causes changes, the effects are read again."""

    kind = "refresh"
    causes: Listing[Reference] = ()
    effects: Listing[Reference] = ()


@dataclass(frozen=True, kw_only=True)
class WriteAsOne(Item):
    kind = "wao"
    values: Listing[Reference] = ()


@dataclass(frozen=True, kw_only=True)
class ResponseCodes(Item):
    kind = "resp-codes"
    texts: Listing[tuple[int, str]] = ()


@dataclass(frozen=True, kw_only=True)
class Variable(Item):
    """What a `Parameter` leaves out of a variable."""

    kind = "variable"
    classes: frozenset[str] = frozenset()
    """As source writes them, such as `DYNAMIC` and `LOCAL`."""
    display_format: str = ""
    """A C format without its `%`."""
    response_codes: Conditional[Reference] = None


@dataclass(frozen=True, kw_only=True)
class RecordItem(Variable):
    kind = "record"
    members: Listing[Member] = ()


@dataclass(frozen=True, kw_only=True)
class ArrayItem(Variable):
    kind = "array"
    element: Conditional[Reference] = None


ItemType = TypeVar("ItemType", bound=Item)


@dataclass(frozen=True)
class Catalog:
    """The items of one description. It is empty for one that has no menus, methods or collections."""

    items: Mapping[str, Item] = field(default_factory=dict)
    """By name, in the order of their ids."""
    names: Mapping[int, str] = field(default_factory=dict)
    """Of items, blocks and members, by id. Source without a symbol file is given ids of our own."""

    @cached_property
    def ids(self) -> Mapping[str, int]:
        return {name: any_id for any_id, name in self.names.items()}

    def get(self, name: object, sort: type[ItemType]) -> ItemType | None:
        item = self.items.get(name) if isinstance(name, str) else None
        return item if isinstance(item, sort) else None

    def all(self, sort: type[ItemType]) -> list[ItemType]:
        return [item for item in self.items.values() if isinstance(item, sort)]

    def part(self, name: str, step: str | int, values: Scope | None = None) -> Reference | None:
        """Return what a member's name or an element's number leads to in the item `name`."""
        item = self.items.get(name)
        if isinstance(item, ArrayItem):
            return next(iter(possible(item.element, values or {}))) if isinstance(step, int) else None
        members = listed(item.members, values) if isinstance(item, Collection | RecordItem) else ()
        return next((member.target for member in members if member.key == step), None)

    @cached_property
    def local_names(self) -> list[str]:
        return [item.name for item in self.all(Variable) if self.is_local(item.name)]

    def is_local(self, name: str) -> bool:
        """Tell whether a variable, or all of a record or an array, lives in the host alone."""
        item = self.items.get(name)
        parts: list[Reference | None] = [Reference((name,))]
        if isinstance(item, RecordItem):
            parts = [member.target for member in listed(item.members)]
        elif isinstance(item, ArrayItem):
            parts = [self.part(name, 1)]
        variables = [self.get(part and part.path[0], Variable) for part in parts]
        return bool(variables) and all(each and "LOCAL" in each.classes for each in variables)


@dataclass(frozen=True, slots=True)
class Place:
    """Where a value lies in a block."""

    area: str
    """PARAM, LOCAL or BLOCK."""
    path: Path
    """The name in that area, then a member's name or an element's number from 1."""

    @property
    def name(self) -> str:
        return str(self.path[0])

    def __str__(self) -> str:
        return written(self.path)


@dataclass(frozen=True, slots=True)
class Elsewhere:
    """A cross-block reference: `reference` in an instance, counted from 0, of the block item `block`."""

    block: str
    instance: int
    reference: Reference


def written(path: Path) -> str:
    """Write a path as source does: `OUT.VALUE`, `CURVE[1]`."""
    return "".join(f"[{step}]" if isinstance(step, int) else f".{step}" for step in path).removeprefix(".")


@dataclass(frozen=True)
class BlockItems:
    """What a block lists of the catalog, and which items stand behind its names."""

    symbol: str = ""
    """The name of the block's own item. `catalog.ids` has its id."""
    catalog: Catalog = field(default_factory=Catalog, repr=False)
    parameters: Mapping[str, str] = field(default_factory=dict, repr=False)
    """Items by parameter name."""
    local_items: Mapping[str, str] = field(default_factory=dict)
    """Items by the name of a local parameter. `BlockType.local_parameters` describes their values."""
    characteristics: str = ""
    """The record that stands for the block's header."""
    lists: tuple[str, ...] = ()
    """The menus, methods, collections and relations that it lists."""
    named: Mapping[tuple[str, str], str] = field(default_factory=dict)
    """Items by the names that other blocks know them by, such as `("METHOD", "ZERO")`."""

    def listed(self, sort: type[ItemType]) -> list[ItemType]:
        """Return the items of one sort that the block lists: `listed(Method)` is its METHOD_ITEMS."""
        return [item for name in self.lists if (item := self.catalog.get(name, sort))]

    def resolve(self, reference: Reference, values: Scope | None = None) -> Place | Item | Elsewhere | None:
        """Find what a reference means in this block.

        A variable that the block does not have comes back as its Item. `values` settle computed indices.
        """
        path = reference.computed(values or {})
        for _ in range(_MAX_HOPS):
            if not path:
                return None
            first, *rest = path
            if rest and first in (PARAM, LOCAL, BLOCK):
                return Place(str(first), tuple(rest))
            if len(rest) == 1 and (first, rest[0]) in self.named:
                return self.catalog.items.get(self.named[str(first), str(rest[0])])
            item = self.catalog.items.get(str(first))
            if not (isinstance(item, Collection) and rest):
                return self._located(str(first), tuple(rest), item)
            member = self.catalog.part(item.name, rest[0], values)
            start = member.computed(values or {}) if member else None
            path = (*start, *rest[1:]) if start else None
        return None

    def _located(self, name: str, rest: Path, item: Item | None) -> Place | Item | Elsewhere | None:
        if name == self.characteristics and rest:
            return Place(BLOCK, rest)
        if place := self._places.get(name):
            return Place(place.area, (*place.path, *rest))
        if item is None and len(rest) > 1 and isinstance(rest[0], int):
            return Elsewhere(name, rest[0], Reference(rest[1:]))
        return item

    @cached_property
    def _places(self) -> Mapping[str, Place]:
        """By item: the first parameter that has it, or else the only member of one that has it."""
        places: dict[str, Place] = {}
        inner: dict[str, list[Place]] = {}
        for area, items in ((PARAM, self.parameters), (LOCAL, self.local_items)):
            for name, item in items.items():
                places.setdefault(item, Place(area, (name,)))
                record = self.catalog.get(item, RecordItem)
                for member in listed(record.members) if record else ():
                    inner.setdefault(str(member.target.path[0]), []).append(Place(area, (name, member.key)))
        return {item: found[0] for item, found in inner.items() if len(found) == 1} | places

    def variables(self, place: Place) -> list[Variable]:
        """Return the items on the way to a place: the parameter's, then its member's or element's."""
        if place.area == BLOCK:
            name, steps = self.characteristics, place.path
        else:
            items = self.parameters if place.area == PARAM else self.local_items
            name, steps = items.get(place.name, ""), place.path[1:]
        names: list[object] = [name]
        for step in steps:
            part = self.catalog.part(str(names[-1]), step)
            names.append(part and part.path[0])
        return [item for each in names if (item := self.catalog.get(each, Variable))]

    def actions(self, owner: Place | Item, when: When, values: Scope | None = None) -> list[Method]:
        """Return the methods that run for a value, or for an item such as an edit display, in order."""
        items = self.variables(owner)[-1:] if isinstance(owner, Place) else [owner]
        references = [each for item in items for each in listed(item.actions.get(when, ()), values)]
        return [method for each in references if isinstance(method := self.resolve(each, values), Method)]

    def response_text(self, place: Place, code: int) -> str:
        """Return what the description says of a response code for this value, if anything."""
        for variable in reversed(self.variables(place)):
            for reference in possible(variable.response_codes, {}):
                codes = self.catalog.get(reference and reference.path[0], ResponseCodes)
                if text := codes and dict(listed(codes.texts)).get(code):
                    return text
        return ""

    def collected(self, prefix: str) -> list[Place]:
        """Return the values in the block's collections whose names start so, such as `no_download`."""
        collections = [each for each in self.listed(Collection) if each.name.lower().startswith(prefix)]
        found = (self.resolve(member.target) for each in collections for member in listed(each.members))
        return [place for place in found if isinstance(place, Place)]

    def scope(self, values: Values) -> Scope:
        """Make a block's values, by parameter name, serve for the conditions of items."""

        def look_up(reference: Reference) -> float | None:
            place = self.resolve(Reference(reference.computed(look_up) or ()))
            return value_at(place.path, values) if isinstance(place, Place) and place.area == PARAM else None

        return look_up


def first(conditional: Conditional[T], values: Scope) -> T | None:
    """Return an attribute's value. Of branches that the values leave open, the first that has one."""
    return next((branch for branch in possible(conditional, values) if branch is not None), None)


def number(conditional: Conditional[Expression], values: Scope) -> float | None:
    """Work out an attribute that is an expression, as `first` chooses it."""
    branch: Any = first(conditional, values)
    return evaluate(branch, values)
