import subprocess
import sys
import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QApplication
from shiboken6 import isValid

from fbconfig.errors import InputError
from fbconfig.project.model import Device, Loop, Project, Segment
from fbconfig_app.gui.frame.arrangement import CONTEXT_MENU, MENUS, TOOLBAR
from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.nodes import PROJECT, Kind, Node, follow
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.widgets import Cell, Label, NumberField, ProgressList, Row, Table
from tests.support.gui import click, dialog, go_online, settle, type_into, wait_until

TWO = Project("Plant", segments=(Segment("A"), Segment("B")))


def test_background_work_hands_its_result_to_the_interface_thread(workbench):
    seen = []
    workbench.tasks.run(lambda _: threading.get_ident(), lambda i: seen.append((i, threading.get_ident())))
    settle(workbench)
    assert seen[0][0] != seen[0][1] == threading.get_ident()


def test_cancel_stops_the_work_behind_a_task_dialog(workbench):
    def work(progress):
        while True:
            progress.check()
            threading.Event().wait(0.005)

    workbench.run_dialog("Waiting", work)
    click(dialog(workbench), "Cancel")
    settle(workbench)
    assert workbench.banner.text == "Cancelled."


def test_a_tab_follows_a_rename_and_its_undo(workbench):
    def renamed(project):
        return replace(project, segments=(project.segments[0], Segment("C")))

    workbench.views.add("x", "X", lambda n: View(workbench, n), kind=Kind.SEGMENT, icon="lan", menu=Menu.VIEW)
    workbench.document.adopt(TWO)
    workbench.views.open("x", Node(Kind.SEGMENT, "B"))
    workbench.edit("Rename", renamed)
    assert workbench.views.tabText(workbench.views.currentIndex()) == "C · X"
    workbench.document.history.undo()
    assert workbench.views.current.node == Node(Kind.SEGMENT, "B")


def test_a_deleted_node_is_not_mistaken_for_its_neighbour():
    before = Segment("A", devices=(Device("T1", "t"), Device("T2", "t")), loops=(Loop("L"),))
    after = replace(before, devices=before.devices[1:], loops=(Loop("M"),))
    projects = Project(segments=(before,)), Project(segments=(after,))
    assert follow(Node(Kind.DEVICE, "A", "T1"), *projects) is None
    assert follow(Node(Kind.LOOP, "A", "L"), *projects) == Node(Kind.LOOP, "A", "M")


@pytest.mark.parametrize(("text", "number"), [("1,5", 1.5), ("1.5", 1.5), ("0x10", 16), ("-2e1", -20)])
def test_a_number_field_takes_commas_points_and_hex(qtbot, text, number):
    qtbot.addWidget(field := NumberField("Length"))
    seen = []
    field.committed.connect(seen.append)
    type_into(field, text, enter=True)
    assert seen == [number]


@pytest.mark.parametrize("text", ["", "abc", "1,5", "nan", "11"])
def test_a_number_field_names_itself_in_a_refusal(qtbot, text):
    qtbot.addWidget(field := NumberField("Count", integer=True, maximum=10))
    type_into(field, text)
    with pytest.raises(InputError, match=r"^Count"):
        field.value()


def test_a_table_keeps_its_selection_on_the_same_key(qtbot):
    qtbot.addWidget(table := Table(["Name"]))
    table.set_rows([Row(["a"], "a"), Row(["b"], "b")])
    table.select_keys(["b"])
    table.set_rows([Row(["b"], "b"), Row([Cell("c", "error", "lan")], "c")])
    assert table.selected_keys() == ["b"]
    assert table.texts() == [["b"], ["c"]]


def test_markup_stays_text(qtbot):
    qtbot.addWidget(table := Table(["Name"]))
    table.set_rows([[Cell("x", tip="<b>bold</b>")]])
    assert "&lt;b&gt;" in table.topLevelItem(0).toolTip(0)
    assert Label("<b>bold</b>").textFormat() == Qt.TextFormat.PlainText


def test_every_command_has_its_place_and_keys_of_its_own(workbench):
    commands = workbench.commands.all
    in_menus, in_context = ({n for group in order for n in group} for order in (MENUS, CONTEXT_MENU))
    assert {name for name, command in commands.items() if command.menu} == in_menus
    assert {name for name, command in commands.items() if command.kinds} == in_context
    assert {name for group in TOOLBAR for name in group} <= in_menus
    keys = [key.toString() for command in commands.values() for key in command.action.shortcuts()]
    assert len(keys) == len(set(keys))


def test_every_view_opens_in_a_small_window_without_widening_it(demo):
    go_online(demo)
    demo.docks.show("simulator-panel")
    names = {Kind.SEGMENT: "", Kind.DEVICE: "FV-101", Kind.BLOCK: "FIC-101", Kind.LOOP: "L-101"}
    for name, kind in demo.views.kinds.items():
        view = demo.views.open(name, Node(kind, "BOILER-1", names[kind]) if kind in names else PROJECT)
        settle(demo)
        needed = demo.minimumSizeHint()
        assert needed.width() <= 1366 and needed.height() <= 720, name
        demo.views.close_view(view)


def test_the_window_starts_without_the_heavy_libraries():
    program = (
        "import sys; from fbconfig_app.cli import main; from fbconfig_app.gui import launch;"
        "launch.make_application(); launch.Workbench().show(); print(*sys.modules)"
    )
    loaded = set(subprocess.check_output([sys.executable, "-c", program], encoding="utf-8").split())
    heavy = {"typer", "sqlalchemy", "ortools", "lark", "pyqtgraph", "construct", "qtawesome", "tomlkit"}
    assert "fbconfig_app.gui.download.feature" in loaded and not loaded & heavy


def test_work_may_report_progress_while_its_dialog_is_deleted(workbench):
    for _ in range(30):
        bars = ProgressList()
        report, stop = bars.progress.report, threading.Event()

        def work(report=report, stop=stop):
            while not stop.wait(0.0001):
                report("FT-101", 1, 2, "reading")

        threads = [threading.Thread(target=work) for _ in range(4)]
        for thread in threads:
            thread.start()
        wait_until(lambda bars=bars: "FT-101" in bars.bars)
        bars.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        stop.set()
        for thread in threads:
            thread.join()
        QApplication.processEvents()
        assert not isValid(bars)
