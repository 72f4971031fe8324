"""Plans a change, shows it, asks, has it carried out and reports, all in one call."""

from collections.abc import Callable

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialog

from fbconfig.online.change.change import Change
from fbconfig_app.gui.change.dialog import ChangeDialog, Planning, Stage
from fbconfig_app.gui.change.running import Judged, R
from fbconfig_app.gui.change.wording import error_text, error_tone, result_text, result_tone
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.tasks import Failed
from fbconfig_app.gui.frame.workbench import Workbench

PATIENCE_MS = 400
"""Planning that takes longer shows the dialog, with its progress and Cancel."""


def ask_and_execute(
    workbench: Workbench,
    plan: Planning[R],
    then: Callable[[R], object] | None = None,
    failed: Failed | None = None,
    *,
    verb: str = "Write",
    unasked_on_simulator: bool = False,
    reports: bool = True,
) -> ChangeDialog[R]:
    """Take a change from its plan to its report. It returns at once.

    `plan` runs on the bus's thread. The result or the error is reported below the tabs, and then given to
    `then` or `failed` on the window's thread. Neither is called if the user says no: the dialog's `rejected`
    tells of that. With `unasked_on_simulator`, a change without risks is made there with no dialog.
    Without `reports`, showing the result or the error is left to `then` and `failed`.
    """
    dialog = _Asking(workbench, plan, then, failed, verb, unasked_on_simulator, reports)
    dialog.make_plan()
    return dialog


class _Asking(ChangeDialog[R]):
    """It shows itself when there is something to see, and goes when the work has ended."""

    def __init__(
        self,
        workbench: Workbench,
        plan: Planning[R],
        then: Callable[[R], object] | None,
        failed: Failed | None,
        verb: str,
        unasked_on_simulator: bool,
        reports: bool,
    ) -> None:
        super().__init__(workbench, "Planning", verb)
        self._plan, self._then, self._failed, self._reports = plan, then, failed, reports
        self._is_unasked = unasked_on_simulator and self.connection.state is State.SIMULATED
        self._session = self.connection.session
        self.resize(760, 300)
        self.finished.connect(self.deleteLater)
        if not self._is_unasked:
            QTimer.singleShot(PATIENCE_MS, self, self._appear_if_planning)

    def planning(self) -> Planning[R]:
        return self._plan

    def has_work(self, change: Change[R]) -> bool:
        return True

    def bus_changed(self) -> None:
        if self.stage in (Stage.PLANNING, Stage.PLANNED) and self.connection.session is not self._session:
            self.reject()

    def show_plan(self, judged: Judged[R]) -> None:
        self.set_title(judged.change.title)
        super().show_plan(judged)
        if judged.change.is_idle and not self.connection.read_only:
            self.carry_out()
            return
        if self._is_unasked and not judged.risks and not self.connection.read_only:
            self.carry_out()
            return
        self._is_unasked = False
        self._fit_height()
        self._appear()

    def _fit_height(self) -> None:
        """Be as high as the plan needs, about the same middle."""
        before, rows = self.height(), len(self.table.texts())
        self.table.setMinimumHeight(min(40 + 24 * rows, 220) if rows else 0)
        if layout := self.layout():
            layout.activate()
        growth = self.minimumSizeHint().height() - before
        self.resize(self.width(), before + growth)
        if self.isVisible():
            self.move(self.x(), max(self.screen().availableGeometry().top(), self.y() - growth // 2))

    def show_refusal(self, error: Exception) -> None:
        self.show_failure(error)

    def show_result(self, result: R) -> None:
        tone = result_tone(result)
        writes = self.judged.change.writes.values() if self.judged else ()
        for words in (each for of_device in writes for each in of_device):
            self.workbench.log("Wrote {}: {} -> {}".format(*words))
        if self._reports and not (self._is_unasked and tone == "good"):
            self.workbench.notify(result_text(result), tone)
        self._end()
        if self._then:
            self._then(result)

    def show_failure(self, error: Exception) -> None:
        if self._reports:
            self.workbench.notify(error_text(error), error_tone(error))
        self._end()
        if self._failed:
            self._failed(error)

    def _end(self) -> None:
        self.stage = Stage.ENDED
        self.accept()

    def _appear_if_planning(self) -> None:
        if self.stage is Stage.PLANNING and not self.bars.progress.cancelled:
            self._appear()

    def _appear(self) -> None:
        if not self.isVisible():
            QDialog.open(self)
