import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fbconfig.design.compiler.tables import Table
from fbconfig.project.model import Entries
from fbconfig.project.storage import store
from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.canvas import LEFT, PLAIN, open_canvas, pin
from tests.support.gui import click, click_row, type_into
from tests.support.projects import plant


@pytest.fixture
def view(workbench):
    workbench.document.adopt(plant(1))
    return workbench.views.open("entries", Node(Kind.DEVICE, "SEG-01", "FT-101"))


def pick(view, table, number):
    QTest.mouseClick(view.tabs, LEFT, PLAIN, view.tabs.tabRect(list(Table).index(table)).center())
    click_row(view.table, (table, number))


def entries(view):
    return view.workbench.document.project.segments[0].devices[0].entries


def test_every_entry_and_field_shows_in_words_and_hex(view):
    assert [view.tabs.tabText(n) for n in (1, 2)] == [
        "Link objects: 1 used, 10 free",
        "Trend objects: 0 used, 5 free",
    ]
    assert view.table.texts()[6][:3] == ["7 (299)", "alert source", "The factory"]
    pick(view, Table.VCRS, 7)
    assert len(view.form.rows) == 17
    remote = view.form.rows["remote_address"]
    assert (remote.line.text(), remote.hex.text()) == ("0x110  alert sink", "0x00000110")
    pick(view, Table.LINKS, 1)
    assert view.table.texts()[0][1:3] == ["FI-101.OUT published on VCR 6", "A wire of F-101"]
    assert view.purpose.text() == "For FI-101.OUT -> FIC-101.IN"
    assert view.table.texts()[0][4] == "0F A8 01 2A 00 00 02 00"


@pytest.mark.parametrize("name", ["plant.toml", "plant.fbproj"])
def test_the_eja_manuals_exercise_is_typed_as_printed_and_saved(view, tmp_path, name):
    pick(view, Table.LINKS, 3)
    type_into(view.form.listed, "0, 299, 0, 6, 0")
    click(view, "Set by hand")
    assert view.table.texts()[2] == ["3", "alerts on VCR 7", "By hand", "", "00 00 01 2B 00 00 06 00"]
    store.save(view.workbench.document.project, tmp_path / name)
    saved = store.load(tmp_path / name).segments[0].devices[0].entries
    assert list(saved.link_objects[3].values()) == [0, 299, 0, 6, 0]
    click(view, "Release")
    assert entries(view) == Entries()


def test_an_entry_that_cannot_work_is_refused(view):
    pick(view, Table.LINKS, 3)
    for typed, reason in {
        "0, 7, 0, 6, 0": "The field takes the VCR's index: VCR 1 is 293",
        "0, 299, 0, 6": "has 5 fields, and the list has 4",
        "0, 299, 0, 6, 256": "Stale count limit takes a number from 0 to 255",
        "0, x, 0, 6, 0": "VCR index takes a whole number",
        "4010, 298, 0, 2, 0": "FI-101.XD_SCALE is not an output",
    }.items():
        type_into(view.form.listed, typed)
        click(view, "Set by hand")
        assert reason in view.refusal.text
        assert entries(view) == Entries()


def test_a_new_vcr_gets_the_usual_values_of_its_role(view):
    pick(view, Table.VCRS, 12)
    type_into(view.form.rows["role"].line, "server", enter=True)
    type_into(view.form.rows["local_address"].line, "0xF0")
    click(view, "Set by hand")
    assert view.form.rows["sdap"].line.text() == "0x2B  server"
    assert entries(view).vcrs == {12: {"role": 0x32, "local_address": 0xF0, "remote_address": 0}}


def test_the_reader_follows_an_overridden_publisher(view):
    pick(view, Table.VCRS, 6)
    type_into(view.form.rows["local_address"].line, "0x30")
    click(view, "Override")
    assert view.table.texts()[5][1:3] == ["publisher, selector 0x30", "Overridden"]
    reader = view.workbench.views.open("entries", Node(Kind.DEVICE, "SEG-01", "FV-101"))
    assert "subscriber to selector 0x30 of node 0xF5" in [texts[1] for texts in reader.table.texts()]


def test_a_trend_object_is_made_from_the_lists(view):
    pick(view, Table.TRENDS, 1)
    for name in ("block_index", "relative_index"):
        QTest.keyClick(view.form.rows[name].box, Qt.Key.Key_Down)
    type_into(view.form.rows["interval"].line, "32000")
    click(view, "Set by hand")
    assert view.table.texts()[0][1] == "FI-101.PV sampled every 1000 ms"


def test_an_entry_leads_to_its_wire_and_the_wire_back(workbench):
    canvas = open_canvas(workbench, plant(1))
    middle = (pin(canvas, "FI-101.OUT") + pin(canvas, "FIC-101.IN")) / 2
    QTest.mouseDClick(canvas.canvas.viewport(), LEFT, PLAIN, middle)
    view = workbench.views.current
    assert (view.node.name, view.form.rows["service"].line.text()) == ("FV-101", "3  subscriber")
    canvas.scene.select([])
    click(view, "Go to wire")
    assert workbench.views.current is canvas
    assert [str(link) for link in canvas.scene.selected_links] == ["FI-101.OUT -> FIC-101.IN"]


def test_a_permanent_vcr_that_no_file_describes_counts_as_used(demo):
    view = demo.views.open("entries", Node(Kind.DEVICE, "BOILER-1", "FV-101"))
    assert view.table.texts()[0][1:3] == ["the device's own", "Permanent"]
    assert view.tabs.tabText(0) == "VCRs: 4 used, 28 free"
