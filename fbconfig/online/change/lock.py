"""Lets one change at a time run on a bus, whichever program or user of this machine makes it."""

import hashlib
import tempfile
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

from fbconfig.errors import RefusedError
from fbconfig.protocol.bus import Bus

if TYPE_CHECKING:
    from filelock import BaseFileLock

PATIENCE_SECONDS = 2.0
"""Another program may have the lock only for a look at the journal."""
_inside_process: WeakKeyDictionary[Bus, threading.RLock] = WeakKeyDictionary()


class BusyError(RefusedError):
    """Another change is running on this bus."""


def folder() -> Path:
    return Path(tempfile.gettempdir())


@contextmanager
def bus_lock(bus: Bus, seconds: float = PATIENCE_SECONDS) -> Iterator[None]:
    """Hold the bus's lock, or raise BusyError. The system frees it when a process dies."""
    if bus.is_make_believe:
        own = _inside_process.setdefault(bus.driver, threading.RLock())
        is_free, release = own.acquire(timeout=seconds), own.release
    else:
        shared = _file_lock(folder() / f"fbconfig-{_key(bus.url)}.lock")
        is_free, release = _acquire(shared, seconds), shared.release
    if not is_free:
        raise BusyError(f"Another change is running on {bus.url}. Nothing was written. Wait until it ends.")
    try:
        yield
    finally:
        release()


def _key(url: str) -> str:
    """Two spellings of one address give one key, and the links of one interface share theirs."""
    place = url.lower().partition(":")[2].partition("?")[0].strip("/").partition("/")[0]
    for spelling in ("localhost", "[::1]"):
        place = place.replace(spelling, "127.0.0.1")
    return hashlib.sha256(place.encode()).hexdigest()[:16]


@cache
def _file_lock(path: Path) -> "BaseFileLock":
    from filelock import FileLock

    return FileLock(path, mode=0o666)


def _acquire(lock: "BaseFileLock", seconds: float) -> bool:
    try:
        lock.acquire(timeout=seconds)
    except TimeoutError:
        return False
    except OSError as error:
        raise RefusedError(
            f"The lock {lock.lock_file} cannot be taken: {error.strerror}. Nothing was written."
        ) from None
    return True
