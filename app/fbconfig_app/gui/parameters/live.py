"""The parameter editor for a live device that no project describes: at the bench, or as a visitor."""

import logging

from PySide6.QtWidgets import QLineEdit, QTabBar, QWidget

from fbconfig.library.menu_roots import has_menus
from fbconfig.online.change.change import Change, Result
from fbconfig.online.live.device import LiveDevice
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.block_tags import plan_block_tag
from fbconfig.progress import Progress
from fbconfig.project.naming import checked_tag
from fbconfig.words import address_text
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.views import View
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.menus.switch import MenuSwitch
from fbconfig_app.gui.parameters.editor import ParameterEditor
from fbconfig_app.gui.parameters.live_values import Address
from fbconfig_app.gui.parameters.writes import require_same_device
from fbconfig_app.gui.widgets import ElidedLabel, FormDialog, Label, column, literal, row, tool_button

_log = logging.getLogger(__name__)


def open_live_device(workbench: Workbench, address: int) -> None:
    """Open a live device's tab.

    The tab stays with that very device, also if its tag or address changes, and closes with the bus.
    """

    def read(session: Session) -> LiveDevice:
        session.forget()
        session.devices()
        device = session.device_at(address)
        assert device.blocks  # read here, off the interface's thread
        return device

    def show(device: LiveDevice) -> None:
        if workbench.connection.online:
            name, title = f"live {device.device_id}", f"{device.name} · Live"
            workbench.views.open_single(name, title, "tools", lambda: LiveDeviceView(workbench, device))

    workbench.connection.submit(read, show)


class LiveDeviceView(View):
    def __init__(self, workbench: Workbench, device: LiveDevice) -> None:
        super().__init__(workbench)
        self._device_id, self._slots = device.device_id, list(device.blocks)
        self.editor = ParameterEditor(workbench)
        self.editor.search.setFixedWidth(210)
        self.title, self.subtitle = Label("", "title"), ElidedLabel("", "muted")
        self.blocks = QTabBar(expanding=False)
        self.blocks.setAccessibleName("Blocks")
        for slot in self._slots:
            self.blocks.addTab(slot)
        self.tag = tool_button("rename-box", "Give the block a tag", self._ask_tag, "Block tag")
        again = tool_button("refresh", "Read everything again", self.editor.live.read_again)
        tables = QWidget()
        tables.setLayout(layout := column(self.blocks, self.editor))
        tables.setFocusProxy(self.editor)
        layout.setSpacing(4)
        layout.setStretch(1, 1)
        self.menus = MenuSwitch(workbench, tables, "Parameters", self.editor.search)
        self._has_menus = device.type is not None and has_menus(device.type)
        self._of_tables = (self.tag, again, self.editor.filter)
        heading = row(self.title, self.subtitle, self.menus.tabs, self.tag, again, self.editor.tools)
        heading.setStretch(1, 1)
        self.setLayout(layout := column(heading, self.menus, margin=12))
        layout.setStretch(1, 1)
        self.setFocusProxy(self.menus)
        self.menus.turned.connect(self._enable_tools)
        self.menus.tabs.currentChanged.connect(self._follow_menu)
        self.menus.table_wanted.connect(self._reveal_in)
        self._describe(device)
        self.blocks.currentChanged.connect(self.refresh)
        self.editor.live.changed.connect(self._read)
        workbench.connection.changed.connect(self._close)
        workbench.connection.devices_changed.connect(self._describe_again)

    def refresh(self) -> None:
        self.menus.offer(self._has_menus, None, Address("", device_id=self._device_id))
        self.editor.show_blocks(
            [], Address(self._slots[self.blocks.currentIndex()], device_id=self._device_id)
        )

    def closing(self) -> None:
        self.menus.closing()

    def _enable_tools(self) -> None:
        for widget in self._of_tables:
            widget.setEnabled(not self.menus.shows_menus)
        self.tag.setEnabled(not self.menus.shows_menus and not self.workbench.connection.read_only)

    def _follow_menu(self) -> None:
        """The table opens at the block whose menu was in front."""
        if self.menus.browser and not self.menus.shows_menus and self.menus.browser.slot in self._slots:
            self.blocks.setCurrentIndex(self._slots.index(self.menus.browser.slot))

    def _reveal_in(self, slot: str, name: str) -> None:
        self.menus.show_other()
        if slot in self._slots:
            self.blocks.setCurrentIndex(self._slots.index(slot))
            self.editor.reveal(name)

    def _close(self) -> None:
        self.workbench.views.close_view(self)

    def _read(self) -> None:
        if reading := self.editor.live.reading:
            self._describe(reading.block.device)

    def _describe_again(self) -> None:
        """A new tag or address must also show over the menus, while the table reads nothing."""
        address = Address(self._slots[0], device_id=self._device_id)
        self.workbench.connection.submit(
            lambda session: address.block(session).device,
            self._describe,
            lambda error: _log.info("The heading of %s stays as it is: %s", self._device_id, error),
            self,
        )

    def _describe(self, device: LiveDevice) -> None:
        """The device's blocks, and with them its type, have been read."""
        known = device.type.title if device.type else ""
        make = known or f"Standard parameters only. {device.make.missing_files}"
        self.title.setText(device.name)
        self.workbench.views.rename(self, f"{device.name} · Live")
        self.subtitle.setText(f"{make} · {address_text(device.address)} · {device.device_id}")
        for place, slot in enumerate(self._slots):
            tag = device.blocks[slot].tag if slot in device.blocks else ""
            self.blocks.setTabText(place, literal(f"{slot} · {tag}" if tag else slot))

    def _ask_tag(self) -> None:
        if not self.workbench.attempt(self.editor.live.require_writable):
            return
        workbench, block = self.workbench, self.editor.live.require_writable().block

        def apply() -> None:
            tag = checked_tag(field.text())

            def plan(session: Session, _: Progress) -> Change[Result]:
                require_same_device(session, block)
                return plan_block_tag(session, block, tag)

            ask_and_execute(workbench, plan)

        dialog = FormDialog(workbench, f"Tag {block.name}", "Review…", apply)
        dialog.form.addRow("&Tag", field := QLineEdit(block.tag))
        workbench.connection.changed.connect(dialog.reject)
        dialog.open()
