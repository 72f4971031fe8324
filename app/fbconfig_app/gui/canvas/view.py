"""A loop's tab: the canvas with its tools, menus and line of advice."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPoint, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QToolButton, QWidget

from fbconfig.diagram.build import draw_loop
from fbconfig.diagram.shapes import Point, snap
from fbconfig.project.edits.free_blocks import host_spares, spares
from fbconfig.project.resolve import ResolvedSegment
from fbconfig_app.gui.canvas.block_item import BlockItem
from fbconfig_app.gui.canvas.canvas import ZOOM_STEP, Canvas
from fbconfig_app.gui.canvas.editor import LoopEditor
from fbconfig_app.gui.canvas.host_dialog import HostBlockDialog
from fbconfig_app.gui.canvas.scene import LoopScene
from fbconfig_app.gui.canvas.wire_item import WireItem, describe, wire_pen
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style import icons, theme
from fbconfig_app.gui.widgets import ElidedLabel, Label, column, literal, row, set_look

if TYPE_CHECKING:
    from fbconfig_app.gui.monitoring.live_canvas import LiveCanvas

ADVICE = "Drag from port to port to wire. Keys: Tab selects, arrows move, W wires, A adds, Enter opens."


class Legend(QWidget):
    KINDS = (("Bus", True, False), ("Local", False, False), ("Feedback", False, True))

    def sizeHint(self) -> QSize:
        widths = (self.fontMetrics().horizontalAdvance(name) + 40 for name, _, _ in self.KINDS)
        return QSize(sum(widths), self.fontMetrics().height())

    def paintEvent(self, event: QPaintEvent) -> None:
        painter, x, middle = QPainter(self), 0, self.height() // 2
        for name, crosses_bus, feedback in self.KINDS:
            painter.setPen(wire_pen(crosses_bus, feedback))
            painter.drawLine(x + 8, middle, x + 32, middle)
            painter.setPen(theme.colour("muted"))
            painter.drawText(self.rect().adjusted(x + 38, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, name)
            x += self.fontMetrics().horizontalAdvance(name) + 40


class LoopView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self.scene = LoopScene(self)
        self.editor = LoopEditor(workbench, node, self.scene)
        self.canvas = Canvas(self.scene, self.editor, node.segment)
        self.summary = ElidedLabel("", "muted")
        self.advice = Label(ADVICE, "muted", wrap=True)
        self.zoom = Label("", "muted")
        self._drawn: ResolvedSegment | None = None
        self.live: LiveCanvas | None = None
        self._make_actions()
        self._lay_out()
        self.setFocusProxy(self.canvas)
        self.editor.said.connect(self._say)
        self.scene.selectionChanged.connect(self._selected)
        self.canvas.opened.connect(self._open)
        self.canvas.menu_wanted.connect(self._show_menu)
        self.canvas.zoomed.connect(self._show_zoom)
        workbench.document.findings_changed.connect(self._show_findings)

    def refresh(self) -> None:
        loop = self.editor.loop
        self.summary.setText(" · ".join(filter(None, (f"Every {loop.period_ms} ms", loop.description))))
        if self._drawn is not self.editor.resolved:  # anything else must not break off a gesture
            self._drawn = self.editor.resolved
            self.canvas.show_diagram(draw_loop(self._drawn, loop))
        self._show_findings()
        online = self.workbench.connection.reaches(self.node.segment)
        if online and self.live is None:
            from fbconfig_app.gui.monitoring.live_canvas import LiveCanvas

            self.live = LiveCanvas(self)
        if self.live:
            self.live.refresh(online)

    def reveal(self, part: str) -> None:
        """Bring a block into sight, or a wire that is named as `A.OUT -> B.IN`."""
        items = [item for item in self.scene.wires.values() if str(item.wire.link) == part]
        found: list[BlockItem | WireItem] = [*items, *(i for t, i in self.scene.blocks.items() if t == part)]
        self.scene.select(found)
        for item in found:
            self.canvas.ensureVisible(item, 0, 0)

    def closing(self) -> None:
        """Stop listening to the scene, which tells of its selection once more while it is deleted."""
        self.scene.blockSignals(True)

    def _action(self, text: str, icon: str, run: Callable[[], object], *keys: str) -> QAction:
        action = QAction(icons.icon(icon), text, self)
        action.setShortcuts([QKeySequence(key) for key in keys])
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.setToolTip(f"{text} ({action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})")
        action.triggered.connect(lambda: run())
        self.canvas.addAction(action)
        return action

    def _make_actions(self) -> None:
        canvas, editor, make = self.canvas, self.editor, self._action
        self._tools = [
            make("Add block", "plus-box-outline", self._offer_blocks, "A", "Ins"),
            make("Wire", "vector-line", canvas.start_wire, "W"),
            make("Arrange", "sitemap-outline", self._arrange, "L"),
        ]
        self._zooms = [
            make("Zoom out", "magnify-minus-outline", partial(canvas.zoom_by, 1 / ZOOM_STEP), "Ctrl+-", "-"),
            make(
                "Zoom in", "magnify-plus-outline", partial(canvas.zoom_by, ZOOM_STEP), "Ctrl++", "Ctrl+=", "+"
            ),
            make("Fit", "fit-to-screen-outline", canvas.fit, "Ctrl+0"),
        ]
        self._cut = make("Cut", "content-cut", editor.cut, "Ctrl+X")
        self._copy = make("Copy", "content-copy", editor.copy, "Ctrl+C")
        self._delete = make("Remove from loop", "delete-outline", editor.delete, "Del", "Backspace")
        make("Rename", "rename-box", self._rename, "F2")
        make("Paste", "content-paste", self._paste, "Ctrl+V")
        make("Duplicate", "content-duplicate", self._duplicate, "Ctrl+D")
        make("Select all", "select-all", lambda: self.scene.select_tags(self.scene.blocks), "Ctrl+A")

    def _lay_out(self) -> None:
        beside, alone = Qt.ToolButtonStyle.ToolButtonTextBesideIcon, Qt.ToolButtonStyle.ToolButtonIconOnly
        self.tools = row(Label(self.node.name, "title"))
        self.tools.addWidget(self.summary, 1)
        for action in [*self._tools, *self._zooms]:
            tool = QToolButton(toolButtonStyle=beside if action in self._tools else alone)
            tool.setDefaultAction(action)
            self.tools.addWidget(tool)
        self.tools.addWidget(self.zoom)
        self.tools.setSpacing(6)
        self.zoom.setFixedWidth(self.fontMetrics().horizontalAdvance("300 %") + 4)
        self.advice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.advice.setFixedHeight(2 * self.fontMetrics().lineSpacing())
        self.middle = row(self.canvas)
        footer = row(self.advice, Legend())
        footer.setStretch(0, 1)
        layout = column(self.tools, self.middle, footer)
        layout.setContentsMargins(12, 8, 12, 2)
        layout.setSpacing(4)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def _say(self, text: str, look: str) -> None:
        self.advice.setText(text or ADVICE)
        set_look(self.advice, look if text else "muted")

    def _show_zoom(self) -> None:
        self.zoom.setText(f"{self.canvas.zoom * 100:.0f} %")

    def _show_findings(self) -> None:
        findings = self.workbench.document.findings
        self.scene.show_findings([f for f in findings if f.segment == self.node.segment and not f.waived])

    def _block_node(self, tag: str) -> Node:
        return Node(Kind.BLOCK, self.node.segment, tag)

    def _selected(self) -> None:
        blocks = [self._block_node(tag) for tag in self.scene.selected_tags]
        self.workbench.selection.set([node for node in blocks if self.workbench.exists(node)] or [self.node])
        wires = [item.wire for item in self.scene.wires.values() if item.isSelected()]
        self._say(describe(wires[0]).replace("\n", ": ") if len(wires) == 1 and not blocks else "", "")

    def _open(self, item: BlockItem | WireItem) -> None:
        blocks = self.editor.resolved.blocks
        if isinstance(item, BlockItem) and item.node.in_host:
            self._edit_in_host(item.node.tag)
        elif isinstance(item, BlockItem):
            self.workbench.show_node(self._block_node(item.node.tag))
        elif block := blocks.get(item.wire.link.target.block) or blocks.get(item.wire.link.source.block):
            device = Node(Kind.DEVICE, self.node.segment, block.device.tag)
            self.workbench.views.open("entries", device).reveal(str(item.wire.link))

    def _edit_in_host(self, tag: str) -> None:
        HostBlockDialog(self.workbench, self.node.segment, tag).open()

    def _arrange(self) -> None:
        self.editor.arrange()
        self.canvas.fit()

    def _paste(self) -> None:
        self.editor.paste(self.editor.free_corner(below=True))
        self.canvas.fit()

    def _duplicate(self) -> None:
        if self.editor.copy():
            self._paste()

    def _rename(self) -> None:
        tags = self.scene.selected_tags
        if tags and tags[0] in self.editor.resolved.host_blocks:
            self._edit_in_host(tags[0])
        elif tags:
            self.workbench.commands["rename"].trigger()

    def _offer_blocks(self) -> None:
        menu = QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        self._fill_with_blocks(menu, self.editor.free_corner(below=False))
        menu.triggered.connect(self.canvas.fit)
        menu.popup(self.canvas.mapToGlobal(QPoint(self.canvas.width() // 2, 8)))

    def _fill_with_blocks(self, menu: QMenu, at: Point) -> None:
        resolved, groups = self.editor.resolved, dict[str, QMenu]()

        def offer(group: str, text: str, add: Callable[[], object]) -> None:
            if group not in groups:
                groups[group] = menu.addMenu(literal(group))
            groups[group].addAction(literal(text), add)

        for spare in spares(resolved):
            offer(spare.device, str(spare).partition(" · ")[2], partial(self.editor.add, [spare], at))
        for spare in host_spares(resolved.segment):
            offer(
                f"{spare.device} (host)",
                str(spare).partition(" · ")[2],
                partial(self.editor.add, [spare], at),
            )
        for tag, hosted in resolved.host_blocks.items():
            if tag not in resolved.home_of:
                offer(f"{hosted.host.name} (host)", tag, partial(self.editor.add, [tag], at))
        for tag, loop in resolved.home_of.items():
            if tag not in self.scene.blocks and (tag in resolved.blocks or tag in resolved.host_blocks):
                offer(f"From loop {loop.name}", tag, partial(self.editor.add, [tag], at))

    def _show_menu(self, item: BlockItem | WireItem | None, at: QPoint) -> None:
        if isinstance(item, BlockItem) and self.workbench.exists(self._block_node(item.node.tag)):
            menu = self.workbench.commands.context_menu(self._block_node(item.node.tag))
            menu.removeAction(self.workbench.commands["delete"])  # here, Del keeps the block's settings
            menu.addSeparator()
            menu.addActions([self._cut, self._copy, self._delete])
        else:
            menu = QMenu(self)
            menu.aboutToHide.connect(menu.deleteLater)
            if isinstance(item, WireItem):
                self._fill_for_wire(menu, item)
            elif item and item.node.in_host:
                tag = item.node.tag
                menu.addAction("Host and points…", partial(self._edit_in_host, tag))
                menu.addActions([self._cut, self._copy, self._delete])
                menu.addAction("Delete from its host", partial(self.editor.delete_from_host, tag))
            elif item:
                menu.addAction(self._delete)
            else:
                point = self.canvas.mapToScene(at)
                self._fill_for_background(menu, snap(point.x(), point.y()))
        menu.popup(self.canvas.viewport().mapToGlobal(at))

    def _fill_for_wire(self, menu: QMenu, item: WireItem) -> None:
        link = item.wire.link
        mark = menu.addAction("Feedback: read in the next cycle")
        mark.setCheckable(True)
        mark.setChecked(link.is_feedback)
        mark.setEnabled(link.feedback or not link.is_feedback)
        mark.triggered.connect(partial(self.editor.mark_feedback, link, not link.feedback))
        menu.addAction("Show its link object", partial(self._open, item))
        menu.addAction(icons.icon("delete-outline"), "Delete wire", self.editor.delete)

    def _fill_for_background(self, menu: QMenu, at: Point) -> None:
        self._fill_with_blocks(menu.addMenu(icons.icon("plus-box-outline"), "Add block here"), at)
        menu.addAction(icons.icon("content-paste"), "Paste here", partial(self.editor.paste, at))
        menu.addActions([*self._tools[1:], self._zooms[-1]])
