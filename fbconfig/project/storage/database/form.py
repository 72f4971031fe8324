"""A project in a database. A save is one transaction."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from sqlalchemy import Connection

from fbconfig.errors import InputError
from fbconfig.project.model import Project
from fbconfig.project.storage.atomic_write import backup_path, replacing
from fbconfig.project.storage.database import migrate, rows, schema
from fbconfig.project.storage.database.engines import file_engine, server_engine, transaction
from fbconfig.project.storage.document.fields import DocumentError, KeyPath
from fbconfig.project.storage.location import without_password
from fbconfig.project.storage.save_lock import save_lock
from fbconfig.system.held_files import remove, scratch_folder


class DatabaseForm:
    def __init__(self, location: Path | str) -> None:
        self._path = location if isinstance(location, Path) else None
        self._name = str(location) if self._path else without_password(str(location))
        self._engine = file_engine(location) if isinstance(location, Path) else server_engine(location)
        self._known = rows.Snapshot()

    def read(self) -> Project | None:
        """Read the stored project.

        An older format is upgraded in a copy: reading never changes what is stored.
        """
        if self._path and not self._path.exists():
            return None
        if self._path and not self._path.is_file():
            raise InputError(f"{self._name} is not a file.")
        with transaction(self._engine, self._name, writes=False) as connection:
            revision = migrate.revision_of(connection, self._name)
            if revision is None:
                return None
            return self._read(connection) if revision == schema.REVISIONS[-1] else self._read_old(connection)

    def place(self, path: KeyPath) -> str:
        return self._name

    def _read(self, connection: Connection) -> Project:
        try:
            self._known = rows.read(connection, self._known)
        except DocumentError as error:
            raise InputError(f"Cannot open {self._name}: {error}") from None
        return self._known.project

    def _read_old(self, connection: Connection) -> Project:
        with scratch_folder() as folder:
            copy = Path(folder) / "copy.fbproj"
            migrate.copy_to_file(connection, copy)
            with transaction(file_engine(copy), self._name, writes=True) as upgraded:
                migrate.upgrade(upgraded)
                return self._read(upgraded)

    def update(self, change: Callable[[Project | None], Project]) -> Project:
        if self._path and not self._path.exists():
            with save_lock(self._path):
                if not self._path.exists():
                    return self._create(self._path, change)
        with transaction(self._engine, self._name, writes=True) as connection:
            written = self._update(connection, change)
        self._known = written
        return written.project

    def _create(self, path: Path, change: Callable[[Project | None], Project]) -> Project:
        """Beside its place, so that a kill leaves no half-made file under the project's name."""
        with replacing(path) as temporary:
            with transaction(file_engine(temporary, create=True), self._name, writes=True) as connection:
                written = self._update(connection, change)
            # SQLite would play the journal of a deleted file into the new one.
            remove(Path(f"{path.resolve()}-journal"))
        self._known = written
        return written.project

    def _update(self, connection: Connection, change: Callable[[Project | None], Project]) -> rows.Snapshot:
        revision = migrate.revision_of(connection, self._name)
        if revision != schema.REVISIONS[-1]:
            if revision:
                migrate.copy_to_file(connection, self._backup_path(revision))
            migrate.upgrade(connection)
        if revision is None:
            return rows.write(connection, rows.Snapshot(), change(None))
        stored = self._read(connection)
        project = change(stored)
        return self._known if project is stored else rows.write(connection, self._known, project)

    def _backup_path(self, revision: str) -> Path:
        if self._path is None:
            return backup_path(f"shared.format-{revision}.fbproj")
        stem = f"{self._path.stem}.format-{revision}"
        paths = (self._path.with_name(f"{stem}{f'-{n}' if n > 1 else ''}.fbproj") for n in count(1))
        return next(path for path in paths if not path.exists())
