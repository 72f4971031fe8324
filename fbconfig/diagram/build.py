"""From a loop to its drawing."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from fbconfig.diagram.layout import complete
from fbconfig.diagram.routing import Router
from fbconfig.diagram.shapes import Diagram, Node, Pin, Point, Side, Wire, snap
from fbconfig.library.model import Role
from fbconfig.project.edits.wiring import is_discrete, is_return, links_of, ports_of, return_port
from fbconfig.project.model import Link, Loop, Port
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.words import address_text


def draw_loop(resolved: ResolvedSegment, loop: Loop) -> Diagram:
    """Draw everything that the loop names, also blocks and ports that do not exist."""
    links = links_of(resolved.segment, loop)
    ends = [port for link in links for port in (link.source, link.target)]
    guests = [port.block for port in ends] + [tag for tag in loop.positions if _exists(resolved, tag)]
    nodes = {tag: _node(resolved, loop, tag, links) for tag in dict.fromkeys([*loop.blocks, *guests])}
    placed = complete(nodes, links, {tag: snap(*at) for tag, at in loop.positions.items()})
    on_bus = {link: _crosses_bus(resolved, link) for link in links}
    return Diagram(placed, _route(placed, on_bus, {}))


def moved(diagram: Diagram, positions: Mapping[str, tuple[int, int]]) -> Diagram:
    """Return the drawing with some blocks elsewhere, and the wires that this disturbs routed again."""
    nodes = dict(diagram.nodes)
    nodes |= {tag: replace(nodes[tag], x=x, y=y) for tag, (x, y) in positions.items()}
    resting = {
        wire.link: wire.points
        for wire in diagram.wires
        if len(wire.points) > 1 and not {wire.link.source.block, wire.link.target.block} & positions.keys()
    }
    return Diagram(nodes, _route(nodes, {wire.link: wire.crosses_bus for wire in diagram.wires}, resting))


def _exists(resolved: ResolvedSegment, tag: str) -> bool:
    return tag in resolved.blocks or tag in resolved.host_blocks


def _crosses_bus(resolved: ResolvedSegment, link: Link) -> bool:
    known = _exists(resolved, link.source.block) and _exists(resolved, link.target.block)
    return known and resolved.crosses_bus(link)


def _node(resolved: ResolvedSegment, loop: Loop, tag: str, links: Sequence[Link]) -> Node:
    block, hosted = resolved.blocks.get(tag), resolved.host_blocks.get(tag)
    own = ports_of(block.type) if block else hosted.ports.values() if hosted else ()
    ports = {p.name: (p.role is Role.OUTPUT, is_discrete(p)) for p in own}
    for link in links:
        for port in (link.source, link.target):
            if port.block == tag:
                ports.setdefault(port.parameter, (port is link.source, False))
    pins = _pins(ports)
    if block:
        node = Node(tag, block.type.kind, f"{block.device.tag} · {block.slot}", pins)
    elif hosted:
        place = " · ".join(filter(None, (hosted.host.name, address_text(hosted.host.address))))
        node = Node(tag, "Host", place, pins, in_host=True)
    else:
        return Node(tag, "", "No device has this block", pins, tag not in loop.blocks)
    if tag in loop.blocks:
        return node
    home = resolved.home_of.get(tag)
    return replace(node, place=f"In loop {home.name}" if home else "In no loop", is_guest=True)


def _pins(ports: Mapping[str, tuple[bool, bool]]) -> tuple[Pin, ...]:
    """A return port stands right below its forward port, so that the two wires run side by side."""
    names: list[str] = []
    forward = (name for name in ports if not is_return(name))
    for name in sorted(forward, key=lambda name: (return_port(name) not in ports, name.startswith("TRK_"))):
        names += [name, return_port(name)]
    rows = {Side.LEFT: 0, Side.RIGHT: 0}
    pins = []
    for name in dict.fromkeys(name for name in [*names, *ports] if name in ports):
        is_output, discrete = ports[name]
        side = Side.RIGHT if is_output != is_return(name) else Side.LEFT
        pins.append(Pin(name, side, rows[side], is_output, discrete))
        rows[side] += 1
    return tuple(pins)


def _route(
    nodes: Mapping[str, Node], on_bus: Mapping[Link, bool], resting: Mapping[Link, tuple[Point, ...]]
) -> tuple[Wire, ...]:
    def end(port: Port) -> tuple[tuple[int, int], Side]:
        node = nodes[port.block]
        return node.point(port.parameter), node.pin(port.parameter).side

    def turn(link: Link) -> tuple[bool, int]:
        """Straight wires first. The others step as far right as they can: in this order, without crossing."""
        (_, left), (_, right) = sorted((end(link.source)[0], end(link.target)[0]))
        return left != right, left if left < right else -left

    router = Router(node.box for node in nodes.values())
    for link in on_bus:
        router.reserve(*end(link.source), link.source)
        router.reserve(*end(link.target), link.source)
    paths = {link: points for link, points in resting.items() if router.keep(points, link.source)}
    for link in sorted((link for link in on_bus if link not in paths), key=turn):
        paths[link] = router.route(*end(link.source), *end(link.target), link.source)
    return tuple(Wire(link, paths[link], crosses) for link, crosses in on_bus.items())
