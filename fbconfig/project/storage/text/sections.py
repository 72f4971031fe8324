"""Valid TOML text cut at its headers, so that one part can be found or changed without parsing the rest."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache

from fbconfig.project.storage.document.fields import KeyPath
from fbconfig.project.storage.text.render import Keys

_OPAQUE = (
    r'''"""(?:[^"\\]++|\\.|"(?!""))*+"{3,5}|\'\'\'.*?'{3,5}|"(?:[^"\\\n]++|\\.)*+"|'[^'\n]*+'|\#[^\n]*+'''
)
_BRACKET = re.compile(rf"""(?:[^"'\#\[\]]++|{_OPAQUE})*+([\[\]])""", re.DOTALL)
_TOKEN = re.compile(rf"""{_OPAQUE}|[\[\]{{}},=.\n]|[^\s"'\#\[\]{{}},=.]+""", re.DOTALL)
_KEY_PATH = re.compile(r"""\[\[?((?:[^"'\]]++|"(?:[^"\\]|\\.)*+"|'[^']*+')++)\][^\n]*\n?""")


@dataclass(eq=False)
class Section:
    """A header with its keys and values. The root and each list element own the sections below them."""

    keys: Keys = ()
    is_element: bool = False
    lead: str = ""
    """The comments and empty lines above the header."""
    header: str = ""
    body: str = ""
    offset: int = 0
    """Of the header in the text that was cut."""
    children: list["Section"] = field(default_factory=list)

    def text(self) -> str:
        return self.lead + self.header + self.body + "".join(child.text() for child in self.children)

    def below(self, keys: Keys) -> list["Section"]:
        """Return the children at or under these keys."""
        return [child for child in self.children if child.keys[: len(keys)] == keys]

    def holder(self, keys: Keys) -> "Section":
        """Return the section in whose body a value with these keys would stand."""
        tables = [c for c in self.children if not c.is_element and keys[: len(c.keys)] == c.keys != keys]
        return max(tables, key=lambda table: len(table.keys), default=self)


def with_line_feeds(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def cut(text: str) -> Section:
    root = previous = Section()
    latest = {root.keys: root}
    position = 0
    for line_start, match in _headers(text):
        keys = _keys(match[1])
        section = Section(keys, match[0].startswith("[["), "", text[line_start : match.end()], "", line_start)
        previous.body, section.lead = _split_lead(text[position:line_start])
        owner = next(latest[keys[:n]] for n in reversed(range(len(keys))) if keys[:n] in latest)
        owner.children.append(section)
        if section.is_element:
            latest = {known: value for known, value in latest.items() if known[: len(keys)] != keys}
            latest[keys] = section
        previous, position = section, match.end()
    previous.body = text[position:]
    return root


def _headers(text: str) -> Iterator[tuple[int, re.Match[str]]]:
    depth = position = 0
    while bracket := _BRACKET.match(text, position):
        start, position = bracket.span(1)
        line_start = text.rfind("\n", 0, start) + 1
        if not depth and not text[line_start:start].strip() and (header := _KEY_PATH.match(text, start)):
            position = header.end()
            yield line_start, header
        else:
            depth += 1 if bracket[1] == "[" else -1


@lru_cache(maxsize=1024)
def _keys(dotted: str) -> Keys:
    keys = []
    table = tomllib.loads(f"[{dotted}]")
    while table:
        ((key, table),) = table.items()
        keys.append(key)
    return tuple(keys)


def _split_lead(text: str) -> tuple[str, str]:
    """Comments after an empty line, or right above a header, speak of what follows."""
    if "#" not in text:
        end = text.find("\n", len(text.rstrip())) + 1 if text.strip() else 0
        return text[:end], text[end:]
    lines = re.findall(".*\n", text)
    end = len(lines)
    while end and lines[end - 1].strip()[:1] in ("", "#") and not lines[end - 1].rstrip().endswith('"""'):
        end -= 1
    end = next((n for n in range(end, len(lines)) if not lines[n].strip()), end)
    return "".join(lines[:end]), "".join(lines[end:])


def line_of(text: str, root: Section, path: KeyPath) -> int:
    """Return the line, from 1, of what a path leads to, or of as much of it as is there.

    `root` is `cut(text)`.
    """
    owner = root
    keys: Keys = ()
    rest = path
    for position, part in enumerate(path):
        if isinstance(part, str):
            keys = (*keys, part)
        elif part < len(elements := [c for c in owner.children if c.keys == keys and c.is_element]):
            owner, rest = elements[part], path[position + 1 :]
        else:
            break
    if rest and (sections := owner.below(keys)):
        return text.count("\n", 0, sections[0].offset) + 1
    holder = owner.holder(keys)
    wanted = rest[len(holder.keys) - len(owner.keys) :]
    offset, depth = holder.offset, 0
    for found, start in _places(holder.body):
        if len(found) > depth and wanted[: len(found)] == found:
            offset, depth = holder.offset + len(holder.header) + start, len(found)
    return text.count("\n", 0, offset) + 1


def _places(body: str) -> Iterator[tuple[KeyPath, int]]:
    """The path and offset of every key and list element in a section's body."""
    outer: list[tuple[KeyPath, int | None]] = [((), None)]  # a list has its next index, a table None
    path: KeyPath = ()
    in_value = False
    for match in _TOKEN.finditer(body):
        token = match[0]
        base, index = outer[-1]
        if token in ("]", "}"):
            outer.pop()
            in_value = True
        elif token == "," or (token == "\n" and len(outer) == 1):
            path, in_value = base, False
        elif token == "=":
            in_value = True
        elif token[0] not in "#\n.":
            if not in_value:
                path = (*path, _keys(token)[0]) if index is None else (*base, index)
                yield path, match.start()
                if index is not None:
                    outer[-1], in_value = (base, index + 1), True
            if token in ("[", "{"):
                outer.append((path, 0 if token == "[" else None))
                in_value = False


@dataclass(frozen=True)
class Statement:
    """A `key = value` in a body, with its offsets there."""

    keys: Keys
    start: int
    """Of its line."""
    value: slice
    end: int
    """After its comment and line end."""


def statements(body: str) -> Iterator[Statement]:
    keys: Keys = ()
    start = depth = value_start = value_end = 0
    in_value = False
    for match in _TOKEN.finditer(body):
        token = match[0]
        if token == "\n" and not depth:
            if keys:
                yield Statement(keys, start, slice(value_start, value_end), match.end())
            keys, start, value_start, in_value = (), match.end(), 0, False
        elif token[0] == "#":
            continue
        elif in_value:
            value_start, value_end = value_start or match.start(), match.end()
            depth += (token in ("[", "{")) - (token in ("]", "}"))
        elif token == "=":
            in_value = True
        elif token != ".":
            keys += _keys(token)
