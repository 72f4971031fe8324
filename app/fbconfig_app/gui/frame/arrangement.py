"""The order of commands in menus and on the toolbar. A line is a group between separators."""

from collections.abc import Sequence
from typing import TypeAlias

Groups: TypeAlias = Sequence[Sequence[str]]


def _groups(text: str) -> Groups:
    return [line.split() for line in text.strip().splitlines()]


MENUS = _groups("""
    new open recent open-shared
    save save-as share take-in
    import-list export-list export-parameters
    library-add library-add-folder
    report compare-versions
    project-properties close-project
    quit

    undo redo
    rename duplicate delete properties
    find

    project library problems log traffic simulator-panel
    library-browser
    front-tab next-tab previous-tab close-tab
    theme reset-layout

    add-segment add-device add-block loop-from-template add-loop
    parameters edit-together alarms-and-trends canvas
    entries ne107 change-type
    schedule network power
    rules

    connect simulate bench disconnect
    download download-part compare upload take-over hand-over
    live-list information commission link-masters timers replace decommission
    restore recover audit las-table selftest

    operate trends add-to-trends
    alarms health
    diagnosis why

    method
    loop-check trim stroke run-block rerange tank-level curve
    instantiate delete-block write-lock restart
    firmware
    records

    manual troubleshooting glossary
    demo shortcuts
    about
""")
CONTEXT_MENU = _groups("""
    segment device parameters edit-together canvas entries schedule network power
    add-segment add-device add-block loop-from-template add-loop
    simulate download download-part compare commission
    operate add-to-trends why
    procedures-for replace decommission
    alarms-and-trends ne107 rules las-table change-type take-over hand-over
    rename duplicate delete properties
""")
TOOLBAR = _groups("""
    new open save
    undo redo find
    add-device loop-from-template schedule
    connect simulate disconnect
    download compare live-list
    trends alarms health diagnosis
""")
TOOLBAR_TEXTS = {"connect": "Connect", "simulate": "Simulate", "download": "Download", "compare": "Compare"}
"""The buttons that show a word beside their icon."""


def grouped(names: Sequence[str], order: Groups) -> Groups:
    """Return the groups that have any of these names.

    Names that the order does not know make a last group.
    """
    placed = {name for group in order for name in group}
    groups = [[name for name in group if name in names] for group in order]
    return [group for group in (*groups, [name for name in names if name not in placed]) if group]
