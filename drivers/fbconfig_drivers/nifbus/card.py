"""A session of NI's library on one link. Any thread may use it."""

import logging
from collections.abc import Callable
from typing import Any, TypeVar

from fbconfig.errors import BusError
from fbconfig_drivers.nifbus.listener import Listener
from fbconfig_drivers.nifbus.runtime import Runtime
from fbconfig_drivers.nifbus.tree import Tree, text_of
from fbconfig_drivers.nifbus.worker import Worker

_log = logging.getLogger(__name__)

_Result = TypeVar("_Result")


class Card:
    def __init__(self, url: str, runtime: Runtime, link_tag: str) -> None:
        self.url, self.runtime, self._link_tag = url, runtime, link_tag
        self._listener: Listener | None = None
        self._worker = Worker(url)
        try:
            self._tree = self._worker.call(lambda: Tree(runtime, link_tag))
        except BusError:
            self._worker.close()
            raise

    def call(self, work: Callable[[Tree], _Result], extra_seconds: float = 0) -> _Result:
        """Run work on the library's thread, once. No other call comes between its steps."""
        return self._worker.call(lambda: work(self._tree), extra_seconds)

    def ask(self, address: int, question: Callable[[Tree], _Result]) -> _Result:
        """Run work that changes nothing in the device at this address."""
        return self.call(lambda tree: tree.ask(address, lambda: question(tree)))

    def block_tags(self, address: int) -> dict[int, str]:
        """Return the library's own list of a device's blocks: their tags by index."""
        return self.ask(
            address, lambda tree: {index: text_of(block.Tag) for index, block in tree.blocks(address).items()}
        )

    def arrivals(self, with_trends: bool) -> list[Any]:
        """Return the alerts and trends that have come. The first call begins the wait for them."""

        def work(_: Tree) -> list[Any]:
            if self._listener is None:
                self._listener = Listener(self.url, Tree(self.runtime, self._link_tag), with_trends)
            return self._listener.take()

        return self.call(work)

    def close(self) -> None:
        for part in (self._listener, self._tree):
            try:
                if part:
                    self._worker.call(part.close)
            except BusError as error:
                _log.info("NI's library did not close cleanly: %s", error)
        self._worker.close()
