import pytest

from fbconfig.project.storage.store import load
from fbconfig_drivers.fda.server import serve
from tests.support import firmware


@pytest.fixture
def project(tmp_path):
    (tmp_path / "plant.toml").write_text(firmware.TEXT, encoding="utf-8")
    return tmp_path / "plant.toml"


@pytest.fixture
def on_bus(cli, monkeypatch):
    plant = firmware.running()
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    monkeypatch.setattr(plant.bus, "close", lambda: None)
    return lambda *words: cli(*words, "--bus", "sim:")


def test_a_rehearsal_from_the_practice_file_to_the_record(on_bus, project, tmp_path):
    file = on_bus("firmware", "practice", "FT-1", "--into", tmp_path).out.strip()
    planned = on_bus("firmware", "download", "FT-1", file, "--project", project, "--dry-run")
    assert "FIC-1 is held in Man" in planned.out and "40.5 mA" in planned.out
    assert "R101" in on_bus("firmware", "list").out
    done = on_bus("firmware", "download", "FT-1", file, "--project", project, "--yes", "--json")
    assert (done.status, done.json["passed"], done.json["saved"]) == (0, True, True)
    assert on_bus("firmware", "list", "--json").json["devices"][0]["header"]["software_revision"] == "R102"
    assert on_bus("compare", project).status == 0
    assert [(record.kind, record.result) for record in load(project).records] == [("firmware", "passed")]
    assert on_bus("firmware", "download", "FT-1", file, "--yes").status == 1
    assert "no download to cancel" in on_bus("firmware", "cancel", "FT-1", "--yes").err


def test_show_needs_no_bus_and_refuses_other_files(cli, project, tmp_path):
    assert "594543 Yokogawa Electric" in cli("firmware", "show", firmware.ffd(tmp_path)).out
    refused = cli("firmware", "show", project)
    assert refused.status == 2 and "is not a firmware file" in refused.err
    assert cli("firmware", "show", tmp_path / "missing.ffd").status == 2


def test_a_download_over_tcp(cli, tmp_path):
    plant = firmware.Plant.fresh(firmware.project().segments[0], speed=50)
    path = firmware.ffd(tmp_path, name=b"UPDATE")
    segments = firmware.listen_to_transfers(plant.bus)
    with plant.bus, serve(plant.bus, "127.0.0.1", 0) as server:
        assert cli("firmware", "download", "FT-1", path, "--bus", server.url, "--yes").status == 0
    assert b"".join(segments) == path.read_bytes()
