"""The values of a row: its type, and its range with the unit."""

from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.values import units
from fbconfig.project.sheets.index import marks
from fbconfig.project.sheets.index import vocabulary as v
from fbconfig.project.sheets.index.models import guess_note
from fbconfig.project.sheets.index.ranges import as_range, split_end, split_range
from fbconfig.project.sheets.index.reading import Index, shown
from fbconfig.project.sheets.table import Row


class ListedRange(NamedTuple):
    low: float | None
    high: float | None
    unit: int | None


def filled(row: Row, name: str) -> str:
    """Return a cell's text, which is empty for a dash or the like."""
    return "" if marks.is_nothing(text := row.text(name)) else text


def type_key(index: Index, model: str, vendor: str) -> str:
    """Return the one type that a model stands for."""
    return (
        index.models.key(mapped)
        if (mapped := index.mapping.type_of(model))
        else index.models.key(model, vendor)
    )


def type_note(index: Index, model: str, vendor: str) -> str:
    """Say that a model was only matched to its type, unless it is mapped or the type's own name."""
    found = [] if index.mapping.type_of(model) else index.models.candidates(model, vendor)
    return guess_note(model, found[0]) if len(found) == 1 else ""


def unit_code(index: Index, text: str) -> int:
    return units.code(units.as_typed(index.mapping.units.get(text, text)))


def unit_texts(row: Row) -> list[str]:
    """List the units that a row gives: in their own column, beside its numbers, or else in the headings."""
    span = as_range(shown(row, v.RANGE))
    ends = (split_end(cell)[1] for name in (v.LOW, v.HIGH) if isinstance(cell := row.cell(name), str))
    texts = [shown(row, v.UNIT), *(span.units if span else ()), *ends]
    if own := [text for text in texts if not marks.is_nothing(text)]:
        return own
    has_range = any(not marks.is_nothing(shown(row, name)) for name in (v.LOW, v.HIGH, v.RANGE))
    return list(row.heading_units) if has_range else []


def listed_range(index: Index, row: Row) -> ListedRange:
    """Read what a row gives of a range. A fault is noted in the table."""
    table = index.table
    ends: list[float | None] = []
    with table.at(row, v.RANGE):
        if text := filled(row, v.RANGE):
            ends = [table.read_number(end) for end in split_range(text)[:2]]
    for name in () if ends else (v.LOW, v.HIGH):
        with table.at(row, name):
            text = filled(row, name)
            if isinstance(cell := row.cell(name), int | float):
                ends.append(cell)
            else:
                ends.append(table.read_number(split_end(text)[0]) if text else None)
    with table.at(row, next((name for name in (v.UNIT, v.RANGE) if name in row.columns), v.HIGH)):
        row.text(v.UNIT)
        codes = {unit_code(index, text): text for text in unit_texts(row)}
        if len(codes) > 1:
            raise InputError(f"The range has two units, {' and '.join(codes.values())}. Keep the right one.")
    return ListedRange(ends[0], ends[1], next(iter(codes), None))
