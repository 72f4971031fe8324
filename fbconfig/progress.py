"""How long work reports progress and learns that it should stop."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fbconfig.errors import CancelledError
from fbconfig.system.session_end import cancel_at_session_end

Listener = Callable[[str, int, int, str], None]
"""Takes the task (such as a device's tag), steps done, steps in all, and what is happening now."""


class Progress:
    """Shared by a procedure and whoever watches it. Any thread may call any method."""

    def __init__(self, listener: Listener | None = None) -> None:
        self._listener = listener
        self._cancelled = threading.Event()

    def report(self, task: str, done: int, total: int, text: str = "") -> None:
        if self._listener:
            self._listener(task, done, total, text)

    def cancel(self) -> None:
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def check(self) -> None:
        """Raise CancelledError if the user asked to stop. Call it where stopping is safe."""
        if self.cancelled:
            raise CancelledError("Cancelled.")


@contextmanager
def cancel_on_signals(progress: Progress, again: bool = False) -> Iterator[None]:
    """Turn Ctrl+C, termination and the loss of the terminal into a cancel, so that the work can clear up.

    A second Ctrl+C interrupts. A signal that the program handles itself is left to it. With `again`, the
    signal has its usual effect afterwards. On Windows, a closed console, a log-off and a shutdown cancel too,
    on whichever thread the work runs.
    """
    caught: list[int] = []

    def interrupted(number: int, _: object) -> None:
        if caught and number == signal.SIGINT:
            raise KeyboardInterrupt
        caught.append(number)
        progress.cancel()

    is_main = threading.current_thread() is threading.main_thread()
    endings = (each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"))
    usual = (signal.SIG_DFL, signal.default_int_handler)
    numbers = [each for each in endings if is_main and signal.getsignal(each) in usual]
    previous = {number: signal.signal(number, interrupted) for number in numbers}
    try:
        with cancel_at_session_end(progress.cancel):
            yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)
        if again and caught:
            signal.raise_signal(caught[0])
