"""The editor's table, which opens the right editor for each type of value."""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from fbconfig.errors import InputError
from fbconfig.library.model import Parameter
from fbconfig.library.values.lines import CASCADES, is_mode, simple_text
from fbconfig.library.values.values import from_text, to_raw, to_text
from fbconfig.protocol.codec import zero
from fbconfig.protocol.datatypes import Kind, Mode, Simple, Value, as_int
from fbconfig.protocol.records import mode_text
from fbconfig_app.gui.parameters.value_dialogs import BitsDialog, DateDialog, UnitDialog
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.widgets import Table

Index = QModelIndex | QPersistentModelIndex
RELEASE_POLL_MS = 15
TYPING_PAUSE_SECONDS = 2.0


@dataclass(frozen=True)
class Edit:
    """One value that is about to be edited."""

    title: str
    parameter: Parameter
    value: Value | None
    """None if there is none to start from."""
    modes: Mode
    accept: Callable[[Value], object]
    """May raise InputError."""

    def choices(self) -> Mapping[int, str]:
        """Return the choices, which are empty unless the value is one of a list."""
        parameter, data_type = self.parameter, self.parameter.data_type
        if is_mode(parameter) and parameter.name != "PERMITTED":
            modes = (mode for mode in reversed(Mode) if mode in self.modes)
            return {int(mode | Mode.Auto if mode in CASCADES else mode): mode_text(mode) for mode in modes}
        if isinstance(data_type, Simple) and data_type.kind is Kind.BOOLEAN:
            return {False: "false", True: "true"}
        return {} if parameter.is_unit or self.kind is Kind.BIT_STRING else parameter.choices

    @property
    def kind(self) -> Kind | None:
        return self.parameter.data_type.kind if isinstance(self.parameter.data_type, Simple) else None

    @property
    def needs_dialog(self) -> bool:
        """Tell whether it is a unit, a date or a set of bits, for which a cell has no room."""
        is_bits = self.kind is Kind.BIT_STRING and not self.choices()
        return self.parameter.is_unit or self.kind is Kind.DATE or is_bits

    def open_dialog(self, parent: QWidget, typed: str = "") -> None:
        parameter = self.parameter
        value = zero(parameter.data_type) if self.value is None else self.value
        if parameter.is_unit:
            dialog = UnitDialog(parent, self.title, parameter, as_int(value), self.accept)
            dialog.search.setText(typed)
            dialog.open()
            dialog.search.deselect()
        elif self.kind is Kind.DATE:
            DateDialog(parent, self.title, parameter, value, self.accept).open()
        else:
            if is_mode(parameter):
                offered = {bit: name for bit, name in parameter.choices.items() if self.modes >> bit & 1}
                parameter = replace(parameter, choices=offered)
            BitsDialog(parent, self.title, parameter, as_int(value), self.accept).open()

    def parsed(self, text: str) -> Value:
        return to_raw(self.parameter, from_text(self.parameter, text))


