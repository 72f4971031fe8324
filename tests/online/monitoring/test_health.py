import pytest

from fbconfig.errors import InputError
from fbconfig.library.values.ne107 import Category
from fbconfig.online.change.executor import execute
from fbconfig.online.change.writes import plan_writes
from fbconfig.online.monitoring.health import plan_sorting, read_health, read_sorting
from fbconfig.online.monitoring.station import Station
from fbconfig.protocol.bus import Vfd
from fbconfig_drivers.simulator import Fault
from tests.support.loops import with_vendors_devices
from tests.support.plants import Plant, cascade, with_values


@pytest.fixture
def plant():
    return Plant.running(with_values(with_vendors_devices(cascade().segments[0]), {"RB-7.FD_FAIL_PRI": 12}))


def health(plant, tag):
    plant.bus.sleep(5)
    station = Station(plant.session())
    return read_health(station.watch, station.session.device(tag))


def texts(found, parameter):
    return [condition.text for condition in found.conditions if condition.parameter == parameter]


def test_a_sound_plant_is_good(plant):
    assert {health(plant, device.tag).status for device in plant.segment.devices} == {Category.GOOD}


def test_a_failed_eja_says_so_in_words_and_the_valve_that_reads_it_stays_good(plant):
    plant.simulation.device("FT-1").plant(Fault.SENSOR_FAILURE)
    found = health(plant, "FT-1")
    assert (found.status, found.is_own) == (Category.FAILURE, False)
    assert texts(found, "DEVICE_STATUS_2") == ["Capsule failure 1 (AL.01)"]
    assert plant.bus.read(0xF1, Vfd.FUNCTION_BLOCKS, 1046) == bytes.fromhex("00000001"), (
        "the manual's table 7.2"
    )
    assert "Input failure" in texts(health(plant, "FV-1"), "BLOCK_ERR")
    assert health(plant, "FV-1").status is Category.GOOD


def test_work_on_a_device_is_a_function_check(plant):
    plant.write("FT-1.TB1.MODE_BLK.TARGET", ["OOS"])
    assert health(plant, "FT-1").status is Category.FUNCTION_CHECK


def test_the_fsm4000s_registers_in_words_but_not_their_history(plant):
    plant.write("FT-8.TB1.EMPTY_PIPE_DETECTOR", 1)
    plant.simulation.device("FT-8").plant(Fault.EMPTY_PIPE)
    (text,) = texts(health(plant, "FT-8"), "ERROR_REGISTER")
    assert "empty" in text.lower()
    plant.simulation.device("FT-8").clear(Fault.EMPTY_PIPE)
    assert health(plant, "FT-8").conditions == ()


def test_a_silent_device_is_unknown_and_never_good(plant):
    station = Station(plant.session())
    device = station.session.device("FT-1")
    plant.simulation.device("FT-1").set_power(False)
    assert read_health(station.watch, device).status_text == "Unknown"


def test_a_device_with_field_diagnostics_follows_its_map_and_mask(plant):
    station = Station(plant.session())
    device = station.session.device("PT-7")
    plant.simulation.device("PT-7").plant(Fault.SENSOR_FAILURE)
    assert (health(plant, "PT-7").status, health(plant, "PT-7").is_own) == (Category.FAILURE, True)
    alerts = [alarm for _ in station.watch.every(1, 10) for alarm in station.listen().alarms]
    assert ("FD_FAIL_ALM", "Meter body fault", 12) in [(a.record, a.detail, a.priority) for a in alerts]

    before = read_sorting(device)
    fault = before.condition_named("meter body fault")
    writes = plan_sorting(device, before, before.mapped(fault, Category.MAINTENANCE).masked(fault, True))
    execute(plan_writes(plant.session(), writes))
    found = health(plant, "PT-7")
    assert found.status is Category.MAINTENANCE
    assert [(c.text, c.masked) for c in found.conditions if c.category] == [("Meter body fault", True)]
    assert plant.read("RB-7.FD_FAIL_ALM.ALARM_STATE").startswith("Clear")


def test_a_device_without_field_diagnostics_has_no_map(plant):
    with pytest.raises(InputError, match="FT-1 has no NE 107 map"):
        read_sorting(plant.session().device("FT-1"))
