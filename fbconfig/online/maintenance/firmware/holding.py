"""Keeps the controllers after a device in Man while its software changes.

Unlike the other procedures, this one does not always put the modes back: a device that returns with its
factory's scales publishes a good but wrong value, and no controller may act on that.
"""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from fbconfig.errors import FbconfigError, RefusedError
from fbconfig.online.change.downstream import Hold, plan_hold, wait_until_steady, wires_on_bus
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.modes import SETTLING_SECONDS, set_target
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text

_log = logging.getLogger(__name__)

_STILL = Mode.Man | Mode.IMan | Mode.LO | Mode.OOS


class _Held(NamedTuple):
    block: LiveBlock
    target: int
    setpoint: float | None
    """One that tracks the measurement in Man would follow the false one."""


def running_blocks(device: LiveDevice) -> list[LiveBlock]:
    functions = (block for block in device.blocks.values() if block.type.is_function_block)
    return [block for block in functions if leading(block.target_mode()) is not Mode.OOS]


def hold_for(session: Session, device: LiveDevice) -> Hold:
    return plan_hold(session, running_blocks(device), wires_on_bus(session), but=list(device.blocks.values()))


class Holding:
    def __init__(self) -> None:
        self._held: list[_Held] = []

    def engage(self, hold: Hold) -> None:
        for block in hold.blocks:
            target = block.target_mode()
            own_setpoint = "SP" in block.type.by_name and leading(target) is Mode.Auto
            self._held.append(_Held(block, target, block.read_float("SP.VALUE") if own_setpoint else None))
            set_target(block, Mode.Man)
        for block in hold.blocks:
            if not _comes_to_rest(block):
                raise RefusedError(f"{block.name} did not reach Man.")

    def wait_for(self, device: LiveDevice) -> None:
        """Wait until the device's values have passed their filters."""
        for block in running_blocks(device) if self._held else ():
            wait_until_steady(block, Progress())

    def release(self) -> None:
        """Put the modes back. A block that cannot be reached stays among those that `words` names."""
        self._held = [held for held in reversed(self._held) if not _put_back(held)]

    @property
    def words(self) -> Sequence[str]:
        return [
            f"{block.name} is left in Man: put it back in {mode_text(target)} when its input is right."
            for block, target, _ in self._held
        ]


def _comes_to_rest(block: LiveBlock) -> bool:
    return block.device.bus.wait_until(lambda: bool(block.read_modes().actual & _STILL), SETTLING_SECONDS)


def _put_back(held: _Held) -> bool:
    block = held.block
    try:
        if leading(block.target_mode()) is Mode.Man:  # else the operator has taken it over meanwhile
            set_target(block, held.target)
            if held.setpoint is not None and block.read_float("SP.VALUE") != held.setpoint:
                block.write("SP.VALUE", held.setpoint)
    except FbconfigError as error:
        _log.info("%s could not be put back: %s", block.name, error)
        return False
    return True
