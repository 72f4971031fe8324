"""Writing files so that a kill or a full disk leaves the old content or the new, and never a part."""

import logging
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from itertools import count
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.paths import home
from fbconfig.system.file_names import IS_WINDOWS, why_bad_name
from fbconfig.system.held_files import move, remove, when_free

_log = logging.getLogger(__name__)

_LONGEST_WINDOWS_PATH = 259
"""Unless long paths are switched on."""


def why_read_only(path: Path) -> str:
    """Say why a file cannot be replaced, or return an empty text.

    Missing write bits count for the superuser too.
    """
    if cause := why_bad_name(path):
        return cause
    target = path.resolve()
    if not target.parent.is_dir():
        return f"the folder {path.parent} does not exist"
    if target.is_dir():
        return "it is a folder"
    if target.exists() and not _may_write(target):
        return "the file is read-only"
    return "" if _may_write(target.parent) else "its folder is read-only"


def _may_write(path: Path) -> bool:
    ignores_mode = sys.platform == "win32" and path.is_dir()
    has_bits = bool(path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    return (has_bits or ignores_mode) and os.access(path, os.W_OK)


def cannot_save(name: object, cause: str) -> InputError:
    return InputError(f"Cannot save {name}: {cause}. Nothing was changed; save it somewhere else.")


def cause_of(error: OSError) -> str:
    """Return why a file could not be written, to stand inside a sentence."""
    longest = max(len(str(name or "")) for name in (error.filename, error.filename2))
    if IS_WINDOWS and isinstance(error, FileNotFoundError) and longest > _LONGEST_WINDOWS_PATH:
        return f"Windows allows a path only {_LONGEST_WINDOWS_PATH} characters"
    text = str(error.strerror or error).rstrip(".")
    return text[:1].lower() + text[1:]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to fill, which then takes the place of `path` in one step."""
    if cause := why_read_only(path):
        raise cannot_save(path, cause)
    target = path.resolve()
    temporary = target.with_name(f".{target.name[:20]}.{secrets.token_hex(4)}.tmp")
    try:
        yield temporary
        with when_free(lambda: temporary.open("rb+")) as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        move(temporary, target)
    except OSError as error:
        raise cannot_save(path, cause_of(error)) from None
    finally:
        try:
            remove(temporary)
        except OSError as error:
            _log.info("%s could not be removed: %s", temporary, error)


def write_whole(path: Path, data: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(data)


def backup_path(name: str) -> Path:
    """Return a new path among the user's backups for a file of this name."""
    folder = home() / "backups" / "projects"
    folder.mkdir(parents=True, exist_ok=True)
    now = datetime.now()  # It can be the same twice: Windows' clock moves in steps of 16 ms.
    paths = (folder / f"{now + timedelta(microseconds=n):%Y%m%d-%H%M%S-%f}-{name}" for n in count())
    return next(path for path in paths if not path.exists())
