"""Trend objects: each samples one parameter, and reports every sixteen samples."""

from collections import deque
from statistics import fmean
from typing import TYPE_CHECKING

from fbconfig.protocol.application import (
    TREND_SAMPLES,
    LinkService,
    SampleType,
    TrendKind,
    TrendReport,
    TrendSetup,
)
from fbconfig.protocol.bus import Report
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.blocks.numbers import single
from fbconfig_drivers.simulator.device.room import can_grow
from fbconfig_drivers.simulator.link.dictionary import Variable, member_sizes
from fbconfig_drivers.simulator.traits import Trait

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

_SETUP_MEMBERS = 4
_SAMPLED = {TrendKind.FLOAT: VALUE_FLOAT, TrendKind.DISCRETE: VALUE_DISCRETE}


def make_trends(device: "SimulatedDevice") -> "list[Trend]":
    """Make the trend objects. Those that the files call neither float nor discrete are of bit strings."""
    span, limits = device.type.layout.trends, device.type.limits
    count = span.count + (Trait.BIT_STRING_TREND in device.traits and can_grow(device.type, span))
    kinds = [TrendKind.FLOAT] * limits.float_trends + [TrendKind.DISCRETE] * limits.discrete_trends
    kinds += [TrendKind.BIT_STRING] * (count - len(kinds))
    return [Trend(device, span.start + number, kind) for number, kind in enumerate(kinds[:count])]


class Trend:
    def __init__(self, device: "SimulatedDevice", index: int, kind: TrendKind) -> None:
        self._device, self._index, self._kind = device, index, kind
        self._discrete = kind is not TrendKind.FLOAT
        self._block: FunctionBlock | None = None
        self._name = ""
        self._samples = deque([(0, 0.0 if not self._discrete else 0)] * TREND_SAMPLES, TREND_SAMPLES)
        self._between: list[float] = []
        self._fresh = 0
        self._due = 0
        self._last_update = 0
        self.setup = TrendSetup()

    def read(self, sub_index: int | None) -> bytes:
        return self._variable().read(sub_index)

    def write(self, data: bytes, sub_index: int | None) -> None:
        if (sub_index or 0) > _SETUP_MEMBERS:
            raise DeviceError.of(Refusal.NEVER_WRITABLE)
        self._variable().write(data, sub_index)

    def _variable(self) -> Variable:
        samples = (1,) * TREND_SAMPLES + (self._kind.value.size,) * TREND_SAMPLES
        return Variable(self._pack, self._put, (*member_sizes(TrendSetup), 8, *samples))

    def _pack(self) -> bytes:
        statuses, samples = zip(*self._samples, strict=True)
        return TrendReport(self.setup, self._last_update, statuses, samples, self._kind).pack()

    def _put(self, data: bytes) -> None:
        self._device.resource.require_unlocked()
        setup = TrendSetup.unpack(data)
        if setup.sample_type > max(SampleType):
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "sample type")
        self.set_up(setup)

    def set_up(self, setup: TrendSetup) -> None:
        """Take a new set-up.

        It is written member by member, so a set-up that makes no sense yet just takes no samples.
        """
        if self._block:
            self._block.trends.remove(self)
        self.setup, self._block, self._fresh, self._due, self._between = setup, None, 0, 0, []
        block = self._device.block_at(setup.block_index)
        if not isinstance(block, FunctionBlock) or block.index != setup.block_index:
            return
        parameter = block.type.by_offset.get(setup.relative_index)
        fitting = _SAMPLED.get(self._kind)
        if parameter and parameter.data_type == fitting and setup.sample_type and setup.interval:
            self._block, self._name = block, parameter.name
            block.trends.append(self)

    def sample(self, block: FunctionBlock, now: int) -> None:
        status, value = block.signals[self._name]["STATUS"], block.signals[self._name]["VALUE"]
        if self.setup.sample_type == SampleType.AVERAGE and not self._discrete:
            self._between.append(value)
        if now < self._due:
            return
        if not self._discrete:
            value = single(fmean(self._between) if self._between else value)
        self._samples.append((status, value))
        self._between, self._due = [], now + self.setup.interval
        self._last_update = self._device.timeline.time_value
        self._fresh = (self._fresh + 1) % TREND_SAMPLES
        if not self._fresh and LinkService.TREND in self._device.connections.reporting:
            self._device.link.report(Report(self._device.address, self._index, self._pack()))
