"""Judging what each column holds, by its heading and its contents together."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.project.sheets.index import headings as h
from fbconfig.project.sheets.index import marks
from fbconfig.project.sheets.index import vocabulary as v
from fbconfig.project.sheets.index.mapping import ListMapping
from fbconfig.project.sheets.index.models import Models
from fbconfig.project.sheets.index.ranges import as_range, is_number, is_unit, split_end
from fbconfig.project.sheets.index.sections import Section
from fbconfig.project.sheets.numbers import read_address
from fbconfig.project.sheets.table import folded, tidy
from fbconfig.protocol.standard import FIELD_ADDRESSES

EXPORTED = (v.SEGMENT, v.TAG, v.TYPE, v.ADDRESS, v.DESCRIPTION, v.LOW, v.HIGH, v.UNIT)
_BY_CONTENTS_ALONE = (v.TYPE, v.SIGNAL)
_JUDGED_BY = 300
_PLAINLY = {
    v.TAG: re.compile(r"(\w{1,6}[-_ ]?)??[AFLPTWZ][A-Z]{0,2}[TVYZ][-_ ]?\d{1,6}[-_ ]?[A-Z]?"),
    v.SEGMENT: re.compile(r"(?i)(\w{1,6}[-_ ])?(seg(ment)?|h1|ff)[-_ ]?\w?\d[\w-]*"),
}
"""What a column must be full of, to be taken for a field under a heading that is not known."""


@dataclass
class Columns:
    of: dict[str, int] = field(default_factory=dict)
    """The column of each field that was found."""
    remarks: list[int] = field(default_factory=list)
    """All that may say that a row is deleted."""
    faults: list[tuple[int, str]] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def judge(section: Section, mapping: ListMapping, models: Models) -> Columns:
    """Give each field its column: the one that the mapping names, or else the one that fits best."""
    return _Judge(section, mapping, models).result()


def _is_address(text: str) -> bool:
    try:
        return read_address(text, 10) in FIELD_ADDRESSES
    except InputError:
        return False


class _Judge:
    def __init__(self, section: Section, mapping: ListMapping, models: Models) -> None:
        self._section, self._found = section, Columns()
        self._titles = {column: heading.title for column, heading in section.headings.items()}
        self._set = {column: mapping.field_of(title) for column, title in self._titles.items()}
        self._texts: dict[int, list[str]] = {}
        for column in self._titles:
            cells = (cell for cell in section.cells(column) if isinstance(cell, str | int | float))
            texts = dict.fromkeys(tidy(str(cell)).removesuffix(".0") for cell in cells)
            self._texts[column] = [text for text in texts if not marks.is_nothing(text)][:_JUDGED_BY]
        self._tests: dict[str, Callable[[str], object]] = {
            v.TYPE: lambda text: mapping.type_of(text) or models.candidates(text),
            v.UNIT: lambda text: text in mapping.units or is_unit(text),
            v.SIGNAL: lambda text: marks.is_fieldbus(text) is not None,
            v.SEGMENT: lambda text: re.search(r"\d", text) and marks.is_fieldbus(text) is not False,
            v.ADDRESS: _is_address,
            v.RANGE: as_range,
            v.CHANNEL: str.isdigit,
            v.BLOCK: marks.block_named,
            **dict.fromkeys(
                (v.TAG, v.DEVICE), lambda text: re.fullmatch(r"(?=.*\d)(?=.*[A-Z]).{3,32}", text)
            ),
        }

    def result(self) -> Columns:
        found = self._found
        for column, name in self._set.items():
            if name == v.STATUS:
                found.remarks.append(column)
            elif name and found.of.setdefault(name, column) != column:
                self._twice(name, found.of[name], column)
        for name in (v.TYPE, v.SIGNAL, *v.FIELDS):
            if name not in found.of and name != v.STATUS:
                self._choose(name)
        found.remarks += [column for column in self._free() if self._strength(column, v.STATUS)]
        if v.TAG not in found.of and v.DEVICE in found.of:
            found.of[v.TAG] = found.of.pop(v.DEVICE)
        self._by_contents()
        self._settle_range()
        self._settle_unit()
        self._find_unit()
        self._name_the_rest()
        return found

    def _free(self) -> list[int]:
        used = {*self._found.of.values(), *self._found.remarks}
        return [column for column, name in self._set.items() if name is None and column not in used]

    def _strength(self, column: int, name: str) -> int:
        suggests = self._section.headings[column].suggests
        return max((each.strength for each in suggests if each.field == name), default=0)

    def _share(self, column: int, name: str) -> float:
        """How many of a column's different values are such as the field has."""
        texts = self._texts[column]
        test = self._tests.get(name)
        return sum(bool(test(text)) for text in texts) / len(texts) if test and texts else 0

    def _rank(self, column: int, name: str) -> tuple[float, ...] | None:
        strength = self._strength(column, name)
        if not strength and name not in _BY_CONTENTS_ALONE:
            return None
        share = self._share(column, name)
        if name == v.TYPE:  # Most models of a whole index are no fieldbus devices.
            is_open = not self._section.headings[column].suggests
            is_model = "model" in folded(self._titles[column])
            fits = strength > h.WEAK or (strength and share) or (is_open and share >= 0.5)
            return (bool(share), bool(strength), share, is_model, strength) if fits else None
        if name == v.SIGNAL:
            says_so = any(re.search(r"(?i)\b(ff|hart|fieldbus)\b", text) for text in self._texts[column])
            is_open = all(each.field == v.TYPE for each in self._section.headings[column].suggests)
            is_short = all(
                len(text.split()) < 4 and not re.search(r"\d{3}", text) for text in self._texts[column]
            )
            fits = (strength > h.WEAK and share) or (
                share > 0.5 and is_short and (strength or (is_open and says_so))
            )
            return (says_so, share, strength) if fits else None
        if name in (v.LOW, v.HIGH) and strength == h.USUAL and self._is_process_data(column, name):
            return None
        if strength == h.WEAK and name in self._tests and share < 0.5:
            return None
        if name == v.UNIT:
            return share >= 0.5, strength
        return (bool(self._texts[column]), strength)

    def _is_process_data(self, column: int, name: str) -> bool:
        """`Min`, `Normal` and `Max` are what the process does, and no range."""
        beside = self._titles.get(column + 1 if name == v.LOW else column - 1, "")
        return bool(set(h.words_of(beside)) & h.among(v.NORMAL))

    def _by_contents(self) -> None:
        for name, pattern in _PLAINLY.items():
            unknown = (column for column in self._free() if not self._section.headings[column].suggests)
            fit = [
                column
                for column in (() if name in self._found.of else unknown)
                if sum(bool(pattern.fullmatch(t)) for t in self._texts[column]) * 2 > len(self._texts[column])
            ]
            if len(fit) == 1:
                self._take_by_contents(name, fit[0])

    def _take_by_contents(self, name: str, column: int) -> None:
        self._found.of[name] = column
        self._found.notices.append(f"The column {self._titles[column]} is read as {name}, by its contents.")

    def _choose(self, name: str) -> None:
        ranks = {column: rank for column in self._free() if (rank := self._rank(column, name))}
        best = [column for column, rank in ranks.items() if rank == max(ranks.values())]
        ends = [column for end in (v.LOW, v.HIGH, v.RANGE) if (column := self._found.of.get(end)) is not None]
        if name == v.UNIT and len(best) > 1 and ends:
            best = [column for column in best if min(ends) < column <= max(ends) + 2] or best
        if best:
            self._found.of[name] = best[0]
        if len(best) < 2 or self._texts[best[0]] == self._texts[best[1]] == []:
            return
        is_repeated = self._titles[best[1]].casefold().startswith(f"{self._titles[best[0]].casefold()} (")
        if is_repeated or (name not in (v.DESCRIPTION, v.VENDOR, v.SIGNAL) and self._differ(*best[:2])):
            self._twice(name, *best[:2])

    def _differ(self, first: int, second: int) -> bool:
        return self._section.cells(first) != self._section.cells(second)

    def _twice(self, name: str, first: int, second: int) -> None:
        titles = f"{self._titles[first]} and {self._titles[second]}"
        self._found.faults.append((second, f"There are two columns for {name}: {titles}. Map one to none."))

    def _settle_range(self) -> None:
        """Two columns for the ends or one for both, and never ends of two different ranges."""
        of = self._found.of
        if v.RANGE in of and v.LOW in of and v.HIGH not in of and "span" in folded(self._titles[of[v.RANGE]]):
            lows = (self._section.grid.rows[number].get(of[v.LOW], "") for number in self._section.rows)
            if all(re.fullmatch(r"[-0.,\s]*", str(cell)) for cell in lows):  # Both readings agree.
                of[v.HIGH] = of.pop(v.RANGE)
                return
            fault = "A span may be the range's upper end or its width. Map it to Range high or none."
            self._found.faults.append((of[v.RANGE], fault))
        weights = {
            n: 9 if self._set[of[n]] else self._strength(of[n], n)
            for n in (v.LOW, v.HIGH, v.RANGE)
            if n in of
        }
        if v.RANGE in of and len(weights) > 1:
            ends = min(weights.get(v.LOW, 0), weights.get(v.HIGH, 0))
            is_whole = weights[v.RANGE] > ends and (
                self._share(of[v.RANGE], v.RANGE) or weights[v.RANGE] == 9
            )
            for name in (v.LOW, v.HIGH) if is_whole else (v.RANGE,):
                of.pop(name, None)
        elif len(weights) == 2 and min(weights.values()) == h.WEAK and h.SURE <= max(weights.values()) < 9:
            self._found.faults.append((of[v.HIGH], "The two ends are of different ranges. Map both."))
        elif not weights:
            for column in self._free():
                pair = (column - 2, column - 1)
                if self._share(column, v.UNIT) > 0.5 and all(map(self._is_unknown_numbers, pair)):
                    titles = " and ".join(self._titles[each] for each in pair)
                    self._found.notices.append(
                        f"The columns {titles} may hold ranges. To take them, map them to Range low and "
                        "Range high."
                    )
                spans = [span for text in self._texts[column] if (span := as_range(text)) and span.units]
                if spans and not self._section.headings[column].suggests and is_unit(spans[0].units[0]):
                    self._found.notices.append(
                        f"The column {self._titles[column]} holds ranges. To take them, map it to Range."
                    )

    def _is_unknown_numbers(self, column: int) -> bool:
        texts = self._texts.get(column)
        return bool(texts and all(map(is_number, texts)) and column in self._free())

    def _find_unit(self) -> None:
        """Whatever its heading, a column of units right after the range is the range's."""
        of = self._found.of
        ranges = [of[name] for name in (v.LOW, v.HIGH, v.RANGE) if name in of]
        if v.UNIT in of or not ranges or (column := max(ranges) + 1) not in self._free():
            return
        if self._share(column, v.UNIT) > 0.5 and not self._could_be_plant(column):
            self._take_by_contents(v.UNIT, column)

    def _could_be_plant(self, column: int) -> bool:
        """Parts of a plant, and revisions, have numbers or single letters. So have some units."""
        return all(re.fullmatch(r"\d+|[A-Z]", text) for text in self._texts[column])

    def _settle_unit(self) -> None:
        """A column `Unit` that holds no units is the part of the plant, whose number is no unit's code."""
        of = self._found.of
        column = of.get(v.UNIT)
        if column is None or self._set[column] or not self._texts[column]:
            return
        ranges = [of[name] for name in (v.LOW, v.HIGH, v.RANGE) if name in of]
        is_apart = column < min(ranges, default=0) - 1 and self._could_be_plant(column)
        if self._share(column, v.UNIT) and not is_apart:
            return
        if self._strength(column, v.UNIT) > h.USUAL or tuple(self._titles.values()) == EXPORTED:
            return
        has_units = any(
            is_unit(h.bracketed(self._titles[each])[1])
            or any(span.units if (span := as_range(t)) else split_end(t)[1] for t in self._texts[each])
            for each in ranges
        )
        others = [each for each in self._free() if self._share(each, v.UNIT) > 0.5]
        if has_units or not ranges:
            del of[v.UNIT]
        elif len(others) == 1 and others[0] == max(ranges) + 1:
            of[v.UNIT] = others[0]
        elif is_apart or (
            any(map(str.isdigit, self._texts[column])) and self._titles[ranges[0]] not in EXPORTED
        ):
            fault = "It may hold parts of the plant or codes of units. Map the column to none or to Unit."
            self._found.faults.append((column, fault))

    def _name_the_rest(self) -> None:
        found = self._found
        missing = {folded(name): name for name in EXPORTED if name not in found.of}
        for column in self._free():
            title = self._titles[column]
            close = difflib.get_close_matches(folded(title), missing, n=1, cutoff=0.85)
            if close and not self._section.headings[column].suggests and close[0] not in folded(title)[:-1]:
                fault = f"There is no such column as {title}. Did you mean {missing[close[0]]}?"
                found.faults.append((column, f"{fault} Map it to that or to none."))
            else:
                found.notices.append(f"The column {title} is not used.")
