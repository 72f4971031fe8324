"""A user's corrections to how a list is read, as a file and as the workbench remembers them."""

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library.formats.bounded import parse_toml
from fbconfig.library.formats.textfiles import decode_text, read_bytes
from fbconfig.paths import home
from fbconfig.project.sheets.index.vocabulary import FIELDS, STATUS
from fbconfig.project.sheets.table import folded
from fbconfig.project.storage.atomic_write import cannot_save, cause_of, write_whole
from fbconfig.suggest import nearest
from fbconfig.system.held_files import remove

MAX_MAPPING_BYTES = 2**20
NONE = "none"
"""For a column that is not used, and for a model whose rows are passed over."""
ABOVE, PASS_OVER = "above", "pass over"
DECIMALS = {"point": ".", "comma": ","}
_TABLES = ("columns", "models", "units")


@dataclass(frozen=True)
class ListMapping:
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a heading to a field."""
    models: Mapping[str, str] = field(default_factory=dict)
    """From a model as the list has it to a type."""
    units: Mapping[str, str] = field(default_factory=dict)
    """From a unit as the list has it to a symbol."""
    empty_segment: str = ""
    """What an empty cell under Segment means: `above` or `pass over`."""
    decimal: str = ""
    """The decimal mark, `point` or `comma`. It settles what 1.200 and 1,200 are."""

    def __post_init__(self) -> None:
        for name in ("empty_segment", "decimal"):
            object.__setattr__(self, name, alike(str(getattr(self, name))))
        for heading, name in self.columns.items():
            if folded(name) not in map(folded, (*FIELDS, NONE)):
                known = ", ".join((*FIELDS, NONE))
                raise InputError(f"The column {heading} cannot be read as {name}. Choose one of: {known}.")
        if self.empty_segment not in ("", ABOVE, PASS_OVER):
            raise InputError(
                f'An empty segment means "{ABOVE}" or "{PASS_OVER}", not "{self.empty_segment}".'
            )
        if self.decimal not in ("", *DECIMALS):
            raise InputError(f'The decimal mark is "point" or "comma", not "{self.decimal}".')

    def __or__(self, other: "ListMapping") -> "ListMapping":
        columns, models, units = ({**getattr(self, name), **getattr(other, name)} for name in _TABLES)
        return ListMapping(
            columns, models, units, other.empty_segment or self.empty_segment, other.decimal or self.decimal
        )

    def corrected(self, table: str, text: str, meaning: str) -> "ListMapping":
        """Return the mapping with one more entry. A field leaves the column that it was given before."""
        entries = {key: value for key, value in getattr(self, table).items() if key != text}
        if table == "columns" and meaning not in (NONE, STATUS):
            entries = {key: value for key, value in entries.items() if folded(value) != folded(meaning)}
        changes: dict[str, Any] = {table: entries | {text: meaning}}
        return replace(self, **changes)

    def field_of(self, heading: str) -> str | None:
        """Return the field that a column is set to, which is empty for none, or None if it is not set."""
        if (name := _looked_up(self.columns, heading)) is None:
            return None
        return next((each for each in FIELDS if folded(each) == folded(name)), "")

    def type_of(self, model: str) -> str:
        name = _looked_up(self.models, model) or ""
        return NONE if name.casefold() == NONE else name


def alike(text: str) -> str:
    """Return a text without the letter case and spacing that a mapping's names may differ in."""
    return " ".join(text.casefold().split())


def _looked_up(table: Mapping[str, str], name: str) -> str | None:
    if not table:
        return None
    wanted = alike(name)
    return next((value for key, value in reversed(list(table.items())) if alike(key) == wanted), None)


def load_mapping(path: Path) -> ListMapping:
    text = decode_text(read_bytes(path, MAX_MAPPING_BYTES), str(path))
    try:
        stored = parse_toml(text)
        for key, value in stored.items():
            if key not in (known := (*_TABLES, "empty_segment", "decimal")):
                raise InputError(f"There is no such key as {key}.{nearest(key, known)}")
            is_table = isinstance(value, dict) and all(isinstance(each, str) for each in value.values())
            if key in _TABLES and not is_table:
                raise InputError(f'[{key}] takes lines such as "Model No." = "Type", with both in quotes.')
        return ListMapping(**stored)
    except (ValueError, InputError) as error:
        raise InputError(f"The mapping {path} cannot be read: {error}") from None


def save_mapping(mapping: ListMapping, path: Path) -> None:
    """Write a mapping. It replaces no file but another mapping."""
    import tomlkit

    if path.exists():
        try:
            load_mapping(path)
        except InputError:
            raise InputError(f"{path} exists and is no mapping. Give the mapping another name.") from None
    stored = {name: value for name, value in vars(mapping).items() if value}
    write_whole(path, tomlkit.dumps(stored).encode())


def remembered(headings: Iterable[str]) -> ListMapping:
    """Return the mapping that was last used for a list with these headings, or an empty one."""
    return load_mapping(path) if (path := _path(headings)).exists() else ListMapping()


def remember(headings: Iterable[str], mapping: ListMapping) -> None:
    path = _path(headings)
    try:
        remove(path)
        if mapping != ListMapping():
            path.parent.mkdir(parents=True, exist_ok=True)
            save_mapping(mapping, path)
    except OSError as error:
        raise cannot_save(path, cause_of(error)) from None


def _path(headings: Iterable[str]) -> Path:
    digest = hashlib.sha256("\n".join(sorted(set(map(alike, headings)))).encode(errors="replace"))
    return home() / "mappings" / f"{digest.hexdigest()[:16]}.toml"
