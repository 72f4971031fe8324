"""What someone else does before or during a change is never undone by it."""

import io
from pathlib import Path

import pytest

from fbconfig.protocol.datatypes import Mode
from fbconfig_app import demo
from tests import DATA


def target(plant, device, slot):
    return plant.held(device, slot)["MODE_BLK"]["TARGET"]


@pytest.mark.parametrize("stopped", [("PIC-102",), ("PY-102", "PV-102.TB1"), ("PV-102.RB",)])
@pytest.mark.parametrize("changed", ["PI-102.TAG_DESC", "PIC-102.TAG_DESC"])
def test_a_block_that_is_stopped_for_maintenance_stays_so(at_work, stopped, changed):
    plant = at_work()
    for tag in stopped:
        plant.select(tag, "OOS")
    plant.edit({changed: "Steam"})
    outcome = plant.download()
    assert outcome.status == 0, outcome.err
    plant.bus.sleep(10)
    assert plant.modes(*stopped) == ["OOS"] * len(stopped)
    assert (plant.read(changed), plant.read("PIC-102.SP.VALUE")) == ("Steam", 8)
    assert "stays out of service" in outcome.out + outcome.err


def test_a_loop_check_looks_again_after_its_question(at_work, monkeypatch):
    plant = at_work()
    plant.select("PIC-102", "Man")
    plant.settle(5)
    plant.simulation.device("PT-102").simulate_jumper = True

    class Answer(io.StringIO):
        def readline(self):
            plant.select("PIC-102", "Auto")
            return "y\n"

    monkeypatch.setattr("sys.stdin", Answer())
    writes = plant.bus.writes
    outcome = plant.run("loop-check", "PI-102")
    assert (outcome.status, plant.bus.writes) == (1, writes)
    assert "PIC-102" in outcome.err and "Auto" in outcome.err
    assert plant.travel() < 0.5


@pytest.mark.parametrize("found", ["Man", "Auto"])
def test_a_loop_check_stops_when_the_operator_selects_auto(at_work, found):
    plant = at_work(timed=True)
    plant.select("PIC-102", found)
    plant.settle(5)
    simulate = lambda: plant.held("PT-102", "AI1")["SIMULATE"]["ENABLE_DISABLE"] == 2  # noqa: E731
    acted = plant.when(simulate, lambda: plant.select("PIC-102", "Auto"))
    plant.simulation.device("PT-102").simulate_jumper = True
    outcome = plant.run("loop-check", "PI-102", "--yes")
    assert (acted.is_set(), outcome.status) == (True, 1), outcome.err
    assert "PIC-102" in outcome.err and "Auto" in outcome.err
    assert plant.travel() < 2
    assert (simulate(), plant.modes("PIC-102")) == (False, ["Auto"])


def test_a_controller_that_is_stopped_during_a_trim_stays_so(serving):
    plant = serving(DATA / "cascade.toml", valve="FV-1")
    assert plant.download().status == 0
    plant.settle(600)
    acted = plant.when(lambda: target(plant, "FT-1", "TB1") == Mode.OOS, lambda: plant.select("FIC-1", "OOS"))
    applied = plant.read("FT-1.TB1.PRIMARY_VALUE.VALUE")
    outcome = plant.run("trim", "FT-1", "upper", "--value", applied, "--yes")
    assert acted.is_set(), outcome.err
    assert plant.travel() < 0.5
    assert plant.modes("FIC-1", "FI-1") == ["OOS", "Auto"]


def test_a_cut_downloads_entry_ends_once_someone_has_run_the_loop(at_work):
    plant = at_work()
    plant.edit({"PIC-102.PV_SCALE.DECIMAL": 1})
    plant.bus.fault = lambda *_: "cut" if target(plant, "PV-102", "PID1") == Mode.OOS else None
    assert plant.download().status != 0
    plant.bus.fault = None
    plant.select("PIC-102", "Auto")
    plant.select("PY-102", "Cas", "Auto")
    plant.operate("PIC-102", "SP.VALUE", 3.0)
    plant.settle()
    plant.select("PIC-102", "OOS")
    assert plant.download().status == 0
    plant.bus.sleep(10)
    assert (plant.read("PIC-102.SP.VALUE"), plant.modes("PIC-102")) == (3, ["OOS"])
    assert plant.travel() < 0.5


@pytest.mark.parametrize("words", [("replace", "PT-203"), ("download",), ("commission",)])
def test_another_segments_project_is_refused(cli, serving, tmp_path, words):
    plant = serving(Path(demo.__file__).with_name("plant.toml"))
    assert plant.download().status == 0
    other = tmp_path / "other.toml"
    other.write_bytes((DATA / "running/other-segment.toml").read_bytes())
    writes = plant.bus.writes
    outcome = plant.run(words[0], other, *words[1:], "--yes")
    assert (outcome.status, plant.bus.writes) == (1, writes), outcome.err
    assert "another segment" in outcome.err
