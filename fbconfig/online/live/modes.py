"""Writing a block's target mode, and finding the mode that a write needs."""

import logging

from fbconfig.errors import FbconfigError, NoAnswerError
from fbconfig.library.model import BlockType
from fbconfig.online.live.block import LiveBlock, pieces
from fbconfig.online.live.device import ATTEMPTS
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import Modes, leading

_log = logging.getLogger(__name__)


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


def with_message(error: FbconfigError, message: str) -> FbconfigError:
    """Return the same error, and so the same exit status, with more to say."""
    error.args = (message,)
    return error
