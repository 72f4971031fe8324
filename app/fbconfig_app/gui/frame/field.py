"""What the window knows of the plant that it is connected to, for the tree and the status bar."""

from PySide6.QtCore import QObject, Signal

from fbconfig_app.gui.widgets.table import Cell


class Field(QObject):
    """The monitoring feature fills it. It is empty while the window is offline."""

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.devices: dict[str, Cell] = {}
        """By tag: whether it is there, and its NE 107 status."""
        self.blocks: dict[tuple[str, str], Cell] = {}
        """By the device's tag and the slot: its mode."""

    def show(self, devices: dict[str, Cell], blocks: dict[tuple[str, str], Cell]) -> None:
        if (devices, blocks) != (self.devices, self.blocks):
            self.devices, self.blocks = devices, blocks
            self.changed.emit()
