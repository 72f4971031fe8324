"""How quickly a menu page of 50 values opens, and what it reads.

The device is simulated on the virtual clock, so its reads cost no waiting, and times are the CPU time of
the window's thread. With no display it uses Qt's offscreen platform; use `xvfb-run` for a real window.
"""

import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from tests.support.menus import PROJECT, source_files

VALUES, PAGES, RUNS = 50, 4, 5
KEY = "FFFFFF/00D1/010201"
TYPES = (
    "FLOAT;",
    'ENUMERATED { { 0, "Off" }, { 1, "On" } }',
    "FLOAT; HANDLING READ;",
    "UNSIGNED_INTEGER (2);",
)


def write_device(folder: Path) -> None:
    """Each window has 50 values of its own, in five groups of two columns. Five of them are dynamic."""
    items, names = ['MENU empty { LABEL "Empty"; STYLE WINDOW; }'], []
    for page in range(PAGES):
        own = [f"v{page}_{number}" for number in range(VALUES)]
        for number, name in enumerate(own):
            dynamic = "CLASS DYNAMIC;" if number % 10 == 0 else ""
            items.append(f'VARIABLE {name} {{ LABEL "Value {number}"; {dynamic} TYPE {TYPES[number % 4]} }}')
        for group in range(0, VALUES, 10):
            left, right = " ".join(own[group : group + 5]), " ".join(own[group + 5 : group + 10])
            items.append(f"MENU g{page}_{group} {{ STYLE GROUP; ITEMS {{ {left} COLUMNBREAK {right} }} }}")
        groups = " ".join(f"g{page}_{group}" for group in range(0, VALUES, 10))
        items.append(f"MENU page{page} {{ STYLE WINDOW; ITEMS {{ {groups} }} }}")
        names += own
    lists = f"MENU_ITEMS {{ empty {' '.join(f'page{page}' for page in range(PAGES))} }}"
    for name, data in source_files("\n".join(items), " ".join(names), lists).items():
        (folder / name).write_bytes(data)


def measure() -> None:
    from PySide6.QtWidgets import QApplication

    from fbconfig.online.live.block import LiveBlock
    from fbconfig.project.storage.text import loads
    from fbconfig_app.gui.frame.workbench import Workbench
    from tests.support.gui import go_online, settle

    application, reads, read = QApplication([]), [], LiveBlock.read
    LiveBlock.read = lambda self, path: reads.append(path) or read(self, path)  # type: ignore[method-assign, func-returns-value]
    window = Workbench()
    window.may_close = lambda: True
    window.files.show(loads(PROJECT.replace("FFFFFF/00A2/010101", KEY)))
    window.show()
    go_online(window)
    browser = window.navigate("CELL").menus.browser  # type: ignore[union-attr]
    browser.device.poller.timer.timeout.disconnect()

    def rest() -> None:
        while window.connection.tasks.busy:
            settle(window)

    rest()
    shown, filled, counts, rounds = [], [], [], []
    for run in range(RUNS):
        reads.clear()
        start = time.thread_time()
        browser.open(browser.tree.topLevelItem(1 + run % PAGES).row.key)
        application.processEvents()
        window.repaint()
        shown.append(time.thread_time() - start)
        rest()
        filled.append(time.thread_time() - start)
        assert {name.split("_")[0] for name in reads} <= {"ST", f"V{run % PAGES}"}, reads
        counts.append(len(reads))
        reads.clear()
        browser.device.poller.poll()
        rest()
        rounds.append(len(reads))
    window.close()
    print(f"A page of {VALUES} values, of a block with {VALUES * PAGES}:")
    print(f"  on the screen after {statistics.median(shown) * 1000:.0f} ms (target: 200 ms)")
    print(f"  {statistics.median(filled) * 1000:.0f} ms of the window's thread until every value is in it")
    print(f"  {max(counts)} reads to fill it, and {max(rounds)} each second after that")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        os.environ |= {"FBCONFIG_HOME": f"{name}/home", "QT_LOGGING_RULES": "default.warning=false"}
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        from fbconfig.library.store.importing.add_files import perform_import, plan_import

        (folder := Path(name, "device")).mkdir()
        write_device(folder)
        perform_import(plan_import([folder]))
        measure()


if __name__ == "__main__":
    main()
