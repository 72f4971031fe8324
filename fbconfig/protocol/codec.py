"""Values to bytes and back, for any DataType. `datatypes` says which Python value stands for each."""

import math
import struct

from fbconfig.errors import InputError
from fbconfig.protocol.datatypes import (
    SIGNED_KINDS,
    Array,
    DataType,
    Date,
    Kind,
    Record,
    Simple,
    Value,
    as_bytes,
    as_elements,
    as_float,
    as_int,
    as_members,
)
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.padding import fitted

MS_PER_DAY = 86_400_000

_MIRRORED = bytes(int(f"{octet:08b}"[::-1], 2) for octet in range(256))
"""FF bit 0 is the top bit of the first octet."""


def encode(data_type: DataType, value: Value) -> bytes:
    """Turn a value into bytes, or raise InputError if the type cannot hold it. A record must be whole."""
    if isinstance(data_type, Record):
        members = as_members(value)
        if missing := [name for name, _ in data_type.members if name not in members]:
            raise InputError(f"The value lacks {', '.join(missing)}.")
        return b"".join(encode(member, members[name]) for name, member in data_type.members)
    if isinstance(data_type, Array):
        elements = as_elements(value)
        if len(elements) != data_type.count:
            raise InputError(f"{data_type.count} elements are needed, not {len(elements)}.")
        return b"".join(encode(data_type.element, element) for element in elements)
    try:
        data = _encode_simple(data_type, value)
    except (OverflowError, ValueError, struct.error, DecodeError):
        data = b""
    if len(data) != data_type.size:
        kind = data_type.kind.name.lower().replace("_", " ")
        raise InputError(f"{value!r} does not fit the type {kind} of {data_type.size} bytes.")
    return data


def _encode_simple(data_type: Simple, value: Value) -> bytes:
    size = data_type.size
    match data_type.kind:
        case Kind.FLOAT:
            return struct.pack(">d" if size == 8 else ">f", value)
        case Kind.BOOLEAN:
            return (b"\xff" if value else b"\x00") * size
        case Kind.VISIBLE_STRING:
            return str(value).encode("latin-1").ljust(size)
        case Kind.OCTET_STRING:
            return as_bytes(value).ljust(size)
        case Kind.BIT_STRING:
            return int(as_float(value)).to_bytes(size, "little").translate(_MIRRORED)
        case Kind.DATE if isinstance(value, Date):
            return _encode_date(value)
        case Kind.TIME_OF_DAY | Kind.TIME_DIFFERENCE if size == 6:
            days, milliseconds = divmod(as_int(value), MS_PER_DAY)
            return struct.pack(">IH", milliseconds, days)
    return int(as_float(value)).to_bytes(size, signed=data_type.kind in SIGNED_KINDS)


def _encode_date(date: Date) -> bytes:
    if date.hour > 0x7F or date.day > 0x1F:
        raise ValueError
    hour, day = date.hour | date.summer_time << 7, date.day | date.weekday << 5
    return struct.pack(">H5B", date.millisecond, date.minute, hour, day, date.month, date.year)


def decode(data_type: DataType, data: bytes) -> Value:
    """Turn bytes into a value, or raise DecodeError unless they have the type's size."""
    data = fitted(data, data_type.size)
    if len(data) != data_type.size:
        raise DecodeError(f"{len(data)} bytes arrived where {data_type.size} were expected.")
    return _decode(data_type, data)


def _decode(data_type: DataType, data: bytes) -> Value:
    if isinstance(data_type, Record):
        members, position = {}, 0
        for name, member in data_type.members:
            end = position + member.size
            members[name], position = _decode(member, data[position:end]), end
        return members
    if isinstance(data_type, Array):
        step = data_type.element.size
        return [_decode(data_type.element, data[at : at + step]) for at in range(0, len(data), step)]
    return _decode_simple(data_type.kind, data)


def _decode_simple(kind: Kind, data: bytes) -> Value:
    match kind:
        case Kind.FLOAT:
            return float(struct.unpack(">d" if len(data) == 8 else ">f", data)[0])
        case Kind.BOOLEAN:
            return any(data)
        case Kind.VISIBLE_STRING:
            return data.decode("latin-1").rstrip(" \0")
        case Kind.OCTET_STRING:
            return bytes(data)
        case Kind.BIT_STRING:
            return int.from_bytes(data.translate(_MIRRORED), "little")
        case Kind.DATE:
            millisecond, minute, hour, day, month, year = struct.unpack(">H5B", data)
            return Date(year, month, day & 0x1F, hour & 0x7F, minute, millisecond, day >> 5, hour > 0x7F)
        case Kind.TIME_OF_DAY | Kind.TIME_DIFFERENCE if len(data) == 6:
            milliseconds, days = struct.unpack(">IH", data)
            return int(days * MS_PER_DAY + milliseconds)
    return int.from_bytes(data, signed=kind in SIGNED_KINDS)


def alike(data_type: DataType, one: Value, other: Value) -> bool:
    """Compare as a device holds them: NaN equals itself, 0 equals -0, and a float may be a last bit off."""
    if one == other:
        return True
    if isinstance(data_type, Record):
        first, second = as_members(one), as_members(other)
        return all(alike(member, first[name], second[name]) for name, member in data_type.members)
    if isinstance(data_type, Array):
        elements = as_elements(one), as_elements(other)
        pairs = zip(*elements, strict=False)
        return len(elements[0]) == len(elements[1]) and all(alike(data_type.element, *pair) for pair in pairs)
    distance = abs(int.from_bytes(encode(data_type, one)) - int.from_bytes(encode(data_type, other)))
    is_float = data_type.kind is Kind.FLOAT and all(math.isfinite(as_float(each)) for each in (one, other))
    return distance <= is_float


def zero(data_type: DataType) -> Value:
    """Return the value of a parameter that nobody has set."""
    return _decode(data_type, bytes(data_type.size))
