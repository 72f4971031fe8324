"""The log of what the window did and was told."""

from PySide6.QtGui import QShowEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from fbconfig_app.gui.frame.workbench import LOG_LINES, Workbench
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.style.theme import Tone


class Log(QPlainTextEdit):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(readOnly=True, maximumBlockCount=LOG_LINES, tabChangesFocus=True)
        self.setAccessibleName("Log")
        self._lines = workbench.log_lines
        workbench.logged.connect(self._append_last)
        theme.current().changed.connect(self._show_all)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_all()
        super().showEvent(event)

    def _show_all(self) -> None:
        self.clear()
        for when, tone, text in self._lines:
            self._append(f"{when:%H:%M:%S}", tone, text)

    def _append_last(self) -> None:
        if self.isVisible():
            when, tone, text = self._lines[-1]
            self._append(f"{when:%H:%M:%S}", tone, text)

    def _append(self, time: str, tone: Tone, text: str) -> None:
        bar, cursor = self.verticalScrollBar(), QTextCursor(self.document())
        at_end = bar.value() == bar.maximum()
        cursor.movePosition(QTextCursor.MoveOperation.End)
        if not self.document().isEmpty():
            cursor.insertBlock()
        cursor.insertText(f"{time}  ", _ink("muted"))
        cursor.insertText(text, _ink(tone))
        if at_end:
            bar.setValue(bar.maximum())


def _ink(tone: Tone) -> QTextCharFormat:
    ink = QTextCharFormat()
    ink.setForeground(theme.colour(tone))
    return ink
