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
