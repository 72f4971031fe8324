"""All that a method has shown, as plain text."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontDatabase, QResizeEvent, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QPlainTextEdit

from fbconfig.online.methods.dialogue import CLEAR, Message, Sort
from fbconfig_app.gui.style import theme

_MOST_KEPT = 200


class Transcript(QPlainTextEdit):
    """Texts stay in view, dimmed once they are answered. Methods line columns up with blanks."""

    def __init__(self) -> None:
        super().__init__(readOnly=True, tabChangesFocus=True)
        self._messages: list[Message] = []
        self._answered = 0
        self._timer = QTimer(self, singleShot=True, interval=0)
        self._timer.timeout.connect(self._draw)

    def add(self, message: Message) -> None:
        text = message.text.rpartition(CLEAR)[2].strip("\r\n")
        if message.sort is Sort.LIVE and self._messages and self._messages[-1].sort is not Sort.PROBLEM:
            self._messages.pop()
        if CLEAR in message.text:
            self._messages = [each for each in self._messages if each.sort is Sort.PROBLEM]
            self._answered = 0
        if text.strip():
            self._messages.append(Message(text, message.sort))
        if len(self._messages) > _MOST_KEPT:
            del self._messages[0]
            self._answered -= 1
        self._timer.start()

    def restart(self) -> None:
        self._messages, self._answered = [], 0
        self.clear()

    def dim(self) -> None:
        self._answered = len(self._messages)
        self._timer.start()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.ensureCursorVisible()

    def _draw(self) -> None:
        self.clear()
        cursor = self.textCursor()
        for number, message in enumerate(self._messages):
            look = QTextCharFormat()
            is_problem = message.sort is Sort.PROBLEM
            look.setForeground(
                theme.colour("error" if is_problem else "muted" if number < self._answered else "text")
            )
            if "   " in message.text:
                look.setFontFamilies([QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()])
            cursor.insertText(("\n\n" if number else "") + message.text, look)
        self.moveCursor(QTextCursor.MoveOperation.End)
