"""A symbol file has no identity inside it. This finds the device that it belongs to."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from fbconfig.errors import InputError
from fbconfig.library.formats.binary.container import Container
from fbconfig.library.formats.binary.reader import ids_to_name
from fbconfig.library.formats.cff.capabilities import Identity, identity_in_path
from fbconfig.library.formats.symbols import Symbols
from fbconfig.library.formats.textfiles import read_bytes
from fbconfig.library.store.folder import LibraryFolder

_ENOUGH = 0.9
"""The share of a description's ids that a symbol file must have, if its name says that it belongs."""


@dataclass(frozen=True)
class Owner:
    """A description or capabilities file that needs names."""

    identity: Identity
    path: PurePosixPath
    blocks: Collection[int] = ()
    members: Collection[int] = ()
    """Only a binary description has any."""


def binary_owner(container: Container, path: PurePosixPath, origin: str) -> Owner:
    return Owner(container.identity, path, *ids_to_name(container, origin))


def stored_owners(library_folder: LibraryFolder, folders: Iterable[str]) -> Iterator[Owner]:
    for folder in folders:
        for name, path in library_folder.folder(folder).items():
            if name.endswith((".ffo", ".ff5")):
                place = f"{folder}/{name}"
                yield binary_owner(Container(read_bytes(path), place), PurePosixPath(place), place)


def owner_of(
    symbols: Symbols, path: PurePosixPath, offered: Sequence[Owner], library_folder: LibraryFolder
) -> Identity:
    """Find the description that a symbol file belongs to.

    Raise InputError, with the cause, where there is none or no single one.
    """
    identity = _by_name(path, offered) or _by_content(symbols, path, offered, library_folder)
    binaries = [owner for owner in offered if owner.identity == identity and owner.members]
    binaries = binaries or [
        each for each in stored_owners(library_folder, [identity.folder]) if each.identity == identity
    ]
    if binaries and all(symbols.share(each.blocks, each.members) < _ENOUGH for each in binaries):
        raise InputError(f"it does not match {binaries[0].path.name}, whose names it should hold")
    return identity


def _by_name(path: PurePosixPath, offered: Sequence[Owner]) -> Identity | None:
    beside = [owner for owner in offered if owner.path.parent == path.parent]
    if namesake := _single(each.identity for each in beside if each.path.stem.lower() == path.stem.lower()):
        return namesake
    manufacturer, device_type, device_revision, dd_revision = identity_in_path(str(path))
    if device_revision is None or dd_revision is None:
        return None
    if same := _single(
        replace(owner.identity, dd_revision=dd_revision)
        for owner in beside
        if owner.identity.device_revision == device_revision
        and (owner.identity.dd_revision == dd_revision or not any(each.members for each in beside))
    ):
        return same
    if manufacturer is None or device_type is None or any(owner.members for owner in beside):
        return None
    return Identity(manufacturer, device_type, device_revision, dd_revision)


def _by_content(
    symbols: Symbols, path: PurePosixPath, offered: Sequence[Owner], library_folder: LibraryFolder
) -> Identity:
    binaries = [owner for owner in offered if owner.members]
    groups: list[Callable[[], Iterable[Owner]]] = [
        lambda: (owner for owner in binaries if owner.path.parent == path.parent),
        lambda: binaries,
        lambda: (owner for owner in offered if owner.path.parent == path.parent),
        lambda: offered,
        lambda: stored_owners(library_folder, _without_symbols(library_folder)),
    ]
    for group in groups:
        fitting = {
            each.identity for each in group() if each.blocks and symbols.share(each.blocks, each.members) == 1
        }
        if found := _single(fitting) or _single(each for each in fitting if each.stem == path.stem.upper()):
            return found
        if fitting:
            names = " and ".join(map(str, sorted(fitting)))
            raise InputError(f"it fits {names}. Name it like its description, and add the two together")
    raise InputError("it fits no description here. Add it together with its .ffo, .ff5 or .cff file")


def _without_symbols(library_folder: LibraryFolder) -> Iterator[str]:
    for folder in library_folder.folders():
        names = library_folder.folder(folder)
        binaries = {name[:4] for name in names if name.endswith((".ffo", ".ff5"))}
        if binaries - {name[:4] for name in names if name.endswith((".sym", ".sy5"))}:
            yield folder


def _single(identities: Iterable[Identity]) -> Identity | None:
    distinct = set(identities)
    return distinct.pop() if len(distinct) == 1 else None
