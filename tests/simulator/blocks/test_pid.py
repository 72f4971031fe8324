"""The PID and AO blocks, by the equations and mode tables of the manuals."""

import math

import pytest

from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import Refusal
from fbconfig_drivers.simulator import Fault
from fbconfig_drivers.simulator.blocks.algorithms import pid_terms
from tests.support.rig import BAD, EJA_PID, POSITIONER, UNCERTAIN, Controller, scale, signal

PID, AO = Controller.PID, Controller.AO
CAS, RCAS, ROUT = (mode | Mode.Auto for mode in (Mode.Cas, Mode.RCas, Mode.ROut))
ACKNOWLEDGE = 0xC4


def test_the_eja_is_i_pd_in_auto_so_a_setpoint_step_only_integrates():
    assert Controller(EJA_PID, RATE=3).cycles(3, SP={"VALUE": 60}) == [52, 54, 56]


def test_the_eja_is_pi_d_in_cas():
    rig = Controller(EJA_PID, RATE=3, CAS_IN=signal(50))
    assert rig.settled_mode(CAS) == "Cas"
    assert rig.cycles(2, CAS_IN=signal(60)) == [72, 74]


@pytest.mark.parametrize("kind", [EJA_PID, POSITIONER])
def test_a_measurement_step_acts_through_all_three_terms(kind):
    # 2 x (1 + 1/10 + 3), then 2 x (1/10 - 3), then 2 x 1/10
    assert Controller(kind, RATE=3).cycles(3, IN=signal(51)) == [41.8, 47.6, 47.4]


@pytest.mark.parametrize(
    ("weights", "change"),
    [(pid_terms.ON_ERROR, -8.2), (pid_terms.DERIVATIVE_ON_PV, -2.2), (pid_terms.INTEGRAL_ON_ERROR, -0.2)],
)
def test_which_terms_see_the_setpoint(weights, change):
    terms = pid_terms.Terms(50, 50)
    assert terms.step(50, 51, pid_terms.Tuning(2, 10, 3, 0, weights), 1) == pytest.approx(change)


def test_direct_action_and_scaling():
    rig = Controller(CONTROL_OPTS=["Direct acting"], PV_SCALE=scale(200, "kPa"), RESET=math.inf)
    assert rig.cycles(2, IN=signal(60)) == [60, 60]


def test_output_limits_hold_without_windup():
    rig = Controller(OUT_HI_LIM=55)
    assert rig.cycles(30, IN=signal(40))[-1] == 55
    assert rig.status(f"{PID}.OUT") == "Good, high-limited"
    assert rig.cycles(IN=signal(41)) == [54.8]


def test_a_limit_downstream_stops_the_integral():
    rig = Controller()
    rig.put(f"{AO}.SP_HI_LIM", 53)
    assert rig.cycles(20, IN=signal(49))[-1] == pytest.approx(53, abs=0.21)


def test_the_setpoint_ramps_in_auto_and_is_limited_in_cas_only_on_request():
    rig = Controller(SP_RATE_UP=2, RESET=math.inf)
    assert rig.cycles(4, SP={"VALUE": 55}) == [54, 58, 60, 60]
    for options, setpoint in (([], 90), (["SP limits in Cas/RCas"], 70)):
        rig = Controller(CONTROL_OPTS=options, SP_HI_LIM=70, CAS_IN=signal(90))
        assert (rig.settled_mode(CAS), rig.get(f"{PID}.SP.VALUE")) == ("Cas", setpoint)


def test_feed_forward_adds_its_changes_and_a_bad_value_does_not_bump():
    rig = Controller(FF_GAIN=0.5, FF_SCALE=scale(10, "bar"), FF_VAL=signal(2))
    assert rig.cycles(2, FF_VAL=signal(4)) == [60, 60]
    assert rig.cycles(FF_VAL=signal(9, BAD)) + rig.cycles(FF_VAL=signal(1)) == [60, 60]


def test_bypass_passes_the_setpoint_even_with_a_bad_measurement():
    assert Controller().refusal(f"{PID}.BYPASS", 2) is Refusal.WRONG_MODE
    rig = Controller(CONTROL_OPTS=["Bypass enable"])
    rig.set(PID, Mode.Auto, BYPASS="On", IN=signal(0, BAD), SP={"VALUE": 30})
    assert (rig.settled_mode(), rig.get(f"{AO}.OUT.VALUE")) == ("Auto", 30)


def test_man_holds_the_operators_output_and_auto_resumes_without_a_bump():
    rig = Controller(CONTROL_OPTS=["SP tracks PV in Man"])
    rig.target(PID, Mode.Man)
    assert rig.cycles(2, IN=signal(20), OUT={"VALUE": 35}) == [35, 35]
    assert rig.refusal(f"{PID}.OUT.VALUE", 101) is Refusal.EXCEEDS_LIMIT
    assert (rig.settled_mode(Mode.Auto), rig.get(f"{PID}.SP.VALUE"), rig.cycles()) == ("Auto", 20, [35])


@pytest.mark.parametrize(
    ("options", "target", "mode"),
    [
        ([], Mode.Auto, "Auto"),
        (["Track enable"], Mode.Auto, "LO"),
        (["Track enable"], Mode.Man, "Man"),
        (["Track enable", "Track in Man"], Mode.Man, "LO"),
    ],
)
def test_output_tracking(options, target, mode):
    rig = Controller(CONTROL_OPTS=options, TRK_SCALE=scale(10, "bar"), TRK_VAL=signal(2))
    rig.target(PID, target)
    assert rig.cycles(TRK_IN_D=signal(1)) == [20 if mode == "LO" else 50]
    assert (rig.mode(PID), rig.errors(PID)) == (mode, ["Local override"] * (mode == "LO"))


