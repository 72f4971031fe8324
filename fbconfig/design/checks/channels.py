"""What ties an input or output block to its transducer: CHANNEL, L_TYPE and XD_SCALE."""

import math
from collections.abc import Iterator

from fbconfig.design.block_rules.settings import (
    ChannelFault,
    channel_fault,
    channels_text,
    unequal_direct_scales,
    unset_choices,
    wrong_channel_unit,
)
from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, error, warning
from fbconfig.library.model import Channel
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import to_text
from fbconfig.protocol.standard import IoOption, Linearization

_UNITS_NAMED = 6


def channel_findings(context: Context) -> Iterator[Finding]:
    for block in context.running:
        if block.has("CHANNEL"):
            yield from _channel(context, block)
        if block.has("L_TYPE"):
            yield from _linearisation(block)
        yield from _left_to_default(block)


def _channel(context: Context, block: CheckedBlock) -> Iterator[Finding]:
    number, channels = block.integer("CHANNEL"), block.block.device_type.channels
    stays, device = f"{block.name} would stay out of service", block.block.device.tag
    choose = (
        f"Choose from {channels_text(channels)}." if channels else f"Take it from the manual of {device}."
    )
    if block.block.device_type.is_placeholder:
        choose = "A generic device takes any number but 0."
    fault = channel_fault(block, channels)
    if fault is ChannelFault.UNSET:
        fix = None
        if len(channels) == 1:
            fix = block.setting_fix(f"Set CHANNEL to {channels_text(channels)}", CHANNEL=next(iter(channels)))
        yield error("channel-unset", block.at("CHANNEL"), f"{stays}: CHANNEL is not set. {choose}", fix)
    elif fault is ChannelFault.UNKNOWN:
        yield error(
            "channel-unknown", block.at("CHANNEL"), f"{stays}: {device} has no channel {number}. {choose}"
        )
    elif number in channels and (scale := block.scale("XD_SCALE")):
        measured, source = _measured_unit(context, block, channels[number])
        if accepted := wrong_channel_unit(block, channels[number], measured):
            named = [units.symbol(unit) for unit in accepted[:_UNITS_NAMED]]
            measures = " or ".join([*named, *(["the like"] if accepted[_UNITS_NAMED:] else [])])
            way_out = f"Change its unit, or {source}." if source else "Change its unit."
            yield error(
                "channel-unit",
                block.at("XD_SCALE"),
                f"{stays}: XD_SCALE is in {units.symbol(scale.unit) or 'no unit'}, but channel {number} of "
                f"{device} measures in {measures}. {way_out}",
            )


def _measured_unit(context: Context, block: CheckedBlock, channel: Channel) -> tuple[int | None, str]:
    """Return the unit to which the channel's transducer is set, and the setting that decides it, if known."""
    transducer = context.beside(block, channel.transducer)
    if transducer is None:
        return None, ""
    path = channel.unit_set_by if transducer.sets(channel.unit_set_by) else channel.unit_from
    if transducer.knows(path.partition(".")[0]) and (unit := transducer.integer(path)):
        return unit, transducer.at(channel.unit_set_by or path)
    return None, ""


def _linearisation(block: CheckedBlock) -> Iterator[Finding]:
    measured, given = block.scale("XD_SCALE"), block.scale("OUT_SCALE")
    if "L_TYPE" in unset_choices(block):
        message = f"{block.name} would stay out of service: L_TYPE is not set."
        yield error("l-type-unset", block.at("L_TYPE"), f"{message} Choose Direct or an indirect type.")
    elif unequal := unequal_direct_scales(block):
        yield from _direct(block, *unequal)
    elif measured and given and measured.unit != given.unit:
        yield from _conversion(block, measured, given)


def _direct(block: CheckedBlock, measured: Scale, given: Scale) -> Iterator[Finding]:
    differ = f"L_TYPE is Direct, but XD_SCALE is {measured} and OUT_SCALE {given}"
    way_out = "Make them equal, or choose Indirect."
    fix = None
    if block.sets("XD_SCALE") != block.sets("OUT_SCALE"):
        name, scale = ("OUT_SCALE", measured) if block.sets("XD_SCALE") else ("XD_SCALE", given)
        fix = block.setting_fix(f"Set {name} to {scale}", **{name: scale.as_setting()})
    if not block.quirks.allows_direct_with_unequal_scales:
        message = f"{block.name} would stay out of service: {differ}. {way_out}"
        yield error("direct-scales", block.at("OUT_SCALE"), message, fix)
    elif block.sets("XD_SCALE", "OUT_SCALE"):
        message = f"{block.name} would not scale its value: {differ}. {way_out}"
        yield warning("direct-scales", block.at("OUT_SCALE"), message, fix)


def _conversion(block: CheckedBlock, measured: Scale, given: Scale) -> Iterator[Finding]:
    conversion = units.conversion(measured.unit, given.unit)
    if conversion is None and block.integer("IO_OPTS") & IoOption.UNITS_CONVERSION:
        message = (
            f"IO_OPTS of {block.name} asks for a conversion, but {measured} does not convert to {given}."
        )
        yield error("scale-conversion", block.at("OUT_SCALE"), f"{message} Clear the option.")
    if conversion is None or block.get("L_TYPE") != Linearization.INDIRECT:
        return
    factor, offset = conversion
    right = Scale(measured.low * factor + offset, measured.high * factor + offset, given.unit)
    tolerance = abs(right.span) * 0.005
    ends = ((right.low, given.low), (right.high, given.high))
    if not all(math.isclose(a, b, abs_tol=tolerance) for a, b in ends):
        yield warning(
            "scale-conversion",
            block.at("OUT_SCALE"),
            f"{block.name} would show a wrong value: XD_SCALE's {measured} is {right}, but OUT_SCALE is "
            f"{given}. Correct one of the scales.",
        )


def _left_to_default(block: CheckedBlock) -> Iterator[Finding]:
    for name in ("CHANNEL", "L_TYPE"):
        if (value := block.get(name)) and not block.sets(name):
            shipped = to_text(block.block.type.by_name[name], value)
            yield warning(
                "left-to-default",
                block.at(name),
                f"The project does not set {name} of {block.name}. It ships as {shipped}, but a used device "
                "may hold anything. Set it.",
                block.setting_fix(f"Set {name} to {shipped}", **{name: value}),
            )
