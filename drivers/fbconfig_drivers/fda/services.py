"""The FDA services and the layouts of their bodies, as Wireshark's `ff` dissector knows them."""

from dataclasses import dataclass
from enum import Enum, IntEnum
from typing import Any

from construct import (
    Bytes,
    Default,
    GreedyBytes,
    Int8ub,
    Int16ub,
    Int32ub,
    Padding,
    PrefixedArray,
    Struct,
)

from fbconfig.protocol.datatypes import Kind, Simple
from fbconfig.protocol.packed import TAG, typed


class Protocol(IntEnum):
    SESSION = 1
    SM = 2
    FMS = 3


class Connect(IntEnum):
    """Initiate's option."""

    SELECTOR = 1
    MANAGEMENT = 2
    FUNCTION_BLOCKS = 3


NO_TAG = 1 << 1
OPERATIONAL = 2 << 1
"""The states in an identify answer. Bit 0 tells whether the clock is synchronised."""

LINKING_DEVICE = 0x80
H1_DEVICE = 0x10
TRUE = 0xFF
ERROR_TEXT_SIZE = 16
MANAGEMENT_PROFILE = 0x4D47
FMS_PORT = 1090
SM_PORT = 1091
SIMULATOR_ID = "fbconfig simulator"
"""The device id with which our server says that no hardware is behind it."""


_U8, _U16, _U32 = (Default(number, 0) for number in (Int8ub, Int16ub, Int32ub))
_NAME = Default(typed(TAG), "")
_OCTETS16 = Default(Bytes(16), bytes(16))

_EMPTY = Struct()
_INDEX = Struct("index" / Int32ub)
_SUB_INDEX = Struct("index" / Int32ub, "sub_index" / Int32ub)
_DATA = Struct("data" / GreedyBytes)
_INDEX_DATA = Struct("index" / Int32ub, "data" / GreedyBytes)
_SUB_INDEX_DATA = Struct("index" / Int32ub, "sub_index" / Int32ub, "data" / GreedyBytes)
_SESSION = Struct(
    "session" / _U32,
    "buffer_size" / _U32,
    "message_size" / _U32,
    Padding(1),
    "configuration_use" / _U8,
    "idle_close_time" / _U16,
    "transmit_delay" / _U32,
    "tag" / _NAME,
)
_IDENTITY = Struct(
    "state" / _U8,
    "type" / _U8,
    "redundancy" / _U8,
    "duplicates" / _U8,
    "device_index" / _U16,
    "max_device_index" / _U16,
    "ip" / _OCTETS16,
    "device_id" / _NAME,
    "tag" / _NAME,
    "repeat_time" / _U32,
    "port" / _U16,
    Padding(2),
    "annunciation_version" / _U32,
    "device_version" / _U32,
    "entries" / Default(PrefixedArray(Int32ub, Int32ub), []),
)
_FIND_TAG = Struct("kind" / _U8, Padding(3), "index" / _U32, "tag" / _NAME, "vfd_tag" / _NAME)
_FOUND_TAG = Struct(
    "kind" / _U8,
    "node" / _U8,
    "link" / _U16,
    "vfd" / _U32,
    "index" / _U32,
    "ip" / _OCTETS16,
    "od_version" / _U32,
    "device_id" / _NAME,
    "tag" / _NAME,
    "duplicates" / _U8,
    Padding(1),
    "selectors" / Default(PrefixedArray(Int16ub, Int16ub), []),
)
_CLEAR_ADDRESS = Struct("device_id" / _NAME, "tag" / _NAME, "interface" / _U8, Padding(3))
_ASSIGN = Struct(
    "device_id" / _NAME,
    "tag" / _NAME,
    "new_address" / Int8ub,
    "redundancy" / _U8,
    "port" / _U16,
    "repeat_time" / _U32,
    "device_index" / _U16,
    "max_device_index" / _U16,
    "ip" / _OCTETS16,
    Padding(3),
    "clear_duplicates" / _U8,
)
_ASSIGNED = Struct(Padding(2), "max_device_index" / _U16, "repeat_time" / _U32)
_INITIATE = Struct(
    "option" / Int8ub,
    "protection" / _U8,
    "password" / _U16,
    "od_version" / _U16,
    "profile" / _U16,
    "tag" / _NAME,
)
_ABORT = Struct("detail" / _OCTETS16, "source" / _U8, "reason" / _U8, Padding(2))
_SEGMENT = Struct("index" / Int32ub, "more" / Int8ub, Padding(3), "data" / GreedyBytes)

