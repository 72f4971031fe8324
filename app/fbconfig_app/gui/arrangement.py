"""The order of commands in menus and on the toolbar. A line is a group between separators."""

from collections.abc import Sequence
from typing import TypeAlias

Groups: TypeAlias = Sequence[Sequence[str]]


def _groups(text: str) -> Groups:
    return [line.split() for line in text.strip().splitlines()]


MENUS = _groups("""
    new open
""")
CONTEXT_MENU = MENUS
TOOLBAR = _groups("""
    new open save
    undo redo
""")
TOOLBAR_TEXTS: dict[str, str] = {}


def grouped(names: Sequence[str], order: Groups) -> Groups:
    """The groups that have any of these names. Names that the order does not know make a last group."""
    placed = {name for group in order for name in group}
    groups = [[name for name in group if name in names] for group in order]
    return [group for group in (*groups, [name for name in names if name not in placed]) if group]
