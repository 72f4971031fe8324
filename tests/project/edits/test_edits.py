from dataclasses import replace

import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.model import Cable, Device, Loop, Network, Port, SavedSchedule, Trend, WorkRecord
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.text import dumps
from tests.support.projects import EJA, everything, flow_segment, link, plant


@pytest.fixture
def project():
    """With a reference of every kind, and an untagged block that another loop reads."""
    segment = flow_segment()
    loop = replace(
        segment.loops[0],
        trends=(Trend(Port("FI-101", "OUT")),),
        pins={"FI-101": 0, "FI-101.OUT": 100},
        positions={"FI-101": (1, 2)},
    )
    other = Loop("P", blocks=("FT-101.AI2",), links=(link("FT-101.AI2.OUT -> FIC-101.FF_VAL"),))
    schedule = SavedSchedule({"FI-101": 0, "FI-101.OUT": 100, "FT-101.AI2": 100, "FT-101.AI2.OUT": 200})
    segment = replace(segment, loops=(loop, other), network=Network(primary="FT-101"), schedule=schedule)
    project = edits.with_segment(plant(), segment)
    for where in ("FI-101.HI_LIM", "FT-101", "SEG-01", "F-101"):
        project = edits.waive(project, "code", where, "Known")
    return edits.add_record(project, WorkRecord("calibration", "FT-101", "2026-01-01", "", "ok"))


@pytest.mark.parametrize(
    ("old", "rename"),
    [
        ("FT-101", lambda p: edits.rename_device(p, "SEG-01", "FT-101", " NEW.1 ")),
        ("FI-101", lambda p: edits.rename_block(p, "SEG-01", "FT-101", "AI1", "NEW.1")),
        ("F-101", lambda p: edits.rename_loop(p, "SEG-01", "F-101", "NEW.1")),
        ("SEG-01", lambda p: edits.rename_segment(p, "SEG-01", "NEW.1")),
    ],
)
def test_every_reference_follows_a_new_name(project, old, rename):
    renamed = rename(project)
    assert dumps(renamed).replace('"', "") == dumps(project).replace(old, "NEW.1").replace('"', "")
    assert renamed.segments[1] is project.segments[1]


def test_a_name_that_only_begins_alike_stays(project):
    project = edits.waive(edits.rename_device(project, "SEG-02", "FT-201", "FT-101.B"), "c", "FT-101.B", "r")
    assert edits.rename_device(project, "SEG-01", "FT-101", "X").waivers[-1].where == "FT-101.B"


def test_tagging_a_block_moves_its_wires(project):
    segment = edits.tag_block(project.segments[0], "FT-101", "AI2", "PI-101")
    assert segment.loops[1].links == (link("PI-101.OUT -> FIC-101.FF_VAL"),)
    assert edits.tag_block(segment, "FT-101", "AI2", "").loops == project.segments[0].loops


@pytest.mark.parametrize(
    ("tag", "words"),
    [
        ("FIC-201", "already in use"),
        ("", "empty"),
        ("X" * 33, "33 characters"),
        ("Ü", "ASCII"),
        ("A->B", "wire"),
    ],
)
def test_a_tag_that_cannot_work_is_refused(project, tag, words):
    with pytest.raises(InputError, match=words):
        edits.rename_device(project, "SEG-01", "FT-101", tag)


def test_removing_a_device_leaves_no_reference(project):
    segment = edits.remove_device(project.segments[0], "FT-101")
    text = dumps(replace(plant(0), segments=(segment,)))
    assert "FT-101" not in text
    assert "FI-101" not in text
    assert (len(segment.loops[0].links), len(segment.wiring.cables)) == (2, 2)


def test_a_cable_that_runs_through_a_removed_device_stays_whole():
    segment = flow_segment()
    cables = (Cable("supply", "FT-101", 10), Cable("FT-101", "FV-101", 20))
    segment = edits.remove_device(replace(segment, wiring=replace(segment.wiring, cables=cables)), "FT-101")
    assert segment.wiring.cables == (Cable("supply", "JB at FT-101", 10), Cable("JB at FT-101", "FV-101", 20))


