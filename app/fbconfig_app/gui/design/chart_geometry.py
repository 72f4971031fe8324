"""Where things are in the schedule chart."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from PySide6.QtCore import QPointF, QRectF

from fbconfig.design.schedule import Activity, Schedule

LANE = 26
RULER = 22
HEAD = RULER + LANE
"""The ruler and the bus lane stay in sight while the devices scroll."""
BAR_INSET = 3
LEAST_TICK_PIXELS = 56


def device_lanes(schedule: Schedule) -> list[str]:
    """Order the devices loop after loop, and within a loop from measurement to valve.

    Dragging a start leaves the order as it is.
    """
    blocks = (activity for activity in schedule.activities if not activity.is_publication)
    return list(dict.fromkeys(activity.lane for activity in sorted(blocks, key=lambda block: block.loop)))


@dataclass(frozen=True)
class Geometry:
    schedule: Schedule
    lanes: list[str]
    left: float
    """The width of the lanes' names."""
    pixels_per_ms: float
    scrolled: QPointF

    @cached_property
    def _lane_numbers(self) -> dict[str, int]:
        return {tag: number for number, tag in enumerate(self.lanes)}

    def x(self, ms: float) -> float:
        return self.left + ms * self.pixels_per_ms - self.scrolled.x()

    def ms(self, x: float) -> float:
        return (x - self.left + self.scrolled.x()) / self.pixels_per_ms

    def lane_top(self, device: str) -> float:
        return HEAD + self._lane_numbers[device] * LANE - self.scrolled.y()

    def bar(self, activity: Activity, start_ms: float) -> QRectF:
        top = RULER if activity.is_publication else self.lane_top(activity.lane)
        width = max(3.0, activity.duration_ms * self.pixels_per_ms)
        return QRectF(self.x(start_ms), top + BAR_INSET, width, LANE - 2 * BAR_INSET)

    def starts_in_sight(self, activity: Activity, width: float) -> Iterator[float]:
        """Yield an activity's visible starts. Of repeats closer than a few pixels, only some are given."""
        period = activity.period_ms
        first = max(0, math.floor((self.ms(self.left) - activity.end_ms) / period))
        last = min(self.schedule.macrocycle_ms // period, math.ceil(self.ms(width) / period))
        step = math.ceil(3 / (period * self.pixels_per_ms))
        return (activity.start_ms + repeat * period for repeat in range(first, last, step))

    def activity_at(self, point: QPointF) -> Activity | None:
        if point.x() < self.left:
            return None
        for activity in self.schedule.activities:
            if activity.is_publication == (point.y() < HEAD):
                starts = self.starts_in_sight(activity, point.x() + 1)
                if any(self.bar(activity, start).contains(point) for start in starts):
                    return activity
        return None

    def ticks(self, width: float) -> range:
        steps = (factor * 10**power for power in range(10) for factor in (1, 2, 5))
        step = next(step for step in steps if step * self.pixels_per_ms >= LEAST_TICK_PIXELS)
        last = min(self.schedule.macrocycle_ms, int(self.ms(width)))
        return range(max(0, int(self.ms(self.left)) // step * step), last + 1, step)
