"""Recorded samples in bounded memory, and their rows for a spreadsheet."""

import heapq
import math
from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

from fbconfig.library.values.literals import shortest
from fbconfig.library.values.values import to_text
from fbconfig.online.monitoring.reading import Reading, is_quantity
from fbconfig.project.model import Port
from fbconfig.protocol.datatypes import as_float
from fbconfig.protocol.structures import Status

CAPACITY = 7200
"""Samples kept of each signal: two hours of one a second."""
NO_STATUS, STALE = -1, -2
HEADINGS = ("Time", "Signal", "Value", "Unit", "Status")


@dataclass(frozen=True, slots=True)
class Sample:
    signal: str
    time: float
    """Unix time."""
    value: float | str | None
    """Text for what is no number; None where it could not be read."""
    unit: str = ""
    status: int = NO_STATUS
    """The STATUS octet, NO_STATUS or STALE."""

    @property
    def status_text(self) -> str:
        return (
            {NO_STATUS: "", STALE: "Stale"}[self.status] if self.status < 0 else str(Status.of(self.status))
        )

    @property
    def time_text(self) -> str:
        """Write the time as ISO 8601 in local time, with its offset from UTC."""
        return datetime.fromtimestamp(self.time, UTC).astimezone().isoformat(timespec="milliseconds")

    def row(self) -> tuple[str | float | None, ...]:
        value = shortest(self.value) if isinstance(self.value, float) else self.value
        return self.time_text, self.signal, value, self.unit, self.status_text


def sample_of(reading: Reading, signal: Port, now: float) -> Sample:
    """Take a sample from a reading. An old value is never recorded again as if it were new."""
    path = signal.parameter
    part, status, raw = reading.part(path), reading.status(path), reading.value(path)
    if reading.error or part is None or raw is None:
        return Sample(str(signal), now, None, reading.unit(path), STALE)
    value = as_float(raw) if is_quantity(part) else to_text(part, raw)
    return Sample(str(signal), reading.time, value, reading.unit(path), status.octet if status else NO_STATUS)


class Series:
    """The latest numbers of one signal, in arrays that a plot can take as they are."""

    def __init__(self, signal: str, capacity: int = CAPACITY) -> None:
        self.signal, self._capacity = signal, capacity
        self.times, self.values, self.statuses = array("d"), array("d"), array("h")
        self._units: list[tuple[float, str]] = []
        """Each unit, with the time from which it holds."""

    @property
    def unit(self) -> str:
        return self._units[-1][1] if self._units else ""

    def add(self, sample: Sample) -> None:
        if sample.status != STALE and (not self._units or sample.unit != self.unit):
            self._units.append((sample.time, sample.unit))
        self.times.append(sample.time)
        self.values.append(sample.value if isinstance(sample.value, int | float) else math.nan)
        self.statuses.append(sample.status)
        if len(self.times) > self._capacity:
            del self.times[0], self.values[0], self.statuses[0]
            if len(self._units) > 1 and self._units[1][0] <= self.times[0]:
                del self._units[0]

    @property
    def unit_since(self) -> float:
        """Return the time since which the series has had its unit.

        Older samples are in another unit, and do not belong on the same axis.
        """
        return self._units[-1][0] if len(self._units) > 1 else -math.inf

    def sample(self, place: int) -> Sample:
        time, status = self.times[place], self.statuses[place]
        unit = next((unit for since, unit in reversed(self._units) if since <= time), "")
        return Sample(self.signal, time, None if status == STALE else self.values[place], unit, status)

    def __iter__(self) -> Iterator[Sample]:
        return map(self.sample, range(len(self.times)))

    def copy(self) -> "Series":
        """Return a copy for another thread to read."""
        twin = Series(self.signal, self._capacity)
        twin.times, twin.values, twin.statuses = self.times[:], self.values[:], self.statuses[:]
        twin._units = self._units[:]
        return twin


def rows(series: Iterable[Series]) -> list[tuple[str | float | None, ...]]:
    """Return the headings, and then a row for each sample in order of time."""
    return [HEADINGS, *(sample.row() for sample in heapq.merge(*series, key=lambda sample: sample.time))]
