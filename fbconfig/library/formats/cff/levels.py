"""Capability levels: one CFF that describes several builds of a device.

No real file with levels was at hand, so three spellings are taken: a section `[Capability Level 2]` that
opens a level, `Level 2` in the names of a level's sections, and sections that simply come a second time.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

MAX_LEVELS = 15
CHOSEN = "Fbconfig Capability"
"""The section that the library puts after a vendor's file, to make one of its levels a type."""

_LEVEL = re.compile(r"[ ,:;(-]*\b(?:capability[ _]?)?level[ _]?([0-9]{1,3})\b[,:;)-]*", re.IGNORECASE)
_BLOCK = re.compile(r"vfd \d+ (resource block|(transducer|function) block( type)? \d+)( defaults)?")
_RESOURCE = "vfd 2 resource block"
_COMMON = 0


def split(sections: Sequence[tuple[str, T]]) -> list[list[tuple[str, T]]]:
    """Sort the sections, given by title in file order, into their levels. The one that wins comes first.

    A level has what stands before all levels, and takes what it lacks from the first. One that has a
    resource block of its own, or shares one, takes no blocks.
    """
    groups: dict[int, list[tuple[str, T]]] = defaultdict(list)
    for level, title, section in _numbered(sections):
        groups[level].append((title, section))
    common = groups.pop(_COMMON, [])
    levels = [groups[number] for number in sorted(groups)]
    if not levels or (min(groups) > 1 and _has_resource(common)):
        levels.insert(0, [])
    result = []
    for own in levels:
        lent = [] if own is levels[0] else levels[0]
        if _has_resource(own) or _has_resource(common):
            lent = [each for each in lent if not _is_block(each[0])]
        shared = [each for each in common if not (_has_resource(own) and _is_block(each[0]))]
        result.append([*own, *shared, *lent])
    return result


def _has_resource(sections: Sequence[tuple[str, T]]) -> bool:
    return any(title.lower() == _RESOURCE for title, _ in sections)


def _is_block(title: str) -> bool:
    """The resource block's defaults hold the identity, which all levels share."""
    return bool(_BLOCK.fullmatch(title.lower())) and title.lower() != f"{_RESOURCE} defaults"


def _numbered(sections: Sequence[tuple[str, T]]) -> Iterator[tuple[int, str, T]]:
    repeats = sum(title.lower() == _RESOURCE for title, _ in sections) > 1
    by_repeats = repeats and not any(_LEVEL.search(title) for title, _ in sections)
    level, seen = 1 if by_repeats else _COMMON, set[str]()
    for title, section in sections:
        if mark := _LEVEL.search(title):
            rest = " ".join(_LEVEL.sub(" ", title).split())
            if re.fullmatch(r"(device|vfd \d+)?", rest.lower()):
                level, rest = int(mark[1]), "Capability Level"
            yield int(mark[1]), rest, section
            continue
        if by_repeats and title.lower() in seen:
            level, seen = level + 1, set()
        seen.add(title.lower())
        yield level, title, section


def file_revision(revision: str, level: int) -> str:
    """Return the last two digits of a level's type: 01 becomes 21 for level 2."""
    return revision if level == 1 else f"{level:X}{revision[1]}"


def choosing(level: int, text: str) -> bytes:
    return f"{text}\n[{CHOSEN}]\nLevel = {level}\n".encode()
