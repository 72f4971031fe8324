import inspect
import re
import runpy
import sys
from pathlib import Path

import pytest

from fbconfig import api
from tests import DATA

EXAMPLES = Path(__file__).parents[2] / "examples"
CASCADE = DATA / "cascade.toml"

RELEASED = {
    "open_project": ["location"],
    "connect": ["bus", "project", "segment", "visitor"],
    "Finding": ["severity", "code", "where", "message"],
    "Difference": ["where", "project", "device"],
    "Download": ["writes", "verified", "changes", "notices"],
    "Project.check": ["self"],
    "Connection.read": ["self", "name"],
    "Connection.write": ["self", "name", "value"],
    "Connection.download": [
        "self",
        "dry_run",
        "devices",
        "loops",
        "blocks",
        "calibration",
        "provisional_las",
    ],
    "Connection.compare": ["self"],
    "Connection.sleep": ["self", "seconds"],
    "Connection.close": ["self"],
}


@pytest.mark.parametrize(("name", "arguments"), RELEASED.items())
def test_what_was_released_stays(name, arguments):
    owner, _, member = name.partition(".")
    found = getattr(getattr(api, owner), member) if member else getattr(api, owner)
    assert owner in api.__all__
    assert list(inspect.signature(found).parameters)[: len(arguments)] == arguments


def run_example(monkeypatch, name, *arguments):
    monkeypatch.setattr(sys, "argv", [name, *map(str, arguments)])
    runpy.run_path(str(EXAMPLES / name), run_name="__main__")


@pytest.mark.parametrize(("project", "status", "said"), [(CASCADE, 0, "0 errors"), ("no.toml", 2, "no.toml")])
def test_the_check_example(monkeypatch, capsys, project, status, said):
    with pytest.raises(SystemExit) as stop:
        run_example(monkeypatch, "check_plant.py", project)
    assert stop.value.code == status
    assert said in "".join(capsys.readouterr())


def test_the_step_test_example(monkeypatch, capsys):
    run_example(monkeypatch, "step_test.py", CASCADE, "PIC-2", 80)
    lines = capsys.readouterr().out.split()
    assert (lines[1], lines[-1]) == ("0,60.0", "120,80.0")


def test_a_script_downloads_and_compares():
    project = api.open_project(CASCADE)
    assert (project.name, project.segments) == ("Cascade", ["S-1"])
    with api.connect("sim:", project) as bus:
        plan = bus.download(dry_run=True, loops="P-2")
        assert (plan.writes, plan.verified) == (0, False)
        assert "PIC-2.GAIN: 1 -> 0.8" in plan.changes
        assert bus.download().verified
        bus.write("PIC-2.GAIN", 2)
        assert bus.compare() == [api.Difference("PIC-2.GAIN", 0.8, 2)]
        assert bus.read("FY-1.MODE_BLK.ACTUAL") == ["Cas"]


def test_a_visitor_cannot_write():
    with api.connect("sim:", api.open_project(CASCADE), visitor=True) as bus:
        for write in (bus.download, lambda: bus.write("PV-2.PID1.GAIN", 2)):
            with pytest.raises(api.RefusedError, match="visitor mode"):
                write()
        assert bus.read("PV-2.PID1.GAIN") == 1


def test_a_write_that_needs_a_stop_which_no_file_names_gets_one():
    with api.connect("sim:?strict=1", api.open_project(DATA / "cascade.toml")) as bus:
        assert bus.download().verified
        bus.write("PT-2.RB.SHED_RCAS", 32_000)
        bus.sleep(5)
        assert (bus.read("PT-2.RB.SHED_RCAS"), bus.read("PY-2.MODE_BLK.ACTUAL")) == (32_000, ["Cas"])


def test_the_first_loop_example(monkeypatch, capsys, tmp_path):
    run_example(monkeypatch, "first_loop.py", path := tmp_path / "first.fbproj")
    said = capsys.readouterr().out
    assert (said.count("Found a Generic"), "warning" in said) == (2, False)
    assert said.endswith("The method finished.\nPIC-101 holds 8.0 bar in Auto.\n")
    project = api.open_project(path)
    assert (project.check(), project.segment().get("PIC-101.SP.VALUE")) == ([], 8)
    assert [record.kind for record in api.records(project)] == ["commissioning", "commissioning", "method"]


def test_every_public_name_is_on_the_page():
    page = (EXAMPLES.parent / "docs/reference/api.md").read_text(encoding="utf-8")
    spans = re.findall(r"`([^`\n]+)`", page)

    def is_shown(name, parts=()):
        words = (re.findall(r"\w+", span) for span in spans)
        return any(name in each[:2] and set(parts) <= set(each) for each in words)

    missing = []
    for name in api.__all__:
        thing = getattr(api, name)
        has_parts = inspect.isfunction(thing) or thing.__module__ == "fbconfig.api.results"
        missing += [] if is_shown(name, inspect.signature(thing).parameters if has_parts else ()) else [name]
        for member, found in (
            vars(thing).items() if name in ("Project", "Segment", "Connection", "Record") else ()
        ):
            parts = list(inspect.signature(found).parameters)[1:] if inspect.isfunction(found) else ()
            missing += [] if member.startswith("_") or is_shown(member, parts) else [f"{name}.{member}"]
    assert missing == []


def test_what_a_released_script_could_pass_is_still_taken():
    with api.connect("sim:", api.open_project(str(CASCADE)), visitor=0) as bus:
        plans = [bus.download(dry_run=1, loops=loops) for loops in ("P-2", {"P-2"}, iter(["P-2"]))]
        assert plans[0] == plans[1] == plans[2]
