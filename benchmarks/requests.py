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

from fbconfig.design.compiler.tables import Table
from fbconfig.design.rules import Rules
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables
from fbconfig.project import edits
from fbconfig.project.opened import open_project
from fbconfig_app.cli.main import run
from fbconfig_drivers.fda.client import FdaBus
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment

DATA = Path(__file__).parents[1] / "tests/data"
PID = "S-D1-PID1"
_TABLES = (Table.LINKS, Table.STARTS, Table.VCRS)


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
        yield measure("download of nothing", 350, *download)
        set_gain(project, 0.6)
        yield measure("download of one gain", 350, *download)
        shutil.rmtree(Path(os.environ["FBCONFIG_HOME"]) / "cache/devices")
        yield measure("upload", 1800, "upload", folder / "uploaded.toml")
        if timed:
            yield measure("download of nothing, --full", None, *download, "--full")


def least(project: Path) -> dict[str, int]:
    """Count what no host could do without: one request for each object that a job must see or write.

    A block needs its header, its mode and one view. A write needs a look after the yes, and a read back.
    """
    resolved = open_project(project).one_segment()
    session = Session(SimBus(SimulatedSegment(resolved)), Library(), resolved)
    writes = execute(plan_download(session, resolved, Rules()).change).writes
    tables = {device.tag: read_tables(device, _TABLES) for device in session.devices()}
    places = sum(each.places.sizes[table] for each in tables.values() for table in _TABLES[:2])

    def in_use(*tags: str) -> int:
        own = [tables[tag] for tag in tags]
        entries = sum(len(t.link_objects) + len(t.block_starts) + len(t.vcrs) - 1 for t in own)
        return 2 * len(own) + entries + 3 * sum(len(t.scheduled_slots()) for t in own)

    headers, all_in_use = sum(len(each.places.blocks) for each in tables.values()), in_use(*tables)
    one_device = in_use(resolved.blocks[PID].device.tag)
    return {
        "first download": len(tables) + headers + places + 2 * writes,
        "read": 3,
        "write": 6,
        "download --block": one_device + 3,
        "why": one_device,
        "download of nothing": all_in_use,
        "download of one gain": all_in_use + 3,
        "upload": len(tables) + 3 * headers + places,
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FBCONFIG_HOME"] = folder
        measured = list(costs(Path(folder), timed=True))
        needed = least(DATA / "running/sixteen-devices.toml")
        for cost in measured:
            bounds = f" (target {cost.target}, least {needed[cost.work]})" if cost.target else ""
            print(f"{cost.work}: {cost.requests} requests{bounds}, {cost.seconds:.1f} s")


if __name__ == "__main__":
    main()
