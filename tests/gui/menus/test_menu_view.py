import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from fbconfig.project.storage.text import loads
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.menus.dials import Dial
from fbconfig_app.gui.menus.form import ImageView
from fbconfig_app.gui.menus.grid import GridView
from fbconfig_app.gui.menus.plots import ChartPlot, GraphPlot
from fbconfig_app.gui.parameters.live import open_live_device
from tests.support.gui import click, click_row, dialog, go_online, settle, type_into, wait_until
from tests.support.menus import PROJECT, add_sample


@pytest.fixture
def window(make_workbench):
    add_sample()
    workbench = make_workbench()
    workbench.files.show(loads(PROJECT))
    return workbench


def online(window, **options):
    return go_online(window, **options).segment.device("PT-1").block("TB1").values


def rest(window):
    for _ in range(3):
        settle(window)


def open_menu(window, browser, title):
    rest(window)
    click_row(browser.tree, next(item.row.key for item in browser.tree.all_items() if item.text(0) == title))
    rest(window)
    return browser


def menus_at(window, title, name="CELL"):
    return open_menu(window, window.navigate(name).menus.browser, title)


def boxes(browser):
    return {str(box.field.spot.place): box for box in browser.form.boxes()}


def widget(browser, sort):
    return next(each for each in browser.form.everything() if isinstance(each, sort))


def choose(box, text):
    box.editor.setCurrentIndex(box.editor.findText(text))
    box.editor.activated.emit(box.editor.currentIndex())


def settings(window):
    return window.document.segment("S").devices[0].blocks["TB1"].parameters


def write(window, browser):
    click(browser, "Apply to the device…")
    rest(window)
    asked = dialog(window)
    wait_until(lambda: asked.stage is Stage.PLANNED)
    return asked


def test_offline_edits_are_gathered_and_are_one_step_of_undo(window):
    browser = menus_at(window, "Setup")
    assert [browser.form.tabs.tabText(n) for n in range(3)] == ["Basics", "Trim", "Tank curve"]
    choose(boxes(browser)["APPLICATION"], "Flow")
    assert "DENSITY" not in boxes(browser) and browser.form.tabs.count() == 2
    type_into(boxes(browser)["DAMPING"].editor, "1,3", enter=True)
    type_into(boxes(browser)["FLOW_CUTOFF"].editor, "2")
    assert boxes(browser)["DAMPING"].editor.text() == "1.5" and not settings(window)
    type_into(boxes(browser)["PRIMARY_VALUE_RANGE.EU_100"].editor, "5")
    click(browser, "Apply to the project")
    scale = {"PRIMARY_VALUE_RANGE": {"EU_100": 5}}
    assert settings(window) == {"APPLICATION": "Flow", "DAMPING": 1.5, "FLOW_CUTOFF": 20, **scale}
    assert boxes(browser)["FLOW_CUTOFF"].editor.text() == "2" and not browser.apply.isEnabled()
    window.document.history.undo()
    assert not settings(window) and boxes(browser)["DAMPING"].editor.text() == ""


def test_a_refused_text_stays_says_why_and_keeps_the_page(window):
    browser = menus_at(window, "Setup")
    type_into(boxes(browser)["DAMPING"].editor, "-4", enter=True)
    assert "below its minimum" in browser.banner.text
    click(browser, "Apply to the project")
    open_menu(window, browser, "Health")
    assert boxes(browser)["DAMPING"].editor.text() == "-4" and not settings(window)
    QTest.keyClick(boxes(browser)["DAMPING"].editor, Qt.Key.Key_Escape)
    assert boxes(browser)["DAMPING"].editor.text() == "" and not browser.apply.isEnabled()


def test_edits_that_are_not_applied_are_named_when_the_tab_closes(window):
    type_into(boxes(menus_at(window, "Setup"))["DENSITY"].editor, "900", enter=True)
    window.views.close_view(window.views.current)
    assert "1 edit of PT-1 not applied: TB1.DENSITY" in window.banner.text


def test_one_search_covers_the_menus_and_the_table(window):
    view = window.navigate("CELL")
    browser = view.menus.browser
    assert browser.isVisible() and not view.editor.isVisible()
    type_into(view.editor.search, "test progress", enter=True)
    assert browser.title.text() == "Diagnose › Health" and "TEST_PROGRESS" in boxes(browser)
    type_into(view.editor.search, "alert_key", enter=True)
    assert view.editor.isVisible() and view.editor.table.selected_key() == "ALERT_KEY"
    type_into(view.editor.search, "damping")
    assert view.menus.tabs.tabText(0) == "Menus (1)"
    assert not window.navigate("PT-1.AI1").menus.tabs.isVisible()


