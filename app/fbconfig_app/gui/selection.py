"""What the user is working on. Commands act on it."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from fbconfig.project.model import Project
from fbconfig_app.gui.document import Document
from fbconfig_app.gui.nodes import PROJECT, Kind, Node, enclosing, follow


class Selection(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.nodes: tuple[Node, ...] = ()
        document.replaced.connect(lambda: self.set([]))
        document.edited.connect(self._follow)

    def set(self, nodes: Iterable[Node]) -> None:
        if (chosen := tuple(dict.fromkeys(nodes))) != self.nodes:
            self.nodes = chosen
            self.changed.emit()

    def current(self, *kinds: Kind) -> Node | None:
        """The first selected node, or what encloses it, of one of these kinds.

        With nothing selected, the segment is the project's first.
        """
        project = self._document.project
        if not self._document.is_open:
            return None
        node = self.nodes[0] if self.nodes else PROJECT
        if node.kind in kinds:
            return node
        if node.kind is Kind.PROJECT and project.segments:
            node = Node(Kind.SEGMENT, project.segments[0].name)
        return next(filter(None, (enclosing(project, node, kind) for kind in kinds)), None)

    def _follow(self, before: Project, after: Project) -> None:
        """What is deleted hands the selection to its segment, so that commands stay on that segment."""
        kept = [new for node in self.nodes if (new := follow(node, before, after))]
        segments = (follow(Node(Kind.SEGMENT, node.segment), before, after) for node in self.nodes[:1])
        self.set(kept or filter(None, segments))
