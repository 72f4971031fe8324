"""A loop whose PID runs in a simulated host: it controls, and its valve stays through a change."""

import pytest

from fbconfig.errors import InputError
from fbconfig.project.opened import open_project
from fbconfig_drivers.simulator.controls import Controls
from tests import DATA

DESCRIBED, BY_HAND = DATA / "hosts" / "pid-in-dcs.toml", DATA / "hosts" / "by-hand.toml"


@pytest.fixture
def under_host(serving):
    def start(source=DESCRIBED):
        plant = serving(source, valve="PV-1")
        assert plant.download().status == 0
        plant.console = Controls([plant.simulation]).obey
        plant.point = next(iter(plant.simulation.host_outputs))
        plant.settle(150)
        return plant

    return start


@pytest.mark.parametrize("source", [DESCRIBED, BY_HAND])
def test_the_host_controls_and_holds_only_through_the_las_schedule(under_host, source):
    plant = under_host(source)
    assert plant.modes("PY-1") == ["Cas"]
    assert plant.read("PI-1.OUT.VALUE") == pytest.approx(50, abs=0.5)
    plant.console(f"host {plant.point} setpoint 30")
    plant.settle(150)
    assert plant.read("PI-1.OUT.VALUE") == pytest.approx(30, abs=0.5)
    plant.console(f"host {plant.point} output 70")
    plant.settle(5)
    assert plant.position == pytest.approx(70)
    plant.simulation.interface.master._activate(0)
    plant.console(f"host {plant.point} output 10")
    assert plant.travel(10) == 0
    assert plant.modes("PY-1") != ["Cas"] and "not in the LAS schedule" in plant.console("status")


def test_a_host_that_returns_takes_the_valve_over_where_it_is(under_host):
    plant = under_host()
    plant.console("power DCS off")
    plant.bus.sleep(10)
    assert plant.modes("PY-1") != ["Cas"]
    plant.console("power DCS on")
    assert plant.travel(20) < 0.1 and plant.modes("PY-1") == ["Cas"]
    with pytest.raises(InputError, match="is no output of a host"):
        plant.console("host PIC-2.OUT output 5")


@pytest.mark.parametrize("with_project", [True, False])
def test_a_valve_under_a_host_is_held_while_its_measurement_stops(under_host, with_project):
    plant = under_host()
    plant.console(f"host-switch {plant.point} trip on")
    plant.operate("PV-1.RB", "FEATURE_SEL", ["Fault state"])
    plant.select("PY-1", "OOS")
    plant.operate("PY-1", "IO_OPTS", ["Fault state to value"])
    plant.select("PY-1", "Cas", "Auto")
    plant.settle(100)
    words = ["PI-1.XD_SCALE.DECIMAL=3", *["--project", plant.project] * with_project]
    planned = plant.write(*words, "--dry-run")
    assert "PY-1 is held in Man" in planned.out + planned.err
    plant.bus.fault = lambda *_: plant.simulation.advance(0.5)
    written = plant.write(*words)
    plant.bus.fault = None
    assert written.status == 0
    assert plant.travel(20) < 0.5 and plant.modes("PY-1") == ["Cas"]
    plant.select("PI-1", "OOS")
    assert plant.travel(10) > 40  # Without the hold, this is what a stop does.


def test_a_scale_that_the_host_cannot_follow_is_refused(under_host):
    plant = under_host()
    for words in (
        ["PI-1.L_TYPE=Indirect", "PI-1.OUT_SCALE.EU_100=1000"],
        ["PY-1.PV_SCALE.EU_100=200"],
    ):
        refused = plant.write(*words)
        assert refused.status == 1 and "PY-1 may move" in refused.err and "host" in refused.err
    assert plant.travel(5) < 0.1


def test_a_loop_check_holds_the_hosts_valve(under_host):
    plant = under_host()
    plant.simulation.device("PT-1").simulate_jumper = True
    assert plant.run("loop-check", "PI-1", "--yes").status == 0
    assert plant.travel(30) < 0.5 and plant.modes("PY-1") == ["Cas"]


def test_a_second_host_holds_a_discrete_value(serving, tmp_path):
    source = tmp_path / "source" / "two-hosts.toml"
    source.parent.mkdir()
    text = DESCRIBED.read_text("utf-8").replace('"PY-1"]', '"PY-1", "HS-1", "XY-1"]')
    text = text.replace("links = [", 'links = [\n"HS-1.OUT_D -> XY-1.CAS_IN_D",')
    text = text.replace(
        "[[segments.loops]]", '[segments.devices.blocks.DO1]\ntag = "XY-1"\nCHANNEL = 2\n[[segments.loops]]'
    )
    panel = '[[segments.hosts]]\nname = "PANEL"\naddress = 0x11\n[segments.hosts.blocks.HS-1]\n'
    source.write_text(text + panel + 'outputs = { OUT_D = { type = "discrete" } }\n', "utf-8")
    plant = serving(source, valve="PV-1")
    done = plant.download()
    assert done.status == 0, done.err
    Controls([plant.simulation]).obey("host HS-1.OUT_D output 1")
    plant.settle(5)
    assert plant.read("XY-1.SP_D.VALUE") == 1 and "PANEL" in plant.run("scan").out
    assert plant.run("upload", plant.project).status == 0
    assert not open_project(plant.project).project.segments[0].run_by
    again = plant.download("--json", "--dry-run").json
    assert again["planned"] == 0, again
