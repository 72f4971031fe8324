"""The lines of a table or a menu: each parameter, member and element, and how its value reads."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from fbconfig.library.model import BlockType, DeviceType, Parameter
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import element_of, members_of, merge, to_text
from fbconfig.protocol.datatypes import (
    TICKS_PER_MS,
    Array,
    Kind,
    Mode,
    Record,
    Simple,
    Value,
    as_elements,
    as_float,
    as_int,
    as_members,
)
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.standard import NOT_SET

Values: TypeAlias = Mapping[str, Value]
Path: TypeAlias = tuple[str | int, ...]
CASCADES = Mode.Cas | Mode.RCas | Mode.ROut
_TICKS = "1/32 ms"
_LIVE_DIGITS = 6


@dataclass(frozen=True)
class Line:
    parameter: Parameter
    path: Path
    """Members' names and elements' places, from the parameter down to this line."""
    part: Parameter
    """What stands there, with the limits and choices that hold now."""

    @property
    def name(self) -> str:
        steps = (f"[{step + 1}]" if isinstance(step, int) else f".{step}" for step in self.path)
        return self.parameter.name + "".join(steps)

    @property
    def is_simple(self) -> bool:
        return isinstance(self.part.data_type, Simple)

    @property
    def write_mode(self) -> Mode | None:
        return self.part.write_mode or self.parameter.write_mode

    def children(self) -> list["Line"]:
        data_type = self.part.data_type
        if isinstance(data_type, Record):
            return [Line(self.parameter, (*self.path, m.name), m) for m in members_of(self.part)]
        if isinstance(data_type, Array):
            element = replace(element_of(self.part), writable=self.part.writable)
            return [Line(self.parameter, (*self.path, place), element) for place in range(data_type.count)]
        return []

    def child(self, step: str | int) -> "Line | None":
        """Return the line of a member, or of the element at a place counted from 0."""
        data_type = self.part.data_type
        if isinstance(step, int) and isinstance(data_type, Array) and 0 <= step < data_type.count:
            element = replace(element_of(self.part), writable=self.part.writable)
            return Line(self.parameter, (*self.path, step), element)
        members = self.children() if isinstance(data_type, Record) else ()
        return next((member for member in members if member.part.name == step), None)

    def main_part(self) -> "Line":
        """Return what an edit of this line means: the value beside a status, or the mode's target."""
        members = {child.part.name: child for child in self.children()}
        if members.keys() == {"STATUS", "VALUE"}:
            return members["VALUE"]
        return members["TARGET"] if self.name == "MODE_BLK" else self

    def leaves(self) -> Iterator["Line"]:
        if self.is_simple:
            yield self
        for child in self.children():
            yield from child.leaves()

    def within(self, values: Values) -> Value | None:
        """Return this line's value among these values, or None if they do not have it."""
        value = values.get(self.parameter.name)
        for step in self.path:
            if value is not None and isinstance(step, int):
                value = next(iter(as_elements(value)[step : step + 1]), None)
            elif value is not None:
                value = as_members(value).get(str(step))
        return value

    def placed(self, value: Value, whole: Value) -> Value:
        """Return the least of the parameter that sets this line.

        An array goes whole, with the rest from `whole`.
        """
        return _placed(self.path, value, whole)

    def unit(self, values: Values) -> str:
        holder = self.part if self.part.unit or self.part.unit_from else self.parameter
        if holder is not self.part and not _is_float(self.part):
            return ""
        name, _, member = holder.unit_from.partition(".")
        code = values.get(name)
        if member:
            code = code.get(member) if isinstance(code, Mapping) else None
        return units.symbol(code) if isinstance(code, int) else holder.unit

    def text(self, value: Value | None, values: Values) -> str:
        """Write a value for the eye, with its unit. `values` are the block's others."""
        if value is None:
            return ""
        if self.is_simple:
            unit = self.unit(values)
            if unit == _TICKS:
                ticks = as_float(value)
                return f"{ticks} ({ticks / TICKS_PER_MS / 1000:g} s)"
            if self.parameter.dynamic and isinstance(value, float):
                value = float(f"{value:.{_LIVE_DIGITS}g}") if abs(value) < 10**_LIVE_DIGITS else value
            return f"{simple_text(self.part, value)} {unit}".rstrip()
        if isinstance(value, list):
            return "; ".join(
                child.text(item, {}) for child, item in zip(self.children(), value, strict=False)
            )
        if scale := Scale.if_whole(value):
            return str(scale)
        members = as_members(value)
        texts = {
            c.part.name: c.text(members[c.part.name], values)
            for c in self.children()
            if c.part.name in members
        }
        if "TARGET" in texts:
            actual = texts.get("ACTUAL", texts["TARGET"])
            return actual if actual == texts["TARGET"] else f"{actual} (target {texts['TARGET']})"
        if texts.keys() in ({"VALUE"}, {"VALUE", "STATUS"}):
            return " · ".join(texts[n] for n in ("VALUE", "STATUS") if n in texts).replace(
                ", non-specific", ""
            )
        return "; ".join(
            f"{c.part.label or c.part.name}: {texts[c.part.name]}"
            for c in self.children()
            if c.part.name in texts
        )


