"""A drawing of a segment's cables: the trunk from left to right, and under each box what it feeds."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from fbconfig.design.power import PowerBudget
from fbconfig.design.power.network import SUPPLY, CableTree
from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.style.theme import Tone

MARGIN = 14
WIDTH, HEIGHT = 148, 38
STEP = 43
INDENT = 70
"""Room for a spur's length."""
GAP = 22
TRUNK_GAP = 64
LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft


@dataclass(frozen=True)
class Card:
    box: QRectF
    in_line: bool
    """It stands in the top row, fed from the card on its left."""


def lay_out(tree: CableTree) -> dict[str, Card]:
    """Place the cards, in the order in which the keyboard walks them.

    Devices without a cable come last, under the supply.
    """
    ends = [node for node in tree.feeds if node in tree.trunk]
    far = max(ends, key=lambda node: len(list(tree.path(node))), default=SUPPLY)
    line = [SUPPLY, *reversed(list(tree.path(far)))]
    cards: dict[str, Card] = {}
    x = float(MARGIN)
    for node in line:
        cards[node] = Card(QRectF(x, MARGIN, WIDTH, HEIGHT), True)
        right = x + WIDTH + TRUNK_GAP
        for number, (child, depth) in enumerate(_below(tree, node, line, 1), 1):
            cards[child] = Card(QRectF(x + depth * INDENT, MARGIN + 8 + number * STEP, WIDTH, HEIGHT), False)
            right = max(right, cards[child].box.right() + GAP)
        x = right
    top = MARGIN + 8 + (len(list(_below(tree, SUPPLY, line, 1))) + 2) * STEP
    for number, tag in enumerate(tag for tag in tree.devices if tag not in tree):
        cards[tag] = Card(QRectF(MARGIN, top + number * STEP, WIDTH, HEIGHT), False)
    return cards


def _below(tree: CableTree, node: str, line: list[str], depth: int) -> Iterator[tuple[str, int]]:
    for child in tree.children(node):
        if child not in line:
            yield child, depth
            yield from _below(tree, child, line, depth + 1)


