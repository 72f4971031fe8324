"""Tables that run over pages, with their headings on each."""

import math
from collections.abc import Sequence

from fbconfig.report.model import Table
from fbconfig_app.pdf.pages import INK, POINT, RULE, SHADE, TONES, Flow, Style, Type, put_text

PAD_X, PAD_Y = 5 * POINT, 2 * POINT
KEPT_LINES = 12
"""A row with more lines than this may be split between pages."""


def put_table(flow: Flow, table: Table, type_: Type) -> None:
    widths = _widths(table, type_, flow.width)
    lefts = [sum(widths[:column]) for column in range(len(widths))]

    def wrapped(row: Sequence[str], style: Style) -> list[list[str]]:
        return [style.wrap(text, width - 2 * PAD_X + 1) for text, width in zip(row, widths, strict=True)]

    def put(cells: list[list[str]], style: Style, first_colour: str) -> None:
        for column, lines in enumerate(cells):
            for number, line in enumerate(lines):
                indent = widths[column] - PAD_X - style.width(line) if column in table.numeric else PAD_X
                top = flow.y + PAD_Y + number * style.height
                put_text(
                    flow.pages[-1], lefts[column] + indent, top, line, style, INK if column else first_colour
                )
        flow.y += _height(cells, style)

    def put_headings() -> None:
        flow.fill(0, _height(headings, type_.column), SHADE)
        put(headings, type_.column, INK)

    headings, style = wrapped(table.headings, type_.column), type_.cell
    above = [""] * len(widths)
    for number, row in enumerate(table.rows):
        cells = wrapped(row, style)
        repeats = next((column for column, text in enumerate(row) if text), 0)
        above = [*above[:repeats], *row[repeats:]]
        while any(cells):
            wanted = _height([lines[:KEPT_LINES] for lines in cells], style)
            if number == 0 or wanted > flow.room:
                flow.need(wanted + _height(headings, type_.column))
                put_headings()
                cells[:repeats], repeats = [lines[:1] for lines in wrapped(above, style)[:repeats]], 0
            flow.fill(lefts[repeats], 0.4 * POINT, RULE)
            fitting = max(1, math.floor((flow.room - 2 * PAD_Y) / style.height + 1e-6))
            put(
                [lines[:fitting] for lines in cells],
                style,
                TONES[table.tones[number]] if table.tones else INK,
            )
            cells = [lines[fitting:] for lines in cells]
            repeats = 0 if cells[0] else 1
    flow.fill(0, 0.4 * POINT, RULE)


def _height(cells: list[list[str]], style: Style) -> float:
    return max(map(len, cells)) * style.height + 2 * PAD_Y


def _widths(table: Table, type_: Type, total: float) -> list[float]:
    """Narrow columns get all that they want, and the wide ones share the rest."""
    wanted = []
    for column, heading in enumerate(table.headings):
        lines = {line for row in table.rows for line in row[column].splitlines()}
        wanted.append(max([type_.column.width(heading), *map(type_.cell.width, lines)]) + 2 * PAD_X)
    if (spare := total - sum(wanted)) >= 0:
        return [width + spare / len(wanted) for width in wanted]
    widths, left = list(wanted), total
    for done, column in enumerate(sorted(range(len(wanted)), key=wanted.__getitem__)):
        widths[column] = min(wanted[column], left / (len(wanted) - done))
        left -= widths[column]
    return widths
