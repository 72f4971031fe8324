"""The plant: valves, the processes that they drive, and sensors."""

import math
from dataclasses import dataclass
from functools import cache

from fbconfig.library.values import units
from fbconfig_drivers.simulator.clock.timeline import TICKS_PER_SECOND, Timeline

_conversion = cache(units.conversion)


@dataclass(frozen=True)
class Span:
    """A physical value at 0 and at 100%."""

    low: float
    high: float
    unit: int = 0
    squared: bool = False
    """The value is the square of what lies between `low` and `high`, like the pressure across an orifice."""

    def at(self, percent: float, unit: int) -> float:
        value = self.low + percent / 100 * (self.high - self.low)
        return converted(max(value, 0) * value if self.squared else value, self.unit, unit)

    def percent_of(self, value: float, unit: int) -> float:
        return 100 * (converted(value, unit, self.unit) - self.low) / (self.high - self.low)


def point_slot(slot: str, point: int) -> str:
    """Name the place of one of the eight sensors or valves of a multiple input or output block."""
    return f"{slot}.{point}"


class Valve:
    def __init__(self) -> None:
        self.position = 0.0
        """Percent open."""
        self.process: Process | None = None
        self.opposes = False
        """It works against the other valves of its process, as cooling does against heating."""
        self.channel: int | None = None
        """The channel that drives it. This and the rest are fixed when it is first driven."""
        self.signal: Span | None = None
        self.closes_on_rise = False

    def fit(self, signal: Span, closes_on_rise: bool) -> Span:
        """Return the signal over its whole travel, given what the block that drives it takes that to be.

        The block is believed the first time. Later, only a signal that does not convert is taken over.
        """
        if self.signal is None:
            self.signal, self.closes_on_rise = signal, closes_on_rise
        elif signal.unit != self.signal.unit and not _conversion(signal.unit, self.signal.unit):
            self.signal = signal
        return self.signal

    def directed(self, percent: float) -> float:
        """Turn a percentage of the signal into one of opening, or back."""
        return 100 - percent if self.closes_on_rise else percent

    def move(self, position: float) -> None:
        if self.process:
            self.process.catch_up()
        self.position = min(max(position, 0.0), 100.0)


class Process:
    """A first-order lag from the mean position of its valves to its measurements, all in percent."""

    def __init__(self, timeline: Timeline, valves: list[Valve]) -> None:
        self.valves = valves
        self.gain = 1.0
        self.time_constant = 5.0
        """In seconds."""
        self.load = 0.0
        """What the process settles at with its valves shut."""
        self._timeline = timeline
        self._value = 0.0
        self._time = timeline.now
        for valve in valves:
            valve.process = self

    @property
    def opening(self) -> float:
        return sum(100 - each.position if each.opposes else each.position for each in self.valves) / len(
            self.valves
        )

    @property
    def value(self) -> float:
        with self._timeline.lock:
            self.catch_up()
        return self._value

    def catch_up(self) -> None:
        """Bring the process up to the present. This is exact for any interval in which nothing moved."""
        if elapsed := (self._timeline.now - self._time) / TICKS_PER_SECOND:
            settled = self.load + self.gain * self.opening
            left = math.exp(-elapsed / self.time_constant) if self.time_constant > 0 else 0.0
            self._value = settled + (self._value - settled) * left
            self._time = self._timeline.now


def converted(value: float, unit: int, to_unit: int) -> float:
    """Convert a value to another unit. Where no conversion is known, the number stays."""
    factor, shift = (unit != to_unit and _conversion(unit, to_unit)) or (1, 0)
    return value * factor + shift


@dataclass
class Sensor:
    """What one channel measures. All its values are in `unit`."""

    value: float = 0.0
    """The true value."""
    unit: int = 0
    held: bool = False
    """It was set by hand, and no process moves it."""
    gain: float = 1.0
    offset: float = 0.0
    """With `gain`, the sensor's own error, which a trim makes up for."""
    trim_gain: float = 1.0
    trim_offset: float = 0.0

    def hold(self, value: float) -> None:
        self.value, self.held = value, True

    def release(self) -> None:
        self.held = False

    def follow(self, value: float) -> None:
        if not self.held:
            self.value = value

    @property
    def raw(self) -> float:
        return self.value * self.gain + self.offset

    @property
    def reading(self) -> float:
        return self.raw * self.trim_gain + self.trim_offset

    def set_unit(self, unit: int) -> None:
        """Hold the same quantity in another unit. Where no conversion is known, the numbers stay."""
        if unit != self.unit and (found := _conversion(self.unit, unit)):
            factor, shift = found
            self.value = self.value * factor + shift
            self.offset = self.offset * factor + shift * (1 - self.gain)
            self.trim_offset = self.trim_offset * factor + shift * (1 - self.trim_gain)
        self.unit = unit
