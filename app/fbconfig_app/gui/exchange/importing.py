"""Importing an instrument list or a parameter sheet, after a look at what it changes."""

from pathlib import Path

from PySide6.QtWidgets import QComboBox, QPlainTextEdit

from fbconfig.errors import InputError
from fbconfig.project.model import Project
from fbconfig.project.sheets import Import, plan_import
from fbconfig.words import counted
from fbconfig_app.gui.exchange.changes import ChangeList
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, button, column, set_look

FILTERS = "Spreadsheets (*.xlsx *.xlsm *.csv *.tsv *.txt);;All files (*)"
ENCODINGS = {
    "Detect": None,
    "Unicode (UTF-8)": "utf-8",
    "Western European (1252)": "cp1252",
    "Central European (1250)": "cp1250",
    "Cyrillic (1251)": "cp1251",
    "Turkish (1254)": "cp1254",
    "Japanese (932)": "cp932",
    "Chinese (GB 18030)": "gb18030",
    "Korean (949)": "cp949",
    "MS-DOS (850)": "cp850",
    "Macintosh": "mac-roman",
}


def ask_import(workbench: Workbench) -> None:
    if path := workbench.ask_open_path("Import an instrument list or a parameter sheet", FILTERS):
        ImportDialog(workbench, path).open()


class ImportDialog(FormDialog):
    """It stays open on a faulty file, so that the file can be put right and read again."""

    def __init__(self, workbench: Workbench, path: Path) -> None:
        super().__init__(workbench, f"Import {path.name}", "Import", self._import)
        self._workbench, self._path = workbench, path
        self._plan: Import | None = None
        self._base = Project()
        self.summary = Label()
        self.changes = ChangeList("The project already agrees with this file.")
        self.messages = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.encoding = QComboBox()
        self.encoding.addItems(list(ENCODINGS))
        self.again = button("Read it again", self.read, "refresh")
        body = column(self.summary, self.changes, self.messages)
        body.setStretch(1, 4)
        body.setStretch(2, 1)
        self.form.addRow(body)
        self.buttons.insertWidget(0, self.again)
        if not path.suffix.lower().startswith(".xls"):
            self.buttons.insertWidget(1, Label("Encoding"))
            self.buttons.insertWidget(2, self.encoding)
        self.encoding.activated.connect(lambda: self.read())
        self.resize(860, 560)
        self.read()

    def read(self) -> None:
        document, path, encoding = (
            self._workbench.document,
            self._path,
            ENCODINGS[self.encoding.currentText()],
        )
        base = self._base = document.project if document.is_open else Project(path.stem)
        library = document.library
        self._show(None, "Reading…", "", busy=True)
        self._workbench.tasks.run(
            lambda _: plan_import(base, library, path, encoding), self._planned, self._failed, owner=self
        )

    def _planned(self, plan: Import) -> None:
        self._show(plan, f"It makes {counted(len(plan.changes), 'change')}.", "\n".join(plan.notices))

    def _failed(self, error: Exception) -> None:
        self._show(None, "It cannot be imported. Put the file right, and read it again.", explain(error))

    def _show(self, plan: Import | None, summary: str, messages: str, busy: bool = False) -> None:
        self._plan = plan
        failed = not plan and not busy
        self.summary.setText(summary)
        set_look(self.summary, "error" if failed else "")
        self.changes.set_changes(plan.changes if plan else None)
        self.changes.setVisible(not failed)
        self.messages.setPlainText(messages)
        self.messages.setVisible(bool(messages))
        self.changes.setEnabled(not busy)
        self.ok.setEnabled(bool(plan and plan.changes))
        self.again.setEnabled(not busy)
        self.encoding.setEnabled(not busy)
        (self.ok if self.ok.isEnabled() else self.again).setFocus()

    def _import(self) -> None:
        document, plan = self._workbench.document, self._plan
        if plan is None or (document.is_open and document.project is not self._base):
            raise InputError("The project has changed since the file was read. Read it again.")
        is_new = not document.is_open
        if is_new:
            document.adopt(self._base)
        document.edit(f"Import {self._path.name}", lambda _: plan.project)
        if is_new:
            self._workbench.navigate(plan.project.segments[0].name)
        for notice in plan.notices:
            self._workbench.log(notice, "warning")
        self._workbench.notify(f"Imported {self._path.name}: {counted(len(plan.changes), 'change')}.")
