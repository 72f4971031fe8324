"""Type, and pages that are filled from the top. Lengths are in dots of the PDF."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPaintDevice, QPainter

RESOLUTION = 720
POINT = RESOLUTION / 72
MARGIN = 46 * POINT
INK, MUTED, ACCENT, RULE, SHADE = "#1c2430", "#5b6675", "#1d63d8", "#d5dae2", "#eef2f7"
TONES = {"": INK, "muted": MUTED, "warning": "#9a5b00", "error": "#b3261e"}
FAMILIES = ("Segoe UI", "Helvetica Neue", "Noto Sans", "Liberation Sans", "DejaVu Sans")

Page: TypeAlias = list[Callable[[QPainter], object]]


class Style:
    def __init__(self, device: QPaintDevice, points: float, bold: bool = False) -> None:
        font = QFont(FAMILIES, weight=QFont.Weight.Bold if bold else QFont.Weight.Normal)
        font.setStyleHint(QFont.StyleHint.SansSerif)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        font.setPixelSize(round(points * POINT))
        self.font = font
        self.height = points * POINT * 1.35
        self.ascent = points * POINT
        self._metrics = QFontMetricsF(font, device)
        self._widths: dict[str, float] = {}

    def width(self, line: str) -> float:
        if line not in self._widths:
            self._widths[line] = self._metrics.horizontalAdvance(line)
        return self._widths[line]

    def wrap(self, text: str, width: float) -> list[str]:
        """Break a text into lines at spaces, and inside a word only where it alone is too long."""
        return [line for paragraph in text.splitlines() or [""] for line in self._wrap(paragraph, width)]

    def _wrap(self, text: str, width: float) -> list[str]:
        if self.width(text) <= width:
            return [text]
        lines, used = [""], 0.0
        for word in re.findall(r"[^ ]+ *", text):
            for piece in [word] if self.width(word.rstrip()) <= width else word:
                if lines[-1] and used + self.width(piece.rstrip()) > width:
                    lines.append("")
                    used = 0
                lines[-1] += piece
                used += self.width(piece)
        return [line.rstrip() for line in lines]


class Type:
    def __init__(self, device: QPaintDevice) -> None:
        self.title = Style(device, 24, bold=True)
        self.headings = {
            1: Style(device, 16, True),
            2: Style(device, 11.5, True),
            3: Style(device, 9.5, True),
        }
        self.body = Style(device, 9)
        self.cell = Style(device, 8)
        self.column = Style(device, 8, bold=True)


@dataclass
class Flow:
    """Collects what to draw, so that page numbers are known before anything is drawn."""

    width: float
    height: float
    """Inside the margins, which is where places are measured."""

    def __post_init__(self) -> None:
        self.pages: list[Page] = [[]]
        self.y = 0.0

    @property
    def room(self) -> float:
        return self.height - self.y

    def new_page(self) -> None:
        if self.y:
            self.pages.append([])
            self.y = 0

    def need(self, height: float) -> None:
        if height > self.room:
            self.new_page()

    def skip(self, height: float) -> None:
        """Leave a gap, except at the top of a page."""
        self.y += height if self.y else 0

    def lines(self, text: str, style: Style, colour: str) -> None:
        for line in style.wrap(text, self.width):
            self.need(style.height)
            put_text(self.pages[-1], 0, self.y, line, style, colour)
            self.y += style.height

    def fill(self, x: float, height: float, colour: str) -> None:
        """Fill a band from `x` to the right margin."""
        area = QRectF(MARGIN + x, MARGIN + self.y, self.width - x, height)
        self.pages[-1].append(lambda painter: painter.fillRect(area, QColor(colour)))


def put_text(page: Page, x: float, top: float, text: str, style: Style, colour: str) -> None:
    def draw(painter: QPainter) -> None:
        painter.setFont(style.font)
        painter.setPen(QColor(colour))
        painter.drawText(QPointF(MARGIN + x, MARGIN + top + style.ascent), text)

    if text:
        page.append(draw)
