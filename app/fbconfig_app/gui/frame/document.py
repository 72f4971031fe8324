"""The open project, its undo history, and what is worked out from it."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from fbconfig.errors import InputError
from fbconfig.project.model import Project, Segment
from fbconfig_app.gui.frame.nodes import segment_named

if TYPE_CHECKING:
    from fbconfig.design.findings import Finding
    from fbconfig.design.schedule import Schedule, ScheduleError
    from fbconfig.library.store.library import Library
    from fbconfig.project.resolve import ResolvedSegment
    from fbconfig.project.storage.store import Store

_log = logging.getLogger(__name__)


class _Scheduled(NamedTuple):
    resolved: ResolvedSegment
    outcome: Schedule | ScheduleError
    final: bool
    """The solver has seen it."""


class Document(QObject):
    """Use it on the interface's thread only. What it gives out is immutable, and may go to any thread."""

    replaced = Signal()
    """Another project was opened, or this one closed."""
    edited = Signal(object, object)
    """With the project before and after an edit, an undo or a redo."""
    changed = Signal()
    """After either of those, and after the library changed."""
    library_changed = Signal()
    findings_changed = Signal()
    schedule_wanted = Signal(str)
    """With the name of a segment whose schedule the solver has yet to see."""
    schedule_changed = Signal()
    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.project = Project()
        self.stored = self.project
        """The project as it was last opened or saved."""
        self.is_open = False
        self.store: Store | None = None
        self.findings: list[Finding] = []
        """Filled in the background, shortly after each change."""
        self.checking = False
        """The findings are not yet those of the present project."""
        self.history = QUndoStack(self)
        self._library: Library | None = None
        self._resolved: dict[str, ResolvedSegment] = {}
        self._schedules: dict[str, _Scheduled] = {}

    @property
    def modified(self) -> bool:
        return not self.history.isClean()

    @property
    def library(self) -> Library:
        if self._library is None:
            from fbconfig.library.store.library import Library

            self._library = Library(self.project.device_files)
        return self._library

    def adopt(
        self, project: Project | None, store: Store | None = None, library: Library | None = None
    ) -> None:
        """Show another project, or none, with no history."""
        self.is_open = project is not None
        self.project = self.stored = project or Project()
        self.store = store
        self.findings, self.checking = [], self.is_open
        self.history.clear()
        self._use_library(library)
        self.replaced.emit()
        self.findings_changed.emit()
        self.changed.emit()

    def edit(self, label: str, function: Callable[[Project], Project]) -> None:
        """Apply an edit as one step of undo, unless nothing changes.

        What the function raises passes through.
        """
        if not self.is_open:
            raise InputError("No project is open. Open one, or start a new one.")
        after = function(self.project)
        if after != self.project:
            self.history.push(_Step(label, self._show, self.project, after))

    def edit_segment(self, label: str, name: str, function: Callable[[Segment], Segment]) -> None:
        from fbconfig.project.edits import with_segment

        self.edit(label, lambda project: with_segment(project, function(self.segment(name)), name))

    def mark_saved(self, store: Store, sent: Project, stored: Project) -> list[str] | None:
        """Record that the project was saved.

        The result is None unless the store joined in others' work. Otherwise it names the parts where that
        work replaced a newer edit.
        """
        from fbconfig.project.storage.merge import merge

        self.store = store
        if replace(stored, device_files=sent.device_files) != sent:
            project, replaced = merge(sent, self.project, stored)
            self.take_in(project, stored)
            return replaced
        self.stored = stored
        if self.project is sent:
            self.history.setClean()
        else:
            self.history.resetClean()
        self.saved.emit()
        return None

    def take_in(self, project: Project, stored: Project) -> None:
        """Show a version that holds others' work. The history goes, since an undo would drop that work."""
        self.stored = stored
        if project != self.project:
            self.history.clear()
            self._show(project)
        if replace(project, device_files=stored.device_files) == stored:
            self.history.setClean()
        else:
            self.history.resetClean()
        self.saved.emit()

    def segment(self, name: str) -> Segment:
        if segment := segment_named(self.project, name):
            return segment
        raise InputError(f"The project has no segment {name}.")

    def resolved(self, name: str) -> ResolvedSegment:
        """Return a resolved segment. It is the same object until that segment or the library changes."""
        from fbconfig.project.resolve import resolve

        segment = self.segment(name)
        if name not in self._resolved or self._resolved[name].segment is not segment:
            self._resolved[name] = resolve(segment, self.library)
        return self._resolved[name]

    def schedule(self, name: str) -> Schedule:
        """Return the best schedule that is known now, and ask the solver for a better one.

        Raises ScheduleError if there is none.
        """
        from fbconfig.design.schedule import ScheduleError, known_schedule

        resolved = self.resolved(name)
        if name not in self._schedules or self._schedules[name].resolved is not resolved:
            self.schedule_wanted.emit(name)
            known = known_schedule(resolved) or ScheduleError(f"A schedule for {name} is being searched for.")
            self._schedules[name] = _Scheduled(resolved, known, final=False)
        outcome = self._schedules[name].outcome
        if isinstance(outcome, ScheduleError):
            raise outcome.with_traceback(None)
        return outcome

    def offer_schedule(self, resolved: ResolvedSegment, outcome: Schedule | ScheduleError) -> None:
        """Take the solver's answer. It is dropped if the segment has changed meanwhile."""
        name = resolved.segment.name
        if segment_named(self.project, name) and self.resolved(name) is resolved:
            before = self._schedules.get(name)
            self._schedules[name] = _Scheduled(resolved, outcome, final=True)
            if before and before.outcome != outcome:
                self.schedule_changed.emit()

    def keep_schedules(self) -> None:
        """Put the schedule of each edited segment that the solver has finished into the project.

        That is a part of the last step of undo. Loops stay put from then on.
        """
        from fbconfig.design.schedule import ScheduleError
        from fbconfig.design.schedule.pins import with_schedule
        from fbconfig.project.edits import with_segment

        solved = (found.resolved.segment for found in self._schedules.values() if found.final)
        current = (segment for segment in solved if segment_named(self.project, segment.name) is segment)
        edited = [segment.name for segment in current if segment_named(self.stored, segment.name) != segment]
        project = self.project
        for name in edited:
            try:
                project = with_segment(project, with_schedule(self.segment(name), self.schedule(name)))
            except ScheduleError as error:
                _log.info("%s has no schedule to keep: %s", name, error)
        if project != self.project:
            if isinstance(last := self.history.command(self.history.index() - 1), _Step):
                last.after = project
            self.history.resetClean()
            self._show(project)

    def set_findings(self, findings: list[Finding]) -> None:
        self.findings, self.checking = findings, False
        self.findings_changed.emit()

    def reload_library(self) -> None:
        """Read the user's library again, after files were added to it or removed."""
        self._use_library(None)
        self.changed.emit()

    def _use_library(self, library: Library | None) -> None:
        """With none, a new one is made when it is needed."""
        self._library = library
        self._resolved.clear()
        self._schedules.clear()
        self.library_changed.emit()

    def _show(self, project: Project) -> None:
        before, self.project = self.project, project
        if before.device_files != project.device_files:
            self._use_library(None)
        self.edited.emit(before, project)
        self.changed.emit()


class _Step(QUndoCommand):
    def __init__(self, label: str, show: Callable[[Project], None], before: Project, after: Project) -> None:
        super().__init__(label)
        self._show, self._before, self.after = show, before, after

    def undo(self) -> None:
        self._show(self._before)

    def redo(self) -> None:
        self._show(self.after)
