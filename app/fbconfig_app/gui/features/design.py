"""The schedule chart, network settings, segment power and the design rules."""

from fbconfig_app.gui.commands import Menu
from fbconfig_app.gui.design.planner import Planner
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.nodes import Kind
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    planner = Planner(workbench)
    views = (
        (
            "schedule",
            "&Schedule",
            late("design.schedule_view.ScheduleView", workbench, planner),
            "chart-gantt",
        ),
        ("network", "&Network", late("design.network_view.NetworkView", workbench), "lan-connect"),
        ("power", "Po&wer", late("design.power_view.PowerView", workbench), "flash-outline"),
    )
    for name, title, make, icon in views:
        workbench.views.add(name, title, make, kind=Kind.SEGMENT, icon=icon, menu=Menu.DESIGN)
    rules = late("design.rules_view.RulesView", workbench)
    workbench.views.add(
        "rules", "Design &rules", rules, kind=Kind.PROJECT, icon="ruler-square", menu=Menu.DESIGN
    )
