"""How long a request takes: bus time for every byte, and the device's answer delay."""

import threading
from collections.abc import Callable

from fbconfig_drivers.simulator.clock.timeline import TICKS_PER_SECOND, ticks
from fbconfig_drivers.simulator.link.link import Link

BYTE_SECONDS = 8 / 31_250
FRAME_OVERHEAD_BYTES = 36
"""Assumed: 16 for delimiters, addresses, headers and checksum, and 20 to pass and return the token."""
ANSWER_DELAY = ticks(0.1)


def frame_time(data_bytes: int) -> int:
    return ticks((FRAME_OVERHEAD_BYTES + data_bytes) * BYTE_SECONDS)


class Timing:
    """Frames take the bus one at a time, in the gaps that the LAS schedule leaves."""

    def __init__(self, link: Link) -> None:
        self._link = link
        self._timeline = link.timeline
        self._busy = 0
        self._free_at = 0
        self._unscheduled_before = link.unscheduled_time

    @property
    def busy_seconds(self) -> float:
        """Return the bus time that requests and answers have taken."""
        return self._busy / TICKS_PER_SECOND

    @property
    def free_seconds(self) -> float:
        """Return the time that publications have left for requests and answers."""
        return (self._link.unscheduled_time - self._unscheduled_before) / TICKS_PER_SECOND

    def exchange(self, request_bytes: int, serve: Callable[[], int]) -> threading.Event:
        """Send a request. `serve` runs when it arrives, and gives the size of the answer.

        The event is set when the answer has arrived.
        """
        answered = threading.Event()

        def arrive() -> None:
            answer_bytes = serve()
            self._timeline.after(ANSWER_DELAY, lambda: self._send(answer_bytes, answered.set))

        with self._timeline.lock:
            self._send(request_bytes, arrive)
        return answered

    def _send(self, data_bytes: int, arrived: Callable[[], None]) -> None:
        duration, now = frame_time(data_bytes), self._timeline.now
        self._free_at = self._link.next_gap(max(now, self._free_at), duration) + duration
        self._busy += duration
        self._timeline.after(self._free_at - now, arrived)
