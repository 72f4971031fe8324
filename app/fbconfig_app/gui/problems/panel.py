"""The problems panel: every finding, with its fix or its waiver."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from fbconfig.design.findings import Finding, Severity
from fbconfig.project.edits import unwaive, waive
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.problems import severities
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import (
    Cell,
    FormDialog,
    Label,
    Row,
    SearchField,
    Table,
    button,
    column,
    literal,
    row,
    scrolling,
    tooltip,
)
from fbconfig_app.gui.widgets.advice import advised_commands, window_words

MOST_ROWS = 500
SIDE_WIDTH = 380


class Problems(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench, self._document = workbench, workbench.document
        self.table = Table(["Where", "Problem"])
        self.table.setAccessibleName("Problems")
        self.table.setHeaderHidden(True)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.search = SearchField("Filter")
        self.show_waived = QCheckBox("Show waived")
        self.message = Label(wrap=True)
        self.message.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.fix = button("Fix", self._fix, "auto-fix")
        self.waive = button("Waive…", self._waive)
        words = scrolling(self.message)
        words.setMinimumHeight(20)
        side = QWidget()
        side.setFixedWidth(SIDE_WIDTH)
        side.setLayout(
            inner := column(row(self.search, self.show_waived), words, row(self.fix, self.waive, None))
        )
        inner.setSpacing(4)
        inner.setStretch(1, 1)
        self.setLayout(layout := row(self.table, side))
        layout.setContentsMargins(0, 0, 6, 0)
        self.setFocusProxy(self.table)
        self.search.textChanged.connect(self._refresh)
        self.show_waived.toggled.connect(self._refresh)
        self.table.itemSelectionChanged.connect(self._show_selected)
        self.table.opened.connect(self._go)
        self._document.findings_changed.connect(self._refresh)
        self._refresh()

    def _refresh(self) -> None:
        findings = [f for f in self._document.findings if self.show_waived.isChecked() or not f.waived]
        found = [
            f
            for f in findings
            if self.search.matches(f.where, f.message, f.code, f.segment, f.severity.value)
        ]
        found.sort(key=lambda finding: (bool(finding.waived), finding.severity is not Severity.ERROR))
        rows = [_row(finding) for finding in found[:MOST_ROWS]]
        if len(found) > MOST_ROWS:
            rows.append(
                Row(["", Cell(f"… and {len(found) - MOST_ROWS:,} more. Filter to see them.", "muted")])
            )
        self.table.empty = (
            "Checking…" if self._document.checking else "Nothing matches." if findings else "No problems."
        )
        self.table.set_rows(rows)
        self.table.viewport().update()
        self._show_selected()

    def _selected(self) -> Finding | None:
        """From the present findings, since an equal one of an earlier check may have an outdated fix."""
        key = self.table.selected_key()
        return next((finding for finding in self._document.findings if finding == key), None) if key else None

    def _advised(self) -> QAction | None:
        """The window's command that the selected finding advises."""
        names = advised_commands(finding.message) if (finding := self._selected()) else []
        return self._workbench.findChild(QAction, names[0]) if names else None

    def _show_selected(self) -> None:
        finding = self._selected()
        fix = finding.fix if finding else None
        reason = f"\nWaived: {finding.waived}" if finding and finding.waived else ""
        self.message.setText(f"{window_words(finding.message)} [{finding.code}]{reason}" if finding else "")
        advised = self._advised()
        offer = fix.label if fix else advised.text().replace("&", "") if advised else ""
        self.fix.setVisible(bool(offer))
        label = self.fontMetrics().elidedText(offer, Qt.TextElideMode.ElideRight, SIDE_WIDTH - 150)
        self.fix.setText(literal(label))
        self.fix.setToolTip(tooltip(offer))
        self.waive.setVisible(finding is not None and finding.severity is Severity.WARNING)
        self.waive.setText("Unwaive" if reason else "Waive…")

    def _go(self, finding: Finding | None) -> None:
        if finding:
            self._workbench.navigate(finding.where, finding.segment)

    def _fix(self) -> None:
        if self._document.checking:
            self._workbench.log("The checks are still running. Try again in a moment.", "warning")
        elif (finding := self._selected()) and finding.fix:
            self._workbench.edit(finding.fix.label, finding.fix.apply)
        elif advised := self._advised():
            advised.trigger()

    def _waive(self) -> None:
        if (finding := self._selected()) is None:
            return
        code, where = finding.code, finding.where
        if finding.waived:
            self._workbench.edit(f"Unwaive {code} at {where}", lambda project: unwaive(project, code, where))
            return

        def apply() -> None:
            self._document.edit(f"Waive {code} at {where}", lambda p: waive(p, code, where, reason.text()))

        reason = QLineEdit(placeholderText="It is kept in the project, and shown in the report")
        dialog = FormDialog(self._workbench, f"Accept this warning at {where}", "Waive", apply)
        dialog.form.addRow(Label(finding.message, wrap=True))
        dialog.form.addRow("&Reason", reason)
        dialog.open()


def _row(finding: Finding) -> Row:
    icon, tone = ("check-circle-outline", None) if finding.waived else severities.LOOKS[finding.severity]
    ink: Tone | None = "muted" if finding.waived else None
    message = Cell(window_words(finding.message), ink, "auto-fix" if finding.fix else "", "accent")
    return Row([Cell(finding.where, ink, icon, tone, tip=finding.segment), message], finding)
