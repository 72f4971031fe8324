"""Draws the schedule chart."""

import re
from dataclasses import dataclass

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from fbconfig.design.schedule import Activity, Schedule
from fbconfig_app.gui.design.chart_geometry import HEAD, LANE, RULER, Geometry
from fbconfig_app.gui.style import icons, theme

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignLeft
PIN_SIZE = 12
SMALL_TEXT = 9
"""In pixels."""


def loop_colours(schedule: Schedule) -> dict[str, QColor]:
    return {loop: theme.series_colour(number) for number, loop in enumerate(schedule.latencies)}


@dataclass(frozen=True)
class Marks:
    """What the user is doing in the chart."""

    selected: Activity | None
    moved_to: float | None
    """Where the selected activity is being dragged."""


class ChartPainter:
    def __init__(self, painter: QPainter, area: QRectF, geometry: Geometry, marks: Marks) -> None:
        self._painter, self._area, self._geometry, self._marks = painter, area, geometry, marks
        self._schedule = geometry.schedule
        self._unlabelled: set[str] = set()
        self._colours = loop_colours(geometry.schedule)

    def paint(self) -> None:
        area, left = self._area, self._geometry.left
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.fillRect(area, theme.colour("surface"))
        self._painter.setClipRect(area.adjusted(0, HEAD, 0, 0))
        self._lanes()
        self._painter.setClipRect(area)
        self._head()
        self._painter.setClipRect(area.adjusted(left, RULER, 0, 0))
        self._grid()
        self._flow()
        for on_bus, clip in ((False, area.adjusted(left, HEAD, 0, 0)), (True, area.adjusted(left, 0, 0, 0))):
            self._painter.setClipRect(clip)
            for activity in self._schedule.activities:
                if activity.is_publication == on_bus:
                    self._activity(activity)
        self._painter.setClipRect(area.adjusted(left, HEAD, 0, 0))
        self._ages()
        self._dragged()

    def _text(self, box: QRectF, text: str, tone: theme.Tone, align: Qt.AlignmentFlag) -> None:
        shown = self._painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(box.width()))
        self._painter.setPen(theme.colour(tone))
        self._painter.drawText(box, align, shown)

    def _lanes(self) -> None:
        for number, device in enumerate(self._geometry.lanes):
            top = self._geometry.lane_top(device)
            if number % 2:
                self._painter.fillRect(QRectF(0, top, self._area.width(), LANE), theme.colour("raised"))
            self._text(QRectF(8, top, self._geometry.left - 12, LANE), device, "text", LEFT)

    def _head(self) -> None:
        painter, geometry, width = self._painter, self._geometry, self._area.width()
        painter.fillRect(QRectF(0, 0, width, RULER), theme.colour("raised"))
        painter.fillRect(QRectF(0, RULER, width, LANE), theme.tint("bus", 0.08))
        self._text(QRectF(8, 0, geometry.left - 12, RULER), "ms", "muted", LEFT)
        self._text(
            QRectF(8, RULER, geometry.left - 12, LANE), f"Bus {self._schedule.bus_load:.0%}", "bus", LEFT
        )
        for tick in geometry.ticks(width):
            if (
                geometry.left
                <= geometry.x(tick)
                < width - painter.fontMetrics().horizontalAdvance(f"{tick} ")
            ):
                self._text(QRectF(geometry.x(tick) + 3, 0, 60, RULER), str(tick), "muted", LEFT)
        painter.setPen(theme.colour("border"))
        painter.drawLine(QLineF(0, HEAD - 0.5, width, HEAD - 0.5))
        painter.drawLine(QLineF(geometry.left - 0.5, 0, geometry.left - 0.5, self._area.height()))

    def _grid(self) -> None:
        painter, geometry, height = self._painter, self._geometry, self._area.height()
        painter.setPen(theme.colour("grid"))
        for x in (round(geometry.x(tick)) + 0.5 for tick in geometry.ticks(self._area.width())):
            painter.drawLine(QLineF(x, RULER, x, height))
        end = geometry.x(self._schedule.macrocycle_ms)
        painter.fillRect(QRectF(end, RULER, max(0, self._area.width() - end), height), theme.colour("window"))
        if selected := self._marks.selected:
            own = (a for a in self._schedule.activities if a.loop == selected.loop and not a.is_publication)
            first, latency = next(own).start_ms, self._schedule.latencies[selected.loop]
            band = QColor(self._colours[selected.loop])
            band.setAlphaF(0.09)
            painter.fillRect(QRectF(geometry.x(first), RULER, latency * geometry.pixels_per_ms, height), band)

    def _activity(self, activity: Activity) -> None:
        painter, selected = self._painter, self._marks.selected
        colour = self._colours[activity.loop]
        faded = selected is not None and selected.loop != activity.loop
        for start in self._geometry.starts_in_sight(activity, self._area.width()):
            bar, is_first = self._geometry.bar(activity, start), start == activity.start_ms
            outline = theme.tint(colour, 0.45) if faded or not is_first else colour
            is_selected = activity is selected and is_first
            painter.setPen(QPen(theme.colour("text"), 2) if is_selected else QPen(outline, 1))
            painter.setBrush(theme.tint(colour, 0.12 if faded or not is_first else 0.32))
            painter.drawRoundedRect(bar.adjusted(0.5, 0.5, -0.5, -0.5), 3, 3)
            label = bar.adjusted(3, 0, -2, 0)
            if activity.pinned and is_first:
                corner = QPointF(bar.left() + 2, bar.center().y() - PIN_SIZE / 2)
                painter.drawPixmap(corner, icons.icon("pin", "text").pixmap(PIN_SIZE, PIN_SIZE))
                label.setLeft(label.left() + PIN_SIZE)
            self._label(activity, label, "muted" if faded or not is_first else "text")

    def _label(self, activity: Activity, box: QRectF, tone: theme.Tone) -> None:
        """The whole name if it fits, else a shorter form, else that in two small lines."""
        block = activity.name.rpartition(".")[0] if activity.is_publication else activity.name
        names = (activity.name, block, block.removeprefix(activity.device).lstrip("-_. "))
        width = self._painter.fontMetrics().horizontalAdvance
        if name := next((name for name in names if 0 < width(name) < box.width()), ""):
            self._text(box, name, tone, CENTRE)
            return
        self._painter.save()
        small = self._painter.font()
        small.setPixelSize(SMALL_TEXT)
        self._painter.setFont(small)
        lines, box = re.split(r"[-_. ]+", block, maxsplit=1), box.adjusted(-3, -2, 2, 2)
        if max(map(self._painter.fontMetrics().horizontalAdvance, lines)) <= box.width():
            self._painter.setPen(theme.colour(tone))
            self._painter.drawText(box, CENTRE, "\n".join(lines))
        else:
            self._unlabelled.add(activity.name)
        self._painter.restore()

    def _ages(self) -> None:
        """Underlines each measurement up to its loop's end. Ages and left-over names follow each lane."""
        geometry, selected, ages = self._geometry, self._marks.selected, self._schedule.ages
        for lane in geometry.lanes:
            blocks = [a for a in self._schedule.activities if a.lane == lane and not a.is_publication]
            shown = [a for a in blocks if a.name in ages and (not selected or selected.loop == a.loop)]
            words = [
                f"{a.name} age {ages[a.name]:g} ms" if a in shown else a.name
                for a in blocks
                if a in shown or a.name in self._unlabelled
            ]
            if not words:
                continue
            bar = geometry.bar(blocks[0], blocks[0].start_ms)
            for block in shown:
                bar, end = geometry.bar(block, block.start_ms), geometry.x(block.start_ms + ages[block.name])
                y = bar.bottom() + 1.5
                self._painter.setPen(QPen(self._colours[block.loop], 1))
                self._painter.drawPolyline([QPointF(bar.left(), y), QPointF(end, y), QPointF(end, y - 5)])
            free_from = max(block.end_ms for block in blocks)
            room = min((a.start_ms - free_from) % a.period_ms for a in blocks) * geometry.pixels_per_ms
            box = QRectF(
                geometry.x(free_from) + 4, bar.top(), min(room - 6, self._area.width()), bar.height()
            )
            self._text(box, ", ".join(words), "muted", LEFT)

    def _flow(self) -> None:
        """Joins each activity of the selected loop to those that it waits for in other lanes."""
        selected, geometry = self._marks.selected, self._geometry
        own = {
            item.name: item for item in self._schedule.activities if selected and item.loop == selected.loop
        }
        for activity in own.values():
            self._painter.setPen(QPen(self._colours[activity.loop], 1.2, Qt.PenStyle.DotLine))
            end = geometry.bar(activity, activity.start_ms)
            for start in (geometry.bar(own[name], own[name].start_ms) for name in activity.after):
                if start.top() != end.top():
                    block, x = (start, end.left()) if activity.is_publication else (end, start.right())
                    y = max(HEAD, block.center().y())
                    reach = block.right() if activity.is_publication else block.left()
                    self._painter.drawPolyline([QPointF(x, HEAD), QPointF(x, y), QPointF(reach, y)])

    def _dragged(self) -> None:
        activity, start = self._marks.selected, self._marks.moved_to
        if activity is None or start is None:
            return
        painter, bar = self._painter, self._geometry.bar(activity, start)
        painter.setPen(QPen(theme.colour("accent"), 1.5, Qt.PenStyle.DashLine))
        painter.setBrush(theme.tint("accent", 0.25))
        painter.drawRoundedRect(bar, 3, 3)
        painter.drawLine(QLineF(bar.left(), RULER, bar.left(), bar.top()))
        text = f"{start:g} ms"
        flag = QRectF(bar.left(), 2, painter.fontMetrics().horizontalAdvance(text) + 12, RULER - 4)
        painter.fillRect(flag, theme.colour("accent"))
        self._text(flag, text, "on_accent", CENTRE)
