"""The device types by vendor and model. One can be dragged onto a segment."""

from collections.abc import Sequence
from itertools import groupby

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QTreeWidgetItem

from fbconfig.library.store.library import TypeSummary
from fbconfig_app.gui.frame.nodes import DEVICE_TYPE_MIME
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import Cell, Row, SearchField, Table
from fbconfig_app.gui.widgets.table import Item

OPEN_UP_TO = 60
"""With more types than this, vendors start folded."""


class TypeTree(Table):
    """A type's row has its key; a vendor's row has a tuple."""

    def __init__(self, workbench: Workbench) -> None:
        super().__init__(["Device type"], "No device type has these words.")
        self._workbench = workbench
        self._types: Sequence[TypeSummary] = ()
        self.search = SearchField("Find a device type")
        self.setHeaderHidden(True)
        self.setDragEnabled(True)
        self.setAccessibleName("Device types")
        self.search.textChanged.connect(self._show)
        workbench.document.library_changed.connect(self.reload)
        self.reload()

    @property
    def key(self) -> str:
        """Return the key of the selected type, or an empty text for none."""
        selected = self.selected_key()
        return selected if isinstance(selected, str) else ""

    def reload(self) -> None:
        listed = self._workbench.document.library.list()
        self._types = sorted(
            listed, key=lambda each: (each.vendor.casefold(), each.model.casefold(), each.key)
        )
        self._show()

    def choose(self, key: str) -> None:
        self.search.clear()
        self.select_keys([key])

    def _show(self) -> None:
        found = [each for each in self._types if self.search.matches(each.vendor, each.model, each.key)]
        unfolded = len(found) <= OPEN_UP_TO
        rows = []
        for vendor, group in groupby(found, key=lambda each: each.vendor.casefold()):
            types = list(group)
            children = [_type_row(each) for each in types]
            rows.append(
                Row([Cell(types[0].vendor, bold=True)], (vendor, unfolded), children, expanded=unfolded)
            )
        self.set_rows(rows)

    def mimeTypes(self) -> list[str]:
        return [DEVICE_TYPE_MIME]

    def mimeData(self, items: Sequence[QTreeWidgetItem]) -> QMimeData:
        data = QMimeData()
        for item in items[:1]:
            if isinstance(item, Item) and isinstance(item.row.key, str):
                data.setData(DEVICE_TYPE_MIME, item.row.key.encode())
        return data


def _type_row(each: TypeSummary) -> Row:
    origin = "Bundled: not the vendor's registered files" if each.bundled else "From the vendor's files"
    icon = "gauge" if each.bundled else "file-certificate-outline"
    return Row(
        [Cell(f"{each.model} · {each.key[-6:]}", icon=icon, tip=f"{each.model}\n{each.key}\n{origin}")],
        each.key,
    )
