"""What the user can do to devices in the field. Each action says what it will do, and asks first."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtWidgets import QLineEdit

from fbconfig.errors import RefusedError
from fbconfig.online.change.change import Change
from fbconfig.online.commissioning import addressing
from fbconfig.online.commissioning.by_hand import plan_clearing, plan_identity
from fbconfig.online.commissioning.commission import Outcome, plan_commission
from fbconfig.online.commissioning.decommission import plan_decommission
from fbconfig.online.commissioning.link_setup import StepsDone
from fbconfig.online.commissioning.plan import Request
from fbconfig.online.live.live_list import Node, scan
from fbconfig.online.live.live_match import match
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import counted
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.change.dialog import Planning
from fbconfig_app.gui.change.wording import error_text, error_tone, notices_of, result_tone
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, NumberField

Done = TypeVar("Done", bound=StepsDone)


def ask_for_steps(
    workbench: Workbench, plan: Planning[Done], verb: str, then: Callable[[Done], object] | None = None
) -> None:
    """Ask for a change and carry it out. Its steps go to the log, and its problems below the tabs."""

    def report(done: Done) -> None:
        for step in done.steps:
            workbench.log(step)
        summary = done.steps[0] if len(done.steps) == 1 else f"{counted(len(done.steps), 'step')} done."
        lines = [*done.problems, summary if done.steps else "Nothing was changed.", *notices_of(done)]
        workbench.notify("\n".join(lines), "warning" if done.problems else result_tone(done))
        if then:
            then(done)

    def failed(error: Exception) -> None:
        workbench.notify(error_text(error), error_tone(error))

    ask_and_execute(workbench, plan, report, failed, verb=verb, reports=False)


def commission_devices(workbench: Workbench, request: Request) -> None:
    if not workbench.connection.segment:
        raise RefusedError(
            "Commissioning needs a project. Connect again, and choose the segment that this bus is."
        )
    resolved = workbench.document.resolved(workbench.connection.segment)

    def plan(session: Session, _: Progress) -> Change[Outcome]:
        planned = plan_commission(session, resolved, request)
        if request.assign and planned.problems:
            raise RefusedError("\n".join(planned.problems))
        change = planned.change
        change.steps = [
            *change.steps,
            "Every link master gets the project's link settings, where they differ.",
        ]
        return change

    ask_for_steps(workbench, plan, "Commission")


class IdentityDialog(FormDialog):
    """One device's tag and address, whatever the project says."""

    def __init__(
        self, workbench: Workbench, node: Node, nodes: list[Node], then: Callable[[int], object] | None = None
    ) -> None:
        super().__init__(workbench, "Set tag and address", "Review…", self._review)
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
        self.resize(480, self.heightForWidth(480))
        workbench.connection.changed.connect(self.reject)

    def _review(self) -> None:
        tag, address = addressing.checked_identity(self.tag.text(), int(self.address.number()))
        node, then = self._node, self._then
        ask_for_steps(
            self._workbench,
            lambda session, _: plan_identity(session, node, tag, address),
            "Set",
            (lambda _: then(address)) if then else None,
        )


def clear_identity(workbench: Workbench, node: Node, keep_tag: bool) -> None:
    ask_for_steps(workbench, lambda session, _: plan_clearing(session, node, keep_tag), "Clear")


def decommission_node(workbench: Workbench, find: Callable[[Session], Node]) -> None:
    ask_for_steps(workbench, lambda session, _: plan_decommission(session, find(session)), "Decommission")


def node_of(session: Session, tag: str) -> Node:
    """Return the node that stands for a device of the project."""
    for each in match(session.segment, scan(session)):
        if each.node and each.planned and each.planned.device.tag == tag:
            return each.node
    raise RefusedError(f"{tag} is not on the bus.")
