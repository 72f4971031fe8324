"""Masks of the standard bit strings, as plain numbers: arithmetic on enums is too slow for a block."""

from fbconfig.protocol.datatypes import Mode

ROUT, RCAS, CAS, AUTO, MAN, LO, IMAN, OOS = (int(mode) for mode in Mode)
AUTOMATIC = AUTO | CAS | RCAS


class Error:
    """BLOCK_ERR."""

    OTHER = 1 << 0
    CONFIGURATION = 1 << 1
    LINK = 1 << 2
    SIMULATION = 1 << 3
    LOCAL_OVERRIDE = 1 << 4
    FAULT_STATE = 1 << 5
    MAINTENANCE_SOON = 1 << 6
    INPUT_FAILURE = 1 << 7
    OUTPUT_FAILURE = 1 << 8
    STATIC_DATA_LOST = 1 << 10
    READBACK = 1 << 12
    MAINTENANCE_NOW = 1 << 13
    OUT_OF_SERVICE = 1 << 15


class Io:
    """IO_OPTS."""

    INVERT = 1 << 0
    TRACK_IN_MAN = 1 << 1
    TRACK_IN_LO = 1 << 3
    TRACK_RETAINED = 1 << 4
    INCREASE_TO_CLOSE = 1 << 5
    FAULT_STATE_TO_VALUE = 1 << 6
    FAULT_VALUE_ON_RESTART = 1 << 7
    MAN_ON_FAULT_STATE = 1 << 8
    PV_FOR_BKCAL = 1 << 9
    LOW_CUTOFF = 1 << 10


class OnStatus:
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


class Control:
    """CONTROL_OPTS."""

    BYPASS_ENABLE = 1 << 0
    TRACK_IN_MAN = 1 << 1
    TRACK_IN_ROUT = 1 << 2
    TRACK_IN_LO = 1 << 3
    TRACK_RETAINED = 1 << 4
    DIRECT_ACTING = 1 << 5
    OUTPUT_TRACKS_IF_BAD = 1 << 6
    OUTPUT_TRACKS = 1 << 7
    OUTPUT_TRACKS_IN_MAN = 1 << 8
    PV_FOR_BKCAL = 1 << 9
    ADJUSTS_SP = 1 << 10
    BKCAL_WITH_IN_1 = 1 << 11
    SP_LIMITS_IN_CASCADE = 1 << 12
    NO_OUT_LIMITS_IN_MAN = 1 << 13


class Feature:
    """FEATURES and FEATURE_SEL."""

    REPORTS = 1 << 1
    FAULT_STATE = 1 << 2
    SOFT_LOCK = 1 << 3
