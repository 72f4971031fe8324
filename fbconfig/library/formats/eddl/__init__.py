"""DD source (EDDL) is read into a Description here.

Syntax and meaning are apart: `tokens`, `expressions` and `statements` parse; `module` and `items` follow
IMPORT, LIKE and redefinitions; `parameters`, `blocks` and `catalog` give the result.
"""

import logging
from collections.abc import Mapping
from functools import partial
from typing import Any

from fbconfig.errors import InputError
from fbconfig.library.conditions import possible
from fbconfig.library.description import Description, with_locals
from fbconfig.library.formats.eddl.blocks import BlockReader
from fbconfig.library.formats.eddl.catalog import CatalogReader
from fbconfig.library.formats.eddl.items import CATALOG_KINDS, Item
from fbconfig.library.formats.eddl.loader import Loader, standard_module
from fbconfig.library.formats.eddl.module import Identity, Module
from fbconfig.library.formats.eddl.statements import UNKNOWN, UNUSABLE

_log = logging.getLogger(__name__)

MAX_BLOCKS = 256

_FOR_DISPLAYS = ("EDIT_FORMAT", "FILE_ITEMS", "LIST_ITEMS")
"""Attributes that nobody misses when they are passed over."""


def identity(name: str, files: Mapping[str, bytes]) -> Identity | None:
    """Read the four numbers that a DD opens with. Return None for a file that only others include."""
    return Loader(files).identity(name)


def read_source(
    name: str,
    files: Mapping[str, bytes],
    symbols: Mapping[str, int] | None = None,
    dictionary: Mapping[str, str] | None = None,
) -> Description:
    """Read the DD in `files[name]`. Nothing but `files`, by relative POSIX name, can be included.

    `symbols` gives the blocks' item ids by name, and `dictionary` the texts written as `[name]`.
    """
    module = Loader(files).module(name)
    notes = _passed_over(name, module)
    items = [item for item in module.items.values() if item.kind == "BLOCK"]
    if len(items) > MAX_BLOCKS:
        raise InputError(f"{name} is over the limit of {MAX_BLOCKS} blocks.")
    usable = []
    for item in items:
        if cause := item.attributes().get(UNUSABLE):
            notes.append(f"{item.place}: the block {item.name} is passed over: it {cause}.")
        else:
            usable.append(item)
    listed = CatalogReader(module, files, dictionary or {}, notes).read(usable, symbols or {})
    blocks = []
    for item in usable:
        reader = BlockReader(item, module, dictionary or {})
        block = reader.read(symbols or {}, notes)
        blocks.append(with_locals(block, listed.get(item.name, block.items), partial(reader.local, notes)))
    return Description(*module.identity, blocks=tuple(blocks), notes=tuple(notes))


def _unknown_attributes(item: Item) -> Any:
    try:
        return item.attributes().get(UNKNOWN, ())
    except InputError as error:
        if item.kind not in CATALOG_KINDS:
            raise
        _log.info("%s is not read: %s", item.name, error)  # the catalog notes it
        return ()


def _passed_over(name: str, module: Module) -> list[str]:
    """Parses all of the DD's own items, so that a fault shows even in one that no block uses."""
    standard = standard_module().items
    unknown: dict[str, None] = {}
    for item in module.items.values():
        if standard.get(item.name) is not item:
            for conditional in _unknown_attributes(item):
                unknown |= {word: None for word in possible(conditional, {}) if word}
    notes = []
    if module.passed_over:
        kinds = ", ".join(f"{count} {kind}" for kind, count in sorted(module.passed_over.items()))
        notes.append(f"{name}: these items are passed over: {kinds}.")
    if module.lacking:
        lacking = ", ".join(dict.fromkeys(module.lacking))
        notes.append(f"{name}: add the standard library's source to have these items: {lacking}.")
    if words := sorted(set(unknown).difference(_FOR_DISPLAYS)):
        notes.append(f"{name}: these attributes are passed over: {', '.join(words)}.")
    return notes
