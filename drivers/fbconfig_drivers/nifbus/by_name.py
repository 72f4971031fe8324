"""The Bus that is left when a check on connecting fails: it reaches blocks' parameters by name.

An index is turned into a name only through `name_parameters`, never by its place in the library's list:
whether that list is whole and in index order is not known.
"""

from collections.abc import Mapping
from typing import Any

from fbconfig.protocol.application import IDENTITY_OFFSETS, BlockHeader
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers.nifbus.bus import NiBus
from fbconfig_drivers.nifbus.card import Card
from fbconfig_drivers.nifbus.tree import Tree, text_of

_FIRST_NAMES = {
    **dict(enumerate(("ST_REV", "TAG_DESC", "STRATEGY", "ALERT_KEY", "MODE_BLK", "BLOCK_ERR"), 1)),
    **{offset: name for name, offset in IDENTITY_OFFSETS.items()},
}
"""For a block whose type is not known yet. Only a resource block answers to the last four."""


class ByNameBus(NiBus):
    def __init__(self, card: Card, read_only: bool, failure: str) -> None:
        super().__init__(card, read_only)
        self.capabilities -= {Capability.MANAGEMENT, Capability.DOMAINS}
        self.limitation = f"{failure} So this connection reaches only parameters, by name. {self.limitation}"
        self._names: dict[tuple[int, int], Mapping[int, str]] = {}

    def block_list(self, address: int) -> list[tuple[int, int]]:
        def question(tree: Tree) -> list[tuple[int, int]]:
            return [(index, int(block.NumberOfParameters)) for index, block in tree.blocks(address).items()]

        return self._card.ask(address, question)

    def name_parameters(self, address: int, index: int, names: Mapping[int, str]) -> None:
        self._names[address, index] = dict(names)

    def read(self, address: int, vfd: Vfd, index: int, sub_index: int | None = None) -> bytes:
        self._require_blocks(vfd)
        header = None if sub_index else self._card.ask(address, lambda tree: _header(tree, address, index))
        return header or super().read(address, vfd, index, sub_index)

    def write(self, address: int, vfd: Vfd, index: int, data: bytes, sub_index: int | None = None) -> None:
        self._require_blocks(vfd)
        super().write(address, vfd, index, data, sub_index)

    def _require_blocks(self, vfd: Vfd) -> None:
        if vfd is Vfd.MANAGEMENT:
            self.require(Capability.MANAGEMENT)

    def _fetch(self, tree: Tree, address: int, vfd: Vfd, index: int) -> Any:
        blocks = tree.blocks(address)
        if index in blocks:
            raise DeviceError.of(Refusal.UNSUPPORTED_ACCESS, "a block's header has no name in NI's library")
        start = max((start for start in blocks if start < index), default=0)
        name = self._names.get((address, start), _FIRST_NAMES).get(index - start)
        if not start or name is None:
            raise DeviceError.of(Refusal.NO_SUCH_OBJECT, "only parameters with known names can be reached")
        try:
            return blocks[start].ReadParameterByName(name)
        except Exception as error:
            if name in (str(parameter.Name) for parameter in blocks[start].Parameters):
                raise
            hint = f"NI's library knows no {name}; it may lack the device's DD"
            raise DeviceError.of(Refusal.NO_SUCH_OBJECT, hint) from error


def _header(tree: Tree, address: int, index: int) -> bytes | None:
    """Make the header of the block at this index from the library's list. It names no views.

    Its times are assumed to be in 1/32 ms.
    """
    if (block := tree.blocks(address).get(index)) is None:
        return None
    return BlockHeader(
        tag=text_of(block.Tag),
        dd_item=int(block.DDItem) & 0xFFFFFFFF,
        dd_revision=int(block.DDRevision),
        profile=int(block.Profile) & 0xFFFF,
        profile_revision=int(block.ProfileRevision),
        execution_time=int(block.ExecutionTime),
        period=int(block.PeriodExecution),
        object_count=int(block.NumberOfParameters),
        view_3_count=0,
        view_4_count=0,
    ).pack()
