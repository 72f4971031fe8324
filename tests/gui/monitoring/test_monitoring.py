import csv

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from fbconfig.library.values.ne107 import Category
from fbconfig.project.edits.free_blocks import set_trend
from fbconfig.project.model import Port, Project, Trend
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_drivers.simulator import Fault
from tests.support.canvas import LEFT, PLAIN, header, refresh_live, run_online
from tests.support.gui import click, click_row, dialog, go_online, settle, type_into
from tests.support.loops import with_vendors_devices
from tests.support.plants import Plant, cascade, with_values

LOOP = Node(Kind.LOOP, "S-1", "P-2")


@pytest.fixture
def plant(workbench):
    segment = with_values(with_vendors_devices(cascade().segments[0]), {"FI-1.ACK_OPTION": []})
    return run_online(workbench, set_trend(segment, "P-2", Port("PI-2", "OUT"), Trend(Port("PI-2", "OUT"))))


def test_the_canvas_shows_values_status_and_modes_and_stale_data_as_stale(workbench, plant):
    view = workbench.show_node(LOOP)
    refresh_live(workbench, 300)
    blocks, wire = view.scene.blocks, view.scene.wires[Port("PI-2", "OUT"), Port("PIC-2", "IN")]
    assert (blocks["PI-2"].live.values["OUT"].text, blocks["PY-2"].live.mode.text) == ("60.0 %", "Cas")
    before = plant.bus.requests
    refresh_live(workbench)
    assert plant.bus.requests - before == 3, "the canvas and the faceplate share one request for each block"

    plant.simulation.device("PT-2").plant(Fault.SENSOR_FAILURE)
    refresh_live(workbench, 5)
    assert blocks["PI-2"].live.values["OUT"].text.endswith("Bad") and wire.tone == "error"
    assert blocks["PIC-2"].live.mode.text == "Man ≠ Auto"

    plant.simulation.device("PT-2").set_power(False)
    QTest.mouseClick(view.canvas.viewport(), LEFT, PLAIN, header(view, "PI-2"))
    refresh_live(workbench)
    assert (blocks["PI-2"].live.mode.text, wire.tone) == ("Stale", "disabled")
    faceplate = view.live.faceplate
    assert faceplate.message.text().startswith("Stale. PT-2 does not answer")
    assert not faceplate.buttons[Mode.Man].isEnabled()

    workbench.connection.close()
    assert blocks["PI-2"].live is None and not faceplate.isVisible()


def test_a_faceplate_changes_setpoint_mode_and_output(workbench, plant):
    faceplate = workbench.views.open("operate", LOOP).faceplates["PIC-2"]
    refresh_live(workbench)
    assert not faceplate.output.field.isEnabled()
    type_into(faceplate.setpoint.field, "42,5")
    refresh_live(workbench)
    assert (faceplate.setpoint.field.text(), plant.block("PIC-2")["SP"]["VALUE"]) == ("42,5", 60)
    faceplate.buttons[Mode.Auto].setFocus()
    assert faceplate.setpoint.field.text() == "60.0", "leaving the field writes nothing"
    type_into(faceplate.setpoint.field, "42,5", enter=True)
    refresh_live(workbench, 300)
    assert faceplate.value.text() == "42.5 %"
    for typed, reason in (("high", "is not a number"), ("500", "SP")):
        type_into(faceplate.setpoint.field, typed, enter=True)
        settle(workbench)
        assert reason in workbench.banner.text and plant.block("PIC-2")["SP"]["VALUE"] == 42.5

    click(faceplate, "Man")
    refresh_live(workbench, 3)
    type_into(faceplate.output.field, "25", enter=True)
    refresh_live(workbench, 5)
    assert (faceplate.mode.text(), plant.block("PY-2")["SP"]["VALUE"]) == ("Man", 25)


def test_on_a_real_bus_a_faceplate_asks_first_and_a_visitor_cannot_write(workbench, plant):
    valve = workbench.views.open("operate", LOOP).faceplates["PY-2"]
    refresh_live(workbench)
    workbench.connection.state = State.REAL
    for name, target in (("Auto", Mode.Auto), ("Cas", Mode.Cas | Mode.Auto)):
        before = plant.block("PY-2")["MODE_BLK"]["TARGET"]
        click(valve, name)
        settle(workbench)
        assert (
            plant.block("PY-2")["MODE_BLK"]["TARGET"] == before and not valve.buttons[Mode[name]].isChecked()
        )
        click(dialog(workbench), "Write")
        refresh_live(workbench)
        assert plant.block("PY-2")["MODE_BLK"]["TARGET"] == target
    workbench.connection.read_only = True
    refresh_live(workbench)
    assert not any(button.isEnabled() for button in valve.buttons.values())


