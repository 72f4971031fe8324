"""Writing files so that a kill or a full disk leaves the old content or the new, and never a part."""

import logging
import os
import secrets
import shutil
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.paths import home

_log = logging.getLogger(__name__)


def why_read_only(path: Path) -> str:
    """Say why a file cannot be replaced, or return an empty text.

    Missing write bits count for the superuser too.
    """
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


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Give a temporary path to fill, which then takes the place of `path` in one step."""
    if cause := why_read_only(path):
        raise cannot_save(path, cause)
    target = path.resolve()
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        yield temporary
        with temporary.open("rb+") as file:
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise cannot_save(path, str(error.strerror or error).lower()) from None
    finally:
        try:
            temporary.unlink(missing_ok=True)
        except OSError as error:
            _log.info("%s could not be removed: %s", temporary, error)


def write_whole(path: Path, data: bytes) -> None:
    with replacing(path) as temporary:
        temporary.write_bytes(data)


@contextmanager
def folder_lock(path: Path) -> Iterator[None]:
    """Make programs that save beside this file take turns, where the system can lock a folder."""
    if sys.platform == "win32":
        yield
        return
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


def backup_path(name: str) -> Path:
    """Return a new path among the user's backups for a file of this name."""
    folder = home() / "backups" / "projects"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / f"{datetime.now():%Y%m%d-%H%M%S-%f}-{name}"
