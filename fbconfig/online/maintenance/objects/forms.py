"""How the bytes of a management object are shown, and how a value for it is typed."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from fbconfig.design.compiler.manual_entries.words import time_words
from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values.literals import parse_duration
from fbconfig.library.values.values import from_text, to_raw, to_text
from fbconfig.online.commissioning.link_masters import CLASS_WORDS
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import FLOAT, TIME_OF_DAY, TIME_VALUE, DataType, Kind, Simple
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.link_master import BootClass, unpack_live_list
from fbconfig.protocol.packed import TAG, Packed
from fbconfig.protocol.padding import has_size
from fbconfig.suggest import nearest
from fbconfig.words import address_text, counted

_HEX = re.compile(r"0x((?:\s*[0-9a-f]{2})+)", re.IGNORECASE)


def hex_text(data: bytes) -> str:
    return f"0x{data.hex().upper()}" if data else "no bytes"


def hex_bytes(text: str) -> bytes | None:
    """Return the bytes of a text such as `0x0FA0` or `0x0F A0`, or None for any other text."""
    found = _HEX.fullmatch(text.strip())
    return bytes.fromhex(found[1]) if found else None


@dataclass(frozen=True)
class Form:
    """The form of one value or, with members, of a record."""

    size: int
    words: Callable[[bytes], str] = hex_text
    parse: Callable[[str], bytes] | None = None
    """None where only bytes are taken."""
    members: tuple[tuple[str, "Form"], ...] = ()
    """The first has sub-index 1."""

    def places(self) -> Iterator[tuple[str, "Form", slice]]:
        start = 0
        for name, member in self.members:
            yield name, member, slice(start, start + member.size)
            start += member.size

    def parts(self, data: bytes) -> dict[str, str]:
        """Put each member into words. A record may be longer than its form."""
        if self.members and len(data) < self.size:
            raise self._misfit(data)
        return {name: member.text(data[place]) for name, member, place in self.places()}

    def text(self, data: bytes) -> str:
        """Put the value into words that `bytes_of` takes back."""
        if self.members:
            return "; ".join(f"{name}={text}" for name, text in self.parts(data).items())
        if not has_size(data, self.size):
            raise self._misfit(data)
        return self.words(data[: self.size])

    def bytes_of(self, text: str, held: bytes) -> bytes:
        """Read a typed value. Members that it does not name keep what is `held`."""
        if (data := hex_bytes(text)) is not None and len(data) == len(held):
            return data
        if self.members and "=" in text:
            return self._with_members(text, held)
        if self.parse and len(held) == self.size:
            return self.parse(text)
        example = f', or members as in "{self.members[0][0]}=..."' if self.members else ""
        raise InputError(f"it takes {counted(len(held), 'byte')} in hex, after 0x{example}.")

    def _with_members(self, text: str, held: bytes) -> bytes:
        places = {name: (member, place) for name, member, place in self.places() if place.stop <= len(held)}
        data, seen = bytearray(held), set[str]()
        for part in filter(str.strip, text.split(";")):
            typed, equals, value = part.partition("=")
            name = " ".join(typed.replace("_", " ").casefold().split())
            if name not in places or not equals:
                raise InputError(f'"{part.strip()}" sets no member of it.{nearest(name, places)}')
            if name in seen:
                raise InputError(f"its {name} is given twice.")
            seen.add(name)
            member, place = places[name]
            try:
                data[place] = member.bytes_of(value.strip(), held[place])
            except InputError as error:
                raise InputError(f"{name}: {error}") from None
        return bytes(data)

    def _misfit(self, data: bytes) -> DecodeError:
        return DecodeError(f"{len(data)} bytes arrived where {self.size} were expected.")


def typed(data_type: DataType, choices: Mapping[int, str] | None = None) -> Form:
    parameter = Parameter("the value", 0, data_type, choices=choices or {})
    return Form(
        data_type.size,
        lambda data: to_text(parameter, decode(data_type, data)),
        lambda text: encode(data_type, to_raw(parameter, from_text(parameter, text))),
    )


def whole(size: int, words: Callable[[int], str] = str) -> Form:
    parse = typed(Simple(Kind.UNSIGNED32, size)).parse
    return Form(size, lambda data: words(int.from_bytes(data)), parse)


def bits(size: int) -> Form:
    return whole(size, lambda number: hex_text(number.to_bytes(size)))


def _duration(text: str) -> bytes:
    try:
        return parse_duration(text).to_bytes(4)
    except ValueError as error:
        raise InputError(str(error)) from None


DURATION = Form(4, lambda data: time_words(int.from_bytes(data)), _duration)
ADDRESS = whole(1, address_text)
DEVICE_CLASS = typed(Simple(Kind.UNSIGNED8, 1), {int(each): CLASS_WORDS[each] for each in BootClass})
LIVE_LIST = Form(32, lambda data: ", ".join(map(address_text, unpack_live_list(data))))

_TEXTS = ("tag", "domain_name")
_MEMBERS: Mapping[str, Form] = {
    "node": ADDRESS,
    "first_unpolled": ADDRESS,
    "device_class": DEVICE_CLASS,
    "start_time": typed(TIME_OF_DAY),
    "time": typed(TIME_VALUE),
    "value": typed(FLOAT),
    **dict.fromkeys(("execution_time", "period", "interval", "macrocycle"), DURATION),
    "offset": Form(4, lambda data: hex_text(data) if min(data) == 0xFF else DURATION.words(data), _duration),
}
_IN_HEX = ("conformance", "role", "local_address", "remote_address", "sdap", "features", "dd_item", "profile")


def record(kind: type[Packed]) -> Form:
    members = ((each.name or "reserved", each.sizeof()) for each in kind.LAYOUT.subcons)
    return Form(kind.size(), members=tuple((n.replace("_", " "), _member(n, size)) for n, size in members))


def _member(name: str, size: int) -> Form:
    if name in _TEXTS:
        return typed(Simple(TAG.kind, size))
    if name in _MEMBERS and _MEMBERS[name].size == size:
        return _MEMBERS[name]
    return bits(size) if name in _IN_HEX else whole(size)
