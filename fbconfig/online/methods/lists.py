"""The lists of a description, which only the host keeps. Their elements count from 1."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from fbconfig.library.menus import Collection, Path, Place, listed
from fbconfig.library.methods import names
from fbconfig.library.methods.builtins import Code
from fbconfig.library.methods.memory import Operand
from fbconfig.library.methods.names import Target
from fbconfig.library.model import BlockType, Parameter
from fbconfig.online.methods import conversions
from fbconfig.online.methods.device import Device
from fbconfig.online.methods.failures import BuiltinError
from fbconfig.protocol.datatypes import Value

MAX_VALUES = 2000
"""In one list, with all that its elements hold."""
_MAX_DEPTH = 8


@dataclass(frozen=True)
class Copy:
    """The value that an item had when it was put into a list."""

    item: str
    parts: tuple[tuple[str | int, "Copy"], ...] = ()
    parameter: Parameter | None = None
    value: Value = 0
    size: int = 1

    def part(self, step: str | int) -> "Copy":
        found = next((copy for key, copy in self.parts if key == step), None)
        if found is None:
            raise BuiltinError(Code.BAD_ID, f"There is no element or member {step}.")
        return found

    def within(self, item: str) -> "Copy":
        """Find the copy of an item, in this one or among its parts."""
        found = [self]
        for copy in found:
            if copy.item == item:
                return copy
            found += (part for _, part in copy.parts)
        raise BuiltinError(Code.BAD_ID)

    def operand(self) -> Operand:
        if self.parameter is None:
            raise BuiltinError(Code.WRONG_DATA_TYPE)
        return conversions.operand_from(self.parameter, self.value)


def elements(device: Device, block: BlockType, name: str) -> list[Copy]:
    if not names.list_named(block, name):
        raise BuiltinError(Code.BAD_ITEM_TYPE)
    held: list[Copy] = device.kept.setdefault((block.slot, f"list {name}"), [])
    return held


def _of_parts(item: str, parts: Iterator[tuple[str | int, Copy]]) -> Copy:
    kept, size = [], 1
    for key, part in parts:
        kept.append((key, part))
        if (size := size + part.size) > MAX_VALUES:
            raise BuiltinError(Code.NO_MEMORY)
    return Copy(item, tuple(kept), size=size)


def of_list(device: Device, block: BlockType, name: str) -> Copy:
    return _of_parts(name, enumerate(elements(device, block, name), 1))


def copy_of(
    device: Device, block: BlockType, path: Path, get: Callable[[Target], Value], depth: int = 0
) -> Copy:
    """Copy a value, a list, or a collection of them."""
    found, item = names.named(block, path), str(path[0])
    if isinstance(found, Place) and (target := names.target_at(block, found)):
        if (leaves := target.leaves()) == [target]:
            return Copy(item, parameter=target.part, value=get(target))
        return _of_parts(item, ((leaf.step or 0, Copy("", (), leaf.part, get(leaf))) for leaf in leaves))
    if isinstance(found, Collection) and depth < _MAX_DEPTH:
        members = listed(found.members)
        return _of_parts(
            item, ((m.key, copy_of(device, block, m.target.path, get, depth + 1)) for m in members)
        )
    return of_list(device, block, item)


def value_at(device: Device, block: BlockType, path: Path) -> Operand:
    """Return what `a_list.COUNT` or `a_list[1].MEMBER` names."""
    copy = of_list(device, block, str(path[0]))
    for step in path[1:]:
        if step == "COUNT" and names.list_named(block, copy.item):
            return len(copy.parts)
        copy = copy.part(step)
    return copy.operand()
