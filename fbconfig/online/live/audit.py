"""The audit log: every write to a device, one JSON object to a line."""

import getpass
import json
import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import asdict, dataclass, fields
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from fbconfig.errors import RefusedError
from fbconfig.library.formats.bounded import parse_json
from fbconfig.paths import home
from fbconfig.system.held_files import open_log

_log = logging.getLogger(__name__)


class Words(NamedTuple):
    """A write as a person would name it."""

    what: str
    old: str
    new: str


@dataclass(frozen=True)
class AuditRecord:
    when: str
    who: str
    bus: str
    simulated: bool
    address: int
    what: str
    old: str
    new: str
    result: str
    """`done`, or why it was not."""


_words: ContextVar[Words | None] = ContextVar("words", default=None)
_is_urgent: ContextVar[bool] = ContextVar("is_urgent", default=False)


@contextmanager
def described(what: str, old: str, new: str) -> Iterator[None]:
    """Log the writes made in here in these words, and not by index and bytes."""
    token = _words.set(Words(what, old, new))
    try:
        yield
    finally:
        _words.reset(token)


@contextmanager
def at_any_cost() -> Iterator[None]:
    """Let the writes in here go ahead even if the log fails: they put back what a change has stopped."""
    token = _is_urgent.set(True)
    try:
        yield
    finally:
        _is_urgent.reset(token)


def description() -> Words | None:
    return _words.get()


def who() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError) as error:
        _log.info("The user has no name: %s", error)
        return "unknown"


def now() -> str:
    """Return the time in ISO 8601, with the offset from UTC."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


def log_path() -> Path:
    return home() / "audit.jsonl"


class AuditLog:
    def __init__(self, bus: str, simulated: bool) -> None:
        self._path, self._who, self._bus, self._simulated = log_path(), who(), bus, simulated
        self._lock = threading.Lock()

    @contextmanager
    def entry(self, address: int, words: Words) -> Iterator[None]:
        """Log the write made inside it, whatever comes of it. With no log to write to, none is made."""
        self._append("")
        result = "done"
        try:
            yield
        except BaseException as error:
            result = str(error) or "interrupted"
            raise
        finally:
            record = AuditRecord(now(), self._who, self._bus, self._simulated, address, *words, result)
            self._append(json.dumps(asdict(record), ensure_ascii=False) + "\n")

    def _append(self, line: str) -> None:
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True)
            with self._lock, open_log(self._path) as file:
                file.write(line)
        except OSError as error:
            cause = f"The audit log {self._path} cannot be written: {error.strerror}."
            if not _is_urgent.get():
                raise RefusedError(f"{cause} No write goes unlogged.") from None
            if line:
                _log.warning("%s It lacks this write, which put a block back: %s", cause, line.strip())


def read_log() -> list[AuditRecord]:
    """Read the audit log, the oldest first. A line that is damaged is given as it stands."""
    if not log_path().exists():
        return []
    records = []
    with log_path().open(encoding="utf-8", errors="replace") as file:
        for line in filter(str.strip, file):
            try:
                stored = parse_json(line)
                records.append(AuditRecord(*(stored[field.name] for field in fields(AuditRecord))))
            except (ValueError, KeyError, TypeError):
                records.append(AuditRecord("", "", "", False, 0, line.strip(), "", "", "damaged line"))
    return records
