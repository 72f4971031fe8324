"""A binary description with its symbols, as a Description."""

import logging
import re
from collections.abc import Iterator, Mapping
from dataclasses import asdict
from functools import partial

from fbconfig.errors import InputError
from fbconfig.library.conditions import Reference, possible, settled
from fbconfig.library.description import (
    BlockDescription,
    ConditionalParameter,
    Description,
    array,
    record,
    with_locals,
    with_units,
)
from fbconfig.library.formats.binary import grammar
from fbconfig.library.formats.binary.catalog import CatalogReader
from fbconfig.library.formats.binary.container import Container, Item, ItemKind
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.binary.grammar import Index, Member, Resolver, Target
from fbconfig.library.formats.binary.texts import UNKNOWN, Texts
from fbconfig.library.formats.binary.variables import VariableReader
from fbconfig.library.formats.dictionary import Dictionary
from fbconfig.library.menus import Catalog
from fbconfig.library.model import Parameter

_log = logging.getLogger(__name__)

MAX_MEMBERS = 200_000
"""Of all lists together: parameters, members and the entries of views."""
MAX_ARRAY_BYTES = 65_535

_STANDARD = 0x80000000
"""Set in the ids of standard items."""
_BLOCK_LABEL, _PARAMETERS, _UNIT_RELATIONS, _VIEWS = 1, 3, 8, 12
_MEMBERS, _RECORD_LABEL = 0, 1
_ARRAY_LABEL, _ELEMENT, _COUNT = 0, 2, 3


def read_binary(data: bytes, name: str, symbols: Mapping[int, str], dictionary: Dictionary) -> Description:
    """Read a binary description. Raise InputError only if its frame is broken.

    Texts that are not at hand are `texts.UNKNOWN`.
    """
    file = _File(Container(data, name), name, symbols, dictionary)
    catalog = CatalogReader(file.container, file.texts, symbols, file.notes)
    blocks = []
    for item_id in file.container.ids(ItemKind.BLOCK):
        try:
            blocks.append(_BlockReader(file, file.container.item(item_id)).read(catalog))
        except NotUnderstoodError as error:
            file.notes.append(f"The block {file.name_of(item_id)} is passed over: {error}.")
    notes = dict.fromkeys(f"{name}: {note}" for note in (*file.container.notes, *file.notes))
    return Description(**asdict(file.container.identity), blocks=tuple(blocks), notes=tuple(notes))


def ids_to_name(container: Container, name: str) -> tuple[list[int], set[int]]:
    """Return the ids of the blocks and of their parameters, which a symbol file for them must have."""
    file = _File(container, name, {}, {})
    blocks, parameters = container.ids(ItemKind.BLOCK), set()
    for item_id in blocks:
        try:
            listed = file.members(container.item(item_id).require(_PARAMETERS, "parameters"))
            parameters |= {member.id for member in listed if member}
        except NotUnderstoodError as error:
            _log.info("The parameters of block %#x are not understood: %s", item_id, error)
    return blocks, parameters


class _File:
    def __init__(
        self, container: Container, name: str, symbols: Mapping[int, str], texts: Dictionary
    ) -> None:
        self.container = container
        self.texts = Texts(container, texts)
        self.notes: list[str] = []
        self.symbols = symbols
        self.variables: dict[tuple[int, str, int], Parameter] = {}
        """Those that are the same in every block, by item id, name and offset."""
        self._name = name
        self._member_count = 0

    def name_of(self, any_id: int) -> str:
        return self.symbols.get(any_id) or f"ID_{any_id:08X}"

    def members(self, cursor: Cursor) -> list[Member | None]:
        """Read a list of members.

        None stands for an unknown number of members: the places of all that follow it are not settled.
        """
        found: list[Member | None] = []
        try:
            for run in grammar.runs(cursor, grammar.MEMBERS_TAG, grammar.members):
                found += _common([each or () for each in possible(run, {})])
        except NotUnderstoodError as error:
            _log.info("The rest of a list of members is not understood: %s", error)
            found.append(None)
        self._member_count += len(found)
        if self._member_count > MAX_MEMBERS:
            raise InputError(
                f"{self._name} lists more than the limit of {MAX_MEMBERS} parameters and members."
            )
        return found


