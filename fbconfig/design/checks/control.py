"""Setpoints, their limits, output limits and tuning."""

from collections.abc import Iterator

from fbconfig.design.block_rules.settings import (
    LIMIT_PAIRS,
    allowed_range,
    are_limits_inverted,
    has_span,
    has_zero_gain,
    is_outside,
)
from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, error, warning
from fbconfig.library.values.scale import Scale
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.standard import Bypass, ControlOption

_LIMIT_PAIRS = (*LIMIT_PAIRS, ("COMP_LO_LIM", "COMP_HI_LIM", ""), ("RANGE_LO", "RANGE_HI", ""))


def control_findings(context: Context) -> Iterator[Finding]:
    for block in context.configured:
        for low, high, scale_name in _LIMIT_PAIRS:
            if block.knows(low) and block.knows(high):
                # A ratio block's setpoint is the ratio, which PV_SCALE does not measure.
                scale = None if (block.kind, scale_name) == ("RA", "PV_SCALE") else block.scale(scale_name)
                yield from _limits(block, low, high, scale_name, scale)
        if block.knows("SP_LO_LIM") and block.knows("SP_HI_LIM"):
            yield from _setpoint(block)
        if "VALUE" in block.set_members("OUT"):
            yield from _output(block)
    for block in context.running:
        if block.kind in ("PID", "PD"):
            yield from _tuning(block)


def _limits(
    block: CheckedBlock, low: str, high: str, scale_name: str, scale: Scale | None
) -> Iterator[Finding]:
    if are_limits_inverted(block, low, high):
        if block.sets(low, high):
            bottom, top = block.number(low), block.number(high)
            message = f"{high} of {block.name} is {top:g}, and not above its {low} of {bottom:g}."
            yield error("limits-inverted", block.at(high), f"{message} Put the high limit above the low one.")
        return
    if scale is None or not has_span(scale):
        return
    slack = scale.ends[0] - allowed_range(scale)[0]
    for name, end in zip((low, high), scale.ends, strict=True):
        value, what = block.number(name), f"{name} of {block.name}"
        fix = block.setting_fix(f"Set {name} to {scale.amount(end)}", **{name: end})
        if name in block.written and is_outside(value, scale):
            message = f"{what} is {value:g}, more than 10% outside its {scale_name} of {scale}."
            yield error(
                "limit-range", block.at(name), f"{message} The device would refuse it: move it in.", fix
            )
        elif name not in block.written and block.sets(scale_name) and abs(value - end) > slack:
            message = f"{what} is left at {value:g}, which does not suit its {scale_name} of {scale}. Set it."
            yield warning("limit-default", block.at(name), message, fix)


def _setpoint(block: CheckedBlock) -> Iterator[Finding]:
    low, high = block.number("SP_LO_LIM"), block.number("SP_HI_LIM")
    if "VALUE" in block.set_members("SP"):
        if low < high and not low <= (value := block.number("SP.VALUE")) <= high:
            yield error(
                "setpoint-range",
                block.at("SP"),
                f"SP of {block.name} is {value:g}, outside SP_LO_LIM and SP_HI_LIM ({low:g} to {high:g}). "
                "Move it or the limits.",
            )
    elif block.in_loop and block.kind in ("PID", "PD", "RA") and block.target == Mode.Auto:
        if block.is_fed("CAS_IN") and not block.source("CAS_IN") and not block.sets("MODE_BLK"):
            return  # It goes to Cas once its master is known.
        message = f"{block.name} would go to Auto on whatever setpoint its device holds. Set SP."
        yield warning("setpoint-unset", block.at("SP"), message)


def _output(block: CheckedBlock) -> Iterator[Finding]:
    """The value with which a download puts the block in service."""
    if block.knows("OUT_LO_LIM") and block.knows("OUT_HI_LIM"):
        low, high = block.number("OUT_LO_LIM"), block.number("OUT_HI_LIM")
    elif scale := block.scale("OUT_SCALE" if block.has("OUT_SCALE") else "XD_SCALE"):
        low, high = allowed_range(scale)
    else:
        return
    if low < high and not low <= (value := block.number("OUT.VALUE")) <= high:
        message = f"OUT of {block.name} is {value:g}, but its device would take only {low:.4g} to {high:.4g}."
        yield error("output-range", block.at("OUT"), f"{message} Move it in, or remove it.")


def _tuning(block: CheckedBlock) -> Iterator[Finding]:
    if has_zero_gain(block):
        yield error(
            "tuning", block.at("GAIN"), f"GAIN of {block.name} is 0, so it would not control. Set it."
        )
    elif block.has("GAIN") and "GAIN" not in map(str.upper, block.block.block.parameters):
        message = (
            f"{block.name} has no GAIN in the project, so it would run on whatever tuning its device holds."
        )
        yield warning("tuning-unset", block.at("GAIN"), f"{message} Set its tuning.")
    for name in ("GAIN", "RESET", "RATE"):
        if block.sets(name) and block.number(name) < 0:
            way_out = "Reverse the action with CONTROL_OPTS." if name == "GAIN" else "Give it in seconds."
            yield error("tuning", block.at(name), f"{name} of {block.name} is negative. {way_out}")
    if block.get("BYPASS") == Bypass.ON:
        if block.integer("CONTROL_OPTS") & ControlOption.BYPASS_ENABLE:
            message = f"{block.name} is bypassed: its setpoint would go straight to its output."
            report = warning
        else:
            message = f"BYPASS of {block.name} is On, but CONTROL_OPTS does not enable that."
            report = error
        fix = block.setting_fix("Set BYPASS to Off", BYPASS=Bypass.OFF.value)
        yield report("bypass-on", block.at("BYPASS"), f"{message} Set it to Off.", fix)
