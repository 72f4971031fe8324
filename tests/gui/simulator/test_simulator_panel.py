import pytest
from PySide6.QtWidgets import QLabel, QLineEdit

from fbconfig.project.opened import open_project
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_drivers.simulator import Fault
from tests import DATA
from tests.support import plants
from tests.support.gui import click, dialog, go_online, type_into


@pytest.fixture
def panel(workbench):
    workbench.files.show(plants.cascade())
    return workbench.docks.show("simulator-panel")


def named(panel, kind, name):
    panel.follow()
    return next(
        each for each in panel.findChildren(kind) if each.accessibleName() == name and each.isVisible()
    )


def choose(workbench, tag):
    workbench.selection.set([Node(Kind.DEVICE, workbench.connection.segment, tag)])


def test_it_needs_the_simulator(workbench, panel):
    assert panel.absent.isVisible()
    go_online(workbench)
    assert not panel.absent.isVisible()
    workbench.connection.close()
    assert panel.absent.isVisible() and panel.controls is None


def test_jumpers_faults_and_power_act_on_the_selected_device(workbench, panel, qtbot):
    segment = go_online(workbench).segment
    choose(workbench, "FT-1")
    qtbot.wait(1)
    device = segment.device("FT-1")
    for text in ("Simulate jumper", "Write-protect jumper", "Sensor failure", "Power"):
        click(panel, text)
    assert (device.simulate_jumper, device.write_jumper, device.faults) == (
        True,
        True,
        {Fault.SENSOR_FAILURE},
    )
    assert named(panel, QLabel, "State").text() == "no power"
    click(panel, "Sensor failure")
    click(panel, "Swap for a spare")
    click(dialog(workbench), "Swap")
    assert not device.faults and segment.device("FT-1") is not device
    click(panel, "Interface is a link master")
    assert named(panel, QLabel, "LAS").text() != "INTERFACE"


def test_values_by_hand(workbench, panel, qtbot):
    segment = go_online(workbench, "sim:?speed=1").segment
    choose(workbench, "FT-1")
    qtbot.wait(1)
    sensor = segment.device("FT-1").sensor(1)
    for name, text in (
        ("Hold channel 1 at", "12,5"),
        ("Zero error", "0.2"),
        ("Noise (%)", "5"),
        ("Lag (s)", "-1"),
    ):
        type_into(named(panel, QLineEdit, name), text, enter=True)
    assert (sensor.held, sensor.reading, segment.noise) == (True, 12.7, 0.05)
    assert segment.process("L-1").time_constant == 5
    assert named(panel, QLabel, "True value").text().startswith("12.5")
    type_into(named(panel, QLineEdit, "Hold channel 1 at"), "", enter=True)
    assert not sensor.held


def test_a_hosts_pid_is_worked_from_the_panel(workbench, qtbot):
    workbench.files.show(open_project(DATA / "hosts" / "pid-in-dcs.toml").project)
    panel = workbench.docks.show("simulator-panel")
    output = go_online(workbench).segment.host_outputs["PIC-1.OUT"]
    qtbot.wait(1)
    type_into(named(panel, QLineEdit, "Setpoint"), "35")
    type_into(named(panel, QLineEdit, "Host output"), "20")
    click(panel, "DCS has power")
    pid = output.controller
    assert (pid.setpoint, pid.output, pid.is_automatic, output.condition) == (35, 20, False, "no power")
