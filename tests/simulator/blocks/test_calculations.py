"""IS, IT, AR and SC, by the equations of the ST 700's manual."""

import math

import pytest

from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.protocol.datatypes import Mode
from tests.support.rig import BAD, ST700, UNCERTAIN, Rig, signal
from tests.support.unmodelled import WITH_TIMER, files_with_timer

IS, IT, AR, SC = (f"T.{kind}1" for kind in ("IS", "IT", "AR", "SC"))


def running(block, **settings):
    rig = Rig(T=ST700)
    rig.macrocycle_ms = 1000
    rig.run_block(block, ALERT_KEY=1, **settings)
    rig.advance(1.5 - rig.segment.now % 1)
    return rig


INPUTS = {"IN_1": signal(5, BAD), "IN_2": signal(30), "IN_3": signal(10), "IN_4": signal(14)}


@pytest.mark.parametrize(
    ("settings", "out", "selected"),
    [
        ({"SELECT_TYPE": "First good"}, 30, 2),
        ({"SELECT_TYPE": "Minimum"}, 10, 3),
        ({"SELECT_TYPE": "Maximum"}, 30, 2),
        ({"SELECT_TYPE": "Middle"}, 14, 4),
        ({"SELECT_TYPE": "Middle", "IN_1": signal(5)}, 12, 0),
        ({"SELECT_TYPE": "Average"}, 18, 3),
        ({"SELECT_TYPE": "Maximum", "DISABLE_2": {"VALUE": 1}}, 14, 4),
        ({"SELECT_TYPE": "Maximum", "OP_SELECT": {"VALUE": 3}}, 10, 3),
        ({"SELECT_TYPE": "Minimum", "IN_1": signal(5, UNCERTAIN)}, 10, 3),
        (
            {
                "SELECT_TYPE": "Minimum",
                "IN_1": signal(5, UNCERTAIN),
                "STATUS_OPTS": ["Use uncertain as good"],
            },
            5,
            1,
        ),
    ],
)
def test_selection(settings, out, selected):
    rig = running(IS, **INPUTS | settings)
    assert (rig.get(f"{IS}.OUT.VALUE"), rig.get(f"{IS}.SELECTED.VALUE")) == (out, selected)


@pytest.mark.parametrize("settings", [{"MIN_GOOD": 4}, {"OP_SELECT": {"VALUE": 1}}])
def test_a_selection_is_bad_with_too_few_inputs_or_a_bad_chosen_one(settings):
    assert running(IS, SELECT_TYPE="Average", **INPUTS | settings).status(f"{IS}.OUT") == "Bad"


TERMS = {
    "IN": signal(10),
    "IN_1": signal(7),
    "BIAS_IN_1": 1,
    "IN_2": signal(1),
    "GAIN_IN_2": 2,
    "IN_3": signal(4),
}
"""PV is 10, and t1 to t3 are 8, 2 and 4."""


@pytest.mark.parametrize(
    ("kind", "result"),
    [(1, 40), (2, 10), (3, 160), (4, 60), (5, 80), (6, 6), (7, 24), (8, 338), (9, 0.25), (10, 12110)],
)
def test_arithmetic(kind, result):
    rig = running(AR, ARITH_TYPE=kind, GAIN=2, BIAS=1, OUT_HI_LIM=1e6, **TERMS)
    assert rig.get(f"{AR}.OUT") == signal(2 * result + 1)


def test_arithmetic_limits_its_factor_and_its_output_and_cannot_divide_by_zero():
    assert running(AR, ARITH_TYPE=1, COMP_HI_LIM=1.5, **TERMS).get(f"{AR}.OUT.VALUE") == 15
    assert running(AR, ARITH_TYPE=8, **TERMS).status(f"{AR}.OUT") == "Good, high-limited"
    assert running(AR, ARITH_TYPE=1, **TERMS | {"IN_2": signal(0)}).status(f"{AR}.OUT") == "Bad"
    assert running(AR, ARITH_TYPE=7, **TERMS | {"IN_3": signal(4, BAD)}).status(f"{AR}.OUT") == "Bad"


@pytest.mark.parametrize(("high", "pv"), [(5, 8), (12.5, 9.125), (25, 25)])
def test_range_extension(high, pv):
    rig = running(AR, ARITH_TYPE=7, RANGE_LO=10, RANGE_HI=20, IN=signal(high), IN_LO=signal(8))
    assert rig.get(f"{AR}.PV.VALUE") == pv


def test_arithmetic_leaves_man_over_its_balance_time():
    rig = running(AR, mode=Mode.Man, ARITH_TYPE=7, BAL_TIME=4, OUT={"VALUE": 50}, IN=signal(10))
    rig.target(AR, Mode.Auto)
    seen = []
    for _ in range(5):
        rig.advance(1)
        seen.append(rig.get(f"{AR}.OUT.VALUE"))
    assert seen == [40, 30, 20, 10, 10]


