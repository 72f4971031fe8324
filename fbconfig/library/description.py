"""What a device description says, whether it was read from source or from a binary.

A reader makes its parameters with `variable`, `record` and `array`, so that both agree on what a class,
a conditional limit or a unit relation means.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntFlag
from math import inf, isnan
from typing import Any

from fbconfig.library.conditions import (
    Conditional,
    Expression,
    Values,
    evaluate,
    possible,
    references,
    settled,
)
from fbconfig.library.menus import BlockItems, Item, Menu, Method
from fbconfig.library.model import Channel, Group, Parameter, Role, nature_of
from fbconfig.protocol.datatypes import Array, Mode, Record, Simple


class Class(IntFlag):
    """A variable's classes, with the bits that binary descriptions use."""

    NONE = 0
    DIAGNOSTIC = 0x1
    DYNAMIC = 0x2
    SERVICE = 0x4
    LOCAL = 0x1000
    INPUT = 0x2000
    OUTPUT = 0x4000
    CONTAINED = 0x8000
    OPERATE = 0x10000
    ALARM = 0x20000
    TUNE = 0x40000


@dataclass(frozen=True)
class BlockDescription:
    name: str
    """The block's symbol, such as `__analog_input_block`."""
    item_id: int
    """What a CFF gives as `DD_Item`; 0 where source has no symbol file to say."""
    parameters: tuple[Parameter, ...]
    """By offset. Those whose type or place could not be settled are left out, and noted."""
    parameter_count: int
    """Including those left out."""
    left_out: Mapping[int, str] = field(default_factory=dict)
    """Their names by offset, as far as the offsets are certain."""
    imported: frozenset[int] = frozenset()
    """The offsets of those that are standard items, which the file refers to but does not hold."""
    label: str = ""
    help: str = ""
    views: tuple[tuple[str, ...], ...] = ()
    """The members of each view object in index order."""
    views_assumed: bool = False
    modes: Mode | None = None
    """The target modes that it has, where the description says."""
    assumed: str = ""
    items: BlockItems = field(default_factory=BlockItems)
    local_parameters: Mapping[str, Parameter] = field(default_factory=dict)


@dataclass(frozen=True)
class Description:
    manufacturer: int
    device_type: int
    device_revision: int
    dd_revision: int
    blocks: tuple[BlockDescription, ...]
    channels: Mapping[int, Channel] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    """What was passed over, and what the description says of itself."""

    def block(self, item_id: int) -> BlockDescription | None:
        return next((block for block in self.blocks if item_id and block.item_id == item_id), None)


@dataclass(frozen=True)
class Rules:
    """The attributes of a variable that may depend on other parameters."""

    writable: Conditional[bool] = True
    unit: Conditional[str] = None
    ranges: tuple[tuple[Conditional[Expression], Conditional[Expression]], ...] = ()
    """The minimum and maximum of each."""
    choices: tuple[Conditional[Mapping[int, str]], ...] = ()
    """Runs that are joined in order. A bit string's are by bit number, not by mask."""

    def attributes(self, values: Values) -> dict[str, Any]:
        """Return fields of a Parameter. What the values leave open admits all that any branch admits."""
        choices: dict[int, str] = {}
        for conditional in self.choices:
            for run in possible(conditional, values):
                for value, text in (run or {}).items():
                    choices.setdefault(value, text)
        ranges = [
            (min(_limits(low, values, -inf)), max(_limits(high, values, inf))) for low, high in self.ranges
        ]
        return {
            "writable": self.may_write(values),
            "unit": settled(self.unit, values) or "",
            "choices": choices,
            **_joined(ranges),
        }

    def may_write(self, values: Values) -> bool:
        return any(writable is None or writable for writable in possible(self.writable, values))

    def depends_on(self) -> frozenset[str]:
        read = references((self.writable, self.unit, self.ranges, self.choices))
        return frozenset(str(reference.path[0]) for reference in read)


def _limits(limit: Conditional[Expression], values: Values, open_end: float) -> Iterator[float]:
    """Every value that one end of a range may have."""
    branches: Iterator[Any] = possible(limit, values)
    for branch in branches:
        number = evaluate(branch, values)
        yield open_end if number is None or isnan(number) else number


def _joined(ranges: Sequence[tuple[float, float]]) -> dict[str, Any]:
    (minimum, maximum), *others = sorted(ranges) or [(-inf, inf)]
    gaps = []
    for low, high in others:
        if low > maximum:
            gaps.append((maximum, low))
        maximum = max(maximum, high)
    return {
        "minimum": None if minimum == -inf else minimum,
        "maximum": None if maximum == inf else maximum,
        "gaps": tuple(gaps),
    }


@dataclass(frozen=True)
class ConditionalParameter(Parameter):
    """A parameter that has conditional attributes, or whose members or element have."""

    rules: Rules | None = None

    def given(self, values: Values) -> Parameter:
        if self.rules:
            attributes = self.rules.attributes(values)
            if not any(references(self.rules.choices)):
                del attributes["choices"]  # they may have been given better texts since
            return replace(self, **attributes)
        if self.element:
            element = self.element.given(values)
            return replace(self, element=element, writable=element.writable)
        members = tuple(member.given(values) for member in self.members)
        return replace(self, members=members, writable=any(member.writable for member in members))


def depends_on(parameter: Parameter) -> frozenset[str]:
    """Name the parameters whose values `given` needs in order to settle this one."""
    if not isinstance(parameter, ConditionalParameter):
        return frozenset()
    if parameter.rules:
        return parameter.rules.depends_on()
    parts = [parameter.element] if parameter.element else parameter.members
    return frozenset().union(*map(depends_on, parts))


