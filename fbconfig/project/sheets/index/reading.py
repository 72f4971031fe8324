"""Reading an index into rows of fieldbus devices, and saying what was passed over."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from fbconfig.errors import InputError
from fbconfig.project.sheets.grid import Cell, Grid
from fbconfig.project.sheets.index import headings as h
from fbconfig.project.sheets.index import marks
from fbconfig.project.sheets.index import vocabulary as v
from fbconfig.project.sheets.index.columns import Columns, judge
from fbconfig.project.sheets.index.mapping import ABOVE, DECIMALS, NONE, PASS_OVER, ListMapping, alike
from fbconfig.project.sheets.index.models import Models
from fbconfig.project.sheets.index.ranges import as_range, is_unit, split_end
from fbconfig.project.sheets.index.sections import Section, find_sections
from fbconfig.project.sheets.numbers import decimal_mark
from fbconfig.project.sheets.table import Row, Table, tidy
from fbconfig.suggest import nearest
from fbconfig.words import counted

_NAMED = 8
_DITTO = ('"', "〃")
_LIKE_A_SEGMENT = re.compile(r"(?i)(?:^|[\W_])(seg(ment)?o?|h1|ff|s)[\W_]*[a-z]?\d")
_SUBHEADING = re.compile(
    r"(?i)(?:(?:ff|h1|fieldbus) )?segmento?(?: (?:no|nr|number|name|id)\b\.?)?(?:\s*:\s*|\s+)([^\s,]+)"
    r"(,? [-–(].*|, .*)?"
)


@dataclass
class Index:
    table: Table
    mapping: ListMapping
    models: Models
    sections: list[tuple[Section, Columns]] = field(default_factory=list)
    passed: list[tuple[Row, str]] = field(default_factory=list)
    """The rows that are no fieldbus devices, each with the reason."""


def shown(row: Row, name: str) -> str:
    """Return a cell's text whatever it holds, to judge or show its row by."""
    return shown_cell(row.cell(name))


def shown_cell(cell: Cell) -> str:
    return tidy(cell) if isinstance(cell, str) else str(cell).removesuffix(".0")


def device_tag(row: Row) -> str:
    return shown(row, v.TAG) if marks.is_nothing(tag := shown(row, v.DEVICE)) else tag


def read_index(index: Index, grids: Sequence[Grid], segments: Collection[str], segment: str | None) -> None:
    """Fill the index from a file's sheets. `segment` is for a list that names none."""
    table, mapping = index.table, index.mapping
    judged = [
        (section, judge(section, mapping, index.models))
        for grid in grids
        if not grid.hidden
        for section in find_sections(grid, mapping)
    ]
    lists = [(s, columns) for s, columns in judged if {v.TAG, v.TYPE} <= columns.of.keys()]
    if lists and lists[0][0].grid.delimiter:
        widest = max(lists, key=lambda pair: len(pair[1].of))[0].grid
        judged = lists = [pair for pair in judged if pair[0].grid is widest]
        grids = [widest]
    if not lists or any(not {v.TAG, v.TYPE} <= columns.of.keys() for _, columns in lists):
        unread = [pair for pair in lists if not {v.TAG, v.TYPE} <= pair[1].of.keys()] or judged
        index.sections = sorted(unread, key=lambda p: (-len(p[1].of), -len(p[0].headings)))[:1]
        raise _no_list(index, grids)
    index.sections = lists
    _check_mapping(index)
    sheets = {section.grid.sheet for section, _ in lists}
    unnamed = {section.grid.sheet for section, columns in lists if v.SEGMENT not in columns.of}
    for section, columns in lists:
        sheet = section.grid.sheet
        is_numbered = len(unnamed) == len(sheets) > 1 and re.search(r"\d[-_]|[-_]\d", sheet)
        is_segment = sheet in segments or _LIKE_A_SEGMENT.search(sheet) or is_numbered
        if v.SEGMENT in columns.of or is_segment or segment or unnamed == sheets or _titled(section):
            _Rows(index, section, columns, sheet.strip() if is_segment else segment or "").take()
        else:
            table.notices.append(f"The sheet {sheet} names no segments, and was passed over.")
    for section, _ in judged:
        if section.rows and section.grid.sheet in sheets and all(section is not each for each, _ in lists):
            place = section.grid.place(section.header, min(section.headings))
            table.notices.append(f"The table at {place} has no tags or models, and was passed over.")
    table.note_other_sheets(grids, sheets, "an instrument list")
    _say_what_was_passed(index)
    table.mark = decimal_mark(ends_of(table), grids[0].delimiter)
    table.stated_mark = DECIMALS.get(mapping.decimal, "")


