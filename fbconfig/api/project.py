"""Opening, building and saving a project."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from weakref import WeakSet

from fbconfig.api.arguments import checked
from fbconfig.api.results import Finding, Merge, Record
from fbconfig.api.segment import Segment
from fbconfig.design.checks import check_project
from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits, record_folder
from fbconfig.project.opened import OpenProject
from fbconfig.project.opened import open_project as open_stored
from fbconfig.project.resolve import ResolvedSegment

_log = logging.getLogger(__name__)


class Project:
    """Made by `open_project` and `new_project`. Edits are in memory until it is saved."""

    def __init__(self, opened: OpenProject) -> None:
        self._opened = opened
        _in_use.add(self)

    @property
    def name(self) -> str:
        return self._opened.project.name

    @property
    def segments(self) -> list[str]:
        """List the segments' names."""
        return [segment.name for segment in self._opened.project.segments]

    def check(self) -> list[Finding]:
        """List what breaks the design rules, less the warnings that are waived."""
        findings = check_project(self._opened.project, self._opened.library)
        return [Finding(f.severity.value, f.code, f.where, f.message) for f in findings if not f.waived]

    @checked
    def run_by(self, segment: str | None = None) -> str:
        """Name the other host that runs a segment, or return an empty text if the project does."""
        return one_segment(self._opened, segment).segment.run_by

    @checked
    def take_over(self, segment: str | None = None) -> None:
        """Take a segment over from another host, and save the project."""
        taken = edits.take_over(one_segment(self._opened, segment).segment)
        self._opened.save(edits.with_segment(self._opened.project, taken))

    @checked
    def hand_over(self, host: str, segment: str | None = None) -> None:
        """Mark a segment as run by another host, and save the project."""
        marked = edits.hand_over(one_segment(self._opened, segment).segment, host)
        self._opened.save(edits.with_segment(self._opened.project, marked))

    @checked
    def segment(self, name: str | None = None) -> Segment:
        """Return the named segment, or the only one."""
        return Segment(self._opened, one_segment(self._opened, name).segment.name)

    @checked
    def add_segment(self, name: str) -> Segment:
        self._opened.edit(edits.add_segment(self._opened.project, name))
        return Segment(self._opened, name.strip())

    @checked
    def import_list(
        self,
        path: str | Path,
        *,
        mapping: str | Path | None = None,
        columns: Mapping[str, str] | None = None,
        models: Mapping[str, str] | None = None,
        units: Mapping[str, str] | None = None,
        empty_segment: str = "",
        decimal: str = "",
        segment: str | None = None,
        encoding: str | None = None,
        dry_run: bool = False,
    ) -> Merge:
        """Take in an instrument list or a parameter sheet as `fbconfig import` does: all or nothing."""
        from fbconfig.project.sheets import ListMapping, plan_import
        from fbconfig.project.sheets.index.mapping import load_mapping

        given = ListMapping(columns or {}, models or {}, units or {}, empty_segment, decimal)
        given = given if mapping is None else load_mapping(Path(mapping)) | given
        plan = plan_import(self._opened.project, self._opened.library, Path(path), encoding, segment, given)
        plan.require_devices(Path(path))
        if not dry_run:
            self._opened.edit(plan.project)
        return Merge._of(plan.changes, plan.notices)

    def save(self) -> None:
        """Save it, joined with what others have saved meanwhile. A clash is refused."""
        self._opened.save(self._opened.project)


_in_use: WeakSet[Project] = WeakSet()


def renew_libraries() -> None:
    """Let the open projects see the files that were just added to the library."""
    for project in _in_use:
        project._opened.library = Library(project._opened.project.device_files)


def one_segment(opened: OpenProject, name: str | None) -> ResolvedSegment:
    return opened.one_segment(name, "its name")


@checked
def open_project(location: str | Path) -> Project:
    """Open a `.fbproj` or `.toml` file, or a database URL."""
    return Project(open_stored(location))


@checked
def new_project(location: str | Path, name: str = "") -> Project:
    """Start an empty project, which `save` will make. It never replaces one that is there."""
    opened = open_stored(location, create=True)
    if not opened.store.is_new:
        raise InputError(f"{opened.store.display} holds a project already. Open it, or choose another name.")
    opened.edit(replace(opened.project, name=name or opened.project.name))
    return Project(opened)


@checked
def records(project: Project | None = None) -> list[Record]:
    """List a project's records, or else those in the user's folder, the oldest first."""
    stored, faults = (project._opened.project.records, []) if project else record_folder.load()
    for fault in faults:
        _log.warning("%s", fault)
    return [Record(**vars(record)) for record in stored]