def variable(
    name: str, offset: int, data_type: Simple, classes: Class, rules: Rules, **fields: Any
) -> Parameter:
    """Make a simple parameter, member or element.

    `fields` are further fields of Parameter, such as `label`.
    """
    derived: dict[str, Any] = {
        "role": role_of(classes),
        "group": _group(classes),
        "dynamic": bool(classes & Class.DYNAMIC),
        "write_mode": _write_mode(rules),
        "is_unit": name == "UNITS_INDEX",
    }
    fields = derived | rules.attributes({}) | fields
    if rules.depends_on():
        return ConditionalParameter(name, offset, data_type, rules=rules, **fields)
    return Parameter(name, offset, data_type, **fields)


def role_of(classes: Class) -> Role:
    if classes & Class.OUTPUT:
        return Role.OUTPUT
    return Role.INPUT if classes & Class.INPUT else Role.CONTAINED


def _group(classes: Class) -> Group:
    for wanted, group in (
        (Class.ALARM, Group.ALARMS),
        (Class.TUNE, Group.TUNING),
        (Class.DIAGNOSTIC, Group.DIAGNOSTICS),
        (Class.OPERATE | Class.INPUT | Class.OUTPUT, Group.PROCESS),
    ):
        if classes & wanted:
            return group
    return Group.OTHER


def _write_mode(rules: Rules) -> Mode | None:
    """The mode that a handling which tests MODE_BLK asks for."""
    for mode in (Mode.Auto, Mode.Man, Mode.OOS):
        if rules.may_write({"MODE_BLK": {"TARGET": mode, "ACTUAL": mode}}):
            return None if mode == Mode.Auto else mode
    return None


def record(name: str, offset: int, members: Sequence[Parameter], **fields: Any) -> Parameter:
    """Make a record of one or more members, which are numbered from 1 by their offsets."""
    modes = [member.write_mode for member in members if member.writable]
    defaults = {member.name: member.default for member in members}
    derived: dict[str, Any] = {
        "members": tuple(members),
        "role": next((m.role for m in members if m.role is not Role.CONTAINED), Role.CONTAINED),
        "group": next((m.group for m in members if m.group is not Group.OTHER), Group.OTHER),
        "dynamic": 2 * sum(member.dynamic for member in members) >= len(members),
        "writable": bool(modes),
        "nature": nature_of(members),
        "write_mode": max(filter(None, modes), default=None),
        "default": None if None in defaults.values() else defaults,
    }
    data_type = Record(tuple((member.name, member.data_type) for member in members))
    return _kind(members)(name, offset, data_type, **(derived | fields))


def array(name: str, offset: int, element: Parameter, count: int, **fields: Any) -> Parameter:
    derived: dict[str, Any] = {
        "element": element,
        "role": element.role,
        "group": element.group,
        "dynamic": element.dynamic,
        "writable": element.writable,
        "nature": element.nature,
        "write_mode": element.write_mode,
        "unit": element.unit,
        "default": None if element.default is None else [element.default] * count,
    }
    return _kind([element])(name, offset, Array(element.data_type, count), **(derived | fields))


def _kind(parts: Iterable[Parameter]) -> type[Parameter]:
    conditional = any(isinstance(part, ConditionalParameter) for part in parts)
    return ConditionalParameter if conditional else Parameter


def with_locals(
    block: BlockDescription, items: BlockItems, read: Callable[[str, str], Parameter | None]
) -> BlockDescription:
    """Give a block its items. `read` makes a local parameter from its name and its item's name.

    A block with menus or methods also gets the local variables that it does not list, under their own names.
    """
    named = dict(items.local_items)
    if any(isinstance(item, Menu | Method) for item in items.listed(Item)):
        placed = {*named.values(), *items.parameters.values()}
        named |= {name: name for name in items.catalog.local_names if name not in placed}
    found = {name: parameter for name, item in named.items() if (parameter := read(name, item))}
    kept = {name: named[name] for name in found}
    return replace(block, items=replace(items, local_items=kept), local_parameters=found)


def with_units(
    parameters: Iterable[Parameter], relations: Iterable[tuple[str, Iterable[str]]]
) -> tuple[Parameter, ...]:
    """Apply unit relations: the path of a unit code, and the paths of the values that are in that unit.

    A record takes the unit of its members, and a scale's ends are in its own unit.
    Paths that the block does not have are ignored.
    """
    by_name = {parameter.name: parameter for parameter in parameters}
    scales = [
        (f"{name}.UNITS_INDEX", (f"{name}.EU_100", f"{name}.EU_0"))
        for name, parameter in by_name.items()
        if parameter.member("UNITS_INDEX")
    ]
    for source, dependants in (*scales, *relations):
        name, _, member = source.partition(".")
        if name not in by_name:
            continue
        by_name[name] = changed(by_name[name], member, lambda part: replace(part, is_unit=True))
        for path in dependants:
            name, _, member = path.partition(".")
            if name in by_name:
                by_name[name] = _in_unit(by_name[name], member, source)
    return tuple(by_name.values())


def _in_unit(parameter: Parameter, member: str, source: str) -> Parameter:
    if parameter.element:
        return replace(parameter, unit_from=source, element=replace(parameter.element, unit_from=source))
    member = member or ("VALUE" if parameter.member("VALUE") else "")
    return replace(changed(parameter, member, lambda part: replace(part, unit_from=source)), unit_from=source)


def changed(parameter: Parameter, member: str, change: Callable[[Parameter], Parameter]) -> Parameter:
    """Return a copy with one member changed, or with the parameter itself changed if `member` is empty."""
    if not member:
        return change(parameter)
    members = tuple(change(each) if each.name == member else each for each in parameter.members)
    return replace(parameter, members=members)
