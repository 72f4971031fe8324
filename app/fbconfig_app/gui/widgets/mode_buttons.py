"""A button for each mode that a block permits."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPushButton, QWidget

from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig_app.gui.widgets.small import grid_layout

MODES = (Mode.OOS, Mode.Man, Mode.Auto, Mode.Cas, Mode.RCas, Mode.ROut)


class ModeButtons(QWidget):
    """The target mode's button is down. It changes when the device has, and not on a click."""

    chosen = Signal(object)
    """With the target to write. Cas and RCas carry Auto, to fall back on."""

    def __init__(self, across: int = len(MODES), padding: int = 12) -> None:
        super().__init__()
        self._shown: tuple[Modes | None, bool] = None, False
        self.buttons = {mode: QPushButton(mode_text(mode), autoDefault=False) for mode in MODES}
        self.setLayout(grid := grid_layout(3, 3))
        grid.setContentsMargins(0, 0, 0, 0)
        for place, (mode, button) in enumerate(self.buttons.items()):
            button.setCheckable(True)
            button.setStyleSheet(f"padding: 4px {padding}px")
            button.clicked.connect(partial(self._choose, mode))
            grid.addWidget(button, *divmod(place, across))
        self.show_modes(*self._shown)

    def show_modes(self, modes: Modes | None, may_write: bool) -> None:
        self._shown = modes, may_write
        for mode, button in self.buttons.items():
            is_permitted = bool(modes and mode & modes.permitted)
            button.setChecked(modes is not None and mode == leading(modes.target))
            button.setVisible(is_permitted or button.isChecked())
            button.setEnabled(may_write and is_permitted)

    def _choose(self, mode: Mode, *_: object) -> None:
        self.show_modes(*self._shown)
        if (modes := self._shown[0]) and mode != leading(modes.target):
            self.chosen.emit(
                Mode(mode | (Mode.Auto & modes.permitted if mode in Mode.Cas | Mode.RCas else 0))
            )
