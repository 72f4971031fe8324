"""The tabs that hold trends and faceplates."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from fbconfig.project.lookup import find_loop
from fbconfig.project.model import Port
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.faceplate import WIDTH, Faceplate
from fbconfig_app.gui.monitoring.live import Live
from fbconfig_app.gui.monitoring.trend_panel import TrendPanel
from fbconfig_app.gui.widgets import Banner, column, row, scrolling

CONTROLLERS = ("PID", "PD", "RA", "BG", "ML")


class TrendsView(View):
    """Any signals of the bus, with or without a project."""

    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.panel = TrendPanel(workbench, lambda _: True, lambda: workbench.connection.online)
        self.setLayout(column(self.panel, margin=12))
        self.setFocusProxy(self.panel)

    def refresh(self) -> None:
        self.panel.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self.panel.redraw()


def trend_block(workbench: Workbench, node: Node) -> None:
    view = workbench.views.open("trends")
    assert isinstance(view, TrendsView)
    view.panel.add_named(node.name)


class OperateView(View):
    """A loop's faceplates beside its trend: the place to tune it."""

    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.faceplates: dict[str, Faceplate] = {}
        self.notice = Banner()
        self.panel = TrendPanel(workbench, self._is_ours, lambda: workbench.connection.reaches(node.segment))
        self._column, stack = column(None), QWidget()
        stack.setLayout(self._column)
        self._scroll = scrolling(stack)
        self._scroll.setFixedWidth(WIDTH + 14)
        self.setLayout(layout := column(row(self._scroll, self.panel), self.notice, margin=12))
        layout.setStretch(0, 1)

    def refresh(self) -> None:
        resolved, online = (
            self.workbench.document.resolved(self.node.segment),
            self.workbench.connection.reaches,
        )
        blocks = [
            resolved.blocks[t]
            for t in find_loop(resolved.segment, self.node.name).blocks
            if t in resolved.blocks
        ]
        blocks.sort(key=lambda block: block.type.kind not in CONTROLLERS)
        if [block.name for block in blocks] != list(self.faceplates):
            new = [block for block in blocks if block.name not in self.faceplates]
            self._make_faceplates([block.name for block in blocks])
            controllers = [block for block in new if block.type.kind in CONTROLLERS]
            paths = ("PV", "SP", "OUT") if controllers else ("OUT", "OUT_D", "OUT_1")
            self.panel.add(
                Port(b.name, path) for b in controllers or new for path in paths if path in b.type.by_name
            )
        away = f"The window is not connected to {self.node.segment}, so nothing is recorded."
        self.notice.show_message("" if online(self.node.segment) else away, "warning")
        self._scroll.setVisible(online(self.node.segment) or not self.workbench.connection.online)
        self.panel.refresh()
        Live.of(self.workbench).poll()

    def showEvent(self, event: QShowEvent) -> None:
        self.panel.redraw()

    def _is_ours(self, signal: str) -> bool:
        return signal.rpartition(".")[0] in self.faceplates

    def _make_faceplates(self, blocks: list[str]) -> None:
        for faceplate in self.faceplates.values():
            faceplate.deleteLater()
        self.faceplates = {block: Faceplate(self.workbench, block) for block in blocks}
        for place, faceplate in enumerate(self.faceplates.values()):
            self._column.insertWidget(place, faceplate)
