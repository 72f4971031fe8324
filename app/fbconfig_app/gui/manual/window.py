"""The manual's window: contents and search at the left, and the page at the right."""

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QHBoxLayout, QSplitter, QWidget

from fbconfig.manual import FIRST_PAGE, contents, search
from fbconfig_app.gui.manual.page_view import PageView
from fbconfig_app.gui.widgets import Cell, Row, SearchField, Table, column, row, tool_button


class ManualWindow(QWidget):
    """It has no parent, so that it can be read and scrolled while a dialog of the workbench is open."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowTitle("fbconfig manual")
        self.page = PageView()
        self.query = SearchField("Search the manual")
        self.places = Table(["Contents"], "No section has all of these words.")
        self.places.setHeaderHidden(True)
        self.places.setAccessibleName("Contents")
        back = tool_button("arrow-left", "Back (Alt+Left)", self.page.backward)
        forward = tool_button("arrow-right", "Forward (Alt+Right)", self.page.forward)
        for button, available in ((back, self.page.backwardAvailable), (forward, self.page.forwardAvailable)):
            button.setEnabled(False)
            available.connect(button.setEnabled)
        self._lay_out(row(back, forward, self.query))
        for keys, slot in (
            (QKeySequence.StandardKey.Back, self.page.backward),
            (QKeySequence.StandardKey.Forward, self.page.forward),
            (QKeySequence.StandardKey.Find, self._begin_search),
            (QKeySequence("Ctrl+W"), self.close),
        ):
            QShortcut(keys, self).activated.connect(slot)
        self.query.textChanged.connect(self._list)
        self.query.returnPressed.connect(self._open_first)
        self.places.itemSelectionChanged.connect(self._open_selected)
        self.page.historyChanged.connect(self._mark_page)
        self._list()

    def present(self, page: str = "") -> None:
        """Bring the window to the front, on this page or else where the reader left it."""
        self.setWindowState(self.windowState() & ~Qt.WindowState.WindowMinimized)
        self.show()
        self.raise_()
        self.activateWindow()
        if page or not self.page.name:
            self.query.clear()
            self.page.open(page or FIRST_PAGE)
        self.page.setFocus()

    def _lay_out(self, top: QHBoxLayout) -> None:
        side = QWidget()
        side.setLayout(column(top, self.places))
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(side)
        splitter.addWidget(self.page)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([280, 900])
        self.setLayout(column(splitter, margin=8))
        self.resize(QSize(1200, 860).boundedTo(self.screen().availableSize() * 0.92))

    def _begin_search(self) -> None:
        self.query.setFocus()
        self.query.selectAll()

    def _list(self) -> None:
        query = self.query.text()
        with QSignalBlocker(self.places):
            self.places.clearSelection()
            self.places.set_rows(_found(query) if query.strip() else _contents())
        self.page.mark(query.split())
        self._mark_page()

    def _mark_page(self) -> None:
        if not self.query.text().strip():
            with QSignalBlocker(self.places):
                self.places.select_keys([(self.page.name, "")])

    def _open_first(self) -> None:
        if self.query.text().strip():
            self.places.select_keys([item.row.key for item in self.places.all_items()][:1])

    def _open_selected(self) -> None:
        if key := self.places.selected_key():
            self.page.open(*key)


def _contents() -> list[Row]:
    groups = (
        Row([Cell(heading, bold=True)], children=[Row([each.title], (each.page, "")) for each in entries])
        for heading, entries in contents().items()
    )
    return [Row(["First page"], (FIRST_PAGE, "")), *groups]


def _found(query: str) -> list[Row]:
    return [
        Row([p.title if p.heading == p.title else f"{p.heading} · {p.title}"], (p.page, p.anchor))
        for p in search(query)
    ]
