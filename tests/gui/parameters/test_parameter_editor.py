import math
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fbconfig.online.live.audit import read_log
from fbconfig.project import edits
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.demo import demo_project
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.parameters import live_values
from fbconfig_app.gui.parameters.live import open_live_device
from fbconfig_app.gui.parameters.rows import DEVICE_COLUMN, PROJECT_COLUMN, Rejected
from tests.support.gui import click, click_row, dialog, fill, go_online, press, settle, type_into, wait_until
from tests.support.parameters import cell_editor, editor_of, enter, pick


def settings(workbench, block):
    return workbench.document.resolved("BOILER-1").blocks[block].block.parameters


def shown(editor, name, column=PROJECT_COLUMN):
    return editor.table.item_for(name).text(column)


@pytest.mark.parametrize(
    ("name", "typed", "stored"),
    [
        ("GAIN", "2,5", 2.5),
        ("HI_LIM", "inf", math.inf),
        ("LO_LIM", "-inf", -math.inf),
        ("SP", "12.5", {"VALUE": 12.5}),
    ],
)
def test_numbers_are_typed_into_the_project(demo, name, typed, stored):
    enter(editor_of(demo, "PIC-102"), name, typed)
    assert settings(demo, "PIC-102")[name] == stored
    press(demo, "Ctrl+Z")
    assert demo.document.project == demo_project()


def test_a_value_is_edited_by_keyboard_alone(demo):
    editor = editor_of(demo, "PIC-102")
    press(demo, "Ctrl+F")
    type_into(QApplication.focusWidget(), "reset", enter=True)
    for key in ("7", "5", "Return"):
        press(demo, key)
    QApplication.processEvents()
    assert settings(demo, "PIC-102")["RESET"] == 75
    assert shown(editor, "RESET") == "75 s"
    press(demo, "Del")
    assert "RESET" not in settings(demo, "PIC-102")


@pytest.mark.parametrize(
    ("name", "typed", "why"), [("GAIN", "1,234", "could be"), ("HI_PRI", "99", "99"), ("GAIN", "", "GAIN")]
)
def test_a_bad_value_is_refused_with_its_cause(demo, name, typed, why):
    enter(editor_of(demo, "PIC-102"), name, typed)
    assert why in demo.banner.text
    assert demo.document.project == demo_project()


def test_opening_an_editor_and_leaving_it_sets_nothing(demo):
    editor = editor_of(demo, "PIC-102")
    QTest.keyClick(cell_editor(editor, "RATE"), Qt.Key.Key_Return)
    QTest.keyClick(cell_editor(editor, "SHED_OPT").view(), Qt.Key.Key_Escape)
    QApplication.processEvents()
    assert demo.document.project == demo_project()


def test_choices_channels_and_modes_are_picked_from_lists(demo):
    editor = editor_of(demo, "PI-103")
    pick(editor, "L_TYPE", "Indirect")
    pick(editor, "CHANNEL", "2: Static pressure")
    pick(editor_of(demo, "PIC-102"), "MODE_BLK", "Cas")
    block = demo.document.resolved("BOILER-1").blocks
    assert (block["PI-103"].settings["L_TYPE"], block["PI-103"].settings["CHANNEL"]) == (2, 2)
    assert block["PIC-102"].settings["MODE_BLK"] == {"TARGET": Mode.Cas | Mode.Auto}


def test_bits_are_ticked_and_a_unit_is_searched_for(demo):
    editor = editor_of(demo, "PIC-102")
    cell_editor(editor, "CONTROL_OPTS")
    click(dialog(demo), "Direct acting")
    click(dialog(demo), "OK")
    cell_editor(editor, "PV_SCALE.UNITS_INDEX")
    type_into(dialog(demo).search, "MPa", enter=True)
    assert settings(demo, "PIC-102")["CONTROL_OPTS"] == ["Direct acting"]
    assert settings(demo, "PIC-102")["PV_SCALE"] == {
        "EU_100": 16,
        "EU_0": 0,
        "UNITS_INDEX": "MPa",
        "DECIMAL": 2,
    }
    assert shown(editor, "SP_HI_LIM") == "14 MPa"


def test_a_date_has_its_own_editor(demo):
    cell_editor(editor_of(demo, "FT-101.TB1"), "SENSOR_CAL_DATE")
    asked = dialog(demo)
    asked.field.setDateTime(asked.field.dateTimeFromText("2025-03-04 05:06:07"))
    click(asked, "OK")
    assert settings(demo, "FT-101.TB1")["SENSOR_CAL_DATE"] == "2025-03-04T05:06:07"


