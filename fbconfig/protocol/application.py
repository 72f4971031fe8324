"""The objects of the function block VFD: block headers, link objects, trends and actions."""

from dataclasses import dataclass
from enum import Enum, IntEnum

from construct import Int8ub, Int16ub, Int32ub, Struct

from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import (
    FLOAT,
    TIME_VALUE,
    UNSIGNED8,
    Array,
    Kind,
    Record,
    Simple,
    as_elements,
    as_float,
    as_int,
    as_members,
)
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.packed import TAG, Packed, typed
from fbconfig.protocol.padding import has_size

BLOCK_TAG_SUB_INDEX = 1
PERIOD_SUB_INDEX = 8
IDENTITY_OFFSETS = {"MANUFAC_ID": 10, "DEV_TYPE": 11, "DEV_REV": 12, "DD_REV": 13}
"""In every resource block."""

TREND_SAMPLES = 16


@dataclass(frozen=True)
class BlockHeader(Packed):
    NAME = "a block header"
    LAYOUT = Struct(
        "tag" / typed(TAG),
        "dd_member" / Int32ub,
        "dd_item" / Int32ub,
        "dd_revision" / Int16ub,
        "profile" / Int16ub,
        "profile_revision" / Int16ub,
        "execution_time" / Int32ub,
        "period" / Int32ub,
        "object_count" / Int16ub,
        "next_block" / Int16ub,
        "views_index" / Int16ub,
        "view_3_count" / Int8ub,
        "view_4_count" / Int8ub,
    )

    tag: str = ""
    dd_member: int = 0
    dd_item: int = 0
    dd_revision: int = 0
    profile: int = 0
    profile_revision: int = 0
    execution_time: int = 0
    period: int = 0
    object_count: int = 0
    """The header and the parameters."""
    next_block: int = 0
    views_index: int = 0
    view_3_count: int = 1
    view_4_count: int = 1


class LinkService(IntEnum):
    UNUSED = 0
    LOCAL = 1
    PUBLISHER = 2
    SUBSCRIBER = 3
    ALERT = 6
    TREND = 7


@dataclass(frozen=True)
class LinkObject(Packed):
    NAME = "a link object"
    LAYOUT = Struct(
        "local_index" / Int16ub,
        "vcr" / Int16ub,
        "remote_index" / Int16ub,
        "service" / Int8ub,
        "stale_limit" / Int8ub,
    )

    local_index: int = 0
    vcr: int = 0
    """The VCR's index in the NMIB, not its number."""
    remote_index: int = 0
    service: int = LinkService.UNUSED
    stale_limit: int = 0

    @property
    def used(self) -> bool:
        return self.service != LinkService.UNUSED

    def comparable(self) -> "LinkObject":
        return self if self.used else LinkObject()

    @classmethod
    def local(cls, input_index: int, output_index: int) -> "LinkObject":
        """Make the link object of a wire inside a device. Which index goes where is assumed."""
        return cls(input_index, 0, output_index, LinkService.LOCAL)


class SampleType(IntEnum):
    INSTANT = 1
    AVERAGE = 2


@dataclass(frozen=True)
class TrendSetup(Packed):
    """The first four members of a trend object, which a host writes one by one. The sizes are assumed."""

    NAME = "a trend object"
    LAYOUT = Struct(
        "block_index" / Int16ub, "relative_index" / Int16ub, "sample_type" / Int8ub, "interval" / Int32ub
    )

    block_index: int = 0
    relative_index: int = 0
    sample_type: int = 0
    interval: int = 0

    @property
    def used(self) -> bool:
        return self.block_index != 0

    def comparable(self) -> "TrendSetup":
        return self if self.used else TrendSetup()

    def members(self) -> dict[int, bytes]:
        """Return the bytes of each member, by sub-index."""
        data = self.pack()
        return {1: data[:2], 2: data[2:4], 3: data[4:5], 4: data[5:]}


class TrendKind(Enum):
    """A value is the type of one sample."""

    FLOAT = FLOAT
    DISCRETE = UNSIGNED8
    BIT_STRING = Simple(Kind.BIT_STRING, 2)

    @property
    def body(self) -> Record:
        """Return the type of what follows the set-up."""
        statuses, samples = Array(UNSIGNED8, TREND_SAMPLES), Array(self.value, TREND_SAMPLES)
        return Record((("last_update", TIME_VALUE), ("statuses", statuses), ("samples", samples)))

    @classmethod
    def of(cls, data: bytes) -> "TrendKind | None":
        """Tell a whole trend object's kind by its size."""
        return next((kind for kind in cls if has_size(data, TrendSetup.size() + kind.body.size)), None)


@dataclass(frozen=True)
class TrendReport:
    """A whole trend object, as it is read or reported."""

    setup: TrendSetup = TrendSetup()
    last_update: int = 0
    statuses: tuple[int, ...] = (0,) * TREND_SAMPLES
    samples: tuple[float, ...] = (0,) * TREND_SAMPLES
    """The oldest first (assumed)."""
    kind: TrendKind = TrendKind.FLOAT

    def pack(self) -> bytes:
        return self.setup.pack() + encode(self.kind.body, vars(self))

    @classmethod
    def unpack(cls, data: bytes) -> "TrendReport":
        if (kind := TrendKind.of(data)) is None:
            raise DecodeError(f"{len(data)} bytes are no trend object of floats, states or bit strings.")
        parts = as_members(decode(kind.body, data[TrendSetup.size() :][: kind.body.size]))
        statuses = tuple(map(as_int, as_elements(parts["statuses"])))
        samples = tuple(map(as_float, as_elements(parts["samples"])))
        return cls(TrendSetup.unpack(data), as_int(parts["last_update"]), statuses, samples, kind)


class ActionKind(IntEnum):
    CREATE = 1
    DELETE = 2


@dataclass(frozen=True)
class Action(Packed):
    """Written to the action object to instantiate or delete a block. The layout is assumed."""

    NAME = "an action"
    LAYOUT = Struct("action" / Int8ub, "dd_item" / Int32ub, "occurrence" / Int16ub)

    action: int = 0
    dd_item: int = 0
    occurrence: int = 0
    """The block's number among those of its kind, from 1: the 2 of `AI2`."""
