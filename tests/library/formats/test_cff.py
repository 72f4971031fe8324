import math
import re

import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats.cff.syntax import parse_cff
from fbconfig.library.model import Span, Timing
from fbconfig.library.store.library import Library
from fbconfig.protocol.codec import encode
from tests import DATA

KEY = "FFFFFF/00A1/010101"
TEXT = (DATA / "samples" / f"{KEY}.cff").read_text(encoding="ascii")


def load(text, key=KEY, encoding="utf-8"):
    return Library({key: {f"{key[-6:]}.cff": text.encode(encoding)}}).get(key)


def test_the_vendor_s_positioner(vendor):
    key = "004745/0008/010101"
    device = Library({key: {"010101.cff": (vendor / f"{key}.cff").read_bytes()}}).get(key)
    assert (device.vendor, device.model, device.current_ma, device.link_master) == (
        "Dresser Valve Division",
        "SVI",
        18,
        True,
    )
    slots = "RB TB1 AO1 PID1 PID2 DO1 DO2 OS1 DI1 DI2 AI1 AI2 AI3 MAI1 IS1 AR1 CS1"
    assert list(device.by_slot) == slots.split()
    pid = device.by_slot["PID2"]
    assert (pid.index, pid.execution_ms, len(pid.parameters), pid.object_count) == (5000, 12, 65, 70)
    assert device.by_slot["AR1"].execution_ms == 20
    limits = device.limits
    assert (limits.vcrs, limits.link_objects, limits.block_starts, limits.min_cycle_ms) == (66, 55, 16, 100)
    assert (limits.float_trends, limits.discrete_trends, limits.las_bytes) == (16, 8, 578)
    assert (device.timing, device.layout.vcr_list, device.channels) == (Timing(8, 5, 6), Span(301, 134), {})
    resource = device.by_slot["RB"].by_name
    assert resource["FEATURES"].default == 0x063E
    assert encode(resource["FD_CHECK_MAP"].data_type, resource["FD_CHECK_MAP"].default) == b"\x80\0\0\0"
    assert resource["FD_CHECK_MAP"].assumed and not resource["ITK_VER"].assumed


def test_slots_follow_the_index_and_not_the_sections():
    assert [(block.slot, block.index) for block in load(TEXT).blocks] == [
        ("RB", 400),
        ("TB1", 500),
        ("AI1", 600),
        ("AI2", 700),
    ]


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda text: text.replace("\n", "\r\n") + "\x1a", "utf-8-sig"),
        (lambda text: text.replace("\n", "\r"), "utf-16"),
        (str.upper, "ascii"),
        (str.lower, "utf-16-le"),
        (lambda text: "// Größe\n" + text, "latin-1"),
        (
            lambda text: text.replace("[NM Restrictions]", "[ NM  Restrictions ]\n// 差圧伝送器の機能表"),
            "cp932",
        ),
        (lambda text: text.replace("+\\\n", "+ \\  // on\n// a remark\n"), "ascii"),
    ],
)
def test_files_as_people_have_them(change, encoding):
    clean, found = load(TEXT), load(change(TEXT), encoding=encoding)
    assert (found.blocks, found.limits, found.layout, found.timing) == (
        clean.blocks,
        clean.limits,
        clean.layout,
        clean.timing,
    )


def test_values():
    section = parse_cff(b'[A]\nUrl = "http://x, y" // note\nList = 1,"a,b", 010\nLong = "one \\\n two"', "x")[
        "a"
    ]
    assert (section.text("URL"), section.text("long")) == ("http://x, y", "one two")
    assert section.require("List").items == ["1", '"a,b"', "010"]


def test_defaults_channels_and_instantiable_blocks():
    device = load(
        TEXT
        + """
[VFD 2 Function Block 1 Defaults]
XD_SCALE = 5.5, -1, 1133, 2
OUT_SCALE.EU_100 = 80
LO_LIM = -INF
IO_OPTS = 0x0020
HI_PRI = 300
[VFD 2 Channels]
Channel1 = "Level"
[VFD 2 Function Block Type 1]
Block_Type = "IS"
Num_Of_Parms = 25
Execution_Time = 960
Max_Instances = 2
[Unheard Of]
Key = kept
"""
    )
    block = device.by_slot["AI2"].by_name
    assert block["XD_SCALE"].default == {"EU_100": 5.5, "EU_0": -1, "UNITS_INDEX": 1133, "DECIMAL": 2}
    assert (block["OUT_SCALE"].default["EU_100"], block["LO_LIM"].default, block["IO_OPTS"].default) == (
        80,
        -math.inf,
        1 << 10,
    )
    assert device.by_slot["AI1"].by_name["OUT_SCALE"].default["EU_100"] == 100
    assert any("HI_PRI is not used" in note for note in device.notes)
    assert (device.channels[1].label, device.limits.instances) == ("Level", {"IS": 2})
    assert [(each.slot, each.execution_ms) for each in device.instantiable] == [("IS", 30)]
    assert device.cff["unheard of"] == {"key": "kept"}


def test_a_further_capability_level_is_named_and_not_mixed_in():
    level = TEXT[TEXT.index("[VFD 2 Resource Block]") :].replace("Function Block 2", "Function Block 3")
    device = load(TEXT + level)
    assert len(device.blocks) == 4 and any("capability level" in note for note in device.notes)


def test_an_unknown_function_block_has_the_universal_parameters():
    block = load(TEXT.replace("0x800201D0", "0x20777").replace("=0x0101", "=0x8001")).by_slot["FB1"]
    assert [each.name for each in block.parameters][-2:] == ["MODE_BLK", "BLOCK_ERR"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("SlotTime = 6", "SlotTime = six", "SlotTime = six: .*not a number"),
        ("SlotTime = 6", "SlotTime 6", "expected Key = value"),
        ("[SM Capability]", "[SM Capability", "must end with ]"),
        ('"Level blocks"', '"Level blocks', "not closed"),
        ("Block_Index = 600", "Block_Index = 520", "TB1 takes 500 to 532"),
        ("Block_Index = 600", "Block_Index = 70000", "up to 65535"),
        ("Execution_Time = 640", "Execution_Time = -640", "out of range"),
        ("BlocksInTheVfd = 2", "BlocksInTheVfd = 3", "only 2 of them"),
    ],
)
def test_a_fault_is_named_with_its_line(old, new, cause):
    text = re.sub("[ \t]+", " ", TEXT)
    line = text[: text.index(old)].count("\n") + 1
    with pytest.raises(InputError, match=f"010101.cff, line {line}: .*{cause}"):
        load(text.replace(old, new))
