"""How long work reports progress and learns that it should stop."""

import threading
from collections.abc import Callable

from fbconfig.errors import CancelledError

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
