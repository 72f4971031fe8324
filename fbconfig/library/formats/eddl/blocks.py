"""A block of DD source as a BlockDescription."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property, reduce
from operator import or_

from fbconfig.errors import InputError
from fbconfig.library.conditions import Reference, settled
from fbconfig.library.description import BlockDescription, with_units
from fbconfig.library.formats.eddl.items import Item, is_standard
from fbconfig.library.formats.eddl.module import Module
from fbconfig.library.formats.eddl.parameters import ParameterReader, fixed_entries
from fbconfig.library.formats.eddl.types import UnusableError
from fbconfig.library.model import Parameter
from fbconfig.protocol.datatypes import Mode

MAX_PARAMETERS = 4096

_Paths = dict[str | int, list[tuple[str, ...]]]
_MODES = {name.upper(): mode for name, mode in Mode.__members__.items()}


class BlockReader:
    def __init__(self, item: Item, module: Module, dictionary: Mapping[str, str]) -> None:
        self._item = item
        self._module = module
        self._attributes = item.attributes()
        self._entries, self._complete = fixed_entries(self._attributes.get("PARAMETERS", ()))
        self._reader = ParameterReader(module, dictionary, self._in_block)

    def read(self, symbols: Mapping[str, int], notes: list[str]) -> BlockDescription:
        item, attributes = self._item, self._attributes
        item_id = symbols.get(item.name, settled(attributes.get("ITEM_ID"), {}))
        parameters = with_units(self._parameters(notes), self._unit_relations())
        modes = [_MODES[name] for name in settled(attributes.get("MODES"), {}) or () if name in _MODES]
        views = list(self._views())
        read = {parameter.offset for parameter in parameters}
        left_out = {offset: entry for offset, entry in enumerate(self._entries, 1) if offset not in read}
        return BlockDescription(
            item.name,
            item_id if isinstance(item_id, int) else 0,
            parameters,
            len(self._entries),
            left_out={offset: name for offset, (name, _) in left_out.items()},
            imported=frozenset(offset for offset, (_, item) in left_out.items() if self._is_imported(item)),
            label=self._reader.text(attributes, "LABEL"),
            help=self._reader.text(attributes, "HELP"),
            views=tuple(members for members, _ in views) if all(members for members, _ in views) else (),
            views_assumed=any(assumed for _, assumed in views),
            modes=reduce(or_, modes) if modes else None,
            assumed=self._reader.text(attributes, "ASSUMED"),
        )

    def local(self, notes: list[str], name: str, item: str) -> Parameter | None:
        try:
            return self._reader.parameter(name, 0, Reference((item,)))
        except (UnusableError, InputError) as error:
            notes.append(f"{self._item.place}: the local {name} is not read: {str(error).rstrip('.')}.")
            return None

    def _is_imported(self, target: Reference) -> bool:
        name = str(target.path[0])
        return is_standard(name) and name not in self._module.scope

    def _parameters(self, notes: list[str]) -> list[Parameter]:
        item = self._item
        if len(self._entries) > MAX_PARAMETERS:
            raise InputError(f"{item.place}: {item.name} is over the limit of {MAX_PARAMETERS} parameters.")
        if not self._complete:
            notes.append(
                f"{item.place}: the parameters of {item.name} after number {len(self._entries)} are left "
                "out, because a condition decides their places."
            )
        parameters, names = [], set()
        assumed_from = settled(self._attributes.get("ASSUMED_FROM"), {})
        for offset, (name, target) in enumerate(self._entries, 1):
            if name in names:
                raise InputError(f"{item.place}: {item.name} has two parameters named {name}.")
            names.add(name)
            try:
                parameter = self._reader.parameter(name, offset, target)
            except UnusableError as error:
                notes.append(f"{item.place}: {name} of {item.name} is not read: {error}.")
                continue
            doubted = isinstance(assumed_from, int) and offset >= assumed_from
            parameters.append(_at_assumed_index(parameter) if doubted else parameter)
        return parameters

    @cached_property
    def _paths(self) -> _Paths:
        """Where each item lies in the block, for references that name an item instead of a parameter."""
        parameters: _Paths = defaultdict(list)
        members: _Paths = defaultdict(list)
        for name, target in self._entries:
            parameters[target.path[0]].append((name,))
            item = self._module.find(str(target.path[0]))
            for member, inner in fixed_entries(item.attributes().get("MEMBERS", ()))[0] if item else ():
                members[inner.path[0]].append((name, member))
        return {**members, **parameters}

    def _in_block(self, reference: Reference) -> Reference:
        """An item that lies in several places is left as it is, and so has no value."""
        first, *rest = reference.path
        if first == "PARAM" and rest:
            return Reference(tuple(rest))
        paths = self._paths.get(first, [])
        return Reference((*paths[0], *rest)) if len(paths) == 1 else reference

    def _path(self, reference: Reference) -> str:
        return ".".join(map(str, self._in_block(reference).path))

    def _unit_relations(self) -> Iterator[tuple[str, list[str]]]:
        """Those that the block lists, or if it lists none, those of its own file."""
        listed = [
            self._module.find(name) for name, _ in fixed_entries(self._attributes.get("UNIT_ITEMS", ()))[0]
        ]
        if "UNIT_ITEMS" not in self._attributes:
            listed = [item for item in self._module.items.values() if item.source is self._item.source]
        for item in listed:
            if item and item.kind == "UNIT":
                source, dependants = item.attributes()["RELATION"]
                yield self._path(source), [self._path(dependant) for dependant in dependants]

    def _views(self) -> Iterator[tuple[tuple[str, ...], bool]]:
        """The members of each view in index order, empty where unknown, and whether they are assumed."""
        entries = fixed_entries(self._attributes.get("PARAMETER_LISTS", ()))[0]
        known = {name for name, _ in self._entries}
        numbered = [
            (re.findall("[0-9]{1,4}", name), target) for name, target in entries if name.startswith("VIEW")
        ]
        for _, target in sorted(numbered, key=lambda entry: [int(digits) for digits in entry[0]]):
            item = self._module.find(target.path[0])
            attributes = item.attributes() if item else {}
            members, complete = fixed_entries(attributes.get("MEMBERS", ()))
            names = tuple(self._path(member) for _, member in members)
            yield names if complete and known.issuperset(names) else (), "ASSUMED" in attributes


def _at_assumed_index(parameter: Parameter) -> Parameter:
    what = f"its index, {parameter.assumed}" if parameter.assumed else "its index"
    return replace(
        parameter,
        assumed=what,
        members=tuple(replace(member, assumed=what) for member in parameter.members),
        element=parameter.element and replace(parameter.element, assumed=what),
    )
