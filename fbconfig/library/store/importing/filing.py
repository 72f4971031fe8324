"""Each offered file is read, to prove that it can be, and given its place in the library."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import PurePosixPath

from fbconfig.errors import InputError
from fbconfig.library.assemble.device_type import device_type
from fbconfig.library.assemble.file_pairing import INCLUDES, Selection
from fbconfig.library.formats.binary.container import Container
from fbconfig.library.formats.cff import capabilities, levels
from fbconfig.library.formats.cff.capabilities import Identity
from fbconfig.library.formats.cff.syntax import parse_cff
from fbconfig.library.formats.dictionary import read_dictionary
from fbconfig.library.formats.gathering import Offered, Sort
from fbconfig.library.formats.symbols import read_symbols
from fbconfig.library.formats.textfiles import decode_text
from fbconfig.library.store.folder import DICTIONARIES, LibraryFolder
from fbconfig.library.store.importing.symbol_owners import Owner, binary_owner, owner_of
from fbconfig.progress import Progress

_ORDER = (Sort.DICTIONARY, Sort.CAPABILITIES, Sort.BINARY, Sort.SOURCE, Sort.SYMBOLS, Sort.FORMAT_6)


@dataclass(frozen=True)
class Filed:
    place: str
    """Below the library's folder, such as `004745/0008/0101.sym`."""
    origin: str
    data: bytes = field(repr=False)
    names: tuple[str, str] | None = None
    """A capabilities file's vendor and model."""
    notes: tuple[str, ...] = ()


class Clerk:
    def __init__(self, offered: Sequence[Offered], library_folder: LibraryFolder) -> None:
        self.filed: list[Filed] = []
        self.notes: list[str] = []
        self._offered = offered
        self._library_folder = library_folder
        self._owners: list[Owner] = []
        self._used: set[tuple[str, str]] = set()

    def file_all(self, progress: Progress) -> None:
        handlers = (self._dictionary, self._cff, self._binary, self._source, self._symbols, self._format_6)
        work = [
            (each, handle)
            for sort, handle in zip(_ORDER, handlers, strict=True)
            for each in self._offered
            if each.sort is sort
        ]
        for done, (each, handle) in enumerate(work):
            progress.check()
            progress.report("Reading", done, len(work), each.path.name)
            handle(each)
        self._name_the_rest()

    def _name_the_rest(self) -> None:
        others = [
            each
            for each in self._offered
            if each.sort in (Sort.OTHER, Sort.SOURCE) and (each.root, each.inside) not in self._used
        ]
        for each in others:
            if each.sort is Sort.SOURCE:
                _require_only_an_include(each)
        if loose := next((each for each in others if each.loose), None):
            raise InputError(
                f"{loose.origin} is not a device file: not a capabilities file, binary description, symbol "
                "file, dictionary or zip, nor DD source that opens with MANUFACTURER."
            )
        if others:
            shown = ", ".join(each.path.name for each in others[:5])
            more = f" and {len(others) - 5} more" if len(others) > 5 else ""
            self.notes.append(f"Not device files, and passed over: {shown}{more}.")

    def _dictionary(self, file: Offered) -> None:
        data = file.read()
        read_dictionary(data, file.origin)
        stem = re.sub(r"[^a-z0-9]+", "-", file.path.stem.lower()).strip("-")[:60]
        ending = ".dc8" if file.path.suffix.lower() == ".dc8" else ".dct"
        self.filed.append(Filed(f"{DICTIONARIES}/texts-{stem}{ending}", file.origin, data))

    def _cff(self, file: Offered) -> None:
        data = file.read()
        cff = parse_cff(data, file.origin)
        identity = capabilities.identity(cff, str(file.path))
        revision = self._cff_revision(file, identity)
        builds = [(cff, data)]
        for level in range(2, cff.level_count + 1) if cff.level == 1 else ():
            chosen = levels.choosing(level, decode_text(data, file.origin))
            builds.append((parse_cff(chosen, file.origin), chosen))
        for build, content in builds:
            key = f"{identity}{levels.file_revision(revision, build.level)}"
            read = device_type(key, build, None, Selection(file.origin))
            self._owners.append(Owner(identity, file.path, {block.dd_item for block in read.blocks} - {0}))
            self.filed.append(
                Filed(f"{key}.cff", file.origin, content, (read.vendor, read.model), read.notes)
            )

    def _cff_revision(self, file: Offered, identity: Identity) -> str:
        stem = file.path.stem.upper()
        if named := re.search(rf"(?<![0-9A-F]){identity.stem}([0-9A-F]{{2}})(?![0-9A-F])", stem):
            return named[1]
        if re.fullmatch(r"[0-9][0-9A-F]{5}", stem):
            self._misnamed(file, identity)
            return stem[4:]
        return "01"

    def _misnamed(self, file: Offered, identity: Identity) -> None:
        self.notes.append(f"{file.origin} does not match its name: it describes {identity}, and is filed so.")

    def _binary(self, file: Offered) -> None:
        data = file.read()
        container = Container(data, file.origin)
        identity = container.identity
        if re.fullmatch(r"[0-9][0-9A-F]{3}", stem := file.path.stem.upper()) and stem != identity.stem:
            self._misnamed(file, identity)
        self._owners.append(binary_owner(container, file.path, file.origin))
        self.filed.append(
            Filed(f"{identity}{'.ffo' if container.format == 4 else '.ff5'}", file.origin, data)
        )

    def _source(self, file: Offered) -> None:
        from fbconfig.library.assemble.source_archive import take_source

        source = take_source(file, self._offered)
        if source is None:
            return
        self._used |= {(file.root, inside) for inside in source.used}
        if not source.has_blocks or not source.identity.manufacturer:
            self.notes.append(f"{file.origin} describes no device's blocks. It serves only imports.")
            return
        self._owners.append(Owner(source.identity, file.path))
        self.filed.append(Filed(f"{source.identity}.ddl", file.origin, source.main))
        if len(source.used) > 1:
            self.filed.append(Filed(f"{source.identity}{INCLUDES}", file.origin, source.includes))

    def _symbols(self, file: Offered) -> None:
        data = file.read()
        symbols = read_symbols(data, file.origin)
        try:
            identity = owner_of(symbols, file.path, self._owners, self._library_folder)
        except InputError as error:
            self.notes.append(f"{file.origin} is not added: {error}.")
            return
        ending = file.path.suffix.lower()
        if ending not in (".sym", ".sy5"):
            taken = any(each.place == f"{identity}.sym" and each.data != data for each in self.filed)
            ending = ".sy5" if taken else ".sym"
        self.filed.append(Filed(f"{identity}{ending}", file.origin, data))

    def _format_6(self, file: Offered) -> None:
        self.notes.append(
            f"{file.origin} is not added: the .ff6 format has no public layout. Without the vendor's .ff5 or "
            ".ffo file, the vendor's parameters will be missing."
        )


def _require_only_an_include(file: Offered) -> None:
    """Source that gave no description and that no other includes must not be a broken description."""
    text = decode_text(file.read(), file.origin)
    if not text.strip():
        raise InputError(f"{file.origin} is empty.")
    if header := re.search(r"(?m)^[ \t]*MANUFACTURER\s+\w+\s*,\s*DEVICE_TYPE", text):
        line = text.count("\n", 0, header.start()) + 1
        raise InputError(f"{file.origin}, line {line}: only comments may stand before MANUFACTURER.")


def folder_of(place: str) -> str:
    return str(PurePosixPath(place).parent)
