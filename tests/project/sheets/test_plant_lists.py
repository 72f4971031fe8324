"""Instrument indexes as plants keep them."""

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from fbconfig.errors import InputError
from fbconfig.project.sheets import (
    ListError,
    ListMapping,
    csv_file,
    instrument_rows,
    write_sheet,
    xlsx_reading,
)
from fbconfig.project.sheets.index.mapping import load_mapping, save_mapping
from fbconfig.project.sheets.index.ranges import split_range
from fbconfig.project.storage.text import loads
from tests.project.sheets.test_instruments import book_of, library, take  # noqa: F401
from tests.support.projects import EJA

# ruff: noqa: F811

ST700 = "48574C/0003/010201"
RIGHT = [("S1", "FT-1", EJA, 0, 250.5, "m³/h"), ("S1", "PT-2", ST700, -1, 16, "bar")]
HEAD = "Segment,Tag,Model,LRV,URV,Unit\n"
BODY = "S1,FT-1,EJA,0,250.5,m3/h\nS1,PT-2,ST 700,-1,16,bar\n"
COMMAS = BODY.replace(",", ";").replace(".", ",")
CELLS = [line.split(",") for line in BODY.splitlines()]


def read(plan):
    return [(*row[:3], *row[5:]) for row in instrument_rows(plan.project.segments)[1:]]


def with_cells(head, first, second):
    return f"{head}\nS1,FT-1,{first}\nS1,PT-2,{second}\n"


def merged(rows, *ranges):
    book = book_of(rows)
    for each in ranges:
        book.active.merge_cells(each)
    return book


