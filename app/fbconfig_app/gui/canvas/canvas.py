"""The widget that shows a loop, and turns presses, keys and drops into gestures and edits."""

from PySide6.QtCore import QPoint, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QDragEnterEvent,
    QDropEvent,
    QFocusEvent,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPen,
    QResizeEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QGraphicsView

from fbconfig.diagram.shapes import GRID, HEADER_HEIGHT, NODE_WIDTH, Diagram, snap
from fbconfig_app.gui.canvas.block_item import BlockItem
from fbconfig_app.gui.canvas.editor import LoopEditor
from fbconfig_app.gui.canvas.gestures import ChoosePin, DrawWire, Gesture, MoveBlocks, Pan, RubberBand
from fbconfig_app.gui.canvas.scene import LoopScene
from fbconfig_app.gui.canvas.wire_item import WireItem
from fbconfig_app.gui.frame.nodes import Kind, nodes_from_mime
from fbconfig_app.gui.style import theme

SMALLEST_ZOOM, LARGEST_ZOOM, ZOOM_STEP = 0.2, 3.0, 1.2
FIT_MARGIN = 30
SPARE_ROOM = 4000
DOT_SPACING = 2 * GRID
ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
ADDING = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier
EMPTY = "Drag function blocks here from the project tree, or press A to choose one."


