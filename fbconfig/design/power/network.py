"""The cables of a segment as a tree that grows from its supply."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from fbconfig.project.model import Cable, Wiring

SUPPLY = "supply"


@dataclass(frozen=True)
class Branch:
    """The cable that feeds a node, whichever way round the project names its ends."""

    parent: str
    cable: Cable


@dataclass(frozen=True)
class CableTree:
    wiring: Wiring
    devices: Collection[str]
    feeds: Mapping[str, Branch]
    """By node, each after its parent. The supply has none."""
    rings: tuple[Cable, ...]
    """Cables that give a node a second way to the supply."""
    loose: tuple[Cable, ...]
    """Cables with no way to the supply."""

    def __contains__(self, node: str) -> bool:
        return node == SUPPLY or node in self.feeds

    def path(self, node: str) -> Iterator[str]:
        """Yield the node and those that feed it, without the supply."""
        while node != SUPPLY:
            yield node
            node = self.feeds[node].parent

    def children(self, node: str) -> list[str]:
        return [child for child, branch in self.feeds.items() if branch.parent == node]

    @cached_property
    def trunk(self) -> frozenset[str]:
        """Return the nodes that trunk cable feeds.

        They lie on the way to a terminator or, while one lacks, to any box.
        """
        ends = [node for node in self.wiring.terminators if node in self]
        if len(ends) < 2:
            ends += [branch.parent for branch in self.feeds.values()]
        return frozenset(node for end in ends for node in self.path(end))

    @property
    def trunk_metres(self) -> float:
        return sum(branch.cable.metres for node, branch in self.feeds.items() if node in self.trunk)

    @property
    def total_metres(self) -> float:
        return sum(branch.cable.metres for branch in self.feeds.values())

    def spur_metres(self, node: str) -> float:
        """Return the length of cable from the trunk to this node."""
        return sum(self.feeds[step].cable.metres for step in self.path(node) if step not in self.trunk)


def cable_tree(wiring: Wiring, devices: Collection[str]) -> CableTree:
    feeds: dict[str, Branch] = {}
    rings: list[Cable] = []
    left = list(wiring.cables)
    reached = [SUPPLY]
    for node in reached:
        for cable in [cable for cable in left if node in (cable.start, cable.end)]:
            left.remove(cable)
            far = cable.end if cable.start == node else cable.start
            if far == SUPPLY or far in feeds:
                rings.append(cable)
            else:
                feeds[far] = Branch(node, cable)
                reached.append(far)
    return CableTree(wiring, devices, feeds, tuple(rings), tuple(left))
