"""A window or a page of a menu, with its groups, rows, columns and tabs."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import pairwise
from typing import Protocol, runtime_checkable

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QFrame, QGridLayout, QGroupBox, QLayout, QTabBar, QToolButton, QWidget

from fbconfig.library.graphics import Chart, ChartType, Graph, Grid, Image
from fbconfig.library.menus import EditDisplay, Style, first
from fbconfig.online.menus.layout import Button, Field, Panel, Part, Picture, Remark, Shown, arrange
from fbconfig.online.menus.sheet import Sheet
from fbconfig_app.gui.menus.fields import ValueBox
from fbconfig_app.gui.menus.side import Side
from fbconfig_app.gui.widgets import Label, button, column, literal, row, tooltip
from fbconfig_app.gui.widgets.small import grid_layout

LARGEST_IMAGE = 720
_TOP = Qt.AlignmentFlag.AlignTop
_LEFT = Qt.AlignmentFlag.AlignLeft
_DIALS = (ChartType.GAUGE, ChartType.HORIZONTAL_BAR, ChartType.VERTICAL_BAR)


@runtime_checkable
class Showing(Protocol):
    def refresh(self, sheet: Sheet) -> None: ...


class Form(QWidget):
    """Widgets are kept when entries come and go around them, with their focus and what is typed in them."""

    opened = Signal(object)
    """With the Shown that a link leads to."""
    typing = Signal()

    def __init__(self, side: Side, shown: Shown) -> None:
        super().__init__()
        self.shown = shown
        self.tabs = QTabBar(expanding=False)
        self.tabs.setAccessibleName("Pages")
        self.page: Form | None = None
        self.widgets: dict[Hashable, QWidget] = {}
        self._side = side
        self._panel: Panel | None = None
        self._wanted_page: Shown | None = None
        self._body = QWidget()
        self._layout = column(self._body, self.tabs)
        self.setLayout(self._layout)
        self.tabs.hide()
        self.tabs.currentChanged.connect(self._turn)

    def everything(self) -> Iterator[QWidget]:
        yield from self.widgets.values()
        yield from self.page.everything() if self.page else ()

    def boxes(self) -> list[ValueBox]:
        return [widget for widget in self.everything() if isinstance(widget, ValueBox)]

    def commit(self) -> bool:
        """Take all that is typed as edits. Return False if any of it is refused."""
        refused = [box for box in self.boxes() if not box.commit()]
        return not refused

    def turn_to(self, inner: Shown) -> None:
        """Have the page in front that holds a menu."""
        self._wanted_page = next((each for each in inner.trail if each.parent == self.shown), None)

    def refresh(self, sheet: Sheet) -> None:
        panel = arrange(sheet, self.shown)
        if is_new := self._panel is None or panel.rows != self._panel.rows:
            self._build(sheet, panel)
        self._show_pages(panel)
        self._panel = panel
        for widget in () if is_new else self.widgets.values():
            if isinstance(widget, Showing):
                widget.refresh(sheet)
        if self.page:
            self.page.refresh(sheet)
            self.page.show()

    def _show_pages(self, panel: Panel) -> None:
        pages = panel.pages
        page = self._wanted_page if self._wanted_page in pages else next(iter(pages), None)
        self.tabs.blockSignals(True)
        if self._panel is None or pages != self._panel.pages:
            while self.tabs.count():
                self.tabs.removeTab(0)
            for each in pages:
                self.tabs.addTab(literal(each.title))
            self.tabs.setVisible(bool(pages))
        self.tabs.setCurrentIndex(pages.index(page) if page else -1)
        self.tabs.blockSignals(False)
        if self.page and self.page.shown != page:
            self.page.hide()
            self.page.deleteLater()
            self.page = None
        if page and self.page is None:
            self.page = Form(self._side, page)
            self.page.opened.connect(self.opened)
            self.page.typing.connect(self.typing)
            self._layout.addWidget(self.page)

    def _turn(self, place: int) -> None:
        if self._panel and place >= 0:
            if self.commit():
                self._wanted_page = self._panel.pages[place]
            self._side.changed.emit()

    def _build(self, sheet: Sheet, panel: Panel) -> None:
        """A new widget is filled before it is placed: each change of a visible one has it styled again."""
        focus = self.window().focusWidget()
        had_focus = focus if focus and self._body.isAncestorOf(focus) else None
        spare, self.widgets, counts = self.widgets, {}, Counter[Hashable]()

        def widget_for(part: Part) -> QWidget:
            name = _identity(part)
            counts[name] += 1
            key = name, counts[name]
            widget = self.widgets[key] = spare.pop(key) if key in spare else self._make(part)
            if isinstance(widget, Showing):
                widget.refresh(sheet)
            return widget

        old, self._body = self._body, QWidget(self)
        _fill(self._body, panel, widget_for)
        self._layout.replaceWidget(old, self._body)
        old.hide()
        old.deleteLater()
        self._body.setVisible(bool(panel.rows))
        for before, after in pairwise([*self.widgets.values(), self.tabs]):
            self.setTabOrder(before, after)
        if had_focus and self._body.isAncestorOf(had_focus):
            had_focus.setFocus()

    def _make(self, part: Part) -> QWidget:
        if isinstance(part, Field):
            box = ValueBox(
                self._side, part, self.shown.item if isinstance(self.shown.item, EditDisplay) else None
            )
            box.typing.connect(self.typing)
            return box
        if isinstance(part, Picture):
            return self._picture(part)
        if isinstance(part, Remark):
            return _remark(part)
        assert not isinstance(part, Panel)
        return self._link(part)

    def _link(self, part: Shown | Button) -> QWidget:
        if isinstance(part, Shown):
            icon = "folder-outline" if part.style is Style.MENU else "application-outline"
            widget = button(literal(part.title), lambda: self._follow(part), icon)
            widget.setToolTip(tooltip(part.item.help.strip()))
            return widget
        widget = button(literal(f"{part.method.title}…"), lambda: self._follow(part), "play-outline")
        widget.setEnabled(self._side.is_live)
        offline = "" if self._side.is_live else "A method runs on the device. Connect to it first."
        widget.setToolTip(tooltip("\n".join(filter(None, (part.method.help.strip(), offline)))))
        return widget

    def _follow(self, part: Shown | Button) -> None:
        if isinstance(part, Shown):
            self.opened.emit(part)
        elif self.commit():
            self._side.run_method(part)

    def _picture(self, picture: Picture) -> QWidget:
        """Each kind is imported when a page first has one: the plots' library is slow to load."""
        slot, item = picture.slot, picture.item
        if isinstance(item, Grid):
            from fbconfig_app.gui.menus.grid import GridView

            return GridView(self._side, slot, item)
        if isinstance(item, Chart) and item.type in _DIALS:
            from fbconfig_app.gui.menus.dials import Dial

            return Dial(self._side, slot, item)
        if isinstance(item, Chart | Graph):
            from fbconfig_app.gui.menus.plots import ChartPlot, GraphPlot

            return ChartPlot(self._side, slot, item) if isinstance(item, Chart) else GraphPlot(slot, item)
        link = picture.link if self._side.is_live or isinstance(picture.link, Shown) else None
        return ImageView(slot, item, partial(self._follow, link) if link else None)


