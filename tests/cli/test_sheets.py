import io

import pytest

from fbconfig.project.storage.store import load
from tests import DATA

LIST = DATA / "examples/instruments.csv"


@pytest.fixture
def project(tmp_path):
    return tmp_path / "plant.fbproj"


def test_import_shows_the_changes_and_asks(cli, project, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.StringIO("n\ny\n"))
    refused = cli("import", project, LIST)
    assert (refused.status, project.exists()) == (1, False)
    assert "  FT-101: The device is added: 594543/0003/020201, address 245 (0xF5)" in refused.out
    assert (cli("import", project, LIST, "--dry-run").status, project.exists()) == (0, False)
    assert cli("import", project, LIST).status == 0
    assert [len(segment.devices) for segment in load(project).segments] == [3, 2]
    assert cli("import", project, LIST).out == "Nothing to change.\n"


def test_one_bad_cell_imports_nothing(cli, project, tmp_path):
    cli("import", project, LIST, "--yes")
    before = project.read_bytes()
    text = LIST.read_text(encoding="utf-8").replace("250.5", "300").replace("2.5,bar", "2.5,?")
    (tmp_path / "bad.csv").write_text(text, encoding="utf-8")
    result = cli("import", project, tmp_path / "bad.csv", "--yes")
    assert (result.status, project.read_bytes()) == (2, before)
    assert "bad.csv, row 6, cell H6 (Unit)" in result.err


def test_export_and_import_a_parameter_sheet(cli, project, tmp_path):
    cli("import", project, LIST, "--yes")
    sheet = tmp_path / "sheet.csv"
    assert cli("export", project, sheet, "--parameters", "--segment", "SEG-01", "--json").json["rows"] == 6
    sheet.write_text(sheet.read_text(encoding="utf-8").replace("16.5", "20"), encoding="utf-8")
    assert cli("import", project, sheet, "--yes", "--json").json == {
        "changes": [
            {"segment": "SEG-01", "where": "PT-102.AI1", "text": "OUT_SCALE.EU_100 changes from 16.5 to 20."}
        ],
        "notices": [],
        "saved": True,
    }


def test_export_never_writes_over_a_project(cli, project):
    cli("import", project, LIST, "--yes")
    assert ".csv or .xlsx" in cli("export", project, project).err
    assert len(load(project).segments) == 2


ODD = "Bus line;Tag;Unit;Model;Range\nS1;FT-1;7;X9;0-1.200 tph\n;PT-2;7;ST700;0-16 bar\nS1;X-3;7;Box;\n"
CORRECTIONS = (
    *("--column", "Bus line=Segment", "--column", "Unit=none", "--model", "X9=EJA", "--model", "Box=none"),
    *("--unit", "tph=t/h", "--empty-segment", "above", "--decimal", "comma"),
)


@pytest.fixture
def odd(tmp_path):
    (path := tmp_path / "odd.csv").write_text(ODD, encoding="utf-8")
    return path


def ranges(project):
    devices = ((segment.name, device) for segment in load(project).segments for device in segment.devices)
    return [(name, d.tag, *d.blocks["AI1"].parameters["OUT_SCALE"].values()) for name, d in devices]


def test_options_correct_the_reading_and_a_saved_mapping_repeats_it(cli, project, odd, tmp_path):
    refused = cli("import", project, odd, "--yes")
    assert (refused.status, project.exists(), "To map: --column" in refused.err) == (2, False, True)
    mapping, second, third = (tmp_path / name for name in ("mapping.toml", "second.toml", "third.toml"))
    done = cli("import", project, odd, *CORRECTIONS, "--save-mapping", mapping, "--yes")
    assert "Bus line as Segment" in done.err
    assert "1 row whose model is mapped to none: row 4 (X-3)" in done.err
    assert cli("import", second, odd, "--mapping", mapping, "--yes").status == 0
    expected = [("S1", "FT-1", 0, 1200, "t/h"), ("S1", "PT-2", 0, 16, "bar")]
    assert ranges(project) == ranges(second) == expected
    options = ("--unit", "tph=STon/h", "--decimal", "point", "--empty-segment", "Pass Over")
    assert cli("import", third, odd, "--mapping", mapping, *options, "--yes").status == 0
    assert ranges(third) == [("S1", "FT-1", 0, 1.2, "STon/h")]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (("--column", "Bus line"), "--column takes the list's text, = and its meaning"),
        (("--column", "Tag=Colour"), "cannot be read as Colour"),
        (("--column", "Bus lime=Vendor"), "Did you mean Bus line?"),
        (("--model", "X9=Nothing"), 'no device type "Nothing"'),
        (("--unit", "tph=furlongs"), "'furlongs' is not a known unit"),
        (("--empty-segment", "below"), 'not "below"'),
        (("--decimal", "dash"), 'not "dash"'),
        (("--mapping", "missing.toml"), "missing.toml cannot be read"),
        (("--encoding", "morse"), "morse is not a known encoding"),
        (("--segment", "S2"), "no row for the segment S2"),
    ],
)
def test_a_wrong_option_is_named_and_nothing_is_saved(cli, project, odd, options, words):
    result = cli("import", project, odd, *CORRECTIONS, *options, "--yes")
    assert (result.status, project.exists()) == (2, False)
    assert words in result.err


def test_a_mapping_is_never_saved_over_the_project(cli, odd, tmp_path):
    project = tmp_path / "new.toml"
    result = cli("import", project, odd, *CORRECTIONS, "--save-mapping", project, "--yes")
    assert (result.status, project.exists()) == (2, False)


def test_the_segment_and_the_encoding_of_a_whole_list(cli, project, tmp_path):
    (path := tmp_path / "list.csv").write_bytes("Tag,Model,Service\nFT-1,EJA,Żuraw\n".encode("cp1250"))
    assert cli("import", project, path, "--segment", "S7", "--encoding", "cp1250", "--yes").status == 0
    (segment,) = load(project).segments
    assert (segment.name, segment.devices[0].description) == ("S7", "Żuraw")
