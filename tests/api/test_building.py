"""A script builds and saves a project."""

import shutil

import pytest

from fbconfig import api
from fbconfig.project.storage.store import load
from tests import DATA
from tests.cli.test_sheets import CORRECTIONS, ODD


@pytest.fixture
def project(tmp_path):
    project = api.new_project(tmp_path / "new.toml")
    segment = project.add_segment("S1")
    segment.add_device("PT-1", "ST 700", address=0xF0, description="Drum")
    segment.add_device("PV-1", "FFFFFF/0001/010101", link_master=True)
    return project


def test_a_loop_by_hand_equals_the_commands_template(cli, project, tmp_path):
    project.save()
    shutil.copy(tmp_path / "new.toml", other := tmp_path / "other.toml")
    assert cli("add-loop", other, "single-loop").status == 0
    assert cli("schedule", other, "--pin", "PI-1=40").status == 0
    segment = project.segment()
    segment.tag_block("PT-1.AI1", "PI-1")
    assert segment.add_loop("P-1", ["PI-1", "PV-1.PID1", "PV-1.AO1"]).blocks == ["PI-1", "PIC-1", "PY-1"]
    assert segment.wire("PT-1.AI1.OUT", "PIC-1.IN") == ""
    assert "PY-1.BKCAL_OUT -> PIC-1.BKCAL_IN" in segment.wire("PIC-1.OUT", "PY-1.CAS_IN")
    segment.pin("PI-1", 40)
    assert segment.schedule().starts["PI-1"] == 40
    assert load(tmp_path / "new.toml").segments[0].loops == ()
    project.save()
    assert load(tmp_path / "new.toml").segments == load(other).segments


def test_what_is_added_can_be_read_and_taken_out(project):
    segment = project.segment("S1")
    first, second = segment.devices
    assert (first.address, first.description, second.address, second.blocks["AO1"]) == (
        0xF0,
        "Drum",
        0x14,
        "",
    )
    assert segment.add_block("PT-1", "AI") == "PT-1.AI2"
    loop = segment.add_template("single-loop", {"pv": "PT-1.AI2"}, name="Drum", period_ms=250)
    assert (loop.name, loop.period_ms, segment.devices[0].blocks["AI2"]) == ("Drum", 250, "PI-1")
    segment.set("PI-1.OUT_SCALE", {"EU_0": 0, "units_index": "C"})
    segment.set("PI-1.out_scale.EU_100", 200)
    assert segment.get("PI-1.OUT_SCALE") == {"EU_0": 0, "EU_100": 200, "UNITS_INDEX": "°C"}
    segment.unset("PI-1.out_scale.eu_0")
    assert (segment.get("PI-1.OUT_SCALE.EU_0"), segment.get("PIC-1.GAIN")) == (None, None)
    segment.unwire("PIC-1.OUT", "PY-1.CAS_IN")
    assert segment.loops[0].wires == ["PI-1.OUT -> PIC-1.IN"]
    segment.remove_device("PT-1")
    assert segment.loops[0].blocks == ["PIC-1", "PY-1"]
    segment.remove_loop("Drum")
    assert segment.loops == []


