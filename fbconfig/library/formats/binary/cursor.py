"""The primitive encodings of a binary description."""

import struct

_LONGEST_INT = 5
_ESCAPE = 127


class NotUnderstoodError(Exception):
    """A part of the file cannot be decoded. It costs only the value that it stands in."""


class Cursor:
    __slots__ = ("data", "end", "position")

    def __init__(self, data: bytes, position: int = 0, end: int | None = None) -> None:
        self.data = data
        self.position = position
        self.end = len(data) if end is None else end

    @property
    def more(self) -> bool:
        return self.position < self.end

    def copy(self) -> "Cursor":
        return Cursor(self.data, self.position, self.end)

    def error(self, cause: str) -> NotUnderstoodError:
        return NotUnderstoodError(f"{cause} at offset {self.position:#x}")

    def part(self, length: int) -> "Cursor":
        """Take the next bytes as a cursor of their own."""
        start = self.position
        if start + length > self.end:
            raise self.error(f"a length of {length} bytes that runs past its end")
        self.position += length
        return Cursor(self.data, start, self.position)

    def rest(self) -> bytes:
        return self.data[self.position : self.end]

    def fixed(self, length: int) -> int:
        return int.from_bytes(self.part(length).rest())

    def byte(self) -> int:
        if self.position >= self.end:
            raise self.error("a value that is cut short")
        self.position += 1
        return self.data[self.position - 1]

    def integer(self) -> int:
        value = 0
        for _ in range(_LONGEST_INT):
            byte = self.byte()
            value = value << 7 | byte & 0x7F
            if byte < 0x80:
                return value
        raise self.error("an integer of more than five bytes")

    def real(self) -> float:
        return float(struct.unpack(">f", self.part(4).rest())[0])

    def bit_set(self) -> int:
        first = self.byte()
        bits, more = f"{first & 0x0F:04b}", first & 0x10
        while more:
            byte = self.byte()
            bits, more = f"{bits}{byte & 0x7F:07b}", byte & 0x80
        return int(bits[: max(len(bits) - (first >> 5), 0)][::-1] or "0", 2)

    def tag(self) -> tuple[int, "Cursor | None"]:
        """Read a tag's number and, for a sized tag, its body."""
        byte = self.byte()
        number = byte & 0x7F
        if number == _ESCAPE:
            number = _ESCAPE - 1 + self.integer()
        return number, self.part(self.integer()) if byte & 0x80 else None

    def bare(self) -> int:
        number, body = self.tag()
        if body is not None:
            raise self.error(f"an unknown sized tag {number}")
        return number

    def sized(self, wanted: int) -> "Cursor":
        number, body = self.tag()
        if body is None or number != wanted:
            raise self.error(f"tag {number} in place of {wanted}")
        return body
