"""The end of a plan: the valves at risk with the two ways on, and what the change does to the process."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QRadioButton, QWidget

from fbconfig.online.change.change import Result
from fbconfig.online.change.effects import Consent, EffectKind, effect_lines
from fbconfig_app.gui.change.running import Judged
from fbconfig_app.gui.widgets import Label, column, row, scrolling
from fbconfig_app.gui.widgets.basic import LabelLook

WAYS_ON = {
    Consent.LEAVE_MANUAL: (
        "Leave the valves in &Man",
        "They stay where they are, until an operator puts them back in control.",
    ),
    Consent.ALLOW_MOVES: ("Let the &valves move", "They are not kept in Man after the change."),
}


class Lines(QWidget):
    """Sentences that take the height that they need, and scroll beyond a limit."""

    def __init__(self, limit: int) -> None:
        super().__init__()
        self.limit = limit
        self.lines: list[tuple[str, LabelLook]] = []
        self._shows_end = False
        self._area = scrolling(QWidget())
        self.setLayout(column(self._area))
        self.hide()

    def text(self) -> str:
        return "\n".join(text for text, _ in self.lines)

    def show_lines(self, lines: list[tuple[str, LabelLook]], shows_end: bool = False) -> None:
        self.lines, self._shows_end = lines, shows_end
        page, labels = QWidget(), [Label(text, look, wrap=True) for text, look in lines]
        for label, (_, look) in zip(labels, lines, strict=True):
            font = label.font()
            font.setBold(look == "error")
            label.setFont(font)
        page.setLayout(layout := column(*labels, None))
        layout.setSpacing(2)
        self._area.setWidget(page)
        page.setAutoFillBackground(False)
        self.setVisible(bool(lines))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        if self.lines and (page := self._area.widget()):
            needed = page.heightForWidth(self.width() - 16)
            self.setFixedHeight(min(needed + 2, self.limit))
            if self._shows_end:
                page.resize(page.width(), needed)
                self._area.ensureVisible(0, needed, 0, 0)


class ProcessPanel(QFrame):
    chosen = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("look", "card")
        self._judged: Judged[Result] | None = None
        self.risks, self.effects = Lines(96), Lines(150)
        self._group = QButtonGroup(self)
        self.ways = {consent: QRadioButton(text) for consent, (text, _) in WAYS_ON.items()}
        self._meanings = {consent: Label("", "muted", wrap=True) for consent in WAYS_ON}
        self._question = QWidget()
        rows = [row(self.ways[consent], self._meanings[consent]) for consent in WAYS_ON]
        for line, way in zip(rows, self.ways.values(), strict=True):
            self._group.addButton(way)
            way.setMinimumWidth(190)
            line.setStretch(1, 1)
        heading = Label("This change cannot be bumpless", "heading")
        self._question.setLayout(layout := column(heading, self.risks, *rows))
        layout.setContentsMargins(0, 0, 0, 10)
        ending = (Label("What it does to the process", "heading"), self.effects)
        self.setLayout(column(self._question, *ending, margin=10))
        self._group.buttonToggled.connect(self._choose)
        self.hide()

    @property
    def consent(self) -> Consent | None:
        """Return what the user allows, or None while they have yet to choose."""
        if self._judged and not self._judged.risks:
            return Consent.NONE
        return next((consent for consent, way in self.ways.items() if way.isChecked()), None)

    def show_change(self, judged: Judged[Result] | None) -> None:
        """Show a plan's end. A choice never carries over from the plan before."""
        self._judged = None
        self._group.setExclusive(False)
        for way in self.ways.values():
            way.setChecked(False)
        self._group.setExclusive(True)
        self._judged = judged
        self.setVisible(judged is not None)
        if judged is None:
            return
        self._question.setVisible(bool(judged.risks))
        self.risks.show_lines([(risk, "error") for risk in judged.risks])
        for consent, (_, meaning) in WAYS_ON.items():
            hindrance = " ".join(judged.unheld) if consent is Consent.LEAVE_MANUAL else ""
            self.ways[consent].setEnabled(not hindrance)
            self._meanings[consent].setText(hindrance or _limit_of(judged, consent) or meaning)
        self._show_effects(judged)

    def _choose(self) -> None:
        if self._judged:
            self._show_effects(self._judged)
            self.chosen.emit()

    def _show_effects(self, judged: Judged[Result]) -> None:
        effects = judged.effects[self.consent or Consent.NONE]
        moving = [effect for effect in effects if effect.kind is EffectKind.MOVES]
        moves = effect_lines(moving) if moving else []
        lines: list[tuple[str, LabelLook]] = [
            (line, "error" if line in moves else "") for line in effect_lines(effects)
        ]
        if not moves:
            lines[-1] = (lines[-1][0], "good")
        self.effects.show_lines(lines, shows_end=True)


def _limit_of(judged: Judged[Result], consent: Consent) -> str:
    """Man does not keep a valve whose own device stops."""
    moving = dict.fromkeys(
        each.where for each in judged.effects.get(consent, ()) if each.kind is EffectKind.MOVES
    )
    return f"{', '.join(moving)} may move even so." if moving and consent is Consent.LEAVE_MANUAL else ""
