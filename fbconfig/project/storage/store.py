"""Loading and saving a project in any of its forms."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Protocol

from fbconfig.errors import InputError
from fbconfig.project import limits
from fbconfig.project.model import Project
from fbconfig.project.storage.atomic_write import cannot_save, why_read_only
from fbconfig.project.storage.document.fields import DocumentError, KeyPath
from fbconfig.project.storage.document.reading import read_project, read_segment
from fbconfig.project.storage.document.writing import project_document, segment_document
from fbconfig.project.storage.location import file_of, without_password
from fbconfig.project.storage.merge import ConflictError, merge

__all__ = ["ConflictError", "Store", "load", "save"]


class Form(Protocol):
    """One way to keep a project. None stands for no project yet."""

    def read(self) -> Project | None: ...

    def place(self, path: KeyPath) -> str:
        """Say where a key of the project that was last read or written stands, for a message."""

    def update(self, change: Callable[[Project | None], Project]) -> Project:
        """Replace what is stored by `change` of it, wholly or not at all, while other writers wait."""


class Store:
    """A project's place. It remembers what it last loaded or saved, and so can tell what others changed."""

    def __init__(self, location: str | Path) -> None:
        self.path = file_of(location)
        self.display = str(self.path) if self.path else without_password(str(location))
        """The location without its password."""
        self.is_text = self.path is not None and self.path.suffix.lower() == ".toml"
        self._form = self._open(str(location))
        self._base: Project | None = None
        self.is_new = False
        """`load_or_start` found nothing."""

    def _open(self, location: str) -> Form:
        if self.path and self.is_text:
            from fbconfig.project.storage.text.form import TextForm

            return TextForm(self.path)
        from fbconfig.project.storage.database.form import DatabaseForm

        return DatabaseForm(self.path or location)

    def place(self, path: KeyPath) -> str:
        """Say where a key of the stored project stands: in text, with its line."""
        return self._form.place(path)

    @property
    def writable(self) -> bool:
        return self.path is None or not why_read_only(self.path)

    @property
    def stored(self) -> Project | None:
        """Return what was there at the last load, save or refresh."""
        return self._base

    def carries_types(self, project: Project) -> bool:
        """Tell whether the stored project carries its device types.

        A database always carries device types. Text is for review, and does so only once it has some.
        """
        return not self.is_text or bool(project.device_files)

    def load_or_start(self) -> Project:
        """Return what is stored or, if nothing is yet, an empty project named after the file."""
        stored = self._form.read()
        self._base, self.is_new = stored or Project(name=self.path.stem if self.path else ""), stored is None
        return self._base

    def load(self) -> Project:
        project = self._form.read()
        if project is None:
            if self.path is None:
                raise InputError(f"{self.display} holds no project. Put one there with: fbconfig convert")
            raise InputError(f"{self.display} {'is empty' if self.path.exists() else 'does not exist'}.")
        self._base = project
        return project

    def save(self, project: Project) -> Project:
        """Store it, joined with what others have saved since the load, and give that.

        If they changed a part that this changes too, raise ConflictError and store nothing. A store that has
        not loaded replaces what is there.
        """
        if self.path and (cause := why_read_only(self.path)):
            raise cannot_save(self.display, cause)
        self._check(project)
        self._base = self._form.update(lambda stored: self._joined(project, stored))
        return self._base

    def refresh(self, project: Project) -> tuple[Project, list[str]]:
        """Return `project` with what others have saved, and the parts where theirs replaced its change."""
        stored = self._form.read()
        if stored is None or self._base is None:
            return project, []
        base, self._base = self._base, stored
        return merge(base, project, stored)

    def _joined(self, project: Project, stored: Project | None) -> Project:
        if stored is None or self._base is None:
            return project
        merged, clashes = merge(self._base, project, stored)
        if clashes:
            raise ConflictError(
                f"Not saved: somebody else has changed {', '.join(clashes)} in {self.display} since you "
                "opened it. Nothing was overwritten. Save a copy of your version, take in theirs, and make "
                "your change again.",
                clashes,
            )
        return merged

    def _check(self, project: Project) -> None:
        """Never store what could not be loaded again."""
        known = {id(segment) for segment in self._base.segments} if self._base else set()
        place = ""
        try:
            outline = project_document(replace(project, segments=(), device_files={}))
            read_project({**outline, "segments": [{"name": segment.name} for segment in project.segments]})
            for segment in project.segments:
                if id(segment) not in known:
                    place = f"In {segment.name}: "
                    read_segment(segment_document(segment))
        except DocumentError as error:
            raise InputError(f"Cannot save {self.display}. {place}{error}") from None
        carried = sum(len(data) for files in project.device_files.values() for data in files.values())
        if carried > limits.MAX_CARRIED_BYTES:
            raise InputError(
                f"Cannot save {self.display}: its device files pass the limit of "
                f"{limits.MAX_CARRIED_BYTES:,} bytes. Split the project."
            )


def load(location: str | Path) -> Project:
    return Store(location).load()


def save(project: Project, location: str | Path) -> None:
    """Replace the project that is there, if any. A file that is no readable project is left alone."""
    Store(location).save(project)
