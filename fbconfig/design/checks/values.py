"""Single settings: those that must be chosen, those that must not stay on, curves and ranges."""

import math
from collections.abc import Iterator, Mapping

from fbconfig.design.block_rules.settings import (
    Curve,
    CurveFault,
    first_fall,
    has_unusable_split,
    unset_choices,
)
from fbconfig.design.checks.context import CheckedBlock, Context
from fbconfig.design.findings import Finding, error, warning
from fbconfig.library.description import depends_on
from fbconfig.library.values import units
from fbconfig.library.values.unit_usage import NAMES, TYPED
from fbconfig.library.values.values import check_limits, to_text
from fbconfig.protocol.standard import IntegratorOption, Simulation, WriteLock

_SELECTIONS = {"FEATURE_SEL": "FEATURES", "CYCLE_SEL": "CYCLE_TYPE"}
"""Each selects from the bits of another parameter."""
_NEEDS_TOTAL_SP, _NEEDS_CLOCK = (1, 3, 4), (5, 7)
"""Values of INTEG_TYPE."""
_FLOW_DIRECTIONS = IntegratorOption.FLOW_FORWARD | IntegratorOption.FLOW_REVERSE


def value_findings(context: Context) -> Iterator[Finding]:
    for block in context.running:
        yield from _unchosen(block)
        if block.kind == "IT":
            yield from _integrator(block)
        if block.kind == "OS" and block.has("IN_ARRAY"):
            yield from _splitter(block)
    for block in context.configured:
        yield from _left_on(block)
        yield from _impossible(block)
        yield from _misread_units(block)
        if block.has("CURVE_X") and block.has("CURVE_Y") and (block.in_loop or block.sets("CURVE_X")):
            yield from _curve(block)


def range_findings(context: Context) -> Iterator[Finding]:
    """Check the settings against the limits in the device's own description.

    These may depend on other settings.
    """
    for block in context.configured:
        for name, value in block.block.settings.items():
            parameter = block.block.type.by_name[name]
            others = (other for other in depends_on(parameter) if other != "MODE_BLK" and block.knows(other))
            if reason := check_limits(
                parameter.given({other: block.whole(other) for other in others}), value
            ):
                message = f"{block.block.device.tag} would refuse this setting of {block.name}: {reason}"
                yield error("value-range", block.at(name), message)


def misfit_findings(context: Context) -> Iterator[Finding]:
    """Report the values that the checks before this one had to pass over, because of their type."""
    for block in context.blocks.values():
        for path in block.misfits:
            message = (
                f"The device's files give {path} of {block.name} another type than the standard does, "
                "so it was not checked. Check it against the device's manual."
            )
            yield warning("value-type", block.at(path), message)


def _unchosen(block: CheckedBlock) -> Iterator[Finding]:
    for name in unset_choices(block):
        if name != "L_TYPE":  # it has a code of its own
            choices = [text for number, text in block.block.type.by_name[name].choices.items() if number]
            way_out = f"Choose from: {'; '.join(choices)}." if choices else "Choose one."
            message = f"{block.name} would stay out of service: {name} is not set. {way_out}"
            yield error("choice-unset", block.at(name), message)


def _left_on(block: CheckedBlock) -> Iterator[Finding]:
    for name, value in block.block.settings.items():
        if isinstance(value, Mapping) and value.get("ENABLE_DISABLE") == Simulation.ON:
            message = (
                f"Simulation is on in {block.name}, so it would ignore the process; and without its jumper "
                "a device refuses that, which stops the download. Disable it."
            )
            fix = block.setting_fix(
                "Disable the simulation", **{name: {"ENABLE_DISABLE": Simulation.OFF.value}}
            )
            yield warning("simulation-on", block.at(name), message, fix)
        elif name == "WRITE_LOCK" and value == WriteLock.LOCKED:
            message = f"{block.name} would be write-locked, and then refuse downloads and setpoints."
            yield warning(
                "write-lock", block.at(name), f"{message} Lock it online.", block.clearing_fix(name)
            )


