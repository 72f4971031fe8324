"""This package holds the small widgets that views share. None of them reads a user's text as markup."""

from fbconfig_app.gui.widgets.basic import (
    Banner,
    ElidedLabel,
    Glyph,
    Label,
    button,
    column,
    literal,
    row,
    scrolling,
    set_look,
    tool_button,
    tooltip,
)
from fbconfig_app.gui.widgets.dialogs import FormDialog, ProgressList, TaskDialog
from fbconfig_app.gui.widgets.fields import NumberField, SearchField
from fbconfig_app.gui.widgets.table import Cell, Row, Table

__all__ = [
    "Banner",
    "Cell",
    "ElidedLabel",
    "FormDialog",
    "Glyph",
    "Label",
    "NumberField",
    "ProgressList",
    "Row",
    "SearchField",
    "Table",
    "TaskDialog",
    "button",
    "column",
    "literal",
    "row",
    "scrolling",
    "set_look",
    "tool_button",
    "tooltip",
]
