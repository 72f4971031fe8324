import pytest

from tests import DATA
from tests.support.running import ServedPlant, share_clock


@pytest.fixture
def serving(cli, tmp_path, monkeypatch):
    """Serves a project of tests/data/running, or any other, as it comes from the factory's settings."""
    plants = []

    def start(source="loop.toml", valve="PV-102", timed=False):
        plants.append(ServedPlant(cli, DATA / "running" / source, tmp_path, valve, timed))
        share_clock(monkeypatch, plants[-1].bus)
