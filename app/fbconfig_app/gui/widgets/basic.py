"""Labels, buttons, the message banner, and short ways to lay them out."""

import html
from collections.abc import Callable
from functools import partial
from typing import Literal, TypeAlias, TypeVar

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QAbstractItemView,
    QBoxLayout,
    QDialog,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets.advice import advised_commands, window_words

Box = TypeVar("Box", bound=QBoxLayout)
LabelLook: TypeAlias = Literal["", "title", "heading", "muted", "good", "warning", "error"]
BANNER_LINES = 6
BANNER_ICONS = {
    "good": "check-circle-outline",
    "warning": "alert-outline",
    "error": "alert-circle-outline",
    "simulated": "flask-outline",
    "bus": "flash",
}


def tooltip(text: str) -> str:
    """Make a tooltip that shows the text as it is, wrapped. Qt would guess whether it is markup."""
    return f"<qt>{html.escape(text).replace(chr(10), '<br>')}</qt>" if text else ""


def literal(text: str) -> str:
    """Escape a text for buttons, menus and tabs, where `&` would mark a shortcut."""
    return text.replace("&", "&&")


def set_look(widget: QWidget, look: str, name: str = "look") -> None:
    """Choose among the style sheet's variants of a widget."""
    if widget.property(name) != look:
        widget.setProperty(name, look)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


class Label(QLabel):
    def __init__(self, text: str = "", look: LabelLook = "", *, wrap: bool = False) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
        self.setText(text)
        self.setProperty("look", look)
        if wrap:
            self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)


class ElidedLabel(Label):
    """One line that never widens its layout. What does not fit is in its tooltip."""

    def __init__(self, text: str = "", look: LabelLook = "") -> None:
        super().__init__(text, look)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def paintEvent(self, event: QPaintEvent) -> None:
        shown = self.fontMetrics().elidedText(
            self.text().replace("\n", " "), Qt.TextElideMode.ElideRight, self.width()
        )
        self.setToolTip(tooltip(self.text()) if shown != self.text() else "")
        QPainter(self).drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, shown)

    def sizeHint(self) -> QSize:
        return QSize(super().sizeHint().width(), self.fontMetrics().height())


class Glyph(QLabel):
    """An icon on its own."""

    def __init__(self, size: int, name: str = "blank") -> None:
        super().__init__()
        self._size = size
        self.set_icon(name)
        theme.current().changed.connect(self._draw)

    def set_icon(self, name: str, tone: Tone = "accent") -> None:
        self._icon = icons.icon(name, tone)
        self._draw()

    def _draw(self) -> None:
        self.setPixmap(self._icon.pixmap(self._size, self._size))


def button(
    text: str, clicked: Callable[[], object], icon: str = "", look: Literal["", "primary", "danger"] = ""
) -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setProperty("look", look)
    if icon:
        widget.setIcon(icons.icon(icon, "on_accent" if look else "muted"))
    widget.clicked.connect(lambda: clicked())
    return widget


def tool_button(icon: str, tip: str, clicked: Callable[[], object], text: str = "") -> QToolButton:
    widget = QToolButton()
    widget.setIcon(icons.icon(icon))
    widget.setToolTip(tooltip(tip))
    widget.setAccessibleName(text or tip)
    if text:
        widget.setText(text)
        widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    widget.clicked.connect(lambda: clicked())
    return widget


def row(*parts: QWidget | QLayout | None, margin: int = 0) -> QHBoxLayout:
    """Lay the parts out side by side. None is a stretch."""
    return _filled(QHBoxLayout(), parts, margin)


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QVBoxLayout:
    """Lay the parts out downwards. None is a stretch, and tables and trees take the spare height."""
    return _filled(QVBoxLayout(), parts, margin)


def scrolling(content: QWidget) -> QScrollArea:
    """Return a scroll area without frame or background, for wrapped text that may outgrow its room."""
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    content.setAutoFillBackground(False)
    area.viewport().setAutoFillBackground(False)
    return area


def _filled(layout: Box, parts: tuple[QWidget | QLayout | None, ...], margin: int) -> Box:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(8)
    for part in parts:
        if part is None:
            layout.addStretch(1)
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part, int(isinstance(part, QAbstractItemView)))
    return layout


class Banner(QFrame):
    """A coloured message, which is hidden while it has none."""

    def __init__(self, *, closable: bool = False) -> None:
        super().__init__()
        self.text = ""
        self._icon = Glyph(18)
        self._label = Label(wrap=True)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.clear)
        layout = self._layout = QHBoxLayout(self)
        layout.setContentsMargins(9, 5, 5, 5)
        layout.addWidget(self._icon)
        layout.addWidget(self._label, 1)
        self._offers = row()
        layout.addLayout(self._offers)
        if closable:
            layout.addWidget(tool_button("close", "Dismiss", self.clear), 0, Qt.AlignmentFlag.AlignTop)
        self.hide()

    def add(self, widget: QWidget) -> None:
        """Add a widget, such as a button that answers the message."""
        self._layout.addWidget(widget)

    def show_message(self, text: str, tone: Tone = "error", seconds: float = 0) -> None:
        """Show a message, or hide the banner if the text is empty.

        Of a long text it shows the start, and the whole as its tooltip.
        """
        if (text := window_words(text)) != self.text:
            self.offer(text)
        self.text = text
        lines = text.splitlines()
        if cut := lines[BANNER_LINES + 1 :] and lines[BANNER_LINES:]:
            lines = [*lines[:BANNER_LINES], f"… and {len(cut)} more lines. Point here to read them."]
        self._label.setText("\n".join(lines))
        self.setToolTip(tooltip(text) if cut else "")
        self._icon.set_icon(BANNER_ICONS.get(tone, "information-outline"), tone)
        set_look(self, tone if tone in BANNER_ICONS else "accent")
        self.setVisible(bool(text))
        self._timer.stop()
        if seconds:
            self._timer.start(round(seconds * 1000))

    def offer(self, advice: str) -> None:
        """Show a button for each of the window's commands that a text advises, and that can run now."""
        while (item := self._offers.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        window: QWidget = self
        while parent := window.parentWidget():
            window = parent
        for name in advised_commands(advice):
            if (action := window.findChild(QAction, name)) and action.isEnabled():
                self._offers.addWidget(button(action.text().replace("&", ""), partial(self._follow, action)))

    def _follow(self, action: QAction) -> None:
        if isinstance(dialog := self.window(), QDialog):
            dialog.reject()
        action.trigger()

    def clear(self) -> None:
        self.text = ""
        self.hide()
