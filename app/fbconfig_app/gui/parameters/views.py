"""The tabs that edit the project's blocks."""

from collections.abc import Sequence

from fbconfig.library.menu_roots import has_menus
from fbconfig.project.model import Project
from fbconfig_app.gui.frame.nodes import Kind, Node, follow
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.menus.switch import MenuSwitch
from fbconfig_app.gui.parameters.editor import ParameterEditor
from fbconfig_app.gui.parameters.live_values import Address
from fbconfig_app.gui.parameters.presets import PresetDialog, presets_for
from fbconfig_app.gui.widgets import ElidedLabel, Label, column, row, tool_button


class EditorView(View):
    def __init__(self, workbench: Workbench, node: Node, title: str) -> None:
        super().__init__(workbench, node)
        self.editor = ParameterEditor(workbench)
        self.editor.search.setFixedWidth(210)
        self.subtitle = ElidedLabel("", "muted")
        self.presets = tool_button(
            "playlist-check", "Apply recommended settings", self._offer_presets, "Presets"
        )
        self.menus = MenuSwitch(workbench, self.editor, "Parameters", self.editor.search)
        heading = row(Label(title, "title"), self.subtitle, self.menus.tabs, self.presets, self.editor.tools)
        heading.setStretch(1, 1)
        self.setLayout(layout := column(heading, self.menus, margin=12))
        layout.setStretch(1, 1)
        self.setFocusProxy(self.menus)
        self.menus.turned.connect(lambda: self.editor.filter.setEnabled(not self.menus.shows_menus))
        self.menus.table_wanted.connect(lambda _, name: self.reveal(name))

    def refresh(self) -> None:
        self.presets.setVisible(bool(self.editor.project and presets_for(self.editor.project)))

    def reveal(self, part: str) -> None:
        self.menus.show_other()
        self.editor.reveal(part)

    def closing(self) -> None:
        self.menus.closing()

    def _offer_presets(self) -> None:
        if self.editor.project:
            PresetDialog(self.workbench, self.editor.project).open()


class BlockView(EditorView):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node, node.name)

    def refresh(self) -> None:
        resolved = self.workbench.document.resolved(self.node.segment)
        block, loop = resolved.blocks[self.node.name], resolved.loop_of.get(self.node.name)
        place = f"loop {loop.name}" if loop else "in no loop" if block.type.is_function_block else ""
        self.subtitle.setText(
            " · ".join(filter(None, [block.type.label, f"{block.slot} of {block.device.tag}", place]))
        )
        online = self.workbench.connection.reaches(self.node.segment)
        address = Address(block.slot, block.device.tag) if online else None
        home = self.node.segment, block.device.tag
        self.menus.offer(has_menus(block.device_type, block.type), home, address, block.slot)
        self.editor.show_blocks([self.node], address)
        super().refresh()


class BlocksView(EditorView):
    """Several blocks at once. It follows renames, and closes when none of them is left."""

    def __init__(self, workbench: Workbench, nodes: Sequence[Node]) -> None:
        super().__init__(workbench, Node(Kind.PROJECT), "Together")
        self._nodes = list(nodes)
        workbench.document.edited.connect(self._follow)
        workbench.document.replaced.connect(self._close)

    def refresh(self) -> None:
        if nodes := [node for node in self._nodes if self.workbench.exists(node)]:
            self.subtitle.setText(f"Each edit goes to {', '.join(node.name for node in nodes)}")
            self.editor.show_blocks(nodes, None)
            super().refresh()
        else:
            self._close()

    def _follow(self, before: Project, after: Project) -> None:
        self._nodes = [new for node in self._nodes if (new := follow(node, before, after))]

    def _close(self) -> None:
        self.workbench.views.close_view(self)


def edit_together(workbench: Workbench) -> None:
    nodes = sorted((n for n in workbench.selection.nodes if n.kind is Kind.BLOCK), key=lambda node: node.name)
    workbench.views.open_single(
        repr(nodes), f"{len(nodes)} blocks", "layers-edit", lambda: BlocksView(workbench, nodes)
    )
