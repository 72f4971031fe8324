import threading

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from fbconfig.online.change.executor import execute
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.download.backup import paths as backup_paths
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.parameters.rows import DEVICE_COLUMN
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests import DATA
from tests.support.gui import click, click_row, dialog, go_online, press, settle, type_into, wait_until
from tests.support.gui_online import carry_out, plan, set_value
from tests.support.parameters import editor_of


@pytest.fixture
def real(demo):
    """The simulator behind a server that does not say so: the window takes it for a real bus."""
    bus = SimBus(SimulatedSegment(demo.document.resolved("BOILER-1")), speed=20)
    bus.simulated = False
    with bus, serve(bus, "127.0.0.1", 0) as server:
        go_online(demo, server.url)
        yield bus, server


def test_the_demo_runs_from_the_start_page(workbench):
    click(workbench, "Run the demo")
    wait_until(lambda: "controlling" in workbench.banner.text)
    segment = workbench.connection.session.bus.driver.segment
    segment.advance(150)
    assert segment.device("LT-101").block("LIC-101").values["PV"]["VALUE"] == pytest.approx(55, abs=0.5)
    assert "Simulator" in workbench.windowTitle() and not workbench.document.modified


def test_the_plan_names_what_stops_and_writes_nothing_until_it_is_agreed(demo, running):
    assert "Nothing needs writing" in plan(demo).summary.text
    click(dialog(demo), "Close")
    set_value(demo, "FI-101", "XD_SCALE.EU_100", 80)
    set_value(demo, "PIC-102", "GAIN", 2)
    before, asked = running.writes, plan(demo)
    assert "Loops that stop: L-101." in asked.process.effects.text()
    assert ["PIC-102.GAIN", "1", "2"] in asked.table.texts()
    assert "FY-101 may move" in asked.process.risks.text() and not asked.go.isEnabled()
    release = ["FY-101 target mode", "Man", "Cas+Auto"]
    assert release in asked.table.texts()
    click(asked, "Leave the valves in Man")
    assert release not in asked.table.texts()
    assert running.writes == before
    carry_out(asked)
    assert running.segment.device("FT-101").block("FI-101").values["XD_SCALE"]["EU_100"] == 80
    assert running.segment.device("FV-101").block("FY-101").values["MODE_BLK"]["TARGET"] == Mode.Man
    assert "FY-101 is left in Man. Put it back in Cas" in asked.notes.text()
    assert set(asked.bars.bars) >= {"FT-101", "PV-102"}


def test_a_scope_downloads_only_the_selection(demo, running):
    set_value(demo, "FIC-101", "GAIN", 2)
    set_value(demo, "PIC-102", "GAIN", 2)
    demo.selection.set([Node(Kind.LOOP, "BOILER-1", "P-102")])
    asked = plan(demo, "Shift+F9")
    assert asked.scope.currentText() == "Loop P-102"
    carry_out(asked)
    gains = [running.segment.device(tag).block("PID1").values["GAIN"] for tag in ("FV-101", "PV-102")]
    assert gains == [1.5, 2]


def test_a_project_with_errors_is_refused_with_them(demo):
    set_value(demo, "FI-101", "CHANNEL", 0)
    asked = plan(demo)
    assert "not connected" in asked.summary.text and not asked.go.isEnabled()
    click(asked, "Try on the simulator")
    wait_until(lambda: asked.stage is Stage.ENDED)
    assert "FI-101" in asked.notes.text() and "CHANNEL" in asked.notes.text()
    assert demo.connection.session.bus.driver.writes == 0


def test_cancel_stops_a_download_and_the_next_one_finishes_it(demo, monkeypatch):
    bus = go_online(demo)
    asked, write, reached, go_on = plan(demo), bus.write, threading.Event(), threading.Event()

    def slow_write(*arguments):
        if bus.writes >= 20:
            reached.set()
            go_on.wait()
        write(*arguments)

    monkeypatch.setattr(bus, "write", slow_write)
    click(asked, "Download")
    wait_until(reached.is_set)
    click(asked, "Cancel")
    assert asked.isVisible()
    go_on.set()
    wait_until(lambda: asked.stage is Stage.ENDED)
    assert "did not finish" in asked.summary.text and "again" in asked.notes.text()
    click(asked, "Plan again")
    settle(demo)
    carry_out(asked)
    assert "verified" in asked.summary.text


def test_a_real_bus_is_marked_and_enter_does_not_download_to_it(demo, real):
    bus, _ = real
    assert demo.connection.state is State.REAL and "REAL BUS" in demo.windowTitle()
    asked = plan(demo)
    assert "real devices" in asked.where.text and "LAS schedule is not sent" in asked.notes.text()
    press(demo, "Return")
    settle(demo)
    assert bus.writes == 0