def test_set_implied_wired_and_shipped_values_look_different(demo):
    editor = editor_of(demo, "FIC-101")
    rows = {
        name: editor.table.item_for(name).row.cells for name in ("GAIN", "SHED_OPT", "IN", "RATE", "PV_SCALE")
    }
    assert len({cells[PROJECT_COLUMN].icon for cells in rows.values()}) == 4
    assert shown(editor, "IN") == "FI-101.OUT"
    assert (rows["PV_SCALE"][-1].text, rows["GAIN"][-1].text) == ("OOS", "")


def test_one_edit_goes_to_several_blocks_in_one_step(demo):
    demo.selection.set(Node(Kind.BLOCK, "BOILER-1", name) for name in ("FIC-101", "PIC-102", "LIC-101"))
    demo.commands["edit-together"].trigger()
    editor = demo.views.current.editor
    assert shown(editor, "GAIN") == "Differs"
    enter(editor, "GAIN", "3")
    assert [settings(demo, name)["GAIN"] for name in ("FIC-101", "PIC-102", "LIC-101")] == [3, 3, 3]
    assert demo.document.history.count() == 1


def test_a_preset_keeps_what_the_engineer_set(demo):
    click(demo.navigate("FIC-101"), "Presets")
    dialog(demo).use.setCurrentText("A cascade's secondary")
    click(dialog(demo), "Apply")
    now = settings(demo, "FIC-101")
    assert (now["GAIN"], now["BKCAL_HYS"], now["DV_LO_LIM"]) == (1.5, 0.5, -math.inf)
    assert now["STATUS_OPTS"] == ["Target Man if IN bad", "Next permitted mode if CAS_IN bad"]


def test_a_setting_that_the_type_lacks_is_shown_and_can_be_removed(demo):
    block = demo.document.resolved("BOILER-1").blocks["PI-103"].block
    odd = replace(block, parameters={**block.parameters, "GAINN": 2})
    demo.edit_segment("Odd", "BOILER-1", lambda segment: edits.with_block(segment, "PT-103", "AI1", odd))
    editor = editor_of(demo, "PI-103.GAINN")
    assert editor.table.selected_key() == Rejected("GAINN")
    click(editor, "Unset")
    assert demo.document.project == demo_project()


def test_values_are_copied_either_way_between_project_and_device(demo):
    live = go_online(demo).segment.device("PV-102").block("PID1").values
    editor = editor_of(demo, "PIC-102")
    assert (shown(editor, "PV_SCALE"), shown(editor, "PV_SCALE", DEVICE_COLUMN)) == (
        "0 to 16 bar",
        "0 to 100 %",
    )
    click_row(editor.table, "PV_SCALE")
    click(editor, "Write to the device…")
    settle(demo)
    assert live["PV_SCALE"]["EU_100"] == 100
    click(dialog(demo), "Write")
    wait_until(lambda: shown(editor, "PV_SCALE", DEVICE_COLUMN) == "0 to 16 bar")
    assert len(read_log()) == 1
    click_row(editor.table, "RESET")
    click(editor, "Take into the project")
    assert settings(demo, "PIC-102")["RESET"] == live["RESET"] != 5


def test_a_write_that_needs_a_mode_says_so_and_puts_the_mode_back(demo):
    live = go_online(demo).segment.device("PT-103").block("AI1").values
    editor = editor_of(demo, "PI-103")
    pick(editor, "MODE_BLK", "Auto", DEVICE_COLUMN)
    settle(demo)
    click(dialog(demo), "Write")
    settle(demo)
    enter(editor, "XD_SCALE.EU_100", "50", DEVICE_COLUMN)
    settle(demo)
    assert "out of service meanwhile, and then goes back to Auto." in dialog(demo).process.effects.text()
    click(dialog(demo), "Write")
    settle(demo)
    assert (live["XD_SCALE"]["EU_100"], live["MODE_BLK"]["TARGET"]) == (50, Mode.Auto)


def test_a_visitor_cannot_start_a_write(demo):
    bus = go_online(demo, read_only=True)
    assert cell_editor(editor_of(demo, "PIC-102"), "GAIN", DEVICE_COLUMN) is None
    assert "visitor" in demo.banner.text and bus.writes == 0


def test_a_silent_devices_values_look_stale_and_are_not_copied(demo):
    device = go_online(demo).segment.device("PV-102")
    editor = editor_of(demo, "PIC-102.GAIN")
    device.set_power(False)
    editor.live.read_again()
    wait_until(lambda: editor.banner.text)
    assert "PV-102" in editor.banner.text and demo.connection.online
    assert editor.table.item_for("GAIN").row.cells[DEVICE_COLUMN].tone == "disabled"
    assert not editor.to_project.isEnabled() and not editor.to_device.isEnabled()


