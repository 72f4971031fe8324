"""Recorded signals against time: one plot for each unit, all on one time axis."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

import numpy
import pyqtgraph
from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtWidgets import QWidget

from fbconfig.online.monitoring.history import Series
from fbconfig.protocol.structures import Quality, Status
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import column

AXIS_WIDTH = 58
NARROWEST_RANGE = 0.02
"""Of the value, so that a steady one's last digits do not fill the plot."""
_FIRST_GOOD = Status(Quality.GOOD).octet
_SERIES_COLOURS = 8


class TrendPlot(QWidget):
    moved = Signal()
    """The user dragged or zoomed."""
    pointed = Signal(object)
    """With the time under the pointer, or None when that has left."""

    def __init__(self) -> None:
        super().__init__()
        self._canvas = pyqtgraph.GraphicsLayoutWidget()
        self._canvas.ci.layout.setVerticalSpacing(6)
        self._canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._canvas.scene().sigMouseMoved.connect(self._point)
        self._arranged: object = None
        self.plots: dict[str, Any] = {}
        self.curves: dict[str, tuple[Any, Any]] = {}
        """By signal: its line, and the crosses on its samples that are not good."""
        self.setLayout(column(self._canvas))

    def show_series(
        self, series: Sequence[Series], colours: Mapping[str, int], span: tuple[float, float] | None
    ) -> None:
        """Draw the series. With no span, the time axis stays where the user put it."""
        arrangement = (
            [(each.signal, each.unit, colours[each.signal]) for each in series],
            theme.current().dark,
        )
        if arrangement != self._arranged:
            span = span or next((tuple(plot.viewRange()[0]) for plot in self.plots.values()), None)
            self._arranged = arrangement
            self._arrange(series, colours)
        for plot in list(self.plots.values())[:1] if span else ():
            plot.setXRange(*span or (), padding=0)
        sizes = dict.fromkeys(self.plots, 0.0)
        for each in series:
            times, values, statuses = (numpy.array(part) for part in (each.times, each.values, each.statuses))
            values[(times < each.unit_since) | ~numpy.isfinite(values)] = numpy.nan
            doubtful = (statuses >= 0) & (statuses < _FIRST_GOOD) & numpy.isfinite(values)
            line, crosses = self.curves[each.signal]
            line.setData(times, values, connect="finite")
            crosses.setData(times[doubtful], values[doubtful])
            sizes[each.unit] = max(sizes[each.unit], abs(float(values[numpy.isfinite(values)][-1:].sum())))
        for unit, size in sizes.items():
            self.plots[unit].setLimits(minYRange=size * NARROWEST_RANGE)

    def _arrange(self, series: Sequence[Series], colours: Mapping[str, int]) -> None:
        self._canvas.clear()
        self._canvas.setBackground(theme.colour("surface"))
        units = list(dict.fromkeys(each.unit for each in series))
        self.plots = {
            unit: self._add_plot(place, unit, unit == units[-1]) for place, unit in enumerate(units)
        }
        for plot in list(self.plots.values())[1:]:
            plot.setXLink(self.plots[units[0]])
        self.curves = {}
        for each in series:
            plot, number = self.plots[each.unit], colours[each.signal]
            ink = theme.series_colour(number)
            style = Qt.PenStyle(number // _SERIES_COLOURS % 5 + 1)
            line = plot.plot(pen=pyqtgraph.mkPen(ink, width=2, style=style), autoDownsampleFactor=0.5)
            line.setClipToView(True)
            line.setDownsampling(auto=True, method="peak")
            self.curves[each.signal] = (
                line,
                plot.plot(pen=None, symbol="x", symbolSize=9, symbolPen=None, symbolBrush=ink),
            )

    def _add_plot(self, place: int, unit: str, is_last: bool) -> Any:
        time_axis = pyqtgraph.DateAxisItem(showValues=is_last)
        plot = self._canvas.addPlot(place, 0, axisItems={"bottom": time_axis}, enableMenu=False)
        plot.hideButtons()
        plot.showGrid(x=True, y=True, alpha=0.12)
        plot.setMouseEnabled(x=True, y=False)
        plot.setAutoVisible(y=True)
        plot.setLimits(minXRange=2)
        plot.getViewBox().sigRangeChangedManually.connect(self.moved)
        left = plot.getAxis("left")
        left.setWidth(AXIS_WIDTH)
        left.enableAutoSIPrefix(False)
        left.setLabel(html.escape(unit))
        for axis in (left, time_axis):
            axis.setPen(theme.colour("muted"))
            axis.setTextPen(theme.colour("muted"))
        return plot

    def _point(self, at: QPointF) -> None:
        boxes = (plot.getViewBox() for plot in self.plots.values())
        self.pointed.emit(
            next((box.mapSceneToView(at).x() for box in boxes if box.sceneBoundingRect().contains(at)), None)
        )

    def leaveEvent(self, event: QEvent) -> None:
        self.pointed.emit(None)
