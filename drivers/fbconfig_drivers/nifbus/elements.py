"""NI's parameter objects as the bytes that the Bus interface deals in, and back."""

from dataclasses import dataclass, replace
from typing import Any

from fbconfig.errors import BusError
from fbconfig.protocol import datatypes as types
from fbconfig.protocol.codec import MS_PER_DAY, decode, encode
from fbconfig.protocol.datatypes import Date, Kind, Simple, as_float, as_int
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.nifbus.runtime import Runtime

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
"""NI's date has no weekday."""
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
                value = str(value).rstrip(" \0")
            case Kind.DATE:
                value = Date(**{ours: getattr(value, theirs) for ours, theirs in _DATE_MEMBERS.items()})
            case Kind.TIME_OF_DAY | Kind.TIME_DIFFERENCE:
                value = value.Day * MS_PER_DAY + value.Millisecond
            case Kind.TIME_VALUE:
                return ticks_of(value).to_bytes(8, signed=True)
        return encode(self.type, value)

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
                value = replace(value, weekday=0)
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


def elements_of(parameter: Any) -> list[Element]:
    """Return a parameter's elements in wire order. Raise BusError unless their sizes add up to its size."""
    natives = [parameter.Element] if str(parameter.Type) == "ODT_SIMPLEVAR" else list(parameter.Elements)
    kinds = [str(native.Type) for native in natives]
    if unknown := [kind for kind in kinds if kind not in (*_FIXED, *_OCTETS, _TEXT)]:
        raise BusError(f"NI's library gives {parameter.Name} the type {unknown[0]}, which is not known here.")
    known = [
        Simple(Kind.OCTET_STRING, len(native.Value)) if kind in _OCTETS else _FIXED.get(kind)
        for native, kind in zip(natives, kinds, strict=True)
    ]
    spare = int(parameter.Size) - sum(each.size for each in known if each)
    texts = [native for native, kind in zip(natives, kinds, strict=True) if kind == _TEXT]
    sizes = _text_sizes(texts, spare, is_record=str(parameter.Type) == "ODT_RECORD")
    if sum(sizes) != spare:
        raise BusError(f"The members that NI's library gives for {parameter.Name} do not add up to its size.")
    return [
        Element(native, each or Simple(Kind.VISIBLE_STRING, sizes.pop(0)))
        for native, each in zip(natives, known, strict=True)
    ]


def _text_sizes(texts: list[Any], spare: int, is_record: bool) -> list[int]:
    """The library tells only the whole size, and may or may not keep a text's padding."""
    if is_record and len(texts) > 1:
        return [len(native.Value) for native in texts]
    return [spare // len(texts) for _ in texts]
