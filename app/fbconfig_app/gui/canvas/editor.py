"""What the canvas does to the project. Each method is one step of undo."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import QMimeData, QObject, Signal
from PySide6.QtWidgets import QApplication

from fbconfig.diagram.build import draw_loop
from fbconfig.diagram.layout import arrange, settle
from fbconfig.diagram.shapes import NODE_WIDTH, Point
from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.edits import free_blocks, hosts, wiring
from fbconfig.project.edits.clipboard import Clipping, copy_blocks, paste_blocks
from fbconfig.project.edits.free_blocks import Spare
from fbconfig.project.model import Link, Loop, Port, Segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig_app.gui.canvas.scene import LoopScene
from fbconfig_app.gui.frame.nodes import Node
from fbconfig_app.gui.frame.workbench import Workbench

BLOCKS_MIME = "application/x-fbconfig-blocks"


class LoopEditor(QObject):
    said = Signal(str, str)
    """A line for the engineer, and its look."""

    def __init__(self, workbench: Workbench, node: Node, scene: LoopScene) -> None:
        super().__init__(scene)
        self._workbench, self._node, self._scene = workbench, node, scene

    @property
    def resolved(self) -> ResolvedSegment:
        return self._workbench.document.resolved(self._node.segment)

    @property
    def loop(self) -> Loop:
        return edits.find_loop(self.resolved.segment, self._node.name)

    def ends(self, first: Port, second: Port) -> tuple[Port, Port]:
        """Return the source and the target, since a wire may be drawn from either end."""
        starts_at_output = self._scene.diagram.nodes[first.block].pin(first.parameter).is_output
        return (first, second) if starts_at_output else (second, first)

    def refusal(self, first: Port, second: Port) -> str:
        return wiring.refusal(self.resolved, *self.ends(first, second))

    def join(self, first: Port, second: Port) -> None:
        if reason := self.refusal(first, second):
            self.said.emit(reason, "error")
            return
        source, target = self.ends(first, second)
        remark = wiring.plan_connection(self.resolved, source, target).remark
        if self._edit(
            f"Wire {source} to {target}", lambda s: wiring.connect(self._resolve(s), source, target)
        ):
            self.said.emit(f"Wired {source} to {target}. {remark}".strip(), "good")

    def mark_feedback(self, link: Link, feedback: bool) -> None:
        label = "Mark as feedback" if feedback else "Clear the feedback mark"
        self._edit(label, lambda segment: wiring.mark_feedback(segment, link, feedback))

    def move(self, positions: Mapping[str, Point], label: str = "Move blocks") -> None:
        if any(self._positions()[tag] != at for tag, at in positions.items()):
            self._edit(label, lambda segment: free_blocks.position(segment, self._node.name, positions))

    def nudge(self, dx: int, dy: int) -> None:
        now = self._positions()
        self.move({tag: (now[tag][0] + dx, now[tag][1] + dy) for tag in self._scene.selected_tags})

    def arrange(self) -> None:
        diagram = self._scene.diagram
        nodes = arrange(diagram.nodes, [wire.link for wire in diagram.wires])
        self.move({tag: (node.x, node.y) for tag, node in nodes.items()}, "Arrange the loop")

    def add(self, blocks: Sequence[Spare | str], at: Point) -> None:
        """Add spare blocks to the loop. A name may also be that of a block on this or another canvas."""
        tags: list[str] = []

        def add_all(segment: Segment) -> Segment:
            for block in blocks:
                if isinstance(block, str) and block in self.resolved.home_of:
                    tag = block
                elif isinstance(block, str) and block in self.resolved.host_blocks:
                    segment, tag = edits.add_to_loop(segment, self._node.name, block), block
                else:
                    spare = free_blocks.spare_named(self.resolved, block) if isinstance(block, str) else block
                    segment, tag = free_blocks.place(segment, self._node.name, spare, self._taken())
                tags.append(tag)
                segment = self._set_down(segment, tag, at)
            return segment

        if self._edit("Add blocks" if len(blocks) > 1 else "Add a block", add_all):
            self._scene.select_tags(tags)
            guests = [tag for tag in tags if tag not in self.loop.blocks]
            stays = f"{', '.join(guests)} stays in its own loop, and is shown here to be wired."
            self.said.emit(stays if guests else f"Added {', '.join(tags)}.", "good")

    def delete(self, label: str = "Delete") -> None:
        tags, links = self._scene.selected_tags, self._scene.selected_links
        if tags or links:
            self._edit(
                label, lambda s: free_blocks.take_out(wiring.disconnect(s, links), self._node.name, tags)
            )

    def delete_from_host(self, tag: str) -> None:
        self._edit(f"Delete {tag}", lambda segment: hosts.remove_host_block(segment, tag))

    def copy(self) -> bool:
        positions = {tag: self._positions()[tag] for tag in self._scene.selected_tags}
        if not positions:
            self.said.emit("Select the blocks to copy first.", "error")
            return False
        try:
            clipping = copy_blocks(self.resolved, positions)
        except InputError as error:
            self.said.emit(str(error), "error")
            return False
        data = QMimeData()
        data.setData(BLOCKS_MIME, clipping.dumps().encode())
        QApplication.clipboard().setMimeData(data)
        return True

    def cut(self) -> None:
        if self.copy():
            self.delete("Cut")

    def paste(self, at: Point) -> None:
        tags: list[str] = []
        remarks: list[str] = []

        def paste_all(segment: Segment) -> Segment:
            data = QApplication.clipboard().mimeData()
            clipping = Clipping.loads(bytes(data.data(BLOCKS_MIME).data()) if data else b"")
            library = self._workbench.document.library
            pasted = paste_blocks(segment, library, self._node.name, clipping, at, self._taken())
            tags.extend(pasted.tags)
            remarks.extend(pasted.remarks)
            return pasted.segment

        if self._edit("Paste", paste_all):
            self._scene.select_tags(tags)
            self.said.emit(f"Pasted {', '.join(tags)}.", "good")
            if remarks:
                self._workbench.notify("\n".join(remarks), "warning")

    def free_corner(self, below: bool) -> Point:
        """Return a point where there is room: below the drawing, or to its right."""
        box = self._scene.diagram.bounds
        if not self._scene.blocks:
            return 0, 0
        return (box.left, box.bottom + 40) if below else (box.right + NODE_WIDTH // 2, box.top)

    def _set_down(self, segment: Segment, tag: str, at: Point) -> Segment:
        """At a point or, if other blocks are in the way, below them."""
        segment = free_blocks.position(segment, self._node.name, {tag: at})
        nodes = dict(draw_loop(self._resolve(segment), edits.find_loop(segment, self._node.name)).nodes)
        node = settle(nodes.pop(tag), nodes.values())
        return free_blocks.position(segment, self._node.name, {tag: (node.x, node.y)})

    def _resolve(self, segment: Segment) -> ResolvedSegment:
        return resolve(segment, self._workbench.document.library)

    def _positions(self) -> dict[str, Point]:
        return {tag: (node.x, node.y) for tag, node in self._scene.diagram.nodes.items()}

    def _taken(self) -> set[str]:
        return edits.plant_tags(self._workbench.document.project)

    def _edit(self, label: str, function: Callable[[Segment], Segment]) -> bool:
        """Blocks stay where they are seen, though an automatic layout would move them after this edit."""
        name, shown = self._node.name, self._positions()

        def in_place(segment: Segment) -> Segment:
            return function(free_blocks.position(segment, name, shown))

        try:
            self._workbench.document.edit_segment(label, self._node.segment, in_place)
        except InputError as error:
            self.said.emit(str(error), "error")
            return False
        return True
