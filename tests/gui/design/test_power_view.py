from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox

from fbconfig.project.edits import find_device
from fbconfig.project.model import Cable, Project
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.widgets import NumberField
from tests.support.gui import click, dialog, settle, type_into
from tests.support.projects import flow_segment

LEFT = Qt.MouseButton.LeftButton


def show(workbench, segment):
    workbench.document.adopt(Project(segments=(segment,)))
    view = workbench.views.open("power", Node(Kind.SEGMENT, "SEG-01"))
    settle(workbench)
    return view


@pytest.fixture
def view(workbench):
    return show(workbench, flow_segment())


def wiring(view):
    return view.workbench.document.segment("SEG-01").wiring


def drag(view, node, onto=None):
    start, end = (view.diagram.cards[name].box.center().toPoint() for name in (node, onto or node))
    QTest.mousePress(view.diagram, LEFT, pos=start)
    QTest.mouseMove(view.diagram, end)
    view.diagram.grab()
    QTest.mouseRelease(view.diagram, LEFT, pos=end)


def fill(view, verb, **texts):
    """By how the name of each field begins."""
    form = dialog(view.workbench)
    fields = {
        field.accessibleName().removeprefix("The ").split()[0]: field
        for field in form.findChildren(NumberField)
    }
    for name, text in texts.items():
        type_into(next(field for start, field in fields.items() if start.startswith(name)), text)
    click(form, verb)
    settle(view.workbench)


def test_the_wiring_is_added_with_lengths_that_the_user_gives(workbench):
    view = show(workbench, replace(flow_segment(), wiring=None))
    click(view, "Add the wiring")
    fill(view, "Add", trunk="400")
    assert "needs a value" in dialog(workbench).banner.text
    fill(view, "Add", spur="20,5")
    assert list(view.diagram.cards) == ["supply", "JB-1", "FT-101", "FV-101"]
    assert wiring(view).cables[:2] == (Cable("supply", "JB-1", 400), Cable("JB-1", "FT-101", 20.5))
    assert view.summary.text().startswith("The devices draw 36.5 mA")


def test_a_weak_supply_shows_at_the_devices(view):
    type_into(view.panel.volts, "10", enter=True)
    assert "keep 9 V behind a first cable of up to" in view.messages.text()
    drag(view, "FT-101")
    assert "less than 9 V" in view.messages.text()
    view.workbench.document.history.undo()
    assert view.messages.text() == ""


def test_a_spur_and_its_device_are_edited(view):
    QTest.keyClick(view.diagram, Qt.Key.Key_Down)
    QTest.keyClick(view.diagram, Qt.Key.Key_Down)
    type_into(view.panel.metres, "130", enter=True)
    QTest.keyClick(view.panel.cable_type, Qt.Key.Key_Down)
    type_into(view.panel.current, "22", enter=True)
    click(view, "Terminator here")
    assert Cable("JB-1", "FT-101", 130, "B") in wiring(view).cables
    assert wiring(view).terminators == ("supply", "JB-1", "FT-101")
    assert find_device(view.workbench.document.segment("SEG-01"), "FT-101").current_ma == 22


def test_a_box_is_added_fed_renamed_and_removed(view):
    click(view, "Junction box")
    fill(view, "Add", length="100")
    drag(view, "FV-101", "JB-2")
    drag(view, "JB-2")
    type_into(view.panel.name, "Far", enter=True)
    assert (view.diagram.selected, wiring(view).terminators) == ("Far", ("supply", "Far"))
    drag(view, "JB-1", "Far")
    assert "fed through JB-1" in view.workbench.banner.text
    drag(view, "Far")
    QTest.keyClick(view.diagram, Qt.Key.Key_Delete)
    assert Cable("JB-1", "FV-101", 135, "B") in wiring(view).cables


def test_a_device_without_a_cable_is_wired(view):
    drag(view, "FT-101")
    click(view, "Remove")
    assert "No cable reaches FT-101" in view.messages.text()
    drag(view, "FT-101", "JB-1")
    fill(view, "Wire", length="12")
    assert Cable("JB-1", "FT-101", 12) in wiring(view).cables


def test_safety_figures_are_entered_and_compared(view):
    click(view, "Intrinsic safety…")
    QTest.keyClick(dialog(view.workbench).findChild(QComboBox), Qt.Key.Key_Down)
    fill(view, "Set", Io="380")
    assert wiring(view).supply.safety == {"concept": "FISCO", "group": "IIC", "io_ma": 380}
    drag(view, "FT-101")
    click(view, "Intrinsic safety…")
    fill(view, "Set", Ii="360")
    assert "Io of 380 mA is above the Ii of FT-101, 360 mA" in view.messages.text()
