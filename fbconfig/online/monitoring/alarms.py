"""The alarm list. It learns from the devices' alerts, and from reading their alarm records."""

from collections import deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum

from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values.choices import bit_names
from fbconfig.library.values.literals import format_time_value
from fbconfig.library.values.scale import amount_text
from fbconfig.library.values.values import to_text
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.executor import Run, execute
from fbconfig.online.change.writes import make_writes, plan_settings, plan_writes
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.protocol.alerts import (
    Alert,
    AlertMessage,
    AlertType,
    AnalogAlert,
    DiagnosticAlert,
    DiscreteAlert,
    UpdateAlert,
    unpack_alert,
)
from fbconfig.protocol.bus import Capability, Report
from fbconfig.protocol.datatypes import Value, as_int, as_members
from fbconfig.protocol.standard import Acknowledgement
from fbconfig.words import counted

HISTORY_LENGTH = 5000
CRITICAL_PRIORITY, ADVISORY_PRIORITY = 8, 3
FIXED_PRIORITY = 2
"""Of block alarms and update events, which have no priority parameter."""
_ACTIVE_STATES = (3, 4)
_RECORDS = {
    AlertType.LOW: "LO_ALM",
    AlertType.HIGH: "HI_ALM",
    AlertType.LOW_LOW: "LO_LO_ALM",
    AlertType.HIGH_HIGH: "HI_HI_ALM",
    AlertType.DEVIATION_LOW: "DV_LO_ALM",
    AlertType.DEVIATION_HIGH: "DV_HI_ALM",
    AlertType.DISCRETE: "DISC_ALM",
    AlertType.BLOCK: "BLOCK_ALM",
    AlertType.STATIC_UPDATE: "UPDATE_EVT",
    AlertType.WRITE_LOCK: "WRITE_ALM",
}


class State(Enum):
    ACTIVE = "active"
    CLEARED = "cleared"
    EVENT = "event"


@dataclass(frozen=True)
class Alarm:
    device: str
    block: str
    record: str
    """The parameter that holds it, such as `HI_ALM`. Empty for an alert that has none."""
    label: str
    detail: str
    state: State
    acknowledged: bool
    priority: int
    stamp: int
    """On the device's clock."""

    @property
    def key(self) -> tuple[str, str, str]:
        return self.device, self.block, self.record

    @property
    def time_text(self) -> str:
        return format_time_value(self.stamp) if self.stamp else ""

    @property
    def state_text(self) -> str:
        return self.state.value.capitalize() + ("" if self.acknowledged else ", unacknowledged")

    @property
    def rank(self) -> str:
        if self.priority >= CRITICAL_PRIORITY:
            return "critical"
        return "advisory" if self.priority >= ADVISORY_PRIORITY else "low"


@dataclass(frozen=True)
class AlarmFilter:
    words: str = ""
    """Each must be somewhere in its tags or texts."""
    lowest_priority: int = 0
    only_active: bool = False
    only_unacknowledged: bool = False
    events: bool = False

    def admits(self, alarm: Alarm) -> bool:
        text = f"{alarm.device} {alarm.block}.{alarm.record} {alarm.label} {alarm.detail}".casefold()
        return (
            all(word in text for word in self.words.casefold().split())
            and alarm.priority >= self.lowest_priority
            and (alarm.state is State.ACTIVE or not self.only_active)
            and not (alarm.acknowledged and self.only_unacknowledged)
            and (alarm.state is not State.EVENT or self.events)
        )


def _is_record(parameter: Parameter) -> bool:
    return bool(parameter.member("UNACKNOWLEDGED") and parameter.member("TIME_STAMP"))


