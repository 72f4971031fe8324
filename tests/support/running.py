"""A plant that runs behind a TCP port, with its valves watched and an operator at another station."""

import subprocess
import threading
from pathlib import Path

from fbconfig.library.store.library import Library
from fbconfig.library.values.values import to_raw
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project import edits
from fbconfig.project.opened import open_project
from fbconfig_drivers.fda.client import FdaBus
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from fbconfig_drivers.simulator.clock.timeline import ticks
from tests.support.faulty import FaultyBus
from tests.support.processes import IS_WINDOWS, start_python


def share_clock(patch, bus):
    """Let this process's clients wait on the served simulator's virtual clock."""
    patch.setattr(FdaBus, "now", staticmethod(bus.now))
    patch.setattr(FdaBus, "sleep", staticmethod(lambda seconds: bus.sleep(seconds)))


class ServedPlant:
    """`project` is a copy that tests may edit. `valve` is the tag of the device whose valve is watched."""

    def __init__(self, cli, source, folder, valve, timed=False):
        self.cli, self.project = cli, Path(folder) / Path(source).name
        self.project.write_bytes(Path(source).read_bytes())
        self.simulation = SimulatedSegment(open_project(self.project).one_segment())
        self.bus = FaultyBus(self.simulation, timed=timed)
        self._station = SimBus(self.simulation)
        self._server = serve(self.bus, "127.0.0.1", 0)
        self.url, self._valve, self.positions = self._server.url, valve, []
        if valve:
            self.simulation.link.timeline.every(ticks(0.1), 0, lambda: self.positions.append(self.position))

    def close(self):
        self._server.close()

    @property
    def position(self):
        return self.simulation.device(self._valve).valve().position

    def settle(self, seconds=200):
        """Let the plant run, and begin to watch the valve from there."""
        self.bus.sleep(seconds)
        self.positions[:] = [self.position]

    def travel(self, seconds=60):
        """Let the plant run on, and tell how far the valve has been from where the watch began."""
        self.bus.sleep(seconds)
        return max(abs(each - self.positions[0]) for each in self.positions)

    def run(self, *words):
        return self.cli(*words, "--bus", self.url)

    def download(self, *options, project=None):
        return self.run("download", project or self.project, "--yes", *options)

    def write(self, *words):
        return self.run("write", *words, "--yes")

    def _session(self):
        return Session(GuardedBus(self._station), Library())

    def read(self, name):
        return self._session().read(name)

    def modes(self, *tags):
        return [self.read(f"{tag}.MODE_BLK.ACTUAL")[0] for tag in tags]

    def operate(self, tag, path, plain):
        """Write as another host does: with no plan, no lock and no journal."""
        block = self._session().block(tag)
        parameter, member = block.find(path)
        block.write(path, to_raw(member or parameter, plain))

    def select(self, tag, *mode):
        self.operate(tag, "MODE_BLK.TARGET", list(mode))

    def edit(self, values):
        """`values` is by `BLOCK.PARAMETER[.MEMBER]`."""
        opened = open_project(self.project)
        for name, plain in values.items():
            resolved = opened.one_segment()
            block = next(each for tag, each in resolved.blocks.items() if name.startswith(f"{tag}."))
            segment = edits.set_parameter(resolved.segment, block, name.removeprefix(f"{block.name}."), plain)
            opened.save(edits.with_segment(opened.project, segment))

    def when(self, condition, action):
        """Act once, before the first request at which the simulator's state meets the condition."""
        acted = threading.Event()

        def fault(*_):
            if not acted.is_set() and condition():
                acted.set()
                return action()
            return None

        self.bus.fault = fault
        return acted

    def held(self, device, slot):
        """The simulator's own values of a block, which cost no request."""
        return self.simulation.device(device).block(slot).values

    def start(self, *words):
        """Start a command in a process of its own."""
        command = ["-m", "fbconfig_app", *words, "--bus", self.url]
        return start_python(*command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)

    def finish(self, process):
        """Keep the clock going until the process ends. Return its status and what it said."""
        for _ in range(12_000 if IS_WINDOWS else 1200):
            try:
                errors = process.communicate(timeout=0.05)[1]
            except subprocess.TimeoutExpired:
                self._station.sleep(0.1)
            else:
                return process.returncode, errors
        process.kill()
        raise AssertionError(f"{process.args} does not end")
