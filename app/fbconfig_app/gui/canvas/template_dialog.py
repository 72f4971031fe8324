"""A new loop from a template, with a preview of what it will be."""

from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QResizeEvent
from PySide6.QtWidgets import QComboBox, QGraphicsView, QLineEdit, QListWidget, QWidget

from fbconfig.diagram.build import draw_loop
from fbconfig.diagram.shapes import Diagram
from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.edits.free_blocks import Spare, propose_loop_name
from fbconfig.project.edits.templates import (
    TEMPLATES,
    Choice,
    Template,
    apply_template,
    candidates,
    propose_blocks,
    propose_tags,
)
from fbconfig.project.model import DEFAULT_PERIOD_MS, Loop, Segment
from fbconfig.project.resolve import resolve
from fbconfig_app.gui.canvas.scene import LoopScene
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, NumberField, column, row
from fbconfig_app.gui.widgets.small import grid_layout, named

MOST_PARTS = max(len(template.parts) for template in TEMPLATES.values())


class Preview(QGraphicsView):
    def __init__(self) -> None:
        super().__init__()
        self.loop_scene = LoopScene(self)
        self.setScene(self.loop_scene)
        self.setInteractive(False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def sizeHint(self) -> QSize:
        return QSize(800, 230)

    def show_diagram(self, diagram: Diagram) -> None:
        self.loop_scene.show_diagram(diagram)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        extent = self.loop_scene.extent.adjusted(-20, -20, 20, 20)
        self.setSceneRect(extent)
        self.fitInView(extent, Qt.AspectRatioMode.KeepAspectRatio)
        if self.transform().m11() > 1:
            self.resetTransform()


class PartRow:
    def __init__(self) -> None:
        self.label, self.block, self.tag = Label(), QComboBox(), QLineEdit()
        self.spares: list[Spare | None] = []
        self.block.setMinimumWidth(210)
        for widget in self.widgets:
            policy = widget.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            widget.setSizePolicy(policy)

    @property
    def widgets(self) -> tuple[QWidget, ...]:
        return self.label, self.block, self.tag

    @property
    def spare(self) -> Spare | None:
        return self.spares[self.block.currentIndex()]


class TemplateDialog(FormDialog):
    def __init__(self, workbench: Workbench, segment: str) -> None:
        super().__init__(workbench, f"New loop on {segment}", "Create loop", self._create)
        self._workbench, self._resolved = workbench, workbench.document.resolved(segment)
        self._taken = edits.plant_tags(workbench.document.project)
        self.templates = named(QListWidget(), "Template")
        self.templates.addItems([template.name for template in TEMPLATES.values()])
        self.name = named(QLineEdit(), "Loop name")
        self.period = NumberField("The period", DEFAULT_PERIOD_MS, minimum=1, integer=True)
        self._description = Label("", "muted")
        self._rows = [PartRow() for _ in range(MOST_PARTS)]
        self.parts: dict[str, PartRow] = {}
        self.preview = Preview()
        self._lay_out()
        self.templates.currentRowChanged.connect(self._show_template)
        self.templates.setCurrentRow(list(TEMPLATES).index("single-loop"))

    @property
    def template(self) -> Template:
        return list(TEMPLATES.values())[self.templates.currentRow()]

    def _lay_out(self) -> None:
        grid = grid_layout(10, 4)
        grid.addWidget(Label("Name and period"), 0, 0)
        grid.addWidget(self.name, 0, 1)
        grid.addLayout(row(self.period, Label("ms", "muted")), 0, 2)
        grid.setColumnMinimumWidth(0, 170)
        for number, part_row in enumerate(self._rows, 1):
            for place, widget in enumerate(part_row.widgets):
                grid.addWidget(widget, number, place)
            part_row.block.currentIndexChanged.connect(partial(self._block_chosen, part_row))
            part_row.tag.textEdited.connect(self._show_preview)
        self.templates.setFixedWidth(self.templates.sizeHintForColumn(0) + 24)
        self.form.addRow(row(self.templates, column(self._description, grid)))
        self.form.addRow(self.preview)

    def _show_template(self) -> None:
        template = self.template
        proposed = propose_blocks(self._resolved, template)
        self._description.setText(template.description)
        self.parts = {part.key: part_row for part, part_row in zip(template.parts, self._rows, strict=False)}
        for part_row in self._rows:
            for widget in part_row.widgets:
                widget.setVisible(part_row in self.parts.values())
        for part in template.parts:
            part_row, found = self.parts[part.key], candidates(self._resolved, template, part)
            part_row.spares = [*found, None]
            part_row.label.setText(f"{part.label} ({part.kind})")
            part_row.block.setAccessibleName(part.label)
            part_row.tag.setAccessibleName(f"{part.label} tag")
            part_row.block.blockSignals(True)
            part_row.block.clear()
            part_row.block.addItems([*map(str, found), "Leave out" if part.optional else "None is free"])
            part_row.block.setCurrentIndex(part_row.spares.index(proposed.get(part.key)))
            part_row.block.blockSignals(False)
            part_row.tag.setModified(False)
        self._propose_names()

    def _block_chosen(self, part_row: PartRow, _: int) -> None:
        part_row.tag.setModified(False)
        self._propose_names()

    def _propose_names(self) -> None:
        """What the user typed stays."""
        chosen = {key: part_row.spare for key, part_row in self.parts.items() if part_row.spare}
        choices = propose_tags(self.template, chosen, self._taken)
        for key, part_row in self.parts.items():
            part_row.tag.setEnabled(key in choices)
            part_row.tag.setReadOnly(key in chosen and bool(chosen[key].tag))
            if not part_row.tag.isModified():
                part_row.tag.setText(choices[key].tag if key in choices else "")
        if not self.name.isModified():
            first = next(iter(chosen.values()), None)
            self.name.setText(propose_loop_name(self._resolved.segment, first.device if first else ""))
        self._show_preview()

    def _build(self, segment: Segment, loop: Loop) -> Segment:
        choices = {key: Choice(r.spare, r.tag.text()) for key, r in self.parts.items() if r.spare}
        for choice in choices.values():
            if not choice.spare.tag:
                edits.checked_tag(choice.tag, self._taken)
        library = self._workbench.document.library
        return apply_template(segment, library, self.template, loop, choices)

    def _show_preview(self) -> None:
        try:
            segment = self._build(self._resolved.segment, Loop(propose_loop_name(self._resolved.segment, "")))
        except InputError as error:
            self.preview.show_diagram(Diagram({}, ()))
            self.banner.show_message(str(error), "warning")
        else:
            self.preview.show_diagram(
                draw_loop(resolve(segment, self._workbench.document.library), segment.loops[-1])
            )
            self.banner.clear()

    def _create(self) -> None:
        on, name = self._resolved.segment.name, self.name.text().strip()
        loop = Loop(name, int(self.period.number()))
        self._workbench.document.edit_segment(
            f"Add loop {name}", on, lambda segment: self._build(segment, loop)
        )
        self._workbench.show_node(Node(Kind.LOOP, on, name))
        self._workbench.notify(f"{name} is wired. {self.template.remaining}")
