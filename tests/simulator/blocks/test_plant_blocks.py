"""The splitter, selector, ratio, bias, loader, lead-lag and dead time, against values worked out by hand."""

import math

import pytest
from pytest import approx

from fbconfig.protocol.datatypes import Mode
from tests.support.rig import BAD, Rig, signal
from tests.support.strategies import CONTROLLER, REMOTE_IO

CAS = Mode.Cas | Mode.Auto
FOLLOWS, ASKS, NOT_INVITED, ACKNOWLEDGES, HIGH, LOW = 0xC0, 0xC8, 0xCC, 0xC4, 2, 1


class Bench(Rig):
    """One block that runs each second, whose inputs the test writes."""

    def __init__(self, kind, mode=Mode.Auto, device=CONTROLLER, **settings):
        super().__init__(V=device)
        self.macrocycle_ms, self.name = 1000, f"V.{kind}1"
        self.run_block(self.name, mode, **settings)
        self.held = self.device("V").block(f"{kind}1").values
        self.advance(3.1 - self.segment.now % 1)

    def step(self, *outputs, **inputs):
        for name, value in inputs.items():
            self.put(f"{self.name}.{name}", value if isinstance(value, dict) else signal(value))
        self.advance(1.1 - self.segment.now % 1)
        return [self.held[name]["VALUE"] for name in outputs]


def splitter(**settings):
    usual = {
        "IN_ARRAY": [0, 40, 60, 100],
        "OUT_ARRAY": [0, 100, 0, 100],
        "LOCKVAL": "Lock",
        "CAS_IN": signal(0),
    }
    return Bench("OS", CAS, **usual | settings, BKCAL_IN_1=signal(0, FOLLOWS), BKCAL_IN_2=signal(0, FOLLOWS))


def test_a_splitter_follows_its_lines_and_is_limited_only_at_the_ends():
    bench = splitter()
    for setpoint, outputs, limit in (
        (0, [0, 0], LOW),
        (10, [25, 0], 0),
        (50, [100, 0], 0),
        (100, [100, 100], HIGH),
    ):
        assert bench.step("OUT_1", "OUT_2", CAS_IN=setpoint) == outputs
        assert bench.held["BKCAL_OUT"]["STATUS"] == FOLLOWS | limit
    bench.step(CAS_IN=50, BKCAL_IN_2=signal(0, NOT_INVITED))
    assert bench.held["BKCAL_OUT"]["STATUS"] == FOLLOWS | HIGH


def test_without_the_lock_the_first_output_returns_with_hysteresis():
    bench = splitter(LOCKVAL="No lock", HYSTVAL=4)
    assert [bench.step("OUT_1", CAS_IN=each)[0] for each in (38, 41, 38, 35)] == [95, 0, 0, 87.5]


def test_a_splitter_initializes_from_its_valves_and_balances_a_late_one():
    bench = splitter(BAL_TIME=4)
    bench.step(
        CAS_IN=signal(0, FOLLOWS), BKCAL_IN_1=signal(50, NOT_INVITED), BKCAL_IN_2=signal(80, NOT_INVITED)
    )
    assert (bench.mode(bench.name), bench.held["BKCAL_OUT"]["STATUS"]) == ("IMan", NOT_INVITED)
    bench.step(BKCAL_IN_1=signal(50, ASKS))
    assert bench.held["OUT_1"] == signal(50, ACKNOWLEDGES | 3)
    bench.step(BKCAL_IN_1=signal(50, FOLLOWS))
    assert bench.held["BKCAL_OUT"] == signal(20, ASKS)
    bench.step(CAS_IN=signal(20, ACKNOWLEDGES))
    assert bench.mode(bench.name) == "Cas"
    assert [bench.step("OUT_2", BKCAL_IN_2=signal(80, FOLLOWS))[0] for _ in range(5)] == [60, 40, 20, 0, 0]


