"""Damaged files give a result or an InputError, and nothing else. FBCONFIG_FUZZ multiplies the rounds."""

import io
import json
import os
import random
import zipfile
from contextlib import suppress

import pytest

from fbconfig.errors import InputError
from fbconfig.library.assemble.device_type import assemble
from fbconfig.library.assemble.file_pairing import Selection
from fbconfig.library.formats.dictionary import read_dictionary
from fbconfig.library.formats.gathering import Gatherer
from fbconfig.library.formats.symbols import read_symbols
from fbconfig.library.store import summary
from fbconfig.progress import Progress
from tests import DATA

FOLDER = DATA / "samples/FFFFFF/00A1"
FILES = {path.name: path.read_bytes() for path in FOLDER.glob("01*")}
FILES["sample.dct"] = (DATA / "samples/sample.dct").read_bytes()
SCALE = int(os.environ.get("FBCONFIG_FUZZ", "1"))
WORDS = [
    b"",
    b"\\",
    b'"',
    b"//",
    b"[",
    b"=",
    b",",
    b"-",
    b"\n",
    b"0x",
    b"9" * 30,
    b"nan",
    b"1e9",
    b"\0",
    b"\xff",
]


def damaged_text(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        at = data.find(b"=" if chance.random() < 0.5 else b"", chance.randrange(len(data))) + 1
        data[at : at + chance.choice([0, 1, 4, 200])] = chance.choice(WORDS)
    return bytes(data)


def damaged_binary(data, chance):
    """Keeps the size, and aims at the items and the data's end, so that the damage gets past the frame."""
    data = bytearray(data)
    items_end = 39 + int.from_bytes(data[8:12])
    for _ in range(chance.choice([2, 8, 300])):
        at = chance.randrange(items_end) if chance.random() < 0.02 else chance.randrange(items_end, len(data))
        for place in (
            at,
            chance.randrange(len(data) - 9000, len(data)),
            chance.randrange(items_end) if chance.random() < 0.1 else at,
        ):
            data[place] = chance.choice([0, 1, 0x7F, 0x80, 0xFF, chance.randrange(256), data[place] ^ 1])
    return bytes(data)


def open_type(selection, name, data):
    device = assemble("FFFFFF/00A1/010101", selection, FILES | {name: data}, {})
    json.dumps(summary.as_json(device, device.blocks))
    for block in device.blocks:
        for parameter in block.parameters:
            summary.parameter_row(parameter.given({"MODE_BLK": {"ACTUAL": 8, "TARGET": 8}}))


READERS = {
    "010101.cff": (80, lambda data: open_type(Selection("010101.cff"), "010101.cff", data)),
    "0101.ff5": (
        14,
        lambda data: open_type(Selection("010101.cff", "0101.ff5", "0101.sy5"), "0101.ff5", data),
    ),
    "0101.ffo": (
        14,
        lambda data: open_type(Selection("010101.cff", "0101.ffo", "0101.sym"), "0101.ffo", data),
    ),
    "0101.sym": (60, lambda data: read_symbols(data, "0101.sym")),
    "sample.dct": (200, lambda data: read_dictionary(data, "sample.dct")),
}


def survivors(rounds, attempt):
    count = 0
    for seed in range(rounds * SCALE):
        with suppress(InputError):
            attempt(random.Random(seed))
            count += 1
    return count


@pytest.mark.parametrize("name", READERS)
def test_damaged_files(name):
    rounds, read = READERS[name]
    damage = damaged_binary if ".ff" in name else damaged_text
    assert survivors(rounds, lambda chance: read(damage(FILES[name], chance))) > 0


def test_damaged_zips():
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("ä/010101.cff", FILES["010101.cff"][:300])
        archive.writestr("0101.sym", FILES["0101.sym"][:100])

    def attempt(chance):
        data = bytearray(packed.getvalue())
        for _ in range(chance.randint(1, 4)):
            data[chance.randrange(len(data))] = chance.randrange(256)
        for each in Gatherer(Progress()).unzip(bytes(data), "a.zip"):
            each.read()

    assert survivors(500, attempt) > 0
