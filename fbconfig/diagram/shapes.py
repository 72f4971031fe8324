"""The geometry of a drawing, in pixels at 100 % zoom."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property
from typing import TypeAlias

from fbconfig.project.model import Link, Port

GRID = 10
NODE_WIDTH = 180
HEADER_HEIGHT = 40
ROW_HEIGHT = 20
FARTHEST = 100_000

Point: TypeAlias = tuple[int, int]


def snap(x: float, y: float) -> Point:
    """Move a point to the grid, and to within reach: a project's text may hold any number."""
    across, down = (round(max(-FARTHEST, min(FARTHEST, value)) / GRID) * GRID for value in (x, y))
    return across, down


@dataclass(frozen=True)
class Box:
    left: int
    top: int
    right: int
    bottom: int

    def grown(self, by: int) -> "Box":
        return Box(self.left - by, self.top - by, self.right + by, self.bottom + by)

    def overlaps(self, other: "Box") -> bool:
        """Tell whether two rectangles overlap.

        Touching is not overlapping. Either may be a line or a point.
        """
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )

    @staticmethod
    def around(points: Iterable[Point]) -> "Box":
        xs, ys = zip(*points, strict=True)
        return Box(min(xs), min(ys), max(xs), max(ys))


class Side(IntEnum):
    """The value is the direction along x in which a wire leaves that side."""

    LEFT = -1
    RIGHT = 1


@dataclass(frozen=True)
class Pin:
    """An input or output on a block's edge."""

    name: str
    side: Side
    row: int
    is_output: bool
    is_discrete: bool

    @property
    def offset(self) -> Point:
        """Return the pin's place, measured from the block's top left corner."""
        return (0 if self.side is Side.LEFT else NODE_WIDTH), HEADER_HEIGHT + (self.row + 1) * ROW_HEIGHT


@dataclass(frozen=True)
class Node:
    tag: str
    kind: str
    """Empty for a block that the loop names and no device holds."""
    place: str
    """Its device and slot, in words."""
    pins: tuple[Pin, ...]
    is_guest: bool = False
    """It is wired to this loop without belonging to it."""
    x: int = 0
    y: int = 0
    in_host: bool = False

    @property
    def height(self) -> int:
        return HEADER_HEIGHT + (max((pin.row for pin in self.pins), default=0) + 2) * ROW_HEIGHT

    @cached_property
    def box(self) -> Box:
        return Box(self.x, self.y, self.x + NODE_WIDTH, self.y + self.height)

    def pin(self, name: str) -> Pin:
        return next(pin for pin in self.pins if pin.name == name)

    def point(self, name: str) -> Point:
        dx, dy = self.pin(name).offset
        return self.x + dx, self.y + dy


@dataclass(frozen=True)
class Wire:
    link: Link
    points: tuple[Point, ...]
    """From the output to the input. Every step is horizontal or vertical."""
    crosses_bus: bool


@dataclass(frozen=True)
class Diagram:
    nodes: Mapping[str, Node]
    wires: tuple[Wire, ...]

    @property
    def bounds(self) -> Box:
        corners = [(n.box.left, n.box.top) for n in self.nodes.values()]
        corners += [(n.box.right, n.box.bottom) for n in self.nodes.values()]
        return Box.around([*corners, *(point for wire in self.wires for point in wire.points)] or [(0, 0)])

    def point(self, port: Port) -> Point:
        return self.nodes[port.block].point(port.parameter)
