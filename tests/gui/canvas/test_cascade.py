"""From an empty window to a cascade that controls, by mouse and keyboard alone."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QFileDialog

from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.parameters.rows import DEVICE_COLUMN
from tests.support.canvas import draw_wire
from tests.support.gui import (
    checked,
    click,
    click_row,
    dialog,
    drop,
    fill,
    press,
    settle,
    type_into,
    wait_until,
)
from tests.support.parameters import cell_editor, enter, pick

DEVICES = {"LT-1": "594543/0003/020202", "FT-1": "594543/0003/020201", "FV-1": "FFFFFF/0001/010101"}
BLOCKS = {
    "LT-1.AI1": "LI-1",
    "LT-1.PID1": "LIC-1",
    "FT-1.AI1": "FI-1",
    "FV-1.PID1": "FIC-1",
    "FV-1.AO1": "FY-1",
}
WIRES = ("LI-1.OUT LIC-1.IN", "LIC-1.OUT FIC-1.CAS_IN", "FI-1.OUT FIC-1.IN", "FIC-1.OUT FY-1.CAS_IN")


def find(workbench, text):
    press(workbench, "Ctrl+K")
    type_into(dialog(workbench).search, text, enter=True)
    settle(workbench)
    return workbench.views.current


def add_devices(workbench):
    library, page = workbench.docks["library"].content.tree, workbench.views.current
    for tag, key in DEVICES.items():
        click_row(library, key)
        assert drop(page, library.mimeData(library.selectedItems()), page.rect().center())
        fill(dialog(workbench), "Tag", tag)
        press(workbench, "Return")


def tag_blocks(workbench):
    for place, tag in BLOCKS.items():
        page = find(workbench, place.partition(".")[0])
        page.menus.show_other()
        click_row(page.blocks, Node(Kind.BLOCK, "SEG-01", place))
        press(workbench, "F2")
        fill(dialog(workbench), "Tag", tag)
        press(workbench, "Return")


def wire_loop(workbench):
    press(workbench, "Ctrl+Shift+L")
    press(workbench, "Return")
    view, tree = workbench.views.current, workbench.docks["project"].content.table
    for tag in BLOCKS.values():
        workbench.selection.set([block := Node(Kind.BLOCK, "SEG-01", tag)])
        click_row(tree, block)
        viewport = view.canvas.viewport()
        assert drop(viewport, tree.mimeData(tree.selectedItems()), viewport.rect().center())
    click(view, "Arrange")
    for wire in WIRES:
        draw_wire(view, *wire.split())


def set_parameters(workbench):
    for tag in ("LI-1", "FI-1"):
        editor = find(workbench, tag).editor
        pick(editor, "CHANNEL", "1: Differential pressure")
        pick(editor, "L_TYPE", "Indirect")
        enter(editor, "XD_SCALE.EU_100", "50")
        cell_editor(editor, "XD_SCALE.UNITS_INDEX")
        type_into(dialog(workbench).search, "kPa", enter=True)
    cell_editor(find(workbench, "LIC-1").editor, "PV_SCALE.UNITS_INDEX")
    type_into(dialog(workbench).search, "%", enter=True)
    enter(find(workbench, "FY-1").editor, "CHANNEL", "1")
    for tag, values in {
        "LIC-1": {"SP": "42,5", "GAIN": "0,8", "RESET": "8"},
        "FIC-1": {"GAIN": "1.5", "RESET": "4"},
    }.items():
        editor = find(workbench, tag).editor
        for name, text in values.items():
            enter(editor, name, text)


def test_a_cascade_is_built_from_nothing_downloaded_and_controls(workbench, cli, tmp_path, monkeypatch):
    click(workbench, "New project")
    add_devices(workbench)
    tag_blocks(workbench)
    wire_loop(workbench)
    assert len(workbench.document.segment("SEG-01").loops[0].links) == len(WIRES) + 2
    assert any(finding.where.startswith("FY-1") for finding in checked(workbench))
    set_parameters(workbench)
    assert [finding.message for finding in checked(workbench)] == []

    QTest.mouseClick(
        workbench.toolbar.widgetForAction(workbench.commands["simulate"]), Qt.MouseButton.LeftButton
    )
    asked = dialog(workbench)
    wait_until(lambda: asked.stage is Stage.ENDED)
    assert "writes, verified" in asked.summary.text
    click(asked, "Close")

    workbench.connection.session.bus.driver.segment.advance(200)
    shown = {}
    for tag in ("LIC-1", "FIC-1", "FY-1"):
        editor = find(workbench, tag).editor
        wait_until(lambda editor=editor: editor.live.reading)
        shown[tag] = {
            name: editor.table.item_for(name).text(DEVICE_COLUMN) for name in ("MODE_BLK", "PV.VALUE")
        }
    assert [values["MODE_BLK"] for values in shown.values()] == ["Auto", "Cas", "Cas"]
    assert float(shown["LIC-1"]["PV.VALUE"].removesuffix(" %")) == pytest.approx(42.5, abs=0.2)

    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "cascade.fbproj"), ""))
    press(workbench, "Ctrl+S")
    settle(workbench)
    assert cli("check", tmp_path / "cascade.fbproj").status == 0
