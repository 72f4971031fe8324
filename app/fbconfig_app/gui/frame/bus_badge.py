"""Says at all times whether the window is offline, simulated or on a real bus."""

from PySide6.QtWidgets import QSizePolicy, QToolBar, QWidget

from fbconfig_app.gui.frame.connection import Connection, State
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Banner, Label, set_look, tooltip

LOOKS: dict[State, Tone] = {State.SIMULATED: "simulated", State.REAL: "bus"}
MEANINGS = {
    State.OFFLINE: "Edits change the project only.",
    State.CONNECTING: "Reaching {url}.",
    State.SIMULATED: "This is the simulator. Nothing reaches a real device.",
    State.REAL: "This is a real bus: {url}. Writes reach real devices.",
}


class BusBadge(Label):
    """Stands at the toolbar's end, and colours the whole toolbar."""

    def __init__(self, connection: Connection, toolbar: QToolBar) -> None:
        super().__init__()
        self._connection, self._toolbar = connection, toolbar
        self.setFixedHeight(24)
        gap = QWidget()
        gap.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(gap)
        toolbar.addWidget(self)
        connection.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        connection = self._connection
        state = connection.state
        words = state.value.upper() if state is State.REAL else state.value
        segment = connection.segment if len(connection.segment) <= 20 else f"{connection.segment[:19]}…"
        self.setText(" · ".join(filter(None, [words, segment, "read-only" if connection.read_only else ""])))
        self.setToolTip(tooltip(MEANINGS[state].format(url=connection.url)))
        for widget in (self, self._toolbar):
            set_look(widget, LOOKS.get(state, ""))


def announce(banner: Banner, connection: Connection) -> None:
    """Say in a dialog where its writes would go."""
    banner.show_message(
        MEANINGS[connection.state].format(url=connection.url), LOOKS.get(connection.state, "accent")
    )
