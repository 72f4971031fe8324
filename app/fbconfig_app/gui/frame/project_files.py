"""Opening, saving and closing the project. No unsaved work goes without a question."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QApplication, QLineEdit

from fbconfig.errors import InputError
from fbconfig.progress import Progress
from fbconfig.project.model import Project, Segment
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.settings import remember_first
from fbconfig_app.gui.widgets import FormDialog, Label, button

if TYPE_CHECKING:
    from fbconfig.library.store.library import Library
    from fbconfig.project.storage.store import Store
    from fbconfig_app.gui.frame.workbench import Workbench

OPEN_FILTERS = "Projects (*.fbproj *.toml);;All files (*)"
SAVE_FILTERS = "Project (*.fbproj);;Project as text, for version control (*.toml)"
Then = Callable[[], object]


class Files(QObject):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        self._saving = False
        self._waiting: list[Then] = []
        self._agreed_to_quit = False

    @property
    def name(self) -> str:
        store = self._document.store
        if store and store.path:
            return store.path.name
        return self._document.project.name or (store.display if store else "Untitled")

    def new(self) -> None:
        self.leave(lambda: self.show(Project(segments=(Segment("SEG-01"),))))

    def close(self) -> None:
        def close() -> None:
            self._document.adopt(None)
            self._workbench.views.close_all()

        self.leave(close)

    def open(self, location: str | Path, then: Then | None = None) -> None:
        def load(_: Progress) -> tuple[Project, Store, Library]:
            from fbconfig.project.storage.store import Store

            store = Store(location)
            project = store.load()
            return project, store, library_for(project)

        def loaded(result: tuple[Project, Store, Library]) -> None:
            self.show(*result)
            if then:
                then()

        self.leave(lambda: self._workbench.run_dialog("Opening the project", load, loaded))

    def ask_open(self) -> None:
        if path := self._workbench.ask_open_path("Open a project", OPEN_FILTERS):
            self.open(path)

    def ask_open_shared(self) -> None:
        self.ask_database("Open a shared project", "Open", self.open)

    def ask_database(self, title: str, verb: str, then: Callable[[str], object]) -> None:
        url = QLineEdit(placeholderText="postgresql://user@host/database")
        password = QLineEdit(echoMode=QLineEdit.EchoMode.Password)

        def apply() -> None:
            then(_with_password(url.text().strip(), password.text()))

        dialog = FormDialog(self._workbench, title, verb, apply)
        dialog.form.addRow("Database &URL", url)
        dialog.form.addRow("&Password", password)
        dialog.form.addRow(Label("The password is used for this connection, and never saved.", "muted"))
        dialog.open()

    def show(self, project: Project, store: Store | None = None, library: Library | None = None) -> None:
        """Put a project in the window, in place of what is there."""
        self._document.adopt(project, store, library)
        if project.segments:
            self._workbench.show_node(Node(Kind.SEGMENT, project.segments[0].name))
        if store:
            _remember(store)
            self._workbench.log(f"Opened {store.display}.")
            if not store.writable:
                self._workbench.notify(f"{store.display} is read-only. Keep changes with Save as.", "warning")

    def save(self, then: Then | None = None) -> None:
        store = self._document.store
        if store is None or not store.writable:
            self.save_as(then)
        else:
            self.save_to(store, then)

    def save_as(self, then: Then | None = None) -> None:
        from fbconfig.project.storage.store import Store

        current = self._document.store
        name = self.name if current and current.path else f"{self._document.project.name or 'plant'}.fbproj"
        if path := self._workbench.ask_save_path("Save the project as", name, SAVE_FILTERS):
            same = current and current.path and current.path.resolve() == path.resolve()
            self.save_to(current if current and same else Store(path), then)

    def take_in_changes(self) -> None:
        """Bring in what others have saved. Where both changed a part, theirs stands."""
        store, mine = self._document.store, self._with_stored_files()
        if store is None:
            raise InputError("This project has not been saved yet, so nobody else can have changed it.")

        def joined(result: tuple[Project, list[str], Project | None]) -> None:
            project, replaced, stored = result
            self._document.take_in(project, stored or Project())
            text = f"Their version replaced yours of {', '.join(replaced)}." if replaced else ""
            self._workbench.notify(f"Up to date with {store.display}. {text}", "warning" if text else "good")

        self._workbench.run_dialog(
            "Reading what others saved", lambda _: (*store.refresh(mine), store.stored), joined
        )

    def ask_take_in_changes(self) -> None:
        if not self._document.modified:
            self.take_in_changes()
            return
        text = "Where somebody else changed a segment that you changed too, their version replaces yours."
        self._workbench.confirm("Take in others' changes?", text, "Take them in", self.take_in_changes)

    def leave(self, then: Then) -> None:
        """Go on once the present project may go."""
        _finish_typing()
        if self._workbench.connection.is_changing:
            self._workbench.connection.stop_changes(partial(self.leave, then))
            return
        if self._saving:
            self._waiting.append(partial(self.leave, then))
            return
        if not self._document.modified:
            then()
            return

        def discard() -> None:
            dialog.reject()
            then()

        dialog = FormDialog(self._workbench, "Save the changes?", "Save", lambda: self.save(then))
        dialog.form.addRow(Label(f"{self.name} has changes that are not saved.", wrap=True))
        dialog.buttons.insertWidget(0, button("Discard the changes", discard))
        dialog.open()

    def may_quit(self) -> bool:
        """Tell whether the window may close now.

        If there is something to ask or to wait for, this closes the window afterwards.
        """

        def agree() -> None:
            self._agreed_to_quit = True
            self._workbench.close()

        _finish_typing()
        if self._agreed_to_quit or not (self._document.modified or self._saving):
            return True
        self.leave(agree)
        return False

    def save_to(self, store: Store, then: Then | None) -> None:
        from fbconfig.project.edits import carry_types

        _finish_typing()
        if self._saving:
            self._waiting.append(partial(self.save_to, store, then))
            return
        self._document.keep_schedules()
        sent, library = self._document.project, self._document.library
        whole = self._with_stored_files()

        def save(_: Progress) -> Project:
            return store.save(carry_types(whole, library) if store.carries_types(whole) else whole)

        def saved(stored: Project) -> None:
            self._report(store, self._document.mark_saved(store, sent, stored))
            self._end_save()
            if then:
                self.leave(then)

        def failed(error: Exception) -> None:
            self._end_save()
            self._save_failed(error)

        self._saving = True
        self._workbench.tasks.run(save, saved, failed)

    def _with_stored_files(self) -> Project:
        """A save adds the device files to what is stored, and leaves the project in the window as it is."""
        project = self._document.project
        return replace(project, device_files={**self._document.stored.device_files, **project.device_files})

    def _report(self, store: Store, replaced: list[str] | None) -> None:
        _remember(store)
        if replaced is None:
            self._workbench.log(f"Saved {store.display}.")
            return
        text = f"Saved {store.display}, joined with what others had saved. The undo history starts anew."
        if replaced:
            text += f" Their version replaced what you changed in {', '.join(replaced)} during the save."
        self._workbench.notify(text, "warning" if replaced else "good")

    def _end_save(self) -> None:
        self._saving = False
        waiting, self._waiting = self._waiting, []
        for step in waiting:
            step()

    def _save_failed(self, error: Exception) -> None:
        from fbconfig.project.storage.store import ConflictError

        if not isinstance(error, ConflictError):
            self._workbench.show_error(error)
            return

        def take_theirs() -> None:
            dialog.reject()
            self.take_in_changes()

        self._workbench.log(str(error), "error")
        dialog = FormDialog(self._workbench, "Somebody else changed it too", "Save mine as…", self.save_as)
        dialog.form.addRow(Label(str(error), wrap=True))
        dialog.buttons.insertWidget(0, button("Take theirs for these parts", take_theirs))
        dialog.open()


def library_for(project: Project) -> Library:
    """Return a project's library, with the first segment's device types read.

    That is slow enough to belong on a worker's thread.
    """
    from fbconfig.library.store.library import Library
    from fbconfig.project.resolve import resolve

    library = Library(project.device_files)
    for segment in project.segments[:1]:
        resolve(segment, library)
    return library


def place_of(store: Store) -> str:
    """Return what leads back to a store from any folder, without its password."""
    return str(store.path.resolve()) if store.path else store.display


def _remember(store: Store) -> None:
    if store.path:
        remember_first("recent", place_of(store))


def _finish_typing() -> None:
    """A field hands over what was typed in it when it loses the keyboard."""
    if isinstance(field := QApplication.focusWidget(), QLineEdit):
        field.clearFocus()
        field.setFocus()


def _with_password(url: str, password: str) -> str:
    from sqlalchemy.engine import make_url
    from sqlalchemy.exc import ArgumentError

    try:
        parsed = make_url(url)
    except (ArgumentError, ValueError):
        raise InputError("That is no database URL. Write it as postgresql://user@host/database.") from None
    return parsed.set(password=password).render_as_string(hide_password=False) if password else url
