"""What a spreadsheet file holds, whatever its format."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import TypeAlias

MAX_ROWS = 1_000_000
MAX_COLUMNS = 16_384
MAX_CELLS = 6_000_000


@dataclass(frozen=True)
class Unreadable:
    """A cell whose value cannot be trusted. It is a fault only in a column that is used."""

    reason: str

    def __str__(self) -> str:
        return "(cannot be read)"


Cell: TypeAlias = str | int | float | datetime | Unreadable
Rows: TypeAlias = Sequence[Sequence[str | int | float | None]]
"""To write. The first row holds the headings."""


@dataclass(frozen=True)
class Grid:
    rows: Mapping[int, Mapping[int, Cell]]
    """The cells that are not empty, by row number from 1 and column from 0."""
    sheet: str = ""
    delimiter: str = ""
    """Of a text file, which gives one grid for each delimiter that it might have."""
    hidden: bool = False
    notice: str = ""
    fault: str = ""
    """Why the file could not be read to its end."""
    hidden_rows: Collection[int] = ()
    struck: Collection[tuple[int, int]] = ()
    """The row and column of each cell that is struck out."""

    def place(self, row: int, column: int) -> str:
        """Name a cell's place, such as `cell C4`."""
        return f"{f'sheet {self.sheet}, ' if self.sheet else ''}row {row}, cell {column_letters(column)}{row}"


def column_letters(column: int) -> str:
    letters = ""
    while column >= 0:
        column, rest = divmod(column, 26)
        letters, column = chr(ord("A") + rest) + letters, column - 1
    return letters
