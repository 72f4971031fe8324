"""Where a menu's values come from and where its edits go: the project's side, or the device's."""

import time
from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from fbconfig.errors import FbconfigError, InputError
from fbconfig.library.menus import Item
from fbconfig.library.model import BlockType
from fbconfig.online.change.change import Change, Result
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.menus.acting import Actor, Changes
from fbconfig.online.menus.layout import Button
from fbconfig.online.menus.reading import Batch, Job, Rounds, live_reader, live_sheet
from fbconfig.online.menus.sheet import Key, Sheet, Spot
from fbconfig.progress import Progress
from fbconfig.project.edits import find_segment, with_segment
from fbconfig.project.model import Project
from fbconfig.protocol.datatypes import Value
from fbconfig.words import counted
from fbconfig_app.gui.frame.connection import Poller
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.methods.wizard import open_method
from fbconfig_app.gui.parameters.live_values import POLL_MS, RETRY_MS, Address
from fbconfig_app.gui.parameters.project_values import BlockValues, with_values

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
        self.act(lambda actor: actor.edited(spot, old, value, around), partial(sheet.edit, spot))

    def apply(self) -> None:
        """Send all edits as one change, once the actions of the last edit have run."""
        self.act(lambda _: None, lambda _: self._apply())

    def _apply(self) -> None:
        if (sheet := self.sheet) is None or not sheet.edits:
            return
        gathered, raw = sheet.to_apply(), frozenset(sheet.from_actions)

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
        self.said.emit(explain(error), "error")
        self.changed.emit()

    def _say(self, notices: list[str]) -> None:
        if notices:
            self.said.emit("\n".join(dict.fromkeys(notices)), "accent")


class ProjectSide(Side):
    def __init__(self, workbench: Workbench, owner: QWidget) -> None:
        super().__init__(workbench, owner)
        self._blocks: dict[str, BlockValues] = {}
        self._rounds: Rounds | None = None
        self._resolved: object = None

    def follow(self, segment: str, tag: str) -> None:
        """Take the values that the project now gives a device."""
        resolved = self.workbench.document.resolved(segment)
        device = next((each for each in resolved.devices if each.device.tag == tag), None)
        if resolved is self._resolved and tag == self.name:
            return
        types = [block.type for block in device.blocks.values()] if device else []
        if self.sheet and (not device or self.sheet.device_type is not device.type):
            self.drop("The device's type has changed.")
        self._resolved, self.name = resolved, tag
        if device is None:
            return
        sheet = self.sheet = self.sheet or Sheet(device.type, types)
        sheet.blocks = {block.slot: block for block in types}
        self._blocks = {slot: BlockValues.of(resolved, block.name) for slot, block in device.blocks.items()}
        sheet.headers = {slot: {"BLOCK_TAG": block.block.tag} for slot, block in device.blocks.items()}
        keys = tuple(Key(slot, name) for slot, block in self._blocks.items() for name in block.expected)
        batch = Job(keys).run(sheet, self._read)
        sheet.held, sheet.problems, self._rounds = batch.values, batch.problems, Rounds(sheet)

    def is_own(self, spot: Spot) -> bool:
        line = self.sheet.plain_line(spot) if self.sheet else None
        return line is not None and line.within(self._blocks[spot.slot].downloaded) is not None

    def fetch(self, seconds: float) -> None:
        if self.sheet and self._rounds and (moments := self._rounds.missing().moments):
            self._rounds.take(batch := Job(moments=moments).run(self.sheet, self._read))
            self._say(batch.notices)
            self.changed.emit()

    def act(self, work: Callable[[Actor], T], done: Callable[[T], object]) -> None:
        if self.sheet:
            actor = Actor(self.sheet, self._read)
            try:
                self._finish(actor, done, work(actor))
            except FbconfigError as error:
                self._refused(error)

    def send(self, changes: Changes, sent: Callable[[], object]) -> None:
        def change(project: Project) -> Project:
            for slot, lines in changes.items():
                values = self._blocks[slot]
                segment = with_values(find_segment(project, values.segment), values.block, lines)
                project = with_segment(project, segment)
            return project

        count = sum(map(len, changes.values()))
        self.workbench.document.edit(f"Set {counted(count, 'value')} of {self.name}", change)
        sent()

    def _read(self, block: BlockType, name: str) -> Value:
        value = self._blocks[block.slot].expected.get(name)
        if value is None:
            raise InputError(f"The project has no value for {name}, and the device is offline.")
        return {k: v for k, v in value.items() if k != "ACTUAL"} if isinstance(value, dict) else value


