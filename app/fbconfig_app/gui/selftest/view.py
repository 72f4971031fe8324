"""Which of the protocol's assumptions hold on the bus that the window is on."""

from pathlib import Path

from fbconfig.online.live.session import Session
from fbconfig.online.selftest.report import REVEALS, Recording, recording, write_report
from fbconfig.online.selftest.results import Check, Result, SelfTest
from fbconfig.online.selftest.run import run_selftest
from fbconfig.progress import Progress
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, button, column, row

ABOUT = (
    "The self-test checks what fbconfig assumes about the protocol against the devices on this bus. "
    "It only reads, and takes about a minute at most."
)
_LOOKS: dict[Result, tuple[Tone, str]] = {
    Result.FAILS: ("error", "alert-circle-outline"),
    Result.HOLDS: ("good", "check-circle-outline"),
    Result.UNTESTED: ("muted", "help-circle-outline"),
}


class SelfTestView(View):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._last: tuple[SelfTest, Recording] | None = None
        self.start = button("Run the self-test", self._run, "play", "primary")
        self.save = button("Save the report…", self._ask_to_save, "content-save-outline")
        self.banner, self.detail = Banner(), Label(wrap=True)
        self.table = Table(["Result", "Check", "What was seen"], "The self-test has not run yet.")
        self.table.itemSelectionChanged.connect(self._show_detail)
        heading, about = (
            row(Label("Self-test", "title"), None, self.save, self.start),
            Label(ABOUT, "muted", wrap=True),
        )
        self.setLayout(column(heading, about, self.table, self.detail, self.banner, margin=12))

    def refresh(self) -> None:
        self.start.setEnabled(self.workbench.connection.online)
        self.save.setEnabled(self._last is not None)

    def _run(self) -> None:
        self.workbench.run_online("Self-test", _recorded_run, self._show, self._failed)

    def _show(self, answer: tuple[SelfTest, Recording]) -> None:
        self._last, results = answer, answer[0]
        is_bad = results.bus_failure or results.count(Result.FAILS)
        tone: Tone = "error" if is_bad else "simulated" if results.simulated else "good"
        self.banner.show_message(f"{results.bus}: {results.summary}", tone)
        checks = sorted(results.checks, key=lambda check: list(Result).index(check.result))
        self.table.set_rows(map(_row, checks))
        self._show_detail()
        self.refresh()

    def _failed(self, error: Exception) -> None:
        self._last = None
        self.table.set_rows([])
        self.banner.show_message(explain(error), "warning")
        self.refresh()

    def _show_detail(self) -> None:
        checks = self._last[0].checks if self._last else ()
        check = next((check for check in checks if check.name == self.table.selected_key()), None)
        self.detail.setText(f"Assumed: {check.assumption}\n{check.message}" if check else "")

    def _ask_to_save(self) -> None:
        self.workbench.confirm("Save the report?", REVEALS, "Choose a file…", self._choose_file)

    def _choose_file(self) -> None:
        if path := self.workbench.ask_save_path("Save the report", "selftest.zip", "Zip (*.zip)"):
            self._save(path)

    def _save(self, path: Path) -> None:
        if self._last:
            write_report(path, *self._last)
            self.workbench.notify(f"Saved the report to {path}.")


def _recorded_run(session: Session, progress: Progress) -> tuple[SelfTest, Recording]:
    with recording() as recorded, session.bus.capturing(recorded.capture_path):
        return run_selftest(session, progress), recorded


def _result(result: Result) -> Cell:
    return Cell(result.value, *_LOOKS[result])


def _row(check: Check) -> Row:
    evidence = [Row([_result(seen.result), Cell(seen.where, "muted"), seen.text]) for seen in check.evidence]
    cells: list[str | Cell] = [_result(check.result), Cell(check.name, tip=check.assumption), check.message]
    return Row(cells, check.name, evidence, expanded=False)
