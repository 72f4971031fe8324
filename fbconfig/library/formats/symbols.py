"""Symbol files (.sym, .sy5): the names for the ids in a binary description."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.library.formats.textfiles import decode_text, excerpt, too_large
from fbconfig.words import counted

MAX_SYMBOL_BYTES = 16 * 2**20

_ID = re.compile(r"0[xX][0-9a-fA-F]{1,8}")
_NOT_BLOCKS = ("variable", "record", "array", "var-list", "unit", "menu", "method", "collection", "member")


@dataclass(frozen=True)
class Symbols:
    names: Mapping[int, str] = field(default_factory=dict)
    kinds: Mapping[int, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    def share(self, blocks: Collection[int], members: Collection[int]) -> float:
        """Return the share of these ids that it names, from 0 to 1.

        Every vendor counts its ids from the same start, so another device's file has most of them too,
        but for other things: 0 if it takes one of the blocks for something else.
        """
        if any(self.kinds.get(block) in _NOT_BLOCKS for block in blocks):
            return 0
        ids = [*blocks, *members]
        return sum(each in self.names for each in ids) / len(ids) if ids else 1


def read_symbols(data: bytes, name: str) -> Symbols:
    """Read a symbol file.

    Lines that are not understood are passed over and noted, unless they are half of the file.
    """
    if len(data) > MAX_SYMBOL_BYTES:
        raise too_large(name, MAX_SYMBOL_BYTES)
    names: dict[int, str] = {}
    kinds: dict[int, str] = {}
    odd = []
    for number, line in enumerate(decode_text(data, name).split("\n"), 1):
        fields = line.split()
        if not fields or fields[0].startswith(("//", "#")):
            continue
        if len(fields) < 3 or not _ID.fullmatch(fields[-1]):
            odd.append(f"line {number}: expected a kind, a name and a hex id, but found: {excerpt(line)}")
            continue
        any_id = int(fields[-1], 16)
        if any_id not in names:
            names[any_id], kinds[any_id] = fields[1], fields[0].lower()
    if len(odd) >= len(names):
        raise InputError(f"{name}, {odd[0]}" if odd else f"{name} is not a symbol file: it is empty.")
    notes = [f"{name}: {counted(len(odd), 'line')} passed over. The first is {odd[0]}"] if odd else []
    return Symbols(names, kinds, tuple(notes))
