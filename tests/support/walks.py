"""The three guides, walked step by step in a real window. The guides' pictures are taken on the way.

`python -m tests.support.walks NAME FOLDER` needs an X display with a window manager. It works in FOLDER,
and leaves there the pictures, and the whole screen at the end as `last.png`.
"""

import csv
import os
import sys
from pathlib import Path

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QCheckBox, QDialog
from shiboken6 import isValid

from fbconfig.paths import home
from fbconfig.project.opened import open_project
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.cli.main import run
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.launch import make_application
from fbconfig_app.gui.monitoring import rounds
from fbconfig_app.gui.parameters.rows import DEVICE_COLUMN, PROJECT_COLUMN
from fbconfig_app.gui.project.tree import ProjectTree
from tests.support.guides import commands_of, files_of
from tests.support.pointer import (
    cell,
    choose,
    click,
    click_button,
    click_menu,
    click_row,
    fill_in,
    front_dialog,
    keys,
    move_to,
    pause,
    type_text,
    until,
    xdotool,
)


def picture(name, widget):
    xdotool("mousemove", 0, 0)
    pause(0.5)
    if isinstance(widget, Workbench):
        widget.statusBar().clearMessage()  # it may hold a path of this computer
    widget.grab().save(f"{name}.png", quality=0)


def back_in(window):
    until(
        lambda: (
            QApplication.activeWindow() is window
            and not any(d.isVisible() for d in window.findChildren(QDialog))
        )
    )


def planned(title=""):
    until(lambda: getattr(QApplication.activeWindow(), "stage", None) is Stage.PLANNED)
    return front_dialog(title)


def confirm(window, verb):
    click_button(planned(), verb)
    back_in(window)


def view_with(window, name):
    return until(lambda: hasattr(window.views.current, name) and window.views.current)


def table_of(view):
    if view.menus.shows_menus:
        click(view.menus.tabs, view.menus.tabs.tabRect(1).center())
    return view.editor.table


def tree_of(window):
    return window.findChild(ProjectTree).table


def node(window, kind, name):
    return Node(kind, window.document.project.segments[0].name, name)


def simulation(window):
    return until(lambda: window.connection.session).bus.driver.segment


def go_to(window, name):
    """Return the parameter table, with the parameter `BLOCK.NAME` selected."""
    keys("ctrl+k")
    front_dialog("Find")
    type_text(name)
    keys("Return")
    back_in(window)
    block, _, path = name.partition(".")
    until(lambda: window.views.current.node.name == block)
    table = window.views.current.editor.table
    until(lambda: table.hasFocus() and table.selected_key() == path)
    return table


def procedure(window, name):
    click_menu(window, f"Maintain > {name}")
    page = view_with(window, "page").page
    until(lambda: page.form.now.text())
    return page


def save_and_report(window, report):
    """The system's own file dialog is not worked."""
    window.ask_save_path = lambda title, name, filters: Path(report if "pdf" in filters else "steam.fbproj")
    click_menu(window, "File > Save")
    until(lambda: not window.document.modified)
    click_menu(window, "File > Write a report")
    click_button(front_dialog("Write a report"), "Write…")
    until(Path(report).exists)
    back_in(window)
    return open_project("steam.fbproj")


def design(window):
    click_button(window, "New project")
    for device in csv.DictReader(files_of("design")["instruments.csv"].splitlines()):
        click_button(window.views, "Add device")
        adding = front_dialog("Add a device")
        type_text(device["Model"])
        fill_in(adding.fields.tag, device["Tag"])
        keys("Return")
        back_in(window)
    keys("ctrl+t")
    template = front_dialog("New loop")
    fill_in(template.period, "500")
    picture("design-template", template)
    click_button(template, "Create loop")
    back_in(window)
    until(lambda: not window.document.checking)
    picture("design-problems", window)
    for block, path, value in list(csv.reader(files_of("design")["settings.csv"].splitlines()))[1:]:
        before = window.document.project
        click_row(go_to(window, f"{block}.{path}"), path, PROJECT_COLUMN, times=2)
        if path == "L_TYPE":
            choose(value)
        else:
            if path.endswith("UNITS_INDEX"):
                front_dialog()
            type_text(value)
            keys("Return")
        until(lambda: window.document.project != before)  # noqa: B023
        back_in(window)
    click_menu(window, "Design > Schedule")
    until(lambda: not window.tasks.busy)
    picture("design-schedule", window.views.current)
    keys("F7")
    trying = front_dialog("Download")
    until(lambda: trying.stage is Stage.ENDED)
    assert "verified" in trying.summary.text, trying.summary.text
    keys("Return")
    back_in(window)
    click_row(tree_of(window), node(window, Kind.LOOP, "P-102"), times=2)
    controller = simulation(window).device("PV-102").block("PIC-102")
    until(lambda: abs(controller.values["PV"]["VALUE"] - 10) < 0.004)
    picture("design-running", window)
    saved = save_and_report(window, "design.pdf").one_segment()
    assert (saved.segment.loops[0].period_ms, saved.blocks["PIC-102"].settings["RESET"]) == (500, 5)


