"""The `Defaults` sections of a capabilities file, laid over a block's parameters."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from fbconfig.errors import InputError
from fbconfig.library.formats.cff.syntax import Entry, Section, unquoted
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import element_of, members_of, merge, to_raw
from fbconfig.protocol.codec import decode, zero
from fbconfig.protocol.datatypes import Array, Date, Kind, Record, Simple, Value

_HEX = re.compile(r"0[xX]([0-9a-fA-F]+)")


def with_defaults(parameters: Sequence[Parameter], section: Section, notes: list[str]) -> list[Parameter]:
    """Give the parameters the CFF's defaults.

    A default that does not fit is noted and left out. One for an unknown parameter stays in the CFF.
    """
    result = list(parameters)
    places = {parameter.name.lower(): place for place, parameter in enumerate(parameters)}
    for key, entry in section.entries.items():
        name, _, member_name = key.partition(".")
        if name not in places or not entry.value:
            continue
        parameter = result[places[name]]
        try:
            part = _part(parameter, member_name, entry)
        except InputError as error:
            notes.append(f"{entry.where}: the default for {entry.key} is not used. {error}")
            continue
        whole = zero(parameter.data_type) if parameter.default is None else parameter.default
        result[places[name]] = replace(parameter, default=merge(whole, part))
    return result


def _part(parameter: Parameter, member_name: str, entry: Entry) -> Value:
    target = parameter.member(member_name.upper()) if member_name else parameter
    if target is None:
        raise InputError(f"{parameter.name} has no such member.")
    items = iter(entry.items)
    value = _take(target, items)
    if any(items):
        raise InputError("It has too many values.")
    return {target.name: value} if member_name else value


def _take(parameter: Parameter, items: Iterator[str]) -> Value:
    data_type = parameter.data_type
    if isinstance(data_type, Record):
        return {member.name: _take(member, items) for member in members_of(parameter)}
    if isinstance(data_type, Array):
        return [_take(element_of(parameter), items) for _ in range(data_type.count)]
    item = next(items, "")
    if not item:
        raise InputError("It has too few values.")
    return _simple(parameter, data_type, item)


def _simple(parameter: Parameter, data_type: Simple, item: str) -> Value:
    hexadecimal = _HEX.fullmatch(item)
    number = (
        int(hexadecimal[1], 16) if hexadecimal else int(item) if re.fullmatch("[0-9]{1,20}", item) else None
    )
    if number is not None and data_type.kind in (Kind.BIT_STRING, Kind.OCTET_STRING):
        if number.bit_length() > 8 * data_type.size:
            raise InputError(f"{item} does not fit in {data_type.size} bytes.")
        return decode(data_type, number.to_bytes(data_type.size))
    if number is not None and data_type.kind is Kind.BOOLEAN:
        return number != 0
    if number == 0 and data_type.kind is Kind.DATE:
        return Date()
    if hexadecimal and data_type.kind is Kind.FLOAT and len(hexadecimal[1]) == 8:
        return decode(data_type, bytes.fromhex(hexadecimal[1]))
    if number is not None and (parameter.choices or parameter.is_unit):
        return to_raw(parameter, number, strict=False)
    return to_raw(parameter, unquoted(item), strict=False)
