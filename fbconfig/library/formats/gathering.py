"""The files in the folders, zips and loose files that a user offers, told apart by their content.

A name inside a zip is only ever a label: nothing is unpacked to disk.
"""

import io
import os
import re
import stat
import sys
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import partial
from pathlib import Path, PurePosixPath

from fbconfig.errors import InputError
from fbconfig.library.formats.binary.container import MAGIC
from fbconfig.library.formats.textfiles import MAX_FILE_BYTES, read_bytes, too_large
from fbconfig.progress import Progress
from fbconfig.system.held_files import when_free

MAX_UNPACKED_BYTES = 512 * 2**20
MAX_FILES = 50_000
MAX_ZIP_DEPTH = 4

_HEAD_BYTES = 65536
_ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)


class Sort(Enum):
    CAPABILITIES = "capabilities file"
    BINARY = "binary description"
    SYMBOLS = "symbol file"
    SOURCE = "description source"
    DICTIONARY = "dictionary"
    ARCHIVE = "zip"
    FORMAT_6 = "description in format 6"
    OTHER = "other"


_BY_ENDING = {
    ".cff": Sort.CAPABILITIES,
    ".ffo": Sort.BINARY,
    ".ff5": Sort.BINARY,
    ".sym": Sort.SYMBOLS,
    ".sy5": Sort.SYMBOLS,
    ".ddl": Sort.SOURCE,
    ".dct": Sort.DICTIONARY,
    ".dc8": Sort.DICTIONARY,
    ".zip": Sort.ARCHIVE,
    ".fdix": Sort.ARCHIVE,
}
_NEVER_READ = {
    ".ff6": Sort.FORMAT_6,
    ".sy6": Sort.OTHER,
    ".cfh": Sort.OTHER,
    ".docx": Sort.OTHER,
    ".xlsx": Sort.OTHER,
}
_BY_TEXT = (
    (
        re.compile(rb"(?im)^[ \t]*\[ *(file +header|device +header|vfd +2 +resource +block) *\]"),
        Sort.CAPABILITIES,
    ),
    (
        re.compile(rb"\A\s*(?:[A-Za-z-]+(?:[ \t]+\S+){1,2}[ \t]+0[xX][0-9A-Fa-f]+[ \t]*\n\s*){3}"),
        Sort.SYMBOLS,
    ),
    (re.compile(rb"(?m)^[ \t]*MANUFACTURER\s+\w+\s*,\s*DEVICE_TYPE\s"), Sort.SOURCE),
    (re.compile(rb'(?m)^[ \t]*\[\d+, ?\d+\][ \t]*\w+\s*"'), Sort.DICTIONARY),
)


@dataclass(frozen=True, eq=False)
class Offered:
    origin: str
    """Where it is, for messages: `vendor.zip/0008/0101.sym`."""
    root: str
    """The folder or zip that it came in; for a loose file, the folder that holds it."""
    inside: str
    """Its path below the root, with forward slashes."""
    sort: Sort
    read: Callable[[], bytes]
    loose: bool = False

    @property
    def path(self) -> PurePosixPath:
        return PurePosixPath(self.root.replace("\\", "/"), self.inside.lstrip("/"))


def sort_of(name: str, head: bytes) -> Sort:
    """Tell a file's sort by its content.

    A file with a device file's ending and no such content is taken for a broken one.
    """
    ending = PurePosixPath(name).suffix.lower()
    if ending in _NEVER_READ:
        return _NEVER_READ[ending]
    if head.startswith(MAGIC):
        return Sort.BINARY
    if head.startswith(b"PK\x03\x04"):
        return Sort.ARCHIVE
    text = head.translate(None, b"\0").lstrip(b"\xef\xbb\xbf\xff\xfe").replace(b"\r", b"\n")
    return next(
        (sort for pattern, sort in _BY_TEXT if pattern.search(text)), _BY_ENDING.get(ending, Sort.OTHER)
    )


def files_below(root: Path) -> Iterator[Path]:
    """Yield the regular files below a folder, but none that a link takes out of it."""
    real = root.resolve()

    def fail(error: OSError) -> None:
        raise InputError(f"{error.filename} cannot be read: {error.strerror}.")

    for folder, subfolders, names in os.walk(root, onerror=fail):
        own = (name for name in subfolders if not _is_junction(Path(folder, name)))
        subfolders[:] = sorted(name for name in own if not _is_litter(name))
        for path in (Path(folder, name) for name in sorted(names) if not _is_litter(name)):
            if path.is_file() and (not path.is_symlink() or path.resolve().is_relative_to(real)):
                yield path


