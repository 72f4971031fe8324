"""Advice on where PIDs should run, one piece at a time."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QFrame

from fbconfig.design.schedule.advice import Advice
from fbconfig_app.gui.widgets import Label, button, column, row, tool_button


class AdviceBox(QFrame):
    """Hidden while there is none."""

    def __init__(self, follow: Callable[[Advice], object]) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._advice: Sequence[Advice] = ()
        self._shown = 0
        self.text = Label(wrap=True)
        self._count = Label("", "muted")
        self._steps = (
            tool_button("chevron-left", "The advice before", lambda: self._show(self._shown - 1)),
            tool_button("chevron-right", "The next advice", lambda: self._show(self._shown + 1)),
        )
        move = button("Move it", lambda: follow(self._advice[self._shown]))
        steps = row(move, None, self._steps[0], self._count, self._steps[1])
        steps.setSpacing(2)
        self.setLayout(column(self.text, steps, margin=8))
        self.hide()

    def show_advice(self, advice: Sequence[Advice]) -> None:
        if advice != self._advice:
            self._advice = advice
            self.setVisible(bool(advice))
            for widget in (*self._steps, self._count):
                widget.setVisible(len(advice) > 1)
            if advice:
                self._show(0)

    def _show(self, number: int) -> None:
        self._shown = number % len(self._advice)
        self.text.setText(str(self._advice[self._shown]))
        self._count.setText(f"{self._shown + 1} of {len(self._advice)}")
