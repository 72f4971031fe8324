"""Scales, alone and across a wire. A wire carries a bare number, so both ends must mean the same by it."""

from collections.abc import Iterator

from fbconfig.design.block_rules.settings import has_span
from fbconfig.design.block_rules.wires import NamedScale, ScaleMismatch, WireEnd, scale_mismatch, sent_scale
from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, error, warning
from fbconfig.library.values import units
from fbconfig.library.values.scale import Scale
from fbconfig.project.model import Link, Port

_TIME_UNITS = {"s": (1, "Seconds"), "min": (2, "Minutes"), "h": (3, "Hours"), "d": (4, "Days")}


def scale_findings(context: Context) -> Iterator[Finding]:
    for block in context.configured:
        for name in block.block.settings:
            # Where no file gives a default, the ends that the project leaves out are not known.
            has_default = block.block.type.by_name[name].default is not None
            has_ends = {"EU_0", "EU_100"} <= block.set_members(name).keys()
            if (scale := block.scale(name)) and (has_default or has_ends):
                yield from _ends(block, name, scale)

    def end(port: Port) -> WireEnd[CheckedBlock]:
        return WireEnd(context.blocks[port.block], port.parameter)

    def feeder(reader: WireEnd[CheckedBlock]) -> WireEnd[CheckedBlock] | None:
        source = reader.block.source(reader.port)
        return end(source) if source and source.block in context.blocks else None

    for link in context.resolved.links:
        source, target = end(link.source), end(link.target)
        if target.block.kind == "IT" and (sent := sent_scale(source, feeder)):
            yield from _time_base(target.block, target.port, sent.scale)
        elif mismatch := scale_mismatch(source, target, feeder):
            yield from _across(link, mismatch)


def _ends(block: CheckedBlock, name: str, scale: Scale) -> Iterator[Finding]:
    what = f"{name} of {block.name} is {scale}"
    if not has_span(scale):
        yield error("scale-span", block.at(name), f"{what}, which is no range. Set EU_0 and EU_100 apart.")
    elif scale.high < scale.low:
        report = error if block.quirks.needs_rising_scales else warning
        message = f"{what}: it runs backwards, which some devices refuse. Put EU_100 above EU_0."
        yield report("scale-span", block.at(name), message)
    elif scale.low < 0 and name == "PRIMARY_VALUE_RANGE" and block.has(block.quirks.flow.kind):
        yield error("scale-span", block.at(name), f"{what}, but a flow transducer starts at 0 or above.")


def _told(named: NamedScale[CheckedBlock]) -> str:
    return f"{named.block.at(named.name)} is {named.scale}"


def _across(link: Link, mismatch: ScaleMismatch[CheckedBlock]) -> Iterator[Finding]:
    sent, expected = mismatch.sent, mismatch.expected
    where, both = str(link.target), f"Across the wire {link}, {_told(sent)} but {_told(expected)}."
    fix = None
    if sent.is_set != expected.is_set:
        unset, model = (expected, sent) if sent.is_set else (sent, expected)
        if not unset.block.has("L_TYPE"):
            label = f"Set {unset.block.at(unset.name)} to {model.scale}"
            fix = unset.block.setting_fix(label, **{unset.name: model.scale.as_setting()})
    if not mismatch.units_differ:
        yield warning("wire-scale", where, f"{both} Give both the same range.", fix)
        return
    converts = units.conversion(sent.scale.unit, expected.scale.unit) is not None
    reason = "A wire converts no units" if converts else "These units do not convert"
    certain = sent.is_set and expected.is_set and mismatch.has_real_units
    yield (error if certain else warning)("wire-unit", where, f"{both} {reason}: give both one scale.", fix)


def _time_base(block: CheckedBlock, port: str, sent: Scale) -> Iterator[Finding]:
    """An integrator must be told per what time its input's rate is."""
    name = {"IN_1": "TIME_UNIT1", "IN_2": "TIME_UNIT2"}.get(port, "")
    symbol = units.symbol(sent.unit)
    right, label = _TIME_UNITS.get(symbol.rpartition("/")[2], (0, "")) if "/" in symbol else (0, "")
    if right and block.integer(name) not in (0, right):
        yield warning(
            "time-base",
            block.at(name),
            f"{block.name} would give a wrong total: its {port} is in {symbol}, but {name} is not {label}. "
            "Set it.",
            block.setting_fix(f"Set {name} to {label}", **{name: right}),
        )
