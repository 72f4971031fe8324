"""The requests and the seconds of everyday commands, over `tcp://` to 16 timed simulated devices."""

import contextlib
import io
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from fbconfig.project import edits
from fbconfig.project.opened import open_project
from fbconfig_app.cli.main import run
from fbconfig_drivers.fda.client import FdaBus
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment

DATA = Path(__file__).parents[1] / "tests/data"
PID = "S-D1-PID1"


class Cost(NamedTuple):
    work: str
    target: int | None
    requests: int
    seconds: float


def fbconfig(*words: object) -> None:
    """Run a command. It shares only the user's folder with the one before, as a new process does."""
    with contextlib.redirect_stdout(said := io.StringIO()), contextlib.redirect_stderr(said):
        if run([str(word) for word in words]):
            raise RuntimeError(said.getvalue())


def set_gain(project: Path, gain: float) -> None:
    opened = open_project(project)
    resolved = opened.one_segment()
    segment = edits.set_parameter(resolved.segment, resolved.blocks[PID], "GAIN", gain)
    opened.save(edits.with_segment(opened.project, segment))


@contextlib.contextmanager
def served(project: Path, timed: bool) -> Iterator[Callable[..., Cost]]:
    """Serve a project's devices on a virtual clock, and yield a function that measures a command on them."""
    bus = SimBus(SimulatedSegment(open_project(project).one_segment()), timed=timed)
    server = serve(bus, "127.0.0.1", 0)

    def measure(work: str, target: int | None, *words: object) -> Cost:
        bus.sleep(5)
        requests, start = bus.requests, bus.now()
        fbconfig(*words, "--bus", server.url)
        return Cost(work, target, bus.requests - requests, bus.now() - start)

    with contextlib.closing(server), patch.multiple(FdaBus, now=bus.now, sleep=bus.sleep):
        yield measure


def costs(folder: Path, timed: bool) -> Iterator[Cost]:
    fbconfig("library", "add", DATA / "examples/schedules/library")
    project = Path(shutil.copyfile(DATA / "running/sixteen-devices.toml", folder / "plant.toml"))
    download = ("download", project, "--yes")
    with served(project, timed) as measure:
        yield measure("first download", 1900, *download)
        yield measure("read", 15, "read", f"{PID}.GAIN")
        yield measure("write", 15, "write", f"{PID}.GAIN=0.9", "--yes")
        set_gain(project, 0.7)
        yield measure("download --block", 150, *download, "--block", PID)
        yield measure("why", 80, "why", PID)
        yield measure("download of nothing, after new wires", 350, *download)
        yield measure("download of nothing", 350, *download)
        set_gain(project, 0.6)
        yield measure("download of one gain", 350, *download)
        shutil.rmtree(Path(os.environ["FBCONFIG_HOME"]) / "cache/devices")
        yield measure("upload", 1800, "upload", folder / "uploaded.toml")
        if timed:
            yield measure("download of nothing, --full", None, *download, "--full")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FBCONFIG_HOME"] = folder
        for cost in costs(Path(folder), timed=True):
            target = f" (target {cost.target})" if cost.target else ""
            print(f"{cost.work}: {cost.requests} requests{target}, {cost.seconds:.1f} s")


if __name__ == "__main__":
    main()
