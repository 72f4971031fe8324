"""Open, check, save and compile at 100 segments of 16 devices, and at ten times that.

Each figure comes from a fresh process, on one core. Imports and device types are loaded before the clock
starts, so that the ratio shows how the work itself grows. Times are CPU time, and memory is the growth of
the peak resident size. In the workbench they are the time that a user waits, with imports, and all memory.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.plants import plant
from fbconfig.design.checks import check_project
from fbconfig.design.compiler.allocate import offline_tables
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import quick_schedule
from fbconfig.library.store.library import Library
from fbconfig.project.edits import carry_types, with_segment
from fbconfig.project.model import Project
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.store import Store, load, save

SIZES = (100, 1000)
EDITS = 9


def peak_megabytes() -> float:
    """Linux's own figure starts anew in each program; `ru_maxrss` there keeps the parent's."""
    if (status := Path("/proc/self/status")).exists():
        return int(status.read_text("utf-8").split("VmHWM:")[1].split()[0]) / 1024
    if sys.platform == "win32":
        return float("nan")
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def compile_all(project: Project, library: Library) -> None:
    for segment in project.segments:
        resolved = resolve(segment, library)
        offline_tables(compile_segment(resolved, quick_schedule(resolved), Rules()))


def timed(work: Callable[[], object], clock: Callable[[], float] = time.process_time) -> float:
    start = clock()
    work()
    return clock() - start


def edited(project: Project, number: int) -> Project:
    segment = project.segments[number * 7]
    first = replace(segment.devices[0], description=f"Edited at {time.time()}")
    return with_segment(project, replace(segment, devices=(first, *segment.devices[1:])))


def measure_core(path: Path) -> dict[str, float]:
    library, small, store = Library(), plant(1), Store(path)
    save(small, path.with_stem("warm"))
    check_project(load(path.with_stem("warm")), library)
    before = peak_megabytes()
    figures = {"open": timed(store.load)}
    project = store.load()
    figures["memory, open"] = peak_megabytes() - before
    if path.suffix == ".fbproj":
        figures["check"] = timed(lambda: check_project(project, library))
        figures["compile"] = timed(lambda: compile_all(project, library))
    figures["save all"] = timed(lambda: save(project, path.with_stem(f"{path.stem}-copy")))
    figures["memory, all"] = peak_megabytes() - before
    saves = []
    for number in range(EDITS):
        project = edited(project, number)
        saves.append(timed(lambda p=project: store.save(carry_types(p, library))))
    return {**figures, "save one edit": statistics.median(saves)}


def measure_workbench(path: Path) -> dict[str, float]:
    from fbconfig_app.gui.frame.workbench import Workbench
    from fbconfig_app.gui.launch import make_application

    application = make_application()
    window = Workbench()
    window.show()
    application.processEvents()

    def until(condition: Callable[[], object]) -> None:
        while not condition():
            application.processEvents()
            time.sleep(0.002)
        application.processEvents()

    def open_() -> None:
        window.files.open(path)
        until(lambda: document.is_open)

    def save_() -> None:
        window.files.save()
        until(lambda: not document.modified)

    document = window.document
    figures = {"open": timed(open_, time.perf_counter)}
    until(lambda: not document.checking)
    saves = []
    for number in range(EDITS):
        document.edit("Edit", partial(edited, number=number))
        until(lambda: not document.checking)
        saves.append(timed(save_, time.perf_counter))
    window.close()
    return {**figures, "save one edit": statistics.median(saves), "memory": peak_megabytes()}


def in_fresh_process(what: str, path: Path) -> dict[str, float]:
    environment = {
        **os.environ,
        "FBCONFIG_HOME": str(path.parent / "home"),
        "QT_QPA_PLATFORM": "offscreen",
        "QT_LOGGING_RULES": "default.warning=false",
    }
    command = [sys.executable, "-m", "benchmarks.plant_scale", what, str(path)]
    figures: dict[str, float] = json.loads(subprocess.check_output(command, env=environment))
    return figures


def shown(name: str, figure: float) -> str:
    return f"{figure:7.0f} MB" if name.startswith("memory") else f"{figure * 1000:7.0f} ms"


def main() -> None:
    targets = {"open": "2000 ms", "save one edit": "100 ms", "memory": "500 MB"}
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".fbproj", ".toml"):
            paths = [Path(folder, f"plant-{size}{suffix}") for size in SIZES]
            for size, path in zip(SIZES, paths, strict=True):
                save(plant(size), path)
            usual, large = (in_fresh_process("core", path) for path in paths)
            print(f"\n{suffix:16}{'1,600':>10}{'16,000':>10} devices; ratio (target: about 10 or less)")
            for name, figure in usual.items():
                print(f"{name:16}{shown(name, figure)}{shown(name, large[name])}{large[name] / figure:8.1f}")
            print("In the workbench, with 1,600 devices:")
            for name, figure in in_fresh_process("workbench", paths[0]).items():
                print(f"{name:16}{shown(name, figure)}  (target: {targets[name]})")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        measure = measure_core if sys.argv[1] == "core" else measure_workbench
        print(json.dumps(measure(Path(sys.argv[2]))))
    else:
        main()
