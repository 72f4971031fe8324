"""Scales, alone and across a wire. A wire carries a bare number, so both ends must mean the same by it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fbconfig.design.checks.context import CheckedBlock, Context, Scale
from fbconfig.design.checks.makers import needs_rising_scales
from fbconfig.design.findings import Finding, error, warning
from fbconfig.library.values import units
from fbconfig.project.model import Link, Port

_OUTPUT_SCALES = {
    "OUT": ("OUT_SCALE", "OUT_RANGE"),
    "OUT_1": ("OUT_1_RANGE", "Y_RANGE"),
    "OUT_2": ("OUT_2_RANGE",),
}
_INPUT_SCALES = {
    **{(kind, "IN"): "PV_SCALE" for kind in ("PID", "PD", "ML", "AR")},
    **{(kind, "CAS_IN"): "PV_SCALE" for kind in ("PID", "PD", "AO")},
    **{(kind, "TRK_VAL"): "TRK_SCALE" for kind in ("PID", "PD", "BG", "ML", "RA")},
    **{(kind, "FF_VAL"): "FF_SCALE" for kind in ("PID", "PD")},
    **{("CS", f"SEL_{number}"): "OUT_SCALE" for number in (1, 2, 3)},
    ("SC", "IN_1"): "X_RANGE",
}
_PASSED_ON = {"IS": tuple(f"IN_{number}" for number in range(1, 9)), "LL": ("IN",), "DT": ("IN",)}
"""Blocks whose output has the scale of these inputs."""
_TIME_UNITS = {"s": (1, "Seconds"), "min": (2, "Minutes"), "h": (3, "Hours"), "d": (4, "Days")}
_SWAPPED = 2


class _Named(NamedTuple):
    block: CheckedBlock
    name: str
    scale: Scale

    @property
    def is_set(self) -> bool:
        return self.block.sets(self.name)

    def __str__(self) -> str:
        return f"{self.block.at(self.name)} is {self.scale}"


def scale_findings(context: Context) -> Iterator[Finding]:
    for block in context.configured:
        for name, given in block.block.settings.items():
            # Where no file gives a default, the ends that the project leaves out are not known.
            has_default = block.block.type.by_name[name].default is not None
            if (scale := block.scale(name)) and (has_default or {"EU_0", "EU_100"} <= given.keys()):
                yield from _ends(block, name, scale)
    for link in context.resolved.links:
        sent, reader = _sent(context, link.source), context.blocks[link.target.block]
        if sent and reader.kind == "IT":
            yield from _time_base(reader, link.target.parameter, sent)
        elif sent and (expected := _expected(context, link)):
            yield from _across(link, sent, expected)


def _ends(block: CheckedBlock, name: str, scale: Scale) -> Iterator[Finding]:
    what = f"{name} of {block.name} is {scale}"
    if not math.isfinite(scale.high - scale.low) or scale.low == scale.high:
        yield error("scale-span", block.at(name), f"{what}, which is no range. Set EU_0 and EU_100 apart.")
    elif scale.high < scale.low:
        report = error if needs_rising_scales(block.block.device_type) else warning
        message = f"{what}: it runs backwards, which some devices refuse. Put EU_100 above EU_0."
        yield report("scale-span", block.at(name), message)
    elif scale.low < 0 and name == "PRIMARY_VALUE_RANGE" and block.has("FLOW_TYPE"):
        yield error("scale-span", block.at(name), f"{what}, but a flow transducer starts at 0 or above.")


def _named(block: CheckedBlock, *names: str) -> _Named | None:
    return next((_Named(block, name, scale) for name in names if (scale := block.scale(name))), None)


def _sent(context: Context, port: Port, visited: tuple[Port, ...] = ()) -> _Named | None:
    """The scale of the number that an output gives."""
    block = context.blocks[port.block]
    if port in visited or port.parameter not in _OUTPUT_SCALES:
        return None
    if block.kind in _PASSED_ON and not block.sets("OUT_RANGE"):
        source = next(filter(None, map(block.source, _PASSED_ON[block.kind])), None)
        return _sent(context, source, (*visited, port)) if source else None
    if block.is_direct and block.scale("XD_SCALE") != block.scale("OUT_SCALE"):
        return _named(block, "XD_SCALE")
    if block.kind == "SC" and port.parameter == "OUT_2":
        return _named(block, "X_RANGE" if block["SWAP_2"] == _SWAPPED else "Y_RANGE")
    return _named(block, *_OUTPUT_SCALES[port.parameter])


def _expected(context: Context, link: Link) -> _Named | None:
    block, port = context.blocks[link.target.block], link.target.parameter
    if port in _PASSED_ON.get(block.kind, ()):
        return _sent(context, Port(block.name, "OUT"))
    if (block.kind, port) == ("SC", "IN_2"):
        return _named(block, "Y_RANGE" if block["SWAP_2"] == _SWAPPED else "X_RANGE")
    return _named(block, _INPUT_SCALES.get((block.kind, port), ""))


def _across(link: Link, sent: _Named, expected: _Named) -> Iterator[Finding]:
    if sent.scale == expected.scale:
        return
    where, both = str(link.target), f"Across the wire {link}, {sent} but {expected}."
    fix = None
    if sent.is_set != expected.is_set:
        unset, model = (expected, sent) if sent.is_set else (sent, expected)
        if not unset.block.has("L_TYPE"):
            label = f"Set {unset.block.at(unset.name)} to {model.scale}"
            fix = unset.block.setting_fix(label, **{unset.name: model.scale.as_setting()})
    one, other = sent.scale.unit, expected.scale.unit
    if one == other:
        yield warning("wire-scale", where, f"{both} Give both the same range.", fix)
        return
    converts = units.conversion(one, other) is not None
    reason = "A wire converts no units" if converts else "These units do not convert"
    # A scale in % or without a unit is often only the one that nobody has set yet.
    certain = sent.is_set and expected.is_set and not {one, other} & {0, units.PERCENT, units.NO_UNIT}
    yield (error if certain else warning)("wire-unit", where, f"{both} {reason}: give both one scale.", fix)


def _time_base(block: CheckedBlock, port: str, sent: _Named) -> Iterator[Finding]:
    """An integrator must be told per what time its input's rate is."""
    name = {"IN_1": "TIME_UNIT1", "IN_2": "TIME_UNIT2"}.get(port, "")
    symbol = units.symbol(sent.scale.unit)
    right, label = _TIME_UNITS.get(symbol.rpartition("/")[2], (0, "")) if "/" in symbol else (0, "")
    if right and block[name] and block[name] != right:
        yield warning(
            "time-base",
            block.at(name),
            f"{block.name} would give a wrong total: its {port} is in {symbol}, but {name} is not {label}. "
            "Set it.",
            block.setting_fix(f"Set {name} to {label}", **{name: right}),
        )
