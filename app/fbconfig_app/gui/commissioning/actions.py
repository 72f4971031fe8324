"""What the user can do to devices in the field. Each action says what it will do, and asks first."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from PySide6.QtWidgets import QLineEdit

from fbconfig.errors import RefusedError
from fbconfig.online.change.executor import power_notices
from fbconfig.online.commissioning import addressing
from fbconfig.online.commissioning.commission import Outcome, commission, preview
from fbconfig.online.commissioning.decommission import consequences, decommission
from fbconfig.online.commissioning.in_use import stop_words
from fbconfig.online.commissioning.link_setup import StepsDone
from fbconfig.online.commissioning.plan import Request
from fbconfig.online.commissioning.records import with_commissioning, with_decommissioning
from fbconfig.online.live.live_list import Node, scan
from fbconfig.online.live.live_match import match
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.project.model import Project
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import Bus
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import counted
from fbconfig_app.gui.frame.bus_badge import BusDialog
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, Label, NumberField, Row, Table

Result = TypeVar("Result", bound=StepsDone)


def carry_out(
    workbench: Workbench,
    title: str,
    work: Callable[[Session, Progress], Result],
    record: Callable[[Project, str, Result, Bus], Project] | None = None,
    then: Callable[[], object] | None = None,
) -> None:
    """Run a change on the bus, tell what came of it, and keep its record in the project."""
    connection = workbench.connection
    segment, session = connection.segment, connection.session

    def done(journal: Result) -> None:
        if record and segment and session:
            workbench.edit(title, lambda project: record(project, segment, journal, session.bus))
        for step in journal.steps:
            workbench.log(step)
        summary = (
            journal.steps[-1]
            if len(journal.steps) == 1
            else f"{title}: {counted(len(journal.steps), 'step')} done."
        )
        lines = [*journal.problems, summary if journal.steps else "Nothing was changed.", *journal.notices]
        workbench.notify("\n".join(lines), "warning" if journal.problems else "good")
        connection.devices_changed.emit()
        if then:
            then()

    def failed(error: Exception) -> None:
        workbench.show_error(error)
        connection.devices_changed.emit()

    workbench.run_online(title, work, done, failed)


def confirm_change(
    workbench: Workbench, title: str, text: str, verb: str, then: Callable[[], object]
) -> None:
    dialog = BusDialog(workbench, workbench.connection, title, verb, then, careful=True)
    dialog.form.addRow(Label(text, wrap=True))
    dialog.open()


def commission_devices(workbench: Workbench, request: Request) -> None:
    if not workbench.connection.segment:
        raise RefusedError(
            "Commissioning needs a project. Connect again, and choose the segment that this bus is."
        )
    resolved = workbench.document.resolved(workbench.connection.segment)

    def ask(planned: Outcome) -> None:
        if request.assign and planned.problems:
            workbench.show_error("\n".join(planned.problems))
        else:
            CommissionDialog(
                workbench, resolved, replace(request, may_stop=bool(planned.notices)), planned
            ).open()

    workbench.run_online(
        "Looking at the devices", lambda session, _: preview(session, resolved, request), ask
    )


class CommissionDialog(BusDialog):
    def __init__(
        self, workbench: Workbench, resolved: ResolvedSegment, request: Request, planned: Outcome
    ) -> None:
        title = f"Commission {', '.join(request.only or [resolved.segment.name])}"
        super().__init__(
            workbench, workbench.connection, title, "Commission", self._start, careful=request.may_stop
        )
        self._workbench, self._resolved, self._request = workbench, resolved, request
        self.steps = Table(["Step"])
        self.steps.setHeaderHidden(True)
        steps = [*planned.steps, "Every link master gets the project's link settings, where they differ."]
        self.steps.set_rows([Row([Cell(step, icon="arrow-right")], step) for step in steps])
        self.steps.setFixedHeight(min(len(steps), 9) * self.steps.sizeHintForRow(0) + 8)
        self.form.addRow(self.steps)
        self.banner.show_message("\n".join([*planned.notices, *planned.problems]), "warning")
        self.resize(720, self.heightForWidth(720))

    def _start(self) -> None:
        resolved, request, title = self._resolved, self._request, self.windowTitle()

        carry_out(
            self._workbench,
            title,
            lambda s, progress: commission(s, resolved, request, progress),
            with_commissioning,
        )


class IdentityDialog(BusDialog):
    """One device's tag and address, whatever the project says."""

    def __init__(
        self, workbench: Workbench, node: Node, nodes: list[Node], then: Callable[[int], object] | None = None
    ) -> None:
        super().__init__(
            workbench,
            workbench.connection,
            "Set tag and address",
            "Set",
            self._start,
            careful=not node.at_default_address,
        )
        self._workbench, self._node, self._then = workbench, node, then
        taken = {other.address for other in nodes}
        free = next((address for address in reversed(FIELD_ADDRESSES) if address not in taken), None)
        self.tag = QLineEdit(node.tag)
        self.address = NumberField(
            "Address",
            free if node.at_default_address else node.address,
            minimum=FIELD_ADDRESSES[0],
            maximum=FIELD_ADDRESSES[-1],
            hexadecimal=True,
        )
        self.form.addRow("Device", Label(f"{node.model}, id {node.device_id}".lstrip(", "), wrap=True))
        self.form.addRow("Tag", self.tag)
        self.form.addRow("Address", self.address)
        if node.at_default_address:
            self.banner.show_message("Its blocks can be reached once it has a tag and an address.", "accent")
        else:
            self.banner.show_message(warning_for(workbench, node, "changes either"), "warning")
        self.resize(480, self.heightForWidth(480))

    def _start(self) -> None:
        tag, address = addressing.checked_identity(self.tag.text(), int(self.address.number()))
        device_id, then = self._node.device_id, self._then
        carry_out(
            self._workbench,
            self.windowTitle(),
            lambda session, _: _now(addressing.give_identity(session, device_id, tag, address)),
            then=(lambda: then(address)) if then else None,
        )


