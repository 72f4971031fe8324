"""Segments of the invented devices of the schedule examples, written briefly or made at random."""

import random
import re
from functools import cache

from fbconfig.library.assemble.standard import standard_block
from fbconfig.library.store.library import Library
from fbconfig.project.model import Block, Device, Link, Loop, Port, Project, Segment
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.store import load
from tests import DATA

CASES = DATA / "examples" / "schedules"
BEST = {
    "case1-6-devices": (340, 155),
    "case2-12-devices": (1055, 305),
    "case3-16-devices": (1485, 305),
    "case4-16-devices": (1390, 335),
    "case5-12-devices": (1185, 370),
    "case6-32-devices": (3070, 565),
}
"""The published sum of latencies and finish. The last is the best known."""

SENSOR, FAST_SENSOR, SLOW_SENSOR = SENSORS = [f"FFFFFE/00B{n}/010101" for n in (1, 2, 3)]
"""AI 30, 20 and 50 ms; PID 45, 25 and 100 ms."""
VALVE, SLOW_VALVE, MIDDLE_VALVE = (f"FFFFFE/00C{n}/010101" for n in (1, 2, 3))
"""AO 25, 60 and 40 ms; PID 30, 90 and 55 ms."""
TINY_SENSOR, TINY_VALVE, SMALL_MASTER = (f"FFFFFE/00D{n}/010101" for n in (1, 2, 3))
"""Blocks of 1 and 2 ms; and a link master that holds two sequences."""
CALCULATOR = "FFFFFE/00D4/010101"
"""A sensor that also has IT, SC, OS and AR blocks, and a DI without an execution time."""


@cache
def device_files():
    texts = {
        "/".join(path.with_suffix("").parts[-3:]): path.read_text("utf-8") for path in CASES.rglob("*.cff")
    }
    for key, like, ticks in ((TINY_SENSOR, SENSOR, 32), (TINY_VALVE, VALVE, 64)):
        texts[key] = re.sub(r"Execution_Time = \d+", f"Execution_Time = {ticks}", texts[like])
    limits = "[NM Restrictions]\nNumOfSubSchedulesPerSchedule = 1\nNumOfSequencesPerSubSchedule = 2"
    texts[SMALL_MASTER] = texts[VALVE].replace("= BASIC", "= LINKMASTER").replace("[NM Restrictions]", limits)
    items = {"IT": 0x800207B0, "SC": 0x80020750, "OS": 0x80020730, "AR": 0x80020890, "DI": 0x80020210}
    texts[CALCULATOR] = texts[SENSOR].replace("BlocksInTheVfd = 4", "BlocksInTheVfd = 9")
    for number, (kind, item) in enumerate(items.items(), 5):
        texts[CALCULATOR] += (
            f"\n[VFD 2 Function Block {number}]\nDD_Item = {item}\nBlock_Index = {1000 + 100 * number}\n"
            f"Num_Of_Parms = {standard_block(kind).object_count}\nExecution_Time = "
            f"{0 if kind == 'DI' else 320}\n"
        )
    return {
        key: {"010101.cff": re.sub(r"DEV_TYPE = \w+", f"DEV_TYPE = 0x{key[7:11]}", text).encode()}
        for key, text in texts.items()
    }


@cache
def library():
    return Library(device_files())


def resolved(segment):
    return resolve(segment, library())


def project_of(*segments):
    return Project("Plant", segments=segments, device_files=device_files())


def case(name):
    return load(CASES / f"{name}.toml").segments[0]


def wire(text):
    """`A.OUT -> B.IN`, or with `~>` a feedback link."""
    source, arrow, target = text.split()
    return Link(Port(*source.rsplit(".", 1)), Port(*target.rsplit(".", 1)), arrow == "~>")


def loop(name, period_ms, *parts, pins=None):
    """Each part is a wire, or a block alone. Blocks are named `DEVICE-SLOT`."""
    links = tuple(wire(part) for part in parts if " " in part)
    wired = (port.block for link in links for port in (link.source, link.target))
    blocks = dict.fromkeys([*wired, *(part for part in parts if " " not in part)])
    return Loop(name, period_ms, tuple(blocks), links, pins=pins or {})


def drives(master, slave):
    return f"{master}.OUT -> {slave}.CAS_IN", f"{slave}.BKCAL_OUT -> {master}.BKCAL_IN"


def control(name, period_ms, ai, pid, ao, pins=None):
    return loop(name, period_ms, f"{ai}.OUT -> {pid}.IN", *drives(pid, ao), pins=pins)


def segment_of(types, *loops, publish_ms=20, name="S"):
    """`types` is by device tag. Every block that a loop names gets its tag, and what it needs to run."""
    needs = {
        "AI": {"CHANNEL": 1, "L_TYPE": "Direct"},
        "AO": {"CHANNEL": 1},
        "PID": {"SP": {"VALUE": 50.0}, "GAIN": 1.0},
        "IS": {"SELECT_TYPE": 4},
    }
    blocks = {tag: {} for tag in types}
    for block in (block for each in loops for block in each.blocks):
        tag, slot = block.rsplit("-", 1)
        blocks[tag][slot] = Block(block, needs.get(slot.rstrip("0123456789"), {}))
    devices = tuple(
        Device(tag, key, 0xF7 - number, blocks=blocks[tag], link_master=key == SMALL_MASTER)
        for number, (tag, key) in enumerate(types.items())
    )
    return Segment(name, publish_ms, devices=devices, loops=loops)


def generated(devices, seed, periods=(1000,), name="S"):
    """Single, cascade and voted loops, as in the examples, on exactly this many devices."""
    chance, types, spare, loops = random.Random(seed), {}, [], []

    def new(*keys):
        types[tag := f"{name}D{len(types) + 1}"] = chance.choice(keys)
        return tag

    def measurement():
        if spare and chance.random() < 0.6:
            return f"{spare.pop(chance.randrange(len(spare)))}-AI2"
        spare.append(new(*SENSORS))
        return f"{spare[-1]}-AI1"

    while room := devices - len(types):
        title, period = f"L{len(loops) + 1}", chance.choice(periods)
        if room == 1:
            loops.append(loop(title, period, f"{new(*SENSORS)}-AI1"))
            break
        kind = chance.choice(["single", "single", "cascade", "voted"][: min(4, room)])
        valve, sensor = new(VALVE, SLOW_VALVE, MIDDLE_VALVE), new(*SENSORS)
        value, pid = f"{sensor}-AI1", f"{chance.choice((sensor, valve, valve))}-PID1"
        parts = []
        if kind == "voted":
            inputs = (value, measurement(), measurement())
            value = f"{sensor}-IS1"
            parts += [f"{source}.OUT -> {value}.IN_{n}" for n, source in enumerate(inputs, 1)]
        parts.append(f"{value}.OUT -> {pid}.IN")
        if kind == "cascade":
            parts += [f"{measurement()}.OUT -> {valve}-PID2.IN", *drives(pid, f"{valve}-PID2")]
            pid = f"{valve}-PID2"
        loops.append(loop(title, period, *parts, *drives(pid, f"{valve}-AO1")))
        spare.append(sensor)
    return segment_of(types, *loops, name=name)
