"""The ABB FSM4000's flow transducer: its totals, and its error and warning registers."""

from typing import ClassVar

from fbconfig.library.values import units
from fbconfig.protocol.datatypes import Value
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import Error
from fbconfig_drivers.simulator.blocks.store import Parameters
from fbconfig_drivers.simulator.clock.timeline import TICKS_PER_SECOND
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.plant.process import Span, converted
from fbconfig_drivers.simulator.transducers.transducer import ELECTRONICS_FAILURE, IO_FAILURE, Transducer

_HIGH_ALARM, _DATABASE, _OVERFLOW, _DRIVER, _CONVERTER, _EMPTY_PIPE = (1 << bit for bit in (0, 2, 4, 5, 6, 7))
_LOW_ALARM = 1 << 15
_REVERSE_FLOW, _FLOW_SIMULATION, _REGISTER_SIMULATION = 1 << 0, 1 << 6, 1 << 23
_ERRORS = {
    Fault.SENSOR_FAILURE: _CONVERTER,
    Fault.ELECTRONICS_FAILURE: _DRIVER,
    Fault.MEMORY_FAILURE: _DATABASE,
}
_HOURLY = {1349: 1034, 1324: 1088}
"""m³/h and kg/h, with the units of their totals."""


class _FsmParameters(Parameters):
    QMAX: float
    SIMULATION_VALUE: float
    MAX_ALARM: float
    MIN_ALARM: float
    TOTALIZER_FORWARD: float
    TOTALIZER_REVERSE: float
    TOTALIZER_NET: float
    QMAX_UNIT: int
    TOTALIZER_UNIT: int
    TOTALIZER_RESET: int
    SIMULATION_MODE: int
    EMPTY_PIPE_DETECTOR: int
    ERROR_WARNING_SIMULATION: int
    SIMULATED_ERRORS: int
    SIMULATED_WARNINGS: int
    START_ZERO_ADJUST: int


