"""A trend recorder: its signals, their plot, and their export."""

import bisect
from collections.abc import Callable, Iterable
from datetime import datetime
from itertools import count

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QComboBox, QCompleter, QLineEdit, QSplitter, QWidget

from fbconfig.errors import InputError
from fbconfig.online.monitoring.history import CAPACITY, STALE, Sample, Series, rows, sample_of
from fbconfig.online.monitoring.monitor import quantities_named
from fbconfig.online.monitoring.station import News
from fbconfig.project.model import Port
from fbconfig.project.sheets import write_sheet
from fbconfig.protocol.structures import Status
from fbconfig.words import counted
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.live import Interest, Live
from fbconfig_app.gui.monitoring.plot import TrendPlot
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import Cell, Row, Table, column, row, tool_button, tooltip
from fbconfig_app.gui.widgets.small import named

SPANS = {"1 min": 60, "5 min": 300, "15 min": 900, "1 h": 3600, "2 h": 7200}
INTERVALS_MS = {
    "Every 0.25 s": 250,
    "Every 0.5 s": 500,
    "Every 1 s": 1000,
    "Every 2 s": 2000,
    "Every 10 s": 10000,
}
EMPTY = "Type a block or a parameter above, such as FIC-101 or FI-101.OUT."


class TrendPanel(QWidget):
    def __init__(
        self, workbench: Workbench, takes: Callable[[str], bool], reaches: Callable[[], bool]
    ) -> None:
        """`takes` picks, by name, the devices' own trends to show. It records while `reaches` holds."""
        super().__init__()
        self._workbench, self._live, self._takes, self._reaches = (
            workbench,
            Live.of(workbench),
            takes,
            reaches,
        )
        self.series: dict[str, Series] = {}
        self._polled: dict[str, Port] = {}
        self._colours: dict[str, int] = {}
        self._removed: set[str] = set()
        self._pointed: float | None = None
        self._source: object = None
        self.entry = named(QLineEdit(placeholderText="Add a signal"), "Add a signal")
        self.span, self.interval = named(QComboBox(), "Time span"), named(QComboBox(), "Refresh")
        self.follow = tool_button("arrow-collapse-right", "Follow the newest samples", self.redraw)
        self.plot, self.table = (
            TrendPlot(),
            Table(["Signal", "Value", "Status", "Time"], EMPTY, multiple=True),
        )
        self._names = QStringListModel(self)
        self._lay_out()
        self.entry.returnPressed.connect(self._add_typed)
        self.span.activated.connect(self._follow_again)
        self.interval.activated.connect(self._set_interval)
        self.plot.moved.connect(self._stop_following)
        self.plot.pointed.connect(self._point)
        QShortcut(QKeySequence("Del"), self.table, self._remove, context=Qt.ShortcutContext.WidgetShortcut)
        self._live.add(self, Interest(lambda: self._polled.values() if reaches() else (), True, trends=True))
        self._live.refreshed.connect(self._record)
        self._live.heard.connect(self._take)

    def _lay_out(self) -> None:
        self.entry.setCompleter(completer := QCompleter(self._names, self))
        completer.setFilterMode(Qt.MatchFlag.MatchContains)
        completer.setCaseSensitivity(Qt.CaseSensitivity.CaseInsensitive)
        self.span.addItems(list(SPANS))
        self.span.setCurrentIndex(1)
        self.interval.addItems(list(INTERVALS_MS))
        self.interval.setToolTip(
            tooltip(f"For all live views. A signal keeps its last {CAPACITY:,} samples.")
        )
        self.follow.setCheckable(True)
        self.follow.setChecked(True)
        remove = tool_button("minus-circle-outline", "Remove the selected signals", self._remove)
        export = tool_button("tray-arrow-down", "Export the samples", self._export, "Export")
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.plot)
        splitter.addWidget(self.table)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([330, 100])
        self.setLayout(
            layout := column(row(self.entry, remove, self.interval, self.span, self.follow, export), splitter)
        )
        layout.setStretch(1, 1)
        self.setFocusProxy(self.entry)

    def refresh(self) -> None:
        connection = self._workbench.connection
        blocks = self._workbench.document.resolved(connection.segment).blocks if connection.segment else {}
        values = ((name, p) for name, b in blocks.items() if b.block.tag for p in b.type.parameters)
        self._names.setStringList([f"{name}.{p.name}" for name, p in values if p.member("STATUS")])
        self.entry.setEnabled(self._reaches())
        by_ms = {ms: text for text, ms in INTERVALS_MS.items()}
        self.interval.setCurrentText(by_ms.get(self._live.timer.interval(), ""))
        self.redraw()

    def add(self, signals: Iterable[Port]) -> None:
        for signal in signals:
            self._polled[str(signal)] = signal
            self._series_of(str(signal))
        self.redraw()
        self._live.poll()

    def add_named(self, name: str) -> None:
        self._workbench.connection.submit(
            lambda s: quantities_named(s, name), self.add, self._workbench.show_error, self
        )

    def redraw(self) -> None:
        if self.isVisible():
            series = [each for each in self.series.values() if each.times]
            end = max((each.times[-1] for each in series), default=0)
            span = end - SPANS[self.span.currentText()], end
            self.plot.setVisible(bool(self.series))
            self.plot.show_series(series, self._colours, span if self.follow.isChecked() else None)
            self._show_values()

    def _series_of(self, signal: str) -> Series:
        if signal not in self.series:
            self.series[signal] = Series(signal)
            self._colours[signal] = next(number for number in count() if number not in self._colours.values())
        return self.series[signal]

    def _follow_source(self) -> None:
        """Samples of two buses, or of two runs of the simulator, never share a series."""
        session = self._workbench.connection.session
        if session and self._reaches():
            source = session if session.bus.simulated else session.bus.url
            if self._source not in (None, source):
                self.series = {signal: Series(signal) for signal in self.series}
                self._workbench.log("The trend starts anew: its samples were of another bus.")
            self._source = source

    def _record(self) -> None:
        self._follow_source()
        for name, signal in self._polled.items():
            reading, series = self._live.readings.get(signal.block), self.series[name]
            if reading and (reading.error or (self._reaches() and reading.part(signal.parameter))):
                sample = sample_of(reading, signal, self._live.time)
                if series.times or sample.status != STALE:
                    series.add(sample)
        self.redraw()

    def _take(self, news: News) -> None:
        for sample in news.samples if self._reaches() else ():
            if sample.signal not in self._removed and self._takes(sample.signal):
                self._series_of(sample.signal).add(sample)
        self.redraw()

    def _show_values(self) -> None:
        self.table.set_rows(self._row(series) for series in self.series.values())

    def _row(self, series: Series) -> Row:
        name = Cell(series.signal, swatch=theme.series_colour(self._colours[series.signal]))
        if not series.times:
            signal = self._polled.get(series.signal)
            return Row(
                [name, "", Cell(self._live.current(signal.block).error if signal else "", "muted"), ""],
                series.signal,
            )
        place = bisect.bisect(series.times, self._pointed) - 1 if self._pointed else -1
        sample = series.sample(max(place, 0) if self._pointed else place)
        return Row([name, *_cells(sample)], series.signal)

    def _point(self, time: float | None) -> None:
        self._pointed = time
        self._show_values()

    def _add_typed(self) -> None:
        if name := self.entry.text().strip():
            self.add_named(name)
            self.entry.selectAll()

    def _remove(self) -> None:
        for signal in self.table.selected_keys():
            self._removed.add(signal)
            for by_signal in (self.series, self._polled, self._colours):
                by_signal.pop(signal, None)
        self.redraw()

    def _set_interval(self) -> None:
        self._live.timer.setInterval(INTERVALS_MS[self.interval.currentText()])

    def _stop_following(self) -> None:
        self.follow.setChecked(False)

    def _follow_again(self) -> None:
        self.follow.setChecked(True)
        self.redraw()

    def _export(self) -> None:
        series, workbench = [each.copy() for each in self.series.values()], self._workbench
        total = sum(len(each.times) for each in series)
        if not total:
            workbench.show_error(InputError("Nothing has been recorded yet. Add a signal first."))
        elif path := workbench.ask_save_path(
            "Export the samples", "trend.csv", "CSV (*.csv);;Excel (*.xlsx)"
        ):
            said = f"Exported {counted(total, 'sample')} to {path}."
            workbench.tasks.run(
                lambda _: write_sheet(path, "Trend", rows(series)), lambda _: workbench.notify(said)
            )


def _cells(sample: Sample) -> list[Cell]:
    is_good = sample.status >= 0 and Status.of(sample.status).is_good
    value = "" if sample.value is None else f"{sample.value:.5g} {sample.unit}"
    time = datetime.fromtimestamp(sample.time).strftime("%X")
    return [Cell(value), Cell(sample.status_text, "muted" if is_good else "warning"), Cell(time, "muted")]
