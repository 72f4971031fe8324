"""An item of DD source, and what its attributes come to after LIKE and redefinitions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library.conditions import Conditional, mapped
from fbconfig.library.formats.eddl import statements
from fbconfig.library.formats.eddl.item_syntax import BLOCK_LISTS, RELATIONS, edited_listing
from fbconfig.library.formats.eddl.statements import (
    ENTRIES,
    FAULTS,
    LIMIT,
    UNKNOWN,
    UNUSABLE,
    Compound,
    Statement,
)
from fbconfig.library.formats.eddl.tokens import MAX_NESTING, Cursor, Source
from fbconfig.library.model import Parameter

READ_KINDS = ("VARIABLE", "RECORD", "ARRAY", "BLOCK", "VARIABLE_LIST", "UNIT")
"""The kinds that parameters are made of. A fault in one of them stops the file from being read."""
CATALOG_KINDS = (
    *("MENU", "METHOD", "EDIT_DISPLAY", "COLLECTION", "ITEM_ARRAY", "FILE", "LIST", *RELATIONS),
    *("AXIS", "SOURCE", "CHART", "WAVEFORM", "GRAPH", "GRID", "IMAGE"),
)

Run = tuple[tuple[Any, Any], ...]
Runs = tuple[Conditional[Run], ...]
Attributes = Mapping[str, Any]
"""By name. A list is Runs; a TYPE is its name and size, and its enumerators are under ENTRIES."""


def is_standard(name: str) -> bool:
    """Tell whether a name is that of a standard item.

    The Foundation's library has many more items than ours, and longer lists of choices.
    """
    return name.startswith("__")


@dataclass(eq=False)
class Item:
    """Its body is parsed when first asked for: a device uses few of the standard items."""

    kind: str
    name: str
    source: Source
    position: int
    """Of its opening brace."""
    edited: "Item | None" = None
    """The imported item that it edits."""
    lacks_original: bool = False
    """It edits a standard item that we do not have."""
    has_arguments: bool = False
    like: str = ""
    scope: Mapping[str, "Item"] = field(default_factory=dict, repr=False)
    """Where `like` is looked up."""
    built: dict[tuple[str, int], Parameter] = field(default_factory=dict, repr=False)
    """A variable as each member that it has been read as: most records share a few standard members."""
    _attributes: Attributes | None = field(default=None, repr=False)

    @property
    def place(self) -> str:
        return self.source.place(self.position)

    def attributes(self, depth: int = 0) -> Attributes:
        if self._attributes is None:
            body = self._body()
            attributes = self._inherited(depth)
            try:
                _apply(
                    attributes, () if UNUSABLE in attributes else body, is_standard(self.like or self.name)
                )
            except LookupError as error:
                raise InputError(
                    f"{self.place}: {self.name} has no entry {error.args[0]} to change."
                ) from None
            self._attributes = attributes
        return self._attributes

    def _body(self) -> list[Statement]:
        cursor = Cursor(self.source, self.position)
        if self.kind in CATALOG_KINDS:
            return statements.catalog_body(cursor, self.kind)
        return statements.unit_relation(cursor) if self.kind == "UNIT" else statements.item_body(cursor)

    def _inherited(self, depth: int) -> dict[str, Any]:
        if depth > MAX_NESTING:
            raise InputError(
                f"{self.place}: {self.name} is LIKE itself, or the chain is over the limit of {MAX_NESTING}."
            )
        if self.edited:
            return dict(self.edited.attributes(depth + 1))
        model = self.scope.get(self.like)
        if self.lacks_original or (model is None and is_standard(self.like)):
            return {
                UNUSABLE: f"builds on the standard {self.like or self.name}, which is not among the files"
            }
        if not self.like:
            return {}
        if model is None or model.kind != self.kind:
            raise InputError(
                f"{self.place}: {self.name} is LIKE {self.like}, but there is no such {self.kind}."
            )
        return {name: value for name, value in model.attributes(depth + 1).items() if name != "ITEM_ID"}


def _apply(attributes: dict[str, Any], body: Iterable[Statement], standard: bool) -> None:
    for verb, name, value in body:
        if verb == "DELETE" and name != ENTRIES:
            attributes.pop(name, None)
        elif name == "TYPE":
            _apply_type(attributes, verb, value, standard)
        elif isinstance(value, Compound):
            attributes[name] = _edited(() if verb == "REDEFINE" else attributes.get(name, ()), value.body)
        elif name in BLOCK_LISTS and isinstance(value, tuple):
            attributes[name] = edited_listing(attributes.get(name, ()), value)
        elif name in (UNKNOWN, FAULTS):
            attributes[name] = (*attributes.get(name, ()), value)
        elif name != ENTRIES:
            attributes[name] = value


def _apply_type(attributes: dict[str, Any], verb: str, value: Compound, standard: bool) -> None:
    name, size = value.head
    if verb == "REDEFINE":
        for key in [key for key in attributes if LIMIT.fullmatch(key) or key in (ENTRIES, "DEFAULT_VALUE")]:
            del attributes[key]
    elif size is None and attributes.get("TYPE", ("",))[0] == name:
        size = attributes["TYPE"][1]
    attributes["TYPE"] = (name, size)
    attributes[ENTRIES] = _edited(attributes.get(ENTRIES, ()), value.body, partial_list=standard)
    _apply(attributes, value.body, standard)


def _edited(runs: Runs, body: Iterable[Statement], partial_list: bool = False) -> Runs:
    """A list after its edits. An edit of an entry that is not there raises LookupError, unless the list
    is known only in part."""
    changes: dict[Any, Any] = {}
    added: list[Conditional[Run]] = []
    for verb, name, run in body:
        if name == ENTRIES and verb in ("REDEFINE", "DELETE"):
            changes.update(run)
        elif name == ENTRIES:
            added.append(run)
    if changes:
        missing = dict(changes)
        runs = tuple(mapped(run, partial(_changed, changes, missing)) for run in runs)
        if missing and not partial_list:
            raise LookupError(next(iter(missing)))
        added.append(tuple(entry for entry in missing.items() if entry[1] is not None))
    return (*runs, *added)


def _changed(changes: Mapping[Any, Any], missing: dict[Any, Any], run: Run) -> Run:
    for key, _ in run:
        missing.pop(key, None)
    entries = ((key, changes.get(key, value)) for key, value in run)
    return tuple(entry for entry in entries if entry[1] is not None)
