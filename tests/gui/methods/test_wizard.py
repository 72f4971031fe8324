import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.methods.wizard import open_method
from tests.support.gui import click, click_row, dialog, go_online, settle, type_into, wait_until
from tests.support.gui_online import adopt, carry_out, plan
from tests.support.methods import positioner_files

BENCH = """
format = 1
name = "Bench"
[[segments]]
name = "S-1"
[[segments.devices]]
tag = "FV-1"
type = "FFFFFF/0001/010101"
address = 0x20
"""
METHODS = """
METHOD ask { LABEL "<b>Ask</b>"; DEFINITION {
    int choice;
    add_abort_method(ITEM_ID(sorry));
    select_from_menu("<i>Which?</i>", 0, 0, 0, "R&D;Plant", &choice);
    edit_device_value("Unit %{choice}:", 0, 0, 0, ITEM_ID(PARAM.ALERT_KEY), 0);
    edit_device_value("Command:", 0, 0, 0, ITEM_ID(PARAM.TRAVEL_CAL_COMMAND), 0);
    send_all_values();
    display_message("All is well.", 0, 0, 0);
} }
METHOD sorry { DEFINITION { get_acknowledgement("Sorry.", 0, 0, 0); display_message("Bye.", 0, 0, 0); } }
METHOD look { DEFINITION { for (;;) delayfor(1, "At %{PARAM.TRAVEL_POSITION}", 0, 0, 0); } }
"""


def asked(wizard, text):
    wait_until(lambda: wizard.question is not None and text in wizard.question.text)
    wait_until(lambda: text in wizard.transcript.toPlainText())


def ended(wizard):
    wait_until(lambda: wizard.stage is Stage.ENDED)
    settle(wizard.workbench)
    return wizard.transcript.toPlainText()


def test_the_demos_valve_is_calibrated_once_its_moves_are_allowed(demo, running):
    demo.commands.all["method"].action.trigger()
    settle(demo)
    assert ["FV-101", "TB1", "Travel calibration"] in [row[:3] for row in dialog(demo).table.texts()]
    click_row(dialog(demo).table, 0)
    click(dialog(demo), "Open")
    settle(demo)
    wizard = dialog(demo)
    assert not wizard.go.isEnabled()
    assert wizard.judged.risks[0].startswith("FY-101 may move")
    click(wizard, "Let the valves move")
    click(wizard, "Start")
    asked(wizard, "Keep hands away")
    click(wizard, "Next")
    assert "The stops are at 11.5 %" in ended(wizard)
    assert wizard.transcript.toPlainText().count("the valve is at") == 1
    assert ["STOP_OPEN", "0", "88.25"] in wizard.values.texts()
    assert demo.document.project.records[-1].details["method"] == "Travel calibration"
    assert wizard.certificate.isVisible() and wizard.certificate.record == demo.document.project.records[-1]


@pytest.fixture
def bench(workbench, home):
    folder = home / "library/FFFFFF/0001"
    folder.mkdir(parents=True)
    for name, data in positioner_files(METHODS).items():
        (folder / name).write_bytes(data)
    adopt(workbench, BENCH)
    return workbench


def started(workbench, name="ask"):
    wizard = open_method(workbench, "FV-1.TB1", name)
    settle(workbench)
    click(wizard, "Start")
    return wizard


def test_a_plan_knows_the_tags_that_a_download_has_just_given(demo):
    go_online(demo)
    assert "FY-101" not in [block.name for block in demo.connection.session.blocks()]
    carry_out(plan(demo))
    assert "FY-101" in [block.name for block in demo.connection.session.blocks()]


def test_options_and_values_are_asked_and_a_refused_write_is_shown(bench):
    block = go_online(bench).segment.device("FV-1").block("TB1")
    wizard = started(bench)
    asked(wizard, "<i>Which?</i>")
    click(wizard, "Next")
    assert wizard.summary.text == "Choose one of the options."
    click(wizard, "Plant")
    click(wizard, "Next")
    asked(wizard, "Unit 2:")
    type_into(wizard.input.field, "300", enter=True)
    assert "does not fit" in wizard.summary.text
    type_into(wizard.input.field, "7", enter=True)
    asked(wizard, "Command:")
    QTest.keyClick(wizard.input.field, Qt.Key.Key_Down)
    click(wizard, "Next")
    text = ended(wizard)
    assert text.index("Find the stops to FV-1.TB1.TRAVEL_CAL_COMMAND was refused") < text.index(
        "All is well."
    )
    assert "Not all that it tried was done" in wizard.summary.text
    assert (block.values["ALERT_KEY"], block.target) == (7, Mode.Auto)


def test_after_a_cancel_the_abort_method_has_its_say(bench):
    go_online(bench)
    wizard = started(bench)
    asked(wizard, "Which?")
    wizard.close()
    asked(wizard, "Sorry.")
    click(wizard, "Next")
    assert ended(wizard).endswith("Bye.")
    assert wizard.isVisible()
    assert "aborted" in wizard.summary.text


def test_closing_the_window_aborts_a_method_that_waits(bench):
    go_online(bench)
    wizard = started(bench)
    asked(wizard, "Which?")
    bench.may_close = lambda: True
    bench.close()
    wait_until(lambda: wizard.transcript.toPlainText().endswith("Bye."))


def test_a_visitor_may_only_look_and_can_cancel_a_delay(bench):
    go_online(bench, read_only=True)
    refused = open_method(bench, "FV-1.TB1", "ask")
    settle(bench)
    assert "visitor" in refused.notes.text()
    click(refused, "Close")
    wizard = open_method(bench, "FV-1.TB1", "look")
    wait_until(lambda: "At 0" in wizard.transcript.toPlainText())
    click(wizard, "Cancel")
    ended(wizard)
    assert wizard.summary.text == "The method was aborted. It was cancelled."
