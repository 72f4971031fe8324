"""Marking a segment as run by another host, and taking it over."""

from PySide6.QtWidgets import QLineEdit

from fbconfig.online.change.guest import AFTER_TAKING_OVER
from fbconfig.project import edits
from fbconfig.project.lookup import find_segment
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label


def ask_to_take_over(workbench: Workbench, name: str) -> None:
    segment = find_segment(workbench.document.project, name)
    edits.take_over(segment)  # It says so if there is nothing to take over.

    def take() -> None:
        workbench.document.edit(
            f"Take {name} over", lambda p: edits.with_segment(p, edits.take_over(find_segment(p, name)))
        )

    workbench.confirm(f"Take {name} over from {segment.run_by}?", AFTER_TAKING_OVER, "Take over", take)


def ask_to_hand_over(workbench: Workbench, name: str) -> None:
    segment = find_segment(workbench.document.project, name)
    host = QLineEdit(segment.run_by or next((each.name for each in segment.hosts), "DCS"))
    host.selectAll()

    def mark() -> None:
        workbench.document.edit(
            f"Hand {name} over",
            lambda p: edits.with_segment(p, edits.hand_over(find_segment(p, name), host.text())),
        )

    dialog = FormDialog(workbench, f"Hand {name} over to another host", "Hand over", mark)
    dialog.form.addRow("&Run by", host)
    text = "Then only block parameters are written, and never links, schedules or link settings."
    dialog.form.addRow(Label(text, "muted"))
    dialog.open()
