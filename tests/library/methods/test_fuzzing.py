"""Whatever a method's text is, it is refused, or it finishes or is aborted within its limits.

`FUZZ_ROUNDS=20000` in the environment makes a long run.
"""

import os
import random
import re

from fbconfig.library.menus import Method
from fbconfig.library.methods import why_not_runnable
from fbconfig.library.methods.builtins import SIGNATURES
from fbconfig.library.methods.survey import survey
from fbconfig.online.methods.builtins import BUILTINS
from fbconfig.online.methods.dialogue import Answers
from fbconfig.online.methods.outcome import run_method
from fbconfig.progress import Progress
from tests.support.methods import TableDevice, sample_type, tank

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "500"))
TOKEN = re.compile(r'"[^"]*"|[\w.]+|[-+=!<>&|]=|&&|\|\||\+\+|\S')
ODD = [*"(){}[];,&*-!?:='\"\\\0é.", "0", "-1", "1e999", "0x", "4294967295", "9" * 99, "/*", "++", "DD_STRING"]


def tried(device, text, answers):
    """Return how a text ends. Any exception fails the test, and so does a write that was not foreseen."""
    method, progress = Method(name="fuzzed", source=text), Progress()
    device.on_sleep = lambda: device.clock > 5 and progress.cancel()
    try:
        if why_not_runnable(device.home, method, device.blocks):
            return "refused"
        outcome = run_method(device.home, method, device, Answers(answers), progress)
        found = survey(device.home, method, device.blocks)
        foreseen = {device.path(leaf) for write in found.writes for leaf in write.target.leaves()}
        assert found.is_open or {path for path, _ in device.writes} <= foreseen
    except Exception as error:
        error.add_note(text)
        raise
    return outcome.word


def test_damaged_methods(monkeypatch):
    monkeypatch.setattr("fbconfig.online.methods.run.MAX_STEPS", 5000)
    device_type, chance = sample_type(), random.Random(1)
    texts = [TOKEN.findall(method.source) for method in device_type.catalog.all(Method)]
    endings = set()
    for _ in range(ROUNDS):
        tokens = list(chance.choice(texts))
        for _ in range(chance.choice((1, 1, 2, 5))):
            at = chance.randrange(len(tokens))
            alike = [token for token in tokens if token[0].isalnum() == tokens[at][0].isalnum()]
            other = chance.choice(chance.choice((ODD, alike, alike)))
            tokens[at : at + chance.choice((0, 1, 1))] = [other] * chance.choice((0, 1, 1, 1, 100))
        device = TableDevice(device_type.blocks, device_type.by_slot["TB1"])
        endings.add(tried(device, " ".join(tokens), chance.choices(["ok", "1", "2"], k=6)))
    assert endings == {"refused", "finished", "aborted"}


ITEMS = "tank pair curve readings batches page halt memo tenths point PARAM.LEVEL PARAM.COMMAND PARAM.FAULTS"
NUMBERS = [
    *[
        "0",
        "0",
        "0",
        "0",
        "0",
        "0",
        "0",
        "0",
        "0",
        "0",
        "1",
        "2",
        "-1",
        "21",
        "24",
        "300",
        "1e999",
        "0.0/0",
        "1e30",
        "0.5",
        "4294967295",
        "i",
        "x",
        "ids[0]",
    ],
    *(f"ITEM_ID({name})" for name in f"{ITEMS} PARAM.OWNER PARAM.KEY PARAM.DAY PARAM.LOW".split()),
    *(f"MEMBER_ID({name})" for name in ("FIRST", "LEVEL", "MEMO")),
]
VARIABLES = ["&i", "x", "&x", "s", "&s[3]", "d", "ids", "&ids[1]", "grid", "grid[1]"]
PROMPT = '"%{0} %[c]{x} %[x]{1} %{d} %[U]{0} %[s]{s[1]} %[d]{grid} %{PARAM.CURVE[9]}"'
TEXTS = ['""', '"a;;b"', '"x"', '"s"', '"ids[9]"', '"grid[1]"', "s", "d", PROMPT]
BY_LETTER = {"n": NUMBERS, "t": TEXTS, "a": [*VARIABLES, "0"], "r": VARIABLES, "b": VARIABLES}
BY_LETTER["s"] = VARIABLES + NUMBERS


def test_builtins_with_any_arguments():
    blocks, chance = tank().blocks, random.Random(2)
    start = """int i; float x; char s[4], grid[2][3]; DD_STRING d; unsigned long ids[2];
        ids[0] = ITEM_ID(pair); send_on_exit();"""
    endings = set()
    for _ in range(ROUNDS):
        calls = (
            f"{chance.choice(['', 'x = '])}{name}("
            f"{', '.join(chance.choice(BY_LETTER[letter]) for letter in SIGNATURES[name].arguments)});"
            for name in chance.choices(list(SIGNATURES), k=4)
        )
        answers = chance.choices(["ok", "1", "3"], k=4)
        endings.add(tried(TableDevice(blocks, blocks[0]), start + "".join(calls), answers))
    assert endings == {"refused", "finished", "aborted"}


def test_every_builtin_that_passes_the_check_is_there():
    assert {signature.name for signature in SIGNATURES.values()} == set(BUILTINS)
