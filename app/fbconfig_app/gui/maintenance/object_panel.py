"""Reads and writes any object of one device by its index."""

from functools import partial

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from fbconfig.online.live.live_list import device_named
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.objects.forms import hex_text
from fbconfig.online.maintenance.objects.reading import Reading, find_place, find_places, read_place
from fbconfig.online.maintenance.objects.writing import plan_object_write
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig_app.gui.change.asking import ask_and_execute
from fbconfig_app.gui.frame.tasks import explain
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Banner, Cell, Label, Row, Table, button, column, row

_VFDS = {"Management VFD": Vfd.MANAGEMENT, "Function block VFD": Vfd.FUNCTION_BLOCKS}


class ObjectPanel(QWidget):
    def __init__(self, workbench: Workbench) -> None:
        super().__init__()
        self._workbench, self._device_id, self._asked = workbench, "", 0
        self.vfd = QComboBox()
        self.vfd.addItems(list(_VFDS))
        self.index = QLineEdit(placeholderText="261, 363.2, 258-261 or T3")
        self.value = QLineEdit(placeholderText="A value, member=value, or bytes in hex after 0x")
        for widget, name in ((self.vfd, "VFD"), (self.index, "Index"), (self.value, "New value")):
            widget.setAccessibleName(name)
        self.read, self.write = button("Read", self._read), button("Write…", self._write)
        self.banner = Banner()
        self.table = Table(["Index", "Object", "Value", "Bytes"], "Select an object above, or type an index.")
        fields = row(self.vfd, self.index, self.read, self.value, self.write)
        fields.setStretchFactor(self.index, 2)
        fields.setStretchFactor(self.value, 3)
        self.setLayout(column(Label("Any object, by its index", "heading"), fields, self.table, self.banner))
        self.vfd.activated.connect(self._clear)
        self.index.returnPressed.connect(self._read)
        self.value.returnPressed.connect(self.write.click)
        for field in (self.index, self.value):
            field.textChanged.connect(self._enable)
        self.table.itemSelectionChanged.connect(self._take_selected)
        self._enable()

    def set_device(self, device_id: str) -> None:
        """Follow the device that is shown. For the same one as before, read the object again."""
        if device_id != self._device_id:
            self._device_id = device_id
            self.index.clear()
            self._clear()
        self._enable()
        self._read()

    def show_object(self, vfd: Vfd, index: str) -> None:
        self.vfd.setCurrentIndex(list(_VFDS.values()).index(vfd))
        self.index.setText(index)
        self._read()

    def _clear(self) -> None:
        self._asked += 1
        self.table.set_rows([])
        self.value.clear()
        self.banner.clear()

    def _enable(self) -> None:
        session = self._workbench.connection.session
        able = session.bus.capabilities if session and self._device_id else frozenset()
        self.read.setEnabled(Capability.MANAGEMENT in able and bool(self.index.text().strip()))
        self.write.setEnabled(self.read.isEnabled() and Capability.WRITE in able and bool(self.value.text()))

    def _read(self) -> None:
        if not self.read.isEnabled():
            return
        device_id, vfd, index = self._device_id, _VFDS[self.vfd.currentText()], self.index.text()

        def read(session: Session) -> list[Reading]:
            return list(map(read_place, find_places(device_named(session, device_id), vfd, index)))

        self._clear()
        self._workbench.connection.submit(read, partial(self._show, self._asked), self._failed, self)

    def _show(self, asked: int, readings: list[Reading]) -> None:
        if asked == self._asked:
            self.table.set_rows(_row(reading, len(readings) == 1) for reading in readings)
            if len(readings) == 1 and not (readings[0].parts or self.value.text()):
                self.value.setText(readings[0].text)

    def _failed(self, error: Exception) -> None:
        self.banner.show_message(explain(error))

    def _take_selected(self) -> None:
        if key := self.table.selected_key():
            self.index.setText(key[0])
            self.value.setText(key[1])

    def _write(self) -> None:
        device_id, vfd = self._device_id, _VFDS[self.vfd.currentText()]
        index, text = self.index.text(), self.value.text()
        self.banner.clear()
        ask_and_execute(
            self._workbench,
            lambda session, _: plan_object_write(
                session, find_place(device_named(session, device_id), vfd, index), text
            ),
        )


def _row(reading: Reading, expanded: bool) -> Row:
    """A row's key is its index and the value to begin an edit with."""
    place = reading.place
    if reading.refusal:
        return Row(
            [place.number, place.name, Cell(f"Refused: {reading.refusal}.", "error")], (place.number, "")
        )
    parts = [
        Row([Cell(f"{place.index}.{number}", "muted"), name, text], (f"{place.index}.{number}", text))
        for number, (name, text) in enumerate(reading.parts.items(), 1)
    ]
    text = "" if parts else reading.text
    cells: list[str | Cell] = [place.number, place.name, text, Cell(hex_text(reading.data), "muted")]
    return Row(cells, (place.number, text), parts, expanded=expanded)