def curve(xs, ys):
    return {
        name: [*points, *[math.inf] * (21 - len(points))]
        for name, points in (("CURVE_X", xs), ("CURVE_Y", ys))
    }


@pytest.mark.parametrize(
    ("x", "y", "state"),
    [(30, 60, "Good"), (10, 40, "Good"), (-1, 0, "Good, low-limited"), (99, 80, "Good, high-limited")],
)
def test_the_characterizer_interpolates_and_holds_its_ends(x, y, state):
    rig = running(SC, IN_1=signal(x), IN_2=signal(60), SWAP_2="Swap", **curve([0, 10, 50], [0, 40, 80]))
    assert (rig.get(f"{SC}.OUT_1.VALUE"), rig.status(f"{SC}.OUT_1"), rig.get(f"{SC}.OUT_2.VALUE")) == (
        y,
        state,
        30,
    )


@pytest.mark.parametrize(
    ("block", "settings"),
    [
        (SC, curve([0, 10, 10], [0, 1, 2])),
        (SC, curve([0, 10, 20], [0, 5, 2]) | {"SWAP_2": "Swap"}),
        (IS, {}),
        (AR, {}),
        (IT, {}),
    ],
)
def test_configuration_errors(block, settings):
    assert running(block, **settings).errors(block) == ["Block configuration error", "Out of service"]


def totalizer(kind="Reset on demand", **settings):
    """It has run once, and adds 2 a second."""
    return running(
        IT, **{"INTEG_TYPE": kind, "TIME_UNIT1": "Minutes", "TIME_UNIT2": 1, "IN_1": signal(120)} | settings
    )


def after(rig, seconds, *names):
    rig.advance(seconds + 0.5 - rig.segment.now % 1)
    values = rig.device("T").block("IT1").values
    return [values[name]["VALUE"] if name.startswith("OUT") else values[name] for name in names]


def test_the_net_flow_of_two_rates():
    second = {"IN_2": signal(500), "UNIT_CONV": 0.001, "REV_FLOW2": {"VALUE": 1}}
    assert after(totalizer(**second), 9, "OUT") == [pytest.approx(15)]
    assert after(totalizer(INTEG_OPTS=["Reverse flow"], **second), 9, "OUT") == [0]


def test_a_batch_trips_resets_and_carries():
    rig = totalizer("Up, automatic reset", TOTAL_SP=21, PRE_TRIP=4, INTEG_OPTS=["Carry"])
    assert after(rig, 8, "OUT", "OUT_PTRIP", "OUT_TRIP") == [18, 1, 0]
    assert after(rig, 2, "OUT", "OUT_TRIP", "N_RESET", "STOTAL") == [1, 1, 1, 22]
    assert after(rig, 4, "OUT_TRIP") + after(rig, 1, "OUT_TRIP") == [1, 0]


def test_counting_down_goes_below_zero_until_the_operator_resets():
    rig = totalizer("Down, reset on demand", TOTAL_SP=10)
    assert after(rig, 6, "OUT", "OUT_TRIP") == [-4, 1]
    rig.set(IT, OP_CMD_INT="Reset")
    assert after(rig, 1, "OUT", "OUT_TRIP", "OP_CMD_INT") == [10, 0, 0]


def test_a_periodic_total():
    assert after(totalizer("Periodic reset", CLOCK_PER=10), 22, "OUT", "STOTAL", "N_RESET") == [6, 20, 2]


def test_bad_input_counts_at_its_last_good_value_and_lowers_the_status():
    rig = totalizer(GOOD_LIM=90, UNCERT_LIM=50)
    after(rig, 7)
    rig.put(f"{IT}.IN_1", signal(999, BAD))
    assert after(rig, 2, "OUT", "RTOTAL", "PCT_INCL") == [20, 4, 80]
    assert rig.status(f"{IT}.OUT") == "Uncertain"


def test_pulses_are_counted_across_the_counters_wrap():
    rig = totalizer(INTEG_OPTS=["Input 1 accumulate"], PULSE_VAL1=0.5, IN_1=signal(999_990))
    rig.put(f"{IT}.IN_1", signal(10))
    assert after(rig, 1, "OUT") == [10]


def test_a_block_without_an_algorithm_says_so_and_gives_no_value(tmp_path):
    perform_import(plan_import([files_with_timer(tmp_path)]))
    rig = Rig(["V.TMR1"], library=Library(), V=WITH_TIMER)
    rig.run_block("V.TMR1")
    rig.advance(2)
    assert (rig.segment.unmodelled, rig.errors("V.TMR1")) == (["V.TMR1"], ["Other", "Out of service"])
    assert (
        math.isnan(rig.get("V.TMR1.OUT_EXP.VALUE")) and rig.status("V.TMR1.OUT_EXP") == "Bad, out of service"
    )