WRONG = {
    "already in use": lambda p, s: s.add_device("PT-1", "EJA"),
    "Did you mean EJA": lambda p, s: s.add_device("PT-2", "EJAA"),
    "PT-1 already has the address": lambda p, s: s.add_device("PT-2", "EJA", address=0xF0),
    "address of add_device.. takes a whole number or None, not '5'": lambda p, s: s.add_device(
        "A", "EJA", address="5"
    ),
    "takes True or False": lambda p, s: s.add_device("A", "EJA", link_master="no"),
    "tag of add_device.. takes a text, not 7": lambda p, s: s.add_device(7, "EJA"),
    "a list in which each is a text": lambda p, s: s.add_loop("L", [1]),
    "named twice": lambda p, s: s.add_loop("L", ["PT-1.AI1", "PT-1.AI1"]),
    "Only function blocks": lambda p, s: s.add_loop("L", ["PT-1.AI1", "PT-1.RB"]),
    "period is from 1": lambda p, s: s.add_loop("L", [], period_ms=0),
    "no block PT-1.AI7": lambda p, s: s.tag_block("PT-1.AI7", "PI-1"),
    "The templates are": lambda p, s: s.add_template("triple"),
    "The parts are pv": lambda p, s: s.add_template("indication", {"level": "PT-1.AI1"}),
    "needs a free OS block": lambda p, s: s.add_template("split-range"),
    "Did you mean GAIN": lambda p, s: s.set("PV-1.PID1.GAIM", 1),
    "names no parameter": lambda p, s: s.set("PV-1.PID1", 1),
    "GAIN": lambda p, s: s.set("PV-1.PID1.GAIN", None),
    "OUT_SCALE": lambda p, s: s.set("PT-1.AI1.OUT_SCALE", {1: object()}),
    "t/h or STon/h": lambda p, s: s.set("PT-1.AI1.OUT_SCALE.UNITS_INDEX", "tph"),
    "in no loop": lambda p, s: s.wire("PT-1.AI1.OUT", "PV-1.PID1.IN"),
    "names no input or output": lambda p, s: s.wire("OUT", "IN"),
    "has no wire": lambda p, s: s.unwire("PT-1.AI1.OUT", "PV-1.PID1.IN"),
    "is not pinned": lambda p, s: s.pin("PI-1", None),
    "from 0 to 3600": lambda p, s: s.schedule(seconds=float("nan")),
    "already a segment": lambda p, s: p.add_segment("S1"),
    "no segment S2": lambda p, s: p.segment("S2"),
    "cannot be read as Colour": lambda p, s: p.import_list("a.csv", columns={"A": "Colour"}),
    "a.csv cannot be read": lambda p, s: p.import_list("a.csv"),
    "takes a Project or None": lambda p, s: api.connect("sim:", "new.toml"),
    "takes a text or a path": lambda p, s: api.open_project(None),
    "at least one path": lambda p, s: api.add_device_files([]),
}


@pytest.mark.parametrize("words", WRONG)
def test_a_wrong_argument_is_named_and_changes_nothing(project, tmp_path, words):
    project.save()
    before = (tmp_path / "new.toml").read_bytes()
    with pytest.raises(api.InputError, match=words):
        WRONG[words](project, project.segment())
    project.save()
    assert (tmp_path / "new.toml").read_bytes() == before


@pytest.mark.parametrize("name", ["plant.toml", "plant.fbproj"])
def test_a_new_project_replaces_none(tmp_path, name):
    first, second = (api.new_project(tmp_path / name, title) for title in ("First", "Second"))
    assert not (tmp_path / name).exists()
    first.add_segment("S1")
    first.save()
    with pytest.raises(api.InputError, match="holds a project already"):
        api.new_project(tmp_path / name)
    with pytest.raises(api.FbconfigError, match="somebody else"):
        second.save()
    assert (api.open_project(tmp_path / name).name, first.segments) == ("First", ["S1"])


def test_one_of_several_segments_is_chosen_by_name(project):
    project.add_segment("S2")
    with pytest.raises(api.InputError, match="Choose one with its name"):
        project.segment()
    with pytest.raises(api.InputError, match="PT-1 is already in use"):
        project.segment("S2").add_device("PT-1", "EJA")


def test_a_list_is_read_with_the_commands_mapping(cli, tmp_path):
    (odd := tmp_path / "odd.csv").write_text(ODD, encoding="utf-8")
    theirs, mapping = tmp_path / "theirs.toml", tmp_path / "mapping.toml"
    done = cli("import", theirs, odd, *CORRECTIONS, "--save-mapping", mapping, "--yes", "--json").json
    project = api.new_project(tmp_path / "ours.toml")
    with pytest.raises(api.InputError, match="no column Segment"):
        project.import_list(odd)
    other = project.import_list(odd, mapping=mapping, units={"tph": "STon/h"}, dry_run=True)
    assert (project.segments, "STon/h" in str(other.changes)) == ([], True)
    merge = project.import_list(odd, mapping=mapping)
    assert (list(map(vars, merge.changes)), merge.notices) == (done["changes"], done["notices"])
    project.save()
    assert load(tmp_path / "ours.toml").segments == load(theirs).segments


def test_added_device_files_serve_a_project_that_is_open(project, tmp_path):
    with pytest.raises(api.InputError, match="no device type"):
        project.segment().add_device("PV-2", "Brindle positioner")
    source = shutil.copytree(DATA / "library/ABCDE0/0007", tmp_path / "files")
    (added,) = api.add_device_files(source).types
    assert added in api.device_types()
    assert project.segment().add_device("PV-2", "Brindle positioner").type == added.key
    cff = source / "010101.cff"
    cff.write_bytes(cff.read_bytes().replace(b"Brindle positioner", b"Brindle actuator"))
    with pytest.raises(api.InputError, match="Give replace=True"):
        api.add_device_files([source])
    assert api.add_device_files([source], replace=False).replaced == []
    assert api.add_device_files(str(source), replace=True).types[0].model == "Brindle actuator"
