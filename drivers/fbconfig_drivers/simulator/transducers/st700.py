"""The Honeywell ST 700: its pressure and flow transducers, and its resource block."""

import math
from typing import ClassVar

from fbconfig.library.values import units
from fbconfig.protocol.datatypes import Value, as_int
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import OOS, Error
from fbconfig_drivers.simulator.blocks.numbers import from_fraction, has_span, span, to_fraction
from fbconfig_drivers.simulator.blocks.resource import ResourceBlock
from fbconfig_drivers.simulator.blocks.store import Parameters, StoredScale, StoredSignal
from fbconfig_drivers.simulator.plant.process import Span, converted
from fbconfig_drivers.simulator.transducers.transducer import Transducer

ZERO_CORRECT, LRV_CORRECT, URV_CORRECT, CORRECTS_RESET = 1, 2, 3, 4
SUCCESS, FAILED = 1, 2
_LEVEL = "QUATENARY_VALUE"
_LARGEST_CORRECTION = 0.05
"""Of the upper range limit. The manual calls more than this excessive."""
_USUAL_FLOW_UNITS = (1349, 1324)
"""By FLOW_TYPE: m³/h and kg/h."""


class _St700Parameters(Parameters, total=False):
    CAL_STATUS: int
    TANK_RANGE: StoredScale
    LEVEL_COEFF: list[float]
    FLOW_TYPE: int
    FLOW_UNITS: int
    RATED_FLOW: float
    DIFFERENTIAL_PRESSURE: StoredSignal
    PRESSURE_UNITS: int
    HW_SIMULATE_JUMPER_STATE: int
    MAINTENANCE_MODE: int


class PressureTransducer(Transducer):
    values: _St700Parameters
    PARAMETERS: ClassVar = ("PRIMARY_VALUE_RANGE", "SENSOR_RANGE", "CAL_ACTION", "CAL_STATUS", "LEVEL_COEFF")
    trims_on_write = False

    @property
    def sensed(self) -> list[int]:
        return [number for number in super().sensed if not self._is_level(number)]

    def _is_level(self, number: int) -> bool:
        return number in self.channels and self.channels[number].value_from == _LEVEL

    def sensed_for(self, number: int, span: Span) -> tuple[int | None, Span]:
        """A process moves a level's height, in percent of the tank; the polynomial makes a volume of it."""
        if not self._is_level(number):
            return number, span
        tank = self.values["TANK_RANGE"]
        low, high = (from_fraction(height / 100, tank) for height in (span.low, span.high))
        return self.primary, Span(low, high, int(tank["UNITS_INDEX"]))

    def measure(self, number: int) -> tuple[int, float]:
        if not self._is_level(number):
            return super().measure(number)
        (state, pressure), tank = super().measure(self.primary), self.values["TANK_RANGE"]
        height = to_fraction(converted(pressure, self.sensor.unit, tank["UNITS_INDEX"]), tank)
        volume = 0.0
        for coefficient in reversed(self.values["LEVEL_COEFF"]):
            volume = volume * height + coefficient
        return state if has_span(tank) else min(state, status.CONFIGURATION_ERROR), 100 * volume

    def written(self, name: str, old: Value) -> None:
        super().written(name, old)
        if name == "CAL_ACTION" and self.raw[name]:
            self.values["CAL_STATUS"] = SUCCESS if self._correct(self.int_of(name)) else FAILED
            self.raw[name] = 0

    def _correct(self, action: int) -> bool:
        """It fails if the pressure is not near the point."""
        if action == CORRECTS_RESET:
            self.clear_trims()
            return True
        point = {LRV_CORRECT: self.values["CAL_POINT_LO"], URV_CORRECT: self.values["CAL_POINT_HI"]}.get(
            action, 0
        )
        correction = abs(self.calibration_value(point) - self.sensor.reading)
        if correction > _LARGEST_CORRECTION * self.sensor_range()[1]:
            return False
        if action != URV_CORRECT:
            self.trim_lower(point)
        elif self.can_trim_upper(point):
            self.trim_upper(point)
        else:
            return False
        return True


class FlowTransducer(Transducer):
    """The flow is RATED_FLOW times the root of the pressure's share of its upper range value."""

    values: _St700Parameters
    PARAMETERS: ClassVar = (
        "FLOW_TYPE",
        "FLOW_UNITS",
        "RATED_FLOW",
        "DIFFERENTIAL_PRESSURE",
        "PRESSURE_UNITS",
    )

    @property
    def sensed(self) -> list[int]:
        return []

    @property
    def _pressure(self) -> Transducer:
        return self.device.transducers[0]

    def setup_errors(self) -> int:
        scale = self._pressure.values.get("PRIMARY_VALUE_RANGE")
        usable = scale and self._pressure.target != OOS and scale["EU_0"] >= 0 and span(scale) > 0
        return 0 if usable else Error.CONFIGURATION

    def sensed_for(self, number: int, span: Span) -> tuple[int | None, Span]:
        rated, pressure = self.values["RATED_FLOW"], self._pressure
        if not rated > 0 or self.actual == OOS:
            return None, span
        root = math.sqrt(abs(pressure.values["PRIMARY_VALUE_RANGE"]["EU_100"])) / rated
        return pressure.primary, Span(span.low * root, span.high * root, pressure.sensor.unit, squared=True)

    def measure(self, number: int) -> tuple[int, float]:
        if self.setup_errors() or not self.values["RATED_FLOW"] > 0:
            return status.CONFIGURATION_ERROR, 0.0
        state, pressure = self._pressure.measure(self._pressure.primary)
        share = max(pressure, 0) / self._pressure.values["PRIMARY_VALUE_RANGE"]["EU_100"]
        return state if self.state == status.GOOD else self.state, self.values["RATED_FLOW"] * math.sqrt(
            share
        )

    def before_read(self) -> None:
        super().before_read()
        state, pressure = self._pressure.measure(self._pressure.primary)
        self.values["DIFFERENTIAL_PRESSURE"].update({"STATUS": state, "VALUE": pressure})
        self.values["PRESSURE_UNITS"] = self._pressure.sensor.unit

    def check(self, name: str, value: Value) -> None:
        usual = _USUAL_FLOW_UNITS[bool(self.values["FLOW_TYPE"])]
        if name == "FLOW_UNITS" and units.quantity(as_int(value)) != units.quantity(usual):
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "see FLOW_TYPE")

    def written(self, name: str, old: Value) -> None:
        if name == "FLOW_TYPE" and self.raw[name] != old:
            self.values.update(
                {"FLOW_UNITS": _USUAL_FLOW_UNITS[bool(self.raw[name])], "RATED_FLOW": math.nan}
            )
        super().written(name, old)


class St700Resource(ResourceBlock):
    values: _St700Parameters
    PARAMETERS: ClassVar = ("HW_SIMULATE_JUMPER_STATE", "MAINTENANCE_MODE")

    def before_read(self) -> None:
        super().before_read()
        self.values["HW_SIMULATE_JUMPER_STATE"] = int(self.device.simulate_jumper)
        self.values["MAINTENANCE_MODE"] = int(self.actual == OOS)