def ends_of(table: Table) -> list[str]:
    """List the ranges' ends that are texts."""
    ends = [split_end(text)[0] for text in table.texts(v.LOW, v.HIGH)]
    return ends + [e for text in table.texts(v.RANGE) if (s := as_range(text)) for e in (s.low, s.high)]


def _no_list(index: Index, grids: Sequence[Grid]) -> InputError:
    name = index.table.name
    if fault := next((grid.fault for grid in grids if grid.fault), ""):
        return InputError(f"{name}, {fault}")
    for section, columns in index.sections:
        if len(section.headings) > 1 and section.rows:
            return _no_column(name, section, " or ".join(n for n in (v.TAG, v.TYPE) if n not in columns.of))
    return InputError(
        f"{name} has no row of column headings: an instrument list needs Segment, Tag, Type; "
        "a parameter sheet needs Block, Parameter, Value."
    )


def _no_column(name: str, section: Section, missing: str, other_way: str = "") -> InputError:
    titles = ", ".join(heading.title for heading in section.headings.values())[:500]
    sheet = f"sheet {section.grid.sheet}, " if section.grid.sheet else ""
    return InputError(
        f"{name}, {sheet}row {section.header}: There is no column {missing} among {titles}. "
        f"Map the column that holds it{other_way}."
    )


def _check_mapping(index: Index) -> None:
    titles = [heading.title for section, _ in index.sections for heading in section.headings.values()]
    for title in index.mapping.columns:
        if alike(title) not in map(alike, titles):
            hint = nearest(title, titles)
            raise InputError(f"{index.table.name} has no column {title}, which the mapping names.{hint}")


def _subheading(cells: Sequence[Cell]) -> str:
    """The segment that a line such as `Segment: SEG-01` names."""
    text = " ".join(map(shown_cell, cells)) if len(cells) <= 2 else ""
    labelled = (f"{a} {shown_cell(b)}" for a, b in pairwise(cells) if isinstance(a, str) and a.endswith(":"))
    for line in (text, *labelled):
        if named := _SUBHEADING.fullmatch(line):
            return named[1] if not named[1].isdigit() else line[: named.end(1)]
    return text if text and " " not in text and _LIKE_A_SEGMENT.search(text) else ""


def _titled(section: Section) -> dict[int, str]:
    rows = section.grid.rows.items()
    return {number: name for number, cells in rows if (name := _subheading(list(cells.values())))}


def _say_what_was_passed(index: Index) -> None:
    by_reason: dict[str, list[Row]] = {}
    for row, reason in index.passed:
        by_reason.setdefault(reason, []).append(row)
    for reason, rows in by_reason.items():
        names = [f"{row.line} ({shown(row, v.TAG)[:32] or 'no tag'})" for row in rows[:_NAMED]]
        more = f" and {len(rows) - _NAMED:,} more" if len(rows) > _NAMED else ""
        index.table.notices.append(
            f"Passed over {counted(len(rows), 'row')} {reason}: {', '.join(names)}{more}."
        )


