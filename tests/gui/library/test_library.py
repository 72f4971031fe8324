import pytest
from PySide6.QtCore import QMimeData, QPoint, QUrl

from fbconfig.library.store.library import Library
from fbconfig.project.model import Project, Segment
from fbconfig_app.gui.frame.nodes import device_type_from_mime
from tests import DATA
from tests.support.gui import click, click_row, dialog, drop, settle, type_into

SAMPLE = DATA / "samples/FFFFFF/00A1"
KEY = "FFFFFF/00A1/010101"


@pytest.fixture
def panel(workbench):
    workbench.document.adopt(Project("Plant", segments=(Segment("SEG-01"),)))
    settle(workbench)
    return workbench.docks.show("library")


def drop_files(workbench, widget, *paths):
    mime = QMimeData()
    mime.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    assert drop(widget, mime, QPoint(20, 20))
    settle(workbench)


def test_a_dropped_folder_is_added_and_shown(workbench, panel):
    drop_files(workbench, panel.tree.viewport(), SAMPLE)
    browser = workbench.views.current
    assert "5 files added" in workbench.banner.text
    assert ["Example Instruments"] in panel.tree.texts()
    assert browser.title.text() == "Example level transmitter"
    assert [row[0] for row in browser.blocks.texts()] == ["RB", "TB1", "AI1", "AI2"]
    assert ["Link objects", "12"] in browser.limits.texts()
    assert [row[0] for row in browser.files.texts()] == ["010101.cff", "0101.ff5", "0101.sy5"]
    type_into(browser.search, "electronics temp")
    assert [row[0] for row in browser.parameters.texts()] == ["TB1", "ELECTRONICS_TEMP"]
    assert "-40 to 85" in browser.parameters.texts()[1]
    click(browser, "Remove…")
    click(dialog(workbench), "Remove")
    assert panel.tree.item_for(KEY) is None and browser.title.text() != "Example level transmitter"


def test_a_broken_file_is_named_and_a_clash_is_asked_about(workbench, panel, tmp_path):
    text = (SAMPLE / "010101.cff").read_bytes()
    (tmp_path / "bad.cff").write_bytes(text.replace(b"[SM Capability]", b"[SM"))
    (tmp_path / "new.cff").write_bytes(text.replace(b"Example Instruments", b"<b>Renamed</b>"))
    drop_files(workbench, panel, tmp_path / "bad.cff")
    assert "bad.cff, line" in workbench.banner.text
    drop_files(workbench, panel, SAMPLE / "010101.cff")
    for answer, vendor in (
        ("Keep the old, add the rest", "Example Instruments"),
        ("Replace", "<b>Renamed</b>"),
    ):
        drop_files(workbench, workbench.views.current, tmp_path / "new.cff")
        click(dialog(workbench), answer)
        settle(workbench)
        assert Library().get(KEY).vendor == vendor and [vendor] in panel.tree.texts()


def test_a_type_is_found_dragged_and_added(workbench, panel):
    key = "000320/0017/010101"
    type_into(panel.tree.search, "fsm")
    assert len(panel.tree.texts()) == 2
    assert device_type_from_mime(panel.tree.mimeData([panel.tree.item_for(key)])) == key
    click_row(panel.tree, key, double=True)
    dialog(workbench).accept()
    assert [device.type for device in workbench.document.project.segments[0].devices] == [key]
