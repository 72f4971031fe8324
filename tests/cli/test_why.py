import pytest

from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import Fault, SimBus
from tests.support import plants


@pytest.fixture
def plant():
    return plants.Plant.running()


@pytest.fixture
def url(plant):
    with SimBus(plant.simulation, speed=200) as bus, serve(bus) as server:
        yield server.url


def test_the_root_cause_comes_first_and_fix_writes_it(cli, plant, url, monkeypatch):
    monkeypatch.setattr("fbconfig.online.diagnosis.walk._LONGEST_SETTLING", 0.2)
    assert (healthy := cli("why", "--bus", url, "PIC-2", "--json")).status == 0
    assert healthy.json["causes"] == []
    plant.write("PT-2.RB.MODE_BLK.TARGET", ["OOS"])
    plant.simulation.advance(5)
    found = cli("why", "--bus", url, "PIC-2", "--json")
    first = found.json["causes"][0]
    assert (found.status, first["where"]) == (1, "PT-2.RB.MODE_BLK.TARGET")
    assert f"fbconfig write --bus {url} PT-2.RB.MODE_BLK.TARGET=Auto" in cli("why", "--bus", url, "PIC-2").out
    assert cli("why", "--bus", url, "PIC-2", "--fix", "--yes", "--visitor").status == 1
    assert plant.read("PT-2.RB.MODE_BLK.TARGET") == ["OOS"]
    cli("why", "--bus", url, "PIC-2", "--fix", "--yes")
    plant.simulation.advance(5)
    assert "Nothing is wrong" in cli("why", "--bus", url, "PIC-2").out


def test_what_no_write_mends_and_a_block_that_is_not_there(cli, plant, url):
    plant.simulation.device("PT-2").plant(Fault.SENSOR_FAILURE)
    plant.simulation.advance(5)
    refused = cli("why", "--bus", url, "PIC-2", "--fix", "--yes")
    assert refused.status == 1 and "No single write" in refused.err
    missing = cli("why", "--bus", url, "PIC-3")
    assert missing.status == 2 and "PIC-2" in missing.err
