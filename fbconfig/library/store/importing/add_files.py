"""Adding vendors' files to the user's library: all of them, or none."""

import logging
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.assemble.file_pairing import SYMBOLS, select
from fbconfig.library.formats.gathering import Gatherer
from fbconfig.library.formats.textfiles import decode_text, read_bytes
from fbconfig.library.store.folder import DICTIONARIES, Index, LibraryFolder, own_library, write_atomically
from fbconfig.library.store.importing.filing import Clerk, Filed, folder_of
from fbconfig.library.store.library import Library
from fbconfig.progress import Progress
from fbconfig.system.held_files import remove
from fbconfig.words import counted

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Clash:
    """Two different files for one place."""

    file: Filed
    held: str
    """Where the other one came from; empty if it is in the library already."""

    def __str__(self) -> str:
        other = (
            f"{self.held}, which is also {self.file.place}"
            if self.held
            else f"the library's {self.file.place}"
        )
        return f"{self.file.origin} differs from {other}."


@dataclass(frozen=True)
class ImportPlan:
    new: tuple[Filed, ...]
    same: tuple[Filed, ...]
    """The library has these already."""
    clashes: tuple[Clash, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True)
class ImportedType:
    key: str
    vendor: str
    model: str
    notes: tuple[str, ...]
    missing: tuple[str, ...]
    """Those of the notes that name a missing or mismatched file."""


@dataclass(frozen=True)
class Imported:
    types: tuple[ImportedType, ...]
    """Those that the files belong to."""
    added: tuple[str, ...]
    replaced: tuple[str, ...]
    unchanged: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def tally(self) -> str:
        text = f"{counted(len(self.added), 'file')} added"
        if self.replaced:
            text += f", {len(self.replaced)} replaced"
        return f"{text}, {len(self.unchanged)} in the library already." if self.unchanged else f"{text}."


def plan_import(paths: Iterable[Path], progress: Progress | None = None) -> ImportPlan:
    """Read everything and change nothing. Raise InputError for a broken file, or for no file at all."""
    progress = progress or Progress()
    paths = list(paths)
    library_folder = own_library()
    clerk = Clerk(list(Gatherer(progress).gather(paths)), library_folder)
    clerk.file_all(progress)
    if not clerk.filed:
        nothing = f"{', '.join(map(str, paths))}: there is no device file to add."
        raise InputError("\n".join([nothing, *clerk.notes]))
    first: dict[str, Filed] = {}
    new, same, clashes = [], [], []
    for file in clerk.filed:
        if (earlier := first.setdefault(file.place, file)) is not file:
            if not _alike(file, earlier.data):
                clashes.append(Clash(file, earlier.origin))
        elif (stored := library_folder.path_of(file.place)) is None:
            new.append(file)
        elif _alike(file, read_bytes(stored)):
            same.append(file)
        else:
            clashes.append(Clash(file, ""))
    return ImportPlan(tuple(new), tuple(same), tuple(clashes), tuple(clerk.notes))


def _alike(file: Filed, other: bytes) -> bool:
    """Another encoding or line end does not make another file."""
    if file.data == other:
        return True
    try:
        return decode_text(file.data, "").rstrip() == decode_text(other, "").rstrip()
    except InputError as error:
        _log.info("%s cannot be compared as text: %s", file.origin, error)
    return False


def perform_import(plan: ImportPlan, replace: bool = False, progress: Progress | None = None) -> Imported:
    """Write the planned files into the user's library.

    `replace` settles the clashes: the later file wins, or the earlier one stays.
    """
    progress = progress or Progress()
    library_folder = own_library()
    winners = [clash.file for clash in plan.clashes] if replace else []
    writes = {file.place: file for file in (*plan.new, *winners)}
    notes = [*plan.notes, *(f"{clash} It is not added." for clash in plan.clashes if not replace)]
    types = _opened(library_folder, writes, plan.same, notes, progress)
    replaced = [place for place in writes if library_folder.path_of(place)]
    _write_all(library_folder, writes)
    added = tuple(place for place in writes if place not in replaced)
    return Imported(types, added, tuple(replaced), tuple(file.place for file in plan.same), tuple(notes))


def _opened(
    library_folder: LibraryFolder,
    writes: Mapping[str, Filed],
    same: Collection[Filed],
    notes: list[str],
    progress: Progress,
) -> tuple[ImportedType, ...]:
    """The types as they will be. Opening them now proves that their files work together."""
    offered = {file.place: file for file in same} | dict(writes)
    pending: dict[str, dict[str, bytes]] = {}
    for place, file in offered.items():
        pending.setdefault(folder_of(place), {})[place.rsplit("/", 1)[1]] = file.data
    pending.pop(DICTIONARIES, None)
    library = Library(pending=pending)
    types = []
    for done, (folder, files) in enumerate(sorted(pending.items())):
        progress.check()
        progress.report("Opening", done, len(pending), folder)
        names = {*library_folder.folder(folder), *files}
        keys = [key for key in library.keys_in(folder) if any(name[:2] == key[12:14] for name in files)]
        for key in keys:
            selection, cff = select(key[12:], names), offered.get(f"{key}.cff")
            if cff and cff.names and not selection.description:
                types.append(ImportedType(key, *cff.names, (*selection.notes, *cff.notes), selection.notes))
            else:
                read = library.get(key)
                missing = tuple(note for note in selection.notes if note in read.notes)
                types.append(ImportedType(key, read.vendor, read.model, read.notes, missing))
        notes += [
            f"{folder}/{name} is of no use yet: a capabilities file such as {name[:4]}01.cff is missing."
            for name in files
            if name[4:] in SYMBOLS
            and not any(key[12:14] == name[:2] and key[14:16] <= name[2:4] for key in keys)
        ]
    return tuple(types)


def _write_all(library_folder: LibraryFolder, writes: Mapping[str, Filed]) -> None:
    """Capabilities files go last, so that no type appears before its description."""
    before: dict[Path, bytes | None] = {}
    index = Index(library_folder.root)
    try:
        for place, file in sorted(writes.items(), key=lambda each: each[0].endswith(".cff")):
            path = library_folder.path_of(place) or library_folder.root / place
            old = read_bytes(path) if path.is_file() else None
            write_atomically(path, file.data)
            before[path] = old
            if file.names:
                index.set(place.removesuffix(".cff"), path, *file.names)
    except BaseException as error:
        _put_back(before)
        if isinstance(error, OSError):
            root = library_folder.root
            cause = f"The library in {root} cannot be written: {error.strerror}. Nothing was added."
            raise InputError(cause) from error
        raise
    index.save()


def _put_back(before: Mapping[Path, bytes | None]) -> None:
    for path, old in before.items():
        try:
            if old is None:
                remove(path)
            else:
                write_atomically(path, old)
        except OSError as error:
            _log.info("%s could not be put back: %s", path, error)


def remove_type(key: str) -> list[str]:
    """Delete a type that the user added, with the descriptions that no other needs. Return their names."""
    folder, stem = key.rsplit("/", 1)
    files = own_library().folder(folder)
    if f"{stem}.cff" not in files:
        raise InputError(f"{key} is not among the types that you added, so it cannot be removed.")
    shared = any(name.endswith(".cff") and name[:2] == stem[:2] and name[:6] != stem for name in files)
    gone = [name for name in files if name == f"{stem}.cff" or (name[:2] == stem[:2] and not shared)]
    for name in gone:
        remove(files[name])
    return gone
