"""The panel's sections: the link, one device, one process, and one output of a host."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox

from fbconfig.library.values import units
from fbconfig_app.gui.simulator.parts import Part
from fbconfig_app.gui.widgets import Label, NumberField, button, row
from fbconfig_drivers.simulator import Fault, SimBus, SimulatedDevice
from fbconfig_drivers.simulator.clock.pacing import RealTime
from fbconfig_drivers.simulator.host.host import HostOutput
from fbconfig_drivers.simulator.plant.process import Process, Sensor

SPEEDS = (1, 2, 5, 20, 100)


def link_section(bus: SimBus) -> Part:
    part, segment = Part(), bus.segment
    part.reading("Time", lambda: f"{int(segment.now // 60)} min {int(segment.now % 60)} s")
    if isinstance(pacing := bus.pacing, RealTime):
        speed = QComboBox()
        speed.setAccessibleName("Speed")
        for each in sorted({*SPEEDS, pacing.speed}):
            speed.addItem("Real time" if each == 1 else f"{each:g} × real time", each)
        speed.setCurrentIndex(speed.findData(pacing.speed))
        speed.currentIndexChanged.connect(lambda: setattr(pacing, "speed", speed.currentData()))
        part.form.addRow(Label("Speed"), speed)
    part.number(
        "Noise (%)",
        NumberField("Noise (%)", minimum=0, maximum=100),
        lambda: 100 * segment.noise,
        lambda percent: setattr(segment, "noise", percent / 100),
        "The share of messages that the bus loses.",
    )
    part.reading("LAS", lambda: segment.las.tag if segment.las else "none")
    part.switch(
        "Interface is a link master",
        lambda: segment.interface_leads,
        segment.let_interface_lead,
        "Turn it off to rehearse the loss of the LAS. A backup link master takes over, if there is one.",
    )
    return part


def device_section(device: SimulatedDevice, swap: Callable[[], object]) -> Part:
    part = Part()
    part.reading("State", lambda: device.condition)
    part.switch("Power", lambda: device.powered, device.set_power)
    for name, attribute in (("Simulate jumper", "simulate_jumper"), ("Write-protect jumper", "write_jumper")):
        part.switch(name, partial(getattr, device, attribute), partial(setattr, device, attribute))
    part.form.addRow(row(button("Restart", device.restart), button("Swap for a spare", swap)))
    part.heading("Faults")
    for fault in device.possible_faults:
        part.switch(fault.value, partial(device.faults.__contains__, fault), partial(_plant, device, fault))
    for number in device.channels.measured():
        part.heading(device.channels.describe(number).label)
        _add_sensor(part, device.sensor(number), number)
    return part


def _plant(device: SimulatedDevice, fault: Fault, present: bool) -> None:
    (device.plant if present else device.clear)(fault)


def _add_sensor(part: Part, sensor: Sensor, number: int) -> None:
    part.reading("True value", lambda: f"{sensor.value:.5g} {units.symbol(sensor.unit)}")
    part.number(
        "Hold at",
        NumberField(f"Hold channel {number} at", optional=True, placeholder="not held"),
        lambda: sensor.value if sensor.held else None,
        lambda value: sensor.release() if value is None else sensor.hold(value),
        "A value by hand. Empty it to let a loop's valve move the measurement.",
    )
    if number == 1:
        part.setting("Zero error", sensor, "offset", "What the sensor reads too much, for a trim to remove.")
        part.setting("Span factor", sensor, "gain", "What the sensor multiplies the true value by.")


def process_section(process: Process) -> Part:
    part = Part()
    part.reading("Valve", lambda: f"{process.opening:.1f} % open")
    part.reading("Process", lambda: f"{process.value:.1f} % of scale")
    part.setting("Gain", process, "gain", "Percent of scale for each percent of valve travel.")
    part.setting("Lag (s)", process, "time_constant", "The time constant of the process.", minimum=0)
    part.setting("Load (%)", process, "load", "Where the process settles with its valve shut.")
    return part


def host_section(output: HostOutput) -> Part:
    part, pid = Part(), output.controller
    part.reading("State", lambda: output.condition)
    part.switch(f"{output.host.name} has power", lambda: output.host.powered, output.host.set_power)
    limit = 255 if pid.is_discrete else 1e30
    part.number(
        "Output",
        NumberField("Host output", minimum=0 if pid.is_discrete else -limit, maximum=limit),
        lambda: round(pid.output, 3),
        lambda value: pid.hold(round(value) if pid.is_discrete else value),
        "What the host publishes. A value by hand puts its PID in Man.",
    )
    if pid.measured:
        part.reading("Measurement", lambda: f"{output.measured[1]:.5g}" if output.measured else "none yet")
        part.setting("Setpoint", pid, "setpoint", "In the unit of the measurement.")
        part.setting("PID gain", pid, "gain", "Percent of output for each percent of error.", minimum=0)
        part.setting("Reset (s)", pid, "reset", "The integral time. 0 turns it off.", minimum=0)
        switches = {"Auto": "is_automatic", "Direct acting": "is_direct", "Trips on a bad value": "trips"}
        for name, attribute in switches.items():
            part.switch(name, partial(getattr, pid, attribute), partial(setattr, pid, attribute))
    return part
