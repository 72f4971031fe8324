"""A device's link objects, and the connections that they make with its VCRs."""

from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, TypeAlias

from fbconfig.library.model import Parameter, Role
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig.protocol.vcr import ALERT_ADDRESS, TREND_ADDRESS, VcrEntry, VcrRole
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.blocks.function_block import FunctionBlock
from fbconfig_drivers.simulator.link.dictionary import Entry, record
from fbconfig_drivers.simulator.link.link import Sender

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.device import SimulatedDevice

Sample: TypeAlias = tuple[int, float] | None
"""A status and a value. Each execution makes a new one, so `is` tells fresh data from a repeat."""

_SOURCES = {LinkService.ALERT: ALERT_ADDRESS, LinkService.TREND: TREND_ADDRESS}


class Buffer:
    """Shows the sample before until the new one is ready."""

    __slots__ = ("_new", "_old", "_ready")

    def __init__(self) -> None:
        self._old: Sample = None
        self._new: Sample = None
        self._ready = 0

    def put(self, sample: Sample, now: int, ready: int) -> None:
        if self._ready <= now:
            self._old = self._new
        self._new, self._ready = sample, ready

    def get(self, now: int) -> Sample:
        return self._new if now >= self._ready else self._old


class Port:
    """An input or an output of a block."""

    def __init__(self, block: FunctionBlock, parameter: Parameter) -> None:
        self.block, self.name, self.data_type = block, parameter.name, parameter.data_type
        self.index = block.index + parameter.offset


class Publisher:
    def __init__(self, port: Port, selector: int) -> None:
        self.port, self.selector = port, selector
        self.buffer = Buffer()

    @property
    def data_type(self) -> object:
        return self.port.data_type

    @property
    def index(self) -> int:
        return self.port.index

    def sample(self, now: int) -> Sample:
        return self.buffer.get(now)

    def offer(self, now: int, ready: int) -> None:
        output = self.port.block.signals[self.port.name]
        self.buffer.put((output["STATUS"], output["VALUE"]), now, ready)


class Subscriber:
    def __init__(self, port: Port, remote_address: int, remote_index: int | None, stale_limit: int) -> None:
        self.port, self.remote_address = port, remote_address
        self.buffer = Buffer()
        self.remote_index, self._stale_limit = remote_index, stale_limit
        self._last: Sample = None
        self._stale = 0

    def accepts(self, publisher: Sender) -> bool:
        return publisher.data_type == self.port.data_type and self.remote_index in (None, publisher.index)

    def snap(self, now: int) -> None:
        target, sample = self.port.block.signals[self.port.name], self.buffer.get(now)
        if sample is not None and sample is not self._last:
            target["STATUS"], target["VALUE"] = self._last = sample
            self._stale = 0
        elif self._last is None:
            target["STATUS"] = status.NO_COMMUNICATION_NO_VALUE
        else:
            self._stale += 1
            if 0 < self._stale_limit < self._stale:
                target["STATUS"] = status.NO_COMMUNICATION_LAST_VALUE


class LocalWire:
    def __init__(self, port: Port, source: Port) -> None:
        self.port, self._source = port, source

    def snap(self, now: int) -> None:
        self.port.block.signals[self.port.name].update(self._source.block.signals[self._source.name])


Connection: TypeAlias = Publisher | Subscriber | LocalWire


class Connections:
    def __init__(self, device: "SimulatedDevice") -> None:
        self._device = device
        self.links = [LinkObject()] * device.type.layout.links.count
        self.open: dict[tuple[LinkObject, VcrEntry], Connection] = {}
        self.reporting: set[int] = set()
        """The alert and trend services, where a link object and its VCR are set up for them."""
        self.not_open: list[int] = []
        """The positions of link objects that are in use but lead nowhere."""

    def entry(self, position: int) -> Entry:
        return record(LinkObject, lambda: self.links[position], partial(self._put, position), whole=True)

    def _put(self, position: int, link: LinkObject) -> None:
        self._device.resource.require_unlocked()
        if link.service not in list(LinkService):
            raise DeviceError.of(Refusal.PARAMETER_CHECK, "link service")
        touched = {*self._blocks_of(self.links[position]), *self._blocks_of(link)}
        self.links[position] = link
        self.rewire()
        for block in touched:
            block.count_revision(0)

    def _blocks_of(self, link: LinkObject) -> Iterator[FunctionBlock]:
        indices = (link.local_index, link.remote_index * (link.service == LinkService.LOCAL))
        for block in map(self._device.block_at, indices):
            if link.used and isinstance(block, FunctionBlock):
                yield block

    def has_broken_link(self, block: FunctionBlock) -> bool:
        return any(block in self._blocks_of(self.links[position]) for position in self.not_open)

    def clear(self) -> None:
        self.links = [LinkObject()] * len(self.links)
        self.reopen()

    def reopen(self) -> None:
        """Forget all data in transit."""
        self.open = {}
        self.rewire()

    def rewire(self) -> None:
        """Make the connections anew. Those whose link object and VCR are unchanged go on undisturbed."""
        before, self.open, self.reporting, self.not_open = self.open, {}, set(), []
        for position, link in enumerate(self.links):
            if not link.used:
                continue
            key = (link, self._device.vcrs.at(link.vcr))
            if self._is_report_link(*key):
                self.reporting.add(link.service)
            elif connection := before.get(key) or self._connect(*key):
                self.open[key] = connection
            else:
                self.not_open.append(position)
        for block in self._device.blocks:
            if isinstance(block, FunctionBlock):
                own = [each for each in self.open.values() if each.port.block is block]
                block.connect(
                    [each for each in own if not isinstance(each, Publisher)],
                    [each for each in own if isinstance(each, Publisher)],
                )
        self._device.link.reroute()

    def _is_report_link(self, link: LinkObject, vcr: VcrEntry) -> bool:
        return vcr.role == VcrRole.SOURCE and vcr.remote_address == _SOURCES.get(LinkService(link.service))

    def _connect(self, link: LinkObject, vcr: VcrEntry) -> Connection | None:
        role = vcr.role if vcr.vfd_id == self._device.type.layout.vfd_ref else VcrRole.UNUSED
        if link.service == LinkService.PUBLISHER:
            port = self._port(link.local_index, Role.OUTPUT)
            return Publisher(port, vcr.local_address) if port and role == VcrRole.PUBLISHER else None
        port = self._port(link.local_index, Role.INPUT)
        if port and link.service == LinkService.SUBSCRIBER and role == VcrRole.SUBSCRIBER:
            remote_index = link.remote_index if self._device.dialect.checks_remote_index else None
            return Subscriber(port, vcr.remote_address, remote_index, link.stale_limit)
        source = self._port(link.remote_index, Role.OUTPUT)
        if port and source and link.service == LinkService.LOCAL and source.data_type == port.data_type:
            return LocalWire(port, source)
        return None

    def _port(self, index: int, role: Role) -> Port | None:
        block = self._device.block_at(index)
        if not isinstance(block, FunctionBlock):
            return None
        parameter = block.type.by_offset.get(index - block.index)
        if parameter and parameter.role is role and parameter.data_type in (VALUE_FLOAT, VALUE_DISCRETE):
            return Port(block, parameter)
        return None