class AlarmList:
    """Use it from one thread at a time."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._standing: dict[tuple[str, str, str], Alarm] = {}
        self._seen: deque[Report] = deque(maxlen=256)
        self.history: deque[Alarm] = deque(maxlen=HISTORY_LENGTH)
        """The alerts that came, oldest first."""

    @property
    def standing(self) -> list[Alarm]:
        """Return what is active or not yet acknowledged: the most urgent first, and then the newest."""
        alarms = self._standing.values()
        return sorted(alarms, key=lambda a: (a.state is not State.ACTIVE, -a.priority, -a.stamp, a.key))

    def take(self, report: Report) -> Alarm | None:
        """Record an alert, and confirm it unless this is a visitor. It returns None for a repeat of one."""
        alarm = None
        if report not in self._seen:
            device, alert = self._session.device_at(report.address), unpack_alert(report.data)
            block = next(
                (block for block in device.blocks.values() if block.index == alert.block_index), None
            )
            if block and (parameter := _record_of(block, alert)):
                self._note(now := _from_record(block, parameter, as_members(block.read(parameter.name))))
                alarm = _as_it_was(now, block, parameter, alert)
            else:
                alarm = _without_record(device, block, alert)
            self._seen.append(report)
            self.history.append(alarm)
        if Capability.WRITE in self._session.bus.capabilities and report.event_number is not None:
            self._session.bus.acknowledge(report.address, report.index, report.event_number)
        return alarm

    def survey(self, device: LiveDevice) -> None:
        """Read a device's alarms. This finds those from before we listened, and those it does not report."""
        found = [alarm for block in device.blocks.values() for alarm in _standing_in(block)]
        self._standing = {key: alarm for key, alarm in self._standing.items() if alarm.device != device.name}
        for alarm in found:
            self._note(alarm)

    def acknowledge(self, alarm: Alarm) -> None:
        """Acknowledge an alarm in the device, so that every host sees it.

        This is refused if the alarm has come anew since it was seen.
        """
        execute(self.plan_acknowledgement([alarm]))

    def plan_acknowledgement(self, alarms: Sequence[Alarm]) -> Change[Result]:
        """Plan to acknowledge these alarms. It stops at one that has come anew since it was seen."""
        session, done = self._session, Acknowledgement.ACKNOWLEDGED.value
        session.bus.require(Capability.WRITE)
        writes = [
            plan_settings(session.block(alarm.block), {f"{alarm.record}.UNACKNOWLEDGED": done})[0]
            for alarm in alarms
        ]

        def work(run: Run) -> Result:
            for alarm, write in zip(alarms, writes, strict=True):
                now = self._still_the_same(alarm, write.place.block)
                make_writes(run, [write])
                self._note(replace(now, acknowledged=True))
            return Result(f"{counted(len(alarms), 'alarm')} acknowledged.")

        change = plan_writes(session, writes)
        change.title, change.work = f"Acknowledge {counted(len(alarms), 'alarm')}", work
        change.steps = ["The plant's operators will see the acknowledgement too."]
        return change

    def _still_the_same(self, alarm: Alarm, block: LiveBlock) -> Alarm:
        now = _from_record(block, block.parameter(alarm.record), as_members(block.read(alarm.record)))
        if now.state is not State.CLEARED and now.stamp != alarm.stamp:
            self._note(now)
            raise InputError(
                f"{alarm.block}.{alarm.record} has come anew. Look at it, and acknowledge it again."
            )
        return now

    def _note(self, alarm: Alarm) -> None:
        if alarm.state is State.ACTIVE or not alarm.acknowledged:
            self._standing[alarm.key] = alarm
        else:
            self._standing.pop(alarm.key, None)


def _standing_in(block: LiveBlock) -> list[Alarm]:
    """ALARM_SUM tells in one request that a block has no alarm."""
    records = [parameter for parameter in block.type.parameters if _is_record(parameter)]
    if "ALARM_SUM" in block.type.by_name:
        summary = as_members(block.read("ALARM_SUM"))
        if not (summary["CURRENT"] or summary["UNACKNOWLEDGED"]):
            records = [parameter for parameter in records if not parameter.member("ALARM_STATE")]
    values = ((parameter, as_members(block.read(parameter.name))) for parameter in records)
    return [
        _from_record(block, parameter, value)
        for parameter, value in values
        if value["UNACKNOWLEDGED"] == Acknowledgement.UNACKNOWLEDGED
        or value.get("ALARM_STATE") in _ACTIVE_STATES
    ]


