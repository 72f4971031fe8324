"""A curve in the terminal, or in an SVG file."""

from dataclasses import dataclass
from html import escape
from itertools import pairwise
from pathlib import Path
from typing import Annotated

import typer

from fbconfig.design.curves import Points
from fbconfig.errors import InputError
from fbconfig.project.storage.atomic_write import write_whole

PlotOption = Annotated[Path | None, typer.Option("--plot", metavar="FILE.svg", help="Save the plot.")]

COLUMNS, LINES = 61, 16
WIDTH, HEIGHT, MARGIN = 640, 420, 64


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float

    def share(self, value: float) -> float:
        return (value - self.low) / (self.high - self.low) if self.high > self.low else 0.5

    def at(self, share: float) -> str:
        return f"{self.low + share * (self.high - self.low):.4g}"


def show_plot(line: Points, marks: Points, labels: tuple[str, str], path: Path | None, quiet: bool) -> None:
    if path and path.suffix.lower() != ".svg":
        raise InputError(f"{path}: a plot is saved as .svg.")
    if not line:
        if path:
            raise InputError("The curve has no points, so there is nothing to plot.")
        return
    x, y = (_Axis(min(column), max(column)) for column in zip(*line, *marks, strict=True))
    if path:
        write_whole(path, _svg(line, marks, x, y, labels).encode())
    if not quiet:
        print(_characters(line, marks, x, y, labels))


def _characters(line: Points, marks: Points, x: _Axis, y: _Axis, labels: tuple[str, str]) -> str:
    grid = [[" "] * COLUMNS for _ in range(LINES)]
    shares = [step / COLUMNS for step in range(COLUMNS + 1)]
    between = [(a + (c - a) * s, b + (d - b) * s) for (a, b), (c, d) in pairwise(line) for s in shares]
    for points, sign in ((between, "."), (marks, "o")):
        for across, up in points:
            grid[round((1 - y.share(up)) * (LINES - 1))][round(x.share(across) * (COLUMNS - 1))] = sign
    ticks = {0: y.at(1), LINES - 1: y.at(0)}
    rows = [f"{ticks.get(number, ''):>9} |{''.join(row)}".rstrip() for number, row in enumerate(grid)]
    below = f"{'':11}{x.at(0):<10}{labels[0]:^{COLUMNS - 20}}{x.at(1):>10}"
    return "\n".join([f"{labels[1]:>9}", *rows, f"{'':10}+{'-' * COLUMNS}", below])


def _svg(line: Points, marks: Points, x: _Axis, y: _Axis, labels: tuple[str, str]) -> str:
    def place(across: float, up: float) -> tuple[float, float]:
        return round(MARGIN + across * (WIDTH - 1.5 * MARGIN), 1), round(
            HEIGHT - MARGIN - up * (HEIGHT - 1.5 * MARGIN), 1
        )

    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>']
    (left, bottom), (right, top) = place(0, 0), place(1, 1)
    for share in (0, 0.25, 0.5, 0.75, 1):
        across, up = place(share, share)
        parts.append(f'<path d="M{across} {top}V{bottom}M{left} {up}H{right}" stroke="#ddd"/>')
        parts.append(f'<text x="{across}" y="{bottom + 18}" text-anchor="middle">{x.at(share)}</text>')
        parts.append(f'<text x="{left - 8}" y="{up + 4}" text-anchor="end">{y.at(share)}</text>')
    drawn, dots = ([place(x.share(a), y.share(b)) for a, b in points] for points in (line, marks))
    path = " ".join(f"{across},{up}" for across, up in drawn)
    parts.append(f'<polyline points="{path}" fill="none" stroke="#1f6feb" stroke-width="2"/>')
    parts += [f'<circle cx="{across}" cy="{up}" r="3" fill="#d9730d"/>' for across, up in dots]
    parts.append(
        f'<text x="{(left + right) / 2}" y="{HEIGHT - 18}" text-anchor="middle">{escape(labels[0])}</text>'
    )
    parts.append(f'<text x="{left}" y="{top - 12}">{escape(labels[1])}</text>')
    head = f'xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif"'
    return "\n".join([f'<svg {head} font-size="13">', *parts, "</svg>\n"])
