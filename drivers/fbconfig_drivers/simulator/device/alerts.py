"""A device's alert reporting: it sends, repeats until confirmed, and holds back beyond LIM_NOTIFY."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from fbconfig.protocol.alerts import Alert, AnalogAlert, DiagnosticAlert, DiscreteAlert, UpdateAlert
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.bus import Report
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.device.room import can_grow
from fbconfig_drivers.simulator.link.dictionary import Entry, Variable
from fbconfig_drivers.simulator.traits import Trait

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

_KINDS: tuple[type[Alert], ...] = (AnalogAlert, DiscreteAlert, UpdateAlert, DiagnosticAlert)
"""In the order of the alert objects."""


@dataclass
class _Notice:
    alert: Alert
    confirmed: Callable[[], None]
    event_number: int = 0
    sent: int = 0


class Notifier:
    """Each alarm has one alert under way at most, and one waiting: its latest."""

    def __init__(self, device: "SimulatedDevice") -> None:
        self._device = device
        self._waiting: dict[tuple[int, str], _Notice] = {}
        self._under_way: dict[tuple[int, str], _Notice] = {}
        self._last = [kind() for kind in _KINDS]
        self._event_number = 0
        span = device.type.layout.alerts
        grows = Trait.DIAGNOSTIC_ALERTS in device.traits and can_grow(device.type, span)
        self.count = span.count + (grows and span.count == len(_KINDS) - 1)
        """Of its alert objects."""

    @property
    def has_diagnostic_alerts(self) -> bool:
        return self.count >= len(_KINDS)

    def entry(self, position: int) -> Entry:
        return Variable(self._last[position if position < len(_KINDS) else 1].pack)

    def post(self, name: str, alert: Alert, confirmed: Callable[[], None]) -> None:
        """Queue an alert. `confirmed` is called when the host has confirmed the alarm's latest alert."""
        self._waiting[alert.block_index, name] = _Notice(alert, confirmed)
        self.send()

    def confirm(self, index: int, event_number: int) -> None:
        """Take the host's confirmation of an alert. Confirming twice does no harm."""
        span = self._device.type.layout.alerts
        if not span.start <= index < span.start + max(self.count, len(_KINDS) - 1):
            raise DeviceError.of(Refusal.NO_SUCH_OBJECT)
        for key, notice in list(self._under_way.items()):
            if notice.event_number == event_number:
                del self._under_way[key]
                if key not in self._waiting:
                    notice.confirmed()
        self.send()

    def forget(self) -> None:
        self._waiting.clear()
        self._under_way.clear()

    def send(self) -> None:
        """Repeat what is overdue, and send what there is room for, the most urgent first."""
        device = self._device
        if not (device.resource.reports and LinkService.ALERT in device.connections.reporting):
            return
        limit, patience = device.resource.values["LIM_NOTIFY"], device.resource.values["CONFIRM_TIME"]
        for notice in self._under_way.values():
            if limit and 0 < patience <= device.timeline.now - notice.sent:
                self._transmit(notice)
        if len(self._under_way) >= limit:
            return
        for key in sorted(self._waiting, key=lambda key: -self._waiting[key].alert.priority):
            if key not in self._under_way and len(self._under_way) < limit:
                notice = self._under_way[key] = self._waiting.pop(key)
                notice.event_number = self._event_number = self._event_number % 0xFFFF + 1
                self._transmit(notice)

    def _transmit(self, notice: _Notice) -> None:
        device, position = self._device, _KINDS.index(type(notice.alert))
        self._last[position], notice.sent = notice.alert, device.timeline.now
        index = device.type.layout.alerts.start + position
        device.link.report(Report(device.address, index, notice.alert.pack(), notice.event_number))
