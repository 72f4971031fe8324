"""Exports a segment's LAS schedule as a table."""

from fbconfig.design.rules import Rules
from fbconfig.online.download.las.table import AS_SHIPPED, LasRow, las_table, sheet_rows
from fbconfig.project.sheets.files import write_sheet
from fbconfig.words import counted
from fbconfig_app.gui.frame.workbench import Workbench

TITLE = "Export the LAS schedule"


def export_las_table(workbench: Workbench, segment: str) -> None:
    path = workbench.ask_save_path(TITLE, "LAS schedule.csv", "CSV (*.csv);;Excel (*.xlsx)")
    if path is None:
        return
    resolved, rules = workbench.document.resolved(segment), Rules.of(workbench.document.project)
    online = workbench.connection.reaches(segment)

    def save(table: list[LasRow]) -> None:
        if workbench.attempt(lambda: write_sheet(path, "LAS schedule", sheet_rows(table))):
            workbench.notify(
                f"Wrote {counted(len(table), 'publication')} to {path}. {'' if online else AS_SHIPPED}"
            )

    if online:
        workbench.run_online(
            TITLE, lambda session, progress: las_table(resolved, rules, session, progress), save
        )
    else:
        workbench.run_dialog(TITLE, lambda progress: las_table(resolved, rules, None, progress), save)
