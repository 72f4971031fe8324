import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fbconfig.project.edits import find_device, waive
from fbconfig.project.model import Network
from fbconfig_app.gui.design import address_map
from fbconfig_app.gui.frame.nodes import PROJECT, Kind, Node
from fbconfig_app.gui.widgets import NumberField
from tests.support.gui import click, click_row, dialog, settle, type_into
from tests.support.projects import plant

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def view(workbench):
    workbench.document.adopt(plant(1))
    view = workbench.views.open("network", Node(Kind.SEGMENT, "SEG-01"))
    settle(workbench)
    return view


def segment(view):
    return view.workbench.document.segment("SEG-01")


def drag(view, start, end):
    start, end = (view.map.cell(address).center().toPoint() for address in (start, end))
    QTest.mousePress(view.map, LEFT, pos=start)
    QTest.mouseMove(view.map, end)
    QTest.mouseRelease(view.map, LEFT, pos=end)


def test_a_setting_is_derived_until_it_is_overridden(view):
    assert [field.placeholderText() for field in view.fields.values()] == ["8", "3", "6", "0x18", "216"]
    type_into(view.fields["first_unpolled"], "0x25", enter=True)
    assert segment(view).network == Network(first_unpolled=0x25)
    assert (view.map.zone(0x24), view.map.zone(0x25)) == (address_map.MASTERS, address_map.UNPOLLED)
    type_into(view.fields["response_delay"], "12", enter=True)
    type_into(view.fields["first_unpolled"], "", enter=True)
    assert segment(view).network == Network()


def test_a_device_is_dragged_to_a_free_address_only(view):
    drag(view, 0xF4, 0x15)
    assert (find_device(segment(view), "FV-101").address, view.devices.selected_key()) == (0x15, "FV-101")
    for taken_or_reserved in (0xF5, 0xF9):
        view.workbench.banner.clear()
        drag(view, 0x15, taken_or_reserved)
        assert view.workbench.banner.text
    assert find_device(segment(view), "FV-101").address == 0x15


def test_an_address_is_typed(view):
    click_row(view.devices, "FT-101")
    QTest.keyClick(view.devices, Qt.Key.Key_Return)
    type_into(dialog(view.workbench).findChild(NumberField), "0xE0", enter=True)
    assert find_device(segment(view), "FT-101").address == 0xE0


def test_primary_and_backup_link_masters(view):
    def tick():
        view.devices.select_keys(["FV-101"])
        QTest.keyClick(view.devices, Qt.Key.Key_Space)
        settle(view.workbench)

    tick()
    assert [line[:2] for line in view.devices.texts()] == [["Backup", "FV-101"], ["Basic only", "FT-101"]]
    QTest.keyClick(view.primary, Qt.Key.Key_Down)
    assert (segment(view).network.primary, view.devices.texts()[0][0]) == ("FV-101", "Primary")
    tick()
    assert segment(view) == plant(1).segments[0]
    view.workbench.document.history.undo()
    settle(view.workbench)
    assert (view.devices.checked_keys(), view.primary.currentText()) == (["FV-101"], "FV-101")


def test_a_rule_is_changed_and_a_waiver_taken_back(workbench):
    workbench.document.adopt(waive(plant(1), "setpoint-unset", "FIC-101.SP", "Agreed"))
    rules = workbench.views.open("rules", PROJECT)
    type_into(rules.fields["volts_warning"], "10,5", enter=True)
    assert workbench.document.project.rules == {"volts_warning": 10.5}
    type_into(rules.fields["volts_warning"], "", enter=True)
    click_row(rules.waivers, ("setpoint-unset", "FIC-101.SP"))
    click(rules, "Take back")
    assert workbench.document.project == plant(1)
