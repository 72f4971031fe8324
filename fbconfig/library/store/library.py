"""The device types at hand: those that a project carries, the user's own, and the bundled ones."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

from fbconfig.errors import InputError
from fbconfig.library.assemble.file_pairing import TEXTS, Selection, as_key, canonical, require_key, select
from fbconfig.library.formats.dictionary import Entry, UsedEntries, read_dictionary, write_dictionary
from fbconfig.library.formats.textfiles import read_bytes
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.library.store.cache import cached
from fbconfig.library.store.folder import Index, LibraryFolder, own_library
from fbconfig.paths import bundled_library, home
from fbconfig.suggest import nearest

_log = logging.getLogger(__name__)

Files = Mapping[str, bytes]


@dataclass(frozen=True, order=True)
class TypeSummary:
    key: str
    vendor: str
    model: str
    bundled: bool


@dataclass(frozen=True)
class _Found:
    selection: Selection
    files: Files
    bundled: bool
    notes: tuple[str, ...] = ()


class Library:
    """It keeps the types that it has given out. After an import, make a new one."""

    def __init__(
        self, carried: Mapping[str, Files] | None = None, pending: Mapping[str, Files] | None = None
    ) -> None:
        """`carried` has a project's files by type; `pending` what an import would add, by folder."""
        self._pending = pending or {}
        self._home = home()
        self._own = own_library()
        self._bundled = LibraryFolder(bundled_library())
        self._carried = {
            as_key(key) or key: {canonical(name): data for name, data in files.items()}
            for key, files in (carried or {}).items()
        }
        self._types: dict[str, DeviceType] = {}

    def get(self, key: str) -> DeviceType:
        if key not in self._types:
            usual = require_key(key)
            self._types[key] = self._load(key) if usual == key else self.get(usual)
        return self._types[key]

    def files(self, key: str) -> dict[str, bytes]:
        """Return all that another machine needs for a type: its files and the dictionary entries it uses."""
        found = self._find(require_key(key))
        files = dict(found.files)
        if found.selection.description and self._own.dictionaries():
            from fbconfig.library.assemble.device_type import read_description

            dictionary = UsedEntries(self._dictionary(files))
            read_description(found.selection, files, dictionary)
            if dictionary.used:
                files[TEXTS] = write_dictionary(dictionary.used)
        return files

    def find(self, key_or_model: str) -> str:
        """Find the key for a key in any letter case, or for a model's name with or without its vendor's."""
        if key := as_key(key_or_model):
            return self.get(key).key
        wanted = _folded(key_or_model)
        everything = self.list()
        found = [
            each for each in everything if wanted in (_folded(each.model), _folded(each.vendor + each.model))
        ]
        found = [each for each in found if not each.bundled] or found
        if len(found) > 1:
            keys = ", ".join(each.key for each in found)
            raise InputError(f'"{key_or_model}" names several device types: {keys}. Give one of these.')
        if not found:
            hint = nearest(key_or_model, (name for each in everything for name in (each.model, each.key)))
            raise InputError(f'The library has no device type "{key_or_model}".{hint}')
        return found[0].key

    def matching(self, manufacturer: int, device_type: int, device_revision: int) -> list[DeviceType]:
        """List the types of exactly this device revision: vendors' before ours, then the latest first."""
        known = self.keys_in(f"{manufacturer:06X}/{device_type:04X}")
        keys = [key for key in known if int(key[12:14], 16) == device_revision]
        return sorted(map(self.get, reversed(keys)), key=lambda each: each.bundled)

    def earlier(self, manufacturer: int, device_type: int, device_revision: int) -> list[DeviceType]:
        """List the types that a device of this revision might stand in for, the latest revision first."""
        revisions = {int(key[12:14], 16) for key in self.keys_in(f"{manufacturer:06X}/{device_type:04X}")}
        lower = sorted((each for each in revisions if each < device_revision), reverse=True)
        return [each for revision in lower for each in self.matching(manufacturer, device_type, revision)]

    def keys_in(self, folder: str) -> list[str]:
        """List all revisions of the device `manufacturer/device type`, the earliest first."""
        names = [*self._own.folder(folder), *self._pending.get(folder, {}), *self._bundled.folder(folder)]
        keys = {as_key(f"{folder}/{name}") for name in names if name.endswith(".cff")}
        keys |= {as_key(key) for key in self._carried if key.startswith(folder)}
        return sorted(filter(None, keys))

    def _find(self, key: str) -> _Found:
        folder, stem = key.rsplit("/", 1)
        cff = f"{stem}.cff"
        own: Mapping[str, Path | bytes] = {**self._own.folder(folder), **self._pending.get(folder, {})}
        carried = self._carried.get(key, {})
        notes: tuple[str, ...] = ()
        if cff in carried and cff in own and _content(own[cff]) != carried[cff]:
            notes = (f"The project carries its own {cff}, which differs from the one in your library.",)
            own = {}
        at_hand: Mapping[str, Path | bytes] = {**own, **carried}
        bundled = cff not in at_hand
        if bundled:
            ours = self._bundled.folder(folder)
            if cff not in ours:
                raise self._missing(key)
            at_hand = {**at_hand, cff: ours[cff]}
            at_hand = at_hand if select(stem, at_hand).description else ours
        selection = select(stem, at_hand)
        names = [*selection.names, *([TEXTS] if TEXTS in at_hand else [])]
        return _Found(selection, {name: _content(at_hand[name]) for name in names}, bundled, notes)

    def _missing(self, key: str) -> InputError:
        folder = key.rsplit("/", 1)[0]
        others = self.keys_in(folder) or sorted(self._own.folder(folder))
        return InputError(
            f"The device type {key} is not in the library. Add the vendor's {key[-6:]}.cff with "
            "`fbconfig library add`." + (f" Of this device it has {', '.join(others)}." if others else "")
        )

    def _load(self, key: str) -> DeviceType:
        found = self._find(key)
        device_type = self._assembled(key, found)
        notes = (*found.notes, *found.selection.notes)
        if not found.bundled and not found.selection.description and (ours := self._our_own(key)):
            blocks = tuple(_completed(block, ours, device_type) for block in device_type.blocks)
            device_type = replace(device_type, blocks=blocks, channels=device_type.channels or ours.channels)
            notes += ("Blocks of the same size as in the bundled type have its parameters all the same.",)
        return replace(device_type, bundled=found.bundled, notes=(*notes, *device_type.notes))

    def _our_own(self, key: str) -> DeviceType | None:
        folder, stem = key.rsplit("/", 1)
        ours = self._bundled.folder(folder)
        if f"{stem}.cff" not in ours:
            return None
        selection = select(stem, ours)
        return self._assembled(key, _Found(selection, {n: _content(ours[n]) for n in selection.names}, True))

    def _assembled(self, key: str, found: _Found) -> DeviceType:
        def build() -> DeviceType:
            from fbconfig.library.assemble.device_type import assemble

            try:
                return assemble(
                    key, found.selection, found.files, self._dictionary(found.files) if described else {}
                )
            except InputError as error:
                raise InputError(f"The device type {key} cannot be read. {error}") from None

        inputs = dict(found.files)
        if described := bool(found.selection.description):
            inputs |= {str(path): read_bytes(path) for path in self._own.dictionaries()}
        return cached(self._home / "cache" / ("bundled" if found.bundled else "types"), key, inputs, build)

    def dictionary_text(self, key: int) -> str | None:
        """Return a text of the user's dictionaries, with its language marks, for a method."""
        entry = self._own_dictionary.get(key)
        return entry.text if entry else None

    @cached_property
    def _own_dictionary(self) -> dict[int, Entry]:
        return self._dictionary({})

    def _dictionary(self, files: Files) -> dict[int, Entry]:
        """What a project carries wins, because its choices may be named by those texts."""
        entries: dict[int, Entry] = {}
        for path in self._own.dictionaries():
            entries |= read_dictionary(read_bytes(path), path.name)
        return entries | (read_dictionary(files[TEXTS], TEXTS) if TEXTS in files else {})

    def list(self) -> list[TypeSummary]:
        """List the types by key. Only capabilities files that no listing or import has seen are read."""
        found: dict[str, TypeSummary] = {}
        for library_folder, index in (
            (self._bundled, Index(self._home / "cache")),
            (self._own, Index(self._own.root)),
        ):
            for key, path in library_folder.capabilities_files():
                if (names := index.get(key, path)) is None:
                    names = _names(key, Path(path))
                    index.set(key, path, *names)
                found[key] = TypeSummary(key, *names, bundled=library_folder is self._bundled)
            index.save()
        for key, files in self._carried.items():
            if as_key(key) and (cff := files.get(f"{key[-6:]}.cff")):
                found[key] = TypeSummary(key, *_names(key, cff), bundled=False)
        return [found[key] for key in sorted(found)]


