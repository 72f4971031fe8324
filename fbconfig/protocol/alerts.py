"""Alerts: the alarms and update events that a device reports."""

from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from construct import Int8ub, Int16ub, Int64sb, Struct

from fbconfig.protocol.datatypes import FLOAT, Kind, Simple
from fbconfig.protocol.packed import Packed, typed
from fbconfig.protocol.padding import has_size


class AlertType(IntEnum):
    UNDEFINED = 0
    LOW = 1
    HIGH = 2
    LOW_LOW = 3
    HIGH_HIGH = 4
    DEVIATION_LOW = 5
    DEVIATION_HIGH = 6
    DISCRETE = 7
    BLOCK = 8
    STATIC_UPDATE = 9
    WRITE_LOCK = 10
    LINK_UPDATE = 11
    TREND_UPDATE = 12


class AlertMessage(IntEnum):
    EVENT = 1
    CLEARED = 2
    RAISED = 3


_ALERT_HEAD = Struct(
    "block_index" / Int16ub,
    "key" / Int8ub,
    "standard_type" / Int8ub,
    "maker_type" / Int8ub,
    "message_type" / Int8ub,
    "priority" / Int8ub,
    "time" / Int64sb,
)


def _alarm_layout(value: Any) -> Any:
    return _ALERT_HEAD + Struct(
        "subcode" / Int16ub, "value" / value, "relative_index" / Int16ub, "unit" / Int16ub
    )


@dataclass(frozen=True)
class Alert(Packed):
    """What the kinds of alert share. The order of their members is known, the sizes assumed."""

    NAME = "an alert"
    LAYOUT = _ALERT_HEAD

    block_index: int = 0
    key: int = 0
    standard_type: int = 0
    maker_type: int = 0
    message_type: int = 0
    priority: int = 0
    time: int = 0
    relative_index: int = 0


@dataclass(frozen=True)
class AnalogAlert(Alert):
    LAYOUT = _alarm_layout(typed(FLOAT))

    subcode: int = 0
    value: float = 0
    unit: int = 0


@dataclass(frozen=True)
class DiscreteAlert(Alert):
    LAYOUT = _alarm_layout(Int8ub)

    subcode: int = 0
    value: int = 0
    unit: int = 0


@dataclass(frozen=True)
class UpdateAlert(Alert):
    LAYOUT = _ALERT_HEAD + Struct("revision" / Int16ub, "relative_index" / Int16ub)

    revision: int = 0


@dataclass(frozen=True)
class DiagnosticAlert(Alert):
    """An alert of field diagnostics (NE 107). Its subcode has a bit for each condition."""

    LAYOUT = _ALERT_HEAD + Struct(
        "subcode" / typed(Simple(Kind.BIT_STRING, 4)),
        "value" / Int8ub,
        "relative_index" / Int16ub,
        "source_block" / Int16ub,
    )

    subcode: int = 0
    value: int = 0
    source_block: int = 0


def unpack_alert(data: bytes) -> Alert:
    """Decode an alert, whose size tells its kind. Of an unknown kind, only the shared members are read.

    Where padding lets several kinds fit, the standard type decides.
    """
    head = Alert.unpack(data)
    kinds = (_usual_kind(head.standard_type), AnalogAlert, DiscreteAlert, UpdateAlert, DiagnosticAlert)
    return next((kind.unpack(data) for kind in kinds if has_size(data, kind.size())), head)


def _usual_kind(standard_type: int) -> type[Alert]:
    if AlertType.LOW <= standard_type <= AlertType.DEVIATION_HIGH:
        return AnalogAlert
    if standard_type in (AlertType.DISCRETE, AlertType.BLOCK, AlertType.WRITE_LOCK):
        return DiscreteAlert
    updates = (AlertType.STATIC_UPDATE, AlertType.LINK_UPDATE, AlertType.TREND_UPDATE)
    return UpdateAlert if standard_type in updates else DiagnosticAlert
