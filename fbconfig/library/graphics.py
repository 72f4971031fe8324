"""The charts, graphs, grids and images of a description. `menus` says how items name each other."""

from dataclasses import dataclass
from enum import Enum

from fbconfig.library.conditions import Conditional, Expression, Reference
from fbconfig.library.menus import Item, Listing, Member

SIZES = ("XX_SMALL", "X_SMALL", "SMALL", "MEDIUM", "LARGE", "X_LARGE", "XX_LARGE")
"""A height or a width is a place in this row."""
MEDIUM = SIZES.index("MEDIUM")

_IMAGE_STARTS = (b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"\x89PNG\r\n\x1a\n")


class ChartType(Enum):
    GAUGE = 0
    HORIZONTAL_BAR = 1
    SCOPE = 2
    STRIP = 3
    SWEEP = 4
    VERTICAL_BAR = 5


class WaveType(Enum):
    YT = 0
    XY = 1
    HORIZONTAL = 2
    VERTICAL = 3


@dataclass(frozen=True, kw_only=True)
class Axis(Item):
    kind = "axis"
    minimum: Conditional[Expression] = None
    maximum: Conditional[Expression] = None
    unit: Conditional[str] = None
    logarithmic: bool = False


@dataclass(frozen=True, kw_only=True)
class Line(Item):
    y_axis: Conditional[Reference] = None
    colour: Conditional[Expression] = None
    """As 0xRRGGBB."""
    is_limit: bool = False
    emphasis: Conditional[bool] = False


@dataclass(frozen=True, kw_only=True)
class Source(Line):
    kind = "source"
    members: Listing[Member] = ()


@dataclass(frozen=True, kw_only=True)
class Waveform(Line):
    kind = "waveform"
    type: WaveType = WaveType.YT
    x_values: Listing[Reference | float] = ()
    y_values: Listing[Reference | float] = ()
    x_initial: Conditional[Expression] = 0
    x_increment: Conditional[Expression] = 1
    points: Conditional[Expression] = None
    key_x_values: Listing[Reference | float] = ()
    key_y_values: Listing[Reference | float] = ()


@dataclass(frozen=True, kw_only=True)
class Sized(Item):
    height: Conditional[int] = MEDIUM
    width: Conditional[int] = MEDIUM


@dataclass(frozen=True, kw_only=True)
class Chart(Sized):
    """Values as the host samples them."""

    kind = "chart"
    type: ChartType = ChartType.STRIP
    members: Listing[Member] = ()
    cycle_ms: Conditional[Expression] = None
    length_ms: Conditional[Expression] = None


@dataclass(frozen=True, kw_only=True)
class Graph(Sized):
    """Values that the device stores."""

    kind = "graph"
    members: Listing[Member] = ()
    x_axis: Conditional[Reference] = None


@dataclass(frozen=True, slots=True)
class Vector:
    heading: str
    values: Listing[Reference | float | str]


@dataclass(frozen=True, kw_only=True)
class Grid(Sized):
    kind = "grid"
    vectors: Listing[Vector] = ()
    horizontal: bool = False
    """Each vector is a row, not a column."""
    writable: Conditional[bool] = True


@dataclass(frozen=True, kw_only=True)
class Image(Item):
    kind = "image"
    picture: Conditional[bytes] = None
    link: Conditional[Reference] = None


def is_picture(data: bytes) -> bool:
    """Tell whether it starts as a JPEG, GIF or PNG file does."""
    return data.startswith(_IMAGE_STARTS)
