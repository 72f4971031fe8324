"""The main job and its neighbours, as typed on the command line, over TCP."""

import pytest

from fbconfig.project.opened import open_project
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from fbconfig_drivers.simulator.serving import manner_of
from tests.support.running import share_clock


@pytest.fixture
def served(monkeypatch):
    """Serves a project's devices on a virtual clock. Gives the URL and the simulator's bus."""
    servers = []

    def start(project, traits=frozenset(), protocol="tcp"):
        bus = SimBus(SimulatedSegment(open_project(project).one_segment(), traits=traits))
        servers.append(serve(bus, "127.0.0.1", 0, protocol, manner=manner_of(traits)))
        share_clock(monkeypatch, bus)
