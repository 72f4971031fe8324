"""A change that is running when the user leaves, or when the program is ended."""

import subprocess
import threading

import pytest

from fbconfig.errors import BusError
from fbconfig.online.change import journal
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit
from fbconfig.project.storage.text import dumps
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.change.feature import LeftBehind
from tests.support.field import FLOW_LOOP
from tests.support.gui import click, dialog, go_online, settle, wait_until
from tests.support.gui_online import adopt, carry_out, plan, set_value
from tests.support.processes import IS_WINDOWS, end, start_python

WINDOW_WITH_A_CHANGE = """
import sys, time
from dataclasses import replace
from pathlib import Path
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from fbconfig.online.change.change import Change
from fbconfig.online.change.edit import BlockEdit
from fbconfig.project.storage.text import loads
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.launch import launch

def work(run):
    print("holding", flush=True)
    while True:
        run.check()
        time.sleep(0.05)

def plan(session, progress):
    return Change(session, "Wait", work, [BlockEdit(session.block("FIC-101"), needs=Mode.OOS)])

def first(window):
    window.document.adopt(loads(sys.argv[2], "field.toml"))
    if "quit" in sys.argv[3]:
        window.timer = QTimer(interval=50)
        window.timer.timeout.connect(lambda: Path(sys.argv[4]).exists() and QApplication.exit())
        window.timer.start()
    if "edited" in sys.argv[3]:
        window.edit("Rename", lambda project: replace(project, name="Unsaved"))
    start = lambda: ask_and_execute(window, plan, unasked_on_simulator=True)
    window.connection.open(sys.argv[1], "SEG-01", done=start)

sys.exit(launch(first))
"""


def target(device, block):
    return device.block(block).values["MODE_BLK"]["TARGET"]


def start_waiting(workbench, ending=None):
    """Start a change that keeps PIC-102 stopped until it is cancelled, and ends when the event is set."""
    holding, may_end = threading.Event(), threading.Event()

    def work(run):
        holding.set()
        may_end.wait(60)
        if ending:
            return ending()
        return run.check()

    def planning(session, progress):
        return Change(session, "Wait", work, [BlockEdit(session.block("PIC-102"), needs=Mode.OOS)])

    ask_and_execute(workbench, planning)
    settle(workbench)
    click(dialog(workbench), "Write")
    wait_until(holding.is_set)
    return may_end


WAYS_OUT = {
    "close": (lambda window: window.close(), lambda window: not window.isVisible()),
    "close-project": (lambda window: window.files.close(), lambda window: not window.document.is_open),
    "disconnect": (lambda w: w.commands["disconnect"].trigger(), lambda w: not w.connection.online),
}


@pytest.mark.parametrize("way", WAYS_OUT)
def test_leaving_cancels_a_change_and_waits_until_it_has_put_things_back(demo, running, way):
    (leave, has_left), device = WAYS_OUT[way], running.segment.device("PV-102")
    before = target(device, "PIC-102"), target(device, "PY-102")
    may_end = start_waiting(demo)
    assert (target(device, "PIC-102"), target(device, "PY-102")) == (Mode.OOS, Mode.Man)
    leave(demo)
    assert not has_left(demo) and dialog(demo).cancel.text() == "Stopping…"
    may_end.set()
    wait_until(lambda: has_left(demo))
    assert (target(device, "PIC-102"), target(device, "PY-102")) == before
    assert journal.is_empty()


def test_the_window_stays_if_the_change_fails_instead(demo, running):
    def fail():
        raise BusError("The cable is cut.")

    may_end = start_waiting(demo, fail)
    demo.close()
    may_end.set()
    settle(demo)
    assert demo.isVisible() and "The cable is cut." in demo.banner.text


def test_a_change_that_finishes_all_the_same_has_its_edit_offered_for_saving(demo, running):
    may_end = start_waiting(demo, lambda: Result("Done.", edit=lambda s: type(s)(s.name)))
    demo.close()
    may_end.set()
    settle(demo)
    assert demo.isVisible() and dialog(demo).windowTitle() == "Save the changes?"


@pytest.fixture
def holding_window(served, home):
    """Starts the program on a running plant, and gives it when its change holds the valve."""
    site, url = served()
    site.download()
    processes = []

    def start(project="saved"):
        command = ["-c", WINDOW_WITH_A_CHANGE, url, FLOW_LOOP, project, home / "quit"]
        options = {"env": {"QT_QPA_PLATFORM": "offscreen"}, "stdout": subprocess.PIPE}
        processes.append(process := start_python(*command, **options))
        assert process.stdout.readline() == "holding\n"
        device = site.segment.device("FV-101")
        assert (target(device, "FIC-101"), target(device, "FY-101")) == (Mode.OOS, Mode.Man)
        return process, device, url

    yield start
    for process in processes:
        process.kill()
        process.communicate()


@pytest.mark.parametrize(
    ("how", "project"),
    [("terminate", "edited"), ("close", "saved"), ("log off", "saved"), ("Ctrl+C", "saved")],
)
def test_a_signal_ends_the_program_when_things_are_back(holding_window, home, how, project):
    process, device, _ = holding_window(project)
    end(process, how)
    assert process.wait(60) == 0 or (IS_WINDOWS and how in ("close", "log off"))  # Then Windows ends it.
    assert target(device, "FIC-101") == Mode.Auto and target(device, "FY-101") & Mode.Cas
    drafts = [path.read_text("utf-8") for path in (home / "recovery").glob("*.json")]
    assert ["Unsaved" in draft for draft in drafts] == [True] * (project == "edited")


def test_when_qt_quits_for_a_log_off_things_are_put_back_and_unsaved_work_is_kept(holding_window, home):
    process, device, _ = holding_window("edited and quit")
    (home / "quit").touch()
    assert process.wait(60) == 0
    assert target(device, "FIC-101") == Mode.Auto and target(device, "FY-101") & Mode.Cas
    assert ["Unsaved" in path.read_text("utf-8") for path in (home / "recovery").glob("*.json")] == [True]


def test_after_a_kill_the_window_names_what_is_left_and_recovers(workbench, holding_window):
    process, device, url = holding_window()
    process.kill()
    process.wait()
    adopt(workbench)
    go_online(workbench, url)
    banner = workbench.findChild(LeftBehind)
    assert "FY-101 is held in Man, and belongs in Cas." in banner.text
    click(banner, "Recover…")
    settle(workbench)
    assert target(device, "FY-101") == Mode.Man
    carry_out(asked := dialog(workbench), "Recover")
    settle(workbench)
    assert target(device, "FIC-101") == Mode.Auto and target(device, "FY-101") & Mode.Cas
    assert not banner.isVisible()
    click(asked, "Plan again")
    settle(workbench)
    assert asked.summary.text.startswith("No interrupted change") and not asked.go.isEnabled()


def test_a_download_that_is_cut_leaves_the_project_as_it_was(demo, served, monkeypatch):
    _, url = served(dumps(demo.document.project))
    bus = go_online(demo, url)
    set_value(demo, "PIC-102", "GAIN", 2)
    before, asked, write, count = demo.document.project, plan(demo), bus.write, iter(range(1000))

    def cut_write(*arguments):
        if next(count) >= 30:
            raise BusError("The cable is cut.")
        write(*arguments)

    monkeypatch.setattr(bus, "write", cut_write)
    click(asked, "Download")
    wait_until(lambda: asked.stage is Stage.ENDED)
    assert "Online > " in asked.notes.text() and "`fbconfig" not in asked.notes.text()
    assert demo.document.project is before
