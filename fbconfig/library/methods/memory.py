"""A running method's variables. Nothing is read or written past a declared size."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import TypeAlias

from fbconfig.library.methods.arithmetic import CType, Number, converted, whole
from fbconfig.library.methods.parser import MAX_TEXT
from fbconfig.library.methods.syntax import MethodError, Variable


@dataclass(frozen=True, slots=True)
class Address:
    """A variable, or a part of an array: the cells from `start` up to `end`."""

    variable: Variable
    cells: list[Number | str]
    start: int
    end: int

    @classmethod
    def new(cls, variable: Variable) -> "Address":
        zero = "" if variable.type is CType.TEXT else converted(0, variable.type)
        return cls(variable, [zero] * variable.cells, 0, variable.cells)

    @property
    def holds_text(self) -> bool:
        kind = self.variable.type
        return kind is CType.TEXT or (kind.is_char and bool(self.variable.sizes))

    def element(self, indices: Sequence[int]) -> "Address":
        """Return an element, which reaches to the end of its row as a pointer does, or a whole row."""
        sizes, start, end = self.variable.sizes, 0, self.end
        for level, (index, size) in enumerate(zip(indices, sizes, strict=False)):
            if not 0 <= index < size:
                raise MethodError(f"{self.variable.name} has {size} elements, and none numbered {index}")
            stride = prod(sizes[level + 1 :])
            start += index * stride
            end = start + stride if level + 1 < len(sizes) else end
        return Address(self.variable, self.cells, start, end)

    def get(self) -> Number | str:
        return self.cells[self.start]

    def set(self, value: "Operand") -> None:
        if self.variable.type is CType.TEXT:
            self.set_text(text(value))
        else:
            self.cells[self.start] = converted(number(value), self.variable.type)

    def numbers(self, count: int) -> list[int]:
        """Return the first elements, as far as there are any."""
        return [whole(number(cell)) for cell in self.cells[self.start : min(self.end, self.start + count)]]

    def data(self, count: int) -> bytes:
        if self.variable.type is CType.TEXT:
            return self.text().encode()[:count]
        return bytes(cell & 0xFF for cell in self.numbers(count))

    def set_data(self, data: bytes, room: int) -> int:
        """Store as much as fits both the room claimed and the real one, and return how much that is."""
        kept = data[: max(0, min(room, self.end - self.start))]
        if self.variable.type is CType.TEXT:
            return self.set_text(data.decode("latin-1"))
        self.cells[self.start : self.start + len(kept)] = [converted(b, self.variable.type) for b in kept]
        return len(kept)

    def text(self) -> str:
        if self.variable.type is CType.TEXT:
            return str(self.get())
        data = self.data(self.end).partition(b"\0")[0]
        try:
            return data.decode()
        except UnicodeDecodeError:
            return data.decode("latin-1")

    @property
    def room(self) -> int:
        """Return the length of the longest text that fits."""
        return MAX_TEXT if self.variable.type is CType.TEXT else self.end - self.start - 1

    def set_text(self, value: str, size: int | None = None) -> int:
        """Store a text with its NUL in at most `size` cells, and return the length that was kept."""
        if self.variable.type is CType.TEXT:
            self.cells[self.start] = value[:MAX_TEXT]
            return len(value[:MAX_TEXT])
        room = self.room if size is None else min(self.room, size - 1)
        if room < 0:
            return 0
        kept = value.encode(errors="replace")[:room].decode(errors="ignore").encode()
        return self.set_data(kept + b"\0", room + 1) - 1


Operand: TypeAlias = Number | str | Address


def number(value: Operand) -> Number:
    if isinstance(value, str | Address):
        raise MethodError("a text or an array stands where a number is needed")
    return value


def text(value: Operand) -> str:
    if isinstance(value, Address):
        return value.text()
    if not isinstance(value, str):
        raise MethodError("a number stands where a text is needed")
    return value
