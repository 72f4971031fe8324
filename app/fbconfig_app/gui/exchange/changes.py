"""A searchable list of changes to a project."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from fbconfig.project.diff import Change
from fbconfig_app.gui.widgets import Cell, Label, Row, SearchField, Table, column

MOST_ROWS = 2000


class ChangeList(QWidget):
    def __init__(self, empty: str) -> None:
        super().__init__()
        self._changes: Sequence[Change] | None = None
        self._empty = empty
        self.search = SearchField("Segment, tag or words")
        self.table = Table(["Segment", "Where", "Change"], empty, multiple=True)
        self.table.setMinimumSize(820, 260)
        self.more = Label("", "muted")
        self.setLayout(column(self.search, self.table, self.more))
        self.search.textChanged.connect(self._show)

    def set_changes(self, changes: Sequence[Change] | None) -> None:
        """Show the changes. Pass None while they are not known."""
        self._changes = changes
        self._show()

    def _show(self) -> None:
        found = [c for c in self._changes or () if self.search.matches(c.segment, c.where, c.text)]
        self.table.empty = (
            "No change matches." if self._changes else "" if self._changes is None else self._empty
        )
        self.table.set_rows(Row([Cell(c.segment, "muted"), c.where, c.text], c) for c in found[:MOST_ROWS])
        self.more.setText(f"The first {MOST_ROWS:,} of {len(found):,} are shown. Search to see others.")
        self.more.setVisible(len(found) > MOST_ROWS)
