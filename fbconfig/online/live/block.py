"""A block of a device on the bus, read and written by parameter name."""

import logging
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.model import BlockType, Parameter
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import members_of, merge, to_text
from fbconfig.online.live.audit import Words
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import alike, decode, encode
from fbconfig.protocol.datatypes import Array, Mode, Record, Value, as_float, as_int, as_members
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.records import Modes, Signal
from fbconfig.suggest import nearest

_log = logging.getLogger(__name__)

if TYPE_CHECKING:
    from fbconfig.online.live.device import Key, LiveDevice

_UNIVERSAL = ("ST_REV", "MODE_BLK")
"""The standard puts these first in the dynamic views of every block."""


class Piece(NamedTuple):
    """One request of a parameter's write."""

    sub_index: int | None
    data: bytes
    words: Words


def same(parameter: Parameter, one: Value, other: Value) -> bool:
    """Compare as a device would hold them, so that a float may be a last bit off."""
    return alike(parameter.data_type, one, other)


def part_like(whole: Value, given: Value) -> Value:
    """Return the members of a record that `given` has too, or any other value as it is."""
    return {name: whole[name] for name in as_members(given)} if isinstance(whole, dict) else whole


def change_texts(parameter: Parameter, old: Value, new: Value) -> tuple[str, str]:
    """Write an old and a new value. Of a record, only the members that change are shown."""
    if isinstance(old, dict) and isinstance(new, dict):
        given = [member for member in members_of(parameter) if member.name in new]
        shown = [m.name for m in given if not same(m, old[m.name], new[m.name])] or [m.name for m in given]
        old, new = ({name: members[name] for name in shown} for members in (old, new))
    return to_text(parameter, old), to_text(parameter, new)


def pieces(name: str, parameter: Parameter, old: Value, new: Value, always: bool = False) -> Iterator[Piece]:
    """Yield the requests that set `new`, which may hold only some members, where the device has `old`.

    A static record is written whole, because devices check its members against each other. Any other goes
    member by member, so that what the device or the operator changed meanwhile is not written back.
    """
    whole = merge(old, new)
    members = members_of(parameter) if isinstance(parameter.data_type, Record) else ()
    is_live = parameter.dynamic or any(not member.writable or member.name == "STATUS" for member in members)
    given = as_members(new) if members else {}
    if members and is_live and not (len(given) == len(members) and all(m.writable for m in members)):
        before, after = as_members(old), as_members(whole)
        for member in members:
            if member.name in given and (always or not same(member, before[member.name], after[member.name])):
                texts = (to_text(member, value[member.name]) for value in (before, after))
                data = encode(member.data_type, after[member.name])
                yield Piece(member.offset, data, Words(f"{name}.{member.name}", *texts))
    elif always or not same(parameter, old, whole):
        words = Words(name, *change_texts(parameter, old, whole))
        yield Piece(None, encode(parameter.data_type, whole), words)


