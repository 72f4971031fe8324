"""Where a menu's values come from and where its edits go. The project and the device are each a side."""

from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from fbconfig.errors import FbconfigError
from fbconfig.library.menus import Item
from fbconfig.online.menus.acting import Actor, Changes
from fbconfig.online.menus.layout import Button
from fbconfig.online.menus.sheet import Sheet, Spot
from fbconfig.protocol.datatypes import Value
from fbconfig.words import counted
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench

T = TypeVar("T")
Edits = Mapping[Spot, Value | None]


class Side(QObject):
    changed = Signal()
    said = Signal(str, str)
    """A message for the user, and its tone."""

    is_live = False

    def __init__(self, workbench: Workbench, owner: QWidget) -> None:
        super().__init__(owner)
        self.workbench = workbench
        self.sheet: Sheet | None = None
        self.name = ""
        self.problem = ""
        """Why the values are stale."""
        self.sampled = 0.0
        """When the values that change by themselves were last read."""
        self.histories: dict[object, deque[tuple[float, float]]] = {}
        """The samples of the charts' lines."""
        self.acting: list[Spot] = []
        """The edits whose actions are still running."""

    @property
    def can_edit(self) -> bool:
        return True

    def is_own(self, spot: Spot) -> bool:
        """Tell whether a value is more than what the device ships with."""
        return True

    def fetch(self, seconds: float) -> None:
        """Get what is in view, and then again at least this often."""
        raise NotImplementedError

    def act(self, work: Callable[[Actor], T], done: Callable[[T], object]) -> None:
        """Do work that may run actions. `done` gets its result, and an error is shown."""
        raise NotImplementedError

    def send(self, changes: Changes, sent: Callable[[], object]) -> None:
        raise NotImplementedError

    def run_method(self, button: Button) -> None:
        raise NotImplementedError

    def edit(self, spot: Spot, value: Value, around: Item | None = None) -> None:
        """Gather an edit. Raise InputError if the value cannot be right."""
        if (sheet := self.sheet) is None:
            return
        if not sheet.has_edit_actions(spot, around):
            sheet.edit(spot, value)
            self.changed.emit()
            return
        sheet.check(spot, value)
        old = sheet.value(spot)
        self.acting.append(spot)
        self.act(lambda actor: actor.edited(spot, old, value, around), partial(sheet.edit, spot))
        self.act(lambda _: None, lambda _: self.acting.clear())

    def apply(self) -> None:
        """Send all edits as one change, once the actions of the last edit have run."""
        self.act(lambda _: None, lambda _: self._apply())

    def _apply(self) -> None:
        if (sheet := self.sheet) is None or not sheet.edits:
            return
        gathered, raw = sheet.to_apply(), frozenset(sheet.from_actions)
        if not self.is_live:  # a project sets only what it is told to
            gathered = {spot: value for spot, value in gathered.items() if value is not None}

        def sent() -> None:
            sheet.settle(gathered)
            self.act(lambda actor: actor.written(gathered), lambda _: self.applied(gathered))

        self.act(lambda actor: actor.changes(gathered, raw), lambda changes: self.send(changes, sent))

    def applied(self, gathered: Edits) -> None:
        """Follow a change that has been made."""

    def discard(self) -> None:
        if self.sheet:
            self.sheet.settle(dict(self.sheet.edits))
        self.changed.emit()

    def drop(self, why: str) -> None:
        """Give the sheet up. Edits that were not applied are named, so that none is lost in silence."""
        if self.sheet and (lost := self.sheet.edits):
            names = ", ".join(f"{spot.slot}.{spot.place}" for spot in lost)
            self.workbench.notify(
                f"{why} {counted(len(lost), 'edit')} of {self.name} not applied: {names}.", "warning"
            )
        self.sheet = None
        self.histories.clear()
        self.acting.clear()

    def _finish(self, actor: Actor, done: Callable[[T], object], result: T) -> None:
        if actor.sheet is not self.sheet:
            return
        self._say(actor.notices)
        try:
            done(result)
            actor.sheet.take_from_actions(actor.wanted)
        except FbconfigError as error:
            self.said.emit(str(error), "error")
        self.changed.emit()

    def _refused(self, error: Exception) -> None:
        self.acting.clear()
        self.said.emit(explain(error), "error")
        self.changed.emit()

    def _say(self, notices: list[str]) -> None:
        if notices:
            self.said.emit("\n".join(dict.fromkeys(notices)), "accent")