def _impossible(block: CheckedBlock) -> Iterator[Finding]:
    for name, value in block.block.settings.items():
        number = value.get("VALUE") if isinstance(value, Mapping) else None
        if isinstance(number, float) and not math.isfinite(number):
            yield error(
                "value-range", block.at(name), f"{name} of {block.name} is {number}. Set a finite value."
            )
        elif (offered := block.integer(_SELECTIONS.get(name, ""))) and block.integer(name) & ~offered:
            lacking = to_text(block.block.type.by_name[name], block.integer(name) & ~offered)
            yield error(
                "value-range",
                block.at(name),
                f"{name} of {block.name} selects {lacking}, which {block.block.device.tag} lacks. Clear "
                "that.",
                block.setting_fix(f"Clear {lacking}", **{name: block.integer(name) & offered}),
            )


def _misread_units(block: CheckedBlock) -> Iterator[Finding]:
    """A project's file gives `C` the standard's meaning, which is seldom that of the person who wrote it."""
    stored = block.block.device.blocks.get(block.block.slot)
    for name, value in stored.parameters.items() if stored else ():
        if not (parameter := block.block.type.by_name.get(name.upper())):
            continue
        parts = value.items() if isinstance(value, Mapping) else [("", value)]
        for member, text in parts:
            part = parameter.member(member.upper()) if member else parameter
            if part and part.is_unit and isinstance(text, str) and (letter := text.strip().upper()) in NAMES:
                usual = TYPED[letter][0]
                if units.standard_code(text) != units.standard_code(letter):
                    continue
                message = (
                    f'The unit "{text}" in {parameter.name} of {block.name} is the {NAMES[letter]}. '
                    f'Write "{usual}" if that is meant, or else "{NAMES[letter]}".'
                )
                meant = {part.name: units.code(usual)} if member else units.code(usual)
                fix = block.setting_fix(f"Make it {usual}", **{parameter.name: meant})
                yield warning("unit-letter", block.at(parameter.name), message, fix)


def _integrator(block: CheckedBlock) -> Iterator[Finding]:
    for name, kinds, use in (("TOTAL_SP", _NEEDS_TOTAL_SP, "total"), ("CLOCK_PER", _NEEDS_CLOCK, "period")):
        if block.get("INTEG_TYPE") in kinds and block.get(name) == 0:
            message = f"The INTEG_TYPE of {block.name} needs a {use}, but {name} is 0. Set it."
            yield error("integrator", block.at(name), message)
    if block.sets("INTEG_OPTS") and not block.integer("INTEG_OPTS") & _FLOW_DIRECTIONS:
        message = (
            f"INTEG_OPTS of {block.name} selects neither forward nor reverse flow. Select what it counts."
        )
        yield warning("integrator", block.at("INTEG_OPTS"), message)


def _curve(block: CheckedBlock) -> Iterator[Finding]:
    """Points that are not used have an infinite X, and stand last."""
    if (curve := Curve.of(block)) is None:
        return
    stays, xs, ys, fault = f"{block.name} would stay out of service", curve.xs, curve.ys, curve.fault
    if fault is CurveFault.TOO_SHORT or curve.has_stray_points:
        message = f"{stays}: CURVE_X must begin with two points or more, and have its unused ones (inf) last."
        yield error("curve", block.at("CURVE_X"), message)
    elif fault is CurveFault.X_FALLS:
        point = first_fall(xs)
        message = (
            f"{stays}: CURVE_X must rise, but point {point} is {xs[point - 1]:g} after {xs[point - 2]:g}."
        )
        yield error(
            "curve", block.at("CURVE_X"), f"{message} Put the points in order, and unused ones at inf."
        )
    elif fault is CurveFault.Y_MISSING:
        yield error(
            "curve", block.at("CURVE_Y"), f"{stays}: CURVE_Y needs a value for each of the {len(xs)} X."
        )
    elif fault is CurveFault.NOT_INVERTIBLE:
        message = f"{stays}: with SWAP_2, CURVE_Y must only rise or only fall. Correct it, or do not swap."
        yield error("curve", block.at("CURVE_Y"), message)
    elif sorted(ys) not in (ys, ys[::-1]):
        message = f"CURVE_Y of {block.name} both rises and falls, so a loop through it changes its action."
        yield warning("curve", block.at("CURVE_Y"), f"{message} Check its points.")


def _splitter(block: CheckedBlock) -> Iterator[Finding]:
    if len(block.numbers("IN_ARRAY") or []) < 4:
        block.note_misfit("IN_ARRAY")
    elif has_unusable_split(block):
        yield error(
            "curve",
            block.at("IN_ARRAY"),
            f"{block.name} would stay out of service: IN_ARRAY must hold two rising ranges, of which the "
            "second begins no lower than the first. Set them.",
        )
