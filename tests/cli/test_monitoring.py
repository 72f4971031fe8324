import csv

import pytest

from fbconfig.online.live.guard import GuardedBus
from fbconfig.project.edits import tag_block
from fbconfig.project.edits.free_blocks import set_trend
from fbconfig.project.model import Port, Project, Trend
from fbconfig.project.storage import store
from fbconfig_app.cli import buses
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import Fault
from tests.support.loops import with_vendors_devices
from tests.support.plants import Plant, cascade, with_values

BUS = ("--bus", "plant:")


@pytest.fixture
def plant(monkeypatch, tmp_path):
    """One simulator on the virtual clock, which outlives each command."""
    segment = with_values(with_vendors_devices(cascade().segments[0]), {"FI-1.ACK_OPTION": []})
    segment = set_trend(segment, "L-1", Port("FI-1", "OUT"), Trend(Port("FI-1", "OUT")))
    plant = Plant.running(tag_block(segment, "PT-2", "AI1", "=PI.2"))
    plant.project = tmp_path / "plant.toml"
    store.save(Project(segments=(plant.segment,)), plant.project)
    monkeypatch.setattr(plant.bus, "close", lambda: None)
    monkeypatch.setattr(buses, "connect", lambda _, options: GuardedBus(plant.bus, options.read_only))
    return plant


def test_monitor_prints_and_records_without_a_project_or_a_write(cli, plant, tmp_path):
    writes, file = plant.bus.writes, tmp_path / "log.csv"
    done = cli("monitor", *BUS, "PIC-2", "=PI.2.OUT", "--seconds", 4, "--interval", 2, "--csv", file)
    heading, *lines = done.out.splitlines()
    assert heading.split() == [
        "Time",
        "PIC-2.MODE_BLK.ACTUAL",
        "PIC-2.PV",
        "PIC-2.SP",
        "PIC-2.OUT",
        "=PI.2.OUT",
    ]
    assert len(lines) == 3 and all("Auto" in line and "60.0 %" in line for line in lines)
    rows = list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == 15 and rows[4]["Signal"] == "'=PI.2.OUT"
    assert [rows[2][key] for key in ("Signal", "Value", "Unit")] == ["PIC-2.SP", "60", "%"]
    assert (done.status, plant.bus.writes) == (0, writes)

    samples = cli("monitor", *BUS, "P-2", "--project", plant.project, "--json").json["samples"]
    assert {sample["signal"].rsplit(".", 1)[0] for sample in samples} >= {"=PI.2", "PIC-2", "PY-2"}


def test_monitor_ends_cleanly_on_ctrl_c(cli, plant, monkeypatch, tmp_path):
    def sleep(seconds):
        if seconds:
            raise KeyboardInterrupt

    monkeypatch.setattr(plant.bus, "sleep", sleep)
    done = cli("monitor", *BUS, "FI-1.OUT", "--interval", 60, "--csv", tmp_path / "log.csv")
    assert (done.status, len((tmp_path / "log.csv").read_text(encoding="utf-8").splitlines())) == (0, 2)


def test_monitor_takes_the_devices_trends_and_refuses_what_it_cannot_do(cli, plant):
    samples = cli("monitor", *BUS, "--device-trends", "--seconds", 20, "--json").json["samples"]
    assert len(samples) >= 16 and {sample["signal"] for sample in samples} == {"FI-1.OUT (device)"}
    for words, reason in (
        (["PIC-2", "--device-trends"], "No device sends a trend of PIC-2, only of FI-1.OUT"),
        ([], "Name what to monitor"),
        (["FI-1.OUTT"], "Did you mean OUT?"),
        (["FI-1", "--interval", "nan"], "above 0"),
    ):
        done = cli("monitor", *BUS, *words)
        assert done.status == 2 and reason in done.err


def test_alarms_are_received_filtered_and_acknowledged(cli, plant):
    assert cli("alarms", *BUS, "--priority", 3).out == "No alarm matches.\n"
    plant.simulation.device("FT-1").sensor(1).hold(95)
    found = cli("alarms", *BUS, "--watch", 10, "--priority", 3, "--json").json
    assert [(a["block"], a["parameter"], a["state"], a["acknowledged"]) for a in found["alarms"]] == [
        ("FI-1", "HI_ALM", "active", False)
    ]
    assert found["alerts"] == found["alarms"]
    assert cli("alarms", *BUS, "high", "--acknowledge", "--yes", "--visitor").status == 1
    done = cli("alarms", *BUS, "high", "--acknowledge", "--yes")
    assert "Acknowledged 1 alarm." in done.err and "unacknowledged" not in done.out
    assert plant.read("FI-1.HI_ALM.UNACKNOWLEDGED") == "Acknowledged"


def test_a_missing_device_is_never_passed_over(cli, plant):
    plant.simulation.device("FT-1").set_power(False)
    plant.bus.sleep(10)
    done = cli("alarms", *BUS, "--project", plant.project)
    assert done.status == 3 and "FT-1 is not running on the bus" in done.err
    done = cli("health", *BUS, "--project", plant.project)
    assert done.status == 1 and "FT-1: Unknown" in done.out


def test_health_and_its_map(cli, plant):
    assert cli("health", *BUS).status == 0
    plant.simulation.device("PT-7").plant(Fault.SENSOR_FAILURE)
    plant.bus.sleep(3)
    done = cli("health", *BUS, "PT-7")
    assert done.status == 1 and "PT-7: Failure\n  RB-7.FD_FAIL_ACTIVE: Meter body fault [Failure]" in done.out
    change = ("--map", "Meter body fault=offspec", "--mask", "meter body fault", "--yes", "--json")
    conditions = cli("ne107", "PT-7", *BUS, *change).json["conditions"]
    assert conditions[1] == {
        "name": "Meter body fault",
        "categories": ["Out of specification"],
        "masked": True,
    }
    plant.bus.sleep(3)
    assert cli("health", *BUS, "PT-7", "--json").json["devices"][0]["status"] == "Out of specification"
    for text, reason in (
        ("Meter body fault=f", "no NE 107 category"),
        ("Meter bdy fault=none", "Meter body fault"),
    ):
        done = cli("ne107", "PT-7", *BUS, "--map", text)
        assert done.status == 2 and reason in done.err


def test_monitor_over_tcp(cli):
    with serve(Plant.running().bus) as server:
        (sample,) = cli("monitor", "--bus", server.url, "PIC-2.SP", "--json").json["samples"]
    assert (sample["value"], sample["unit"]) == (60, "%")
