from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from fbconfig.project.edits.hosts import remove_host_block
from fbconfig.project.model import Project
from tests.support.canvas import LEFT, PLAIN, draw_wire, header, keys, open_canvas
from tests.support.gui import click, dialog, type_into
from tests.support.hosts import addresses, hosted
from tests.support.loops import wires


def segment(workbench):
    return workbench.document.project.segments[0]


def test_a_pid_is_added_to_a_new_host_and_wired_with_the_mouse(workbench):
    view = open_canvas(workbench, Project(segments=(remove_host_block(hosted(), "PIC-1"),)))
    keys(view, "A")
    menu = QApplication.activePopupWidget()
    kinds = next(child for child in menu.findChildren(QMenu) if child.title() == "DCS (host)")
    next(action for action in kinds.actions() if action.text() == "PID (new)").trigger()
    menu.close()
    view.canvas.fit()
    draw_wire(view, "PI-1.OUT", "PIC-1.IN")
    draw_wire(view, "PY-1.CAS_IN", "PIC-1.OUT")
    assert wires(segment(workbench)) == wires(hosted())
    assert addresses(segment(workbench)) == {
        "PIC-1.IN": 0xF060,
        "PIC-1.BKCAL_IN": 0xF160,
        "PIC-1.OUT": 0x1020,
    }
    assert all(wire.crosses_bus for wire in view.scene.diagram.wires)


def test_a_double_click_edits_the_host_and_the_points_in_one_step(workbench):
    view = open_canvas(workbench, Project(segments=(hosted(),)))
    QTest.mouseDClick(view.canvas.viewport(), LEFT, PLAIN, header(view, "PIC-1"))
    form = dialog(workbench)
    type_into(form.tag, "PC-7")
    type_into(form.address, "0xF0")
    type_into(form.points[0].name, "PV")
    form.remove_point(form.points[1])
    form.add_point(is_output=True)
    click(form, "OK")
    assert form.isVisible() and segment(workbench) == hosted()
    type_into(form.address, "0x11")
    click(form, "OK")
    assert addresses(segment(workbench)) == {"PC-7.PV": 0xF020, "PC-7.OUT": 0x1120, "PC-7.OUT_1": None}
    assert wires(segment(workbench)) == {"PI-1.OUT -> PC-7.PV", "PC-7.OUT -> PY-1.CAS_IN"}
    workbench.commands["undo"].trigger()
    assert segment(workbench) == hosted()
