"""Labels, help and choices: from the file's strings, from a dictionary, or not at hand."""

import logging
from collections.abc import Mapping
from typing import Any

from fbconfig.library.conditions import settled
from fbconfig.library.formats.binary import grammar
from fbconfig.library.formats.binary.container import Container, Item
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.binary.grammar import TextKey
from fbconfig.library.formats.dictionary import SECTION, Dictionary, languages
from fbconfig.library.values import units

_log = logging.getLogger(__name__)

UNKNOWN = "\0"
"""A text that cannot be found, as opposed to one that is empty. `overlay` replaces it."""

_UNIT_SECTION = 5958
_FIRST_UNIT = 1000


def unit_code(key: TextKey | None) -> int | None:
    """Return the unit whose symbol a dictionary key stands for."""
    if key is None or not key.in_dictionary:
        return None
    section, offset = divmod(key.number, SECTION)
    return _FIRST_UNIT + offset // 2 if section == _UNIT_SECTION and offset % 2 else None


def decoded(data: bytes) -> str:
    """Decode a text of the file: as UTF-8, or else as Latin-1."""
    data = data.removesuffix(b"\0")
    try:
        return data.decode()
    except UnicodeDecodeError:
        return data.decode("latin-1")


class Texts:
    def __init__(self, container: Container, dictionary: Dictionary) -> None:
        self._container = container
        self._dictionary = dictionary
        self._runs: dict[tuple[bytes, bool], tuple[Mapping[int, str], bool, str]] = {}

    def _marked(self, key: TextKey | None) -> str:
        if key is None:
            return UNKNOWN
        if not key.in_dictionary:
            text = self._container.string(key.number)
            return UNKNOWN if text is None else decoded(text)
        if key.number in self._dictionary:
            return self._dictionary[key.number].text
        code = unit_code(key)
        return units.symbol(code) if code is not None and code in units.all_units() else UNKNOWN

    def _marked_at(self, cursor: Cursor) -> str:
        return self._marked(grammar.text_key(cursor))

    def english(self, cursor: Cursor) -> str:
        return languages(self._marked_at(cursor))[0]

    def _attribute(self, item: Item, number: int) -> str:
        try:
            cursor = item.get(number)
            marked = grammar.conditional(cursor, self._marked_at) if cursor else None
        except NotUnderstoodError as error:
            _log.info("A text of item %#x is not understood: %s", item.id, error)
            return UNKNOWN
        text: str | None = settled(marked, {})
        return UNKNOWN if text is None else text

    def of(self, item: Item, label_number: int) -> dict[str, Any]:
        """Read the fields `label`, `labels` and `help`. In every kind of item, help follows label."""
        label, labels = languages(self._attribute(item, label_number))
        return {
            "label": label,
            "labels": labels,
            "help": languages(self._attribute(item, label_number + 1))[0],
        }

    def choices(self, run: Cursor, bits: bool) -> tuple[Mapping[int, str], bool, str]:
        """Read one run's texts by value or bit number, whether they are units, and the cause of any loss.

        Files hold many copies of the same long list, so equal bytes are decoded once.
        """
        content = (run.rest(), bits)
        if content not in self._runs:
            keys, problem = grammar.enumerators(run)
            are_units = not bits and any(unit_code(key) == value for value, key in keys.items())
            if bits:
                if odd := [mask for mask in keys if mask.bit_count() != 1]:
                    problem = f"the mask {odd[0]:#x}, which is not one bit"
                keys = {mask.bit_length() - 1: key for mask, key in keys.items() if mask.bit_count() == 1}
            texts = {value: languages(self._marked(key))[0] for value, key in keys.items()}
            self._runs[content] = texts, are_units, problem
        return self._runs[content]