def give_tag(tag, address=""):
    asking = front_dialog("tag and address")
    fill_in(asking.tag, tag)
    if address:
        fill_in(asking.address, address)
    click_button(asking, "Review…")
    click_button(asked := planned(), "Set")
    until(lambda: not isValid(asked) or asked.stage is Stage.ENDED)


def select_in_live_list(window, text):
    click_menu(window, "Online > Live list")
    nodes = view_with(window, "nodes").nodes
    texts = lambda item: [item.text(column) for column in range(nodes.columnCount())]  # noqa: E731
    key = until(lambda: next((item.row.key for item in nodes.all_items() if text in texts(item)), None))
    click_row(nodes, key)
    return key


def bench(window):
    click_button(window, "Work at the bench")
    connecting = front_dialog("bench")
    click(connecting.device_type)
    choose("EJA (594543/0003/020201")
    picture("bench-connect", connecting)
    click_button(connecting, "Connect")
    device = simulation(window).devices[0]
    view_with(window, "editor")
    select_in_live_list(window, "PT1001")
    click_button(window.views.current, "Tag and address…")
    give_tag("PT-7", "0xF0")
    back_in(window)
    assert (device.tag, device.address) == ("PT-7", 0xF0)
    until(lambda: window.views.tabText(1) == "PT-7 · Live")
    key = select_in_live_list(window, "PT-7")
    pause(QApplication.doubleClickInterval() / 1000)
    click_row(window.views.current.nodes, key, times=2)
    live = view_with(window, "editor")
    table, tabs = table_of(live), live.blocks
    place = until(lambda: next((n for n in range(tabs.count()) if tabs.tabText(n).startswith("AI1")), None))
    click(tabs, tabs.tabRect(place).center())
    until(lambda: live.editor.live.reading and live.editor.live.reading.block.slot == "AI1")
    click_row(table, "PV_FTIME", DEVICE_COLUMN, times=2)
    type_text("5")
    keys("Return")
    confirm(window, "Write")
    assert device.block("AI1").values["PV_FTIME"] == 5
    picture("bench-parameters", live)
    page = procedure(window, "Re-range")
    measured = page.form.measured
    for field, text in ((measured.low, "0"), (measured.high, "80"), (measured.unit, "kPa")):
        fill_in(field, text)
    click(page.review)
    picture("bench-rerange", planned())
    confirm(window, "Start")
    assert device.block("AI1").values["XD_SCALE"]["EU_100"] == 80
    page = procedure(window, "Sensor trim")
    click(page.review)
    confirm(window, "Start")
    until(lambda: "Zero trim of PT-7 done" in page.outcome.text and page.certificate.isVisible())


def unaddressed(window):
    """At the bench, a device at a default address is asked for its tag at once."""
    click_button(window, "Work at the bench")
    click_button(front_dialog("bench"), "Connect")
    give_tag("PT-6")
    assert view_with(window, "editor").title.text() == "PT-6"


def open_the_design(window):
    for name, text in files_of("design").items():
        Path(name).write_text(text, encoding="utf-8")
    for words in (line.split() for line, _ in commands_of("design")):
        if words[0] in ("import", "add-loop"):
            assert run([*words, *["--yes"] * (words[0] == "import")]) == 0
    window.files.open("steam.fbproj")
    until(lambda: window.document.is_open)
    back_in(window)


