import json
import shutil

import pytest

from fbconfig.errors import InputError
from fbconfig.library.formats.binary.cursor import Cursor
from fbconfig.library.formats.binary.reader import read_binary
from fbconfig.library.formats.symbols import read_symbols
from fbconfig.library.menus import Method
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.library.values.values import check_limits, to_plain, to_raw
from fbconfig.protocol.codec import encode
from fbconfig.protocol.datatypes import Mode
from tests import DATA
from tests.support import binary_dd as dd

SAMPLE = DATA / "samples/FFFFFF/00A1"
KEY = "FFFFFF/00A1/010101"


def sample(*names):
    perform_import(plan_import([SAMPLE / name for name in ("010101.cff", *names)]))
    return Library().get(KEY)


def read(builder):
    description = read_binary(builder.binary(), "x.ff5", read_symbols(builder.symbol_file(), "x").names, {})
    return {each.name: each for each in description.blocks[0].parameters}, " ".join(description.notes)


@pytest.mark.parametrize(("data", "value"), [("7f", 127), ("8363", 483), ("888088827a", 0x8002017A)])
def test_integers(data, value):
    assert Cursor(bytes.fromhex(data)).integer() == value


@pytest.mark.parametrize(
    ("data", "value"), [("80", 0), ("68", 1), ("4c", 3), ("508004", 0x8000), ("d08040", 0x800)]
)
def test_bit_sets(data, value):
    assert Cursor(bytes.fromhex(data)).bit_set() == value


@pytest.mark.parametrize(
    "files", [("0101.ff5", "0101.sy5"), ("0101.ffo", "0101.sym"), ("0101.ffo", "0101.sy5")]
)
def test_the_sample_gives_its_expected_result(cli, files):
    sample(*files, "../../sample.dct")
    shown = {
        block["dd_item"]: block["parameters"]
        for block in cli("library", "show", KEY, "--json").json["blocks"]
    }
    for block in json.loads((SAMPLE / "expected.json").read_text(encoding="utf-8"))["blocks"]:
        item_id = block["item_id"] if isinstance(block["item_id"], int) else int(block["item_id"], 16)
        for wanted, got in zip(block["parameters"], shown[item_id], strict=True):
            for name in ("name", "offset", "size", "kind", "count"):
                assert got.get(name) == wanted.get(name)
            assert got["label"] == wanted["label"] or (wanted["label"] is None and got["label"])
            members = [{"name": each["name"], "size": each["size"]} for each in got.get("members", ())]
            assert members == wanted.get("members", [])
            if "choices" in wanted:
                assert got["choices"].keys() == wanted["choices"].keys()
                known = {value: text for value, text in wanted["choices"].items() if text is not None}
                assert known.items() <= got["choices"].items()


def test_without_a_dictionary_standard_texts_are_our_own():
    analog = sample("0101.ff5", "0101.sy5").by_slot["AI1"].by_name
    assert analog["L_TYPE"].choices[3] == "Indirect square root"
    assert analog["HI_LIM"].label not in ("", "HI_LIM")
    assert analog["XD_SCALE"].write_mode == Mode.OOS
    assert to_raw(analog["XD_SCALE"], {"UNITS_INDEX": "m"}) == {"UNITS_INDEX": 1010}
    for block in Library().get(KEY).blocks:
        for each in (part for parameter in block.parameters for part in (parameter, *parameter.members)):
            assert "\0" not in each.label + each.help + each.unit + "".join(each.choices.values())


def test_standard_choices_keep_their_names_beside_a_dictionary_s():
    block = sample("0101.ff5", "0101.sy5", "../../sample.dct").by_slot["AI1"]
    kind, target = block.by_name["L_TYPE"], block.by_name["MODE_BLK"].member("TARGET")
    assert to_raw(kind, "Direct") == to_raw(kind, "Passed through") == 1
    assert to_plain(target, Mode.Auto) == ["Auto"]


def test_a_mask_is_mirrored_on_the_wire():
    options = sample("0101.ff5", "0101.sy5").by_slot["TB1"].by_name["ECHO_OPTIONS"]
    assert encode(options.data_type, to_raw(options, ["Take the first echo"]))[0] == 0x80


