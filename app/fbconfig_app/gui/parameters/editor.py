"""The parameter editor's widget. It has the project's side, the device's, or both."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut, QShowEvent
from PySide6.QtWidgets import QComboBox, QMenu, QWidget

from fbconfig.library.model import BlockType, Parameter
from fbconfig.library.values.curves import curve_of
from fbconfig.library.values.lines import Line, Values, line_of, lines_of
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.records import Modes, leading, mode_text
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.parameters import details
from fbconfig_app.gui.parameters.live_values import Address, LiveValues
from fbconfig_app.gui.parameters.project_values import ProjectValues
from fbconfig_app.gui.parameters.rows import DEVICE_COLUMN, HEADERS, PROJECT_COLUMN, Rejected, Rows, Show
from fbconfig_app.gui.parameters.value_table import Edit, ValueTable
from fbconfig_app.gui.widgets import Banner, SearchField, button, column, row
from fbconfig_app.gui.widgets.basic import Label, set_look
from fbconfig_app.gui.widgets.mode_buttons import ModeButtons
from fbconfig_app.gui.widgets.table import Item

COLUMN_SHARES = (28, 0, 27, 27, 13)
NAME_COLUMN, NAME_MARGIN = 1, 24
"""That column is as wide as its longest name."""


class ParameterEditor(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench = workbench
        self.project: ProjectValues | None = None
        self.live = LiveValues(workbench, self)
        self._type: BlockType | None = None
        self._lines: dict[str, Line] = {}
        self._held: Values = {}
        self._show_chosen = False
        self._to_reveal = ""
        self._names: set[str] = set()
        self.search = SearchField("Search names and help")
        self.filter = QComboBox()
        self.filter.setAccessibleName("Show")
        self.filter.addItems([show.value for show in Show])
        self.banner = Banner()
        self.table = ValueTable(HEADERS)
        self.table.setAccessibleName("Parameters")
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.to_device = button("Write to the device…", self._copy_to_device, "arrow-right")
        self.to_project = button("Take into the project", self._copy_to_project, "arrow-left")
        self.unset = button("Unset", self._unset, "eraser")
        self.details = details.Details(self.to_device, self.to_project, self.unset)
        self.tools = row(self.search, self.filter)
        """For the owner to place, beside its title."""
        self.mode, self.modes = Label(), ModeButtons()
        self._mode_bar = QWidget()
        self._mode_bar.setLayout(row(Label("Target mode", "muted"), self.modes, self.mode, None))
        self.setLayout(layout := column(self._mode_bar, row(self.table, self.details), self.banner))
        layout.setStretch(1, 1)
        self.setFocusProxy(self.table)
        self._connect()

    def show_blocks(self, nodes: Sequence[Node], address: Address | None) -> None:
        """Show the project's blocks, if any, and the live one, if any."""
        self.project = ProjectValues(self._workbench.document, nodes) if nodes else None
        self.live.watch(address)
        if not self._show_chosen:
            self.filter.setCurrentText((Show.ALL if address else Show.WRITABLE).value)
        self._refresh()

    def reveal(self, name: str) -> None:
        """Bring `PARAMETER` or `PARAMETER.MEMBER` into sight, as soon as the block has been read."""
        self._to_reveal = "" if self._type else name
        self.search.clear()
        head = name.partition(".")[0]
        if head not in self._lines and self._type and head in self._type.by_name:
            self.filter.setCurrentText(Show.ALL.value)
            self._choose_filter()
        keys = (Rejected(head), name, head)
        self.table.select_keys([key for key in keys if self.table.item_for(key)][:1])
        if item := self.table.currentItem():
            self.table.scrollToItem(item, ValueTable.ScrollHint.PositionAtCenter)
        self.table.setFocus()

    def showEvent(self, event: QShowEvent) -> None:
        self._note_in_view()
        self.live.poller.poll()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._size_columns()

    def _connect(self) -> None:
        self.search.steer(self.table)
        self.search.textChanged.connect(self._refresh)
        self.search.returnPressed.connect(self._go_to_first)
        self.filter.activated.connect(self._choose_filter)
        self.live.changed.connect(self._refresh)
        self.table.itemSelectionChanged.connect(self._describe)
        self.table.verticalScrollBar().valueChanged.connect(self._note_in_view)
        self.table.opened.connect(lambda: self._edit(""))
        self.modes.chosen.connect(self._set_mode)
        self.table.typed.connect(self._edit)
        self.table.refused.connect(self._workbench.show_error)
        self.table.customContextMenuRequested.connect(self._show_menu)
        QShortcut(QKeySequence("Del"), self.table, self._unset, context=Qt.ShortcutContext.WidgetShortcut)

    def _choose_filter(self) -> None:
        self._show_chosen = True
        self._refresh()

    def _values(self) -> Values:
        return self.project.first.expected if self.project else self._held

    def _refresh(self) -> None:
        project, live = self.project, self.live
        reading = live.shown
        self._type = project.shared_type() if project else reading.block.type if reading else None
        self._held = live.values_as(self._type) if self._type else {}
        device_type = project.first.block.device_type if project else reading.device_type if reading else None
        conditions = {name: value for name, value in self._values().items() if name != "MODE_BLK"}
        rows = Rows(
            project, self._held, bool(live.problem), Show(self.filter.currentText()), self.search.matches
        )
        built = rows.build(lines_of(self._type, device_type, conditions) if self._type else [])
        self._lines = rows.lines
        self.table.empty = (
            "No parameter matches." if self._type else "" if live.problem else "Reading the block…"
        )
        self.table.set_rows(built)
        warning = live.problem or self._mismatch()
        self.banner.show_message(warning or self._undescribed(), "warning" if warning else "accent")
        hidden = {PROJECT_COLUMN: project is None, DEVICE_COLUMN: live.address is None}
        names = {key.rpartition(".")[2] for key in self._lines if "[" not in key}
        if names - self._names or any(self.table.isColumnHidden(n) != hide for n, hide in hidden.items()):
            self._names |= names
            for place, hide in hidden.items():
                self.table.setColumnHidden(place, hide)
            self._size_columns()
        self._show_modes()
        self._describe()
        if self._to_reveal and self._type:
            self.reveal(self._to_reveal)
        self._note_in_view()

    def _note_in_view(self) -> None:
        lines = (self._lines.get(key) for key in self.table.keys_in_view())
        self.live.in_view = {line.parameter.name for line in lines if line}

    def _show_modes(self) -> None:
        modes = Modes.of(self._held["MODE_BLK"]) if "MODE_BLK" in self._held else None
        self._mode_bar.setVisible(self.live.address is not None)
        self.modes.show_modes(modes, self.live.can_write)
        self.mode.setText(f"It is in {mode_text(modes.actual)}." if modes and not self.live.problem else "")
        set_look(self.mode, "muted" if modes and modes.actual == leading(modes.target) else "warning")

    def _set_mode(self, target: Mode) -> None:
        if self._type:
            line = line_of(self._type.by_name["MODE_BLK"], None, {}).main_part()
            self._workbench.attempt(lambda: self.live.write([(line, int(target))]))

    def _edit_curve(self, arrays: Sequence[Parameter], on_device: bool) -> None:
        from fbconfig_app.gui.parameters.curve_dialog import Changes, CurveDialog

        def accept(changes: Changes) -> None:
            if changes and project:
                project.set(changes)
            elif changes:
                self.live.write(changes)

        project = None if on_device else self.project
        lines = [line_of(array, None, self._values()) for array in arrays]
        is_read = self.live.can_write and all(array.name in self._held for array in arrays)
        may_edit = all(line.part.writable for line in lines) and (project is not None or is_read)
        title = f"{' and '.join(line.name for line in lines)} in the {'project' if project else 'device'}"
        shown = project.first.expected if project else self._held
        CurveDialog(self, title, lines, shown, self._held, accept if may_edit else None).open()

    def _mismatch(self) -> str:
        if self.project is None or self.live.reading is None:
            return ""
        planned, device = self.project.first.block.device_type, self.live.reading.block.device
        if device.is_a(planned):
            return ""
        return f"{device.name} on the bus is {device.make}, but the project has {planned.key}."

    def _undescribed(self) -> str:
        block = self.project.first.block.type if self.project else self._type
        count = block.object_count - 1 - len(block.parameters) if block else 0
        text = f"This block has {count} more parameters. They show once the vendor's DD is in the library."
        return text if count > 0 else ""

    def _size_columns(self) -> None:
        shares = {
            place: share for place, share in enumerate(COLUMN_SHARES) if not self.table.isColumnHidden(place)
        }
        width = max(map(self.table.fontMetrics().horizontalAdvance, self._names), default=0) + NAME_MARGIN
        self.table.setColumnWidth(NAME_COLUMN, width)
        room = self.width() - details.WIDTH - 24 - width
        del shares[NAME_COLUMN]
        for place, share in shares.items():
            self.table.setColumnWidth(place, max(60, room * share // sum(shares.values())))

    def _selected(self) -> list[Line]:
        return [self._lines[key] for key in self.table.selected_keys() if key in self._lines]

    def _describe(self) -> None:
        project, lines, key = self.project, self._selected(), self.table.selected_key()
        if isinstance(key, Rejected) and project and key.name in project.rejected():
            self.details.show_text(key.name, project.rejected()[key.name][1])
        elif lines:
            self.details.show_line(lines[0], self._values())
        else:
            self.details.show_text("Select a parameter", details.LEGEND if project else details.LIVE_LEGEND)
        for widget in (self.to_device, self.to_project):
            widget.setVisible(project is not None and self.live.address is not None)
        self.to_device.setEnabled(self.live.can_write and bool(self._project_side()))
        self.to_project.setEnabled(bool(self._device_side()))
        self.unset.setVisible(project is not None)
        self.unset.setEnabled(bool(self._set_names()))

    def _go_to_first(self) -> None:
        if not self.isVisible():  # the menus are in front, and have the search
            return
        exact = self.search.text().strip().upper()
        self.table.select_keys([exact] if exact in self._lines else list(self._lines)[:1])
        self.table.setFocus()

    def _edit(self, typed: str, column: int | None = None) -> None:
        item = self.table.currentItem()
        if not isinstance(item, Item) or self._type is None:
            return
        key = item.row.key
        line = self._lines[key].main_part() if isinstance(key, str) and key in self._lines else None
        on_device = self.project is None or (column or self.table.currentColumn()) == DEVICE_COLUMN
        if line and not line.path and (arrays := curve_of(self._type, line.name)):
            self._edit_curve(arrays, on_device)
            return
        if line is None or not line.is_simple or (item.childCount() and not line.part.writable):
            item.setExpanded(bool(typed) or not item.isExpanded())
            return
        project = self.project
        if not line.part.writable:
            self._workbench.log(f"{line.name} is read-only.", "muted")
        elif project and not on_device:
            accept = partial(self._set, project, line)
            edit = Edit(
                f"{project.name}.{line.name}", line.part, project.value(line), self._type.modes, accept
            )
            self.table.begin(edit, PROJECT_COLUMN, typed)
        elif self._workbench.attempt(self.live.require_writable):
            title, value = f"{line.name} in the device", line.within(self._held)
            edit = Edit(title, line.part, value, self._type.modes, lambda new: self.live.write([(line, new)]))
            self.table.begin(edit, DEVICE_COLUMN, typed)

    def _set(self, project: ProjectValues, line: Line, value: Value) -> None:
        newly_whole = any(isinstance(step, int) for step in line.path) and not project.sets(line)
        project.set([(line, value)])
        self._workbench.banner.clear()
        if newly_whole:
            text = f"An array goes whole, so all of {line.parameter.name} is now set. Check the rest."
            self._workbench.notify(text, "warning")

    def _set_names(self) -> list[str]:
        rejected = [key.name for key in self.table.selected_keys() if isinstance(key, Rejected)]
        return rejected + [line.name for line in self._selected() if self.project and self.project.sets(line)]

    def _unset(self) -> None:
        if self.project and (names := self._set_names()):
            self._workbench.attempt(partial(self.project.unset, names))

    def _project_side(self) -> list[tuple[Line, Value]]:
        """Of the selected lines, what a download would write."""
        downloaded = self.project.first.downloaded if self.project else {}
        leaves = {leaf.name: leaf for line in self._selected() for leaf in line.leaves()}
        return [(leaf, value) for leaf in leaves.values() if (value := leaf.within(downloaded)) is not None]

    def _device_side(self) -> list[tuple[Line, Value]]:
        """Of the selected lines, what a project can set. A status only where it is itself selected."""
        leaves = {
            leaf.name: leaf
            for line in self._selected()
            for leaf in line.leaves()
            if leaf.part.writable and (leaf is line or leaf.part.name != "STATUS") and not self.live.problem
        }
        return [(leaf, value) for leaf in leaves.values() if (value := leaf.within(self._held)) is not None]

    def _copy_to_device(self) -> None:
        self._workbench.attempt(lambda: self.live.write(self._project_side()))

    def _copy_to_project(self) -> None:
        if self.project and (changes := self._device_side()):
            label = f"Take {changes[0][0].parameter.name} of {self.project.name} from the device"
            self._workbench.attempt(partial(self.project.set, changes, label))

    def _show_menu(self, point: QPoint) -> None:
        lines, menu = self._selected(), QMenu(self)
        menu.aboutToHide.connect(menu.deleteLater)
        if len(lines) == 1 and lines[0].main_part().is_simple and lines[0].part.writable:
            if self.project:
                menu.addAction("Edit in the project", lambda: self._edit("", PROJECT_COLUMN))
            if self.live.can_write:
                menu.addAction("Edit in the device", lambda: self._edit("", DEVICE_COLUMN))
        for widget in (self.to_device, self.to_project, self.unset):
            if widget.isVisible() and widget.isEnabled():
                menu.addAction(widget.icon(), widget.text(), widget.click)
        if not menu.isEmpty():
            menu.popup(self.table.viewport().mapToGlobal(point))
