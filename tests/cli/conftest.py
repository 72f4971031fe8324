import pytest

from tests import DATA
from tests.support.running import ServedPlant, share_clock


@pytest.fixture
def serving(cli, tmp_path, monkeypatch):
    """Serves the devices of a project, by default one of tests/data/running, before any download."""
    plants = []

    def start(source="loop.toml", valve="PV-102", timed=False):
        plants.append(ServedPlant(cli, DATA / "running" / source, tmp_path, valve, timed))
        share_clock(monkeypatch, plants[-1].bus)
        return plants[-1]

    yield start
    for plant in plants:
        plant.close()


@pytest.fixture
def at_work(serving):
    """The pressure loop at 8 bar, with its valve at rest at 50 %."""

    def start(source="loop.toml", timed=False, values=None):
        plant = serving(source, timed=timed)
        plant.edit(values or {})
        assert plant.download().status == 0
        assert plant.write("PIC-102.SP=8").status == 0
        plant.settle()
        return plant

    return start


@pytest.fixture
def positioner(cli, serving):
    """A loop on a positioner whose transducer has a calibration, a command and tuning."""
    assert cli("library", "add", DATA / "library").status == 0
    plant = serving("positioner.toml", valve="PV-1")
    assert plant.download().status == 0
    plant.settle()
    return plant
