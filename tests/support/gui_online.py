"""These steps are shared by the tests of connecting, commissioning, download and upload in the window."""

from fbconfig.project import edits
from fbconfig.project.storage.text import loads
from fbconfig_app.gui.change.dialog import Stage
from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.field import FLOW_LOOP
from tests.support.gui import click, dialog, press, settle, type_into, wait_until


def adopt(workbench, text=FLOW_LOOP):
    workbench.document.adopt(loads(text, "field.toml"))
    workbench.selection.set([Node(Kind.SEGMENT, "SEG-01")])


def connect(workbench, command, url):
    workbench.commands[command].trigger()
    asking = dialog(workbench)
    asking.kind.setCurrentText("TCP stream")
    type_into(asking.url.lineEdit(), url)
    return asking


def live_list(workbench):
    workbench.commands["live-list"].trigger()
    view = workbench.views.current
    wait_until(lambda: view.watcher.scanned)
    return view


def set_value(workbench, block, name, value):
    resolved = workbench.document.resolved("BOILER-1").blocks[block]
    workbench.document.edit_segment(
        "Set", "BOILER-1", lambda s: edits.set_parameter(s, resolved, name, value)
    )


def plan(workbench, keys="F9"):
    press(workbench, keys)
    settle(workbench)
    return dialog(workbench)


def carry_out(asked, verb="Download"):
    click(asked, verb)
    wait_until(lambda: asked.stage is Stage.ENDED)


def agree(workbench, verb):
    settle(workbench)
    click(dialog(workbench), verb)
    settle(workbench)


def node_at(view, address):
    return next(node for node in view.watcher.nodes if node.address == address)


def states(table):
    return [row[2] for row in table.texts()]
