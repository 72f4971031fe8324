"""A stroke test's setpoint and readback, drawn as they come."""

from collections.abc import Sequence
from typing import Any

import pyqtgraph
from PySide6.QtCore import QTimer

from fbconfig.online.maintenance.bench.travel import Sample, thinned
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets.curve_plot import CurvePlot

_REDRAW_MS = 200


class StrokePlot(CurvePlot):
    def __init__(self) -> None:
        super().__init__("Time, s", "Travel, %")
        self._plot.setYRange(-2, 102)
        self._samples: Sequence[Sample] = ()
        self._drawn = 0
        self._timer = QTimer(self, interval=_REDRAW_MS)
        self._timer.timeout.connect(self._catch_up)

    def follow(self, samples: Sequence[Sample]) -> None:
        """Draw a list to which the bus's thread adds. A hidden plot appears with the first sample."""
        self._samples, self._drawn = samples, -1
        self._catch_up()
        self._timer.start()

    def _catch_up(self) -> None:
        if len(samples := self._samples[:]) == self._drawn:
            return
        self._drawn, kept = len(samples), thinned(samples)
        self.shown = {
            "Setpoint": [(each.seconds, each.setpoint) for each in kept],
            "Readback": [(each.seconds, each.readback) for each in kept],
        }
        self._draw()
        if samples:
            self.show()

    def _looks(self) -> dict[str, dict[str, Any]]:
        return {
            "Setpoint": {"pen": pyqtgraph.mkPen(theme.series_colour(0), width=3)},
            "Readback": {"pen": pyqtgraph.mkPen(theme.series_colour(1), width=1.5)},
        }
