"""The settings that keep a block out of service with a configuration error."""

import math
from collections.abc import Iterator

from fbconfig.design.block_rules.settings import (
    ALARM_LIMITS,
    LIMIT_PAIRS,
    MUST_BE_CHOSEN,
    USUAL_CHOICES,
    ChannelFault,
    Curve,
    CurveFault,
    are_limits_inverted,
    channel_fault,
    channels_text,
    disordered_limits,
    first_fall,
    has_span,
    has_unusable_split,
    has_zero_gain,
    is_outside,
    unequal_direct_scales,
    unset_choices,
    wrong_channel_unit,
)
from fbconfig.library.model import Channel
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import check_limits
from fbconfig.online.diagnosis.causes import Cause
from fbconfig.online.diagnosis.probe import Probe
from fbconfig.online.diagnosis.wires import period_of
from fbconfig.protocol.standard import BlockError

_SCALES = ("XD_SCALE", "PV_SCALE", "OUT_SCALE")
_RANGED = ("PV_FTIME", "ALARM_HYS", "HI_HI_PRI", "HI_PRI", "LO_PRI", "LO_LO_PRI", "GAIN", "RESET", "RATE")


def setting_causes(probe: Probe) -> list[Cause]:
    """Return the settings that keep a block out of service.

    What only some makers mind is named for their devices, or when nothing else explains the error.
    """
    causes = [*_channel(probe), *_unchosen(probe), *_direct(probe), *_empty_ranges(probe), *_curve(probe)]
    causes += (*_split(probe), *_lead_and_lag(probe), *_zero_period(probe))
    unexplained = not causes and probe.has_error(BlockError.CONFIGURATION)
    if unexplained or probe.quirks.needs_gain:
        causes += _zero_gain(probe)
    if unexplained or probe.quirks.needs_alert_key:
        causes += _alert_key(probe)
    if unexplained or probe.quirks.needs_rising_scales:
        causes += _backward_scales(probe)
    if unexplained or probe.quirks.needs_ordered_alarm_limits:
        causes += _alarm_order(probe)
    if unexplained and not causes:
        causes += _out_of_range(probe)
    if unexplained and not causes:
        message = f"{probe.name} reports a configuration error, but none that the standard parameters show."
        fix = (
            "If the device or one of its blocks has a new tag, download the project, which loads the "
            "schedule again. If not, check the maker's own parameters in its manual."
        )
        causes.append(Cause(probe.at("BLOCK_ERR"), message, fix))
    return causes


def _zero_period(probe: Probe) -> Iterator[Cause]:
    if probe.has_error(BlockError.CONFIGURATION) and not period_of(probe.block):
        message = f"{probe.name} may not run while its PERIOD_OF_EXECUTION is 0."
        yield Cause(probe.name, message, "Download a project that has it in a loop, which writes the period.")


def channel_of(probe: Probe) -> Channel | None:
    return probe.device.type.channels.get(probe.integer("CHANNEL")) if probe.device.type else None


def _channel(probe: Probe) -> Iterator[Cause]:
    known = probe.device.type.channels if probe.device.type else {}
    fix = "Set CHANNEL as the device's manual says."
    if known:
        fix = f"Set CHANNEL to one of {channels_text(known)}."
    fault = channel_fault(probe, known)
    if fault is ChannelFault.UNSET:
        yield Cause(probe.at("CHANNEL"), f"CHANNEL of {probe.name} is not set.", fix)
    elif fault is ChannelFault.UNKNOWN:
        message = f"{probe.device.name} has no channel {probe.integer('CHANNEL')}."
        yield Cause(probe.at("CHANNEL"), message, fix)
    elif probe.kind == "AI" and (channel := channel_of(probe)):
        yield from _unit(probe, channel)


def _unit(probe: Probe, channel: Channel) -> Iterator[Cause]:
    where, transducer = probe.at("XD_SCALE.UNITS_INDEX"), probe.device.blocks.get(channel.transducer)
    given = units.symbol(probe.integer("XD_SCALE.UNITS_INDEX")) or "no unit"
    start = f"XD_SCALE is in {given}, but channel {channel.number} of {probe.device.name}"
    if transducer and channel.unit_from:
        measured = probe.other(transducer).get(channel.unit_from)
        if isinstance(measured, int) and wrong_channel_unit(probe, channel, measured):
            fix = (
                f"Give XD_SCALE in {units.symbol(measured)}, or change {transducer.name}.{channel.unit_from}."
            )
            yield Cause(where, f"{start} measures in {units.symbol(measured)}.", fix)
    elif accepted := wrong_channel_unit(probe, channel, None):
        some = ", ".join(units.symbol(each) for each in accepted[:6])
        yield Cause(
            where, f"{start} cannot measure in that unit.", f"Give XD_SCALE in a unit such as {some}."
        )


def _unchosen(probe: Probe) -> Iterator[Cause]:
    unset = unset_choices(probe)
    for name in filter(probe.has, MUST_BE_CHOSEN):
        choices = {value: text for value, text in probe.block.parameter(name).choices.items() if value}
        if name not in unset and (probe.integer(name) in choices or not choices):
            continue
        state = "is not set" if name in unset else f"is {probe.integer(name)}, which is no choice"
        message = f"{name} of {probe.name} {state}."
        if usual := USUAL_CHOICES.get(name):
            fix = f'Set {name}, usually to "{probe.text(name, usual)}".'
            yield Cause(probe.at(name), message, fix, probe.remedy(name, usual))
        else:
            yield Cause(probe.at(name), message, f"Set {name} to one of: {'; '.join(choices.values())}.")


