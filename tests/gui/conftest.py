import gc

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QDialog

from fbconfig_app.demo import demo_project
from fbconfig_app.gui.frame.workbench import Workbench
from tests.support.gui import settle


@pytest.fixture
def make_workbench(qtbot, home):
    """Makes shown windows of 1366x768, whose simulator runs on the virtual clock."""
    windows = []

    def make():
        window = Workbench()
        windows.append(window)
        window.connection.simulator_url = "sim:"
        window.resize(1366, 768)
        window.show()
        window.activateWindow()
        QApplication.processEvents()
        return window

    gc.disable()  # as in the application: Qt objects must not be collected on a worker's thread
    yield make
    faults = []
    for window in windows:
        if window.isVisible():
            settle(window)
        for dialog in window.findChildren(QDialog):
            dialog.hide()
        faults += [text for _, _, text in window.log_lines if text.startswith("Traceback")]
        window.may_close = lambda: True
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(0)
    gc.enable()
    assert not faults, faults[0]


@pytest.fixture
def workbench(make_workbench):
    """A window with every feature and no project. A fault in its background work fails the test."""
    return make_workbench()


@pytest.fixture
def demo(workbench):
    """The window with the demo plant open."""
    workbench.files.show(demo_project())
    return workbench
