"""Waits during which Ctrl+C is heard.

Python runs a signal's handler on the main thread. On Windows, a signal does not wake that thread from a wait
for a lock, an event, a thread or a future. So whatever may wait for long on it does so in short spells.
"""

import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

SPELL_SECONDS = 0.1


def join(thread: threading.Thread) -> None:
    """Wait until a thread has ended."""

    def has_ended(seconds: float) -> bool:
        thread.join(seconds)
        return not thread.is_alive()

    _in_spells(has_ended, math.inf)


def is_done_within(future: Future[Any], seconds: float = math.inf) -> bool:
    """Wait until a future has its result or its error. Return False if the time runs out."""
    return _in_spells(lambda spell: bool(wait([future], spell).done), seconds)


def _in_spells(is_over_within: Callable[[float], bool], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while not is_over_within(max(0.0, min(SPELL_SECONDS, deadline - time.monotonic()))):
        if time.monotonic() >= deadline:
            return False
    return True
