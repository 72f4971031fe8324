"""A block in a host: its tag, its host, its time and its points."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from fbconfig.project import edits
from fbconfig.project.edits import hosts
from fbconfig.project.model import POINT_TYPES, HostBlock, HostPoint, Project
from fbconfig.project.naming import checked_point
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, NumberField, button, row, tool_button
from fbconfig_app.gui.widgets.small import grid_layout, named

_HEADINGS = ("Point", "The host", "Type", "Publisher address", "Stale limit")


def _whole(field: NumberField) -> int | None:
    value = field.value()
    return None if value is None else int(value)


class PointRow:
    def __init__(self, name: str, point: HostPoint, is_output: bool, is_new: bool) -> None:
        self.old_name, self.is_output, self._point = "" if is_new else name, is_output, point
        self.name = named(QLineEdit(name), "Point")
        self.type = named(QComboBox(), f"Type of {name}")
        self.type.addItems(POINT_TYPES)
        self.type.setCurrentText(point.type)
        number = partial(NumberField, minimum=0, integer=True, optional=True)
        self.address = number(
            f"The address of {name}",
            point.address,
            maximum=2**32 - 1,
            hexadecimal=True,
            placeholder="When wired",
        )
        self.stale_limit = number(
            f"The stale limit of {name}",
            point.stale_limit,
            maximum=255,
            placeholder="By the rule" * is_output,
        )
        self.stale_limit.setEnabled(is_output)
        direction = Label("publishes" if is_output else "subscribes")
        self.widgets: list[QWidget] = [self.name, direction, self.type, self.address, self.stale_limit]

    @property
    def point(self) -> HostPoint:
        address, limit = _whole(self.address), _whole(self.stale_limit)
        return replace(self._point, type=self.type.currentText(), address=address, stale_limit=limit)


class HostBlockDialog(FormDialog):
    def __init__(self, workbench: Workbench, segment: str, tag: str) -> None:
        super().__init__(workbench, f"Edit {tag}", "OK", self._save)
        self._workbench, self._segment, self._tag = workbench, segment, tag
        resolved = workbench.document.resolved(segment)
        hosted = resolved.host_blocks[tag]
        self._hosts = [*resolved.segment.hosts, hosts.new_host(resolved.segment)]
        self.tag = QLineEdit(tag)
        self.host = QComboBox()
        self.host.addItems([*(host.name for host in resolved.segment.hosts), "A new host"])
        self.host.setCurrentIndex(self._hosts.index(hosted.host))
        self.name = QLineEdit()
        self.address = NumberField(
            "The host's address", hexadecimal=True, optional=True, placeholder="Unknown"
        )
        self.time = NumberField("The execution time", hosted.block.execution_ms, minimum=0)
        self.time.setToolTip("The time that the host needs between its inputs and its outputs.")
        self.points: list[PointRow] = []
        self._grid = grid_layout(8, 4)
        self._lay_out()
        for is_output, points in ((False, hosted.block.inputs), (True, hosted.block.outputs)):
            for name, point in points.items():
                self._add_row(PointRow(name, point, is_output, is_new=False))
        self.host.currentIndexChanged.connect(self._show_host)
        self._show_host()

    def _lay_out(self) -> None:
        self.form.addRow("&Tag", self.tag)
        self.form.addRow("&Execution in ms", self.time)
        self.form.addRow("&Runs in", self.host)
        self.form.addRow("Host's &name", self.name)
        self.form.addRow("Host's &address", self.address)
        for place, heading in enumerate(_HEADINGS):
            self._grid.addWidget(Label(heading, "muted"), 0, place)
        self.form.addRow(self._grid)
        add_input = button("Add &input", partial(self.add_point, False))
        self.form.addRow(row(add_input, button("Add &output", partial(self.add_point, True)), None))

    def _show_host(self) -> None:
        host = self._hosts[self.host.currentIndex()]
        self.name.setText(host.name)
        self.address.set_value(host.address)

    def add_point(self, is_output: bool) -> None:
        name = edits.free_name("OUT_1" if is_output else "IN_1", [each.name.text() for each in self.points])
        self._add_row(PointRow(name, HostPoint(), is_output, is_new=True))
        self.points[-1].name.setFocus()

    def _add_row(self, point: PointRow) -> None:
        point.widgets.append(
            tool_button("delete-outline", "Remove the point and its wires", partial(self.remove_point, point))
        )
        number = self._grid.rowCount()
        for place, widget in enumerate(point.widgets):
            self._grid.addWidget(widget, number, place)
        self.points.append(point)

    def remove_point(self, point: PointRow) -> None:
        self.points.remove(point)
        for widget in point.widgets:
            widget.hide()

    def _save(self) -> None:
        self._workbench.document.edit(f"Edit {self._tag}", self._changed)

    def _changed(self, project: Project) -> Project:
        points: dict[str, PointRow] = {}
        for each in self.points:
            points[checked_point(each.name.text().strip(), points)] = each
        inputs, outputs = ({n: p.point for n, p in points.items() if p.is_output is s} for s in (False, True))
        block = HostBlock(inputs, outputs, self.time.number())
        names = {each.old_name: name for name, each in points.items() if each.old_name}
        host, segment = self._hosts[self.host.currentIndex()], edits.find_segment(project, self._segment)
        segment = hosts.change_host_block(segment, self._tag, host, block, names)
        segment = hosts.change_host(segment, host.name, self.name.text(), _whole(self.address))
        return hosts.rename_host_block(
            edits.with_segment(project, segment), segment.name, self._tag, self.tag.text()
        )
