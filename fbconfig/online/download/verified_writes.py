"""Makes single writes sure: repeated when no answer comes, and read back."""

import logging
from collections.abc import Callable, Sequence

from fbconfig.errors import NoAnswerError, RefusedError
from fbconfig.online.download.model import FAILED_CHECKS, Phase, Step
from fbconfig.online.live.device import ATTEMPTS, LiveDevice
from fbconfig.protocol.errors import DeviceError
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


def verify(device: LiveDevice, steps: Sequence[Step], write: Callable[[Step], None]) -> None:
    """Read back the last write to each place. What a restart or a later write undid is written once more."""
    last = {(step.vfd, step.index, step.sub_index): step for step in steps}
    undone = [step for step in last.values() if not holds(device, step)]
    write_all(undone, write)
    if wrong := [step.words.what for step in (last.values() if undone else ()) if not holds(device, step)]:
        raise RefusedError(f"{device.name} took the writes, but does not keep {', '.join(wrong)}.")
