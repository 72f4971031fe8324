"""One value of a menu: its editor, or its text if it cannot be edited, and its unit."""

from collections.abc import Callable
from enum import Enum

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QPushButton, QWidget

from fbconfig.errors import InputError
from fbconfig.library.menus import PARAM, Item
from fbconfig.library.values.lines import Line
from fbconfig.library.values.values import to_text
from fbconfig.online.menus.layout import Field
from fbconfig.online.menus.sheet import Sheet
from fbconfig.protocol.datatypes import Value
from fbconfig_app.gui.menus.side import Side
from fbconfig_app.gui.parameters.details import facts_of
from fbconfig_app.gui.parameters.value_table import Edit
from fbconfig_app.gui.widgets import Label, literal, row, set_look, tooltip

NARROWEST, WIDEST = 96, 210
UNIT_WIDTH = 30
NO_VALUE = "–"
_ELIDE = Qt.TextElideMode.ElideRight


class Editor(Enum):
    NONE = "none"
    TEXT = "text"
    CHOICE = "choice"
    DIALOG = "dialog"


def edit_of(side: Side, sheet: Sheet, field: Field, accept: Callable[[Value], object]) -> Edit | None:
    """Describe the edit of a field, or return None if it cannot be edited now."""
    spot, line = field.spot, sheet.line(field.spot)
    if line is None or field.read_only or not line.part.writable:
        return None
    if spot.place.area == PARAM and not side.can_edit:
        return None
    return Edit(field.label or line.name, line.part, sheet.value(spot), sheet.blocks[spot.slot].modes, accept)


def tip_of(field: Field, line: Line) -> str:
    said = dict.fromkeys(filter(None, (line.part.help.strip(), line.parameter.help.strip())))
    known = facts_of(line, {}) if field.spot.place.area == PARAM else []
    return "\n".join([f"{field.spot.slot}.{line.name}", *said, *known])


