"""Files and folders that are dropped on the library."""

from pathlib import Path

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QWidget

from fbconfig_app.gui.frame.workbench import Workbench


class FileDrops(QObject):
    def __init__(self, workbench: Workbench, *widgets: QWidget) -> None:
        super().__init__(widgets[0])
        self._workbench = workbench
        for widget in widgets:
            widget.setAcceptDrops(True)
            widget.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QDropEvent):
            return False
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if not paths:
            return False
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        if event.type() == QEvent.Type.Drop:
            from fbconfig_app.gui.library.adding import add_paths

            add_paths(self._workbench, paths)
        return True