class ValueTable(Table):
    typed = Signal(str)
    """The user started to type on a row, or pressed F2."""
    refused = Signal(object)

    def __init__(self, headers: list[str]) -> None:
        super().__init__(headers, "No parameter matches.", multiple=True)
        self.fit_columns = False
        self.setExpandsOnDoubleClick(False)
        self.setEditTriggers(Table.EditTrigger.NoEditTriggers)
        self._turned_away: tuple[object, float] | None = None
        self._delegate = _Delegate(self)
        self.setItemDelegate(self._delegate)

    def begin(self, edit: Edit, column: int, typed: str = "") -> None:
        """Edit the current row."""
        item = self.currentItem()
        if item is None:
            return
        if edit.needs_dialog:
            edit.open_dialog(self, typed)
        else:
            self._delegate.edit = edit
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            self.setCurrentItem(item, column)
            self.editItem(item, column)
            _start(self.indexWidget(self.currentIndex()), typed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        commanding = event.modifiers() & (
            Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier
        )
        text = event.text().strip() if event.text().isprintable() and not commanding else ""
        if (text or event.key() == Qt.Key.Key_F2) and self.state() != Table.State.EditingState:
            self._type(text)
        else:
            super().keyPressEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._turned_away = None
        super().mousePressEvent(event)

    def _type(self, text: str) -> None:
        """If the first key of a number opens no editor, the rest must not pass for the number."""
        key, last, now = self.selected_key(), self._turned_away, time.monotonic()
        if not (text and last and last[0] == key and now - last[1] < TYPING_PAUSE_SECONDS):
            self.typed.emit(text)
        self._turned_away = (key, now) if text and self.state() != Table.State.EditingState else None


def _start(editor: QWidget | None, typed: str) -> None:
    if isinstance(editor, QLineEdit) and typed:
        editor.clear()
        editor.insert(typed)
    elif isinstance(editor, QComboBox):
        _drop_down(editor)


def _drop_down(editor: QComboBox) -> None:
    """A list that opened during a double click would close again when the button comes up."""
    if QApplication.mouseButtons() == Qt.MouseButton.NoButton:
        editor.showPopup()
    else:
        QTimer.singleShot(RELEASE_POLL_MS, editor, partial(_drop_down, editor))


class _Delegate(QStyledItemDelegate):
    """An editor keeps the Edit that it was opened with, whatever becomes of the rows under it."""

    def __init__(self, table: ValueTable) -> None:
        super().__init__(table)
        self._table = table
        self.edit: Edit | None = None

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        assert self.edit
        editor = _ChoiceEditor(parent, self.edit) if self.edit.choices() else _TextEditor(parent, self.edit)
        editor.chosen.connect(partial(self._finish, editor))
        return editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        """Leave the editor alone, since a live value must not overwrite what is being typed."""

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, _ChoiceEditor | _TextEditor) and editor.changed:
            editor.changed = False
            try:
                editor.edit.accept(editor.value())
            except InputError as error:
                self._table.refused.emit(error)

    def _finish(self, editor: QWidget) -> None:
        if editor.isVisible():  # Enter may have closed it already
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)


class _ChoiceEditor(QComboBox):
    chosen = Signal()

    def __init__(self, parent: QWidget, edit: Edit) -> None:
        super().__init__(parent, maxVisibleItems=20)
        self.edit, self.changed = edit, False
        choices = edit.choices()
        self._values: list[Value] = list(choices)
        self.addItems(list(choices.values()))
        self.setPlaceholderText("" if edit.value is None else simple_text(edit.parameter, edit.value))
        self.setCurrentIndex(self._values.index(edit.value) if edit.value in self._values else -1)
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
        self.activated.connect(self._choose)

    def value(self) -> Value:
        return self._values[self.currentIndex()]

    def hidePopup(self) -> None:
        super().hidePopup()
        QTimer.singleShot(0, self, self.chosen.emit)

    def _choose(self) -> None:
        self.changed = True


class _TextEditor(QLineEdit):
    chosen = Signal()

    def __init__(self, parent: QWidget, edit: Edit) -> None:
        super().__init__(parent)
        self.edit, self.changed = edit, False
        self.setText("" if edit.value is None else to_text(edit.parameter, edit.value))
        self.textChanged.connect(self._touch)
        if edit.kind is Kind.FLOAT and ("_LIM" in edit.parameter.name or "_RATE" in edit.parameter.name):
            for text, icon in (("inf", "arrow-collapse-up"), ("-inf", "arrow-collapse-down")):
                action = self.addAction(icons.icon(icon), QLineEdit.ActionPosition.TrailingPosition)
                action.setToolTip(f"No limit: {text}")
                action.triggered.connect(partial(self._choose, text))

    def value(self) -> Value:
        return self.edit.parsed(self.text())

    def _touch(self) -> None:
        self.changed = True

    def _choose(self, text: str, _checked: bool = False) -> None:
        self.setText(text)
        self.chosen.emit()
