"""The dialog of every change: the plan first, then progress, then the result."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from enum import Enum, auto
from typing import Generic, TypeAlias

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QCheckBox, QComboBox, QDialog, QStackedWidget, QWidget

from fbconfig.online.change.change import Change
from fbconfig.online.change.offer import NeedsStopError
from fbconfig.online.live.audit import Words
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.words import counted
from fbconfig_app.gui.change.process_panel import Lines, ProcessPanel
from fbconfig_app.gui.change.running import Judged, R, judge, run_change
from fbconfig_app.gui.change.wording import error_text, error_tone, notices_of
from fbconfig_app.gui.frame.bus_badge import announce
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import (
    Banner,
    Cell,
    Label,
    ProgressList,
    Row,
    Table,
    button,
    column,
    row,
    set_look,
)
from fbconfig_app.gui.widgets.advice import window_words
from fbconfig_app.gui.widgets.dialogs import enter_hint, is_enter

Planning: TypeAlias = Callable[[Session, Progress], Change[R]]
"""It runs on the bus's thread, and writes nothing."""
NOTES_HEIGHT, NOTES_HEIGHT_ALONE = 110, 320
OFFER = "A device has refused a write for its block's mode. This plan stops the block, and does the rest."
OPEN_ROWS = 14
"""A longer plan starts folded, with a line for each device."""


class Stage(Enum):
    IDLE = auto()
    PLANNING = auto()
    PLANNED = auto()
    WRITING = auto()
    ENDED = auto()


