import shutil
from dataclasses import replace

import pytest

from fbconfig.project.edits import remove_loop, set_period
from fbconfig.project.model import Project
from fbconfig.project.storage.store import load, save
from tests import DATA
from tests.support.projects import flow_segment, plant
from tests.support.segments import CASES, case, library
from tests.support.timetables import Timetable


@pytest.fixture(params=["plant.toml", "plant.fbproj"])
def path(tmp_path, request):
    save(plant(), tmp_path / request.param)
    return tmp_path / request.param


@pytest.fixture
def stored(tmp_path):
    def store(*segments):
        save(Project(segments=segments), tmp_path / "one.toml")
        return tmp_path / "one.toml"

    return store


def test_the_flow_loop_example_with_the_vendors_files(cli, vendor, tmp_path):
    path = shutil.copy(DATA / "examples/flow-loop.toml", tmp_path)
    cli("library", "add", vendor)
    assert cli("check", path, "--strict").out == "0 errors, 0 warnings.\n"
    starts = {"FI-101": 0, "FI-101.OUT": 100, "FIC-101": 130, "FY-101": 142}
    assert cli("schedule", path, "--json").json["segments"][0]["starts"] == starts
    volts = [device["volts"] for device in cli("power", path, "--json").json["segments"][0]["devices"]]
    at_box = 24 - 0.0345 * 17.6
    assert volts == pytest.approx([at_box - 0.0165 * 0.88, at_box - 0.018 * 1.54], abs=1e-4)


def test_schedule_saves_and_then_leaves_the_file_alone(cli, path):
    first = cli("schedule", path, "--json")
    assert (first.status, first.json["saved"]) == (0, True)
    assert [(s["name"], s["macrocycle_ms"], s["proved"]) for s in first.json["segments"]] == [
        ("SEG-01", 500, True),
        ("SEG-02", 500, True),
    ]
    assert load(path).segments[1].schedule.starts == first.json["segments"][1]["starts"]
    before = path.read_bytes()
    assert cli("schedule", path, "--json").json == first.json
    assert path.read_bytes() == before


@pytest.mark.parametrize("read_only", [True, False])
def test_schedule_without_saving(cli, path, read_only):
    before = path.read_bytes()
    path.chmod(0o444 if read_only else 0o644)
    outcome = cli("schedule", path, *([] if read_only else ["--no-save"]))
    assert (outcome.status, path.read_bytes(), "read-only" in outcome.err) == (0, before, read_only)
    assert "FI-101.OUT" in outcome.out


def test_an_added_loop_leaves_the_others_until_fresh_is_asked_for(cli, stored):
    cli("library", "add", CASES / "library")
    whole = case("case2-12-devices")
    path = stored(remove_loop(whole, "S-L3"))
    running = cli("schedule", path, "--json").json["segments"][0]["starts"]
    stored(replace(whole, schedule=load(path).segments[0].schedule))
    assert running.items() < cli("schedule", path, "--json").json["segments"][0]["starts"].items()
    fresh = cli("schedule", path, "--json", "--fresh").json["segments"][0]
    assert (Timetable(whole, library()).score(fresh["starts"])[:2], fresh["proved"]) == ((1055, 305), True)
    assert fresh["advice"][0]["message"].startswith("Running S-D")


def test_pin_and_unpin(cli, path):
    on = ("--segment", "SEG-02")
    starts = cli("schedule", path, *on, "--pin", "FIC-201=300", "--json").json["segments"][0]["starts"]
    assert (starts["FI-201"], starts["FIC-201"]) == (170, 300)
    assert load(path).segments[1].loops[0].pins == {"FIC-201": 300}
    assert cli("schedule", path, *on, "--pin", "FIC-201=10").status == 1
    assert load(path).segments[1].loops[0].pins == {"FIC-201": 300}
    assert cli("schedule", path, *on, "--unpin", "FIC-201", "--fresh").status == 0
    assert load(path).segments[1].schedule.starts["FI-201"] == 0


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (("--pin", "FIC-101"), "NAME=MS"),
        (("--pin", "FIC-101=soon"), "NAME=MS"),
        (("--pin", "FIC-102=1"), "Did you mean FIC-101"),
        (("--unpin", "FIC-101"), "not pinned"),
        (("--seconds", "nan"), "seconds"),
    ],
)
def test_bad_options_of_schedule(cli, stored, words, said):
    outcome = cli("schedule", stored(flow_segment()), *words)
    assert (outcome.status, said in outcome.err) == (2, True)


