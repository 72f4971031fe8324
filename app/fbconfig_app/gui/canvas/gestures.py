"""What a press of the mouse or a key starts. The canvas hands its events to one gesture until that ends."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QApplication, QRubberBand

from fbconfig.diagram.build import moved
from fbconfig.diagram.routing import elbow
from fbconfig.diagram.shapes import Point, snap
from fbconfig.project.model import Port
from fbconfig_app.gui.canvas.block_item import BlockItem
from fbconfig_app.gui.canvas.wire_item import WireItem, rounded_path
from fbconfig_app.gui.style import theme

if TYPE_CHECKING:
    from fbconfig_app.gui.canvas.canvas import Canvas

ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
STEPS: dict[int, int] = {Qt.Key.Key_Down: 1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -1, Qt.Key.Key_Left: -1}


class Gesture:
    """Points are the viewport's."""

    def __init__(self, canvas: Canvas) -> None:
        self.canvas, self.scene, self.editor = canvas, canvas.loop_scene, canvas.editor

    def move(self, at: QPoint) -> None:
        """Follow the pointer to where it has moved."""

    def release(self, at: QPoint) -> None:
        self.canvas.end_gesture()

    def key(self, key: int) -> None:
        """Take any key but Escape, which ends every gesture."""

    def tidy(self) -> None:
        """Take away what the gesture showed. This is called once, however the gesture ends."""


class Pan(Gesture):
    def __init__(self, canvas: Canvas, at: QPoint) -> None:
        super().__init__(canvas)
        self._last = at
        canvas.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)

    def move(self, at: QPoint) -> None:
        self.canvas.scroll_by(self._last - at)
        self._last = at

    def tidy(self) -> None:
        self.canvas.viewport().unsetCursor()


class RubberBand(Gesture):
    def __init__(self, canvas: Canvas, at: QPoint, adding: bool) -> None:
        super().__init__(canvas)
        self._start = at
        self._kept = self.scene.selectedItems() if adding else []
        self._band = QRubberBand(QRubberBand.Shape.Rectangle, canvas.viewport())
        self._band.show()
        self.move(at)

    def move(self, at: QPoint) -> None:
        area = QRect(self._start, at).normalized()
        self._band.setGeometry(area)
        touched = [*self._kept, *self.canvas.items(area)]
        self.scene.select(item for item in touched if isinstance(item, BlockItem | WireItem))

    def tidy(self) -> None:
        self._band.hide()
        self._band.deleteLater()


class MoveBlocks(Gesture):
    def __init__(self, canvas: Canvas, at: QPoint, tag: str) -> None:
        super().__init__(canvas)
        self._press, self._origin, self._tag = at, canvas.mapToScene(at), tag
        self._before = self.scene.diagram
        self._positions: dict[str, Point] = {}

    def move(self, at: QPoint) -> None:
        if not self._positions and (at - self._press).manhattanLength() < QApplication.startDragDistance():
            return
        shift = self.canvas.mapToScene(at) - self._origin
        nodes = (self._before.nodes[tag] for tag in self.scene.selected_tags)
        positions = {node.tag: snap(node.x + shift.x(), node.y + shift.y()) for node in nodes}
        if positions != self._positions:
            self._positions = positions
            self.scene.show_diagram(moved(self._before, positions))

    def release(self, at: QPoint) -> None:
        self.move(at)
        self.canvas.end_gesture()
        if self._positions:
            self.editor.move(self._positions)
        else:
            self.scene.select_tags([self._tag])

    def tidy(self) -> None:
        self.scene.show_diagram(self._before)


class DrawWire(Gesture):
    """From a pin to another, by dragging, by two clicks, or with the arrow keys."""

    def __init__(self, canvas: Canvas, start: Port) -> None:
        super().__init__(canvas)
        self._start = start
        self._aimed: Port | None = None
        self._fitting = [port for port in self.scene.ports if not self.editor.refusal(start, port)]
        self._preview = self.scene.addPath(rounded_path([self.scene.diagram.point(start)]))
        self._preview.setZValue(2)
        self.scene.light(self._fitting)
        self._aim(None, QPointF(*self.scene.diagram.point(start)))

    def move(self, at: QPoint) -> None:
        point = self.canvas.mapToScene(at)
        port = self.scene.port_at(point, by_label=True)
        self._aim(None if port == self._start else port, point)

    def release(self, at: QPoint) -> None:
        if self.scene.port_at(self.canvas.mapToScene(at)) != self._start:
            self.move(at)
            self._finish()

    def key(self, key: int) -> None:
        """Step with the arrows through the pins that fit or, if none does, through all, to tell why."""
        ports = self._fitting or [port for port in self.scene.ports if port != self._start]
        if key in STEPS and ports:
            place = ports.index(self._aimed) + STEPS[key] if self._aimed in ports else min(STEPS[key], 0)
            port = ports[place % len(ports)]
            self._aim(port, QPointF(*self.scene.diagram.point(port)))
            self.canvas.ensureVisible(self.scene.blocks[port.block], 0, 0)
        elif key in ENTER_KEYS and self._aimed:
            self._finish()

    def tidy(self) -> None:
        self.scene.removeItem(self._preview)
        self.scene.light(None)
        self.scene.aim(None)

    def _aim(self, port: Port | None, pointer: QPointF) -> None:
        self._aimed = port
        self.scene.aim(port)
        reason = self.editor.refusal(self._start, port) if port else ""
        end = self.scene.diagram.point(port) if port else (round(pointer.x()), round(pointer.y()))
        self._preview.setPath(rounded_path(elbow(self.scene.diagram.point(self._start), end)))
        self._preview.setPen(QPen(theme.colour("error" if reason else "good" if port else "accent"), 2))
        if reason:
            self.editor.said.emit(reason, "error")
        elif port:
            self.editor.said.emit("{} to {}".format(*self.editor.ends(self._start, port)), "good")
        elif self._fitting:
            self.editor.said.emit(f"Take {self._start} to a lit port. Esc cancels.", "")
        else:
            self.editor.said.emit(f"No port here fits {self._start}. Point at one to see why.", "warning")

    def _finish(self) -> None:
        self.canvas.end_gesture()
        if self._aimed:
            self.editor.join(self._start, self._aimed)


class ChoosePin(Gesture):
    """The keyboard's way to the pin that a wire starts at."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__(canvas)
        self._ports = self.scene.ports
        selected = self.scene.selected_tags

        def rank(port: Port) -> tuple[bool, bool]:
            return port.block not in selected, not port.parameter.startswith("OUT")

        self._place = self._ports.index(min(self._ports, key=rank))
        self._show()

    def key(self, key: int) -> None:
        if key in STEPS:
            self._place = (self._place + STEPS[key]) % len(self._ports)
            self._show()
        elif key in ENTER_KEYS:
            self.canvas.end_gesture()
            self.canvas.start_gesture(wire := DrawWire(self.canvas, self._ports[self._place]))
            wire.key(Qt.Key.Key_Down)

    def tidy(self) -> None:
        self.scene.aim(None)

    def _show(self) -> None:
        port = self._ports[self._place]
        self.scene.aim(port)
        self.canvas.ensureVisible(self.scene.blocks[port.block], 0, 0)
        self.editor.said.emit(
            f"Wire from {port}? Arrows choose another port, Enter takes it, Esc cancels.", ""
        )
