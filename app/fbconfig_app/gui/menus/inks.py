"""The colours and sizes that a description gives its charts and graphs, as the window can show them."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QColor

from fbconfig.library.graphics import MEDIUM, Sized
from fbconfig.library.menus import first
from fbconfig.online.menus.pictures import Trace
from fbconfig_app.gui.style import theme

_HEIGHTS = (130, 170, 210, 260, 330, 400, 480)
_WIDTHS = (170, 210, 270, 340, 420, 500, 580)
_LEAST_CONTRAST = 0.22


def ink(trace: Trace, number: int) -> QColor:
    """Return the description's colour, or one of ours if there is none or the background would hide it."""
    if trace.colour is None:
        return theme.series_colour(number)
    own = QColor(trace.colour)
    is_hidden = abs(_brightness(own) - _brightness(theme.colour("surface"))) < _LEAST_CONTRAST
    return theme.series_colour(number) if is_hidden else own


def _brightness(colour: QColor) -> float:
    return 0.3 * colour.redF() + 0.59 * colour.greenF() + 0.11 * colour.blueF()


def least_size(item: Sized) -> QSize:
    width, height = (first(size, {}) for size in (item.width, item.height))
    last = len(_WIDTHS) - 1
    places = [MEDIUM if size is None else min(size, last) for size in (width, height)]
    return QSize(_WIDTHS[places[0]], _HEIGHTS[places[1]])
