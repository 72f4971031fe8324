"""A segment's schedule: the chart, the loops' latencies, and advice on where PIDs should run."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QMenu, QSplitter, QWidget

from fbconfig.design.schedule import Schedule, ScheduleError, best_schedule, known_schedule, quick_schedule
from fbconfig.design.schedule.advice import Advice, follow_advice, placement_advice
from fbconfig.design.schedule.pins import pin, unpin, with_periods, with_schedule
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedSegment
from fbconfig_app.gui.design.advice_box import AdviceBox
from fbconfig_app.gui.design.chart import Chart, describe
from fbconfig_app.gui.design.chart_painter import loop_colours
from fbconfig_app.gui.design.planner import Planner
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import (
    Banner,
    ElidedLabel,
    FormDialog,
    Label,
    NumberField,
    Row,
    Table,
    button,
    column,
    row,
    tool_button,
)

HINT = "Drag an activity to pin it. Keys: ↑ ↓ select, ← → move, Enter pins, Delete frees, + − zoom."
SWATCH = 10


class ScheduleView(View):
    def __init__(self, workbench: Workbench, planner: Planner, node: Node) -> None:
        super().__init__(workbench, node)
        self.planner = planner
        self._periods: dict[str, int] = {}
        self._advised: ResolvedSegment | None = None
        self.summary = ElidedLabel("", "muted")
        self.detail = ElidedLabel(HINT, "muted")
        self.banner = Banner()
        self.fit_periods = button("Use these periods", self._use_periods)
        self.banner.add(self.fit_periods)
        self.chart = Chart()
        self.loops = Table(["Loop", "Period", "Latency"], "No loops.")
        self.advice = AdviceBox(self._follow)
        self.free_all = tool_button("pin-off-outline", "Remove every pin", self._free_all, "Free all")
        self.optimise = button("Optimise afresh", self._optimise, "auto-fix")
        self.optimise.setToolTip("Find the best schedule of all. Running loops may move; pins stay.")
        self._lay_out()
        self.chart.pinned.connect(self._pin)
        self.chart.unpinned.connect(self._free)
        self.chart.opened.connect(lambda name: workbench.navigate(name, node.segment))
        self.chart.selection_changed.connect(self._show_selection)
        self.chart.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.chart.customContextMenuRequested.connect(self._menu)
        self.loops.itemSelectionChanged.connect(self._select_loop)
        self.loops.opened.connect(lambda name: workbench.show_node(Node(Kind.LOOP, node.segment, name)))
        planner.changed.connect(self._planned)
        self.setFocusProxy(self.chart)

    def _lay_out(self) -> None:
        chart = self.chart
        heading = row(
            Label("Schedule", "title"),
            self.summary,
            tool_button("magnify-minus-outline", "Zoom out", lambda: chart.zoom(-1)),
            tool_button("magnify-plus-outline", "Zoom in", lambda: chart.zoom(1)),
            tool_button("fit-to-screen-outline", "Fit the first starts", lambda: chart.show_span(None)),
            tool_button("arrow-expand-horizontal", "Show the whole macrocycle", self._show_macrocycle),
            self.free_all,
            self.optimise,
        )
        heading.setStretch(1, 1)
        side = QWidget()
        side.setLayout(column(self.loops, self.advice))
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(chart)
        splitter.addWidget(side)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([760, 250])
        layout = column(heading, splitter, self.detail, self.banner, margin=12)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    @property
    def _resolved(self) -> ResolvedSegment:
        return self.workbench.document.resolved(self.node.segment)

    def refresh(self) -> None:
        resolved, schedule, fault = self._resolved, None, None
        try:
            schedule = self.workbench.document.schedule(self.node.segment)
        except ScheduleError as error:
            fault = error
        working = self.planner.is_working_on(self.node.segment)
        self._periods = fault.periods if fault else {}
        self.banner.show_message(str(fault) if fault and (fault.where or not working) else "")
        self.fit_periods.setVisible(bool(self._periods))
        empty = "No loop has blocks yet." if schedule else "Searching…" if working else "No schedule."
        if schedule and any(loop.blocks for loop in resolved.segment.loops):
            empty = "The loops' blocks cannot be scheduled. The problems say why."
        self.chart.show_schedule(schedule, empty)
        self.summary.setText(_summary(schedule, working) if schedule and schedule.activities else "")
        self.free_all.setEnabled(any(loop.pins for loop in resolved.segment.loops))
        self.optimise.setEnabled(bool(schedule and schedule.activities))
        self._show_loops(resolved.segment)
        self._show_selection()
        if resolved is not self._advised:
            self._advised = resolved
            show = partial(self._show_advice, resolved)
            self.workbench.tasks.run(lambda _: placement_advice(resolved), show, owner=self)

    def reveal(self, part: str) -> None:
        self.chart.select(part)

    def _planned(self) -> None:
        if self.workbench.views.current is self and self.workbench.exists(self.node):
            self.refresh()

    def _show_advice(self, resolved: ResolvedSegment, advice: list[Advice]) -> None:
        if resolved is self._advised:
            self.advice.show_advice(advice)

    def _show_macrocycle(self) -> None:
        self.chart.show_span(self.chart.schedule.macrocycle_ms)

    def _show_loops(self, segment: Segment) -> None:
        latencies = self.chart.schedule.latencies
        rows = []
        for loop in segment.loops:
            latency = f"{latencies[loop.name]:g} ms" if loop.name in latencies else "–"
            rows.append(Row((loop.name, f"{loop.period_ms} ms", latency), loop.name))
        self.loops.set_rows(rows)
        colours = loop_colours(self.chart.schedule)
        for item in self.loops.all_items():
            swatch = QPixmap(SWATCH, SWATCH)
            swatch.fill(colours.get(str(item.row.key), Qt.GlobalColor.transparent))
            item.setIcon(0, QIcon(swatch))
        for place in (0, 2):
            self.loops.resizeColumnToContents(place)

    def _show_selection(self) -> None:
        activity = self.chart.selected
        self.detail.setText(describe(activity, self.chart.schedule) if activity else HINT)
        if self.loops.selected_key() != (activity and activity.loop):
            self.loops.select_keys([activity.loop] if activity else [])

    def _select_loop(self) -> None:
        loop, selected = self.loops.selected_key(), self.chart.selected
        first = next((activity for activity in self.chart.schedule.activities if activity.loop == loop), None)
        if first and not (selected and selected.loop == loop):
            self.chart.select(first.name)

    def _menu(self, point: QPoint) -> None:
        if activity := self.chart.selected:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("&Pin at…", lambda: self._ask_start(activity.name, activity.start_ms))
            menu.addAction("&Free", lambda: self._free(activity.name)).setEnabled(activity.pinned)
            menu.addAction("&Open the block", lambda: self.chart.opened.emit(activity.name))
            menu.popup(self.chart.viewport().mapToGlobal(point))

    def _ask_start(self, name: str, start_ms: float) -> None:
        start = NumberField("The start", start_ms, minimum=0)
        dialog = FormDialog(self, f"Pin {name}", "Pin", lambda: self._pin(name, start.number()))
        dialog.form.addRow("First start, ms", start)
        dialog.open()

    def _pin(self, name: str, start_ms: float) -> None:
        """A pin that leaves no schedule is refused, with the reason."""
        resolved = self._resolved

        def keep(trial: ResolvedSegment) -> None:
            if self.workbench.exists(self.node) and self._resolved is resolved:
                self._edit(f"Pin {name}", lambda _: trial.segment)

        def attempt() -> None:
            trial = replace(resolved, segment=pin(resolved, name, start_ms))
            if known_schedule(trial):
                keep(trial)
            else:
                self.workbench.tasks.run(lambda _: quick_schedule(trial), lambda _: keep(trial), owner=self)

        self.workbench.attempt(attempt)

    def _edit(self, label: str, edit: Callable[[Segment], Segment]) -> None:
        self.workbench.edit_segment(label, self.node.segment, edit)

    def _free(self, name: str) -> None:
        self._edit(f"Free {name}", lambda segment: unpin(segment, name))

    def _free_all(self) -> None:
        def free(segment: Segment) -> Segment:
            return replace(segment, loops=tuple(replace(loop, pins={}) for loop in segment.loops))

        self._edit("Free all pins", free)

    def _use_periods(self) -> None:
        self._edit("Change periods", lambda segment: with_periods(segment, self._periods))

    def _follow(self, advice: Advice) -> None:
        self._edit(f"Run {advice.block} in {advice.device}", lambda segment: follow_advice(segment, advice))

    def _optimise(self) -> None:
        resolved, before = self._resolved, self.chart.schedule

        def done(best: Schedule) -> None:
            self._edit("Optimise the schedule", lambda segment: with_schedule(segment, best))
            self.workbench.notify(_gain(before, best))

        self.workbench.run_dialog(
            "Optimising the schedule", lambda p: best_schedule(resolved, True, progress=p), done
        )


def _summary(schedule: Schedule, working: bool) -> str:
    state = "improving…" if working else "proved best" if schedule.proved else "not proved best"
    return (
        f"{schedule.macrocycle_ms} ms macrocycle · {sum(schedule.latencies.values()):g} ms latency in all · "
        f"finish at {schedule.finish_ms:g} ms · {state}"
    )


def _gain(before: Schedule, after: Schedule) -> str:
    moved = {item.loop for item in after.activities if before.starts.get(item.name) != item.start_ms}
    if not moved:
        return "No better schedule was found."
    was, now = (sum(schedule.latencies.values()) for schedule in (before, after))
    old, age = (sum(schedule.ages.values()) for schedule in (before, after))
    return (
        f"The latency is {now:g} ms (was {was:g}) and the finish at {after.finish_ms:g} ms "
        f"(was {before.finish_ms:g}). The measurements' ages add up to {age:g} ms (was {old:g}). "
        f"The next download moves {', '.join(sorted(moved))}."
    )
