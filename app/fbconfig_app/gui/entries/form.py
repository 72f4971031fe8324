"""Every field of one entry, in words and in hex, ready to be changed."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QSizePolicy,
    QWidget,
)

from fbconfig.design.compiler.manual_entries.edits import followed
from fbconfig.design.compiler.manual_entries.fields import Field, fields_of
from fbconfig.design.compiler.tables import Entry, Table, Tables
from fbconfig.errors import InputError
from fbconfig_app.gui.widgets import Label, column, scrolling, tooltip
from fbconfig_app.gui.widgets.small import grid_layout, named


def whole_number(text: str, field: Field) -> int:
    """Read the number that a text begins with, in decimal or hex, or a meaning in words."""
    by_words = {words.casefold(): value for value, words in (field.known or {}).items()}
    if (text := text.strip()).casefold() in by_words:
        return by_words[text.casefold()]
    digits = text.partition(" ")[0]
    try:
        number = int(digits, 16 if digits.lower().startswith("0x") else 10)
    except ValueError:
        raise InputError(
            f"{field.label} takes a whole number, such as 32 or 0x20, and not {text!r}."
        ) from None
    if not 0 <= number < 256**field.size:
        raise InputError(f"{field.label} takes a number from 0 to {256**field.size - 1}, and not {number}.")
    return number


class FieldRow:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.label, self.hex = Label(field.label), Label("", "muted")
        self.label.setToolTip(tooltip(f"{field.standard_name}, {field.size * 8} bits"))
        self.line = QLineEdit()
        self.box = None if field.known is None else QComboBox(editable=True)
        if self.box:
            self.box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            self.box.setLineEdit(self.line)
            self.box.setCompleter(QCompleter(self.box))
        self.editor = self.box or self.line
        self.editor.setAccessibleName(field.label)
        self.editor.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show(self, field: Field) -> None:
        self.field = field
        if self.box and field.known is not None:
            self.box.clear()
            self.box.addItems([f"{field.spell(value)}  {words}" for value, words in field.known.items()])
            self.box.setCurrentIndex(
                list(field.known).index(field.value) if field.value in field.known else -1
            )
            self.box.view().setMinimumWidth(max(0, self.box.view().sizeHintForColumn(0)) + 24)
        self.line.setText(f"{field.spell(field.value)}  {field.words}".strip())
        self.line.setCursorPosition(0)
        self.hex.setText(field.hex if field.size < 8 else "")


class EntryForm(QWidget):
    """It works on a draft. Nothing reaches the project before the owner takes `entry()`."""

    changed = Signal()
    failed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._column = column()
        self.setLayout(self._column)
        self._area: QWidget | None = None
        self.rows: dict[str, FieldRow] = {}
        self._table: Table | None = None

    def show_entry(
        self, table: Table, number: int, entry: Entry, tables: Tables, publishers: Mapping[int, str]
    ) -> None:
        self._number, self._tables, self._publishers = number, tables, publishers
        if table is not self._table:
            self._table = table
            self._build(fields_of(entry, tables, publishers))
        self._show(entry)

    def entry(self) -> Entry:
        """Return the entry, with what is typed in a field that was not yet left. Raises InputError."""
        if self.listed.isModified():
            return self._from_list()
        typed = {name: whole_number(row.line.text(), row.field) for name, row in self.rows.items()}
        return type(self._draft)(**typed)

    def _build(self, fields: list[Field]) -> None:
        grid = grid_layout(8, 4)
        self.rows = {field.name: FieldRow(field) for field in fields}
        self.listed = named(QLineEdit(), "All fields")
        self.listed.setToolTip(tooltip("The fields in order, as manuals print them: 0, 299, 0, 6, 0"))
        self.listed.editingFinished.connect(self._list_typed)
        self.listed.textEdited.connect(self.changed)
        grid.addWidget(Label("All fields"), 0, 0)
        grid.addWidget(self.listed, 0, 1, 1, 2)
        for place, (name, row) in enumerate(self.rows.items(), 1):
            for across, widget in enumerate((row.label, row.editor, row.hex)):
                grid.addWidget(widget, place, across)
            row.line.editingFinished.connect(partial(self._field_typed, name))
            row.line.textEdited.connect(self.changed)
            if row.box:
                row.box.activated.connect(lambda _, name=name: self._field_typed(name))
        grid.setColumnStretch(1, 1)
        grid.setContentsMargins(0, 0, 6, 0)
        content = QWidget()
        content.setLayout(column(grid, None))
        if self._area:
            self._area.hide()
            self._area.deleteLater()
        self._area = scrolling(content)
        self._column.addWidget(self._area)

    def _show(self, entry: Entry) -> None:
        self._draft = entry
        fields = fields_of(entry, self._tables, self._publishers)
        for field in fields:
            self.rows[field.name].show(field)
        self.listed.setText(", ".join(field.spell(field.value) for field in fields))
        self.listed.setCursorPosition(0)

    def _from_list(self) -> Entry:
        texts = self.listed.text().replace(",", " ").split()
        if len(texts) != len(self.rows):
            raise InputError(f"This entry has {len(self.rows)} fields, and the list has {len(texts)}.")
        pairs = zip(self.rows.items(), texts, strict=True)
        return type(self._draft)(**{name: whole_number(text, row.field) for (name, row), text in pairs})

    def _list_typed(self) -> None:
        if self.listed.isModified():
            self._field_typed("")

    def _field_typed(self, name: str) -> None:
        try:
            entry = self.entry()
            if entry == self._draft or self._table is None:
                return
            entry = followed(self._table, self._number, self._draft, entry, name, self._tables.places)
        except InputError as error:
            self.failed.emit(str(error))
            return
        self._show(entry)
        self.changed.emit()
