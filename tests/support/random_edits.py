"""Random projects on a fixed set of devices, and random edits of them."""

from dataclasses import dataclass, field, replace
from itertools import count

from fbconfig.project.model import Block, Device, Link, Loop, Port, Segment
from tests.support.plants import library

TYPES = {
    "T1": "FFFFFF/0002/010101",
    "T2": "FFFFFF/0002/010101",
    "T3": "594543/0003/020201",
    "T4": "48574C/0003/010201",
    "V1": "FFFFFF/0001/010101",
    "V2": "FFFFFF/0001/010101",
    "V3": "FFFFFF/0001/010101",
}
DEVICES = tuple(
    Device(tag, key, 0x14 if tag == "V1" else 0xF7 - number, link_master=tag == "V1")
    for number, (tag, key) in enumerate(TYPES.items())
)
SINGLE = ("AI.OUT PID.IN", "PID.OUT AO.CAS_IN", "AO.BKCAL_OUT PID.BKCAL_IN")
SHAPES = (
    SINGLE,
    (*SINGLE, "AI2.OUT PID2.IN", "PID2.OUT PID.CAS_IN", "PID.BKCAL_OUT PID2.BKCAL_IN"),
    ("AI.OUT IS.IN_1", "AI2.OUT IS.IN_2", "IS.OUT PID.IN", *SINGLE[1:]),
    ("DI.OUT_D DO.CAS_IN_D",),
    ("AI.OUT IS.IN_1",),
)
SETTINGS = {
    "AI": {"CHANNEL": 1, "L_TYPE": "Indirect"},
    "PID": {"GAIN": 0.5, "RESET": 8.0, "SP": {"VALUE": 40.0}},
    "IS": {"SELECT_TYPE": "Average"},
}
PERIODS = (500, 1000, 1000, 2000)


@dataclass(frozen=True)
class Part:
    place: tuple[str, str]
    tag: str
    parameters: dict


@dataclass(frozen=True)
class Sketch:
    wires: tuple[str, ...]
    period: int
    parts: dict[str, Part]
    borrowed: tuple[str, str] | None = None
    """The loop whose AI it reads too, and the input that takes it."""


@dataclass
class Design:
    """Each edit gives the loops that it may disturb, and raises IndexError if it cannot be made."""

    chance: object
    loops: dict[str, Sketch] = field(default_factory=dict)
    numbers: count = field(default_factory=lambda: count(1))

    def segment(self, schedule=None):
        parts = [part for loop in self.loops.values() for part in loop.parts.values()]
        devices = (
            replace(d, blocks={p.place[1]: Block(p.tag, p.parameters) for p in parts if p.place[0] == d.tag})
            for d in DEVICES
        )
        loops = tuple(self._loop(name, sketch) for name, sketch in self.loops.items())
        return Segment("S", 15, devices=tuple(devices), loops=loops, schedule=schedule)

    def _loop(self, name, sketch):
        def port(text):
            role, parameter = text.split(".")
            return Port(sketch.parts[role].tag, parameter)

        links = [Link(*map(port, wire.split())) for wire in sketch.wires]
        if sketch.borrowed:
            lender, target = sketch.borrowed
            links.append(Link(Port(self.loops[lender].parts["AI"].tag, "OUT"), port(target)))
        return Loop(name, sketch.period, tuple(part.tag for part in sketch.parts.values()), tuple(links))

    def _free_place(self, role, also=()):
        taken = {part.place for loop in self.loops.values() for part in loop.parts.values()} | set(also)
        places = (
            (tag, block.slot)
            for tag, key in TYPES.items()
            for block in library().get(key).blocks
            if block.kind == role.rstrip("2")
        )
        return self.chance.choice([place for place in places if place not in taken])

    def _pick(self, *roles):
        pairs = [(name, role) for name, loop in self.loops.items() for role in loop.parts]
        return self.chance.choice([pair for pair in pairs if not roles or pair[1] in roles])

    def _change(self, name, role, **fields):
        loop = self.loops[name]
        self.loops[name] = replace(loop, parts=loop.parts | {role: replace(loop.parts[role], **fields)})
        return self._with_borrowers(name)

    def _set(self, name, role, **values):
        return self._change(name, role, parameters=self.loops[name].parts[role].parameters | values)

    def _with_borrowers(self, name):
        return {name} | {n for n, loop in self.loops.items() if loop.borrowed and loop.borrowed[0] == name}

    def add(self):
        wires, parts, number = self.chance.choice(SHAPES), {}, next(self.numbers)
        for role in dict.fromkeys(end.split(".")[0] for wire in wires for end in wire.split()):
            place = self._free_place(role, (part.place for part in parts.values()))
            parts[role] = Part(place, f"{role}-{number}", SETTINGS.get(role.rstrip("2"), {"CHANNEL": 1}))
        self.loops[f"L{number}"] = Sketch(wires, self.chance.choice(PERIODS), parts)
        return {f"L{number}"}

    def remove(self):
        name = self.chance.choice(list(self.loops))
        touched = self._with_borrowers(name)
        self.loops |= {other: replace(self.loops[other], borrowed=None) for other in touched}
        del self.loops[name]
        return touched

    def borrow(self):
        (name, _), (lender, _) = self._pick("IS"), self._pick("AI")
        self.loops[name] = replace(self.loops[name], borrowed=(lender, "IS.IN_3"))
        return {name}

    def move(self):
        name, role = self._pick()
        return self._change(name, role, place=self._free_place(role))

    def rename(self):
        name, role = self._pick()
        return self._change(name, role, tag=f"{role}-{next(self.numbers)}")

    def swap(self):
        """Two blocks of a kind change places, each with its tag and its wires."""
        one = self._pick()
        other = self._pick(one[1], f"{one[1]}2")
        places = [self.loops[name].parts[role].place for name, role in (one, other)]
        return self._change(*one, place=places[1]) | self._change(*other, place=places[0])

    def retime(self):
        name = self.chance.choice(list(self.loops))
        self.loops[name] = replace(self.loops[name], period=self.chance.choice(PERIODS))
        return self._with_borrowers(name)

    def tune(self):
        self._set(*self._pick("PID", "PID2"), GAIN=self.chance.randint(1, 9) / 10)
        return set()

    def rescale(self):
        return self._set(*self._pick("PID", "AO"), PV_SCALE={"DECIMAL": self.chance.randint(0, 4)})

    EDITS = (add, add, remove, borrow, move, rename, swap, retime, tune, rescale)
