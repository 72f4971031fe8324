"""A wire on the canvas."""

from collections.abc import Sequence
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath, QPainterPathStroker, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from fbconfig.diagram.shapes import Point, Wire
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import tooltip

CORNER = 5
REACH = 10
"""How wide a wire is for the pointer."""


def wire_pen(crosses_bus: bool, feedback: bool, tone: Tone | None = None) -> QPen:
    """Return a wire's pen. Thickness tells bus from local wires as well as colour does."""
    pen = QPen(theme.colour(tone or ("accent" if crosses_bus else "muted")), 2.6 if crosses_bus else 1.3)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if feedback:
        pen.setDashPattern([6 / pen.widthF(), 4 / pen.widthF()])
    return pen


def rounded_path(points: Sequence[Point]) -> QPainterPath:
    corners = [QPointF(*point) for point in points]
    path = QPainterPath(corners[0])
    for (before, corner), (_, after) in pairwise(pairwise(corners)):
        path.lineTo(_towards(corner, before))
        path.quadTo(corner, _towards(corner, after))
    path.lineTo(corners[-1])
    return path


def _towards(start: QPointF, end: QPointF) -> QPointF:
    line = QLineF(start, end)
    return line.pointAt(min(CORNER / line.length(), 0.5)) if line.length() else start


def describe(wire: Wire) -> str:
    way = "Over the bus" if wire.crosses_bus else "Inside one device"
    return f"{wire.link}\n{way}{', read in the next cycle (feedback)' if wire.link.is_feedback else ''}"


class WireItem(QGraphicsItem):
    def __init__(self, wire: Wire) -> None:
        super().__init__()
        self.tone: Tone | None = None
        """In place of the usual colour, while its live value is bad or stale."""
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.show_wire(wire)

    def show_wire(self, wire: Wire) -> None:
        self.prepareGeometryChange()
        self.wire = wire
        *before, (x, y) = wire.points
        back = -1 if before and before[-1][0] < x else 1
        self._path = rounded_path([*before, (x + back * 11, y)])
        head = ((x + back * 4, y), (x + back * 13, y - 4.5), (x + back * 13, y + 4.5))
        self._head = QPolygonF([QPointF(*point) for point in head])
        self._outline = QPainterPathStroker(QPen(Qt.GlobalColor.black, REACH)).createStroke(self._path)
        self.setToolTip(tooltip(describe(wire)))

    def boundingRect(self) -> QRectF:
        return self._outline.boundingRect().united(self._head.boundingRect())

    def shape(self) -> QPainterPath:
        return self._outline

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        if self.isSelected():
            painter.strokePath(self._path, QPen(theme.tint("accent", 0.4), REACH - 2))
        pen = wire_pen(self.wire.crosses_bus, self.wire.link.is_feedback, self.tone)
        painter.strokePath(self._path, pen)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(pen.color())
        painter.drawPolygon(self._head)
