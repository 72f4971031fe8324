import inspect
import runpy
import sys
from pathlib import Path

import pytest

from fbconfig import api
from tests import DATA

EXAMPLES = Path(__file__).parents[1] / "examples"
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
