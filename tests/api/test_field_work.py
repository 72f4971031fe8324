"""A script scans, commissions, uploads and runs methods, under the executor's rules."""

import pytest

from fbconfig import api
from fbconfig.project.storage.store import load
from tests.support import workshop

TRAVEL = ("FV-1.TB1", "travel_calibration")


@pytest.fixture
def project(tmp_path):
    (path := tmp_path / "plant.toml").write_text(workshop.TEXT, encoding="utf-8")
    return api.open_project(path)


@pytest.fixture
def plant(monkeypatch):
    """Every connection reaches this running segment."""
    plant = workshop.running()
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    monkeypatch.setattr(plant.bus, "close", lambda: None)
    return plant


def states(bus):
    return {node.planned: node.state for node in bus.scan() if node.planned}


def test_devices_as_shipped_are_commissioned(project, tmp_path):
    with api.connect("sim:?factory=1", project) as bus:
        before = bus.scan()
        assert bus.commission(dry_run=True).steps and bus.scan() == before
        with pytest.raises(api.InputError, match="no device FT-9"):
            bus.commission({"FT-9": "1"})
        chosen = next(node.device_id for node in before if node.model == "ST 700")
        assert bus.commission({"LT-2": chosen}, devices="LT-2").devices == {"LT-2": chosen}
        assert [tag for tag, state in states(bus).items() if state == "matched"] == ["LT-2"]
        assert bus.commission().problems == []
        assert set(states(bus).values()) == {"matched"}
        assert bus.download().verified
    assert [record.tag for record in load(tmp_path / "plant.toml").records][:2] == ["LT-2", "FT-1"]


def test_commissioning_does_not_end_a_running_loop_unasked(project, plant, tmp_path):
    (path := tmp_path / "moved.toml").write_text(workshop.TEXT.replace("0xF2", "0xE2"), encoding="utf-8")
    before = workshop.targets(plant)
    with api.connect("sim:", api.open_project(path)) as bus:
        with pytest.raises(api.WouldMoveError):
            bus.commission()
        assert (workshop.targets(plant), states(bus)["FV-1"]) == (before, "wrong address")
        done = bus.commission(allow_moves=True)
        assert "FY-1" in [effect.where for effect in done.effects]
        assert states(bus)["FV-1"] == "matched"


def test_a_visitor_and_a_guest_do_not_commission(project):
    visitor = api.connect("sim:?factory=1", project, visitor=True)
    with visitor, pytest.raises(api.RefusedError, match="visitor mode"):
        visitor.commission()
    with api.connect("sim:?factory=1", project) as bus:
        before = bus.scan()
        project.hand_over("The DCS")
        with pytest.raises(api.RefusedError, match="The DCS"):
            bus.commission()
        assert bus.scan() == before


def test_an_upload_downloads_without_a_write(plant, tmp_path):
    project = api.new_project(tmp_path / "found.toml")
    with api.connect("sim:", visitor=True) as bus:
        assert {node.state for node in bus.scan()} == {"host", "new"}
        with pytest.raises(api.InputError, match="needs a project"):
            bus.upload()
        assert bus.upload(project, dry_run=True).changes and project.segments == []
        bus.upload(project)
    assert (project.segment("SEG-01").get("FIC-1.GAIN"), (tmp_path / "found.toml").exists()) == (0.5, False)
    with api.connect("sim:", project) as bus:
        assert bus.download().writes == 0
        bus.write("FIC-1.GAIN", 0.75)
        assert [change.where for change in bus.upload().changes] == ["FIC-1"]
        assert bus.compare() == []


def test_a_download_takes_the_edits_made_since_connecting(project, plant):
    with api.connect("sim:", project) as bus:
        project.segment().set("FIC-1.GAIN", 0.25)
        assert "FIC-1.GAIN: 0.5 -> 0.25" in bus.download().changes
        assert plant.read("FIC-1.GAIN") == 0.25
        project.segment().set("FI-1.OUT_SCALE.EU_100", 500)
        with pytest.raises(api.RefusedError):
            bus.download()
        assert plant.read("FI-1.OUT_SCALE.EU_100") == 250


def test_a_written_letter_is_a_degree(plant):
    with api.connect("sim:") as bus:
        for typed, read in (("C", "°C"), ("coulomb", "coulomb")):
            bus.write("FT-1.AI2.OUT_SCALE.UNITS_INDEX", typed)
            assert bus.read("FT-1.AI2.OUT_SCALE.UNITS_INDEX") == read


def test_a_method_that_moves_a_running_valve_needs_consent(project, plant):
    before = workshop.targets(plant)
    with api.connect("sim:", project, visitor=True) as bus, pytest.raises(api.RefusedError, match="visitor"):
        bus.run_method(*TRAVEL, "ok", allow_moves=True)
    with api.connect("sim:", project) as bus:
        assert [(m.name, m.refusal) for m in bus.methods("FV-1.TB1")] == [("travel_calibration", "")]
        for consent in ({}, {"leave_manual": True}):
            with pytest.raises(api.WouldMoveError):
                bus.run_method(*TRAVEL, "ok", **consent)
        assert bus.run_method(*TRAVEL, "ok", allow_moves=True, dry_run=True).effects[-1].where == "FY-1"
        unanswered = bus.run_method(*TRAVEL, allow_moves=True)
        assert (unanswered.passed, "No answer is left" in unanswered.message) == (False, True)
        assert (plant.read("FV-1.TB1.TRAVEL_CAL_STATE"), workshop.targets(plant)) == ("Never run", before)
        done = bus.run_method(*TRAVEL, ["ok", 5], who="Kim", allow_moves=True)
    assert done.passed and done.shown[0].startswith("The valve will close fully")
    assert done.notices[-1] == "These answers were not used: 5."
    assert (api.records(project)[-1], done.record.who) == (done.record, "Kim")
