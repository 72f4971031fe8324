"""Random plants of one or two control loops, as projects."""

from dataclasses import dataclass, replace

from fbconfig.project.model import Block, Device, Link, Loop, Port, Segment
from tests.support.random_edits import Part
from tests.support.rig import EJA_PID, POSITIONER, TRANSMITTER, scale

_SINGLE = ("AI.OUT PID.IN", "PID.OUT AO.CAS_IN", "AO.BKCAL_OUT PID.BKCAL_IN")
WIRES = {
    "single": _SINGLE,
    "cascade": (*_SINGLE, "AI2.OUT PID2.IN", "PID2.OUT PID.CAS_IN", "PID.BKCAL_OUT PID2.BKCAL_IN"),
    "discrete": ("DI.OUT_D DO.CAS_IN_D",),
    "indicator": (),
}
"""In a cascade, PID2 is the master."""
PERIODS = (500, 1000, 1000, 2000)
GAINS = (0.4, 0.5, 0.6)
"""With a reset time near the process's 5 s, a valve goes to its new position without overshoot."""

_PRESSURES = (
    ("Direct", scale(80, "kPa"), scale(80, "kPa")),
    ("Indirect", scale(40, "kPa"), scale(4, "m")),
    ("Indirect square root", scale(50, "kPa"), scale(250, "m³/h")),
)
_OTHERS = (
    ("Direct", scale(16, "bar"), scale(16, "bar")),
    ("Direct", scale(220, "°C", 20), scale(220, "°C", 20)),
)
_TRAVELS = (scale(100, "%"), scale(100, "%"), scale(40, "mm"), scale(20, "mA", 4))
_FAULT_STATE = ("Fault state to value", "Target Man on fault state")
OPTIONS = {
    ("PID", "CONTROL_OPTS"): ("SP tracks PV in Man", "SP tracks PV in LO/IMan", "PV for BKCAL_OUT"),
    ("PID", "STATUS_OPTS"): (
        "IFS if IN bad",
        "IFS if CAS_IN bad",
        "Target Man if IN bad",
        "Next permitted mode if CAS_IN bad",
    ),
    ("AO", "IO_OPTS"): (*_FAULT_STATE, "SP tracks PV in Man", "SP tracks PV in LO", "PV for BKCAL_OUT"),
    ("DO", "IO_OPTS"): (*_FAULT_STATE, "SP tracks PV in Man"),
}
"""Those that do nothing to a loop at rest in its normal modes."""


def kind_of(role):
    return role.rstrip("2")


@dataclass(frozen=True)
class Sketch:
    name: str
    shape: str
    period: int
    parts: dict[str, Part]

    @property
    def valve(self):
        """Return the role of its output block, if it has one."""
        return next((role for role in ("AO", "DO") if role in self.parts), None)

    def get(self, role, name):
        return self.parts[role].parameters[name]

    def changed(self, role, **fields):
        return replace(self, parts=self.parts | {role: replace(self.parts[role], **fields)})

    def set(self, role, **values):
        return self.changed(role, parameters=self.parts[role].parameters | values)

    def as_loop(self):
        def port(text):
            role, parameter = text.split(".")
            return Port(self.parts[role].tag, parameter)

        links = tuple(Link(*map(port, wire.split())) for wire in WIRES[self.shape])
        return Loop(self.name, self.period, tuple(part.tag for part in self.parts.values()), links)


@dataclass(frozen=True)
class Design:
    devices: tuple[Device, ...]
    loops: dict[str, Sketch]

    def with_loop(self, loop):
        return replace(self, loops=self.loops | {loop.name: loop})

    def without(self, name):
        return replace(self, loops={other: loop for other, loop in self.loops.items() if other != name})

    @property
    def parts(self):
        return [part for loop in self.loops.values() for part in loop.parts.values()]

    def type_of(self, tag):
        return next(device.type for device in self.devices if device.tag == tag)

    @property
    def comes_to_rest(self):
        """An EJA's PID adds each change to BKCAL_IN, so as a master it hunts if that is a measurement."""
        return not any(
            self.type_of(loop.parts["PID2"].place[0]) == EJA_PID
            and "PV for BKCAL_OUT" in loop.get("PID", "CONTROL_OPTS")
            for loop in self.loops.values()
            if loop.shape == "cascade"
        )

    def segment(self, schedule=None):
        def filled(device):
            own = {p.place[1]: Block(p.tag, p.parameters) for p in self.parts if p.place[0] == device.tag}
            return replace(device, blocks={**device.blocks, **own})

        loops = tuple(loop.as_loop() for loop in self.loops.values())
        return Segment("S", devices=tuple(map(filled, self.devices)), loops=loops, schedule=schedule)


