"""Keeps the document's findings up to date, in the background, checking only the segments that changed."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from fbconfig.design.findings import Finding, Severity
from fbconfig.progress import Progress
from fbconfig.project.model import Project, Segment
from fbconfig_app.gui.frame.tasks import explain

if TYPE_CHECKING:
    from fbconfig.library.store.library import Library
    from fbconfig_app.gui.frame.workbench import Workbench

DELAY_MS = 60
"""The edit is painted first."""


@dataclass
class _Results:
    """They hold for one library and one set of rules."""

    library: Library
    rules: dict[str, float]
    segments: dict[str, tuple[Segment, list[Finding]]] = field(default_factory=dict)

    def findings(self, project: Project, progress: Progress) -> list[Finding]:
        from fbconfig.design.checks import check_across, check_project, joined, with_waivers

        stale = [
            s for s in project.segments if s.name not in self.segments or self.segments[s.name][0] is not s
        ]
        alone = replace(project, segments=(), waivers=())  # so that nothing from across segments is kept
        found = check_project(alone, self.library, progress, stale, parallel=True)
        self.segments |= {segment.name: (segment, []) for segment in stale}
        for finding in found:
            if finding.segment:
                self.segments[finding.segment][1].append(finding)
        within = [finding for segment in project.segments for finding in self.segments[segment.name][1]]
        return with_waivers(joined(check_across(project), within), project.waivers)


class Checker(QObject):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        self._results: _Results | None = None
        self._running: Progress | None = None
        self._outdated = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self._check)
        self._document.changed.connect(self._changed)
        self._document.library_changed.connect(self._abandon)
        workbench.closed.connect(self._timer.stop)

    def _changed(self) -> None:
        """A check that is running goes on, since its results for the other segments stay good."""
        self._document.checking = self._document.is_open
        self._outdated = True
        self._timer.start()

    def _check(self) -> None:
        document, project = self._document, self._document.project
        if self._running or not document.is_open:
            return
        results, self._outdated = self._results, False
        if results is None or results.library is not document.library or results.rules != project.rules:
            results = self._results = _Results(document.library, dict(project.rules))
        self._running = self._workbench.tasks.run(
            lambda p: results.findings(project, p), self._done, self._failed
        )

    def _done(self, findings: list[Finding]) -> None:
        if self._finish():
            self._document.set_findings(findings)

    def _failed(self, error: Exception) -> None:
        if self._finish():
            self._document.set_findings(
                [Finding(Severity.ERROR, "not-checked", "The project", explain(error))]
            )

    def _finish(self) -> bool:
        """False if the project has changed meanwhile."""
        self._running = None
        if self._outdated:
            self._timer.start()
        return not self._outdated

    def _abandon(self) -> None:
        if self._running:
            self._running.cancel()
