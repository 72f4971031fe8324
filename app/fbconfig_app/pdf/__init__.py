"""A report as PDF, with real text and vector drawings. It needs no display."""

import sys

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import QFontDatabase, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from fbconfig import __version__
from fbconfig.errors import InputError
from fbconfig.progress import Progress
from fbconfig.report.model import Report
from fbconfig_app.pdf.layout import lay_out
from fbconfig_app.pdf.pages import RESOLUTION, Type


def render_pdf(report: Report, progress: Progress, letter: bool = False) -> bytes:
    _start_qt()
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(report.title)
    writer.setCreator(f"fbconfig {__version__}")
    writer.setResolution(RESOLUTION)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.Letter if letter else QPageSize.PageSizeId.A4))
    writer.setPageMargins(QMarginsF())
    pages = lay_out(report, Type(writer), writer.width(), writer.height())
    with QPainter(writer) as painter:
        for number, page in enumerate(pages):
            progress.check()
            progress.report("Drawing pages", number, len(pages))
            if number:
                writer.newPage()
            for draw in page:
                draw(painter)
    return bytes(buffer.data().data())


def _start_qt() -> None:
    """Fonts need an application. Only on Linux does the platform without a display find the system's."""
    if QApplication.instance() is None:
        QApplication(["fbconfig", *(["-platform", "offscreen"] if sys.platform == "linux" else [])])
    if not QFontDatabase.families():
        raise InputError("A PDF needs a font, and none is installed. Install one, or write .html instead.")