@pytest.mark.parametrize(
    ("options", "state", "during", "after"),
    [
        ([], BAD, "Man", "Auto"),
        ([], UNCERTAIN, "Man", "Auto"),
        (["Use uncertain as good"], UNCERTAIN, "Auto", "Auto"),
        (["Target Man if IN bad"], BAD, "Man", "Man"),
    ],
)
def test_manual_fallback(options, state, during, after):
    rig = Controller(STATUS_OPTS=options)
    rig.cycles(IN=signal(50, state))
    assert rig.mode(PID) == during
    rig.cycles(IN=signal(50))
    assert rig.mode(PID) == after


@pytest.mark.parametrize(("options", "after"), [([], "Cas"), (["Next permitted mode if CAS_IN bad"], "Auto")])
def test_auto_fallback(options, after):
    rig = Controller(STATUS_OPTS=options, CAS_IN=signal(50))
    assert rig.settled_mode(CAS) == "Cas"
    rig.cycles(CAS_IN=signal(50, BAD))
    assert rig.mode(PID) == "Auto"
    rig.cycles(CAS_IN=signal(50))
    assert rig.mode(PID) == after


@pytest.mark.parametrize(
    ("option", "retained", "shed"),
    [(1, 0, "Cas"), (2, 0, "Cas"), (3, 0, "Auto"), (4, 0, "Auto"), (5, 0, "Man"), (6, 0, "Man")]
    + [(option, cas, "Cas" if cas else "Auto") for option in (7, 8) for cas in (0, Mode.Cas)],
)
def test_shedding_when_the_computer_falls_silent(option, retained, shed):
    rig = Controller(SHED_OPT=option, CAS_IN=signal(50))
    assert rig.settled_mode(RCAS | retained, 2) == shed
    assert rig.status(f"{PID}.RCAS_OUT") == "Good, initialization request"
    rig.cycles(RCAS_IN=signal(55, ACKNOWLEDGE))
    assert (rig.settled_mode(seconds=15), rig.get(f"{PID}.SP.VALUE")) == ("RCas", 55)
    assert rig.settled_mode() == shed
    rig.cycles(RCAS_IN=signal(55, ACKNOWLEDGE))
    assert rig.mode(PID) == ("RCas" if option % 2 else shed)


def test_rout_takes_the_computers_output():
    rig = Controller()
    rig.target(PID, ROUT)
    assert rig.cycles(2, ROUT_IN=signal(12, ACKNOWLEDGE)) == [12, 12]
    assert (rig.mode(PID), rig.get(f"{PID}.ROUT_OUT")) == ("ROut", signal(12, 0xC0))


@pytest.mark.parametrize("unset", [{"BYPASS": 0}, {"SHED_OPT": 0}, {"OUT_HI_LIM": 0}])
def test_a_configuration_error_keeps_it_out_of_service(unset):
    rig = Controller(**unset)
    assert (rig.mode(PID), rig.errors(PID)) == ("OOS", ["Block configuration error", "Out of service"])


@pytest.mark.parametrize(("options", "position"), [([], 50), (["Fault state to value"], 10)])
def test_the_valve_goes_to_its_fault_state_after_fstate_time(options, position):
    rig = Controller(STATUS_OPTS=["IFS if IN bad"])
    rig.set(AO, CAS, FSTATE_TIME=5, FSTATE_VAL=10, IO_OPTS=options)
    rig.advance(6)
    rig.cycles(4, IN=signal(50, BAD))
    assert rig.mode(AO) == "Cas"
    rig.advance(4)
    assert (rig.mode(AO), rig.device("V").valve().position) == ("LO", position)
    assert (rig.status(f"{AO}.BKCAL_OUT"), rig.mode(PID)) == ("Good, fault state active, constant", "IMan")
    rig.cycles(6, IN=signal(50))
    assert (rig.mode(PID), rig.mode(AO)) == ("Auto", "Cas")


def test_the_resource_block_orders_and_clears_the_fault_state():
    rig = Controller()
    rig.set("V.RB", SET_FSTATE="Set")
    rig.advance(2)
    assert (rig.mode(AO), rig.errors("V.RB"), rig.get("V.RB.SET_FSTATE")) == (
        "LO",
        ["Device fault state set"],
        1,
    )
    rig.set("V.RB", CLR_FSTATE="Clear")
    assert (rig.settled_mode(), rig.mode(AO)) == ("Auto", "Cas")


def test_the_ao_scales_ramps_and_inverts():
    rig = Controller()
    rig.set(AO, Mode.Auto, XD_SCALE=scale(20, "mA", 4), IO_OPTS=["Increase to close"], OUT={"VALUE": 12})
    rig.set(AO, SP_RATE_UP=1, SP={"VALUE": 75})
    rig.advance(10)
    assert rig.get(f"{AO}.PV.VALUE") == pytest.approx(60, abs=1)
    rig.advance(20)
    assert (rig.get(f"{AO}.OUT.VALUE"), rig.get(f"{AO}.READBACK.VALUE"), rig.get(f"{AO}.PV.VALUE")) == (
        8,
        8,
        75,
    )


def test_a_stuck_valve_fails_its_readback_and_a_stopped_transducer_opens_the_cascade():
    rig = Controller()
    rig.device("V").plant(Fault.STUCK_VALVE)
    rig.cycles(3, IN=signal(40))
    assert (rig.get(f"{AO}.PV.VALUE"), rig.errors(AO)) == (50, ["Readback check failed"])
    rig.target("V.TB1", Mode.OOS)
    assert (rig.settled_mode(), rig.mode(AO), rig.errors(AO)) == ("IMan", "IMan", ["Output failure"])
