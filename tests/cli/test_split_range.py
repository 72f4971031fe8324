"""A change upstream of a splitter, as typed, with an operator at work or a process that dies."""

import pytest

from fbconfig.project.model import Project
from fbconfig.project.storage.text import dumps
from fbconfig.protocol.datatypes import Mode
from tests.cli.test_nothing_left import interrupt
from tests.support.strategies import strategy

CHANGE = "PIC-1.PV_SCALE.DECIMAL=3"


@pytest.fixture
def plant(serving, tmp_path):
    """The first valve is open, and the second, which is watched, at 40 %."""
    source = tmp_path / "source" / "split-range.toml"
    source.parent.mkdir()
    source.write_text(dumps(Project("Split range", segments=(strategy("split-range"),))), "utf-8")
    plant = serving(source, valve="PV-2")
    plant.edit({"PY-1.IO_OPTS": ["Fault state to value"], "PY-2.IO_OPTS": ["Fault state to value"]})
    assert plant.download().status == 0
    plant.settle(100)
    return plant


def is_stopped(plant):
    return plant.held("PV-1", "PID1")["MODE_BLK"]["TARGET"] == Mode.OOS


def test_both_valves_stay_after_a_kill_and_recover_releases_them(plant):
    interrupt(plant, ["write", CHANGE], is_stopped, "kill")
    plant.bus.sleep(20)
    assert plant.modes("PY-1", "PY-2") == ["Man", "Man"]
    assert plant.run("recover", "--yes").status == 0
    assert plant.travel() < 0.5
    assert plant.modes("PIC-1", "PX-1", "PY-1", "PY-2") == ["Auto", "Cas", "Cas", "Cas"]


def test_a_valve_that_is_moved_by_hand_stays_in_man_and_the_other_is_released(plant):
    plant.when(
        lambda: plant.held("PV-1", "PID1")["PV_SCALE"]["DECIMAL"] == 3,
        lambda: plant.operate("PY-2", "OUT.VALUE", 45.0),
    )
    assert plant.write(CHANGE).status == 0
    plant.bus.sleep(5)
    assert (plant.modes("PY-1", "PY-2"), plant.position) == (["Cas", "Man"], pytest.approx(45))
