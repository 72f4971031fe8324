"""NI's parameter objects as the bytes that the Bus interface deals in, and back."""

from dataclasses import dataclass
from typing import Any

from fbconfig.errors import InputError
from fbconfig.protocol import datatypes as types
from fbconfig.protocol.codec import MS_PER_DAY, decode, encode
from fbconfig.protocol.datatypes import Date, Kind, Simple, as_float, as_int
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig_drivers.nifbus.runtime import Runtime, message_of

_FIXED = {
    "FF_BOOLEAN": types.BOOLEAN,
    "FF_INTEGER8": types.INTEGER8,
    "FF_INTEGER16": types.INTEGER16,
    "FF_INTEGER32": types.INTEGER32,
    "FF_UNSIGNED8": types.UNSIGNED8,
    "FF_UNSIGNED16": types.UNSIGNED16,
    "FF_UNSIGNED32": types.UNSIGNED32,
    "FF_FLOAT": types.FLOAT,
    "FF_DATE": types.DATE,
    "FF_TIMEOFDAY": types.TIME_OF_DAY,
    "FF_TIME_DIFF": types.TIME_DIFFERENCE,
    "FF_TIME_VALUE": types.TIME_VALUE,
}
_OCTETS = ("FF_OCTET_STRING", "FF_BIT_STRING")
"""Both are byte arrays. That a bit string's are in wire order is inferred."""
_TEXT = "FF_VISIBLE_STRING"
_DATE_MEMBERS = {
    "year": "Year",
    "month": "Month",
    "day": "DayOfMonth",
    "hour": "Hour",
    "minute": "Minute",
    "millisecond": "Millisecond",
    "summer_time": "Summertime",
}
_SIMPLE, _VIEW = "ODT_SIMPLEVAR", "ODT_VARLIST"
_COMPOUND = ("ODT_RECORD", "ODT_ARRAY", "ODT_STRUCTTYPE")
_WORD = 0xFFFFFFFF


@dataclass(frozen=True)
class Element:
    native: Any
    type: Simple

    def get(self) -> bytes:
        value = self.native.Value
        match self.type.kind:
            case Kind.OCTET_STRING:
                value = bytes(value)
            case Kind.VISIBLE_STRING:
                value = str(value or "").rstrip(" \0")
            case Kind.DATE:
                members = {ours: getattr(value, theirs) for ours, theirs in _DATE_MEMBERS.items()}
                value = Date(**members, weekday=int(value.DayOfWeek))
            case Kind.TIME_OF_DAY | Kind.TIME_DIFFERENCE:
                value = value.Day * MS_PER_DAY + value.Millisecond
            case Kind.TIME_VALUE:
                return ticks_of(value).to_bytes(8, signed=True)
        try:
            return encode(self.type, value)
        except InputError as error:
            raise DecodeError(f"NI's library gives a value that no device can hold: {error}") from None

    def set(self, runtime: Runtime, data: bytes) -> None:
        """Change only the library's copy. Refuse if that copy then holds anything but `data`."""
        value, held = decode(self.type, data), self.native.Value
        match self.type.kind:
            case Kind.BOOLEAN | Kind.VISIBLE_STRING:
                self.native.Value = value
            case Kind.OCTET_STRING:
                self.native.Value = runtime.byte_array(data)
            case Kind.DATE if isinstance(value, Date):
                for ours, theirs in _DATE_MEMBERS.items():
                    setattr(held, theirs, getattr(value, ours))
                held.DayOfWeek = runtime.like_member(held.DayOfWeek, value.weekday)
            case Kind.TIME_OF_DAY | Kind.TIME_DIFFERENCE:
                held.Day, held.Millisecond = divmod(as_int(value), MS_PER_DAY)
            case Kind.TIME_VALUE:
                held.Upper, held.Lower = as_int(value) >> 32 & _WORD, as_int(value) & _WORD
            case _:
                self.native.Value = runtime.like_value_of(self.native, as_float(value))
        if self.get() != encode(self.type, value):
            raise DeviceError.of(Refusal.TYPE_CONFLICT, "NI's library would have sent another value")


def ticks_of(time: Any) -> int:
    """Return an FBTime in 1/32 ms. That it holds the two halves of a time value is inferred."""
    return int.from_bytes(((time.Upper & _WORD) << 32 | time.Lower & _WORD).to_bytes(8), signed=True)


def bytes_of(parameter: Any, sub_index: int | None = None) -> bytes:
    """Return a parameter, one of its members, or a view, as it is on the wire."""
    if str(parameter.Type) == _VIEW and not sub_index:
        return b"".join(bytes_of(member) for member in parameter.SubParameters)
    return b"".join(element.get() for element in _chosen(parameter, sub_index))


def fill(runtime: Runtime, parameter: Any, data: bytes, sub_index: int | None = None) -> None:
    """Put bytes into the library's copy of a parameter, or of one member. Nothing is sent."""
    elements = _chosen(parameter, sub_index)
    if len(data) != sum(element.type.size for element in elements):
        raise DeviceError.of(Refusal.TYPE_CONFLICT)
    for element in elements:
        part, data = data[: element.type.size], data[element.type.size :]
        try:
            element.set(runtime, part)
        except DeviceError:
            raise
        except Exception as error:
            hint = f"NI's library does not take it: {message_of(error)}"
            raise DeviceError.of(Refusal.TYPE_CONFLICT, hint) from error


def _chosen(parameter: Any, sub_index: int | None) -> list[Element]:
    elements = _elements_of(parameter)
    if not sub_index:
        return elements
    if not 1 <= sub_index <= len(elements) or str(parameter.Type) == _SIMPLE:
        raise DeviceError.of(Refusal.NO_ELEMENT_ACCESS)
    return [elements[sub_index - 1]]


def _elements_of(parameter: Any) -> list[Element]:
    """Return a parameter's elements in wire order. Their sizes must add up to its own."""
    if (kind := str(parameter.Type)) not in (_SIMPLE, *_COMPOUND):
        raise DeviceError.of(Refusal.UNSUPPORTED_ACCESS, f"NI's library has it as {kind}")
    natives = [parameter.Element] if kind == _SIMPLE else parameter.Elements
    elements = [Element(native, _type_of(native)) for native in natives]
    if (total := sum(element.type.size for element in elements)) != int(parameter.Size):
        raise DecodeError(
            f"The members that NI's library gives for {parameter.Name or 'an object'} add up to "
            f"{total} bytes, and not to its {parameter.Size}."
        )
    return elements


def _type_of(native: Any) -> Simple:
    kind = str(native.Type)
    if kind in _OCTETS:
        return Simple(Kind.OCTET_STRING, len(native.Value))
    if kind == _TEXT:
        return Simple(Kind.VISIBLE_STRING, int(native.Size))
    if kind not in _FIXED:
        raise DecodeError(f"NI's library gives an element the type {kind}, which is not known here.")
    return _FIXED[kind]