COUSINS = {
    "german": "FF-Segment;Messstelle;Gerätetyp;Messanfang;Messende;Einheit\n" + COMMAS,
    "french": "Segment;Repère;Modèle;Échelle min;Échelle max;Unité\n" + COMMAS,
    "spanish": "Segmento;Etiqueta;Modelo;Rango\nS1;FT-1;EJA;0 a 250,5 m3/h\nS1;PT-2;ST700;-1 a 16 bar",
    "russian": "Сегмент;Позиция;Модель;Шкала;Ед. изм.\nS1;FT-1;EJA;0…250,5;м3/ч\nS1;PT-2;ST700;−1…+16;бар",
    "other order": with_cells("Seg,Tag #,EU,Max,Min,Model", "M3/HR,250.5,0,EJA", "BAR,16,-1,ST-700"),
    "percent ends": with_cells("Segment,Tag,Model,100%,0%,UoM", "EJA,250.5,0,m3/h", "ST700,16,-1,bar"),
    "unit at the ends": with_cells("Segment,Tag,Model,From,To", "EJA,0,250.5 m3/h", "ST700,-1 bar,16 bar"),
    "order codes": with_cells(
        "Segment,Tag,Make,Model,Range",
        "Yokogawa,EJA110A-FMS4A-92DN,0~250.5 m3/h",
        "Honeywell,Honeywell ST700 SmartLine,-1 to 16 bar",
    ),
    "calibrated first": with_cells(
        "Segment,Tag,Model,Instrument range,Calibrated range,Alarm low",
        "EJA,0-999 m3/h,0-250.5 m3/h,5",
        "ST700,0-35 bar,-1 - 16 bar,2",
    ),
    "two units": with_cells(
        "Segment,Tag,Unit,Model,LRV,URV,Unit", "1010,EJA,0,250.5,m3/h", "1130,ST700,-1,16,bar"
    ),
    "plant unit alone": with_cells(
        "Segment,Tag,Unit,Model,Range", "1010,EJA,0-250.5 m3/h", "1130,ST700,-1..16 bar"
    ),
    "title block": "Project:,ACME\nTag:,all,Type:,FF rev 2\nClient,ACME\nSegment,Tag,Model,Min,Max,Unit\n"
    + BODY,
    "notes": HEAD
    + BODY
    + '\nNotes:\n1.,Ranges are in the units shown\nNote 2,"See P&ID 7, sheet 2",vendor\n',
    "second table": HEAD
    + BODY.splitlines()[0]
    + "\n\nTag,Unit,URV,LRV,Model,Segment\nPT-2,bar,16,-1,ST700,S1",
    "subheadings": "Tag,Model,Range\nSegment: S1\nFT-1,EJA,0-250.5 m3/h\nPT-2,ST700,-1/16 bar",
    "ditto": HEAD + BODY.replace("S1,PT", '"""",PT'),
    "other devices": HEAD + BODY + ",PG-3,WIKA 232,0,16,bar\nN/A,TT-4,EJA,0,1,C\nS1,Spare 2,,,,\n",
    "yes and no": with_cells(
        "Segment,Tag,Model,Range,FF?,Remarks", "EJA,0-250.5 m3/h,Yes", "ST700,-1-16 bar,N/A,spare parts held"
    )
    + "S1,PT-3,EJA,,No\nS1,PT-4,EJA,,Yes,Deleted rev. C",
    "signal as type": with_cells("Segment,Tag,Type,Model,Range", "FF,EJA,0-250.5 m3/h", "FF,ST700,-1-16 bar")
    + "S1,PT-3,HART,EJA,",
    "groups": merged(
        [
            ["Segment", "Tag", "Model", "Alarm", None, "Calibration"],
            [None, None, None, "Min", "Max", "Min", "Max", "Unit"],
            *([*row[:3], 1, 2, *row[3:]] for row in CELLS),
        ],
        *("A1:A2", "B1:B2", "C1:C2", "D1:E1", "F1:H1"),
    ),
    "groups above": ",,,Alarm,,Range\nSegment,Tag,Model,Low,High,Low,High,Unit\n"
    + BODY.replace("EJA,", "EJA,1,2,").replace("700,", "700,1,2,"),
    "polish": "Segment;Oznaczenie;Typ;Zakres pomiarowy;Jednostka\n"
    "S1;FT-1;EJA;0÷250,5;m3/h\nS1;PT-2;ST700;-1÷16;bar",
    "italian": "Segmento;Sigla;Modello;Inizio scala;Fondo scala;U.M.\n" + COMMAS,
    "limits": "Segmento;Nº de TAG;Modelo;Límite inferior;Límite superior;Unidades de ingeniería\n" + COMMAS,
    "chinese": "网段,位号,型号,量程下限,量程上限,单位\n" + BODY,
    "japanese": "セグメント,タグ番号,形名,レンジ下限,レンジ上限,単位\n" + BODY,
    "two languages": "Segment,Tag No. / Repère,型号 Model,Min / Mini,Max / Maxi,Unit / Unité\n" + BODY,
    "run together": "SegmentID,TagName,DeviceModel,ScaleLo,ScaleHi,EngUnits\n" + BODY,
    "loop currents": "Segment,Tag,Model,4 mA,20 mA,Units\n" + BODY,
    "zero and span": "Segment,Tag,Model,Zero,Span,Units\nS1,FT-1,EJA,0,250.5,m3/h\n"
    "Segment,Tag,Model,Range\nS1,PT-2,ST700,(-1) to 16 bar",
    "unknown headings": "Segment,Kod,Model,LRV,URV,Mått\n" + BODY,
    "the system's range first": with_cells(
        "Segment,Tag,Model,Calibrated range,DCS range",
        "EJA,0-2500 mmH2O,0 -> 250.5 m3/h",
        "ST700,0-35 bar,from -1 to 16 bar",
    ),
    "both scales": with_cells(
        "Segment,Tag,Model,XD_SCALE 0%,XD_SCALE 100%,XD_SCALE EU,OUT_SCALE 0%,OUT_SCALE 100%,OUT_SCALE unit",
        "EJA,0,25,kPa,0,250.5,m3/h",
        "ST700,0,3,MPa,-1,16,bar",
    ),
    "one heading over the range": with_cells(
        "Segment,Tag,Model,Range,,,", "EJA,0,to,250.5,m3/h", "ST700,-1,to,16,bar"
    ),
    "a unit for each end": with_cells(
        "Segment,Tag,Model,Range min,Range UOM min,Range max,Range UOM max",
        "EJA,0,m3/h,250.5,m3/h",
        "ST700,-1,bar,16,bar",
    ),
    "numbered columns": HEAD + "1,2,3,4,5,6\n" + BODY,
    "a band with a remark": "Tag,Model,LRV,URV,Unit\nSegment S1 (boiler house)\n" + BODY.replace("S1,", ""),
    "segment in the title": "Segment No.:,S1,Card:,C7\nTag,Model,LRV,URV,Unit\n" + BODY.replace("S1,", ""),
    "a family before the code": with_cells(
        "Segment,Tag,Make,Model,Range", "Yokogawa,DPharp EJA110A,0:250.5 m3/h", "By vendor,ST700,[-1;16] bar"
    ),
    "wiring and soft tags": with_cells(
        "Segment,Tag,Model,Range,I/O,Service", "EJA,0-250.5 m3/h,FF", "ST700,-1-16 bar,FF"
    )
    + "S1,JB-1,X4,,FF,Field barrier\nS1,FIC-1,,,Soft\n,FT-3,EJA,,AI\nS1,FT-4 (deleted),EJA,,FF",
    "abbreviated": "Segment tag,Tag,Model,Range start,Range end,Engg. unit\n"
    + BODY.replace("-1,16", "- 1,+ 16"),
    "range and unit": with_cells(
        "Segment,Tag,Model,Range / Unit", "EJA,0-250.5 m3/h", "ST700,- 1 to + 16 bar"
    ),
    "no segment": HEAD
    + BODY
    + "".join(f"{mark},T-{n},EJA\n" for n, mark in enumerate(("x", "?", "No", "Non-FF", "4-20mA HART", 0))),
    "two rows, repeated": "".join(
        f"Segment,Tag,Model,Range,,Unit\n,,,Min,Max,\n{line}\n" for line in BODY.splitlines()
    ),
}