def _direct(probe: Probe) -> Iterator[Cause]:
    if not probe.quirks.allows_direct_with_unequal_scales and (unequal := unequal_direct_scales(probe)):
        message = f"L_TYPE is Direct, but XD_SCALE ({unequal[0]}) and OUT_SCALE ({unequal[1]}) differ."
        yield Cause(probe.at("OUT_SCALE"), message, "Make the two scales equal, or set L_TYPE to Indirect.")


def _scales(probe: Probe) -> dict[str, Scale]:
    return {name: scale for name in _SCALES if probe.kind != "AR" and (scale := probe.scale(name))}


def _empty_ranges(probe: Probe) -> Iterator[Cause]:
    for name, scale in _scales(probe).items():
        if not has_span(scale):
            message = f"{name} is {scale}, which has no usable span."
            yield Cause(probe.at(name), message, "Give EU_0 and EU_100 different, finite values.")
    for low, high, _ in LIMIT_PAIRS:
        if are_limits_inverted(probe, low, high):
            message = f"{high} is {probe.text(high)}, which is not above {low}, {probe.text(low)}."
            yield Cause(probe.at(high), message, "Put the high limit above the low one.")


def _curve(probe: Probe) -> Iterator[Cause]:
    if probe.kind != "SC" or (curve := Curve.of(probe)) is None:
        return
    fault, fix = curve.fault, "Give at least two points with rising x, and set the unused ones to inf."
    if fault is CurveFault.TOO_SHORT:
        yield Cause(probe.at("CURVE_X"), "The curve has fewer than two points.", fix)
    elif fault is CurveFault.X_FALLS:
        yield Cause(probe.at("CURVE_X"), f"CURVE_X does not rise at point {first_fall(curve.xs)}.", fix)
    elif fault is CurveFault.Y_MISSING:
        yield Cause(
            probe.at("CURVE_Y"), "CURVE_Y is infinite at a point that CURVE_X uses.", "Give it a value."
        )
    elif fault is CurveFault.NOT_INVERTIBLE:
        message = "SWAP_2 reads the curve backwards, but CURVE_Y neither always rises nor always falls."
        yield Cause(probe.at("CURVE_Y"), message, "Make the curve monotonic, or turn SWAP_2 off.")


def _split(probe: Probe) -> Iterator[Cause]:
    if has_unusable_split(probe):
        fix = "Give it two rising ranges, of which the second begins no lower than the first."
        yield Cause(probe.at("IN_ARRAY"), f"IN_ARRAY of {probe.name} is {probe.text('IN_ARRAY')}.", fix)


def _lead_and_lag(probe: Probe) -> Iterator[Cause]:
    for name in filter(probe.has, ("LEAD_TIME", "LAG_TIME")):
        if not 0 <= probe.number(name) < math.inf:
            yield Cause(probe.at(name), f"{name} is {probe.text(name)}.", "Give it in seconds, from 0 up.")


def _zero_gain(probe: Probe) -> Iterator[Cause]:
    if probe.kind == "PID" and has_zero_gain(probe):
        yield Cause(probe.at("GAIN"), f"GAIN of {probe.name} is 0.", "Set the controller's gain.")


def _alert_key(probe: Probe) -> Iterator[Cause]:
    if not probe.integer("ALERT_KEY"):
        message = f"ALERT_KEY of {probe.name} is 0."
        yield Cause(
            probe.at("ALERT_KEY"), message, "Set it to any other number.", probe.remedy("ALERT_KEY", 1)
        )


def _backward_scales(probe: Probe) -> Iterator[Cause]:
    for name, scale in _scales(probe).items():
        if scale.span < 0:
            yield Cause(probe.at(name), f"{name} runs backwards: {scale}.", "Put EU_100 above EU_0.")


def _alarm_order(probe: Probe) -> Iterator[Cause]:
    for low, high in disordered_limits(_alarm_limits(probe), neighbours=True):
        message = f"{low} is {probe.text(low)}, above {high} at {probe.text(high)}."
        yield Cause(probe.at(low), message, f"Put the limits in the order {', '.join(ALARM_LIMITS)}.")


def _alarm_limits(probe: Probe) -> dict[str, float]:
    return {name: limit for name in ALARM_LIMITS if math.isfinite(limit := probe.number(name))}


def _out_of_range(probe: Probe) -> Iterator[Cause]:
    """Devices refuse most such values, but they may hold one from before a change of scale or firmware."""
    for name in _RANGED:
        if probe.has(name) and (breach := check_limits(probe.block.parameter(name), probe.whole(name))):
            yield Cause(probe.at(name), breach, "Set it within its limits.")
    for low, high, scale_name in LIMIT_PAIRS:
        for name in filter(probe.has, (high, low)):
            if (scale := probe.scale(scale_name)) and is_outside(probe.number(name), scale):
                message = f"{name} is {probe.text(name)}, more than 10% outside {scale_name}, {scale}."
                yield Cause(probe.at(name), message, "Set it within the scale.")
    yield from alarm_limits_outside(probe)


def alarm_limits_outside(probe: Probe) -> Iterator[Cause]:
    scale_name = probe.first("PV_SCALE", "OUT_SCALE")
    for name, limit in _alarm_limits(probe).items():
        if (scale := probe.scale(scale_name)) and is_outside(limit, scale, margin=0):
            message = f"{name} is {probe.text(name)}, outside {scale_name}, {scale}."
            yield Cause(probe.at(name), message, "Set it within the scale, or to infinity.")
