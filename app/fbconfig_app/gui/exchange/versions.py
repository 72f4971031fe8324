"""Comparing the project in the window with another version of it."""

from fbconfig.progress import Progress
from fbconfig.project.diff import Change, diff
from fbconfig.project.storage.store import load
from fbconfig.report.changes import changes_report
from fbconfig.words import counted
from fbconfig_app.gui.exchange.changes import ChangeList
from fbconfig_app.gui.exchange.exporting import REPORT_FILTERS, save_file
from fbconfig_app.gui.frame.project_files import OPEN_FILTERS
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label
from fbconfig_app.reports import write_report


def ask_version(workbench: Workbench) -> None:
    path = workbench.ask_open_path("Compare with an earlier version", OPEN_FILTERS)
    if path is None:
        return
    project, library = workbench.document.project, workbench.document.library

    def compare(_: Progress) -> list[Change]:
        return diff(load(path), project, library)

    workbench.run_dialog(
        "Comparing", compare, lambda changes: VersionDialog(workbench, path.name, changes).open()
    )


class VersionDialog(FormDialog):
    def __init__(self, workbench: Workbench, other: str, changes: list[Change]) -> None:
        super().__init__(workbench, f"Changes since {other}", "Write a report…", self._write)
        self._workbench = workbench
        self._report = changes_report(changes, other, f"{workbench.files.name} as it is in the workbench")
        self.changes = ChangeList("The two versions are the same.")
        self.changes.set_changes(changes)
        self.changes.table.opened.connect(self._go_to)
        self.form.addRow(Label(f"{counted(len(changes), 'change')}. Double-click one to go there."))
        self.form.addRow(self.changes)
        self.cancel.setText("Close")
        self.ok.setEnabled(bool(changes))

    def _go_to(self, change: Change) -> None:
        self.reject()
        self._workbench.navigate(change.where, change.segment)

    def _write(self) -> None:
        report = self._report
        save_file(
            self._workbench,
            "changes.pdf",
            REPORT_FILTERS,
            lambda path, progress: write_report(report, path, progress),
        )
