"""Spreadsheets, reports and comparisons in the workbench."""

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit

from fbconfig.project import edits
from fbconfig.project.storage.store import load, save
from tests import DATA
from tests.support.gui import click, click_row, dialog, settle, type_into
from tests.support.postgres import PASSWORD, database, postgres  # noqa: F401
from tests.support.projects import plant

LIST = (DATA / "examples/instruments.csv").read_text(encoding="utf-8")


@pytest.fixture
def choose(monkeypatch, tmp_path):
    """Answers the system's file dialogs."""

    def answer(name):
        for function in ("getOpenFileName", "getSaveFileName"):
            monkeypatch.setattr(QFileDialog, function, lambda *_: (str(tmp_path / name), ""))
        return tmp_path / name

    return answer


def run(workbench, command):
    workbench.commands[command].trigger()
    settle(workbench)
    return dialog(workbench)


def test_a_faulty_list_is_put_right_and_starts_a_project(workbench, choose):
    path = choose("unit 7.csv")
    path.write_text(LIST.replace("16.5", "high"), encoding="utf-8")
    shown = run(workbench, "import-list")
    assert "cell G3" in shown.messages.toPlainText()
    assert not shown.ok.isEnabled()

    path.write_text(LIST, encoding="utf-8")
    click(shown, "Read it again")
    settle(workbench)
    type_into(shown.changes.search, "PT-102 EU_100")
    assert shown.changes.table.texts() == [
        ["SEG-01", "PT-102.AI1", "OUT_SCALE is set to EU_100 = 16.5; EU_0 = 0; UNITS_INDEX = bar."]
    ]
    assert not workbench.document.is_open
    click(shown, "Import")
    document = workbench.document
    assert ([len(s.devices) for s in document.project.segments], document.modified) == ([3, 2], True)
    document.history.undo()
    assert document.project.segments == ()


def test_a_reading_is_corrected_and_remembered(workbench, choose):
    def pick(view, row, column, label):
        choice = view.cellWidget(row, column)
        choice.setCurrentIndex(choice.findText(label, Qt.MatchFlag.MatchStartsWith))
        choice.activated.emit(choice.currentIndex())
        settle(workbench)

    path = choose("index.csv")
    path.write_text("Bus line,Tag,Model,Range\nS1,FT-1,X9,0-5 tph\n-,PG-2,Gauge,\n", encoding="utf-8")
    shown = run(workbench, "import-list")
    assert "no column Segment" in shown.messages.toPlainText()
    pick(shown.columns, 0, 1, "Segment")
    assert shown.columns.item(2, 0).text() == "3: passed over, without a segment"
    assert (shown.tabs.tabText(1), shown.ok.isEnabled()) == ("Models (1 to choose)", False)
    pick(shown.models, 0, 2, "ST 700")
    pick(shown.units, 0, 2, "STon/h")
    click(shown, "Import")
    settle(workbench)
    path.write_text("Bus line,Tag,Model,Range\nS1,FT-2,X9,0-7 tph\n", encoding="utf-8")
    shown = run(workbench, "import-list")
    settle(workbench)
    click(shown, "Import")
    devices = workbench.document.project.segments[0].devices
    assert [(d.type[:6], d.blocks["AI1"].parameters["OUT_SCALE"]["UNITS_INDEX"]) for d in devices] == [
        ("48574C", "STon/h")
    ] * 2


def test_a_bulk_edit_through_a_workbook(workbench, choose):
    workbench.document.adopt(plant())
    path = choose("gains.xlsx")
    shown = run(workbench, "export-parameters")
    type_into(shown.findChild(QLineEdit), "gain")
    click(shown, "Export…")
    settle(workbench)
    book = openpyxl.load_workbook(path)
    book.active["E3"] = 1.5
    book.save(path)
    click(run(workbench, "import-list"), "Import")
    gains = [s.devices[1].blocks["PID1"].parameters["GAIN"] for s in workbench.document.project.segments]
    assert gains == [0.5, 1.5]


def test_the_instrument_list_is_exported(workbench, choose):
    workbench.document.adopt(plant())
    path = choose("list.csv")
    workbench.commands["export-list"].trigger()
    settle(workbench)
    assert "SEG-02,FT-201,594543/0003/020201,245,Feed water,0,250,m³/h" in path.read_text(encoding="utf-8")


@pytest.mark.parametrize(("name", "start"), [("r.pdf", b"%PDF"), ("r.html", b"<!DOCTYPE")])
def test_a_report_of_one_segment(workbench, choose, name, start):
    workbench.document.adopt(plant())
    path = choose(name)
    shown = run(workbench, "report")
    QTest.keyClick(shown.findChild(QComboBox), Qt.Key.Key_Down)
    click(shown, "Write…")
    settle(workbench)
    assert workbench.banner.text == f"Wrote {path}."
    assert path.read_bytes().startswith(start)
    assert b"SEG-02" not in path.read_bytes()


def test_a_comparison_leads_to_what_changed(workbench, choose):
    save(plant(), choose("issued.toml"))
    workbench.document.adopt(edits.rename_device(plant(), "SEG-02", "FT-201", "<b>FT</b>"))
    table = run(workbench, "compare-versions").changes.table
    assert table.texts() == [["SEG-02", "<b>FT</b>", "The device is renamed from FT-201."]]
    click_row(table, next(table.all_items()).row.key, double=True)
    assert workbench.selection.nodes[0].name == "<b>FT</b>"


def test_a_project_is_shared_once_and_its_password_is_kept_nowhere(workbench, database, home):  # noqa: F811
    def share(project):
        workbench.document.adopt(project)
        shown = run(workbench, "share")
        url, password = shown.findChildren(QLineEdit)
        type_into(url, database.replace(f":{PASSWORD}", ""))
        type_into(password, PASSWORD)
        click(shown, "Save")
        settle(workbench)

    share(plant(2))
    assert workbench.document.store.display.startswith("postgresql://ann@")
    share(plant(1))
    assert "already holds a project" in workbench.banner.text
    assert [segment.name for segment in load(database).segments] == ["SEG-01", "SEG-02"]
    assert PASSWORD not in str(workbench.log_lines) + workbench.windowTitle()
    assert not any(PASSWORD.encode() in path.read_bytes() for path in home.rglob("*") if path.is_file())
