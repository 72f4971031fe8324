"""The schedule chart, network settings, segment power and the design rules."""

from functools import partial

from fbconfig_app.gui.design.planner import Planner
from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    planner = Planner(workbench)

    def schedule(node: Node) -> View:
        from fbconfig_app.gui.design.schedule_view import ScheduleView

        return ScheduleView(workbench, planner, node)

    def network(node: Node) -> View:
        from fbconfig_app.gui.design.network_view import NetworkView

        return NetworkView(workbench, node)

    def power(node: Node) -> View:
        from fbconfig_app.gui.design.power_view import PowerView

        return PowerView(workbench, node)

    def rules(node: Node) -> View:
        from fbconfig_app.gui.design.rules_view import RulesView

        return RulesView(workbench, node)

    add = partial(workbench.views.add, menu=Menu.DESIGN)
    add("schedule", "&Schedule", schedule, kind=Kind.SEGMENT, icon="chart-gantt")
    add("network", "&Network", network, kind=Kind.SEGMENT, icon="lan-connect")
    add("power", "Po&wer", power, kind=Kind.SEGMENT, icon="flash-outline")
    add("rules", "Design &rules", rules, kind=Kind.PROJECT, icon="ruler-square")
