"""The stroke test, and running a block alone."""

from functools import partial

from PySide6.QtWidgets import QBoxLayout, QLineEdit, QWidget

from fbconfig.online.change.change import Result
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.bench import running, stroke
from fbconfig.online.maintenance.bench.travel import Sample
from fbconfig_app.gui.change.dialog import ChangeDialog
from fbconfig_app.gui.maintenance.form import ChannelField, Form, Plan
from fbconfig_app.gui.maintenance.stroke_plot import StrokePlot
from fbconfig_app.gui.widgets import NumberField


class StrokeForm(Form):
    INTRO = "Steps a valve through its travel, and measures the travel time and the error of each step."
    NONE = "No device on this bus has an AO or DO block."

    def __init__(self) -> None:
        super().__init__()
        self.steps = QLineEdit(placeholderText="; ".join(f"{each:g}" for each in stroke.STEPS))
        self.tolerance = NumberField("The tolerance", stroke.TOLERANCE)
        self.timeout = NumberField("The timeout", stroke.TIMEOUT)
        self.channel = ChannelField()
        self.rows.addRow("Steps, %", self.steps)
        self.rows.addRow("Tolerance, %", self.tolerance)
        self.rows.addRow("Timeout of a step, s", self.timeout)
        self.rows.addRow("Channel", self.channel)
        self.who = self.add_who()
        self._samples: list[Sample] = []
        self.plot = StrokePlot()

    @property
    def beside(self) -> QWidget:
        return self.plot

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind in ("AO", "DO")

    @staticmethod
    def present(session: Session, name: str) -> str:
        return running.running_words(session.block(name))

    def plan(self) -> Plan:
        self._samples = []
        self.plot.follow(self._samples)
        return partial(
            stroke.plan_stroke,
            name=self.name,
            steps=stroke.parse_steps(self.steps.text()) if self.steps.text().strip() else None,
            tolerance=self.tolerance.number(),
            timeout=self.timeout.number(),
            channel=self.channel.channel(),
            who=self.who.text(),
            on_sample=self._samples.append,
        )

    def accompany(self, dialog: ChangeDialog[Result]) -> None:
        """Show the plot in the dialog too once the valve moves, because the dialog covers the page."""
        plot = StrokePlot()
        plot.hide()
        if isinstance(layout := dialog.layout(), QBoxLayout):
            layout.insertWidget(layout.indexOf(dialog.summary) + 1, plot, 4000)
        plot.follow(self._samples)


class RunBlockForm(Form):
    INTRO = "Schedules one block alone and starts it, so that it runs with no project. This can be undone."
    NONE = "No device on this bus has an input or output block."

    def __init__(self) -> None:
        super().__init__()
        self.action = self.add_choice("Do", {"run": "Run it alone", "undo": "Stop it, and undo the set-up"})
        self.channel = ChannelField()
        self.rows.addRow("Channel", self.channel)
        self.action.currentIndexChanged.connect(lambda index: self.channel.setEnabled(not index))

    @staticmethod
    def offers(block: LiveBlock) -> bool:
        return block.type.kind in running.KINDS

    @staticmethod
    def present(session: Session, name: str) -> str:
        return running.running_words(session.block(name))

    def plan(self) -> Plan:
        if self.action.currentData() == "undo":
            return partial(running.plan_undo_run, name=self.name)
        return partial(running.plan_run_block, name=self.name, channel=self.channel.channel())
