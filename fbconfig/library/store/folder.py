"""A folder of device files, `manufacturer/device type/file`, in any letter case."""

import json
import logging
import os
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from uuid import uuid4

from fbconfig.library.assemble.file_pairing import canonical
from fbconfig.library.formats.bounded import read_json
from fbconfig.paths import home
from fbconfig.system.held_files import move, remove

_log = logging.getLogger(__name__)

DICTIONARIES = "dictionaries"

_INDEX = "index.json"
_CFF = re.compile(r"[0-9A-F]{6}\.cff")


def write_atomically(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{uuid4().hex}.tmp")
    try:
        draft.write_bytes(data)
        move(draft, path)
    finally:
        remove(draft)


def _entries(folder: Path | str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except (FileNotFoundError, NotADirectoryError):
        return []


def _named(folder: Path, name: str) -> list[Path]:
    if (folder / name).is_dir():
        return [folder / name]
    return [Path(entry) for entry in _entries(folder) if entry.name.upper() == name]


def _subfolders(folder: Path | str, pattern: str) -> list[os.DirEntry[str]]:
    return [entry for entry in _entries(folder) if re.fullmatch(pattern, entry.name.upper())]


def _stamp(path: Path | str) -> list[int]:
    status = os.stat(path)  # noqa: PTH116 (making a Path for each would double the time of a listing)
    return [status.st_size, status.st_mtime_ns]


class LibraryFolder:
    def __init__(self, root: Path) -> None:
        self.root = root

    def folder(self, name: str) -> dict[str, Path]:
        """Return the files of `manufacturer/device type`, by their canonical names."""
        folders = [self.root]
        for part in name.split("/"):
            folders = [found for folder in folders for found in _named(folder, part)]
        found = (entry for folder in folders for entry in _entries(folder) if entry.is_file())
        return {canonical(entry.name): Path(entry) for entry in found}

    def path_of(self, place: str) -> Path | None:
        folder, name = place.rsplit("/", 1)
        return self.folder(folder.upper()).get(canonical(name))

    def folders(self) -> dict[str, str]:
        """Return the types' folders, by `manufacturer/device type`."""
        return {
            f"{maker.name}/{kind.name}".upper(): kind.path
            for maker in _subfolders(self.root, "[0-9A-F]{6}")
            for kind in _subfolders(maker.path, "[0-9A-F]{4}")
        }

    def capabilities_files(self) -> Iterator[tuple[str, str]]:
        """Yield the key and the path of each type."""
        for folder, path in self.folders().items():
            for entry in _entries(path):
                if _CFF.fullmatch(canonical(entry.name)):
                    yield f"{folder}/{entry.name[:6].upper()}", entry.path

    def dictionaries(self) -> list[Path]:
        entries = _entries(self.root / DICTIONARIES)
        return [Path(entry) for entry in entries if entry.name.lower().endswith((".dct", ".dc8"))]


def own_library() -> LibraryFolder:
    return LibraryFolder(home() / "library")


class Index:
    """Each type's vendor and model, so that a listing reads no device file. It may be deleted at any time."""

    def __init__(self, root: Path) -> None:
        self._path = root / _INDEX
        self._changed = False
        try:
            rows = read_json(self._path)
        except (OSError, ValueError) as error:
            _log.info("The index %s is made anew: %s", self._path, error)
            rows = {}
        self._rows: dict[str, object] = dict(rows) if isinstance(rows, Mapping) else {}

    def get(self, key: str, path: Path | str) -> tuple[str, str] | None:
        match self._rows.get(key):
            case [str(vendor), str(model), *stamp] if stamp == _stamp(path):
                return vendor, model
        return None

    def set(self, key: str, path: Path | str, vendor: str, model: str) -> None:
        self._rows[key] = [vendor, model, *_stamp(path)]
        self._changed = True

    def save(self) -> None:
        if self._changed:
            try:
                write_atomically(self._path, json.dumps(self._rows).encode())
            except OSError as error:
                _log.info("The index %s could not be saved: %s", self._path, error)
