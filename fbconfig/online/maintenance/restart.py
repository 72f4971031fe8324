"""Restarting a device: its resource, its processor, or with its factory defaults."""

import logging
from enum import StrEnum
from functools import partial

from fbconfig.errors import NoAnswerError
from fbconfig.online.change.downstream import Hold, plan_hold, wires_on_bus
from fbconfig.online.change.procedure import (
    Procedure,
    Result,
    checked,
    find_device,
    require_unlocked,
    work_record,
)
from fbconfig.online.download.backup import save_device
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.modes import set_target
from fbconfig.online.live.session import Session
from fbconfig.progress import Progress
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.records import leading, mode_text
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


def plan_restart(session: Session, name: str, kind: RestartKind, *, who: str = "") -> Procedure:
    device = find_device(session, name)
    require_unlocked(device)
    checked(device.blocks["RB"], {"RESTART": _CODES[kind]})
    blocks = list(device.blocks.values())
    running = [b for b in blocks if b.type.is_function_block and leading(b.target_mode()) is not Mode.OOS]
    hold = plan_hold(session, running, wires_on_bus(session), but=blocks)
    steps = [f"{device.name} {_EFFECTS[kind]}.", *hold.steps]
    warnings = list(hold.warnings)
    if running:
        warnings.append(f"These blocks stop: {', '.join(block.name for block in running)}.")
    if any(block.type.is_output for block in running):
        warnings.append(f"The valve of {device.name} may move to its fail position.")
    if kind is RestartKind.DEFAULTS:
        steps.insert(0, "Its settings are saved in a backup first.")
        if hold.blocks:
            steps.append(
                f"The blocks of {device.name} stay out of service, so that none gives a wrong value."
            )
        warnings.append(f"{device.name} does nothing useful until it is downloaded or restored again.")
    title = (
        f"Restart {device.name} with factory defaults"
        if kind is RestartKind.DEFAULTS
        else f"Restart {device.name}"
    )
    return Procedure(title, steps, partial(_perform, session, device, kind, hold, who), warnings)


def _perform(
    session: Session, device: LiveDevice, kind: RestartKind, hold: Hold, who: str, progress: Progress
) -> Result:
    resource, defaults = device.blocks["RB"], kind is RestartKind.DEFAULTS
    progress.report(device.name, 0, 3, "Saving its settings" if defaults else "Reading its modes")
    backup = save_device(device) if defaults else None
    targets = {} if defaults else {block: block.target_mode() for block in device.blocks.values()}
    with hold.held():
        progress.check()
        progress.report(device.name, 1, 3, "Restarting")
        try:
            resource.write("RESTART", _CODES[kind])
        except NoAnswerError as error:  # it may restart before it answers, and the write must not be repeated
            _log.info("%s did not confirm its restart: %s", device.name, error)
        device.bus.sleep(_LEAVING_SECONDS)
        if not device.bus.wait_until(partial(_answers, resource), RETURN_SECONDS, poll=1):
            raise NoAnswerError(f"{device.name} has not come back {RETURN_SECONDS} s after its restart.")
        progress.report(device.name, 2, 3, "Putting the modes back")
        lost = [block for block, target in targets.items() if block.target_mode() != target]
        for block in lost:
            set_target(block, targets[block])
        for block in hold.sources if defaults and hold.blocks else ():
            if _answers(block):  # an instantiated block is gone
                set_target(block, Mode.OOS)
    session.forget()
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
