"""A stroke test's setpoint and readback over time, as SVG Tiny."""

import math
from collections.abc import Mapping

from fbconfig.diagram.svg import BUS, EDGE, FAINT
from fbconfig.library.values.plain import Plain
from fbconfig.report.chart import WIDTH, svg_text

HEIGHT, LEFT, TOP, RIGHT, BOTTOM = 200, 44, 24, 16, 20
READBACK = "#d9730d"


def stroke_svg(plot: Plain | None) -> str:
    """Draw a record's plot. It returns nothing for one that has no two usable samples."""
    columns = (
        [plot.get(key) for key in ("seconds", "setpoint", "readback")] if isinstance(plot, Mapping) else []
    )
    lists = [column for column in columns if isinstance(column, list)]
    numbers = (
        [n for n in row if isinstance(n, int | float) and abs(n) < 1e9] for row in zip(*lists, strict=False)
    )
    samples = [row for row in numbers if len(row) == 3]
    if len(samples) < 2 or (end := max(row[0] for row in samples)) <= 0:
        return ""
    values = [value for row in samples for value in row[1:]]
    low, high = min(-2, *values), max(102, *values)

    def x(seconds: float) -> float:
        return LEFT + seconds / end * (WIDTH - LEFT - RIGHT)

    def y(percent: float) -> float:
        return TOP + (high - percent) / (high - low) * (HEIGHT - TOP - BOTTOM)

    parts, grid = [], f'stroke="{EDGE}" stroke-width="0.5"'
    for percent in range(0, 101, 25):
        parts.append(f'<path d="M{LEFT} {y(percent):.1f}H{WIDTH - RIGHT}" {grid}/>')
        parts.append(svg_text(LEFT - 6, y(percent) + 3, f"{percent} %", FAINT, "end"))
    step = next(s for power in range(12) for base in (1, 2, 5) if end / (s := base * 10**power) <= 10)
    for seconds in range(0, math.floor(end) + 1, step):
        parts.append(f'<path d="M{x(seconds):.1f} {TOP}V{HEIGHT - BOTTOM}" {grid}/>')
        parts.append(svg_text(x(seconds), HEIGHT - 6, f"{seconds} s", FAINT, "middle"))
    for column, (name, colour, width) in enumerate((("Setpoint", BUS, 2.5), ("Readback", READBACK, 1.2)), 1):
        points = " ".join(f"{x(row[0]):.1f},{y(row[column]):.1f}" for row in samples)
        pen, start = f'fill="none" stroke="{colour}" stroke-width="{width}"', LEFT + 100 * (column - 1)
        parts += [f'<polyline points="{points}" {pen}/>', f'<path d="M{start} 10h20" {pen}/>']
        parts.append(svg_text(start + 25, 13, name))
    size = f'width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}"'
    head = f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" role="img">'
    return "\n".join([head, "<title>Setpoint and readback</title>", *parts, "</svg>"])