def random_design(chance):
    builder = _Builder(chance)
    for name in "AB"[: chance.choice((1, 1, 2))]:
        builder.add(name, chance.choice(("single", "single", "cascade", "cascade", "discrete")))
    return Design(tuple(builder.devices), builder.loops)


def share_of(span, share):
    return span["EU_0"] + share * (span["EU_100"] - span["EU_0"])


class _Builder:
    def __init__(self, chance):
        self.chance, self.devices, self.loops = chance, [], {}

    def add(self, name, shape):
        self._odds = self.chance.choice((0, 0.3, 0.6))
        parts = self._discrete(name) if shape == "discrete" else self._analog(name, shape == "cascade")
        parts = {role: Part(place, f"{role}-{name}", values) for role, (place, values) in parts.items()}
        self.loops[name] = Sketch(name, shape, self.chance.choice(PERIODS), parts)

    def _device(self, tag, key):
        self.devices.append(Device(tag, key, 0xF7 - len(self.devices)))
        return tag

    def _options(self, kind):
        return {
            name: [option for option in options if self.chance.random() < self._odds]
            for (owner, name), options in OPTIONS.items()
            if owner == kind
        }

    def _output(self, kind, reversal):
        values = {"CHANNEL": 1, "FSTATE_TIME": self.chance.choice((0.0, 0.0, 3.0)), **self._options(kind)}
        values["IO_OPTS"] += [reversal] * (self.chance.random() < 0.25)
        return values

    def _discrete(self, name):
        valve = self._device(f"V{name}", POSITIONER)
        switch = self._device(f"S{name}", POSITIONER) if self.chance.random() < 0.7 else valve
        return {
            "DI": ((switch, "DI1"), {"CHANNEL": 2, "IO_OPTS": []}),
            "DO": ((valve, "DO1"), self._output("DO", "Invert") | {"FSTATE_VAL_D": self.chance.randrange(2)}),
        }

    def _analog(self, name, cascade):
        valve, percent = self._device(f"V{name}", POSITIONER), scale(100, "%")
        output = self._output("AO", "Increase to close") | {
            "PV_SCALE": percent,
            "XD_SCALE": self.chance.choice(_TRAVELS),
            "SP_HI_LIM": 100.0,
            "SP_LO_LIM": 0.0,
            "FSTATE_VAL": self.chance.choice((0.0, 100.0)),
        }
        parts, driven, free = {"AO": ((valve, "AO1"), output)}, percent, [valve]
        for suffix in ("", "2")[: 1 + cascade]:
            key = self.chance.choice((TRANSMITTER, TRANSMITTER, EJA_PID))
            transmitter = self._device(f"T{name}{suffix}", key)
            l_type, field, out = self.chance.choice(_PRESSURES + _OTHERS * (key == TRANSMITTER))
            measurement = {"CHANNEL": 1, "L_TYPE": l_type, "XD_SCALE": field, "OUT_SCALE": out}
            free.append(transmitter)
            host = free.pop(self.chance.randrange(len(free)))
            parts[f"AI{suffix}"] = ((transmitter, "AI1"), measurement)
            parts[f"PID{suffix}"] = ((host, "PID1"), self._controller(out, driven, 10.0 if suffix else 5.0))
            driven = out
        return parts

    def _controller(self, measured, driven, reset):
        """Its setpoint is not the one that the operator will run it at."""
        return self._options("PID") | {
            "PV_SCALE": measured,
            "OUT_SCALE": driven,
            "SP_HI_LIM": float(measured["EU_100"]),
            "SP_LO_LIM": float(measured["EU_0"]),
            "OUT_HI_LIM": float(driven["EU_100"]),
            "OUT_LO_LIM": float(driven["EU_0"]),
            "SP": {"VALUE": share_of(measured, 0.75)},
            "GAIN": self.chance.choice(GAINS),
            "RESET": reset,
        }
