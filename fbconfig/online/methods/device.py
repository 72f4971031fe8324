"""The device as a method sees it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

from fbconfig.library.methods.names import Target
from fbconfig.library.model import BlockType
from fbconfig.protocol.datatypes import Value, as_elements, as_members

Changes: TypeAlias = Mapping[str | int | None, Value]
"""New values in one parameter: by member name, by element number, or under None for a plain variable."""


class Device(ABC):
    def __init__(self, blocks: Sequence[BlockType], kept: dict[tuple[str, str], Any] | None = None) -> None:
        self.blocks = blocks
        self.kept = {} if kept is None else kept
        """What only the host holds, by slot and name: the values of local parameters, and lists."""
        self.is_aborting = False
        """The abort methods are running, whose writes nothing may hold up."""

    @abstractmethod
    def read(self, whole: Target) -> Value:
        """Read a parameter, or a value of the block's header."""

    @abstractmethod
    def write(self, whole: Target, changes: Changes) -> None:
        """Write some values of a parameter, and leave its others as the device has them."""

    def watch(self) -> None:  # noqa: B027
        """Raise RefusedError if the method must stop for what someone else has done."""

    def dictionary_text(self, key: int) -> str | None:
        return None

    def now(self) -> float:
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)


def part_of(whole: Value, step: str | int | None) -> Value | None:
    """Return a member or an element, or None if the device gave a shorter array."""
    if isinstance(step, int):
        return elements[step - 1] if step <= len(elements := as_elements(whole)) else None
    return whole if step is None else as_members(whole).get(step)


def changed(whole: Value, changes: Changes) -> Value:
    if None in changes:
        return changes[None]
    if isinstance(whole, Mapping):
        return {name: changes.get(name, value) for name, value in whole.items()}
    return [changes.get(number, value) for number, value in enumerate(as_elements(whole), 1)]
