"""Telling spreadsheet files apart: by content to read, by name to write."""

from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import read_bytes
from fbconfig.project.sheets.csv_file import csv_bytes, read_csv
from fbconfig.project.sheets.grid import MAX_ROWS, Grid, Rows
from fbconfig.project.storage.atomic_write import write_whole


def read_grids(path: Path, encoding: str | None = None) -> list[Grid]:
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path} is an old or encrypted Excel file. Save it as .xlsx without a password.")
    if data.startswith(b"PK\3\4"):
        from fbconfig.project.sheets.xlsx_reading import read_xlsx

        return read_xlsx(data, str(path))
    return read_csv(data, str(path), encoding)


def write_sheet(path: Path, title: str, rows: Rows) -> None:
    if len(rows) > MAX_ROWS:
        raise InputError(f"{path} would have more than {MAX_ROWS:,} rows. Export one segment at a time.")
    if path.suffix.lower() == ".xlsx":
        from fbconfig.project.sheets.xlsx_file import xlsx_bytes

        write_whole(path, xlsx_bytes(title, rows))
    elif path.suffix.lower() == ".csv":
        write_whole(path, csv_bytes(rows))
    else:
        raise InputError(f"Cannot write {path}: give it the ending .csv or .xlsx.")
