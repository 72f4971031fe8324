"""Instrument lists and parameter sheets are read and written here, as .csv and .xlsx."""

from dataclasses import dataclass
from pathlib import Path

from fbconfig.library.store.library import Library
from fbconfig.project.diff import Change, diff
from fbconfig.project.model import Project
from fbconfig.project.sheets import instruments, parameters
from fbconfig.project.sheets.files import read_grids, write_sheet
from fbconfig.project.sheets.instruments import instrument_rows
from fbconfig.project.sheets.parameters import parameter_rows
from fbconfig.project.sheets.table import find_table

__all__ = ["Import", "instrument_rows", "parameter_rows", "plan_import", "write_sheet"]


@dataclass(frozen=True)
class Import:
    project: Project
    """As it will be."""
    changes: list[Change]
    notices: list[str]
    """What was passed over, assumed or taken out."""


def plan_import(
    project: Project, library: Library, path: Path, encoding: str | None = None, segment: str | None = None
) -> Import:
    """Plan the import of an instrument list or a parameter sheet, told apart by their headings.

    Raises InputError, naming the cells, if any row is not acceptable. `segment` picks the rows of one.
    """
    table = find_table(str(path), read_grids(path, encoding), (parameters.LAYOUT, instruments.LAYOUT))
    if segment is not None:
        table.keep_segment(segment)
    apply = parameters.apply_sheet if table.layout is parameters.LAYOUT else instruments.apply_list
    changed = apply(project, library, table)
    table.raise_faults()
    return Import(changed, diff(project, changed, library), table.notices)
