"""The virtual clock, and the events that wait on it. Times are in ticks of 1/32 ms."""

import heapq
import itertools
import threading
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from fbconfig.protocol.datatypes import TICKS_PER_MS

TICKS_PER_SECOND = 1000 * TICKS_PER_MS
_EPOCH = datetime(1972, 1, 1, tzinfo=UTC)


def ticks(seconds: float) -> int:
    return round(seconds * TICKS_PER_SECOND)


@dataclass(slots=True)
class Event:
    action: Callable[[], None] | None
    period: int = 0

    def cancel(self) -> None:
        self.action = None


class Timeline:
    """Whoever moves it, or touches anything that its events touch, holds `lock`."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.now = 0
        self._start = ticks((datetime.now(UTC) - _EPOCH).total_seconds())
        self._queue: list[tuple[int, int, Event]] = []
        self._order = itertools.count()

    @property
    def time_value(self) -> int:
        """Return the time of day as devices stamp it. It begins at the real time and runs with this clock."""
        return self._start + self.now

    def after(self, delay: int, action: Callable[[], None], period: int = 0) -> Event:
        event = Event(action, period)
        heapq.heappush(self._queue, (self.now + delay, next(self._order), event))
        return event

    def every(self, period: int, offset: int, action: Callable[[], None]) -> Event:
        """Run an action at `offset` in each period to come.

        All periods count from time 0, as on a real link.
        """
        return self.after((offset - self.now) % period or period, action, period)

    def step(self) -> None:
        """Go to the next event and run it."""
        self.now, _, event = heapq.heappop(self._queue)
        if action := event.action:
            if event.period:
                heapq.heappush(self._queue, (self.now + event.period, next(self._order), event))
            action()

    def advance(self, duration: int) -> None:
        end, queue = self.now + duration, self._queue
        while queue and queue[0][0] <= end:
            self.step()
        self.now = end
