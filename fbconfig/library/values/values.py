"""Values in their three forms: raw (protocol values), plain (projects and JSON) and text (typed, shown)."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date

from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values import choices, literals, units
from fbconfig.library.values.plain import Plain
from fbconfig.protocol.datatypes import (
    FLOAT,
    SIGNED_KINDS,
    Array,
    Date,
    Kind,
    Mode,
    Record,
    Simple,
    Value,
    as_bytes,
    as_date,
    as_elements,
    as_float,
    as_int,
    as_members,
    as_text,
)
from fbconfig.suggest import nearest

_LONGEST_MS = 65536 * 86_400_000 - 1
_TRUTH = {
    "true": True,
    "yes": True,
    "on": True,
    "1": True,
    "false": False,
    "no": False,
    "off": False,
    "0": False,
}
_PART = re.compile(r'(?:"[^"]*"|\{[^{}]*\}|[^;])+')


@contextmanager
def _about(name: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, OverflowError) as error:
        raise InputError(f"{name}: {error}") from None


def element_of(array: Parameter) -> Parameter:
    assert isinstance(array.data_type, Array)
    return array.element or Parameter(array.name, 0, array.data_type.element)


def members_of(record: Parameter) -> tuple[Parameter, ...]:
    assert isinstance(record.data_type, Record)
    listed = enumerate(record.data_type.members, 1)
    return record.members or tuple(Parameter(name, number, type_) for number, (name, type_) in listed)


def _member(record: Parameter, name: object, path: str) -> Parameter:
    members = members_of(record)
    wanted = str(name).strip()
    found = [m for m in members if m.name == wanted] or [
        m for m in members if m.name.upper() == wanted.upper()
    ]
    if not found:
        raise InputError(f"{path} has no member {name}.{nearest(wanted, (m.name for m in members))}")
    return found[0]


def to_raw(parameter: Parameter, plain: Plain, *, strict: bool = True) -> Value:
    """Convert a plain value to a raw one. A record may be partial.

    Limits are not checked here: they can depend on other parameters.

    Without `strict` it takes all that a device may hold: unlisted choices, NaN, impossible dates.
    """
    return _raw(parameter, plain, parameter.name, strict)


def _raw(parameter: Parameter, plain: Plain, path: str, strict: bool) -> Value:
    data_type = parameter.data_type
    if isinstance(data_type, Record):
        return _raw_record(parameter, plain, path, strict)
    if isinstance(data_type, Array):
        if not isinstance(plain, list | tuple) or len(plain) != data_type.count:
            given = f", not {len(plain)}" if isinstance(plain, list | tuple) else ""
            raise InputError(f"{path} takes a list of {data_type.count} values{given}.")
        element = element_of(parameter)
        return [_raw(element, item, f"{path}[{n}]", strict) for n, item in enumerate(plain, 1)]
    with _about(path):
        return _raw_simple(parameter, data_type, plain, strict)


def _raw_record(parameter: Parameter, plain: Plain, path: str, strict: bool) -> dict[str, Value]:
    if not isinstance(plain, Mapping):
        names = ", ".join(member.name for member in members_of(parameter))
        raise InputError(f"{path} is a record. Name the members to set: {names}.")
    raw = {}
    for name, item in plain.items():
        member = _member(parameter, name, path)
        if member.name in raw:
            raise InputError(f"{path}.{member.name} is given twice.")
        raw[member.name] = _raw(member, item, f"{path}.{member.name}", strict)
    return raw


def _raw_simple(parameter: Parameter, data_type: Simple, plain: Plain, strict: bool) -> Value:
    match data_type.kind:
        case Kind.BOOLEAN:
            truth = _TRUTH.get(str(plain).strip().casefold())
            if truth is None:
                raise ValueError(f"{plain!r} is neither true nor false.")
            return truth
        case Kind.FLOAT:
            number = _number(plain)
            if strict and number != number:
                raise ValueError("nan is not a value to set.")
            return literals.float32(number) if data_type.size == 4 else float(number)
        case Kind.VISIBLE_STRING:
            return _visible(_text(plain), data_type.size, strict)
        case Kind.OCTET_STRING:
            text = f"0x{plain.hex()}" if isinstance(plain, bytes) else _text(plain)
            return literals.parse_octets(text, data_type.size)
        case Kind.DATE:
            if isinstance(plain, Date):
                return plain
            text = literals.date_text(plain) if isinstance(plain, date) else _text(plain)
            return literals.parse_date(text, strict)
        case Kind.BIT_STRING:
            return _bits(parameter, plain)
    return _integer(parameter, data_type, plain, strict)


def _number(plain: Plain) -> int | float:
    if isinstance(plain, str):
        return literals.parse_number(plain)
    if isinstance(plain, bool) or not isinstance(plain, int | float):
        raise ValueError(f"{plain!r} is not a number.")
    return plain


def _text(plain: Plain) -> str:
    if not isinstance(plain, str):
        raise ValueError(f"{plain!r} is not a text. Put it in quotes.")
    return plain


def _visible(text: str, size: int, strict: bool) -> str:
    text = text.rstrip(" ")
    if strict and (odd := next((char for char in text if not " " <= char <= "~"), "")):
        raise ValueError(f"it takes plain ASCII only, and {odd!r} is not.")
    if len(text) > size:
        raise ValueError(f'"{text}" has {len(text)} characters, and there is room for {size}.')
    return text


def _bits(parameter: Parameter, plain: Plain) -> int:
    if isinstance(plain, Mode) or (type(plain) is int and plain == 0):
        return int(plain)
    if isinstance(plain, str):
        plain = choices.split_bits(parameter, plain)
    if not isinstance(plain, list | tuple):
        raise ValueError(f"it is a bit string, so give a list of names, not {plain!r}.")
    return choices.bits_from(parameter, list(plain))


def _integer(parameter: Parameter, data_type: Simple, plain: Plain, strict: bool) -> int:
    if isinstance(plain, str) and (parameter.choices or parameter.is_unit):
        named = choices.find(parameter, plain)
        try:
            plain = literals.parse_number(plain) if named is None else named
        except ValueError:
            raise choices.unknown(parameter, plain) from None
    number = _number(plain)
    if isinstance(number, float) and not number.is_integer():
        raise ValueError(f"{number} is not a whole number.")
    value, span = int(number), 256**data_type.size
    low, high = (-span // 2, span // 2 - 1) if data_type.kind in SIGNED_KINDS else (0, span - 1)
    if data_type.kind in (Kind.TIME_OF_DAY, Kind.TIME_DIFFERENCE) and data_type.size == 6:
        high = _LONGEST_MS
    if not low <= value <= high:
        raise ValueError(f"{value} does not fit: it holds {low} to {high}.")
    if strict and parameter.choices and value not in parameter.choices:
        raise choices.unknown(parameter, plain if not parameter.is_unit else units.symbol(value) or value)
    return value


def to_plain(parameter: Parameter, value: Value) -> Plain:
    """Convert a raw value to a plain one. Nothing is lost: `to_raw` gives the same value back."""
    data_type = parameter.data_type
    if isinstance(data_type, Record):
        held = as_members(value)
        return {m.name: to_plain(m, held[m.name]) for m in members_of(parameter) if m.name in held}
    if isinstance(data_type, Array):
        element = element_of(parameter)
        return [to_plain(element, item) for item in as_elements(value)]
    match data_type.kind:
        case Kind.BOOLEAN:
            return bool(value)
        case Kind.FLOAT:
            return literals.shortest(as_float(value)) if data_type.size == 4 else as_float(value)
        case Kind.VISIBLE_STRING:
            return as_text(value)
        case Kind.OCTET_STRING:
            return literals.format_octets(as_bytes(value))
        case Kind.DATE:
            return literals.format_date(as_date(value))
        case Kind.BIT_STRING:
            return choices.bit_names(parameter, as_int(value))
    number = as_int(value)
    return choices.name_of(parameter, number) or int(number)


def to_text(parameter: Parameter, value: Value) -> str:
    """Write a raw value as one line that `from_text` takes back.

    Members and elements are parted by semicolons.
    """
    data_type = parameter.data_type
    if isinstance(data_type, Record):
        held = as_members(value)
        given = (member for member in members_of(parameter) if member.name in held)
        return "; ".join(f"{member.name}={_part_text(member, held[member.name])}" for member in given)
    if isinstance(data_type, Array):
        element = element_of(parameter)
        return "; ".join(_part_text(element, item) for item in as_elements(value))
    match data_type.kind:
        case Kind.BOOLEAN:
            return "true" if value else "false"
        case Kind.FLOAT:
            return repr(to_plain(parameter, float(as_float(value)))).removesuffix(".0")
        case Kind.OCTET_STRING:
            return literals.format_octets(as_bytes(value), padding=b" \0")
        case Kind.BIT_STRING:
            return "+".join(choices.bit_names(parameter, as_int(value))) or "none"
        case Kind.TIME_VALUE:
            return literals.format_time_value(as_int(value))
    return str(to_plain(parameter, value))


def _part_text(parameter: Parameter, value: Value) -> str:
    text = to_text(parameter, value)
    if not isinstance(parameter.data_type, Simple):
        return f"{{{text}}}"
    return f'"{text}"' if ";" in text or not text or text != text.strip() else text


def from_text(parameter: Parameter, text: str) -> Plain:
    """Read what a user typed, check it like `to_raw`, and return it in its usual spelling."""
    return to_plain(parameter, to_raw(parameter, _split(parameter, text, parameter.name)))


def with_typed_units(parameter: Parameter, plain: Plain) -> Plain:
    """Read the units in a value as a person types them, so that `C` is °C."""
    if isinstance(plain, Mapping):
        parts = {name: parameter.member(str(name)) or parameter.member(str(name).upper()) for name in plain}
        return {name: with_typed_units(p, plain[name]) if p else plain[name] for name, p in parts.items()}
    return units.as_typed(plain) if parameter.is_unit and isinstance(plain, str) else plain


def _split(parameter: Parameter, text: str, path: str) -> Plain:
    data_type = parameter.data_type
    if isinstance(data_type, Simple):
        if parameter.is_unit:
            return units.as_typed(text)
        with _about(path):
            return literals.parse_time_value(text) if data_type.kind is Kind.TIME_VALUE else text
    parts = [part.strip() for part in _PART.findall(_unwrapped(text, "[]")) if part.strip()]
    if isinstance(data_type, Array):
        if len(parts) == 1 < data_type.count:
            parts = re.split(r",\s+" if ", " in text else ",", parts[0])
        return [_split(element_of(parameter), _unwrapped(part, '""', "{}"), path) for part in parts]
    if not parts or any("=" not in part for part in parts):
        example = "; ".join(f"{member.name}=..." for member in members_of(parameter))
        raise InputError(f"{path} is a record. Set one member, or write {example}")
    record = {}
    for name, _, item in (part.partition("=") for part in parts):
        member = _member(parameter, name, path)
        if member.name in record:
            raise InputError(f"{path}.{member.name} is given twice.")
        record[member.name] = _split(member, _unwrapped(item, '""', "{}"), f"{path}.{member.name}")
    return record


def _unwrapped(text: str, *pairs: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] + text[-1] in pairs else text


def merge(whole: Value | None, part: Value) -> Value:
    """Lay `part` over `whole`. Only records can be partial."""
    if isinstance(whole, Mapping) and isinstance(part, Mapping):
        return {**whole, **{name: merge(whole.get(name), item) for name, item in part.items()}}
    if isinstance(whole, list) and isinstance(part, list) and len(whole) == len(part):
        return [merge(old, new) for old, new in zip(whole, part, strict=True)]
    return part


def check_limits(parameter: Parameter, value: Value) -> str:
    """Say why a raw value is out of range, or return an empty text.

    For limits that depend on other parameters, pass `given(values)`.
    """
    return next(_breaches(parameter, value, parameter.name), "")


def _breaches(parameter: Parameter, value: Value, path: str) -> Iterator[str]:
    data_type = parameter.data_type
    if isinstance(data_type, Record):
        held = as_members(value)
        for member in parameter.members:
            if member.name in held:
                yield from _breaches(member, held[member.name], f"{path}.{member.name}")
    elif isinstance(data_type, Array):
        for number, item in enumerate(as_elements(value), 1):
            yield from _breaches(element_of(parameter), item, f"{path}[{number}]")
    elif isinstance(value, int | float) and data_type.kind is not Kind.BIT_STRING:
        shown = f"{path} is {literals.format_number(value)}"
        if parameter.minimum is not None and not value >= _bound(parameter.minimum, data_type):
            yield f"{shown}, below its minimum of {literals.format_number(parameter.minimum)}."
        if parameter.maximum is not None and not value <= _bound(parameter.maximum, data_type):
            yield f"{shown}, above its maximum of {literals.format_number(parameter.maximum)}."
        for end, start in parameter.gaps:
            if _bound(end, data_type) < value < _bound(start, data_type):
                yield f"{shown}, outside its ranges: {range_text(parameter)}."


def range_text(parameter: Parameter) -> str:
    """Write the limits, such as `0 to 5, from 10`. The text is empty for a parameter without limits."""
    ends = [parameter.minimum, *(end for gap in parameter.gaps for end in gap), parameter.maximum]
    texts = ["" if end is None else literals.format_number(end) for end in ends]
    return ", ".join(map(_range, texts[::2], texts[1::2]))


def _range(low: str, high: str) -> str:
    if low and high:
        return low if low == high else f"{low} to {high}"
    return f"from {low}" if low else high and f"up to {high}"


def _bound(limit: float, data_type: Simple) -> float:
    """A limit of 0.1 must admit the float that a device makes of 0.1."""
    if data_type != FLOAT:
        return limit
    try:
        return literals.float32(limit)
    except ValueError:
        return math.copysign(math.inf, limit)


def parts_of(parameter: Parameter, value: Value) -> list[tuple[str, Parameter, Value]]:
    """Return the path, definition and value of each member that is given, or of a whole that has none."""
    if not (parameter.members and isinstance(value, Mapping)):
        return [(parameter.name, parameter, value)]
    return [(f"{parameter.name}.{m.name}", m, value[m.name]) for m in parameter.members if m.name in value]


def command_in(parameter: Parameter, value: Value) -> str:
    """Name a part of this value that is a command, or return an empty text."""
    return next((path for path, part, _ in parts_of(parameter, value) if part.is_command), "")
