"""The data types of DD source, and default values in them."""

import struct
from collections.abc import Mapping

from fbconfig.errors import InputError
from fbconfig.library.formats.eddl.items import Item
from fbconfig.protocol import datatypes
from fbconfig.protocol.datatypes import SIGNED_BY_SIZE, UNSIGNED_BY_SIZE, DataType, Date, Kind, Simple, Value

_INTEGERS = {
    "INTEGER": SIGNED_BY_SIZE,
    "UNSIGNED_INTEGER": UNSIGNED_BY_SIZE,
    "ENUMERATED": UNSIGNED_BY_SIZE,
    "INDEX": UNSIGNED_BY_SIZE,
}
_FIXED: Mapping[str, Simple] = {
    "FLOAT": datatypes.FLOAT,
    "BOOLEAN": datatypes.BOOLEAN,
    "DATE_AND_TIME": datatypes.DATE,
    "TIME": datatypes.TIME_OF_DAY,
    "DURATION": datatypes.TIME_DIFFERENCE,
    "TIME_VALUE": datatypes.TIME_VALUE,
}
_STRINGS = {
    "VISIBLE": Kind.VISIBLE_STRING,
    "VISIBLESTRING": Kind.VISIBLE_STRING,
    "ASCII": Kind.VISIBLE_STRING,
    "PASSWORD": Kind.VISIBLE_STRING,
    "OCTET": Kind.OCTET_STRING,
    "OCTETSTRING": Kind.OCTET_STRING,
    "EUC": Kind.OCTET_STRING,
    "BIT_ENUMERATED": Kind.BIT_STRING,
    "BITSTRING": Kind.BIT_STRING,
}
_MAX_STRING_BYTES = 4096


class UnusableError(Exception):
    """A parameter whose size cannot be settled. It is listed and left out."""


def simple_type(item: str, written: tuple[str, int | None] | None) -> Simple:
    if written is None:
        raise UnusableError(f"{item} has no TYPE")
    name, size = written
    if name in _FIXED and size in (None, _FIXED[name].size):
        return _FIXED[name]
    size = 1 if size is None else size
    if name in _INTEGERS and size in _INTEGERS[name]:
        return _INTEGERS[name][size]
    length = -(-size // 8) if name == "BITSTRING" else size
    if name in _STRINGS and 0 < length <= _MAX_STRING_BYTES:
        return Simple(_STRINGS[name], length)
    raise UnusableError(f"{item} has the type {name}({size}), which H1 does not carry")


def default_value(item: Item, data_type: DataType, written: object) -> Value:
    value = _converted(data_type, written) if isinstance(data_type, Simple) else None
    if value is None:
        raise InputError(f"{item.place}: the DEFAULT_VALUE {written!r} does not fit the type of {item.name}.")
    return value


def _converted(data_type: Simple, written: object) -> Value | None:
    kind, size = data_type.kind, data_type.size
    if isinstance(written, str):
        data = written.encode()
        if len(data) > size:
            return None
        if kind is Kind.VISIBLE_STRING:
            return written.rstrip()
        return data.ljust(size) if kind is Kind.OCTET_STRING else None
    if kind is Kind.FLOAT and isinstance(written, int | float):
        try:
            return float(struct.unpack(">f", struct.pack(">f", written))[0])
        except OverflowError:
            return None
    if not isinstance(written, int):
        return None
    if kind in (Kind.DATE, Kind.VISIBLE_STRING):
        return None if written else Date() if kind is Kind.DATE else ""
    lowest = -(1 << 8 * size - 1) if data_type in SIGNED_BY_SIZE.values() else 0
    if not lowest <= written < lowest + (1 << 8 * size):
        return None
    if kind is Kind.OCTET_STRING:
        return written.to_bytes(size)
    return bool(written) if kind is Kind.BOOLEAN else written
