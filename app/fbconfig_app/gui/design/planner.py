"""Improves on the quick schedules in the background, one segment at a time."""

from __future__ import annotations

import logging
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from fbconfig.errors import CancelledError
from fbconfig.progress import Progress
from fbconfig.project.model import Project
from fbconfig_app.gui.frame.nodes import segment_named

if TYPE_CHECKING:
    from fbconfig.design.schedule import Schedule, ScheduleError
    from fbconfig.project.resolve import ResolvedSegment
    from fbconfig_app.gui.frame.workbench import Workbench

_log = logging.getLogger(__name__)

PAUSE_MS = 400
"""The solver starts only when the editing rests."""
MOST_EDITED = 4
"""An edit of more segments is an import or the like. Each of those is solved when it is looked at."""


class Planner(QObject):
    changed = Signal()
    """A segment began or ceased to wait for the solver."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._tasks, self._document = workbench.tasks, workbench.document
        self._waiting: dict[str, None] = {}
        self._running: tuple[str, Progress] | None = None
        self._timer = QTimer(self, singleShot=True, interval=PAUSE_MS)
        self._timer.timeout.connect(self._start)
        self._document.schedule_wanted.connect(self._want)
        self._document.edited.connect(self._edited)
        workbench.closed.connect(self._timer.stop)

    def is_working_on(self, name: str) -> bool:
        return name in self._waiting or (self._running is not None and self._running[0] == name)

    def _edited(self, before: Project, after: Project) -> None:
        unchanged = set(map(id, before.segments))
        edited = [segment for segment in after.segments if id(segment) not in unchanged and segment.loops]
        for segment in edited if len(edited) <= MOST_EDITED else ():
            self._want(segment.name)

    def _want(self, name: str) -> None:
        if self._running and self._running[0] == name:
            self._running[1].cancel()
        self._waiting[name] = None
        self._timer.start()

    def _start(self) -> None:
        while self._waiting and not self._running:
            name, _ = self._waiting.popitem()
            if segment_named(self._document.project, name):
                resolved = self._document.resolved(name)
                done = partial(self._done, resolved)
                self._running = name, self._tasks.run(partial(_solve, resolved), done, self._failed)

    def _done(self, resolved: ResolvedSegment, outcome: Schedule | ScheduleError) -> None:
        self._running = None
        self._document.offer_schedule(resolved, outcome)
        self._next()

    def _failed(self, error: Exception) -> None:
        """A fault of the program is shown by the tasks themselves."""
        _log.info("The search for a better schedule stopped: %s", error)
        self._running = None
        if not isinstance(error, CancelledError):
            self._waiting.clear()
        self._next()

    def _next(self) -> None:
        if self._waiting:
            self._timer.start()
        self.changed.emit()


def _solve(resolved: ResolvedSegment, progress: Progress) -> Schedule | ScheduleError:
    """Where the devices have no room for any schedule, one is still shown. The checks say what lacks."""
    from fbconfig.design.schedule import ScheduleError, best_schedule, quick_schedule

    shown: Schedule | ScheduleError
    try:
        shown = quick_schedule(resolved)
    except ScheduleError as error:
        shown = error
    try:
        return best_schedule(resolved, progress=progress)
    except ScheduleError as error:
        _log.info("The solver found no schedule for %s: %s", resolved.segment.name, error)
        return shown
