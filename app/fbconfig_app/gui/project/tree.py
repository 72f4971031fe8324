"""The project tree. Only what is expanded is built, so its cost does not grow with the plant."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QHeaderView, QMenu, QToolButton, QTreeWidgetItem, QWidget

from fbconfig.design.findings import Finding
from fbconfig.project.model import Device, Loop, Project, Segment
from fbconfig.words import counted
from fbconfig_app.gui.frame.nodes import KIND_ICONS, Kind, Node, enclosing, follow
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.problems import severities
from fbconfig_app.gui.project.node_table import NodeTable
from fbconfig_app.gui.style import icons
from fbconfig_app.gui.widgets import Cell, Row, SearchField, column, row
from fbconfig_app.gui.widgets.table import Item

ADDERS = ("add-device", "add-loop", "loop-from-template", "add-segment")
MOST_OPENED_BY_FILTER = 10
"""Segments. More matches than that stay folded."""
UNBUILT = (Row([""]),)


class ProjectTree(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench, self._document = workbench, workbench.document
        self._expanded: set[Node] = set()
        self._subjects: dict[str, list[Finding]] = {}
        self._by_segment: dict[str, list[Finding]] = {}
        self.search = SearchField("Filter")
        self.table = NodeTable(workbench, ["Name", "What"], "Nothing here.")
        self.table.setAccessibleName("Project tree")
        self.table.setHeaderHidden(True)
        self.table.fit_columns = False
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.table.header().setMinimumSectionSize(20)
        layout = column(row(self.search, self._add_button()), self.table)
        layout.setContentsMargins(4, 0, 0, 0)
        layout.setSpacing(4)
        self.setLayout(layout)
        self.setFocusProxy(self.table)
        self.search.textChanged.connect(self._filter)
        self.table.itemExpanded.connect(self._open)
        self.table.itemCollapsed.connect(self._fold)
        self._document.replaced.connect(self._start)
        self._document.edited.connect(self._follow)
        self._document.changed.connect(self._refresh)
        self._document.findings_changed.connect(self._mark)
        workbench.selection.changed.connect(self._show_selection)
        workbench.connection.changed.connect(self._refresh)
        workbench.field.changed.connect(self._refresh)
        self._start()
        self._mark()

    def _add_button(self) -> QToolButton:
        commands = self._workbench.commands
        adder = QToolButton(popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        adder.setToolTip("Add")
        adder.setAccessibleName("Add")
        adder.setIcon(icons.icon("plus"))
        menu = QMenu(adder)
        menu.addActions([commands[name] for name in ADDERS if name in commands.all])
        adder.setMenu(menu)
        return adder

    def _start(self) -> None:
        self._expanded = {Node(Kind.SEGMENT, segment.name) for segment in self._document.project.segments[:1]}
        self._subjects, self._by_segment = {}, {}
        self.search.clear()

    def _follow(self, *versions: Project) -> None:
        self._expanded = {new for node in self._expanded if (new := follow(node, *versions))}

    def _mark(self) -> None:
        self._subjects, self._by_segment = severities.by_subject(self._document.findings), {}
        for finding in self._document.findings:
            self._by_segment.setdefault(finding.segment, []).append(finding)
        self._refresh()

    def _filter(self, text: str) -> None:
        found = self._segments()
        if text and len(found) <= MOST_OPENED_BY_FILTER:
            self._expanded |= {Node(Kind.SEGMENT, segment.name) for segment in found}
        self._refresh()

    def _open(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, Item) and isinstance(item.row.key, Node):
            self._expanded.add(item.row.key)
            self._refresh()

    def _fold(self, item: QTreeWidgetItem) -> None:
        if isinstance(item, Item) and isinstance(item.row.key, Node):
            self._expanded.discard(item.row.key)

    def _show_selection(self) -> None:
        """Unfold what holds it."""
        nodes, project, before = self._workbench.selection.nodes, self._document.project, len(self._expanded)
        for node in nodes:
            outer = {Kind.SEGMENT, Kind.DEVICE} - {node.kind}
            self._expanded.update(filter(None, (enclosing(project, node, kind) for kind in outer)))
        if len(self._expanded) != before:
            self._refresh()
        if nodes and (item := self.table.item_for(nodes[0])) and not self.table.hasFocus():
            self.table.scrollToItem(item)

    def _refresh(self) -> None:
        table = self.table
        table.empty = "Nothing matches." if self.search.text() else "No segments. Add one with the + button."
        table.set_rows(map(self._segment_row, self._segments()))
        with QSignalBlocker(table):
            for item in table.all_items():
                item.setExpanded(item.row.key in self._expanded)

    def _segments(self) -> list[Segment]:
        segments = self._document.project.segments
        if not self.search.text():
            return list(segments)
        return [s for s in segments if self.search.matches(s.name) or self._devices(s) or self._loops(s)]

    def _devices(self, segment: Segment) -> list[Device]:
        def texts(device: Device) -> list[str]:
            return [segment.name, device.tag, device.description, *(b.tag for b in device.blocks.values())]

        return [device for device in segment.devices if self.search.matches(*texts(device))]

    def _loops(self, segment: Segment) -> list[Loop]:
        return [k for k in segment.loops if self.search.matches(segment.name, k.name, k.description)]

    def _segment_row(self, segment: Segment) -> Row:
        def children() -> list[Row]:
            loops = [self._loop_row(segment, loop) for loop in self._loops(segment)]
            return loops + [self._device_row(segment, device) for device in self._devices(segment)]

        online = self._workbench.connection.reaches(segment.name)
        detail = "online" if online else counted(len(segment.devices), "device")
        inner = children if segment.devices or segment.loops else None
        findings = self._by_segment.get(segment.name, [])
        return self._row(Node(Kind.SEGMENT, segment.name), detail, findings, segment.description, inner)

    def _loop_row(self, segment: Segment, loop: Loop) -> Row:
        findings = self._about(loop.name, f"{segment.name} {loop.name}")
        return self._row(
            Node(Kind.LOOP, segment.name, loop.name), f"{loop.period_ms} ms", findings, loop.description
        )

    def _device_row(self, segment: Segment, device: Device) -> Row:
        resolved = next(
            (d for d in self._document.resolved(segment.name).devices if d.device is device), None
        )
        blocks = list(resolved.blocks.values()) if resolved else []
        field, is_online = self._workbench.field, self._workbench.connection.reaches(segment.name)

        def children() -> Iterable[Row]:
            for block in blocks:
                node = Node(Kind.BLOCK, segment.name, block.name)
                label, detail = (
                    (block.name, block.slot) if block.block.tag else (block.slot, block.type.label)
                )
                mode = field.blocks.get((device.tag, block.slot)) if is_online else None
                yield self._row(node, mode or detail, self._about(block.name), block.type.label, label=label)

        findings = self._about(device.tag, *(block.tag for block in device.blocks.values()))
        node, model = (
            Node(Kind.DEVICE, segment.name, device.tag),
            resolved.type.model if resolved else device.type,
        )
        state = field.devices.get(device.tag) if is_online else None
        tip = "\n".join(filter(None, (model if state else "", device.description)))
        return self._row(node, state or model, findings, tip, children if blocks else None)

    def _about(self, *names: str) -> list[Finding]:
        return [finding for name in names for finding in self._subjects.get(name, ())]

    def _row(
        self,
        node: Node,
        detail: str | Cell,
        findings: list[Finding],
        tip: str,
        children: Callable[[], Iterable[Row]] | None = None,
        label: str = "",
    ) -> Row:
        severity = severities.worst(findings)
        tone = severities.LOOKS[severity][1] if severity else None
        tip = "\n".join(filter(None, [tip, severity and severities.summary(findings).text]))
        name = Cell(
            label or node.label, tone, KIND_ICONS[node.kind], tone or "accent", node.kind is Kind.SEGMENT, tip
        )
        inner = () if children is None else tuple(children()) if node in self._expanded else UNBUILT
        return Row(
            (name, detail if isinstance(detail, Cell) else Cell(detail, "muted")),
            node,
            inner,
            expanded=node in self._expanded,
        )