def _is_junction(path: Path) -> bool:
    """It is Windows' other kind of link to a folder, and one that `os.walk` follows."""
    return sys.platform == "win32" and path.lstat().st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT


def _is_litter(name: str) -> bool:
    return name.startswith("._") or name in ("__MACOSX", ".DS_Store", ".git", "Thumbs.db", "desktop.ini")


class Gatherer:
    def __init__(self, progress: Progress) -> None:
        self._progress = progress
        self._count = 0
        self._unpacked = 0

    def gather(self, paths: Iterable[Path]) -> Iterator[Offered]:
        for path in paths:
            if path.is_dir():
                for file in files_below(path):
                    yield from self._file(file, path, loose=False)
            elif path.is_file():
                yield from self._file(path, path.parent, loose=True)
            else:
                raise InputError(
                    f"{path} is not a file or folder." if path.exists() else f"{path} does not exist."
                )

    def _step(self, origin: str, files: int = 1) -> None:
        self._progress.check()
        self._count += files
        if self._count > MAX_FILES:
            raise InputError(f"{origin}: one import takes at most {MAX_FILES} files.")

    def _file(self, path: Path, root: Path, loose: bool) -> Iterator[Offered]:
        self._step(str(root))
        try:
            with when_free(lambda: path.open("rb")) as file:
                sort = sort_of(path.name, file.read(_HEAD_BYTES))
        except OSError as error:
            raise InputError(f"{path} cannot be read: {error.strerror}.") from error
        if sort is Sort.ARCHIVE:
            yield from self.unzip(read_bytes(path, MAX_UNPACKED_BYTES), str(path))
        else:
            inside = path.relative_to(root).as_posix()
            yield Offered(str(path), str(root.absolute()), inside, sort, partial(read_bytes, path), loose)

    def unzip(self, data: bytes, origin: str, depth: int = 1) -> Iterator[Offered]:
        if depth > MAX_ZIP_DEPTH:
            raise InputError(f"{origin}: zips lie more than {MAX_ZIP_DEPTH} deep in one another.")
        check_member_count(data, origin)
        try:
            archive = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_ERRORS as error:
            raise InputError(f"{origin} is not a readable zip: {error}.") from error
        self._step(origin, len(archive.infolist()))
        self._unpacked += sum(member.file_size for member in archive.infolist())
        if self._unpacked > MAX_UNPACKED_BYTES:
            raise InputError(f"{origin} unpacks to more than the limit of {MAX_UNPACKED_BYTES // 2**20} MB.")
        for member in archive.infolist():
            inside = member.filename.replace("\\", "/")
            if not inside or inside.endswith("/") or any(map(_is_litter, inside.split("/"))):
                continue
            self._progress.check()
            label = f"{origin}/{inside}"
            sort = sort_of(inside, _unpack(archive, member, label, _HEAD_BYTES))
            read = partial(_unpack, archive, member, label)
            if sort is Sort.ARCHIVE:
                yield from self.unzip(_unpack(archive, member, label, member.file_size), label, depth + 1)
            else:
                yield Offered(label, origin, inside, sort, read)


def check_member_count(data: bytes, name: str) -> None:
    """Refuse a zip with too many files before its directory is read, which takes memory for each."""
    if data.count(b"PK\1\2") > MAX_FILES:
        raise InputError(f"{name} holds more than the limit of {MAX_FILES:,} files.")


def _unpack(
    archive: zipfile.ZipFile, member: zipfile.ZipInfo, label: str, length: int | None = None
) -> bytes:
    if member.flag_bits & 1:
        raise InputError(f"{label} is protected by a password. Unpack the zip first.")
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        # The other methods unpack without bound, whatever size the zip declares.
        raise InputError(f"{label} is not packed by the usual method, deflate. Unpack the zip first.")
    if length is None and member.file_size > MAX_FILE_BYTES:
        raise too_large(label, MAX_FILE_BYTES)
    try:
        with archive.open(member) as file:
            return file.read(member.file_size + 1 if length is None else length)
    except _ZIP_ERRORS as error:
        raise InputError(f"{label} cannot be unpacked: {error}.") from error
