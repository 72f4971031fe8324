"""Generated plants of any size, on bundled device types. `python -m benchmarks.plants OUT [SEGMENTS]`."""

import random
import sys
from dataclasses import replace
from itertools import pairwise

from fbconfig.project.model import (
    Block,
    Cable,
    Device,
    Link,
    Loop,
    Port,
    Project,
    Segment,
    Supply,
    Wiring,
)
from fbconfig.project.storage.store import save

TRANSMITTER = "594543/0003/020201"
POSITIONER = "FFFFFF/0001/010101"
DEVICES_ON_A_BOX = 8


def plant(segments: int = 100, devices: int = 16) -> Project:
    """The same arguments give the same plant. Its segments differ, and have no design errors."""
    return Project("Generated plant", segments=tuple(segment(n + 1, devices) for n in range(segments)))


def segment(number: int, devices: int = 16) -> Segment:
    """Control loops on about three quarters of the devices, and indications on the rest."""
    chance = random.Random(number)
    members: list[Device] = []
    loops: list[Loop] = []
    controlled = max(devices * 3 // 8 - chance.randrange(2), devices > 1)
    while len(members) < devices:
        code = f"{number:03}{len(loops) + 1:02}"
        if len(loops) < controlled:
            members += [_transmitter("F", code, chance), _valve(code, chance)]
            loops.append(_control_loop(code, chance.choice((500, 1000, 1000)) if devices <= 16 else 1000))
        else:
            members.append(_transmitter("P", code, chance))
            loops.append(Loop(f"P-{code}", chance.choice((1000, 2000)), (f"PI-{code}",)))
    members = [replace(device, address=0xF7 - place) for place, device in enumerate(members)]
    return Segment(f"SEG-{number:03}", 20, "", tuple(members), tuple(loops), _wiring(members, chance))


def _scale(high: float, unit: str) -> dict[str, object]:
    return {"EU_100": high, "EU_0": 0.0, "UNITS_INDEX": unit, "DECIMAL": 1}


def _transmitter(letter: str, code: str, chance: random.Random) -> Device:
    span, is_flow = float(chance.randrange(40, 100)), letter == "F"
    settings = {
        "CHANNEL": 1,
        "L_TYPE": "Indirect square root" if is_flow else "Direct",
        "XD_SCALE": _scale(span, "kPa"),
        "OUT_SCALE": _scale(250.0, "m³/h") if is_flow else _scale(span, "kPa"),
        "PV_FTIME": chance.randrange(5) / 2,
        "HI_LIM": 225.0 if is_flow else span - 5,
        "HI_PRI": 5,
    }
    description = f"Line {code} {'flow' if is_flow else 'pressure'}"
    blocks = {"AI1": Block(f"{letter}I-{code}", settings)}
    return Device(f"{letter}T-{code}", TRANSMITTER, description=description, blocks=blocks)


def _valve(code: str, chance: random.Random) -> Device:
    tuning = {
        "PV_SCALE": _scale(250.0, "m³/h"),
        "SP_HI_LIM": 250.0,
        "SP": {"VALUE": float(chance.randrange(60, 180))},
        "GAIN": chance.randrange(3, 9) / 10,
        "RESET": float(chance.randrange(4, 10)),
    }
    blocks = {"PID1": Block(f"FIC-{code}", tuning), "AO1": Block(f"FY-{code}", {"CHANNEL": 1})}
    return Device(f"FV-{code}", POSITIONER, description=f"Line {code} valve", blocks=blocks)


def _control_loop(code: str, period_ms: int) -> Loop:
    ai, pid, ao = (f"{letters}-{code}" for letters in ("FI", "FIC", "FY"))
    links = (
        Link(Port(ai, "OUT"), Port(pid, "IN")),
        Link(Port(pid, "OUT"), Port(ao, "CAS_IN")),
        Link(Port(ao, "BKCAL_OUT"), Port(pid, "BKCAL_IN")),
    )
    return Loop(f"F-{code}", period_ms, (ai, pid, ao), links)


def _wiring(devices: list[Device], chance: random.Random) -> Wiring:
    boxes = [f"JB-{n + 1}" for n in range((len(devices) - 1) // DEVICES_ON_A_BOX + 1)]
    trunk = [Cable(start, end, chance.randrange(30, 120)) for start, end in pairwise(["supply", *boxes])]
    spurs = [
        Cable(
            boxes[place // DEVICES_ON_A_BOX], device.tag, chance.randrange(5, 30) if len(devices) < 25 else 1
        )
        for place, device in enumerate(devices)
    ]
    return Wiring(Supply(28.0, 0.0, max(500, 25 * len(devices))), ("supply", *boxes[-1:]), (*trunk, *spurs))


if __name__ == "__main__":
    save(plant(*map(int, sys.argv[2:])), sys.argv[1])
