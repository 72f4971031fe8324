"""What is no fault of a block, but may be why it does not do what the user expects."""

from collections.abc import Iterator

from fbconfig.library.model import Role
from fbconfig.library.values.ne107 import CATEGORIES, has_field_diagnostics
from fbconfig.online.diagnosis.hardware import device_conditions
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.diagnosis.settings import alarm_limits_outside
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.records import leading, mode_text
from fbconfig.protocol.standard import REPORTED_PRIORITY, BlockError, Bypass
from fbconfig.protocol.structures import Quality, Status

_LIMITS = {1: "low", 2: "high"}
_FORMULAS = {"RA": "IN_1 times SP times GAIN", "BG": "the sum of IN_1 and SP, times GAIN"}


def notes_on(probe: Probe) -> Iterator[str]:
    device, normal = probe.device, leading(probe.integer("MODE_BLK.NORMAL"))
    if device.type is None:
        yield f"Only standard parameters were checked. {device.make.missing_files}"
    elif device.type.dd_revision != device.make.dd_revision and not device.type.bundled:
        held, known = device.make.dd_revision, device.type.dd_revision
        yield f"{device.name} has DD revision {held}, but the library's files have {known}."
    if normal and probe.actual is probe.target and probe.target not in (normal, Mode.OOS):
        yield f"{probe.name} was put in {mode_text(probe.target)}. Its normal mode is {mode_text(normal)}."
    if probe.kind == "RB":
        yield from _resource(probe)
    elif probe.kind == "TB":
        if probe.get(tracking := probe.quirks.sensor_tracking) == 0:
            yield f"The sensor diagnostics are not updated while {tracking} is None."
    elif not probe.is_stopped:
        yield from _running(probe)


def _resource(resource: Probe) -> Iterator[str]:
    if resource.has_error(BlockError.SIMULATION):
        yield f"The simulation jumper of {resource.device.name} is on."
    if resource.has_error(BlockError.MAINTENANCE_SOON):
        yield f"{resource.device.name} will need maintenance soon."
    if conditions := device_conditions(resource):
        yield f"The device says: {'; '.join(conditions)}."
    if has_field_diagnostics(resource.block.type):
        priorities = (category.parameter("PRI") for category in CATEGORIES)
        if silent := [name for name in priorities if resource.integer(name) < REPORTED_PRIORITY]:
            yield f"These priorities are below 2, so their alarms are not sent: {', '.join(silent)}."


def _is_selected(answer: Status) -> bool:
    return answer.quality is Quality.GOOD_CASCADE and not answer.sub_status


def _running(probe: Probe) -> Iterator[str]:
    if probe.kind == "AI":
        scales = f"XD_SCALE, {probe.scale_text('XD_SCALE')}, to OUT_SCALE, {probe.scale_text('OUT_SCALE')}"
        yield f"If its value seems wrong: L_TYPE is {probe.text('L_TYPE')}, from {scales}."
    elif probe.kind == "AR":
        formula = f'"{probe.text("ARITH_TYPE")}", times {probe.text("GAIN")} plus {probe.text("BIAS")}'
        yield f"If its value seems wrong: it works out {formula}, and converts no units."
    elif probe.kind == "SC":
        ranges = f"x in {probe.scale_text('X_RANGE')}, and y in {probe.scale_text('Y_RANGE')}"
        yield f"If its value seems wrong: check CURVE_X and CURVE_Y, with {ranges}."
    elif probe.kind == "OS":
        lines = f"IN_ARRAY, {probe.text('IN_ARRAY')}, to OUT_ARRAY, {probe.text('OUT_ARRAY')}"
        yield f"If a valve seems wrong: it takes its setpoint of {probe.text('SP.VALUE')} from {lines}."
    elif probe.kind == "CS" and probe.actual is Mode.Auto:
        answers = (name for name in probe.signals(Role.OUTPUT) if name.startswith("BKCAL_SEL"))
        for name in (each for each in answers if _is_selected(probe.status(each))):
            yield f"{name.removeprefix('BKCAL_')} is selected. SEL_TYPE is {probe.text('SEL_TYPE')}."
    elif probe.kind in _FORMULAS:
        terms = ", ".join(f"{n} {probe.text(f'{n}.VALUE')}" for n in ("IN_1", "SP"))
        terms += f" and GAIN {probe.text('GAIN')}"
        yield f"If its value seems wrong: OUT is {_FORMULAS[probe.kind]}, with {terms}."
    if probe.has("BKCAL_IN") and probe.status("BKCAL_IN").is_not_selected:
        yield f"{probe.name} is not selected: a selector gives the valve to another controller for now."
    if probe.get("BYPASS") == Bypass.ON:
        yield "BYPASS is on, so the setpoint goes straight to the output."
    if probe.output and (end := _LIMITS.get(probe.status(probe.output).limit)):
        yield f"{probe.output} is at its {end} limit."
    yield from (cause.message for cause in alarm_limits_outside(probe))
