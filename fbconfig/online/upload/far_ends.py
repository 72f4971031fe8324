"""Gives each wire that leaves the devices an end in the project: at a host, or at one that nobody knows.

A subscriber names its publisher's node, so a host that publishes is known by its address. Who reads a
publication cannot be told from the bus. Only a BKCAL_OUT is taken to go back to its cascade's source.
"""

from dataclasses import replace

from fbconfig.design.rules import Rules
from fbconfig.online.upload.reading import FarEnd, Running
from fbconfig.project.lookup import tags_in, with_host_point
from fbconfig.project.model import Host, HostBlock, HostPoint, Link, Port, Segment
from fbconfig.project.naming import TAG_LENGTH, free_name
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.bus import INTERFACE_ADDRESS
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.protocol.structures import VALUE_DISCRETE, VALUE_FLOAT
from fbconfig.protocol.vcr import publishing_node

UNKNOWN = "UNKNOWN"
_TYPES = {VALUE_FLOAT: "float", VALUE_DISCRETE: "discrete"}


class FarEnds:
    def __init__(self, resolved: ResolvedSegment, running: Running, rules: Rules) -> None:
        self._resolved, self._running, self._rules = resolved, running, rules
        self._segment = resolved.segment
        self._sources: dict[int, Port] = {}
        self._masters: dict[str, Port] = {}
        """By a block's name, the point that feeds its cascade input."""
        self.notes: list[str] = []

    def segment(self) -> Segment:
        """Return the segment with a wire for each far end that it does not account for yet."""
        for end in sorted(self._running.far_ends, key=lambda end: (not end.is_read, end.port)):
            if not self._is_made_by_hand(end):
                (self._take_source if end.is_read else self._take_reader)(end)
        return self._segment

    def _is_made_by_hand(self, end: FarEnd) -> bool:
        by_hand = self._resolved.blocks[end.port.block].device.entries.link_objects.values()
        is_wired = any(end.port in (link.source, link.target) for link in self._resolved.all_links)
        return not is_wired and any(link.get("local_index") == end.link.local_index for link in by_hand)

    def _is_away(self, block: str) -> bool:
        """Tell whether a block is the project's, in a device that is off the bus or does not have it yet."""
        return block in self._resolved.blocks and block not in self._running.executions

    def _take_source(self, end: FarEnd) -> None:
        old = next((link for link in self._resolved.all_links if link.target == end.port), None)
        node = publishing_node(end.address)
        if (
            old
            and self._is_away(old.source.block)
            and node == self._resolved.node_of(old.source.block).address
        ):
            return
        limit = None if end.link.stale_limit == self._rules.stale_limit else end.link.stale_limit
        point = HostPoint(self._type(end), end.address, end.link.remote_index, limit)
        known = old and self._resolved.point(old.source)
        if old and known and known.address in (None, end.address):
            source = old.source
            self._segment = with_host_point(self._segment, source, point)
        else:
            source = (
                self._sources.get(end.address) or self._stored(end.address) or self._new_source(end, point)
            )
            self._wire(end, Link(source, end.port))
        self._sources[end.address] = source
        if end.port.parameter.startswith("CAS_IN"):
            self._masters[end.port.block] = source

    def _stored(self, address: int) -> Port | None:
        hosted = self._resolved.host_blocks.items()
        points = ((Port(tag, name), p) for tag, each in hosted for name, p in each.block.outputs.items())
        return next((port for port, point in points if point.address == address), None)

    def _new_source(self, end: FarEnd, point: HostPoint) -> Port:
        node = publishing_node(end.address)
        is_host = node is not None and (
            INTERFACE_ADDRESS <= node < FIELD_ADDRESSES.start
            or any(h.address == node for h in self._segment.hosts)
        )
        if not is_host:
            self.notes.append(
                f"{end.port} subscribes to 0x{end.address:04X}, which no device on the bus publishes. "
                "The wire is kept, from an unknown end."
            )
        name = "OUT_D" if point.type == "discrete" else "OUT"
        block = HostBlock(outputs={name: point})
        return Port(
            self._add_block(node if is_host else None, end, "HOST" if is_host else "SOURCE", block), name
        )

    def _take_reader(self, end: FarEnd) -> None:
        point = HostPoint(self._type(end), end.address)
        readers = [link.target for link in self._resolved.all_links if link.source == end.port]
        for reader in (port for port in readers if self._resolved.point(port)):
            self._segment = with_host_point(self._segment, reader, point)
        if any(self._resolved.point(port) or self._is_away(port.block) for port in readers):
            return
        is_return, suffix = end.port.parameter.startswith("BKCAL_OUT"), "_D" * (point.type == "discrete")
        if is_return and (master := self._masters.get(end.port.block)):
            target = self._add_input(master.block, f"BKCAL_IN{suffix}", point)
        else:
            block = HostBlock(inputs={f"IN{suffix}": point})
            target = Port(self._add_block(None, end, "READER", block), f"IN{suffix}")
            self.notes.append(
                f"{end.port} is published, and no device reads it. It is wired to an unknown end."
            )
        self._wire(end, Link(end.port, target))

    def _type(self, end: FarEnd) -> str:
        parameter = self._resolved.parameter(end.port)
        return next(
            (name for kind, name in _TYPES.items() if parameter and parameter.data_type == kind), "bit string"
        )

    def _add_block(self, node: int | None, end: FarEnd, role: str, block: HostBlock) -> str:
        """Add a block to the host at this node, and to the loop of the end that it serves."""
        segment, taken = self._segment, set(tags_in(self._segment))
        hosts = (h for h in segment.hosts if h.address == node and (node or h.name.startswith(UNKNOWN)))
        host = next(hosts, None) or Host(free_name(f"HOST-{node:02X}" if node else UNKNOWN, taken), node)
        tag = free_name(f"{end.port.block[: TAG_LENGTH - len(role) - 3]}-{role}", taken)
        new = replace(host, blocks={**host.blocks, tag: block})
        all_hosts = tuple(new if h is host else h for h in segment.hosts) + (new,) * (
            host not in segment.hosts
        )
        loops = (
            replace(o, blocks=(*o.blocks, tag)) if end.port.block in o.blocks else o for o in segment.loops
        )
        self._segment = replace(segment, hosts=all_hosts, loops=tuple(loops))
        return tag

    def _add_input(self, tag: str, name: str, point: HostPoint) -> Port:
        host = next(host for host in self._segment.hosts if tag in host.blocks)
        block = host.blocks[tag]
        name = free_name(name, {*block.inputs, *block.outputs}).replace("-", "_")
        new = replace(host, blocks={**host.blocks, tag: replace(block, inputs={**block.inputs, name: point})})
        self._segment = replace(
            self._segment, hosts=tuple(new if h is host else h for h in self._segment.hosts)
        )
        return Port(tag, name)

    def _wire(self, end: FarEnd, link: Link) -> None:
        loops = []
        for loop in self._segment.loops:
            kept = tuple(k for k in loop.links if k.target != link.target)
            loops.append(replace(loop, links=kept + (link,) * (end.port.block in loop.blocks)))
        self._segment = replace(self._segment, loops=tuple(loops))