@pytest.mark.parametrize("name", COUSINS)
def test_a_plants_list_is_read(take, name):
    assert read(take(COUSINS[name])) == RIGHT


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (HEAD + "S1,FT-1,EJA,,250,m3/h", "no lower end"),
        (HEAD + "S1,FT-1,EJA,0,TBD,m3/h", "no upper end"),
        (HEAD + "S1,FT-1,EJA,0,250 kg/h,m3/h", "two units"),
        (HEAD + "S1,FT-1,EJA,0,250,tph", "t/h or STon/h"),
        (HEAD + "S1,FT-1,EJA,0,250,1010", "parts of the plant or codes"),
        (HEAD + "S1,FT-1,EJX110A,0,1,bar", "no device type"),
        (HEAD + "S1,FT-1,ST7000,0,1,bar", "no device type"),
        (HEAD + BODY.replace("S1,PT", ",PT"), "the one above"),
        ("Segment,Tag,Make,Model\nS1,PT-1,Siemens,ST700X", "names the maker Siemens"),
        ("Segment,Tag,Model,Range\nS1,FT-1,EJA,250 m3/h", "not a range with both ends"),
        ("Segment;Tag;Model;Range\nS1;FT-1;EJA;0-1.200 kg/h", "could be 1200"),
        ("Segment,Tag,Model,Zero,Span\nS1,FT-1,EJA,10,250", "upper end or its width"),
        ("Segment,Tag,Model,Min,Max,Min,Max\nS1,FT-1,EJA,0,1,2,3", "two columns for Range low"),
        ("Unit,Segment,Tag,Model,Range\nC,S1,FT-1,EJA,0-250", "parts of the plant"),
        ("Unit,Segment,Tag,Model,Range low,Range high\n1010,S1,FT-1,EJA,0,250", "parts of the plant"),
        ("Segment,Tag,Model,LRV,LRV unit,URV,URV unit\nS1,T-1,EJA,-5,mbar,16,bar", "two columns for Unit"),
        ("Segment,Tag,Model,Service\nS1,LT-1,X4,Surge drum barrier fluid", "no device type"),
        ("Segment,Tag,PD tag,Model,Block\nS1,A-1,T-1,EJA,AI1\nS1,A-2,T-1,EJA,AI7", "no block AI7"),
        ("Tag,Model\nFT-1,EJA", "no column Segment"),
        ("Segment,Tag,PD tag,Model\nS1,A-1,T-1,EJA\nS1,A-2,T-1,ST700", "says otherwise"),
        ("Segment,Tag,PD tag,Model\nS1,A-1,T-1,EJA\nS1,A-1,T-1,EJA", "listed twice"),
        ("Segment,Tag,PD tag,Model\nS1,A-1,T-1,EJA\nS1,A-2,T-1,\nS1,A-3,T-1,", "no AI block left for A-3"),
        ("Segment,Tag,PD tag,Model,Channel\nS1,A-1,T-1,EJA,7", "no channel 7"),
    ],
    ids=range(23),
)
def test_what_is_in_doubt_is_refused_with_its_cause(take, content, words):
    with pytest.raises(InputError, match=words):
        take(content)


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("-50--10 °C", ("-50", "-10", ("°C",))),
        ("±25 mbar", ("-25", "25", ("mbar",))),
        ("0 bis 1 200,5 Nm3/h", ("0", "1 200,5", ("Nm3/h",))),
        ("0 inH2O to 100 inH2O", ("0", "100", ("inH2O", "inH2O"))),
        ('0-100"WC', ("0", "100", ('"WC',))),
    ],
)
def test_a_range_in_one_cell(text, parts):
    assert split_range(text) == parts