class ImageView(QWidget):
    """An image, which is a button if it has a link. Which picture it is may depend on the device."""

    def __init__(self, slot: str, image: Image, follow: Callable[[], object] | None) -> None:
        super().__init__()
        self._slot, self._image, self._data = slot, image, b"?"
        self.pixmap = QPixmap()
        self.face: QToolButton | Label = QToolButton() if follow else Label("", "muted")
        if isinstance(self.face, QToolButton) and follow:
            self.face.clicked.connect(lambda: follow())
        self.face.setAccessibleName(image.title)
        self.face.setToolTip(tooltip("\n".join(filter(None, (image.title, image.help.strip())))))
        self.setLayout(row(self.face, None))

    def refresh(self, sheet: Sheet) -> None:
        data = first(self._image.picture, sheet.scope(self._slot)) or b""
        if data == self._data:
            return
        self._data, picture = data, QPixmap()
        if not picture.loadFromData(data):
            self.face.setText(f"The image {self._image.title} cannot be shown.")
            return
        if max(picture.width(), picture.height()) > LARGEST_IMAGE:
            keep, smooth = Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            picture = picture.scaled(LARGEST_IMAGE, LARGEST_IMAGE, keep, smooth)
        self.pixmap = picture
        if isinstance(self.face, Label):
            self.face.setPixmap(picture)
        else:
            self.face.setIcon(QIcon(picture))
            self.face.setIconSize(picture.size())


def _identity(part: Part) -> Hashable:
    if isinstance(part, Button):
        return part.slot, part.method.name
    if isinstance(part, Picture):
        return part.slot, part.item.name, part.link and _identity(part.link)
    return part


def _remark(remark: Remark) -> QWidget:
    if remark.text:
        return Label(remark.text, "muted" if remark.lacking else "", wrap=True)
    line = QFrame()
    line.setProperty("look", "rule")
    line.setFixedHeight(1)
    return line


def _fill(owner: QWidget, panel: Panel, widget_for: Callable[[Part], QWidget]) -> QLayout:
    """Lay a panel out from the top down: a widget is styled anew whenever one above it changes its parent."""
    owner.setLayout(rows := column())
    for columns in panel.rows:
        rows.addLayout(across := row())
        across.setSpacing(14)
        for parts in columns:
            across.addLayout(grid := grid_layout(10, 5), 1)
            _fill_column(grid, parts, widget_for)
    rows.addStretch(1)
    return rows


def _fill_column(grid: QGridLayout, parts: tuple[Part, ...], widget_for: Callable[[Part], QWidget]) -> None:
    for place, part in enumerate(parts):
        if isinstance(part, Panel):
            grid.addWidget(group := QGroupBox(literal(part.title)), place, 0, 1, 2)
            _fill(group, part, widget_for).setContentsMargins(9, 6, 6, 4)
        elif isinstance(widget := widget_for(part), ValueBox):
            grid.addWidget(widget.label, place, 0)
            grid.addWidget(widget, place, 1)
        elif isinstance(part, Shown | Button):
            grid.addWidget(widget, place, 0, 1, 2, _LEFT | _TOP)
        else:
            grid.addWidget(widget, place, 0, 1, 2)
    grid.setColumnStretch(1, 1)
    grid.setRowStretch(len(parts), 1)
