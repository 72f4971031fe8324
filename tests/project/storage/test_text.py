import math
import tomllib
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbconfig.errors import InputError
from fbconfig.project.model import Block, Device, Project, Segment
from fbconfig.project.storage.text import dumps, loads
from tests import DATA
from tests.support.projects import everything

EXAMPLE = (DATA / "examples/flow-loop.toml").read_text(encoding="utf-8")


def test_the_example_reads_as_written():
    (segment,) = loads(EXAMPLE).segments
    assert (segment.name, segment.publish_ms) == ("SEG-01", 30)
    assert [(d.tag, d.address, d.link_master) for d in segment.devices] == [
        ("FT-101", 245, False),
        ("FV-101", 21, True),
    ]
    assert segment.devices[0].blocks["AI1"].parameters["OUT_SCALE"]["UNITS_INDEX"] == "m³/h"
    assert [link.is_feedback for link in segment.loops[0].links] == [False, False, True]
    assert [(c.end, c.metres) for c in segment.wiring.cables] == [
        ("JB-1", 400),
        ("FT-101", 20),
        ("FV-101", 35),
    ]


def test_every_field_comes_back():
    assert loads(dumps(everything())) == everything()


def test_written_text_has_every_key_of_the_example():
    written, original = tomllib.loads(dumps(loads(EXAMPLE))), tomllib.loads(EXAMPLE)
    for cable in original["segments"][0]["wiring"]["cables"]:
        cable.setdefault("type", "A")
    assert written == {**original, "format": 2}


texts = st.text(st.characters(codec="utf-8"), max_size=8)
values = st.recursive(
    st.floats(allow_nan=False) | st.integers(-(2**63), 2**63) | st.booleans() | texts,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(texts, inner, max_size=2),
    max_leaves=4,
)


@settings(max_examples=60, deadline=None)
@given(st.dictionaries(texts.filter(lambda key: key != "tag"), values, max_size=3))
def test_any_setting_comes_back(parameters):
    project = Project(
        segments=(Segment("S", devices=(Device("D", "T", blocks={"AI1": Block("B", parameters)}),)),)
    )
    assert loads(dumps(project)) == project


def test_defaults():
    (segment,) = loads('[[segments]]\nname = "S"\n[[segments.loops]]\nname = "L"').segments
    assert (segment.publish_ms, segment.loops[0].period_ms) == (30, 1000)


def test_dates_and_nan():
    text = EXAMPLE.replace("HI_PRI = 5", "A = 2026-01-31T14:30:00\nB = nan")
    parameters = loads(dumps(loads(text))).segments[0].devices[0].blocks["AI1"].parameters
    assert parameters["A"] == "2026-01-31T14:30:00"
    assert math.isnan(parameters["B"])


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("period_ms", "perod_ms", 52, "Unknown key perod_ms in a loop. Did you mean period_ms?"),
        ("address = 0x15", "Address = 0x15", 35, "Did you mean address?"),
        ("metres = 35", "meters = 35", 15, "Did you mean metres?"),
        ("max_ma", "max_mA", 10, "Did you mean max_ma?"),
        ('name = "Feed', 'nme = "Feed', 3, "Did you mean name?"),
        ("[[segments.loops]]", "[[segments.loop]]", 50, "Did you mean loops?"),
        ("[segments.wiring]", "[segments.wireing]", 9, "Did you mean wiring?"),
        ("blocks.AO1]", "block.AO1]", 46, "Did you mean blocks?"),
        ("[[segments.loops]]", "[segments.loops]", 50, "write [[segments.loops]]"),
        ("0x15", "300", 35, "address must be from 0 to 255, not 300"),
        ("0x15", '"0x15"', 35, 'address must be a number, not "0x15"'),
        ("0x15", "true", 35, "address must be a number, not true"),
        ("0x15", "0x" + "F" * 5000, 35, "a number this large"),
        ("= 500", "= 0", 52, "period_ms must be from 1"),
        ("= 500", "= 500.5", 52, "a whole number"),
        ("publish_ms = 30", "publish_ms = nan", 7, "a finite number"),
        ("metres = 20", "metres = -20", 14, "at least 0"),
        (", metres = 20", "", 14, "A cable needs the key metres"),
        ('type = "004745/0008/010101"\n', "", 32, "A device needs the key type"),
        ('tag = "FY-101"', "tag = 101", 47, "tag must be a text"),
        ('"FV-101"\ntype', '" "\ntype', 33, "empty"),
        ("FIC-101.OUT -> ", "FIC-101.OUT > ", 56, "is no link"),
        ("FY-101.BKCAL_OUT", "FY-101", 57, "names no parameter"),
        ('"FIC-101", "FY', '7, "FY', 53, "Each of blocks must be a text"),
        ("GAIN = 0.5", "GAIN = 0,5", 43, "decimal point"),
        ("GAIN = 0.5", "GAIN = 0.5\nGAIN = 1", 44, "given twice"),
        ("GAIN = 0.5", "GAIN =\xa00.5", 43, "no-break space"),
        ('"F-101"', "“F-101”", 51, "straight quotes"),
        ("GAIN = 0.5", "GAIN = " + "[" * 20 + "]" * 20, 43, "nested"),
        ("format = 1", "format = 3\nnews = 1", 2, "newer version"),
        ("[[segments.loops]]", '[[segments]]\nname = "SEG-01"\n[[segments.loops]]', 51, "Two segments"),
    ],
    ids=lambda value: str(value)[:20],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_an_error_names_file_line_and_cause(old, new, line, words, line_end):
    with pytest.raises(InputError) as error:
        loads(EXAMPLE.replace(old, new, 1).replace("\n", line_end), "p.toml")
    assert str(error.value).startswith(f"p.toml, line {line}: ")
    assert words in str(error.value)


def test_lines_are_right_after_texts_that_look_like_headers():
    text = 'description = """\n[[segments]]\n"""\n[[segments]] # [x]\n'
    text += 'name = "[a"\nloops = [\n{ name = "L" },\n{ nam = 1 }]'
    with pytest.raises(InputError, match="line 8: Unknown key nam"):
        loads(text)


@pytest.mark.parametrize(
    "text", ["", "# only\n", "a = " + "[" * 5000, "name = " + "9" * 5000, "segments = 3"]
)
def test_text_that_is_no_project(text):
    with pytest.raises(InputError, match=r"p\.toml"):
        loads(text, "p.toml")


def test_limits_are_stated():
    devices = tuple(Device(f"D{n}", "T") for n in range(257))
    with pytest.raises(InputError, match="257 devices, and the limit is 256"):
        loads(dumps(Project(segments=(Segment("S", devices=devices),))))


def test_a_damaged_carried_file_is_refused():
    text = dumps(replace(everything(), segments=()))
    with pytest.raises(InputError, match=r"010101\.cff is damaged"):
        loads(text.replace('"""\neJ', '"""\neK', 1))
