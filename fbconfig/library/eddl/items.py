"""An item of DD source, and what its attributes come to after LIKE and redefinitions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library.conditions import Conditional, mapped
from fbconfig.library.eddl import statements
from fbconfig.library.eddl.statements import ENTRIES, LIMIT, UNKNOWN, Compound, Statement
from fbconfig.library.eddl.tokens import MAX_NESTING, Cursor, Source
from fbconfig.library.model import Parameter

READ_KINDS = ("VARIABLE", "RECORD", "ARRAY", "BLOCK", "VARIABLE_LIST", "UNIT")

Run = tuple[tuple[Any, Any], ...]
Runs = tuple[Conditional[Run], ...]
Attributes = Mapping[str, Any]
"""By name. A list is Runs; a TYPE is its name and size, and its enumerators are under ENTRIES."""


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
            cursor = Cursor(self.source, self.position)
            body = statements.unit_relation(cursor) if self.kind == "UNIT" else statements.item_body(cursor)
            attributes = self._inherited(depth)
            try:
                _apply(attributes, body)
            except LookupError as error:
                raise InputError(
                    f"{self.place}: {self.name} has no entry {error.args[0]} to change."
                ) from None
            self._attributes = attributes
        return self._attributes

    def _inherited(self, depth: int) -> dict[str, Any]:
        if depth > MAX_NESTING:
            raise InputError(
                f"{self.place}: {self.name} is LIKE itself, or the chain is over the limit of {MAX_NESTING}."
            )
        if self.edited:
            return dict(self.edited.attributes(depth + 1))
        if not self.like:
            return {}
        model = self.scope.get(self.like)
        if model is None or model.kind != self.kind:
            raise InputError(
                f"{self.place}: {self.name} is LIKE {self.like}, but there is no such {self.kind}."
            )
        return {name: value for name, value in model.attributes(depth + 1).items() if name != "ITEM_ID"}


def _apply(attributes: dict[str, Any], body: Iterable[Statement]) -> None:
    for verb, name, value in body:
        if verb == "DELETE" and name != ENTRIES:
            attributes.pop(name, None)
        elif name == "TYPE":
            _apply_type(attributes, verb, value)
        elif isinstance(value, Compound):
            attributes[name] = _edited(() if verb == "REDEFINE" else attributes.get(name, ()), value.body)
        elif name == UNKNOWN:
            attributes[name] = (*attributes.get(name, ()), value)
        elif name != ENTRIES:
            attributes[name] = value


def _apply_type(attributes: dict[str, Any], verb: str, value: Compound) -> None:
    name, size = value.head
    if verb == "REDEFINE":
        for key in [key for key in attributes if LIMIT.fullmatch(key) or key in (ENTRIES, "DEFAULT_VALUE")]:
            del attributes[key]
    elif size is None and attributes.get("TYPE", ("",))[0] == name:
        size = attributes["TYPE"][1]
    attributes["TYPE"] = (name, size)
    attributes[ENTRIES] = _edited(attributes.get(ENTRIES, ()), value.body)
    _apply(attributes, value.body)


def _edited(runs: Runs, body: Iterable[Statement]) -> Runs:
    """A list after its edits. An edit of an entry that is not there raises LookupError."""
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
        if missing:
            raise LookupError(next(iter(missing)))
    return (*runs, *added)


def _changed(changes: Mapping[Any, Any], missing: dict[Any, Any], run: Run) -> Run:
    for key, _ in run:
        missing.pop(key, None)
    entries = ((key, changes.get(key, value)) for key, value in run)
    return tuple(entry for entry in entries if entry[1] is not None)