def clear_identity(workbench: Workbench, node: Node, keep_tag: bool) -> None:
    title = "Clear address" if keep_tag else "Clear tag and address"
    stop = "" if node.at_default_address else warning_for(workbench, node, "loses its address")

    def work(session: Session, _: Progress) -> StepsDone:
        return _now(addressing.release(session, node.device_id, keep_tag))

    confirm_change(
        workbench,
        title,
        f"Device: {node}.\n{stop}".strip(),
        "Clear",
        lambda: carry_out(workbench, title, work),
    )


def decommission_node(workbench: Workbench, find: Callable[[Session], Node]) -> None:
    def look(session: Session, _: Progress) -> tuple[Node, str]:
        node = find(session)
        return node, consequences(session, node)

    def ask(found: tuple[Node, str]) -> None:
        node, words = found
        title = f"Decommission {node.tag or node.device_id}"

        def record(project: Project, segment: str, _: StepsDone, bus: Bus) -> Project:
            return with_decommissioning(project, segment, node, bus)

        def start() -> None:
            carry_out(workbench, title, lambda session, _: decommission(session, node), record)

        confirm_change(workbench, title, words, "Decommission", start)

    workbench.run_online("Looking at the device", look, ask)


def node_of(session: Session, tag: str) -> Node:
    """Return the node that stands for a device of the project."""
    for each in match(session.segment, scan(session)):
        if each.node and each.planned and each.planned.device.tag == tag:
            return each.node
    raise RefusedError(f"{tag} is not on the bus.")


def warning_for(workbench: Workbench, node: Node, why: str) -> str:
    segment = workbench.connection.segment
    return stop_words(workbench.document.resolved(segment) if segment else None, node, why)


def _now(node: Node) -> StepsDone:
    return StepsDone(steps=[f"Now {node}."], notices=power_notices([node.device_id]))
