"""The records of the project and of the user's folder."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from fbconfig.project import record_folder
from fbconfig.project.model import WorkRecord
from fbconfig.report.records import facts, tables
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.records.certificate import CertificateButton
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, column, row

RESULT_TONES: dict[str, Tone] = {"passed": "good", "failed": "error", "not verified": "warning"}


class RecordsPanel(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self._own: Sequence[WorkRecord] = ()
        self._shown: list[tuple[WorkRecord, str]] = []
        self.table = Table(
            ["Tag", "Work", "Result", "When", "By", "Kept in"], "There are no records of work yet."
        )
        self.faults, self.certificate = Banner(), CertificateButton(workbench)
        intro = Label("Work that is done with no project open is kept in your folder.", "muted")
        self.setLayout(
            column(Label("Records", "title"), intro, self.faults, self.table, row(None, self.certificate))
        )
        self.table.itemSelectionChanged.connect(self._chosen)

    def refresh(self) -> None:
        """Show the project's records at once, and those of the folder when they are read."""
        self._show()
        self._workbench.tasks.run(lambda _: record_folder.load(), self._loaded, owner=self)

    def _loaded(self, answer: tuple[list[WorkRecord], list[str]]) -> None:
        self._own, faults = answer
        self.faults.show_message("\n".join(faults), "warning")
        self._show()

    def _show(self) -> None:
        shown = [(record, "the project") for record in reversed(self._workbench.document.project.records)]
        shown += ((record, "your folder") for record in reversed(self._own))
        if shown != self._shown:
            self._shown = shown
            self.table.set_rows(_row(number, *each) for number, each in enumerate(shown))
            self.table.select_keys([0])
            self._chosen()

    def _chosen(self) -> None:
        item = next(iter(self.table.selectedItems()), None)
        while item and (parent := item.parent()):
            item = parent
        self.certificate.offer(self._shown[self.table.indexOfTopLevelItem(item)][0] if item else None)


def _row(number: int, record: WorkRecord, place: str) -> Row:
    """A table, such as a loop check's points, gets a row for each of its own."""
    details = [Row([Cell(name, "muted"), text]) for name, text in facts(record).items()]
    for name, table in tables(record):
        details.append(
            Row([Cell(name, "muted")], children=[_line(table.headings, each) for each in table.rows])
        )
    result, when = Cell(record.result, RESULT_TONES.get(record.result)), record.when[:16].replace("T", " ")
    return Row([record.tag, record.kind, result, when, record.who, place], number, details, expanded=False)


def _line(headings: Sequence[str], cells: Sequence[str]) -> Row:
    rest = dict(zip(headings[1:], cells[1:], strict=True))
    result = rest.pop("Result", "")
    return Row([cells[0], "; ".join(f"{name} = {text}" for name, text in rest.items()), result])
