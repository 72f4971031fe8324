"""The part of the wizard in which a question is answered."""

from PySide6.QtWidgets import QButtonGroup, QComboBox, QLineEdit, QRadioButton, QWidget

from fbconfig.errors import InputError
from fbconfig.library.values.values import range_text, to_text
from fbconfig.online.methods.dialogue import Entry, Question, Selection
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig_app.gui.parameters.value_table import Edit
from fbconfig_app.gui.widgets import Label, button, column, literal, row, tooltip

_EVERY_MODE = Mode(0xFF)


class Input(QWidget):
    """For a question that only asks whether to go on."""

    def value(self) -> Value:
        """Return the answer, or raise InputError."""
        return True


class _Options(Input):
    def __init__(self, question: Selection) -> None:
        super().__init__()
        self._group = QButtonGroup(self)
        buttons = [QRadioButton(literal(" ".join(option.split()))) for option in question.options]
        for number, each in enumerate(buttons, 1):
            self._group.addButton(each, number)
        buttons[0].setChecked(len(buttons) == 1)
        self.setLayout(column(*buttons))

    def value(self) -> Value:
        """No option is chosen beforehand, so that Enter alone starts nothing."""
        if self._group.checkedId() < 0:
            raise InputError("Choose one of the options.")
        return self._group.checkedId()


class _Entry(Input):
    def __init__(self, question: Entry) -> None:
        super().__init__()
        self._question = question
        self._edit = Edit(question.label, question.parameter, question.value, _EVERY_MODE, self._take)
        self.field = self._field()
        self.field.setMinimumWidth(220)
        self.field.setAccessibleName(question.label)
        self.setFocusProxy(self.field)
        label = Label(question.label)
        label.setToolTip(tooltip(question.parameter.help))
        parts: list[QWidget] = [label, self.field, Label(question.unit, "muted")]
        if self._edit.needs_dialog:
            parts.append(button("Choose…", lambda: self._edit.open_dialog(self)))
        limits = range_text(question.parameter)
        self.setLayout(row(*parts, Label(f"({limits})" if limits else "", "muted"), None))

    def _field(self) -> QLineEdit | QComboBox:
        question, choices = self._question, self._edit.choices()
        if not choices:
            field = QLineEdit(question.present)
            field.selectAll()
            return field
        box = QComboBox(placeholderText=question.present)
        box.addItems(list(choices.values()))
        values: list[Value] = list(choices)
        box.setCurrentIndex(values.index(question.value) if question.value in values else -1)
        return box

    def _take(self, value: Value) -> None:
        if isinstance(self.field, QLineEdit):
            self.field.setText(to_text(self._question.parameter, value))

    def value(self) -> Value:
        question, field = self._question, self.field
        if isinstance(field, QComboBox):
            return (
                question.value
                if field.currentIndex() < 0
                else list(self._edit.choices())[field.currentIndex()]
            )
        return question.value if field.text() == question.present else question.typed(field.text())


def input_for(question: Question) -> Input:
    if isinstance(question, Selection):
        return _Options(question)
    return _Entry(question) if isinstance(question, Entry) else Input()