class _Choices(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        """Scrolling a page must not change a value that passes under the pointer."""
        event.ignore()


class _Text(QLineEdit):
    escaped = Signal()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.escaped.emit()
        else:
            super().keyPressEvent(event)


class _Opener(QPushButton):
    """Shows as much of a value as fits, and opens the dialog that edits it."""

    whole = ""

    def show_text(self, text: str) -> None:
        self.whole = text
        self.setText(literal(self.fontMetrics().elidedText(text, _ELIDE, self.width() - 16)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_text(self.whole)


class ValueBox(QWidget):
    typing = Signal()

    def __init__(self, side: Side, field: Field, around: Item | None) -> None:
        super().__init__()
        self.field = field
        self.label = Label(field.label)
        """For the form to place."""
        self.unit = Label("", "muted")
        self.unit.setMinimumWidth(UNIT_WIDTH)
        self.editor: QWidget | None = None
        self._side, self._around = side, around
        self._sort: Editor | None = None
        self._edit: Edit | None = None
        self._line: Line | None = None
        self._choices: dict[int, str] = {}
        self._row = row(self.unit, None)
        self.setLayout(self._row)

    @property
    def is_typed(self) -> bool:
        """Tell whether it holds a text that has not been taken as an edit."""
        return isinstance(self.editor, QLineEdit) and self.editor.isModified()

    def refresh(self, sheet: Sheet) -> None:
        spot, line = self.field.spot, sheet.line(self.field.spot)
        if line is None:
            return
        edit = self._edit = edit_of(self._side, sheet, self.field, self._accept)
        editor = self._editor_for(edit)
        if line != self._line:
            self._line = line
            self.label.setToolTip(tooltip(tip_of(self.field, line)))
        problem = sheet.problems.get(spot.key, "") if spot.place.area == PARAM else ""
        text, unit = sheet.text(spot, line), sheet.unit(spot, line) if self.field.with_unit else ""
        if edit is None:
            text, unit = text and f"{text} {unit}".rstrip(), ""
        self._show(editor, text, "Not read" if problem and self._side.is_live else NO_VALUE)
        self.unit.setText(unit)
        is_dim = bool(self._side.problem or problem) or not (
            spot.place.area != PARAM or self._side.is_own(spot)
        )
        set_look(editor, "edited" if spot in sheet.edits else "dim" if is_dim else "", "state")
        if not self.is_typed:
            whole = editor.whole if isinstance(editor, _Opener) else ""
            editor.setToolTip(tooltip(problem or self._before(sheet, line) or whole))

    def commit(self) -> bool:
        """Take what was typed as an edit. Return False, and say why, if it is refused."""
        editor, edit = self.editor, self._edit
        if not isinstance(editor, QLineEdit) or not editor.isModified() or edit is None:
            return True
        editor.setModified(False)
        try:
            if editor.text() or edit.value is not None:
                edit.accept(edit.parsed(editor.text()))
        except InputError as error:
            editor.setModified(True)
            editor.setToolTip(tooltip(str(error)))
            set_look(editor, "true", "invalid")
            self._side.said.emit(str(error), "error")
            return False
        self.typing.emit()
        return True

    def revert(self) -> None:
        if isinstance(self.editor, QLineEdit) and self.editor.isModified():
            self.editor.setModified(False)
            self._typed()
            self._side.changed.emit()

    def _accept(self, value: Value) -> None:
        self._side.said.emit("", "accent")
        self._side.edit(self.field.spot, value, self._around)

    def _before(self, sheet: Sheet, line: Line) -> str:
        old = sheet.value(self.field.spot, edited=False) if self.field.spot in sheet.edits else None
        return "" if old is None else f"Not applied yet. It was {line.text(old, {})}."

    def _editor_for(self, edit: Edit | None) -> QWidget:
        sort = Editor.NONE
        if edit:
            sort = Editor.DIALOG if edit.needs_dialog else Editor.CHOICE if edit.choices() else Editor.TEXT
        if self.editor is None or sort is not self._sort:
            if self.editor:
                self.editor.hide()
                self.editor.deleteLater()
            self._sort, self._choices, self.editor = sort, {}, self._make(sort)
            self.editor.setProperty("state", "")
            self.editor.setMinimumWidth(NARROWEST)
            self.editor.setMaximumWidth(WIDEST)
            self.editor.setAccessibleName(self.field.label or str(self.field.spot.place))
            self._row.insertWidget(0, self.editor, WIDEST)
            self.setFocusProxy(self.editor)
        return self.editor

    def _make(self, sort: Editor) -> QWidget:
        if sort is Editor.TEXT:
            text = _Text(self)
            text.textEdited.connect(self._typed)
            text.editingFinished.connect(self.commit)
            text.escaped.connect(self.revert)
            return text
        if sort is Editor.CHOICE:
            box = _Choices(self, maxVisibleItems=20)
            box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            box.activated.connect(self._choose)
            return box
        if sort is Editor.DIALOG:
            opener = _Opener(self, autoDefault=False)
            opener.setProperty("look", "field")
            opener.clicked.connect(self._open_dialog)
            return opener
        label = Label(wrap=True)
        label.setProperty("look", "reading")
        return label

    def _show(self, editor: QWidget, text: str, absent: str) -> None:
        edit = self._edit
        if isinstance(editor, Label):
            editor.setText(text or absent)
        elif isinstance(editor, _Opener):
            editor.show_text(text or absent)
        elif isinstance(editor, QLineEdit) and edit and not editor.isModified():
            whole = "" if edit.value is None else to_text(edit.parameter, edit.value)
            editor.setPlaceholderText(absent if edit.value is None else "")
            if editor.text() != whole and not (
                editor.hasFocus() and edit.parameter.dynamic and editor.text()
            ):
                editor.setText(whole)
                editor.setCursorPosition(0)
        elif isinstance(editor, QComboBox) and edit and not editor.view().isVisible():
            self._show_choice(editor, edit, text or absent)

    def _show_choice(self, box: QComboBox, edit: Edit, text: str) -> None:
        if (choices := dict(edit.choices())) != self._choices:
            self._choices = choices
            box.clear()
            box.addItems(list(choices.values()))
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)
        values: list[Value] = list(choices)
        box.setPlaceholderText(text)
        box.setCurrentIndex(values.index(edit.value) if edit.value in values else -1)

    def _typed(self) -> None:
        if self.editor and self.editor.property("invalid") == "true":
            set_look(self.editor, "false", "invalid")
        self.typing.emit()

    def _choose(self, place: int) -> None:
        try:
            self._accept(list(self._choices)[place])
        except InputError as error:
            self._side.said.emit(str(error), "error")
            self._side.changed.emit()

    def _open_dialog(self) -> None:
        if self._edit:
            self._edit.open_dialog(self.window())