def simple_text(parameter: Parameter, value: Value) -> str:
    data_type = parameter.data_type
    if isinstance(data_type, Simple) and data_type.kind is Kind.BIT_STRING:
        held = as_int(value)
        if is_mode(parameter):
            if parameter.name == "PERMITTED":
                return to_text(parameter, held).replace("+", ", ")
            return mode_text(_without_fallback(held))
        bits = (bit for bit in range(data_type.size * 8) if held >> bit & 1)
        return ", ".join(parameter.choices.get(bit, f"Bit {bit}") for bit in bits) or "None"
    if isinstance(value, int) and value in parameter.choices and not parameter.is_unit:
        return parameter.choices[value]
    text = to_text(parameter, value)
    return {"inf": "+∞", "-inf": "−∞"}.get(text, text) if _is_float(parameter) else text


def is_mode(parameter: Parameter) -> bool:
    return parameter.name in ("TARGET", "ACTUAL", "PERMITTED", "NORMAL") and parameter.choices.get(7) == "OOS"


def _without_fallback(modes: int) -> int:
    """A cascade or remote mode has Auto beside it as a matter of course, so that goes unsaid."""
    asked = leading(modes)
    return asked if asked & CASCADES and modes == asked | Mode.Auto else modes


def lines_of(block: BlockType, device: DeviceType | None, values: Values) -> list[Line]:
    return [line_of(parameter, device, values) for parameter in block.parameters]


def line_of(parameter: Parameter, device: DeviceType | None, values: Values) -> Line:
    part = parameter.given(values)
    if parameter.name == "CHANNEL" and device and device.channels and not part.choices:
        named = {number: f"{number}: {channel.label}" for number, channel in device.channels.items()}
        part = replace(part, choices={NOT_SET: "Not set", **named})
    return Line(parameter, (), part)


def gathered(changes: Iterable[tuple[Line, Value]], held: Callable[[str], Value]) -> dict[str, Value]:
    """Join changes into the least of each parameter that sets them. `held` gives whole values by name."""
    parts: dict[str, Value] = {}
    for line, value in changes:
        name = line.parameter.name
        whole = merge(held(name), parts[name]) if name in parts else held(name)
        parts[name] = merge(parts.get(name), line.placed(value, whole))
    return parts


def _is_float(parameter: Parameter) -> bool:
    return isinstance(parameter.data_type, Simple) and parameter.data_type.kind is Kind.FLOAT


def _placed(path: Path, value: Value, whole: Value) -> Value:
    if not path:
        return value
    step = path[0]
    if isinstance(step, str):
        return {step: _placed(path[1:], value, as_members(whole)[step])}
    items = as_elements(whole)
    inner = _placed(path[1:], value, items[step])
    return [merge(item, inner) if place == step else item for place, item in enumerate(items)]
