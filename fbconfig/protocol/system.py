"""System management: the objects of the SMIB, with their offsets in its groups."""

from dataclasses import dataclass

from construct import Int16ub, Int32ub, Struct

from fbconfig.protocol.packed import TAG, Packed, typed

SM_SUPPORT_OFFSET = 0
TIMER_OFFSETS = {"T1": 1, "T2": 2, "T3": 3}
"""In the agent group."""

CURRENT_TIME_OFFSET = 0
LOCAL_TIME_OFFSET = 1
CLOCK_INTERVAL_OFFSET = 2
TIME_RECEIVED_OFFSET = 3
PRIMARY_PUBLISHER_OFFSET = 4
PUBLISHER_OFFSET = 5
MACROCYCLE_OFFSET = 7
"""In the sync and scheduling group."""

DEVICE_ID_OFFSET = 0
TAG_OFFSET = 1
OPERATIONAL_POWERUP_OFFSET = 2
"""In the address assignment group."""

FUNCTION_BLOCK_VFD_OFFSET = 1
"""In the VFD list."""

SCHEDULE_VERSION_OFFSET = 0
"""In the block schedule group. Writing 0 to it is assumed to clear every block start."""
FIRST_START_OFFSET = 1

IDLE = 0xFFFFFFFF


@dataclass(frozen=True)
class VfdEntry(Packed):
    NAME = "a VFD entry"
    LAYOUT = Struct("reference" / Int32ub, "tag" / typed(TAG))

    reference: int = 0
    tag: str = ""


@dataclass(frozen=True)
class BlockStart(Packed):
    NAME = "a block start"
    LAYOUT = Struct("offset" / Int32ub, "block_index" / Int16ub, "vfd_ref" / Int32ub)

    offset: int = IDLE
    """From the start of the macrocycle, in 1/32 ms."""
    block_index: int = 0
    vfd_ref: int = 0

    @property
    def used(self) -> bool:
        return self.offset != IDLE and self.block_index != 0

    def comparable(self) -> "BlockStart":
        return self if self.used else BlockStart()