def test_degrees_options_and_a_unit_in_the_heading(take):
    plan = take("Segment,Tag,Model,LRV (F),URV (F)\nS1,T-1,EJA530A-FBS4N/LC1,32,400")
    assert read(plan) == [("S1", "T-1", "594543/0003/020202", 32, 400, "°F")]
    assert take("Segment,Tag,Model\nS1,T-1,EJA530A", plan.project).changes == []


def test_a_saved_coulomb_survives_export_and_import(take, tmp_path):
    project = loads(
        f'format = 1\n[[segments]]\nname = "S"\n[[segments.devices]]\ntag = "A"\ntype = "{EJA}"\n'
        'address = 245\nblocks.AI1.OUT_SCALE = { EU_0 = 0, EU_100 = 1, UNITS_INDEX = "C" }'
    )
    write_sheet(path := tmp_path / "out.csv", "List", instrument_rows(project.segments))
    assert b"coulomb" in path.read_bytes()
    assert take(path.read_bytes(), project).changes == []


def test_rows_are_points_of_one_device(take):
    text = (
        "Tag,Device tag,Channel,Segment,Model,Range,Service\n"
        "PI-1,FT-9,Static pressure,S1,EJA,0-16 bar,Line\nFI-1,FT-9,CH1,,,0-250 m3/h,Feed\n"
    )
    project = take(text).project
    (device,) = project.segments[0].devices
    found = [
        (b.tag, b.parameters["CHANNEL"], b.parameters["OUT_SCALE"]["EU_100"]) for b in device.blocks.values()
    ]
    assert (device.tag, sorted(found)) == ("FT-9", [("FI-1", 1, 250), ("PI-1", 2, 16)])
    assert take(text, project).changes == []


def tags_of(plan):
    devices = plan.project.segments[0].devices
    return {f"{d.tag}.{slot}": block.tag for d in devices for slot, block in d.blocks.items()}


def test_points_go_to_the_blocks_that_the_list_names(take):
    rows = ["FT-1,EJA,AI2,PI-1", "FT-1,EJA,AI,FI-1", "FV-1,Generic positioner,PID,FIC-1", ",,AO,FY-1"]
    text = "Device tag,Model,Block,Block tag\n" + "\n".join(rows)
    plan = take(text, segment="S")
    assert tags_of(plan) == {"FT-1.AI2": "PI-1", "FT-1.AI1": "FI-1", "FV-1.PID1": "FIC-1", "FV-1.AO1": "FY-1"}
    assert take(text, plan.project, segment="S").changes == []


def test_a_controllers_tag_goes_to_no_input_or_valve(take):
    plan = take("Segment,PD tag,Model,Tag\nS,FV-1,Generic positioner,FIC-1\nS,FV-1,,FY-1")
    assert tags_of(plan) == {"FV-1.AO1": "FY-1"}
    assert plan.notices[0].endswith("no column Block places it: FIC-1.")


def test_further_channels_belong_to_the_device_above(take):
    plan = take(
        "Segment,Device tag,Model,Input,Tag\nS,TT-9,Generic multiplexer,1,TI-1\n,,,2,TI-2\n,,,3,Spare"
    )
    assert tags_of(plan) == {"TT-9.AI1": "TI-1", "TT-9.AI2": "TI-2"}


def test_process_data_is_no_range_and_a_row_may_hold_the_units(take):
    assert read(take("Segment,Tag,Model,Min,Normal,Max,Unit\nS,T-1,EJA,2,5,8,bar"))[0][3:] == (None,) * 3
    assert read(take("Segment,Tag,Model,LRV,URV\n,,,[bar],[bar]\nS,T-1,EJA,0,8"))[0][3:] == (0, 8, "bar")


@pytest.mark.parametrize(
    "headings", ["LRV bar;URV bar", "Range min, bar;Range max, bar", "Min in bar;Max in bar"]
)
def test_a_heading_may_end_in_its_unit(take, headings):
    assert read(take(f"Segment;Tag;Model;{headings}\nN;T-1;EJA;0;8")) == [("N", "T-1", EJA, 0, 8, "bar")]


