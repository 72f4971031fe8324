"""The Yokogawa EJA: its pressure transducer, and the DEVICE_STATUS words of its resource block."""

from typing import ClassVar

from fbconfig.protocol.codec import decode
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.structures import BITS32
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.algorithms.pid import BYPASS_ON
from fbconfig_drivers.simulator.blocks.bits import MAN, OOS, Error
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.resource import ResourceBlock
from fbconfig_drivers.simulator.blocks.store import Parameters
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.plant.process import converted
from fbconfig_drivers.simulator.transducers.transducer import Transducer

TRIM_ENABLE, TRIM_CLEAR = 1, 2
STATIC_PRESSURE, TEMPERATURE = 2, 3
"""Sensors. No AI can select the temperature."""
_CELSIUS, _MEGAPASCAL = 1001, 1132
_TEMPERATURES = (-50, 130)
_HIGHEST_STATIC_MPA = 1.1 * 14
"""110% of the working pressure, which is assumed."""
_TRIMS = ("CAL_POINT_LO", "CAL_POINT_HI", "TRIM_PV_ZERO")


class _EjaParameters(Parameters):
    TRIM_MODE: int


class EjaTransducer(Transducer):
    values: _EjaParameters
    PARAMETERS: ClassVar = ("PRIMARY_VALUE_RANGE", "SENSOR_RANGE", "TERTIARY_VALUE", "TRIM_MODE")
    OTHER_SENSORS: ClassVar = {TEMPERATURE: ("TERTIARY_VALUE", "TERTIARY_VALUE_UNIT")}

    @property
    def static_pressure_too_high(self) -> bool:
        sensor = self.device.channels.sensor(STATIC_PRESSURE)
        return sensor.held and converted(sensor.value, sensor.unit, _MEGAPASCAL) > _HIGHEST_STATIC_MPA

    @property
    def temperature_abnormal(self) -> bool:
        sensor = self.device.channels.sensor(TEMPERATURE)
        return (
            sensor.held
            and not _TEMPERATURES[0] <= converted(sensor.value, sensor.unit, _CELSIUS) <= _TEMPERATURES[1]
        )

    @property
    def zero_abnormal(self) -> bool:
        """Tell whether the zero adjustment lies more than 10% beyond the sensor's range."""
        return bool(self.sensor.trim_offset) and abs(self.sensor.trim_offset) > 1.1 * self.sensor_range()[1]

    def measure(self, number: int) -> tuple[int, float]:
        state, value = super().measure(number)
        if state >= status.UNCERTAIN and number == self.primary and self.zero_abnormal:
            return status.CONFIGURATION_ERROR, value
        if state == status.GOOD and self.static_pressure_too_high:
            return status.INACCURATE if number == STATIC_PRESSURE else status.UNCERTAIN, value
        return status.UNCERTAIN if state == status.GOOD and self.temperature_abnormal else state, value

    def before_read(self) -> None:
        """Bring the values up to date. Their units follow those of the AI blocks."""
        super().before_read()
        low, high = self.sensor_range()
        self.values["PRIMARY_VALUE_RANGE"].update(
            {"EU_0": low, "EU_100": high, "UNITS_INDEX": self.sensor.unit}
        )
        self.values["SECONDARY_VALUE_UNIT"] = self.device.channels.sensor(STATIC_PRESSURE).unit

    def check(self, name: str, value: Value) -> None:
        if name in _TRIMS and self.values["TRIM_MODE"] != TRIM_ENABLE:
            raise DeviceError.of(Refusal.CONSTRAINT_CONFLICT, "see TRIM_MODE")
        super().check(name, value)

    def written(self, name: str, old: Value) -> None:
        super().written(name, old)
        if name == "TRIM_PV_ZERO":
            self.trim_lower(self.float_of(name))
        elif name == "TRIM_MODE" and self.raw[name] == TRIM_CLEAR:
            self.clear_trims()


class EjaResource(ResourceBlock):
    PARAMETERS: ClassVar = ("DEVICE_STATUS_1", "DEVICE_STATUS_2", "DEVICE_STATUS_3")

    def before_read(self) -> None:
        """Work out the status words. The masks are those of the manual's tables 7.1 to 7.3, in wire order."""
        super().before_read()
        for name, masks in zip(
            self.PARAMETERS, (self._setting(), self._sensor(), self._blocks()), strict=True
        ):
            word = sum(mask for mask, applies in masks.items() if applies)
            self.raw[name] = decode(BITS32, word.to_bytes(4))

    def _setting(self) -> dict[int, bool]:
        links = {0x8000 >> position % 16: True for position in self.device.connections.not_open}
        return links | {
            0x00800000: self.allows_simulation,
            0x00400000: self.actual == OOS,
            0x00080000: Fault.MEMORY_FAILURE in self.device.faults,
        }

    def _sensor(self) -> dict[int, bool]:
        faults = self.device.faults
        masks = {
            0x00000040: Fault.MEMORY_FAILURE in faults,
            0x00000020: Fault.ELECTRONICS_FAILURE in faults,
            0x00000001: Fault.SENSOR_FAILURE in faults,
        }
        for transducer in self.device.transducers:
            if isinstance(transducer, EjaTransducer):
                masks[0x00001000] = transducer.zero_abnormal
                masks[0x00000400] = transducer.temperature_abnormal
                masks[0x00000200] = transducer.static_pressure_too_high
                masks[0x00000100] = transducer.beyond_range
        return masks

    def _blocks(self) -> dict[int, bool]:
        masks = {0x08000000: any(transducer.target == OOS for transducer in self.device.transducers)}
        blocks = {block.type.slot: block for block in self.device.blocks if isinstance(block, FunctionBlock)}
        for slot, first in (("AI1", 0x00000100), ("AI2", 0x00001000)):
            if block := blocks.get(slot):
                masks[first] = block.actual == OOS
                masks[first << 1] = block.actual == MAN
                masks[first << 2] = bool(block.values["BLOCK_ERR"] & Error.SIMULATION)
        if block := blocks.get("AI1"):
            masks[0x00000800] = not block.period
        if block := blocks.get("PID1"):
            masks[0x00000001], masks[0x00000002] = block.actual == OOS, block.values["BYPASS"] == BYPASS_ON
        return masks
