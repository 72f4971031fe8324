"""The simulator's panel as lines of text, for the command line: `fault FT-101 sensor-failure`."""

import math
import shlex
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from fbconfig.errors import InputError
from fbconfig.library.values import units
from fbconfig.library.values.literals import parse_number
from fbconfig.suggest import nearest
from fbconfig_drivers.simulator.device.device import SimulatedDevice
from fbconfig_drivers.simulator.device.faults import Fault
from fbconfig_drivers.simulator.host.controller import Controller
from fbconfig_drivers.simulator.host.host import SimulatedHost
from fbconfig_drivers.simulator.link.node import Node
from fbconfig_drivers.simulator.plant.process import Sensor
from fbconfig_drivers.simulator.segment import SimulatedSegment

T = TypeVar("T")

_FAULTS = {fault.name.lower().replace("_", "-"): fault for fault in Fault}
_SWITCH = {"on": True, "off": False}
_JUMPERS = {"simulate": "simulate_jumper", "write-lock": "write_jumper"}
_PROCESS_SETTINGS = {"gain": "gain", "time-constant": "time_constant", "load": "load"}
_HOST_SETTINGS = {name: name for name in ("setpoint", "output", "gain", "reset")}
_HOST_SWITCHES = {"auto": "is_automatic", "direct": "is_direct", "trip": "trips"}
USAGE = {
    "status": "",
    "power": "DEVICE|HOST|interface on|off",
    "las": "on|off",
    "restart": "DEVICE",
    "swap": "DEVICE",
    "fault": f"DEVICE {'|'.join(_FAULTS)} on|off",
    "jumper": f"DEVICE {'|'.join(_JUMPERS)} on|off",
    "sensor": "DEVICE CHANNEL VALUE|free",
    "drift": "DEVICE CHANNEL OFFSET GAIN",
    "process": f"LOOP {'|'.join(_PROCESS_SETTINGS)} VALUE",
    "host": f"OUTPUT {'|'.join(_HOST_SETTINGS)} VALUE",
    "host-switch": f"OUTPUT {'|'.join(_HOST_SWITCHES)} on|off",
    "noise": "PERCENT",
    "help": "",
}


