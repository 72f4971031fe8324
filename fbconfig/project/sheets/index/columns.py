"""Judging what each column holds, by its heading and its contents together."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.library.values import units
from fbconfig.project.sheets.index import headings as h
from fbconfig.project.sheets.index import marks
from fbconfig.project.sheets.index.mapping import ListMapping
from fbconfig.project.sheets.index.models import Models
from fbconfig.project.sheets.index.ranges import as_range, split_end
from fbconfig.project.sheets.index.sections import Section
from fbconfig.project.sheets.numbers import read_address
from fbconfig.project.sheets.table import folded, tidy
from fbconfig.protocol.standard import FIELD_ADDRESSES

EXPORTED = (h.SEGMENT, h.TAG, h.TYPE, h.ADDRESS, h.DESCRIPTION, h.LOW, h.HIGH, h.UNIT)
_BY_CONTENTS_ALONE = (h.TYPE, h.SIGNAL)
_JUDGED_BY = 300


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


def is_unit(text: str) -> bool:
    """Tell whether a text spells a unit, even one with two readings. A bare number does not."""
    try:
        return bool(text and not text.isdigit() and units.code(units.as_typed(text)))
    except InputError as error:
        return isinstance(error, units.AmbiguousUnitError)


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
            h.TYPE: lambda text: mapping.type_of(text) or models.candidates(text),
            h.UNIT: lambda text: text in mapping.units or is_unit(text),
            h.SIGNAL: lambda text: marks.is_fieldbus(text) is not None,
            h.SEGMENT: lambda text: re.search(r"\d", text) and marks.is_fieldbus(text) is not False,
            h.ADDRESS: _is_address,
            h.RANGE: as_range,
            h.CHANNEL: str.isdigit,
            **dict.fromkeys(
                (h.TAG, h.DEVICE), lambda text: re.fullmatch(r"(?=.*\d)(?=.*[A-Z]).{3,32}", text)
            ),
        }

    def result(self) -> Columns:
        found = self._found
        for column, name in self._set.items():
            if name == h.STATUS:
                found.remarks.append(column)
            elif name and found.of.setdefault(name, column) != column:
                self._twice(name, found.of[name], column)
        for name in (h.TYPE, h.SIGNAL, *h.FIELDS):
            if name not in found.of and name != h.STATUS:
                self._choose(name)
        found.remarks += [column for column in self._free() if self._strength(column, h.STATUS)]
        if h.TAG not in found.of and h.DEVICE in found.of:
            found.of[h.TAG] = found.of.pop(h.DEVICE)
        self._settle_range()
        self._settle_unit()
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
        if name == h.TYPE:  # Most models of a whole index are no fieldbus devices.
            is_open = not self._section.headings[column].suggests
            is_model = "model" in folded(self._titles[column])
            fits = strength > h.WEAK or (strength and share) or (is_open and share >= 0.5)
            return (bool(share), bool(strength), share, is_model, strength) if fits else None
        if name == h.SIGNAL:
            says_so = any(re.search(r"(?i)\b(ff|hart|fieldbus)\b", text) for text in self._texts[column])
            is_open = all(each.field == h.TYPE for each in self._section.headings[column].suggests)
            is_short = all(
                len(text.split()) < 4 and not re.search(r"\d{3}", text) for text in self._texts[column]
            )
            fits = (strength > h.WEAK and share) or (
                share > 0.5 and is_short and (strength or (is_open and says_so))
            )
            return (says_so, share, strength) if fits else None
        if strength == h.WEAK and name in self._tests and share < 0.5:
            return None
        return (share >= 0.5, strength) if name == h.UNIT else (bool(self._texts[column]), strength)

    def _choose(self, name: str) -> None:
        ranks = {column: rank for column in self._free() if (rank := self._rank(column, name))}
        best = [column for column, rank in ranks.items() if rank == max(ranks.values())]
        ends = [column for end in (h.LOW, h.HIGH, h.RANGE) if (column := self._found.of.get(end)) is not None]
        if name == h.UNIT and len(best) > 1 and ends:
            best = [column for column in best if abs(column - ends[0]) <= 2 and column > ends[0]] or best
        if best:
            self._found.of[name] = best[0]
        if len(best) < 2 or self._texts[best[0]] == self._texts[best[1]] == []:
            return
        is_repeated = self._titles[best[1]].casefold().startswith(f"{self._titles[best[0]].casefold()} (")
        if is_repeated or (name not in (h.DESCRIPTION, h.VENDOR, h.SIGNAL) and self._differ(*best[:2])):
            self._twice(name, *best[:2])

    def _differ(self, first: int, second: int) -> bool:
        return self._section.cells(first) != self._section.cells(second)

    def _twice(self, name: str, first: int, second: int) -> None:
        titles = f"{self._titles[first]} and {self._titles[second]}"
        self._found.faults.append((second, f"There are two columns for {name}: {titles}. Map one to none."))

    def _settle_range(self) -> None:
        """Two columns for the ends or one for both, and never ends of two different ranges."""
        of = self._found.of
        if h.RANGE in of and h.LOW in of and h.HIGH not in of and "span" in folded(self._titles[of[h.RANGE]]):
            self._found.faults.append(
                (
                    of[h.RANGE],
                    "A span may be the range's upper end or its width. Map it to Range high or none.",
                )
            )
        weights = {
            n: 9 if self._set[of[n]] else self._strength(of[n], n)
            for n in (h.LOW, h.HIGH, h.RANGE)
            if n in of
        }
        if h.RANGE in of and len(weights) > 1:
            ends = min(weights.get(h.LOW, 0), weights.get(h.HIGH, 0))
            is_whole = weights[h.RANGE] > ends and (
                self._share(of[h.RANGE], h.RANGE) or weights[h.RANGE] == 9
            )
            for name in (h.LOW, h.HIGH) if is_whole else (h.RANGE,):
                of.pop(name, None)
        elif {weights.get(h.LOW), weights.get(h.HIGH)} in ({h.WEAK, h.SURE}, {h.WEAK, h.SURE + 1}):
            self._found.faults.append((of[h.HIGH], "The two ends are of different ranges. Map both."))
        elif not weights:
            for column in self._free():
                spans = [span for text in self._texts[column] if (span := as_range(text)) and span.units]
                if spans and not self._section.headings[column].suggests and is_unit(spans[0].units[0]):
                    self._found.notices.append(
                        f"The column {self._titles[column]} holds ranges. To take them, map it to Range."
                    )

    def _settle_unit(self) -> None:
        """A column `Unit` that holds no units is the part of the plant, whose number is no unit's code."""
        of = self._found.of
        column = of.get(h.UNIT)
        if column is None or self._set[column] or self._share(column, h.UNIT) or not self._texts[column]:
            return
        if self._strength(column, h.UNIT) > h.USUAL or tuple(self._titles.values()) == EXPORTED:
            return
        ranges = [of[name] for name in (h.LOW, h.HIGH, h.RANGE) if name in of]
        has_units = any(
            is_unit(h.bracketed(self._titles[each])[1])
            or any(span.units if (span := as_range(t)) else split_end(t)[1] for t in self._texts[each])
            for each in ranges
        )
        others = [each for each in self._free() if self._share(each, h.UNIT) > 0.5]
        if has_units or not ranges:
            del of[h.UNIT]
        elif len(others) == 1 and others[0] == max(ranges) + 1:
            of[h.UNIT] = others[0]
        elif any(map(str.isdigit, self._texts[column])) and self._titles[ranges[0]] not in EXPORTED:
            fault = (
                "Its numbers may be parts of the plant or codes of units. Map the column to none or to Unit."
            )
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
