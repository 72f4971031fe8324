"""The link masters on the bus: their classes, settings and schedules, and which is the LAS."""

from fbconfig.online.commissioning.by_hand import plan_class, plan_las_transfer
from fbconfig.online.commissioning.link_masters import (
    LinkMaster,
    read_link_masters,
    settings_words,
)
from fbconfig.online.live.live_list import Node
from fbconfig.online.live.session import FIRST_FIELD_NODE
from fbconfig.protocol.bus import Capability
from fbconfig.protocol.link_master import BootClass
from fbconfig.words import address_text
from fbconfig_app.gui.commissioning.actions import ask_for_steps
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, button, column, row, tool_button

ABOUT = (
    "The primary link master is the LAS. If it fails, another takes over, and the loops go on only if that "
    "one has the schedule. Commissioning sets classes and settings; a download sends the schedule."
)


class LinkMastersView(View):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__(workbench)
        self._masters: dict[int, LinkMaster] = {}
        self.table = Table(["Address", "Tag", "Role", "Schedule", "Settings as the LAS"])
        self.banner, self.current = Banner(), Label("", "muted", wrap=True)
        self.las = button("Make it the LAS…", self._make_las, "crown-outline")
        self.master = button("Restart as link master…", lambda: self._change_class(BootClass.LINK_MASTER))
        self.basic = button("Restart as basic device…", lambda: self._change_class(BootClass.BASIC))
        heading = row(
            Label("Link masters", "title"), None, tool_button("refresh", "Read again", self.refresh)
        )
        buttons = row(self.las, self.master, self.basic, None)
        about = Label(ABOUT, "muted", wrap=True)
        self.setLayout(column(heading, about, self.table, self.current, self.banner, buttons, margin=12))
        self.table.itemSelectionChanged.connect(self._enable)
        workbench.connection.devices_changed.connect(self._refresh_if_shown)

    def _refresh_if_shown(self) -> None:
        if self.isVisible():
            self.refresh()

    def refresh(self) -> None:
        connection = self.workbench.connection
        self.table.empty = "Reading…" if connection.online else "The window is offline. Connect to a bus."
        if connection.online:
            connection.submit(read_link_masters, self._show, self._failed, owner=self)
            self._enable()
        else:
            self._show([])

    def _show(self, masters: list[LinkMaster]) -> None:
        self._masters = {master.device.address: master for master in masters}
        running = [master for master in masters if master.running]
        versions = {master.schedule_version for master in running if master.primary} - {0}
        behind = [master for master in running if versions and master.schedule_version not in versions]
        self.table.set_rows([_row(master, master in behind) for master in masters])
        self.current.setText(f"The link runs with {settings_words(masters[0].current)}." if masters else "")
        names = ", ".join(master.device.name for master in behind)
        self.banner.show_message(
            f"Without the running schedule: {names}. Download to send it." * bool(behind), "warning"
        )
        self._enable()

    def _failed(self, error: Exception) -> None:
        self.table.empty = ""
        self._show([])
        self.banner.show_message(explain(error))

    def _enable(self) -> None:
        session, master = self.workbench.connection.session, self._masters.get(self.table.selected_key())
        if master is None or session is None or Capability.WRITE not in session.bus.capabilities:
            possible = (False, False, False)
        else:
            in_field = master.device.address >= FIRST_FIELD_NODE
            possible = (
                master.running and not master.primary,
                in_field and not master.running,
                in_field and master.running,
            )
        for widget, enabled in zip((self.las, self.master, self.basic), possible, strict=True):
            widget.setEnabled(enabled)

    def _selected(self) -> Node:
        device = self._masters[self.table.selected_key()].device
        return Node(device.address, device.tag, device.device_id)

    def _make_las(self) -> None:
        node = self._selected()
        ask_for_steps(self.workbench, lambda session, _: plan_las_transfer(session, node), "Transfer")

    def _change_class(self, wanted: BootClass) -> None:
        node = self._selected()
        ask_for_steps(self.workbench, lambda session, _: plan_class(session, node, wanted), "Restart")


def _row(master: LinkMaster, is_behind: bool) -> Row:
    is_primary = master.running and master.primary
    role = Cell(
        master.role, None if master.running else "muted", "crown-outline" * is_primary, bold=is_primary
    )
    schedule = Cell(master.schedule_words, "warning" if is_behind else None)
    address = master.device.address
    return Row(
        [address_text(address), master.device.tag, role, schedule, settings_words(master.settings)], address
    )
