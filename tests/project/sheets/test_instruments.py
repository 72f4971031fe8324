"""Instrument lists, as they are really saved."""

import csv
import io
import zipfile
from dataclasses import replace
from datetime import datetime

import openpyxl
import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.model import Project
from fbconfig.project.sheets import instrument_rows, plan_import, write_sheet
from tests import DATA
from tests.support.projects import AWKWARD, EJA, POSITIONER, plant

CLEAN = (DATA / "examples/instruments.csv").read_text(encoding="utf-8")
ROWS = list(csv.reader(io.StringIO(CLEAN)))
GERMAN = CLEAN.replace(",", ";").replace(".", ",")


@pytest.fixture(scope="module")
def library():
    return Library()


@pytest.fixture
def take(tmp_path, library):
    def call(content, project=None, **options):
        path = tmp_path / "list.csv"
        if isinstance(content, openpyxl.Workbook):
            content.save(path := tmp_path / "list.xlsx")
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return plan_import(project or Project(), library, path, **options)

    return call


def text_of(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def book_of(rows, **cells):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for place, value in cells.items():
        book.active[place] = value
    return book


def test_the_clean_list(take):
    plan = take(CLEAN)
    first, second = plan.project.segments
    assert [(d.tag, d.type, d.address) for d in first.devices] == [
        ("FT-101", EJA, 245),
        ("PT-102", "48574C/0003/010201", 244),
        ("FV-101", POSITIONER, 243),
    ]
    assert first.devices[0].description == "Feed water flow"
    assert first.devices[2].blocks == {}
    assert second.devices[1].blocks["AI1"].parameters == {
        "OUT_SCALE": {"EU_0": -0.5, "EU_100": 2.5, "UNITS_INDEX": "bar"}
    }
    assert plan.notices == []
    assert ("FT-201.AI1", "OUT_SCALE is set to EU_100 = 1200.25; EU_0 = 0; UNITS_INDEX = m³/h.") in [
        (c.where, c.text) for c in plan.changes
    ]


VARIANTS = {
    "semicolons": GERMAN,
    "code page": GERMAN.encode("cp1252"),
    "utf-16 tabs": text_of(ROWS, delimiter="\t").encode("utf-16"),
    "mark and crlf": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "quoted decimal commas": text_of([[cell.replace(".", ",") for cell in row] for row in ROWS]),
    "all quoted, padded": text_of(ROWS, quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "title": "Instrument index, rev. B\n\nSegment;draft\n" + GERMAN,
    "sep line": "sep=;\n" + GERMAN,
    "empty rows": CLEAN.replace("\n", "\n,,,,,,,\n\n"),
    "reversed": text_of([row[::-1] for row in ROWS]),
    "indented": text_of([["", *row, ""] for row in ROWS]),
    "headings": CLEAN.replace("Segment,Tag,", " SEGMENT ,device tag,").replace("Range low", "range_LOW"),
    "repeated headings": CLEAN.replace("SEG-02,FT", f"{CLEAN.splitlines()[0]}\nSEG-02,FT"),
    "spaces": CLEAN.replace(",", " ,\xa0"),
    "hex": CLEAN.replace(",245,", ",0xf5,").replace(",244,", ",F4h,").replace(",243,", ",F3,"),
    "hex column": CLEAN.replace("Address", "Address (hex)")
    .replace("245", "F5")
    .replace("244", "F4")
    .replace("243", "F3"),
    "float addresses": CLEAN.replace(",245,", ",245.0,"),
    "plain units": CLEAN.replace("m³/h", "m3/h").replace("bar", "BAR"),
    "thousands": GERMAN.replace("1200,25", "1.200,25").replace("-0,5", "−0,5"),
    "english thousands": CLEAN.replace("1200.25", '"1,200.25"'),
    "lower-case type": CLEAN.replace("48574C", "48574c"),
    "short rows": CLEAN.replace("valve,,,", "valve"),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "wide digits": CLEAN.replace("16.5", "１６．５"),
    "total": CLEAN + "Total,,,1221,,,,\n",
    "footer": CLEAN + "\nPrinted on Monday\n",
    "workbook of texts": book_of([["Title"], [], *ROWS]),
    "workbook of numbers": book_of(ROWS, D2=245, D3=244.0, F2=0, G2=250.5, F6=-0.5),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_gives_the_same_project(take, name):
    assert take(VARIANTS[name]).project == take(CLEAN).project


def test_merged_cells_and_several_sheets(take):
    book = book_of(ROWS[:4])
    book.active.merge_cells("A2:A4")
    more = book.create_sheet("More")
    for row in (ROWS[0], *ROWS[4:]):
        more.append(row)
    book.create_sheet("Cover", 0)["A1"] = "Rev. B"
    plan = take(book)
    assert plan.project == take(CLEAN).project
    assert plan.notices == ["The sheet Cover is not an instrument list, and was passed over."]


def test_a_model_name_stands_for_its_type(take, library):
    assert (
        take(CLEAN.replace(POSITIONER, library.get(POSITIONER).model.upper())).project == take(CLEAN).project
    )


def test_what_is_passed_over_or_assumed_is_said(take):
    notices = take(text_of([[*row, "Drawing"] for row in ROWS] + [["Checked"]]).encode("cp1252")).notices
    assert [notice[:40] for notice in notices] == [
        "The file is not Unicode, and was read in",
        "The column Drawing is not used.",
        "Passed over as a remark: row 7, cell A7,",
    ]


@pytest.mark.parametrize(
    ("content", "cell", "words"),
    [
        (GERMAN.replace("1200,25", "1.200"), "G5", "could be 1200"),
        (CLEAN.replace("1200.25", '"1,200"'), "G5", "could be 1200"),
        (CLEAN.replace("250.5", "250,5"), "I2", "under no heading"),
        (CLEAN.replace("250.5", "lots"), "G2", "not a number"),
        (CLEAN.replace("250.5", "inf"), "G2", "finite"),
        (CLEAN.replace("250.5", "0"), "G2", "no span"),
        (CLEAN.replace("16.5,bar", "16.5,barr"), "H3", "bar"),
        (CLEAN.replace(",243,", ",245,"), "D4", "FT-101 already has"),
        (CLEAN.replace(",243,", ",300,"), "D4", "20 to 247"),
        (CLEAN.replace(",243,", ",24.5,"), "D4", "not an address"),
        (CLEAN.replace(",243,", ",20,").replace(",244,", ",F4,"), "D4", "decimal or hex"),
        (CLEAN.replace("FV-101", "FT-101"), "B4", "listed twice"),
        (CLEAN.replace("PT-202", "PT-102"), "B6", "listed twice"),
        (CLEAN.replace("FV-101", ""), "B4", "empty"),
        (CLEAN.replace("SEG-01,FV", ",FV"), "A4", "empty"),
        (CLEAN.replace("SEG-01,FV", "seg-01,FV"), "A4", "letter case"),
        (CLEAN.replace(POSITIONER, "Nonesuch"), "C4", "no device type"),
        (CLEAN.replace("Drum pressure", "#REF!"), "E3", "#REF!"),
        (CLEAN.replace("Address", "Addres"), "D1", "Did you mean Address"),
        (CLEAN.replace("Description", "TAG"), "E1", "two columns"),
        (book_of(ROWS, G2="=2*3"), "G2", "formula without a saved result"),
        (book_of(ROWS, G2=datetime(2026, 5, 16)), "G2", "made a date"),
    ],
    ids=range(22),
)
def test_a_fault_names_its_cell(take, content, cell, words):
    with pytest.raises(InputError, match=f"cell {cell}.*{words}"):
        take(content)


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Segment,Tag,Kind\nS,A,Nonesuch", "no column Type"),
        (CLEAN.replace("Drum", '"Drum'), "row 3: A quotation mark"),
        (CLEAN.encode().replace(b"Drum", b"D\xfcm"), "line 3"),
        ("", "no row of column headings"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "Save it as .xlsx"),
        (b"PK\3\4 broken", "damaged"),
    ],
    ids=range(6),
)
def test_a_file_that_is_no_list(take, content, words):
    with pytest.raises(InputError, match=f"list.csv.*{words}"):
        take(content)


def test_importing_again_changes_nothing(take):
    project = take(CLEAN).project
    again = take(VARIANTS["plain units"], project)
    assert (again.changes, again.project) == ([], project)


def test_an_update_keeps_what_the_list_does_not_speak_of(take):
    rows = f"SEG-01,FT-101,{EJA},244,,300\nSEG-01,FV-101,{POSITIONER},245\n"
    plan = take("Segment,Tag,Type,Address,Description,Range high\n" + rows, plant())
    assert [(change.where, change.text) for change in plan.changes] == [
        ("FT-101", "The address changes from 245 (0xF5) to 244 (0xF4)."),
        ("FI-101", "OUT_SCALE.EU_100 changes from 250 to 300."),
        ("FV-101", "The address changes from 244 (0xF4) to 245 (0xF5)."),
    ]
    assert plan.notices == ["Kept, though not in the list: 2 devices."]


def test_a_free_address_is_never_one_that_a_later_row_has(take):
    (segment,) = take(f"Segment,Tag,Type,Address\nS,A,{EJA},\nS,B,{EJA},247\n").project.segments
    assert [device.address for device in segment.devices] == [246, 247]


def test_a_device_moves_unless_it_is_in_a_loop(take):
    moved = take(CLEAN.replace("SEG-01,FV", "SEG-02,FV"), take(CLEAN).project).project
    assert [len(segment.devices) for segment in moved.segments] == [2, 3]
    with pytest.raises(InputError, match=r"cell A2.*in the loop F-101"):
        take(f"Segment,Tag,Type\nSEG-02,FT-101,{EJA}", plant())


def test_one_segment_of_a_list(take):
    assert take(CLEAN, segment="SEG-02").project.segments == take(CLEAN).project.segments[1:]


def test_export_gives_the_list_back(take, tmp_path):
    write_sheet(tmp_path / "out.csv", "List", instrument_rows(take(CLEAN).project.segments))
    assert (tmp_path / "out.csv").read_text(encoding="utf-8-sig") == CLEAN


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-2", "@SUM(A1)", "'=x", "#N/A", '="a"', 'a," ,b', "\a1", AWKWARD.strip()]
)
def test_text_stays_text(take, tmp_path, library, suffix, text):
    project = take(CLEAN).project
    segment = project.segments[1]
    project = edits.with_segment(
        project, edits.with_device(segment, replace(segment.devices[1], description=text))
    )
    write_sheet(path := tmp_path / f"out.{suffix}", "List", instrument_rows(project.segments))
    if suffix == "xlsx":
        assert b"<f>" not in zipfile.ZipFile(path).read("xl/worksheets/sheet1.xml")
        assert openpyxl.load_workbook(path).active["F6"].value == -0.5
    else:
        with path.open(encoding="utf-8-sig", newline="") as file:
            assert list(csv.reader(file))[-1][4][0] not in "=+-@"
    assert plan_import(Project(), library, path).project == project
