"""An object dictionary: the objects of a VFD by index, as bytes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, Protocol, TypeVar

from fbconfig.library.model import Span
from fbconfig.protocol.directory import Run
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.packed import Packed

P = TypeVar("P", bound=Packed)


class Entry(Protocol):
    def read(self, sub_index: int | None) -> bytes: ...

    def write(self, data: bytes, sub_index: int | None) -> None: ...


@dataclass(frozen=True, slots=True)
class Variable:
    get: Callable[[], bytes]
    put: Callable[[bytes], None] | None = None
    """Is given the whole value, at the right size."""
    members: Sequence[int] = ()
    """Their sizes."""
    whole: bool = False
    """Its members cannot be written one by one."""

    def read(self, sub_index: int | None) -> bytes:
        return self.get()[member_slice(self.members, sub_index)]

    def write(self, data: bytes, sub_index: int | None) -> None:
        if self.put is None:
            raise DeviceError.of(Refusal.NEVER_WRITABLE)
        if sub_index and self.whole:
            raise DeviceError.of(Refusal.NO_ELEMENT_ACCESS)
        value, part = bytearray(self.get()), member_slice(self.members, sub_index)
        if len(value[part]) != len(data):
            raise DeviceError.of(Refusal.TYPE_CONFLICT)
        value[part] = data
        self.put(bytes(value))


class Opaque:
    """An object that exists, but can be neither read nor written."""

    def read(self, sub_index: int | None) -> bytes:
        raise DeviceError.of(Refusal.UNSUPPORTED_ACCESS)

    def write(self, data: bytes, sub_index: int | None) -> None:
        raise DeviceError.of(Refusal.UNSUPPORTED_ACCESS)


class Domain(Opaque):
    """Takes a generic download, and hands it whole to `accept`."""

    def __init__(self, begin: Callable[[], None], accept: Callable[[bytes], None], capacity: int) -> None:
        self._begin, self._accept, self._capacity = begin, accept, capacity
        self._received: bytearray | None = None
        self.complete = False
        """The last segment has arrived."""

    def start(self) -> None:
        self._begin()
        self._received, self.complete = bytearray(), False

    def append(self, data: bytes, more: bool) -> None:
        if self._received is None or self.complete:
            raise DeviceError.of(Refusal.STATE_CONFLICT)
        if len(self._received) + len(data) > self._capacity:
            self.abandon()
            raise DeviceError.of(Refusal.NO_MEMORY)
        self._received += data
        self.complete = not more

    def end(self) -> None:
        received, self._received = self._received, None
        if received is None or not self.complete:
            raise DeviceError.of(Refusal.STATE_CONFLICT)
        self._accept(bytes(received))

    def abandon(self) -> None:
        self._received = None


class Dictionary:
    """Runs of objects. An object is made when it is asked for, so a device is cheap to build."""

    def __init__(self) -> None:
        self._runs: list[tuple[range, Callable[[int], Entry]]] = []

    def add_run(self, start: int, count: int, make: Callable[[int], Entry]) -> None:
        """Add a run of objects. `make` is given an object's offset in the run."""
        self._runs.append((range(start, start + count), make))

    def add(self, span: Span, entries: Sequence[Entry]) -> None:
        """Add as many of the entries as the span has room for."""
        self.add_run(span.start, min(span.count, len(entries)), entries.__getitem__)

    def __getitem__(self, index: int) -> Entry:
        for indices, make in self._runs:
            if index in indices:
                return make(index - indices.start)
        raise DeviceError.of(Refusal.NO_SUCH_OBJECT)


def member_slice(sizes: Sequence[int], sub_index: int | None) -> slice:
    if not sub_index:
        return slice(None)
    if not 0 < sub_index <= len(sizes):
        raise DeviceError.of(Refusal.NO_ELEMENT_ACCESS)
    start = sum(sizes[: sub_index - 1])
    return slice(start, start + sizes[sub_index - 1])


def member_sizes(kind: type[Packed]) -> tuple[int, ...]:
    return _sizes(kind.LAYOUT)


@cache
def _sizes(layout: Any) -> tuple[int, ...]:
    return tuple(member.sizeof() for member in layout.subcons)


def constant(data: bytes) -> Variable:
    return Variable(lambda: data)


def stored(data: bytes, members: Sequence[int] = ()) -> Variable:
    """Return an object that keeps what is written to it, and has no other effect."""
    held = [data]
    return Variable(lambda: held[0], lambda value: held.__setitem__(0, value), members)


def number(size: int, get: Callable[[], int], put: Callable[[int], None] | None = None) -> Variable:
    return Variable(lambda: get().to_bytes(size), put and (lambda data: put(int.from_bytes(data))))


def record(
    kind: type[P], get: Callable[[], P], put: Callable[[P], None] | None = None, whole: bool = False
) -> Variable:
    return Variable(
        lambda: get().pack(), put and (lambda data: put(kind.unpack(data))), member_sizes(kind), whole
    )


def run(span: Span) -> Run:
    return Run(span.start, span.count)
