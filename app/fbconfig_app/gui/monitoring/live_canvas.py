"""Values, status and modes on a loop's canvas, and the selected block's faceplate beside it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from fbconfig.diagram.shapes import Node, Side
from fbconfig.online.monitoring.reading import Reading
from fbconfig.project.model import Port
from fbconfig.protocol.records import mode_text
from fbconfig_app.gui.canvas.block_item import LiveText
from fbconfig_app.gui.monitoring.faceplate import Faceplate
from fbconfig_app.gui.monitoring.live import Interest, Live, mode_tone, tone_of
from fbconfig_app.gui.widgets import Cell, tool_button

if TYPE_CHECKING:
    from fbconfig_app.gui.canvas.view import LoopView

_INSIDE = ("PV", "SP", "PV_D", "SP_D")


def _paths(node: Node) -> list[str]:
    at_wires = [pin.name for pin in node.pins if pin.side is Side.RIGHT]
    return [*at_wires, *_INSIDE] if any(pin.name.startswith("CAS_IN") for pin in node.pins) else at_wires


def live_text(node: Node, reading: Reading) -> LiveText:
    if not reading.values:
        return LiveText(Cell("No data", "disabled"), tip=reading.error)
    paths = [path for path in _paths(node) if reading.part(path)]
    values = {
        path: Cell(_value_text(reading, path, path not in _INSIDE), tone_of(reading, path)) for path in paths
    }
    lines = [f"Mode: {reading.mode_text}", *(f"{p}: {reading.text(p)}, {reading.status(p)}" for p in paths)]
    if reading.error:
        return LiveText(Cell("Stale", "disabled"), values, "\n".join([reading.error, "Last seen:", *lines]))
    modes = dict.fromkeys((reading.actual, reading.target))
    mode = Cell(" ≠ ".join(map(mode_text, modes)), mode_tone(reading.actual, reading.target))
    return LiveText(mode, values, "\n".join([*lines, *reading.block_errors]))


def _value_text(reading: Reading, path: str, at_wire: bool) -> str:
    """A value that is not good says so in place of its unit: colour alone would not do."""
    status = reading.status(path)
    if status and not status.is_good:
        return f"{reading.figure(path)} {'Bad' if tone_of(reading, path) == 'error' else '?'}"
    return reading.text(path) if at_wire else reading.figure(path)


class LiveCanvas(QObject):
    def __init__(self, view: LoopView) -> None:
        super().__init__(view)
        self._view, self._live = view, Live.of(view.workbench)
        self._online = False
        self.faceplate = Faceplate(view.workbench, "")
        self._operate = tool_button(
            "tune-vertical",
            "Faceplates and trend",
            lambda: view.workbench.views.open("operate", view.node),
            "Operate",
        )
        view.middle.addWidget(self.faceplate)
        view.tools.insertWidget(2, self._operate)
        self._live.add(view, Interest(self._signals))
        self._live.refreshed.connect(self._show)
        view.scene.selectionChanged.connect(self._follow_selection)

    def refresh(self, online: bool) -> None:
        self._online = online
        self._operate.setVisible(online)
        self._follow_selection()
        self._show()
        self._live.poll()

    def _nodes(self) -> list[Node]:
        nodes = self._view.scene.diagram.nodes.values() if self._online else ()
        return [node for node in nodes if node.kind and not node.in_host]

    def _signals(self) -> list[Port]:
        return [Port(node.tag, path) for node in self._nodes() for path in ("MODE_BLK", *_paths(node))]

    def _show(self) -> None:
        self._view.scene.show_live({n.tag: live_text(n, self._live.current(n.tag)) for n in self._nodes()})

    def _follow_selection(self) -> None:
        """With no block selected it keeps the one that it shows, and begins with a controller."""
        selected = self._view.scene.selected_tags

        def rank(node: Node) -> tuple[bool, bool, bool]:
            return node.tag not in selected, node.tag != self.faceplate.block, node.kind != "PID"

        node = min(self._nodes(), key=rank, default=None)
        self.faceplate.setVisible(node is not None)
        if node:
            self.faceplate.show_block(node.tag)
