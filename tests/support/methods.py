"""Methods on a table of values, with no bus."""

import json
import re
from functools import cache
from pathlib import Path

from fbconfig.library.menus import Method, written
from fbconfig.library.model import BlockType
from fbconfig.library.store.library import Library
from fbconfig.online.methods.device import Device, changed
from fbconfig.online.methods.dialogue import Answers
from fbconfig.online.methods.outcome import run_method
from fbconfig.paths import bundled_library
from fbconfig.progress import Progress
from fbconfig.protocol.codec import zero
from fbconfig.protocol.errors import DeviceError
from tests.support import eddl

SAMPLE = Path(__file__).parents[1] / "data/samples/FFFFFF/00A2"
SAMPLE_KEY = "FFFFFF/00A2/010101"
EXPECTED = json.loads((SAMPLE / "expected.json").read_text(encoding="utf-8"))


def sample_files(*endings):
    return {path.name: path.read_bytes() for path in SAMPLE.iterdir() if path.suffix in (".cff", *endings)}


@cache
def sample_type(*endings):
    return Library({SAMPLE_KEY: sample_files(*(endings or (".ff5", ".sy5")))}).get(SAMPLE_KEY)


class TableDevice(Device):
    """Holds values by path. A list is what successive reads give, and an exception in it is raised."""

    def __init__(self, blocks, home, values=(), refuses=()):
        super().__init__(blocks)
        self.values = {k: list(v) if isinstance(v, list) else [v] for k, v in dict(values).items()}
        self.home, self.refuses = home, refuses
        self.writes, self.reads, self.attempts, self.clock = [], [], 0, 0.0
        self.on_sleep = lambda: None

    def path(self, target):
        if target.block.slot == self.home.slot:
            return str(target.place)
        symbol = target.block.items.symbol
        instance = [each.slot for each in self.blocks if each.items.symbol == symbol].index(target.block.slot)
        return written((symbol, instance, *target.place.path))

    def read(self, whole):
        self.reads.append(self.path(whole))
        found = {}
        for leaf in whole.leaves():
            if given := self.values.get(self.path(leaf)):
                found[leaf.step] = given.pop(0) if len(given) > 1 else given[0]
                if isinstance(found[leaf.step], Exception):
                    raise found[leaf.step]
        empty = zero(whole.parameter.data_type)
        return changed(empty, found) if found else empty

    def write(self, whole, changes):
        self.attempts += 1
        written = [[self.path(whole.at(step)), value] for step, value in changes.items()]
        for path, value, code in self.refuses:
            if [path, value] in written:
                raise code if isinstance(code, Exception) else DeviceError(8, 0, code)
        self.writes += written
        self.values |= {path: [value] for path, value in written}

    def now(self):
        return self.clock

    def sleep(self, seconds):
        self.clock += seconds
        self.on_sleep()


def run(device, name, answers=(), progress=None):
    dialogue = Answers(map(str, answers))
    method = device.home.items.catalog.get(name, Method)
    outcome = run_method(device.home, method, device, dialogue, progress or Progress())
    device.answers_left = dialogue.left
    return outcome


ITEMS = """
VARIABLE level { LABEL "Level"; CONSTANT_UNIT "m"; TYPE FLOAT { MIN_VALUE 0; MAX_VALUE 30; } }
VARIABLE count { TYPE INTEGER (2); }
VARIABLE command {
    RESPONSE_CODES codes; TYPE ENUMERATED (1) { { 0, "Idle" }, { 1, "Start" }, { 2, "Halt" } }
}
VARIABLE faults { TYPE BIT_ENUMERATED (2) { { 0x0001, "Hot" }, { 0x8000, "Wet" } } }
VARIABLE owner { TYPE VISIBLE (8); }
VARIABLE key { TYPE OCTET (4); }
VARIABLE day { TYPE DATE_AND_TIME; }
VARIABLE point { TYPE FLOAT; }
VARIABLE tenths { TYPE INTEGER (2); POST_READ_ACTIONS { shrink } PRE_WRITE_ACTIONS { grow } }
VARIABLE memo { CLASS LOCAL; TYPE INTEGER (2); }
RECORD pair { MEMBERS { FIRST, point; SECOND, count; } }
ARRAY curve { TYPE point; NUMBER_OF_ELEMENTS 3; }
RESPONSE_CODES codes { 21, PROCESS_ERROR, "The tank is not empty"; }
LIST readings { TYPE level; }
LIST batches { TYPE readings; }
MENU page { LABEL "Tank"; ITEMS { PARAM.LEVEL, PARAM.COMMAND } }
METHOD shrink { DEFINITION { long n; get_signed(&n); put_signed(n / 10); } }
METHOD grow { DEFINITION { long n; get_signed(&n); put_signed(n * 10); } }
METHOD halt { DEFINITION { PARAM.COMMAND = 2; send_all_values(); } }
BLOCK tank {
    CHARACTERISTICS tank_character;
    PARAMETERS {
        LEVEL, level; COUNT, count; COMMAND, command; FAULTS, faults; OWNER, owner; KEY, key; DAY, day;
        PAIR, pair; CURVE, curve; TENTHS, tenths; LOW, point; HIGH, point; EXTRA, extra;
    }
    LOCAL_PARAMETERS { MEMO, memo; }
}
"""
EXTRA = "VARIABLE extra { TYPE FLOAT; }"


def tank(text="", items=EXTRA, values=(), refuses=()):
    """A device with two blocks of DD source, whose method `m` has this text.

    In the text, `SAY("...")` shows a message, `ID(X)` names a parameter, and `P` stands for no values.
    """
    text = re.sub(r'SAY\(("[^"]*")\)', r"display_message(\1, P)", text)
    text = re.sub(r"\bP\b", "0, 0, 0", re.sub(r"\bID\((\w+)\)", r"ITEM_ID(PARAM.\1), 0", text))
    found = eddl.read(f"{ITEMS}{items}\nMETHOD m {{ DEFINITION {{ {text} }} }}").blocks[-1]
    shared = {"items": found.items, "local_parameters": found.local_parameters}
    blocks = [
        BlockType(slot, "TB", n, found.parameters, 14, **shared) for n, slot in ((100, "TB1"), (200, "TB2"))
    ]
    return TableDevice(blocks, blocks[0], values, refuses)


def shown(text, answers=(), **options):
    """What a method shows, which must finish."""
    outcome = run(tank(text, **options), "m", answers)
    assert outcome.word == "finished", outcome.text
    return list(outcome.shown)


POSITIONER = "FFFFFF/0001/010101"


def positioner_files(methods):
    """The generic positioner's files, with more methods in its transducer block."""
    folder = bundled_library() / "FFFFFF/0001"
    text = (folder / "0101.ddl").read_text(encoding="utf-8")
    text = re.sub(r'#include "(.*)"', lambda found: (folder / found[1]).read_text(encoding="utf-8"), text)
    text = text.replace(
        "METHOD_ITEMS {", "METHOD_ITEMS { " + "".join(f"{n}, " for n in re.findall(r"METHOD (\w+)", methods))
    )
    return {"0101.ddl": (text + methods).encode(), "010101.cff": (folder / "010101.cff").read_bytes()}
