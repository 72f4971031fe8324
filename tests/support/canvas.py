"""Segments to wire, and a hand on the canvas."""

from dataclasses import replace

from PySide6.QtCore import QPointF, Qt
from PySide6.QtTest import QTest

from fbconfig.project.model import Port, Project
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.monitoring.live import Live
from tests.support.gui import go_online, settle
from tests.support.plants import Plant

LEFT = Qt.MouseButton.LeftButton
PLAIN = Qt.KeyboardModifier.NoModifier


def open_canvas(workbench, project, loop=None):
    workbench.document.adopt(project)
    segment = project.segments[0]
    view = workbench.show_node(Node(Kind.LOOP, segment.name, loop or segment.loops[0].name))
    settle(workbench)
    view.canvas.setFocus()
    return view


def unwired(segment):
    return replace(segment, loops=tuple(replace(loop, links=()) for loop in segment.loops))


def pin(view, name):
    """Return where `BLOCK.PORT` is in the viewport."""
    return view.canvas.mapFromScene(QPointF(*view.scene.diagram.point(Port(*name.rsplit(".", 1)))))


def header(view, tag):
    node = view.scene.diagram.nodes[tag]
    return view.canvas.mapFromScene(QPointF(node.x + 90, node.y + 20))


def press(view, point, button=LEFT, modifier=PLAIN):
    QTest.mousePress(view.canvas.viewport(), button, modifier, point)


def move(view, point):
    QTest.mouseMove(view.canvas.viewport(), point)


def release(view, point, button=LEFT):
    QTest.mouseRelease(view.canvas.viewport(), button, PLAIN, point)


def drag(view, start, end, button=LEFT):
    press(view, start, button)
    move(view, (start + end) / 2)
    move(view, end)
    release(view, end, button)


def draw_wire(view, first, second):
    drag(view, pin(view, first), pin(view, second))


def keys(view, *sequences):
    for sequence in sequences:
        QTest.keySequence(view.canvas, sequence)


def run_online(workbench, segment):
    """Put the window on a simulator that runs this segment. Return the Plant, whose bus is the window's."""
    workbench.document.adopt(Project(segments=(segment,)))
    plant = Plant(segment, go_online(workbench))
    plant.download()
    plant.bus.sleep(5)
    return plant


def refresh_live(workbench, seconds=1, times=1):
    """Let simulated time pass, and have the live views read again."""
    live = Live.of(workbench)
    live.timer.stop()
    for _ in range(times):
        settle(workbench)
        workbench.connection.session.bus.sleep(seconds)
        live.poll()
        settle(workbench)
