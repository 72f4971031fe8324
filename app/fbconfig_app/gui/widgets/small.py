"""Widgets with the settings that Qt's typed constructors do not take."""

from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str) -> Widget:
    """Name a widget for screen readers, where no label stands beside it."""
    widget.setAccessibleName(name)
    return widget


def check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box


def grid_layout(across: int, down: int) -> QGridLayout:
    """Return a grid with this spacing."""
    grid = QGridLayout()
    grid.setHorizontalSpacing(across)
    grid.setVerticalSpacing(down)
    return grid
