from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.gui import go_online, settle
from tests.support.gui_online import adopt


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
