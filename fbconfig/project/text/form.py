"""A project in a .toml file."""

from collections.abc import Callable
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.textfiles import decode_text, detect_encoding
from fbconfig.project.files import backup_path, cannot_save, folder_lock, replacing, write_whole
from fbconfig.project.limits import MAX_TEXT_BYTES
from fbconfig.project.model import Project
from fbconfig.project.text import dumps, loads, updated

_TOO_LARGE = f"a project's text may have at most {MAX_TEXT_BYTES // 10**6} MB"


class TextForm:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._data = b""
        self._project: Project | None = None

    def read(self) -> Project | None:
        data = self._stored()
        if data != self._data:
            self._project = loads(self._decoded(data), str(self._path)) if data else None
            self._data = data
        return self._project

    def update(self, change: Callable[[Project | None], Project]) -> Project:
        with folder_lock(self._path):
            stored = self.read()
            project = change(stored)
            if project == stored:
                return project
            data = self._text(stored, project).encode("utf-8")
            if len(data) > MAX_TEXT_BYTES:
                raise InputError(f"Cannot save {self._path}: {_TOO_LARGE}. Save it as a .fbproj file.")
            with replacing(self._path) as temporary:
                temporary.write_bytes(data)
                if self._stored() != self._data:
                    raise cannot_save(self._path, "another program is writing it")
            self._data, self._project = data, project
            return project

    def _text(self, stored: Project | None, project: Project) -> str:
        if stored is None:
            return dumps(project)
        if text := updated(self._decoded(self._data), stored, project):
            return text
        write_whole(backup_path(self._path.name), self._data)
        return dumps(project)

    def _decoded(self, data: bytes) -> str:
        if data.startswith(b"SQLite format 3\0"):
            raise InputError(f"{self._path} is a database, not text. Give it the ending .fbproj.")
        # A guessed code page could be wrong, and the next save would make that last.
        encoding = detect_encoding(data)
        return decode_text(data, str(self._path), encoding if encoding.startswith("utf") else "utf-8")

    def _stored(self) -> bytes:
        try:
            if self._path.stat().st_size > MAX_TEXT_BYTES:
                raise InputError(f"{self._path} is too large: {_TOO_LARGE}.")
            return self._path.read_bytes()
        except FileNotFoundError:
            return b""
        except OSError as error:
            raise InputError(f"Cannot read {self._path}: {error.strerror}.") from None
