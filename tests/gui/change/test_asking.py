import threading

import pytest
from PySide6.QtWidgets import QDialog, QLabel

from fbconfig.online.change.change import Change
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.change.writes import plan_write, plan_writes, project_edit
from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.change.wording import error_text
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_drivers.simulator import Trait
from tests.support.gui import click, dialog, go_online, press, settle
from tests.support.gui_online import carry_out
from tests.support.gui_online import plan as plan_download

REVERSED = ("PIC-102.GAIN", -1)


def ask(workbench, name, value, **options):
    def plan(session, progress):
        return plan_writes(session, [plan_write(session, name, value)])

    ask_and_execute(workbench, plan, **options)
    settle(workbench)


def values(bus, tag):
    return bus.segment.device("PV-102").block(tag).values


def test_a_change_is_shown_and_made_only_after_the_yes(demo, running):
    results = []
    ask(demo, "PIC-102.GAIN", 2, then=results.append)
    asked = dialog(demo)
    assert asked.windowTitle() == "Write to PIC-102" and ["PIC-102.GAIN", "1", "2"] in asked.table.texts()
    assert asked.process.effects.text() == "No block stops, and no valve moves."
    assert values(running, "PIC-102")["GAIN"] == 1
    click(asked, "Write")
    settle(demo)
    assert values(running, "PIC-102")["GAIN"] == 2
    assert results[0].text == "Written to PIC-102." and results[0].text in demo.banner.text


@pytest.mark.parametrize(
    ("way", "mode", "last_line"),
    [("Leave the valves in Man", Mode.Man, "No valve moves."), ("Let the valves move", Mode.Cas, "may move")],
)
def test_a_change_with_risks_waits_for_a_choice(demo, running, way, mode, last_line):
    ask(demo, *REVERSED, unasked_on_simulator=True)
    asked = dialog(demo)
    assert "PY-102 may move" in asked.process.risks.text()
    assert not asked.go.isEnabled() and not any(each.isChecked() for each in asked.process.ways.values())
    click(asked, way)
    text, look = asked.process.effects.lines[-1]
    assert last_line in text and (look == "error") == (mode is Mode.Cas)
    click(asked, "Write")
    settle(demo)
    assert values(running, "PIC-102")["GAIN"] == -1
    assert values(running, "PY-102")["MODE_BLK"]["TARGET"] & ~Mode.Auto == mode


def test_enter_does_not_agree_to_a_risk(demo, running):
    ask(demo, *REVERSED)
    click(dialog(demo), "Let the valves move")
    press(demo, "Return")
    settle(demo)
    assert values(running, "PIC-102")["GAIN"] == 1


def test_a_write_without_risks_may_go_unasked_on_the_simulator(demo, running):
    ask(demo, "PIC-102.SP.VALUE", 7, unasked_on_simulator=True)
    assert values(running, "PIC-102")["SP"]["VALUE"] == 7 and not demo.findChildren(QDialog)


def test_a_refused_plan_is_a_message(demo, running):
    errors = []
    ask(demo, "PIC-102.ST_REV", 2, failed=errors.append)
    assert "read-only" in demo.banner.text and len(errors) == 1 and not demo.findChildren(QDialog)


def test_the_bus_is_read_on_its_own_thread_and_the_edit_is_a_step_of_undo(demo, running, monkeypatch):
    threads, read = set(), running.read
    monkeypatch.setattr(running, "read", lambda *a: (threads.add(threading.current_thread()), read(*a))[1])

    def plan(session, progress):
        writes = [plan_write(session, *REVERSED)]
        change = plan_writes(session, writes)

        def work(run):
            result = change.work(run)
            result.edit = project_edit(session, writes)
            return result

        return Change(session, "Reverse PIC-102", work, change.edits)

    def gain():
        return demo.document.resolved("BOILER-1").blocks["PIC-102"].settings["GAIN"]

    ask_and_execute(demo, plan)
    settle(demo)
    click(dialog(demo), "Leave the valves in Man")
    assert gain() == 1
    click(dialog(demo), "Write")
    settle(demo)
    assert gain() == -1 and "not saved yet" in demo.banner.text
    assert threads and threading.main_thread() not in threads
    demo.document.history.undo()
    assert gain() == 1


def test_a_refusal_for_the_mode_brings_a_plan_with_the_block_stopped(demo, running):
    device = running.segment.device("PT-102")
    device.traits |= {Trait.STOPPED_SETTINGS}
    ask(demo, "PT-102.RB.SHED_RCAS", 32_000)
    click(dialog(demo), "Write")
    settle(demo)
    asked = dialog(demo)
    assert "refused a write" in asked.summary.text and "PY-102 is held in Man" in asked.process.effects.text()
    assert device.resource.values["SHED_RCAS"] != 32_000
    click(asked, "Write")
    settle(demo)
    assert device.resource.values["SHED_RCAS"] == 32_000


def test_after_a_download_the_window_knows_the_blocks_by_their_new_tags(demo):
    go_online(demo)
    assert demo.connection.session.block("PV-102.PID1").name == "PV-102.PID1"
    carry_out(asked := plan_download(demo))
    click(asked, "Close")
    ask(demo, "PV-102.PID1.GAIN", 2)
    assert dialog(demo).windowTitle() == "Write to PIC-102"


def test_man_is_not_promised_to_keep_a_valve_whose_device_stops(demo, running):
    demo.selection.set([Node(Kind.DEVICE, "BOILER-1", "PV-102")])
    demo.commands["decommission"].trigger()
    settle(demo)
    assert "PY-102 may move even so." in [label.text() for label in dialog(demo).findChildren(QLabel)]


def test_a_way_on_that_cannot_work_is_not_offered(demo, running):
    ask(demo, "PV-102.RB.WRITE_LOCK", "Locked")
    click(dialog(demo), "Write")
    settle(demo)
    ask(demo, "PI-102.L_TYPE", "Indirect")
    ways = dialog(demo).process.ways
    assert not ways[Consent.LEAVE_MANUAL].isEnabled() and ways[Consent.ALLOW_MOVES].isEnabled()


def test_a_refusal_after_the_yes_names_no_option_of_the_commands():
    error = WouldMoveError(["As things stand now, PY-102 may move too."], [])
    assert error_text(error) == "As things stand now, PY-102 may move too.\nNothing was written."
