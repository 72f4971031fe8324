"""The rules on bare values, and what the checks make of a value that does not have the standard's type."""

import math
from dataclasses import replace

import pytest

from fbconfig.design.block_rules.settings import Curve, CurveFault, unequal_direct_scales, unset_choices
from fbconfig.design.block_rules.values import GivenValues
from fbconfig.design.block_rules.wires import WireEnd, scale_mismatch
from fbconfig.design.checks import check_segment
from fbconfig.design.rules import Rules
from fbconfig.project.resolve import resolve
from fbconfig.protocol.datatypes import Kind, Simple
from tests.support.segments import SENSOR, VALVE, drives, library, loop, segment_of

BAR, KPA = 1137, 1133


def scale(high, unit, decimals=1):
    return {"EU_0": 0.0, "EU_100": high, "UNITS_INDEX": unit, "DECIMAL": decimals}


def measuring(l_type, out_scale):
    return GivenValues("AI", {"L_TYPE": l_type, "XD_SCALE": scale(800.0, KPA), "OUT_SCALE": out_scale})


def controller_input(pv_scale):
    return WireEnd(GivenValues("PID", {"PV_SCALE": pv_scale}), "IN")


def test_a_wire_is_judged_by_its_two_ends_alone():
    source = WireEnd(measuring(2, scale(8.0, BAR)), "OUT")
    assert scale_mismatch(source, controller_input(scale(8.0, BAR, decimals=3))) is None
    found = scale_mismatch(source, controller_input(scale(10.0, BAR)))
    assert (str(found.sent.scale), found.expected.name) == ("0 to 8 bar", "PV_SCALE")
    assert not found.units_differ


def test_a_direct_input_sends_the_transducers_scale():
    found = scale_mismatch(WireEnd(measuring(1, scale(8.0, BAR)), "OUT"), controller_input(scale(8.0, BAR)))
    assert (found.sent.name, found.units_differ, found.has_real_units) == ("XD_SCALE", True, True)


def test_a_selector_passes_on_the_scale_of_what_feeds_it():
    source, selector = WireEnd(measuring(2, scale(8.0, BAR)), "OUT"), GivenValues("IS", {})
    ends = WireEnd(selector, "OUT"), controller_input(scale(10.0, BAR))
    assert scale_mismatch(*ends) is None
    assert scale_mismatch(*ends, {WireEnd(selector, "IN_2"): source}.get).sent.block is source.block
    assert scale_mismatch(*ends, lambda _: ends[0]) is None


def test_decimals_do_not_make_direct_scales_differ():
    assert unequal_direct_scales(measuring(1, scale(800.0, KPA, decimals=3))) is None
    assert unequal_direct_scales(measuring(1, scale(801.0, KPA)))


def test_only_a_choice_that_the_block_has_can_be_unset():
    assert unset_choices(GivenValues("PID", {"BYPASS": 1, "SHED_OPT": 0})) == ["SHED_OPT"]


@pytest.mark.parametrize(
    ("xs", "ys", "fault"),
    [
        ([0, 1, math.inf], [0, 1, math.inf], None),
        ([0, math.inf, 2], [0, 1, 2], CurveFault.TOO_SHORT),
        ([0, 1, 1], [0, 1, 2], CurveFault.X_FALLS),
        ([0, 1, 2], [0, 1, math.inf], CurveFault.Y_MISSING),
        ([0, 1, 2], [0, 1, 0], CurveFault.NOT_INVERTIBLE),
    ],
)
def test_a_swapped_curve_has_its_first_fault_named(xs, ys, fault):
    assert Curve.of(GivenValues("SC", {"CURVE_X": xs, "CURVE_Y": ys, "SWAP_2": 2})).fault is fault


@pytest.mark.parametrize("name", ["GAIN", "SP_HI_LIM", "OUT_LO_LIM", "DV_HI_LIM"])
def test_a_standard_name_with_another_type_gives_a_finding(name):
    parts = ("T-AI1.OUT -> V-PID1.IN", *drives("V-PID1", "V-AO1"))
    resolved = resolve(segment_of({"T": SENSOR, "V": VALVE}, loop("L", 500, *parts)), library())
    sensor, valve = resolved.devices
    pid = valve.blocks["PID1"]
    text = replace(pid.type.by_name[name], data_type=Simple(Kind.VISIBLE_STRING, 8), default="")
    odd = replace(pid.type, parameters=tuple(text if p.name == name else p for p in pid.type.parameters))
    pid = replace(pid, type=odd, settings={**pid.settings, name: "high"})
    resolved = replace(resolved, devices=(sensor, replace(valve, blocks={**valve.blocks, "PID1": pid})))
    assert [(f.code, f.where) for f in check_segment(resolved, Rules())] == [("value-type", f"V-PID1.{name}")]
