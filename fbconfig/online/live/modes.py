"""Taking a block to the mode that a write needs, and back."""

from collections.abc import Iterator
from contextlib import contextmanager

from fbconfig.errors import FbconfigError, NoAnswerError
from fbconfig.library.model import BlockType
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import ATTEMPTS
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text

SETTLING_SECONDS = 10
"""The longest wait for a block to reach a mode: it does so when it next executes."""


def stop_mode(block_type: BlockType, needed: Mode | None, target: int, permitted: int) -> Mode | None:
    """The least change that admits a write which needs Man or OOS. None if the target admits it already."""
    if needed is None or leading(target) in (Mode.OOS, needed):
        return None
    return Mode.Man if needed is Mode.Man and Mode.Man & permitted & block_type.modes else Mode.OOS


def set_target(block: LiveBlock, target: int) -> None:
    """Writing a target twice does no harm, so it is repeated when no answer comes."""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            block.write("MODE_BLK.TARGET", int(target))
        except NoAnswerError:
            if attempt == ATTEMPTS:
                raise
        else:
            return


@contextmanager
def in_mode(block: LiveBlock, needed: Mode | None) -> Iterator[None]:
    """Man (for which OOS will do) or OOS for a while. The target is put back whatever happens."""
    modes = block.read("MODE_BLK") if needed else None
    mode = modes and stop_mode(block.type, needed, modes["TARGET"], modes["PERMITTED"])
    if not modes or not mode:
        yield
        return
    try:
        set_target(block, mode)
        yield
    except BaseException as error:
        _put_back(block, modes["TARGET"], mode, error)
        raise
    _put_back(block, modes["TARGET"], mode, None)


def _put_back(block: LiveBlock, target: int, mode: Mode, cause: BaseException | None) -> None:
    try:
        set_target(block, target)
    except FbconfigError as error:
        left = f"{block.name} may be left in {mode.name}: put it back in {mode_text(target)}."
        raise with_message(error, f"{cause or error} {left}") from None


def with_message(error: FbconfigError, message: str) -> FbconfigError:
    """The same error, and so the same exit status, with more to say."""
    error.args = (message,)
    return error
