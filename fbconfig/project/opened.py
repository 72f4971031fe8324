"""A project with its store and its library, as commands and scripts open it."""

from dataclasses import dataclass
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.library import Library
from fbconfig.project.edit_types import carry_types
from fbconfig.project.lookup import find_segment
from fbconfig.project.model import Project, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.project.store import Store

_NAMES_SHOWN = 8


@dataclass
class OpenProject:
    store: Store
    project: Project
    library: Library

    def segments(self, name: str | None = None) -> list[Segment]:
        return list(self.project.segments) if name is None else [find_segment(self.project, name)]

    def one_segment(self, name: str | None = None) -> ResolvedSegment:
        """The named segment, or the only one."""
        segments = self.segments(name)
        if not segments:
            raise InputError(f"{self.store.display} has no segment.")
        if len(segments) > 1:
            names = ", ".join(segment.name for segment in segments[:_NAMES_SHOWN])
            more = ", ..." if len(segments) > _NAMES_SHOWN else ""
            raise InputError(
                f"{self.store.display} has {len(segments)} segments ({names}{more}). "
                "Choose one with --segment."
            )
        return resolve(segments[0], self.library)

    def save(self, project: Project) -> None:
        """With its device types, where its form carries them."""
        if self.store.carries_types(project):
            project = carry_types(project, self.library)
        self.project = self.store.save(project)


def open_project(location: str | Path, create: bool = False) -> OpenProject:
    """With `create`, a project that does not exist yet opens empty. It is made by the first save."""
    store = Store(location)
    project = store.load_or_start() if create else store.load()
    return OpenProject(store, project, Library(project.device_files))