class ChangeDialog(QDialog, Generic[R]):
    """Whatever is written is the very plan that is shown. Any change of an option makes a new one."""

    succeeded = Signal()
    """The devices hold what the plan wanted, with or without a write."""
    nothing_to_do = "The devices hold this already. Nothing needs writing."

    def __init__(self, workbench: Workbench, title: str, verb: str) -> None:
        super().__init__(workbench)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.workbench, self.connection = workbench, workbench.connection
        self.stage = Stage.IDLE
        self.judged: Judged[R] | None = None
        self.heading, self.where, self.summary = Label("", "title"), Banner(), Banner()
        self.options = row()
        self.notes = Lines(NOTES_HEIGHT)
        self.table = Table(["What", "Now", "New"])
        self.bars = ProgressList()
        self._middle = QStackedWidget()
        self._middle.addWidget(self.table)
        self._middle.addWidget(self.bars)
        self.process = ProcessPanel()
        self.again = button("Plan again", self.make_plan, "refresh")
        self.cancel = button("Close", self.reject)
        self.go = button(verb, self.carry_out, look="primary")
        self.buttons = row(self.again, None, self.cancel, self.go)
        top = row(self.heading, self.where)
        top.setSpacing(24)
        top.setStretch(1, 1)
        parts = (top, self.options, self.summary, self._middle, self.notes, self.process)
        layout = self._layout = column(*parts, None, self.buttons, margin=16)
        layout.setSpacing(10)
        layout.setStretch(3, 1000)
        self.setLayout(layout)
        self.set_title(title)
        self.resize(920, 640)
        self.process.chosen.connect(self._follow_choice)
        self.connection.changed.connect(self.bus_changed)
        self.connection.stopping.connect(self._show_stopping)

    def planning(self) -> Planning[R] | str:
        """Return the work that makes the plan, or say in words what is lacking for one."""
        raise NotImplementedError

    def has_work(self, change: Change[R]) -> bool:
        return bool(change.writes or change.steps or change.resumed)

    def set_title(self, title: str) -> None:
        self.setWindowTitle(title)
        self.heading.setText(title)

    def open(self) -> None:
        super().open()
        self.make_plan()

    def replan(self) -> None:
        """Make a new plan. The signals of the options connect to this."""
        self.make_plan()

    def make_plan(self, then: Callable[[], object] | None = None) -> None:
        if self.stage is Stage.WRITING:
            return
        self.bars.progress.cancel()
        self.judged, work, progress = None, self.planning(), self.bars.restart()
        self.table.set_rows([])
        if isinstance(work, str):
            self._enter(Stage.IDLE, work, "accent")
            return

        def planned(judged: Judged[R]) -> None:
            if progress is self.bars.progress and not progress.cancelled:
                self.show_plan(judged)
                if then:
                    then()

        def refused(error: Exception) -> None:
            if progress is self.bars.progress and not progress.cancelled:
                self.show_refusal(error)

        self._enter(Stage.PLANNING, "Reading the devices. Nothing is written yet.", "accent")
        self.connection.submit(
            lambda session: judge(work(session, progress)), planned, refused, self, progress
        )

    def carry_out(self) -> None:
        consent = self.process.consent
        if self.judged is None or consent is None or not self._may_go():
            return
        progress = self.bars.restart()
        self._enter(Stage.WRITING, "Working. Cancel stops at the next point where that is safe.", "accent")
        run_change(
            self.workbench, self.judged.change, consent, progress, self.show_result, self._offer_or_fail
        )

    def _offer_or_fail(self, error: Exception) -> None:
        if not isinstance(error, NeedsStopError) or self.bars.progress.cancelled:
            self.show_failure(error)
            return
        offer: Change[R] = error.offer

        def offered(judged: Judged[R]) -> None:
            self.show_plan(judged)
            if self.stage is Stage.PLANNED:
                self.summary.show_message(OFFER, "warning")

        self.workbench.log(str(error), "warning")
        self.connection.submit(lambda _: judge(offer), offered, self.show_failure, self)

    def reject(self) -> None:
        """Close the dialog. While it writes, it stays until the work has stopped, and says what is left."""
        self.bars.progress.cancel()
        if self.stage is Stage.WRITING:
            self._show_stopping()
        else:
            super().reject()

    def _show_stopping(self) -> None:
        if self.stage is Stage.WRITING:
            self.summary.show_message("Stopping, and putting things back…", "warning")
            self.cancel.setText("Stopping…")
            self.cancel.setEnabled(False)

    def bus_changed(self) -> None:
        if self.stage in (Stage.IDLE, Stage.PLANNED) or self.connection.online:
            self.make_plan()
        announce(self.where, self.connection)

    def show_plan(self, judged: Judged[R]) -> None:
        self.judged, change = judged, judged.change
        self.table.set_rows(_rows(change.writes))
        if not self.has_work(change):
            self._enter(Stage.PLANNED, self.nothing_to_do, "good", warnings=change.warnings)
            self.succeeded.emit()
            return
        visitor = ["A visitor cannot write. Connect again to do it."] if self.connection.read_only else []
        self._enter(
            Stage.PLANNED,
            _summary(change.writes),
            "accent",
            change.steps,
            [*visitor, *change.warnings],
        )

    def show_refusal(self, error: Exception) -> None:
        lines = [line for line in explain(error).splitlines() if line != "Nothing was written."]
        self._enter(Stage.ENDED, "There is no plan, and nothing was written.", error_tone(error), lines)

    def show_result(self, result: R) -> None:
        notices = notices_of(result)
        tone: Tone = "good" if result.passed and not result.unsaved else "error"
        self.workbench.log(" ".join([f"{self.windowTitle()}: {result.text}", *notices]), tone)
        warnings = self.judged.change.warnings if self.judged else ()
        self._enter(Stage.ENDED, result.text, tone, notices, warnings, bars=True)
        if result.passed:
            self.succeeded.emit()

    def show_failure(self, error: Exception) -> None:
        text, tone = error_text(error), error_tone(error)
        self.workbench.notify(text, tone)
        self.bars.stop()
        self._enter(Stage.ENDED, f"{self.windowTitle()} did not finish.", tone, text.splitlines(), bars=True)

    def _follow_choice(self) -> None:
        if self.judged and self.process.consent:
            writes = self.judged.writes[self.process.consent]
            self.table.set_rows(_rows(writes))
            if self.summary.text != OFFER:
                self.summary.show_message(_summary(writes), "accent")
        self._enable()

    def _may_go(self) -> bool:
        is_ready = self.stage is Stage.PLANNED and not self.connection.read_only
        return is_ready and self.judged is not None and self.has_work(self.judged.change)

    def _enter(
        self,
        stage: Stage,
        text: str,
        tone: Tone,
        notes: Iterable[str] = (),
        warnings: Iterable[str] = (),
        bars: bool = False,
    ) -> None:
        self.stage = stage
        announce(self.where, self.connection)
        notes, warnings = list(notes), list(warnings)
        self.summary.show_message(text, tone)
        if stage is Stage.ENDED:
            self.summary.offer(" ".join([text, *notes, *warnings]))
        bars = stage in (Stage.PLANNING, Stage.WRITING) or (bars and bool(self.bars.bars))
        has_middle = bars or (stage is Stage.PLANNED and bool(self.table.topLevelItemCount()))
        self.process.hide()  # first, or the dialog would grow to hold both stages
        self._layout.removeWidget(self.notes)
        self._layout.insertWidget(self._layout.indexOf(self._middle) + (stage is not Stage.ENDED), self.notes)
        self.notes.limit = NOTES_HEIGHT if has_middle else NOTES_HEIGHT_ALONE
        self.notes.show_lines(
            [
                *((f"•  {window_words(note)}", "") for note in notes),
                *((f"•  {window_words(warning)}", "warning") for warning in warnings),
            ]
        )
        self._middle.setVisible(has_middle)
        self._middle.setCurrentWidget(self.bars if bars else self.table)
        asks = stage is Stage.PLANNED and self.judged is not None and self.has_work(self.judged.change)
        self.process.show_change(self.judged if asks else None)
        self.again.setVisible(stage in (Stage.PLANNED, Stage.ENDED) and self.connection.online)
        self.cancel.setText("Cancel" if asks or stage is Stage.WRITING else "Close")
        self.cancel.setEnabled(True)
        self.go.setVisible(stage is not Stage.ENDED)
        for widget in self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            if isinstance(widget, QAbstractButton | QComboBox) and widget not in (self.go, self.cancel):
                widget.setEnabled(stage is not Stage.WRITING)
        self._enable()
        if asks and not isinstance(self.focusWidget(), QComboBox | QCheckBox):
            (self.go if self.go.isDefault() else self.cancel).setFocus()

    def _enable(self) -> None:
        """Enter never says yes on a real bus, nor to a change with risks."""
        is_real = self.connection.state is State.REAL
        is_careful = is_real or bool(self.judged and self.judged.risks)
        self.go.setEnabled(self._may_go() and self.process.consent is not None)
        set_look(self.go, "danger" if is_real else "primary")
        self.go.setDefault(self.go.isEnabled() and not is_careful)
        self.cancel.setDefault(not (self._is_busy or self._may_go()))

    @property
    def _is_busy(self) -> bool:
        return self.stage in (Stage.PLANNING, Stage.WRITING)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_enter(event) and self._may_go() and not self.go.isDefault():
            self.summary.show_message(enter_hint(self.go), "warning")
        else:
            super().keyPressEvent(event)


def _summary(writes: Mapping[str, Sequence[Words]]) -> str:
    count = sum(map(len, writes.values()))
    text = f"{counted(count, 'change')} in {counted(len(writes), 'device')}. " if count else ""
    return f"{text}Nothing is written yet."


def _rows(writes: Mapping[str, Sequence[Words]]) -> Iterable[Row]:
    short = sum(map(len, writes.values())) <= OPEN_ROWS or len(writes) == 1
    for name, words in writes.items():
        inner = [Row([each.what, Cell(each.old, "muted"), each.new]) for each in words]
        heading = Cell(name, icon="gauge", icon_tone="accent", bold=True)
        yield Row([heading, "", Cell(counted(len(words), "change"), "muted")], name, inner, expanded=short)