def _content(file: Path | bytes) -> bytes:
    return file if isinstance(file, bytes) else read_bytes(file)


def _names(key: str, cff: Path | bytes) -> tuple[str, str]:
    from fbconfig.library.formats.cff.capabilities import vendor_and_model
    from fbconfig.library.formats.cff.syntax import parse_cff

    try:
        return vendor_and_model(parse_cff(_content(cff), key), key)
    except InputError as error:
        _log.info("The capabilities file of %s cannot be read: %s", key, error)
        return key[:6], "(cannot be read)"


def _completed(block: BlockType, ours: DeviceType, theirs: DeviceType) -> BlockType:
    """A vendor's block, known only by its CFF, with the parameters that our own description gives it.

    The defaults and the channels that the CFF gives stay.
    """
    from fbconfig.library.assemble.blocks import plain_block

    known = ours.by_slot.get(block.slot)
    if known is None or known.object_count != block.object_count:
        return block
    usual = {each.name: each.default for each in plain_block(block.kind).parameters}
    given = {each.name: each.default for each in block.parameters if each.default != usual.get(each.name)}
    parameters = {p.name: replace(p, default=given.get(p.name, p.default)) for p in known.parameters}
    if theirs.channels and "CHANNEL" in block.by_name:
        parameters["CHANNEL"] = block.by_name["CHANNEL"]
    block = replace(block, items=known.items, local_parameters=known.local_parameters)
    return replace(block, parameters=tuple(parameters.values()), label=known.label)


def _folded(name: str) -> str:
    return "".join(name.casefold().split())