class WiringDiagram(QWidget):
    selection_changed = Signal()
    dropped = Signal(str, str)
    """With a node, and the one that should now feed it."""
    removed = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Wiring diagram")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.cards: dict[str, Card] = {}
        self.selected = SUPPLY
        self._budget: PowerBudget | None = None
        self._tones: Mapping[str, Tone] = {}
        self._pointer: QPointF | None = None

    def show_budget(self, budget: PowerBudget, tones: Mapping[str, Tone]) -> None:
        """Draw the wiring with its voltages. `tones` marks the nodes that have findings."""
        self._budget, self._tones, self.cards = budget, tones, lay_out(budget.tree)
        self.selected = self.selected if self.selected in self.cards else SUPPLY
        right = max(card.box.right() for card in self.cards.values())
        bottom = max(card.box.bottom() for card in self.cards.values())
        self.setMinimumSize(int(right) + MARGIN, int(bottom) + MARGIN)
        self.update()

    def select(self, node: str) -> None:
        if node in self.cards and node != self.selected:
            self.selected = node
            self.update()
            self.selection_changed.emit()

    def _node_at(self, point: QPointF) -> str:
        return next((node for node, card in self.cards.items() if card.box.contains(point)), "")

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.colour("surface"))
            if self._budget is None:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for node in self._budget.tree.feeds:
                self._paint_cable(painter, self._budget, node)
            for node in self.cards:
                self._paint_card(painter, self._budget, node)
            if self._pointer and self._node_at(self._pointer) != self.selected:
                painter.setPen(QPen(theme.colour("accent"), 1.5, Qt.PenStyle.DashLine))
                painter.drawLine(self.cards[self.selected].box.center(), self._pointer)

    def _paint_cable(self, painter: QPainter, budget: PowerBudget, node: str) -> None:
        feed, card = budget.tree.feeds[node], self.cards[node]
        start, end = self.cards[feed.parent].box, QPointF(card.box.left(), card.box.center().y())
        if card.in_line:
            points = [QPointF(start.right(), end.y()), end]
        else:
            points = [QPointF(start.left() + 10, start.bottom()), QPointF(start.left() + 10, end.y()), end]
        is_trunk = node in budget.tree.trunk
        painter.setPen(QPen(theme.colour("bus" if is_trunk else "disabled"), 3 if is_trunk else 1.5))
        painter.drawPolyline(QPolygonF(points))
        kind = "" if feed.cable.type.upper() == "A" else f" {feed.cable.type}"
        above = QRectF(points[-2].x(), end.y() - 20, end.x() - points[-2].x(), 18)
        _text(painter, above, f"{feed.cable.metres:g} m{kind}", "muted", Qt.AlignmentFlag.AlignCenter)
        if card.in_line:
            current = f"{budget.cable_ma[node]:g} mA"
            _text(painter, above.translated(0, 22), current, "muted", Qt.AlignmentFlag.AlignCenter)

    def _paint_card(self, painter: QPainter, budget: PowerBudget, node: str) -> None:
        box, tone, tree = self.cards[node].box, self._tones.get(node), budget.tree
        is_selected = node == self.selected
        outline = theme.colour("accent" if is_selected else tone or "border")
        style = Qt.PenStyle.SolidLine if node in tree else Qt.PenStyle.DashLine
        painter.setPen(QPen(outline, 2 if is_selected and self.hasFocus() else 1.2, style))
        painter.setBrush(theme.tint(tone) if tone else theme.colour("selection" if is_selected else "raised"))
        painter.drawRoundedRect(box, 5, 5)
        icon = "power-plug-outline" if node == SUPPLY else "gauge" if node in tree.devices else "call-split"
        painter.drawPixmap(box.topLeft() + QPointF(6, 11), icons.icon(icon, tone or "muted").pixmap(16, 16))
        lines = QRectF(box.left() + 27, box.top() + 1, WIDTH - 31, 18)
        _text(painter, lines, "Supply" if node == SUPPLY else node, "text", LEFT)
        _text(painter, lines.translated(0, 18), _figures(budget, node), tone or "muted", LEFT)
        if node in tree.wiring.terminators:
            badge = QRectF(box.right() - 11, box.top() - 7, 18, 18)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(theme.colour("bus"))
            painter.drawEllipse(badge)
            _text(painter, badge, "T", "on_accent", Qt.AlignmentFlag.AlignCenter)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        node = self._node_at(event.position())
        self.select(node)
        if node not in ("", SUPPLY) and event.button() == Qt.MouseButton.LeftButton:
            self._pointer = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pointer:
            self._pointer = event.position()
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        was_dragging, self._pointer = self._pointer is not None, None
        self.update()
        if was_dragging and (source := self._node_at(event.position())) not in ("", self.selected):
            self.dropped.emit(self.selected, source)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        steps = {Qt.Key.Key_Down: 1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1, Qt.Key.Key_Left: -1}
        step, nodes = next((step for key, step in steps.items() if key == event.key()), 0), list(self.cards)
        if step and nodes:
            self.select(nodes[(nodes.index(self.selected) + step) % len(nodes)])
        elif event.key() == Qt.Key.Key_Delete:
            self.removed.emit(self.selected)
        else:
            super().keyPressEvent(event)


def _text(painter: QPainter, box: QRectF, text: str, tone: Tone, align: Qt.AlignmentFlag) -> None:
    painter.setPen(theme.colour(tone))
    painter.drawText(
        box, align, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
    )


def _figures(budget: PowerBudget, node: str) -> str:
    if node not in budget.tree:
        return "no cable"
    volts = f"{budget.node_volts[node]:.1f} V"
    if node == SUPPLY:
        return f"{volts}, {budget.current_ma:g} mA"
    device = next((device for device in budget.devices if device.tag == node), None)
    return f"{volts}, worst {device.worst_volts:.1f}" if device else volts
