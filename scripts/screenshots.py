"""Takes the manual's screenshots from a real window, on the simulator.

The guides' pictures come from the walks in tests/support/walks.py, which need xdotool and a window manager:

xvfb-run -a -s "-screen 0 1366x768x24" sh -c "openbox & python scripts/screenshots.py"   # into docs/images
xvfb-run -a -s "-screen 0 1366x768x24" python scripts/screenshots.py --all DIR  # every view, both themes
"""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from fbconfig.project.edits import set_parameter
from fbconfig_app.gui.frame.nodes import PROJECT, Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.launch import make_application
from fbconfig_app.gui.style import theme

ROOT = Path(__file__).parents[1]
GUIDES = ("bench", "design", "commissioning")
SEGMENT = "BOILER-1"
NODES = {
    Kind.SEGMENT: Node(Kind.SEGMENT, SEGMENT),
    Kind.DEVICE: Node(Kind.DEVICE, SEGMENT, "FV-101"),
    Kind.BLOCK: Node(Kind.BLOCK, SEGMENT, "FIC-101"),
    Kind.LOOP: Node(Kind.LOOP, SEGMENT, "L-101"),
}
DIALOGS = ("add-device", "loop-from-template", "connect", "find", "shortcuts")
ONLINE_DIALOGS = ("restore", "recover", "commission", "replace", "decommission", "upload", "download")
SIMULATOR = "sim:?speed=10"
PATIENCE_SECONDS = 120
Shots = Iterator[tuple[str, QWidget]]


def wait(seconds: float = 0, until: Callable[[], object] = lambda: True) -> None:
    start = time.monotonic()
    while time.monotonic() < start + seconds or not until():
        if time.monotonic() > start + PATIENCE_SECONDS:
            raise SystemExit("The window did not get to the state for the next picture.")
        loop = QEventLoop()
        QTimer.singleShot(20, loop.quit)
        loop.exec()


def settle(window: Workbench, seconds: float = 0.4) -> None:
    wait(seconds, lambda: not (window.tasks.busy or window.connection.tasks.busy or window.document.checking))


def front_dialog(window: Workbench) -> QDialog:
    settle(window)
    return [dialog for dialog in window.findChildren(QDialog) if dialog.isVisible()][-1]


def start_demo(window: Workbench) -> None:
    window.commands["demo"].trigger()
    wait(until=lambda: window.banner.text)
    window.banner.clear()
    wait(10)


def change(window: Workbench, block: str, name: str, value: object) -> None:
    resolved = window.document.resolved(SEGMENT).blocks[block]
    window.document.edit_segment(f"Set {name}", SEGMENT, lambda s: set_parameter(s, resolved, name, value))


def manual(window: Workbench) -> Shots:
    start_demo(window)
    yield "workbench", window
    menus = window.navigate("FV-101").menus.browser
    settle(window)
    menus.open(next(item.row.key for item in menus.tree.all_items() if item.text(0) == "Valve"))
    wait(30)
    yield "menus", window.views.currentWidget()
    change(window, "FIC-101", "GAIN", 1.2)
    change(window, "FI-101", "XD_SCALE.EU_100", 80)
    window.navigate("FIC-101.GAIN")
    theme.current().apply(dark=True)
    yield "parameters", window.views.currentWidget()
    theme.current().apply(dark=False)
    window.commands["download"].trigger()
    dialog = front_dialog(window)
    dialog.resize(920, 640)
    yield "download", dialog
    dialog.reject()


def every_view(window: Workbench) -> Shots:
    yield "start", window
    start_demo(window)
    change(window, "FIC-101", "GAIN", 1.2)
    change(window, "PIC-102", "SP_HI_LIM", 17)
    for name, kind in window.views.kinds.items():
        view = window.views.open(name, NODES.get(kind, PROJECT) if kind else PROJECT)
        settle(window, 1.5)
        yield name, window
        window.views.close_view(view)
    window.show_node(NODES[Kind.LOOP])
    for name in ("log", "traffic", "simulator-panel"):
        window.docks.show(name)
        yield f"dock-{name}", window
    for name in (*DIALOGS, *ONLINE_DIALOGS):
        window.selection.set([NODES[Kind.DEVICE]])
        window.commands[name].trigger()
        yield f"dialog-{name}", (dialog := front_dialog(window))
        dialog.reject()


def take(window: Workbench, widget: QWidget, path: Path) -> None:
    settle(window)
    window.statusBar().clearMessage()
    QApplication.processEvents()
    widget.grab().save(str(path), quality=0)
    print(path)


def walk(guide: str, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        environment = {**os.environ, "FBCONFIG_HOME": f"{scratch}/home", "LOGNAME": "engineer"}
        command = [sys.executable, "-m", "tests.support.walks", guide, scratch]
        subprocess.run(command, cwd=ROOT, env=environment, check=True)
        for picture in sorted(Path(scratch).glob(f"{guide}-*.png")):
            print(shutil.copy(picture, folder))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--all", type=Path, metavar="DIR", help="take every view in both themes")
    everything = parser.parse_args().all
    folder = everything or ROOT / "docs/images"
    folder.mkdir(parents=True, exist_ok=True)
    for guide in () if everything else GUIDES:
        walk(guide, folder)
    with tempfile.TemporaryDirectory() as home:
        os.environ["FBCONFIG_HOME"] = home
        make_application()
        window = Workbench()
        window.connection.simulator_url = SIMULATOR
        window.may_close = lambda: True
        window.setGeometry(0, 0, 1366, 768)
        window.show()
        theme.current().apply(dark=False)
        for name, widget in (every_view if everything else manual)(window):
            take(window, widget, folder / f"{name}.png")
            if everything:
                theme.current().apply(dark=True)
                take(window, widget, folder / f"{name}-dark.png")
                theme.current().apply(dark=False)
        window.close()


if __name__ == "__main__":
    main()