ERROR = Struct(
    "error_class" / Int8ub,
    "code" / Int8ub,
    "extra" / _U16,
    "text" / typed(Simple(Kind.VISIBLE_STRING, ERROR_TEXT_SIZE)),
)


@dataclass(frozen=True)
class _Layout:
    protocol: Protocol
    number: int
    request: Any
    response: Any = None
    """None for an unconfirmed service."""


class Service(Enum):
    OPEN_SESSION = _Layout(Protocol.SESSION, 1, _SESSION, _SESSION)
    IDLE = _Layout(Protocol.SESSION, 3, _EMPTY, _EMPTY)
    FIND_TAG = _Layout(Protocol.SM, 1, _FIND_TAG)
    FOUND_TAG = _Layout(Protocol.SM, 2, _FOUND_TAG)
    IDENTIFY = _Layout(Protocol.SM, 3, _EMPTY, _IDENTITY)
    CLEAR_ADDRESS = _Layout(Protocol.SM, 12, _CLEAR_ADDRESS, _EMPTY)
    SET_ASSIGNMENT = _Layout(Protocol.SM, 14, _ASSIGN, _ASSIGNED)
    CLEAR_ASSIGNMENT = _Layout(Protocol.SM, 15, Struct("device_id" / _NAME, "tag" / _NAME), _EMPTY)
    ANNUNCIATION = _Layout(Protocol.SM, 16, _IDENTITY)
    INITIATE = _Layout(Protocol.FMS, 96, _INITIATE, Struct("od_version" / _U16, "profile" / _U16))
    ABORT = _Layout(Protocol.FMS, 112, _ABORT)
    STATUS = _Layout(
        Protocol.FMS, 0, _EMPTY, Struct("logical" / _U8, "physical" / _U8, Padding(2), "detail" / _U32)
    )
    IDENTIFY_VFD = _Layout(
        Protocol.FMS, 1, _EMPTY, Struct("vendor" / _NAME, "model" / _NAME, "revision" / _NAME)
    )
    READ = _Layout(Protocol.FMS, 2, _INDEX, _DATA)
    READ_MEMBER = _Layout(Protocol.FMS, 82, _SUB_INDEX, _DATA)
    WRITE = _Layout(Protocol.FMS, 3, _INDEX_DATA, _EMPTY)
    WRITE_MEMBER = _Layout(Protocol.FMS, 83, _SUB_INDEX_DATA, _EMPTY)
    DOWNLOAD_START = _Layout(Protocol.FMS, 31, _INDEX, _EMPTY)
    DOWNLOAD_SEGMENT = _Layout(Protocol.FMS, 32, _SEGMENT, _EMPTY)
    DOWNLOAD_END = _Layout(Protocol.FMS, 33, _INDEX, Struct("result" / Int8ub, Padding(3)))
    INFORMATION_REPORT = _Layout(Protocol.FMS, 0, _INDEX_DATA)
    EVENT = _Layout(
        Protocol.FMS, 2, Struct("index" / Int32ub, "event_number" / Int32ub, "data" / GreedyBytes)
    )
    ACKNOWLEDGE_EVENT = _Layout(Protocol.FMS, 25, Struct("index" / Int32ub, "event_number" / Int32ub), _EMPTY)

    @property
    def words(self) -> str:
        return self.name.replace("_", " ").lower()

    @property
    def changes_device(self) -> bool:
        """Tell whether the request changes a device. Such a request is never sent twice."""
        return self in _CHANGING


_CHANGING = frozenset(
    {
        Service.CLEAR_ADDRESS,
        Service.SET_ASSIGNMENT,
        Service.CLEAR_ASSIGNMENT,
        Service.WRITE,
        Service.WRITE_MEMBER,
        Service.DOWNLOAD_START,
        Service.DOWNLOAD_SEGMENT,
        Service.DOWNLOAD_END,
        Service.ACKNOWLEDGE_EVENT,
    }
)


def link_entries(links: list[int]) -> list[int]:
    """Return the entries of an identify answer that lists links: id 2, reserved 1, version 1."""
    return [link << 16 | 1 for link in links]


def links_in(entries: list[int]) -> list[int]:
    return [entry >> 16 for entry in entries]


def node_entries(nodes: list[int]) -> list[int]:
    """Return the entries of a live list: two pairs of node and version each. Node 0 fills an odd list."""
    pairs = [node << 8 | 1 for node in nodes] + [0]
    return [first << 16 | second for first, second in zip(pairs[::2], pairs[1::2], strict=False)]


def nodes_in(entries: list[int]) -> list[int]:
    return sorted({node for entry in entries for node in (entry >> 24, entry >> 8 & 0xFF) if node})
