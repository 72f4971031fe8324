"""What resource and transducer blocks say of a device's hardware and its set-up."""

import math
from collections.abc import Iterator

from fbconfig.library.values import units
from fbconfig.online.diagnosis.causes import Cause
from fbconfig.online.diagnosis.probe import BlockError, Probe
from fbconfig.online.diagnosis.settings import span
from fbconfig.online.monitoring.health import read_health
from fbconfig.online.monitoring.watch import Watch
from fbconfig.protocol.structures import Quality, Status

_CONFIGURATION_ERROR, _SENSOR_FAILURE = 1, 4
"""Sub-statuses of Bad."""
_BROKEN = (
    BlockError.INPUT_FAILURE | BlockError.OUTPUT_FAILURE | BlockError.MAINTENANCE_NOW | BlockError.MEMORY
)
_ECHOES = ("BLOCK_ERR", "XD_ERROR", "PRIMARY_VALUE", "DEVICE_STATUS_1", "DEVICE_STATUS_3", "FD_CHECK_ACTIVE")
"""They tell of modes and links, or of what the message says already."""
_RESTART = "Restart the device's processor. If the fault stays, replace"
_OTHER_UNITS = ("SECONDARY_VALUE_UNIT", "TERTIARY_VALUE_UNIT", "EL_TEMP_UNIT")


def device_conditions(probe: Probe) -> list[str]:
    """The maker's own diagnostic bits that are set, in words."""
    conditions = read_health(Watch(probe.session), probe.device).conditions
    return list(dict.fromkeys(each.text for each in conditions if each.parameter not in _ECHOES))


def resource_faults(resource: Probe) -> Iterator[Cause]:
    if resource.has_error(BlockError.MEMORY):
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
    """Of one that is in service. `status` is that of the value that `label` names."""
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
    """Each is told by the parameters that the block has."""
    yield from _ranges(transducer)
    if "RATED_FLOW" in transducer:
        yield from _flow(transducer)


def _ranges(transducer: Probe) -> Iterator[Cause]:
    for name in ("PRIMARY_VALUE_RANGE", "TANK_RANGE"):
        scale = transducer.get(name)
        if isinstance(scale, dict) and not (span(transducer, name) and scale["UNITS_INDEX"]):
            message = f"{name} is {transducer.scale(name)}, so it lacks a span or a unit."
            yield Cause(transducer.at(name), message, "Give it a unit, and different EU_0 and EU_100.")
    for name in _OTHER_UNITS:
        unit = transducer.get(name)
        shipped = transducer.block.parameter(name).default if unit is not None else None
        if shipped and transducer.block.parameter(name).writable and "TOTALIZER_UNIT" not in transducer:
            wanted = units.quantity(shipped)
            if units.quantity(unit) != wanted:
                message = f"{name} is {units.symbol(unit) or 'not set'}, which is no unit of {wanted}."
                yield Cause(transducer.at(name), message, f"Set it to one such as {units.symbol(shipped)}.")
    coefficients = transducer.get("LEVEL_COEFF")
    if coefficients and not any(coefficients[1:]):
        message = "LEVEL_COEFF has no term in the height, so the level never changes."
        yield Cause(transducer.at("LEVEL_COEFF"), message, "Work the polynomial out for the tank.")


def _flow(transducer: Probe) -> Iterator[Cause]:
    pressure = transducer.transducers[0]
    if (pressure.get("PRIMARY_VALUE_RANGE.EU_0") or 0) < 0:
        message = (
            f"{transducer.name} needs a pressure range from 0, not {pressure.scale('PRIMARY_VALUE_RANGE')}."
        )
        yield Cause(pressure.at("PRIMARY_VALUE_RANGE"), message, "Set its EU_0 to 0.")
    if not 0 < transducer["RATED_FLOW"] < math.inf:
        message = f"RATED_FLOW is {transducer.text('RATED_FLOW')}. A change of FLOW_TYPE clears it."
        yield Cause(transducer.at("RATED_FLOW"), message, "Set it to the flow at the upper range value.")


def transducer_tasks(transducer: Probe) -> Iterator[Cause]:
    """What went wrong with work on it, though it measures."""
    if "CAL_STATUS" in transducer and "fail" in transducer.text("CAL_STATUS").casefold():
        fix = "Apply exactly the reference (zero, CAL_POINT_LO or CAL_POINT_HI), and trim again."
        yield Cause(transducer.at("CAL_STATUS"), "The last trim failed.", fix)
    if transducer.get("DISPLAY_TYPE") == 0:
        message = "No display is connected, so the display parameters cannot be written."
        yield Cause(transducer.at("DISPLAY_TYPE"), message, "Fit the display, or take it off and refit it.")
    if text := str(transducer.get("DISPLAY_MESSAGE") or "").strip():
        message = f'The display shows the message "{text}" in place of its values.'
        yield Cause(transducer.at("DISPLAY_MESSAGE"), message, "Clear DISPLAY_MESSAGE.")
