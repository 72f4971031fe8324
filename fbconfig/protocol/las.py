"""The LAS schedule domain. Its header is assumed from one source; the bytes of its body are our own.

So this domain is provisional, and goes to real hardware only when the user allows that.
"""

import zlib
from dataclasses import asdict, dataclass, replace

from construct import (
    Array,
    Const,
    ConstructError,
    Int8ub,
    Int16ub,
    Int32ub,
    Padding,
    PrefixedArray,
    Struct,
    Terminated,
    this,
)

from fbconfig.errors import InputError
from fbconfig.protocol.errors import DecodeError

HEADER_SIZE = 26
_BUILDER = 0x0FBC
_TIME_CRITICAL = 1

_ELEMENT = Struct("priority" / Int8ub, "address" / Int16ub)
_SEQUENCE = Struct("start" / Int32ub, "duration" / Int16ub, "elements" / PrefixedArray(Int8ub, _ELEMENT))
_SUB_SCHEDULE = Struct("period" / Int32ub, "sequences" / PrefixedArray(Int16ub, _SEQUENCE))
_DOMAIN = Struct(
    Const(b"\xff\x02"),
    "version" / Int16ub,
    "builder" / Int16ub,
    "count" / Int8ub,
    "overhead" / Int8ub,
    "size" / Int16ub,
    "resolution" / Int16ub,
    "response_time" / Int16ub,
    "time_source" / Int16ub,
    Padding(6),  # the start time: at once
    "macrocycle" / Int32ub,
    "sub_schedules" / Array(this.count, _SUB_SCHEDULE),
    Terminated,
)


@dataclass(frozen=True)
class Element:
    address: int
    """The publisher's: node x 256 + selector."""
    priority: int = _TIME_CRITICAL


@dataclass(frozen=True)
class Sequence:
    start: int
    duration: int
    elements: tuple[Element, ...]


@dataclass(frozen=True)
class SubSchedule:
    period: int
    sequences: tuple[Sequence, ...]


@dataclass(frozen=True)
class LasSchedule:
    """Times are in 1/32 ms."""

    macrocycle: int
    sub_schedules: tuple[SubSchedule, ...]
    version: int = 0
    response_time: int = 0
    """The link's response delay times its slot time."""
    builder: int = _BUILDER
    overhead: int = 0
    resolution: int = 1
    time_source: int = 0

    @property
    def size(self) -> int:
        sequences = (sequence for sub in self.sub_schedules for sequence in sub.sequences)
        return HEADER_SIZE + 6 * len(self.sub_schedules) + sum(7 + 3 * len(s.elements) for s in sequences)

    def versioned(self) -> "LasSchedule":
        """Return it with a hash of its content as its version, never 0: a schedule cannot be read back."""
        return replace(self, version=zlib.crc32(replace(self, version=0).pack()) % 0xFFFF + 1)

    def pack(self) -> bytes:
        try:
            return bytes(_DOMAIN.build(asdict(self) | {"count": len(self.sub_schedules), "size": self.size}))
        except ConstructError as error:
            raise InputError(f"The LAS schedule's {error.path.rpartition(' ')[2]} is too large.") from None

    @classmethod
    def unpack(cls, data: bytes) -> "LasSchedule":
        try:
            domain = _DOMAIN.parse(data)
        except ConstructError:
            raise DecodeError(f"These {len(data)} bytes are not a LAS schedule.") from None
        if domain.size != len(data):
            raise DecodeError(f"A LAS schedule of {len(data)} bytes says that it has {domain.size}.")
        sub_schedules = tuple(
            SubSchedule(
                sub.period,
                tuple(
                    Sequence(s.start, s.duration, tuple(Element(e.address, e.priority) for e in s.elements))
                    for s in sub.sequences
                ),
            )
            for sub in domain.sub_schedules
        )
        plain = ("macrocycle", "version", "response_time", "builder", "overhead", "resolution", "time_source")
        return cls(sub_schedules=sub_schedules, **{name: domain[name] for name in plain})
