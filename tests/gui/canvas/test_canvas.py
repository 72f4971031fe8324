from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QContextMenuEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fbconfig.project.edits import add_loop
from fbconfig.project.model import Loop, Project
from fbconfig_app.gui.frame.nodes import Kind, Node, nodes_to_mime
from tests.support.canvas import (
    LEFT,
    PLAIN,
    drag,
    draw_wire,
    header,
    keys,
    move,
    open_canvas,
    pin,
    press,
    release,
    unwired,
)
from tests.support.gui import click, dialog, drop, type_into
from tests.support.loops import bare_segment, wires
from tests.support.projects import flow_segment, plant

FORWARD, BACK = "FIC-101.OUT -> FY-101.CAS_IN", "FY-101.BKCAL_OUT -> FIC-101.BKCAL_IN"


@pytest.fixture
def view(workbench):
    return open_canvas(workbench, plant(2))


@pytest.fixture
def bare(workbench):
    return open_canvas(workbench, Project(segments=(unwired(flow_segment()),)))


def segment(view):
    return view.workbench.document.project.segments[0]


def dropped(view, *names, on="SEG-01", at=(300, 150)):
    mime = nodes_to_mime(Node(Kind.BLOCK, on, name) for name in names)
    return drop(view.canvas.viewport(), mime, QPoint(*at))


def menu_at(view, point):
    viewport = view.canvas.viewport()
    QApplication.sendEvent(
        viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, point, viewport.mapToGlobal(point))
    )
    return QApplication.activePopupWidget()


def choose(menu, text):
    action = next(action for action in menu.actions() if action.text().startswith(text))
    QTest.mouseClick(menu, LEFT, PLAIN, menu.actionGeometry(action).center())


def test_a_dragged_wire_brings_its_return_wire_and_undo_takes_both(bare):
    draw_wire(bare, "FIC-101.OUT", "FY-101.CAS_IN")
    assert wires(segment(bare)) == {FORWARD, BACK}
    assert "return wire" in bare.advice.text()
    keys(bare, "Ctrl+Z")
    assert segment(bare) == unwired(flow_segment())
    assert not bare.scene.wires


def test_a_wire_can_be_drawn_backwards_and_with_two_clicks(bare):
    for port in ("FIC-101.IN", "FI-101.OUT"):
        QTest.mouseClick(bare.canvas.viewport(), LEFT, PLAIN, pin(bare, port))
    assert wires(segment(bare)) == {"FI-101.OUT -> FIC-101.IN"}


def test_only_compatible_ports_light_up_and_a_refusal_says_why(view):
    press(view, pin(view, "FI-101.OUT"))
    lit = {tag: set(item.lit) for tag, item in view.scene.blocks.items()}
    assert lit == {"FI-101": set(), "FIC-101": {"CAS_IN", "FF_VAL", "TRK_VAL"}, "FY-101": set()}
    move(view, pin(view, "FIC-101.TRK_IN_D"))
    assert "takes a discrete one" in view.advice.text()
    release(view, pin(view, "FIC-101.TRK_IN_D"))
    assert "takes a discrete one" in view.advice.text()
    assert not view.workbench.document.modified
    assert view.scene.blocks["FIC-101"].lit is None


def test_escape_cancels_a_wire_and_a_move(view):
    for start, end in (
        (pin(view, "FI-101.OUT"), pin(view, "FIC-101.FF_VAL")),
        (header(view, "FY-101"), QPoint(9, 9)),
    ):
        before = view.scene.diagram
        press(view, start)
        move(view, end)
        keys(view, "Esc")
        release(view, end)
        assert view.scene.diagram == before
        assert not view.workbench.document.modified


def test_a_refresh_of_the_window_does_not_break_off_a_gesture(view):
    press(view, pin(view, "FI-101.OUT"))
    view.refresh()
    release(view, pin(view, "FIC-101.FF_VAL"))
    assert "FI-101.OUT -> FIC-101.FF_VAL" in wires(segment(view))


def test_wires_follow_a_dragged_block_and_the_move_is_one_step(view):
    x, y = view.scene.diagram.nodes["FI-101"].x, view.scene.diagram.nodes["FI-101"].y
    start = header(view, "FI-101")
    drag(view, start, start + QPoint(0, round(100 * view.canvas.zoom)))
    assert segment(view).loops[0].positions["FI-101"] == (x, y + 100)
    assert len(view.scene.diagram.wires[0].points) == 4
    assert view.workbench.document.history.count() == 1
    click(view, "Arrange")
    assert len(view.scene.diagram.wires[0].points) == 2


def test_dropped_blocks_get_tags_and_room(workbench):
    view = open_canvas(workbench, Project(segments=(add_loop(bare_segment(), Loop("F-102")),)))
    assert dropped(view, "FT-102.AI1", "FV-102.PID1", "FV-102.AO1")
    assert segment(view).loops[0].blocks == ("FI-102", "FIC-102", "FY-102")
    assert header(view, "FI-102").x() == pytest.approx(300, abs=6)
    first, second, third = (node.box for node in view.scene.diagram.nodes.values())
    assert first.bottom < second.top and second.bottom < third.top


