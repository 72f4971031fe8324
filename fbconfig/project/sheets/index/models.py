"""From the model codes of an index to the library's types."""

import re

from fbconfig.errors import InputError
from fbconfig.library.assemble.file_pairing import as_key
from fbconfig.library.store.library import Library, TypeSummary
from fbconfig.project.sheets.index import marks
from fbconfig.project.sheets.index.headings import words_of
from fbconfig.project.sheets.table import folded
from fbconfig.suggest import nearest


class Models:
    def __init__(self, library: Library) -> None:
        self.types = library.list()
        self._library = library
        self._names = [(each, words_of(each.vendor), _names(each)) for each in self.types]
        self._keys = {each.key.casefold(): each for each in self.types}
        self._found: dict[tuple[str, str], list[TypeSummary]] = {}

    def candidates(self, text: str, vendor: str = "") -> list[TypeSummary]:
        """List the types that fit a model's name or order code best. A user's own go before bundled ones."""
        if (text, vendor) not in self._found:
            self._found[text, vendor] = self._candidates(text[:200], vendor)
        return self._found[text, vendor]

    def key(self, text: str, vendor: str = "") -> str:
        """Return the key of the one type that fits, or raise an InputError that says why there is none."""
        found = self.candidates(text, vendor)
        if len(found) == 1:
            return found[0].key
        if found:
            keys = ", ".join(f"{each.key} ({each.model})" for each in found)
            raise InputError(f'"{text}" names several device types: {keys}. Map it to one of these.')
        if key := as_key(text):
            return self._library.get(key).key
        if other := self.candidates(text):
            raise InputError(
                f'"{text}" fits {other[0].model} of {other[0].vendor}, but the row names the maker {vendor}. '
                "Map it to that type or to none, or add its own device files."
            )
        hint = nearest(text[:60], (each.model for each in self.types)) if len(self._found) < 2000 else ""
        raise InputError(
            f'The library has no device type "{text}".{hint} '
            "Add its device files, or map it to a type or to none."
        )

    def _candidates(self, text: str, vendor: str) -> list[TypeSummary]:
        if by_key := self._keys.get(text.casefold()):
            return [by_key]
        is_open = marks.is_nothing(vendor) or not re.match(r"(?i)(?!by ).*[a-z]", vendor)
        words, maker = words_of(text), [] if is_open else words_of(vendor)
        fits = [(_fit(text, words, maker, *each), each[0]) for each in self._names]
        best = max((fit for fit, _ in fits), default=0)
        found = [each for fit, each in fits if fit == best > 0]
        return [each for each in found if not each.bundled] or found


def is_name_of(text: str, summary: TypeSummary) -> bool:
    """Tell whether a text is a type's key or name, and no order code that was only matched to it."""
    return folded(text) in map(folded, (summary.key, summary.model, summary.vendor + summary.model))


def guess_note(text: str, summary: TypeSummary) -> str:
    """Say that an order code was only matched to a type. It is empty for the type's own name."""
    if is_name_of(text, summary):
        return ""
    return (
        f"The model {text} is taken for {summary.model} ({summary.key}) by its name alone. If it is of "
        "another series, add its device files or map it."
    )


def _names(summary: TypeSummary) -> list[tuple[str, bool]]:
    """What a code may start with, and whether that needs the vendor's name beside it."""
    words = words_of(summary.model.partition("/")[0])
    own = [word for word in words if word not in words_of(summary.vendor)]
    numbered = [word for word in own if len(word) > 2 and re.search(r"\d", word)]
    return [("".join(words), False), ("".join(own), True), *((word, word.isdigit()) for word in numbered[:1])]


def _fit(
    text: str,
    words: list[str],
    maker: list[str],
    summary: TypeSummary,
    vendor: list[str],
    names: list[tuple[str, bool]],
) -> int:
    """How much of the text a type explains, or 0. A type with options, as `EJA /LC1`, needs each of them."""
    is_maker = bool(set(maker) & set(vendor[:1]) or set(maker[:1]) & set(vendor))
    if is_name_of(text, summary):
        return 1000 + is_maker
    options = [folded(option) for option in summary.model.split("/")[1:]]
    if not set(options) <= set(words):
        return 0
    skipped = next((n for n, word in enumerate(words) if word not in vendor), len(words))
    is_named = is_maker or skipped > 0
    if maker and not is_named:
        return 0
    fits = (
        len(name)
        for name, needs_vendor in names
        for start in (range(len(words)) if is_named and not needs_vendor else {0, skipped})
        if len(name) > 2 and (is_named or not needs_vendor) and _starts(words[start:], name)
    )
    return (longest := max(fits, default=0)) and longest + 100 * len(options)


def _starts(words: list[str], name: str) -> bool:
    """The name must end where a word does, or where letters turn to digits: EJA110A, but not ST7000."""
    joined = ""
    for word in words:
        if len(joined := joined + word) >= len(name):
            rest = joined[len(name) :]
            return joined.startswith(name) and (not rest or rest[0].isdigit() != name[-1].isdigit())
    return False
