"""Charts against time, and graphs of stored values. Lines with different axes get a plot each."""

import html
import math
import time
from collections import deque
from collections.abc import Sequence
from typing import Any

import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from fbconfig.library.graphics import Chart, Graph, Sized
from fbconfig.online.menus.pictures import Curve, Ruler, Trace, curves, needles, timing
from fbconfig.online.menus.sheet import Sheet
from fbconfig_app.gui.menus.fields import NO_VALUE
from fbconfig_app.gui.menus.inks import ink, least_size
from fbconfig_app.gui.menus.side import Side
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import Label, column, tooltip

AXIS_WIDTH, LEAST_PLOT_HEIGHT = 58, 95
MOST_SAMPLES = 20_000
GAP_SECONDS = 10
"""Beyond a chart's cycle. Samples further apart are not joined."""


def _scale_of(trace: Trace) -> Ruler:
    """Axes that differ only in their labels are one."""
    ruler = trace.ruler
    return Ruler("", ruler.unit, ruler.low, ruler.high, ruler.logarithmic)


class _Plots(QWidget):
    def __init__(self, item: Sized) -> None:
        super().__init__()
        self.canvas = pyqtgraph.GraphicsLayoutWidget()
        self.canvas.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.canvas.wheelEvent = lambda event: event.ignore()
        self.legend = Label(wrap=True)
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        self.plots: list[Any] = []
        """One for each trace; traces may share one."""
        self.lines: list[Any] = []
        self._item, self._arranged = item, object()
        self.setAccessibleName(item.title)
        self.setToolTip(tooltip(item.help.strip()))
        self.setLayout(layout := column(Label(item.title, "heading"), self.canvas, self.legend))
        layout.setSpacing(3)

    def arrange(self, across: Ruler, traces: Sequence[Trace], is_shared: bool = False) -> bool:
        """Make the plots and lines, unless they are there. If `is_shared`, no axis means the first one."""
        arrangement = across, list(traces), theme.current().dark
        if arrangement == self._arranged:
            return False
        self._arranged = arrangement
        self.canvas.clear()
        self.canvas.setBackground(theme.colour("surface"))
        first = next((_scale_of(trace) for trace in traces if trace.ruler != Ruler()), Ruler())
        scales = [first if is_shared and trace.ruler == Ruler() else _scale_of(trace) for trace in traces]
        by_scale: dict[Ruler, Any] = {}
        for place, scale in enumerate(distinct := list(dict.fromkeys(scales)) or [Ruler()]):
            labels = {t.ruler.label for t, each in zip(traces, scales, strict=True) if each == scale} - {""}
            name = labels.pop() if len(labels) == 1 and len(distinct) < 3 else ""
            by_scale[scale] = self._add_plot(place, across, scale, name, scale == distinct[-1])
        self.plots = [by_scale[scale] for scale in scales]
        self.lines = [
            plot.plot(pen=self.pen(trace, n))
            for n, (plot, trace) in enumerate(zip(self.plots, traces, strict=True))
        ]
        size = least_size(self._item)
        self.canvas.setMinimumWidth(size.width())
        self.canvas.setFixedHeight(max(size.height(), LEAST_PLOT_HEIGHT * len(by_scale)))
        return True

    def pen(self, trace: Trace, number: int) -> Any:
        style = Qt.PenStyle.DashLine if trace.is_limit else Qt.PenStyle.SolidLine
        return pyqtgraph.mkPen(ink(trace, number), width=3 if trace.emphasis else 2, style=style)

    def name_lines(self, traces: Sequence[Trace], texts: Sequence[str]) -> None:
        swatches = (f'<span style="color: {ink(trace, n).name()}">■</span>' for n, trace in enumerate(traces))
        words = (html.escape(f" {text}").replace(" ", "&nbsp;") for text in texts)
        self.legend.setText(" &nbsp; ".join(map(str.__add__, swatches, words)))

    def _add_plot(self, place: int, across: Ruler, up: Ruler, name: str, is_last: bool) -> Any:
        plot = self.canvas.addPlot(place, 0, enableMenu=False)
        plot.hideButtons()
        plot.setMouseEnabled(False, False)
        plot.showGrid(True, True, 0.12)
        plot.setLogMode(across.logarithmic, up.logarithmic)
        plot.getAxis("left").setWidth(AXIS_WIDTH)
        plot.getAxis("bottom").setStyle(showValues=is_last)
        for side, ruler, label in (("left", up, name), ("bottom", across, across.label)):
            axis = plot.getAxis(side)
            axis.enableAutoSIPrefix(False)
            axis.setPen(theme.colour("muted"))
            axis.setTextPen(theme.colour("muted"))
            if (text := ", ".join(filter(None, (label, ruler.unit)))) and (is_last or side == "left"):
                axis.setLabel(html.escape(text), color=theme.colour("muted").name())
            if ruler.low is not None and ruler.high is not None and (ruler.low > 0 or not ruler.logarithmic):
                ends = [math.log10(end) if ruler.logarithmic else end for end in (ruler.low, ruler.high)]
                (plot.setYRange if side == "left" else plot.setXRange)(*ends, padding=0.03)
        return plot


