"""The project's side of the editor: one block, or several that are edited together."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

from fbconfig.design.compiler.implied import effective_settings
from fbconfig.errors import InputError
from fbconfig.library.model import BlockType
from fbconfig.library.values.lines import Line, Values, gathered
from fbconfig.library.values.values import check_limits, merge, to_plain
from fbconfig.project import edits
from fbconfig.project.model import Port, Project, Segment
from fbconfig.project.resolve import ResolvedBlock, ResolvedSegment
from fbconfig.protocol.datatypes import Value
from fbconfig_app.gui.frame.document import Document
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.widgets import Cell


@dataclass(frozen=True)
class BlockValues:
    segment: str
    block: ResolvedBlock
    downloaded: Values
    """What it sets, and what is implied."""
    expected: Values
    """That, over the defaults that the device's files give."""
    sources: Mapping[str, Port]
    """Of its wired inputs."""

    @classmethod
    def of(cls, resolved: ResolvedSegment, name: str) -> "BlockValues":
        block = resolved.blocks[name]
        downloaded = effective_settings(resolved, block)
        expected = {
            p.name: p.default for p in block.type.parameters if p.default is not None and not p.dynamic
        }
        expected |= {key: merge(expected.get(key), value) for key, value in downloaded.items()}
        sources = {
            link.target.parameter: link.source for link in resolved.all_links if link.target.block == name
        }
        return cls(resolved.segment.name, block, downloaded, expected, sources)

    def cell(self, line: Line) -> Cell:
        own, downloaded = line.within(self.block.settings), line.within(self.downloaded)
        if own is None and (source := self.sources.get(line.name)):
            return Cell(str(source), "accent", "arrow-left", tip=f"Wired from {source}")
        shown = line.within(self.expected)
        if isinstance(shown, dict) and "ACTUAL" in shown:
            shown = {name: value for name, value in shown.items() if name != "ACTUAL"}
        text = line.text(shown, self.expected)
        if own is not None:
            return Cell(
                text or '""', None, "circle-medium", "accent", bold=True, tip=f"Set in the project: {text}"
            )
        if downloaded is not None:
            return Cell(text, None, "auto-fix", tip=f"Implied by the loop, and downloaded: {text}")
        return Cell(text, "muted", "blank", tip=text and f"As shipped, and not downloaded: {text}")


def with_values(segment: Segment, block: ResolvedBlock, changes: Sequence[tuple[Line, Value]]) -> Segment:
    shown = {line.parameter.name: line.parameter for line, _ in changes}
    for name, part in gathered(changes, block.whole_value).items():
        if why := check_limits(block.type.by_name[name], part):
            raise InputError(f"{block.name}: {why}")
        segment = edits.set_parameter(segment, block, name, to_plain(shown[name], part))
    return segment


class ProjectValues:
    def __init__(self, document: Document, nodes: Sequence[Node]) -> None:
        self._document = document
        self.blocks = [BlockValues.of(document.resolved(node.segment), node.name) for node in nodes]
        self.first = self.blocks[0]
        self.name = self.first.block.name if len(nodes) == 1 else f"{len(nodes)} blocks"

    def shared_type(self) -> BlockType:
        """Return a block type with the parameters that all the blocks have, and mean the same by."""
        first, *others = (values.block.type for values in self.blocks)
        shared = [
            mine
            for mine in first.parameters
            if all(
                (theirs := o.by_name.get(mine.name)) and theirs.data_type == mine.data_type for o in others
            )
        ]
        return replace(first, parameters=tuple(shared)) if others else first

    def cell(self, line: Line) -> Cell:
        first, *others = (values.cell(line) for values in self.blocks)
        if all(cell == first for cell in others):
            return first
        each = (f"{values.block.name}: {values.cell(line).text}" for values in self.blocks)
        return Cell("Differs", "warning", "approximately-equal", tip="\n".join(each))

    def value(self, line: Line) -> Value | None:
        """Return the line's value, or None if the blocks differ."""
        first, *others = (line.within(values.expected) for values in self.blocks)
        return first if all(value == first for value in others) else None

    def sets(self, line: Line) -> bool:
        return any(line.within(values.block.settings) is not None for values in self.blocks)

    def rejected(self) -> dict[str, tuple[str, str]]:
        """Return the settings that the library does not bear out.

        Each name has the value as written and the reason.
        """
        block = self.first.block
        reasons = {p.where: p.message for p in self._document.resolved(self.first.segment).problems}
        names = (
            name for name in block.block.parameters if name not in block.settings and len(self.blocks) == 1
        )
        return {
            name: (str(block.block.parameters[name]), reasons.get(f"{block.name}.{name}", ""))
            for name in names
        }

    def set(self, changes: Sequence[tuple[Line, Value]], label: str = "") -> None:
        """Set the values in every block or, if one refuses, in none.

        Choices go by their names, since numbers may differ.
        """

        self.edit(label or f"Set {changes[0][0].name} of {self.name}", partial(with_values, changes=changes))

    def unset(self, names: Iterable[str]) -> None:
        """Take these settings out of the project. An element stands for its whole array."""
        wholes = list(dict.fromkeys(name.partition("[")[0] for name in names))

        def change(segment: Segment, block: ResolvedBlock) -> Segment:
            for name in wholes:
                segment = edits.clear_parameter(segment, block, name)
            return segment

        self.edit(f"Unset {', '.join(wholes[:3])} of {self.name}", change)

    def edit(self, label: str, change: Callable[[Segment, ResolvedBlock], Segment]) -> None:
        def each(project: Project) -> Project:
            for values in self.blocks:
                project = edits.with_segment(
                    project, change(edits.find_segment(project, values.segment), values.block)
                )
            return project

        self._document.edit(label, each)