class LiveBlock:
    def __init__(self, device: "LiveDevice", block_type: BlockType, header: BlockHeader) -> None:
        self.device, self.type, self.header = device, block_type, header
        self.slot, self.index, self.tag = block_type.slot, block_type.index, header.tag
        self._key = (device.device_id, device.address, self.slot)

    def __eq__(self, other: object) -> bool:
        """Tell whether both are one slot of one device, whenever each was found."""
        return isinstance(other, LiveBlock) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    @property
    def name(self) -> str:
        """Return its tag or, where it has none, `DEVICE.SLOT`."""
        return self.tag or f"{self.device.name}.{self.slot}"

    @property
    def place_tag(self) -> str:
        """Return what it is tagged when its tag goes to another block: a device may not take an empty one."""
        return f"{self.device.name[: TAG.size - len(self.slot) - 1]}.{self.slot}"

    @property
    def names(self) -> dict[int, str]:
        """Name its parameters and views, by their distance from its index."""
        first = self.type.views_index
        views = {
            first + n - self.index: f"VIEW_{v}" for v in range(1, 5) for n in self.view_objects(v) if first
        }
        return views | {parameter.offset: parameter.name for parameter in self.type.parameters}

    def parameter(self, name: str) -> Parameter:
        by_name = self.type.by_name
        found = by_name.get(name) or next(
            (p for p in by_name.values() if p.name.upper() == name.upper()), None
        )
        if found is None:
            unknown = self.type.object_count - 1 - len(by_name)
            hint = f" {unknown} of its parameters need the vendor's DD in the library." if unknown > 0 else ""
            raise InputError(f"{self.name} has no parameter {name}.{nearest(name, by_name)}{hint}")
        return found

    def find(self, path: str) -> tuple[Parameter, Parameter | None]:
        """Find the parameter and the member that `PARAMETER[.MEMBER]` names."""
        name, dot, member_name = path.partition(".")
        parameter = self.parameter(name)
        if not dot:
            return parameter, None
        members = members_of(parameter) if isinstance(parameter.data_type, Record) else ()
        member = next((member for member in members if member.name.upper() == member_name.upper()), None)
        if member is None:
            hint = nearest(member_name, (member.name for member in members))
            raise InputError(f"{self.name}.{parameter.name} has no member {member_name}.{hint}")
        return parameter, member

    def read(self, path: str) -> Value:
        """Read `PARAMETER` or `PARAMETER.MEMBER`, in one request."""
        parameter, member = self.find(path)
        index, what = self.index + parameter.offset, f"{self.name}.{parameter.name}"
        value = self.device.read_as(lambda data: _decoded(parameter, data), Vfd.FUNCTION_BLOCKS, index, what)
        return as_members(value)[member.name] if member else value

    def read_int(self, path: str) -> int:
        return as_int(self.read(path))

    def read_float(self, path: str) -> float:
        return as_float(self.read(path))

    def read_modes(self) -> Modes:
        return Modes.of(self.read("MODE_BLK"))

    def read_signal(self, name: str) -> Signal:
        return Signal.of(self.read(name))

    def read_scale(self, name: str) -> Scale:
        return Scale.of(self.read(name))

    def write(self, path: str, value: Value, held: Value | None = None) -> None:
        """Write in whatever mode the block is. A record may give only some members.

        `held` is the parameter's whole value, where the caller has only just read it.
        """
        parameter, member = self.find(path)
        self.require_known(parameter)
        name, new = f"{self.name}.{parameter.name}", {member.name: value} if member else value
        old = self.read(parameter.name) if held is None else held
        for piece in pieces(name, parameter, old, new, always=True):
            index = self.index + parameter.offset
            self.device.write(Vfd.FUNCTION_BLOCKS, index, piece.data, piece.sub_index, piece.words)

    def may_write(self, parameter: Parameter) -> bool:
        return not parameter.assumed or self.device.bus.simulated

    def require_known(self, parameter: Parameter) -> None:
        if not self.may_write(parameter):
            raise RefusedError(
                f"{self.name}.{parameter.name} is not written to real hardware: our files only assume "
                f"something of it ({parameter.assumed.rstrip('.')}). Add the vendor's files."
            )

    def target_mode(self) -> Mode:
        return self.read_modes().target

    def view_objects(self, number: int) -> range:
        """Place VIEW_1 to VIEW_4 among the block's view objects. Views 3 and 4 may take several."""
        threes, fours = self.type.view_counts
        counts = (1, 1, threes, fours)
        first = sum(counts[: number - 1])
        return range(first, first + counts[number - 1])

    def read_view(self, number: int) -> dict[str, Value]:
        """Read the known members of a view, in one request for each of its objects.

        A vendor may append members. Where views are missing or only assumed, the members are read singly.
        """
        values: dict[str, Value] = {}
        for position in self.view_objects(number):
            names = self.type.views[position] if position < len(self.type.views) else ()
            if names:
                values |= self._view(position, names) or {
                    n: self.read(n) for n in names if n in self.type.by_name
                }
        return values

    def _view(self, position: int, names: tuple[str, ...]) -> dict[str, Value]:
        if not self._has_views:
            return {}
        parts = self._split(self.device.read(Vfd.FUNCTION_BLOCKS, self.type.views_index + position), names)
        return {n: decode(self.type.by_name[n].data_type, data) for n, data in parts.items()}

    @property
    def _has_views(self) -> bool:
        return bool(self.type.views_index) and (self.device.bus.simulated or not self.type.views_assumed)

    def _split(self, data: bytes, names: tuple[str, ...]) -> dict[str, bytes]:
        """Cut a view into its members, up to the first unknown one. One that is too short has none."""
        parts: dict[str, bytes] = {}
        start = 0
        for name in takewhile(self.type.by_name.__contains__, names):
            end = start + self.type.by_name[name].size
            parts[name], start = data[start:end], end
        return parts if start <= len(data) else {}

    def from_views(self, names: Iterable[str]) -> dict[str, bytes]:
        """Read each view that holds several of these parameters, and return its members by name.

        A view counts only if all its members are known, and it has exactly their length.
        """
        by_name, found = self.type.by_name, dict[str, bytes]()
        if self.device.reads_all or not self._has_views:
            return found
        views = {
            self.type.views_index + position: members
            for position, members in enumerate(self.type.views[: self.view_objects(4).stop])
            if all(name in by_name and self.may_write(by_name[name]) for name in members)
        }
        wanted = set(names)
        while views:
            index = max(views, key=lambda at: len(wanted.intersection(views[at])))
            if len(wanted.intersection(members := views.pop(index))) < 2:
                break
            try:
                data = self.device.read(Vfd.FUNCTION_BLOCKS, index)
            except DeviceError as error:
                _log.info("A view of %s is passed over: %s", self.name, error)
                continue
            if len(data) == sum(by_name[name].size for name in members):
                # Each view begins with ST_REV. The first one read is kept, as it is the oldest.
                found = self._split(data, members) | found
                wanted -= found.keys()
        return found

    def key(self, name: str) -> "Key":
        """Return where a parameter is in the device."""
        return Vfd.FUNCTION_BLOCKS, self.index + self.parameter(name).offset

    def gather(self, names: Iterable[str]) -> None:
        """Fill the device's memory, if it has one, from the views that hold these parameters."""
        if (memory := self.device.memory) is not None:
            lacking = (name for name in names if name in self.type.by_name and self.key(name) not in memory)
            self.device.infer({self.key(name): data for name, data in self.from_views(lacking).items()})

    def read_afresh(self, names: Collection[str]) -> dict[str, Value]:
        """Read ST_REV and MODE_BLK first, in one request where a view has both, and the others singly."""
        first = [name for name in _UNIVERSAL if name in names]
        viewed = self.from_views(first)
        return {
            name: decode(self.parameter(name).data_type, viewed[name])
            if name in first and name in viewed
            else self.read(name)
            for name in dict.fromkeys([*first, *names])
        }

    def read_all(self) -> Mapping[str, Value]:
        """Read every known parameter that the device gives in the form that its files say."""
        return self.read_for(list(self.type.by_name), math.inf)[0]

    def read_for(self, names: Sequence[str], seconds: float) -> tuple[dict[str, Value], Sequence[str]]:
        """Read parameters in this order, as `read_all` does, until the time is up. Return the rest too."""
        values, deadline = {}, self.device.bus.now() + seconds
        for count, name in enumerate(names, 1):
            try:
                values[name] = self.read(name)
            except (DeviceError, DecodeError) as error:
                _log.info("%s.%s is left out: %s", self.name, name, error)
            if self.device.bus.now() >= deadline:
                return values, names[count:]
        return values, ()


def _decoded(parameter: Parameter, data: bytes) -> Value:
    """A transducer block's directories are arrays whose length only the device knows."""
    data_type = parameter.data_type
    if isinstance(data_type, Array) and not parameter.writable and not len(data) % data_type.element.size:
        data_type = Array(data_type.element, len(data) // data_type.element.size)
    return decode(data_type, data)
