"""A project with its store and its library, as commands and scripts open it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project.edits.device_types import carry_types
from fbconfig.project.lookup import find_segment
from fbconfig.project.model import Project, Segment
from fbconfig.project.naming import checked_name
from fbconfig.project.resolve import ResolvedSegment, resolve, unknown_keys
from fbconfig.project.storage.document.fields import KeyPath
from fbconfig.project.storage.store import Store

_SHOWN = 8
_FIRST_SEGMENT = "SEG-01"


@dataclass
class OpenProject:
    store: Store
    project: Project
    library: Library
    _lines: dict[str, dict[tuple[str, str], str]] = field(default_factory=dict, init=False, repr=False)

    def as_written(self, name: str | None = None) -> list[Segment]:
        """Return the named segment, or all, for work that reports or mends their faults."""
        return list(self.project.segments) if name is None else [find_segment(self.project, name)]

    def segments(self, name: str | None = None) -> list[Segment]:
        """Return the named segment, or all.

        A slot, a parameter or a member that its type lacks is refused.
        """
        segments = self.as_written(name)
        self.refuse(
            [
                ((*self._path_of(segment), *problem.path), problem.message)
                for segment in segments
                for problem in unknown_keys(segment, self.library)
            ]
        )
        return segments

    def one_segment(self, name: str | None = None, chosen_with: str = "--segment") -> ResolvedSegment:
        """Return the named segment, or the only one."""
        segments = self.as_written(name)
        if not segments:
            raise InputError(f"{self.store.display} has no segment.")
        if len(segments) > 1:
            names = ", ".join(segment.name for segment in segments[:_SHOWN])
            more = ", ..." if len(segments) > _SHOWN else ""
            raise InputError(
                f"{self.store.display} has {len(segments)} segments ({names}{more}). "
                f"Choose one with {chosen_with}."
            )
        (segment,) = self.segments(name)
        resolved = resolve(segment, self.library)
        placed = (
            replace(p, message=self.with_line(segment.name, p.where, p.message)) for p in resolved.problems
        )
        return replace(resolved, problems=tuple(placed))

    def upload_target(self, name: str | None, chosen_with: str = "--segment") -> str:
        """Name the segment that an upload goes into: the given one, the only one, or a first one."""
        if name:
            return checked_name(name, "segment")
        return self.one_segment(None, chosen_with).segment.name if self.project.segments else _FIRST_SEGMENT

    def with_line(self, segment_name: str, where: str, message: str) -> str:
        """Return a finding's message, with the file and line if it is about one key of a project's text."""
        if not self.store.is_text or not segment_name or self.project is not self.store.stored:
            return message
        if segment_name not in self._lines:
            segment = find_segment(self.project, segment_name)
            self._lines[segment_name] = {
                (problem.where, problem.message): self.store.place((*self._path_of(segment), *problem.path))
                for problem in resolve(segment, self.library).problems
            }
        place = self._lines[segment_name].get((where, message))
        return f"{message} ({place})" if place else message

    def refuse(self, faults: Sequence[tuple[KeyPath, str]]) -> None:
        """Raise InputError if there are any problems, naming where each key stands."""
        lines = [f"{self.store.place(path)}: {message}" for path, message in faults[:_SHOWN]]
        if len(faults) > _SHOWN:
            lines.append(f"`fbconfig check` lists all {len(faults)}.")
        if lines:
            raise InputError("\n".join(lines))

    def _path_of(self, segment: Segment) -> KeyPath:
        return "segments", next(n for n, other in enumerate(self.project.segments) if other is segment)

    def edit(self, project: Project) -> None:
        """Change the project in memory only."""
        self.project = project
        self._lines.clear()

    def save(self, project: Project) -> None:
        """Save the project, with its device types, where its form carries them."""
        if self.store.carries_types(project):
            project = carry_types(project, self.library)
        self.edit(self.store.save(project))


def open_project(location: str | Path, create: bool = False) -> OpenProject:
    """Open a project.

    With `create`, a project that does not exist yet opens empty. It is made by the first save.
    """
    store = Store(location)
    project = store.load_or_start() if create else store.load()
    return OpenProject(store, project, Library(project.device_files))
