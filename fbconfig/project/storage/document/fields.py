"""Typed access to the tables of a project document, with errors that know their place."""

import datetime
import math
from collections.abc import Collection, Iterator
from typing import Any, NoReturn, TypeAlias

from fbconfig.library.values.plain import Plain
from fbconfig.project.limits import MAX_NESTING
from fbconfig.suggest import nearest

KeyPath: TypeAlias = tuple[str | int, ...]
Document: TypeAlias = dict[str, Any]
"""A project or a part of one, as nested dicts and lists with the keys of the text form."""

_INTEGERS = range(-(2**63), 2**64)


class DocumentError(Exception):
    """A fault in a document. Each stored form turns the path into its own kind of place."""

    def __init__(self, path: KeyPath, message: str) -> None:
        super().__init__(message)
        self.path = path


def shown(value: object) -> str:
    """Write a value briefly, for a message."""
    if isinstance(value, dict | list):
        return "a table" if isinstance(value, dict) else "a list"
    if isinstance(value, int) and int(value) not in _INTEGERS:
        return "a number this large"
    text = f'"{value}"' if isinstance(value, str) else str(value).lower()
    return text if len(text) <= 80 else text[:77] + "..."


class Table:
    """One table of a document. `what` names it in messages, and `keys` are all that it may hold."""

    __slots__ = ("content", "path", "what")

    def __init__(self, content: object, path: KeyPath, what: str, keys: Collection[str] | None) -> None:
        if not isinstance(content, dict):
            raise DocumentError(path, f"{what.capitalize()} must be a table, not {shown(content)}.")
        self.content: Document = content
        self.path = path
        self.what = what
        if keys is None:
            return
        for key in content:
            if key not in keys:
                hint = nearest(key, keys) or f" Its keys are {', '.join(keys)}."
                self.fail(key, f"Unknown key {key} in {what}.{hint}")

    def fail(self, key: str | KeyPath, message: str) -> NoReturn:
        raise DocumentError(self.path + ((key,) if isinstance(key, str) else key), message)

    def _wrong(self, key: str, wanted: str) -> NoReturn:
        if key not in self.content:
            self.fail((), f"{self.what.capitalize()} needs the key {key}.")
        self.fail(key, f"{key} must be {wanted}, not {shown(self.content[key])}.")

    def text(self, key: str, default: str | None = "") -> str:
        """Return a key's text. With None for a default, the key is required."""
        value = self.content.get(key, default)
        if not isinstance(value, str):
            self._wrong(key, "a text in quotes")
        if "\0" in value:
            self.fail(key, f"{key} holds a NUL character. Remove it.")
        return value

    def name(self, key: str) -> str:
        value = self.text(key, None)
        if not value.strip():
            self.fail(key, f"The {key} of {self.what} is empty.")
        return value

    def flag(self, key: str) -> bool:
        value = self.content.get(key, False)
        if not isinstance(value, bool):
            self._wrong(key, "true or false")
        return value

    def number(self, key: str, default: float | None = None, low: float = 0, high: float = math.inf) -> float:
        """Return a key's number, which must be finite, as it was written: 400 stays an int."""
        value = self.content.get(key, default)
        if isinstance(value, bool) or not isinstance(value, int | float):
            self._wrong(key, "a number")
        if int(value) not in _INTEGERS if isinstance(value, int) else not math.isfinite(value):
            self._wrong(key, "a finite number")
        if not low <= value <= high:
            self._wrong(key, f"at least {low}" if high == math.inf else f"from {low} to {high}")
        return value

    def integer(self, key: str, low: int, high: int, default: int | None = None) -> int:
        value = self.number(key, default, low, high)
        if value != int(value):
            self._wrong(key, "a whole number")
        return int(value)

    def optional_number(self, key: str) -> float | None:
        return self.number(key) if key in self.content else None

    def optional_integer(self, key: str, low: int, high: int) -> int | None:
        return self.integer(key, low, high) if key in self.content else None

    def items(self, key: str, most: int | None = None) -> list[Any]:
        value = self.content.get(key, [])
        if not isinstance(value, list):
            if isinstance(value, dict):
                header = ".".join(part for part in (*self.path, key) if isinstance(part, str))
                self.fail(key, f"{key} must be a list. For a list of tables write [[{header}]].")
            self._wrong(key, "a list in square brackets")
        if most is not None and len(value) > most:
            message = f"{self.what.capitalize()} has {len(value):,} {key}, and the limit is {most:,}."
            self.fail((key, most), f"{message} Split it.")
        return value

    def texts(self, key: str) -> tuple[str, ...]:
        values = self.items(key)
        for index, value in enumerate(values):
            if not isinstance(value, str):
                self.fail((key, index), f"Each of {key} must be a text in quotes, not {shown(value)}.")
        return tuple(values)

    def table(self, key: str, what: str, keys: Collection[str] | None = None) -> "Table":
        return Table(self.content.get(key, {}), (*self.path, key), what, keys)

    def tables(
        self, key: str, what: str, keys: Collection[str], most: int | None = None
    ) -> Iterator["Table"]:
        for index, content in enumerate(self.items(key, most)):
            yield Table(content, (*self.path, key, index), what, keys)

    def numbers(self, key: str, low: float = 0) -> dict[str, float]:
        if key not in self.content:
            return {}
        table = self.table(key, key)
        return {name: table.number(name, low=low) for name in table.content}

    def plain(self, key: str) -> Plain:
        return self._plain(key, self.content[key], 0)

    def plains(self, key: str) -> dict[str, Plain]:
        if key not in self.content:
            return {}
        table = self.table(key, key)
        return {name: table.plain(name) for name in table.content}

    def _plain(self, key: str, value: object, depth: int) -> Plain:
        """TOML's dates become ISO texts, so that every stored form holds the same."""
        if isinstance(value, str | float) or (isinstance(value, int) and int(value) in _INTEGERS):
            return value
        if depth > MAX_NESTING:
            self.fail(key, f"{key} is nested more than {MAX_NESTING} deep.")
        if isinstance(value, dict) and all(isinstance(name, str) for name in value):
            return {name: self._plain(key, item, depth + 1) for name, item in value.items()}
        if isinstance(value, list | tuple):
            return [self._plain(key, item, depth + 1) for item in value]
        if not isinstance(value, datetime.date | datetime.time):
            self.fail(key, f"{key} cannot hold {shown(value)}.")
        return value.isoformat()
