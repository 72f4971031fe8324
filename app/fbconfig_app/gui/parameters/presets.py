"""Applying recommended settings, after seeing what they would change."""

from PySide6.QtWidgets import QComboBox

from fbconfig.errors import InputError
from fbconfig.library.values.lines import Line
from fbconfig.library.values.values import to_raw
from fbconfig.project.edits import set_parameter
from fbconfig.project.edits.presets import PRESETS, Preset
from fbconfig.project.model import Segment
from fbconfig.project.resolve import ResolvedBlock
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.parameters.project_values import ProjectValues
from fbconfig_app.gui.widgets import Cell, FormDialog, Label, Row, Table


def presets_for(project: ProjectValues) -> list[Preset]:
    kinds = {values.block.type.kind for values in project.blocks}
    return [preset for preset in PRESETS if kinds == {preset.kind}]


class PresetDialog(FormDialog):
    def __init__(self, workbench: Workbench, project: ProjectValues) -> None:
        super().__init__(workbench, f"Recommended settings for {project.name}", "Apply", self._apply_ticked)
        self._project, self._presets = project, presets_for(project)
        self.use = QComboBox()
        self.use.addItems([preset.name for preset in self._presets])
        self.table = Table(["Parameter", "Now", "Recommended"])
        self.table.setMinimumSize(760, 330)
        self.form.addRow("&Use", self.use)
        self.form.addRow(self.table)
        self.form.addRow(
            Label("What the project already sets is left as it is, unless you tick it.", "muted")
        )
        self.use.currentIndexChanged.connect(self._show)
        self._show()

    def _show(self) -> None:
        project, rows = self._project, []
        block = project.first.block
        for name, plain in self._presets[self.use.currentIndex()].settings(block).items():
            line = Line(parameter := block.type.by_name[name], (), parameter)
            recommended = line.text(to_raw(parameter, plain), project.first.expected)
            cells = (Cell(name, tip=parameter.label), project.cell(line), recommended)
            rows.append(Row(cells, name, checked=not project.sets(line)))
        self.table.set_rows(rows)

    def _apply_ticked(self) -> None:
        preset, ticked = self._presets[self.use.currentIndex()], self.table.checked_keys()
        if not ticked:
            raise InputError("Tick the settings that you want.")

        def change(segment: Segment, block: ResolvedBlock) -> Segment:
            for name, plain in preset.settings(block).items():
                if name in ticked:
                    segment = set_parameter(segment, block, name, plain)
            return segment

        self._project.edit(f"Apply recommended settings to {self._project.name}", change)
