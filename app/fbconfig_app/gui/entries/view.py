"""A device's four tables, with the selected entry's fields beside them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QTabBar, QWidget

from fbconfig.design.compiler.allocate import offline_allocation
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.image import SegmentImage
from fbconfig.design.compiler.manual_entries.edits import release_entry, set_entry
from fbconfig.design.compiler.manual_entries.entries import fault, hand_entries
from fbconfig.design.compiler.manual_entries.words import describe
from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.design.rules import Rules
from fbconfig.errors import FbconfigError, InputError
from fbconfig_app.gui import widgets
from fbconfig_app.gui.entries.form import EntryForm
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.widgets import Banner, Cell, ElidedLabel, Label, Row, button, column, row

if TYPE_CHECKING:
    from fbconfig.online.live.session import Session
    from fbconfig_app.gui.frame.workbench import Workbench

TABLES = list(Table)
IN_DEVICE_COLUMN, HEX_COLUMN = 3, 4


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _is_permanent(tables: Tables, table: Table, number: int) -> bool:
    return table is Table.VCRS and number <= tables.places.permanent_vcrs


def _words(tables: Tables, table: Table, number: int) -> str:
    """A CFF says how many VCRs are permanent, but not always what they hold."""
    entry = tables.entry(table, number)
    is_unknown = _is_permanent(tables, table, number) and not entry.used
    return "the device's own" if is_unknown else describe(entry, tables.places)


class EntriesView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self._image: SegmentImage | None = None
        self._tables: Tables | None = None
        self._held: Tables | None = None
        self._publishers: dict[int, str] = {}
        self._faults: dict[tuple[Table, int], str] = {}
        self._shown: object = None
        self._session: Session | None = None
        self.tabs = QTabBar(expanding=False, drawBase=False)
        for _ in TABLES:
            self.tabs.addTab("")
        self.table = widgets.Table(["No.", "Entry", "Comes from", "In the device", "Hex"])
        self.problem, self.refusal = Banner(), Banner()
        self.heading, self.form = Label("", "heading"), EntryForm()
        self.purpose = ElidedLabel("", "muted")
        self.set_button = button("Set by hand", self._set, look="primary")
        self.release_button = button("Release", self._release)
        self.release_button.setToolTip("Remove the entry made by hand, so that the compiler decides again")
        self.wire_button = button("Go to wire", self._go_to_wire, "vector-line")
        self._lay_out()
        self.setFocusProxy(self.table)
        self.tabs.currentChanged.connect(self._switch_table)
        self.table.itemSelectionChanged.connect(self._show_entry)
        self.table.opened.connect(self._go_to_wire)
        self.form.changed.connect(self.refusal.clear)
        self.form.failed.connect(self.refusal.show_message)
        workbench.connection.devices_changed.connect(self._read_device)

    def _lay_out(self) -> None:
        self.panel = QWidget()
        buttons = row(self.wire_button, None, self.release_button, self.set_button)
        self.panel.setLayout(layout := column(self.heading, self.purpose, self.form, self.refusal, buttons))
        layout.setContentsMargins(10, 0, 0, 0)
        layout.setStretch(2, 1)
        self.panel.setMinimumWidth(440)
        self.splitter = QSplitter(Qt.Orientation.Horizontal, childrenCollapsible=False)
        self.splitter.addWidget(self.table)
        self.splitter.addWidget(self.panel)
        self.splitter.setStretchFactor(0, 1)
        layout = column(
            row(Label(self.node.name, "title"), self.tabs, None), self.problem, self.splitter, margin=12
        )
        layout.setStretch(2, 1)
        self.setLayout(layout)

    @property
    def kind(self) -> Table:
        return TABLES[self.tabs.currentIndex()]

    def refresh(self) -> None:
        try:
            self._compile()
        except FbconfigError as error:
            self._tables = None
            self.problem.show_message(f"The entries cannot be worked out. {error}")
        else:
            self.problem.clear()
        self.splitter.setEnabled(self._tables is not None)
        online = self.workbench.connection.reaches(self.node.segment)
        self.table.setColumnHidden(IN_DEVICE_COLUMN, not online)
        self.table.setColumnHidden(HEX_COLUMN, online)
        self.tabs.setVisible(self._tables is not None)
        self._show_table()
        if self._session is not self.workbench.connection.session:
            self._read_device()

    def reveal(self, part: str) -> None:
        """Select an entry, named as `link object 3`, or a wire's link object, named as `A.OUT -> B.IN`."""
        origins = self._tables.origins if self._tables else {}
        places = [
            key for key, origin in origins.items() if key[0] is Table.LINKS and str(origin.link) == part
        ]
        noun, _, number = part.rpartition(" ")
        places += [(table, int(number)) for table in Table if table.noun == noun and number.isdigit()]
        if places:
            self.tabs.setCurrentIndex(TABLES.index(places[0][0]))
            self.table.select_keys(places[:1])

    def _compile(self) -> None:
        document, (segment, tag) = self.workbench.document, (self.node.segment, self.node.name)
        resolved = document.resolved(segment)
        tags = [device.tag for device in resolved.segment.devices]
        if twice := next((other for other in tags if tags.count(other) > 1), ""):
            raise InputError(f"Two devices are tagged {twice}. Rename one.")
        image = compile_segment(resolved, document.schedule(segment), Rules.acceptable(document.project))
        if tag not in image.by_tag:
            raise InputError(next(problem.message for problem in resolved.problems if problem.where == tag))
        allocation = offline_allocation(image)
        self._image, self._tables = image, (tables := allocation.tables[tag])
        self._publishers = {
            address: end.name for end, address in allocation.publishers.items() if end.device != tag
        }
        self._faults = {
            (table, number): str(entry)
            if isinstance(entry, InputError)
            else fault(entry, number, tables, image.macrocycle)
            for table, number, entry in hand_entries(image.by_tag[tag].device.entries, tables.places)
        }

    def _read_device(self) -> None:
        connection, tag = self.workbench.connection, self.node.name
        self._session = connection.session

        def read(session: Session) -> Tables:
            from fbconfig.online.live.tables import read_tables

            return read_tables(session.device(tag))

        def show(held: Tables | None) -> None:
            self._held = held
            self._show_table()

        def failed(error: Exception) -> None:
            self.problem.show_message(explain(error), "warning")
            show(None)

        if connection.reaches(self.node.segment):
            connection.submit(read, show, failed, self)
        else:
            show(None)

    def _switch_table(self) -> None:
        self.table.clearSelection()
        self._show_table()

    def _show_table(self) -> None:
        if (tables := self._tables) is None:
            self.table.set_rows([])
            return
        for place, table in enumerate(TABLES):
            permanent = range(1, tables.places.permanent_vcrs + 1) if table is Table.VCRS else ()
            used, size = len({*tables.of(table), *permanent}), tables.places.sizes[table]
            room = f"{size - used} free" if used <= size else f"{used - size} too many"
            self.tabs.setTabText(place, f"{capital(table.noun)}s: {used} used, {room}")
        kind = self.kind
        by_hand = (number for table, number in self._faults if table is kind)
        numbers = sorted({*range(1, tables.places.sizes[kind] + 1), *tables.of(kind), *by_hand})
        self.table.empty = f"This device has no {kind.noun}s."
        self.table.set_rows(self._row(tables, kind, number) for number in numbers)
        if numbers and not self.table.selected_keys():
            self.table.select_keys([(kind, numbers[0])])
        self._show_entry()

    def _row(self, tables: Tables, table: Table, number: int) -> Row:
        entry, places = tables.entry(table, number), tables.places
        words = Cell(_words(tables, table, number), None if entry.used else "disabled")
        held = Cell("")
        if self._held:
            found = self._held.entry(table, number)
            same = found.comparable() == entry.comparable()
            text = "same" if same else describe(found, self._held.places)
            held = Cell(text, "muted" if same or _is_permanent(tables, table, number) else "warning")
        label = f"{number} ({places.vcr_index(number)})" if table is Table.VCRS else str(number)
        data = Cell(entry.pack().hex(" ").upper() if entry.used else "", "muted")
        return Row([label, words, self._origin(tables, table, number), held, data], (table, number))

    def _origin(self, tables: Tables, table: Table, number: int) -> Cell:
        origin = tables.origins.get((table, number))
        if why := self._faults.get((table, number)):
            return Cell("By hand: cannot work", "error", "alert-circle-outline", tip=why)
        if (table, number) in self._faults:
            return Cell("Overridden" if origin else "By hand", "accent", "pencil-outline")
        if number > tables.places.sizes[table]:
            return Cell("No room for it", "error", "alert-circle-outline")
        if origin and origin.link:
            return Cell(f"A wire of {origin.loop}", icon="vector-line", tip=origin.text)
        if origin:
            return Cell(origin.text, icon="cog-outline")
        if _is_permanent(tables, table, number):
            return Cell("Permanent", "muted", "lock-outline")
        return Cell("The factory", "muted", "factory") if number in tables.of(table) else Cell("")

    def _show_entry(self) -> None:
        key, tables = self.table.selected_key(), self._tables
        self.panel.setEnabled(key is not None)
        if key is None or tables is None:
            return
        table, number = key
        origin = tables.origins.get(key)
        self.heading.setText(f"{capital(table.noun)} {number}")
        self.purpose.setText(f"For {origin.text}" if origin else _words(tables, table, number))
        self.wire_button.setEnabled(bool(origin and origin.loop))
        self.wire_button.setText("Go to loop" if origin and not origin.link else "Go to wire")
        self.release_button.setEnabled(key in self._faults)
        self.set_button.setText("Override" if origin and key not in self._faults else "Set by hand")
        self.set_button.setEnabled(not _is_permanent(tables, table, number))
        if (shown := (key, tables)) != self._shown:  # a draft survives a mere refresh
            self._shown = shown
            self.form.show_entry(table, number, tables.entry(table, number), tables, self._publishers)
            self.refusal.show_message(self._faults.get(key, ""))

    def _set(self) -> None:
        (table, number), tag, image = self.table.selected_key(), self.node.name, self._image
        assert image is not None
        try:
            entry = self.form.entry()
            self.workbench.document.edit_segment(
                f"Set {table.noun} {number} of {tag}",
                self.node.segment,
                lambda segment: set_entry(segment, image, tag, table, number, entry),
            )
        except InputError as error:
            self.refusal.show_message(str(error))

    def _release(self) -> None:
        (table, number), tag = self.table.selected_key(), self.node.name
        label = f"Release {table.noun} {number} of {tag}"
        self.workbench.edit_segment(label, self.node.segment, lambda s: release_entry(s, tag, table, number))

    def _go_to_wire(self) -> None:
        origin = self._tables.origins.get(self.table.selected_key()) if self._tables else None
        if origin and origin.loop:
            self.workbench.show_node(Node(Kind.LOOP, self.node.segment, origin.loop), str(origin.link or ""))
