"""Work on files that another program has open.

Windows refuses to replace or delete such a file, and at times to open it. A virus scanner, the search index
and a backup tool each open a file for a moment after it was written, so the refusal is waited out.
"""

import errno
import os
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import TextIO, TypeVar

T = TypeVar("T")

PATIENCE_SECONDS = 3.0 if sys.platform == "win32" else 0.0
"""Elsewhere an open file is no obstacle, and a refusal is final."""
_FIRST_PAUSE, _LONGEST_PAUSE = 0.005, 0.2


def when_free(action: Callable[[], T]) -> T:
    """Do one thing to a file, and try again for a while if that is refused."""
    deadline, pause = time.monotonic() + PATIENCE_SECONDS, _FIRST_PAUSE
    while True:
        try:
            return action()
        except PermissionError as error:
            if not PATIENCE_SECONDS:
                raise
            if time.monotonic() >= deadline:
                # Windows gives the same error for both.
                words = "Another program has it open, or access to it is denied"
                raise PermissionError(errno.EACCES, words, error.filename2 or error.filename) from error
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE)


def move(source: Path, target: Path) -> None:
    """Put a file in the place of another, in one step."""
    when_free(lambda: source.replace(target))


def remove(path: Path) -> None:
    """Delete a file, if it is there."""
    when_free(lambda: path.unlink(missing_ok=True))


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """Return a temporary folder. One that cannot be deleted afterwards does not fail the work done in it."""
    return tempfile.TemporaryDirectory(prefix="fbconfig-", ignore_cleanup_errors=True)


def open_log(path: Path) -> TextIO:
    """Open a text file to which several programs may add lines. Close it soon: others may have to wait."""
    return when_free(lambda: open(path, "a", encoding="utf-8", newline="\n", opener=_to_append))


def _to_append(path: str, flags: int) -> int:
    if sys.platform == "win32":
        from fbconfig.system.win32 import open_to_append

        return open_to_append(path)
    return os.open(path, flags, 0o666)
