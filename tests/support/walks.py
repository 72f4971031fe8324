"""The three guides, walked in a real window. `python -m tests.support.walks NAME` needs an X display."""

import sys

from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication, QDialog
from shiboken6 import isValid

from fbconfig.paths import home
from fbconfig.project.storage.text import loads
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.launch import make_application
from fbconfig_app.gui.monitoring import rounds
from fbconfig_app.gui.parameters.rows import DEVICE_COLUMN, PROJECT_COLUMN
from fbconfig_app.gui.project.tree import ProjectTree
from tests import DATA
from tests.support.pointer import (
    choose,
    click,
    click_button,
    click_row,
    front_dialog,
    keys,
    type_text,
    until,
)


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


def table_of(view):
    if view.menus.shows_menus:
        click(view.menus.tabs, view.menus.tabs.tabRect(1).center())
    return view.editor.table


def design(window):
    click_button(window, "New project")
    for model, tag in (("EJA", "PT-1"), ("Generic positioner", "PV-1")):
        click_button(window.views, "Add device")
        adding = front_dialog("Add a device")
        type_text(model)
        click(adding.fields.tag)
        keys("ctrl+a")
        type_text(tag)
        keys("Return")
        back_in(window)
    keys("ctrl+t")
    click_button(front_dialog("New loop"), "Create loop")
    back_in(window)
    segment = window.document.project.segments[0]
    name = segment.loops[0].blocks[0]
    tree = window.findChild(ProjectTree).table
    click_row(tree, Node(Kind.DEVICE, segment.name, "PT-1"))
    keys("Right")
    click_row(tree, Node(Kind.BLOCK, segment.name, name), times=2)
    table = table_of(until(lambda: hasattr(window.views.current, "editor") and window.views.current))
    for parameter, choice in (("CHANNEL", "1"), ("L_TYPE", "Direct")):
        click_row(table, parameter, PROJECT_COLUMN, times=2)
        choose(choice)
    settings = lambda: window.document.resolved(segment.name).blocks[name].settings  # noqa: E731
    until(lambda: (settings().get("CHANNEL"), settings().get("L_TYPE")) == (1, 1))
    keys("ctrl+k")
    type_text("PY-1.CHANNEL")
    keys("Return")
    until(lambda: window.views.current.node.name == "PY-1" and window.views.current.editor.table.hasFocus())
    type_text("1")
    keys("Return")
    until(lambda: window.document.resolved(segment.name).blocks["PY-1"].settings.get("CHANNEL") == 1)
    keys("F7")
    trying = front_dialog("Download")
    until(lambda: trying.stage is Stage.ENDED)
    assert "verified" in trying.summary.text, trying.summary.text
    keys("Return")
    back_in(window)
    click_button(window.views.current, "Man")
    click_button(planned(), "Write")
    block = window.connection.session.bus.driver.segment.device("PV-1").block("PY-1")
    until(lambda: block.values["MODE_BLK"]["TARGET"] == Mode.Man)


def give_tag(tag):
    front_dialog("tag and address")
    keys("ctrl+a")
    type_text(tag)
    keys("Return")
    asked = planned()
    keys("Return")
    until(lambda: not isValid(asked) or asked.stage is Stage.ENDED)


def bench(window):
    click_button(window, "Work at the bench")
    click_button(front_dialog("bench"), "Connect")
    device = until(lambda: window.connection.session).bus.driver.segment.devices[0]
    give_tag("PT-6")
    live = until(lambda: hasattr(window.views.current, "editor") and window.views.current)
    table = table_of(live)
    click(
        live.blocks, live.blocks.tabRect([live.blocks.tabText(n)[:3] for n in range(9)].index("AI1")).center()
    )
    until(lambda: live.editor.live.reading and live.editor.live.reading.block.slot == "AI1")
    click_row(table, "PV_FTIME", DEVICE_COLUMN, times=2)
    type_text("5")
    keys("Return")
    planned()
    keys("Return")
    until(lambda: device.block("AI1").values["PV_FTIME"] == 5)
    back_in(window)
    click(window.views.tabBar(), window.views.tabBar().tabRect(0).center())
    live_list = window.views.current
    nodes = live_list.nodes
    click_row(nodes, until(lambda: nodes.topLevelItem(1)).row.key)
    click_button(live_list, "Tag and address…")
    give_tag("PT-7")
    until(lambda: device.tag == "PT-7")
    back_in(window)
    click(window.views.tabBar(), window.views.tabBar().tabRect(1).center())
    until(lambda: window.views.tabText(1) == "PT-7 · Live")


def commissioning(window):
    window.files.show(loads((DATA / "running/loop.toml").read_text()))
    click_button(window.toolbar, "Connect")
    connecting = front_dialog("Connect")
    click(connecting.factory, QPoint(8, connecting.factory.height() // 2))
    click_button(connecting, "Connect")
    back_in(window)
    keys("F9")
    refused = front_dialog("Download")
    click_button(refused.summary, "Commission…")
    click_button(planned("Commission"), "Commission")
    back_in(window)
    assert window.document.project.records
    keys("F9")
    click_button(asked := planned("Download"), "Download")
    until(lambda: asked.stage is Stage.ENDED)
    assert "verified" in asked.summary.text, asked.summary.text
    click_button(asked, "Close")
    simulation = window.connection.session.bus.driver.segment
    tree = window.findChild(ProjectTree).table
    until(lambda: ["PT-102", "Good"] in tree.texts())
    simulation.device("PT-102").set_power(False)
    until(lambda: ["PT-102", "No answer"] in tree.texts())
    keys("ctrl+k")
    type_text("Close the project")
    keys("Return")
    if window.document.modified:
        click_button(front_dialog("Save the changes"), "Discard the changes")
    until(lambda: not window.views.isVisible())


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


def main(name):
    application = make_application()
    rounds.PAUSE_MS = 1000
    faults = []
    sys.excepthook = lambda *fault: (faults.append(fault[1]), sys.__excepthook__(*fault))
    window = Workbench()
    window.connection.simulator_url = "sim:?speed=10"
    window.showMaximized()
    try:
        globals()[name](window)
    finally:
        application.primaryScreen().grabWindow(0).save(sys.argv[2])
    assert not faults
    assert not [text for _, _, text in window.log_lines if text.startswith("Traceback")]
    window.terminate()
    until(lambda: not window.isVisible())


if __name__ == "__main__":
    main(sys.argv[1])
