"""Alarm limits, and whatever would keep an alarm from being reported."""

import math
from collections.abc import Iterator

from fbconfig.design.block_rules.settings import ALARM_LIMITS, disordered_limits, is_unscaled
from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, error, warning
from fbconfig.protocol.standard import PROCESS_ALARM_BITS, Feature

_DIAGNOSTICS = ("FD_FAIL", "FD_OFFSPEC", "FD_MAINT", "FD_CHECK")


def alarm_findings(context: Context) -> Iterator[Finding]:
    reporters: dict[str, tuple[CheckedBlock, str]] = {}
    for block in context.configured:
        yield from _order(block)
        yield from _range(block)
        yield from _silent_process_alarms(block)
        if block.kind == "RB":
            yield from _notify_limit(block)
            yield from _silent_diagnostics(block)
        priority = next((name for name in block.block.settings if _is_reported(block, name)), None)
        if priority and (resource := context.beside(block, "RB")):
            reporters.setdefault(resource.name, (resource, block.at(priority)))
    for resource, alarm in reporters.values():
        yield from _reporting(resource, alarm)


def _is_reported(block: CheckedBlock, name: str) -> bool:
    priority = block.get(name) if name.endswith("_PRI") else None
    return isinstance(priority, int) and priority >= block.quirks.lowest_reported_priority


def _limit(block: CheckedBlock, name: str) -> float | None:
    """None for an alarm that the block lacks, or whose limit can never be passed."""
    value = block.get(name) if block.knows(name) else None
    never = math.inf if "HI" in name else -math.inf
    return value if isinstance(value, int | float) and value != never else None


def _order(block: CheckedBlock) -> Iterator[Finding]:
    limits = {name: value for name in ALARM_LIMITS if (value := _limit(block, name)) is not None}
    for lower, upper in disordered_limits(limits):
        if block.sets(lower, upper):
            message = f"{lower} of {block.name} is {limits[lower]:g}, above its {upper} of {limits[upper]:g}."
            yield error("alarm-order", block.at(upper), f"{message} Order them LO_LO, LO, HI, HI_HI.")
            break
    for alarm, sign, side in (("DV_HI", 1, "positive"), ("DV_LO", -1, "negative")):
        name = f"{alarm}_LIM"
        if block.sets(name) and (limit := block.number(name)) * sign < 0:
            message = f"{name} of {block.name} is {limit:g}, so it would alarm when PV equals SP."
            fix = block.setting_fix(f"Set {name} to {-limit:g}", **{name: -limit})
            yield error("alarm-order", block.at(name), f"{message} Make it {side}.", fix)


def _range(block: CheckedBlock) -> Iterator[Finding]:
    scale_name = next((name for name in ("PV_SCALE", "OUT_SCALE") if block.has(name)), "")
    if is_unscaled(block) and not block.sets(scale_name):
        scale_name = "XD_SCALE"
    if (scale := block.scale(scale_name)) is None or scale.low == scale.high:
        return
    low, high = scale.ends
    for name in ALARM_LIMITS:
        value = _limit(block, name)
        if value is not None and block.sets(name) and not low <= value <= high:
            message = f"{name} of {block.name} is {value:g}, outside its {scale_name} of {scale}."
            is_guess = block.quirks.is_ranged_to_order and block.has("XD_SCALE")
            report = warning if is_guess and not block.sets(scale_name) else error
            yield report("alarm-range", block.at(name), f"{message} Move it inside, or remove it.")


def _silent_process_alarms(block: CheckedBlock) -> Iterator[Finding]:
    least = block.quirks.lowest_reported_priority
    for alarm, bit in PROCESS_ALARM_BITS.items():
        limit, priority = f"{alarm}_LIM", f"{alarm}_PRI"
        if not (block.has(limit) and block.has(priority) and block.sets(limit, priority)):
            continue
        armed, never = _limit(block, limit) is not None, f"The {alarm} alarm of {block.name} would never"
        disabled = block.integer("ALARM_SUM.DISABLED") if block.sets("ALARM_SUM") else 0
        if armed and block.sets(limit) and block.integer(priority) < least:
            message = f"{never} be reported: {priority} is {block.integer(priority)}. Set {least} or more."
            yield warning("alarm-silent", block.at(priority), message)
        elif not armed and block.integer(priority) >= least and block.sets(priority):
            yield warning(
                "alarm-silent", block.at(limit), f"{never} trip: it has a priority but no limit. Set it."
            )
        elif armed and disabled & bit:
            fix = block.setting_fix(f"Enable the {alarm} alarm", ALARM_SUM={"DISABLED": disabled & ~bit})
            message = f"{never} be reported: ALARM_SUM disables it. Enable it."
            yield warning("alarm-silent", block.at("ALARM_SUM"), message, fix)


def _silent_diagnostics(block: CheckedBlock) -> Iterator[Finding]:
    for category in _DIAGNOSTICS:
        mapped, mask, priority = (f"{category}_{part}" for part in ("MAP", "MASK", "PRI"))
        if not (block.sets(mapped, mask, priority) and block.knows(mapped) and block.has(priority)):
            continue
        never = f"The {category} alarm of {block.name} would never be reported"
        if not _is_reported(block, priority):
            if block.integer(mapped) and block.knows(priority) and block.sets(mapped, priority):
                yield warning(
                    "alarm-silent", block.at(priority), f"{never}: {priority} is too low. Raise it."
                )
        elif not block.integer(mapped):
            yield warning(
                "alarm-silent", block.at(mapped), f"{never}: no condition is mapped to it. Map some."
            )
        elif not block.integer(mapped) & ~block.integer(mask):
            yield warning(
                "alarm-silent", block.at(mask), f"{never}: all its conditions are masked. Unmask some."
            )


def _notify_limit(resource: CheckedBlock) -> Iterator[Finding]:
    most = resource.integer("MAX_NOTIFY")
    if resource.sets("LIM_NOTIFY") and most and (limit := resource.integer("LIM_NOTIFY")) > most:
        yield error(
            "notify-limit",
            resource.at("LIM_NOTIFY"),
            f"LIM_NOTIFY of {resource.name} is {limit}, above its MAX_NOTIFY of {most}. Lower it.",
            resource.setting_fix(f"Set LIM_NOTIFY to {most}", LIM_NOTIFY=most),
        )


def _reporting(resource: CheckedBlock, alarm: str) -> Iterator[Finding]:
    device, limits = resource.block.device.tag, resource.block.device_type.limits
    never = f"{device} would report no alarm, whatever {alarm} says"
    features = resource.integer("FEATURES")
    if limits.sources == 0 or (features and not features & Feature.REPORTS):
        yield warning(
            "alarm-silent", device, f"{never}: it cannot send reports. The host must poll for them."
        )
        return
    if resource.sets("FEATURE_SEL") and not resource.integer("FEATURE_SEL") & Feature.REPORTS:
        fix = resource.setting_fix(
            "Select Reports", FEATURE_SEL=resource.integer("FEATURE_SEL") | Feature.REPORTS
        )
        message = f"{never}: FEATURE_SEL lacks Reports. Select it."
        yield warning("alarm-silent", resource.at("FEATURE_SEL"), message, fix)
    if resource.sets("LIM_NOTIFY") and resource.integer("LIM_NOTIFY") == 0:
        message = f"{never}: LIM_NOTIFY is 0. Set 1 or more."
        yield warning("alarm-silent", resource.at("LIM_NOTIFY"), message, resource.clearing_fix("LIM_NOTIFY"))
