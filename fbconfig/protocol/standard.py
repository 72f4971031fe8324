"""The values and bits that the standard gives to the parameters of its blocks.

Bits are masks of plain numbers, in which FF bit n is `1 << n`. The simulator keeps its own copy.
"""

from enum import IntEnum

NOT_SET = 0
"""What most choices hold in a device as shipped."""
FIELD_ADDRESSES = range(0x14, 0xF8)
"""The node addresses that a field device may keep."""
NODE_ADDRESSES = range(0x10, FIELD_ADDRESSES.stop)
"""The permanent addresses, with those of hosts and bridges."""
REPORTED_PRIORITY = 2
"""The lowest priority at which an alarm is sent to the host."""


class Linearization(IntEnum):
    """L_TYPE."""

    DIRECT = 1
    INDIRECT = 2
    SQUARE_ROOT = 3


class WriteLock(IntEnum):
    """WRITE_LOCK."""

    UNLOCKED = 1
    LOCKED = 2


class Bypass(IntEnum):
    """BYPASS."""

    OFF = 1
    ON = 2


class Simulation(IntEnum):
    """ENABLE_DISABLE of SIMULATE, SIMULATE_D and FD_SIMULATE."""

    OFF = 1
    ON = 2


class Restart(IntEnum):
    """RESTART."""

    RUN = 1
    RESOURCE = 2
    DEFAULTS = 3
    PROCESSOR = 4


class Swap(IntEnum):
    """SWAP_2."""

    OFF = 1
    ON = 2


class Acknowledgement(IntEnum):
    """UNACKNOWLEDGED of an alarm or an event."""

    ACKNOWLEDGED = 1
    UNACKNOWLEDGED = 2


class IntegratorOption:
    """INTEG_OPTS."""

    ACCUMULATE_1 = 1 << 0
    ACCUMULATE_2 = 1 << 1
    FLOW_FORWARD = 1 << 2
    FLOW_REVERSE = 1 << 3
    CARRY = 1 << 6
    CONFIRM_RESET = 1 << 8


class BlockError:
    """BLOCK_ERR."""

    OTHER = 1 << 0
    CONFIGURATION = 1 << 1
    LINK = 1 << 2
    SIMULATION = 1 << 3
    """In a resource block it means that the simulation jumper is on."""
    LOCAL_OVERRIDE = 1 << 4
    FAULT_STATE = 1 << 5
    MAINTENANCE_SOON = 1 << 6
    INPUT_FAILURE = 1 << 7
    OUTPUT_FAILURE = 1 << 8
    MEMORY_FAILURE = 1 << 9
    STATIC_DATA_LOST = 1 << 10
    NON_VOLATILE_DATA_LOST = 1 << 11
    READBACK = 1 << 12
    MAINTENANCE_NOW = 1 << 13
    POWER_UP = 1 << 14
    OUT_OF_SERVICE = 1 << 15


class Feature:
    """FEATURES and FEATURE_SEL."""

    REPORTS = 1 << 1
    FAULT_STATE = 1 << 2
    SOFT_LOCK = 1 << 3
    HARD_LOCK = 1 << 4
    OUTPUT_READBACK = 1 << 5


class IoOption:
    """IO_OPTS."""

    INVERT = 1 << 0
    SP_TRACKS_IN_MAN = 1 << 1
    SP_TRACKS_IN_LO = 1 << 3
    SP_TRACKS_RETAINED = 1 << 4
    INCREASE_TO_CLOSE = 1 << 5
    FAULT_STATE_TO_VALUE = 1 << 6
    FAULT_VALUE_ON_RESTART = 1 << 7
    MAN_ON_FAULT_STATE = 1 << 8
    PV_FOR_BKCAL = 1 << 9
    LOW_CUTOFF = 1 << 10
    LATCH_FAULT_STATE = 1 << 11
    UNITS_CONVERSION = 1 << 12


class StatusOption:
    """STATUS_OPTS."""

    IFS_IF_IN_BAD = 1 << 0
    IFS_IF_CAS_IN_BAD = 1 << 1
    USE_UNCERTAIN = 1 << 2
    PROPAGATE_FORWARD = 1 << 3
    PROPAGATE_BACKWARD = 1 << 4
    MAN_IF_IN_BAD = 1 << 5
    UNCERTAIN_IF_LIMITED = 1 << 6
    BAD_IF_LIMITED = 1 << 7
    UNCERTAIN_IN_MAN = 1 << 8
    NEXT_MODE_IF_CAS_IN_BAD = 1 << 9
    MAN_IF_TRACK_BAD = 1 << 10
    IFS_IF_TRACK_BAD = 1 << 11


class ControlOption:
    """CONTROL_OPTS."""

    BYPASS_ENABLE = 1 << 0
    SP_TRACKS_IN_MAN = 1 << 1
    SP_TRACKS_IN_ROUT = 1 << 2
    SP_TRACKS_IN_LO = 1 << 3
    SP_TRACKS_RETAINED = 1 << 4
    DIRECT_ACTING = 1 << 5
    TRACK_IF_BAD = 1 << 6
    TRACK_ENABLE = 1 << 7
    TRACK_IN_MAN = 1 << 8
    PV_FOR_BKCAL = 1 << 9
    ADJUSTABLE_BIAS = 1 << 10
    BKCAL_WITH_IN_1 = 1 << 11
    SP_LIMITS_IN_CASCADE = 1 << 12
    NO_OUT_LIMITS_IN_MAN = 1 << 13


class AlarmBit:
    """ALARM_SUM and ACK_OPTION."""

    BLOCK = 1 << 7


PROCESS_ALARM_BITS = {
    name: 1 << bit for bit, name in enumerate(("DISC", "HI_HI", "HI", "LO_LO", "LO", "DV_HI", "DV_LO"))
}
"""Each process alarm's bit in ALARM_SUM, by the start of its parameters' names."""