def test_removing_a_loop_keeps_the_blocks_and_drops_wires_to_them(project):
    segment = edits.remove_loop(project.segments[0], "F-101")
    assert segment.loops == (Loop("P", blocks=("FT-101.AI2",)),)
    assert segment.devices == project.segments[0].devices
    assert list(segment.schedule.starts) == ["FT-101.AI2", "FT-101.AI2.OUT"]


def test_addresses():
    segment = flow_segment()
    assert (edits.free_address(segment), edits.free_address(segment, link_master=True)) == (0xF7, 0x14)
    assert (
        edits.free_address(replace(segment, network=Network(first_unpolled=0xF6, unpolled_count=2))) == 0xF3
    )
    assert edits.add_device(segment, Device("N", EJA)).devices[-1].address == 0xF7
    for address, words in ((0xF4, "FV-101 already has"), (0xF8, "20 to 247")):
        with pytest.raises(InputError, match=words):
            edits.set_address(segment, "FT-101", address)


def test_a_block_belongs_to_one_loop(project):
    with pytest.raises(InputError, match="already in the loop F-101"):
        edits.add_to_loop(project.segments[0], "P", "FI-101")


def test_duplicating_a_loop_copies_its_devices_under_one_new_number(project):
    copied, name = edits.duplicate_loop(project, "SEG-01", "F-101")
    segment = copied.segments[0]
    assert name == "F-102"
    assert [(d.tag, d.address) for d in segment.devices[2:]] == [("FT-102", 0xF7), ("FV-102", 0xF6)]
    assert segment.loops[-1].links == tuple(
        link(str(k).replace("101", "102")) for k in segment.loops[0].links
    )
    assert segment.devices[3].blocks["PID1"].parameters == segment.devices[1].blocks["PID1"].parameters
    assert edits.duplicate_loop(copied, "SEG-01", "F-101", "SEG-02")[1] == "F-103"


def test_a_duplicate_is_not_the_same_physical_device():
    project, tag = edits.duplicate_device(everything(), "Süd", "T.1")
    copy = edits.find_device(project.segments[0], tag)
    assert (tag, copy.blocks["AI1"].tag, copy.device_id, copy.entries.vcrs, copy.address) == (
        "T.2",
        "A.2",
        "",
        {},
        0x14,
    )


def test_names_for_copies():
    assert edits.next_names(["PT-009-AI1", "Pump"], {"Pump-2"}) == {
        "PT-009-AI1": "PT-011-AI1",
        "Pump": "Pump-3",
    }
    assert (edits.free_name("SEG-01", {"SEG-01", "SEG-02"}), edits.free_name("A", set())) == ("SEG-03", "A")


def test_setting_and_clearing_members():
    segment = flow_segment()
    block = resolve(segment, Library()).blocks["FI-101"]

    def parameters():
        return segment.devices[0].blocks["AI1"].parameters

    segment = edits.set_parameter(segment, block, "out_scale.units_index", "l/min")
    segment = edits.set_parameter(segment, block, "L_TYPE", 1)
    assert parameters()["OUT_SCALE"] == {"EU_100": 250.0, "EU_0": 0.0, "UNITS_INDEX": "L/min"}
    assert parameters()["L_TYPE"] == "Direct"
    for member in ("EU_100", "EU_0", "UNITS_INDEX"):
        assert "OUT_SCALE" in parameters()
        segment = edits.clear_parameter(segment, block, f"OUT_SCALE.{member}")
    assert "OUT_SCALE" not in parameters()


@pytest.mark.parametrize(
    ("name", "value", "words"),
    [("HI_LIMM", 1, "Did you mean HI_LIM"), ("ST_REV", 1, "read-only"), ("HI_LIM", "x", "FI-101: HI_LIM")],
)
def test_a_setting_that_cannot_be_is_refused(name, value, words):
    segment = flow_segment()
    with pytest.raises(InputError, match=words):
        edits.set_parameter(segment, resolve(segment, Library()).blocks["FI-101"], name, value)


def test_a_waiver_needs_a_reason_and_replaces_an_earlier_one(project):
    with pytest.raises(InputError, match="reason"):
        edits.waive(project, "code", "FT-101", " ")
    waivers = edits.waive(project, "code", "FT-101", "Better").waivers
    assert [waiver.reason for waiver in waivers if waiver.where == "FT-101"] == ["Better"]
