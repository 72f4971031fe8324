"""A device's block schedule: the macrocycle and the start entries, and the executions that they cause."""

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING

from fbconfig.library.model import Span
from fbconfig.protocol import system
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.system import BlockStart
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.clock.timeline import Event
from fbconfig_drivers.simulator.link.dictionary import Dictionary, Entry, number, record
from fbconfig_drivers.simulator.traits import Trait

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice


class Scheduler:
    def __init__(self, device: "SimulatedDevice") -> None:
        self._device = device
        self._events: list[Event] = []
        self._busy_until = 0
        self.outdated: set[int] = set()
        """The indices of the blocks whose starts were loaded before the last change of a tag."""
        self.reset()

    def reset(self) -> None:
        """Go back to the schedule that the device ships with."""
        device = self._device
        self.version = 0
        self.outdated.clear()
        self.macrocycle = device.dialect.factory_macrocycle_ms * TICKS_PER_MS
        self.starts = [BlockStart()] * device.type.limits.block_starts
        for position, (slot, offset_ms) in enumerate(device.dialect.factory_starts_ms[: len(self.starts)]):
            if block := device.type.by_slot.get(slot):
                offset = offset_ms * TICKS_PER_MS
                self.starts[position] = BlockStart(offset, block.index, device.type.layout.vfd_ref)

    def add_to(self, dictionary: Dictionary) -> None:
        layout = self._device.type.layout
        macrocycle = number(4, lambda: self.macrocycle, self._set_macrocycle)
        dictionary.add(Span(layout.sync.start + system.MACROCYCLE_OFFSET, 1), [macrocycle])
        dictionary.add(layout.block_schedule, [number(2, lambda: self.version, self._set_version)])
        first = layout.block_schedule.start + system.FIRST_START_OFFSET
        dictionary.add_run(first, len(self.starts), self._entry)

    def _entry(self, position: int) -> Entry:
        return record(BlockStart, lambda: self.starts[position], partial(self._set_start, position))

    def _set_macrocycle(self, macrocycle: int) -> None:
        if 0 < macrocycle < max(self._device.type.limits.min_cycle_ms, 1) * TICKS_PER_MS:
            raise DeviceError.of(Refusal.EXCEEDS_LIMIT, "MIN_CYCLE_T")
        self.macrocycle = macrocycle
        self.arm()

    def _set_version(self, version: int) -> None:
        self.version = version
        if not version:
            self.starts = [BlockStart()] * len(self.starts)
            self.arm()

    def _set_start(self, position: int, start: BlockStart) -> None:
        self.starts[position] = start
        self.outdated.discard(start.block_index)
        self.arm()

    def outdate(self) -> None:
        if Trait.STALE_SCHEDULE in self._device.traits:
            self.outdated = {start.block_index for start in self.starts if start.used}

    def arm(self) -> None:
        """Start what the entries say from now on. An entry that names no block or time does nothing."""
        for event in self._events:
            event.cancel()
        device = self._device
        blocks = {block.index: block for block in device.blocks if isinstance(block, FunctionBlock)}
        starts = [
            start
            for start in self.starts
            if start.offset < self.macrocycle
            and start.block_index in blocks
            and start.vfd_ref == device.type.layout.vfd_ref
        ]
        repeats = Counter(start.block_index for start in starts)
        for index, block in blocks.items():
            block.set_period(self.macrocycle // repeats[index] if repeats[index] else 0)
        self._events = [
            device.timeline.every(
                self.macrocycle, start.offset, partial(self._run, blocks[start.block_index])
            )
            for start in starts
            if device.executing
        ]

    def _run(self, block: FunctionBlock) -> None:
        """A device runs one block at a time, so the results of one that starts too early come late."""
        now = self._device.timeline.now
        self._busy_until = min(max(now, self._busy_until), now + self.macrocycle) + block.execution_time
        block.execute(now, self._busy_until)
