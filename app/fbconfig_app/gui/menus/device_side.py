"""The values of a live device, for its menus: read while they are in view, and written as one change."""

import time
from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QWidget
from shiboken6 import isValid

from fbconfig.errors import FbconfigError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.menus.acting import Actor, Changes
from fbconfig.online.menus.layout import Button
from fbconfig.online.menus.reading import Batch, Job, Rounds, live_reader, live_sheet
from fbconfig.online.menus.sheet import Sheet
from fbconfig.progress import Progress
from fbconfig_app.gui.frame.connection import Poller
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.menus.side import Edits, Side, T
from fbconfig_app.gui.parameters.live_values import POLL_MS, RETRY_MS, Address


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
        if self.address:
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

        device = self.device
        assert device

        def plan(session: Session, _: Progress) -> Change[Result]:
            return plan_edits(session, {device.blocks[slot]: lines for slot, lines in changes.items()})

        ask_and_execute(self.workbench, plan, lambda _: sent() if isValid(self) else None)

    def applied(self, gathered: Edits) -> None:
        if self._rounds:
            self._rounds.refresh_after(spot.key for spot in gathered)
        self.read_again()

    def run_method(self, button: Button) -> None:
        """A method works on what the device holds, so edits that it would not see must be settled first."""
        from fbconfig_app.gui.methods.wizard import open_method

        if self.acting or (self.sheet and self.sheet.edits):
            self.said.emit(f"Apply or discard your edits before you run {button.method.title}.", "warning")
        elif self.device:
            open_method(self.workbench, self.device.blocks[button.slot], button.method.name)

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
        if self.address is None:
            return
        if result is None:
            self.poller.poll()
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
            self.sheet.local_values = sheet.local_values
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
