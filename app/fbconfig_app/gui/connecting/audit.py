"""The audit log: every write that was made from this user's account, the newest first."""

from itertools import islice

from PySide6.QtWidgets import QCheckBox

from fbconfig.online.live.audit import AuditRecord, log_path, read_log
from fbconfig.words import address_text
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, ElidedLabel, Label, SearchField, Table, column, row, tool_button

MOST_ROWS = 1000


class AuditView(View):
    def __init__(self, workbench: Workbench, node: Node) -> None:
        super().__init__(workbench, node)
        self._records: list[AuditRecord] = []
        self.search = SearchField("Filter")
        self.search.setFixedWidth(220)
        self.simulated = QCheckBox("With the simulator's")
        self.simulated.setChecked(True)
        self.table = Table(
            ["When", "Who", "Bus", "What", "Old", "New", "Result"], "No writes.", multiple=True
        )
        self.table.widest_column = 210
        self.count = ElidedLabel("", "muted")
        again = tool_button("refresh", "Read the log again", self.refresh)
        heading = row(Label("Audit log", "title"), None, self.simulated, self.search, again)
        self.setLayout(column(heading, self.table, self.count, margin=12))
        self.setFocusProxy(self.table)
        self.search.textChanged.connect(self._show)
        self.simulated.toggled.connect(self._show)
        workbench.connection.devices_changed.connect(self.refresh)

    def refresh(self) -> None:
        if self.workbench.views.current is self:
            self.workbench.tasks.run(lambda _: read_log(), self._take, owner=self)

    def _take(self, records: list[AuditRecord]) -> None:
        self._records = records
        self._show()

    def _show(self) -> None:
        wanted = (r for r in reversed(self._records) if self.simulated.isChecked() or not r.simulated)
        found = (
            r for r in wanted if self.search.matches(r.when, r.who, r.bus, r.what, r.old, r.new, r.result)
        )
        shown = list(islice(found, MOST_ROWS))
        self.table.set_rows(map(_cells, shown))
        self.count.setText(f"{len(shown):,} of {len(self._records):,} writes, from {log_path()}")


def _cells(record: AuditRecord) -> list[str | Cell]:
    bus = (
        f"{record.bus}, node {address_text(record.address)}"
        if isinstance(record.address, int)
        else record.bus
    )
    return [
        Cell(record.when[:19].replace("T", " "), tip=record.when),
        record.who,
        Cell("Simulator", "simulated", tip=bus) if record.simulated else Cell(record.bus, "bus", tip=bus),
        record.what,
        Cell(record.old, "muted"),
        record.new,
        Cell(record.result, "good" if record.result == "done" else "error"),
    ]
