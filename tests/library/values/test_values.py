import math
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbconfig.errors import InputError
from fbconfig.library.assemble.standard import standard_block
from fbconfig.library.model import Parameter
from fbconfig.library.values.values import check_limits, from_text, merge, to_plain, to_raw, to_text
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import DATE, FLOAT, UNSIGNED8, Date, Mode


def parameter(path):
    kind, name, *member = path.split(".")
    found = standard_block(kind).by_name[name]
    return found.member(*member) if member else found


@pytest.mark.parametrize(
    ("path", "plain", "raw"),
    [
        ("AI.L_TYPE", "indirect  SQUARE root", 3),
        ("AI.L_TYPE", 2, 2),
        ("AI.XD_SCALE", {"eu_100": 250, "UNITS_INDEX": "m3/h"}, {"EU_100": 250.0, "UNITS_INDEX": 1349}),
        ("AI.HI_LIM", 0.1, 0.10000000149011612),
        ("AI.LO_LIM", "-inf", -math.inf),
        ("AI.HI_PRI", 5.0, 5),
        ("PID.MODE_BLK.TARGET", ["cas", "Auto"], Mode.Cas | Mode.Auto),
        ("AI.IO_OPTS", ["Bit 15"], 1 << 15),
        ("AI.IO_OPTS", [], 0),
        ("AI.TAG_DESC", "Zulauf ü", "Zulauf ü".encode().ljust(32)),
    ],
)
def test_plain_to_raw(path, plain, raw):
    assert to_raw(parameter(path), plain) == raw


@pytest.mark.parametrize(
    ("path", "plain", "cause"),
    [
        ("AI.L_TYPE", "Square", "L_TYPE: .* Indirect square root"),
        ("AI.L_TYPE", 9, "9 is not among its choices"),
        ("AI.HI_PRI", 1.5, "not a whole number"),
        ("AI.HI_PRI", True, "not a number"),
        ("AI.ALERT_KEY", 256, "0 to 255"),
        ("AI.HI_LIM", 1e39, "too large"),
        ("AI.HI_LIM", 10**400, "too large"),
        ("AI.HI_LIM", math.nan, "nan"),
        ("AI.HI_LIM", [1], "not a number"),
        ("AI.XD_SCALE", 5, "is a record.*EU_100"),
        ("AI.XD_SCALE", {"EU100": 1}, "Did you mean EU_100"),
        ("AI.XD_SCALE", {"UNITS_INDEX": "furlongs"}, "XD_SCALE.UNITS_INDEX: .*furlongs"),
        ("AI.XD_SCALE", {"UNITS_INDEX": "mpa"}, "mPa or MPa"),
        ("AI.MODE_BLK.TARGET", 8, "list of names"),
        ("AI.MODE_BLK.TARGET", ["Bit 8"], "no bit 8"),
        ("AI.TAG_DESC", "x" * 33, "room for 32"),
        ("AI.TAG_DESC", "0x12", "need 64"),
        ("SC.CURVE_X", [0, 1], "21 values, not 2"),
    ],
)
def test_what_does_not_fit_is_refused(path, plain, cause):
    with pytest.raises(InputError, match=cause):
        to_raw(parameter(path), plain)


@pytest.mark.parametrize(
    ("path", "text", "plain"),
    [
        ("PID.GAIN", " 0,5 ", 0.5),
        ("PID.GAIN", "0,125", 0.125),
        ("PID.RESET", "∞", math.inf),
        ("PID.STRATEGY", "0x10", 16),
        ("PID.STRATEGY", "010", 10),
        ("PID.MODE_BLK.TARGET", "auto + cas", ["Cas", "Auto"]),
        ("PID.CONTROL_OPTS", "none", []),
        ("AI.L_TYPE", "1", "Direct"),
        ("AI.OUT_SCALE", "EU_100=2,5; units_index=kPa", {"EU_100": 2.5, "UNITS_INDEX": "kPa"}),
        ("SC.CURVE_X", ", ".join(["1.5"] * 21), [1.5] * 21),
    ],
)
def test_typed_text(path, text, plain):
    assert from_text(parameter(path), text) == plain


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("PID.GAIN", "1,234"),
        ("PID.GAIN", "1.234,5"),
        ("PID.GAIN", ""),
        ("PID.GAIN", "1e999"),
        ("PID.MODE_BLK.TARGET", "4"),
    ],
)
def test_doubtful_text_is_refused(path, text):
    with pytest.raises(InputError):
        from_text(parameter(path), text)


def test_a_name_that_two_choices_share_is_never_guessed():
    twice = Parameter("X", 1, UNSIGNED8, choices={1: "Spare", 2: "Spare", 3: "Value 3"})
    assert [to_plain(twice, value) for value in (2, 3)] == [2, 3]
    with pytest.raises(InputError, match="names 1 and 2"):
        to_raw(twice, "Spare")


def test_dates():
    when = Parameter("WHEN", 1, DATE)
    assert to_raw(when, date(2026, 1, 31)) == Date(26, 1, 31)
    assert to_plain(when, Date(99, 12, 31, 23, 59, 1500, 5, True)) == "1999-12-31T23:59:01.500 Fri DST"
    assert to_plain(when, Date()) == ""
    with pytest.raises(InputError, match="not a date"):
        to_raw(when, "2026-02-30")


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.data())
def test_plain_loses_nothing_that_a_device_holds(data):
    block = standard_block(data.draw(st.sampled_from(["RB", "PID", "SC"])))
    each = data.draw(st.sampled_from([p for p in block.parameters if p.name != "TEST_RW"]))
    value = decode(each.data_type, data.draw(st.binary(min_size=each.size, max_size=each.size)))
    plain = to_plain(each, value)
    if "nan" not in repr(plain):
        assert encode(each.data_type, to_raw(each, plain, strict=False)) == encode(each.data_type, value)


@pytest.mark.parametrize("kind", ["RB", "AI", "PID", "SC"])
def test_shown_text_is_taken_back(kind):
    for each in standard_block(kind).parameters:
        if each.default is not None and each.writable and "UNITS" not in str(each.default):
            assert to_raw(each, from_text(each, to_text(each, each.default))) == each.default


def test_limits_admit_the_float_of_the_limit_itself():
    gain = Parameter("GAIN", 1, FLOAT, minimum=0.004, maximum=0.1)
    assert check_limits(gain, to_raw(gain, 0.1)) == ""
    assert check_limits(gain, to_raw(gain, 0.2)) == "GAIN is 0.2, above its maximum of 0.1."


def test_merge_keeps_other_members_and_both_arguments():
    whole = {"EU_100": 100.0, "EU_0": 0.0}
    assert merge(whole, {"EU_0": 5.0}) == {"EU_100": 100.0, "EU_0": 5.0}
    assert whole["EU_0"] == 0
