"""Faceplates, trends, alarms and device health, and what sets them up in the project."""

from functools import partial

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    _install_views(workbench)
    _install_commands(workbench)

    def watch() -> None:
        if workbench.connection.online:
            from fbconfig_app.gui.monitoring.overview import Overview

            Overview.of(workbench)

    workbench.connection.changed.connect(watch)


def _install_views(workbench: Workbench) -> None:
    def operate(node: Node) -> View:
        from fbconfig_app.gui.monitoring.views import OperateView

        return OperateView(workbench, node)

    def trends(node: Node) -> View:
        from fbconfig_app.gui.monitoring.views import TrendsView

        return TrendsView(workbench, node)

    def alarms(node: Node) -> View:
        from fbconfig_app.gui.monitoring.alarms_view import AlarmsView

        return AlarmsView(workbench, node)

    def health(node: Node) -> View:
        from fbconfig_app.gui.monitoring.health_view import HealthView

        return HealthView(workbench, node)

    add = partial(workbench.views.add, menu=Menu.OPERATE, needs=Needs.ONLINE)
    add("operate", "Operate", operate, kind=Kind.LOOP, icon="tune-vertical")
    add("trends", "Trends", trends, kind=None, icon="chart-line")
    add("alarms", "Alarms", alarms, kind=None, icon="bell-outline")
    add("health", "Device health", health, kind=None, icon="heart-pulse")


def _install_commands(workbench: Workbench) -> None:
    def add_to_trends(node: Node) -> None:
        from fbconfig_app.gui.monitoring.views import trend_block

        trend_block(workbench, node)

    def reporting(node: Node) -> None:
        from fbconfig_app.gui.monitoring.reporting_dialog import ReportingDialog

        ReportingDialog(workbench, node).open()

    def ne107(node: Node) -> None:
        from fbconfig_app.gui.monitoring.ne107_dialog import edit_in_project

        edit_in_project(workbench, node)

    add = workbench.commands.add_for
    add(
        Kind.BLOCK,
        "add-to-trends",
        "Add to trends",
        add_to_trends,
        menu=Menu.OPERATE,
        icon="chart-line-variant",
        needs=Needs.ONLINE,
    )
    add(
        Kind.BLOCK,
        "alarms-and-trends",
        "Alarms and trends…",
        reporting,
        menu=Menu.DESIGN,
        icon="bell-cog-outline",
        when=workbench.exists,
    )
    add(
        Kind.DEVICE,
        "ne107",
        "NE 107 map and mask…",
        ne107,
        menu=Menu.DESIGN,
        icon="table-edit",
    )
