"""Names what an interrupted change has left on the bus, and offers to recover from it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Banner, button

if TYPE_CHECKING:
    from fbconfig.online.live.session import Session


def install(workbench: Workbench) -> None:
    def recover() -> None:
        from fbconfig_app.gui.download.recover import RecoverDialog

        RecoverDialog(workbench).open()

    workbench.commands.add(
        "recover", "Reco&ver…", recover, menu=Menu.ONLINE, icon="lifebuoy", needs=Needs.WRITE
    )
    workbench.add_banner(LeftBehind(workbench))


class LeftBehind(Banner):
    """It looks on connecting and after each change, and stays for as long as something is left."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench, self._connection = workbench, workbench.connection
        self._recover = button("Recover…", workbench.commands["recover"].trigger, look="primary")
        self.add(self._recover)
        self._connection.changed.connect(self._look)
        self._connection.devices_changed.connect(self._look)

    def _look(self) -> None:
        session = self._connection.session
        if session is None:
            self.clear()
            return

        def show(sentences: list[str]) -> None:
            if self._connection.session is not session:
                return
            text = " ".join(["An interrupted change has left this behind.", *sentences]) if sentences else ""
            if text and text != self.text:
                self._workbench.log(text, "warning")
            self._recover.setVisible(not self._connection.read_only)
            self.show_message(text, "warning")

        self._connection.submit(_left_behind, show, owner=self)


def _left_behind(session: Session) -> list[str]:
    from fbconfig.online.change.left_over import left_behind

    return left_behind(session)
