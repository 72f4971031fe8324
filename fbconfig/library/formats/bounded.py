"""JSON and TOML within stated limits, which are checked before a parser spends time and memory."""

import json
import re
import tomllib
from itertools import accumulate
from pathlib import Path
from typing import Any

from fbconfig.library.formats.textfiles import MAX_FILE_BYTES
from fbconfig.system.held_files import when_free

MAX_DEPTH = 32
"""Of brackets in one another, and of the parts of a dotted key."""
MAX_JSON_VALUES = 5_000_000
MAX_TOML_VALUES = 10_000_000
MAX_TOML_TABLES = 300_000
"""With names of their own. The parser keeps most of a kilobyte for each."""

# A closing quote is optional, so that an open text is passed once and not once for each quote in it.
_TEXT = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?'
_JSON_TEXTS = re.compile(_TEXT)
_TOML_TEXTS = re.compile(
    rf'''"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{{0,5}}|{_TEXT}|'{{3}}(?:[^']++|'(?!''))*+'{{0,5}}|'[^'\n]*+'?|#.*'''
)
_TOML_TABLES = re.compile(r"^[ \t]*+(\[.*|[^=\n.#]++\.[^=\n]*+(?==))", re.MULTILINE)
_NOT_MARKS = bytes(set(range(256)) - set(b"[]{},.=\n"))
_STEPS = [(byte in b"[{") - (byte in b"]}") for byte in range(256)]


class LimitError(ValueError):
    """A text is past a limit. The message is a clause that names the limit."""


def read_json(path: Path, limit: int = MAX_FILE_BYTES) -> Any:
    """Read a JSON file that fbconfig keeps for itself. Raises OSError or ValueError."""
    if when_free(path.stat).st_size > limit:
        raise LimitError(f"it is larger than the limit of {limit // 2**20} MB")
    return parse_json(when_free(path.read_bytes))


def parse_json(text: str | bytes) -> Any:
    """Parse JSON. Raises a ValueError, which is a LimitError for a text past the limits."""
    if isinstance(text, bytes):
        text = text.decode(json.detect_encoding(text))
    if text.count("[") + text.count("{") > MAX_DEPTH or len(text) > MAX_JSON_VALUES:
        _checked_marks(_JSON_TEXTS, text, MAX_JSON_VALUES)
    return json.loads(text)


def parse_toml(text: str) -> dict[str, Any]:
    """Parse TOML. Raises a TOMLDecodeError, or a LimitError for a text past the limits."""
    if b"." * MAX_DEPTH in _checked_marks(_TOML_TEXTS, text, MAX_TOML_VALUES):
        raise LimitError(f"a dotted key has more than the limit of {MAX_DEPTH} parts")
    tables, seen = 0, set()
    for match in _TOML_TABLES.finditer(text):
        if match[1] not in seen:
            seen.add(match[1])
            if (tables := tables + match[1].count(".") + 1) > MAX_TOML_TABLES:
                raise LimitError(f"it has more than the limit of {MAX_TOML_TABLES:,} tables")
    try:
        return tomllib.loads(text)
    except MemoryError:
        pass  # What was parsed is freed only once the error is gone.
    raise LimitError("it needs more memory than there is")


def _checked_marks(texts: re.Pattern[str], text: str, most: int) -> bytes:
    """The punctuation outside texts and comments, once its amount and depth are within the limits."""
    bare, count = texts.subn("", text, most + 1)
    marks = bare.encode("ascii", "ignore").translate(None, _NOT_MARKS)
    if max(count, sum(map(marks.count, b"[{,="))) > most:
        raise LimitError(f"it has more than the limit of {most:,} values")
    brackets = marks.translate(None, b",.=\n")
    if any(map(MAX_DEPTH.__lt__, accumulate(map(_STEPS.__getitem__, brackets)))):
        raise LimitError(f"it is nested too deeply, past the limit of {MAX_DEPTH} levels")
    return marks
