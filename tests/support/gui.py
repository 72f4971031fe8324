"""Drives the workbench as a user does."""

import sys
import time

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog, QLabel


def wait_until(condition, seconds=600 if sys.platform == "win32" else 90):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "the condition never held"
        QApplication.processEvents()
        time.sleep(0.003)


def settle(workbench):
    """Wait until no work runs in the background."""
    QApplication.processEvents()
    wait_until(lambda: not workbench.tasks.busy and not workbench.connection.tasks.busy)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.processEvents()


def go_online(workbench, url="sim:", segment=None, **options):
    """Connect on the project's first segment.

    Return the driver's own bus, which for `sim:` has `.segment`.
    """
    segments = workbench.document.project.segments
    name = segment if segment is not None else segments[0].name if segments else ""
    workbench.connection.open(url, name, **options)
    settle(workbench)
    assert workbench.connection.online, workbench.banner.text
    return workbench.connection.session.bus.driver


def dialog(workbench):
    """Return the newest dialog that is showing."""
    shown = [widget for widget in workbench.findChildren(QDialog) if widget.isVisible()]
    assert shown, f"no dialog is showing; the banner says {workbench.banner.text!r}"
    return shown[-1]


def click(parent, text):
    """Click the visible button with this text or accessible name."""
    buttons = [widget for widget in parent.findChildren(QAbstractButton) if widget.isVisible()]
    found = [b for b in buttons if text in (b.text().replace("&", ""), b.accessibleName())]
    assert found, f"no button {text!r} among {[b.text() for b in buttons]}"
    assert found[0].isEnabled(), f"{text!r} is disabled"
    point = found[0].rect().center()
    point.setX(min(point.x(), 10))
    QTest.mouseClick(found[0], Qt.MouseButton.LeftButton, pos=point)


def type_into(field, text, enter=False):
    field.setFocus()
    QTest.keyClick(field, Qt.Key.Key_A, Qt.KeyboardModifier.ControlModifier)
    QTest.keyClick(field, Qt.Key.Key_Backspace)
    for character in text:
        QTest.sendKeyEvent(QTest.KeyAction.Click, field, Qt.Key.Key_unknown, character, Qt.NoModifier)
    if enter:
        QTest.keyClick(field, Qt.Key.Key_Return)


def click_row(table, key, column=0, double=False, modifier=Qt.KeyboardModifier.NoModifier):
    item = table.item_for(key)
    assert item, f"no row {key!r}"
    table.scrollToItem(item)
    point = table.visualRect(table.indexFromItem(item, column)).center()
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, modifier, point)
    if double:
        QTest.mouseDClick(table.viewport(), Qt.MouseButton.LeftButton, modifier, point)


def drop(widget, mime, point):
    """Send the events that Qt sends when something is dragged onto a widget (for a view, its viewport)."""
    how = (Qt.DropAction.CopyAction, mime, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    try:
        events = QDragEnterEvent(QPointF(point), *how), QDragMoveEvent(QPointF(point), *how)
    except TypeError:  # older releases of Qt take only a QPoint, which the newest deprecate
        events = QDragEnterEvent(point, *how), QDragMoveEvent(point, *how)
    for event in events:
        QApplication.sendEvent(widget, event)
        if not event.isAccepted():
            return False
    QApplication.sendEvent(widget, QDropEvent(QPointF(point), *how))
    return True


def press(workbench, keys):
    """Send a key, or a shortcut such as `Ctrl+S`, to whatever has the keyboard."""
    if QApplication.activeModalWidget() is None:
        workbench.activateWindow()
    QApplication.processEvents()
    target = QApplication.activePopupWidget() or QApplication.focusWidget() or workbench
    QTest.keySequence(target, QKeySequence(keys))


def fill(form_dialog, label, text):
    """Type into the field beside a label of a dialog."""
    labels = [k for k in form_dialog.findChildren(QLabel) if k.buddy() and k.text().replace("&", "") == label]
    assert labels, f"no field {label!r}"
    type_into(labels[0].buddy(), text)


def checked(workbench):
    """Wait for the findings of the present project."""
    wait_until(lambda: not workbench.document.checking)
    return workbench.document.findings
