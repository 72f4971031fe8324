"""Files that hold more than one build of a device, or less than all of one."""

import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.library.values.values import check_limits, range_text
from tests import DATA
from tests.support import binary_dd as dd
from tests.support.eddl import STANDARD, parameter, read

KEY = "FFFFFF/00A1/010101"
CFF = (DATA / "samples" / f"{KEY}.cff").read_text(encoding="ascii")
THIRD_BLOCK = "DD_Item = 0x800201D0\nBlock_Index = 900\nNum_Of_Parms = 37\nExecution_Time = 960\n"
BLOCKS = CFF[CFF.index("[VFD 2 Resource Block]") :]


def add(folder, files):
    for name, data in files.items():
        (folder / name).write_bytes(data)
    perform_import(plan_import([folder / name for name in files]))


@pytest.mark.parametrize(
    "second_level",
    [
        f"[Capability Level 2]\n{BLOCKS}[VFD 2 Function Block 3]\n{THIRD_BLOCK}",
        f"{BLOCKS}[VFD 2 Function Block 3]\n{THIRD_BLOCK}",
        f"[VFD 2 Function Block 3, Level 2]\n{THIRD_BLOCK}",
    ],
    ids=["opened", "repeated", "named"],
)
def test_each_capability_level_is_a_type(tmp_path, second_level):
    add(tmp_path, {"010101.cff": (CFF + second_level).encode()})
    first, second = Library().get(KEY), Library().get("FFFFFF/00A1/010121")
    assert list(first.by_slot) == ["RB", "TB1", "AI1", "AI2"]
    assert list(second.by_slot) == ["RB", "TB1", "AI1", "AI2", "AI3"]
    assert (second.model, second.current_ma) == ("Example level transmitter (level 2)", 14)
    assert "capability level 2 of 2" in " ".join(second.notes)


def test_too_many_levels_are_refused(tmp_path):
    with pytest.raises(InputError, match="limit of 15 capability levels"):
        add(tmp_path, {"010101.cff": (CFF + BLOCKS * 15).encode()})


def test_a_value_between_two_ranges_is_refused():
    found = parameter("VARIABLE x { TYPE FLOAT { MIN_VALUE1 0; MAX_VALUE1 5; MIN_VALUE2 10; } }")
    assert range_text(found) == "0 to 5, from 10"
    assert [bool(check_limits(found, value)) for value in (-1.0, 5.0, 7.0, 10.0, 1e9)] == [1, 0, 1, 0, 0]


def test_ranges_that_overlap_leave_no_gap():
    found = parameter("VARIABLE x { TYPE FLOAT { MIN_VALUE 4; MAX_VALUE 9; MIN_VALUE2 0; MAX_VALUE2 5; } }")
    assert range_text(found) == "0 to 9"


def test_source_that_needs_more_of_the_standard_library_loses_only_those_items():
    description = read(f"""
        {STANDARD} {{ VARIABLE __st_rev; VARIABLE __unheard_of; }}
        VARIABLE c {{ TYPE FLOAT; }} like_it LIKE VARIABLE __unheard_of {{ }}
        BLOCK k {{ PARAMETERS {{ ST_REV, __st_rev; A, __unheard_of; B, like_it; C, c; }} }}""")
    block = description.blocks[-1]
    assert [(each.name, each.offset) for each in block.parameters] == [("ST_REV", 1), ("C", 4)]
    assert (block.left_out, block.imported) == ({2: "A", 3: "B"}, {2})
    assert "add the standard library's source to have these items: __unheard_of" in description.notes[0]


def test_a_conditional_type_costs_only_its_variable():
    description = read("""
        VARIABLE a { IF (PARAM.C) { TYPE FLOAT; } ELSE { TYPE INTEGER (2); } } VARIABLE c { TYPE FLOAT; }
        BLOCK k { PARAMETERS { A, a; C, c; } }""")
    assert [(each.name, each.offset) for each in description.blocks[0].parameters] == [("C", 2)]
    assert "depends on the device's values" in description.notes[0]


def test_our_definition_stands_in_for_a_standard_parameter_that_a_binary_lacks(tmp_path):
    builder = dd.Builder()
    for name, item in (("ST_REV", 0x8002017A), ("TAG_DESC", 0x20777), ("OWN", 0x20778)):
        builder.runs.append(dd.plain(dd.member(builder.member_id(name), item)))
    for name in "ABC":
        builder.add(name)
    add(tmp_path, {"a.cff": dd.capabilities(6), "a.ff5": builder.binary(), "a.sy5": builder.symbol_file()})
    block = Library().get("FFFFFF/00B0/010101").by_slot["TB1"]
    assert list(block.by_name) == ["ST_REV", "TAG_DESC", "A", "B", "C"]
    assert [each.name for each in block.parameters if each.assumed] == ["TAG_DESC"]
    assert block.left_out == {3: "OWN"}
