"""A host's end of the wires. It hears and is heard only when the LAS compels a publication."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig_drivers.simulator.blocks import status
from fbconfig_drivers.simulator.clock.timeline import TICKS_PER_SECOND
from fbconfig_drivers.simulator.device.connections import Buffer, Sample
from fbconfig_drivers.simulator.host.controller import Controller, Signal
from fbconfig_drivers.simulator.link.link import Link, Sender
from fbconfig_drivers.simulator.link.node import Node

_STALE_LIMIT = 3


class HostInput:
    def __init__(self, address: Callable[[], int | None]) -> None:
        self._address, self.buffer = address, Buffer()
        self._last: Sample = None
        self._heard = 0

    @property
    def remote_address(self) -> int:
        return self._address() or 0

    def accepts(self, publisher: Sender) -> bool:
        return publisher.data_type in (VALUE_FLOAT, VALUE_DISCRETE)

    def read(self, now: int, patience: int) -> Signal:
        """Return the newest value, which turns bad when none has come for `patience` ticks."""
        sample = self.buffer.get(now)
        if sample is not None and sample is not self._last:
            self._last, self._heard = sample, now
        if self._last is None:
            return status.NO_COMMUNICATION_NO_VALUE, 0.0
        return (
            (status.NO_COMMUNICATION_LAST_VALUE, self._last[1])
            if now - self._heard > patience
            else self._last
        )


@dataclass(eq=False)
class HostOutput:
    """Its controller runs each time that the LAS asks for its value."""

    name: str
    host: "SimulatedHost"
    controller: Controller
    place: Callable[[], tuple[int, int] | None]
    """Gives its publisher address and its index, once those are known."""
    period: int
    """The longest of its own and its inputs', in ticks."""
    measurement: HostInput | None = None
    answer: HostInput | None = None
    measured: Signal | None = None
    _ran: int | None = None

    @property
    def data_type(self) -> object:
        return VALUE_DISCRETE if self.controller.is_discrete else VALUE_FLOAT

    @property
    def index(self) -> int:
        return (self.place() or (0, 0))[1]

    @property
    def condition(self) -> str:
        if not self.host.powered:
            return "no power"
        now = self.host.link.timeline.now
        is_compelled = self._ran is not None and now - self._ran <= _STALE_LIMIT * self.period
        return self.controller.state if is_compelled else "not in the LAS schedule"

    def sample(self, now: int) -> Sample:
        elapsed, self._ran = min(now - (self._ran or now), self.period), now
        self.measured, answer = (
            each.read(now, _STALE_LIMIT * self.period) if each else None
            for each in (self.measurement, self.answer)
        )
        return self.controller.execute(elapsed / TICKS_PER_SECOND, self.measured, answer)


class SimulatedHost:
    """`node` is its place on the live list. One at the interface's address, or with none, has no node."""

    def __init__(self, link: Link, name: str, node: Node | None = None) -> None:
        self.link, self.name, self.node = link, name, node
        self.outputs: list[HostOutput] = []
        self.powered = True

    def set_power(self, on: bool) -> None:
        with self.link.timeline.lock:
            self.powered = on
            if self.node:
                self.node.set_power(on)
            self.link.reroute()

    @property
    def _is_on_the_link(self) -> bool:
        return self.powered and (self.node is None or self.node.on_live_list)

    def publishers(self) -> dict[int, HostOutput]:
        places = ((each.place(), each) for each in self.outputs if self._is_on_the_link)
        return {place[0]: each for place, each in places if place}

    def subscribers(self) -> Iterator[HostInput]:
        for each in self.outputs if self._is_on_the_link else ():
            yield from filter(None, (each.measurement, each.answer))
