import math

import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.resolve import resolve
from fbconfig.project.sheets import parameter_rows, plan_import, write_sheet
from tests.support.projects import plant

SETTINGS = {
    "HI_LIM": math.inf,
    "LO_LIM": -math.inf,
    "PV_FTIME": 1.125,
    "TAG_DESC": "=1,200",
    "IO_OPTS": ["Low cutoff"],
}


@pytest.fixture(scope="module")
def library():
    return Library()


@pytest.fixture
def project(library):
    segment = plant().segments[0]
    block = resolve(segment, library).blocks["FI-101"]
    for name, value in {**SETTINGS, "MODE_BLK.PERMITTED": ["Auto", "Man", "OOS"]}.items():
        segment = edits.set_parameter(segment, block, name, value)
    return edits.with_segment(plant(), segment)


@pytest.fixture
def take(tmp_path, library, project):
    def call(text):
        (tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
        return plan_import(project, library, tmp_path / "sheet.csv")

    return call


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_sheet_goes_out_and_in(project, library, tmp_path, suffix):
    write_sheet(path := tmp_path / f"sheet.{suffix}", "Parameters", parameter_rows(project.segments, library))
    assert plan_import(project, library, path).project == project
    assert plan_import(plant(), library, path).project == project


def test_a_sheet_of_one_parameter_has_a_row_where_it_is_not_set(project, library):
    rows = parameter_rows(project.segments, library, ["hi_lim"])
    assert [row[2:5] for row in rows[1:]] == [
        ["FI-101", "HI_LIM", "inf"],
        ["FIC-101", "HI_LIM", None],
        ["FI-201", "HI_LIM", None],
        ["FIC-201", "HI_LIM", None],
    ]
    with pytest.raises(InputError, match="Did you mean GAIN"):
        parameter_rows(project.segments, library, ["GAINN"])


def test_a_bulk_edit(take):
    plan = take(
        "value;PARAMETER;Block\n0,75;gain;FIC-101\n1,125;RESET;FIC-201\n;RESET;FIC-101\n"
        "(not set);PV_FTIME;FI-101\n"
        "l/min;OUT_SCALE.UNITS_INDEX;FI-101\n3;L_TYPE;FI-101\ndirect;L_TYPE;FT-101.AI2\n"
    )
    assert {(change.where, change.text) for change in plan.changes} == {
        ("FIC-101", "GAIN changes from 0.5 to 0.75."),
        ("FIC-201", "RESET changes from 5 to 1.125."),
        ("FI-101", "PV_FTIME is no longer set (it was 1.125)."),
        ("FI-101", "OUT_SCALE.UNITS_INDEX changes from m³/h to L/min."),
        ("FT-101.AI2", "L_TYPE is set to Direct."),
    }


def test_every_fault_is_named_and_nothing_is_taken(take):
    rows = [
        ("SEG-01,FIC-10,GAIN,1", "B2", "Did you mean FIC-101"),
        ("SEG-02,FIC-101,GAIN,1", "A3", "is on SEG-01"),
        (",FIC-101,GAINN,1", "C4", "Did you mean GAIN"),
        (",FIC-101,GAIN,high", "D5", "not a number"),
        (",FIC-101,GAIN,2", "C6", "listed twice"),
        (",FIC-101,ST_REV,2", "D7", "read-only"),
        (',FIC-101,RESET,"1,200"', "D8", "could be 1200"),
        (",FI-101,L_TYPE,Sideways", "D9", "Sideways"),
    ]
    with pytest.raises(InputError) as error:
        take("Segment,Block,Parameter,Value\n" + "\n".join(row for row, _, _ in rows))
    *lines, last = str(error.value).splitlines()
    for line, (_, cell, words) in zip(lines, rows, strict=True):
        assert f"cell {cell} " in line
        assert words in line
    assert last == "Nothing was imported."