def test_limits_and_access_follow_the_block_s_values():
    block = sample("0101.ff5", "0101.sy5").by_slot["TB1"].by_name
    in_metres = block["TANK_HEIGHT"].given({"PRIMARY_VALUE_RANGE": {"UNITS_INDEX": 1010}})
    in_centimetres = block["TANK_HEIGHT"].given({"PRIMARY_VALUE_RANGE": {"UNITS_INDEX": 1012}})
    assert (in_metres.minimum, in_centimetres.minimum) == (-2, -200)
    assert "below its minimum of -2" in check_limits(in_metres, -3.0)
    assert block["TANK_HEIGHT"].unit_from == "PRIMARY_VALUE_RANGE.UNITS_INDEX"
    for mode, writable in ((Mode.Auto, False), (Mode.OOS, True)):
        assert (
            block["MANUAL_LEVEL"].given({"MODE_BLK": {"ACTUAL": mode, "TARGET": mode}}).writable is writable
        )


def test_format_5_is_preferred_and_channels_come_from_it():
    device = sample("0101.ff5", "0101.sy5", "0101.ffo", "0101.sym")
    assert device.sources == ("010101.cff", "0101.ff5", "0101.sy5")
    assert {n: channel.label for n, channel in device.channels.items()} == {
        1: "Level",
        2: "Electronics temperature",
    }
    assert len(device.catalog.all(Method)) == 4


def test_a_project_carries_the_dictionary_texts_that_it_needs(home):
    sample("0101.ff5", "0101.sy5", "../../sample.dct")
    files = Library().files(KEY)
    shutil.rmtree(home)
    assert Library({KEY: files}).get(KEY).by_slot["RB"].by_name["ST_REV"].label == "Change counter"
    assert b"highest_offset" not in files["texts.dct"]


@pytest.mark.parametrize("number", [4, 5])
def test_sizes_of_types(number):
    builder = dd.Builder(number)
    types = {"A": b"\x0c\x0c", "B": b"\x83\0", "C": b"\x05", "D": b"\x0f", "E": b"\x13\x81\0", "F": dd.BITS16}
    for name, data_type in types.items():
        builder.add(name, data_type)
    found, _ = read(builder)
    assert {name: each.size for name, each in found.items()} == {
        "A": 2,
        "B": 1,
        "C": 8,
        "D": 7,
        "E": 128,
        "F": 2,
    }
    assert [name for name, each in found.items() if each.assumed] == ["C"]


def test_what_is_not_understood_costs_only_itself():
    builder = dd.Builder()
    builder.add("ODD_TYPE", b"\x63")
    builder.runs.append(dd.plain(dd.member(builder.member_id("GONE"), 0x29999)))
    builder.runs.append(dd.plain(dd.member(builder.member_id("ODD_REFERENCE"), 1, tag=99)))
    builder.add("ODD_LIMIT", attributes={18: dd.limit(37, dd.plain(dd.expression(1, b"\x21"))), 23: b"\x55"})
    builder.add("ODD_HANDLING", attributes={1: dd.sized(9)})
    builder.raw_object(bytes([47, 0, 0, 2, 0x77, 0x77, 0xFF, 0xFF]))
    builder.add("LAST")
    found, notes = read(builder)
    assert {name: each.offset for name, each in found.items()} == {
        "ODD_LIMIT": 4,
        "ODD_HANDLING": 5,
        "LAST": 6,
    }
    assert found["ODD_LIMIT"].minimum is None
    assert found["LAST"].writable and not found["ODD_HANDLING"].writable
    for word in ("ODD_TYPE", "GONE", "0x29999", "ODD_REFERENCE", "ODD_LIMIT", "ODD_HANDLING", "kind 47"):
        assert word in notes


def test_a_conditional_parameter_list_unsettles_only_what_it_must():
    builder = dd.Builder()
    test = dd.expression(builder.value_of("FIRST"))
    builder.add("FIRST")
    builder.runs.append(dd.if_(test, dd.plain(builder.entry("THIS")), dd.plain(builder.entry("THAT"))))
    builder.runs.append(dd.if_(dd.expression(0), dd.plain(builder.entry("NEVER"))))
    builder.add("THIRD")
    builder.runs.append(dd.if_(test, dd.plain(builder.entry("PERHAPS"))))
    builder.add("AFTER")
    found, notes = read(builder)
    assert {name: each.offset for name, each in found.items()} == {"FIRST": 1, "THIRD": 3}
    assert all(name in notes for name in ("THIS", "PERHAPS", "AFTER"))


