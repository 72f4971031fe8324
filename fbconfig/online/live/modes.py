"""Taking a block to the mode that a write needs, and back."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from fbconfig.errors import FbconfigError, NoAnswerError
from fbconfig.library.model import BlockType
from fbconfig.online.live.block import LiveBlock, pieces
from fbconfig.online.live.device import ATTEMPTS
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import Modes, leading, mode_text

_log = logging.getLogger(__name__)

SETTLING_SECONDS = 10
"""The longest wait for a block to reach a mode: it does so when it next executes."""


def stop_mode(block_type: BlockType, needed: Mode | None, target: int, permitted: int) -> Mode | None:
    """Return the least change that admits a write which needs Man or OOS, or None if none is needed."""
    if needed is None or leading(target) in (Mode.OOS, needed):
        return None
    return Mode.Man if needed is Mode.Man and Mode.Man & permitted & block_type.modes else Mode.OOS


def set_target(block: LiveBlock, target: int) -> None:
    """Write the target mode. Writing it twice does no harm, so it is repeated when no answer comes."""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            block.write("MODE_BLK.TARGET", int(target))
        except NoAnswerError as error:
            _log.info("The target of %s may not be set: %s", block.name, error)
            if attempt == ATTEMPTS:
                raise
        else:
            return


def swap_target(block: LiveBlock, expected: int, target: int) -> int | None:
    """Write a target only over the expected one. If the block has a third, that is returned and stays."""
    parameter = block.parameter("MODE_BLK")
    index, name = block.index + parameter.offset, f"{block.name}.MODE_BLK"
    for attempt in range(1, ATTEMPTS + 1):
        held = block.read("MODE_BLK")
        if (found := int(Modes.of(held).target)) != expected:
            return None if found == target and attempt > 1 else found
        try:
            for piece in pieces(name, parameter, held, {"TARGET": int(target)}):
                block.device.write(Vfd.FUNCTION_BLOCKS, index, piece.data, piece.sub_index, piece.words)
        except NoAnswerError as error:
            _log.info("The target of %s is read back: %s", block.name, error)
            if attempt == ATTEMPTS:
                raise
        else:
            break
    return None


@contextmanager
def in_mode(block: LiveBlock, needed: Mode | None) -> Iterator[None]:
    """Keep a block in Man (for which OOS will do) or OOS for a while, and then put its target back."""
    modes = block.read_modes() if needed else None
    mode = modes and stop_mode(block.type, needed, modes.target, modes.permitted)
    if not modes or not mode:
        yield
        return
    try:
        set_target(block, mode)
        yield
    except BaseException as error:
        _put_back(block, modes.target, mode, error)
        raise
    _put_back(block, modes.target, mode, None)


def _put_back(block: LiveBlock, target: int, mode: Mode, cause: BaseException | None) -> None:
    try:
        set_target(block, target)
    except FbconfigError as error:
        left = f"{block.name} may be left in {mode.name}: put it back in {mode_text(target)}."
        raise with_message(error, f"{cause or error} {left}") from None


def with_message(error: FbconfigError, message: str) -> FbconfigError:
    """Return the same error, and so the same exit status, with more to say."""
    error.args = (message,)
    return error
