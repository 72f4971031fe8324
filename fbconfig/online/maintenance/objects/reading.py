"""Finding an object by what a user typed, and reading it."""

import logging
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.errors import BusError, InputError, NoAnswerError
from fbconfig.library.values.values import members_of, to_text
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Located
from fbconfig.online.maintenance.objects.catalogue import Known, catalogue
from fbconfig.online.maintenance.objects.forms import Form, hex_text
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import Record, as_members
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.padding import fitted
from fbconfig.suggest import nearest

_log = logging.getLogger(__name__)

LAST_INDEX = 0xFFFF
MOST_AT_ONCE = 256
_LAST_SUB_INDEX = 0xFF
_NUMBER = r"\s*(0x[0-9a-f]{1,16}|[0-9]{1,20})\s*"
_INDICES = re.compile(rf"{_NUMBER}(?:-{_NUMBER}|\.{_NUMBER})?", re.IGNORECASE)


@dataclass(frozen=True)
class Place:
    """An object of a device, or one member of it."""

    device: LiveDevice
    vfd: Vfd
    index: int
    sub_index: int | None = None
    known: Known | None = None

    @property
    def number(self) -> str:
        return str(self.index) if self.sub_index is None else f"{self.index}.{self.sub_index}"

    @property
    def name(self) -> str:
        """Return what the object is called, or an empty text for one that is not known."""
        if parameter := self.parameter:
            return parameter.name
        member = self._member
        return "" if not self.known else f"{self.known.name}, {member[0]}" if member else self.known.name

    @property
    def form(self) -> Form | None:
        if self.sub_index is None:
            return self.known.form if self.known else None
        return self._member[1] if self._member else None

    @property
    def parameter(self) -> Located | None:
        """Return the block parameter or its member that stands here, if one does."""
        whole = self.known.parameter if self.known else None
        if whole is None or self.sub_index is None:
            return whole
        members = members_of(whole.parameter) if isinstance(whole.parameter.data_type, Record) else ()
        return next((whole._replace(member=m) for m in members if m.offset == self.sub_index), None)

    @property
    def _member(self) -> tuple[str, Form] | None:
        members = self.known.form.members if self.known and self.known.form else ()
        return members[self.sub_index - 1] if self.sub_index and self.sub_index <= len(members) else None

    def __str__(self) -> str:
        where = f"index {self.number} of the {_VFD_WORDS[self.vfd]} VFD"
        return f"{self.device.name} {self.name} ({where})" if self.name else f"{self.device.name} {where}"

    def read(self) -> bytes:
        """Read its bytes, without an interface's padding where its size is known."""
        data = self.device.read(self.vfd, self.index, self.sub_index, str(self))
        sized = self.parameter.part if self.parameter else self.form
        return fitted(data, sized.size) if sized else data

    def words(self, data: bytes) -> str:
        """Put bytes of this object into words, or into hex where they do not have its form."""
        try:
            if parameter := self.parameter:
                return to_text(parameter.part, decode(parameter.part.data_type, data))
            return self.form.text(data) if self.form else hex_text(data)
        except DecodeError:
            return hex_text(data)


_VFD_WORDS = {Vfd.MANAGEMENT: "management", Vfd.FUNCTION_BLOCKS: "function block"}


@dataclass(frozen=True)
class Reading:
    place: Place
    data: bytes = b""
    text: str = ""
    parts: Mapping[str, str] = field(default_factory=dict)
    """Of a record, by name."""
    refusal: str = ""
    """Why there are no bytes."""


def find_places(device: LiveDevice, vfd: Vfd, text: str) -> list[Place]:
    """Find what `INDEX`, `INDEX.SUB_INDEX`, `FIRST-LAST` or an object's name means."""
    device.bus.require(Capability.MANAGEMENT)
    found = _INDICES.fullmatch(text)
    if found is None:
        return [_named(device, vfd, text)]
    first, last, sub_index = (None if each is None else _number(each) for each in found.groups())
    assert first is not None
    indices = range(first, (first if last is None else last) + 1)
    if not indices or indices[-1] > LAST_INDEX:
        raise InputError(f'"{text}" names no index. Indices count upwards, from 0 to {LAST_INDEX}.')
    if len(indices) > MOST_AT_ONCE:
        raise InputError(f'"{text}" names {len(indices)} objects. Ask for {MOST_AT_ONCE} at most.')
    if sub_index is not None and not 0 < sub_index <= _LAST_SUB_INDEX:
        raise InputError(f"A sub-index is from 1 to {_LAST_SUB_INDEX}. For the whole object, write {first}.")
    known = _known(device, vfd)
    return [Place(device, vfd, index, sub_index, known.get(index)) for index in indices]


def _known(device: LiveDevice, vfd: Vfd) -> Mapping[int, Known]:
    """An index can be read even where the directories cannot, which is when one needs that most."""
    try:
        return catalogue(device, vfd)
    except NoAnswerError:
        raise
    except (DeviceError, BusError) as error:
        _log.info("The objects of %s are not named: %s", device.name, error)
        return {}


def find_place(device: LiveDevice, vfd: Vfd, text: str) -> Place:
    first, *others = find_places(device, vfd, text)
    if others:
        raise InputError(f'"{text}" names several objects. Name one.')
    return first


def _number(text: str) -> int:
    return int(text, 16 if "x" in text.lower() else 10)


def _named(device: LiveDevice, vfd: Vfd, text: str) -> Place:
    known, wanted = catalogue(device, vfd), " ".join(text.casefold().split())
    found = [Place(device, vfd, i, None, each) for i, each in known.items() if each.name.casefold() == wanted]
    if len(found) > 1:
        numbers = " and ".join(place.number for place in found)
        raise InputError(f'"{text}" stands at the indices {numbers} of {device.name}. Give the index.')
    if not found:
        hint = nearest(text, (each.name for each in known.values()))
        raise InputError(
            f'The {_VFD_WORDS[vfd]} VFD of {device.name} has no object "{text}".{hint} '
            "An index is written as 261, 363.2 or 258-261."
        )
    return found[0]


def read_place(place: Place) -> Reading:
    """Read an object. A refusal is part of the reading, so that it costs no other object."""
    try:
        data = place.read()
    except DeviceError as error:
        return Reading(place, refusal=error.words)
    return Reading(place, data, place.words(data), _parts(place, data))


def _parts(place: Place, data: bytes) -> dict[str, str]:
    part, form = place.parameter.part if place.parameter else None, place.form
    if part and isinstance(part.data_type, Record) and len(data) == part.size and place.sub_index is None:
        values = as_members(decode(part.data_type, data))
        return {member.name: to_text(member, values[member.name]) for member in members_of(part)}
    return form.parts(data) if form and len(data) >= form.size else {}