def test_choices_join_all_runs_and_the_first_of_two_wins():
    builder = dd.Builder()
    text = builder.text
    runs = (
        dd.plain(dd.enumerator(1, text("One"), b"\x01\x68"), dd.enumerator(1, text("Again"))),
        dd.plain(dd.enumerator(2, text(b"|de|Zwei|en|Two")), dd.enumerator(3, text(b"|de|H\xf6he"))),
        dd.if_(dd.expression(builder.value_of("SWITCH")), dd.plain(dd.enumerator(4, text("")))),
    )
    builder.add("KIND", dd.ENUMERATED8, {21: dd.sized(76, *runs)})
    kind = read(builder)[0]["KIND"]
    assert kind.choices == {1: "One", 2: "Two", 3: "Höhe", 4: ""}
    assert list(kind.given({"SWITCH": 0}).choices) == [1, 2, 3]


def test_select_with_a_default_further_ranges_and_operators():
    builder = dd.Builder()
    twice_less_one = dd.plain(dd.expression(builder.value_of("SPAN"), 2, b"\x06", 1, b"\x05"))
    by_unit = dd.select(
        dd.expression(builder.value_of("UNIT")), {1: dd.plain(dd.expression(0.5))}, twice_less_one
    )
    minima = dd.limit(37, dd.plain(dd.expression(7, b"\x02"))) + dd.limit(37, dd.plain(dd.expression(3)), 2)
    builder.add("LOW", attributes={18: minima})
    builder.add("HIGH", attributes={19: dd.limit(36, by_unit)})
    found, _ = read(builder)
    assert found["LOW"].minimum == -7
    assert [found["HIGH"].given({"UNIT": unit, "SPAN": 10.0}).maximum for unit in (1, 2)] == [0.5, 19]


def test_shared_objects_chain_and_yield_to_the_item():
    def all_of(index):
        return b"\xc0\x01" + index.to_bytes(2)

    builder = dd.Builder()
    inner = builder.shared({1: dd.READ, 19: dd.limit(36, dd.plain(dd.expression(9)))})
    outer = builder.shared({18: dd.limit(37, dd.plain(dd.expression(2)))}, all_of(inner))
    circle = builder.shared({}, all_of(outer + 1))
    builder.add("CHAINED", attributes={1: dd.READ_WRITE}, extra=all_of(outer))
    builder.add("CIRCULAR", extra=all_of(circle), mask=1 << 1)
    found, notes = read(builder)
    assert (found["CHAINED"].writable, found["CHAINED"].minimum, found["CHAINED"].maximum) == (True, 2, 9)
    assert not found["CIRCULAR"].writable and "CIRCULAR" in notes


def test_deep_nesting_is_passed_over():
    builder, value = dd.Builder(), dd.READ_WRITE
    for _ in range(2000):
        value = dd.if_(dd.expression(1), value)
    negations = dd.limit(37, dd.plain(dd.expression(1, b"\x02" * 5000)))
    builder.add("DEEP", attributes={18: negations, 1: value})
    found, notes = read(builder)
    assert "nested" in notes and not found["DEEP"].writable and found["DEEP"].minimum is None


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda data: b"FF6" + data[3:], "offset 0"),
        (lambda data: data[:20], "inside its header"),
        (lambda data: data[:-100], "header says 159379"),
        (lambda data: data[:0x62] + b"\6" + data[0x63:], "format 6"),
    ],
)
def test_a_broken_frame_is_refused(change, cause):
    with pytest.raises(InputError, match=f"0101.ff5.*{cause}"):
        read_binary(change((SAMPLE / "0101.ff5").read_bytes()), "0101.ff5", {}, {})


def test_a_description_that_does_not_fit_its_cff_is_not_trusted(tmp_path):
    builder = dd.Builder()
    for number in range(8):
        builder.add(f"P{number}")
    files = {"a.ff5": builder.binary(), "a.sy5": builder.symbol_file(), "a.cff": dd.capabilities(7)}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    perform_import(plan_import([tmp_path]))
    device = Library().get("FFFFFF/00B0/010101")
    assert [bool(each.assumed) for each in device.by_slot["TB1"].parameters] == [True] * 7
    assert any("do not match" in note for note in device.notes)
    assert any("no block 0x80020af0" in note for note in device.notes)
