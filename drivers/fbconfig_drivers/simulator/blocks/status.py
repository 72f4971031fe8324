"""STATUS octets as plain numbers, which blocks handle many thousand times a second."""

from fbconfig_drivers.simulator.blocks.store import StoredSignal

BAD = 0x00
CONFIGURATION_ERROR = 0x04
NOT_CONNECTED = 0x08
DEVICE_FAILURE = 0x0C
SENSOR_FAILURE = 0x10
NO_COMMUNICATION_LAST_VALUE = 0x14
NO_COMMUNICATION_NO_VALUE = 0x18
OUT_OF_SERVICE = 0x1C

UNCERTAIN = 0x40
SUBSTITUTE = 0x48
INACCURATE = 0x50
RANGE_VIOLATION = 0x54

GOOD = 0x80
ADVISORY_ALARM = 0x88
CRITICAL_ALARM = 0x8C
UNACKNOWLEDGED_ADVISORY_ALARM = 0x94
UNACKNOWLEDGED_CRITICAL_ALARM = 0x98

GOOD_CASCADE = 0xC0
INITIALIZATION_ACKNOWLEDGE = 0xC4
INITIALIZATION_REQUEST = 0xC8
NOT_INVITED = 0xCC
NOT_SELECTED = 0xD0
LOCAL_OVERRIDE = 0xD8
FAULT_STATE_ACTIVE = 0xDC
INITIATE_FAULT_STATE = 0xE0

LOW_LIMITED, HIGH_LIMITED, CONSTANT = 1, 2, 3
LIMITS = 0x03
WITHOUT_LIMITS = 0xFC
QUALITY = 0xC0

FAILURES = (DEVICE_FAILURE, SENSOR_FAILURE)
_NOT_FOLLOWED = (INITIALIZATION_REQUEST, NOT_INVITED, LOCAL_OVERRIDE, FAULT_STATE_ACTIVE)


def is_bad(status: int) -> bool:
    return status < UNCERTAIN


def is_usable(status: int, uncertain_too: int) -> bool:
    return status >= (UNCERTAIN if uncertain_too else GOOD)


def is_set(switch: StoredSignal) -> float:
    """Return the value of a discrete input, or 0 if it is bad.

    One without a link is the operator's to write.
    """
    status = switch["STATUS"]
    return switch["VALUE"] if status >= UNCERTAIN or status & WITHOUT_LIMITS == NOT_CONNECTED else 0


def is_followed(answer: int) -> bool:
    """Tell from the status of a back calculation whether the block downstream has closed its cascade."""
    return not is_bad(answer) and answer & WITHOUT_LIMITS not in _NOT_FOLLOWED


def asks_to_initialize(answer: int) -> bool:
    return answer & WITHOUT_LIMITS == INITIALIZATION_REQUEST


def asks_for_fault_state(status: int) -> bool:
    return status & WITHOUT_LIMITS == INITIATE_FAULT_STATE


def to_slave(answer: int, fails: bool) -> int:
    """Return the status of a cascade's output, given the answer of the block downstream."""
    if fails:
        return INITIATE_FAULT_STATE
    return INITIALIZATION_ACKNOWLEDGE if asks_to_initialize(answer) else GOOD_CASCADE


def swapped(limits: int) -> int:
    return (0, HIGH_LIMITED, LOW_LIMITED, CONSTANT)[limits]
