"""The standard dictionary (.dct, .dc8) that a user may add, and texts with language marks."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import decode_text, excerpt, too_large, unicode_encoding

MAX_DICTIONARY_BYTES = 32 * 2**20
SECTION = 65536
"""A key is its section times this, plus its offset."""

_MARK = re.compile(r"\|\*?([a-z]{2})\|")
_TOKEN = re.compile(
    r"""\s+ | /\*.*?\*/ | //[^\n]*
    | \[\s*(?P<section>[0-9]{1,9})\s*,\s*(?P<offset>[0-9]{1,9})\s*\]\s*(?P<name>[^\s"\[/]*)
    | "(?P<literal>(?:[^"\\]|\\"|\\)*+)"
    """,
    re.VERBOSE | re.DOTALL,
)


class Entry(NamedTuple):
    name: str
    text: str
    """With its language marks."""


Dictionary = Mapping[int, Entry]


class UsedEntries(dict[int, Entry]):
    """A dictionary that remembers which of its entries were asked for."""

    def __init__(self, entries: Dictionary) -> None:
        super().__init__(entries)
        self.used: dict[int, Entry] = {}

    def __getitem__(self, key: int) -> Entry:
        return self.used.setdefault(key, super().__getitem__(key))


def languages(text: str) -> tuple[str, dict[str, str]]:
    """Split a text into the English one, and the others by their two letters."""
    lead, *rest = _MARK.split(text)
    parts: dict[str, str] = {}
    for language, part in zip(rest[::2], rest[1::2], strict=True):
        parts.setdefault(language, part)
    if "en" in parts:
        return parts.pop("en"), parts
    return lead or next(iter(parts.values()), ""), parts


def read_dictionary(data: bytes, name: str) -> dict[int, Entry]:
    if len(data) > MAX_DICTIONARY_BYTES:
        raise too_large(name, MAX_DICTIONARY_BYTES)
    # The format says Latin-1, and the Japanese parts of a real dictionary would mislead a detector.
    text = decode_text(data, name, unicode_encoding(data) or "latin-1")
    entries: dict[int, tuple[str, list[str]]] = {}
    literals: list[str] | None = None
    position = 0
    while position < len(text):
        token = _TOKEN.match(text, position)
        if token is None or (token["literal"] is not None and literals is None):
            line, found = (
                text.count("\n", 0, position) + 1,
                excerpt(text[position : position + 80].split("\n")[0]),
            )
            raise InputError(f"{name}, line {line}: expected [section,offset] or a text, but found: {found}")
        if token["section"]:
            literals = []
            entries.setdefault(
                int(token["section"]) * SECTION + int(token["offset"]), (token["name"], literals)
            )
        elif token["literal"] is not None and literals is not None:
            literals.append(token["literal"].replace('\\"', '"'))
        position = token.end()
    if not entries:
        raise InputError(f"{name} is not a dictionary: it has no entries.")
    return {key: Entry(entry_name, "".join(parts)) for key, (entry_name, parts) in entries.items()}


def write_dictionary(entries: Dictionary) -> bytes:
    lines = []
    for key, (name, text) in sorted(entries.items()):
        literal = (f"{text} " if text.endswith("\\") else text).replace('"', '\\"')
        lines.append(f'[{key // SECTION},{key % SECTION}] {name} "{literal}"\n')
    return "".join(lines).encode("utf-8-sig")
