"""Finding the headings of an index, on one row or two, and the rows that stand under them."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from fbconfig.project.sheets.grid import Cell, Grid, column_letters
from fbconfig.project.sheets.index.headings import WEAK, Suggestion, bracketed, suggestions
from fbconfig.project.sheets.index.mapping import ListMapping
from fbconfig.project.sheets.index.ranges import is_between, is_number, is_unit
from fbconfig.project.sheets.index.vocabulary import DEVICE, HIGH, LOW, RANGE, TAG, UNIT
from fbconfig.project.sheets.table import HEADER_WITHIN, tidy


@dataclass(frozen=True)
class Heading:
    title: str
    """As the user sees and maps it. No two of a section are alike."""
    suggests: tuple[Suggestion, ...] = ()


@dataclass
class Section:
    """The rows of a sheet that have the same headings, however often those are repeated."""

    grid: Grid
    header: int
    headings: dict[int, Heading]
    rows: list[int] = field(default_factory=list)

    def cells(self, column: int) -> list[Cell]:
        """List the first cells of a column that are not empty, to judge it by."""
        found = (self.grid.rows[number].get(column, "") for number in self.rows[:2000])
        return [cell for cell in found if cell != ""]


def find_sections(grid: Grid, mapping: ListMapping) -> list[Section]:
    """Return a sheet's sections. Where no heading is known, the first of its widest rows is taken."""
    first = list(grid.rows)[:HEADER_WITHIN]
    if not first:
        return []
    start = next((number for number in first if _is_header(grid.rows[number], mapping)), None)
    if start is None:
        start = max(first, key=lambda n: (len(_named(grid.rows[n], mapping)) > 1, len(grid.rows[n])))
    sections: dict[tuple[tuple[int, Heading], ...], Section] = {}
    section, below = None, 0
    for number, cells in grid.rows.items():
        if number < start or number == below:
            continue
        if section is None or _is_header(cells, mapping):
            headings, below = _headings(grid, number)
            section = sections.setdefault(tuple(headings.items()), Section(grid, number, headings))
        elif not _numbers_the_columns(cells):
            section.rows.append(number)
    for section in sections.values():
        _spread_ranges(section)
    return list(sections.values())


def _numbers_the_columns(cells: Mapping[int, Cell]) -> bool:
    """A form may have the row 1, 2, 3 and so on under its headings."""
    texts = (str(cell).strip(" ()") for cell in cells.values())
    return len(cells) > 2 and all(text == str(place) for place, text in enumerate(texts, 1))


def _spread_ranges(section: Section) -> None:
    """One heading `Range` may be merged over the cells `0`, `to`, `250` and `m3/h`."""

    def holds(column: int, test: Callable[[str], object]) -> bool:
        texts = [tidy(str(cell)) for cell in section.cells(column)]
        return sum(bool(test(text)) for text in texts) * 2 > len(texts)

    headings = section.headings
    for column, heading in list(headings.items()):
        strength = next((each.strength for each in heading.suggests if each.field == RANGE), 0)
        if not strength or column + 1 in headings or not holds(column, is_number):
            continue
        high = column + 2 if holds(column + 1, is_between) else column + 1
        if high in headings or not holds(high, is_number):
            continue
        fields = {column + 1: "", column: LOW, high: HIGH}
        if high + 1 not in headings and holds(high + 1, is_unit):
            fields[high + 1] = UNIT
        for place, name in fields.items():
            title = heading.title if place == column else f"{heading.title} (column {column_letters(place)})"
            headings[place] = Heading(title, (Suggestion(name, strength),) if name else ())
    section.headings = dict(sorted(headings.items()))


def _named(cells: Mapping[int, Cell], mapping: ListMapping) -> list[set[str]]:
    """The fields that each cell which is a heading may name."""
    texts = (cell for cell in cells.values() if isinstance(cell, str))
    named = ({each.field for each in suggestions(text)} | {mapping.field_of(text) or ""} for text in texts)
    return [fields - {""} for fields in named if fields - {""}]


