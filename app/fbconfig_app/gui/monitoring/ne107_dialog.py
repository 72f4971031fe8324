"""How a device sorts its conditions into the NE 107 categories, in the project or in the device."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QWidget

from fbconfig.library.values.ne107 import CATEGORIES, Category, Sorting
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.writes import plan_writes
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.health import plan_sorting, read_sorting
from fbconfig.progress import Progress
from fbconfig.project.edits import set_parameter
from fbconfig.project.model import Segment
from fbconfig.protocol.datatypes import as_int
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.monitoring.symbols import SYMBOLS
from fbconfig_app.gui.widgets import FormDialog, Glyph, Label, scrolling
from fbconfig_app.gui.widgets.small import check_box, grid_layout

CENTRE = Qt.AlignmentFlag.AlignCenter
ADVICE = "A condition counts in each category that it is mapped to. If masked, it raises no alarm."


class SortingDialog(FormDialog):
    def __init__(
        self, parent: QWidget, tag: str, verb: str, sorting: Sorting, apply: Callable[[Sorting], object]
    ) -> None:
        super().__init__(parent, f"NE 107 map and mask of {tag}", verb, lambda: apply(self._sorting))
        self._sorting = sorting
        self.maps: dict[tuple[str, Category], QCheckBox] = {}
        self.masks: dict[str, QCheckBox] = {}
        grid = grid_layout(18, 5)
        headings = [*((c.value, *SYMBOLS[c]) for c in CATEGORIES), ("Masked", "bell-off-outline", "muted")]
        for place, (text, icon, tone) in enumerate(headings, 1):
            grid.addWidget(symbol := Glyph(20), 0, place, CENTRE)
            symbol.set_icon(icon, tone)
            grid.addWidget(Label(text, "muted"), 1, place, CENTRE)
        for line, (bit, name) in enumerate(sorting.conditions.items(), 2):
            grid.addWidget(Label(name), line, 0)
            for place, box in enumerate(self._boxes(bit, name), 1):
                grid.addWidget(box, line, place, CENTRE)
        content = QWidget()
        content.setLayout(grid)
        scroll = scrolling(content)
        scroll.setMinimumSize(content.sizeHint().width() + 16, min(content.sizeHint().height(), 440))
        self.form.addRow(Label(ADVICE, "muted", wrap=True))
        self.form.addRow(scroll)

    def _boxes(self, bit: int, name: str) -> list[QCheckBox]:
        for category in CATEGORIES:
            box = self.maps[name, category] = check_box("", self._sorting.has("MAP", category, bit))
            box.setAccessibleName(f"{name}: {category.value}")
            box.toggled.connect(partial(self._map, bit, name, category))
        mask = self.masks[name] = check_box("", self._sorting.is_masked(bit))
        mask.setAccessibleName(f"{name}: masked")
        mask.toggled.connect(partial(self._mask, bit))
        return [*(self.maps[name, category] for category in CATEGORIES), mask]

    def _map(self, bit: int, name: str, category: Category, on: bool) -> None:
        self._sorting = self._sorting.with_bit("MAP", category, bit, on)
        if on:
            self._sorting = self._sorting.with_bit("MASK", category, bit, self.masks[name].isChecked())

    def _mask(self, bit: int, on: bool) -> None:
        self._sorting = self._sorting.masked(bit, on)


def edit_in_project(workbench: Workbench, node: Node) -> None:
    resolved = workbench.document.resolved(node.segment)
    resolved.require_types()
    resource = next(device for device in resolved.devices if device.device.tag == node.name).blocks["RB"]
    before = Sorting.of(resource.type, node.name, lambda name: as_int(resource.value(name)))

    def with_changes(after: Sorting, segment: Segment) -> Segment:
        for name, bits in after.changes(before).items():
            segment = set_parameter(segment, resource, name, bits)
        return segment

    def apply(after: Sorting) -> None:
        label = f"Change the NE 107 map of {node.name}"
        workbench.document.edit_segment(label, node.segment, partial(with_changes, after))

    SortingDialog(workbench, node.name, "Set in the project", before, apply).open()


def edit_in_device(workbench: Workbench, tag: str, owner: QWidget) -> None:
    connection = workbench.connection

    def ask(before: Sorting) -> None:
        def apply(after: Sorting) -> None:
            def plan(session: Session, _: Progress) -> Change[Result]:
                return plan_writes(session, plan_sorting(session.device(tag), before, after))

            if after.changes(before):
                ask_and_execute(workbench, plan, unasked_on_simulator=True)

        asking = SortingDialog(workbench, tag, "Write to the device", before, apply)
        asking.ok.setEnabled(not connection.read_only)
        connection.changed.connect(asking.reject)
        asking.open()

    connection.submit(lambda session: read_sorting(session.device(tag)), ask, workbench.show_error, owner)
