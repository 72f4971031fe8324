"""One procedure: its form, then what will happen, the work itself, and the result."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from fbconfig.online.change.change import Result
from fbconfig.online.live.session import Session
from fbconfig.words import plain_text
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.change.wording import error_text, error_tone, result_text, result_tone
from fbconfig_app.gui.frame.connection import Poller
from fbconfig_app.gui.frame.tasks import EXPECTED, explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.maintenance.form import Form
from fbconfig_app.gui.records.certificate import CertificateButton
from fbconfig_app.gui.widgets import Banner, Cell, Label, Table, button, column, row

FORM_WIDTH = 560


class Target(NamedTuple):
    name: str
    label: str
    device: str


class Page(QWidget):
    def __init__(self, workbench: Workbench, title: str, form: Form) -> None:
        super().__init__()
        self._workbench, self.form = workbench, form
        self.targets: Sequence[Target] = ()
        self._asked = ""
        self.obstacle, self.outcome = Banner(), Banner()
        self.review = button("Review…", self._review, look="primary")
        self.measured = Table([])
        self.measured.hide()
        self.certificate = CertificateButton(workbench)
        form.setLayout(column(form.rows, row(None, self.certificate, self.review), None))
        form.setMaximumWidth(FORM_WIDTH)
        middle = row(form, form.beside)
        middle.setStretch(0, 4)
        middle.setStretch(1, 3 if form.beside else 0)
        middle.setSpacing(16)
        heading = (Label(title, "title"), Label(form.INTRO, "muted", wrap=True))
        layout = column(*heading, self.obstacle, middle, self.outcome, self.measured, None)
        layout.setStretchFactor(self.measured, 50)
        layout.setStretchFactor(middle, 50 if form.beside else 0)
        self.setLayout(layout)
        self._poller = Poller(workbench.connection, self, self._read, self._show_present, self._unread)
        form.target.currentIndexChanged.connect(self._chosen)

    def offer(self, targets: Sequence[Target], obstacle: str) -> None:
        box, chosen = self.form.target, self.form.name
        if targets != self.targets:
            self.targets = targets
            box.blockSignals(True)
            box.clear()
            for target in targets:
                box.addItem(target.label, target.name)
            box.setCurrentIndex(max(box.findData(chosen, flags=Qt.MatchFlag.MatchCaseSensitive), 0))
            box.blockSignals(False)
        self.obstacle.show_message(obstacle or ("" if targets else self.form.NONE), "warning")
        self.review.setEnabled(bool(targets) and not obstacle)
        self._chosen()

    def prefer(self, block: str, device: str, mates: Sequence[str] = ()) -> bool:
        """Choose this block, or else one of its mates, or else something of this device.

        Return False if there is none of them.
        """
        places = [n for name in (block, *mates) for n, each in enumerate(self.targets) if each.name == name]
        places += [n for n, each in enumerate(self.targets) if each.device == device]
        if places:
            self.form.target.setCurrentIndex(places[0])
        return bool(places)

    def _chosen(self) -> None:
        if self._asked != self.form.name:
            self._asked = self.form.name
            self.form.now.clear()
        self._poller.poll()

    def _read(self, session: Session) -> tuple[str, object]:
        name = self._asked
        return name, self.form.present(session, name) if name else None

    def _show_present(self, answer: tuple[str, object]) -> None:
        if answer[0] != self._asked:
            self._poller.poll()
        elif answer[0]:
            self.form.show_present(answer[1])

    def _unread(self, error: Exception) -> None:
        self.form.now.setText(explain(error))

    def _review(self) -> None:
        self.outcome.clear()
        self.certificate.offer(None)
        self.measured.hide()
        try:
            plan = self.form.plan()
        except EXPECTED as error:
            self._failed(error)
        else:
            dialog = ask_and_execute(
                self._workbench,
                lambda session, _: plan(session),
                self._show,
                self._failed,
                verb="Start",
                reports=False,
            )
            self.form.accompany(dialog)

    def _show(self, result: Result) -> None:
        text, tone = result_text(result), result_tone(result)
        self._workbench.log(text, tone)
        self.outcome.show_message(text, "good" if tone == "warning" else tone)
        headings = [heading[0].upper() + heading[1:] for heading in (result.rows[0] if result.rows else ())]
        self.measured.setColumnCount(len(headings))
        self.measured.setHeaderLabels(headings)
        self.measured.set_rows([_cell(name, value) for name, value in each.items()] for each in result.rows)
        self.measured.setVisible(bool(result.rows))
        self.certificate.offer(result.record)

    def _failed(self, error: Exception) -> None:
        self._workbench.log(error_text(error), error_tone(error))
        self.outcome.show_message(error_text(error), error_tone(error))


def _cell(name: str, value: object) -> Cell:
    if name != "result":
        return Cell(plain_text(value))
    return Cell("pass", "good", "check") if value == "pass" else Cell(str(value), "error", "close")
