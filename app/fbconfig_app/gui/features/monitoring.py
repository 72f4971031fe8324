"""Faceplates, trends, alarms and device health, and what sets them up in the project."""

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import Kind
from fbconfig_app.gui.workbench import Workbench

VIEWS = (
    ("operate", "Operate", "views.OperateView", Kind.LOOP, "tune-vertical"),
    ("trends", "Trends", "views.TrendsView", None, "chart-line"),
    ("alarms", "Alarms", "alarms_view.AlarmsView", None, "bell-outline"),
    ("health", "Device health", "health_view.HealthView", None, "heart-pulse"),
)


def install(workbench: Workbench) -> None:
    for name, title, path, kind, icon in VIEWS:
        make = late(f"monitoring.{path}", workbench)
        workbench.views.add(name, title, make, kind=kind, icon=icon, menu=Menu.OPERATE, needs=Needs.ONLINE)
    reporting = late("monitoring.reporting_dialog.ReportingDialog", workbench)
    add = workbench.commands.add_for
    add(
        Kind.BLOCK,
        "add-to-trends",
        "Add to trends",
        late("monitoring.views.trend_block", workbench),
        menu=Menu.OPERATE,
        icon="chart-line-variant",
        needs=Needs.ONLINE,
    )
    add(
        Kind.BLOCK,
        "alarms-and-trends",
        "Alarms and trends…",
        lambda node: reporting(node).open(),
        menu=Menu.DESIGN,
        icon="bell-cog-outline",
        when=workbench.exists,
    )
    add(
        Kind.DEVICE,
        "ne107",
        "NE 107 map and mask…",
        late("monitoring.ne107_dialog.edit_in_project", workbench),
        menu=Menu.DESIGN,
        icon="table-edit",
    )
