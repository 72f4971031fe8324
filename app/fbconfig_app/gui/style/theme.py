"""The light and the dark theme. Widgets that paint themselves ask `colour(tone)` each time they do."""

from functools import cache
from pathlib import Path
from typing import Literal, TypeAlias

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from fbconfig_app.gui.style.style_sheet import STYLE_SHEET

Tone: TypeAlias = Literal[
    "window", "surface", "raised", "border", "grid", "text", "muted", "disabled", "accent", "on_accent",
    "selection", "good", "warning", "error", "simulated", "bus",
]  # fmt: skip

_TONES: dict[Tone, tuple[str, str]] = {
    "window": ("#f1f3f6", "#1b1e23"),
    "surface": ("#ffffff", "#23272e"),
    "raised": ("#f7f8fa", "#2b3038"),
    "border": ("#cfd5dd", "#3d444f"),
    "grid": ("#e7eaef", "#31363f"),
    "text": ("#1d242d", "#e2e6ec"),
    "muted": ("#5e6977", "#9ba5b3"),
    "disabled": ("#a2aab5", "#636c79"),
    "accent": ("#1667cf", "#62a6ff"),
    "on_accent": ("#ffffff", "#10151c"),
    "selection": ("#d9e8fc", "#2b4261"),
    "good": ("#187a3c", "#58c47f"),
    "warning": ("#a35f00", "#edb24c"),
    "error": ("#c62b2b", "#ff7d76"),
    "simulated": ("#7344c9", "#b99bff"),
    "bus": ("#c8500a", "#ff9c54"),
}
_TICKED = "#2675dd"
ART = Path(__file__).with_name("art")
_SERIES = (
    ("#2a6fd1", "#62a6ff"), ("#d9690f", "#ff9c54"), ("#1f8f55", "#58c47f"), ("#8a4fd3", "#b99bff"),
    ("#0d8a99", "#4cc9d6"), ("#c93a7c", "#f585b7"), ("#8a7a10", "#d4c455"), ("#63707f", "#a8b3c1"),
)  # fmt: skip
_ROLES: dict[str, Tone] = {
    "Window": "window",
    "WindowText": "text",
    "Base": "surface",
    "AlternateBase": "raised",
    "Text": "text",
    "PlaceholderText": "muted",
    "Button": "raised",
    "ButtonText": "text",
    "Highlight": "selection",
    "HighlightedText": "text",
    "Accent": "accent",
    "Link": "accent",
    "ToolTipBase": "raised",
    "ToolTipText": "text",
    "Light": "surface",
    "Mid": "border",
    "Dark": "border",
}


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.dark = False
        self._applied = False

    def apply(self, dark: bool) -> None:
        application = QApplication.instance()
        if not isinstance(application, QApplication) or (self._applied and dark == self.dark):
            return
        if not self._applied:
            application.setStyle("Fusion")
        self.dark, self._applied = dark, True
        application.setPalette(_palette())
        names = {str(tone): pair[dark] for tone, pair in _TONES.items()}
        tints = {f"{tone}_tint": tint(tone).name() for tone in _TONES}
        application.setStyleSheet(
            STYLE_SHEET.substitute({**names, **tints}, ticked=_TICKED, art=ART.as_posix())
        )
        self.changed.emit()


@cache
def current() -> Theme:
    return Theme()


def system_is_dark() -> bool:
    return QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark


def colour(tone: Tone) -> QColor:
    return QColor(_TONES[tone][current().dark])


def series_colour(number: int) -> QColor:
    """Return one of eight colours that tell loops or traces apart."""
    return QColor(_SERIES[number % len(_SERIES)][current().dark])


def tint(tone: Tone | QColor, share: float = 0.13) -> QColor:
    """Return a colour thinned with the surface's, as a background for ordinary text."""
    ink, paper = tone if isinstance(tone, QColor) else colour(tone), colour("surface")
    channels = ((ink.red(), paper.red()), (ink.green(), paper.green()), (ink.blue(), paper.blue()))
    red, green, blue = (round(a * share + b * (1 - share)) for a, b in channels)
    return QColor(red, green, blue)


def _palette() -> QPalette:
    palette = QPalette(colour("window"))
    for role, tone in _ROLES.items():
        palette.setColor(QPalette.ColorRole[role], colour(tone))
    for role in ("WindowText", "Text", "ButtonText"):
        palette.setColor(QPalette.ColorGroup.Disabled, QPalette.ColorRole[role], colour("disabled"))
    return palette
