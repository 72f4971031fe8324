"""The values behind one device's menus: those that it holds, the edits to apply, and what is in view."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.conditions import Reference, Scope
from fbconfig.library.description import depends_on
from fbconfig.library.menu_roots import roots
from fbconfig.library.menus import BLOCK, LOCAL, PARAM, Elsewhere, Item, Place, When, WriteAsOne, listed
from fbconfig.library.methods.names import HEADER
from fbconfig.library.model import BlockType, DeviceType, Parameter
from fbconfig.library.values.lines import Line, Values, line_of
from fbconfig.library.values.values import check_limits, merge
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Simple, Value

_FORMAT = re.compile(r"%?[0-9]{0,2}(\.[0-9]{1,2}[feEgG])")


class Key(NamedTuple):
    """A whole parameter of one block, which is what one request reads."""

    slot: str
    name: str


class Spot(NamedTuple):
    """A value of one block."""

    slot: str
    place: Place

    @property
    def key(self) -> Key:
        return Key(self.slot, self.place.name)

    def inner(self, step: str | int) -> "Spot":
        return Spot(self.slot, Place(self.place.area, (*self.place.path, step)))


class Found(NamedTuple):
    """An item, and the block whose values it shows."""

    slot: str
    item: Item


class Sheet:
    """Whatever looks a parameter up here also puts it into `in_view`, so that only those need be read."""

    def __init__(self, device_type: DeviceType, blocks: Iterable[BlockType]) -> None:
        self.device_type = device_type
        self.blocks = {block.slot: block for block in blocks}
        self.roots = roots(device_type)
        self.held: dict[Key, Value] = {}
        """As they are shown, which is after their post-read actions."""
        self.problems: dict[Key, str] = {}
        """Why a parameter is not among those."""
        self.headers: dict[str, Values] = {}
        self.edits: dict[Spot, Value] = {}
        """Of simple values, in the order in which they were first made."""
        self.from_actions: set[Spot] = set()
        """The edits that an action made. They are already as the device is to get them."""
        self.local_values: dict[tuple[str, str], Any] = {}
        self.in_view: dict[Key, bool] = {}
        """True for those that change by themselves."""
        self.drawn: dict[tuple[str, str], Found] = {}
        """The lines of charts and graphs that are in view and have actions, by slot and name."""
        self.outdated: set[Key] = set()
        """Held from an earlier look, and not yet read again."""
        self.has_actions = any(item.actions for item in device_type.catalog.items.values())

    def look_again(self) -> None:
        """Begin to note anew what is in view."""
        self.in_view, self.drawn = {}, {}

    def resolve(self, slot: str, reference: Reference, plain: bool = False) -> Spot | Found | None:
        """Find what a reference means in a block. A `plain` look-up follows no condition."""
        found = self.blocks[slot].items.resolve(reference, None if plain else self.scope(slot))
        if isinstance(found, Elsewhere):
            others = [block.slot for block in self.blocks.values() if block.items.symbol == found.block]
            is_there = 0 <= found.instance < len(others)
            return self.resolve(others[found.instance], found.reference, plain) if is_there else None
        return Spot(slot, found) if isinstance(found, Place) else Found(slot, found) if found else None

    def scope(self, slot: str) -> Scope:
        """Give conditions the block's values, with the edits in them. No condition leads to another."""

        def look_up(reference: Reference) -> float | None:
            spot = self.resolve(slot, Reference(reference.computed(look_up) or ()), plain=True)
            value = self.value(spot) if isinstance(spot, Spot) else None
            return value if isinstance(value, int | float) else None

        return look_up

    def parameter(self, spot: Spot) -> Parameter | None:
        block, (area, name) = self.blocks[spot.slot], (spot.place.area, spot.place.name)
        if area != BLOCK:
            return (block.by_name if area == PARAM else block.local_parameters).get(name)
        return HEADER.get(name)

    def line(self, spot: Spot) -> Line | None:
        """Return a value's line, with the limits and choices that hold now. None if the block lacks it.

        The block's mode is left out of that, since a write sees to the mode that it needs.
        """
        parameter = self.parameter(spot)
        if parameter is None:
            return None
        values = self.values(spot.slot, depends_on(parameter) - {"MODE_BLK"})
        return _descended(line_of(parameter, self.device_type, values), spot)

    def is_valid(self, spot: Spot) -> bool:
        variables = self.blocks[spot.slot].items.variables(spot.place)
        return all(variable.is_valid(self.scope(spot.slot)) for variable in variables)

    def value(self, spot: Spot, edited: bool = True, live: bool = False) -> Value | None:
        """Return a value, or None while it is not at hand. `live` has it read again and again in any case."""
        if (line := self.plain_line(spot)) is None:
            return None
        parameter = line.parameter
        if spot.place.area == BLOCK:
            return self.headers.get(spot.slot, {}).get(parameter.name)
        if spot.place.area == LOCAL:
            start = zero(parameter.data_type) if parameter.default is None else parameter.default
            return line.within({parameter.name: self.local_values.get(spot.key, start)})
        changes = live or line.part.dynamic or (parameter.dynamic and line.part.name != "UNITS_INDEX")
        self.in_view[spot.key] = self.in_view.get(spot.key) or changes or parameter.name == "MODE_BLK"
        if edited and spot in self.edits:
            return self.edits[spot]
        whole = self.whole(spot.key) if edited and not line.is_simple else self.held.get(spot.key)
        return None if whole is None else line.within({parameter.name: whole})

    def whole(self, key: Key) -> Value | None:
        """Return a parameter with its edits. A record may lack the members that are not at hand."""
        value = self.held.get(key)
        for spot, new in self.edits.items():
            if spot.key == key and (line := self.plain_line(spot)):
                blank = zero(line.parameter.data_type)
                value = merge(value, line.placed(new, blank if value is None else merge(blank, value)))
        return value

    def plain_line(self, spot: Spot) -> Line | None:
        parameter = self.parameter(spot)
        return _descended(Line(parameter, (), parameter), spot) if parameter else None

    def values(self, slot: str, names: Iterable[str], edited: bool = True) -> dict[str, Value]:
        found = {name: self.value(Spot(slot, Place(PARAM, (name,))), edited) for name in names}
        return {name: value for name, value in found.items() if value is not None}

    def unit(self, spot: Spot, line: Line) -> str:
        """Return a value's unit. An edited unit counts only for edited values: others keep the old one."""
        holder = (line.part.unit_from or line.parameter.unit_from).partition(".")[0]
        is_own = holder == spot.place.name or spot in self.edits
        return line.unit(self.values(spot.slot, [holder] if holder else [], edited=is_own))

    def text(self, spot: Spot, line: Line) -> str:
        """Write a value for the eye, without its unit. A reading takes the description's format."""
        value = self.value(spot)
        if isinstance(value, float) and not line.part.writable and value - value == 0:
            variables = self.blocks[spot.slot].items.variables(spot.place)
            if variables and (wanted := _FORMAT.fullmatch(variables[-1].display_format.strip())):
                return format(value, wanted[1])
        bare = replace(line.part, unit="", unit_from="")
        return Line(replace(line.parameter, unit="", unit_from=""), line.path, bare).text(value, {})

    def check(self, spot: Spot, value: Value) -> Line:
        """Return the line of a value that can take this edit, or raise InputError."""
        line = self.line(spot)
        if line is None or not isinstance(line.part.data_type, Simple) or not line.part.writable:
            raise InputError(f"{spot.place} cannot be edited.")
        if why := check_limits(replace(line.part, name=str(spot.place)), value):
            raise InputError(why)
        return line

    def has_edit_actions(self, spot: Spot, around: Item | None) -> bool:
        items, moments = self.blocks[spot.slot].items, (When.PRE_EDIT, When.POST_EDIT)
        return any(items.actions(each, when) for each in (spot.place, around) if each for when in moments)

    def edit(self, spot: Spot, value: Value) -> None:
        """Gather an edit, or raise InputError. A local value takes it at once, since it goes nowhere."""
        line = self.check(spot, value)
        self.from_actions.discard(spot)
        if spot.place.area == LOCAL:
            whole = self.value(Spot(spot.slot, Place(LOCAL, spot.place.path[:1])))
            assert whole is not None
            self.local_values[spot.key] = merge(whole, line.placed(value, whole))
        elif value == self.value(spot, edited=False) and not _is_command(line):
            self.edits.pop(spot, None)
        else:
            self.edits[spot] = value

    def take_from_actions(self, wanted: Mapping[Spot, Value]) -> None:
        self.edits |= wanted
        self.from_actions |= wanted.keys()

    def to_apply(self) -> dict[Spot, Value | None]:
        """Return the edits, and with None the values that must be written as one with them.

        Limits are checked again here, since a later edit may have changed them.
        """
        found: dict[Spot, Value | None] = {}
        for spot, value in self.edits.items():
            if spot not in self.from_actions:
                self.check(spot, value)
            found |= {other: self.edits.get(other) for other in self._written_with(spot)} | {spot: value}
        return found

    def _written_with(self, spot: Spot) -> Iterable[Spot]:
        for relation in self.blocks[spot.slot].items.listed(WriteAsOne):
            group = self.spots(spot.slot, listed(relation.values, self.scope(spot.slot)))
            if any(each.slot == spot.slot and covers(each.place, spot.place) for each in group):
                yield from (each for each in group if (line := self.line(each)) and line.part.writable)

    def spots(self, slot: str, references: Iterable[Reference]) -> list[Spot]:
        """Return the parameters, members and elements among what these refer to."""
        found = (self.resolve(slot, reference, plain=True) for reference in references)
        return [spot for spot in found if isinstance(spot, Spot) and spot.place.area == PARAM]

    def settle(self, applied: Mapping[Spot, Value | None]) -> None:
        """Drop the edits that have been applied. One that was changed again meanwhile stays."""
        self.edits = {spot: value for spot, value in self.edits.items() if applied.get(spot) != value}
        self.from_actions &= self.edits.keys()


def covers(outer: Place, inner: Place) -> bool:
    return outer.area == inner.area and inner.path[: len(outer.path)] == outer.path


def _is_command(line: Line) -> bool:
    """What the device changes by itself may have to be written again with the same value."""
    return line.part.dynamic


def _descended(line: Line, spot: Spot) -> Line | None:
    found: Line | None = line
    for step in spot.place.path[1:]:
        found = found and found.child(step - 1 if isinstance(step, int) else step)
    return found
