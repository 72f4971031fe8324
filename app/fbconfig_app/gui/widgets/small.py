"""Widgets with the settings that Qt's typed constructors do not take."""

from typing import TypeVar

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

Widget = TypeVar("Widget", bound=QWidget)


def named(widget: Widget, name: str) -> Widget:
    """For screen readers, where no label stands beside it."""
    widget.setAccessibleName(name)
    return widget


def check_box(text: str, checked: bool) -> QCheckBox:
    box = QCheckBox(text)
    box.setChecked(checked)
    return box


def grid_layout(across: int, down: int) -> QGridLayout:
    """With this spacing."""
    grid = QGridLayout()
    grid.setHorizontalSpacing(across)
    grid.setVerticalSpacing(down)
    return grid
