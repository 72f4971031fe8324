"""Makes programs that save the same file take turns. The system frees the lock when a process dies."""

import logging
import os
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from fbconfig.project.storage.atomic_write import cannot_save, cause_of
from fbconfig.system.held_files import when_free

_log = logging.getLogger(__name__)

WAIT_SECONDS = 30
"""For another writer to finish."""

if sys.platform == "win32":

    @contextmanager
    def save_lock(path: Path) -> Iterator[None]:
        """Lock a file beside it, as a folder cannot be locked. On a share, that holds for every machine."""
        from filelock import FileLock

        target = path.resolve()
        beside = target.with_name(f".{target.name}.lock")
        with ExitStack() as held:
            try:
                when_free(beside.touch)  # The lock would take a folder that it may not write for a busy one.
                held.enter_context(FileLock(beside, timeout=WAIT_SECONDS))
            except TimeoutError:
                raise cannot_save(path, "another program is writing it") from None
            except OSError as error:
                raise cannot_save(path, cause_of(error)) from None
            yield

else:

    @contextmanager
    def save_lock(path: Path) -> Iterator[None]:
        """Lock its folder, which leaves no file behind."""
        import fcntl

        descriptor = os.open(path.resolve().parent, os.O_RDONLY)
        try:
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX)
            except OSError as error:  # some network file systems have no locks
                _log.info("The folder of %s is not locked: %s", path, error)
            yield
        finally:
            os.close(descriptor)
