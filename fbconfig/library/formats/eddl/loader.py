"""Finds and reads the DDs that a source is made of: itself, its imports and the standard library."""

import logging
import re
from collections.abc import Mapping
from functools import cache

from fbconfig.errors import InputError
from fbconfig.library.formats.eddl.module import Identity, Module, read_identity, read_items, read_module
from fbconfig.library.formats.eddl.tokens import Cursor, Source
from fbconfig.library.formats.textfiles import decode_text, too_large
from fbconfig.paths import bundled_library

_log = logging.getLogger(__name__)

MAX_SOURCE_BYTES = 8 * 2**20
MAX_IMPORT_DEPTH = 16
STANDARD_MANUFACTURER = 0

_DIRECTIVE = re.compile(r"^[ \t]*#", re.MULTILINE)
_MAX_PARTS = 8
_INCLUDES = re.compile(rf'(?:\s*#include "[\w.-]+"(?=\n|$)){{1,{_MAX_PARTS}}}\s*')
_HEADER = re.compile(r"(\bIMPORT\s+)?\bMANUFACTURER\s[^{}]{0,400}?\bDD_REVISION\b")


def read_file(name: str, files: Mapping[str, bytes]) -> Source:
    if len(files[name]) > MAX_SOURCE_BYTES:
        raise too_large(name, MAX_SOURCE_BYTES)
    text = decode_text(files[name], name)
    if not _DIRECTIVE.search(text):
        return Source(name, text)
    if source := _with_parts(name, text, files):
        return source
    from fbconfig.library.formats.eddl.preprocess import preprocess

    return preprocess(name, files)


def _with_parts(name: str, text: str, files: Mapping[str, bytes]) -> Source | None:
    """Join a file with those that its last lines include, if that is all there is to preprocess.

    The bundled types are written so, and are read several times faster than through the preprocessor.
    """
    start = _DIRECTIVE.search(text)
    if start is None or "/" in name or not _INCLUDES.fullmatch(text, start.start()):
        return None
    by_folded = {each.casefold(): each for each in files}
    texts = {name: text[: start.start()]}
    for wanted in re.findall('"(.*)"', text[start.start() :]):
        part = wanted if wanted in files else by_folded.get(wanted.casefold())
        if part is None or wanted in texts or len(files[part]) > MAX_SOURCE_BYTES // _MAX_PARTS:
            return None
        texts[wanted] = decode_text(files[part], part)
    if any(
        _DIRECTIVE.search(each) or "\\\n" in each or each.count("/*") != each.count("*/")
        for each in texts.values()
    ):
        return None
    origins, offset = [], 0
    for part, each in texts.items():
        for number, line in enumerate(each.split("\n"), 1):
            origins.append((offset, part, number))
            offset += len(line) + 1
    return Source(name, "\n".join(texts.values()), origins)


def _has_header(name: str, data: bytes) -> bool:
    """Whether the four fields stand in the file itself, other than in an IMPORT."""
    found = _HEADER.findall(decode_text(data, name))
    return any(not lead for lead in found)


@cache
def standard_module() -> Module:
    """Read every file of `dd_library/standard` into one module.

    Any IMPORT from the Foundation's manufacturer id 0 gives it.
    """
    module = Module(Identity(STANDARD_MANUFACTURER, 0, 0, 0))
    for path in sorted((bundled_library() / "standard").glob("*.ddl")):
        cursor = Cursor(Source(f"standard/{path.name}", path.read_text(encoding="utf-8")))
        read_items(cursor, module, Loader({}).imported)
    return module


class Loader:
    def __init__(self, files: Mapping[str, bytes]) -> None:
        self._files = files
        self._sources: dict[str, Source] = {}
        self._modules: dict[Identity, Module] = {}
        self._open: list[Identity] = []

    def identity(self, name: str) -> Identity | None:
        """Read a file's identity.

        Return None for a file that is only included by others, even if it cannot be read on its own.
        """
        try:
            source = self._source(name)
        except InputError as error:
            _log.info("%s cannot be read on its own: %s", name, error)
            if _has_header(name, self._files[name]):
                raise
            return None
        return read_identity(Cursor(source)) if source.tokens[0] == "MANUFACTURER" else None

    def module(self, name: str) -> Module:
        return self._read(self._source(name))

    def imported(self, identity: Identity) -> Module:
        """Load an imported DD from the files at hand, or else from the bundled ones."""
        if identity in self._open or len(self._open) >= MAX_IMPORT_DEPTH:
            raise LookupError(f"the imports form a circle, or are over the limit of {MAX_IMPORT_DEPTH} deep")
        if identity not in self._modules:
            source = self._find(identity)
            if source is None and identity.manufacturer != STANDARD_MANUFACTURER:
                raise LookupError("its source is not among the files")
            self._modules[identity] = self._read(source) if source else standard_module()
        return self._modules[identity]

    def _source(self, name: str) -> Source:
        if name not in self._sources:
            self._sources[name] = read_file(name, self._files)
        return self._sources[name]

    def _read(self, source: Source) -> Module:
        self._open.append(read_identity(Cursor(source)))
        module = read_module(source, self.imported)
        self._open.pop()
        return module

    def _find(self, identity: Identity) -> Source | None:
        for name in self._files:
            try:
                if name.lower().endswith(".ddl") and self.identity(name) == identity:
                    return self._source(name)
            except InputError as error:  # another DD's faults are not this one's
                _log.info("%s is passed over in the search for an import: %s", name, error)
        path = bundled_library() / f"{identity}.ddl"
        if not path.is_file():
            return None
        return read_file(path.name, {each.name: each.read_bytes() for each in path.parent.glob("*.ddl")})
