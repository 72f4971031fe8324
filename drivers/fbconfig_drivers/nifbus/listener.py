"""Waits for alerts and trends, for which NI's library has only calls that block."""

import queue
import threading
from collections.abc import Callable
from typing import Any

from fbconfig.errors import BusError
from fbconfig_drivers.nifbus.runtime import message_of
from fbconfig_drivers.nifbus.tree import Tree

_ANY_PRIORITY = 0


class Listener:
    """It needs a session of its own, as reopening a link ends every wait on it."""

    def __init__(self, url: str, tree: Tree, with_trends: bool) -> None:
        self._url = url
        self._tree = tree
        self._arrived: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._failure = ""
        self._start("alerts", lambda: tree.link.WaitAlert2(_ANY_PRIORITY))
        if with_trends:
            self._start("trends", lambda: tree.link.WaitTrend())

    def _start(self, what: str, wait: Callable[[], Any]) -> None:
        def keep_waiting() -> None:
            try:
                while True:
                    self._arrived.put(wait())
            except Exception as error:
                self._failure = f"{self._url}: NI's library no longer delivers {what}: {message_of(error)}."

        threading.Thread(target=keep_waiting, name=f"{what} of {self._url}", daemon=True).start()

    def take(self) -> list[Any]:
        arrived = [self._arrived.get() for _ in range(self._arrived.qsize())]
        if self._failure and not arrived:
            raise BusError(self._failure)
        return arrived

    def close(self) -> None:
        self._tree.link.Close()
        self._tree.close()
