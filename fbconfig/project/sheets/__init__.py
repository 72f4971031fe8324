"""Instrument lists and parameter sheets are read and written here, as .csv and .xlsx."""

from dataclasses import dataclass
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project.diff import Change, diff
from fbconfig.project.model import Project
from fbconfig.project.sheets import instruments, parameters
from fbconfig.project.sheets.files import read_grids, write_sheet
from fbconfig.project.sheets.index.mapping import DECIMALS, ListMapping
from fbconfig.project.sheets.index.models import Models
from fbconfig.project.sheets.index.preview import Preview, preview
from fbconfig.project.sheets.index.reading import Index, read_index
from fbconfig.project.sheets.instruments import instrument_rows
from fbconfig.project.sheets.parameters import parameter_rows
from fbconfig.project.sheets.table import Table, check_near_miss, find_table

__all__ = [
    "Import",
    "ListError",
    "ListMapping",
    "instrument_rows",
    "parameter_rows",
    "plan_import",
    "write_sheet",
]


@dataclass(frozen=True)
class Import:
    project: Project
    """As it will be."""
    changes: list[Change]
    notices: list[str]
    """What was passed over, assumed or taken out."""
    preview: Preview | None = None
    """Of an instrument list."""

    def require_devices(self, path: Path) -> None:
        """Refuse a list that would leave a new project empty."""
        if not self.project.segments:
            raise InputError("\n".join([f"{path} lists no device.", *self.notices]))


class ListError(InputError):
    """An instrument list is not acceptable as it was read. Another mapping may mend that."""

    def __init__(self, message: str, preview: Preview) -> None:
        super().__init__(message)
        self.preview = preview


def plan_import(
    project: Project,
    library: Library,
    path: Path,
    encoding: str | None = None,
    segment: str | None = None,
    mapping: ListMapping | None = None,
) -> Import:
    """Plan the import of an instrument list or a parameter sheet, told apart by their headings.

    Raises InputError, naming the cells, if any row is not acceptable. `segment` picks the rows of one, and
    is the segment of a list that names none. `mapping` corrects how an instrument list is read.
    """
    grids = read_grids(path, encoding)
    if table := find_table(str(path), grids, parameters.LAYOUT):
        table.stated_mark = DECIMALS.get(mapping.decimal, "") if mapping else ""
        if segment is not None:
            table.keep_segment(segment)
        changed = parameters.apply_sheet(project, library, table)
        table.raise_faults()
        return Import(changed, diff(project, changed, library), table.notices)
    table = Table(str(path))
    index = Index(table, mapping or ListMapping(), Models(library))
    try:
        read_index(index, grids, [each.name for each in project.segments], segment)
        table.raise_faults()
        if segment is not None:
            table.keep_segment(segment)
        changed = instruments.apply_list(project, library, index)
        table.raise_faults()
    except InputError as error:
        if not table.rows:
            check_near_miss(str(path), grids, parameters.LAYOUT)
        raise ListError(str(error), preview(index)) from None
    return Import(changed, diff(project, changed, library), table.notices, preview(index))
