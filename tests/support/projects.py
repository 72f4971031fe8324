"""Projects for the tests of the stored forms and the edits."""

import math
from dataclasses import replace

from fbconfig.project.model import (
    Block,
    Cable,
    Device,
    Entries,
    Host,
    HostBlock,
    HostPoint,
    Link,
    Loop,
    Network,
    Port,
    Project,
    SavedSchedule,
    Segment,
    Supply,
    Trend,
    Waiver,
    Wiring,
    WorkRecord,
)

EJA = "594543/0003/020201"
POSITIONER = "FFFFFF/0001/010101"
AWKWARD = 'Kühl水 "a" \'b\' \\ \n\t<b>&amp; # [[x]] """ 🙂 \x7f \u2028'


def link(text, feedback=False):
    source, target = (Port(*end.rsplit(".", 1)) for end in text.split(" -> "))
    return Link(source, target, feedback)


def flow_segment(number=1):
    n = number * 100 + 1
    scale = {"EU_100": 250.0, "EU_0": 0.0, "UNITS_INDEX": "m³/h"}
    measure = {
        "CHANNEL": 1,
        "L_TYPE": "Indirect square root",
        "XD_SCALE": {"EU_100": 100.0, "EU_0": 0.0, "UNITS_INDEX": "kPa"},
        "OUT_SCALE": scale,
    }
    blocks = {
        "PID1": Block(f"FIC-{n}", {"PV_SCALE": scale, "SP_HI_LIM": 250.0, "GAIN": 0.5, "RESET": 5.0}),
        "AO1": Block(f"FY-{n}", {"CHANNEL": 1}),
    }
    wires = (
        f"FI-{n}.OUT -> FIC-{n}.IN",
        f"FIC-{n}.OUT -> FY-{n}.CAS_IN",
        f"FY-{n}.BKCAL_OUT -> FIC-{n}.BKCAL_IN",
    )
    cables = (Cable("supply", "JB-1", 400), Cable("JB-1", f"FT-{n}", 20.5), Cable("JB-1", f"FV-{n}", 35, "B"))
    return Segment(
        f"SEG-{number:02}",
        devices=(
            Device(f"FT-{n}", EJA, 0xF5, "Feed water", blocks={"AI1": Block(f"FI-{n}", measure)}),
            Device(f"FV-{n}", POSITIONER, 0xF4, blocks=blocks),
        ),
        loops=(Loop(f"F-{n}", 500, (f"FI-{n}", f"FIC-{n}", f"FY-{n}"), tuple(map(link, wires))),),
        wiring=Wiring(Supply(24.0, 0.0, 350), ("supply", "JB-1"), cables),
    )


def plant(segments=2):
    return Project("Plant", segments=tuple(flow_segment(n + 1) for n in range(segments)))


def everything():
    """Uses every field of format 1. The files in tests/data/formats hold it, so it must not change."""
    parameters = {
        "HI_LIM": math.inf,
        "LO_LIM": -math.inf,
        "PV_FTIME": 1e-7,
        "TAG_DESC": AWKWARD,
        "IO_OPTS": [],
        "STATUS_OPTS": ["Uncertain if limited"],
        "OUT_SCALE": {"EU_100": 0.1, "UNITS_INDEX": "°C"},
        "ODD KEY.ü": [{"A": [1, 2.0, True]}],
    }
    entries = Entries(
        vcrs={7: {"local_address": 0x30}},
        link_objects={3: {"local_index": 0, "vcr": 299}},
        trends={1: {"block_index": 4000}},
        block_starts={2: {"offset": 3200}},
    )
    blocks = {"AI1": Block("A.1", parameters), "AI2": Block(), "RB": Block("", {"WRITE_PRI": 0})}
    device = Device("T.1", EJA, 0, AWKWARD, True, "5945430003J0001", blocks, entries, 0.0, {"ui": 17.5})
    loop = Loop(
        "L 1",
        250,
        ("A.1", "T.1.AI2"),
        (link("A.1.OUT -> B.IN", feedback=True), link("T.1.AI2.OUT -> B.FF_VAL")),
        AWKWARD,
        (Trend(Port("A.1", "OUT"), 1000, True), Trend(Port("A.1", "PV"))),
        {"A.1": 0, "A.1.OUT": 100.5},
        {"A.1": (-10.5, 0)},
    )
    segment = Segment(
        "Süd",
        22.5,
        AWKWARD,
        (device, Device("Bare", POSITIONER)),
        (loop, Loop("Empty")),
        Wiring(Supply(12.8, 2, 0, {"concept": "FISCO"}), ("supply",), (Cable("supply", "T.1", 0, "C"),), 60),
        Network(8, 10, 0, 0x20, 0, "T.1"),
        SavedSchedule({"A.1": 0.0, "A.1.OUT": 100.5}, True, "abc"),
    )
    record = WorkRecord("calibration", "T.1", "2026-01-31T14:30:00+01:00", "é", "ok", {"found": [0.0, 1.5]})
    return Project(
        AWKWARD,
        "Second\nline",
        (segment, Segment("Blank", wiring=Wiring(), schedule=SavedSchedule({}))),
        {"stale_limit": 4},
        (Waiver("bus-load", "Süd", AWKWARD),),
        (record, record),
        {"ABCDEF/0001/010101": {"010101.cff": bytes(range(256)), "empty.sym": b""}},
    )


def everything_of(version):
    """Uses every field of a format. The files in tests/data/formats hold it, so it must not change."""
    project = everything()
    if version == 1:
        return project
    controller = HostBlock(
        {"IN": HostPoint(address=0xF020), "TRK_IN_D": HostPoint("discrete")},
        {"OUT": HostPoint("float", 0x1020, 5009, 0), "Wörd 1": HostPoint("bit string")},
        12.5,
    )
    hosts = (Host("DCS", 0x10, AWKWARD, {"C.1": controller, "Idle": HostBlock()}), Host("Unknown"))
    loop = Loop("H", blocks=("C.1",), links=(link("C.1.OUT -> B.CAS_IN"),))
    hosted = Segment("Hosted", loops=(loop,), hosts=hosts, run_by=AWKWARD)
    return replace(project, segments=(*project.segments, hosted))
