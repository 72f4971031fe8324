"""A drawing as SVG for reports. It keeps to SVG Tiny, which browsers and Qt both render."""

from collections.abc import Iterator
from html import escape

from fbconfig.diagram.build import draw_loop
from fbconfig.diagram.shapes import HEADER_HEIGHT, NODE_WIDTH, Diagram, Node, Side, Wire
from fbconfig.project.model import Loop
from fbconfig.project.resolve import ResolvedSegment

MARGIN = 16
LEGEND_HEIGHT = 30
LEGEND_WIDTH = 420
INK, FAINT, EDGE, HEADER, BUS = "#1c2430", "#5b6675", "#98a2b3", "#eef2f7", "#1d63d8"
FITTING_CHARACTERS = 17


def loop_svg(resolved: ResolvedSegment, loop: Loop) -> str:
    """Draw a loop as one `<svg>` element, fit to stand in an HTML page or in a file.

    Users' text is escaped.
    """
    return to_svg(draw_loop(resolved, loop), f"Loop {loop.name}")


def to_svg(diagram: Diagram, title: str) -> str:
    box = diagram.bounds.grown(MARGIN)
    width, height = max(box.right - box.left, LEGEND_WIDTH), box.bottom - box.top + LEGEND_HEIGHT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="{box.left} {box.top} {width} {height}" font-family="sans-serif" role="img">',
        f"<title>{escape(title)}</title>",
        *(part for node in diagram.nodes.values() for part in _node(node)),
        *(part for wire in diagram.wires for part in _wire(wire)),
        *_legend(box.left + MARGIN, box.bottom + LEGEND_HEIGHT // 3),
        "</svg>",
    ]
    return "\n".join(parts)


def _text(x: float, y: float, text: str, size: float, colour: str, extra: str = "") -> str:
    return f'<text x="{x}" y="{y}" font-size="{size:.3g}" fill="{colour}"{extra}>{escape(text)}</text>'


def _fitting(text: str, size: float, characters: int) -> float:
    """A long tag is set smaller, never cut."""
    return size * min(1, characters / max(len(text), 1))


def _node(node: Node) -> Iterator[str]:
    x, y = node.x, node.y
    frame = f'x="{x}" y="{y}" width="{NODE_WIDTH}" rx="6"'
    dashes = ' stroke-dasharray="5 3"' if node.is_guest else ""
    yield f'<rect {frame} height="{node.height}" fill="#ffffff"/>'
    yield f'<rect {frame} height="{HEADER_HEIGHT}" fill="{HEADER}"/>'
    yield f'<rect {frame} height="{node.height}" fill="none" stroke="{EDGE}"{dashes}/>'
    size = _fitting(node.tag, 12, FITTING_CHARACTERS)
    yield _text(x + 10, y + 17, node.tag, size, INK, ' font-weight="bold"')
    yield _text(x + NODE_WIDTH - 8, y + 17, node.kind or "?", 11, FAINT, ' text-anchor="end"')
    yield _text(x + 10, y + 32, node.place, _fitting(node.place, 10, 28), FAINT)
    for pin in node.pins:
        px, py = node.point(pin.name)
        anchor = ' text-anchor="end"' if pin.side is Side.RIGHT else ""
        yield _text(px - pin.side * 9, py + 3.5, pin.name, 10, INK, anchor)
        radius = 0 if pin.is_discrete else 3
        yield f'<rect x="{px - 3}" y="{py - 3}" width="6" height="6" rx="{radius}" fill="{FAINT}"/>'


def _stroke(crosses_bus: bool, feedback: bool) -> str:
    dashes = ' stroke-dasharray="6 4"' if feedback else ""
    colour, width = (BUS, 2.5) if crosses_bus else (FAINT, 1.25)
    return f'fill="none" stroke="{colour}" stroke-width="{width}"{dashes}'


def _wire(wire: Wire) -> Iterator[str]:
    *before, (x, y) = wire.points
    back = -1 if before and before[-1][0] < x else 1
    points = " ".join(f"{px},{py}" for px, py in [*before, (x + back * 10, y)])
    stroke = _stroke(wire.crosses_bus, wire.link.is_feedback)
    yield f'<polyline points="{points}" {stroke}><title>{escape(str(wire.link))}</title></polyline>'
    head = f"{x + back * 3},{y} {x + back * 12},{y - 4.5} {x + back * 12},{y + 4.5}"
    yield f'<polygon points="{head}" fill="{BUS if wire.crosses_bus else FAINT}"/>'


def _legend(x: int, y: int) -> Iterator[str]:
    kinds = [("Over the bus", True, False), ("Inside a device", False, False), ("Feedback", False, True)]
    for number, (label, crosses_bus, feedback) in enumerate(kinds):
        left = x + number * 130
        yield f'<path d="M{left} {y}h26" {_stroke(crosses_bus, feedback)}/>'
        yield _text(left + 32, y + 3.5, label, 10, FAINT)
