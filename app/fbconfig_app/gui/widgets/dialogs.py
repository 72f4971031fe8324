"""Dialogs. Show one with `open()`, which returns at once."""

from collections.abc import Callable
from functools import cache, partial
from typing import TypeVar

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QAbstractButton,
    QDialog,
    QFormLayout,
    QFrame,
    QGridLayout,
    QProgressBar,
    QScrollArea,
    QWidget,
)
from shiboken6 import isValid

from fbconfig.progress import Progress
from fbconfig_app.gui.frame.tasks import EXPECTED, explain
from fbconfig_app.gui.widgets.basic import Banner, Label, button, column, row

T = TypeVar("T")


def is_enter(event: QKeyEvent) -> bool:
    return event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)


def enter_hint(go: QAbstractButton) -> str:
    """Say why Enter has done nothing."""
    return (
        f"Enter does not confirm this. Click {go.text().replace('&', '')} to go on, or press Esc to cancel."
    )


class FormDialog(QDialog):
    """Fill `form` with rows. If `apply` raises an error for the user, the dialog shows it and stays."""

    def __init__(
        self, parent: QWidget, title: str, verb: str, apply: Callable[[], object], *, careful: bool = False
    ) -> None:
        """In a careful dialog, Enter does not answer."""
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(460)
        self._apply = apply
        self.form = QFormLayout(horizontalSpacing=14, verticalSpacing=8)
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.banner = Banner()
        self.ok = button(verb, self.accept, look="primary")
        self.cancel = button("Cancel", self.reject)
        self.buttons = row(None, self.cancel, self.ok)
        layout = column(Label(title, "title"), self.form, self.banner, self.buttons, margin=18)
        layout.setSpacing(12)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.ok.setDefault(not careful)
        self._careful = careful

    def open(self) -> None:
        """Show the dialog. Its first field gets the keyboard, though the buttons were made before it."""
        widgets = self.findChildren(QWidget)
        chain, widget = [], self.nextInFocusChain()
        while widget is not None and widget is not self:
            chain.append(widget)
            widget = widget.nextInFocusChain()
        tabbed = [w for w in chain if w in widgets and w.focusPolicy() & Qt.FocusPolicy.TabFocus]
        usable = (w for w in tabbed if w.isVisibleTo(self) and w.isEnabled())
        fields = [w for w in usable if self.buttons.indexOf(w) < 0]
        (self.cancel if self._careful else fields[0] if fields else self.ok).setFocus()
        super().open()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self._careful and is_enter(event):
            self.banner.show_message(enter_hint(self.ok), "warning")
        else:
            super().keyPressEvent(event)

    def accept(self) -> None:
        try:
            self._apply()
        except EXPECTED as error:
            self.banner.show_message(explain(error))
        else:
            super().accept()


class _Relay(QObject):
    """Makes calls on the window's thread. A worker that signalled through a dying widget would crash."""

    called = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.called.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def _call(self, function: Callable[[], object]) -> None:
        function()


_relay = cache(_Relay)


class ProgressList(QScrollArea):
    """A bar for each task that is reported to its `progress`."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.bars: dict[str, tuple[QProgressBar, Label]] = {}
        self.restart()

    def restart(self) -> Progress:
        """Empty the list, for another run."""
        relay = _relay()

        def show(task: str, done: int, total: int, text: str) -> None:
            if isValid(self) and self.progress is progress:
                self._show(task, done, total, text)

        progress = self.progress = Progress(lambda *report: relay.called.emit(partial(show, *report)))
        self.bars.clear()
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(12)
        self._grid.setColumnStretch(2, 1)
        self._waiting = QProgressBar(minimum=0, maximum=0, textVisible=False)
        content = QWidget()
        content.setLayout(column(self._waiting, self._grid, None, margin=4))
        self.setWidget(content)
        return self.progress

    def stop(self) -> None:
        """Show that the work has ended early, whatever each task was doing."""
        for _, words in self.bars.values():
            words.setText("stopped")

    def _show(self, task: str, done: int, total: int, text: str) -> None:
        if task not in self.bars:
            self._waiting.hide()
            bar, words = self.bars[task] = QProgressBar(textVisible=False), Label("", "muted")
            bar.setFixedWidth(180)
            words.setMinimumWidth(1)
            for place, widget in enumerate((Label(task), bar, words)):
                self._grid.addWidget(widget, len(self.bars), place)
        bar, words = self.bars[task]
        bar.setMaximum(total)
        bar.setValue(done)
        words.setText(text)


class TaskDialog(QDialog):
    """Stands before the window while work runs. Cancel asks the work to stop, and waits until it has."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.bars = ProgressList()
        self.progress = self.bars.progress
        self.cancel = button("Cancel", self.reject)
        self.setLayout(column(Label(title, "heading"), self.bars, row(None, self.cancel), margin=18))
        self.resize(540, 190)
        self.open()

    def reject(self) -> None:
        self.progress.cancel()
        self.cancel.setText("Stopping…")
        self.cancel.setEnabled(False)

    def then(self, function: Callable[[T], object] | None) -> Callable[[T], None]:
        """Return a callback that closes the dialog first."""

        def finish(result: T) -> None:
            self.accept()
            self.deleteLater()
            if function:
                function(result)

        return finish
