"""Reads the timers of every node on the link."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, field

from fbconfig.errors import NoAnswerError
from fbconfig.online.commissioning.link_masters import LinkMaster, read_link_master
from fbconfig.online.commissioning.timers.settings import TIMERS, Timer
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.live_list import Node, identify_all
from fbconfig.online.live.session import Session
from fbconfig.protocol.bus import INTERFACE_ADDRESS, Capability, Vfd
from fbconfig.protocol.errors import DecodeError, DeviceError
from fbconfig.protocol.padding import has_size

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class NodeTimers:
    node: Node
    name: str
    values: Mapping[str, int] = field(default_factory=dict)
    """In the device's own units, by the timers' names. One that it lacks or refuses is left out."""
    master: LinkMaster | None = None
    problem: str = ""
    """Why its timers, or some of them, could not be read."""

    @property
    def is_master(self) -> bool:
        """Tell whether it is a link master now, or will be after a restart."""
        return self.master is not None and (self.master.running or self.master.boots_as_master)


@dataclass(frozen=True)
class LinkTimers:
    nodes: tuple[NodeTimers, ...]
    """Those with a permanent address."""
    live: frozenset[int]

    @property
    def interface(self) -> NodeTimers | None:
        return next((each for each in self.nodes if each.node.address == INTERFACE_ADDRESS), None)

    @property
    def las(self) -> NodeTimers | None:
        """Return the primary link master or, failing one, the first that runs."""
        running = [each for each in self.nodes if each.master and each.master.running]
        return min(running, key=lambda each: not (each.master and each.master.primary), default=None)

    def grouped(self, timer: Timer) -> dict[str, list[str]]:
        """Name the nodes that have each value of a timer, by the value in words."""
        names: dict[str, list[str]] = {}
        for each_node in (node for node in self.nodes if timer.name in node.values):
            names.setdefault(timer.text(each_node.values[timer.name]), []).append(each_node.name)
        return names


def read_timers(session: Session) -> LinkTimers:
    session.bus.require(Capability.MANAGEMENT)
    nodes = identify_all(session.bus)
    settled = [node for node in nodes if not node.at_default_address]
    read = each(settled, lambda node: _read_node(session, node))
    return LinkTimers(tuple(read), frozenset(node.address for node in nodes))


def _read_node(session: Session, node: Node) -> NodeTimers:
    device = LiveDevice(session.bus, session.library, node.identity, memory={})
    if node.problem:
        return NodeTimers(node, device.name, problem=node.problem)
    values, problems = {}, []
    try:
        master = read_link_master(device)
        for timer in TIMERS:
            try:
                if (value := _value(device, timer)) is not None:
                    values[timer.name] = value
            except (DeviceError, DecodeError) as error:
                problems.append(str(error))
    except (DeviceError, DecodeError, NoAnswerError) as error:
        _log.info("The timers of %s are not read: %s", device.name, error)
        return NodeTimers(node, device.name, problem=str(error))
    return NodeTimers(node, device.name, values, master, " ".join(problems))


def _value(device: LiveDevice, timer: Timer) -> int | None:
    if (index := timer.index_in(device)) is None:
        return None
    data = device.read(Vfd.MANAGEMENT, index, what=f"{timer.name} of {device.name}")
    if len(data) < timer.place.stop or not (timer.of_las or has_size(data, timer.place.stop)):
        raise DecodeError(f"{timer.name} of {device.name} is garbled: its object has {len(data)} bytes.")
    return int.from_bytes(data[timer.place])
