"""A device on the bus as a method's device, inside a change that is being carried out."""

import logging
from contextlib import nullcontext
from typing import Any
from weakref import WeakKeyDictionary

from fbconfig.errors import BusError, RefusedError
from fbconfig.library.menus import BLOCK
from fbconfig.library.methods.names import Target, header_values
from fbconfig.library.values.values import to_plain
from fbconfig.online.change import executor
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.methods.device import Changes, Device, changed, part_of
from fbconfig.online.methods.record import Findings
from fbconfig.protocol.application import BlockHeader
from fbconfig.protocol.bus import Bus, Vfd
from fbconfig.protocol.datatypes import Array, Value
from fbconfig.protocol.errors import DeviceError

_log = logging.getLogger(__name__)

_WATCH_SECONDS = 1.0
_kept: WeakKeyDictionary[Bus, dict[str, dict[tuple[str, str], Any]]] = WeakKeyDictionary()


def kept_for(device: LiveDevice) -> dict[tuple[str, str], Any]:
    """Return what the host holds for a device's description, for as long as its bus is open."""
    return _kept.setdefault(device.bus, {}).setdefault(device.device_id, {})


def is_switch(target: Target) -> bool:
    """Tell whether a value is a target mode or switches a simulation, which must not outlast a cut."""
    return str(target.place) == "MODE_BLK.TARGET" or target.step == "ENABLE_DISABLE"


class MethodDevice(Device):
    def __init__(self, run: executor.Run, device: LiveDevice, findings: Findings) -> None:
        super().__init__([block.type for block in device.blocks.values()], kept_for(device))
        self.switched: dict[tuple[LiveBlock, str], tuple[Target, Value]] = {}
        """The modes and simulations that the method has changed, and the journal would put back."""
        self.lasting: dict[tuple[LiveBlock, str], tuple[Target, Value]] = {}
        """Those that stay changed."""
        self._before: dict[tuple[LiveBlock, str], Value | None] = {}
        self._run, self._device, self._findings = run, device, findings
        self._watched = self.now()
        self._operates = False

    def read(self, whole: Target) -> Value:
        block = self._device.blocks[whole.block.slot]
        if whole.place.area == BLOCK:
            header = self._device.read_as(BlockHeader.unpack, Vfd.FUNCTION_BLOCKS, block.index)
            return header_values(header)[whole.place.name]
        self.watch()
        value = block.read(whole.place.name)
        self._findings.note_read(whole, value)
        return value

    def write(self, whole: Target, changes: Changes) -> None:
        block, name = self._device.blocks[whole.block.slot], whole.place.name
        if not self._run.change.edits:
            raise RefusedError(f"The method was taken to be one that only reads, and may not write {name}.")
        self._watch_now()
        with audit.at_any_cost() if self.is_aborting else nullcontext():
            held = block.read(name)
            self._findings.note_write(whole, changes, held)
            switch = next((leaf for leaf in map(whole.at, changes) if is_switch(leaf)), None)
            others = {step: value for step, value in changes.items() if not switch or step != switch.step}
            if None in others or isinstance(whole.parameter.data_type, Array):
                block.write(name, changed(held, others))
            elif others:
                block.write(name, {str(step): value for step, value in others.items()})
            if switch:
                self._switch(block, switch, changes[switch.step], part_of(held, switch.step))
        if not (switch or whole.parameter.dynamic):
            self._run.stored.add(self._device.device_id)

    def _switch(self, block: LiveBlock, target: Target, value: Value, held: Value | None) -> None:
        """Write a mode or a simulation's switch, journalled unless it goes back to what it was."""
        path = str(target.place)
        self._operates |= block.type.is_function_block and target.step == "TARGET"
        is_back = value == self._before.setdefault((block, path), held)
        if is_back or self.is_aborting:
            block.write(path, value)
        else:
            self._run.write_for_now(block, path, to_plain(target.part, value))
        self.switched[block, path] = target, value
        if is_back or self.is_aborting:
            self.settle(block, path)

    def settle(self, block: LiveBlock, path: str) -> None:
        """Let a mode or a simulation stay as the method has set it."""
        self._run.leave(block, path)
        self.lasting[block, path] = self.switched.pop((block, path))
        if self.lasting[block, path][1] == self._before[block, path]:
            del self.lasting[block, path]

    def watch(self) -> None:
        if self.now() - self._watched >= _WATCH_SECONDS:
            self._watch_now()

    def _watch_now(self) -> None:
        """Once a method sets the modes of function blocks, its doing cannot be told from an operator's."""
        try:
            if not (self.is_aborting or self._operates):
                self._run.watch()
        except (BusError, DeviceError) as error:
            _log.info("The held blocks were not looked at: %s", error)
        self._watched = self.now()

    def dictionary_text(self, key: int) -> str | None:
        return self._device.library.dictionary_text(key)

    def now(self) -> float:
        return self._device.bus.now()

    def sleep(self, seconds: float) -> None:
        self._device.bus.sleep(seconds)
