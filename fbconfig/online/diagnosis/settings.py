"""The settings that keep a block out of service with a configuration error."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, takewhile

from fbconfig.design.checks.makers import allows_direct_with_unequal_scales
from fbconfig.library.model import Channel
from fbconfig.library.values import units
from fbconfig.library.values.values import check_limits
from fbconfig.online.diagnosis.causes import Cause
from fbconfig.online.diagnosis.probe import ABB, HONEYWELL, BlockError, Probe

_DIRECT, _SWAP = 1, 2
_CHOICES = {
    "L_TYPE": None,
    "BYPASS": 1,
    "SHED_OPT": 1,
    "SELECT_TYPE": None,
    "SEL_TYPE": None,
    "INTEG_TYPE": None,
    "TIME_UNIT1": None,
    "TIME_UNIT2": None,
    "ARITH_TYPE": None,
}
"""Those that must be made, with the usual one where there is one."""
_SCALES = ("XD_SCALE", "PV_SCALE", "OUT_SCALE")
_ALARM_LIMITS = ("LO_LO_LIM", "LO_LIM", "HI_LIM", "HI_HI_LIM")
_RANGED = ("PV_FTIME", "ALARM_HYS", "HI_HI_PRI", "HI_PRI", "LO_PRI", "LO_LO_PRI", "GAIN", "RESET", "RATE")


def setting_causes(probe: Probe) -> list[Cause]:
    """What only some makers mind is named for their devices, or when nothing else explains the error."""
    causes = [*_channel(probe), *_unchosen(probe), *_direct(probe), *_empty_ranges(probe), *_curve(probe)]
    unexplained = not causes and probe.has_error(BlockError.CONFIGURATION)
    if unexplained or probe.maker in (HONEYWELL, ABB):
        causes += _zero_gain(probe)
    if unexplained or probe.maker == HONEYWELL:
        causes += _strict(probe)
    if unexplained and not causes:
        causes += _out_of_range(probe)
    if unexplained and not causes:
        message = f"{probe.name} reports a configuration error, but none that the standard parameters show."
        causes.append(
            Cause(probe.at("BLOCK_ERR"), message, "Check the maker's own parameters in its manual.")
        )
    return causes


def channel_of(probe: Probe) -> Channel | None:
    return probe.device.type.channels.get(probe["CHANNEL"]) if probe.device.type else None


def _channel(probe: Probe) -> Iterator[Cause]:
    if "CHANNEL" not in probe:
        return
    known = probe.device.type.channels if probe.device.type else {}
    listed = ", ".join(f"{number} ({channel.label})" for number, channel in known.items())
    fix = f"Set CHANNEL to one of {listed}." if known else "Set CHANNEL as the device's manual says."
    if not probe["CHANNEL"]:
        yield Cause(probe.at("CHANNEL"), f"CHANNEL of {probe.name} is not set.", fix)
    elif channel := channel_of(probe):
        yield from _unit(probe, channel) if probe.kind == "AI" else ()
    elif known:
        yield Cause(probe.at("CHANNEL"), f"{probe.device.name} has no channel {probe['CHANNEL']}.", fix)


def _unit(probe: Probe, channel: Channel) -> Iterator[Cause]:
    unit, transducer = probe["XD_SCALE.UNITS_INDEX"], probe.device.blocks.get(channel.transducer)
    where = probe.at("XD_SCALE.UNITS_INDEX")
    given = units.symbol(unit) or "no unit"
    start = f"XD_SCALE is in {given}, but channel {channel.number} of {probe.device.name}"
    if transducer and channel.unit_from:
        measured = probe.other(transducer).get(channel.unit_from)
        if measured is not None and measured != unit:
            fix = (
                f"Give XD_SCALE in {units.symbol(measured)}, or change {transducer.name}.{channel.unit_from}."
            )
            yield Cause(where, f"{start} measures in {units.symbol(measured)}.", fix)
    elif channel.units and unit not in channel.units:
        some = ", ".join(units.symbol(each) for each in channel.units[:6])
        yield Cause(
            where, f"{start} cannot measure in that unit.", f"Give XD_SCALE in a unit such as {some}."
        )


def _unchosen(probe: Probe) -> Iterator[Cause]:
    for name, usual in _CHOICES.items():
        if name not in probe:
            continue
        choices = {value: text for value, text in probe.block.parameter(name).choices.items() if value}
        if probe[name] and (probe[name] in choices or not choices):
            continue
        state = f"is {probe[name]}, which is no choice" if probe[name] else "is not set"
        message = f"{name} of {probe.name} {state}."
        if usual:
            fix = f'Set {name}, usually to "{probe.text(name, usual)}".'
            yield Cause(probe.at(name), message, fix, probe.remedy(name, usual))
        else:
            yield Cause(probe.at(name), message, f"Set {name} to one of: {'; '.join(choices.values())}.")


def _direct(probe: Probe) -> Iterator[Cause]:
    kind = probe.device.type
    if probe.get("L_TYPE") != _DIRECT or (kind and allows_direct_with_unequal_scales(kind)):
        return
    if any(probe[f"XD_SCALE.{m}"] != probe[f"OUT_SCALE.{m}"] for m in ("EU_0", "EU_100", "UNITS_INDEX")):
        message = (
            f"L_TYPE is Direct, but XD_SCALE ({probe.scale('XD_SCALE')}) "
            f"and OUT_SCALE ({probe.scale('OUT_SCALE')}) differ."
        )
        yield Cause(probe.at("OUT_SCALE"), message, "Make the two scales equal, or set L_TYPE to Indirect.")


def _empty_ranges(probe: Probe) -> Iterator[Cause]:
    for name in _SCALES:
        if name in probe and probe.kind != "AR" and not 0 < abs(span(probe, name)) < math.inf:
            message = f"{name} is {probe.scale(name)}, which has no usable span."
            yield Cause(probe.at(name), message, "Give EU_0 and EU_100 different, finite values.")
    for high, low in (("SP_HI_LIM", "SP_LO_LIM"), ("OUT_HI_LIM", "OUT_LO_LIM")):
        if high in probe and low in probe and probe[high] <= probe[low]:
            message = f"{high} is {probe.text(high)}, which is not above {low}, {probe.text(low)}."
            yield Cause(probe.at(high), message, "Put the high limit above the low one.")


def span(probe: Probe, scale: str) -> float:
    return float(probe[f"{scale}.EU_100"] - probe[f"{scale}.EU_0"])


def _first_fall(points: Sequence[float]) -> int:
    """The number, from 1, of the first point that is not above the one before; 0 if all rise."""
    return next((n for n, (before, point) in enumerate(pairwise(points), 2) if not point > before), 0)


def _curve(probe: Probe) -> Iterator[Cause]:
    if probe.kind != "SC":
        return
    xs = list(takewhile(math.isfinite, probe["CURVE_X"]))
    ys = probe["CURVE_Y"][: len(xs)]
    fix = "Give at least two points with rising x, and set the unused ones to inf."
    if len(xs) < 2:
        yield Cause(probe.at("CURVE_X"), "The curve has fewer than two points.", fix)
    elif point := _first_fall(xs):
        yield Cause(probe.at("CURVE_X"), f"CURVE_X does not rise at point {point}.", fix)
    elif not all(map(math.isfinite, ys)):
        yield Cause(
            probe.at("CURVE_Y"), "CURVE_Y is infinite at a point that CURVE_X uses.", "Give it a value."
        )
    elif probe["SWAP_2"] == _SWAP and _first_fall(ys) and _first_fall(ys[::-1]):
        message = "SWAP_2 reads the curve backwards, but CURVE_Y neither always rises nor always falls."
        yield Cause(probe.at("CURVE_Y"), message, "Make the curve monotonic, or turn SWAP_2 off.")


def _zero_gain(probe: Probe) -> Iterator[Cause]:
    if probe.kind == "PID" and not probe["GAIN"]:
        yield Cause(probe.at("GAIN"), f"GAIN of {probe.name} is 0.", "Set the controller's gain.")


def _strict(probe: Probe) -> Iterator[Cause]:
    if not probe["ALERT_KEY"]:
        message = f"ALERT_KEY of {probe.name} is 0."
        yield Cause(
            probe.at("ALERT_KEY"), message, "Set it to any other number.", probe.remedy("ALERT_KEY", 1)
        )
    for name in _SCALES:
        if name in probe and probe.kind != "AR" and span(probe, name) < 0:
            message = f"{name} runs backwards: {probe.scale(name)}."
            yield Cause(probe.at(name), message, "Put EU_100 above EU_0.")
    limits = [name for name in _ALARM_LIMITS if name in probe and math.isfinite(probe[name])]
    for low, high in pairwise(limits):
        if probe[low] > probe[high]:
            message = f"{low} is {probe.text(low)}, above {high} at {probe.text(high)}."
            yield Cause(probe.at(low), message, f"Put the limits in the order {', '.join(_ALARM_LIMITS)}.")


def _out_of_range(probe: Probe) -> Iterator[Cause]:
    """Devices refuse most such values, but they may hold one from before a change of scale or firmware."""
    for name in _RANGED:
        if name in probe and (breach := check_limits(probe.block.parameter(name), probe[name])):
            yield Cause(probe.at(name), breach, "Set it within its limits.")
    scales = {"SP": "PV_SCALE", "OUT": "OUT_SCALE"}
    for name, scale in ((f"{p}_{end}_LIM", scale) for p, scale in scales.items() for end in ("HI", "LO")):
        if name in probe and scale in probe and is_outside(probe, name, scale, margin=0.1):
            message = f"{name} is {probe.text(name)}, more than 10% outside {scale}, {probe.scale(scale)}."
            yield Cause(probe.at(name), message, "Set it within the scale.")
    yield from alarm_limits_outside(probe)


def is_outside(probe: Probe, path: str, scale: str, margin: float = 0) -> bool:
    width = span(probe, scale)
    return bool(width) and abs((probe[path] - probe[f"{scale}.EU_0"]) / width - 0.5) > 0.5 + margin + 1e-6


def alarm_limits_outside(probe: Probe) -> Iterator[Cause]:
    scale = probe.first("PV_SCALE", "OUT_SCALE")
    for name in _ALARM_LIMITS:
        if scale and name in probe and math.isfinite(probe[name]) and is_outside(probe, name, scale):
            message = f"{name} is {probe.text(name)}, outside {scale}, {probe.scale(scale)}."
            yield Cause(probe.at(name), message, "Set it within the scale, or to infinity.")
