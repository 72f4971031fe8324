"""Download, compare and why cover the settings that a link master would use as the LAS."""

from dataclasses import replace

import pytest

from fbconfig.project import edits
from fbconfig.project.model import Network
from fbconfig.project.opened import open_project


@pytest.fixture
def plant(serving):
    plant = serving("backup-master.toml", valve="PV-1")
    assert plant.download().status == 0
    plant.settle(60)
    return plant


def spoil(plant, **settings):
    master = plant.simulation.device("PV-1").master
    master.settings = replace(master.settings, **settings)


def restart_under_the_backup(plant):
    plant.simulation.let_interface_lead(False)
    plant.simulation.device("PT-1").restart()
    plant.bus.sleep(20)


def test_a_device_returns_under_a_backup_that_was_only_downloaded(plant):
    assert plant.run("compare", plant.project).status == 0
    restart_under_the_backup(plant)
    assert plant.modes("PI-1", "PIC-1") == ["Auto", "Auto"]


def test_drift_of_a_backup_is_shown_and_mended_without_a_move(plant):
    spoil(plant, slot_time=99)
    compared = plant.run("compare", plant.project, "--json")
    assert [each["where"] for each in compared.json["differences"]] == ["PV-1 link settings"]
    assert plant.download("--block", "PIC-1", "--json").json["writes"] == 0
    assert plant.download("--json").json["writes"] == 1
    assert plant.run("compare", plant.project).status == 0
    assert plant.travel(10) < 0.1


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"first_unpolled": 0x25, "unpolled_count": 100}, "PV-1, does not poll the addresses 0x25"),
        ({"inter_pdu_delay": 1}, "an inter-PDU delay of 1"),
    ],
)
def test_why_names_the_settings_that_shut_a_device_out(plant, settings, words):
    spoil(plant, **settings)
    restart_under_the_backup(plant)
    for block in ("PIC-1", "PI-1"):
        said = plant.run("why", block, "--project", plant.project)
        assert words in said.out + said.err and "wiring" not in said.out + said.err
    assert "PV-1 link settings" in plant.run("compare", plant.project).out
    plant.run("commission", plant.project, "--yes")
    plant.bus.sleep(20)
    assert plant.modes("PI-1") == ["Auto"]


def test_the_projects_own_settings_are_downloaded_and_its_primary_is_compared(plant):
    opened = open_project(plant.project)
    segment = replace(opened.project.segments[0], network=Network(slot_time=40, primary="PV-1"))
    opened.save(edits.with_segment(opened.project, segment))
    assert plant.download().status == 0
    assert plant.simulation.interface.master.settings.slot_time == 40
    assert plant.simulation.device("PV-1").master.settings.slot_time == 40
    compared = plant.run("compare", plant.project, "--json")
    assert [each["where"] for each in compared.json["differences"]] == ["primary link master"]