def _common(branches: list[tuple[Member | None, ...]]) -> Iterator[Member | None]:
    """What a run holds whichever branch applies."""
    for same_place in zip(*branches, strict=False):
        first = same_place[0]
        if first is None or None in same_place:
            yield None
        elif all(member == first for member in same_place):
            yield first
        else:
            yield Member(first.id, Target(), "what stands there depends on the device's values")
    longest = max(branches, key=len)
    if (shortest := min(map(len, branches))) < len(longest):
        yield None
        yield from longest[shortest:]


class _BlockReader(Resolver):
    def __init__(self, file: _File, item: Item) -> None:
        self._file = file
        self._item = item
        self._name = file.name_of(item.id)
        self._listed = file.members(item.require(_PARAMETERS, "parameter list"))
        self._left_out: dict[int, str] = {}
        self._imported: set[int] = set()
        self._by_item: dict[int, list[str]] = {}
        for member in filter(None, self._listed):
            self._by_item.setdefault(member.target.item, []).append(file.name_of(member.id))

    def read(self, catalog: CatalogReader) -> BlockDescription:
        by_member = {member.id: member.target.item for member in self._listed if member}
        items = catalog.block(self._item, by_member)
        return with_locals(self._described(), items, partial(self._local, items.catalog))

    def _local(self, catalog: Catalog, name: str, item: str) -> Parameter | None:
        try:
            return self._parameter(Member(catalog.ids[name], Target(item=catalog.ids[item])), 0)
        except NotUnderstoodError as error:
            self._note(name, f"not read: {error}")
            return None

    def _described(self) -> BlockDescription:
        parameters = {parameter.name: parameter for parameter in self._parameters()}
        texts = self._file.texts.of(self._item, _BLOCK_LABEL)
        return BlockDescription(
            name=self._name,
            item_id=self._item.id,
            parameters=with_units(parameters.values(), self._unit_relations()),
            parameter_count=sum(member is not None for member in self._listed),
            left_out=self._left_out,
            imported=frozenset(self._imported),
            label=texts["label"].strip(UNKNOWN),
            help=texts["help"].strip(UNKNOWN),
            views=self._views(parameters),
        )

    def _note(self, path: str, text: str) -> None:
        self._file.notes.append(f"{self._name}.{path}, {text}.")

    def _parameters(self) -> Iterator[Parameter]:
        placed, seen = True, set()
        for offset, member in enumerate(self._listed, 1):
            if member is None:
                placed = False
                self._file.notes.append(f"{self._name}: no place from offset {offset} on can be settled.")
                continue
            name = self._file.name_of(member.id)
            try:
                if not placed or name in seen:
                    raise NotUnderstoodError("its place cannot be settled")
                seen.add(name)
                yield self._parameter(member, offset)
            except NotUnderstoodError as error:
                self._note(name, f"not read: {error}")
                if placed:
                    self._left_out[offset] = name
                    if member.target.item & _STANDARD and not self._file.container.holds(member.target.item):
                        self._imported.add(offset)

    def _target(self, member: Member) -> Item:
        if member.problem or member.target != Target(item=member.target.item):
            raise NotUnderstoodError(member.problem or "it does not refer to an item")
        return self._file.container.item(member.target.item)

    def _parameter(self, member: Member, offset: int) -> Parameter:
        name, item = self._file.name_of(member.id), self._target(member)
        if member.id not in self._file.symbols:
            self._note(name, "named by its id, which the symbol file does not have")
        if item.kind is ItemKind.RECORD:
            return self._record(item, name, offset)
        if item.kind is ItemKind.ARRAY:
            return self._array(item, name, offset)
        return self._variable(item, name, offset, name)

    def _variable(self, item: Item, name: str, offset: int, path: str) -> Parameter:
        if item.kind is not ItemKind.VARIABLE:
            raise NotUnderstoodError(f"item {item.id:#x} is not a variable")
        if known := self._file.variables.get((item.id, name, offset)):
            return known
        problems: list[str] = []
        read = VariableReader(item, self._file.texts, self, problems.append).read(name, offset)
        for problem in problems:
            self._note(path, problem)
        if not problems and not isinstance(read, ConditionalParameter):
            self._file.variables[item.id, name, offset] = read
        return read

    def _record(self, item: Item, name: str, offset: int) -> Parameter:
        members: dict[str, Parameter] = {}
        for number, member in enumerate(self._file.members(item.require(_MEMBERS, "members")) or [None], 1):
            if member is None or (member_name := self._file.name_of(member.id)) in members:
                raise NotUnderstoodError("its members cannot be settled")
            path = f"{name}.{member_name}"
            members[member_name] = self._variable(self._target(member), member_name, number, path)
        return record(name, offset, list(members.values()), **self._file.texts.of(item, _RECORD_LABEL))

    def _array(self, item: Item, name: str, offset: int) -> Parameter:
        target = settled(grammar.conditional(item.require(_ELEMENT, "element"), grammar.reference), {})
        element = self._variable(self._target(Member(0, target or Target(parameter=1))), name, 0, name)
        count = item.require(_COUNT, "number of elements").integer()
        if not 0 < count * element.size <= MAX_ARRAY_BYTES:
            raise NotUnderstoodError(f"it has {count} elements")
        return array(name, offset, element, count, **self._file.texts.of(item, _ARRAY_LABEL))

    def _paths(self, target: Target) -> list[tuple[str | int, ...]]:
        """An item can stand under several names."""
        if target.parameter:
            names = [self._file.name_of(target.parameter)]
        else:
            names = self._by_item.get(target.item, []) if target.item else []
        steps: list[str | int] = []
        for step in target.steps:
            if not isinstance(step, Index):
                steps.append(self._file.name_of(step))
            elif isinstance(step.value, int):
                steps.append(step.value)
            else:
                return []
        return [(name, *steps) for name in names]

    def resolve(self, target: Target) -> Reference | None:
        paths = self._paths(target)
        return Reference(paths[0]) if len(paths) == 1 else None

    def _references(self, cursor: Cursor) -> Iterator[Target]:
        for run in grammar.runs(cursor, grammar.REFERENCES_TAG, grammar.references):
            yield from settled(run, {}) or ()

    def _unit_relations(self) -> Iterator[tuple[str, list[str]]]:
        try:
            listed = self._item.get(_UNIT_RELATIONS)
            for relation in dict.fromkeys(self._references(listed) if listed else ()):
                yield from self._unit_relation(relation.item)
        except NotUnderstoodError as error:
            self._file.notes.append(f"{self._name}: some unit relations are passed over: {error}.")

    def _unit_relation(self, item_id: int) -> Iterator[tuple[str, list[str]]]:
        try:
            cursor = self._file.container.item(item_id).require(0, "relation")
            source = self.resolve(settled(grammar.conditional(cursor, grammar.reference), {}) or Target())
            dependants = [path for target in self._references(cursor) for path in self._paths(target)]
        except NotUnderstoodError as error:
            self._file.notes.append(
                f"The unit relation {self._file.name_of(item_id)} is passed over: {error}."
            )
            return
        if source:
            yield _dotted(source.path), [_dotted(path) for path in dict.fromkeys(dependants)]

    def _views(self, parameters: Mapping[str, Parameter]) -> tuple[tuple[str, ...], ...]:
        """All of them or none: a view that is misread would give wrong values."""
        try:
            cursor = self._item.get(_VIEWS)
            listed = self._file.members(cursor) if cursor else []
            views = [(self._view_number(member), self._view(member, parameters)) for member in listed]
        except NotUnderstoodError as error:
            self._file.notes.append(f"{self._name}: its views are passed over: {error}.")
            return ()
        return tuple(names for _, names in sorted(views, key=lambda view: view[0]))

    def _view_number(self, member: Member | None) -> int:
        digit = re.search("[1-4]", self._file.symbols.get(member.id, "")) if member else None
        if digit is None:
            raise NotUnderstoodError("one of them has no number")
        return int(digit[0])

    def _view(self, view: Member | None, parameters: Mapping[str, Parameter]) -> tuple[str, ...]:
        assert view is not None
        names = []
        for entry in self._file.members(self._target(view).require(_MEMBERS, "entries")):
            found = self.resolve(entry.target) if entry else None
            if found is None or len(found.path) != 1 or found.path[0] not in parameters:
                raise NotUnderstoodError("one of them holds a parameter that is not known")
            names.append(str(found.path[0]))
        return tuple(names)


def _dotted(path: tuple[str | int, ...]) -> str:
    return ".".join(step for step in path if isinstance(step, str))
