"""The texts that a method shows, with values in place of `%{2}`, `%[7.2f]{name}` and their kin."""

import logging
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from fbconfig.library.menus import PARAM, Place
from fbconfig.library.methods import names
from fbconfig.library.methods.arithmetic import CType, unsigned
from fbconfig.library.methods.machine import Variables
from fbconfig.library.methods.memory import Address
from fbconfig.library.methods.names import Target
from fbconfig.library.model import Parameter
from fbconfig.library.values import units
from fbconfig.library.values.values import to_text
from fbconfig.online.methods.cache import Cache
from fbconfig.online.methods.failures import BuiltinError
from fbconfig.protocol.datatypes import FLOAT, INTEGER32, UNSIGNED32, Kind, Simple, Value

_log = logging.getLogger(__name__)

MAX_LENGTH = 8000
_FORM = re.compile(r"%%|%(?:\[([^\]%{}]{0,16})\])?\{([^{}%]{1,80})\}")
_FORMAT = re.compile(r"%?([-+ #0]{0,4})([0-9]{0,2})(\.[0-9]{0,2})?[lhL]{0,2}([diuoxXeEfFgGsc])")
_ELEMENT = re.compile(r"(\w+)\[([0-9]{1,6})\]")
_TYPES = {
    CType.FLOAT: FLOAT,
    CType.DOUBLE: Simple(Kind.FLOAT, 8),
    CType.LONG: INTEGER32,
    CType.UNSIGNED_LONG: UNSIGNED32,
    CType.SHORT: Simple(Kind.INTEGER16, 2),
    CType.UNSIGNED_SHORT: Simple(Kind.UNSIGNED16, 2),
    CType.CHAR: Simple(Kind.INTEGER8, 1),
    CType.UNSIGNED_CHAR: Simple(Kind.UNSIGNED8, 1),
}


def own_variable(variables: Variables, name: str) -> tuple[Address, Parameter, Value] | None:
    """Find a method's variable, or an element of one, and describe it as a parameter with its value."""
    element = _ELEMENT.fullmatch(name)
    address = variables.get(element[1] if element else name)
    if address and element:
        sizes = address.variable.sizes
        address = address.element([int(element[2])]) if sizes and int(element[2]) < sizes[0] else None
    if address is None:
        return None
    if address.holds_text and not (
        element and len(address.variable.sizes) == 1 and address.variable.type.is_char
    ):
        return address, Parameter(name, 0, Simple(Kind.VISIBLE_STRING, address.room)), address.text()
    return address, Parameter(name, 0, _TYPES[address.variable.type]), address.get()


def unit_of(target: Target, cache: Cache) -> str:
    """Return the symbol of a value's unit, or nothing if it has none or that cannot be read."""
    source = target.part.unit_from
    holder = names.target_at(target.block, Place(PARAM, tuple(source.split(".")))) if source else None
    try:
        code = cache.get(holder) if holder else None
    except BuiltinError as error:
        _log.info("The unit of %s is not shown: %s", target.place, error)
        return ""
    return units.symbol(code) if isinstance(code, int) else target.part.unit


@dataclass(frozen=True)
class Prompt:
    text: str
    values: Sequence[Target | None]
    variables: Variables
    named: Callable[[str], Target | None]
    """Finds a value that the text names as source does, such as `PARAM.X`."""

    def targets(self) -> list[Target]:
        """List the device's values that it shows."""
        found = (
            self._target(match[2].strip()) for match in _FORM.finditer(self.text[:MAX_LENGTH]) if match[2]
        )
        return list({target.key: target for target in found if target}.values())

    def expanded(self, cache: Cache) -> str:
        """Return the text with its values. A form that cannot be resolved stays as it is."""

        def replacement(match: re.Match[str]) -> str:
            try:
                shown = self._shown(match[1] or "", match[2].strip(), cache) if match[2] else "%"
            except BuiltinError as error:
                _log.info("%s is not shown: %s", match[0], error)
                shown = None
            return match[0] if shown is None else shown

        return _FORM.sub(replacement, self.text[:MAX_LENGTH])[:MAX_LENGTH]

    def _target(self, name: str) -> Target | None:
        if name.isascii() and name.isdecimal():
            return self.values[int(name)] if int(name) < len(self.values) else None
        return None if name in self.variables else self.named(name)

    def _shown(self, form: str, name: str, cache: Cache) -> str | None:
        if own := own_variable(self.variables, name):
            return name if form == "L" else _formatted(form, own[1], own[2])
        target = self._target(name)
        if target is None:
            return None
        if form == "L":
            return target.part.label or target.part.name
        return unit_of(target, cache) if form == "U" else _formatted(form, target.part, cache.get(target))


def _formatted(form: str, part: Parameter, value: Value) -> str | None:
    plain, match = to_text(part, value), _FORMAT.fullmatch(form.strip())
    if not match:
        return None if form else plain
    flags, width, precision, letter = match[1], match[2], match[3] or "", match[4]
    if letter == "s" or not isinstance(value, int | float) or not math.isfinite(value):
        return f"%{flags}{width}{precision if letter == 's' else ''}s" % plain
    if letter == "c":
        return chr(int(value) & 0x7F)
    if letter in "diuoxX":
        value = int(value) if letter in "di" else int(unsigned(value))
    return f"%{flags}{width}{precision}{letter}" % value
