"""The ways from a block, through another host, to the inputs that this host feeds.

What a host does with a value cannot be read from it. The project may say so. Where it does not, an output
that is published for no device is taken to reach every input that a host feeds.
"""

from collections.abc import Callable
from functools import cached_property

from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import Wire, Wiring
from fbconfig.project.model import Link, Port


class HostPaths:
    def __init__(self, session: Session, wiring: Wiring, is_alive: Callable[[Wire], bool]) -> None:
        """`is_alive` tells a wire that a host feeds from one whose far end is gone."""
        self._session, self._wiring, self._is_alive = session, wiring, is_alive
        self._resolved = session.segment
        self._links = [k for k in self._resolved.host_links if not k.is_feedback] if self._resolved else []
        self._known: dict[LiveBlock, list[Wire]] = {}

    def out_of(self, block: LiveBlock) -> list[Wire]:
        """Return a wire from each output that a host reads to each input that it may reach there."""
        if block not in self._known:
            self._known[block] = [
                wire._replace(source=block, output=output)
                for output in self._read_by_a_host(block)
                for wire in self._reached_from(self._port(block, output))
            ]
        return self._known[block]

    def feeds(self, block: LiveBlock, port: str) -> bool:
        """Tell whether a host gives this input its value."""
        if not self._wiring.is_readable:
            return any(link.target == self._port(block, port) for link in self._links)
        wire = self._wiring.into(block).get(port)
        return wire is not None and wire.source is None and self._is_alive(wire)

    def is_told_of_holds(self, reader: LiveBlock) -> bool:
        """Tell whether a block publishes its BKCAL_OUT, by which a host's controller stops and tracks."""
        if self._wiring.is_readable:
            return any(name.startswith("BKCAL_OUT") for name in self._wiring.published(reader))
        sources = (link.source for link in self._resolved.host_links) if self._resolved else ()
        name = self._port(reader, "").block
        return any(port.block == name and port.parameter.startswith("BKCAL_OUT") for port in sources)

    def _read_by_a_host(self, block: LiveBlock) -> list[str]:
        name = self._port(block, "").block
        planned = [link.source.parameter for link in self._links if link.source.block == name]
        if not self._wiring.is_readable:
            return list(dict.fromkeys(planned))
        published = [each for each in self._wiring.published(block) if not each.startswith("BKCAL")]
        heard = (
            {w.output for w in self._wiring.out_of(block) if w.reader.device != block.device}
            if published
            else ()
        )
        return [each for each in published if each in planned or not (each in heard or block.type.is_output)]

    def _reached_from(self, output: Port) -> list[Wire]:
        way = [link for link in self._links if link.source == output]
        for link in way:
            if self._resolved and link.target.block in self._resolved.host_blocks:
                way += [k for k in self._links if k.source.block == link.target.block and k not in way]
        if not way or not all(map(self._is_described, way)):
            return self._fed
        reached = {link.target for link in way}
        others = {link.target for link in self._links if self._is_described(link)} - reached
        return [wire for wire in self._fed if self._port(wire.reader, wire.input) not in others]

    def _is_described(self, link: Link) -> bool:
        """A host with no address stands for an end that nobody knows."""
        hosted = self._resolved.host_blocks if self._resolved else {}
        ends = (hosted.get(port.block) for port in (link.source, link.target))
        return all(end.host.address is not None for end in ends if end)

    @cached_property
    def _fed(self) -> list[Wire]:
        if self._wiring.is_readable:
            return [w for w in self._wiring.from_outside() if not w.is_feedback and self._is_alive(w)]
        blocks = {self._port(block, "").block: block for block in self._session.blocks()}
        targets = (link.target for link in self._links if link.target.block in blocks)
        return [Wire(None, "", blocks[port.block], port.parameter) for port in targets]

    def _port(self, block: LiveBlock, parameter: str) -> Port:
        """Name a parameter as the project does."""
        devices = self._resolved.devices if self._resolved else ()
        planned = next((d.blocks.get(block.slot) for d in devices if d.device.tag == block.device.tag), None)
        return Port(planned.name if planned else "", parameter)
