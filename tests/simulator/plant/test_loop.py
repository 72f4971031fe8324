"""A loop controls only if every byte of its configuration is right."""

import math

import pytest

from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import Fault
from tests.support.rig import AI, AO, EJA, FB, PID, Rig, flow_loop


def assert_controls(rig, setpoint=100):
    rig.advance(90)
    assert [rig.mode(block) for block in (AI, PID, AO)] == ["Auto", "Auto", "Cas"]
    assert rig.get(f"{PID}.PV.VALUE") == pytest.approx(setpoint, abs=0.1)


def assert_dead(rig):
    rig.advance(90)
    assert rig.mode(PID) != "Auto"
    assert rig.device("FV").valve().position == 0


def test_the_flow_follows_its_setpoint():
    rig = flow_loop()
    assert_controls(rig)
    assert rig.device("FV").valve().position == pytest.approx(16, abs=0.05)  # (100 / 250) squared
    rig.put(f"{PID}.SP.VALUE", 150)
    assert_controls(rig, 150)


def test_it_controls_in_a_device_known_only_by_a_vendors_capabilities_file(vendor):
    perform_import(plan_import([vendor]))
    assert_controls(flow_loop(rig=Rig([AI, PID, AO], library=Library(), FT=EJA, FV="004745/0008/010101")))


@pytest.mark.parametrize("error", [{"address_error": 1}, {"address_error": 0x100}, {"index_error": 1}])
def test_a_wrong_subscriber_kills_the_loop(error):
    rig = flow_loop(**error)
    assert_dead(rig)
    assert rig.status(f"{PID}.IN") == "Bad, no communication, no value"


@pytest.mark.parametrize("missing", [AI, PID, AO, "LAS"])
def test_a_missing_block_start_or_las_entry_kills_the_loop(missing):
    assert_dead(flow_loop(skip=[missing]))


def test_an_input_goes_bad_after_its_stale_limit_and_the_loop_recovers():
    rig = flow_loop(stale_limit=3)
    assert_controls(rig)
    rig.advance(0.5 - rig.segment.now % 0.5 + 0.2)
    rig.device("FT").set_power(False)
    pid = rig.device("FV").block("PID1")
    rig.advance(1.5)
    assert pid.actual == Mode.Auto
    rig.advance(0.5)
    assert pid.actual == Mode.Man
    assert rig.status(f"{PID}.IN") == "Bad, no communication, last value"
    assert rig.device("FV").valve().position == pytest.approx(16, abs=0.1)
    rig.device("FT").set_power(True)
    assert_controls(rig)


def test_a_publication_before_the_end_of_its_block_carries_the_last_cycle():
    def lag(publish_ms):
        rig = flow_loop()
        rig.publications[f"{AI}.OUT"] = type(rig.publications[f"{AI}.OUT"])(
            32 * publish_ms, 32 * 30, rig.publications[f"{AI}.OUT"].elements
        )
        rig.load_las()
        rig.advance(10.4 - rig.segment.now % 0.5)
        source, reader = rig.device("FT").block("AI1"), rig.device("FV").block("PID1")
        return source.values["OUT"]["VALUE"] - reader.values["IN"]["VALUE"]

    assert lag(100) == 0
    assert lag(99) > 0


def test_the_cascade_handshake_step_by_step():
    rig = flow_loop()
    assert_controls(rig)
    rig.target(AO, Mode.Auto)
    rig.put(f"{AO}.SP.VALUE", 40)
    rig.advance(2)
    assert (rig.mode(PID), rig.status(f"{AO}.BKCAL_OUT")) == ("IMan", "Good, not invited")
    assert rig.get(f"{PID}.OUT.VALUE") == 40
    rig.advance(0.5 - rig.segment.now % 0.5 + 0.2)
    rig.target(AO, Mode.Cas | Mode.Auto)
    pid, ao, seen = rig.device("FV").block("PID1"), rig.device("FV").block("AO1"), []
    rig.advance(0.2)
    for _ in range(3):
        seen.append(
            (pid.values["OUT"]["STATUS"] & 0xFC, pid.actual, ao.values["BKCAL_OUT"]["STATUS"], ao.actual)
        )
        rig.advance(0.5)
    assert seen == [
        (0xC0, Mode.IMan, 0xC8, Mode.Auto),
        (0xC4, Mode.IMan, 0xC0, Mode.Cas),
        (0xC0, Mode.Auto, 0xC0, Mode.Cas),
    ]


def test_the_process_is_a_first_order_lag_of_gain_1_and_5_seconds():
    rig = flow_loop(skip=[PID])
    rig.device("FV").block("AO1").set_target(Mode.OOS)
    rig.device("FV").valve().move(60)
    rig.advance(5)
    assert rig.segment.process("L").value == pytest.approx(60 * (1 - math.exp(-1)))
    rig.advance(100)
    assert rig.get("FT.TB1.PRIMARY_VALUE.VALUE") == pytest.approx(60)


def test_a_load_is_controlled_away():
    rig = flow_loop()
    rig.segment.process("L").load = 10
    assert_controls(rig)
    assert rig.device("FV").valve().position == pytest.approx(6, abs=0.05)


def test_other_link_objects_can_change_under_a_running_loop():
    rig = flow_loop(stale_limit=1)
    assert_controls(rig)
    for _ in range(20):
        rig.bus.write(0x15, FB, rig.device("FV").type.layout.links.start + 5, LinkObject().pack())
        assert rig.status(f"{PID}.IN") == "Good"


def test_a_link_object_without_its_vcr_is_a_link_configuration_error():
    rig = flow_loop()
    rig.add_link(rig.device("FV"), LinkObject(rig.index(f"{PID}.FF_VAL"), 7, 0, LinkService.SUBSCRIBER))
    rig.advance(5)
    assert rig.errors(PID) == ["Link configuration error"]


def test_a_sensor_failure_takes_the_controller_to_manual():
    rig = flow_loop()
    assert_controls(rig)
    rig.device("FT").plant(Fault.SENSOR_FAILURE)
    rig.advance(1)
    assert (rig.mode(PID), rig.errors(PID)) == ("Man", ["Input failure"])
    rig.device("FT").clear(Fault.SENSOR_FAILURE)
    assert_controls(rig)


def test_a_positioner_vents_without_power_and_takes_up_its_loop_again():
    rig = flow_loop()
    assert_controls(rig)
    rig.device("FV").set_power(False)
    rig.advance(60)
    assert rig.get(f"{AI}.OUT.VALUE") < 1
    rig.device("FV").set_power(True)
    assert_controls(rig)


def test_a_noisy_bus_loses_publications_within_the_stale_limit():
    rig = flow_loop(stale_limit=6)
    assert_controls(rig)
    pid = rig.device("FV").block("PID1")
    rig.segment.noise = 0.1
    for _ in range(100):
        rig.advance(0.5)
        assert pid.actual == Mode.Auto
    rig.segment.noise = 1
    rig.advance(5)
    assert pid.actual == Mode.Man
