"""The library browser: each type with its blocks, parameters, limits and source files."""

from PySide6.QtWidgets import QLayout, QPlainTextEdit, QSplitter, QTabWidget, QWidget

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, DeviceType, Parameter
from fbconfig.library.store import summary
from fbconfig_app.gui.frame.nodes import PROJECT, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.library.drops import FileDrops
from fbconfig_app.gui.library.panel import add_to_segment, chosen_segment
from fbconfig_app.gui.library.types import TypeTree
from fbconfig_app.gui.widgets import (
    Banner,
    Cell,
    ElidedLabel,
    Label,
    Row,
    SearchField,
    Table,
    button,
    column,
    row,
)

PARAMETER_WIDTHS = (215, 55, 170, 115, 95, 110, 110, 220)
FILE_KINDS = {
    ".cff": "Capabilities",
    ".ff5": "Binary description, format 5",
    ".ffo": "Binary description, format 4",
    ".sy5": "Symbols",
    ".sym": "Symbols",
    ".ddl": "Description source",
    ".includes": "The files that the source includes",
}


def show_type(workbench: Workbench, key: str) -> None:
    workbench.views.open("library-browser").reveal(key)


class Browser(View):
    def __init__(self, workbench: Workbench, node: Node = PROJECT) -> None:
        super().__init__(workbench, node)
        self._shown: DeviceType | None = None
        self.tree = TypeTree(workbench)
        self.title, self.subtitle, self.problem = ElidedLabel("", "title"), ElidedLabel("", "muted"), Banner()
        self.blocks = Table(summary.BLOCK_HEADINGS)
        self.parameters = Table(
            ("Name", "Offset", *summary.PARAMETER_HEADINGS[2:]), "No parameter has these words."
        )
        self.search = SearchField("Find a parameter in all blocks")
        self.limits = Table(["Property", "Value"])
        self.parameters.fit_columns = False
        for place, width in enumerate(PARAMETER_WIDTHS):
            self.parameters.setColumnWidth(place, width)
        self.files = Table(["File", "Holds"])
        self.notes = QPlainTextEdit(readOnly=True, placeholderText="Nothing is missing or passed over.")
        self._add = button("Add to the segment…", lambda: add_to_segment(workbench, self.tree.key), "plus")
        self._remove = button("Remove…", self._ask_remove, "trash-can-outline")
        self.tabs = QTabWidget()
        self._lay_out()
        self.tree.itemSelectionChanged.connect(self.refresh)
        self.search.textChanged.connect(self._show_parameters)
        self.blocks.opened.connect(self._open_block)
        FileDrops(workbench, self, self.tree.viewport())
        self.tree.select_keys([item.row.key for item in self.tree.all_items() if not item.row.children][:1])

    def _lay_out(self) -> None:
        commands = self.workbench.commands
        adding = row(
            button("Add files…", commands["library-add"].trigger, "file-plus-outline"),
            button("Add a folder…", commands["library-add-folder"].trigger, "folder-plus-outline"),
        )
        hint = Label("Or drop a vendor's zip, folder or files here.", "muted", wrap=True)
        self.tabs.addTab(self.blocks, "Blocks")
        self.tabs.addTab(_holding(column(self.search, self.parameters, margin=6)), "Parameters")
        self.tabs.addTab(self.limits, "Limits")
        self.files.setMaximumHeight(130)
        self.tabs.addTab(_holding(column(self.files, self.notes, margin=6)), "Files and notes")
        heading = row(self.title, self._remove, self._add)
        heading.setStretch(0, 1)
        details = column(heading, self.subtitle, self.problem, self.tabs)
        details.setStretch(3, 1)
        splitter = QSplitter(childrenCollapsible=False, handleWidth=10)
        splitter.addWidget(_holding(column(self.tree.search, self.tree, adding, hint)))
        splitter.addWidget(_holding(details))
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([290, 790])
        self.setLayout(column(splitter, margin=12))

    def reveal(self, part: str) -> None:
        if part:
            self.tree.choose(part)

    def refresh(self) -> None:
        key, device_type = self.tree.key, None
        self.problem.clear()
        try:
            device_type = self.workbench.document.library.get(key) if key else None
        except InputError as error:
            self.problem.show_message(str(error))
        self._add.setVisible(bool(device_type and chosen_segment(self.workbench)))
        self._remove.setVisible(bool(key) and not (device_type and device_type.bundled))
        self.title.setText(device_type.model if device_type else key or "Choose a device type")
        if device_type is not self._shown or device_type is None:
            self._shown = device_type
            self._show(device_type)

    def _show(self, device_type: DeviceType | None) -> None:
        blocks = (*device_type.blocks, *device_type.instantiable) if device_type else ()
        sources, notes = (device_type.sources, device_type.notes) if device_type else ((), ())
        origin = "bundled, not the vendor's registered files" if device_type and device_type.bundled else ""
        parts = (device_type.vendor, device_type.key, origin) if device_type else ()
        self.subtitle.setText(" · ".join(filter(None, parts)))
        self.blocks.set_rows(Row(summary.block_row(block), block.slot) for block in blocks)
        self.limits.set_rows(summary.facts(device_type) if device_type else ())
        self.files.set_rows([name, FILE_KINDS.get(name[name.index(".") :], "")] for name in sources)
        self.notes.setPlainText("\n\n".join(notes))
        self.tabs.setTabText(3, f"Files and notes ({len(notes)})" if notes else "Files and notes")
        self._show_parameters()

    def _show_parameters(self) -> None:
        blocks = (*self._shown.blocks, *self._shown.instantiable) if self._shown else ()
        rows = (self._block_row(block) for block in blocks)
        self.parameters.set_rows(each for each in rows if each.children)

    def _block_row(self, block: BlockType) -> Row:
        searching = bool(self.search.text())
        found = (each for each in block.parameters if self.search.matches(block.slot, each.name, each.label))
        children = [_parameter_row(each, (block.slot,)) for each in found]
        cells: list[str | Cell] = [Cell(block.slot, bold=True), "", Cell(block.label, bold=True)]
        return Row(cells, (block.slot, searching), children, expanded=searching)

    def _open_block(self, slot: str) -> None:
        self.search.clear()
        self.tabs.setCurrentIndex(1)
        self.parameters.collapseAll()
        if item := self.parameters.item_for((slot, False)):
            item.setExpanded(True)
            self.parameters.scrollToItem(item, Table.ScrollHint.PositionAtTop)

    def _ask_remove(self) -> None:
        from fbconfig.library.store.importing.add_files import remove_type

        def remove() -> None:
            removed = remove_type(key)
            self.workbench.document.reload_library()
            self.workbench.notify(f"Removed {', '.join(removed)} from the library.")

        key = self.tree.key
        text = (
            f"The files of {key} are deleted from your library. Projects that carry the type keep their copy."
        )
        self.workbench.confirm("Remove this device type?", text, "Remove", remove)


def _parameter_row(parameter: Parameter, above: tuple[str, ...]) -> Row:
    offset, name, label, *rest, choices, assumed = summary.parameter_row(parameter)
    every_choice = ", ".join(list((parameter.element or parameter).choices.values())[:80])
    marked = Cell(
        name, "warning" if assumed else None, tip=f"Assumed: {assumed}" if assumed else parameter.help
    )
    cells: list[str | Cell] = [
        marked,
        offset,
        Cell(label, tip=parameter.help),
        *rest,
        Cell(choices, tip=every_choice),
        assumed,
    ]
    path = (*above, name)
    return Row(cells, path, [_parameter_row(member, path) for member in parameter.members], expanded=False)


def _holding(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget
