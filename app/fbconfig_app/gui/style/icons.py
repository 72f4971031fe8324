"""Material Design icons that follow the theme and are sharp at any scale.

They are drawn straight from QtAwesome's font: importing QtAwesome loads a dozen fonts and a Qt wrapper, which
takes as long as all the rest of an empty window's start.
"""

import json
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFont, QFontDatabase, QIcon, QIconEngine, QPainter, QPixmap

from fbconfig_app.gui.style.theme import Tone, colour


@cache
def icon(name: str, tone: Tone = "muted") -> QIcon:
    """Return an icon by its name in Material Design Icons 6, such as `content-save-outline`.

    The icon `blank` only takes the room.
    """
    return QIcon(_GlyphEngine("" if name == "blank" else chr(int(_font()[1][name], 16)), tone))


@cache
def _font() -> tuple[str, dict[str, str]]:
    package = find_spec("qtawesome")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("QtAwesome, which holds the icons, is not installed.")
    folder = Path(package.origin).parent / "fonts"
    number = QFontDatabase.addApplicationFont(str(max(folder.glob("materialdesignicons6-webfont-*.ttf"))))
    names = json.loads(max(folder.glob("materialdesignicons6-webfont-charmap-*.json")).read_bytes())
    return QFontDatabase.applicationFontFamilies(number)[0], names


@cache
def _glyph(character: str, ink: str, pixels: int) -> QPixmap:
    pixmap = QPixmap(pixels, pixels)
    pixmap.fill(Qt.GlobalColor.transparent)
    font = QFont(_font()[0])
    font.setPixelSize(pixels)
    font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    painter = QPainter(pixmap)
    painter.setFont(font)
    painter.setPen(ink)
    painter.drawText(QRect(QPoint(), pixmap.size()), Qt.AlignmentFlag.AlignCenter, character)
    painter.end()
    return pixmap


class _GlyphEngine(QIconEngine):
    def __init__(self, character: str, tone: Tone) -> None:
        super().__init__()
        self._character = character
        self._tone: Tone = tone

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        ink = colour("disabled" if mode == QIcon.Mode.Disabled else self._tone).name()
        return _glyph(self._character, ink, max(1, min(size.width(), size.height())))

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(0, 0, side, side)
        square.moveCenter(rect.center())
        pixels = square.size() * painter.device().devicePixelRatioF()
        painter.drawPixmap(square, self.pixmap(pixels, mode, state))

    def clone(self) -> QIconEngine:
        return _GlyphEngine(self._character, self._tone)
