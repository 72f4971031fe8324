"""A function block on the canvas."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen
from PySide6.QtWidgets import QApplication, QGraphicsItem, QStyleOptionGraphicsItem, QWidget

from fbconfig.design.findings import Finding, Severity
from fbconfig.diagram.layout import COLUMN_GAP
from fbconfig.diagram.shapes import HEADER_HEIGHT, NODE_WIDTH, ROW_HEIGHT, Node, Pin, Side
from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Cell, tooltip

RADIUS = 7
PADDING = 10
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
KIND_SERIES = {"AI": 2, "DI": 2, "MAI": 2, "MDI": 2, "PID": 0, "PD": 0, "AO": 3, "DO": 3, "MAO": 3, "MDO": 3}
OTHER_SERIES = 4


@dataclass(frozen=True)
class LiveText:
    """What a running block shows, ready to draw."""

    mode: Cell
    values: Mapping[str, Cell] = field(default_factory=dict)
    """By parameter. Those of the right edge's pins stand at their wires, others in the block's free rows."""
    tip: str = ""


def font(pixels: int, bold: bool = False) -> QFont:
    chosen = QFont(QApplication.font())
    chosen.setPixelSize(pixels)
    chosen.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    chosen.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return chosen


def _write(
    painter: QPainter, area: QRectF, text: str, face: QFont, ink: QColor, align: Qt.AlignmentFlag = LEFT
) -> None:
    painter.setFont(face)
    painter.setPen(ink)
    painter.drawText(
        area, align, QFontMetricsF(face).elidedText(text, Qt.TextElideMode.ElideMiddle, area.width())
    )


class BlockItem(QGraphicsItem):
    def __init__(self, node: Node) -> None:
        super().__init__()
        self.node = node
        self.live: LiveText | None = None
        self.findings: Sequence[Finding] = ()
        self.wired: frozenset[str] = frozenset()
        self.lit: frozenset[str] | None = None
        """While a wire is drawn: the pins that it may end at."""
        self.aimed = ""
        """The pin under the pointer or the keyboard's cursor."""
        self.setFlag(QGraphicsItem.GraphicsItemFlag.ItemIsSelectable)
        self.setZValue(1)
        self.show_node(node)

    def show_node(self, node: Node) -> None:
        self.prepareGeometryChange()
        self.node = node
        self.setPos(node.x, node.y)
        self.renew()

    def renew(self) -> None:
        lines = [self.node.tag, self.node.place, self.live.tip if self.live else ""]
        self.setToolTip(tooltip("\n".join(filter(None, [*lines, *(f.message for f in self.findings)]))))
        self.update()

    @property
    def body(self) -> QRectF:
        return QRectF(0, 0, NODE_WIDTH, self.node.height)

    def boundingRect(self) -> QRectF:
        return self.body.adjusted(-12, -12, COLUMN_GAP, 6)

    def shape(self) -> QPainterPath:
        path = QPainterPath()
        path.addRect(self.body)
        return path

    def paint(
        self, painter: QPainter, option: QStyleOptionGraphicsItem, widget: QWidget | None = None
    ) -> None:
        self._paint_frame(painter)
        self._paint_header(painter)
        for pin in self.node.pins:
            self._paint_pin(painter, pin)
        if self.live:
            self._paint_values(painter, self.live.values)
        if self.findings:
            self._paint_badge(painter)

    def _hue(self) -> QColor:
        if not self.node.kind:
            return theme.colour("error")
        if self.node.is_guest:
            return theme.colour("muted")
        return theme.series_colour(KIND_SERIES.get(self.node.kind, OTHER_SERIES))

    def _paint_frame(self, painter: QPainter) -> None:
        outline, header = QPainterPath(), QPainterPath()
        outline.addRoundedRect(self.body, RADIUS, RADIUS)
        header.addRect(0, 0, NODE_WIDTH, HEADER_HEIGHT)
        painter.fillPath(outline.translated(0, 2), QColor(0, 0, 0, 22))
        painter.fillPath(outline, theme.colour("surface"))
        painter.fillPath(outline.intersected(header), theme.tint(self._hue(), 0.16))
        pen = QPen(theme.colour("accent"), 2) if self.isSelected() else QPen(theme.tint(self._hue(), 0.5), 1)
        if self.node.is_guest:
            pen.setStyle(Qt.PenStyle.DashLine)
        painter.strokePath(outline, pen)

    def _paint_header(self, painter: QPainter) -> None:
        first, second = (QRectF(PADDING, top, NODE_WIDTH - 2 * PADDING, 17) for top in (4, 20))
        _write(painter, first, self.node.kind or "?", font(11, True), self._hue(), RIGHT)
        _write(painter, first.adjusted(0, 0, -28, 0), self.node.tag, font(13, True), theme.colour("text"))
        if self.live:
            mode, face = self.live.mode, font(10, True)
            width = min(QFontMetricsF(face).horizontalAdvance(mode.text) + 12, second.width())
            pill = QRectF(second.right() - width + 3, second.top() + 2, width, 14)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour(mode.tone or "good"))
            painter.drawRoundedRect(pill, 7, 7)
            _write(painter, pill, mode.text, face, theme.colour("on_accent"), Qt.AlignmentFlag.AlignCenter)
            second.setRight(pill.left() - 4)
        _write(painter, second, self.node.place, font(11), theme.colour("muted"))

    def _paint_pin(self, painter: QPainter, pin: Pin) -> None:
        centre = QPointF(*pin.offset)
        lit = self.lit is not None and pin.name in self.lit
        dimmed = self.lit is not None and not lit
        tone: Tone = "good" if lit else "disabled" if dimmed else "muted"
        if lit or pin.name == self.aimed:
            halo = theme.colour("good" if lit else "error" if dimmed else "accent")
            halo.setAlpha(110 if pin.name == self.aimed else 50)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(halo)
            painter.drawEllipse(centre, 9, 9)
        painter.setPen(QPen(theme.colour(tone), 1.4))
        painter.setBrush(theme.colour(tone if lit or pin.name in self.wired else "surface"))
        corner = 0 if pin.is_discrete else 4
        painter.drawRoundedRect(QRectF(centre.x() - 4, centre.y() - 4, 8, 8), corner, corner)
        label: Tone = tone if lit or dimmed or pin.name not in self.wired else "text"
        align = LEFT if pin.side is Side.LEFT else RIGHT
        _write(painter, self._row(pin.row), pin.name, font(11, lit), theme.colour(label), align)

    def _row(self, row: int) -> QRectF:
        return QRectF(PADDING + 1, HEADER_HEIGHT + (row + 0.5) * ROW_HEIGHT, NODE_WIDTH - 2 * PADDING - 2, 20)

    def _paint_values(self, painter: QPainter, values: Mapping[str, Cell]) -> None:
        pins = {pin.name: pin for pin in self.node.pins}
        free_row = sum(pin.side is Side.RIGHT for pin in self.node.pins)
        for name, cell in values.items():
            ink, pin = theme.colour(cell.tone or "text"), pins.get(name)
            face = font(11, cell.tone != "disabled")
            face.setStrikeOut(cell.tone == "disabled")
            if pin is None and self._row(free_row).bottom() < self.node.height:
                area = self._row(free_row).adjusted(62, 0, 0, 0)
                _write(painter, area, f"{name} {cell.text}", face, ink, RIGHT)
                free_row += 1
            elif pin and (pin.name in self.wired or pin.row == 0):
                x, y = pin.offset
                left = x + (8 if pin.is_output else 15)
                _write(painter, QRectF(left, y - 16, x + COLUMN_GAP - 22 - left, 15), cell.text, face, ink)

    def _paint_badge(self, painter: QPainter) -> None:
        is_error = any(finding.severity is Severity.ERROR for finding in self.findings)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("surface"))
        painter.drawEllipse(QPointF(0, 0), 8, 8)
        icon = icons.icon("alert-circle", "error" if is_error else "warning")
        painter.drawPixmap(QRect(-9, -9, 18, 18), icon.pixmap(54, 54))
