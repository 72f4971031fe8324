"""What a column's heading suggests."""

import re
import unicodedata
from functools import cache, lru_cache
from typing import NamedTuple

from fbconfig.project.sheets.index import vocabulary as v
from fbconfig.project.sheets.index.ranges import is_unit

WEAK, USUAL, SURE = 1, 2, 3
"""A weak heading counts only if the column's contents agree."""


class Suggestion(NamedTuple):
    field: str
    strength: int


def words_of(text: str) -> list[str]:
    """Split a text into its words, in lower case and without accents."""
    plain = re.sub("[\u0300-\u036f\u3099\u309a]", "", unicodedata.normalize("NFKD", text)).casefold()
    return re.findall(r"[^\W_]+", plain)


@cache
def among(words: str) -> frozenset[str]:
    """Return words of the vocabulary as `words_of` gives them."""
    return frozenset(words_of(words))


def bracketed(title: str) -> tuple[str, str]:
    """Part a heading such as `Range (bar)` or `LRV, bar` into its name and its remark or unit."""
    found = re.fullmatch(r"([^(\[]*)[(\[](.+)[)\]]\s*", title, re.DOTALL)
    if found:
        return found[1], found[2].strip()
    found = re.fullmatch(r"(.+?)(?:,| in)? (\S{2,})", title.strip())
    is_range = found and not _suggestions(words_of(title)) and _range(words_of(found[1]))
    return (found[1], found[2]) if found and is_range and is_unit(found[2]) else (title, "")


@lru_cache(maxsize=4096)
def suggestions(title: str) -> tuple[Suggestion, ...]:
    """List the fields that a heading may name. Each word must fit, so `Alarm low` names none."""
    if len(title) > 80:
        return ()
    name = bracketed(title)[0]
    for text in dict.fromkeys((title, name, re.sub("(?<=[a-z])(?=[A-Z0-9])", " ", name))):
        if found := _suggestions(words_of(text)):
            return found
    return _in_two_languages(name)


def _in_two_languages(title: str) -> tuple[Suggestion, ...]:
    """Both halves of `Tag / Repère` must name the field, unless one is in another script."""
    halves = re.split(r"\s*[/|\n]\s*", title.strip())
    if len(halves) == 2:
        first, second = (_suggestions(words_of(half)) for half in halves)
        if both := tuple(each for each in first if each.field in (other.field for other in second)):
            return both
    latin = re.sub("[\u0370-\u1dff\u2e80-\ud7ff]", "", title)
    return _suggestions(words_of(latin)) if latin != title and re.search("[A-Za-z]{3}", latin) else ()


def _suggestions(whole: list[str]) -> tuple[Suggestion, ...]:
    words = [word for word in whole if word not in among(v.FILLERS)]
    if not words:
        is_bus = {"ff", "h1", "fieldbus", "feldbus"} & set(whole)
        return (Suggestion(v.SIGNAL, WEAK), Suggestion(v.SEGMENT, WEAK)) if is_bus else ()
    joined = {"".join(words), "".join(whole)}
    found = [
        Suggestion(field, SURE - rank)
        for field, ranks in v.WORDS.items()
        for rank, names in enumerate(ranks)
        if joined & among(names)
    ]
    if set(whole) & among(v.NUMBER):  # "Unit no" is a part of the plant.
        found = [each for each in found if each.field != v.UNIT]
    return tuple(found) or _range(words)


def _range(words: list[str]) -> tuple[Suggestion, ...]:
    """The control system's range counts most, then the calibrated one, a plain one, and the sensor's."""
    given = set(words)
    shown, calibrated, sensor, ranged = (
        given & among(each) for each in (v.SHOWN, v.CALIBRATED, v.SENSOR, v.RANGES)
    )
    rest = given - shown - calibrated - sensor - ranged
    strength = SURE + 2 if shown else SURE + 1 if calibrated else WEAK if sensor else SURE
    if not rest:
        return (Suggestion(v.RANGE, strength),) if ranged or calibrated else ()
    ends = {"lrv", "urv"} if "eu" in rest else {"lrv", "urv", "min", "max", "low", "high"}
    of_unit = [word for word in words if word in rest - ends]
    if of_unit != words and "".join(of_unit) in among(" ".join(v.WORDS[v.UNIT][:2])):
        return Suggestion(v.UNIT, strength), Suggestion(v.RANGE, WEAK)  # `Range / Unit` may hold both.
    for field, (own, general) in v.ENDS.items():
        if "".join(words) in among(own) or (rest & among(own) and rest <= among(own) | among(general)):
            return (Suggestion(field, strength),)
        if (end := rest - {"eu"} - among(v.LIMITS)) and end <= among(general):
            return (Suggestion(field, strength if rest != given or "eu" in rest else USUAL),)
    if rest in ({"min", "max"}, {"lrv", "urv"}, {"low", "high"}, {"from", "to"}):
        return (Suggestion(v.RANGE, strength),)
    return ()
