"""The data link objects of the NMIB, with their offsets in its groups."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum

from construct import Int8ub, Int16ub, Int32ub, Struct

from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import (
    TIME_OF_DAY,
    Kind,
    Simple,
    as_int,
)
from fbconfig.protocol.directory import Run
from fbconfig.protocol.packed import Packed, typed

BASIC_CHARACTERISTICS_OFFSET = 0
BASIC_INFO_OFFSET = 1
"""In the DLME basic group."""

CAPABILITIES_OFFSET = 0
INFO_OFFSET = 1
PRIMARY_FLAG_OFFSET = 2
LIVE_LIST_OFFSET = 3
TOKEN_HOLD_TIMES_OFFSET = 4
BOOT_CLASS_OFFSET = 5
CURRENT_SETTINGS_OFFSET = 6
CONFIGURED_SETTINGS_OFFSET = 7
"""In the link master group."""

ACTIVATION_OFFSET = 0
SCHEDULE_LIST_OFFSET = 1
"""In the link schedule group. A descriptor for each domain follows, then the domains."""

_LIVE_LIST = Simple(Kind.BIT_STRING, 32)


class BootClass(IntEnum):
    BASIC = 1
    LINK_MASTER = 2


def schedule_slots(link_schedule: Run) -> list[tuple[int, int]]:
    """Return the indices of each LAS schedule's descriptor and of its domain."""
    first = link_schedule.start + SCHEDULE_LIST_OFFSET + 1
    count = (link_schedule.length - SCHEDULE_LIST_OFFSET - 1) // 2
    return [(first + number, first + count + number) for number in range(count)]


def pack_live_list(addresses: Iterable[int]) -> bytes:
    return encode(_LIVE_LIST, sum(1 << address for address in set(addresses)))


def unpack_live_list(data: bytes) -> list[int]:
    bits = as_int(decode(_LIVE_LIST, data))
    return [address for address in range(256) if bits >> address & 1]


@dataclass(frozen=True)
class BasicCharacteristics(Packed):
    NAME = "the data link characteristics"
    LAYOUT = Struct(
        "version" / Int8ub, "statistics" / Int8ub, "device_class" / Int8ub, "conformance" / Int32ub
    )

    version: int = 1
    statistics: int = 0
    device_class: int = BootClass.BASIC
    """The class that it runs in now."""
    conformance: int = 0


@dataclass(frozen=True)
class BasicInfo(Packed):
    """The fastest timing that a device can follow."""

    NAME = "the data link information"
    LAYOUT = Struct(
        "slot_time" / Int16ub,
        "overhead" / Int8ub,
        "response_delay" / Int8ub,
        "node" / Int8ub,
        "link" / Int16ub,
        "inter_pdu_delay" / Int8ub,
        "time_sync_class" / Int8ub,
        "preamble_extension" / Int8ub,
        "gap_extension" / Int8ub,
        "signal_skew" / Int8ub,
    )

    slot_time: int = 0
    overhead: int = 4
    response_delay: int = 0
    node: int = 0
    link: int = 0
    inter_pdu_delay: int = 0
    time_sync_class: int = 4
    preamble_extension: int = 2
    gap_extension: int = 1
    signal_skew: int = 0


@dataclass(frozen=True)
class LinkMasterInfo(Packed):
    """The defaults are the EJA's."""

    NAME = "the link master information"
    LAYOUT = Struct(
        "scheduling_overhead" / Int8ub,
        "min_delegation_time" / Int16ub,
        "token_hold_time" / Int16ub,
        "token_rotation_time" / Int16ub,
        "maintenance_hold_time" / Int16ub,
        "time_distribution_period" / Int32ub,
        "claim_delay" / Int16ub,
        "database_period" / Int16ub,
    )

    scheduling_overhead: int = 0
    min_delegation_time: int = 100
    token_hold_time: int = 300
    token_rotation_time: int = 4096
    maintenance_hold_time: int = 400
    time_distribution_period: int = 5000
    claim_delay: int = 8
    database_period: int = 6000


@dataclass(frozen=True)
class LinkSettingsRecord(Packed):
    """The current settings, or those that a link master uses as the LAS. The defaults are the EJA's."""

    NAME = "the link settings"
    LAYOUT = Struct(
        "slot_time" / Int16ub,
        "overhead" / Int8ub,
        "response_delay" / Int8ub,
        "first_unpolled" / Int8ub,
        "link" / Int16ub,
        "inter_pdu_delay" / Int8ub,
        "unpolled_count" / Int8ub,
        "preamble_extension" / Int8ub,
        "gap_extension" / Int8ub,
        "signal_skew" / Int8ub,
        "time_sync_class" / Int8ub,
    )

    slot_time: int = 4095
    overhead: int = 4
    response_delay: int = 5
    first_unpolled: int = 0x25
    link: int = 0
    inter_pdu_delay: int = 12
    unpolled_count: int = 0xBA
    preamble_extension: int = 2
    gap_extension: int = 1
    signal_skew: int = 0
    time_sync_class: int = 4


@dataclass(frozen=True)
class ScheduleList(Packed):
    NAME = "the LAS schedule list"
    LAYOUT = Struct(
        "schedules" / Int8ub,
        "sub_schedules" / Int8ub,
        "active_version" / Int16ub,
        "active_index" / Int16ub,
        "start_time" / typed(TIME_OF_DAY),
    )

    schedules: int = 0
    sub_schedules: int = 1
    """The most that one schedule may have."""
    active_version: int = 0
    active_index: int = 0
    """Of the active schedule's domain."""
    start_time: int = 0


@dataclass(frozen=True)
class ScheduleDescriptor(Packed):
    NAME = "a LAS schedule's descriptor"
    LAYOUT = Struct("version" / Int16ub, "macrocycle" / Int32ub, "resolution" / Int16ub)

    version: int = 0
    macrocycle: int = 0
    resolution: int = 0
