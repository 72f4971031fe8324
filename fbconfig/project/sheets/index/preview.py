"""How a list was read, for a user to look over and correct."""

from collections import Counter
from dataclasses import dataclass

from fbconfig.errors import InputError
from fbconfig.library.store.library import TypeSummary
from fbconfig.library.values import units
from fbconfig.project.sheets.index import marks
from fbconfig.project.sheets.index import vocabulary as v
from fbconfig.project.sheets.index.cells import type_key, type_note, unit_code, unit_texts
from fbconfig.project.sheets.index.mapping import NONE
from fbconfig.project.sheets.index.reading import Index, ends_of, shown, shown_cell
from fbconfig.project.sheets.numbers import has_two_readings

ROWS_SHOWN = 200
NAMES_SHOWN = 100


@dataclass(frozen=True)
class Reading:
    """A model or a unit, as the list has it and as it was understood."""

    text: str
    rows: int
    meaning: str
    """A type's key or a unit's symbol. It is empty if there is a problem."""
    problem: str = ""
    options: tuple[str, ...] = ()
    """Of a unit: what it may have meant, the likeliest first."""
    note: str = ""
    """Of a model that was only matched to its type."""


@dataclass(frozen=True)
class PreviewRow:
    place: str
    cells: dict[str, str]
    """By heading."""
    passed_over: str = ""


@dataclass(frozen=True)
class Preview:
    columns: dict[str, str]
    """Each heading's field, which is empty for a column that is not used."""
    rows: list[PreviewRow]
    models: list[Reading]
    units: list[Reading]
    types: list[TypeSummary]
    has_empty_segments: bool
    """Whether it matters what an empty cell under Segment means."""
    has_doubtful_numbers: bool
    """Whether it matters which mark is the decimal one."""


def preview(index: Index) -> Preview:
    """Describe an index as far as it could be read. Models and units with a problem come first."""
    columns: dict[str, str] = {}
    rows: list[PreviewRow] = []
    passed = {(row.grid.sheet, row.number): reason for row, reason in index.passed}
    for section, found in index.sections:
        grid, titles = section.grid, {column: each.title for column, each in section.headings.items()}
        names = dict.fromkeys(found.remarks, v.STATUS) | {column: name for name, column in found.of.items()}
        columns |= {title: columns.get(title) or names.get(column, "") for column, title in titles.items()}
        for number in section.rows[: ROWS_SHOWN - len(rows)]:
            cells = {titles[c]: shown_cell(cell) for c, cell in grid.rows[number].items() if c in titles}
            place = f"{grid.sheet} {number}" if len(index.sections) > 1 else str(number)
            rows.append(PreviewRow(place.strip(), cells, passed.get((grid.sheet, number), "")))
    listed = [
        *index.table.rows,
        *(r for r, _ in index.passed if index.mapping.type_of(shown(r, v.TYPE)) == NONE),
    ]
    vendors = {shown(row, v.TYPE): shown(row, v.VENDOR) for row in listed}
    models = Counter(text for row in listed if not marks.is_nothing(text := shown(row, v.TYPE)))
    spellings = Counter(text for row in index.table.rows for text in set(unit_texts(row)))
    return Preview(
        columns,
        rows,
        _ordered([_model(index, text, vendors[text], count) for text, count in models.most_common(500)]),
        _ordered([_unit(index, text, count) for text, count in spellings.most_common(500)]),
        index.models.types,
        bool(index.mapping.empty_segment) or any(not shown(row, v.SEGMENT) for row in index.table.rows),
        bool(index.mapping.decimal) or any(map(has_two_readings, ends_of(index.table))),
    )


def _ordered(readings: list[Reading]) -> list[Reading]:
    return sorted(readings, key=lambda each: not each.problem)[:NAMES_SHOWN]


def _model(index: Index, text: str, vendor: str, rows: int) -> Reading:
    try:
        is_none, note = index.mapping.type_of(text) == NONE, type_note(index, text, vendor)
        return Reading(text, rows, NONE if is_none else type_key(index, text, vendor), note=note)
    except InputError as error:
        return Reading(text, rows, "", str(error))


def _unit(index: Index, text: str, rows: int) -> Reading:
    meaning, problem, likely = "", "", list(units.readings(text))
    try:
        meaning = units.spelling(unit_code(index, text))
    except InputError as error:
        problem = str(error)
    likely += filter(None, [meaning])
    first = [*(units.quantity(units.code(each)) for each in likely), *units.USUAL_QUANTITIES]
    known = sorted(
        units.all_units().values(),
        key=lambda u: first.index(u.quantity) if u.quantity in first else len(first),
    )
    options = dict.fromkeys([*likely, *(units.spelling(each.code) for each in known if each.symbol)])
    return Reading(text, rows, meaning, problem, tuple(options))
