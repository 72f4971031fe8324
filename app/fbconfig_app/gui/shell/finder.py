"""Ctrl+K: go to any tag, or run any command, by typing a part of its name."""

import re
from dataclasses import dataclass

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from fbconfig_app.gui.frame.nodes import KIND_ICONS, Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, Row, SearchField, Table, column

SHOWN = 60


@dataclass(frozen=True)
class Entry:
    name: str
    detail: str
    icon: str
    target: Node | str
    """A node, or a command's name."""


def _folded(text: str) -> str:
    """So that `ft101` finds `FT-101`."""
    return re.sub(r"[\s\-_]", "", text).casefold()


class Finder(QDialog):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self.setWindowTitle("Find")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._workbench = workbench
        self._entries = [(_folded(e.name), e.detail.casefold(), e) for e in self._tags() + self._commands()]
        self._part = ""
        self.search = SearchField("A tag, TAG.PARAMETER, a description or a command")
        self.results = Table(["Name", "What"], "Nothing has that name.")
        self.results.setHeaderHidden(True)
        self.results.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.results.fit_columns = False
        self.results.setColumnWidth(0, 270)
        self.setLayout(column(self.search, self.results, margin=10))
        self.resize(660, 400)
        self.search.steer(self.results)
        self.search.returnPressed.connect(lambda: self._go(self.results.selected_key()))
        self.search.textChanged.connect(self._find)
        self.results.opened.connect(self._go)
        self._find("")

    def _tags(self) -> list[Entry]:
        entries = []

        def add(node: Node, *details: str) -> None:
            entries.append(Entry(node.label, " · ".join(filter(None, details)), KIND_ICONS[node.kind], node))

        for segment in self._workbench.document.project.segments:
            name = segment.name
            add(Node(Kind.SEGMENT, name), "Segment", segment.description)
            for loop in segment.loops:
                add(Node(Kind.LOOP, name, loop.name), f"Loop on {name}", loop.description)
            for device in segment.devices:
                add(Node(Kind.DEVICE, name, device.tag), f"Device on {name}", device.description)
                for slot, block in device.blocks.items():
                    if block.tag:
                        add(Node(Kind.BLOCK, name, block.tag), f"{slot} of {device.tag} on {name}")
        return entries

    def _commands(self) -> list[Entry]:
        return [
            Entry(
                command.action.text().replace("&", ""),
                f"{command.menu.value.replace('&', '')} menu  {command.action.shortcut().toString()}",
                "chevron-right",
                name,
            )
            for name, command in self._workbench.commands.all.items()
            if command.menu and command.action.isEnabled() and not command.action.menu() and name != "find"
        ]

    def _find(self, text: str) -> None:
        found, self._part = self._matching(text), ""
        name, parts = text, list[str]()
        while not found and "." in name:
            name, _, last = name.rpartition(".")
            parts.insert(0, last)
            found, self._part = self._matching(name), ".".join(parts).upper()
        self.results.set_rows(
            Row([Cell(entry.name, icon=entry.icon), Cell(entry.detail, "muted")], entry.target)
            for entry in found
        )
        self.results.select_keys([entry.target for entry in found[:1]])

    def _matching(self, text: str) -> list[Entry]:
        """The exact name first, then names that begin so, names that hold it, and descriptions."""
        wanted, words = _folded(text), text.casefold().split()
        ranked: list[list[Entry]] = [[], [], [], []]
        for name, detail, entry in self._entries:
            if wanted in name:
                ranked[0 if name == wanted else 1 if name.startswith(wanted) else 2].append(entry)
            elif all(word in detail or word in name for word in words):
                ranked[3].append(entry)
        return [entry for rank in ranked for entry in rank][:SHOWN]

    def _go(self, target: Node | str | None) -> None:
        if target is None:
            return
        self.accept()
        if isinstance(target, Node):
            self._workbench.show_node(target, self._part)
        else:
            self._workbench.commands[target].trigger()