def _is_header(cells: Mapping[int, Cell], mapping: ListMapping) -> bool:
    """A title block may say `Tag` too, so a second heading is needed, and cells that are mostly words."""
    numbers = sum(not isinstance(cell, str) or any(map(str.isdigit, cell)) for cell in cells.values())
    if numbers * 2 > len(cells) or not any(_heads_tags(cell, mapping) for cell in cells.values()):
        return False
    named = _named(cells, mapping)
    is_label = all(str(cell).rstrip().endswith(":") for cell in cells.values() if suggestions(str(cell)))
    return len(named) > 1 and not (is_label and numbers)


def _heads_tags(cell: Cell, mapping: ListMapping) -> bool:
    """This is asked of every cell, so one that ends in a number, as a tag does, is not taken apart."""
    if not isinstance(cell, str):
        return False
    suggested = () if cell[-2:].isdigit() else suggestions(cell)
    return mapping.field_of(cell) in (TAG, DEVICE) or any(each.field in (TAG, DEVICE) for each in suggested)


def _headings(grid: Grid, number: int) -> tuple[dict[int, Heading], int]:
    """The headings that a row is part of, and the number of the row below if that is part of them too."""
    own, above, below = (_texts(grid.rows.get(number + step, {})) for step in (0, -1, 1))
    tags = [column for column, text in own.items() if {s.field for s in suggestions(text)} & {TAG, DEVICE}]
    top: dict[int, str]
    is_second = bool(tags) and all(below.get(column, own[column]) == own[column] for column in tags)
    new = [text for column, text in below.items() if text != own.get(column)]
    if is_second and new and all(is_unit(text) for text in new):
        units = {c: bracketed(text)[1] or text for c, text in below.items() if text != own.get(c)}
        bottom = {c: f"{text} ({units[c]})" if c in units else text for c, text in own.items()}
        top, last = {}, number + 1
    elif is_second and sum(bool(suggestions(text)) for text in new) > any(map(str.isdigit, "".join(new))):
        top, bottom, last = own, below, number + 1
    else:
        has_groups = len(above) > 1 or min(above, default=0) > min(own, default=0)
        is_data = any(map(is_number, above.values()))
        top, bottom, last = above if has_groups and not is_data else {}, own, 0
    headings, group = {}, ""
    seen: Counter[str] = Counter()
    for column in sorted(bottom.keys() | (top.keys() if last else set())):
        group = top.get(column, group if column - 1 in headings else "")
        name = bottom.get(column, "")
        if any(each.field not in (LOW, HIGH, RANGE, UNIT) for each in suggestions(name)):
            group = ""  # It is a title, or a group that says nothing of ranges.
        heading = _heading(group, name, column in top)
        if top.get(column) == bottom.get(column) or column not in bottom:
            group = ""
        seen[key := heading.title.casefold()] += 1
        title = heading.title if seen[key] == 1 else f"{heading.title} (column {column_letters(column)})"
        headings[column] = Heading(title, heading.suggests)
    return headings, last


def _heading(group: str, own: str, is_first: bool) -> Heading:
    """`Min` is an end of the range under `Range`, and may well be something else under `Alarm`."""
    if not group or not own or group == own:
        return Heading(own or group, suggestions(own or group))
    if both := suggestions(f"{group} {own}"):
        return Heading(f"{group} {own}", both)
    alone = suggestions(own)
    if any(each.field in (LOW, HIGH, RANGE) and each.strength <= WEAK + 1 for each in alone):
        return Heading(f"{group} {own}")
    return Heading(own, alone) if alone or not is_first else Heading(f"{group} {own}")


def _texts(cells: Mapping[int, Cell]) -> dict[int, str]:
    return {column: " ".join(tidy(str(cell)).split()) for column, cell in cells.items()}
