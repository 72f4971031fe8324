"""Every node address of a link in a grid, with its use. A device can be dragged to another address."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from fbconfig.project.model import Device, Host
from fbconfig.protocol.standard import FIELD_ADDRESSES
from fbconfig.words import address_text
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.widgets import tooltip

ADDRESSES = range(0x10, 0x100)
COLUMNS = 16
ROWS = len(ADDRESSES) // COLUMNS
LEGEND = 24
LAST_DEFAULT_ADDRESS = 0xFB


class Zone(NamedTuple):
    name: str
    tone: theme.Tone


HOSTS, MASTERS = Zone("Hosts", "muted"), Zone("Link masters", "simulated")
UNPOLLED, BASIC = Zone("Unpolled", "disabled"), Zone("Basic", "accent")
NEW, VISITORS = Zone("New", "good"), Zone("Visitors", "bus")


class AddressMap(QWidget):
    picked = Signal(str)
    moved = Signal(str, int)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Address map")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._devices: dict[int, list[Device]] = {}
        self._hosts: dict[int | None, str] = {}
        self._unpolled = range(0)
        self._selected = ""
        self._dragged: Device | None = None
        self._target: int | None = None

    def minimumSizeHint(self) -> QSize:
        return QSize(COLUMNS * (self.fontMetrics().horizontalAdvance("DD") + 5), ROWS * 15 + LEGEND)

    def show_link(self, devices: Sequence[Device], unpolled: range, hosts: Sequence[Host]) -> None:
        self._hosts = {host.address: host.name for host in hosts}
        self._devices, self._unpolled = {}, unpolled
        for device in devices:
            if device.address is not None:
                self._devices.setdefault(device.address, []).append(device)
        self.update()

    def select(self, tag: str) -> None:
        self._selected = tag
        self.update()

    def zone(self, address: int) -> Zone:
        if address < FIELD_ADDRESSES[0]:
            return HOSTS
        if address > FIELD_ADDRESSES[-1]:
            return NEW if address <= LAST_DEFAULT_ADDRESS else VISITORS
        if address in self._unpolled:
            return UNPOLLED
        return MASTERS if address < self._unpolled.start else BASIC

    def cell(self, address: int) -> QRectF:
        line, place = divmod(address - ADDRESSES.start, COLUMNS)
        width, height = self.width() / COLUMNS, min(34, (self.height() - LEGEND) / ROWS)
        return QRectF(place * width, line * height, width, height)

    def _address_at(self, point: QPointF) -> int | None:
        return next((address for address in ADDRESSES if self.cell(address).contains(point)), None)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for address in ADDRESSES:
                self._paint_cell(painter, address)
            self._paint_legend(painter)

    def _paint_cell(self, painter: QPainter, address: int) -> None:
        box, zone = self.cell(address).adjusted(1, 1, -1, -1), self.zone(address)
        here = self._devices.get(address, [])
        is_wrong = len(here) > 1 or zone not in (MASTERS, BASIC)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.colour("error" if is_wrong else zone.tone) if here else _brush(zone))
        if address in self._hosts:
            painter.setBrush(theme.colour("error" if here else HOSTS.tone))
        painter.drawRoundedRect(box, 3, 3)
        is_taken = here or address in self._hosts
        painter.setPen(theme.colour("on_accent" if is_taken else "disabled" if zone is UNPOLLED else "muted"))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, f"{address:02X}")
        if address == self._target or any(device.tag == self._selected for device in here):
            painter.setPen(QPen(theme.colour("text"), 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box, 3, 3)

    def _paint_legend(self, painter: QPainter) -> None:
        x, top = 1.0, self.cell(ADDRESSES[-1]).bottom() + 4
        for zone in (HOSTS, MASTERS, UNPOLLED, BASIC, NEW, VISITORS):
            painter.setPen(theme.colour(zone.tone))
            painter.setBrush(_brush(zone))
            painter.drawRoundedRect(QRectF(x + 0.5, top + 4.5, 10, 10), 2, 2)
            width = painter.fontMetrics().horizontalAdvance(zone.name)
            painter.setPen(theme.colour("muted"))
            painter.drawText(
                QRectF(x + 15, top, width + 2, LEGEND - 4), Qt.AlignmentFlag.AlignVCenter, zone.name
            )
            x += width + 27

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            address, text = self._address_at(QPointF(event.pos())), ""
            if address is not None:
                tags = " and ".join(device.tag for device in self._devices.get(address, []))
                zone = self.zone(address).name.lower()
                holder = tags or self._hosts.get(address, "free")
                text = f"{address_text(address, decimal=True)}, {zone}: {holder}"
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        here = self._devices.get(self._address_at(event.position()) or 0)
        if here and event.button() == Qt.MouseButton.LeftButton:
            self._dragged = here[-1]
            self.picked.emit(self._dragged.tag)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._target = self._address_at(event.position()) if self._dragged else None
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        device, target, self._dragged, self._target = self._dragged, self._target, None, None
        self.update()
        if device and target not in (None, device.address):
            self.moved.emit(device.tag, target)


def _brush(zone: Zone) -> QBrush | QColor:
    return (
        QBrush(theme.colour("border"), Qt.BrushStyle.BDiagPattern)
        if zone is UNPOLLED
        else theme.tint(zone.tone, 0.2)
    )
