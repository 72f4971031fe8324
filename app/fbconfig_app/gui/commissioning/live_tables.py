"""The live list's tables: the project's places, the nodes that can be dragged onto them, and the history."""

from collections.abc import Sequence
from datetime import datetime

from PySide6.QtCore import QMimeData, Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QTreeWidgetItem

from fbconfig.online.live.live_history import Event, Happening, History
from fbconfig.online.live.live_list import Node
from fbconfig.online.live.live_match import Match, Standing
from fbconfig.words import address_text
from fbconfig_app.gui.style.theme import Tone
from fbconfig_app.gui.widgets import Cell, Row, Table
from fbconfig_app.gui.widgets.table import Item

DEVICE_ID_MIME = "application/x-fbconfig-device-id"
SHOWN_EVENTS = 500
_WRONG: tuple[Tone, str] = ("error", "alert-circle-outline")
_LOOKS: dict[Standing, tuple[Tone, str]] = {
    Standing.MATCHED: ("good", "check-circle-outline"),
    Standing.NEW: ("accent", "new-box"),
    Standing.MISSING: ("warning", "help-circle-outline"),
    Standing.DEFAULT_ADDRESS: ("accent", "map-marker-question-outline"),
    Standing.WRONG_ADDRESS: ("warning", "alert-outline"),
    Standing.WRONG_TAG: ("warning", "alert-outline"),
    Standing.HOST: ("muted", "laptop"),
}
_EVENT_TONES: dict[Happening, Tone] = {Happening.LEFT: "error", Happening.RESTARTED: "warning"}


def _state(match: Match, with_project: bool = True) -> Cell:
    if match.standing is Standing.NEW and not with_project:
        return Cell("running", "good", "check-circle-outline", tip=match.detail)
    return Cell(match.standing.value, *_LOOKS.get(match.standing, _WRONG), tip=match.detail)


class Places(Table):
    """Its rows' keys are the project's tags."""

    dropped = Signal(str, str)
    """With the tag, and the id of the device."""

    def __init__(self) -> None:
        super().__init__(["Tag", "Address", "State", "Type"], "The segment has no devices.")
        self.setAccessibleName("In the project")
        self.setAcceptDrops(True)

    def show_matches(self, matches: Sequence[Match]) -> None:
        rows = []
        for each in matches:
            if planned := each.planned:
                device = planned.device
                address = address_text(device.address)
                rows.append(Row([device.tag, address, _state(each), planned.type.model], device.tag))
        self.set_rows(rows)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasFormat(DEVICE_ID_MIME))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        item = self.itemAt(event.position().toPoint())
        self.select_keys([item.row.key] if isinstance(item, Item) else [])
        event.setAccepted(item is not None)

    def dropEvent(self, event: QDropEvent) -> None:
        if isinstance(item := self.itemAt(event.position().toPoint()), Item):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            self.dropped.emit(item.row.key, bytes(event.mimeData().data(DEVICE_ID_MIME).data()).decode())


class Nodes(Table):
    """Its rows' keys are the nodes."""

    def __init__(self) -> None:
        super().__init__(["Address", "Tag", "State", "Model", "Id"])
        self.setAccessibleName("On the bus")
        self.setDefaultDropAction(Qt.DropAction.CopyAction)

    def show_matches(self, matches: Sequence[Match], history: History, with_project: bool) -> None:
        rows = []
        for node, each in sorted(((m.node, m) for m in matches if m.node), key=lambda pair: pair[0].address):
            restarts = history.count(node.device_id, Happening.RESTARTED)
            address = Cell(
                address_text(node.address),
                icon="restart-alert" * bool(restarts),
                icon_tone="warning",
                tip=f"Address {node.address}. Restarts since connecting: {restarts}.",
            )
            model = node.model + ("" if node.revision is None else f", rev. {node.revision}")
            rows.append(
                Row(
                    [
                        address,
                        node.tag or Cell("no tag", "muted"),
                        _state(each, with_project),
                        model,
                        node.device_id,
                    ],
                    node,
                )
            )
        self.set_rows(rows)

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        data = QMimeData()
        for node in (item.row.key for item in items if isinstance(item, Item)):
            if isinstance(node, Node) and node.device_id and not node.is_host:
                data.setData(DEVICE_ID_MIME, node.device_id.encode())
        return data


class Events(Table):
    def __init__(self) -> None:
        super().__init__(
            ["Time", "Event", "Device", "Note"], "No device has joined, left or restarted since connecting."
        )
        self.setAccessibleName("History")

    def show_events(self, events: Sequence[Event]) -> None:
        """Show the events, with the newest first."""
        rows = []
        for number, event in list(enumerate(events))[: -SHOWN_EVENTS - 1 : -1]:
            time = Cell(f"{datetime.fromisoformat(event.when):%H:%M:%S}", tip=event.when)
            happening = Cell(event.happening.value, _EVENT_TONES.get(event.happening))
            rows.append(Row([time, happening, str(event.node), event.detail], number))
        self.set_rows(rows)
