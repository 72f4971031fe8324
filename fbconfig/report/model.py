"""A report as a flat list of parts. All its texts are plain: a renderer escapes them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

Tone: TypeAlias = Literal["", "muted", "warning", "error"]


@dataclass(frozen=True)
class Heading:
    level: Literal[1, 2, 3]
    """Level 1 starts a page and is in the table of contents."""
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = ""


@dataclass(frozen=True)
class Table:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: tuple[int, ...] = ()
    """The columns that are set flush right."""
    tones: Sequence[Tone] = ()
    """Of each row's first cell."""


@dataclass(frozen=True)
class Figure:
    svg: str
    """One `<svg>` element with a width and a height, in which users' text is already escaped."""


Part: TypeAlias = Heading | Paragraph | Table | Figure


@dataclass(frozen=True)
class Report:
    title: str
    subtitle: str
    summary: Sequence[Part]
    """Stands before the table of contents."""
    parts: Sequence[Part]

    @property
    def contents(self) -> list[tuple[int, str]]:
        """Return the place among `parts` and the text of each heading of level 1."""
        return [(n, p.text) for n, p in enumerate(self.parts) if isinstance(p, Heading) and p.level == 1]


def table_or(empty: str, table: Table) -> Part:
    return table if table.rows else Paragraph(empty, "muted")


def without_repeats(rows: Sequence[Sequence[str]], columns: int) -> list[list[str]]:
    """Blank the leading cells that only repeat the row above."""
    shown = []
    for above, row in zip([(), *rows], rows, strict=False):
        same = next((n for n in range(columns) if list(above[: n + 1]) != list(row[: n + 1])), columns)
        shown.append([""] * same + list(row[same:]))
    return shown