def _from_record(block: LiveBlock, parameter: Parameter, value: Mapping[str, Value]) -> Alarm:
    if "ALARM_STATE" in value:
        state = State.ACTIVE if value["ALARM_STATE"] in _ACTIVE_STATES else State.CLEARED
        detail = _cause(block, parameter, value)
    else:
        state, detail = (
            State.EVENT,
            _change(block, as_int(value["RELATIVE_INDEX"]), as_int(value["STATIC_REVISION"])),
        )
    ranked_by = f"{parameter.name.removesuffix('_ALM')}_PRI"
    priority = block.read_int(ranked_by) if ranked_by in block.type.by_name else FIXED_PRIORITY
    names = block.device.name, block.name, parameter.name, parameter.label or parameter.name
    return Alarm(
        *names,
        detail,
        state,
        value["UNACKNOWLEDGED"] != Acknowledgement.UNACKNOWLEDGED,
        priority,
        as_int(value["TIME_STAMP"]),
    )


def _cause(block: LiveBlock, parameter: Parameter, value: Mapping[str, Value]) -> str:
    conditions = block.type.by_name.get(f"{parameter.name.removesuffix('_ALM')}_MAP")
    if conditions:
        return ", ".join(bit_names(conditions, as_int(value["SUB_CODE"])))
    if isinstance(value["VALUE"], float):
        source = (parameter.member("VALUE") or parameter).unit_from
        return amount_text(value["VALUE"], block.read_int(source) if source else 0)
    if parameter.name == "BLOCK_ALM":
        return to_text(parameter.member("SUB_CODE") or parameter, value["SUB_CODE"])
    return f"State {value['VALUE']!s}"


def _change(block: LiveBlock, offset: int, revision: int) -> str:
    parameter = block.type.by_offset.get(offset)
    return f"{parameter.name if parameter else 'Its set-up'} changed, to revision {revision}"


def _state_of(alert: Alert) -> State:
    states: dict[int, State] = {AlertMessage.RAISED: State.ACTIVE, AlertMessage.CLEARED: State.CLEARED}
    return states.get(alert.message_type, State.EVENT)


def _as_it_was(now: Alarm, block: LiveBlock, parameter: Parameter, alert: Alert) -> Alarm:
    """An alert may have waited long. It goes into the history, and only the record tells what holds now."""
    if isinstance(alert, UpdateAlert):
        detail = _change(block, alert.relative_index, alert.revision)
    elif isinstance(alert, AnalogAlert):
        detail = amount_text(alert.value, alert.unit)
    elif isinstance(alert, DiscreteAlert) and parameter.name == "BLOCK_ALM":
        detail = to_text(parameter.member("SUB_CODE") or parameter, alert.subcode)
    elif isinstance(alert, DiagnosticAlert):
        detail = _cause(block, parameter, {"SUB_CODE": alert.subcode, "VALUE": alert.value})
    else:
        detail = now.detail
    return replace(now, detail=detail, state=_state_of(alert), priority=alert.priority, stamp=alert.time)


def _without_record(device: LiveDevice, block: LiveBlock | None, alert: Alert) -> Alarm:
    kinds = {int(kind): kind.name.replace("_", " ").capitalize() for kind in AlertType if kind}
    label = kinds.get(alert.standard_type, f"Alert {alert.standard_type}/{alert.maker_type}")
    name = block.name if block else f"{device.name} index {alert.block_index}"
    return Alarm(device.name, name, "", label, "", _state_of(alert), True, alert.priority, alert.time)


def _record_of(block: LiveBlock, alert: Alert) -> Parameter | None:
    """An alert of no standard type, such as one of NE 107, is assumed to give its record's offset."""
    names = {int(kind): name for kind, name in _RECORDS.items()}
    found = block.type.by_name.get(names.get(alert.standard_type, ""))
    found = found or block.type.by_offset.get(alert.relative_index)
    return found if found and _is_record(found) else None
