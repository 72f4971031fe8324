"""Why a block's alarms would not reach the host."""

from collections.abc import Iterator

from fbconfig.library.values.choices import bit_names
from fbconfig.library.values.ne107 import CATEGORIES, has_field_diagnostics
from fbconfig.online.diagnosis.causes import DOWNLOAD_AGAIN, Cause
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.diagnosis.wires import Wires
from fbconfig.protocol.standard import PROCESS_ALARM_BITS, REPORTED_PRIORITY, AlarmBit, Feature


def reporting_causes(probe: Probe, wires: Wires) -> Iterator[Cause]:
    resource = probe.resource
    if resource.option("FEATURES", Feature.REPORTS):
        yield from _device_wide(resource)
    lowest = probe.quirks.lowest_reported_priority
    wanted = [name for name in PROCESS_ALARM_BITS if probe.integer(f"{name}_PRI") >= lowest]
    if wanted and wires.readable and not wires.sends_alerts(probe.device):
        message = f"{probe.device.name} has no alert link, so the alarms of {probe.name} reach no host."
        yield Cause(probe.at(f"{wanted[0]}_PRI"), message, DOWNLOAD_AGAIN)
    disabled = probe.integer("ALARM_SUM.DISABLED") if probe.kind != "TB" else 0
    needed = sum(PROCESS_ALARM_BITS[name] for name in wanted) | AlarmBit.BLOCK
    if disabled and disabled & needed:
        path = "ALARM_SUM.DISABLED"
        message = f"These alarms of {probe.name} are disabled: {probe.text(path, disabled & needed)}."
        yield Cause(probe.at(path), message, "Enable them.", probe.remedy(path, disabled & ~needed))
    if probe is resource and has_field_diagnostics(resource.block.type):
        yield from _field_diagnostics(resource)


def _device_wide(resource: Probe) -> Iterator[Cause]:
    if not resource.option("FEATURE_SEL", Feature.REPORTS):
        message = f"FEATURE_SEL lacks Reports, so {resource.device.name} sends no alarms."
        remedy = resource.remedy("FEATURE_SEL", resource.integer("FEATURE_SEL") | Feature.REPORTS)
        yield Cause(resource.at("FEATURE_SEL"), message, "Select Reports.", remedy)
    if not resource.integer("LIM_NOTIFY") and (most := resource.integer("MAX_NOTIFY")):
        message = f"LIM_NOTIFY is 0, so {resource.device.name} sends no alarms."
        fix = f"Set it between 1 and MAX_NOTIFY, which is {most}."
        yield Cause(resource.at("LIM_NOTIFY"), message, fix, resource.remedy("LIM_NOTIFY", most))


def _field_diagnostics(resource: Probe) -> Iterator[Cause]:
    """Of the conditions that are present now."""
    unmapped = resource.integer("FD_SIMULATE.DIAGNOSTIC_VALUE")
    for category in CATEGORIES:
        active, mask, priority = (category.parameter(part) for part in ("ACTIVE", "MASK", "PRI"))
        unmapped &= ~resource.integer(category.parameter("MAP"))
        if masked := resource.integer(active) & resource.integer(mask):
            message = f"{_names(resource, masked)} is present, but {mask} hides its alarm."
            remedy = resource.remedy(mask, resource.integer(mask) & ~masked)
            yield Cause(resource.at(mask), message, "Take it out of the mask.", remedy)
        if (present := resource.integer(active)) and (
            given := resource.integer(priority)
        ) < REPORTED_PRIORITY:
            message = f"{_names(resource, present)} is present, but {priority} is {given}."
            yield Cause(resource.at(priority), message, "Give the category a priority of 2 or more.")
    if unmapped:
        message = f"{_names(resource, unmapped)} is present, but is mapped to no NE 107 category."
        yield Cause(resource.at("FD_FAIL_MAP"), message, "Add it to one of the four FD maps.")


def _names(resource: Probe, bits: int) -> str:
    return " and ".join(f'"{name}"' for name in bit_names(resource.block.parameter("FD_FAIL_MAP"), bits))
