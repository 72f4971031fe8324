"""The menus of a device or a block: the list to navigate by, the open window, and the edits to apply."""

from functools import partial
from itertools import count

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QSplitter, QStackedWidget, QWidget

from fbconfig.library.menus import Style
from fbconfig.online.menus import search
from fbconfig.online.menus.layout import Shown, is_valid, links, top
from fbconfig.online.menus.sheet import Sheet
from fbconfig.words import counted
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.menus.device_side import DeviceSide
from fbconfig_app.gui.menus.form import Form
from fbconfig_app.gui.menus.project_side import ProjectSide
from fbconfig_app.gui.menus.side import Side
from fbconfig_app.gui.parameters.live_values import Address
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import (
    Banner,
    Cell,
    ElidedLabel,
    Row,
    SearchField,
    Table,
    button,
    column,
    row,
    scrolling,
    tool_button,
)

MOST_ROWS, DEEPEST, LIST_WIDTH = 600, 12, 200
DEVICE, PROJECT = "In the device", "In the project"


class MenuBrowser(QWidget):
    table_wanted = Signal(str, str)
    """With a block's slot, and the parameter to show or an empty text."""

    def __init__(self, workbench: Workbench, field: SearchField) -> None:
        super().__init__()
        self.project, self.device = ProjectSide(workbench, self), DeviceSide(workbench, self)
        self.form: Form | None = None
        self.search = field
        self._workbench = workbench
        self._slot: str | None = None
        self._home: tuple[str, str] | None = None
        self._address: Address | None = None
        self._shown: Shown | None = None
        self._formed: tuple[Side, Sheet] | None = None
        self._hits: list[search.Hit] = []
        self._found: list[search.Hit] = []
        self._busy = self._again = False
        self._make_widgets()
        self._lay_out()
        self._connect()

    def _make_widgets(self) -> None:
        self.tree = Table(["Menu"])
        self.tree.setHeaderHidden(True)
        self.tree.setAccessibleName("Menus")
        self.results = Table(["Found", "Name", "Where"], "Nothing matches.")
        self.stale, self.banner = Banner(), Banner(closable=True)
        self.back = tool_button("arrow-left", "Back", self._go_back)
        self.title = ElidedLabel("", "heading")
        self.values_of = QComboBox()
        self.values_of.setAccessibleName("Whose values are shown")
        self.values_of.addItems([DEVICE, PROJECT])
        self.again = tool_button("refresh", "Read this page again", self.device.read_again)
        content, self._content = QWidget(), column(None)
        content.setLayout(self._content)
        self.area = scrolling(content)
        self.area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAsNeeded)
        self.pending = ElidedLabel("", "muted")
        self.discard = button("Discard", self._discard)
        self.apply = button("Apply", self._apply, "check", "primary")

    def _lay_out(self) -> None:
        heading, foot = (
            row(self.back, self.title, self.values_of, self.again),
            row(self.pending, self.discard, self.apply),
        )
        heading.setStretch(1, 1)
        foot.setStretch(0, 1)
        pane = QWidget()
        pane.setLayout(layout := column(heading, self.area))
        layout.setContentsMargins(8, 0, 0, 0)
        layout.setStretch(1, 1)
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.tree)
        splitter.addWidget(pane)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([LIST_WIDTH, 4 * LIST_WIDTH])
        self._stack = QStackedWidget()
        self._stack.addWidget(splitter)
        self._stack.addWidget(self.results)
        self.setLayout(layout := column(self._stack, self.stale, self.banner, foot))
        layout.setStretch(0, 1)
        self.setFocusProxy(self.tree)

    def _connect(self) -> None:
        for side in (self.project, self.device):
            side.changed.connect(self.refresh)
            side.said.connect(self._say)
        self.values_of.activated.connect(self._change_side)
        self.tree.itemSelectionChanged.connect(self._chosen)
        self.tree.itemClicked.connect(self._chosen)
        self.search.textChanged.connect(self._find)
        self.results.opened.connect(self._go_to)
        self.results.itemClicked.connect(lambda item: self._go_to(item.row.key))

    @property
    def side(self) -> Side:
        is_live = self._address and (self._home is None or self.values_of.currentText() == DEVICE)
        return self.device if is_live else self.project

    @property
    def slot(self) -> str:
        """Return the block whose menu is open, if any."""
        return self._shown.slot if self._shown else self._slot or ""

    def show_device(self, home: tuple[str, str] | None, address: Address | None, slot: str | None) -> None:
        """Show a project's device by segment and tag, a live one, or both. With a slot, only that block."""
        self._home, self._address, self._slot = home, address, slot
        self.values_of.setVisible(bool(home and address))
        self._change_side()

    def open(self, shown: Shown) -> None:
        """Open the window that a menu is in, at its page. A refused text keeps the present window open."""
        if self._commit():
            self._shown = shown.window
        self.refresh(shown)

    def closing(self) -> None:
        for side in (self.project, self.device):
            side.drop("The tab was closed.")

    def matches(self) -> list[search.Hit]:
        sheet = self.side.sheet
        if sheet is None or not self._has_block(sheet) or not self.search.text().strip():
            self._hits = []
            return []
        self._hits = self._hits or search.index(sheet, top(sheet, self._slot))
        return search.matching(self._hits, self.search.matches)

    def showEvent(self, event: QShowEvent) -> None:
        self._find()
        self.refresh()
        self.device.read_again()

    def refresh(self, inner: Shown | None = None) -> None:
        """Show the present values, and ask for those in view. What this sets off is shown after it."""
        self._again = True
        if self._busy:
            return
        self._busy = True
        try:
            while self._again:
                self._again = False
                self._show(inner)
        finally:
            self._busy = False

    def _change_side(self) -> None:
        if self._home:
            self.project.follow(*self._home)
        self.device.watch(self._address if self.side is self.device else None)
        self.refresh()

    def _has_block(self, sheet: Sheet) -> bool:
        return self._slot is None or self._slot in sheet.blocks

    def _show(self, inner: Shown | None) -> None:
        side, sheet = self.side, self.side.sheet
        self.stale.show_message(side.problem, "warning")
        self.again.setVisible(side.is_live)
        if sheet is None or not self._has_block(sheet):
            self.tree.empty = "" if side.problem else "No menus" if sheet else "Reading the device…"
            self.tree.set_rows([])
            self._show_form(None, None)
        elif self.isVisible():
            sheet.look_again()
            self._show_tree(sheet)
            self._show_form(sheet, inner)
            cycles = (
                (getattr(widget, "cycle_s", 1.0) for widget in self.form.everything()) if self.form else ()
            )
            side.fetch(min(cycles, default=1.0))
        self._show_pending()

    def _show_tree(self, sheet: Sheet) -> None:
        room = count()

        def rows(menu: Shown, depth: int) -> list[Row]:
            inner = [each for each in links(sheet, menu) if next(room) < MOST_ROWS] if depth < DEEPEST else []
            return [
                Row([Cell(e.title, bold=not depth)], e, rows(e, depth + 1), expanded=depth < 3) for e in inner
            ]

        blocked = self.tree.blockSignals(True)
        self.tree.empty = "No menus"
        self.tree.set_rows(rows(top(sheet, self._slot), 0))
        listed: list[Shown] = [
            item.row.key for item in self.tree.all_items() if isinstance(item.row.key, Shown)
        ]
        trail = [each for each in self._shown.trail if is_valid(sheet, each)] if self._shown else []
        anchor = next((each for each in reversed(trail) if each in listed), None)
        if anchor is None:
            self._shown = anchor = next(
                (e for e in listed if e.style is not Style.MENU), next(iter(listed), None)
            )
        else:
            self._shown = trail[-1].window
        if self.tree.selected_key() != anchor:
            self.tree.select_keys([anchor])
        self.tree.blockSignals(blocked)
        self.back.setVisible(self._shown != anchor)

    def _show_form(self, sheet: Sheet | None, inner: Shown | None) -> None:
        shown = self._shown if sheet else None
        formed = (self.side, sheet) if sheet else None
        if formed != self._formed or shown != (self.form and self.form.shown):
            self._formed, self._hits = formed, []
            if self.form:  # deleted later, since one of its buttons may be what is being clicked
                self.form.hide()
                self.form.deleteLater()
            self.form = Form(self.side, shown) if shown else None
            if self.form:
                self._content.insertWidget(0, self.form)
                self.area.ensureVisible(0, 0)
                self.form.opened.connect(self.open)
                self.form.typing.connect(self._show_pending)
        self.title.setText(" › ".join(each.title for each in shown.trail[1:]) if shown else "")
        if self.form and sheet:
            if inner:
                self.form.turn_to(inner)
            self.form.refresh(sheet)
            self.form.show()

    def _show_pending(self) -> None:
        side = self.side
        spots = [*(side.sheet.edits if side.sheet else ()), *side.acting]
        spots += [box.field.spot for box in (self.form.boxes() if self.form else ()) if box.is_typed]
        names = list(dict.fromkeys(f"{spot.slot}.{spot.place}" for spot in spots))
        where = "the device" if side.is_live else "the project"
        idle = f"Edits are gathered, and go to {where} when you apply them."
        idle = idle if side.can_edit else "This connection is a visitor's, which only reads."
        text = f"{counted(len(names), 'edit')} to apply: {', '.join(names)}." if names else idle
        other, there = (self.project, "project") if side.is_live else (self.device, "device")
        if waiting := len(other.sheet.edits) if other.sheet else 0:
            text = f"Still waiting for the {there}: {counted(waiting, 'edit')}. {text}"
        self.pending.setText(text)
        self.apply.setText("Apply to the device…" if side.is_live else "Apply to the project")
        self.apply.setEnabled(bool(names) and not side.problem)
        self.discard.setEnabled(bool(names))

    def _commit(self) -> bool:
        return self.form is None or self.form.commit()

    def _apply(self) -> None:
        if self._commit():
            self.side.apply()

    def _discard(self) -> None:
        for box in self.form.boxes() if self.form else ():
            box.revert()
        self.banner.clear()
        self.side.discard()

    def _say(self, text: str, tone: Tone) -> None:
        self.banner.show_message(text, tone)

    def _chosen(self) -> None:
        if isinstance(shown := self.tree.selected_key(), Shown) and shown != self._shown:
            self.open(shown)

    def _go_back(self) -> None:
        if self._shown and self._shown.parent:
            self.open(self._shown.parent)

    def _find(self) -> None:
        if not self.isVisible():
            return
        self._found = self.matches()
        self._stack.setCurrentIndex(1 if self.search.text().strip() else 0)
        self.results.set_rows(
            Row([hit.label, Cell(hit.name, "muted"), self._where(hit)], place)
            for place, hit in enumerate(self._found)
        )
        self.results.select_keys([0])

    def _where(self, hit: search.Hit) -> Cell:
        if hit.where or hit.spot is None:
            return Cell(hit.path)
        return Cell(hit.path if self._slot else f"{hit.path} of {hit.spot.slot}", "muted", "table")

    def go_to_selected(self) -> None:
        if self.search.text().strip() and (place := self.results.selected_key()) is not None:
            self._go_to(place)

    def _go_to(self, place: int) -> None:
        if place >= len(self._found):
            return
        hit = self._found[place]
        self.search.clear()
        if hit.where is None and hit.spot:
            self.table_wanted.emit(hit.spot.slot, hit.name)
        elif hit.where:
            self.open(hit.where)
            boxes = self.form.boxes() if self.form else []
            if box := next((box for box in boxes if box.field.spot == hit.spot), None):
                box.setFocus()
                QTimer.singleShot(0, box, partial(self.area.ensureWidgetVisible, box))
