"""The items of a drawing, kept in step with it."""

from collections.abc import Collection, Iterable, Mapping

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtWidgets import QGraphicsScene, QWidget

from fbconfig.design.findings import Finding
from fbconfig.diagram.shapes import Diagram
from fbconfig.project.model import Link, Port
from fbconfig_app.gui.canvas.block_item import BlockItem, LiveText
from fbconfig_app.gui.canvas.wire_item import WireItem

PIN_REACH = 10
LABEL_REACH = 80


class LoopScene(QGraphicsScene):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
        self.diagram = Diagram({}, ())
        self.blocks: dict[str, BlockItem] = {}
        self.wires: dict[tuple[Port, Port], WireItem] = {}

    def show_diagram(self, diagram: Diagram) -> None:
        """Draw the diagram. Items that stay keep their selection."""
        self.diagram = diagram
        wires = {(wire.link.source, wire.link.target): wire for wire in diagram.wires}
        for tag in self.blocks.keys() - diagram.nodes.keys():
            self.removeItem(self.blocks.pop(tag))
        for ends in self.wires.keys() - wires.keys():
            self.removeItem(self.wires.pop(ends))
        for tag, node in diagram.nodes.items():
            if tag not in self.blocks:
                self.blocks[tag] = BlockItem(node)
                self.addItem(self.blocks[tag])
            self.blocks[tag].wired = frozenset(p.parameter for ends in wires for p in ends if p.block == tag)
            self.blocks[tag].show_node(node)
        for ends, wire in wires.items():
            if ends not in self.wires:
                self.wires[ends] = WireItem(wire)
                self.addItem(self.wires[ends])
            elif self.wires[ends].wire != wire:
                self.wires[ends].show_wire(wire)
        self.update()

    def show_findings(self, findings: Collection[Finding]) -> None:
        for tag, item in self.blocks.items():
            item.findings = [
                f for f in findings if f.where == tag or f.where.startswith((f"{tag}.", f"{tag} "))
            ]
            item.renew()

    def show_live(self, live: Mapping[str, LiveText]) -> None:
        for tag, block in self.blocks.items():
            if block.live != live.get(tag):
                block.live = live.get(tag)
                block.renew()
        for ends, wire in self.wires.items():
            cells = (live[end.block].values.get(end.parameter) for end in ends if end.block in live)
            cell = next(filter(None, cells), None)
            wire.tone = cell.tone if cell and cell.tone in ("error", "disabled") else None
            wire.update()

    def light(self, ports: Collection[Port] | None) -> None:
        """Light these pins and dim the rest; None ends that."""
        for tag, item in self.blocks.items():
            item.lit = None if ports is None else frozenset(p.parameter for p in ports if p.block == tag)
            item.update()

    def aim(self, port: Port | None) -> None:
        for tag, item in self.blocks.items():
            name = port.parameter if port and port.block == tag else ""
            if item.aimed != name:
                item.aimed = name
                item.update()

    @property
    def ports(self) -> list[Port]:
        """Return the pins in reading order."""
        return [Port(item.node.tag, pin.name) for item in self.blocks_in_order() for pin in item.node.pins]

    def blocks_in_order(self) -> list[BlockItem]:
        return sorted(self.blocks.values(), key=lambda item: (item.node.x, item.node.y))

    def port_at(self, at: QPointF, by_label: bool = False) -> Port | None:
        """Return the pin at a point. With `by_label`, the pin's name counts as part of it."""
        for tag, node in reversed(list(self.diagram.nodes.items())):
            for pin in node.pins:
                x, y = node.point(pin.name)
                inward = (x - at.x()) * pin.side
                if abs(at.y() - y) <= PIN_REACH and -PIN_REACH <= inward <= (
                    LABEL_REACH if by_label else PIN_REACH
                ):
                    return Port(tag, pin.name)
        return None

    def item_at(self, at: QPointF) -> BlockItem | WireItem | None:
        return next((item for item in self.items(at) if isinstance(item, BlockItem | WireItem)), None)

    @property
    def selected_tags(self) -> list[str]:
        return [tag for tag, item in self.blocks.items() if item.isSelected()]

    @property
    def selected_links(self) -> list[Link]:
        return [item.wire.link for item in self.wires.values() if item.isSelected()]

    def select(self, items: Iterable[BlockItem | WireItem]) -> None:
        """Select these items alone, with one signal."""
        wanted = list(items)
        if set(wanted) != set(self.selectedItems()):
            self.blockSignals(True)
            self.clearSelection()
            for item in wanted:
                item.setSelected(True)
            self.blockSignals(False)
            self.selectionChanged.emit()

    def select_tags(self, tags: Iterable[str]) -> None:
        self.select(self.blocks[tag] for tag in tags if tag in self.blocks)

    @property
    def extent(self) -> QRectF:
        box = self.diagram.bounds
        return QRectF(QPointF(box.left, box.top), QPointF(box.right, box.bottom))