@pytest.mark.parametrize(
    ("name", "on", "reason"),
    [("FT-101.RB", "SEG-01", "Only function blocks"), ("FI-201", "SEG-02", "stays on its own segment")],
)
def test_a_drop_that_cannot_be_says_why(view, name, on, reason):
    dropped(view, name, on=on)
    assert reason in view.advice.text()
    assert not view.workbench.document.modified


def test_a_block_of_another_loop_comes_as_a_guest_and_can_be_wired(workbench):
    view = open_canvas(workbench, Project(segments=(add_loop(flow_segment(), Loop("P-1")),)), "P-1")
    dropped(view, "FT-101.AI2", at=(120, 60))
    dropped(view, "FIC-101", at=(500, 60))
    assert view.scene.diagram.nodes["FIC-101"].is_guest
    draw_wire(view, "FT-101_AI2.OUT", "FIC-101.FF_VAL")
    assert str(segment(view).loops[0].links[-1]) == "FT-101_AI2.OUT -> FIC-101.FF_VAL"
    assert segment(view).loops[1].blocks == ("FT-101_AI2",)


def test_rubber_band_then_delete(view):
    drag(view, header(view, "FY-101") + QPoint(0, -40), header(view, "FY-101") + QPoint(20, 0))
    assert view.workbench.selection.nodes == (Node(Kind.BLOCK, "SEG-01", "FY-101"),)
    keys(view, "Del")
    assert wires(segment(view)) == {"FI-101.OUT -> FIC-101.IN"}
    assert segment(view).devices == flow_segment().devices


def test_copy_and_paste(view):
    keys(view, "Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert view.scene.selected_tags == ["FI-102", "FIC-102", "FY-102"]
    assert FORWARD.replace("101", "102") in wires(segment(view))
    assert "FT-102 was added" in view.workbench.banner.text
    keys(view, "Ctrl+Z")
    assert segment(view) == flow_segment()


def test_the_wheel_zooms_at_the_pointer_and_the_middle_button_pans(view):
    at, zoom = pin(view, "FIC-101.IN"), view.canvas.zoom
    wheel = QWheelEvent(
        QPointF(at), QPointF(at), QPoint(), QPoint(0, 240), Qt.NoButton, PLAIN, Qt.NoScrollPhase, False
    )
    QApplication.sendEvent(view.canvas.viewport(), wheel)
    assert view.canvas.zoom == pytest.approx(zoom * 1.44)
    assert (pin(view, "FIC-101.IN") - at).manhattanLength() <= 2
    drag(view, QPoint(50, 50), QPoint(90, 20), Qt.MouseButton.MiddleButton)
    assert (pin(view, "FIC-101.IN") - at - QPoint(40, -30)).manhattanLength() <= 2
    keys(view, "Ctrl+0")
    assert (view.canvas.zoom, pin(view, "FIC-101.IN")) == (zoom, at)


def test_a_loop_is_built_by_keyboard_alone(workbench):
    start = unwired(flow_segment())
    start = replace(start, loops=(replace(start.loops[0], blocks=("FIC-101", "FY-101")),))
    view = open_canvas(workbench, Project(segments=(start,)))
    keys(view, "Tab", "W", "Return", "Return")
    assert wires(segment(view)) == {FORWARD, BACK}
    keys(view, "A")
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Return):
        QTest.keyClick(QApplication.activePopupWidget(), key)
    assert view.scene.selected_tags == ["FI-101"]
    x, y = segment(view).loops[0].positions["FI-101"]
    keys(view, "Shift+Down", "Left")
    assert segment(view).loops[0].positions["FI-101"] == (x - 10, y + 50)
    keys(view, "W", "Return", "Down", "Return")
    assert wires(segment(view)) == wires(flow_segment())
    keys(view, "Tab", "Del")
    assert wires(segment(view)) == {"FI-101.OUT -> FIC-101.IN"}


def test_a_wire_is_marked_as_feedback_from_its_menu(view):
    choose(menu_at(view, (pin(view, "FI-101.OUT") + pin(view, "FIC-101.IN")) / 2), "Feedback")
    assert segment(view).loops[0].links[0].feedback


def test_a_double_click_opens_the_blocks_parameters(view):
    QTest.mouseDClick(view.canvas.viewport(), LEFT, PLAIN, header(view, "FIC-101"))
    assert view.workbench.views.current.node == Node(Kind.BLOCK, "SEG-01", "FIC-101")


def test_a_cascade_from_its_template(workbench):
    workbench.document.adopt(Project(segments=(bare_segment(),)))
    QTest.keySequence(workbench, "Ctrl+T")
    asking = dialog(workbench)
    QTest.keyClicks(asking.templates, "Cas")
    type_into(asking.parts["outer"].tag, "FT-102")
    click(asking, "Create loop")
    assert "FT-102 is already in use" in asking.banner.text
    type_into(asking.parts["outer"].tag, "MASTER")
    assert len(asking.preview.loop_scene.wires) == 6
    click(asking, "Create loop")
    view = workbench.views.current
    assert view.node.name == "T-101"
    assert {"MASTER.OUT -> FIC-102.CAS_IN", "FIC-102.BKCAL_OUT -> MASTER.BKCAL_IN"} < wires(segment(view))
