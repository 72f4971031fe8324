"""What a spare gets of the old device's values, and what it does not."""

import pytest

from fbconfig.library.store.library import Library
from fbconfig.project.opened import open_project
from tests import DATA

COUNTS = "PV-1.TB1.TRAVEL_CAL_COUNTS"


def swap(plant, tag="PV-1", key=None):
    plant.simulation.swap_device(plant.simulation.device(tag), key and Library().get(key))
    plant.bus.sleep(20)


def settings(plant, slot):
    return open_project(plant.project).project.segments[0].devices[1].blocks[slot].parameters


@pytest.mark.parametrize("options", [(), ("--carry", "*.TRAVEL_CAL_COUNTS")])
@pytest.mark.parametrize("uploaded", [(), ("--calibration",)])
def test_a_calibration_reaches_a_spare_only_on_request(positioner, uploaded, options):
    assert positioner.write(f"{COUNTS}=4711", "PV-1.TB1.DEAD_BAND=0.5", "--allow-moves").status == 0
    assert positioner.run("upload", positioner.project, *uploaded).status == 0
    swap(positioner)
    outcome = positioner.run("replace", positioner.project, "PV-1", "--yes", *options)
    if options and not uploaded:
        assert (outcome.status, "no calibration or own value" in outcome.err) == (2, True)
        return
    assert outcome.status == 0, outcome.err
    assert positioner.read(COUNTS) == (4711 if options else 0)
    assert positioner.read("PV-1.TB1.DEAD_BAND") == 0.5
    assert (f"{COUNTS} = 4711" in outcome.err) == bool(uploaded)


def test_a_command_is_no_setting(cli, positioner):
    text = positioner.project.read_text("utf-8")
    block = "[segments.devices.blocks.AO1]"
    positioner.project.write_text(
        text.replace(block, f'[segments.devices.blocks.TB1]\nSEEK_STOPS = "Start"\n{block}'), "utf-8"
    )
    writes = positioner.bus.writes
    assert "command-as-setting" in cli("check", positioner.project, "--json").out
    assert positioner.download().status == 1
    outcome = positioner.write("PV-1.TB1.SEEK_STOPS=Start")
    assert (outcome.status, "PY-1 may move" in outcome.err, positioner.bus.writes) == (1, True, writes)


def test_stopping_a_positioners_transducer_names_its_valve(positioner):
    effects = positioner.write("PV-1.TB1.MODE_BLK.TARGET=OOS", "--dry-run", "--json").json["effects"]
    assert ("PY-1", "moves") in [(effect["where"], effect["kind"]) for effect in effects]


@pytest.mark.parametrize("is_ticked", [False, True])
def test_a_doubtful_value_is_shown_and_stays_out_of_later_downloads(cli, serving, tmp_path, is_ticked):
    assert cli("library", "add", DATA / "samples").status == 0
    (tmp_path / "source").mkdir()
    text = (DATA / "running/revision-1.toml").read_text("utf-8").replace("ABCDE0/0006", "FFFFFF/00A1")
    (source := tmp_path / "source/level.toml").write_text(text, "utf-8")
    plant = serving(source, valve=None)
    plant.edit({"PT-1.TB1.LEVEL_OFFSET": 0.25, "PT-1.TB1.TANK_HEIGHT": 7.0})
    assert plant.download().status == 0
    assert plant.read("PT-1.TB1.LEVEL_OFFSET") == 0.25
    swap(plant, "PT-1")
    outcome = plant.run("replace", plant.project, "PT-1", "--yes", *["--carry", "*"] * is_ticked)
    assert "PT-1.TB1.LEVEL_OFFSET = 0.25" in outcome.err
    assert plant.download().status == 0
    assert (plant.read("PT-1.TB1.LEVEL_OFFSET"), plant.read("PT-1.TB1.TANK_HEIGHT")) == (0.25 * is_ticked, 7)
    details = open_project(plant.project).project.records[-1].details
    assert details.get("not carried") == (None if is_ticked else {"PT-1.TB1.LEVEL_OFFSET": 0.25})


@pytest.mark.parametrize("by", ["write", "another host"])
@pytest.mark.parametrize("way", ["replace", "commission"])
def test_tuning_that_was_changed_online_is_shown_and_not_lost(positioner, by, way):
    positioner.project.write_text(positioner.project.read_text("utf-8").replace("GAIN = 0.5\n", ""), "utf-8")
    if by == "write":
        assert positioner.write("PIC-1.GAIN=2.5").status == 0
    else:
        positioner.operate("PIC-1", "GAIN", 2.5)
        found = positioner.run("compare", positioner.project, "--json").json["differences"]
        assert found == [{"where": "PIC-1.GAIN", "project": None, "device": 2.5}]
    swap(positioner)
    outcome = positioner.run(way, positioner.project, *["PV-1"] * (way == "replace"), "--yes")
    assert "PIC-1.GAIN was 2.5" in outcome.out + outcome.err
    assert positioner.download().status == 0
    assert positioner.read("PIC-1.GAIN") == settings(positioner, "PID1")["GAIN"] == 2.5


@pytest.mark.parametrize(("planned", "spare", "status"), [(1, 2, 0), (2, 1, 1)])
def test_a_spare_of_another_revision_is_judged_as_a_download_judges_it(cli, serving, planned, spare, status):
    assert cli("library", "add", DATA / "library").status == 0
    plant = serving(f"revision-{planned}.toml", valve=None)
    assert plant.download().status == 0
    swap(plant, "PT-1", f"ABCDE0/0006/0{spare}0101")
    before = plant.project.read_bytes()
    outcome = plant.run("replace", plant.project, "PT-1", "--yes")
    assert outcome.status == status, outcome.err
    assert ("PT-1" in [device.tag for device in plant.simulation.devices]) == (not status)
    assert (plant.project.read_bytes() == before) == bool(status)
    assert status or plant.run("compare", plant.project).status == 0
