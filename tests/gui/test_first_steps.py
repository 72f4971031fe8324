"""What a new user meets who follows the manual."""

import re
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

from fbconfig.project.storage.text import loads
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.project.device_dialogs import add_device
from tests.support.field import FLOW_LOOP
from tests.support.gui import click, dialog, go_online, press, settle, wait_until

DOCS = Path(__file__).parents[2] / "docs"


def test_every_menu_entry_that_the_manual_names_is_there(workbench):
    entries = tuple(
        f"{menu.title()} > {action.text()}".replace("&", "").rstrip("…")
        for menu in workbench.commands.menus.values()
        for action in menu.actions()
        if action.text()
    )
    text = " ".join(word for page in DOCS.rglob("*.md") for word in page.read_text(encoding="utf-8").split())
    named = re.findall(r"(?=\b((?:File|Edit|View|Design|Online|Operate|Maintain|Help) > .{,50}))", text)
    assert len(named) > 20
    assert [each for each in named if not each.startswith(entries)] == []


def test_the_bench_can_be_rehearsed_with_no_project(workbench):
    workbench.commands["bench"].trigger()
    asking = dialog(workbench)
    asking.device_type.setCurrentText("EJA (594543/0003/020201)")
    click(asking, "Connect")
    wait_until(lambda: workbench.views.count() == 2)
    settle(workbench)
    assert workbench.views.tabText(workbench.views.currentIndex()).startswith("PT1001")
    assert not workbench.docks["project"].isVisible()


def test_the_keyboard_does_not_start_on_discarding_work(demo):
    demo.edit("Rename", lambda project: replace(project, name="Other"))
    demo.commands["new"].trigger()
    settle(demo)
    assert dialog(demo).focusWidget().text() == "Save"


def test_enter_commissions_the_simulator_but_not_a_real_bus(demo):
    demo.document.adopt(loads(FLOW_LOOP))
    for state, default in ((State.REAL, []), (State.SIMULATED, ["Commission"])):
        go_online(demo, "sim:?factory=1")
        demo.connection.state = state
        demo.commands["commission"].trigger()
        settle(demo)
        asking = dialog(demo)
        assert [button.text() for button in (asking.go, asking.cancel) if button.isDefault()] == default
        asking.activateWindow()
        QApplication.processEvents()
        press(demo, "Return")
        settle(demo)
        assert bool(demo.document.project.records) == (state is State.SIMULATED), demo.banner.text
        if state is State.REAL:
            assert asking.isVisible() and asking.summary.text.startswith("Enter does not confirm")
            asking.reject()


def test_a_new_device_is_tagged_after_one_of_its_type(demo):
    add_device(demo, "BOILER-1", "FFFFFF/0001/010101")
    assert dialog(demo).fields.tag.text() == "PV-103"


def test_a_loop_check_opens_on_the_measurement_of_the_selected_controller(demo):
    demo.commands["demo"].trigger()
    wait_until(lambda: "controlling" in demo.banner.text)
    demo.selection.set([Node(Kind.BLOCK, "BOILER-1", "PIC-102")])
    demo.commands["loop-check"].trigger()
    settle(demo)
    assert demo.views.current.page.form.name == "PI-102"
