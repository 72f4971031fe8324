"""The standard records, and the status that travels with every value."""

from dataclasses import dataclass
from enum import IntEnum

from fbconfig.protocol import datatypes as types
from fbconfig.protocol.datatypes import (
    FLOAT,
    TIME_VALUE,
    UNSIGNED8,
    UNSIGNED16,
    UNSIGNED32,
    DataType,
    Kind,
    Record,
    Simple,
)

BITS8, BITS16, BITS32 = (Simple(Kind.BIT_STRING, size) for size in (1, 2, 4))


def _record(**members: DataType) -> Record:
    return Record(tuple(members.items()))


def _alarm(sub_code: Simple, value: Simple) -> Record:
    return _record(
        UNACKNOWLEDGED=UNSIGNED8, ALARM_STATE=UNSIGNED8, TIME_STAMP=TIME_VALUE, SUB_CODE=sub_code, VALUE=value
    )


def _simulate(value: Simple) -> Record:
    return _record(
        SIMULATE_STATUS=UNSIGNED8,
        SIMULATE_VALUE=value,
        TRANSDUCER_STATUS=UNSIGNED8,
        TRANSDUCER_VALUE=value,
        ENABLE_DISABLE=UNSIGNED8,
    )


VALUE_FLOAT = _record(STATUS=UNSIGNED8, VALUE=FLOAT)
VALUE_DISCRETE = _record(STATUS=UNSIGNED8, VALUE=UNSIGNED8)
VALUE_BIT_STRING = _record(STATUS=UNSIGNED8, VALUE=BITS16)
SCALE = _record(EU_100=FLOAT, EU_0=FLOAT, UNITS_INDEX=UNSIGNED16, DECIMAL=types.INTEGER8)
MODE = _record(TARGET=BITS8, ACTUAL=BITS8, PERMITTED=BITS8, NORMAL=BITS8)
ACCESS_PERMISSIONS = _record(GRANT=BITS8, DENY=BITS8)
ALARM_FLOAT = _alarm(UNSIGNED16, FLOAT)
ALARM_DISCRETE = _alarm(UNSIGNED16, UNSIGNED8)
ALARM_DIAGNOSTIC = _alarm(UNSIGNED32, UNSIGNED8)
UPDATE_EVENT = _record(
    UNACKNOWLEDGED=UNSIGNED8,
    UPDATE_STATE=UNSIGNED8,
    TIME_STAMP=TIME_VALUE,
    STATIC_REVISION=UNSIGNED16,
    RELATIVE_INDEX=UNSIGNED16,
)
ALARM_SUMMARY = _record(CURRENT=BITS16, UNACKNOWLEDGED=BITS16, UNREPORTED=BITS16, DISABLED=BITS16)
SIMULATE_FLOAT = _simulate(FLOAT)
SIMULATE_DISCRETE = _simulate(UNSIGNED8)
SIMULATE_DIAGNOSTIC = _record(
    DIAGNOSTIC_SIMULATE_VALUE=BITS32, DIAGNOSTIC_VALUE=BITS32, ENABLE_DISABLE=UNSIGNED8
)
_TEST_TYPES = (
    *(types.BOOLEAN, types.INTEGER8, types.INTEGER16, types.INTEGER32, UNSIGNED8, UNSIGNED16, UNSIGNED32),
    *(FLOAT, Simple(Kind.VISIBLE_STRING, 32), Simple(Kind.OCTET_STRING, 32), types.DATE),
    *(types.TIME_OF_DAY, types.TIME_DIFFERENCE, BITS16, TIME_VALUE),
)
TEST = Record(tuple((f"VALUE_{number}", member) for number, member in enumerate(_TEST_TYPES, 1)))


_NOT_SELECTED = 4
"""A sub-status of Good (cascade)."""


class Quality(IntEnum):
    BAD = 0
    UNCERTAIN = 1
    GOOD = 2
    GOOD_CASCADE = 3


_SUB_STATUSES = {
    Quality.BAD: "configuration error|not connected|device failure|sensor failure|"
    "no communication, last value|no communication, no value|out of service",
    Quality.UNCERTAIN: "last usable value|substitute value|initial value|inaccurate sensor conversion|"
    "unit range violation|sub-normal",
    Quality.GOOD: "active block alarm|active advisory alarm|active critical alarm|unacknowledged block alarm|"
    "unacknowledged advisory alarm|unacknowledged critical alarm",
    Quality.GOOD_CASCADE: "initialization acknowledge|initialization request|not invited|not selected|"
    "do not select|local override|fault state active|initiate fault state",
}
_LIMITS = ("", "low-limited", "high-limited", "constant")


@dataclass(frozen=True, slots=True)
class Status:
    """The parts of a STATUS octet."""

    quality: Quality
    sub_status: int = 0
    limit: int = 0

    @classmethod
    def of(cls, octet: int) -> "Status":
        return cls(Quality(octet >> 6), octet >> 2 & 0x0F, octet & 3)

    @property
    def octet(self) -> int:
        return self.quality << 6 | self.sub_status << 2 | self.limit

    @property
    def is_good(self) -> bool:
        return self.quality >= Quality.GOOD

    @property
    def is_not_selected(self) -> bool:
        """Tell whether a control selector answers that it follows another input."""
        return self.quality is Quality.GOOD_CASCADE and self.sub_status == _NOT_SELECTED

    @property
    def asks_for_fault_state(self) -> bool:
        return (self.quality, self.sub_status) == (Quality.GOOD_CASCADE, 8)

    def __str__(self) -> str:
        """Such as `Bad, sensor failure, constant`."""
        names = ["", *_SUB_STATUSES[self.quality].split("|")]
        detail = names[self.sub_status] if self.sub_status < len(names) else f"sub-status {self.sub_status}"
        quality = "Good" if self.is_good else self.quality.name.capitalize()
        return ", ".join(part for part in (quality, detail, _LIMITS[self.limit]) if part)
