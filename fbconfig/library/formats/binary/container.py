"""The frame of a binary description: its header, objects, string table and the items' raw attributes."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import IntEnum

from fbconfig.errors import InputError
from fbconfig.library.formats.binary.cursor import Cursor, NotUnderstoodError
from fbconfig.library.formats.cff.capabilities import Identity
from fbconfig.library.formats.textfiles import too_large

MAGIC = bytes.fromhex("7f3f5f77")
MAX_BINARY_BYTES = 32 * 2**20
MAX_SHARED_DEPTH = 16

_HEADER_BYTES = 39
_DESCRIPTOR_BYTES = 41
_OBJECT_BYTES = 17
_NO_DATA = 0xFFFFFFFF
_FORMAT, _DEVICE_DIRECTORY = 0x80, 0x81
_STRING_SLOT = 4
_ITEM_HEAD = 6
_INLINE, _IN_DATA, _SHARED_ONE, _SHARED_ALL = range(4)


class ItemKind(IntEnum):
    """The kinds that are read. docs/reference/menus.md says which of these numbers real files have shown."""

    VARIABLE = 1
    MENU = 3
    EDIT_DISPLAY = 4
    METHOD = 5
    REFRESH = 6
    UNIT_RELATION = 7
    WRITE_AS_ONE = 8
    ITEM_ARRAY = 9
    COLLECTION = 10
    BLOCK = 12
    RECORD = 14
    ARRAY = 15
    VARIABLE_LIST = 16
    RESPONSE_CODES = 17
    AXIS = 20
    CHART = 21
    GRAPH = 23
    SOURCE = 25
    WAVEFORM = 26
    GRID = 27
    IMAGE = 28


_READ = {kind.value: kind.name.lower().replace("_", "-") for kind in ItemKind}
_UNREAD = {13: "program", 18: "domain", 22: "file", 24: "list"}
_MASK_BYTES = {ItemKind.VARIABLE: 3, ItemKind.SOURCE: 2}
_SURE_MASKS = (ItemKind.VARIABLE, ItemKind.BLOCK, ItemKind.RECORD, ItemKind.ARRAY, ItemKind.VARIABLE_LIST)


@dataclass(frozen=True, slots=True)
class _Object:
    position: int
    extension: Cursor

    @property
    def kind(self) -> int | None:
        return self.extension.copy().byte() if self.extension.more else None


@dataclass
class Item:
    kind: ItemKind
    id: int
    mask: int
    attributes: dict[int, Cursor] = field(default_factory=dict)
    damage: str = ""
    """Why some of its attributes could not be found."""

    def get(self, number: int) -> Cursor | None:
        """Return an attribute, or None if the item does not have it. One that was lost is an error."""
        if number in self.attributes:
            return self.attributes[number].copy()
        if self.damage and self.mask >> number & 1:
            raise NotUnderstoodError(self.damage)
        return None

    def require(self, number: int, what: str) -> Cursor:
        if (attribute := self.get(number)) is None:
            raise NotUnderstoodError(f"item {self.id:#x} has no {what}")
        return attribute


def identity(data: bytes, name: str) -> Identity:
    if not data.startswith(MAGIC):
        raise InputError(f"{name}, offset 0: not a binary description in format 4 or 5 (.ffo or .ff5).")
    if len(data) < _HEADER_BYTES:
        raise InputError(f"{name}, offset {len(data):#x}: the file ends inside its header.")
    header = Cursor(data, 16)
    return Identity(*(header.fixed(size) for size in (3, 2, 1, 1)))


class Container:
    """Raises InputError if the frame is broken. Items are decoded only when asked for."""

    def __init__(self, data: bytes, name: str) -> None:
        if len(data) > MAX_BINARY_BYTES:
            raise too_large(name, MAX_BINARY_BYTES)
        self.identity = identity(data, name)
        self.notes: list[str] = []
        self._data = data
        self._by_id: dict[int, _Object] = {}
        self._kinds: dict[int, int] = {}
        self._items: dict[int, Item] = {}
        self._shared: dict[int, dict[int, Cursor]] = {}
        try:
            self._objects = self._walk(self._object_area())
            self.format = self._format()
            self._strings = self._string_table()
        except NotUnderstoodError as error:
            raise InputError(f"{name} cannot be read: {error}.") from None
        self._index_items()

    def _object_area(self) -> Cursor:
        header = Cursor(self._data, 4)
        header_size, objects_size, data_size = (header.fixed(4) for _ in range(3))
        self._data_start = header_size + objects_size
        total = self._data_start + data_size
        if total > len(self._data) or self._data[total:].strip(b"\0\x1a"):
            raise NotUnderstoodError(
                f"it has {len(self._data)} bytes, but its header says {total} at offset 4"
            )
        area = Cursor(self._data, header_size, self._data_start)
        area.part(_DESCRIPTOR_BYTES)
        return area

    def _walk(self, area: Cursor) -> dict[int, _Object]:
        objects: dict[int, _Object] = {}
        while area.more:
            position = area.position
            index = area.part(_OBJECT_BYTES - 1).fixed(2)
            if index in objects:
                raise area.error(f"a second object with the index {index}")
            objects[index] = _Object(position, area.part(area.byte()))
        return objects

    def _format(self) -> int:
        first = next(iter(self._objects.values()), None)
        if first is None or first.kind != _FORMAT:
            raise NotUnderstoodError(f"no format object at offset {_HEADER_BYTES + _DESCRIPTOR_BYTES:#x}")
        extension = first.extension.copy()
        extension.byte()
        if (number := extension.byte()) not in (4, 5):
            raise extension.error(f"format {number}, where only 4 and 5 are known,")
        return number

    def _data_of(self, owner: _Object, offset: int, length: int) -> Cursor:
        size = Cursor(self._data, owner.position + 3).fixed(2 if self.format == 4 else 4)
        start = Cursor(self._data, owner.position + 9).fixed(4)
        first = self._data_start + start + offset
        if start == _NO_DATA or offset + length > size or first + length > len(self._data):
            raise NotUnderstoodError(f"data out of bounds in the object at offset {owner.position:#x}")
        return Cursor(self._data, first, first + length)

    def slot(self, number: int) -> Cursor | None:
        """Return a table of the device directory, or None if that slot is empty."""
        directory = next((each for each in self._objects.values() if each.kind == _DEVICE_DIRECTORY), None)
        if directory is None:
            raise NotUnderstoodError(f"no device directory before offset {self._data_start:#x}")
        width = 2 if self.format == 4 else 4
        slots = directory.extension.copy()
        slots.part(2 + number * 2 * width)
        offset, size = slots.fixed(width), slots.fixed(width)
        return self._data_of(directory, offset, size) if size else None

    def _string_table(self) -> list[Cursor]:
        if (table := self.slot(_STRING_SLOT)) is None:
            return []
        strings = []
        try:
            for _ in range(table.integer()):
                strings.append(table.part(table.integer()))
        except NotUnderstoodError as error:
            self.notes.append(f"The texts from number {len(strings)} on are passed over: {error}.")
        return strings

    def _index_items(self) -> None:
        unused: Counter[str] = Counter()
        for each in self._objects.values():
            head = each.extension.rest()[:_ITEM_HEAD]
            item_id = int.from_bytes(head[2:])
            if len(head) < _ITEM_HEAD or head[0] >= _FORMAT or not item_id:
                continue
            if head[0] not in _READ:
                unused[self.word_for(head[0])] += 1
                self._kinds.setdefault(item_id, head[0])
            elif item_id not in self._by_id:
                self._by_id[item_id], self._kinds[item_id] = each, head[0]
        if unused:
            self.notes.append(f"Passed over: {', '.join(f'{what} ({n})' for what, n in unused.items())}.")

    @staticmethod
    def word_for(kind: int) -> str:
        return _READ.get(kind) or _UNREAD.get(kind, f"item of the unknown kind {kind}")

    def string(self, number: int) -> bytes | None:
        return self._strings[number].rest() if number < len(self._strings) else None

    def kinds(self) -> Mapping[int, int]:
        """Return the kind of each item by its id, also of those that are not read."""
        return self._kinds

    def kind_of(self, item_id: int) -> int | None:
        return self._kinds.get(item_id)

    def ids(self, kind: ItemKind) -> list[int]:
        return sorted(item_id for item_id, each in self._kinds.items() if each == kind)

    def holds(self, item_id: int) -> bool:
        return item_id in self._by_id

    def item(self, item_id: int) -> Item:
        if item_id not in self._items:
            if item_id not in self._by_id:
                raise NotUnderstoodError(f"item {item_id:#x} is missing, or of a kind that is not read")
            self._items[item_id] = self._cut_item(item_id, self._by_id[item_id])
        return self._items[item_id]

    def _cut_item(self, item_id: int, owner: _Object) -> Item:
        """Where real files have not settled a mask's width, take the one at which the attributes fit."""
        kind = ItemKind(self._kinds[item_id])
        usual = (2 if self.format == 4 else 4) if kind is ItemKind.BLOCK else _MASK_BYTES.get(kind, 1)
        if kind not in _SURE_MASKS:
            for width in dict.fromkeys((usual, 1, 2, 3, 4)):
                if _ITEM_HEAD + width > len(owner.extension.rest()):
                    continue
                item = self._cut_with(kind, item_id, owner, width)
                present = sum(1 << number for number in item.attributes if number < 8 * width)
                if not item.damage and present == item.mask:
                    return item
        return self._cut_with(kind, item_id, owner, usual)

    def _cut_with(self, kind: ItemKind, item_id: int, owner: _Object, mask_bytes: int) -> Item:
        extension = owner.extension.copy()
        extension.part(_ITEM_HEAD)
        item = Item(kind, item_id, extension.fixed(mask_bytes))
        item.damage = self._cut(owner, extension, item.attributes, 0)
        return item

    def _cut(self, owner: _Object, extension: Cursor, found: dict[int, Cursor], depth: int) -> str:
        """Fill `found`, an object's own attributes before shared ones. Gives the cause of any loss."""
        damage = ""
        shared: dict[int, Cursor] = {}
        while extension.more:
            try:
                storage, number = divmod(extension.byte(), 64)
                length = extension.integer()
                body = extension.part(length if storage == _INLINE else 2)
            except NotUnderstoodError as error:
                damage = str(error)
                break
            try:
                if storage == _INLINE:
                    found.setdefault(number, body)
                elif storage == _IN_DATA:
                    found.setdefault(number, self._data_of(owner, body.fixed(2), length))
                elif storage == _SHARED_ALL:
                    shared = self._shared_object(body.fixed(2), depth) | shared
                else:
                    found.setdefault(number, self._shared_attribute(body, number, depth))
            except NotUnderstoodError as error:
                damage = str(error)
        found.update(shared | found)
        return damage

    def _shared_attribute(self, body: Cursor, number: int, depth: int) -> Cursor:
        attributes = self._shared_object(body.fixed(2), depth)
        if number not in attributes:
            raise body.error(f"a shared object without attribute {number}")
        return attributes[number]

    def _shared_object(self, index: int, depth: int) -> dict[int, Cursor]:
        if index not in self._shared:
            self._shared[index] = {}  # so that a chain which leads back here ends
            self._shared[index] = self._cut_shared(index, depth)
        if not self._shared[index]:
            raise NotUnderstoodError(f"shared object {index} is missing, broken or nested too deeply")
        return self._shared[index]

    def _cut_shared(self, index: int, depth: int) -> dict[int, Cursor]:
        owner = self._objects.get(index)
        if owner is None or depth >= MAX_SHARED_DEPTH:
            return {}
        extension = owner.extension.copy()
        found: dict[int, Cursor] = {}
        if any(extension.part(_ITEM_HEAD).rest()[2:]) or self._cut(owner, extension, found, depth + 1):
            return {}
        return found
