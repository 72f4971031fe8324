"""Virtual communication relationships: the entries of a device's VCR list."""

from dataclasses import dataclass, replace
from enum import IntEnum

from construct import Int8ub, Int16ub, Int32ub, Int64ub, Struct

from fbconfig.protocol.packed import Packed

CHARACTERISTICS_OFFSET = 1
FIRST_ENTRY_OFFSET = 2
"""Both from the start of the NMIB's VCR list."""

SELECTORS = range(0x20, 0xF8)
MANAGEMENT_SELECTOR = 0xF8
SOURCE_SELECTOR = 0x07
ALERT_ADDRESS = 0x110
TREND_ADDRESS = 0x111

_CONFIRM_DELAY_MS = 60_000
_OF_NO_NODE = range(0x0100, 0x1000)


class VcrRole(IntEnum):
    UNUSED = 0
    SERVER = 0x32
    SOURCE = 0x44
    PUBLISHER = 0x66
    SUBSCRIBER = 0x76


def publisher_address(node: int, selector: int) -> int:
    """Return the address by which subscribers and the LAS name a publisher.

    A local address above 0xFF is no selector, but the whole address.
    """
    return selector if selector > 0xFF else node << 8 | selector


def publishing_node(address: int) -> int | None:
    """Return the node in a publisher's address, or None for an address of no node, such as 0x0140."""
    return None if address in _OF_NO_NODE else address >> 8 & 0xFF


@dataclass(frozen=True)
class VcrEntry(Packed):
    NAME = "a VCR entry"
    LAYOUT = Struct(
        "role" / Int8ub,
        "local_address" / Int32ub,
        "remote_address" / Int32ub,
        "sdap" / Int8ub,
        "connect_delay" / Int16ub,
        "data_delay" / Int16ub,
        "max_data_size" / Int16ub,
        "residual_activity" / Int8ub,
        "timeliness" / Int8ub,
        "publisher_window" / Int16ub,
        "publisher_sync" / Int32ub,
        "subscriber_window" / Int16ub,
        "subscriber_sync" / Int32ub,
        "vfd_id" / Int32ub,
        "outstanding_calling" / Int8ub,
        "outstanding_called" / Int8ub,
        "features" / Int64ub,
    )

    role: int = VcrRole.UNUSED
    local_address: int = 0
    remote_address: int = 0
    sdap: int = 0
    connect_delay: int = 0
    data_delay: int = 0
    max_data_size: int = 0
    residual_activity: int = 0
    timeliness: int = 0
    publisher_window: int = 0
    publisher_sync: int = 0
    subscriber_window: int = 0
    subscriber_sync: int = 0
    vfd_id: int = 0
    outstanding_calling: int = 0
    outstanding_called: int = 0
    features: int = 0

    @property
    def used(self) -> bool:
        return self.role != VcrRole.UNUSED

    def serves(self, vfd_ref: int) -> bool:
        """Tell whether a host can connect to that VFD through this entry."""
        return self.role == VcrRole.SERVER and self.vfd_id == vfd_ref

    def comparable(self) -> "VcrEntry":
        """Leave out what a device may fill in or leave behind: FMS features, and an unused entry's fields."""
        return replace(self, features=0) if self.used else VcrEntry()

    @classmethod
    def usual(cls, role: int, vfd_id: int, local_address: int = 0, remote_address: int = 0) -> "VcrEntry":
        """Make an entry with the usual values for its role.

        A source's remote address tells trends from alerts.
        """
        entry = cls(role, local_address, remote_address, 0x91, _CONFIRM_DELAY_MS, _CONFIRM_DELAY_MS, 64)
        entry = replace(entry, vfd_id=vfd_id)
        if role == VcrRole.SERVER:
            return replace(entry, sdap=0x2B, max_data_size=256, residual_activity=0xFF, outstanding_called=1)
        if role == VcrRole.SOURCE:
            sdap, size = (0x03, 256) if remote_address == TREND_ADDRESS else (0x01, 64)
            return replace(
                entry, local_address=local_address or SOURCE_SELECTOR, sdap=sdap, max_data_size=size
            )
        return entry if role else cls()


@dataclass(frozen=True)
class VcrListCharacteristics(Packed):
    NAME = "the VCR list's characteristics"
    LAYOUT = Struct(
        "version" / Int16ub,
        "maximum" / Int16ub,
        "permanent" / Int16ub,
        "configured" / Int16ub,
        "first_free_index" / Int16ub,
        "dynamics" / Int8ub,
        "statistics" / Int8ub,
        "statistics_entries" / Int16ub,
    )

    version: int = 0
    maximum: int = 0
    permanent: int = 1
    configured: int = 0
    first_free_index: int = 0
    dynamics: int = 0
    statistics: int = 0
    statistics_entries: int = 0
