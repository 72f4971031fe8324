"""DD source in the library: the main file, and beside it an archive of the files that it includes."""

import io
import logging
import zipfile
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.description import Description
from fbconfig.library.formats import eddl
from fbconfig.library.formats.cff.capabilities import Identity
from fbconfig.library.formats.dictionary import Dictionary
from fbconfig.library.formats.gathering import MAX_FILES, Gatherer, Offered, files_below
from fbconfig.library.formats.textfiles import read_bytes
from fbconfig.progress import Progress

_log = logging.getLogger(__name__)


class _OnDemand(Mapping[str, bytes]):
    """Files that are read only when asked for."""

    def __init__(self, readers: Mapping[str, Callable[[], bytes]]) -> None:
        self._readers = readers
        self.read: dict[str, bytes] = {}

    def __getitem__(self, name: str) -> bytes:
        if name not in self.read:
            self.read[name] = self._readers[name]()
        return self.read[name]

    def __contains__(self, name: object) -> bool:
        return name in self._readers

    def __iter__(self) -> Iterator[str]:
        return iter(self._readers)

    def __len__(self) -> int:
        return len(self._readers)


class _ByName(Mapping[str, str]):
    """A dictionary as source refers to it. Of entries with one name, the first."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._keys = {entry.name: key for key, entry in sorted(dictionary.items(), reverse=True)}

    def __getitem__(self, name: str) -> str:
        return self._dictionary[self._keys[name]].text

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


@dataclass(frozen=True)
class Source:
    identity: Identity
    main: bytes
    includes: bytes
    """A zip, whose comment is the main file's own path: includes are found relative to it."""
    used: frozenset[str]
    """Paths below the root."""
    has_blocks: bool


def take_source(file: Offered, offered: Sequence[Offered]) -> Source | None:
    """Read a DD source with its includes, or return None for a file that only others include.

    A loose file may include from the folder that it lies in.
    """
    readers = {each.inside: each.read for each in offered if each.root == file.root}
    files = _OnDemand(_neighbours(Path(file.root)) | readers if file.loose else readers)
    try:
        if (numbers := eddl.identity(file.inside, files)) is None:
            return None
        description = eddl.read_source(file.inside, files)
    except InputError as error:
        raise InputError(f"{file.root}: {error}") from None
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.comment = file.inside.encode(errors="replace")
        for name in sorted(files.read.keys() - {file.inside}):
            archive.writestr(zipfile.ZipInfo(name), files[name])
    main, used = files[file.inside], frozenset(files.read)
    return Source(Identity(*numbers), main, packed.getvalue(), used, bool(description.blocks))


def _neighbours(folder: Path) -> dict[str, Callable[[], bytes]]:
    found: dict[str, Callable[[], bytes]] = {}
    try:
        for path in islice(files_below(folder), MAX_FILES):
            found[path.relative_to(folder).as_posix()] = partial(read_bytes, path)
    except InputError as error:  # a folder that cannot be read shows as a missing include, if it matters
        _log.info("The folder %s cannot be searched for includes: %s", folder, error)
    return found


def read_stored_source(
    name: str,
    loose: Mapping[str, bytes],
    includes: bytes | None,
    symbols: Mapping[int, str],
    dictionary: Dictionary,
) -> Description:
    """Read `loose[name]`, which may include the other loose files and those of the archive."""
    main = loose[name]
    readers: dict[str, Callable[[], bytes]] = {each: partial(loose.__getitem__, each) for each in loose}
    if includes:
        readers = {
            each.inside: each.read for each in Gatherer(Progress()).unzip(includes, f"{name}'s includes")
        }
        name = zipfile.ZipFile(io.BytesIO(includes)).comment.decode(errors="replace") or name
    ids = {symbol: item_id for item_id, symbol in symbols.items()}
    return eddl.read_source(name, _OnDemand(readers | {name: lambda: main}), ids, _ByName(dictionary))
