"""A transducer block with what the standard ones share: measured values, errors and two-point trims."""

from functools import cached_property
from typing import ClassVar

from fbconfig.library.model import Channel
from fbconfig.protocol.datatypes import Value, as_float
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.bits import AUTO, OOS, Error
from fbconfig_drivers.simulator.blocks.block import Block
from fbconfig_drivers.simulator.blocks.store import StoredScale
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.plant.process import Sensor, Span, converted
from fbconfig_drivers.simulator.transducers.channels import hardware_status

CALIBRATION_ERROR, ELECTRONICS_FAILURE, MECHANICAL_FAILURE, IO_FAILURE = 18, 20, 21, 22
"""Of XD_ERROR."""
_POSITIONS = {"FINAL_VALUE": "FINAL_POSITION_VALUE", "FINAL_VALUE_D": "FINAL_POSITION_VALUE_D"}
"""What an output block asks for, and where the valve is."""
_OVERRANGE = 0.1


class Transducer(Block):
    """It has no schedule: it works its values out when a block or a host asks for them."""

    FAULTS: ClassVar[dict[Fault, tuple[int, int]]] = {
        Fault.ELECTRONICS_FAILURE: (Error.MAINTENANCE_NOW, ELECTRONICS_FAILURE),
        Fault.SENSOR_FAILURE: (Error.INPUT_FAILURE, MECHANICAL_FAILURE),
    }
    """What each shows in BLOCK_ERR and XD_ERROR."""

    OTHER_SENSORS: ClassVar[dict[int, tuple[str, str]]] = {}
    """Beside the channels: numbers for the panel, with the parameters for the value and its unit."""

    state = status.BAD
    """The status of its values, as far as its mode and the hardware decide it."""

    @cached_property
    def channels(self) -> dict[int, Channel]:
        """Return the channels whose value is one of the block's parameters."""
        others = {
            number: Channel(number, self.type.by_name[value].label, self.type.slot, value, unit)
            for number, (value, unit) in self.OTHER_SENSORS.items()
        }
        return {
            number: channel
            for number, channel in (others | dict(self.device.type.channels)).items()
            if channel.transducer == self.type.slot
            and (parameter := self.type.by_name.get(channel.value_from))
            and parameter.data_type in (VALUE_FLOAT, VALUE_DISCRETE)
            and channel.value_from not in _POSITIONS
        }

    @property
    def sensed(self) -> list[int]:
        """Return the channels that have a sensor, and are not worked out from another."""
        return list(self.channels)

    @cached_property
    def primary(self) -> int:
        """Return the channel that trims act on, or 0 if the block has none."""
        return next((n for n, channel in self.channels.items() if channel.value_from == "PRIMARY_VALUE"), 0)

    @property
    def beyond_range(self) -> bool:
        """Tell whether the sensor is beyond its range.

        Only a value set by hand can be: a sensor that a process moves is taken to be sized for it.
        """
        if not (self.primary and self.sensor.held and "SENSOR_RANGE" in self.values):
            return False
        low, high = self.sensor_range()
        margin = _OVERRANGE * max(abs(low), abs(high))
        return low < high and not low - margin <= self.sensor.value <= high + margin

    @property
    def sensor(self) -> Sensor:
        return self.device.channels.sensor(self.primary)

    def sensor_range(self) -> tuple[float, float]:
        return self.range_in_unit(self.values["SENSOR_RANGE"])

    def range_in_unit(self, scale: StoredScale) -> tuple[float, float]:
        """Return the ends of a scale, in the unit of the primary value."""
        units = int(scale["UNITS_INDEX"]), self.sensor.unit
        return converted(scale["EU_0"], *units), converted(scale["EU_100"], *units)

    def unit_of(self, channel: Channel) -> int:
        """Return the unit that the block holds for a channel, or 0 if it holds none."""
        parameter = self.type.by_name.get(channel.value_from)
        name, _, member = (channel.unit_from or (parameter.unit_from if parameter else "")).partition(".")
        value = self.raw.get(name, 0)
        return int(as_float(value.get(member, 0) if isinstance(value, dict) else value))

    def refresh(self) -> None:
        """Follow its target mode, the resource block and the faults."""
        stopped, faults = self.permitted(self.target) == OOS, self.device.faults
        self.set_actual(OOS if stopped or self.device.resource.actual == OOS or self.setup_errors() else AUTO)
        if self.actual == OOS:
            self.state = status.OUT_OF_SERVICE if stopped else status.BAD
        else:
            self.state = hardware_status(faults)
        shown = [self.FAULTS[fault] for fault in self.FAULTS if fault in faults and self.shows_faults]
        self.values["XD_ERROR"] = shown[0][1] if shown else 0
        errors = self.setup_errors() | Error.OUT_OF_SERVICE * (self.actual == OOS)
        for error, _ in shown:
            errors |= error
        self.set_errors(errors)
        if self.update_event.due and self.actual != OOS:
            self.update_event.report()

    @property
    def shows_faults(self) -> bool:
        return self is self.device.transducers[0]

    def setup_errors(self) -> int:
        return 0

    def sensed_for(self, number: int, span: Span) -> tuple[int | None, Span]:
        """Return the sensor that takes a channel over a span, if there is one, and its own span."""
        return number, span

    def measure(self, number: int) -> tuple[int, float]:
        """Return a channel's status and value."""
        state = self.state
        if state == status.GOOD and self.beyond_range:
            state = status.INACCURATE if number == self.primary else status.UNCERTAIN
        return state, self.device.channels.sensor(number).reading

    def before_read(self) -> None:
        """Bring the values up to date.

        They go on in OOS, with a bad status, so that a trim can be watched.
        """
        for number, channel in self.channels.items():
            state, value = self.measure(number)
            if self.type.by_name[channel.value_from].data_type == VALUE_DISCRETE:
                value = round(min(max(value, 0), 0xFF))
            self.signals[channel.value_from].update({"STATUS": state, "VALUE": value})

    def show_output(self, channel: Channel, wanted: float, reached: float) -> None:
        for name, value in ((channel.value_from, wanted), (_POSITIONS.get(channel.value_from, ""), reached)):
            record = self.raw.get(name)
            if isinstance(record, dict) and type(record.get("VALUE")) is type(value):
                record.update({"STATUS": self.state, "VALUE": value})

    def check(self, name: str, value: Value) -> None:
        if self.primary and name in ("CAL_POINT_LO", "CAL_POINT_HI"):
            self.check_calibration_point(name, as_float(value))

    def check_calibration_point(self, name: str, value: float) -> None:
        points = {point: as_float(self.raw.get(point, 0)) for point in ("CAL_POINT_LO", "CAL_POINT_HI")} | {
            name: value
        }
        if points["CAL_POINT_HI"] - points["CAL_POINT_LO"] < self.values.get("CAL_MIN_SPAN", 0):
            raise DeviceError.of(Refusal.EXCEEDS_LIMIT, "CAL_MIN_SPAN")
        if "SENSOR_RANGE" in self.values:
            low, high = self.sensor_range()
            slack = (high - low) * 1e-6
            if low < high and not low - slack <= self.calibration_value(value) <= high + slack:
                raise DeviceError.of(Refusal.EXCEEDS_LIMIT, "SENSOR_RANGE")
        if name == "CAL_POINT_HI" and self.trims_on_write and not self.can_trim_upper(value):
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "input too far")

    trims_on_write = True
    """Writing a calibration point makes the present reading that value."""

    def written(self, name: str, old: Value) -> None:
        self.follow_units()
        if self.primary and self.trims_on_write and name == "CAL_POINT_LO":
            self.trim_lower(self.float_of(name))
        elif self.primary and self.trims_on_write and name == "CAL_POINT_HI":
            self.trim_upper(self.float_of(name))

    def restart(self, defaults: bool) -> None:
        super().restart(defaults)
        self.follow_units()

    def follow_units(self) -> None:
        for number, channel in self.channels.items():
            if channel.unit_from:
                self.device.channels.set_unit(number, self.unit_of(channel))

    def calibration_value(self, value: float) -> float:
        return converted(value, self.values.get("CAL_UNIT", 0), self.sensor.unit)

    def trim_lower(self, value: float) -> None:
        """Shift the whole line."""
        self.sensor.trim_offset += self.calibration_value(value) - self.sensor.reading

    def _upper_correction(self, value: float) -> tuple[float, float]:
        """The lower calibration point, and the factor about it that makes the reading this value."""
        low = self.calibration_value(self.values.get("CAL_POINT_LO", 0))
        above = self.sensor.reading - low
        return low, (self.calibration_value(value) - low) / above if above else 0.0

    def can_trim_upper(self, value: float) -> bool:
        return 0.5 <= self._upper_correction(value)[1] <= 2

    def trim_upper(self, value: float) -> None:
        """Turn the line about the lower calibration point."""
        sensor, (low, factor) = self.sensor, self._upper_correction(value)
        sensor.trim_gain *= factor
        sensor.trim_offset = low + (sensor.trim_offset - low) * factor

    def clear_trims(self) -> None:
        self.sensor.trim_gain, self.sensor.trim_offset = 1.0, 0.0