class FsmTransducer(Transducer):
    values: _FsmParameters
    PARAMETERS: ClassVar = ("QMAX", "QMAX_UNIT", "TOTALIZER_UNIT", "ERROR_REGISTER", "SIMULATED_WARNINGS")
    FAULTS: ClassVar = {
        Fault.ELECTRONICS_FAILURE: (Error.MAINTENANCE_NOW, ELECTRONICS_FAILURE),
        Fault.SENSOR_FAILURE: (Error.INPUT_FAILURE, IO_FAILURE),
        Fault.EMPTY_PIPE: (0, 0),
    }

    def start(self) -> None:
        super().start()
        self._totalled_at = self.device.timeline.now
        self._total_unit: int = self.values["TOTALIZER_UNIT"]

    @property
    def sensed(self) -> list[int]:
        return [self.primary]

    @property
    def _flow(self) -> float:
        if self.values["SIMULATION_MODE"]:
            return float(self.values["SIMULATION_VALUE"] * self.values["QMAX"] / 100)
        return 0.0 if Fault.EMPTY_PIPE in self.device.faults else self.sensor.reading

    @property
    def beyond_range(self) -> bool:
        by_hand = self.sensor.held or self.values["SIMULATION_MODE"]
        return bool(by_hand and abs(self._flow) > 1.05 * self.values["QMAX"])

    @property
    def _sees_empty_pipe(self) -> bool:
        return Fault.EMPTY_PIPE in self.device.faults and bool(self.values["EMPTY_PIPE_DETECTOR"])

    def refresh(self) -> None:
        super().refresh()
        self._total()
        values, flow = self.values, self._flow
        errors = sum(bit for fault, bit in _ERRORS.items() if fault in self.device.faults)
        errors |= _OVERFLOW * self.beyond_range | _EMPTY_PIPE * self._sees_empty_pipe
        if self.sensor.held or values["SIMULATION_MODE"]:
            errors |= _HIGH_ALARM * (abs(flow) * 100 > values["MAX_ALARM"] * values["QMAX"])
            errors |= _LOW_ALARM * (abs(flow) * 100 < values["MIN_ALARM"] * values["QMAX"])
        warnings = _REVERSE_FLOW * (flow < 0) | _FLOW_SIMULATION * bool(values["SIMULATION_MODE"])
        if values["ERROR_WARNING_SIMULATION"]:
            errors, warnings = values["SIMULATED_ERRORS"], values["SIMULATED_WARNINGS"] | _REGISTER_SIMULATION
        for kind, bits in (("ERROR", errors), ("WARNING", warnings)):
            self.raw[f"{kind}_REGISTER"] = bits
            self.raw[f"MASKED_{kind}S"] = bits & self.int_of(f"{kind}_MASK")
            self.raw[f"{kind}_HISTORY"] = bits | self.int_of(f"{kind}_HISTORY")

    def _total(self) -> None:
        values, now, unit = self.values, self.device.timeline.now, self.sensor.unit
        hours, self._totalled_at = (now - self._totalled_at) / TICKS_PER_SECOND / 3600, now
        hourly = next((each for each in _HOURLY if units.quantity(each) == units.quantity(unit)), None)
        if hourly and hours and self.state == status.GOOD:
            amount = converted(
                converted(self._flow, unit, hourly) * hours, _HOURLY[hourly], values["TOTALIZER_UNIT"]
            )
            values["TOTALIZER_FORWARD" if amount > 0 else "TOTALIZER_REVERSE"] += abs(amount)
            values["TOTALIZER_NET"] += amount

    def sensed_for(self, number: int, span: Span) -> tuple[int | None, Span]:
        return number if number == self.primary else None, span

    def measure(self, number: int) -> tuple[int, float]:
        self._total()
        if number != self.primary:
            totals = {"SECONDARY_VALUE": "TOTALIZER_FORWARD", "THIRD_VALUE": "TOTALIZER_REVERSE"}
            return self.state, self.float_of(totals.get(self.channels[number].value_from, "TOTALIZER_NET"))
        if self.state == status.GOOD and self._sees_empty_pipe:
            return status.SENSOR_FAILURE, 0.0
        return (
            status.RANGE_VIOLATION if self.state == status.GOOD and self.beyond_range else self.state,
            self._flow,
        )

    def before_read(self) -> None:
        self.refresh()
        super().before_read()

    def written(self, name: str, old: Value) -> None:
        values = self.values
        self._mirror(name)
        cleared = name == "TOTALIZER_RESET" and self.raw[name]
        units_change = self._total_unit, values["TOTALIZER_UNIT"]
        self._total_unit = values["TOTALIZER_UNIT"]
        for total in ("TOTALIZER_FORWARD", "TOTALIZER_REVERSE", "TOTALIZER_NET"):
            self.raw[total] = 0.0 if cleared else converted(self.float_of(total), *units_change)
        if name == "START_ZERO_ADJUST" and self.raw[name]:
            self.trim_lower(0)
        values.update({"TOTALIZER_RESET": 0, "START_ZERO_ADJUST": 0})
        super().written(name, old)

    def _mirror(self, name: str) -> None:
        """Some settings have one name of ABB's and one of the standard's."""
        values, scale = self.values, self.values["PRIMARY_VALUE_RANGE"]
        if name == "PRIMARY_VALUE_RANGE":
            values.update({"QMAX": scale["EU_100"], "QMAX_UNIT": scale["UNITS_INDEX"]})
        elif name in ("QMAX", "QMAX_UNIT"):
            scale.update({"EU_100": values["QMAX"], "UNITS_INDEX": values["QMAX_UNIT"]})
        elif name in ("TOTALIZER_UNIT", "SECONDARY_VALUE_UNIT"):
            values["TOTALIZER_UNIT"] = values["SECONDARY_VALUE_UNIT"] = self.int_of(name)
