"""How quickly the window starts, opens a large plant, and shows an edit.

Each figure comes from a fresh process with compiled bytecode and a warm library cache, as on any run after
the first. With no display it uses Qt's offscreen platform; run it under `xvfb-run` for a real window.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.plants import plant
from fbconfig.project.storage.store import save

RUNS = 3


def probe(environment: dict[str, str], *words: object) -> dict[str, float]:
    command = [sys.executable, "-m", "benchmarks.workbench_probe", str(time.time()), *map(str, words)]
    figures: dict[str, float] = json.loads(subprocess.check_output(command, env=environment))
    return figures


def medians(environment: dict[str, str], *words: object) -> dict[str, float]:
    _warm_up, *runs = (probe(environment, *words) for _ in range(RUNS + 1))
    return {name: statistics.median(run[name] for run in runs) for name in runs[0]}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "FBCONFIG_HOME": folder, "PYTHONPYCACHEPREFIX": f"{folder}/bytecode"}
        environment |= {"PYTHONDONTWRITEBYTECODE": "", "QT_LOGGING_RULES": "default.warning=false"}
        if sys.platform == "linux" and not os.environ.get("DISPLAY"):
            environment["QT_QPA_PLATFORM"] = "offscreen"
        large, full = Path(folder, "large.fbproj"), Path(folder, "full.fbproj")
        save(plant(100, 16), large)
        save(plant(1, 32), full)

        empty, start = medians(environment, "empty"), medians(environment, "start")
        print(f"An empty PySide6 window: {empty['seconds']:.2f} s. The workbench: {start['seconds']:.2f} s.")
        ratio, by_cpu = (start[name] / empty[name] for name in ("seconds", "cpu"))
        print(f"  {ratio:.2f} times as long, {by_cpu:.2f} by CPU time (target: at most 3)")

        opened = medians(environment, "open", large)
        print("fbconfig gui on 100 segments and 1,600 devices, from the start of the process:")
        print(f"  shown after {opened['seconds']:.2f} s, {opened['cpu']:.2f} s of CPU (target: 2 s)")
        print(f"  all checked, in the background, after {opened['checked']:.2f} s")
        print(f"  {opened['megabytes']:.0f} MB at most (target: under 500 MB)")

        probe(environment, "edit", full)
        print(
            "From an edit of a 32-device segment to the repainted window, by tab in front (target: 100 ms):"
        )
        for view, milliseconds in probe(environment, "edit", full).items():
            print(f"  {view:<12} {milliseconds:.0f} ms")


if __name__ == "__main__":
    main()
