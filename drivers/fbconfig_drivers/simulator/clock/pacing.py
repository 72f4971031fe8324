"""Three ways to move the virtual clock while a host waits on it."""

import threading
import time

from fbconfig.system.waits import join
from fbconfig_drivers.simulator.clock.timeline import Timeline, ticks


class Pacing:
    """Whoever waits moves the clock at once, so the waits of several threads add up."""

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline

    def wait(self, turn: threading.Event) -> None:
        """Return when an event on the timeline has set `turn`."""
        with self.timeline.lock:
            while not turn.is_set():
                self.timeline.step()

    def pause(self, duration: int) -> None:
        turn = threading.Event()
        with self.timeline.lock:
            self.timeline.after(duration, turn.set)
        self.wait(turn)

    @property
    def running(self) -> bool:
        return True

    def close(self) -> None:
        """Stop moving the clock."""


class Lockstep(Pacing):
    """The clock moves only while every thread waits, so their waits overlap as they would in real time.

    A thread whose wait has ended may come back with another request, or may be finished. Nobody can tell,
    so it is given some real time. If it needs more, the clock goes on without it: a loaded machine makes
    the host look slower than it is, never faster.
    """

    _GRACE_SECONDS = 0.025
    _SETTLE_SECONDS = 0.0005
    """Lets threads that have yet to make their first request do so."""

    def __init__(self, timeline: Timeline) -> None:
        super().__init__(timeline)
        self._waiting: dict[int, threading.Event] = {}
        self._away: set[int] = set()
        self._changes = 0

    def wait(self, turn: threading.Event) -> None:
        if threading.active_count() == 1:
            super().wait(turn)
            return
        thread = threading.get_ident()
        with self.timeline.lock:
            self._away.discard(thread)
            self._waiting[thread] = turn
            seen = self._changes = self._changes + 1
            patience = self._GRACE_SECONDS if self._away else self._SETTLE_SECONDS
        while not turn.wait(patience):
            with self.timeline.lock:
                if self._changes == seen and not turn.is_set():
                    self._run_to_next_turn()
                seen, patience = self._changes, self._GRACE_SECONDS

    def _run_to_next_turn(self) -> None:
        while not (due := {thread for thread, turn in self._waiting.items() if turn.is_set()}):
            self.timeline.step()
        for thread in due:
            del self._waiting[thread]
        self._away = due
        self._changes += 1


class RealTime(Pacing):
    """A thread of its own moves the clock at a multiple of real time, or as fast as it can."""

    _REST_SECONDS = 0.01
    _WORK_SECONDS = 0.02
    _STRIDE = ticks(0.25)

    def __init__(self, timeline: Timeline, speed: float) -> None:
        super().__init__(timeline)
        self.speed = speed
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._run, name="simulator clock", daemon=True)
        self._thread.start()

    def wait(self, turn: threading.Event) -> None:
        while not turn.wait(0.1) and self.running:
            pass

    @property
    def running(self) -> bool:
        return self._thread.is_alive()

    def close(self) -> None:
        self._closed.set()
        join(self._thread)

    def _run(self) -> None:
        last = time.monotonic()
        while not self._closed.wait(self._REST_SECONDS):
            now = time.monotonic()
            owed, last = ticks((now - last) * self.speed), now
            # Time that cannot be simulated in one spell of work is dropped, so that requests get their turn.
            enough = time.thread_time() + self._WORK_SECONDS
            with self.timeline.lock:
                while owed > 0 and time.thread_time() < enough:
                    self.timeline.advance(min(owed, self._STRIDE))
                    owed -= self._STRIDE
