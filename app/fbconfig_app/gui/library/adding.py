"""Adding vendors' files to the library, from a file dialog or by a drop."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from fbconfig.library.store.importing.add_files import Imported, ImportPlan, perform_import, plan_import
from fbconfig.words import counted
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.library.browser import show_type
from fbconfig_app.gui.widgets import FormDialog, Label, Table, button

TITLE = "Adding device files"
FILTERS = "Device files (*.zip *.fdix *.cff *.ffo *.ff5 *.sym *.sy5 *.ddl *.dct *.dc8);;All files (*)"


def choose_files(workbench: Workbench) -> None:
    names, _ = QFileDialog.getOpenFileNames(workbench, "Add device files", "", FILTERS)
    if names:
        add_paths(workbench, [Path(name) for name in names])


def choose_folder(workbench: Workbench) -> None:
    if name := QFileDialog.getExistingDirectory(workbench, "Add a folder of device files"):
        add_paths(workbench, [Path(name)])


def add_paths(workbench: Workbench, paths: Sequence[Path]) -> None:
    def planned(plan: ImportPlan) -> None:
        if plan.clashes:
            _ask(workbench, plan)
        else:
            _perform(workbench, plan, replace=False)

    workbench.run_dialog(TITLE, partial(plan_import, paths), planned)


def _ask(workbench: Workbench, plan: ImportPlan) -> None:
    def keep() -> None:
        dialog.reject()
        _perform(workbench, plan, replace=False)

    title = f"Replace {counted(len(plan.clashes), 'file')}?"
    dialog = FormDialog(workbench, title, "Replace", lambda: _perform(workbench, plan, True), careful=True)
    table = Table(["Place in the library", "New file", "Differs from"])
    table.set_rows([each.file.place, each.file.origin, each.held or "the library's"] for each in plan.clashes)
    dialog.form.addRow(Label("Projects that carry these device types keep their own copies.", wrap=True))
    dialog.form.addRow(table)
    dialog.buttons.insertWidget(2, button("Keep the old, add the rest", keep))
    dialog.resize(760, 340)
    dialog.open()


def _perform(workbench: Workbench, plan: ImportPlan, replace: bool) -> None:
    def done(result: Imported) -> None:
        workbench.document.reload_library()
        if result.types:
            show_type(workbench, result.types[0].key)
        summary = f"{result.tally} They belong to {counted(len(result.types), 'device type')}."
        notes = [*(f"{each.model}: {note}" for each in result.types for note in each.missing), *result.notes]
        lines = [summary if result.types else result.tally, *notes]
        workbench.notify("\n".join(lines), "warning" if notes else "good")

    workbench.run_dialog(TITLE, partial(perform_import, plan, replace), done)
