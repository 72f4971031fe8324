"""The process that `benchmarks.workbench` measures. It imports nothing early that the window would not."""

from __future__ import annotations

import json
import sys
import time
from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QMainWindow

if TYPE_CHECKING:
    from fbconfig_app.gui.frame.workbench import Workbench

EDITS = 9


def wait_until(condition: Callable[[], object]) -> None:
    while not condition():
        loop = QEventLoop()
        QTimer.singleShot(2, loop.quit)
        loop.exec()


def since(started: float, window: QMainWindow) -> dict[str, float]:
    wait_until(window.windowHandle().isExposed)
    window.repaint()
    return {"seconds": time.time() - started, "cpu": time.process_time()}


def opened(started: float, workbench: Workbench) -> dict[str, float]:
    wait_until(workbench.views.count)
    figures = since(started, workbench)
    wait_until(lambda: not workbench.document.checking)
    figures["checked"] = time.time() - started
    from benchmarks.plant_scale import peak_megabytes

    return {**figures, "megabytes": peak_megabytes()}


def edited(workbench: Workbench) -> dict[str, float]:
    """Time edits with each tab in front, and return the median for each.

    The checks of the edit before may still be running.
    """
    from statistics import median

    from fbconfig.project.edits import set_parameter
    from fbconfig_app.gui.frame.nodes import Kind, Node

    wait_until(lambda: workbench.views.count() and not workbench.document.checking)
    name = workbench.document.project.segments[0].name
    loop = workbench.document.segment(name).loops[0]
    block = workbench.document.resolved(name).blocks[loop.blocks[1]]

    def edit(gain: float) -> float:
        started = time.perf_counter()
        workbench.edit_segment("Tune", name, lambda segment: set_parameter(segment, block, "GAIN", gain))
        QApplication.processEvents()
        milliseconds = (time.perf_counter() - started) * 1000
        wait_until(lambda: time.perf_counter() > started + 0.25)
        return milliseconds

    figures = {}
    tabs: dict[str, Callable[[], object]] = {
        "segment": lambda: workbench.navigate(name),
        "parameters": lambda: workbench.navigate(f"{block.name}.GAIN"),
        "wiring": lambda: workbench.navigate(loop.name),
        "schedule": lambda: workbench.views.open("schedule", Node(Kind.SEGMENT, name)),
    }
    for title, show in tabs.items():
        show()
        QApplication.processEvents()
        figures[title] = median(edit(1 + step / 10) for step in range(EDITS))
    return figures


def main(started: str, what: str, *project: str) -> None:
    application = QApplication([])

    def measure() -> None:
        window = next(w for w in application.topLevelWidgets() if isinstance(w, QMainWindow))
        figures = since(float(started), window)
        if project:
            from fbconfig_app.gui.frame.workbench import Workbench

            assert isinstance(window, Workbench)
            figures = opened(float(started), window) if what == "open" else edited(window)
            window.may_close = lambda: True
        print(json.dumps(figures))
        window.close()

    QTimer.singleShot(1, measure)
    if what == "empty":
        empty = QMainWindow()
        empty.show()
        application.exec()
    else:
        from fbconfig_app.cli.main import run

        run(["gui", *project])


if __name__ == "__main__":
    main(*sys.argv[1:])
