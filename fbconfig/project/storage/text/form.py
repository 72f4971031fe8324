"""A project in a .toml file."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import decode_text, detect_encoding, read_bytes, too_large
from fbconfig.project.limits import MAX_TEXT_BYTES
from fbconfig.project.model import Project
from fbconfig.project.storage.atomic_write import backup_path, cannot_save, replacing, write_whole
from fbconfig.project.storage.document.fields import KeyPath
from fbconfig.project.storage.save_lock import save_lock
from fbconfig.project.storage.text import dumps, loads
from fbconfig.project.storage.text.sections import Section, cut, line_of, with_line_feeds

if TYPE_CHECKING:
    from fbconfig.project.storage.text.kept import KeptText


class TextForm:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._data = b""
        self._project: Project | None = None
        self._kept: KeptText | None = None
        self._cut: tuple[str, Section] | None = None

    def read(self) -> Project | None:
        data = self._stored()
        if data != self._data:
            self._project = loads(self._decoded(data), str(self._path)) if data else None
            self._data, self._kept, self._cut = data, None, None
        return self._project

    def place(self, path: KeyPath) -> str:
        if self._cut is None:
            text = with_line_feeds(self._decoded(self._data))
            self._cut = text, cut(text)
        return f"{self._path}, line {line_of(*self._cut, path)}"

    def update(self, change: Callable[[Project | None], Project]) -> Project:
        with save_lock(self._path):
            stored = self.read()
            project = change(stored)
            if project == stored:
                return project
            text, kept = self._text(stored, project)
            is_crlf = self._data.replace(b"\0", b"").count(b"\r\n") * 2 > self._data.count(b"\n")
            data = (text.replace("\n", "\r\n") if is_crlf else text).encode("utf-8")
            if len(data) > MAX_TEXT_BYTES:
                raise InputError(f"{too_large(str(self._path), MAX_TEXT_BYTES)} Save it as a .fbproj file.")
            with replacing(self._path) as temporary:
                temporary.write_bytes(data)
                if self._stored() != self._data:
                    raise cannot_save(self._path, "another program is writing it")
            self._data, self._project, self._kept, self._cut = data, project, kept, None
            return project

    def _text(self, stored: Project | None, project: Project) -> tuple[str, KeptText | None]:
        from fbconfig.project.storage.text.kept import KeptText

        if stored is not None:
            # It is changed in place, so it counts again only once the file is written.
            kept, self._kept = self._kept or KeptText(self._decoded(self._data)), None
            if text := kept.update(stored, project):
                return text, kept
            write_whole(backup_path(self._path.name), self._data)
        return dumps(project), None

    def _decoded(self, data: bytes) -> str:
        if data.startswith(b"SQLite format 3\0"):
            raise InputError(f"{self._path} is a database, not text. Give it the ending .fbproj.")
        # A guessed code page could be wrong, and the next save would make that last.
        encoding = detect_encoding(data)
        return decode_text(data, str(self._path), encoding if encoding.startswith("utf") else "utf-8")

    def _stored(self) -> bytes:
        return read_bytes(self._path, MAX_TEXT_BYTES) if self._path.exists() else b""
