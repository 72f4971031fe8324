"""A segment's supply, cables and terminators, with the voltage at every device."""

from collections.abc import Callable

from PySide6.QtWidgets import QScrollArea, QStackedWidget, QWidget

from fbconfig.design.checks import with_waivers
from fbconfig.design.findings import Finding
from fbconfig.design.power import DISCLAIMER, PowerBudget, edits, power_budget, power_findings
from fbconfig.design.power.network import SUPPLY
from fbconfig.design.rules import Rules
from fbconfig.project.model import Cable, Segment
from fbconfig_app.gui.design.power_dialogs import PowerDialogs
from fbconfig_app.gui.design.power_panel import PowerPanel
from fbconfig_app.gui.design.wiring_diagram import WiringDiagram
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.problems.severities import LOOKS, worst
from fbconfig_app.gui.widgets import ElidedLabel, Label, button, column, row, scrolling, set_look, tool_button

PANEL_WIDTH = 236


class PowerView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self._dialogs = PowerDialogs(workbench, node.segment)
        self._budget: PowerBudget | None = None
        self._rules = Rules()
        self._findings: dict[str, list[Finding]] = {}
        self.summary = ElidedLabel("", "muted")
        self.diagram = WiringDiagram()
        self.panel = PowerPanel(self._edit, self._connect)
        self.messages = Label(wrap=True)
        self.safety = button("Intrinsic safety…", self._ask_safety)
        self.add_box = tool_button("plus", "Add a junction box", self._add_box, "Junction box")
        self.remove = tool_button("delete-outline", "Remove the selected box or spur", self._remove, "Remove")
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setWidget(self.diagram)
        self._pages = QStackedWidget()
        self._pages.addWidget(self._empty_page())
        self._pages.addWidget(self._wiring_page())
        heading = row(Label("Power", "title"), self.summary, self.add_box, self.remove)
        heading.setStretch(1, 1)
        worst_case = "The worst case adds a handheld, a shorted spur and a firmware download."
        footer = ElidedLabel(f"{DISCLAIMER} {worst_case} Drag a device onto a box to rewire it.", "muted")
        self.setLayout(column(heading, self._pages, footer, margin=12))
        self.diagram.selection_changed.connect(self._show_selection)
        self.diagram.dropped.connect(self._connect)
        self.diagram.removed.connect(self._remove)
        self.panel.renamed.connect(self.diagram.select)
        self.setFocusProxy(self.diagram)

    def _empty_page(self) -> QWidget:
        page = QWidget()
        words = Label("Give the supply and the cables, to see the voltage at every device.", "muted")
        start = button("Add the wiring", self._dialogs.lay_out, look="primary")
        page.setLayout(column(None, row(None, words, None), row(None, start, None), None))
        return page

    def _wiring_page(self) -> QWidget:
        page, side = QWidget(), QWidget()
        side.setLayout(column(self.panel, self.safety, self.messages, None))
        scroll = scrolling(side)
        scroll.setFixedWidth(PANEL_WIDTH)
        page.setLayout(row(self._scroll, scroll))
        return page

    def refresh(self) -> None:
        project = self.workbench.document.project
        resolved = self.workbench.document.resolved(self.node.segment)
        self._rules = Rules.acceptable(project)
        self._findings = {}
        for finding in with_waivers(power_findings(resolved, self._rules), project.waivers):
            if not finding.waived:
                node = SUPPLY if finding.where == self.node.segment else finding.where
                self._findings.setdefault(node, []).append(finding)
        self._budget = budget = power_budget(resolved, self._rules)
        self._pages.setCurrentIndex(int(budget is not None))
        self.add_box.setVisible(budget is not None)
        self.remove.setVisible(budget is not None)
        self.summary.setText(budget.summary if budget else "")
        if budget:
            grades = {node: worst(found) for node, found in self._findings.items()}
            self.diagram.show_budget(
                budget, {node: LOOKS[grade][1] for node, grade in grades.items() if grade}
            )
            self._show_selection()

    def reveal(self, part: str) -> None:
        self.diagram.select(part)

    def _show_selection(self) -> None:
        if self._budget is None:
            return
        node, tree = self.diagram.selected, self._budget.tree
        self.panel.show_node(
            node, self.workbench.document.segment(self.node.segment), self._budget, self._rules
        )
        self.safety.setVisible(node == SUPPLY or node in tree.devices)
        self.remove.setEnabled(node in tree.feeds)
        findings = self._findings.get(node, [])
        reach = self._budget.reach(self._rules) if node == SUPPLY else ""
        self.messages.setText("\n\n".join(finding.message for finding in findings) or reach)
        set_look(self.messages, LOOKS[grade][1] if (grade := worst(findings)) else "muted")
        centre = self.diagram.cards[node].box.center().toPoint()
        self._scroll.ensureVisible(centre.x(), centre.y(), 90, 30)

    def _edit(self, label: str, edit: Callable[[Segment], Segment]) -> bool:
        return self.workbench.edit_segment(label, self.node.segment, edit)

    def _connect(self, node: str, source: str) -> None:
        feed = self._budget and self._budget.tree.feeds.get(node)
        if feed:
            cable = Cable(source, node, feed.cable.metres, feed.cable.type)
            self._edit(f"Feed {node} from {source}", lambda segment: edits.set_feed(segment, cable))
        else:
            self._dialogs.add_spur(node, source)
        self._show_selection()

    def _add_box(self) -> None:
        self._dialogs.add_box(self.diagram.selected)

    def _remove(self) -> None:
        node = self.diagram.selected
        self._edit(f"Remove the cable to {node}", lambda segment: edits.remove_node(segment, node))

    def _ask_safety(self) -> None:
        if self.diagram.selected == SUPPLY:
            self._dialogs.supply_safety()
        else:
            self._dialogs.device_safety(self.diagram.selected)