def test_trends_record_behind_other_tabs_show_gaps_and_export(workbench, plant, tmp_path, monkeypatch):
    panel = workbench.views.open("trends").panel
    type_into(panel.entry, "FI-1.TAG_DESC", enter=True)
    settle(workbench)
    assert "cannot be plotted" in workbench.banner.text
    type_into(panel.entry, "FI-1.OUT", enter=True)
    refresh_live(workbench, 5, 2)
    workbench.show_node(LOOP)
    refresh_live(workbench, 5, 2)
    plant.simulation.device("FT-1").set_power(False)
    refresh_live(workbench)
    view = workbench.views.open("trends")
    assert sorted(texts[0] for texts in panel.table.texts()) == ["FI-1.OUT", "PI-2.OUT (device)"]
    times, values = panel.plot.curves["FI-1.OUT"][0].getOriginalDataset()
    assert times[-1] - times[0] > 20 and values[0] > 0 and values[-1] != values[-1]

    monkeypatch.setattr(workbench, "ask_save_path", lambda *_: tmp_path / "trend.csv")
    click(view, "Export")
    settle(workbench)
    rows = list(csv.DictReader((tmp_path / "trend.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == len(times) + len(panel.series["PI-2.OUT (device)"].times)
    assert (rows[-1]["Value"], rows[-1]["Status"]) == ("", "Stale")
    click_row(panel.table, "FI-1.OUT")
    click(view, "Remove the selected signals")
    assert list(panel.plot.curves) == ["PI-2.OUT (device)"]


def test_the_alarm_list(workbench, plant):
    view = workbench.views.open("alarms")
    plant.simulation.device("FT-1").sensor(1).hold(95)
    refresh_live(workbench, 2, 5)
    QTest.keyClicks(view.priority, "Adv")
    ((priority, _, block, alarm, state, _),) = view.table.texts()
    assert (priority, block, alarm, state) == ("5 advisory", "FI-1", "High alarm", "Active, unacknowledged")
    click_row(view.table, next(view.table.all_items()).row.key)
    click(view, "Acknowledge")
    settle(workbench)
    assert view.table.texts()[0][4] == "Active"
    assert plant.read("FI-1.HI_ALM.UNACKNOWLEDGED") == "Acknowledged"
    plant.simulation.device("FT-1").sensor(1).hold(50)
    refresh_live(workbench, 2, 3)
    assert view.table.texts() == []
    QTest.keyClicks(view.which, "Alerts")
    assert [texts[4] for texts in view.table.texts()] == ["Cleared", "Raised"]
    workbench.connection.close()
    assert "stale" in view.notice.text


def test_health_with_the_map_changed_in_the_device(workbench, plant):
    plant.simulation.device("PT-7").plant(Fault.SENSOR_FAILURE)
    plant.bus.sleep(3)
    view = workbench.views.open("health")
    settle(workbench)
    assert [texts[:3] for texts in view.table.texts()[:2]] == [
        ["PT-7", "Failure", ""],
        ["RB-7", "Failure", "Meter body fault"],
    ]
    click_row(view.table, ("PT-7", None))
    click(view, "Map and mask…")
    settle(workbench)
    for text in (
        "Meter body fault: Failure",
        "Meter body fault: Maintenance required",
        "Write to the device",
    ):
        click(dialog(workbench), text)
    refresh_live(workbench, 3)
    click(view, "Read again")
    settle(workbench)
    assert view.table.texts()[0][:2] == ["PT-7", Category.MAINTENANCE.value]


def test_alarms_trends_and_maps_that_are_set_in_the_project_reach_the_devices(workbench):
    workbench.document.adopt(Project(segments=(with_vendors_devices(cascade().segments[0]),)))
    workbench.selection.set([Node(Kind.BLOCK, "S-1", "PI-2")])
    workbench.commands["alarms-and-trends"].trigger()
    asking = dialog(workbench)
    QTest.keyClicks(asking.alarms["LO"].priority, "9")
    type_into(asking.alarms["LO"].limit, "99,5")
    click(asking, "OUT")
    type_into(asking.trends["OUT"].interval, "1")
    click(asking, "Set in the project")
    assert "multiple of the loop's period" in asking.banner.text
    type_into(asking.trends["OUT"].interval, "")
    click(asking, "Set in the project")
    workbench.selection.set([Node(Kind.DEVICE, "S-1", "PT-7")])
    workbench.commands["ne107"].trigger()
    click(dialog(workbench), "Low supply voltage: masked")
    click(dialog(workbench), "Set in the project")

    plant = Plant(workbench.document.project.segments[0], go_online(workbench))
    plant.download()
    assert plant.read("RB-7.FD_MAINT_MASK") == ["Low supply voltage"]
    alarms, panel = workbench.views.open("alarms"), workbench.views.open("operate", LOOP).panel
    refresh_live(workbench, 5, 5)
    assert "PI-2.OUT (device)" in panel.series
    assert [alarms.table.texts()[0][place] for place in (0, 2, 3)] == ["9 critical", "PI-2", "Low alarm"]
    entries = workbench.views.open("entries", Node(Kind.DEVICE, "S-1", "PT-2"))
    entries.reveal("link object 1")
    settle(workbench)
    assert [texts[1].split(" on ")[0] for texts in entries.table.texts()[:3]] == [
        "PI-2.OUT published",
        "trends",
        "alerts",
    ]
    assert {texts[3] for texts in entries.table.texts()} == {"same"}


@pytest.mark.parametrize(("block", "is_told"), [("FI-1", True), ("PI-2", False)])
def test_only_a_device_that_reports_from_a_higher_priority_says_so(workbench, block, is_told):
    workbench.document.adopt(cascade())
    workbench.selection.set([Node(Kind.BLOCK, "S-1", block)])
    workbench.commands["alarms-and-trends"].trigger()
    texts = [label.text() for label in dialog(workbench).findChildren(QLabel)]
    assert any("reports from 3 up" in text for text in texts) is is_told
