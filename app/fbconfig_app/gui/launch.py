"""Starts the application."""

import gc
import signal
import sys
import time
from collections.abc import Callable
from types import TracebackType

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.style.theme import ART

FRAME_HEIGHT = 50
_CLOSING_POLL_SECONDS = 0.01
THREAD_TURN_SECONDS = 0.001 if sys.platform == "win32" else 0.0005
"""Qt calls back into Python many times for one repaint, and each call waits this long for a busy worker.
Windows waits in whole milliseconds, and would spin on less."""


def make_application() -> QApplication:
    application = QApplication.instance()
    if not isinstance(application, QApplication):
        application = QApplication(sys.argv[:1])
    application.setApplicationName("fbconfig")
    application.setDesktopFileName("fbconfig")
    application.setWindowIcon(QIcon(str(ART / "fbconfig.svg")))
    sys.setswitchinterval(THREAD_TURN_SECONDS)
    _collect_garbage_on_this_thread(application)
    return application


def launch(first: Callable[[Workbench], object]) -> int:
    """Show the window, do the first thing in it, and run until it closes."""
    application = make_application()
    workbench = Workbench()

    def show_fault(_kind: type[BaseException], error: BaseException, _trace: TracebackType | None) -> None:
        workbench.show_error(error)

    sys.excepthook = show_fault
    _close_on_signals(workbench)
    application.aboutToQuit.connect(lambda: _close_now(workbench))
    if workbench.height() > workbench.screen().availableSize().height() - FRAME_HEIGHT:
        workbench.showMaximized()
    else:
        workbench.show()
    QTimer.singleShot(0, lambda: first(workbench))
    return application.exec()


def _close_on_signals(workbench: Workbench) -> None:
    """Ctrl+C may still ask about unsaved work. After the others, nobody may be there to answer."""
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, workbench.close))
    for number in (each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP", "SIGBREAK")):
        if signal.getsignal(number) is not signal.SIG_IGN:
            signal.signal(number, lambda *_: QTimer.singleShot(0, workbench.terminate))


def _close_now(workbench: Workbench) -> None:
    """At a log-off Qt quits with the window open, and Windows ends the process as soon as this returns."""
    if workbench.isVisible():
        workbench.terminate()
    while workbench.isVisible():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        time.sleep(_CLOSING_POLL_SECONDS)


def _collect_garbage_on_this_thread(application: QApplication) -> None:
    """Python would collect on whichever thread allocates, and Qt objects may only die on their own."""

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            gc.collect(2 if counts[2] > limits[2] else 1 if counts[1] > limits[1] else 0)

    gc.disable()
    timer = QTimer(application, interval=500)
    timer.timeout.connect(collect)
    timer.start()
