"""One thread for all calls into NI's library, whose thread safety and timeouts are not known."""

import queue
import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import Any, TypeVar

from fbconfig.errors import BusError, FbconfigError
from fbconfig.system.waits import is_done_within
from fbconfig_drivers.nifbus.runtime import message_of

CALL_SECONDS = 30.0

_Result = TypeVar("_Result")


class Worker:
    """A daemon thread, so that a call that never returns does not keep the program from ending."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._jobs: queue.SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None] = queue.SimpleQueue()
        self._turn = threading.Lock()
        self._failure = ""
        threading.Thread(target=self._run, name=url, daemon=True).start()

    def call(self, work: Callable[[], _Result], extra_seconds: float = 0) -> _Result:
        """Run `work` on the library's thread, and return its result.

        Whatever the library raises and `work` lets through becomes a BusError.
        """
        with self._turn:
            if self._failure:
                raise BusError(self._failure)
            result: Future[_Result] = Future()
            self._jobs.put((work, result))
            try:
                finished = is_done_within(result, CALL_SECONDS + extra_seconds)
            finally:
                result.cancel()  # A write that has not begun must not be made after its caller has gone.
            if not finished:
                self._failure = f"{self._url}: NI's library has stopped answering. Restart nifb.exe."
                raise BusError(self._failure)
            return result.result(0)

    def _run(self) -> None:
        while job := self._jobs.get():
            work, result = job
            if not result.set_running_or_notify_cancel():
                continue
            try:
                result.set_result(work())
            except FbconfigError as error:
                result.set_exception(error)
            except Exception as error:
                result.set_exception(BusError(f"{self._url}: NI's library failed: {message_of(error)}."))

    def close(self) -> None:
        self._failure = f"{self._url} is closed."
        self._jobs.put(None)