class Controls:
    def __init__(self, segments: Sequence[SimulatedSegment]) -> None:
        self._segments = segments

    def obey(self, line: str) -> str:
        """Do what a line says, and give the answer. Raises InputError for a line that is not understood."""
        try:
            verb, *words = shlex.split(line) or ["help"]
        except ValueError as error:
            raise InputError(f"'{line.strip()}' cannot be read: {str(error).lower()}.") from None
        usage = _choose(USAGE, verb, "command")
        if len(words) != len(usage.split()):
            raise InputError(f"Write it as: {verb} {usage}".strip())
        action: Callable[..., str | None] = getattr(self, f"_{verb.replace('-', '_')}")
        return action(*words) or "ok"

    def _help(self) -> str:
        return "\n".join(f"{verb} {usage}".strip() for verb, usage in USAGE.items())

    def _status(self) -> str:
        return "\n".join(line for segment in self._segments for line in _status_lines(segment))

    def _power(self, tag: str, switch: str) -> None:
        on = _choose(_SWITCH, switch, "setting")
        interfaces = [segment.interface for segment in self._segments]
        hosts = [host for segment in self._segments for host in segment.hosts if host.name == tag]
        nodes: Sequence[Node | SimulatedHost] = (
            interfaces if tag == "interface" else hosts or [self._find(tag)[1]]
        )
        for node in nodes:
            node.set_power(on)

    def _las(self, switch: str) -> None:
        for segment in self._segments:
            segment.let_interface_lead(_choose(_SWITCH, switch, "setting"))

    def _restart(self, tag: str) -> None:
        self._find(tag)[1].restart()

    def _swap(self, tag: str) -> str:
        segment, device = self._find(tag)
        return f"ok: the spare's id is {segment.swap_device(device).device_id}"

    def _fault(self, tag: str, name: str, switch: str) -> None:
        device, fault = self._find(tag)[1], _choose(_FAULTS, name, "fault")
        if fault not in device.possible_faults:
            raise InputError(f"{tag} ({device.type.model}) cannot have the fault {name}.")
        (device.plant if _choose(_SWITCH, switch, "setting") else device.clear)(fault)

    def _jumper(self, tag: str, name: str, switch: str) -> None:
        setattr(self._find(tag)[1], _choose(_JUMPERS, name, "jumper"), _choose(_SWITCH, switch, "setting"))

    def _sensor(self, tag: str, channel: str, value: str) -> None:
        sensor = self._find_sensor(tag, channel)
        if value == "free":
            sensor.release()
        else:
            sensor.hold(_number(value))

    def _drift(self, tag: str, channel: str, offset: str, gain: str) -> None:
        sensor = self._find_sensor(tag, channel)
        sensor.offset, sensor.gain = _number(offset), _number(gain)

    def _process(self, loop: str, name: str, value: str) -> None:
        processes = {key: each for segment in self._segments for key, each in segment.processes.items()}
        setting, number = _choose(_PROCESS_SETTINGS, name, "setting"), _number(value)
        if setting == "time_constant" and number < 0:
            raise InputError(f"A time constant cannot be {value} s.")
        setattr(_choose(processes, loop, "loop with a valve"), setting, number)

    def _host(self, output: str, name: str, value: str) -> None:
        setting, number = _choose(_HOST_SETTINGS, name, "setting"), _number(value)
        controller = self._find_controller(output, needs_pid=setting != "output")
        if setting == "output":
            controller.hold(number)
        elif setting != "setpoint" and number < 0:
            raise InputError(
                f"The {setting} cannot be {value}. To reverse the action: host-switch {output} direct on"
            )
        else:
            setattr(controller, setting, number)

    def _host_switch(self, output: str, name: str, switch: str) -> None:
        setting, on = _choose(_HOST_SWITCHES, name, "switch"), _choose(_SWITCH, switch, "setting")
        setattr(self._find_controller(output, needs_pid=True), setting, on)

    def _find_controller(self, output: str, needs_pid: bool) -> Controller:
        outputs = {name: each for segment in self._segments for name, each in segment.host_outputs.items()}
        controller = _choose(outputs, output, "output of a host").controller
        if needs_pid and controller.measured is None:
            raise InputError(
                f"{output} has no measurement, so it only holds a value: host {output} output VALUE"
            )
        return controller

    def _noise(self, percent: str) -> None:
        if not 0 <= _number(percent) <= 100:
            raise InputError(f"The noise is the percentage of messages that are lost, so not {percent}.")
        for segment in self._segments:
            segment.noise = _number(percent) / 100

    def _find(self, tag: str) -> tuple[SimulatedSegment, SimulatedDevice]:
        named = {name: (each, device) for each in self._segments for name, device in each.named.items()}
        return _choose(named, tag, "device")

    def _find_sensor(self, tag: str, channel: str) -> Sensor:
        device = self._find(tag)[1]
        if not device.type.channels and channel.isdecimal() and 0 < int(channel) <= 0xFFFF:
            return device.sensor(int(channel))
        numbers = {str(number): number for number in device.channels.measured()}
        return device.sensor(_choose(numbers, channel, f"sensor channel of {tag}"))


def _choose(options: Mapping[str, T], word: str, what: str) -> T:
    if word not in options:
        advice = nearest(word, options) or (f" There are {', '.join(options)}." if options else "")
        raise InputError(f"'{word}' is no {what}.{advice}")
    return options[word]


def _number(text: str) -> float:
    try:
        number = float(parse_number(text))
    except (ValueError, OverflowError) as error:
        raise InputError(str(error)) from None
    if not math.isfinite(number):
        raise InputError(f"'{text}' is not a finite number.")
    return number


def _status_lines(segment: SimulatedSegment) -> Iterator[str]:
    with segment.lock:
        yield f"{segment.name} at {segment.now:.1f} s, LAS {segment.las.tag if segment.las else 'none'}"
        for device in segment.devices:
            faults = "".join(f", {fault.value.lower()}" for fault in Fault if fault in device.faults)
            yield f"  {segment.name_of(device)}: {device.device_id}, {device.condition}{faults}"
            for number in device.channels.measured():
                sensor = device.sensor(number)
                value = f"{sensor.value:.6g} {units.symbol(sensor.unit)}".strip()
                yield f"    channel {number}: {value}{', held' if sensor.held else ''}"
        for loop, process in segment.processes.items():
            yield f"  {loop}: valve {process.opening:.1f} %, process {process.value:.1f} %"
        for name, output in segment.host_outputs.items():
            pid = output.controller
            setpoint = f", setpoint {pid.setpoint:.6g}" if pid.measured else ""
            yield f"  {output.host.name} {name}: {output.condition}, output {pid.output:.6g}{setpoint}"
