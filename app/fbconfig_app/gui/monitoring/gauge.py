"""A bar that shows a value within its scale."""

import math

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPolygonF
from PySide6.QtWidgets import QSizePolicy, QWidget

from fbconfig.online.monitoring.reading import Reading
from fbconfig.protocol.datatypes import Value
from fbconfig_app.gui.monitoring.live import tone_of
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.style.theme import Tone

BAR_TOP, BAR_HEIGHT = 7, 8


class Gauge(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.share: float | None = None
        """Of the scale, from 0 to 1."""
        self.mark: float | None = None
        self._ends = "", ""
        self._tone: Tone = "accent"

    def sizeHint(self) -> QSize:
        return QSize(100, BAR_TOP + BAR_HEIGHT + self.fontMetrics().height())

    def show_value(self, reading: Reading, path: str, marked: str = "") -> None:
        """Show a value within its scale, or hide the gauge if it has none.

        `marked` is another parameter on the same scale.
        """
        scale, tone = reading.scale(path), tone_of(reading, path)
        low, high = (scale.low, scale.high) if scale else (0, 0)

        def share(value: Value | None) -> float | None:
            place = scale.share(value) if scale and isinstance(value, float) and high != low else math.nan
            return None if math.isnan(place) else min(max(place, 0), 1)

        self.share, self.mark = share(reading.value(path)), share(reading.value(marked))
        self._ends, self._tone = (f"{low:g}", f"{high:g}"), "accent" if tone == "text" else tone
        self.setVisible(high != low)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, track = QPainter(self), QRectF(4, BAR_TOP, self.width() - 8, BAR_HEIGHT)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("border"))
        painter.drawRoundedRect(track, 3, 3)
        if self.share:
            painter.setBrush(theme.colour(self._tone))
            painter.drawRoundedRect(track.adjusted(0, 0, (self.share - 1) * track.width(), 0), 3, 3)
        if self.mark is not None:
            x = track.left() + self.mark * track.width()
            painter.setBrush(theme.colour("disabled" if self._tone == "disabled" else "text"))
            painter.drawPolygon(QPolygonF([QPointF(x - 4, 0), QPointF(x + 4, 0), QPointF(x, BAR_TOP + 1)]))
        font = painter.font()
        font.setPointSizeF(font.pointSizeF() * 0.85)
        painter.setFont(font)
        painter.setPen(theme.colour("muted"))
        below = QRectF(track.left(), track.bottom(), track.width(), self.height() - track.bottom())
        for text, side in zip(
            self._ends, (Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignRight), strict=True
        ):
            painter.drawText(below, side | Qt.AlignmentFlag.AlignVCenter, text)
