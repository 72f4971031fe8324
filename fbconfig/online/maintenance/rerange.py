"""Giving an analog input another measuring range, output range, or both."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from fbconfig.design.block_rules.settings import ALARM_LIMITS
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values import units
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import merge, to_plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.records import work_record
from fbconfig.online.change.writes import (
    checked,
    plan_settings,
    settings_change,
)
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_block, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import Wiring
from fbconfig.protocol.datatypes import Value
from fbconfig.protocol.standard import Linearization


@dataclass(frozen=True)
class Range:
    """What is left out stays as the device has it."""

    low: float | None = None
    high: float | None = None
    unit: str = ""

    def as_scale(self) -> dict[str, Plain]:
        given: dict[str, Plain | None] = {
            "EU_100": self.high,
            "EU_0": self.low,
            "UNITS_INDEX": units.as_typed(self.unit) or None,
        }
        if self.unit and None in (self.low, self.high):
            raise InputError(f"Give both ends of a range in {self.unit}: the old ones are not converted.")
        return {member: value for member, value in given.items() if value is not None}


def new_scale(block: LiveBlock, name: str, wanted: Range) -> Value:
    value = merge(block.read(name), checked(block, {name: wanted.as_scale()})[name])
    scale = Scale.of(value)
    if scale.low == scale.high or not math.isfinite(scale.span):
        raise InputError(f"{block.name}.{name} cannot be {scale}: a range needs two different ends.")
    return value


def plan_rerange(
    session: Session, name: str, measured: Range, output: Range, *, who: str = ""
) -> Change[Result]:
    """Plan new ranges for an AI. With L_TYPE Direct, the output range follows the measuring range."""
    block = find_block(session, name, ["AI"], "Re-ranging")
    require_unlocked(block.device)
    direct = block.read("L_TYPE") == Linearization.DIRECT
    values = {"XD_SCALE": new_scale(block, "XD_SCALE", measured)} if measured != Range() else {}
    if output != Range():
        if direct:
            raise RefusedError(
                f"{block.name} has L_TYPE Direct, so its output is the measurement. Give that range."
            )
        values["OUT_SCALE"] = new_scale(block, "OUT_SCALE", output)
    elif direct and values:
        values["OUT_SCALE"] = values["XD_SCALE"]
    if not values:
        raise InputError("Give a new measuring range, a new output range, or both.")
    if "XD_SCALE" in values:
        _check_against_sensor(block, Scale.of(values["XD_SCALE"]))
    changes = {name: f"{block.read_scale(name)} -> {Scale.of(scale)}" for name, scale in values.items()}
    steps = [f"{block.name}.{name}: {change}" for name, change in changes.items()]
    plain = {name: to_plain(block.parameter(name), value) for name, value in values.items()}
    done = partial(_result, block, changes, who)
    change = settings_change(session, f"Re-range {block.name}", plan_settings(block, plain), done, steps)
    change.warnings = [*_left_behind(block, values, change.impact.picture.wires_now), *change.warnings]
    return change


def _check_against_sensor(block: LiveBlock, scale: Scale) -> None:
    device, unit = block.device, scale.unit
    channel = device.type.channels.get(block.read_int("CHANNEL")) if device.type else None
    transducer = channel and device.blocks.get(channel.transducer)
    if not channel or not transducer:
        return
    allowed = (transducer.read_int(channel.unit_from),) if channel.unit_from else channel.units
    if allowed and unit not in allowed:
        names = ", ".join(map(units.symbol, allowed[:8])) + (" and others" if len(allowed) > 8 else "")
        raise RefusedError(
            f"{block.name} would stay out of service: channel {channel.number} of {device.name} measures in "
            f"{names}, not in {units.symbol(unit)}."
        )
    if channel.value_from != "PRIMARY_VALUE" or "SENSOR_RANGE" not in transducer.type.by_name:
        return
    sensor = transducer.read_scale("SENSOR_RANGE")
    factor, shift = units.conversion(unit, sensor.unit) or (math.nan, 0)
    slack = sensor.span * 1e-6
    ends = [end * factor + shift for end in (scale.low, scale.high)]
    if slack > 0 and (min(ends) < sensor.low - slack or max(ends) > sensor.high + slack):
        raise RefusedError(f"{scale} is beyond the sensor of {device.name}: {sensor}.")


def _left_behind(block: LiveBlock, values: Mapping[str, Value], wiring: Wiring) -> Iterator[str]:
    """Settings that were made for the old output range."""
    if "OUT_SCALE" not in values:
        return
    scale = Scale.of(values["OUT_SCALE"])
    new_unit = scale.unit != block.read_scale("OUT_SCALE").unit
    low, high = scale.ends
    for name in ALARM_LIMITS:
        if math.isfinite(limit := block.read_float(name)) and (new_unit or not low <= limit <= high):
            yield f"{block.name}.{name} stays at {limit:g}, which was meant for the old range."
    for wire in wiring.out_of(block):
        if wire.input == "IN" and "PV_SCALE" in wire.reader.type.by_name:
            theirs = wire.reader.read_scale("PV_SCALE")
            if str(theirs) != str(scale):
                yield f"{wire.reader.name}.PV_SCALE stays {theirs}, and so does its setpoint."


def _result(block: LiveBlock, changes: Mapping[str, str], who: str) -> Result:
    record = work_record("calibration", block, block.name, who, "done", {"work": "re-ranged", **changes})
    ranges = " and gives ".join(str(block.read_scale(name)) for name in ("XD_SCALE", "OUT_SCALE"))
    return Result(f"{block.name} now measures {ranges}.", record=record)
