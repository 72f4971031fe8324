"""Restarting a device: its resource, its processor, or with its factory defaults."""

import logging
from enum import StrEnum
from functools import partial

from fbconfig.errors import NoAnswerError
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import Upset, leaving
from fbconfig.online.change.executor import Run
from fbconfig.online.change.records import work_record
from fbconfig.online.change.writes import (
    checked,
)
from fbconfig.online.download.backup import save_device
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.lookup import find_device, require_unlocked
from fbconfig.online.live.modes import set_target
from fbconfig.online.live.session import Session
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.records import mode_text
from fbconfig.protocol.standard import Restart

_log = logging.getLogger(__name__)

RETURN_SECONDS = 90
_LEAVING_SECONDS = 3
"""A device may still answer for a moment after it was told to restart."""


class RestartKind(StrEnum):
    RESOURCE = "resource"
    DEFAULTS = "defaults"
    PROCESSOR = "processor"


_CODES = {
    RestartKind.RESOURCE: Restart.RESOURCE,
    RestartKind.DEFAULTS: Restart.DEFAULTS,
    RestartKind.PROCESSOR: Restart.PROCESSOR,
}
_EFFECTS = {
    RestartKind.RESOURCE: "drops its alarms and live values, and keeps its settings",
    RestartKind.DEFAULTS: "loses every setting of its blocks, and gets the factory's",
    RestartKind.PROCESSOR: "starts as after a power cut, leaves the bus for a while, and keeps its settings",
}


def plan_restart(session: Session, name: str, kind: RestartKind, *, who: str = "") -> Change[Result]:
    device = find_device(session, name)
    require_unlocked(device)
    checked(device.blocks["RB"], {"RESTART": _CODES[kind]})
    is_reset = kind is RestartKind.DEFAULTS
    edits = leaving(device, Upset.END if is_reset else Upset.FALSE_VALUES, "restarts")
    steps, warnings = [f"{device.name} {_EFFECTS[kind]}."], []
    if is_reset:
        steps.insert(0, "Its settings are saved in a backup first.")
        warnings.append(f"{device.name} does nothing useful until it is downloaded or restored again.")
    title = (
        f"Restart {device.name} with factory defaults"
        if kind is RestartKind.DEFAULTS
        else f"Restart {device.name}"
    )
    work = partial(_work, device, kind, who)
    return Change(session, title, work, edits, steps, warnings=warnings, devices=[device], holds_first=False)


def _work(device: LiveDevice, kind: RestartKind, who: str, run: Run) -> Result:
    resource, defaults, progress = device.blocks["RB"], kind is RestartKind.DEFAULTS, run.progress
    progress.report(device.name, 0, 3, "Saving its settings" if defaults else "Reading its modes")
    backup = save_device(device) if defaults else None
    run.hold()
    targets = {} if defaults else {block: block.target_mode() for block in device.blocks.values()}
    progress.report(device.name, 1, 3, "Restarting")
    run.check()
    run.half_written.update(edit.block for edit in run.change.edits)
    try:
        resource.write("RESTART", _CODES[kind])
    except NoAnswerError as error:  # it may restart before it answers, and the write must not be repeated
        _log.info("%s did not confirm its restart: %s", device.name, error)
    except DeviceError:
        run.half_written.clear()
        raise
    device.bus.sleep(_LEAVING_SECONDS)
    if not device.bus.wait_until(partial(_answers, resource), RETURN_SECONDS, poll=1):
        raise NoAnswerError(f"{device.name} has not come back {RETURN_SECONDS} s after its restart.")
    progress.report(device.name, 2, 3, "Putting the modes back")
    lost = [block for block, target in targets.items() if block.target_mode() == Mode.OOS != target]
    for block in lost:
        set_target(block, targets[block])
    # With the factory's scales, a block would give its readers a good but wrong value.
    for edit in run.change.edits if defaults and run.has_stopped_a_loop else ():
        if _answers(edit.block):  # an instantiated block is gone
            set_target(edit.block, Mode.OOS)
    run.session.forget()
    text = f"{device.name} has restarted."
    if lost:
        names = ", ".join(f"{block.name} ({mode_text(targets[block])})" for block in lost)
        text += f" It had lost the modes of {names}, which are set again."
    if backup is None:
        return Result(text)
    record = work_record(
        "commissioning", resource, device.name, who, "done", {"work": "factory defaults restored"}
    )
    return Result(f"{device.name} has its factory defaults. Its old settings are in {backup}.", record=record)


def _answers(block: LiveBlock) -> bool:
    try:
        block.read("ST_REV")
    except (NoAnswerError, DeviceError) as error:
        _log.info("%s does not answer: %s", block.name, error)
        return False
    return True