class Canvas(QGraphicsView):
    opened = Signal(object)
    """With the block's or wire's item, on a double click or Enter."""
    menu_wanted = Signal(object, QPoint)
    """With the item or None, and a point of the viewport."""
    zoomed = Signal()

    def __init__(self, scene: LoopScene, editor: LoopEditor, segment: str) -> None:
        super().__init__(scene)
        self.loop_scene, self.editor, self._segment = scene, editor, segment
        self.gesture: Gesture | None = None
        self._fitted = True
        """The whole loop is kept in sight, until the user takes over."""
        self._space_held = False
        self.setAccessibleName("Wiring canvas")
        self.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.BoundingRectViewportUpdate)
        self.setAcceptDrops(True)
        self.setMouseTracking(True)

    def show_diagram(self, diagram: Diagram) -> None:
        self.end_gesture()
        self.loop_scene.show_diagram(diagram)
        room = self.loop_scene.extent.adjusted(-SPARE_ROOM, -SPARE_ROOM, SPARE_ROOM, SPARE_ROOM)
        self.setSceneRect(room.united(self.sceneRect()))
        if self._fitted:
            self.fit()

    def start_gesture(self, gesture: Gesture) -> None:
        self.gesture = gesture

    def end_gesture(self) -> None:
        gesture, self.gesture = self.gesture, None
        if gesture:
            self.editor.said.emit("", "")
            gesture.tidy()

    def start_wire(self) -> None:
        self.end_gesture()
        self.setFocus()
        if self.loop_scene.ports:
            self.start_gesture(ChoosePin(self))

    @property
    def zoom(self) -> float:
        return self.transform().m11()

    def zoom_by(self, factor: float, at: QPoint | None = None) -> None:
        """Zoom so that what is at this point of the viewport stays there."""
        at = self.viewport().rect().center() if at is None else at
        under = self.mapToScene(at)
        self._set_zoom(self.zoom * factor)
        self.scroll_by(self.mapFromScene(under) - at)

    def fit(self) -> None:
        """Show the whole loop, at no more than its natural size."""
        extent = self.loop_scene.extent.adjusted(-FIT_MARGIN, -FIT_MARGIN, 2 * FIT_MARGIN, FIT_MARGIN)
        self._set_zoom(
            min(1, self.viewport().width() / extent.width(), self.viewport().height() / extent.height())
        )
        self.centerOn(extent.center())
        self.viewport().update()  # Scrolling alone carries along the pixels of blocks that have just moved.
        self._fitted = True

    def scroll_by(self, shift: QPoint) -> None:
        self._fitted = False
        for bar, pixels in ((self.horizontalScrollBar(), shift.x()), (self.verticalScrollBar(), shift.y())):
            bar.setValue(bar.value() + pixels)

    def _set_zoom(self, zoom: float) -> None:
        zoom = min(max(zoom, SMALLEST_ZOOM), LARGEST_ZOOM)
        self.setTransform(QTransform.fromScale(zoom, zoom))
        self.zoomed.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self._fitted and not self.gesture:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """Zoom for a mouse's wheel. A touchpad pans, unless Ctrl is held."""
        is_touchpad = event.deviceType() == QInputDevice.DeviceType.TouchPad
        if is_touchpad and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.scroll_by(-(event.angleDelta() / 2 if event.pixelDelta().isNull() else event.pixelDelta()))
        else:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position().toPoint())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        at, button = event.position().toPoint(), event.button()
        if isinstance(self.gesture, DrawWire) and button == Qt.MouseButton.LeftButton:
            return
        self.end_gesture()
        if button == Qt.MouseButton.MiddleButton or (
            button == Qt.MouseButton.LeftButton and self._space_held
        ):
            self.start_gesture(Pan(self, at))
        elif button == Qt.MouseButton.LeftButton:
            self._press(at, bool(event.modifiers() & ADDING))

    def _press(self, at: QPoint, adding: bool) -> None:
        scene, point = self.loop_scene, self.mapToScene(at)
        item = scene.item_at(point)
        if port := scene.port_at(point):
            self.start_gesture(DrawWire(self, port))
        elif item is None:
            self.start_gesture(RubberBand(self, at, adding))
        elif adding:
            item.setSelected(not item.isSelected())
        else:
            if not item.isSelected() or isinstance(item, WireItem):
                scene.select([item])
            if isinstance(item, BlockItem):
                self.start_gesture(MoveBlocks(self, at, item.node.tag))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position().toPoint()
        if self.gesture:
            self._fitted = self._fitted and not isinstance(self.gesture, MoveBlocks)
            self.gesture.move(at)
            return
        port = self.loop_scene.port_at(self.mapToScene(at))
        self.loop_scene.aim(port)
        self.viewport().setCursor(Qt.CursorShape.CrossCursor if port else Qt.CursorShape.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self.gesture:
            self.gesture.release(event.position().toPoint())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        item = self.loop_scene.item_at(self.mapToScene(event.position().toPoint()))
        if item and not self.gesture and event.button() == Qt.MouseButton.LeftButton:
            self.opened.emit(item)
        else:
            self.mousePressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.end_gesture()
        scene, at = self.loop_scene, event.pos()
        if event.reason() == QContextMenuEvent.Reason.Mouse:
            item = scene.item_at(self.mapToScene(at))
        elif item := self._current():
            at = self.mapFromScene(item.sceneBoundingRect().center())
        if item is None or not item.isSelected():
            scene.select([item] if item else [])
        self.menu_wanted.emit(item, at)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key == Qt.Key.Key_Escape:
            if not self.gesture:
                self.loop_scene.select([])
            self.end_gesture()
        elif self.gesture:
            self.gesture.key(key)
        elif key in ARROWS:
            self._arrow(*ARROWS[key], far=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
        elif key == Qt.Key.Key_Space:
            self._space_held = True
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and (item := self._current()):
            self.opened.emit(item)
        else:
            event.ignore()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._space_held = False
        self.end_gesture()
        super().focusOutEvent(event)

    def _arrow(self, dx: int, dy: int, far: bool) -> None:
        step = GRID * (5 if far else 1)
        if self.loop_scene.selected_tags:
            self._fitted = False
            self.editor.nudge(dx * step, dy * step)
        else:
            self.scroll_by(QPoint(dx, dy) * step * 4)

    def _in_order(self) -> list[BlockItem | WireItem]:
        return [*self.loop_scene.blocks_in_order(), *self.loop_scene.wires.values()]

    def _current(self) -> BlockItem | WireItem | None:
        return next((item for item in self._in_order() if item.isSelected()), None)

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Step through the blocks and then the wires, and leave the canvas after the last."""
        self.end_gesture()
        items, current = self._in_order(), self._current()
        place = (items.index(current) if current else -1) + (1 if forward else -1)
        if not self.hasFocus() or not 0 <= place < len(items):
            return super().focusNextPrevChild(forward)
        self.loop_scene.select([items[place]])
        self.ensureVisible(items[place], 0, 0)
        return True

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        self.dragMoveEvent(event)

    def dragMoveEvent(self, event: QDropEvent) -> None:
        nodes = nodes_from_mime(event.mimeData())
        event.setDropAction(Qt.DropAction.CopyAction)
        event.setAccepted(bool(nodes) and all(node.kind is Kind.BLOCK for node in nodes))

    def dropEvent(self, event: QDropEvent) -> None:
        nodes = nodes_from_mime(event.mimeData())
        self.dragMoveEvent(event)
        if stranger := next((node for node in nodes if node.segment != self._segment), None):
            reason = f"{stranger.name} is on {stranger.segment}, and a loop stays on its own segment."
            self.editor.said.emit(reason, "error")
        elif event.isAccepted():
            at = self.mapToScene(event.position().toPoint())
            self._fitted = False
            self.editor.add(
                [node.name for node in nodes], snap(at.x() - NODE_WIDTH / 2, at.y() - HEADER_HEIGHT / 2)
            )
            self.setFocus()

    def drawBackground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        painter.fillRect(rect, theme.colour("window" if theme.current().dark else "raised"))
        if self.zoom > 0.55:
            left, top = (int(edge // DOT_SPACING) * DOT_SPACING for edge in (rect.left(), rect.top()))
            xs, ys = (
                range(left, int(rect.right()) + 2, DOT_SPACING),
                range(top, int(rect.bottom()) + 2, DOT_SPACING),
            )
            painter.setPen(QPen(theme.colour("border"), 1.4))
            painter.drawPoints([QPointF(x, y) for x in xs for y in ys])

    def drawForeground(self, painter: QPainter, rect: QRectF | QRect) -> None:
        if not self.loop_scene.blocks:
            painter.setPen(theme.colour("muted"))
            painter.drawText(
                self.mapToScene(self.viewport().rect()).boundingRect(), Qt.AlignmentFlag.AlignCenter, EMPTY
            )
