"""Works the real window with the X server's own pointer and keys, through xdotool."""

import subprocess
import time

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QAbstractButton, QApplication, QDialog


def pause(seconds):
    loop = QEventLoop()
    QTimer.singleShot(round(seconds * 1000), loop.quit)
    loop.exec()


def until(condition, seconds=45):
    """Return the condition's value as soon as it is true."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        pause(0.02)
    return value


def xdotool(*words):
    """The window goes on meanwhile, as it does while a person's finger is down."""
    with subprocess.Popen(["xdotool", *map(str, words)]) as process:
        until(lambda: process.poll() is not None)
    pause(0.05)


def move_to(widget, point=None):
    """Wait until the window manager has placed the widget, and point at it."""
    place = None
    while place != (place := widget.mapToGlobal(widget.rect().center() if point is None else point)):
        pause(0.06)
    xdotool("mousemove", place.x(), place.y())


def click(widget, point=None, times=1):
    until(lambda: widget.isVisible() and widget.isEnabled() and widget.window().windowHandle().isExposed())
    move_to(widget, point)
    xdotool(*["mousedown", 1, "sleep", 0.04, "mouseup", 1, "sleep", 0.02] * times)


def click_button(parent, text):
    def find():
        shown = (
            each for each in parent.findChildren(QAbstractButton) if each.isVisible() and each.isEnabled()
        )
        return next(
            (each for each in shown if text in (each.text().replace("&", ""), each.accessibleName())), None
        )

    click(until(find))


def cell(table, key, column=0):
    item = until(lambda: table.item_for(key))
    table.scrollToItem(item)
    return table.visualRect(table.indexFromItem(item, column)).center()


def click_row(table, key, column=0, times=1):
    click(table.viewport(), cell(table, key, column), times)


def choose(text):
    """Click an entry of the list that is open."""
    box = until(QApplication.activePopupWidget).parentWidget()
    view = box.view()
    model = view.model()
    index = next(i for row in range(model.rowCount()) if text in (i := model.index(row, 0)).data())
    pause(QApplication.doubleClickInterval() / 1000)  # a list takes no click before
    assert view.isVisible(), "the list has closed by itself"
    move_to(view.viewport(), view.visualRect(index).center())
    xdotool("click", 1)


def keys(*names):
    until(QApplication.activeWindow)
    xdotool("key", *names)


def type_text(text):
    until(QApplication.activeWindow)
    xdotool("type", "--delay", 5, text)


def front_dialog(title=""):
    """Wait for the dialog that has the keyboard."""

    def find():
        window = QApplication.activeWindow()
        return window if isinstance(window, QDialog) and title in window.windowTitle() else None

    return until(find)


def click_menu(window, path):
    """Click a menu and then its entry, given as `Online > Connect`."""
    holder = window.menuBar()
    for name in path.split(" > "):
        action = next(each for each in holder.actions() if each.text().replace("&", "").rstrip("…") == name)
        until(action.isEnabled)
        click(holder, holder.actionGeometry(action).center())
        holder = action.menu()


def fill_in(field, text):
    click(field)
    keys("ctrl+a")
    type_text(text)