class ChartPlot(_Plots):
    """Samples are taken while it is in view. Its side keeps them for when it comes back."""

    def __init__(self, side: Side, slot: str, chart: Chart) -> None:
        super().__init__(chart)
        self._side, self._slot, self._chart = side, slot, chart
        self.cycle_s = 1.0

    def refresh(self, sheet: Sheet) -> None:
        found = needles(sheet, self._slot, self._chart)
        self.cycle_s, length = timing(sheet, self._slot, self._chart)
        unit, seconds = ("min", 60) if length > 300 else ("s", 1)
        traces = [needle.trace for needle in found]
        self.arrange(Ruler("Time", unit, -length / seconds, 0), traces)
        self.name_lines(traces, [f"{each.trace.label}: {each.text or NO_VALUE}" for each in found])
        now = time.monotonic()
        for number, needle in enumerate(found):
            key = self._slot, self._chart.name, number, needle.trace.label, needle.trace.ruler.unit
            samples = self._side.histories.setdefault(key, deque(maxlen=MOST_SAMPLES))
            self._sample(samples, needle.value if needle.is_fresh else None, now - length)
            times = [(at - now) / seconds for at, _ in samples]
            self.lines[number].setData(times, [value for _, value in samples], connect="finite")

    def _sample(self, samples: deque[tuple[float, float]], value: float | None, oldest: float) -> None:
        at = self._side.sampled
        if value is not None and at and (not samples or at - samples[-1][0] >= 0.8 * self.cycle_s):
            if samples and at - samples[-1][0] > self.cycle_s + GAP_SECONDS:
                samples.append((at, math.nan))
            samples.append((at, value))
        while samples and samples[0][0] < oldest:
            samples.popleft()


class GraphPlot(_Plots):
    def __init__(self, slot: str, graph: Graph) -> None:
        super().__init__(graph)
        self._slot, self._graph = slot, graph
        self._drawn = ""
        self._marks: list[tuple[Any, Any]] = []

    def refresh(self, sheet: Sheet) -> None:
        across, found = curves(sheet, self._slot, self._graph)
        traces = [curve.trace for curve in found]
        if not self.arrange(across, traces, is_shared=True) and repr(found) == self._drawn:
            return
        self._drawn = repr(found)
        self.name_lines(traces, [trace.label for trace in traces])
        for plot, mark in self._marks:
            plot.removeItem(mark)
        self._marks = []
        for number, curve in enumerate(found):
            if curve.xs and curve.ys:
                self.lines[number].setData(list(curve.xs), list(curve.ys), connect="finite")
            else:
                self.lines[number].setData([], [])
            self._marks += [(self.plots[number], mark) for mark in self._marks_of(curve, number)]
        for plot, mark in self._marks:
            plot.addItem(mark)

    def _marks_of(self, curve: Curve, number: int) -> list[Any]:
        """Its key points, or the level lines of a horizontal or vertical waveform."""
        pen, marks = self.pen(curve.trace, number), []
        if not (curve.xs and curve.ys):
            levels = filter(math.isfinite, curve.xs or curve.ys)
            marks += [pyqtgraph.InfiniteLine(level, angle=90 if curve.xs else 0, pen=pen) for level in levels]
        if points := [point for point in curve.key_points if all(map(math.isfinite, point))]:
            xs, ys = map(list, zip(*points, strict=True))
            marks.append(
                pyqtgraph.PlotDataItem(xs, ys, pen=None, symbol="o", symbolSize=7, symbolBrush=pen.color())
            )
        return marks
