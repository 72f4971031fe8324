"""Gives each scheduled block its PERIOD_OF_EXECUTION. Some devices run no block without it.

Others work it out themselves, and refuse the write. Such a refusal is noted in the user's folder.
"""

import json
import logging
from collections.abc import Iterable

from fbconfig.design.compiler.manual_entries.words import time_words
from fbconfig.design.compiler.tables import Tables
from fbconfig.errors import FbconfigError
from fbconfig.library.formats.bounded import read_json
from fbconfig.online.change.journal import device_file
from fbconfig.online.download.model import BlockGoal, DeviceGoal, DevicePlan, Difference, Phase, Step
from fbconfig.online.live.audit import Words
from fbconfig.online.live.device import LiveDevice
from fbconfig.project.storage.atomic_write import write_whole
from fbconfig.protocol.application import PERIOD_SUB_INDEX
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import Refusal

_log = logging.getLogger(__name__)

_FOLDER = "read-only-periods"
_READ_ONLY = (Refusal.NEVER_WRITABLE, Refusal.DENIED, Refusal.UNSUPPORTED_ACCESS, Refusal.NO_ELEMENT_ACCESS)


def _period(tables: Tables, macrocycle: int, index: int) -> int:
    count = sum(start.block_index == index for start in tables.block_starts.values())
    return macrocycle // count if count else 0


def is_retimed(goal: DeviceGoal, each: BlockGoal) -> bool:
    """Tell whether the time between a block's starts changes."""
    held, index = _period(goal.held, goal.held_timing.macrocycle, each.block.index), each.block.index
    return held != _period(goal.tables, goal.timing.macrocycle, index)


def takes_tag_along(goal: DeviceGoal, each: BlockGoal) -> bool:
    """Tell whether a new period can be written only with the block's tag, which needs it out of service."""
    wanted = _period(goal.tables, goal.timing.macrocycle, each.block.index)
    is_written = is_retimed(goal, each) and wanted not in (0, each.block.header.period)
    return is_written and goal.device.bus.driver.writes_whole_objects


def add_period(plan: DevicePlan, each: BlockGoal, tries_anew: bool) -> bool:
    """Add the write of a block's period where it differs, and tell whether it does.

    Unless `tries_anew`, one that the device has refused before is left alone.
    """
    block, goal = each.block, plan.goal
    held, wanted = block.header.period, _period(goal.tables, goal.timing.macrocycle, block.index)
    if wanted in (0, held) or (not tries_anew and block.index in _refused(goal.device)):
        return False
    where = f"{each.name}.PERIOD_OF_EXECUTION"
    words, data = Words(where, time_words(held), time_words(wanted)), wanted.to_bytes(4)
    place = (Vfd.FUNCTION_BLOCKS, block.index, data, PERIOD_SUB_INDEX)
    plan.steps.append(Step(Phase.CONNECT, words, *place, block.slot, tolerates=_READ_ONLY))
    plan.differences.append(Difference(where, words.new, words.old))
    return True


def is_period(step: Step) -> bool:
    return step.tolerates == _READ_ONLY


def note_outcome(device: LiveDevice, steps: Iterable[Step], refused: Iterable[Step]) -> None:
    """Remember which of these writes of a period were refused, and forget those that were taken."""
    before = _refused(device)
    tried, failed = ({step.index for step in each if is_period(step)} for each in (steps, refused))
    if (after := before - tried | failed) == before:
        return
    try:
        path = device_file(_FOLDER, device)
        path.parent.mkdir(parents=True, exist_ok=True)
        write_whole(path, json.dumps(sorted(after)).encode())
    except (OSError, FbconfigError) as error:
        _log.info("The read-only periods of %s are not remembered: %s", device.name, error)


def _refused(device: LiveDevice) -> set[int]:
    try:
        return set(read_json(device_file(_FOLDER, device)))
    except FileNotFoundError:
        return set()
    except (OSError, ValueError, TypeError) as error:
        _log.info("The read-only periods of %s are not known: %s", device.name, error)
        return set()
