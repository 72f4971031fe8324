import sys

import pytest

from fbconfig.project.storage.store import load
from fbconfig_app.demo import demo_project


@pytest.fixture
def no_display(monkeypatch):
    if sys.platform != "linux":
        pytest.skip("only Linux can be without a display")
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)


def test_with_no_display_the_demo_runs_in_the_terminal(cli, no_display):
    outcome = cli("demo")
    assert outcome.status == 0
    assert "Download again: 0 writes. Compare: 0 differences." in outcome.out


def test_the_demo_reaches_its_setpoints(cli):
    result = cli("demo", "--json").json
    assert result["verified"] and result["writes"] > 0
    assert result["values"]["LIC-101.PV.VALUE"] == pytest.approx(70, abs=0.5)
    assert result["values"]["PIC-102.PV.VALUE"] == pytest.approx(10, abs=0.1)


def test_the_demo_plant_is_saved_without_findings_and_never_over_a_file(cli, tmp_path):
    path = tmp_path / "boiler.toml"
    assert cli("demo", "--save", path).status == 0
    assert load(path) == demo_project()
    assert cli("check", path, "--json").json["findings"] == []
    assert cli("demo", "--save", path).status == 2


def test_with_no_display_the_workbench_says_so(cli, no_display):
    outcome = cli("gui")
    assert outcome.status == 2 and "no display" in outcome.err
