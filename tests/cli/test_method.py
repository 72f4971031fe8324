import os
import select
import signal
import subprocess
import sys

import pytest

from fbconfig.project.storage.store import load
from fbconfig_drivers.fda.server import serve
from tests.support import workshop


@pytest.fixture
def plant():
    return workshop.running()


@pytest.fixture
def method(cli, plant, monkeypatch):
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    monkeypatch.setattr(plant.bus, "close", lambda: None)
    return lambda *words: cli("method", *words, "--bus", "sim:")


TRAVEL = ("FV-1.TB1", "travel_calibration", "--yes")


def test_listing(method):
    listed = method("LT-2.TB1", "--json").json["methods"]
    assert [(each["label"], each["runnable"]) for each in listed] == [
        (label, True) for label in ("Zero correct", "LRV correct", "URV correct", "Corrects reset")
    ]
    assert "Travel calibration" in method("FV-1.TB1").out
    assert "that have methods: FV-1.TB1" in method("FY-1").out
    for name in ("travel_calibratio", "stop_travel_calibration"):
        refused = method("FV-1.TB1", name)
        assert (refused.status, "travel_calibration" in refused.err) == (2, True)


def test_a_run_is_kept_in_the_project(method, tmp_path):
    project = tmp_path / "plant.toml"
    project.write_text(workshop.TEXT, encoding="utf-8")
    done = method(*TRAVEL, "--allow-moves", "--answer", "ok", "--project", project, "--who", "Kim", "--json")
    assert (done.status, done.json["outcome"], done.json["saved"]) == (0, "finished", True)
    assert done.json["shown"][0].startswith("The valve will close fully")
    (record,) = load(str(project)).records
    assert {"name": "STOP_CLOSED", "as found": 0, "as left": 11.5} in record.details["values"]
    assert (record.tag, record.who) == ("FV-1.TB1", "Kim")


def test_a_running_loop_needs_allow_moves(method, plant):
    refused = method(*TRAVEL, "--answer", "ok", "--json")
    assert refused.status == 1
    assert {"where": "FY-1", "kind": "moves"}.items() <= refused.json["effects"][-1].items()
    assert method(*TRAVEL, "--answer", "ok", "--allow-moves", "--visitor").status == 1
    assert method(*TRAVEL, "--allow-moves", "--dry-run", "--json").json["effects"][-1]["kind"] == "moves"
    assert plant.read("FV-1.TB1.TRAVEL_CAL_STATE") == "Never run"


def test_with_no_answer_left_and_no_terminal_it_cancels(method, plant):
    before = workshop.targets(plant)
    done = method(*TRAVEL, "--allow-moves", "--json")
    assert (done.status, done.json["outcome"], workshop.targets(plant)) == (1, "aborted", before)
    assert "No answer is left" in done.json["message"]


def read_until(terminal, words):
    seen = b""
    while words not in seen:
        assert select.select([terminal], [], [], 60)[0], seen
        seen += os.read(terminal, 4096)
    return seen.decode()


@pytest.mark.skipif(sys.platform == "win32", reason="Python has no pseudo-terminals on Windows")
def test_a_terminal_is_asked_again_and_its_loss_runs_the_abort_method(plant):
    terminal, child = os.openpty()
    with serve(plant.bus) as server:
        words = ["method", "LT-2.TB1", "urv_correct", "--bus", server.url, "--yes", "--answer", "250"]
        command = [sys.executable, "-m", "fbconfig_app", *words]
        with subprocess.Popen(command, stdin=child, stdout=child, stderr=child) as process:
            read_until(terminal, b"Answer ok or cancel")
            os.write(terminal, b"what\n")
            assert "is no answer here" in read_until(terminal, b"Answer ok or cancel")
            assert plant.read("LT-2.TB1.CAL_POINT_HI") == 250
            process.send_signal(signal.SIGHUP)
            assert "aborted" in read_until(terminal, b"It was cancelled")
    for each in (terminal, child):
        os.close(each)
    assert process.returncode == 1
    assert (plant.read("LT-2.TB1.CAL_POINT_HI"), plant.read("LT-2.TB1.MODE_BLK.TARGET")) == (100, ["Auto"])
