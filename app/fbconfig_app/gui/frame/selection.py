"""What the user is working on. Commands act on it."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from fbconfig.project.model import Project
from fbconfig_app.gui.frame.document import Document
from fbconfig_app.gui.frame.nodes import PROJECT, Kind, Node, enclosing, follow


class Selection(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self.nodes: tuple[Node, ...] = ()
        self._segment: Node | None = None
        document.replaced.connect(self._forget)
        document.edited.connect(self._follow)

    def set(self, nodes: Iterable[Node]) -> None:
        if (chosen := tuple(dict.fromkeys(nodes))) != self.nodes:
            self.nodes = chosen
            if chosen and chosen[0].segment:
                self._segment = Node(Kind.SEGMENT, chosen[0].segment)
            self.changed.emit()

    def current(self, *kinds: Kind) -> Node | None:
        """Return the first selected node, or what encloses it, of one of these kinds.

        With nothing selected, the segment is the one that was last worked on, or else the first.
        """
        project = self._document.project
        if not self._document.is_open:
            return None
        node = self.nodes[0] if self.nodes else PROJECT
        if node.kind in kinds:
            return node
        if node.kind is Kind.PROJECT and project.segments:
            node = self._segment or Node(Kind.SEGMENT, project.segments[0].name)
        return next(filter(None, (enclosing(project, node, kind) for kind in kinds)), None)

    def _forget(self) -> None:
        self._segment = None
        self.set([])

    def _follow(self, before: Project, after: Project) -> None:
        self._segment = self._segment and follow(self._segment, before, after)
        self.set([new for node in self.nodes if (new := follow(node, before, after))])
