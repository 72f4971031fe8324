"""Importing an instrument list or a parameter sheet, after a look at what it changes."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QLineEdit, QPlainTextEdit, QTabWidget, QWidget

from fbconfig.errors import FbconfigError, InputError
from fbconfig.project.model import Project
from fbconfig.project.sheets import Import, ListError, ListMapping, plan_import
from fbconfig.project.sheets.index.mapping import (
    ABOVE,
    PASS_OVER,
    load_mapping,
    remember,
    remembered,
    save_mapping,
)
from fbconfig.project.sheets.index.preview import Preview
from fbconfig.project.sheets.index.vocabulary import SEGMENT
from fbconfig.words import counted
from fbconfig_app.gui.exchange.changes import ChangeList
from fbconfig_app.gui.exchange.list_reading import ColumnsView, ModelsView, UnitsView
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, button, column, row, set_look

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
EMPTY_SEGMENT = {
    "An empty segment is a fault": "",
    "An empty segment is the one above": ABOVE,
    "An empty segment is passed over": PASS_OVER,
}
DECIMAL = {
    "1.200 and 1,200 are in doubt": "",
    "Decimal point: 1,200.5": "point",
    "Decimal comma: 1.200,5": "comma",
}
_TABS = ("Columns", "Models", "Units", "Changes")
_MAPPINGS = "Mappings (*.toml)"


def ask_import(workbench: Workbench) -> None:
    if path := workbench.ask_open_path("Import an instrument list or a parameter sheet", FILTERS):
        ImportDialog(workbench, path).open()


class ImportDialog(FormDialog):
    """It stays open on a faulty file, so that the reading can be corrected, or the file and read again."""

    def __init__(self, workbench: Workbench, path: Path) -> None:
        super().__init__(workbench, f"Import {path.name}", "Import", self._import)
        self._workbench, self._path = workbench, path
        self._plan: Import | None = None
        self._base = Project()
        self._mapping = ListMapping()
        self._headings: list[str] | None = None
        """As they are read without a mapping, which is remembered by them."""
        self._reads = 0
        self.summary = Label()
        self.changes = ChangeList("The project already agrees with this file.")
        self.columns, self.models, self.units = self._views = ColumnsView(), ModelsView(), UnitsView()
        self.tabs = QTabWidget()
        for view, title in zip((*self._views, self.changes), _TABS, strict=True):
            self.tabs.addTab(view, title)
        for view in self._views:
            view.corrected.connect(lambda *entry: self._map(self._mapping.corrected(*entry)))
        self.messages = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.messages.setFixedHeight(110)
        self.encoding = QComboBox()
        self.encoding.addItems(list(ENCODINGS))
        self.again = button("Read it again", self.read, "refresh")
        self.options = self._options()
        body = column(self.summary, self.tabs, self.options, self.messages)
        body.setStretch(1, 1)
        self.form.addRow(body)
        self.buttons.insertWidget(0, self.again)
        if not path.suffix.lower().startswith(".xls"):
            self.buttons.insertWidget(1, Label("Encoding"))
            self.buttons.insertWidget(2, self.encoding)
        self.encoding.activated.connect(lambda: self.read())
        self.resize(1080, 680)
        self.read()

    def _options(self) -> QWidget:
        self.segment = QLineEdit(placeholderText="Segment of the whole list")
        self.segment.setAccessibleName("Segment of the whole list")
        self.segment.textEdited.connect(lambda: self.read())
        self.empty_segment = self._setting("What an empty segment means", "empty_segment", EMPTY_SEGMENT)
        self.decimal = self._setting("The decimal mark", "decimal", DECIMAL)
        self.forget = button("Undo my corrections", lambda: self._map(ListMapping()))
        files = button("Load a mapping…", self._load), button("Save the mapping…", self._save)
        options = QWidget()
        options.setLayout(row(self.segment, self.empty_segment, self.decimal, None, self.forget, *files))
        options.hide()
        return options

    def _setting(self, name: str, key: str, meanings: dict[str, str]) -> QComboBox:
        box = QComboBox()
        box.setAccessibleName(name)
        for label, meaning in meanings.items():
            box.addItem(label, meaning)
        box.activated.connect(lambda: self._map(replace(self._mapping, **{key: box.currentData()})))
        return box

    def _map(self, mapping: ListMapping) -> None:
        self._mapping = mapping
        self.read()

    def _load(self) -> None:
        if path := self._workbench.ask_open_path("Load a mapping", _MAPPINGS):
            self._attempt(lambda: self._map(load_mapping(path)))

    def _save(self) -> None:
        if path := self._workbench.ask_save_path("Save the mapping", "mapping.toml", _MAPPINGS):
            self._attempt(lambda: save_mapping(self._mapping, path))

    def _attempt(self, work: Callable[[], object]) -> None:
        try:
            work()
        except FbconfigError as error:
            self.banner.show_message(explain(error))

    def read(self) -> None:
        document, path, mapping = self._workbench.document, self._path, self._mapping
        encoding, segment = ENCODINGS[self.encoding.currentText()], self.segment.text().strip() or None
        base = self._base = document.project if document.is_open else Project(path.stem)
        library = document.library
        self._reads += 1
        self._plan = None
        self.summary.setText("Reading…")
        set_look(self.summary, "")
        self.ok.setEnabled(False)
        done = partial(self._done, self._reads)
        self._workbench.tasks.run(
            lambda _: plan_import(base, library, path, encoding, segment, mapping), done, done, owner=self
        )

    def _done(self, read: int, result: Import | Exception) -> None:
        if read != self._reads:
            return
        preview = result.preview if isinstance(result, Import | ListError) else None
        is_first = self._headings is None
        if (
            preview
            and preview.columns
            and self._mapping == ListMapping()
            and self._headings != [*preview.columns]
        ):
            headings = self._headings = list(preview.columns)
            self._attempt(lambda: setattr(self, "_mapping", remembered(headings)))
            if self._mapping != ListMapping():
                self.read()
                return
        plan = self._plan = result if isinstance(result, Import) else None
        summary = f"It makes {counted(len(plan.changes), 'change')}." if plan else "It cannot be imported."
        if not plan:
            summary += (
                " Correct how it is read, or the file." if preview else " Put it right, and read it again."
            )
        if self._mapping != ListMapping():
            summary += " Your corrections apply, and an import remembers them for lists with these headings."
        self.summary.setText(summary)
        set_look(self.summary, "" if plan else "error")
        self.changes.set_changes(plan.changes if plan else None)
        said = "\n".join(result.notices) if isinstance(result, Import) else explain(result)
        self.messages.setPlainText(said.replace(str(self._path), self._path.name))
        self._show_preview(preview if preview and preview.columns else None, turn=is_first)
        self.ok.setEnabled(bool(plan and plan.changes))

    def _show_preview(self, preview: Preview | None, turn: bool) -> None:
        for place in range(len(self._views)):
            self.tabs.setTabVisible(place, bool(preview))
        self.options.setVisible(bool(preview))
        if not preview:
            return
        for view in self._views:
            view.show_preview(preview)
        for place, readings in ((1, preview.models), (2, preview.units)):
            open_ones = sum(bool(each.problem) for each in readings)
            self.tabs.setTabText(
                place, f"{_TABS[place]} ({open_ones} to choose)" if open_ones else _TABS[place]
            )
        if turn:
            self.tabs.setCurrentIndex(0)
        has_column = SEGMENT in preview.columns.values()
        self.segment.setVisible(not has_column or bool(self.segment.text()))
        self.empty_segment.setVisible(has_column and preview.has_empty_segments)
        self.empty_segment.setCurrentIndex(self.empty_segment.findData(self._mapping.empty_segment))
        self.decimal.setVisible(preview.has_doubtful_numbers)
        self.decimal.setCurrentIndex(self.decimal.findData(self._mapping.decimal))
        self.forget.setEnabled(self._mapping != ListMapping())

    def _import(self) -> None:
        document, plan = self._workbench.document, self._plan
        if plan is None or (document.is_open and document.project is not self._base):
            raise InputError("The project has changed since the file was read. Read it again.")
        if self._headings:
            try:
                remember(self._headings, self._mapping)
            except FbconfigError as error:
                self._workbench.log(f"The mapping is not remembered: {error}", "warning")
        is_new = not document.is_open
        if is_new:
            document.adopt(self._base)
        document.edit(f"Import {self._path.name}", lambda _: plan.project)
        if is_new:
            self._workbench.navigate(plan.project.segments[0].name)
        for notice in plan.notices:
            self._workbench.log(notice, "warning")
        self._workbench.notify(f"Imported {self._path.name}: {counted(len(plan.changes), 'change')}.")