def test_an_order_code_that_is_only_matched_is_said_so(take):
    plan = take("Segment,Tag,Model\nS,T-1,EJA110E\nS,T-2,EJA")
    assert [each.note for each in plan.preview.models] == [*plan.notices, ""]
    assert plan.notices[0].startswith(f"The model EJA110E is taken for EJA ({EJA}) by its name alone.")


@pytest.mark.parametrize(("decimal", "ends"), [("point", (1.2, 10_000)), ("comma", (1200, 10))])
def test_a_mapping_settles_the_decimal_mark(take, decimal, ends):
    text = "Segment;Tag;Model;Range\nS;T-1;EJA;1.200-10,000 kg/h"
    with pytest.raises(ListError, match="give the mapping a decimal mark") as refused:
        take(text)
    assert refused.value.preview.has_doubtful_numbers
    assert read(take(text, mapping=ListMapping(decimal=decimal)))[0][3:5] == ends


def test_a_valves_range_and_a_lone_unit_are_named(take):
    plan = take(HEAD + "S1,FV-1,Generic positioner,0,100,%\nS1,FT-1,EJA,-,-,bar")
    assert [device.blocks for device in plan.project.segments[0].devices] == [{}, {}]
    assert [notice[-5:] for notice in plan.notices] == ["FV-1.", "FT-1."]


def test_struck_and_hidden_rows_and_a_sheet_for_each_segment(take):
    book = book_of([["Tag", "Model", "Range"], *([f"FT-{n}", "EJA", "0-1 bar"] for n in range(1, 5))])
    sheet = book.active
    sheet.title = "H1-07"
    sheet["A2"].font = Font(strike=True)
    sheet.row_dimensions[3].hidden = True
    sheet["A4"] = CellRichText(TextBlock(InlineFont(strike=True), "FT-3"), " FT-33")
    plan = take(book)
    assert [row[:2] for row in read(plan)] == [("H1-07", "FT-33"), ("H1-07", "FT-4")]
    assert "1 row struck out: sheet H1-07, row 2 (FT-1)" in plan.notices[1]
    assert "1 row hidden" in plan.notices[2]
    sheet["C5"].font = Font(strike=True)
    with pytest.raises(InputError, match=r"C5.*struck out"):
        take(book)


def test_a_mapping_reads_what_nothing_else_can(take, tmp_path):
    text = "Väylä,Positio,Laite,Ala,Ylä,Yks\nS1,FT-1,X9,0,250.5,kuutio\n,PT-2,ST700,-1,16,bar\nS1,JB-1,Box,,,"
    with pytest.raises(ListError, match="no column Type") as refused:
        take(text)
    titles = list(refused.value.preview.columns)
    fields = ["Segment", "Tag", "type", "Range low", "range_high", "Unit"]
    mapping = ListMapping(
        dict(zip(titles, fields, strict=True)), {"x9": EJA, "Box": "none"}, {"kuutio": "m3/h"}, "above"
    )
    save_mapping(mapping, path := tmp_path / "mapping.toml")
    assert read(take(text, mapping=load_mapping(path))) == RIGHT
    with pytest.raises(InputError, match="no column Väylä, which the mapping names"):
        take(HEAD + BODY, mapping=mapping)


@pytest.mark.parametrize("text", ["colums = {}", "columns = 1", "[columns]\nA = 'B'", "a" + ".a" * 99 + "=1"])
def test_a_faulty_mapping_is_named_and_not_overwritten(tmp_path, text):
    (path := tmp_path / "m.toml").write_text(text, "utf-8")
    with pytest.raises(InputError, match=r"m\.toml cannot be read"):
        load_mapping(path)
    with pytest.raises(InputError, match="is no mapping"):
        save_mapping(ListMapping(), path)


def test_a_merge_of_the_whole_sheet_costs_nothing(take):
    book = book_of([HEAD.strip().split(","), *CELLS])
    book.active.merged_cells.add(openpyxl.worksheet.cell_range.CellRange("H5:XFD1048576"))
    assert read(take(book)) == RIGHT


def test_limits_are_named(take, monkeypatch):
    for module in (csv_file, xlsx_reading):
        monkeypatch.setattr(module, "MAX_CELLS", 10)
    for content in (HEAD + BODY, book_of(CELLS)):
        with pytest.raises(InputError, match="limit of 10 cells"):
            take(content)
    with pytest.raises(InputError, match="limit of 1,000,000 rows"):
        take("a\n" * 1_000_001)
