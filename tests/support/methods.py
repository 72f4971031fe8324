"""Methods on a table of values, with no bus."""

import json
from functools import cache
from pathlib import Path

from fbconfig.library.menus import Method, written
from fbconfig.library.store.library import Library
from fbconfig.online.methods.device import Device, changed
from fbconfig.online.methods.dialogue import Answers
from fbconfig.online.methods.outcome import run_method
from fbconfig.progress import Progress
from fbconfig.protocol.codec import zero
from fbconfig.protocol.errors import DeviceError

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
