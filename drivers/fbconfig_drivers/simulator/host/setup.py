"""Sets the hosts up as their own engineer would, from the project's points and the blocks' scales.

A point without an address gets the one that the device at its other end holds.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import partial

from fbconfig.project.model import HostPoint, Port
from fbconfig.project.resolve import HostedBlock, ResolvedBlock, ResolvedSegment
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.bus import INTERFACE_ADDRESS
from fbconfig.protocol.datatypes import TICKS_PER_MS, as_float, as_members
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.protocol.vcr import VcrRole, publishing_node
from fbconfig_drivers.simulator.device.device import SimulatedDevice
from fbconfig_drivers.simulator.host.controller import Controller
from fbconfig_drivers.simulator.host.host import HostInput, HostOutput, SimulatedHost
from fbconfig_drivers.simulator.link.interface import make_host_node
from fbconfig_drivers.simulator.link.link import Link
from fbconfig_drivers.simulator.plant.process import Span

_BY_HAND = "HOST"


class HostSetup:
    def __init__(
        self, link: Link, resolved: ResolvedSegment, owner: Callable[[ResolvedBlock], SimulatedDevice]
    ) -> None:
        self._link, self._resolved, self._owner = link, resolved, owner

    def hosts(self) -> list[SimulatedHost]:
        """Build the project's hosts, and one for the subscribers that were made by hand for a host."""
        hosts = {each.name: self._host(each.name, each.address) for each in self._resolved.segment.hosts}
        for hosted in self._resolved.host_blocks.values():
            # Nobody knows what publishes at an unknown end, so nothing does here.
            if hosted.host.address is not None:
                hosts[hosted.host.name].outputs += self._outputs(hosts[hosted.host.name], hosted)
        by_hand = self._host(_BY_HAND, None)
        by_hand.outputs += self._outputs_by_hand(by_hand)
        return [host for host in (*hosts.values(), by_hand) if host.outputs]

    def _host(self, name: str, address: int | None) -> SimulatedHost:
        node = None
        if address is not None and INTERFACE_ADDRESS < address < FIELD_ADDRESSES.start:
            self._link.nodes.append(node := make_host_node(self._link, name, address))
        return SimulatedHost(self._link, name, node)

    def _outputs(self, host: SimulatedHost, hosted: HostedBlock) -> Iterator[HostOutput]:
        links = [k for k in self._resolved.host_links if self._resolved.crosses_bus(k)]
        sources = {k.target.parameter: k.source for k in links if k.target.block == hosted.name}
        inputs = {sources[name]: point for name, point in hosted.block.inputs.items() if name in sources}
        for name, point in hosted.block.outputs.items():
            port = Port(hosted.name, name)
            reader = next((k.target for k in links if k.source == port), None)
            if reader and point.type != "bit string":
                yield self._output(host, str(port), reader, point, inputs)

    def _outputs_by_hand(self, host: SimulatedHost) -> Iterator[HostOutput]:
        wired = {link.target for link in self._resolved.all_links}
        for loop in self._resolved.segment.loops:
            blocks = [self._resolved.blocks[tag] for tag in loop.blocks if tag in self._resolved.blocks]
            published = [port for block in blocks for port in _by_hand(block, LinkService.PUBLISHER)]
            for block in blocks:
                for reader in _by_hand(block, LinkService.SUBSCRIBER):
                    if reader not in wired and _hears_a_host(block):
                        point = HostPoint("discrete" if reader.parameter.endswith("_D") else "float")
                        yield self._output(
                            host, str(reader), reader, point, dict.fromkeys(published, HostPoint())
                        )

    def _output(
        self, host: SimulatedHost, name: str, reader: Port, point: HostPoint, inputs: Mapping[Port, HostPoint]
    ) -> HostOutput:
        """It controls the first analog measurement among `inputs`, if it is a cascade's setpoint."""
        blocks = self._resolved.blocks
        returns = (p for p in inputs if p.block == reader.block and p.parameter.startswith("BKCAL_OUT"))
        analog = (
            port
            for port in inputs
            if port.block in blocks and port.block != reader.block and port.parameter == "OUT"
        )
        is_cascade = reader.parameter.startswith("CAS_IN")
        answer = next(returns, None) if is_cascade else None
        source = next(analog, None) if reader.parameter == "CAS_IN" else None
        measured = _span(blocks[source.block], "OUT_SCALE") if source else None
        controller = Controller(
            measured,
            _span(blocks.get(reader.block), "PV_SCALE"),
            is_discrete=point.type == "discrete",
            is_automatic=measured is not None,
            setpoint=(measured.low + measured.high) / 2 if measured else 0.0,
        )
        loops = (self._resolved.home_of.get(port.block) for port in (reader, *inputs))
        period = max((loop.period_ms for loop in loops if loop), default=1000) * TICKS_PER_MS
        measurement, back = [
            HostInput(partial(self._published_at, port, inputs[port])) if port else None
            for port in (source, answer)
        ]
        return HostOutput(
            name, host, controller, partial(self._expected_at, reader, point), period, measurement, back
        )

    def _published_at(self, source: Port, point: HostPoint) -> int | None:
        if point.address is not None:
            return point.address
        block = self._resolved.blocks[source.block]
        publishers = self._owner(block).publishers().items()
        wanted = (block.slot, source.parameter)
        return next((at for at, p in publishers if (p.port.block.type.slot, p.port.name) == wanted), None)

    def _expected_at(self, reader: Port, point: HostPoint) -> tuple[int, int] | None:
        if point.address is not None:
            return point.address, point.index
        block = self._resolved.blocks.get(reader.block)
        for each in self._owner(block).subscribers() if block else ():
            if block and (each.port.block.type.slot, each.port.name) == (block.slot, reader.parameter):
                is_a_devices = (publishing_node(each.remote_address) or 0) >= FIELD_ADDRESSES.start
                return None if is_a_devices else (each.remote_address, each.remote_index or 0)
        return None


def _by_hand(block: ResolvedBlock, service: LinkService) -> Iterator[Port]:
    """Yield a block's ports that have a link object made by hand."""
    for link in block.device.entries.link_objects.values():
        parameter = block.type.by_offset.get(link.get("local_index", 0) - block.type.index)
        if parameter and link.get("service") == service:
            yield Port(block.name, parameter.name)


def _hears_a_host(block: ResolvedBlock) -> bool:
    subscribers = (vcr for vcr in block.device.entries.vcrs.values() if vcr.get("role") == VcrRole.SUBSCRIBER)
    nodes = (publishing_node(vcr.get("remote_address", 0)) or 0 for vcr in subscribers)
    return any(INTERFACE_ADDRESS <= node < FIELD_ADDRESSES.start for node in nodes)


def _span(block: ResolvedBlock | None, name: str) -> Span:
    if block and name in block.type.by_name:
        scale = as_members(block.whole_value(name))
        if (low := as_float(scale["EU_0"])) != (high := as_float(scale["EU_100"])):
            return Span(low, high)
    return Span(0.0, 100.0)
