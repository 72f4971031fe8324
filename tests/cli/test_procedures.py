import io
from xml.etree import ElementTree

import pytest

from fbconfig.online.change.effects import Consent
from fbconfig.project.storage.store import load
from fbconfig_drivers.fda.server import serve
from tests.support import workshop


@pytest.fixture
def plant():
    return workshop.running()


@pytest.fixture
def project(tmp_path):
    (tmp_path / "plant.toml").write_text(workshop.TEXT, encoding="utf-8")
    return tmp_path / "plant.toml"


@pytest.fixture
def on_bus(cli, plant, monkeypatch):
    """On the virtual clock, so that no procedure has to be waited for."""
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    monkeypatch.setattr(plant.bus, "close", lambda: None)
    return lambda *words: cli(*words, "--bus", "sim:")


def test_records_reach_the_project_and_its_report(cli, on_bus, plant, project, tmp_path):
    plant.simulation.device("FT-1").sensor(1).hold(49)
    trim = on_bus(
        "trim",
        "FT-1",
        "upper",
        "--value",
        "50,0",
        "--who",
        "Kim",
        "--where",
        "Bay 4",
        "--project",
        project,
        "--yes",
        "--json",
    )
    assert trim.json["rows"] == [{"reference": 50, "as found": 49, "as left": 50}] and trim.json["saved"]
    rerange = ("rerange", "FI-1", "--range", "-5:50", "--project", project, "--yes")
    assert "FY-1 may move" in on_bus(*rerange).err
    assert on_bus(*rerange, "--allow-moves").status == 0
    assert (
        "passed at all 2 points"
        in on_bus("loop-check", "FI-1", "--at", "4", "--at", "64", "--project", project, "--yes").out
    )
    assert on_bus("compare", project).status == 0
    plant.write("FI-1.L_TYPE", "Indirect", Consent.ALLOW_MOVES)
    plant.bus.sleep(3)
    assert on_bus("loop-check", "FI-1", "--project", project, "--yes").status == 1
    assert [record.result for record in load(project).records] == ["passed", "done", "passed", "failed"]
    cli("report", project, tmp_path / "report.html")
    assert "Bay 4" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_nothing_is_written_before_a_yes(on_bus, plant, monkeypatch):
    writes = plant.bus.writes
    monkeypatch.setattr("sys.stdin", io.StringIO("n\n"))
    assert on_bus("restart", "FT-1", "defaults").status == 1
    assert "FIC-1 is held in Man" in on_bus("restart", "FT-1", "processor", "--dry-run").out
    assert on_bus("loop-check", "FI-1", "--dry-run", "--json").json["warnings"]
    assert on_bus("rerange", "FI-1", "--range", "50", "--yes").status == 2
    assert on_bus("trim", "NO-SUCH", "zero", "--yes").status == 2
    assert plant.bus.writes == writes


def test_blocks_come_and_go_over_tcp(cli, plant, project):
    with serve(plant.bus) as server:
        bus = ("--bus", server.url, "--project", project, "--yes")
        assert "has SC2" in cli("instantiate", "LT-2", "SC", *bus).out
        assert "SC2" in load(project).segments[0].devices[2].blocks
        assert cli("write-lock", "LT-2", "on", *bus).status == 0
        assert "write-locked" in cli("delete-block", "LT-2.SC2", *bus).err
        assert cli("write-lock", "LT-2", "off", *bus).status == 0
        assert cli("delete-block", "LT-2.SC2", *bus).status == 0
    assert "SC2" not in load(project).segments[0].devices[2].blocks


def test_polynomial_and_curve_with_their_plots(cli, on_bus, plant, tmp_path):
    table, plot = tmp_path / "tank.csv", tmp_path / "tank.svg"
    table.write_text("Höhe;Liter\r\n0;0\r\n0,5;250\r\n1;1000\r\n", encoding="cp1252")
    assert cli("tank-level", "--table", table, "--plot", plot, "--json").json["coefficients"] == [
        0,
        0,
        1,
        0,
        0,
        0,
    ]
    assert len(ElementTree.parse(plot).findall("{http://www.w3.org/2000/svg}circle")) == 3
    assert "Volume, %" in on_bus("tank-level", "LT-2", "--shape", "sphere", "--yes").out
    assert plant.read("LT-2.TB1.LEVEL_COEFF") == [0, 0, 3, -2, 0, 0]
    assert on_bus("curve", "LY-2", "--points", "0:0 50:12,5 100:100", "--yes").status == 0
    assert on_bus("curve", "LY-2", "--json").json == {"points": [[0, 0], [50, 12.5], [100, 100]]}
    assert cli("tank-level", "--shape", "cube").status == 2
