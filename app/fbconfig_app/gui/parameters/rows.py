"""The rows of the editor's table: grouped, filtered, with project and device side by side."""

from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum

from fbconfig.design.compiler.implied import is_operating
from fbconfig.library.model import Group
from fbconfig.library.values.lines import Line, Values
from fbconfig_app.gui.parameters.details import mode_needed
from fbconfig_app.gui.parameters.project_values import ProjectValues
from fbconfig_app.gui.widgets import Cell, Row

HEADERS = ["Parameter", "Name", "Project", "Device", "Write in"]
PROJECT_COLUMN, DEVICE_COLUMN = 2, 3


class Show(Enum):
    ALL = "All parameters"
    WRITABLE = "Those that can be set"
    SET = "Set in the project"
    DIFFERENT = "Differences"


@dataclass
class Rows:
    project: ProjectValues | None
    device: Values
    """Empty while offline."""
    stale: bool
    show: Show
    matches: Callable[..., bool]
    lines: dict[str, Line] = field(default_factory=dict)
    """Of the rows that were built, by their key."""

    def build(self, lines: list[Line]) -> list[Row]:
        groups: dict[Group, list[Row]] = {group: [] for group in Group}
        for line in lines:
            if self._wanted(line):
                groups[line.parameter.group].append(self._row(line))
        rows = [Row([Cell(group.value, bold=True)], group, inner) for group, inner in groups.items() if inner]
        return self._rejected() + rows

    def differs(self, line: Line) -> bool:
        """Tell whether the device differs from the project in this line.

        Setpoints, outputs and the target mode are the operator's, and so no difference.
        """
        if self.project is None or line.name == "MODE_BLK.TARGET" or is_operating(line.parameter):
            return False
        wanted, held = line.within(self.project.first.downloaded), line.within(self.device)
        if wanted is None or held is None:
            return False
        return wanted != held if line.is_simple else any(map(self.differs, line.children()))

    def _wanted(self, line: Line) -> bool:
        if self.show is Show.WRITABLE and not line.part.writable:
            return False
        if self.show is Show.SET and not (self.project and self.project.sets(line)):
            return False
        if self.show is Show.DIFFERENT and not self.differs(line):
            return False
        parameter = line.parameter
        members = (text for member in parameter.members for text in (member.name, member.label))
        return self.matches(
            parameter.name, parameter.label, parameter.help, *parameter.labels.values(), *members
        )

    def _row(self, line: Line) -> Row:
        self.lines[line.name] = line
        step = line.path[-1] if line.path else line.part.name
        label, name = (f"{step + 1}", "") if isinstance(step, int) else (line.part.label or step, step)
        cells = (
            Cell(label, tip=f"{label}\n{line.part.help}".strip()),
            Cell(name, "muted", tip=line.name),
            self.project.cell(line) if self.project else "",
            self._device_cell(line),
            Cell(mode_needed(line), "muted"),
        )
        return Row(cells, line.name, [self._row(child) for child in line.children()], expanded=False)

    def _device_cell(self, line: Line) -> Cell:
        text = line.text(line.within(self.device), self.device)
        if self.stale and text:
            return Cell(text, "disabled", "clock-alert-outline", tip=f"The last value that was read: {text}")
        if self.differs(line):
            return Cell(
                text, "warning", "not-equal-variant", bold=True, tip=f"Differs from the project: {text}"
            )
        return Cell(text, icon="blank", tip=text)

    def _rejected(self) -> list[Row]:
        rejected = self.project.rejected() if self.project else {}
        rows = [
            Row([Cell(why, "error"), name, Cell(value, "error", "alert-circle")], Rejected(name))
            for name, (value, why) in rejected.items()
        ]
        return [Row([Cell("Not accepted", "error", bold=True)], "rejected", rows)] if rows else []


@dataclass(frozen=True)
class Rejected:
    """The key of a row for a setting that the library does not bear out."""

    name: str
