"""Putting a spare in a failed device's place: choose it, commission it, then download to it."""

from fbconfig.design.compiler.own_values import own_values
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.online.change.change import Change
from fbconfig.online.commissioning.commission import Outcome
from fbconfig.online.commissioning.replace import plan_spare, spares_for
from fbconfig.online.live.live_list import Node as LiveNode
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.words import address_text, plain_text
from fbconfig_app.gui.commissioning.actions import ask_for_steps
from fbconfig_app.gui.download.dialog import DownloadDialog
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, Row, Table, button

NO_SPARE = "No spare is on the bus. Connect an unused device of the same type, then look again."


class ReplaceDialog(FormDialog):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, f"Replace {node.name}", "Review…", self._review)
        workbench.connection.changed.connect(self.reject)
        self._workbench, self._node = workbench, node
        self._resolved = workbench.document.resolved(node.segment)
        self.table = Table(["Spare", "Address", "Present tag", "Device id"])
        self.table.setMinimumSize(640, 140)
        text = (
            f"Take the failed device off the bus, and connect the spare. It gets the tag, address and "
            f"class of {node.name}. The plan of its download follows. It keeps its own calibration."
        )
        self.form.addRow(Label(text, wrap=True))
        self.form.addRow(self.table)
        self.own = Table(["Carry to the spare", "Value", "Why it is held back"])
        self.own.widest_column = 460
        values = own_values(self._resolved, node.name)
        rows = [
            Row([v.where, plain_text(v.plain), v.judgement.capitalize()], v.where, checked=False)
            for v in values
        ]
        self.own.set_rows(rows)
        if rows:
            self.form.addRow(
                Label(
                    "These values may fit only the old device. Tick those that the spare is to get.",
                    wrap=True,
                )
            )
            self.form.addRow(self.own)
        self.buttons.insertWidget(0, button("Look again", self._look, "refresh"))
        self._look()

    def _look(self) -> None:
        resolved, tag = self._resolved, self._node.name
        self._show([], "Looking for spares…")
        self._workbench.connection.submit(
            lambda session: spares_for(session, resolved, tag),
            lambda spares: self._show(spares, NO_SPARE),
            lambda error: self._show([], explain(error)),
            owner=self,
        )

    def _show(self, spares: list[LiveNode], otherwise: str) -> None:
        self.table.empty = otherwise
        self.table.set_rows(
            Row([n.model, address_text(n.address), n.tag, n.device_id], n.device_id) for n in spares
        )
        self.table.viewport().update()
        if len(spares) == 1:
            self.table.select_keys([spares[0].device_id])

    def _review(self) -> None:
        workbench, node, resolved = self._workbench, self._node, self._resolved
        if not (device_id := self.table.selected_key()):
            raise InputError("Choose the spare.")
        rules, carried = Rules.of(workbench.document.project), tuple(self.own.checked_keys())

        def plan(session: Session, _: Progress) -> Change[Outcome]:
            change = plan_spare(session, resolved, rules, node.name, device_id, carried)
            change.steps = [*change.steps, "The plan of its download follows."]
            return change

        ask_for_steps(
            workbench,
            plan,
            "Replace",
            lambda _: DownloadDialog(workbench, node.segment, [node], carried).open(),
        )


def replace_device(workbench: Workbench, node: Node) -> None:
    ReplaceDialog(workbench, node).open()
