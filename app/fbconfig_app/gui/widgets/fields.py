"""Fields for typed input."""

import math

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QToolTip, QWidget

from fbconfig.errors import InputError
from fbconfig.words import address_text
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.widgets.basic import set_look, tooltip

STEERING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


class SearchField(QLineEdit):
    def __init__(self, placeholder: str) -> None:
        super().__init__(placeholderText=placeholder, clearButtonEnabled=True)
        self.setAccessibleName(placeholder)
        self.steered: QWidget | None = None
        self.addAction(icons.icon("magnify"), QLineEdit.ActionPosition.LeadingPosition)

    def steer(self, results: QWidget | None) -> None:
        """Let the up and down keys move through a list while the typing goes on here."""
        self.steered = results

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.steered and event.key() in STEERING_KEYS:
            QApplication.sendEvent(self.steered, event)
        else:
            super().keyPressEvent(event)

    def matches(self, *texts: str) -> bool:
        """Tell whether every typed word is somewhere in these texts."""
        whole = " ".join(texts).casefold()
        return all(word in whole for word in self.text().casefold().split())


class NumberField(QLineEdit):
    """Takes a decimal comma or point, and whole numbers in hex. A wrong entry turns red and says why."""

    committed = Signal(object)
    """With a valid new value, on Enter or on leaving the field. None if an optional field was emptied."""

    def __init__(
        self,
        name: str,
        value: float | None = None,
        *,
        minimum: float = -math.inf,
        maximum: float = math.inf,
        integer: bool = False,
        hexadecimal: bool = False,
        optional: bool = False,
        placeholder: str = "",
    ) -> None:
        """`name` begins its messages. A hexadecimal field shows `0x..`, and reads bare digits as decimal."""
        super().__init__(placeholderText=placeholder)
        self.setAccessibleName(name)
        self._name, self._minimum, self._maximum = name, minimum, maximum
        self._integer, self._hexadecimal, self._optional = integer or hexadecimal, hexadecimal, optional
        self.set_value(value)
        self.editingFinished.connect(self._commit)
        self.textEdited.connect(lambda: self._mark(""))

    def value(self) -> float | None:
        """Return the number that is typed, or raise InputError.

        Only an empty optional field gives None. An integer field gives an int.
        """
        from fbconfig.library.values.literals import parse_number

        text = self.text().strip()
        if not text:
            if self._optional:
                return None
            raise InputError(f"{self._name} needs a value.")
        try:
            number = parse_number(text)
        except ValueError as error:
            raise InputError(f"{self._name}: {error}") from error
        if not math.isfinite(number) or (self._integer and number != int(number)):
            raise InputError(f"{self._name} must be a {'whole' if self._integer else 'finite'} number.")
        if number < self._minimum:
            raise InputError(f"{self._name} must be at least {self._text(self._minimum)}.")
        if number > self._maximum:
            raise InputError(f"{self._name} must be at most {self._text(self._maximum)}.")
        return int(number) if self._integer else float(number)

    def number(self) -> float:
        """Return the number as `value` does, for a field that must be filled."""
        if (number := self.value()) is None:
            raise InputError(f"{self._name} needs a value.")
        return number

    def set_value(self, value: float | None) -> None:
        self._value = value
        self.setText("" if value is None else self._text(value))
        self._mark("")

    def _text(self, number: float) -> str:
        return address_text(int(number)) if self._hexadecimal else f"{number:.12g}"

    def _commit(self) -> None:
        if not self.isModified():
            return
        try:
            value = self.value()
        except InputError as error:
            self._mark(str(error))
            QToolTip.showText(self.mapToGlobal(self.rect().bottomLeft()), self.toolTip(), self)
            return
        if value != self._value:
            self._value = value
            self.committed.emit(value)

    def _mark(self, problem: str) -> None:
        if problem or self.property("invalid") == "true":
            self.setToolTip(tooltip(problem))
            set_look(self, "true" if problem else "false", "invalid")
