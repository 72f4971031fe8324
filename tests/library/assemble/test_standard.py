import csv
import math

import pytest

from fbconfig.errors import InputError
from fbconfig.library.assemble.standard import kind_of, kinds, standard_block
from fbconfig.library.model import Group, Role
from fbconfig.protocol.codec import decode, encode
from fbconfig.protocol.datatypes import Mode
from tests import DATA

TABLES = DATA.parents[2] / "shared/reference/tables"


def _rows(name):
    if not TABLES.is_dir():
        pytest.skip("the reference tables are not in ../shared/reference")
    with (TABLES / f"{name}.tsv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def test_every_block_of_the_tables_is_there():
    rows = _rows("blocks")
    assert {row["kind"] for row in rows} | {"TB"} == set(kinds())
    for row in rows:
        block = standard_block(row["kind"])
        expected = (int(row["parameter_count"]), int(row["dd_item_id"], 16), int(row["profile"] or "0", 16))
        assert (len(block.parameters), block.dd_item, block.profile) == expected


def test_every_parameter_agrees_with_the_tables():
    choices = {}
    for row in _rows("choices"):
        choices.setdefault(row["list"], {})[int(row["value"])] = row["term"]
    for row in _rows("parameters"):
        found = standard_block(row["kind"]).by_offset[int(row["offset"])]
        expected = (row["name"], int(row["size"]), row["role"], row["access"] == "rw")
        assert (found.name, found.size, found.role.value, found.writable) == expected
        assert found.dynamic or row["storage"] == "static", row
        if row["write_mode"]:
            assert found.write_mode == {"AUTO": None, "MAN": Mode.Man, "OOS": Mode.OOS}[row["write_mode"]], (
                row
            )
        if row["choices"] in choices:
            assert (found.members[-1] if found.members else found).choices == choices[row["choices"]], row


def test_records_agree_with_the_tables():
    structures = {}
    for row in _rows("structures"):
        structures.setdefault(row["structure"], []).append((row["member"], int(row["size"])))
    for row in _rows("parameters"):
        found = standard_block(row["kind"]).by_name[row["name"]]
        assert [(member.name, member.size) for member in found.members] == structures.get(row["type"], [])


@pytest.mark.parametrize("kind", [*kinds(), "RB_FD"])
def test_every_parameter_is_described_and_its_references_hold(kind):
    block = standard_block(kind)
    assert len({parameter.label for parameter in block.parameters}) == len(block.parameters)
    for parameter in block.parameters:
        assert parameter.label and parameter.help.endswith("."), parameter.name
        assert not parameter.assumed
        if parameter.default is not None:
            assert (
                decode(parameter.data_type, encode(parameter.data_type, parameter.default))
                == parameter.default
            )
        if parameter.unit_from:
            scale, member = parameter.unit_from.split(".")
            assert block.by_name[scale].member(member).is_unit
    assert block.by_name["MODE_BLK"].default["PERMITTED"] == block.modes


@pytest.mark.parametrize(
    ("kind", "sizes"), [("RB", [22, 30, 22, 31]), ("AI", [31, 26, 31, 46]), ("PID", [43, 43, 83, 104])]
)
def test_view_sizes_are_those_of_the_eja_manual(kind, sizes):
    block = standard_block(kind)
    assert [sum(block.by_name[name].size for name in view) for view in block.views] == sizes
    assert not block.views_assumed


def test_views_that_no_manual_gives_are_marked():
    assert standard_block("AO").views_assumed


def test_defaults_are_the_tutorials_but_what_must_be_chosen_starts_unset():
    pid, ai = (standard_block(kind).by_name for kind in ("PID", "AI"))
    assert pid["PV_SCALE"].default == {"EU_100": 100, "EU_0": 0, "UNITS_INDEX": 1342, "DECIMAL": 1}
    names = ("SP_HI_LIM", "SP_LO_LIM", "SP_RATE_UP", "LO_LIM", "GAIN", "RESET", "ALARM_HYS", "ACK_OPTION")
    assert [pid[name].default for name in names] == [100, 0, math.inf, -math.inf, 1, 10, 0.5, 0xFFFF]
    assert [p.default for p in (ai["CHANNEL"], ai["L_TYPE"], pid["BYPASS"], pid["SHED_OPT"])] == [0, 0, 0, 0]


def test_members_keep_their_own_access_and_units():
    ai = standard_block("AI").by_name
    assert [member.name for member in ai["MODE_BLK"].members if not member.writable] == ["ACTUAL"]
    assert [member.name for member in ai["ALARM_SUM"].members if member.writable] == ["DISABLED"]
    assert ai["OUT"].member("VALUE").unit_from == ai["LOW_CUT"].unit_from == "OUT_SCALE.UNITS_INDEX"
    assert ai["SIMULATE"].member("SIMULATE_VALUE").unit_from == "XD_SCALE.UNITS_INDEX"
    assert (ai["OUT"].role, ai["OUT"].group, ai["HI_LIM"].group) == (Role.OUTPUT, Group.PROCESS, Group.ALARMS)


def test_kinds_by_profile_or_item():
    assert [kind_of(0x0108, 0), kind_of(0, 0x800207B0), kind_of(0x8060, 0x2001B)] == ["PID", "IT", None]
    assert kind_of(0, 0) is None
    with pytest.raises(InputError, match="Did you mean PID"):
        standard_block("PIDD")
