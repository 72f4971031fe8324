"""Lists the methods of every device on the bus, to pick one."""

from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.methods.offer import Offer, offers
from fbconfig_app.gui.frame.nodes import Kind
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.methods.wizard import open_method
from fbconfig_app.gui.widgets import Cell, FormDialog, Row, Table


class _Entry(NamedTuple):
    block: LiveBlock
    offer: Offer


class Chooser(FormDialog):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench, "Run a method", "Open", self._open)
        self._workbench = workbench
        self._entries: list[_Entry] = []
        self.table = Table(["Device", "Block", "Method", "Note"], "Reading the devices…")
        self.table.setMinimumSize(760, 280)
        self.table.opened.connect(self.accept)
        self.form.addRow(self.table)
        workbench.connection.submit(_find, self._show, self._fail, self)
        workbench.connection.changed.connect(self.reject)

    def _fail(self, error: Exception) -> None:
        self.banner.show_message(explain(error))

    def _show(self, entries: list[_Entry]) -> None:
        self._entries = entries
        self.table.empty = "No device on this bus has methods. They come with the vendor's DD in the library."
        self.table.set_rows(Row(_cells(entry), number) for number, entry in enumerate(entries))
        self.table.viewport().update()
        node = self._workbench.selection.current(Kind.DEVICE)
        own = [number for number, entry in enumerate(entries) if node and entry.block.device.tag == node.name]
        self.table.select_keys(own[:1])

    def _open(self) -> None:
        if (number := self.table.selected_key()) is None:
            raise InputError("Choose a method.")
        block, (method, refusal) = self._entries[number]
        if refusal:
            raise InputError(refusal)
        open_method(self._workbench, block, method.name)


def _find(session: Session) -> list[_Entry]:
    return [_Entry(block, offer) for block in session.blocks() for offer in offers(block)]


def _cells(entry: _Entry) -> list[str | Cell]:
    block, (method, refusal) = entry
    note = Cell(refusal, "warning") if refusal else Cell(method.help, "muted")
    return [block.device.name, block.tag or block.slot, Cell(method.title, icon="play-outline"), note]