def test_a_live_device_is_configured_and_tagged_without_its_project(demo):
    live = go_online(demo).segment.device("PT-103")
    open_live_device(demo, 0xF3)
    settle(demo)
    view = demo.views.current
    view.menus.show_other()
    QTest.mouseClick(view.blocks, Qt.MouseButton.LeftButton, pos=view.blocks.tabRect(2).center())
    wait_until(lambda: view.editor.live.reading and view.editor.table.item_for("PV_FTIME"))
    assert view.editor.table.isColumnHidden(PROJECT_COLUMN)
    enter(view.editor, "PV_FTIME", "1,5", DEVICE_COLUMN)
    settle(demo)
    click(dialog(demo), "Write")
    settle(demo)
    click(view, "Block tag")
    fill(dialog(demo), "Tag", "BENCH-AI")
    click(dialog(demo), "Review…")
    settle(demo)
    click(dialog(demo), "Write")
    wait_until(lambda: view.blocks.tabText(2) == "AI1 · BENCH-AI")
    assert live.block("BENCH-AI").values["PV_FTIME"] == 1.5
    assert demo.document.project == demo_project()


def test_a_write_is_refused_when_another_device_has_taken_the_address(demo):
    bus = go_online(demo)
    enter(editor_of(demo, "PI-103"), "PV_FTIME", "2", DEVICE_COLUMN)
    settle(demo)
    bus.segment.remove_device(bus.segment.device("PT-103"))
    bus.segment.add_device(demo.document.library.get("594543/0003/020201"), "PT-103", 0xF3)
    bus.segment.advance(10)
    click(dialog(demo), "Write")
    settle(demo)
    assert "PT-103 has changed since the plan was made" in demo.banner.text and bus.writes == 0


def test_a_time_in_ticks_also_shows_its_seconds(demo):
    assert shown(editor_of(demo, "FT-101.RB"), "SHED_RCAS") == "640000 (20 s)"


def test_values_appear_as_they_arrive_and_those_in_view_come_first(demo, monkeypatch):
    monkeypatch.setattr(live_values, "BATCH_SECONDS", 0)
    editor = editor_of(demo, "PIC-102.BKCAL_HYS")
    arrivals = []

    def note():
        if reading := editor.live.arriving:
            arrivals.append(
                (list(reading.values), editor.live.can_write, shown(editor, "ST_REV", DEVICE_COLUMN))
            )

    editor.live.changed.connect(note)
    go_online(demo)
    wait_until(lambda: editor.live.reading, 30)
    in_view, order = editor.live.in_view - {"ST_REV"}, list(editor.live.reading.values)
    assert arrivals[0] == (["ST_REV"], True, "0")
    assert 3 < len(in_view) < len(order) - 10
    assert max(map(order.index, in_view)) <= len(in_view) + 1 < len(arrivals)


def test_a_value_that_is_typed_while_the_others_arrive_is_written_whole(demo, monkeypatch):
    monkeypatch.setattr(live_values, "BATCH_SECONDS", 0)
    editor, keys = editor_of(demo, "PIC-102.GAIN"), list("1.25")

    def type_one():
        if editor.live.arriving and keys and len(editor.live.arriving.values) % 9 == 1:
            field = editor.table.indexWidget(editor.table.currentIndex())
            if not field:
                editor.table.setCurrentItem(editor.table.item_for("GAIN"), DEVICE_COLUMN)
            QTest.keyClicks(field or editor.table, keys.pop(0))

    editor.live.changed.connect(type_one)
    live = go_online(demo).segment.device("PV-102")
    wait_until(lambda: editor.live.reading, 30)
    QTest.keyClick(editor.table.indexWidget(editor.table.currentIndex()), Qt.Key.Key_Return)
    settle(demo)
    click(dialog(demo), "Write")
    settle(demo)
    assert live.block("PID1").values["GAIN"] == 1.25


def test_the_rest_of_a_number_whose_first_key_was_refused_opens_no_editor(demo):
    go_online(demo)
    editor = editor_of(demo, "PIC-102.GAIN")
    editor.table.setCurrentItem(editor.table.item_for("GAIN"), DEVICE_COLUMN)
    editor.live.problem = "No answer."
    QTest.keyClicks(editor.table, "1")
    editor.live.problem = ""
    QTest.keyClicks(editor.table, ".5")
    assert editor.table.indexWidget(editor.table.currentIndex()) is None
    assert cell_editor(editor, "GAIN", DEVICE_COLUMN) is not None