class _Rows:
    """Sorts a section's rows into devices, notes and those that are passed over."""

    def __init__(self, index: Index, section: Section, columns: Columns, segment: str) -> None:
        self._index, self._table, self._section, self._columns = index, index.table, section, columns
        self._segment = segment
        self._devices: dict[str, Row] = {}
        self._above: Row | None = None
        names = section.cells(columns.of.get(v.SEGMENT, -1))
        self._numbers_segments = any(_LIKE_A_SEGMENT.search(str(name)) for name in names)
        self._marks_fieldbus = v.SIGNAL in columns.of and any(
            marks.is_fieldbus(shown_cell(cell)) for cell in section.cells(columns.of[v.SIGNAL])
        )

    def take(self) -> None:
        table, section, columns, grid = self._table, self._section, self._columns, self._section.grid
        if grid.fault:
            raise InputError(f"{table.name}, {grid.fault}")
        titled = {} if v.SEGMENT in columns.of else _titled(section)
        if not (v.SEGMENT in columns.of or self._segment or titled):
            raise _no_column(table.name, section, v.SEGMENT, ", or name one segment for the whole list")
        table.notices += [n for n in (grid.notice, *columns.notices) if n and n not in table.notices]
        if v.SEGMENT not in columns.of and not titled and self._segment == grid.sheet:
            table.notices.append(
                f"The sheet {grid.sheet} has no column Segment, so its name is taken for one."
            )
        table.faults += [
            f"{table.name}, {grid.place(section.header, c)}: {text}" for c, text in columns.faults
        ]
        titles = {name: section.headings[column].title for name, column in columns.of.items()}
        table.titles.update(titles)
        in_headings = (h.bracketed(titles.get(name, ""))[1] for name in (v.LOW, v.HIGH, v.RANGE))
        units = [unit for unit in in_headings if unit in self._index.mapping.units or is_unit(unit)]
        last = max(section.headings)
        for number in sorted({*section.rows, *titled}):
            self._segment = titled.get(number, self._segment)
            if number in titled:
                continue
            row = self._completed(Row(grid, number, columns.of, heading_units=tuple(units)))
            self._above = row if shown(row, v.TYPE) else self._above
            if self._is_note(row):
                table.note_remark(row)
            elif reason := self._why_not(row):
                self._index.passed.append((row, reason))
            else:
                self._devices.setdefault(device_tag(row), row)
                table.add(row, section.headings.keys(), last)

    def _completed(self, row: Row) -> Row:
        """A further point takes the segment and the model of its device, by default the one above."""
        given: dict[str, Cell] = {}
        shared = (v.SEGMENT, v.TYPE, v.VENDOR)
        device = v.DEVICE if v.DEVICE in row.columns else v.TAG
        is_further = any(shown(row, name) for name in (v.CHANNEL, v.BLOCK))
        if self._above and is_further and not any(shown(row, name) for name in (device, v.TYPE, v.ADDRESS)):
            given = {name: self._above.cell(name) for name in (*shared, device) if row.cell(name) == ""}
        elif first := self._devices.get(device_tag(row)):
            given = {name: first.cell(name) for name in shared if row.cell(name) == ""}
        if v.SEGMENT not in row.columns:
            given[v.SEGMENT] = self._segment
        elif shown(row, v.SEGMENT) in (
            *_DITTO,
            *([""] if self._index.mapping.empty_segment == ABOVE else []),
        ):
            given.setdefault(v.SEGMENT, self._segment)
        if not marks.is_nothing(shown(row, v.SEGMENT)) and v.SEGMENT not in given:
            self._segment = shown(row, v.SEGMENT)
        return replace(row, given=given) if given else row

    def _is_note(self, row: Row) -> bool:
        cells = row.grid.rows[row.number]
        first = shown_cell(cells[min(cells)])
        if self._is_known(row) and shown(row, v.TAG):
            return False
        is_prose = not re.fullmatch(r"\S{1,32}", shown(row, v.TAG) or " ")
        if len(cells) == 1 or not (shown(row, v.TAG) or shown(row, v.TYPE) or shown(row, v.ADDRESS)):
            return is_prose or not re.search(r"\d", first)
        return marks.is_note(first) and (is_prose or not first[0].isdigit())

    def _is_known(self, row: Row) -> bool:
        model = shown(row, v.TYPE)
        return bool(
            self._index.mapping.type_of(model) or self._index.models.candidates(model, shown(row, v.VENDOR))
        )

    def _why_not(self, row: Row) -> str:
        """Why a row is no fieldbus device, in words that follow `3 rows`."""
        grid, mapping = row.grid, self._index.mapping
        cells = grid.rows[row.number]
        remarks = [shown_cell(cells.get(column, "")) for column in self._columns.remarks]
        segment, fieldbus = shown(row, v.SEGMENT), marks.is_fieldbus(shown(row, v.SIGNAL))
        if row.number in grid.hidden_rows:
            return "hidden or filtered out"
        if (row.number, row.columns[v.TAG]) in grid.struck:
            return "struck out"
        own = [shown(row, name) for name in (v.TAG, v.SEGMENT, v.TYPE, v.DESCRIPTION)]
        if any(map(marks.is_deleted, (*remarks, *own))) or marks.says_deleted(own[0]):
            return "marked as deleted"
        is_empty = marks.is_nothing(own[2]) or not own[0]
        if any(map(marks.is_spare, (*remarks, *own[: 4 if is_empty else 3]))):
            return "marked as spare"
        if fieldbus is False:
            return "whose signal is not fieldbus"
        if mapping.type_of(own[2]) == NONE:
            return "whose model is mapped to none"
        if not self._is_known(row) and any(map(marks.is_wiring, own[2:])):
            return "of power supplies, couplers or terminators"
        if own[0] and marks.is_nothing(own[0]) and not shown(row, v.DEVICE):
            return "without a tag"
        if segment:
            return "without a segment" if marks.is_no_segment(segment, self._numbers_segments) else ""
        is_other = self._marks_fieldbus and not marks.is_nothing(shown(row, v.SIGNAL))
        may_be_device = fieldbus or (self._is_known(row) and not is_other)
        return "" if may_be_device and mapping.empty_segment != PASS_OVER else "without a segment"