class DeviceSide(Side):
    is_live = True

    def __init__(self, workbench: Workbench, owner: QWidget) -> None:
        super().__init__(workbench, owner)
        self.address: Address | None = None
        self.device: LiveDevice | None = None
        self._rounds: Rounds | None = None
        self._next: tuple[Sheet, Job] | None = None
        self.poller = Poller(workbench.connection, owner, self._read, self._got, self._failed, POLL_MS)
        workbench.connection.devices_changed.connect(self.read_again)

    @property
    def can_edit(self) -> bool:
        return not self.workbench.connection.read_only

    def watch(self, address: Address | None) -> None:
        """Edits stay while the window is offline, for the same device when it is back."""
        if address != self.address:
            self.address, self.problem = address, ""
            self.read_again()

    def read_again(self) -> None:
        if self._rounds:
            self._rounds.forget()
        self._next = None
        self.poller.poll()

    def fetch(self, seconds: float) -> None:
        if self.sheet and self._rounds and not self.problem:
            missing = self._rounds.missing()
            self._next = self.sheet, missing or self._rounds.again()
            if self.poller.timer.interval() != (interval := min(POLL_MS, round(seconds * 1000))):
                self.poller.timer.setInterval(interval)
            if missing:
                self.poller.poll()

    def act(self, work: Callable[[Actor], T], done: Callable[[T], object]) -> None:
        if self.sheet and self.device:
            actor = Actor(self.sheet, live_reader(self.device))
            finish = partial(self._finish, actor, done)
            self.workbench.connection.submit(lambda _: work(actor), finish, self._refused, self)

    def send(self, changes: Changes, sent: Callable[[], object]) -> None:
        from fbconfig.online.menus.applying import plan_edits
        from fbconfig_app.gui.change.asking import ask_and_execute

        assert self.device
        edits = {self.device.blocks[slot]: lines for slot, lines in changes.items()}

        def plan(session: Session, _: Progress) -> Change[Result]:
            return plan_edits(session, edits)

        ask_and_execute(self.workbench, plan, lambda _: sent() if isValid(self) else None)

    def applied(self, gathered: Edits) -> None:
        if self._rounds:
            self._rounds.refresh_after(spot.key for spot in gathered)
        self.read_again()

    def run_method(self, button: Button) -> None:
        if self.device and (block := self.device.blocks.get(button.slot)):
            open_method(self.workbench, block, button.method.name)

    def _read(self, session: Session) -> tuple[LiveDevice, Sheet, Batch | None] | None:
        """On the bus's thread. Another device under the same tag gets a new sheet."""
        address, known, planned = self.address, self.device, self._next
        if address is None:
            return None
        try:
            device = address.device(session)
            if planned and known is device:
                return device, planned[0], planned[1].run(planned[0], live_reader(device))
            return device, live_sheet(device), None
        except FbconfigError:
            session.forget()  # the device may come back at another address, or as another device
            raise

    def _got(self, result: tuple[LiveDevice, Sheet, Batch | None] | None) -> None:
        if result is None or self.address is None:
            return
        device, sheet, batch = result
        self.problem = ""
        if batch is None:
            self._meet(device, sheet)
        elif sheet is self.sheet and self._rounds:
            self._rounds.take(batch)
            self.sampled = time.monotonic()
            self._say(batch.notices)
        self.changed.emit()

    def _meet(self, device: LiveDevice, sheet: Sheet) -> None:
        old = self.device
        is_same = old is not None and old.device_id == device.device_id and old.type is device.type
        if self.sheet and self._rounds and is_same:
            self.sheet.blocks, self.sheet.headers = sheet.blocks, sheet.headers
            self._rounds.forget()
        else:
            self.drop("Another device answers now.")
            self.sheet, self._rounds = sheet, Rounds(sheet)
        self.device, self.name = device, device.name

    def _failed(self, error: Exception) -> None:
        self.poller.timer.setInterval(RETRY_MS)
        if self.address:
            self._next, self.problem = None, explain(error)
            self.changed.emit()