def move_jumper(window):
    click_row(tree_of(window), node(window, Kind.DEVICE, "PT-102"))
    click_menu(window, "View > Simulator panel")
    boxes = lambda: (box for box in window.findChildren(QCheckBox) if box.isVisible())  # noqa: E731
    jumper = until(lambda: next((box for box in boxes() if box.text() == "Simulate jumper"), None))
    click(jumper, QPoint(8, jumper.height() // 2))
    click_button(window, "Hide Simulator panel")


def commissioning(window):
    open_the_design(window)
    click_menu(window, "Online > Connect")
    connecting = front_dialog("Connect")
    click(connecting.factory, QPoint(8, connecting.factory.height() // 2))
    click_button(connecting, "Connect")
    back_in(window)
    select_in_live_list(window, "Generic transmitter")
    picture("commissioning-live-list", window.views.current)
    click_menu(window, "Online > Commission")
    confirm(window, "Commission")
    keys("F9")
    asked = planned("Download")
    click_row(asked.table, asked.table.topLevelItem(0).row.key, times=2)
    picture("commissioning-download", asked)
    click_button(asked, "Download")
    until(lambda: asked.stage is Stage.ENDED)
    assert "verified" in asked.summary.text, asked.summary.text
    click_button(asked, "Close")
    back_in(window)
    tree, controller = tree_of(window), simulation(window).device("PV-102").block("PIC-102")
    click_row(tree, node(window, Kind.LOOP, "P-102"), times=2)
    until(lambda: abs(controller.values["PV"]["VALUE"] - 10) < 0.1)

    click_row(tree, node(window, Kind.DEVICE, "PV-102"))
    keys("Right")
    click_row(tree, node(window, Kind.BLOCK, "PY-102"), times=2)
    until(lambda: view_with(window, "editor").editor.live.reading)
    click_button(window.views.current, "Man")
    confirm(window, "Write")
    until(lambda: controller.values["MODE_BLK"]["ACTUAL"] == Mode.IMan)
    move_to(tree.viewport(), cell(tree, node(window, Kind.BLOCK, "PIC-102")))
    xdotool("click", 3)
    menu = until(QApplication.activePopupWidget)
    click(menu, menu.actionGeometry(window.commands["why"]).center())
    why = view_with(window, "again")
    until(lambda: not window.connection.tasks.busy)
    picture("commissioning-why", why)
    click_button(why, "Write Cas+Auto…")
    confirm(window, "Write")
    until(lambda: controller.values["MODE_BLK"]["ACTUAL"] == Mode.Auto)

    move_jumper(window)
    click_button(window, "Hide Problems")
    click_button(window, "Hide Log")
    page = procedure(window, "Loop check")
    click(page.review)
    confirm(window, "Start")
    until(lambda: "passed at all 5 points" in page.outcome.text)
    picture("commissioning-loop-check", window.views.current)
    move_jumper(window)

    table = go_to(window, "PIC-102.GAIN")
    until(lambda: window.views.current.editor.live.can_write)
    click_row(table, "GAIN", DEVICE_COLUMN, times=2)
    type_text("1.5")
    keys("Return")
    confirm(window, "Write")
    keys("F5")
    comparing = view_with(window, "differences")
    click_row(comparing.table, until(lambda: comparing.table.topLevelItem(0)).row.key)
    click(comparing.take)
    until(lambda: "hold what the project says" in comparing.summary.text)
    saved = save_and_report(window, "handover.pdf")
    assert saved.one_segment().blocks["PIC-102"].settings["GAIN"] == 1.5
    assert {record.kind for record in saved.project.records} == {"commissioning", "loop check"}
    _lose_a_device_and_close(window)


def _lose_a_device_and_close(window):
    tree = tree_of(window)
    until(lambda: ["PT-102", "Good"] in tree.texts())
    simulation(window).device("PT-102").set_power(False)
    until(lambda: ["PT-102", "No answer"] in tree.texts())
    keys("ctrl+k")
    type_text("Close the project")
    keys("Return")
    until(lambda: not window.views.isVisible())


def manual(window):
    """F1 opens the manual, which stays usable beside a dialog."""
    until(QApplication.activeWindow)
    keys("F1")
    reading = until(lambda: hasattr(active := QApplication.activeWindow(), "places") and active)
    window.commands["bench"].trigger()
    asking = front_dialog("bench")
    reading.present()
    until(reading.isActiveWindow)
    click_row(reading.places, ("guides/design.md", ""))
    until(lambda: reading.page.name == "guides/design.md")
    fill_in(reading.query, "unpolled addresses")
    keys("Return")
    until(lambda: reading.page.name != "guides/design.md")
    click_button(reading, "Back (Alt+Left)")
    until(lambda: reading.page.name == "guides/design.md")
    asking.reject()


def lists(window):
    """Correct how a list is read, import it, find that remembered, and type a curve."""
    path = home() / "index.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    window.ask_open_path = lambda *_: path  # the system's own dialog

    def start(tag):
        rows = f"S1;{tag};X9;0-1.200 tph\n-;PG-2;Gauge;\nS1;FT-3;EJA110E;0-16 bar"
        path.write_text(f"Bus line;Tag;Model;Range\n{rows}", encoding="utf-8")
        keys("ctrl+k")
        type_text("Import a list")
        keys("Return")
        return front_dialog("Import")

    def correct(box, text):
        until(lambda: shown.summary.text() != "Reading…")
        click(box())
        choose(text)
        until(lambda: shown.summary.text() != "Reading…" and not QApplication.activePopupWidget())

    shown = start("LT-9")
    correct(lambda: shown.columns.cellWidget(0, 1), "Segment")
    for tab, view, text in ((1, shown.models, "ST 700"), (2, shown.units, "STon/h")):
        click(shown.tabs.tabBar(), shown.tabs.tabBar().tabRect(tab).center())
        correct(lambda view=view: view.cellWidget(0, 2), text)
    correct(lambda: shown.decimal, "Decimal comma")
    click_button(shown, "Import")
    back_in(window)
    shown = start("LT-10")
    until(shown.ok.isEnabled)
    click_button(shown, "Import")
    back_in(window)
    scale = window.document.project.segments[0].devices[-1].blocks["AI1"].parameters["OUT_SCALE"]
    assert scale == {"EU_0": 0, "EU_100": 1200, "UNITS_INDEX": "STon/h"}
    tree = window.findChild(ProjectTree).table
    for node in (Node(Kind.SEGMENT, "S1"), Node(Kind.DEVICE, "S1", "LT-9")):
        click_row(tree, node)
        keys("Right")
    click_row(tree, Node(Kind.BLOCK, "S1", "LT-9.SC1"), times=2)
    table = table_of(until(lambda: hasattr(window.views.current, "editor") and window.views.current))
    click_row(table, "CURVE_X", PROJECT_COLUMN, times=2)
    curve = front_dialog("CURVE")
    for place, point in enumerate(((0, 0), (40, 20), (100, 100))):
        for column, number in enumerate(point):
            click(
                curve.table.viewport(), curve.table.visualItemRect(curve.table.item(place, column)).center()
            )
            type_text(str(number))
    click_button(curve, "OK")
    back_in(window)
    settings = window.document.resolved("S1").blocks["LT-9.SC1"].settings
    assert (settings["CURVE_X"][:3], settings["CURVE_Y"][:3]) == ([0, 40, 100], [0, 20, 100])


def main(name, folder):
    os.chdir(folder)
    application = make_application()
    rounds.PAUSE_MS = 1000
    faults = []
    sys.excepthook = lambda *fault: (faults.append(fault[1]), sys.__excepthook__(*fault))
    window = Workbench()
    if name != "bench":  # which has no process to wait for, and shows the URL in a picture
        window.connection.simulator_url = "sim:?speed=10"
    window.showMaximized()
    try:
        globals()[name](window)
    finally:
        application.primaryScreen().grabWindow(0).save("last.png")
    assert not faults
    assert not [text for _, _, text in window.log_lines if text.startswith("Traceback")]
    window.terminate()
    until(lambda: not window.isVisible())


if __name__ == "__main__":
    main(*sys.argv[1:])
