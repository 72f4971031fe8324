from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.gui import click, click_row, dialog, go_online, settle, type_into
from tests.support.gui_online import adopt, agree


def test_device_information_opens_on_the_selected_device(workbench):
    adopt(workbench)
    go_online(workbench)
    workbench.selection.set([Node(Kind.DEVICE, "SEG-01", "FT-101")])
    workbench.commands["information"].trigger()
    settle(workbench)
    view = workbench.views.current
    assert view.table.item_for("PD_TAG").text(2) == "FT-101"
    QTest.keyClick(view.device, Qt.Key.Key_Up)
    settle(workbench)
    assert view.table.item_for("PD_TAG").text(2) == view.device.currentText() == "FV-101"
    workbench.connection.close()
    assert view.table.texts() == [] and "offline" in view.problem.text


def information(workbench, **options):
    adopt(workbench)
    bus = go_online(workbench, **options)
    workbench.selection.set([Node(Kind.DEVICE, "SEG-01", "FT-101")])
    workbench.commands["information"].trigger()
    settle(workbench)
    return bus, workbench.views.current, workbench.views.current.objects


def test_a_selected_object_is_written_after_its_plan(workbench):
    bus, view, panel = information(workbench)
    click_row(view.table, "T3")
    settle(workbench)
    assert (panel.index.text(), panel.value.text()) == ("261", "15000 ms")
    type_into(panel.value, "45 s")
    click(panel, "Write…")
    settle(workbench)
    assert bus.writes == 0 and dialog(workbench).table.texts()[-1][1:] == ["15000 ms", "45000 ms"]
    agree(workbench, "Write")
    settle(workbench)
    assert view.table.item_for("T3").text(2) == panel.table.texts()[0][2] == "45000 ms"


def test_a_member_is_chosen_from_a_record_and_a_bad_index_says_why(workbench):
    _, _, panel = information(workbench)
    panel.vfd.setCurrentIndex(1)
    type_into(panel.index, "30000", enter=True)
    settle(workbench)
    click_row(panel.table, ("30000.5", "0"))
    assert (panel.index.text(), panel.value.text()) == ("30000.5", "0")
    type_into(panel.index, "99999", enter=True)
    settle(workbench)
    assert "from 0 to 65535" in panel.banner.text and panel.table.texts() == []


def test_a_visitor_can_read_an_object_and_not_write_it(workbench):
    _, _, panel = information(workbench, read_only=True)
    type_into(panel.index, "T1", enter=True)
    settle(workbench)
    assert panel.value.text() == "3000 ms" and not panel.write.isEnabled()
