"""The types of what a block holds. At run time all of it is plain dicts, which blocks change in place."""

from collections.abc import Mapping
from typing import TypedDict, cast

from fbconfig.protocol.datatypes import Value


class StoredSignal(TypedDict):
    """A value with its status. A discrete value is a whole number."""

    STATUS: int
    VALUE: float


class StoredScale(TypedDict):
    EU_100: float
    EU_0: float
    UNITS_INDEX: int
    DECIMAL: int


class StoredModes(TypedDict):
    TARGET: int
    ACTUAL: int
    PERMITTED: int
    NORMAL: int


class StoredSimulation(TypedDict):
    SIMULATE_STATUS: int
    SIMULATE_VALUE: float
    TRANSDUCER_STATUS: int
    TRANSDUCER_VALUE: float
    ENABLE_DISABLE: int


class StoredDiagnosticSimulation(TypedDict):
    DIAGNOSTIC_SIMULATE_VALUE: int
    DIAGNOSTIC_VALUE: int
    ENABLE_DISABLE: int


class StoredAlarmSummary(TypedDict):
    CURRENT: int
    UNACKNOWLEDGED: int
    UNREPORTED: int
    DISABLED: int


class StoredUpdateEvent(TypedDict):
    UNACKNOWLEDGED: int
    UPDATE_STATE: int
    TIME_STAMP: int
    STATIC_REVISION: int
    RELATIVE_INDEX: int


class Parameters(TypedDict, total=False):
    """The parameters that the algorithms name. Each block has those of its own kind.

    A class for one maker's block extends this with the maker's parameters.
    """

    BKCAL_IN: StoredSignal
    CAS_IN: StoredSignal
    FF_VAL: StoredSignal
    FIELD_VAL: StoredSignal
    FIELD_VAL_D: StoredSignal
    IN: StoredSignal
    IN_LO: StoredSignal
    OP_SELECT: StoredSignal
    OUT: StoredSignal
    OUT_D: StoredSignal
    OUT_PTRIP: StoredSignal
    OUT_TRIP: StoredSignal
    PRE_OUT: StoredSignal
    PV: StoredSignal
    PV_D: StoredSignal
    RESET_CONFIRM: StoredSignal
    RESET_IN: StoredSignal
    ROUT_IN: StoredSignal
    ROUT_OUT: StoredSignal
    SELECTED: StoredSignal
    SP: StoredSignal
    TRK_IN_D: StoredSignal
    TRK_VAL: StoredSignal

    FF_SCALE: StoredScale
    OUT_SCALE: StoredScale
    PRIMARY_VALUE_RANGE: StoredScale
    PV_SCALE: StoredScale
    SENSOR_RANGE: StoredScale
    TRK_SCALE: StoredScale
    XD_SCALE: StoredScale

    ALARM_SUM: StoredAlarmSummary
    FD_SIMULATE: StoredDiagnosticSimulation
    MODE_BLK: StoredModes
    SIMULATE: StoredSimulation
    SIMULATE_D: StoredSimulation
    UPDATE_EVT: StoredUpdateEvent
    CURVE_X: list[float]
    CURVE_Y: list[float]
    IN_ARRAY: list[float]
    OUT_ARRAY: list[float]
    SIM_ENABLE_MSG: str | bytes

    ALARM_HYS: float
    BAL_TIME: float
    BETA: float
    BIAS: float
    CAL_MIN_SPAN: float
    CAL_POINT_HI: float
    CAL_POINT_LO: float
    CLOCK_PER: float
    COMP_HI_LIM: float
    COMP_LO_LIM: float
    DV_HI_LIM: float
    DV_LO_LIM: float
    FF_GAIN: float
    FSTATE_TIME: float
    GAIN: float
    GAMMA: float
    GOOD_LIM: float
    HI_HI_LIM: float
    HI_LIM: float
    HYSTVAL: float
    LAG_TIME: float
    LEAD_TIME: float
    LOW_CUT: float
    LO_LIM: float
    LO_LO_LIM: float
    N_RESET: float
    OUT_HI_LIM: float
    OUT_LO_LIM: float
    PCT_INCL: float
    PRE_TRIP: float
    PV_FTIME: float
    RA_FTIME: float
    RANGE_HI: float
    RANGE_LO: float
    RATE: float
    RESET: float
    RTOTAL: float
    SP_HI_LIM: float
    SP_LO_LIM: float
    SP_RATE_DN: float
    SP_RATE_UP: float
    SRTOTAL: float
    SSP: float
    STOTAL: float
    T1_RATE: float
    TOTAL_SP: float
    UNCERT_LIM: float
    UNIT_CONV: float

    ACK_OPTION: int
    ALERT_KEY: int
    ALGO_TYPE: int
    ARITH_TYPE: int
    BLOCK_ERR: int
    BYPASS: int
    CAL_UNIT: int
    CHANNEL: int
    CLR_FSTATE: int
    CONFIRM_TIME: int
    CONTROL_OPTS: int
    DD_REV: int
    DEV_REV: int
    DEV_TYPE: int
    DISC_LIM: int
    FAULT_STATE: int
    FEATURES: int
    FEATURE_SEL: int
    FSTATE_STATUS: int
    INPUT_OPTS: int
    INTEG_OPTS: int
    INTEG_TYPE: int
    IO_OPTS: int
    LIM_NOTIFY: int
    LOCKVAL: int
    L_TYPE: int
    MANUFAC_ID: int
    MAX_NOTIFY: int
    MIN_GOOD: int
    MO_OPTS: int
    OP_CMD_INT: int
    RESTART: int
    RS_STATE: int
    SECONDARY_VALUE_UNIT: int
    SELECT_TYPE: int
    SEL_TYPE: int
    SET_FSTATE: int
    SHED_OPT: int
    SHED_RCAS: int
    SHED_ROUT: int
    STATUS_OPTS: int
    ST_REV: int
    SWAP_2: int
    TIME_UNIT1: int
    TIME_UNIT2: int
    WRITE_LOCK: int
    XD_ERROR: int


def typed(raw: dict[str, Value]) -> tuple[Parameters, Mapping[str, StoredSignal]]:
    """Return the same dict twice: with its parameters' types, and for the names of values with a status.

    Nothing is copied or checked here. `has_algorithm` admits only a function block whose parameters have
    the standard's form, and a host's write is decoded by the parameter's data type.
    """
    return cast("tuple[Parameters, Mapping[str, StoredSignal]]", (raw, raw))
