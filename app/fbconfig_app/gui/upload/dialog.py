"""Reading a running segment into the project, or into a new one, after seeing what that changes."""

from PySide6.QtWidgets import QLineEdit

from fbconfig.online.live.session import Session
from fbconfig.online.upload.upload import Uploaded, upload
from fbconfig.progress import Progress
from fbconfig.project.diff import Change, diff
from fbconfig.project.model import Project
from fbconfig.project.naming import checked_name, free_name
from fbconfig.words import counted
from fbconfig_app.gui.connecting.connect import ConnectDialog
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, FormDialog, Label, Table


def start_upload(workbench: Workbench) -> None:
    """Start an upload, asking first for what is lacking: a bus, and a name for its segment."""
    connection = workbench.connection
    if not connection.online:
        dialog = ConnectDialog(workbench)
        dialog.accepted.connect(lambda: start_upload(workbench))
        dialog.open()
    elif connection.segment:
        _read(workbench, connection.segment)
    else:
        _ask_name(workbench)


def _ask_name(workbench: Workbench) -> None:
    names = [segment.name for segment in workbench.document.project.segments]
    name = QLineEdit(free_name("SEG-01", names))
    name.selectAll()
    dialog = FormDialog(
        workbench,
        "Upload this bus",
        "Read it",
        lambda: _read(workbench, checked_name(name.text(), "segment", names)),
    )
    dialog.form.addRow("&Name of the new segment", name)
    dialog.form.addRow(Label("An upload only reads. It changes no device.", "muted"))
    dialog.open()


def _read(workbench: Workbench, name: str) -> None:
    project = workbench.document.project

    def work(session: Session, progress: Progress) -> tuple[Uploaded, list[Change]]:
        uploaded = upload(session, project, name, progress)
        return uploaded, diff(project, uploaded.project, session.library)

    def show(result: tuple[Uploaded, list[Change]]) -> None:
        if result[0].project == project and not result[0].notes:
            workbench.notify(f"The project has {name} as it runs. There is nothing to take in.")
        else:
            UploadDialog(workbench, name, *result).open()

    workbench.run_online(f"Reading {name}", work, show)


class UploadDialog(FormDialog):
    def __init__(self, workbench: Workbench, name: str, uploaded: Uploaded, changes: list[Change]) -> None:
        super().__init__(workbench, f"Upload {name}", "Take into the project", self._take)
        self._workbench, self._name, self._uploaded = workbench, name, uploaded
        self.table = Table(["Where", "Change"], "Nothing changes.")
        notes = [(Cell("Note", "warning", "alert-outline"), note) for note in uploaded.notes]
        self.table.set_rows([*notes, *((change.where, change.text) for change in changes)])
        self.table.setMinimumSize(820, 360)
        text = f"{counted(len(changes), 'change')} to the project. Where both say something, the devices win."
        self.form.addRow(Label(text))
        self.form.addRow(self.table)

    def _take(self) -> None:
        workbench, name = self._workbench, self._name
        if not workbench.document.is_open:
            workbench.files.show(Project())
        workbench.document.edit(f"Upload {name}", lambda _: self._uploaded.project)
        workbench.connection.attach(name)
        workbench.show_node(Node(Kind.SEGMENT, name))
        for note in self._uploaded.notes:
            workbench.log(note, "warning")
