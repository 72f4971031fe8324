"""Work off the interface's thread, with its result handed back on it."""

import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import TypeAlias, TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid

from fbconfig.errors import CancelledError, FbconfigError
from fbconfig.progress import Progress

_log = logging.getLogger(__name__)

T = TypeVar("T")
Failed: TypeAlias = Callable[[Exception], object]
EXPECTED = (FbconfigError, OSError)
"""The errors that are the user's to read. Any other is a fault of the program."""


def explain(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    if isinstance(error, EXPECTED):
        return str(error)
    return f"fbconfig met a fault of its own ({type(error).__name__}: {error}). The log has the details."


class Tasks(QObject):
    """A pool of threads. With one thread, work runs in the order in which it was given."""

    unhandled = Signal(object)
    """An error of work that was given no `failed`."""
    _finished = Signal(object)

    def __init__(self, parent: QObject, threads: int) -> None:
        super().__init__(parent)
        self._pool = ThreadPoolExecutor(threads, "fbconfig")
        self._running: list[Progress] = []
        self._closed = False
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def run(
        self,
        work: Callable[[Progress], T],
        done: Callable[[T], object] | None = None,
        failed: Failed | None = None,
        owner: QObject | None = None,
        progress: Progress | None = None,
    ) -> Progress:
        """Run work on another thread, and call back on this one.

        `work` must not touch widgets or the Document. Nothing is called back once `owner` is deleted.
        """
        watched = progress or Progress()

        def finish(result: T) -> None:
            if done and (owner is None or isValid(owner)):
                done(result)

        def fail(error: Exception) -> None:
            is_gone = owner is not None and not isValid(owner)
            if is_gone and isinstance(error, CancelledError):
                _log.info("Work stopped after its view had closed: %s", error)
                return
            handler = None if is_gone else failed
            if handler:
                handler(error)
            if not handler or not isinstance(error, EXPECTED):
                self.unhandled.emit(error)

        def job() -> None:
            try:
                outcome = partial(finish, work(watched))
            except Exception as error:
                outcome = partial(fail, error)
            self._finished.emit((watched, outcome))

        if not self._closed:
            self._running.append(watched)
            self._pool.submit(job)
        return watched

    def shut_down(self) -> None:
        """Ask all work to stop where that is safe, and wait until it has."""
        self._closed = True
        for progress in self._running:
            progress.cancel()
        self._pool.shutdown()

    def _deliver(self, finished: tuple[Progress, Callable[[], None]]) -> None:
        progress, outcome = finished
        self._running.remove(progress)
        if not self._closed:
            outcome()
