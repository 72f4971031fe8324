"""The wizard: a method's plan, then its texts and questions, then what it found and left."""

from PySide6.QtWidgets import QBoxLayout, QRadioButton, QWidget

from fbconfig.errors import InputError
from fbconfig.online.change.change import Change
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.methods.dialogue import Question
from fbconfig.online.methods.plan import MethodResult, plan_method
from fbconfig.progress import Progress
from fbconfig.words import plain_text
from fbconfig_app.gui.change.dialog import ChangeDialog, Planning, Stage
from fbconfig_app.gui.change.running import Judged
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.methods.bridge import Bridge
from fbconfig_app.gui.methods.inputs import Input, input_for
from fbconfig_app.gui.methods.transcript import Transcript
from fbconfig_app.gui.records.certificate import CertificateButton
from fbconfig_app.gui.widgets import Cell, Table, button, column, scrolling

_RUNNING = "The method is running. Cancel aborts it."
_TALLEST_INPUT = 240


def open_method(workbench: Workbench, block: LiveBlock | str, name: str) -> "Wizard":
    """Open the wizard for a block's method. It returns at once, and nothing runs until the user says so."""
    wizard = Wizard(workbench, block, name)
    wizard.open()
    return wizard


class Wizard(ChangeDialog[MethodResult]):
    def __init__(self, workbench: Workbench, block: LiveBlock | str, name: str) -> None:
        super().__init__(workbench, "Method", "Start")
        self._block, self._name = block, name
        self._bridge = Bridge()
        self.question: Question | None = None
        self.input = Input()
        self.transcript = Transcript()
        self.values = Table(["Value", "As found", "As left"])
        self.values.setMaximumHeight(190)
        self.next = button("Next", self._answer, look="primary")
        self._inputs = scrolling(self.input)
        self._page = QWidget()
        self._page.setLayout(layout := column(self.transcript, self._inputs, self.values))
        layout.setStretch(0, 1)
        if isinstance(outer := self.layout(), QBoxLayout):
            outer.insertWidget(outer.indexOf(self.summary) + 1, self._page, 1000)
        self.certificate = CertificateButton(workbench)
        self.buttons.insertWidget(1, self.certificate)
        self.buttons.addWidget(self.next)
        self.again.setText("Run again")
        self._bridge.signals.shown.connect(self.transcript.add)
        self._bridge.signals.asked.connect(self._ask)
        self.resize(760, 560)

    def planning(self) -> Planning[MethodResult] | str:
        for widget in (self._page, self._inputs, self.values, self.next, self.certificate):
            widget.hide()
        return self._plan if self.connection.online else "A method runs on the device. Connect to it first."

    def _plan(self, session: Session, _: Progress) -> Change[MethodResult]:
        known = self._block
        if isinstance(known, str):
            return plan_method(session, session.block(known), self._name, self._bridge)
        # The view that it came from may have found it before it got its present tag.
        block = session.device_at(known.device.address).blocks.get(known.slot)
        if block is None or block != known or known.device.bus is not session.bus:
            raise InputError(f"{known.name} is no longer at its place on this bus.")
        return plan_method(session, block, self._name, self._bridge)

    def show_plan(self, judged: Judged[MethodResult]) -> None:
        self.set_title(judged.change.title)
        super().show_plan(judged)
        self.again.hide()
        if not judged.change.edits:
            self.carry_out()

    def _may_go(self) -> bool:
        only_reads = self.stage is Stage.PLANNED and self.judged is not None and not self.judged.change.edits
        return only_reads or super()._may_go()

    def carry_out(self) -> None:
        if self.stage is not Stage.PLANNED:
            return
        self._bridge.reset()
        self.transcript.restart()
        super().carry_out()
        if self.stage is not Stage.PLANNED:
            self._middle.hide()
            self.go.hide()
            self._page.show()
            self.next.show()
            self._ask(None)

    def reject(self) -> None:
        """While the method runs, the dialog stays for its abort methods, which may have questions too."""
        if self.stage is Stage.WRITING:
            self._bridge.cancel()
            self.summary.show_message("The method is being aborted.", "warning")
        else:
            super().reject()

    def _ask(self, question: Question | None) -> None:
        self.question = question
        self.next.setEnabled(question is not None)
        self.next.setDefault(question is not None)
        self.input = input_for(question) if question else Input()
        self._inputs.setWidget(self.input)
        self.input.setAutoFillBackground(False)
        self._inputs.setFixedHeight(min(self.input.sizeHint().height() + 4, _TALLEST_INPUT))
        self._inputs.setVisible(self.input.layout() is not None)
        if question:
            self.summary.show_message("The method waits for you.", "accent")
        elif not self.summary.text.endswith("aborted."):
            self.summary.show_message(_RUNNING, "accent")
        # A second press of Enter, meant for the last question, must not land on Cancel or on an option.
        has_field = question is not None and self.input.focusProxy() is not None
        is_plain = question is not None and not self.input.findChildren(QRadioButton)
        (self.input if has_field else self.next if is_plain else self.transcript).setFocus()

    def _answer(self) -> None:
        if (question := self.question) is None:
            return
        try:
            value = self.input.value()
        except InputError as error:
            self.summary.show_message(str(error))
            return
        self.transcript.dim()
        self._ask(None)
        self._bridge.answer(question, value)

    def show_result(self, result: MethodResult) -> None:
        self._end()
        super().show_result(result)
        cells = ([plain_text(cell) for cell in row.values()] for row in result.rows)
        self.values.set_rows(
            [name, Cell(old, "muted"), Cell(new, bold=old != new)] for name, old, new in cells
        )
        self.values.setVisible(bool(result.rows))
        self.certificate.offer(result.record)

    def show_failure(self, error: Exception) -> None:
        self._end()
        super().show_failure(error)

    def _end(self) -> None:
        self._ask(None)
        self.next.hide()
