"""What resource and transducer blocks say of a device's hardware and its set-up."""

import math
from collections.abc import Iterator

from fbconfig.library.values import units
from fbconfig.online.diagnosis.causes import Cause
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.monitoring.health import read_health
from fbconfig.online.monitoring.watch import Watch
from fbconfig.protocol.standard import BlockError
from fbconfig.protocol.structures import Quality, Status

_CONFIGURATION_ERROR, _SENSOR_FAILURE = 1, 4
"""Sub-statuses of Bad."""
_MEMORY = BlockError.MEMORY_FAILURE | BlockError.STATIC_DATA_LOST | BlockError.NON_VOLATILE_DATA_LOST
_BROKEN = BlockError.INPUT_FAILURE | BlockError.OUTPUT_FAILURE | BlockError.MAINTENANCE_NOW | _MEMORY
_ECHOES = ("BLOCK_ERR", "XD_ERROR", "PRIMARY_VALUE", "FD_CHECK_ACTIVE")
"""They tell of modes and links, or of what the message says already."""
_RESTART = "Restart the device's processor. If the fault stays, replace"


def device_conditions(probe: Probe) -> list[str]:
    """Return the maker's own diagnostic bits that are set, in words."""
    conditions = read_health(Watch(probe.session), probe.device).conditions
    echoes = (*_ECHOES, *probe.quirks.echoed_conditions)
    return list(dict.fromkeys(each.text for each in conditions if each.parameter not in echoes))


def resource_faults(resource: Probe) -> Iterator[Cause]:
    if resource.has_error(_MEMORY):
        fix = f"{_RESTART} its electronics. Then download the project again."
    elif resource.has_error(_BROKEN):
        fix = f"{_RESTART} it."
    else:
        return
    message = f"{resource.device.name} reports {resource.text('BLOCK_ERR').lower()}.{_says(resource)}"
    yield Cause(resource.at("BLOCK_ERR"), message, fix)


def _says(probe: Probe) -> str:
    conditions = device_conditions(probe)
    return f" The device says: {'; '.join(conditions)}." if conditions else ""


def transducer_fault(transducer: Probe, status: Status | None, label: str) -> Cause | None:
    """Return the fault of a transducer block that is in service, if it has one.

    `status` is that of the value that `label` names.
    """
    error = transducer.get("XD_ERROR")
    if not (error or transducer.has_error(_BROKEN) or (status and not status.is_good)):
        return None
    gives = f"gives {label} with the status {status}" if status and not status.is_good else "reports a fault"
    errors = [
        f"{name} is {transducer.text(name)}" for name in ("XD_ERROR", "BLOCK_ERR") if transducer.get(name)
    ]
    details = f" Its {', and its '.join(errors)}." if errors else ""
    message = f"{transducer.name} {gives}.{details}{_says(transducer)}"
    return Cause(transducer.at("XD_ERROR") if error else transducer.name, message, _fix(status, message))


def _fix(status: Status | None, message: str) -> str:
    if "empty pipe" in message.casefold():
        return "Fill the pipe. If it is full, adjust the empty pipe detector."
    if status and status.quality is Quality.UNCERTAIN:
        return "Bring the process back within the sensor's limits, or use a range that covers it."
    if status and status.quality is Quality.BAD and status.sub_status == _CONFIGURATION_ERROR:
        return "Reset the transducer's trims and trim it again, and check its ranges."
    if status and status.quality is Quality.BAD and status.sub_status == _SENSOR_FAILURE:
        return f"{_RESTART} its sensor."
    return f"{_RESTART} its electronics."


def transducer_settings(transducer: Probe) -> Iterator[Cause]:
    """Yield the faults in a transducer block's settings.

    Each is told by the parameters that the block has.
    """
    yield from _ranges(transducer)
    if transducer.has(transducer.quirks.flow.rated):
        yield from _flow(transducer)


def _ranges(transducer: Probe) -> Iterator[Cause]:
    level = transducer.quirks.level
    for name in ("PRIMARY_VALUE_RANGE", level.scale):
        if (scale := transducer.scale(name)) and not (scale.span and scale.unit):
            message = f"{name} is {scale}, so it lacks a span or a unit."
            yield Cause(transducer.at(name), message, "Give it a unit, and different EU_0 and EU_100.")
    for name in transducer.quirks.fixed_quantity_units:
        unit = transducer.integer(name)
        shipped = transducer.block.parameter(name).default if transducer.has(name) else None
        if isinstance(shipped, int) and shipped and transducer.block.parameter(name).writable:
            wanted = units.quantity(shipped)
            if units.quantity(unit) != wanted:
                message = f"{name} is {units.symbol(unit) or 'not set'}, which is no unit of {wanted}."
                yield Cause(transducer.at(name), message, f"Set it to one such as {units.symbol(shipped)}.")
    coefficients = transducer.numbers(level.coefficients)
    if coefficients and not any(coefficients[1:]):
        message = f"{level.coefficients} has no term in the height, so the level never changes."
        yield Cause(transducer.at(level.coefficients), message, "Work the polynomial out for the tank.")


def _flow(transducer: Probe) -> Iterator[Cause]:
    pressure, flow = transducer.transducers[0], transducer.quirks.flow
    if (scale := pressure.scale("PRIMARY_VALUE_RANGE")) and scale.low < 0:
        message = f"{transducer.name} needs a pressure range from 0, not {scale}."
        yield Cause(pressure.at("PRIMARY_VALUE_RANGE"), message, "Set its EU_0 to 0.")
    if not 0 < transducer.number(flow.rated) < math.inf:
        message = f"{flow.rated} is {transducer.text(flow.rated)}. A change of {flow.kind} clears it."
        yield Cause(transducer.at(flow.rated), message, "Set it to the flow at the upper range value.")


def transducer_tasks(transducer: Probe) -> Iterator[Cause]:
    """Yield what went wrong with work on a transducer block, though it measures."""
    status, display = transducer.quirks.trim.status, transducer.quirks.display
    if transducer.has(status) and "fail" in transducer.text(status).casefold():
        fix = "Apply exactly the reference (zero, CAL_POINT_LO or CAL_POINT_HI), and trim again."
        yield Cause(transducer.at(status), "The last trim failed.", fix)
    if transducer.get(display.kind) == 0:
        message = "No display is connected, so the display parameters cannot be written."
        yield Cause(transducer.at(display.kind), message, "Fit the display, or take it off and refit it.")
    if text := str(transducer.get(display.message) or "").strip():
        message = f'The display shows the message "{text}" in place of its values.'
        yield Cause(transducer.at(display.message), message, f"Clear {display.message}.")
