"""What holds one block out of service: its target, its permitted modes, its schedule, its settings."""

from collections.abc import Iterator

from fbconfig.online.diagnosis.causes import Cause
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.diagnosis.settings import setting_causes
from fbconfig.online.diagnosis.wires import Wires
from fbconfig.online.live.block import LiveBlock
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.standard import BlockError, WriteLock

_KINDS = {"RB": "resource block", "TB": "transducer block"}


def mode_causes(probe: Probe, wanted: Mode | None = None) -> Iterator[Cause]:
    """Yield what is wrong with a block's target and permitted modes.

    `wanted` is the mode that another block needs it in; by default any but OOS will do.
    """
    is_unwanted = probe.target is Mode.OOS or (wanted is not None and probe.target is not wanted)
    mode = (wanted or _normal(probe)) if is_unwanted else probe.target
    bits = int(mode | Mode.Auto if mode in (Mode.Cas, Mode.RCas, Mode.ROut) else mode)
    named, permitted = mode_text(mode), probe.integer("MODE_BLK.PERMITTED")
    if not mode & permitted:
        message = f"{probe.name} does not permit {named}: only {probe.text('MODE_BLK.PERMITTED')}."
        remedy = probe.remedy("MODE_BLK.PERMITTED", permitted | bits)
        yield Cause(probe.at("MODE_BLK.PERMITTED"), message, f"Add {named} to its permitted modes.", remedy)
    if not is_unwanted:
        return
    remedy = probe.remedy("MODE_BLK.TARGET", bits & permitted or bits)
    if probe.target is Mode.OOS:
        role = f", the {_KINDS[probe.kind]} of {probe.device.name}," if probe.kind in _KINDS else ""
        message = f"{probe.name}{role} has been put out of service: its target mode is OOS."
        fix = f"Put it in {named}, unless it is out of service for maintenance."
    else:
        message = (
            f"{probe.name} has been put in {mode_text(probe.target)}, "
            "so it does not follow the block upstream."
        )
        fix = f"Put it in {named}."
    yield Cause(probe.at("MODE_BLK.TARGET"), message, fix, remedy)


def _normal(probe: Probe) -> Mode:
    normal = leading(probe.integer("MODE_BLK.NORMAL"))
    return normal if normal and normal is not Mode.OOS and normal & probe.block.type.modes else Mode.Auto


def function_block_stops(probe: Probe, wires: Wires) -> Iterator[Cause]:
    """Yield what stops a function block, in the order in which to mend them: the target mode last."""
    if probe.is_stopped and lacks_algorithm(probe.block):
        message = f"The simulator has no algorithm for {probe.name}, a block of the kind {probe.kind}."
        yield Cause(probe.name, message, "Try this part of the loop on the real device.")
        return
    if probe.is_stopped or probe.has_error(BlockError.CONFIGURATION):
        yield from setting_causes(probe)
    if not wires.is_scheduled(probe):
        effect = "it stays out of service" if probe.is_stopped else "its mode and values are frozen"
        message = f"{probe.name} is not scheduled, so it never runs and {effect}."
        yield Cause(probe.name, message, "Put it in a loop of the project, and download.")
    if probe.has_error(BlockError.LINK):
        yield from wires.broken_links(probe)
    yield from mode_causes(probe)


def lacks_algorithm(block: LiveBlock) -> bool:
    """Tell whether a simulated block has no algorithm.

    Our simulator gives a function block the error Other only for that.
    """
    simulated = block.device.bus.simulated and block.type.is_function_block
    return simulated and bool(block.read_int("BLOCK_ERR") & BlockError.OTHER)


def write_lock(resource: Probe) -> Cause | None:
    if resource.get("WRITE_LOCK") != WriteLock.LOCKED:
        return None
    message = f"{resource.device.name} is write-locked, so no mode or setting of its blocks can be changed."
    fix = "Set WRITE_LOCK to Unlocked. If that is refused, move the device's write-protect jumper."
    return Cause(resource.at("WRITE_LOCK"), message, fix)