@pytest.mark.parametrize(
    ("kind", "output", "answers"),
    [("Low", 20, [0xD2, 0xC0, 0xD2]), ("High", 70, [0xD1, 0xD1, 0xC0]), ("Middle", 50, [0xC0, 0xD1, 0xD2])],
)
def test_a_selector_tells_the_others_that_they_are_not_selected(kind, output, answers):
    bench = Bench("CS", SEL_TYPE=kind, BKCAL_IN=signal(0, FOLLOWS))
    assert bench.mode(bench.name) == "Man"
    assert bench.step("OUT", SEL_1=50, SEL_2=20, SEL_3=70) == [output]
    assert [bench.held[f"BKCAL_SEL_{n}"] for n in (1, 2, 3)] == [signal(output, each) for each in answers]
    assert bench.step("OUT", SEL_2=signal(20, BAD), SEL_3=signal(70, BAD)) == [50]


@pytest.mark.parametrize(("kind", "setpoint", "output", "back"), [("RA", 1.5, 60, 0.75), ("BG", 5, 50, -5)])
def test_ratio_and_bias_compute_limit_and_work_back(kind, setpoint, output, back):
    usual = {"GAIN": 2, "SP_LO_LIM": -50, "SHED_OPT": 1, "BKCAL_IN": signal(0, FOLLOWS)}
    bench = Bench(kind, CAS, CAS_IN=signal(setpoint), **usual)
    assert bench.mode(bench.name) == "Man"
    assert bench.step("OUT", IN_1=20) == [output]
    assert (bench.step("OUT", IN_1=90), bench.held["BKCAL_OUT"]["STATUS"]) == ([100], FOLLOWS | HIGH)
    assert bench.step("OUT", "BKCAL_OUT", IN_1=20, BKCAL_IN=signal(30, NOT_INVITED)) == [30, back]


def test_a_bias_can_take_up_the_step_or_pass_it_to_the_block_at_its_input():
    for option, expected in (("Adjustable BIAS", [10, 10]), ("BKCAL_OUT with IN_1", [0, 30])):
        bench = Bench("BG", SHED_OPT=1, CONTROL_OPTS=[option])
        assert bench.step("SP", "BKCAL_OUT", IN_1=20, BKCAL_IN=signal(30, NOT_INVITED)) == expected


def test_a_manual_loader_keeps_its_output_unless_it_tracks():
    options = ["Track enable", "Track in Man"]
    bench = Bench("ML", Mode.Man, SHED_OPT=1, CONTROL_OPTS=options, BKCAL_IN=signal(0, FOLLOWS))
    assert bench.step("OUT", "PV", OUT=35, IN=70) == [35, 70]
    assert (bench.step("OUT", TRK_VAL=10, TRK_IN_D=1), bench.mode(bench.name)) == ([10], "LO")


def test_lead_and_lag_answer_a_step_as_their_transfer_function_does():
    bench = Bench("LL", LEAD_TIME=60, LAG_TIME=30, IN=signal(0))
    outputs = [bench.step("OUT", IN=10)[0] for _ in range(30)]
    assert outputs == approx([10 + 10 * math.exp(-t / 30) for t in range(1, 31)], rel=0.01)
    assert bench.step("OUT", FOLLOW=1) == [10]


def test_a_dead_time_delays_its_input():
    bench = Bench("DT", DEAD_TIME=signal(3), IN=signal(0))
    assert [bench.step("OUT", IN=n)[0] for n in range(1, 7)] == [0, 0, 0, 1, 2, 3]
    assert bench.step("OUT", IN=9, FOLLOW=1) == [9]


def test_each_point_of_a_multiple_output_has_its_own_fault_state():
    bench = Bench(
        "MAO", device=REMOTE_IO, CHANNEL=1, FSTATE_TIME=2, FSTATE_VAL1=5, MO_OPTS=["Fault state to value 1"]
    )
    valves = [bench.device("V").valve(f"MAO1.{n}") for n in (1, 2, 3)]
    bench.step(IN_1=10, IN_2=20, IN_3=30)
    for expected in ([10, 20, 31], [10, 20, 31], [5, 20, 31]):
        bench.step(IN_1=signal(0, BAD), IN_2=signal(0, BAD), IN_3=31)
        assert [valve.position for valve in valves] == expected
    assert bench.held["FSTATE_STATUS"] == 0b011
