import gc
from contextlib import ExitStack

import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication, QDialog

from fbconfig_app.demo import demo_project
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring import rounds
from fbconfig_drivers.fda.server import serve
from tests.support.field import FLOW_LOOP, Site
from tests.support.gui import click, dialog, press, settle, wait_until


@pytest.fixture
def make_workbench(monkeypatch, qtbot, home):
    """Makes shown windows of 1366x768, whose simulator runs on the virtual clock."""
    windows = []

    monkeypatch.setattr(rounds, "SOON_MS", 600_000)  # so that no read of its own falls into a test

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
        for each in window.findChildren(QDialog):
            each.hide()
        faults += [text for _, _, text in window.log_lines if text.startswith("Traceback")]
        window.may_close = lambda: True
        window.close()
        window.deleteLater()
    QApplication.clipboard().clear()  # offscreen, Qt would free its data after Python has ended, and crash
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


@pytest.fixture
def served():
    with ExitStack() as stack:

        def start(text=FLOW_LOOP, factory=False):
            site = Site(text, factory)
            return site, stack.enter_context(serve(site.bus)).url

        yield start


@pytest.fixture
def running(demo):
    """The demo's window, and the simulator's bus with the plant downloaded."""
    press(demo, "F7")
    asked = dialog(demo)
    wait_until(lambda: asked.stage is Stage.ENDED)
    assert "writes, verified" in asked.summary.text
    click(asked, "Close")
    bus = demo.connection.session.bus.driver
    bus.segment.advance(5)
    return bus
