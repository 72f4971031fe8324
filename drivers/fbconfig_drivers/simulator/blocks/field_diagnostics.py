"""NAMUR NE 107: a device's conditions, sorted by its maps into four categories with an alarm each."""

from typing import TYPE_CHECKING

from fbconfig.protocol.alerts import Alert, AlertMessage, AlertType, DiagnosticAlert, DiscreteAlert
from fbconfig_drivers.simulator.blocks.alarms import Alarm, alert_head
from fbconfig_drivers.simulator.blocks.bits import OOS
from fbconfig_drivers.simulator.blocks.function_block import SIMULATION_OFF, SIMULATION_ON
from fbconfig_drivers.simulator.device.faults import Fault

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.blocks.resource import ResourceBlock

_CATEGORIES = {"FD_FAIL": 8, "FD_OFFSPEC": 9, "FD_MAINT": 10, "FD_CHECK": 11}
"""With their bits in ALARM_SUM."""
_PARTS = ("ACTIVE", "MAP", "MASK", "ALM", "PRI")
_CHECK_FUNCTION = 1
_SHOWN_AS = {
    Fault.SENSOR_FAILURE: ("FD_FAIL", 0, ("meter body fault", "sensor fail")),
    Fault.ELECTRONICS_FAILURE: ("FD_FAIL", 1, ("board fault", "electronics fail")),
    Fault.MEMORY_FAILURE: ("FD_FAIL", 2, ("memory", "board fault")),
    Fault.MAINTENANCE_DUE: ("FD_MAINT", 0, ("maintenance", "low supply")),
    Fault.STUCK_VALVE: ("FD_OFFSPEC", 1, ("deviation",)),
    None: ("FD_OFFSPEC", 0, ("overload", "out of range")),
}
"""Each fault's usual category, its place there, and words that name it. None is a value out of range."""


class DiagnosticAlarm(Alarm):
    def alert(self, value: float, unit: int) -> Alert:
        """Make the alert. Without a fourth alert object it is discrete, and names the first condition."""
        message = AlertMessage.RAISED if self.active else AlertMessage.CLEARED
        head = alert_head(self.block, self.kind, message, self.priority)
        if self.block.device.notifier.has_diagnostic_alerts:
            return DiagnosticAlert(
                relative_index=self.about, subcode=self.subcode, source_block=self.block.index, **head
            )
        first = max((self.subcode & -self.subcode).bit_length() - 1, 0)
        return DiscreteAlert(relative_index=self.about, subcode=first, **head)


class FieldDiagnostics:
    def __init__(self, block: "ResourceBlock") -> None:
        self._block = block
        offsets = {name: parameter.offset for name, parameter in block.type.by_name.items()}
        self.alarms = [
            DiagnosticAlarm(
                block, f"{name}_ALM", bit, AlertType.UNDEFINED, f"{name}_PRI", offsets[f"{name}_ALM"]
            )
            for name, bit in _CATEGORIES.items()
        ]
        self._conditions = {fault: self._condition_for(*shown) for fault, shown in _SHOWN_AS.items()}

    @staticmethod
    def fits(block: "ResourceBlock") -> bool:
        names = [f"{category}_{part}" for category in _CATEGORIES for part in _PARTS]
        return all(name in block.type.by_name for name in (*names, "FD_SIMULATE"))

    def _condition_for(self, category: str, place: int, words: tuple[str, ...]) -> int:
        """The bit that the description names so, or else one that ships mapped to the category."""
        names = self._block.type.by_name[f"{category}_MAP"].choices
        named = [bit for word in words for bit, name in names.items() if word in name.casefold()]
        mapped = [bit for bit in range(32) if self._block.int_of(f"{category}_MAP") >> bit & 1]
        bits = named or mapped[place:] or mapped
        return 1 << bits[0] if bits else 0

    def refresh(self) -> None:
        block, values, device = self._block, self._block.values, self._block.device
        conditions = 0
        for fault in device.faults:
            conditions |= self._conditions.get(fault, 0)
        for transducer in device.transducers:
            conditions |= _CHECK_FUNCTION * (transducer.target == OOS)
            conditions |= self._conditions[None] * bool(transducer.beyond_range)
        simulate = values["FD_SIMULATE"]
        simulate["DIAGNOSTIC_VALUE"] = conditions
        if simulate["ENABLE_DISABLE"] == SIMULATION_ON and block.allows_simulation:
            conditions = simulate["DIAGNOSTIC_SIMULATE_VALUE"]
        else:
            simulate["ENABLE_DISABLE"] = SIMULATION_OFF
        for category, alarm in zip(_CATEGORIES, self.alarms, strict=True):
            active = block.raw[f"{category}_ACTIVE"] = conditions & block.int_of(f"{category}_MAP")
            unmasked = active & ~block.int_of(f"{category}_MASK")
            if unmasked or alarm.active:
                alarm.set(bool(unmasked), unmasked or alarm.subcode)