def test_a_download_to_a_real_bus_keeps_its_schedule_in_the_project(demo, real):
    asked = plan(demo)
    click(asked, "Send the provisional LAS schedule")
    settle(demo)
    carry_out(asked)
    assert (
        demo.document.segment("BOILER-1").schedule.starts == demo.document.schedule("BOILER-1").saved().starts
    )
    assert demo.document.modified and "60 s" in asked.notes.text()


def test_a_lost_bus_is_a_message_and_the_window_goes_offline(demo, real):
    editor = demo.navigate("FIC-101").editor
    wait_until(lambda: editor.live.reading)
    real[1].close()
    wait_until(lambda: not demo.connection.online)
    assert "was lost" in demo.banner.text and demo.badge.text() == "Offline"


def test_a_visitor_sees_the_plan_but_cannot_download(demo):
    go_online(demo, read_only=True)
    asked = plan(demo)
    assert asked.judged.change.writes and not asked.go.isEnabled()


def test_drift_is_merged_either_way(demo, running):
    set_value(demo, "FIC-101", "GAIN", 2)
    set_value(demo, "PIC-102", "RESET", 9)
    press(demo, "F5")
    settle(demo)
    view = demo.views.current
    assert [row[:3] for row in view.table.texts()] == [
        ["FIC-101.GAIN", "2", "1.5"],
        ["PIC-102.RESET", "9", "5"],
    ]
    click_row(view.table, 0)
    click(view, "Take into the project")
    settle(demo)
    click_row(view.table, 0)
    click(view, "Write to the devices…")
    settle(demo)
    click(dialog(demo), "Write")
    settle(demo)
    assert view.summary.text == "The devices hold what the project says."
    assert demo.document.resolved("BOILER-1").blocks["FIC-101"].settings["GAIN"] == 1.5
    assert running.segment.device("PV-102").block("PID1").values["RESET"] == 9


def test_restore_undoes_a_download_and_the_audit_log_shows_both(demo, running):
    set_value(demo, "PIC-102", "GAIN", 3)
    carry_out(plan(demo))
    click(dialog(demo), "Close")
    demo.commands["restore"].trigger()
    settle(demo)
    asked = dialog(demo)
    assert asked.backup.count() == len(backup_paths()) == 2
    assert asked.process.effects.text() == "No block stops, and no valve moves."
    asked.backup.setFocus()
    press(demo, "Down")
    settle(demo)
    assert "Loops that stop: L-101, P-102" in asked.process.effects.text()
    press(demo, "Up")
    settle(demo)
    carry_out(asked, "Restore")
    click(asked, "Close")
    pid = running.segment.device("PV-102").block("PID1").values
    assert (pid["GAIN"], pid["MODE_BLK"]["TARGET"]) == (1, Mode.Auto)
    view = demo.views.open("audit")
    settle(demo)
    type_into(view.search, "PIC-102.GAIN")
    assert [row[3:] for row in view.table.texts()] == [
        ["PIC-102.GAIN", "3", "1", "done"],
        ["PIC-102.GAIN", "1", "3", "done"],
    ]


def test_a_project_on_a_vendors_file_is_opened_downloaded_and_watched(workbench, cli, vendor):
    cli("library", "add", vendor)
    workbench.files.open(DATA / "examples" / "flow-loop.toml")
    settle(workbench)
    press(workbench, "F7")
    asked = dialog(workbench)
    wait_until(lambda: asked.stage is Stage.ENDED)
    click(asked, "Close")
    workbench.connection.session.bus.driver.segment.advance(150)
    editor = editor_of(workbench, "FIC-101")
    number, unit = editor.table.item_for("PV.VALUE").text(DEVICE_COLUMN).split()
    assert (float(number), unit) == (pytest.approx(100, abs=0.5), "m³/h")


def test_closing_the_dialog_while_it_plans_leaves_no_message(demo):
    bus, reading, closed = go_online(demo), threading.Event(), threading.Event()
    read = bus.read
    bus.read = lambda *place: (reading.set(), closed.wait(), read(*place))[-1]
    press(demo, "F9")
    wait_until(reading.is_set)
    click(dialog(demo), "Close")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    closed.set()
    settle(demo)
    assert (demo.banner.text, demo.connection.online) == ("", True)


def test_a_block_that_someone_has_stopped_is_started_only_on_request(demo, running):
    pid = running.segment.device("PV-102").block("PIC-102").values
    session = demo.connection.session
    execute(plan_writes(session, [plan_write(session, "PIC-102.MODE_BLK.TARGET", ["OOS"])]))
    asked = plan(demo)
    assert "PIC-102 stays out of service" in asked.notes.text() and "--block" not in asked.notes.text()
    assert not asked.go.isEnabled() and asked.start.isVisible()
    (action,) = asked.start.menu().actions()
    action.trigger()
    settle(demo)
    assert asked.scope.currentText() == "Block PIC-102" and not asked.start.isVisible()
    assert pid["MODE_BLK"]["TARGET"] == Mode.OOS
    carry_out(asked)
    assert pid["MODE_BLK"]["TARGET"] == Mode.Auto
