"""Adding, renaming, duplicating and deleting the parts of a project."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QLineEdit

from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.model import DEFAULT_PERIOD_MS, Device, Loop, Project, Segment
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.project.device_dialogs import edit_device
from fbconfig_app.gui.widgets import FormDialog, Label, NumberField

DELETION_ORDER = (Kind.BLOCK, Kind.LOOP, Kind.DEVICE, Kind.SEGMENT)


def _editing(
    workbench: Workbench,
    title: str,
    verb: str,
    change: Callable[[Project], Project],
    then: Callable[[], object] | None = None,
) -> FormDialog:
    def apply() -> None:
        workbench.document.edit(title, change)
        if then:
            then()

    return FormDialog(workbench, title, verb, apply)


def _text_row(dialog: FormDialog, label: str, text: str) -> QLineEdit:
    dialog.form.addRow(label, field := QLineEdit(text))
    field.selectAll()
    return field


def add_segment(workbench: Workbench) -> None:
    names = [segment.name for segment in workbench.document.project.segments]

    def show() -> None:
        workbench.show_node(Node(Kind.SEGMENT, name.text().strip()))

    dialog = _editing(workbench, "Add a segment", "Add", lambda p: edits.add_segment(p, name.text()), show)
    name = _text_row(dialog, "&Name", edits.free_name(names[-1] if names else "SEG-01", names))
    dialog.open()


def add_loop(workbench: Workbench, node: Node) -> None:
    names = [loop.name for loop in workbench.document.segment(node.segment).loops]

    def add(project: Project) -> Project:
        loop = Loop(name.text(), int(period.number()), description=description.text().strip())
        return edits.with_segment(project, edits.add_loop(edits.find_segment(project, node.segment), loop))

    def show() -> None:
        workbench.show_node(Node(Kind.LOOP, node.segment, name.text().strip()))

    dialog = _editing(workbench, f"Add a loop to {node.segment}", "Add", add, show)
    name = _text_row(dialog, "&Name", edits.free_name(names[-1] if names else "LOOP-101", names))
    description = _text_row(dialog, "&Description", "")
    dialog.form.addRow("&Period in ms", period := NumberField("The period", DEFAULT_PERIOD_MS, integer=True))
    dialog.open()


def renamed(project: Project, node: Node, name: str) -> Project:
    match node.kind:
        case Kind.PROJECT:
            return replace(project, name=name.strip())
        case Kind.SEGMENT:
            return edits.rename_segment(project, node.segment, name)
        case Kind.LOOP:
            return edits.rename_loop(project, node.segment, node.name, name)
        case Kind.DEVICE:
            return edits.rename_device(project, node.segment, node.name, name)
    device, slot = _place(edits.find_segment(project, node.segment), node)
    return edits.rename_block(project, node.segment, device.tag, slot, name)


def _place(segment: Segment, node: Node) -> tuple[Device, str]:
    if place := edits.locate_block(segment, node.name):
        return place
    raise InputError(f"{segment.name} has no block {node.name}.")


def rename(workbench: Workbench, node: Node) -> None:
    old, tagged = node.label, node.kind in (Kind.DEVICE, Kind.BLOCK)
    if node.kind is Kind.BLOCK:
        old = workbench.document.resolved(node.segment).blocks[node.name].block.tag
    dialog = _editing(workbench, f"Rename {node.label}", "Rename", lambda p: renamed(p, node, name.text()))
    name = _text_row(dialog, "&Tag" if tagged else "&Name", old)
    dialog.form.addRow(Label("Every reference to it in the project follows.", "muted"))
    dialog.open()


def properties(workbench: Workbench, node: Node) -> None:
    dialogs = {
        Kind.PROJECT: _edit_project,
        Kind.SEGMENT: _edit_segment,
        Kind.LOOP: _edit_loop,
        Kind.DEVICE: edit_device,
    }
    dialogs[node.kind](workbench, node)


def _edit_project(workbench: Workbench, node: Node) -> None:
    def change(project: Project) -> Project:
        return renamed(replace(project, description=description.text().strip()), node, name.text())

    dialog = _editing(workbench, "Edit the project", "OK", change)
    name = _text_row(dialog, "&Name", workbench.document.project.name)
    description = _text_row(dialog, "&Description", workbench.document.project.description)
    dialog.open()


def _edit_segment(workbench: Workbench, node: Node) -> None:
    segment = workbench.document.segment(node.segment)

    def change(project: Project) -> Project:
        if publish.number() <= 0:
            raise InputError("A publication takes more than 0 ms.")
        changed = replace(segment, description=description.text().strip(), publish_ms=publish.number())
        return renamed(edits.with_segment(project, changed), node, name.text())

    dialog = _editing(workbench, f"Edit {segment.name}", "OK", change)
    name = _text_row(dialog, "&Name", segment.name)
    description = _text_row(dialog, "&Description", segment.description)
    publish = NumberField("The time of a publication", segment.publish_ms, maximum=1000)
    publish.setToolTip("The bus time to reserve for each published output. Hosts reserve 15 to 35 ms.")
    dialog.form.addRow("&Publication in ms", publish)
    dialog.open()


def _edit_loop(workbench: Workbench, node: Node) -> None:
    segment = workbench.document.segment(node.segment)
    loop = edits.find_loop(segment, node.name)

    def change(project: Project) -> Project:
        changed = edits.with_loop(segment, replace(loop, description=description.text().strip()))
        changed = edits.set_period(changed, loop.name, int(period.number()))
        return renamed(edits.with_segment(project, changed), node, name.text())

    dialog = _editing(workbench, f"Edit {loop.name}", "OK", change)
    name = _text_row(dialog, "&Name", loop.name)
    description = _text_row(dialog, "&Description", loop.description)
    dialog.form.addRow("&Period in ms", period := NumberField("The period", loop.period_ms, integer=True))
    dialog.open()


def duplicate(workbench: Workbench, node: Node) -> None:
    """Duplicate a device or a loop. With one segment there is nothing to ask."""
    copy = edits.duplicate_loop if node.kind is Kind.LOOP else edits.duplicate_device
    document = workbench.document

    def apply(target: str) -> None:
        project, name = copy(document.project, node.segment, node.name, target)
        document.edit(f"Duplicate {node.name}", lambda _: project)
        workbench.selection.set([Node(node.kind, target, name)])
        workbench.log(f"{name} on {target} is a copy of {node.name}.")

    if len(document.project.segments) == 1:
        apply(node.segment)
        return
    segments = QComboBox()
    segments.addItems([segment.name for segment in document.project.segments])
    segments.setCurrentText(node.segment)
    dialog = FormDialog(
        workbench, f"Duplicate {node.name}", "Duplicate", lambda: apply(segments.currentText())
    )
    dialog.form.addRow("To the &segment", segments)
    also = " Its devices are copied with it." if node.kind is Kind.LOOP else ""
    dialog.form.addRow(Label(f"The copy gets the next free tags and addresses.{also}", "muted"))
    dialog.open()


def delete_selection(workbench: Workbench) -> None:
    nodes = [node for kind in DELETION_ORDER for node in workbench.selection.nodes if node.kind is kind]

    def delete(project: Project) -> Project:
        for node in nodes:
            project = _without(project, node)
        return project

    what = nodes[0].label if len(nodes) == 1 else f"{len(nodes)} items"
    before = workbench.document.project
    workbench.document.edit(f"Delete {what}", delete)
    if workbench.document.project is not before:
        workbench.log(f"Deleted {what} from the project. Ctrl+Z brings it back.")


def _without(project: Project, node: Node) -> Project:
    if node.kind is Kind.SEGMENT:
        return edits.remove_segment(project, node.segment)
    segment = edits.find_segment(project, node.segment)
    if node.kind is Kind.BLOCK:
        device, slot = _place(segment, node)
        return edits.with_segment(project, edits.remove_block(segment, device.tag, slot))
    remove = edits.remove_loop if node.kind is Kind.LOOP else edits.remove_device
    return edits.with_segment(project, remove(segment, node.name))
