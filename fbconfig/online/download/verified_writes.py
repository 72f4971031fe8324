"""Makes single writes sure: repeated when no answer comes, and read back."""

import logging
from collections import Counter
from collections.abc import Callable, Collection, Sequence

from fbconfig.errors import NoAnswerError, RefusedError
from fbconfig.online.download.model import FAILED_CHECKS, Phase, Step
from fbconfig.online.live.device import ATTEMPTS, LiveDevice, Memory
from fbconfig.protocol.application import BLOCK_TAG_SUB_INDEX, PERIOD_SUB_INDEX, BlockHeader
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import encode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.padding import fitted

_log = logging.getLogger(__name__)

_PAUSE_SECONDS = 2.0
"""Before a write is tried again: the device may be restarting."""


def holds(device: LiveDevice, step: Step) -> bool:
    data = fitted(device.read(step.vfd, step.index, step.sub_index, step.words.what), len(step.data))
    return data == step.data or step.agrees(data, step.data)


def write_surely(device: LiveDevice, step: Step) -> None:
    """Make a write. With no answer it may have taken effect, so it is read back before it is made again."""
    for attempt in range(1, ATTEMPTS + 1):
        try:
            device.write(step.vfd, step.index, step.data, step.sub_index, step.words)
        except NoAnswerError as error:
            _log.info("%s is read back: %s", step.words.what, error)
            device.bus.sleep(_PAUSE_SECONDS)
            if holds(device, step):
                return
            if attempt == ATTEMPTS:
                raise
        else:
            return


def write_all(steps: Sequence[Step], write: Callable[[Step], None]) -> list[Step]:
    """Make the writes. A value that fails a check is tried again after the rest, which it may have awaited.

    It returns the steps that the device will not take, and that can be done without.
    """
    waiting, left_out = list(steps), []
    while waiting:
        refused: list[tuple[Step, DeviceError]] = []
        for step in waiting:
            try:
                write(step)
            except DeviceError as error:
                if error.reason in FAILED_CHECKS and step.phase is Phase.PARAMETERS:
                    refused.append((step, error))
                elif error.reason in step.tolerates:
                    left_out.append(step)
                else:
                    raise
        if len(refused) == len(waiting):
            if error_left := next((error for step, error in refused if not step.tolerates), None):
                raise error_left
            break
        waiting = [step for step, _ in refused]
    return [*left_out, *waiting]


def verify(device: LiveDevice, steps: Sequence[Step], write: Callable[[Step], None]) -> Memory:
    """Read back the last write to each place. What a restart or a later write undid is written once more.

    It returns the headers and the views' members that it has read, ST_REV among them.
    """
    last = {(step.vfd, step.index, step.sub_index): step for step in steps}
    shown = _read_together(device, last.values())
    unsure = [step for step in last.values() if not _is_shown(device, step, shown)]
    undone = [step for step in unsure if not holds(device, step)]
    write_all(undone, write)
    if wrong := [step.words.what for step in (last.values() if undone else ()) if not holds(device, step)]:
        raise RefusedError(f"{device.name} took the writes, but does not keep {', '.join(wrong)}.")
    return shown


def _read_together(device: LiveDevice, steps: Collection[Step]) -> Memory:
    """Read the views that show these steps, and the headers that show more than one."""
    places, shown = Counter((step.vfd, step.index) for step in steps), Memory()
    for block in device.blocks.values():
        written = [name for name in block.type.by_name if block.key(name) in places]
        viewed = block.from_views(["ST_REV", *written])
        shown |= {block.key(name): data for name, data in viewed.items()}
        if places[header := (Vfd.FUNCTION_BLOCKS, block.index)] > 1 and not device.reads_all:
            shown[header] = device.read(*header)
    return shown


def _is_shown(device: LiveDevice, step: Step, shown: Memory) -> bool:
    """That can only confirm a write. Where it does not, the place itself is asked."""
    data = shown.get((step.vfd, step.index))
    if data is None or step.sub_index is None:
        return data == step.data
    if step.index not in (block.index for block in device.blocks.values()):
        return False
    header = BlockHeader.unpack(data)
    members = {BLOCK_TAG_SUB_INDEX: encode(TAG, header.tag), PERIOD_SUB_INDEX: header.period.to_bytes(4)}
    return members.get(step.sub_index) == step.data
