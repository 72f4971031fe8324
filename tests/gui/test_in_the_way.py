"""The window shows the plant's state, and does not get in the user's way."""

from dataclasses import replace

import pytest
from pyqtgraph import PlotWidget
from PySide6.QtWidgets import QApplication, QFileDialog, QPushButton, QTableWidgetItem

from fbconfig.project.model import Device
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.monitoring.overview import Overview
from fbconfig_app.gui.problems.panel import Problems
from fbconfig_app.gui.project.tree import ProjectTree
from fbconfig_app.gui.widgets.advice import advised_commands, window_words
from fbconfig_drivers.simulator.device.faults import Fault
from tests.support.gui import click, click_row, dialog, settle
from tests.support.gui_online import agree
from tests.support.parameters import editor_of


def look(workbench):
    overview = Overview.of(workbench)
    overview.health.start()
    overview.alarms.start()
    settle(workbench)
    settle(workbench)
    return {row[0]: row[1] for row in workbench.findChild(ProjectTree).table.texts() if len(row) > 1}


def test_the_tree_and_the_bell_show_what_is_wrong(demo, running):
    demo.selection.set([Node(Kind.BLOCK, "BOILER-1", "PIC-102")])
    assert look(demo)["PIC-102"] == "Auto"
    transmitter = running.segment.device("PT-102")
    transmitter.plant(Fault.SENSOR_FAILURE)
    running.segment.device("PT-103").set_power(False)
    running.segment.advance(20)
    shown = look(demo)
    assert (shown["PT-102"], shown["PT-103"], shown["LT-101"]) == ("Failure", "No answer", "Good")
    assert shown["PIC-102"] == "Man (target Auto)"
    assert Overview.of(demo).status.text() == "2 devices not good"
    assert int(demo.commands["alarms"].iconText()) > 0
    demo.connection.close()
    assert (look(demo)["PT-102"], demo.commands["alarms"].iconText()) == ("Generic transmitter", "Alarms")


def test_the_editors_mode_buttons_write_the_target(demo, running):
    editor = editor_of(demo, "PY-102")
    assert editor.modes.buttons[Mode.Cas].isChecked()
    click(editor.modes, "Man")
    agree(demo, "Write")
    assert running.segment.device("PV-102").block("PY-102").values["MODE_BLK"]["TARGET"] == Mode.Man


def test_a_message_offers_a_button_and_moves_nothing(demo, running):
    top = demo.views.mapToGlobal(demo.views.rect().topLeft())
    demo.show_error("PT-1 is gone. `fbconfig scan` shows the ids.")
    QApplication.processEvents()
    assert demo.banner.text == "PT-1 is gone. Online > Live list shows the ids."
    assert demo.views.mapToGlobal(demo.views.rect().topLeft()) == top
    (offer,) = demo.banner.findChildren(QPushButton)
    offer.click()
    assert demo.views.tabText(demo.views.currentIndex()) == "Live list"


@pytest.mark.parametrize(
    "name",
    ["restore", "recover", "records", "commission", "replace", "scan", "las-table", "timers", "why", "check"],
)
def test_each_advice_has_its_command(workbench, name):
    (command,) = advised_commands(f"Try `fbconfig {name} x`.")
    assert command in workbench.commands.all and "fbconfig" not in window_words(f"Try `fbconfig {name}`.")


def test_closing_a_project_brings_back_the_start_page(demo, running):
    demo.views.open("trends")
    demo.files.close()
    if asked := demo.document.modified and dialog(demo):
        click(asked, "Discard the changes")
    assert not demo.views.count() and not demo.views.isVisible()


def test_the_arrays_of_a_curve_are_edited_as_a_table(demo):
    demo.edit_segment("Add", "BOILER-1", with_characterizer)
    editor = editor_of(demo, "LT-9.SC1")
    click_row(editor.table, "CURVE_Y", 2, double=True)
    curve = dialog(demo)
    QApplication.clipboard().setText("\n".join(["0\t0", "50\t20,5", "100\t100", "inf\tinf"]))
    curve.paste()
    assert curve.plot.shown["New"] == [(0, 0), (50, 20.5), (100, 100)]
    assert curve.plot.findChild(PlotWidget).getAxis("bottom").autoSIPrefixScale == 1
    curve.table.setItem(1, 0, QTableWidgetItem("half"))
    click(curve, "OK")
    assert curve.banner.text.startswith("Point 2:")
    curve.table.setItem(1, 0, QTableWidgetItem(""))
    click(curve, "OK")
    assert curve.banner.text == "CURVE_X[2] needs a value."
    curve.table.setItem(1, 0, QTableWidgetItem("40"))
    click(curve, "OK")
    settings = demo.document.resolved("BOILER-1").blocks["LT-9.SC1"].settings
    assert (settings["CURVE_X"][:3], settings["CURVE_Y"][:3]) == ([0, 40, 100], [0, 20.5, 100])
    assert settings["CURVE_X"][3:] == [float("inf")] * 18
    click_row(editor.table, "CURVE_X", 2, double=True)
    assert (dialog(demo).table.item(3, 0).text(), dialog(demo).changes()) == ("", [])


def test_a_problem_offers_a_button_in_place_of_a_command_line(demo, monkeypatch, qtbot):
    unknown = Device("XT-9", "ABCDEF/0001/010101", 0xE0)
    demo.edit_segment(
        "Add", "BOILER-1", lambda segment: replace(segment, devices=(*segment.devices, unknown))
    )
    qtbot.waitUntil(lambda: bool(demo.document.findings), timeout=30_000)
    problems, asked = demo.findChild(Problems), []
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (asked.append("files") or [], ""))
    click_row(problems.table, demo.document.findings[0])
    assert "File > Add device files" in problems.message.text()
    problems.fix.click()
    assert asked == ["files"]


def with_characterizer(segment):
    return replace(segment, devices=(*segment.devices, Device("LT-9", "48574C/0003/010201", 0xE0)))
