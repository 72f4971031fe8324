"""Which files of a device's folder make up a type, as hosts pair them."""

import re
from collections.abc import Collection
from dataclasses import dataclass

from fbconfig.errors import InputError

INCLUDES = ".includes"
"""The ending of the archive that holds what a source file includes."""
TEXTS = "texts.dct"
"""The dictionary entries that a type uses, as a project carries them."""
SYMBOLS = {".ff5": (".sy5", ".sym"), ".ffo": (".sym", ".sy5"), ".ddl": (".sym", ".sy5")}
"""Descriptions by ending, the preferred first, each with its symbol files."""

_KEY = re.compile(r"([0-9A-F]{6}/[0-9A-F]{4}/[0-9A-F]{6})(?:\.CFF)?")
_FILE = re.compile(r"([0-9A-F]{4})(\.ff5|\.ffo|\.ddl|\.sym|\.sy5)")
_PART = re.compile(r"(?![0-9A-F]{4}\.)[^.]+\.(ddl|png)")


def as_key(text: str) -> str | None:
    match = _KEY.fullmatch(text.strip().upper().replace("\\", "/"))
    return match[1] if match else None


def require_key(text: str) -> str:
    if key := as_key(text):
        return key
    raise InputError(
        f'"{text}" is not a device type. A type reads manufacturer/device type/file name, such as '
        "594543/0003/020201; `fbconfig library list` shows them."
    )


def canonical(name: str) -> str:
    """Spell a file's name as the library does: hex digits in upper case, the ending in lower case."""
    stem, dot, ending = name.partition(".")
    return TEXTS if name.lower() == TEXTS else f"{stem.upper()}{dot}{ending.lower()}"


@dataclass(frozen=True)
class Selection:
    cff: str
    description: str = ""
    symbols: str = ""
    includes: str = ""
    notes: tuple[str, ...] = ()
    """Files that are missing or do not match."""
    parts: tuple[str, ...] = ()
    """Source and images that lie beside the description, as a bundled type's menus and methods do."""

    @property
    def names(self) -> list[str]:
        return [
            name for name in (self.cff, self.description, self.symbols, self.includes, *self.parts) if name
        ]


def select(stem: str, names: Collection[str]) -> Selection:
    """Choose the files for the CFF `stem`, with the highest readable DD revision of its device revision."""
    cff, wanted = f"{stem}.cff", stem[:4]
    present = sorted((match[0] for name in names if (match := _FILE.fullmatch(name))), reverse=True)
    notes: list[str] = []
    for revision in dict.fromkeys(
        name[:4] for name in present if name[:2] == wanted[:2] and name[:4] >= wanted
    ):
        for ending, symbol_endings in SYMBOLS.items():
            if (description := revision + ending) not in names:
                continue
            symbols = next((revision + each for each in symbol_endings if revision + each in names), "")
            if symbols or ending == ".ddl":
                includes = revision + INCLUDES if ending == ".ddl" and revision + INCLUDES in names else ""
                parts = sorted(filter(_PART.fullmatch, names)) if ending == ".ddl" else ()
                return Selection(cff, description, symbols, includes, tuple(notes), tuple(parts))
            notes.append(
                f"{revision}{symbol_endings[0]} is missing: without its names, {description} is not used."
            )
    if notes:
        return Selection(cff, notes=(*notes, "Only the standard parameters are known."))
    notes.append(f"{wanted}.ff5 or {wanted}.ffo is missing, so only the standard parameters are known.")
    if others := [name for name in present if name[4:] in SYMBOLS]:
        notes.append(
            f"{', '.join(others)}: not for {cff}, which needs device revision {wanted[:2]} "
            f"and DD revision {wanted[2:]} or later."
        )
    return Selection(cff, notes=tuple(notes))
