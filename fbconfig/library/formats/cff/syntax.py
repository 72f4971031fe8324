"""The syntax of a capabilities file: sections of `Key = value` lines. `capabilities` gives them meaning."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from fbconfig.errors import InputError
from fbconfig.library.formats.cff import levels
from fbconfig.library.formats.textfiles import decode_text, excerpt, too_large
from fbconfig.library.values.literals import parse_number

MAX_CFF_BYTES = 4 * 2**20

_CODE = re.compile(r'(?:[^"/]+|"[^"]*"?|/(?!/))*+')
_ITEM = re.compile(r'((?:"[^"]*"|[^,])*+)(,|$)')
_KEY = re.compile(r"[A-Za-z_][\w.\[\] -]*")


@dataclass(frozen=True)
class Entry:
    key: str
    value: str
    """As written, without comments and line continuations."""
    where: str
    """The file and line."""

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.where}: {self.key} = {excerpt(self.value)}: {cause}")

    @property
    def text(self) -> str:
        return unquoted(self.value)

    @property
    def items(self) -> list[str]:
        """Split a comma list into its parts, which keep their quotes."""
        items = []
        for match in _ITEM.finditer(self.value):
            items.append(match[1].strip())
            if not match[2]:
                break
        return items

    def number(self, item: str | None = None) -> float:
        """Read the value, or one item of it, as a finite number that is not negative."""
        try:
            number = parse_number(self.text if item is None else item)
        except ValueError as error:
            raise self.error(str(error)) from None
        if not 0 <= number < 2**64:
            raise self.error("this number is out of range.")
        return number

    def whole(self, highest: int = 0xFFFFFFFF, item: str | None = None) -> int:
        number = self.number(item)
        if number != int(number) or number > highest:
            raise self.error(f"a whole number up to {highest} is needed.")
        return int(number)


@dataclass
class Section:
    name: str
    where: str
    entries: dict[str, Entry] = field(default_factory=dict)
    """By key in lower case."""

    def get(self, key: str) -> Entry | None:
        """Return a key's entry, or None if the key is missing or has no value."""
        entry = self.entries.get(key.lower())
        return entry if entry and entry.value else None

    def require(self, key: str) -> Entry:
        if entry := self.get(key):
            return entry
        raise InputError(f"{self.where}: [{self.name}] has no {key}.")

    def text(self, key: str) -> str:
        entry = self.get(key)
        return entry.text.strip() if entry else ""

    def optional(self, key: str, highest: int = 0xFFFF) -> int | None:
        entry = self.get(key)
        return entry.whole(highest) if entry else None

    def whole(self, key: str, default: int = 0, highest: int = 0xFFFF) -> int:
        number = self.optional(key, highest)
        return default if number is None else number

    def number(self, key: str) -> float | None:
        entry = self.get(key)
        return entry.number() if entry else None


@dataclass(frozen=True)
class Cff:
    name: str
    sections: Mapping[str, Section]
    """By name in lower case."""
    notes: tuple[str, ...]
    level: int
    level_count: int

    def __getitem__(self, name: str) -> Section:
        """An empty section if the file has none such."""
        return self.sections.get(name.lower()) or Section(name, self.name)

    def numbered(self, prefix: str) -> dict[int, Section]:
        """Return the sections `[prefix n]`, by ascending n."""
        pattern = re.compile(rf"{re.escape(prefix.lower())} ([0-9]{{1,9}})")
        found = ((pattern.fullmatch(name), section) for name, section in self.sections.items())
        return dict(sorted({int(match[1]): section for match, section in found if match}.items()))


def unquoted(item: str) -> str:
    """Take the quotes off a string. Neighbours, as a continued line leaves them, are joined."""
    return re.sub(r'"\s*"', "", item[1:-1]) if len(item) > 1 and item[0] == item[-1] == '"' else item


def parse_cff(data: bytes, name: str) -> Cff:
    """Read a CFF's first capability level, or the one that the library has chosen in it."""
    if len(data) > MAX_CFF_BYTES:
        raise too_large(name, MAX_CFF_BYTES)
    notes: list[str] = []
    read = _sections(decode_text(data, name), name, notes)
    found = levels.split([(section.name, section) for section in read])
    if len(found) > levels.MAX_LEVELS:
        raise InputError(f"{name} has more than the limit of {levels.MAX_LEVELS} capability levels.")
    level = max(read[-1].whole("Level", 1, len(found)), 1) if read[-1].name == levels.CHOSEN else 1
    sections: dict[str, Section] = {}
    for title, section in found[level - 1]:
        joined = sections.setdefault(title.lower(), Section(title, section.where))
        for entry in section.entries.values():
            _enter(joined, entry, notes if len(found) == 1 else [])
    if len(found) > 1:
        notes.append(
            f"This is capability level {level} of {len(found)} in {name}. How files mark their levels is "
            "unconfirmed: compare the blocks with the vendor's manual."
        )
    return Cff(name, sections, tuple(notes), level, len(found))


def _sections(text: str, name: str, notes: list[str]) -> list[Section]:
    sections: list[Section] = []
    for number, line in _statements(text, name):
        where = f"{name}, line {number}"
        if line.startswith("["):
            sections.append(Section(_title(line, where), where))
            continue
        entry = _entry(line, where)
        if not sections:
            raise InputError(f"{where}: {entry.key} stands before the first [section].")
        _enter(sections[-1], entry, notes)
    if not sections:
        raise InputError(f"{name} is not a capabilities file: it has no [section].")
    return sections


def _enter(section: Section, entry: Entry, notes: list[str]) -> None:
    first = section.entries.setdefault(entry.key.lower(), entry)
    if first.value != entry.value:
        notes.append(f"{entry.where}: {entry.key} is given again. The first value, {first.value}, is used.")


def _statements(text: str, name: str) -> Iterator[tuple[int, str]]:
    """Each statement with the number of its first line."""
    parts: list[str] = []
    first, in_string = 0, False
    for number, line in enumerate(text.split("\n"), 1):
        match = _CODE.match('"' * in_string + line)
        code = (match[0] if match else "")[in_string:].strip()
        if not code and (not parts or line.strip()):
            continue
        first = first if parts else number
        in_string ^= code.count('"') % 2 == 1
        if code.endswith("\\"):
            parts.append(code[:-1] if in_string else code[:-1].rstrip())
            continue
        if in_string:
            raise InputError(f"{name}, line {number}: a quotation mark is not closed: {excerpt(code)}")
        yield first, "".join([*parts, code])
        parts = []
    if parts:
        raise InputError(f"{name}, line {first}: the file ends in the middle of a continued line.")


def _title(line: str, where: str) -> str:
    if not line.endswith("]"):
        raise InputError(f"{where}: a section's name must end with ]: {excerpt(line)}")
    return " ".join(line[1:-1].split())


def _entry(line: str, where: str) -> Entry:
    key, equals, value = line.partition("=")
    if not equals or not _KEY.fullmatch(key.strip()):
        raise InputError(f"{where}: expected Key = value or [section], but found: {excerpt(line)}")
    return Entry(key.strip(), value.strip(), where)
