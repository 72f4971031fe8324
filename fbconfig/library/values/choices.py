"""Choices, bits and units by name. A ValueError says what is wrong, without the parameter's name."""

import re

from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values import units
from fbconfig.suggest import nearest

_BIT = re.compile(r"(?:bit ?)?([0-9]{1,4})", re.IGNORECASE)
_VALUE = re.compile(r"value ([0-9]{1,10})", re.IGNORECASE)
_LISTED = 12


def placeholder(number: int, bits: bool) -> str:
    """Name a choice whose text is not at hand. The name stays valid as input once there is a text."""
    return f"Bit {number}" if bits else f"Value {number}"


def _folded(name: str) -> str:
    return " ".join(name.split()).casefold()


def _named(parameter: Parameter, name: str) -> list[int]:
    folded = _folded(name)
    for names in (parameter.choices, parameter.choice_texts):
        exact = [number for number, text in names.items() if text == name]
        if found := exact or [number for number, text in names.items() if _folded(text) == folded]:
            return found
    return []


def find(parameter: Parameter, name: str) -> int | None:
    """Find the value or bit number that a name stands for."""
    if parameter.is_unit and (code := units.standard_code(name)) is not None:
        return code
    found = _named(parameter, name)
    if len(found) > 1:
        raise ValueError(f'"{name}" names {" and ".join(map(str, found[:_LISTED]))}. Give the number.')
    if not found and parameter.choices and (numbered := _VALUE.fullmatch(name.strip())):
        return int(numbered[1])
    if not found and parameter.is_unit:  # Last, since a vendor's own unit may have such a name.
        return _unit_code(name)
    return found[0] if found else None


def _unit_code(name: str) -> int | None:
    try:
        return units.code(name)
    except InputError:
        return None


def name_of(parameter: Parameter, number: int) -> str | None:
    """Return the name that leads back to this number alone, or None if there is no such name."""
    if parameter.is_unit:
        symbol = units.symbol(number)
        if symbol and units.standard_code(symbol) == number:
            return units.spelling(number)
    name = parameter.choices.get(number)
    if not name or name == placeholder(number, bits=False) or _named(parameter, name) != [number]:
        return None
    return None if parameter.is_unit and units.standard_code(name) not in (None, number) else name


def unknown(parameter: Parameter, given: object) -> ValueError:
    shown = f'"{given}"' if isinstance(given, str) else str(given)
    if parameter.is_unit and isinstance(given, str):
        try:
            units.code(given)
        except InputError as error:
            return ValueError(str(error))
    if not parameter.choices:
        return ValueError(f"{shown} is not known. Give a number.")
    message = f"{shown} is not among its choices"
    if len(parameter.choices) <= _LISTED:
        listed = ", ".join(f"{name} ({number})" for number, name in parameter.choices.items())
        return ValueError(f"{message}: {listed}.")
    return ValueError(f"{message}.{nearest(str(given), parameter.choices.values())}")


def split_bits(parameter: Parameter, text: str) -> list[str]:
    """Split `Cas+Auto` or `Cas, Auto` into a list.

    Names may hold those signs themselves: the longest one wins.
    """
    pieces = re.split(r"([+,|])", text.strip().removeprefix("[").removesuffix("]"))
    names, start = [], 0
    while start < len(pieces):
        ends = range(min(len(pieces), start + 15), start, -2)
        end = next((end for end in ends if _named(parameter, "".join(pieces[start:end]))), start + 1)
        names.append("".join(pieces[start:end]).strip().strip("\"'"))
        start = end + 1
    if len(names) == 1 and _folded(names[0]) in ("", "none", "0") and not _named(parameter, names[0]):
        return []
    if len(names) == 1 and names[0].isdecimal() and not _named(parameter, names[0]):
        raise ValueError(f'{text} could be a mask or a bit number. Name the bits, or write "Bit {names[0]}".')
    return names


def bits_from(parameter: Parameter, names: list[object]) -> int:
    """Make a bit string of names.

    A bit that the device's files do not list is allowed by its number: devices do set such bits.
    """
    value = 0
    for name in names:
        bit = find(parameter, name) if isinstance(name, str) else None
        if bit is None and (numbered := _BIT.fullmatch(str(name).strip())):
            bit = int(numbered[1])
        if bit is None:
            raise unknown(parameter, name)
        if bit >= parameter.size * 8:
            raise ValueError(f"it has bits 0 to {parameter.size * 8 - 1}, and no bit {bit}.")
        value |= 1 << bit
    return value


def bit_names(parameter: Parameter, value: int) -> list[str]:
    bits = (bit for bit in range(int(value).bit_length()) if value >> bit & 1)
    return [name_of(parameter, bit) or placeholder(bit, bits=True) for bit in bits]
