"""The plot beside a curve's form."""

from typing import Any

import pyqtgraph
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from fbconfig.design.curves import Points
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import column


class CurvePlot(QWidget):
    def __init__(self, across: str, up: str) -> None:
        super().__init__()
        self._plot = pyqtgraph.PlotWidget(enableMenu=False)
        self._plot.setMouseEnabled(False, False)
        self._plot.hideButtons()
        self._plot.showGrid(True, True, 0.15)
        self._labels = {"bottom": across, "left": up}
        for side in self._labels:  # On an axis that has its label, this would freeze a factor of 1,000.
            self._plot.getAxis(side).enableAutoSIPrefix(False)
        self._legend = self._plot.addLegend(offset=(10, 6))
        self.shown: dict[str, Points] = {}
        self.setMinimumSize(260, 220)
        self.setLayout(column(self._plot))
        theme.current().changed.connect(self._draw)
        self._draw()

    def show_curves(self, new: Points, given: Points, held: Points) -> None:
        """Draw the curve to be written, the points that it was made from, and the device's own curve."""
        shown = {"In the device": held, "New": new, "Given points": given}
        if shown != self.shown:
            self.shown = shown
            self._draw()

    def _draw(self) -> None:
        muted = theme.colour("muted")
        self._plot.clear()
        self._plot.setBackground(self.palette().base().color())
        self._legend.setLabelTextColor(muted)
        for side, text in self._labels.items():
            axis = self._plot.getAxis(side)
            axis.setPen(muted)
            axis.setTextPen(muted)
            axis.setLabel(text, color=muted.name())
        looks = self._looks()
        for name, points in self.shown.items():
            if points:
                self._plot.plot(
                    *map(list, zip(*points, strict=True)), name=name, antialias=True, **looks[name]
                )

    def _looks(self) -> dict[str, dict[str, Any]]:
        return {
            "In the device": {
                "pen": pyqtgraph.mkPen(theme.colour("muted"), width=1.5, style=Qt.PenStyle.DashLine)
            },
            "New": {"pen": pyqtgraph.mkPen(theme.series_colour(0), width=2)},
            "Given points": {
                "pen": None,
                "symbolSize": 6,
                "symbolPen": None,
                "symbolBrush": theme.series_colour(1),
            },
        }
