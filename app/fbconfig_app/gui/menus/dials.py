"""Charts that show only the present values: a gauge with needles, or bars."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from fbconfig.library.graphics import Chart, ChartType
from fbconfig.online.menus.pictures import Needle, needles, round_ends, timing
from fbconfig.online.menus.sheet import Sheet
from fbconfig_app.gui.menus.fields import NO_VALUE
from fbconfig_app.gui.menus.inks import ink, least_size
from fbconfig_app.gui.menus.side import Side
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import tooltip

START_DEGREES, SWEEP_DEGREES = 210, -240
TICKS = 4
_CENTRE = Qt.AlignmentFlag.AlignCenter


class Dial(QWidget):
    def __init__(self, side: Side, slot: str, chart: Chart) -> None:
        super().__init__()
        self._side, self._slot, self._chart = side, slot, chart
        self.needles: list[Needle] = []
        self.ends: dict[str, tuple[float, float]] = {}
        """By unit, for values whose description gives no range: wide enough for all that was seen."""
        self.cycle_s = 1.0
        self.setAccessibleName(chart.title)
        self.setToolTip(tooltip(chart.help.strip()))

    def refresh(self, sheet: Sheet) -> None:
        self.needles = needles(sheet, self._slot, self._chart)
        self.cycle_s = timing(sheet, self._slot, self._chart)[0]
        for needle in self.needles:
            unit = needle.trace.ruler.unit
            if needle.value is not None:
                self.ends[unit] = round_ends([needle.value, *self.ends.get(unit, ())], unit)
        size = least_size(self._chart)
        self.setMinimumSize(size.width(), size.height() + len(self.needles) * self.fontMetrics().height())
        self.setAccessibleDescription(", ".join(f"{each.trace.label} {each.text}" for each in self.needles))
        self.update()

    def range_of(self, needle: Needle) -> tuple[float, float] | None:
        ruler = needle.trace.ruler
        return (
            self.ends.get(ruler.unit) if ruler.low is None or ruler.high is None else (ruler.low, ruler.high)
        )

    def share(self, needle: Needle) -> float | None:
        ends = self.range_of(needle)
        if needle.value is None or ends is None:
            return None
        return min(max((needle.value - ends[0]) / (ends[1] - ends[0]), 0), 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, line = QPainter(self), self.fontMetrics().height()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(theme.colour("text"))
        painter.drawText(QRectF(0, 0, self.width(), line), _CENTRE, self._chart.title)
        face = QRectF(0, line + 4, self.width(), self.height() - line * (len(self.needles) + 1) - 8)
        if self._chart.type is ChartType.GAUGE:
            self._paint_gauge(painter, face)
        else:
            self._paint_bars(painter, face)
        for number, needle in enumerate(self.needles):
            painter.setPen(self._pen(needle, number))
            text = f"{needle.trace.label}: {needle.text or NO_VALUE}"
            text = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, self.width())
            painter.drawText(QRectF(0, face.bottom() + 4 + number * line, self.width(), line), _CENTRE, text)

    def _pen(self, needle: Needle, number: int, width: float = 1) -> QPen:
        colour = theme.colour("disabled") if self._side.problem else ink(needle.trace, number)
        return QPen(colour, width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap)

    def _paint_gauge(self, painter: QPainter, face: QRectF) -> None:
        """Figures stand on the scale only if they are true for every needle."""
        radius = min(face.width() / 2 - 8, face.height() / 1.6)
        centre = QPointF(face.center().x(), face.top() + radius + 4)

        def point(share: float, reach: float) -> QPointF:
            angle = math.radians(START_DEGREES + share * SWEEP_DEGREES)
            return centre + QPointF(math.cos(angle), -math.sin(angle)) * radius * reach

        painter.setPen(QPen(theme.colour("border"), 7, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        circle = QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)
        painter.drawArc(circle, START_DEGREES * 16, SWEEP_DEGREES * 16)
        ranges = {self.range_of(needle) for needle in self.needles} - {None}
        painter.setPen(theme.colour("muted"))
        for tick in range(TICKS + 1):
            painter.drawLine(point(tick / TICKS, 0.87), point(tick / TICKS, 0.95))
            for low, high in filter(None, ranges) if len(ranges) == 1 else ():
                figure = f"{low + (high - low) * tick / TICKS:.5g}"
                painter.drawText(
                    QRectF(-40, -10, 80, 20).translated(point(tick / TICKS, 0.67)), _CENTRE, figure
                )
        for number, needle in enumerate(self.needles):
            if (share := self.share(needle)) is not None:
                painter.setPen(self._pen(needle, number, 3))
                painter.drawLine(centre, point(share, max(0.92 - 0.1 * number, 0.4)))
        painter.setPen(QPen(theme.colour("muted"), 9, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
        painter.drawPoint(centre)

    def _paint_bars(self, painter: QPainter, face: QRectF) -> None:
        upright, count = self._chart.type is ChartType.VERTICAL_BAR, max(len(self.needles), 1)
        line = self.fontMetrics().height()
        for number, needle in enumerate(self.needles):
            across = (number + 0.5) / count
            if upright:
                x = face.left() + across * face.width()
                start, end, aside = (
                    QPointF(x, face.bottom() - line),
                    QPointF(x, face.top() + line),
                    QPointF(0, 11),
                )
                places = start + aside, end - aside
            else:
                y = face.top() + across * face.height() - line / 2
                start, end = QPointF(face.left() + 24, y), QPointF(face.right() - 24, y)
                places = start + QPointF(0, line + 2), end + QPointF(0, line + 2)
            painter.setPen(QPen(theme.colour("border"), 16, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
            painter.drawLine(start, end)
            if share := self.share(needle):
                pen = self._pen(needle, number, 16)
                pen.setCapStyle(Qt.PenCapStyle.FlatCap)
                painter.setPen(pen)
                painter.drawLine(start, start + (end - start) * share)
            painter.setPen(theme.colour("muted"))
            for figure, place in zip(self.range_of(needle) or (), places, strict=False):
                painter.drawText(QRectF(-40, -10, 80, 20).translated(place), _CENTRE, f"{figure:.5g}")
