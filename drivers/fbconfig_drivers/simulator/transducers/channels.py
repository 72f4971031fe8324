"""What an input or output block finds at the channel that it names."""

from typing import TYPE_CHECKING

from fbconfig.library.model import Channel
from fbconfig.library.values import units
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.store import StoredScale
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.plant.process import Sensor, Span, Valve, converted

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice
    from fbconfig_drivers.simulator.transducers.transducer import Transducer

_CELSIUS, _AMBIENT = 1001, 20.0
_FAILURES = {
    Fault.ELECTRONICS_FAILURE: status.DEVICE_FAILURE,
    Fault.SENSOR_FAILURE: status.SENSOR_FAILURE,
    Fault.MEMORY_FAILURE: status.BAD,
}


def hardware_status(faults: set[Fault]) -> int:
    return next((state for fault, state in _FAILURES.items() if fault in faults), status.GOOD)


class Channels:
    """Where no file describes the channels, any but 0 is a sensor or a valve behind the first transducer."""

    def __init__(self, device: "SimulatedDevice") -> None:
        self._device = device
        self.sensors: dict[int, Sensor] = {}
        self._owners: dict[int, Transducer | None] = {}

    def describe(self, number: int) -> Channel:
        known = (each.channels.get(number) for each in self._device.transducers)
        found = self._device.type.channels.get(number) or next(filter(None, known), None)
        return found or Channel(number, f"Channel {number}")

    def measured(self) -> list[int]:
        """Return the channels that have a sensor of their own, as far as files and input blocks show them."""
        described = (number for transducer in self._device.transducers for number in transducer.sensed)
        owners = ((number, self._owner(number)) for number in self.sensors)
        used = (number for number, owner in owners if not (owner and number in owner.channels))
        return sorted({*described, *used})

    def sensor(self, number: int) -> Sensor:
        if number not in self.sensors:
            self.sensors[number] = Sensor()
            owner = self._owner(number)
            self.set_unit(number, owner.unit_of(self.describe(number)) if owner else 0)
        return self.sensors[number]

    def set_unit(self, number: int, unit: int) -> None:
        """Set a sensor's unit. At rest, a temperature is that of a room, and everything else is zero."""
        sensor = self.sensor(number)
        if not sensor.unit and not sensor.held and units.quantity(unit) == units.quantity(_CELSIUS):
            sensor.value, sensor.unit = _AMBIENT, _CELSIUS
        sensor.set_unit(unit)

    def _owner(self, number: int) -> "Transducer | None":
        if number not in self._owners:
            slot, transducers = self.describe(number).transducer, self._device.transducers
            self._owners[number] = next((each for each in transducers if slot in ("", each.type.slot)), None)
        return self._owners[number]

    def select(self, number: int, unit: int | None = None) -> bool:
        """Tell whether a block may use the channel with this unit. A channel that has none adopts it."""
        described = self._device.type.channels
        if not number or (described and number not in described):
            return False
        if unit is None:
            return True
        channel, owner = self.describe(number), self._owner(number)
        if channel.units and unit not in channel.units:
            return False
        if owner and channel.unit_from:
            return unit == owner.unit_of(channel)
        self.set_unit(number, unit)
        return True

    def drive(self, slot: str, number: int, scale: StoredScale | None, configured: bool) -> None:
        """Let the processes move the device's sensors, before an input block reads its channel.

        The first block that a host has configured fixes which sensor is at its tapping, and the true span.
        A block that runs as it was shipped fixes nothing.
        """
        for tapping in self._device.tappings:
            channel, span = tapping.channel, tapping.span
            if channel is None and tapping.slot == slot:
                channel, span = self._sensed(number, scale) if scale else (number, None)
                if any(other.channel == channel for other in self._device.tappings):
                    continue
                if channel is not None and configured:
                    tapping.fit(channel, span)
                    span = tapping.span
            if channel is not None:
                sensor, percent = self.sensor(channel), tapping.process.value
                sensor.follow(span.at(percent, sensor.unit) if span else percent >= 50)

    def _sensed(self, number: int, scale: StoredScale) -> tuple[int | None, Span]:
        """Return the sensor behind a channel, and what it sees while the channel goes through a scale."""
        unit, owner = self.sensor(number).unit, self._owner(number)
        low, high = (
            converted(end, int(scale["UNITS_INDEX"]), unit) for end in (scale["EU_0"], scale["EU_100"])
        )
        span = Span(low, high, unit)
        return owner.sensed_for(number, span) if owner else (number, span)

    def valve(self, number: int, slot: str) -> Valve:
        """Return the valve on a channel. A slot's valve stays on the channel that first drove it."""
        valves = self._device.valves
        for valve in valves.values():
            if valve.channel == number:
                return valve
        taken = slot in valves and valves[slot].channel is not None
        valve = self._device.valve(f"Channel {number}" if taken else slot)
        valve.channel = number
        return valve

    def measure(self, number: int, unit: int = 0) -> tuple[int, float]:
        """Return a channel's status and value. Two blocks may read one channel in different units."""
        sensor, owner = self.sensor(number), self._owner(number)
        state, value = (
            owner.measure(number) if owner else (hardware_status(self._device.faults), sensor.reading)
        )
        return state, converted(value, sensor.unit, unit)

    def output_status(self, number: int) -> int:
        owner = self._owner(number)
        return owner.state if owner else hardware_status(self._device.faults)

    def show_output(self, number: int, wanted: float, reached: float) -> None:
        if owner := self._owner(number):
            owner.show_output(self.describe(number), wanted, reached)