def test_a_device_opens_on_its_menus_with_the_table_one_click_away(window):
    browser = menus_at(window, "Extras", "PT-1")
    click(browser, "Note")
    assert browser.title.text().endswith("Extras › Note") and "NOTE_TO_SELF" in boxes(browser)
    click(browser, "Back")
    assert widget(browser, ImageView).pixmap.width() == 48
    click(window.views.current, "Parameters")
    assert window.views.current.node.name == "CELL" and window.views.current.editor.isVisible()


def test_online_edits_are_shown_first_and_written_as_one_change(window):
    held = online(window)
    browser = menus_at(window, "Setup")
    type_into(boxes(browser)["DAMPING"].editor, "2.2")
    held["TAG_DESC"], held["ST_REV"] = b"Changed meanwhile".ljust(32), held["ST_REV"] + 1
    browser.device.poller.poll()
    rest(window)
    assert boxes(browser)["DAMPING"].editor.text() == "2.2"
    boxes(browser)["DAMPING"].commit()
    assert browser.apply.isEnabled()  # while the edit's action still runs, or a click on it would be lost
    open_menu(window, browser, "Extras")
    grid = widget(browser, GridView).table
    click_row(grid, 1, 2, double=True)
    type_into(grid.indexWidget(grid.currentIndex()), "40", enter=True)
    rest(window)
    assert widget(browser, GraphPlot).lines[0].yData[1] == 40
    click(write(window, browser), "Cancel")
    assert held["DAMPING"] == 0 and "2 edits" in browser.pending.text()
    click(write(window, browser), "Write")
    wait_until(lambda: not browser.apply.isEnabled())
    rest(window)
    assert (held["DAMPING"], held["CURVE_OUT"][1]) == (2, 40) and not settings(window)
    assert grid.texts()[1] == ["2", "0", "40"]


def test_charts_follow_the_device_and_only_their_page_is_read(window):
    held = online(window)
    browser = menus_at(window, "Live values")
    held["PRIMARY_VALUE"] = {"STATUS": 0x80, "VALUE": 7.5}
    chart, dial = widget(browser, ChartPlot), widget(browser, Dial)
    wait_until(lambda: 7.5 in list(chart.lines[0].yData if chart.lines[0].yData is not None else ()))
    assert dial.share(dial.needles[0]) == 7.5 / 8 and browser.grab().width()
    assert browser.device.poller.timer.interval() == 500
    read = {name for _, name in browser.device.sheet.in_view}
    assert read == {"PRIMARY_VALUE", "PRIMARY_VALUE_RANGE", "SENSOR_TEMP"}
    assert window.views.current.editor.live.reading is None


def test_a_visitor_at_the_bench_gets_the_menus_and_no_editors(window):
    online(window, read_only=True)
    open_live_device(window, 0x20)
    rest(window)
    view = window.views.current
    browser = open_menu(window, view.menus.browser, "Setup")
    assert all(isinstance(box.editor, QLabel) for box in browser.form.boxes())
    assert boxes(browser)["DAMPING"].editor.text() == "0 s"
    view.menus.tabs.setCurrentIndex(1)
    assert view.editor.isVisible() and view.editor.live.address.slot == "TB1"


def test_a_method_waits_for_the_edits_and_then_runs_in_its_own_block(window):
    online(window)
    browser = menus_at(window, "Setup", "PT-1")
    type_into(boxes(browser)["DAMPING"].editor, "3", enter=True)
    rest(window)
    click(browser, "Guided setup…")
    assert "Apply or discard" in browser.banner.text
    click(browser, "Discard")
    open_menu(window, browser, "Device").form.tabs.setCurrentIndex(1)
    click(browser, "Self-test…")
    wait_until(lambda: dialog(window).stage is Stage.PLANNED)
    assert "PT-1.TB1" in dialog(window).windowTitle()


def test_edits_outlast_a_silent_device_and_a_look_at_the_project_but_not_another_device(window):
    segment = go_online(window).segment
    browser = menus_at(window, "Setup")
    type_into(boxes(browser)["DAMPING"].editor, "3", enter=True)
    rest(window)
    (first := segment.device("PT-1")).set_power(False)
    browser.device.poller.poll()
    rest(window)
    assert (
        "PT-1" in browser.stale.text and not browser.apply.isEnabled() and "1 edit" in browser.pending.text()
    )
    browser.values_of.setCurrentIndex(1)
    browser.values_of.activated.emit(1)
    assert "Still waiting for the device: 1 edit" in browser.pending.text()
    segment.add_device(first.type, "PT-1", 0x21)
    segment.advance(30)
    browser.values_of.setCurrentIndex(0)
    browser.values_of.activated.emit(0)
    rest(window)
    assert "Another device answers now. 1 edit of PT-1 not applied" in window.banner.text
