"""The dialog of a download or a restore: the plan first, then progress for each device, then the result."""

from collections.abc import Callable, Iterable
from enum import Enum, auto

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractButton, QComboBox, QDialog, QStackedWidget, QWidget

from fbconfig.errors import CancelledError
from fbconfig.online.change.executor import execute
from fbconfig.online.download.model import Outcome
from fbconfig.online.download.plan import Plan
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.words import counted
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
    scrolling,
    set_look,
)

Planning = Callable[[Session, Progress], Plan]
NOTES_HEIGHT = 110
OPEN_ROWS = 14
"""A longer plan starts folded, with a line for each device."""


class Stage(Enum):
    IDLE = auto()
    PLANNING = auto()
    PLANNED = auto()
    WRITING = auto()
    ENDED = auto()


class PlanDialog(QDialog):
    """Whatever is written is the very plan that is shown. Any change of an option makes a new one."""

    verified = Signal()
    """The devices hold what the plan wanted, with or without a write."""

    def __init__(self, workbench: Workbench, title: str, verb: str) -> None:
        super().__init__(workbench)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.workbench, self.connection = workbench, workbench.connection
        self.stage = Stage.IDLE
        self.plan: Plan | None = None
        self._verb = verb
        self.where, self.summary = Banner(), Banner()
        self.options = row()
        self.notes = Label(wrap=True)
        self.notes.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._notes = scrolling(self.notes)
        self.table = Table(["What", "Now", "New"])
        self.bars = ProgressList()
        self._middle = QStackedWidget()
        self._middle.addWidget(self.table)
        self._middle.addWidget(self.bars)
        self.again = button("Plan again", self.make_plan, "refresh")
        self.cancel = button("Close", self.reject)
        self.go = button(verb, self.carry_out, look="primary")
        self.buttons = row(self.again, None, self.cancel, self.go)
        heading = row(Label(title, "title"), self.where)
        heading.setSpacing(24)
        heading.setStretch(1, 1)
        layout = column(
            heading, self.options, self.summary, self._notes, self._middle, self.buttons, margin=16
        )
        layout.setSpacing(10)
        layout.setStretch(4, 1)
        self.setLayout(layout)
        self.resize(920, 580)
        self.connection.changed.connect(self._bus_changed)

    def planning(self) -> Planning | str:
        """Return the work that makes the plan, or say in words what is lacking for one."""
        raise NotImplementedError

    def stopped_loops(self, plan: Plan) -> list[str]:
        return plan.stopped_loops

    def before_writing(self, plan: Plan) -> None:
        """Prepare for the writes, once the user has agreed to this plan."""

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
        self.plan, work, progress = None, self.planning(), self.bars.restart()
        self.table.set_rows([])
        if isinstance(work, str):
            self._enter(Stage.IDLE, work, "accent")
            return

        def planned(plan: Plan) -> None:
            if progress is self.bars.progress:
                self._show_plan(plan)
                if then:
                    then()

        def refused(error: Exception) -> None:
            if progress is self.bars.progress:
                self._show_failure("There is no plan, and nothing was written.", error)

        self._enter(Stage.PLANNING, "Reading the devices. Nothing is written yet.", "accent")
        self.connection.submit(lambda session: work(session, progress), planned, refused, self, progress)

    def carry_out(self) -> None:
        plan = self.plan
        if plan is None or self.stage is not Stage.PLANNED or not plan.writes:
            return
        self.before_writing(plan)
        progress = self.bars.restart()
        self._enter(Stage.WRITING, "Writing. Cancel stops at the next point where that is safe.", "accent")
        self.connection.submit(
            lambda session: execute(plan.change, progress), self._done, self._cut, progress=progress
        )

    def reject(self) -> None:
        """Close the dialog.

        While it writes, it stays until the work has stopped, and then says what is left.
        """
        self.bars.progress.cancel()
        if self.stage is Stage.WRITING:
            self.cancel.setText("Stopping…")
            self.cancel.setEnabled(False)
        else:
            super().reject()

    def _bus_changed(self) -> None:
        if self.stage in (Stage.IDLE, Stage.PLANNED) or self.connection.online:
            self.make_plan()
        announce(self.where, self.connection)

    def _show_plan(self, plan: Plan) -> None:
        self.plan = plan
        self.table.set_rows(_rows(plan))
        if not plan.writes:
            self._enter(
                Stage.PLANNED, "The devices hold this already. Nothing needs writing.", "good", plan.notices
            )
            self.verified.emit()
            return
        text = f"{counted(plan.writes, 'write')} to {counted(len(plan.changes), 'device')}. "
        if loops := self.stopped_loops(plan):
            text += f"Running loops that stop controlling: {', '.join(loops)}."
        elif plan.stopped_blocks:
            text += f"It stops {counted(len(plan.stopped_blocks), 'block')}."
        else:
            text += "No block is stopped."
        stopped = (
            [f"Blocks that are stopped: {', '.join(plan.stopped_blocks)}."] if plan.stopped_blocks else []
        )
        visitor = ["A visitor cannot write. Connect again to do it."] if self.connection.read_only else []
        tone: Tone = "warning" if plan.stopped_blocks or plan.notices else "accent"
        self._enter(Stage.PLANNED, text, tone, [*visitor, *plan.notices, *stopped])

    def _done(self, outcome: Outcome) -> None:
        text = f"{counted(outcome.writes, 'write')}, " + (
            "verified by reading back." if outcome.verified else "NOT verified."
        )
        notices = [*outcome.notices, *(self.plan.notices if self.plan else ())]
        self.workbench.log(
            f"{self.windowTitle()}: {text} {' '.join(notices)}", "good" if outcome.verified else "error"
        )
        saved = f"What the devices held before is kept for Restore, in {outcome.backup}."
        self._enter(Stage.ENDED, text, "good" if outcome.verified else "error", [*notices, saved], bars=True)
        self.connection.devices_changed.emit()
        if outcome.verified:
            self.verified.emit()

    def _cut(self, error: Exception) -> None:
        self.workbench.show_error(error)
        self._show_failure(f"{self._verb} did not finish.", error, bars=True)
        self.connection.devices_changed.emit()

    def _show_failure(self, headline: str, error: Exception, bars: bool = False) -> None:
        tone: Tone = "warning" if isinstance(error, CancelledError) else "error"
        lines = [line for line in explain(error).splitlines() if bars or line != "Nothing was written."]
        self._enter(Stage.ENDED, headline, tone, lines, bars)

    def _enter(
        self, stage: Stage, text: str, tone: Tone, notes: Iterable[str] = (), bars: bool = False
    ) -> None:
        self.stage, writing = stage, stage is Stage.WRITING
        announce(self.where, self.connection)
        self.summary.show_message(text, tone)
        self._show_middle(list(notes), bars or stage in (Stage.PLANNING, Stage.WRITING))
        self.again.setVisible(stage in (Stage.PLANNED, Stage.ENDED) and self.connection.online)
        self.cancel.setText(
            "Cancel" if writing or (stage is Stage.PLANNED and self.plan and self.plan.writes) else "Close"
        )
        self.cancel.setEnabled(True)
        self.go.setVisible(stage is not Stage.ENDED)
        self.go.setEnabled(
            stage is Stage.PLANNED and bool(self.plan and self.plan.writes) and not self.connection.read_only
        )
        real = self.connection.state is State.REAL
        set_look(self.go, "danger" if real else "primary")
        for widget in self._controls():
            if widget not in (self.go, self.cancel):
                widget.setEnabled(not writing)
        default = self.go if self.go.isEnabled() and not real else self.cancel
        default.setDefault(not writing)

    def _controls(self) -> list[QWidget]:
        children = self.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly)
        return [child for child in children if isinstance(child, QAbstractButton | QComboBox)]

    def _show_middle(self, notes: list[str], bars: bool) -> None:
        """With neither plan nor bars, the notes have all the room."""
        alone = bool(notes) and not bars and not self.table.topLevelItemCount()
        self.notes.setText("\n".join(f"•  {note}" for note in notes))
        self._notes.setVisible(bool(notes))
        needed = self.notes.heightForWidth(self.width() - 50) + 4
        self._notes.setMinimumHeight(min(needed, NOTES_HEIGHT))
        self._notes.setMaximumHeight(self.maximumHeight() if alone else min(needed, NOTES_HEIGHT))
        self._middle.setVisible(not alone)
        self._middle.setCurrentWidget(self.bars if bars else self.table)


def _rows(plan: Plan) -> Iterable[Row]:
    changes = plan.changes
    short = sum(map(len, changes.values())) <= OPEN_ROWS or len(changes) == 1
    for name, words in changes.items():
        inner = [Row([each.what, Cell(each.old, "muted"), each.new]) for each in words]
        heading = Cell(name, icon="gauge", icon_tone="accent", bold=True)
        yield Row([heading, "", Cell(counted(len(words), "change"), "muted")], name, inner, expanded=short)
