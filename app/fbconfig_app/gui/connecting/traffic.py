"""The messages on the bus, in words."""

from collections import deque
from collections.abc import Callable, Iterable
from datetime import datetime
from itertools import islice, takewhile

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QComboBox, QPlainTextEdit, QWidget

from fbconfig.project.storage.atomic_write import write_whole
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import SearchField, column, row, tool_button
from fbconfig_drivers.fda.words import is_fault, is_routine

SHOWN_LINES = 2000
REFRESH_MS = 250
KINDS: dict[str, Callable[[str], bool]] = {
    "All but the live list": lambda words: not is_routine(words),
    "All messages": lambda _: True,
    "Only faults": is_fault,
}


class TrafficView(QWidget):
    """Shows the end of `messages`, which fills whether it is open or not."""

    def __init__(self, workbench: Workbench, messages: deque[tuple[float, str]]) -> None:
        super().__init__()
        self._workbench, self._messages = workbench, messages
        self._last_shown: tuple[float, str] | None = None
        self.text = QPlainTextEdit(readOnly=True, maximumBlockCount=SHOWN_LINES, tabChangesFocus=True)
        self.text.setAccessibleName("Traffic")
        self.text.setPlaceholderText("Each message to and from the bus appears here.")
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.search = SearchField("Filter, such as a tag or write")
        self.kind, self.paused = QComboBox(), QCheckBox("Pause")
        self.kind.setAccessibleName("Which messages")
        self.kind.addItems(list(KINDS))
        self.search.textChanged.connect(self._show_all)
        self.kind.currentIndexChanged.connect(self._show_all)
        save = tool_button("content-save-outline", "Save as text", self._save)
        clear = tool_button("broom", "Clear", self._clear)
        self.search.setFixedWidth(250)
        controls = column(self.search, self.kind, row(self.paused, None, save, clear), None)
        controls.setSpacing(4)
        self.setLayout(layout := row(self.text, controls, margin=4))
        layout.setStretch(0, 1)
        timer = QTimer(self, interval=REFRESH_MS)
        timer.timeout.connect(self.catch_up)
        timer.start()

    def catch_up(self) -> None:
        if self.isVisible() and not self.paused.isChecked():
            self._append_new()

    def _append_new(self) -> None:
        new = list(takewhile(lambda message: message is not self._last_shown, reversed(self._messages)))
        if new:
            self._last_shown = new[0]
        if lines := list(islice(self._lines(new), SHOWN_LINES)):
            self.text.appendPlainText("\n".join(reversed(lines)))

    def _lines(self, messages: Iterable[tuple[float, str]]) -> Iterable[str]:
        is_wanted = KINDS[self.kind.currentText()]
        for when, words in messages:
            if is_wanted(words) and self.search.matches(words):
                yield f"{datetime.fromtimestamp(when).time().isoformat('milliseconds')}  {words}"

    def _show_all(self) -> None:
        self.text.clear()
        self._last_shown = None
        self._append_new()

    def _clear(self) -> None:
        self._messages.clear()
        self._show_all()

    def _save(self) -> None:
        if path := self._workbench.ask_save_path("Save the traffic", "traffic.txt", "Text (*.txt)"):
            text = "".join(f"{line}\n" for line in self._lines(self._messages))
            if self._workbench.attempt(lambda: write_whole(path, text.encode())):
                self._workbench.notify(f"Saved the traffic to {path}.")
