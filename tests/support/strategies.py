"""Loops from the templates for split range, override, ratio and the like, finished and running."""

from functools import cache

from fbconfig.project import edits
from fbconfig.project.edits.free_blocks import Spare, claim
from fbconfig.project.edits.wiring import connect
from fbconfig.project.model import Loop, Port
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator.clock.timeline import ticks
from tests.support.loops import bare_segment, from_template
from tests.support.plants import Plant, library, with_values
from tests.support.rig import POSITIONER, TRANSMITTER

CONTROLLER, MULTIPLEXER, REMOTE_IO = (f"FFFFFF/000{number}/010101" for number in (3, 4, 5))
STRATEGIES = {
    "split-range": ({"PT-1": TRANSMITTER, "PV-1": CONTROLLER, "PV-2": POSITIONER}, {"PIC-1.SP.VALUE": 70.0}),
    "override": (
        {"FT-1": TRANSMITTER, "PT-2": TRANSMITTER, "FV-1": CONTROLLER},
        {"FIC-1.SP.VALUE": 40.0, "PIC-2.SP.VALUE": 60.0},
    ),
    "ratio": ({"FT-1": TRANSMITTER, "FT-2": TRANSMITTER, "FV-1": CONTROLLER}, {"FFC-1.SP.VALUE": 0.5}),
    "on-off-valve": ({"XV-1": REMOTE_IO}, {}),
    "multiplexer": ({"TT-1": MULTIPLEXER}, {}),
}
_USUAL = {"AI": {"L_TYPE": "Indirect"}, "PID": {"GAIN": 0.5, "RESET": 4.0}}


@cache
def strategy(key):
    devices, values = STRATEGIES[key]
    segment = from_template(key, bare_segment(devices))
    blocks = resolve(segment, library()).blocks
    for tag in segment.loops[0].blocks:
        kind = blocks[tag].type
        settings = _USUAL.get(kind.kind, {}) | ({"CHANNEL": 1} if "CHANNEL" in kind.by_name else {})
        values = {f"{tag}.{name}": value for name, value in settings.items()} | values
    return with_values(segment, values)


def settled(key, values=None):
    """The ratio's wild flow is at 80 %."""
    plant = Plant.running(with_values(strategy(key), values or {}))
    if key == "ratio":
        plant.simulation.device("FT-2").sensor(1).hold(80)
    plant.bus.sleep(100)
    return plant


def built(devices, blocks, links, values):
    """A running loop. `blocks` gives each tag its DEVICE.SLOT, and the return wires come by themselves."""
    segment = edits.add_loop(bare_segment(devices), Loop("L", 1000))
    for tag, place in blocks.items():
        segment = claim(segment, "L", Spare(*place.split("."), ""), tag)
    for link in links:
        segment = connect(resolve(segment, library()), *(Port(*end.split(".")) for end in link.split()))
    return Plant.running(with_values(segment, values))


def repeater(kind="A"):
    """Two points of an MAI or MDI go to an MAO or MDO, whose first point has a fault value."""
    analog = kind == "A"
    plant = built(
        {"TT": MULTIPLEXER if analog else REMOTE_IO, "IO": REMOTE_IO},
        {"IN": f"TT.M{kind}I1", "OUT": f"IO.M{kind}O1"},
        [f"IN.OUT_{n} OUT.IN_{n}" if analog else f"IN.OUT_D{n} OUT.IN_D{n}" for n in (1, 2)],
        {"IN.CHANNEL": 1, "OUT.CHANNEL": 1, "OUT.MO_OPTS": ["Fault state to value 1"]},
    )
    for point, value in ((1, 35), (2, 65)):
        plant.simulation.device("TT").sensor(point).hold(value if analog else 1)
    plant.bus.sleep(5)
    return plant


def chain(kind, values=None):
    """A measurement held at 40 goes through one block, B, to a valve."""
    port = "IN_1" if kind in ("RA", "BG") else "IN"
    plant = built(
        {"T": TRANSMITTER, "V": CONTROLLER},
        {"AI": "T.AI1", "B": f"V.{kind}1", "AO": "V.AO1"},
        [f"AI.OUT B.{port}", "B.OUT AO.CAS_IN"],
        {"AI.CHANNEL": 1, "AI.L_TYPE": "Indirect", "AO.CHANNEL": 1} | (values or {}),
    )
    plant.simulation.device("T").sensor(1).hold(40)
    plant.bus.sleep(100)
    return plant


def valves_of(plant):
    devices = (plant.simulation.device(device.tag) for device in plant.segment.devices)
    return [valve for device in devices for valve in device.valves.values()]


def positions(plant):
    return [valve.position for valve in valves_of(plant)]


def modes(plant):
    return {tag: plant.read(f"{tag}.MODE_BLK.ACTUAL")[0] for tag in plant.segment.loops[0].blocks}


def watch(plant):
    """Return a function that lets the plant run on, and tells how far any valve has been from here."""
    valves = valves_of(plant)
    start, seen = [valve.position for valve in valves], [0.0]

    def look():
        seen.extend(abs(valve.position - first) for valve, first in zip(valves, start, strict=True))

    def travel(seconds=30):
        plant.bus.sleep(seconds)
        return max(seen)

    plant.simulation.link.timeline.every(ticks(0.25), 0, look)
    return travel
