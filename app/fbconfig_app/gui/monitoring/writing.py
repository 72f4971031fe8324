"""Writes that an operator makes from a live view."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from fbconfig.online.change.executor import execute
from fbconfig.online.change.writes import PlannedWrite, plan_writes
from fbconfig.online.live.session import Session
from fbconfig_app.gui.frame.bus_badge import BusDialog
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Label


def write(
    workbench: Workbench,
    owner: QWidget,
    plan: Callable[[Session], list[PlannedWrite]],
    then: Callable[[], object],
) -> None:
    """Check the writes, and then make them.

    On a real bus the user is asked first, with the old and the new values.
    """
    connection = workbench.connection

    def perform(writes: list[PlannedWrite]) -> None:
        def done(_: object) -> None:
            for each in writes:
                workbench.log(f"Wrote {each}")
            if isValid(owner):
                then()

        connection.submit(lambda session: execute(plan_writes(session, writes)), done, workbench.show_error)

    def planned(writes: list[PlannedWrite]) -> None:
        if connection.session is not session or not writes:
            return
        if connection.state is not State.REAL:
            perform(writes)
            return
        asking = BusDialog(workbench, connection, "Write to the device?", "Write", lambda: perform(writes))
        asking.form.addRow(Label("\n".join(map(str, writes)), wrap=True))
        asking.open()

    session = connection.session
    connection.submit(plan, planned, workbench.show_error, owner)
