"""Drafts of unsaved work, which outlive a crash.

A draft holds only the segments that differ from the stored project, so it is quick to write at any size. Its
window holds a lock beside it; a draft whose lock is free was left behind.
"""

from __future__ import annotations

import json
import logging
import uuid
import zlib
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QLockFile, QObject, Qt, QTimer, Signal

from fbconfig.library.formats.bounded import read_json
from fbconfig.paths import home
from fbconfig.project.limits import MAX_TEXT_BYTES
from fbconfig.project.model import Project, Segment
from fbconfig.system.held_files import remove
from fbconfig_app.gui.frame.nodes import Kind
from fbconfig_app.gui.frame.project_files import place_of
from fbconfig_app.gui.frame.tasks import Tasks, explain
from fbconfig_app.gui.widgets import FormDialog, Label, button

if TYPE_CHECKING:
    from fbconfig_app.gui.frame.workbench import Workbench

_log = logging.getLogger(__name__)

DELAY_MS = 1000


@dataclass(frozen=True)
class Draft:
    name: str
    place: str
    """Of the stored project; empty if it was never saved."""
    when: str
    order: list[str]
    """The names of all segments."""
    originals: dict[str, int]
    """A checksum of the stored version of each segment that was changed or removed."""
    text: str

    @classmethod
    def of(cls, name: str, place: str, stored: Project, project: Project) -> Draft:
        from fbconfig.project.storage.text import dumps

        old = {segment.name: segment for segment in stored.segments} if place else {}
        new = {segment.name: segment for segment in project.segments}
        changed = tuple(segment for segment in project.segments if old.get(segment.name) != segment)
        originals = {name: _checksum(segment) for name, segment in old.items() if new.get(name) != segment}
        files = {
            k: f for k, f in project.device_files.items() if not place or stored.device_files.get(k) != f
        }
        text = dumps(replace(project, segments=changed, device_files=files))
        return cls(name, place, f"{datetime.now():%Y-%m-%d %H:%M}", list(new), originals, text)

    def laid_over(self, stored: Project) -> Project:
        from fbconfig.project.storage.text import loads

        mine = loads(self.text, f"The draft of {self.name}")
        segments = {s.name: s for s in stored.segments if s.name not in self.originals}
        segments |= {segment.name: segment for segment in mine.segments}
        ordered = tuple(
            segments[name] for name in dict.fromkeys([*self.order, *segments]) if name in segments
        )
        return replace(mine, segments=ordered, device_files={**stored.device_files, **mine.device_files})

    def overtaken(self, stored: Project) -> list[str]:
        """Return the segments of this draft that somebody has saved since."""
        changed = (s for s in stored.segments if s.name in self.originals)
        return [s.name for s in changed if _checksum(s) != self.originals[s.name]]


def _checksum(segment: Segment) -> int:
    from fbconfig.project.storage.document.writing import segment_document

    return zlib.crc32(json.dumps(segment_document(segment), sort_keys=True, default=str).encode())


def _lock(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)
    return lock


class Recovery(QObject):
    changed = Signal()

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._workbench, self._document = workbench, workbench.document
        self.path = home() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock(self.path)
        self._writer = Tasks(self, threads=1)
        self._warned = False
        self._timer = QTimer(self, singleShot=True, interval=DELAY_MS)
        self._timer.timeout.connect(self.write)
        self._document.changed.connect(self._soon)
        self._document.saved.connect(self.write)
        self._document.replaced.connect(self._opened, Qt.ConnectionType.QueuedConnection)
        workbench.closed.connect(self._finish)

    def left_behind(self) -> dict[Path, Draft]:
        found = {}
        for path in sorted(self.path.parent.glob("*.json")):
            if path != self.path and (lock := _lock(path)).tryLock(0):
                lock.unlock()
                try:
                    found[path] = Draft(**read_json(path, 4 * MAX_TEXT_BYTES))
                except (OSError, ValueError, TypeError) as error:
                    self._workbench.log(f"The draft {path} cannot be read: {error}", "warning")
        return found

    def restore(self, path: Path, draft: Draft) -> None:
        files = self._workbench.files

        def alone() -> None:
            files.show(Project())
            self._apply(path, draft)
            if draft.place:
                text = f"{draft.place} is gone. These are only the segments that you had changed in it."
                self._workbench.notify(text, "warning")

        if draft.place and ("://" in draft.place or Path(draft.place).exists()):
            files.open(draft.place, lambda: self._apply(path, draft))
        else:
            files.leave(alone)

    def discard(self, path: Path) -> None:
        remove(path)
        self.changed.emit()

    def write(self) -> None:
        document = self._document
        if not document.modified:
            self._writer.run(lambda _: remove(self.path), failed=self._failed)
            return
        place = place_of(document.store) if document.store else ""
        parts = self._workbench.files.name, place, document.stored, document.project
        self._writer.run(lambda _: self._write(Draft.of(*parts)), failed=self._failed)

    def _write(self, draft: Draft) -> None:
        from fbconfig.project.storage.atomic_write import write_whole

        self.path.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        write_whole(self.path, json.dumps(asdict(draft)).encode())

    def _soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _failed(self, error: Exception) -> None:
        _log.info("The draft was not written: %s", error)
        if not self._warned:
            self._warned = True
            self._workbench.notify(f"Unsaved work would not survive a crash. {explain(error)}", "warning")

    def _apply(self, path: Path, draft: Draft) -> None:
        overtaken = draft.overtaken(self._document.project)
        self._document.edit("Restore unsaved work", draft.laid_over)
        self.write()
        self._writer.run(lambda _: self.path.exists(), lambda kept: self._hand_over(path, kept))
        text = f"Your unsaved work of {draft.when} is back. Save to keep it, or undo to drop it."
        if overtaken:
            text += f" It replaces newer saved work in {', '.join(overtaken)}."
        if self._workbench.views.count() == 0 and (node := self._workbench.selection.current(Kind.SEGMENT)):
            self._workbench.show_node(node)
        self._workbench.notify(text, "warning" if overtaken else "accent")

    def _hand_over(self, old: Path, kept: bool) -> None:
        """The old draft goes only when this window's own has taken its place."""
        if kept or not self._document.modified:
            self.discard(old)

    def _opened(self) -> None:
        """It runs a moment later: by then, a draft that was asked for is already restored."""
        store = self._document.store
        if store is None or self._document.modified:
            return
        for path, draft in self.left_behind().items():
            if draft.place == place_of(store):
                self._offer(path, draft)
                return

    def _offer(self, path: Path, draft: Draft) -> None:
        def discard() -> None:
            dialog.reject()
            self.discard(path)

        dialog = FormDialog(
            self._workbench, "Restore unsaved work?", "Restore", lambda: self._apply(path, draft)
        )
        text = f"fbconfig stopped on {draft.when} with changes to {draft.name} that were not saved."
        dialog.form.addRow(Label(text, wrap=True))
        dialog.cancel.setText("Decide later")
        dialog.buttons.insertWidget(0, button("Discard it", discard))
        dialog.open()

    def _finish(self) -> None:
        self._timer.stop()
        if self._workbench.is_terminated:
            self.write()
        self._writer.shut_down()
        if self._lock.isLocked():
            if not self._workbench.is_terminated:
                remove(self.path)
            self._lock.unlock()
