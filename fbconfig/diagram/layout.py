"""Automatic layout: signals run left to right, and as many wires as possible are straight."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from fbconfig.diagram.shapes import NODE_WIDTH, Node, Point
from fbconfig.project.model import Link

COLUMN_GAP = 110
"""Room for a live value beside an output, and for wires to turn."""
ROW_GAP = 30


def arrange(nodes: Mapping[str, Node], links: Sequence[Link]) -> dict[str, Node]:
    """Place every node. Groups that share no wire stand below one another."""
    placed: dict[str, Node] = {}
    top = 0
    for group in _groups(nodes, links):
        own = _arrange_group({tag: nodes[tag] for tag in group}, links)
        shift = top - min(node.y for node in own.values())
        placed |= {tag: replace(node, y=node.y + shift) for tag, node in own.items()}
        top = max(node.box.bottom for node in placed.values()) + ROW_GAP
    return {tag: placed[tag] for tag in nodes}


def settle(node: Node, others: Iterable[Node]) -> Node:
    """Return the node, moved down as far as it takes to clear the others."""
    for box in sorted((other.box.grown(ROW_GAP) for other in others), key=lambda box: box.top):
        if box.overlaps(node.box):
            node = replace(node, y=box.bottom)
    return node


def complete(nodes: Mapping[str, Node], links: Sequence[Link], fixed: Mapping[str, Point]) -> dict[str, Node]:
    """Keep the positions that the engineer chose, and find free ones for the other nodes."""
    placed = {tag: replace(nodes[tag], x=x, y=y) for tag, (x, y) in fixed.items() if tag in nodes}
    if len(placed) < len(nodes):
        for tag, node in arrange(nodes, links).items():
            if tag not in placed:
                placed[tag] = settle(node, placed.values())
    return {tag: placed[tag] for tag in nodes}


def _groups(nodes: Mapping[str, Node], links: Sequence[Link]) -> list[list[str]]:
    group_of = {tag: {tag} for tag in nodes}
    for link in links:
        joined = group_of[link.source.block] | group_of[link.target.block]
        group_of |= dict.fromkeys(joined, joined)
    groups: dict[str, list[str]] = {}
    for tag in nodes:
        groups.setdefault(min(group_of[tag]), []).append(tag)
    return list(groups.values())


def _arrange_group(nodes: Mapping[str, Node], links: Sequence[Link]) -> dict[str, Node]:
    forward = _without_cycles([k for k in links if k.source.block in nodes and not k.is_feedback])
    depths = dict.fromkeys(nodes, 0)
    for _ in nodes:
        for link in forward:
            depths[link.source.block] = max(depths[link.source.block], depths[link.target.block] + 1)
    deepest = max(depths.values())
    placed: dict[str, Node] = {}
    for depth in range(deepest + 1):
        x = (deepest - depth) * (NODE_WIDTH + COLUMN_GAP)
        column = [_facing(nodes[tag], x, forward, placed) for tag in nodes if depths[tag] == depth]
        lanes = [_lane(link, placed) for link in forward if _passes(link, depths, depth)]
        for node in _stack(column, forward, placed, lanes):
            placed[node.tag] = node
    return placed


def _without_cycles(links: Sequence[Link]) -> list[Link]:
    kept: list[Link] = []
    downstream: dict[str, set[str]] = {}
    for link in links:
        source, target = link.source.block, link.target.block
        reached = {target} | downstream.get(target, set())
        if source in reached:
            continue
        kept.append(link)
        downstream.setdefault(source, set())
        for tag, known in downstream.items():
            if tag == source or source in known:
                known |= reached
    return kept


def _passes(link: Link, depths: Mapping[str, int], depth: int) -> bool:
    return depths[link.target.block] < depth < depths[link.source.block]


def _lane(link: Link, placed: Mapping[str, Node]) -> int:
    return placed[link.target.block].point(link.target.parameter)[1]


def _first_wire(tag: str, forward: Sequence[Link], placed: Mapping[str, Node]) -> Link | None:
    """The wire to the nearest reader, and there to the topmost input."""
    own = (link for link in forward if link.source.block == tag)
    return min(own, key=lambda link: placed[link.target.block].point(link.target.parameter), default=None)


def _facing(node: Node, x: int, forward: Sequence[Link], placed: Mapping[str, Node]) -> Node:
    """The node at the height that makes its first wire straight."""
    link = _first_wire(node.tag, forward, placed)
    y = _lane(link, placed) - node.pin(link.source.parameter).offset[1] if link else 0
    return replace(node, x=x, y=y)


def _stack(
    column: Sequence[Node], forward: Sequence[Link], placed: Mapping[str, Node], lanes: Sequence[int]
) -> list[Node]:
    """A column without overlaps, in the order of the inputs that it feeds, clear of wires that pass it."""

    def rank(node: Node) -> int:
        link = _first_wire(node.tag, forward, placed)
        return _lane(link, placed) if link else 0

    stacked: list[Node] = []
    for node in sorted(column, key=rank):
        if stacked:
            node = replace(node, y=max(node.y, stacked[-1].box.bottom + ROW_GAP))
        for lane in sorted(lanes):
            if node.y - ROW_GAP < lane < node.box.bottom + ROW_GAP:
                node = replace(node, y=lane + ROW_GAP)
        stacked.append(node)
    return stacked
