"""The H1 link: who is on it, who is its LAS, and the publications that the LAS compels."""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Protocol, TypeVar

from fbconfig.errors import NoAnswerError
from fbconfig.protocol.bus import DEFAULT_ADDRESSES, Report, SmState
from fbconfig.protocol.las import LasSchedule, Sequence
from fbconfig.protocol.link_master import LinkSettingsRecord
from fbconfig.words import address_text
from fbconfig_drivers.simulator.clock.timeline import Event, Timeline, ticks
from fbconfig_drivers.simulator.link.awkward import Awkwardness
from fbconfig_drivers.simulator.traits import Traits

if TYPE_CHECKING:
    from fbconfig_drivers.simulator.device.connections import Buffer, Sample
    from fbconfig_drivers.simulator.link.link_master import LinkMaster
    from fbconfig_drivers.simulator.link.node import Node

T = TypeVar("T")

_FIRST_ADDRESS = 0x10
_PROBE = ticks(0.05)
"""The LAS probes one address in each round of the token."""


class Sender(Protocol):
    """A publisher, in a device or in a host."""

    @property
    def data_type(self) -> object: ...

    @property
    def index(self) -> int: ...

    def sample(self, now: int) -> "Sample": ...


class Listener(Protocol):
    """A subscriber, in a device or in a host."""

    buffer: "Buffer"

    @property
    def remote_address(self) -> int: ...

    def accepts(self, publisher: Sender) -> bool: ...


class Party(Protocol):
    """What has publishers and subscribers."""

    def publishers(self) -> Mapping[int, Sender]: ...

    def subscribers(self) -> Iterable[Listener]: ...


