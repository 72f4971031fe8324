"""Carried device types, and moving a device to another type."""

from dataclasses import replace

import pytest

from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.model import Block, Device, Entries, Loop, Project, Segment
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.store import load, save
from tests import DATA
from tests.support.projects import EJA, POSITIONER, flow_segment, link, plant

SAMPLE = "FFFFFF/00A1/010101"
EJA_WITH_PID = "594543/0003/020202"


@pytest.fixture
def source(tmp_path):
    """A text project on a type that only this user's library has."""
    perform_import(plan_import([DATA / "samples"]))
    save(
        Project(segments=(Segment("S", devices=(Device("A", SAMPLE, 32), Device("B", EJA, 33))),)),
        tmp_path / "p.toml",
    )
    return tmp_path / "p.toml"


def test_a_converted_project_opens_on_a_colleagues_machine(source, cli, monkeypatch, tmp_path):
    own = Library().get(SAMPLE)
    assert cli("convert", source, tmp_path / "p.fbproj", "--json").json["carried_types"] == [SAMPLE]
    monkeypatch.setenv("FBCONFIG_HOME", str(tmp_path / "colleague"))
    assert "unknown-type" in cli("check", source, "--json").out
    assert f"{SAMPLE} is not in the library" in cli("convert", source, tmp_path / "bare.fbproj").err
    for old, new in (("p.fbproj", "q.toml"), ("q.toml", "q.fbproj")):
        assert cli("convert", tmp_path / old, tmp_path / new).status == 0
        assert cli("check", tmp_path / new).status == 0
        assert Library(load(tmp_path / new).device_files).get(SAMPLE).blocks == own.blocks


def test_text_carries_types_only_on_request(source, cli, tmp_path):
    for start, name, options, carried in (
        (source, "a.toml", [], []),
        (source, "b.toml", ["--types"], [SAMPLE]),
        (tmp_path / "b.toml", "c.toml", ["--no-types"], []),
    ):
        cli("convert", start, tmp_path / name, *options)
        assert list(load(tmp_path / name).device_files) == carried


def test_a_type_goes_with_its_last_device(source):
    project = edits.carry_types(load(source), Library())
    project = edits.with_segment(project, edits.remove_device(project.segments[0], "A"))
    assert edits.carry_types(project, Library(project.device_files)).device_files == {}


def test_files_that_cannot_be_read_are_not_dropped(source):
    project = replace(load(source), device_files={SAMPLE: {"010101.cff": b"from a later version"}})
    assert edits.carry_types(project, Library(project.device_files)) == project


def test_a_later_revision_keeps_everything():
    segment, lost = edits.change_type(flow_segment(), "FT-101", EJA_WITH_PID, Library())
    assert lost == []
    assert segment == edits.with_device(flow_segment(), replace(flow_segment().devices[0], type=EJA_WITH_PID))


def test_what_does_not_fit_is_listed_and_the_rest_stays():
    library = Library()
    blocks = {"AI1": Block("AI", {"HI_LIM": 5.0, "VENDORS_OWN": 7}), "PID1": Block("PID", {"GAIN": 2.0})}
    device = Device("T", EJA_WITH_PID, 20, link_master=True, blocks=blocks, entries=Entries(vcrs={5: {}}))
    segment = Segment(
        "S", devices=(device,), loops=(Loop("L", 500, ("AI", "PID"), (link("AI.OUT -> PID.IN"),)),)
    )
    segment, lost = edits.change_type(segment, "T", EJA, library)
    assert segment.devices == (Device("T", EJA, 20, blocks={"AI1": Block("AI", {"HI_LIM": 5.0})}),)
    assert segment.loops == (Loop("L", 500, ("AI",)),)
    assert resolve(segment, library).problems == ()
    words = (
        "AI.VENDORS_OWN = 7",
        "GAIN = 2",
        "PID leaves the loop L",
        "AI.OUT -> PID.IN",
        "basic device",
        "by hand",
    )
    for line, expected in zip(lost, words, strict=True):
        assert expected in line


def test_retype_asks_before_it_drops_anything(cli, tmp_path, monkeypatch):
    save(plant(), path := tmp_path / "p.toml")
    monkeypatch.setattr("sys.stdin", None)
    refused = cli("retype", path, "FT-201", POSITIONER)
    assert (refused.status, load(path)) == (1, plant())
    assert "FI-201 leaves the loop F-201" in refused.out
    assert cli("retype", path, "FT-201", POSITIONER, "--yes", "--json").json["saved"]
    assert load(path).segments[1].devices[0].type == POSITIONER
    assert "Did you mean FT-201" in cli("retype", path, "FT-2011", EJA).err
