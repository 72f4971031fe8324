"""Writing the instrument list, a parameter sheet or the report."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QLineEdit

from fbconfig.progress import Progress
from fbconfig.project.model import Segment
from fbconfig.project.sheets import instrument_rows, parameter_rows, write_sheet
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label
from fbconfig_app.reports import check_target, write_report

SHEET_FILTERS = "Excel workbook (*.xlsx);;Text with commas (*.csv)"
REPORT_FILTERS = "PDF (*.pdf);;Web page (*.html)"


class SegmentChoice(QComboBox):
    def __init__(self, segments: Sequence[Segment]) -> None:
        super().__init__()
        self._segments = segments
        self.addItems(["All segments", *(segment.name for segment in segments)])

    def chosen(self) -> Sequence[Segment]:
        return [self._segments[self.currentIndex() - 1]] if self.currentIndex() else self._segments


def uses_letter() -> bool:
    """Tell whether US Letter is the usual paper where the user is."""
    return QLocale().territory() in (QLocale.Country.UnitedStates, QLocale.Country.Canada)


def save_file(
    workbench: Workbench, name: str, filters: str, write: Callable[[Path, Progress], object]
) -> None:
    """Ask where to save, and write off this thread. `name` follows the project's in the proposal."""
    stem = workbench.files.name.removesuffix(".fbproj").removesuffix(".toml")
    if path := workbench.ask_save_path("Write it to", f"{stem} {name}", filters):
        workbench.run_dialog(
            f"Writing {path.name}",
            lambda progress: write(path, progress),
            lambda _: workbench.notify(f"Wrote {path}."),
        )


def export_list(workbench: Workbench) -> None:
    rows = instrument_rows(workbench.document.project.segments)
    save_file(
        workbench, "instruments.xlsx", SHEET_FILTERS, lambda path, _: write_sheet(path, "Instruments", rows)
    )


def export_parameters(workbench: Workbench) -> None:
    choice = SegmentChoice(workbench.document.project.segments)
    names = QLineEdit(placeholderText="All that the project sets")

    def export() -> None:
        segments, library = choice.chosen(), workbench.document.library
        wanted = re.findall(r"[^\s,;]+", names.text())

        def write(path: Path, _: Progress) -> None:
            write_sheet(path, "Parameters", parameter_rows(segments, library, wanted))

        save_file(workbench, "parameters.xlsx", SHEET_FILTERS, write)

    dialog = FormDialog(workbench, "Export a parameter sheet", "Export…", export)
    dialog.form.addRow("&Segments", choice)
    dialog.form.addRow("&Parameters", names)
    dialog.form.addRow(
        Label("Name some, such as HI_LIM GAIN, for a row in each block that has them.", "muted")
    )
    dialog.form.addRow(Label("Edit the values in the sheet, then import it.", "muted"))
    dialog.open()


def write_project_report(workbench: Workbench) -> None:
    from fbconfig.report.build import build_report

    project, library = workbench.document.project, workbench.document.library
    choice, form = SegmentChoice(project.segments), QComboBox()
    form.addItems(["PDF on A4", "PDF on US Letter", "Web page (HTML)"])
    form.setCurrentIndex(int(uses_letter()))

    def start() -> None:
        segments, letter, store = choice.chosen(), form.currentIndex() == 1, workbench.document.store

        def write(path: Path, progress: Progress) -> None:
            check_target(path)
            report = build_report(
                project, library, segments, progress, parallel=True, file=store.path if store else None
            )
            write_report(report, path, progress, letter)

        is_page = form.currentIndex() == 2
        filters = REPORT_FILTERS.split(";;")[is_page]
        save_file(workbench, "report.html" if is_page else "report.pdf", filters, write)

    dialog = FormDialog(workbench, "Write a report", "Write…", start)
    dialog.form.addRow("&Segments", choice)
    dialog.form.addRow("&Form", form)
    dialog.form.addRow(
        Label("Devices, loops, schedule, VCRs, parameters, power, findings and records.", "muted")
    )
    dialog.open()
