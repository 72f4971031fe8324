"""A block's alarms and its update event: their records, their bits in ALARM_SUM, and their alerts."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias, TypedDict

from fbconfig.protocol.alerts import Alert, AlertMessage, AlertType, AnalogAlert, DiscreteAlert, UpdateAlert
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import OOS
from fbconfig_drivers.simulator.blocks.numbers import single, span
from fbconfig_drivers.simulator.blocks.store import StoredScale

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.blocks.block import Block

DISCRETE_ALARM_BIT, BLOCK_ALARM_BIT = 0, 7
ACKNOWLEDGED, UNACKNOWLEDGED = 1, 2
CRITICAL_PRIORITY = 8

_FIXED_PRIORITY = 2
"""Of block alarms and update events."""
_CLEAR_REPORTED, _ACTIVE_REPORTED = 1, 3
_REPORTED, _NOT_REPORTED = 1, 2
_BLOCK_ERR_OFFSET = 6


class _AlertHead(TypedDict):
    block_index: int
    key: int
    standard_type: AlertType
    message_type: AlertMessage
    priority: int
    time: int


def alert_head(block: "Block", kind: AlertType, message: AlertMessage, priority: int) -> _AlertHead:
    return {
        "block_index": block.index,
        "key": block.values["ALERT_KEY"],
        "standard_type": kind,
        "message_type": message,
        "priority": priority,
        "time": block.device.timeline.time_value,
    }


@dataclass(eq=False)
class Alarm:
    block: "Block"
    name: str
    bit: int
    """In ALARM_SUM and ACK_OPTION."""
    kind: AlertType
    priority_name: str = ""
    about: int = _BLOCK_ERR_OFFSET
    """The offset of the parameter that its alerts refer to."""
    active: bool = False
    subcode: int = 0

    @property
    def priority(self) -> int:
        return self.block.int_of(self.priority_name) if self.priority_name else _FIXED_PRIORITY

    @property
    def enabled(self) -> bool:
        summary = self.block.values.get("ALARM_SUM")
        return self.priority > 0 and not (summary and summary["DISABLED"] >> self.bit & 1)

    @property
    def unacknowledged(self) -> bool:
        return self.block.members_of(self.name)["UNACKNOWLEDGED"] == UNACKNOWLEDGED

    def set(self, active: bool, subcode: int = 0, value: float = 0, unit: int = 0) -> None:
        """Raise or clear the alarm. Another subcode raises an active alarm anew."""
        active = active and self.enabled
        if active == self.active and (subcode == self.subcode or not active):
            return
        self.active, self.subcode = active, subcode
        block, record = self.block, self.block.members_of(self.name)
        record.update({"TIME_STAMP": block.device.timeline.time_value, "SUB_CODE": subcode, "VALUE": value})
        if active:
            automatic = block.values.get("ACK_OPTION", 0) >> self.bit & 1
            record["UNACKNOWLEDGED"] = ACKNOWLEDGED if automatic else UNACKNOWLEDGED
        reported = not self.priority_name or self.priority >= block.device.dialect.lowest_reported_priority
        self._show(waiting=reported)
        if reported:
            block.device.notifier.post(self.name, self.alert(value, unit), lambda: self._show(waiting=False))

    def reset(self) -> None:
        if self.active:
            self.active = False
            self._show(waiting=False)

    def summarize_acknowledgement(self) -> None:
        self._summarize("UNACKNOWLEDGED", self.unacknowledged)

    def alert(self, value: float, unit: int) -> Alert:
        message = AlertMessage.RAISED if self.active else AlertMessage.CLEARED
        head, subcode = alert_head(self.block, self.kind, message, self.priority), self.subcode
        if AlertType.LOW <= self.kind <= AlertType.DEVIATION_HIGH:
            return AnalogAlert(
                value=single(value), relative_index=self.about, subcode=subcode, unit=unit, **head
            )
        return DiscreteAlert(value=int(value), relative_index=self.about, subcode=subcode, unit=unit, **head)

    def _show(self, waiting: bool) -> None:
        state = _ACTIVE_REPORTED if self.active else _CLEAR_REPORTED
        self.block.members_of(self.name)["ALARM_STATE"] = state + waiting
        self._summarize("CURRENT", self.active)
        self._summarize("UNREPORTED", waiting)
        self.summarize_acknowledgement()

    def _summarize(self, member: Literal["CURRENT", "UNACKNOWLEDGED", "UNREPORTED"], on: bool) -> None:
        if summary := self.block.values.get("ALARM_SUM"):
            summary[member] = summary[member] & ~(1 << self.bit) | on << self.bit


class UpdateEvent:
    """The changes made while a block is out of service are reported as one, when it is back."""

    def __init__(self, block: "Block") -> None:
        self._block = block
        self.due = False

    def record(self, offset: int) -> None:
        values = self._block.values
        values["UPDATE_EVT"].update(
            {
                "UNACKNOWLEDGED": UNACKNOWLEDGED,
                "UPDATE_STATE": _NOT_REPORTED,
                "TIME_STAMP": self._block.device.timeline.time_value,
                "STATIC_REVISION": values["ST_REV"],
                "RELATIVE_INDEX": offset,
            }
        )
        self.due = True
        if self._block.actual != OOS:
            self.report()

    def report(self) -> None:
        block, event = self._block, self._block.values["UPDATE_EVT"]
        self.due = False
        head = alert_head(block, AlertType.STATIC_UPDATE, AlertMessage.EVENT, _FIXED_PRIORITY)
        alert = UpdateAlert(relative_index=event["RELATIVE_INDEX"], revision=event["STATIC_REVISION"], **head)
        block.device.notifier.post("UPDATE_EVT", alert, self._confirmed)

    def _confirmed(self) -> None:
        self._block.values["UPDATE_EVT"]["UPDATE_STATE"] = _REPORTED


_Limit: TypeAlias = Literal["HI_HI_LIM", "HI_LIM", "LO_LO_LIM", "LO_LIM", "DV_HI_LIM", "DV_LO_LIM"]
_LIMIT_ALARMS: dict[str, tuple[_Limit, int, AlertType]] = {
    "HI_HI": ("HI_HI_LIM", 1, AlertType.HIGH_HIGH),
    "HI": ("HI_LIM", 2, AlertType.HIGH),
    "LO_LO": ("LO_LO_LIM", 3, AlertType.LOW_LOW),
    "LO": ("LO_LIM", 4, AlertType.LOW),
    "DV_HI": ("DV_HI_LIM", 5, AlertType.DEVIATION_HIGH),
    "DV_LO": ("DV_LO_LIM", 6, AlertType.DEVIATION_LOW),
}


class LimitAlarms:
    """The process alarms of an AI or a PID."""

    def __init__(self, block: "Block", about: int) -> None:
        self._values = block.values
        self.all = [
            Alarm(block, f"{prefix}_ALM", bit, kind, f"{prefix}_PRI", about)
            for prefix, (_, bit, kind) in _LIMIT_ALARMS.items()
            if f"{prefix}_ALM" in block.values
        ]
        self._watched: list[tuple[Alarm, _Limit, int, bool]] = []

    def follow_setup(self) -> None:
        self._watched = [
            (
                alarm,
                _LIMIT_ALARMS[alarm.name.removesuffix("_ALM")][0],
                1 if "HI" in alarm.name else -1,
                "DV" in alarm.name,
            )
            for alarm in self.all
            if alarm.enabled or alarm.active
        ]

    def clear(self) -> None:
        for alarm, *_ in self._watched:
            alarm.set(False)

    def watch(self, value: float, deviation: float, scale: StoredScale) -> int:
        """Check the limits, and return the Good status that tells of the most urgent active alarm."""
        worst = status.GOOD
        for alarm, limit, direction, of_deviation in self._watched:
            watched = deviation if of_deviation else value
            slack = abs(span(scale)) * self._values["ALARM_HYS"] / 100 if alarm.active else 0
            beyond = (watched - self._values[limit]) * direction + slack > 0
            if beyond or alarm.active:
                alarm.set(beyond, 0, watched, int(scale["UNITS_INDEX"]))
            if alarm.active:
                worst = max(worst, alarm_status(alarm))
        return worst


def alarm_status(alarm: Alarm) -> int:
    if alarm.priority >= CRITICAL_PRIORITY:
        return status.UNACKNOWLEDGED_CRITICAL_ALARM if alarm.unacknowledged else status.CRITICAL_ALARM
    return status.UNACKNOWLEDGED_ADVISORY_ALARM if alarm.unacknowledged else status.ADVISORY_ALARM