class Link:
    def __init__(self, traits: Traits) -> None:
        self.traits = traits
        self.timeline = Timeline()
        self._awkwardness = Awkwardness(self.timeline, traits)
        self.nodes: list[Node] = []
        self.live: dict[int, Node] = {}
        self.hosts: list[Party] = []
        self.las: LinkMaster | None = None
        self.noise = 0.0
        """The share of publications, reports and exchanges that are lost."""
        self.listeners: list[Callable[[Report], None]] = []
        self._holders: dict[int, Node] = {}
        """Who has each address, on the live list or not."""
        self._chance = random.Random(0)
        self._schedule: LasSchedule | None = None
        self._compelling: list[Event] = []
        self._scheduled_time = 0
        self._routes: dict[int, tuple[Sender, list[Listener]]] | None = None

    @property
    def unscheduled_time(self) -> int:
        return self.timeline.now - self._scheduled_time

    @property
    def probe_round(self) -> int:
        """Return how long the LAS takes to probe every polled address at which it has no device."""
        unpolled = _unpolled(self.las.settings) if self.las else range(0)
        permanent = (each for each in range(_FIRST_ADDRESS, DEFAULT_ADDRESSES.start) if each not in unpolled)
        return _PROBE * sum(each not in self.live for each in (*permanent, *DEFAULT_ADDRESSES))

    def settle(self) -> None:
        """Follow any change of power, address, link settings, primary flag or LAS schedule."""
        self._give_addresses()
        self._elect_las()
        self._admit()
        self._follow_schedule()
        self.reroute()
        for node in self.nodes:
            node.follow_state()

    def holder(self, address: int) -> "Node | None":
        return self._holders.get(address)

    def release_address(self, node: "Node") -> None:
        self._holders = {address: other for address, other in self._holders.items() if other is not node}
        self.live = {address: other for address, other in self.live.items() if other is not node}

    def _give_addresses(self) -> None:
        """A device that finds its address taken loses it, and goes to a default address if one is free."""
        for node in self.nodes:
            if not node.running or self._holders.get(node.address) is node:
                continue
            if node.permanent_address in self._holders:
                node.permanent_address = None
            free = (address for address in DEFAULT_ADDRESSES if address not in self._holders)
            node.address = node.permanent_address or next(free, 0)
            if node.address:
                self._holders[node.address] = node

    def _elect_las(self) -> None:
        """A primary claims the role. Failing that the LAS stays, or the lowest V(ST) x V(TN) takes over."""
        masters = [
            node.master
            for node in self._holders.values()
            if node.master and node.master.active and node.state is SmState.OPERATIONAL
        ]
        if primaries := [master for master in masters if master.primary]:
            self.las = min(primaries, key=lambda master: master.node.address)
        elif self.las not in masters:
            self.las = min(masters, key=lambda m: m.settings.slot_time * m.node.address, default=None)

    def _admit(self) -> None:
        """A device must be able to follow the LAS's timing, and to join it must be at a polled address."""
        if self.las is None:
            self.live = {}
            return
        settings = self.las.settings
        unpolled = _unpolled(settings)
        self.live = {
            address: node
            for address, node in self._holders.items()
            if node.master is self.las
            or (
                _can_follow(node, settings)
                and (address in self.live or address in DEFAULT_ADDRESSES or address not in unpolled)
            )
        }

    def _follow_schedule(self) -> None:
        schedule = self.las.schedule if self.las else None
        if schedule == self._schedule:
            return
        for event in self._compelling:
            event.cancel()
        self._schedule = schedule
        self._compelling = [
            self.timeline.every(period, sequence.start, partial(self._compel, sequence))
            for period, sequence in self._sequences()
        ]

    def _sequences(self) -> list[tuple[int, Sequence]]:
        subs = self._schedule.sub_schedules if self._schedule else ()
        return [(sub.period, sequence) for sub in subs for sequence in sub.sequences]

    def next_gap(self, earliest: int, duration: int) -> int:
        """Return the first time at which a frame fits between publications, or else `earliest`."""
        sequences, start = self._sequences(), earliest
        while self._schedule and start - earliest <= self._schedule.macrocycle:
            ends = [
                start - since + sequence.duration
                for period, sequence in sequences
                if (since := (start + duration - 1 - sequence.start) % period - duration + 1)
                < sequence.duration
            ]
            if not ends:
                return start
            start = max(ends)
        return earliest

    def reroute(self) -> None:
        """Route the publications anew, after a VCR, a link object or an address has changed."""
        self._routes = None

    def _find_routes(self) -> dict[int, tuple[Sender, list[Listener]]]:
        listening = defaultdict(list)
        parties: list[Party] = [*self.hosts, *self.live.values()]
        for node in parties:
            for subscriber in node.subscribers():
                listening[subscriber.remote_address].append(subscriber)
        return {
            address: (publisher, [each for each in listening[address] if each.accepts(publisher)])
            for node in parties
            for address, publisher in node.publishers().items()
        }

    def _compel(self, sequence: Sequence) -> None:
        if self._routes is None:
            self._routes = self._find_routes()
        now = self.timeline.now
        self._scheduled_time += sequence.duration
        for element in sequence.elements:
            if (route := self._routes.get(element.address)) and not self._lost():
                publisher, subscribers = route
                sample = publisher.sample(now)
                for subscriber in subscribers:
                    subscriber.buffer.put(sample, now, now + sequence.duration)

    def _lost(self) -> bool:
        return self.noise > 0 and self._chance.random() < self.noise

    def report(self, report: Report) -> None:
        if report.address in self.live and not self._lost():
            for listener in self.listeners:
                listener(report)

    def deliver(self, address: int, action: Callable[["Node"], T]) -> T:
        """Carry out one exchange.

        Noise takes the request or the answer, so a lost write may have taken effect.
        """
        node = self.live.get(address)
        lost = node is not None and node is not self.nodes[0] and self._lost()
        if node is not None and not (lost and self._chance.random() < 0.5):
            answer = self._awkwardness.serve(partial(action, node))
            if not lost:
                return answer
        raise NoAnswerError(f"The device at address {address_text(address)} does not answer.")


def _unpolled(settings: LinkSettingsRecord) -> range:
    return range(settings.first_unpolled, settings.first_unpolled + settings.unpolled_count)


def _can_follow(node: "Node", settings: LinkSettingsRecord) -> bool:
    needs = node.type.timing
    return (
        settings.slot_time >= needs.slot_time
        and settings.slot_time * settings.response_delay >= needs.slot_time * needs.response_delay
        and settings.inter_pdu_delay >= needs.inter_pdu_delay
    )
