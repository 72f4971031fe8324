"""Writing values to a live block: plan, show, ask, write."""

from collections.abc import Sequence

from fbconfig.errors import RefusedError
from fbconfig.library.values.lines import Line
from fbconfig.library.values.values import merge, to_plain
from fbconfig.online.change.executor import execute, power_notices
from fbconfig.online.change.writes import PlannedWrite, plan_located, plan_writes
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import patiently
from fbconfig.online.live.session import Located, Session
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.records import mode_text
from fbconfig_app.gui.frame.bus_badge import BusDialog
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, Label, Table, scrolling


def require_same_device(session: Session, block: LiveBlock) -> None:
    """Refuse if the block's device is no longer the one at its address.

    At the bench, the next transmitter often comes up at the address of the last.
    """
    device = block.device
    if (
        session.bus is not device.bus
        or patiently(lambda: session.bus.identify(device.address)).device_id != device.device_id
    ):
        session.forget()
        raise RefusedError(f"Another device than {device.name} is now at its address. Nothing was written.")


def ask_to_write(workbench: Workbench, block: LiveBlock, changes: Sequence[tuple[Line, Value]]) -> None:
    def plan(session: Session) -> list[PlannedWrite]:
        session.bus.require(Capability.WRITE)
        require_same_device(session, block)
        return _planned(block, changes)

    workbench.connection.submit(plan, lambda writes: WriteDialog(workbench, writes).open())


def _planned(block: LiveBlock, changes: Sequence[tuple[Line, Value]]) -> list[PlannedWrite]:
    """One write for each parameter, so that a scale's members go together."""
    parts: dict[str, Value] = {}
    for line, value in changes:
        name = line.parameter.name
        whole = merge(block.read(name), parts[name]) if name in parts else block.read(name)
        parts[name] = merge(parts.get(name), line.placed(value, whole))
    shown = {line.parameter.name: line.parameter for line, _ in changes}
    names = sorted(parts, key=lambda name: name == "MODE_BLK")
    return [
        plan_located(Located(block, block.parameter(n), None), to_plain(shown[n], parts[n])) for n in names
    ]


class WriteDialog(BusDialog):
    def __init__(self, workbench: Workbench, writes: list[PlannedWrite]) -> None:
        self._blocks = list(dict.fromkeys(write.place.block for write in writes))
        self._names = self._blocks[0].name if len(self._blocks) == 1 else f"{len(self._blocks)} blocks"
        super().__init__(workbench, workbench.connection, f"Write to {self._names}?", "Write", self._write)
        self._workbench, self._writes = workbench, writes
        self.table = Table(["Parameter", "Now", "New"])
        self.table.set_rows(cells for write in writes for cells in _rows(write))
        self.table.setMinimumWidth(560)
        self.table.setFixedHeight(min(260, 40 + 24 * self.table.topLevelItemCount()))
        self.form.addRow(self.table)
        if cautions := dict.fromkeys(caution for write in writes for caution in _cautions(write)):
            notes = scrolling(Label("\n".join(cautions), "warning", wrap=True))
            notes.setFixedHeight(min(len(cautions), 4) * 2 * self.fontMetrics().lineSpacing())
            self.form.addRow(notes)

    def _write(self) -> None:
        workbench, blocks, names, writes = self._workbench, self._blocks, self._names, self._writes

        def write(session: Session) -> None:
            for block in blocks:
                require_same_device(session, block)
            execute(plan_writes(session, writes))

        def done(_: None) -> None:
            for each in writes:
                workbench.log(f"Wrote {each}")
            slow = power_notices(block.device.device_id for block in blocks if not block.device.bus.simulated)
            workbench.notify(f"Written to {names}. {''.join(slow)}", "warning" if slow else "good")
            workbench.connection.devices_changed.emit()

        def failed(error: Exception) -> None:
            workbench.show_error(error)
            workbench.connection.devices_changed.emit()

        workbench.connection.submit(write, done, failed)


def _rows(write: PlannedWrite) -> list[list[str | Cell]]:
    part, place = write.place.part, write.place.name.removesuffix(write.place.part.name)
    old, new = {part.name: write.old}, {part.name: write.new}
    leaves = [leaf for leaf in Line(part, (), part).leaves() if leaf.within(new) is not None]
    changed = [leaf for leaf in leaves if leaf.within(new) != leaf.within(old)] or leaves
    return [
        [place + k.name, k.text(k.within(old), {}), Cell(k.text(k.within(new), {}), bold=True)]
        for k in changed
    ]


def _cautions(write: PlannedWrite) -> list[str]:
    block, parameter, cautions = write.place.block, write.place.parameter, []
    if write.mode:
        needed, back = mode_text(write.mode), mode_text(write.target)
        follows = "" if block.type.is_function_block else " The device's function blocks stop meanwhile."
        cautions.append(f"{block.name} goes to {needed} for this, then back to {back}.{follows}")
    if parameter.calibration:
        cautions.append(f"{parameter.name} changes the device's calibration.")
    return cautions
