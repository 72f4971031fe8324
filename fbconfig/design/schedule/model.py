"""A schedule, in milliseconds and by name."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from fbconfig.errors import RefusedError
from fbconfig.project.model import SavedSchedule


class ScheduleError(RefusedError):
    """A segment has no schedule. The message names what cannot fit, and what would."""

    def __init__(self, message: str, where: str = "", periods: Mapping[str, int] | None = None) -> None:
        super().__init__(message)
        self.where = where
        """The tag of the block or device at fault, or the segment's name."""
        self.periods = dict(periods or {})
        """By loop, the shortest period that removes the fault, where one does."""


class CircleError(ScheduleError):
    """A loop's links run in a circle, and none of them is feedback."""


@dataclass(frozen=True)
class Activity:
    """A block's execution, or the publication of one of its outputs."""

    name: str
    """`BLOCK` or `BLOCK.OUT`."""
    loop: str
    device: str
    """The tag of the device or host that runs the block, or that publishes."""
    is_publication: bool
    start_ms: float
    """The first start in the macrocycle."""
    duration_ms: float
    period_ms: int
    pinned: bool = False
    after: tuple[str, ...] = ()
    """The activities that it waits for."""
    in_host: bool = False

    @property
    def lane(self) -> str:
        """Return the name of a block's row in a chart. A host runs its blocks side by side."""
        return f"{self.device}: {self.name}" if self.in_host and not self.is_publication else self.device

    @property
    def end_ms(self) -> float:
        return self.start_ms + self.duration_ms

    def repeats(self, macrocycle_ms: int) -> list[float]:
        """Return every start in a macrocycle."""
        return [self.start_ms + offset for offset in range(0, macrocycle_ms, self.period_ms)]


@dataclass(frozen=True)
class Schedule:
    macrocycle_ms: int
    activities: tuple[Activity, ...]
    """In the order of their first starts."""
    proved: bool = False
    """No schedule that respects the pins has less latency, or the same and an earlier finish."""
    fingerprint: str = ""
    """Of the problem and this solution."""

    @cached_property
    def starts(self) -> Mapping[str, float]:
        return {activity.name: activity.start_ms for activity in self.activities}

    @cached_property
    def latencies(self) -> Mapping[str, float]:
        """Return, by loop, the time from its first block's start to its last block's end."""
        loops: dict[str, list[Activity]] = {}
        for activity in self.activities:
            if not activity.is_publication:
                loops.setdefault(activity.loop, []).append(activity)
        return {
            loop: max(block.end_ms for block in blocks) - min(block.start_ms for block in blocks)
            for loop, blocks in sorted(loops.items())
        }

    @cached_property
    def ages(self) -> Mapping[str, float]:
        """Return, by measurement, the time from its start to the end of its loop's last block.

        A measurement is a block that waits for nothing in its loop.
        """
        blocks = [activity for activity in self.activities if not activity.is_publication]
        ends = {block.loop: block.end_ms for block in sorted(blocks, key=lambda block: block.end_ms)}
        return {block.name: ends[block.loop] - block.start_ms for block in blocks if not block.after}

    @property
    def finish_ms(self) -> float:
        return max((activity.end_ms for activity in self.activities), default=0)

    @property
    def publications(self) -> list[Activity]:
        return [activity for activity in self.activities if activity.is_publication]

    @property
    def bus_load(self) -> float:
        """Return the scheduled share of the bus time, from 0 to 1."""
        return sum(activity.duration_ms / activity.period_ms for activity in self.publications)

    @cached_property
    def bursts(self) -> tuple[tuple[tuple[float, Activity], ...], ...]:
        """Return the macrocycle's publications with their starts, in runs that have no gap inside."""
        timed = [(start, item) for item in self.publications for start in item.repeats(self.macrocycle_ms)]
        runs: list[list[tuple[float, Activity]]] = []
        end = None
        for start, activity in sorted(timed, key=lambda entry: entry[0]):
            if start != end:
                runs.append([])
            runs[-1].append((start, activity))
            end = start + activity.duration_ms
        return tuple(tuple(run) for run in runs)

    @property
    def gaps(self) -> int:
        return max(0, len(self.bursts) - 1)

    def saved(self) -> SavedSchedule:
        return SavedSchedule(dict(self.starts), self.proved, self.fingerprint)
