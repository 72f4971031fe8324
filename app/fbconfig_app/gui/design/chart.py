"""The schedule chart: a lane for each device and one for the bus. Dragging an activity pins it."""

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QToolTip

from fbconfig.design.schedule import Activity, Schedule
from fbconfig_app.gui.design.chart_geometry import HEAD, LANE, Geometry, device_lanes
from fbconfig_app.gui.design.chart_painter import CENTRE, ChartPainter, Marks
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import tooltip

SNAP_MS = 5
"""With Shift, 1 ms."""
ZOOM_STEP = 1.4
MOST_PIXELS_PER_MS = 20.0
MOST_PIXELS = 1e9
RIGHT_MARGIN = 16
NAMES_WIDTH = range(84, 200)


def describe(activity: Activity, schedule: Schedule) -> str:
    age = schedule.ages.get(activity.name)
    where = f"published by {activity.device}" if activity.is_publication else f"in {activity.device}"
    return (
        f"{activity.name}, {where}: {activity.start_ms:g} to {activity.end_ms:g} ms, every "
        f"{activity.period_ms} ms, in loop {activity.loop}{', pinned' if activity.pinned else ''}."
    ) + ("" if age is None else f" Its measurement is {age:g} ms old when the loop ends.")


class Chart(QAbstractScrollArea):
    pinned = Signal(str, float)
    unpinned = Signal(str)
    opened = Signal(str)
    selection_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Schedule chart")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.viewport().setMouseTracking(True)
        self.schedule = Schedule(1, ())
        self._empty = ""
        self._lanes: list[str] = []
        self._selected = ""
        self._shown_ms: float | None = None
        """How much time fills the width; None for all first starts."""
        self._grabbed_at: float | None = None
        self._moved_to: float | None = None

    @property
    def selected(self) -> Activity | None:
        return next(
            (activity for activity in self.schedule.activities if activity.name == self._selected), None
        )

    def show_schedule(self, schedule: Schedule | None, empty: str = "") -> None:
        """Draw a schedule. `empty` stands in the chart's place while there is nothing to draw."""
        self.schedule, self._empty = schedule or Schedule(1, ()), empty
        if set(lanes := device_lanes(self.schedule)) != set(self._lanes):
            self._lanes = lanes
        self._fit_scroll_bars()

    def select(self, name: str) -> None:
        self._selected, self._moved_to = name, None
        if activity := self.selected:
            self._bring_in_sight(activity, activity.start_ms)
        self.viewport().update()
        self.selection_changed.emit()

    def show_span(self, ms: float | None) -> None:
        self._shown_ms = ms
        self._fit_scroll_bars()
        self.horizontalScrollBar().setValue(0)

    def zoom(self, steps: float, around: float | None = None) -> None:
        before = self.geometry_now()
        x = before.left if around is None else around
        shown = self._width() / min(MOST_PIXELS_PER_MS, before.pixels_per_ms * ZOOM_STEP**steps)
        self._shown_ms = min(shown, self.schedule.macrocycle_ms)
        self._fit_scroll_bars()
        after = self.geometry_now()
        self.horizontalScrollBar().setValue(round(before.ms(x) * after.pixels_per_ms - (x - after.left)))

    def geometry_now(self) -> Geometry:
        shown = self._shown_ms or min(self.schedule.macrocycle_ms, max(1, self.schedule.finish_ms * 1.15))
        scrolled = QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())
        return Geometry(self.schedule, self._lanes, self._names_width(), self._width() / shown, scrolled)

    def _names_width(self) -> int:
        widest = max((self.fontMetrics().horizontalAdvance(tag) for tag in self._lanes), default=0)
        return min(max(widest + 20, NAMES_WIDTH.start), NAMES_WIDTH.stop)

    def _width(self) -> int:
        return max(1, self.viewport().width() - self._names_width() - RIGHT_MARGIN)

    def _fit_scroll_bars(self) -> None:
        whole = min(MOST_PIXELS, self.schedule.macrocycle_ms * self.geometry_now().pixels_per_ms)
        sizes = (
            (self.horizontalScrollBar(), round(whole), self._width()),
            (self.verticalScrollBar(), len(self._lanes) * LANE, self.viewport().height() - HEAD),
        )
        for bar, size, shown in sizes:
            bar.setRange(0, max(0, size - shown))
            bar.setPageStep(shown)
            bar.setSingleStep(LANE)
        self.viewport().update()

    def _bring_in_sight(self, activity: Activity, start_ms: float) -> None:
        geometry, area = self.geometry_now(), self.viewport().rect()
        bar = geometry.bar(activity, start_ms)
        across = min(0, bar.left() - geometry.left) or max(0, bar.left() + 30 - area.right())
        down = (
            0 if activity.is_publication else min(0, bar.top() - HEAD) or max(0, bar.bottom() - area.bottom())
        )
        self.horizontalScrollBar().setValue(round(geometry.scrolled.x() + across))
        self.verticalScrollBar().setValue(round(geometry.scrolled.y() + down))

    def _move_to(self, activity: Activity, start_ms: float, modifiers: Qt.KeyboardModifier) -> None:
        snap = _snap(modifiers)
        self._moved_to = max(0, min(round(start_ms / snap) * snap, activity.period_ms - activity.duration_ms))
        self._bring_in_sight(activity, self._moved_to)
        self.viewport().update()

    def _drop(self) -> None:
        start, self._grabbed_at, self._moved_to = self._moved_to, None, None
        self.viewport().update()
        if start is not None and self.selected:
            self.pinned.emit(self._selected, start)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            area = QRectF(self.viewport().rect())
            if self.schedule.activities:
                ChartPainter(painter, area, self.geometry_now(), Marks(self.selected, self._moved_to)).paint()
            else:
                painter.fillRect(area, theme.colour("surface"))
                painter.setPen(theme.colour("muted"))
                painter.drawText(area, CENTRE, self._empty)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bars()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(event.angleDelta().y() / 120, event.position().x())
        else:
            super().wheelEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            activity = self.geometry_now().activity_at(QPointF(event.pos()))
            text = describe(activity, self.schedule) if activity else ""
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().viewportEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        geometry = self.geometry_now()
        activity = geometry.activity_at(event.position())
        self._selected, self._moved_to = activity.name if activity else "", None
        grabs = activity is not None and event.button() == Qt.MouseButton.LeftButton
        self._grabbed_at = geometry.ms(event.position().x()) if grabs else None
        self.viewport().update()
        self.selection_changed.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        geometry, activity = self.geometry_now(), self.selected
        if self._grabbed_at is None or activity is None:
            over = geometry.activity_at(event.position())
            self.viewport().setCursor(Qt.CursorShape.SizeHorCursor if over else Qt.CursorShape.ArrowCursor)
            return
        shift = geometry.ms(event.position().x()) - self._grabbed_at
        if (
            self._moved_to is not None
            or abs(shift) * geometry.pixels_per_ms >= QApplication.startDragDistance()
        ):
            self._move_to(activity, activity.start_ms + shift, event.modifiers())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._drop()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.selected:
            self.opened.emit(self._selected)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, activity = event.key(), self.selected
        if key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.schedule.activities:
            self._select_next(1 if key == Qt.Key.Key_Down else -1)
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal, Qt.Key.Key_Minus):
            self.zoom(-1 if key == Qt.Key.Key_Minus else 1)
        elif key == Qt.Key.Key_0:
            self.show_span(None)
        elif activity is None:
            super().keyPressEvent(event)
        elif key in (Qt.Key.Key_Left, Qt.Key.Key_Right):
            step = _snap(event.modifiers()) * (1 if key == Qt.Key.Key_Right else -1)
            start = activity.start_ms if self._moved_to is None else self._moved_to
            self._move_to(activity, start + step, event.modifiers())
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._moved_to = activity.start_ms if self._moved_to is None else self._moved_to
            self._drop()
        elif key == Qt.Key.Key_Delete:
            self.unpinned.emit(activity.name)
        elif key == Qt.Key.Key_Escape:
            self._grabbed_at = None
            self.select(activity.name if self._moved_to is not None else "")
        else:
            super().keyPressEvent(event)

    def _select_next(self, step: int) -> None:
        names = [activity.name for activity in sorted(self.schedule.activities, key=lambda item: item.loop)]
        place = names.index(self._selected) + step if self._selected in names else 0
        self.select(names[place % len(names)])


def _snap(modifiers: Qt.KeyboardModifier) -> int:
    return 1 if modifiers & Qt.KeyboardModifier.ShiftModifier else SNAP_MS