def test_a_segment_without_a_schedule_does_not_stop_the_others(cli, stored):
    outcome = cli("schedule", stored(set_period(flow_segment(), "F-101", 150), flow_segment(2)), "--json")
    failed, fine = outcome.json["segments"]
    assert (outcome.status, failed["periods_ms"], fine["proved"]) == (1, {"F-101": 185}, True)
    assert "Loop F-101 needs 185 ms" in outcome.err


def test_schedule_leaves_no_part_of_a_loop_out(cli, stored):
    segment = flow_segment()
    short = replace(segment, loops=(replace(segment.loops[0], blocks=("FI-101", "FIC-101", "FY-999")),))
    outcome = cli("schedule", stored(short))
    assert (outcome.status, outcome.out) == (1, "")
    assert "FY-999 is in a loop" in outcome.err


@pytest.mark.parametrize("command", ["schedule", "power"])
def test_a_missing_type_is_bad_input(cli, command):
    outcome = cli(command, CASES / "case1-6-devices.toml")
    assert (outcome.status, "FFFFFE/00B2/010101" in outcome.err) == (2, True)


def test_check_fails_on_errors_and_only_if_strict_on_warnings(cli, path, stored):
    assert [cli("check", path, *flag).status for flag in ((), ("--strict",))] == [0, 1]
    outcome = cli("check", stored(set_period(flow_segment(), "F-101", 150)), "--json")
    first = outcome.json["findings"][0]
    assert (outcome.status, first["severity"], first["code"], first["where"]) == (
        1,
        "error",
        "no-schedule",
        "FI-101",
    )


def test_a_waiver_is_kept_and_can_be_taken_back(cli, path):
    warning = ("setpoint-unset", "FIC-101.SP")
    assert cli("waive", path, *warning, "--reason", "The operator sets it").status == 0
    outcome = cli("check", path, "--segment", "SEG-01", "--strict", "--json")
    assert (outcome.status, outcome.json["findings"]) == (0, [])
    assert outcome.json["waived"][0]["waived"] == "The operator sets it"
    assert cli("waive", path, *warning, "--remove").status == 0
    assert load(path).waivers == ()


def test_only_a_standing_warning_can_be_waived_and_only_with_a_reason(cli, stored):
    path = stored(set_period(flow_segment(), "F-101", 150))
    assert cli("waive", path, "no-schedule", "FI-101", "--reason", "x").status == 1
    assert (
        "Did you mean setpoint-unset FIC-101.SP"
        in cli("waive", path, "setpoint-unset", "FIC-101", "--reason", "x").err
    )
    assert "Give a reason" in cli("waive", path, "setpoint-unset", "FIC-101.SP").err
    assert load(path).waivers == ()


def test_power_says_what_it_is_and_fails_on_errors(cli, stored):
    segment = flow_segment()
    weak = replace(segment, wiring=replace(segment.wiring, supply=replace(segment.wiring.supply, volts=10)))
    outcome = cli("power", stored(weak, replace(flow_segment(2), wiring=None)))
    assert outcome.status == 1
    for words in ("error [voltage-low] FT-101", "SEG-02 has no wiring", "no hazardous-area approval"):
        assert words in outcome.out


def test_network_shows_derived_settings_and_keeps_overrides(cli, stored):
    path = stored(flow_segment())
    assert "slot_time        8      devices" in cli("network", path).out
    (shown,) = cli("network", path, "--set", "slot_time=10", "--set", "first_unpolled=0x25", "--json").json[
        "segments"
    ]
    assert (shown["slot_time"], shown["first_unpolled"], shown["response_delay"]) == (10, 0x25, 3)
    assert cli("network", path, "--set", "slot_time=", "--json").json["segments"][0]["overridden"] == [
        "first_unpolled"
    ]


@pytest.mark.parametrize("text", ["slot=1", "slot_time", "slot_time=1.5", "slot_time=0"])
def test_network_refuses_a_bad_override(cli, stored, text):
    path = stored(flow_segment())
    assert cli("network", path, "--set", text).status == 2
    assert load(path).segments == (flow_segment(),)
