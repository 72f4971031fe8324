"""The device's side of the editor: one live block, read again and again, and written on request."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from fbconfig.errors import FbconfigError, InputError, RefusedError
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.library.values.lines import Line, Values
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.protocol.datatypes import Value
from fbconfig_app.gui.frame.connection import Poller
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench

POLL_MS = 1000
RETRY_MS = 4000
ALL_DYNAMIC_VIEW = 3
BATCH_SECONDS = 0.25
"""While a block is being read, what has arrived is shown so often."""


@dataclass(frozen=True)
class Address:
    """Of a live block: in the device with this tag or, where one is given, this id."""

    slot: str
    tag: str = ""
    device_id: str = ""

    def device(self, session: Session) -> LiveDevice:
        if not self.device_id:
            return session.device(self.tag)
        if found := next((d for d in session.devices() if d.device_id == self.device_id), None):
            return found
        raise InputError(f"The device {self.device_id} is not on the bus.")

    def block(self, session: Session) -> LiveBlock:
        device = self.device(session)
        if self.slot not in device.blocks:
            raise InputError(f"{device.name} on the bus has no block {self.slot}.")
        return device.blocks[self.slot]


@dataclass(frozen=True)
class Reading:
    address: Address
    block: LiveBlock
    device_type: DeviceType | None
    values: Values
    pending: Sequence[str] = ()
    """The parameters that have yet to be read."""


def read(session: Session, address: Address, last: Reading | None, in_view: Collection[str]) -> Reading:
    """Read one view while ST_REV stands still, and everything when it has moved, a batch at a time."""
    try:
        block = address.block(session)
        values: Values = {}
        pending: Sequence[str] = list(block.type.by_name)
        if last and last.address == address and last.block is block and last.pending:
            values, pending = last.values, last.pending
        elif last and last.address == address and last.block is block:
            names = (p.name for p in block.type.parameters if p.dynamic or p.name in ("ST_REV", "MODE_BLK"))
            fresh = block.read_view(ALL_DYNAMIC_VIEW) or {n: block.read(n) for n in names if n in last.values}
            if fresh.get("ST_REV") == last.values.get("ST_REV"):
                return Reading(address, block, last.device_type, {**last.values, **fresh})
        # ST_REV comes first, so that a change between two batches shows at the next look.
        order = sorted(pending, key=lambda name: (name != "ST_REV", name not in in_view))
        arrived, rest = block.read_for(order, BATCH_SECONDS)
        return Reading(address, block, block.device.type, {**values, **arrived}, rest)
    except FbconfigError:
        session.forget()  # the device may come back at another address, or as another device
        raise


class LiveValues(QObject):
    changed = Signal()

    def __init__(self, workbench: Workbench, owner: QWidget) -> None:
        super().__init__(owner)
        self._workbench = workbench
        self.address: Address | None = None
        self.reading: Reading | None = None
        """The last one that is whole."""
        self.arriving: Reading | None = None
        self.in_view: Collection[str] = ()
        """The parameters to read first."""
        self.problem = ""
        """Why the values are stale."""
        self._reusable: Reading | None = None
        self.poller = Poller(workbench.connection, owner, self._read, self._got, self._failed, POLL_MS)
        workbench.connection.devices_changed.connect(self.read_again)

    @property
    def can_write(self) -> bool:
        """Tell whether the block is found. A write reads for itself what it relies on."""
        return self.shown is not None and not self.problem and not self._workbench.connection.read_only

    @property
    def shown(self) -> Reading | None:
        """Return what has arrived, over the last whole reading of the same block."""
        old, new = self.reading, self.arriving
        if old and new and old.block == new.block:
            return replace(new, values={**old.values, **new.values})
        return new or old

    def values_as(self, block_type: BlockType) -> Values:
        """Return the values that have the form which this type gives them."""
        if (shown := self.shown) is None:
            return {}
        live, own = shown.block.type.by_name, block_type.by_name
        values = shown.values.items()
        return {
            name: value
            for name, value in values
            if name in own and own[name].data_type == live[name].data_type
        }

    def watch(self, address: Address | None) -> None:
        if address != self.address:
            self.address, self.reading, self.arriving, self.problem = address, None, None, ""
            self.read_again()

    def read_again(self) -> None:
        self._reusable = None
        self.poller.poll()

    def require_writable(self) -> Reading:
        if self._workbench.connection.read_only:
            raise RefusedError("This connection is a visitor's, which only reads. Connect again to write.")
        if (shown := self.shown) is None or self.problem:
            raise RefusedError(f"The block has not been read, so it is not written. {self.problem}")
        return shown

    def write(self, changes: Sequence[tuple[Line, Value]]) -> None:
        from fbconfig_app.gui.parameters.writes import ask_to_write

        ask_to_write(self._workbench, self.require_writable().block, changes)

    def _read(self, session: Session) -> Reading | None:
        address = self.address
        return read(session, address, self._reusable, self.in_view) if address else None

    def _got(self, reading: Reading | None) -> None:
        self.poller.timer.setInterval(POLL_MS)
        if reading and reading.address == self.address and reading.pending:
            self.arriving = self._reusable = reading
            self.changed.emit()
            self.poller.poll()
        elif reading and reading.address == self.address:
            old = self.reading
            news = self.problem or self.arriving or old != reading or (old and old.block is not reading.block)
            self.reading, self._reusable, self.arriving, self.problem = reading, reading, None, ""
            if news:
                self.changed.emit()
        elif self.address:
            self.poller.poll()

    def _failed(self, error: Exception) -> None:
        self.poller.timer.setInterval(RETRY_MS)
        if self.address:
            self._reusable, self.problem = None, explain(error)
            self.changed.emit()
