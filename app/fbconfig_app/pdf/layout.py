"""A report's parts, placed on pages."""

import re
from collections.abc import Sequence

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QPainter
from PySide6.QtSvg import QSvgRenderer

from fbconfig.report.model import Figure, Heading, Paragraph, Part, Report, Table
from fbconfig_app.pdf.pages import ACCENT, INK, MARGIN, MUTED, POINT, TONES, Flow, Page, Type, put_text
from fbconfig_app.pdf.tables import put_table

GAP = 5 * POINT
PIXEL = 0.7 * POINT
"""The size of a drawing's unit, unless the drawing must shrink to fit."""
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def lay_out(report: Report, type_: Type, paper_width: float, paper_height: float) -> list[Page]:
    size = paper_width - 2 * MARGIN, paper_height - 2 * MARGIN - 2 * GAP
    body = Flow(*size)
    first_pages = _put_parts(body, report.parts, type_)
    # The contents take as much room with any page numbers, so one trial tells where the body starts.
    offset = len(_front(report, type_, Flow(*size), first_pages, 0))
    front = _front(report, type_, Flow(*size), first_pages, offset)
    pages = front + (body.pages if report.parts else [])
    chapters = {offset + first_pages[place]: text for place, text in report.contents}
    chapter = ""
    for index, page in enumerate(pages):
        chapter = chapters.get(index, chapter)
        left = type_.cell.wrap(" · ".join(filter(None, (report.title, chapter))), body.width * 0.8)[0]
        right = f"Page {index + 1} of {len(pages)}"
        put_text(page, 0, body.height + 3 * GAP, left, type_.cell, MUTED)
        put_text(page, body.width - type_.cell.width(right), body.height + 3 * GAP, right, type_.cell, MUTED)
    return pages


def _front(report: Report, type_: Type, flow: Flow, first_pages: Sequence[int], offset: int) -> list[Page]:
    flow.lines(report.title, type_.title, INK)
    flow.lines(report.subtitle, type_.body, MUTED)
    flow.skip(GAP)
    flow.fill(0, 1.5 * POINT, ACCENT)
    flow.skip(3 * GAP)
    rows = [[text, str(offset + first_pages[place] + 1)] for place, text in report.contents]
    contents: list[Part] = [Heading(2, "Contents"), Table(["Chapter", "Page"], rows, (1,))] if rows else []
    _put_parts(flow, [*report.summary, *contents], type_)
    return flow.pages


def _put_parts(flow: Flow, parts: Sequence[Part], type_: Type) -> list[int]:
    """Gives the page, from 0, on which each part starts."""
    first_pages = []
    for place, part in enumerate(parts):
        if isinstance(part, Heading):
            _make_room(flow, part, parts[place + 1 : place + 5], type_)
        first_pages.append(len(flow.pages) - 1)
        match part:
            case Heading(level, text):
                flow.lines(text, type_.headings[level], ACCENT if level == 2 else INK)
                if level == 1:
                    flow.fill(0, 1.2 * POINT, ACCENT)
            case Paragraph(text, tone):
                flow.lines(text, type_.body, TONES[tone])
            case Table():
                put_table(flow, part, type_)
            case Figure():
                _put_figure(flow, part)
        flow.skip(GAP)
    return first_pages


def _make_room(flow: Flow, heading: Heading, following: Sequence[Part], type_: Type) -> None:
    """A heading stays with what it introduces."""
    if heading.level == 1:
        flow.new_page()
        return
    flow.skip(GAP * (4 - heading.level))
    height = type_.headings[heading.level].height + GAP
    for part in following:
        if isinstance(part, Figure):
            height += _size(flow, part)[1]
            break
        height += 3 * type_.body.height + GAP if isinstance(part, Table) else type_.body.height + 3 * GAP
        if isinstance(part, Table):
            break
    flow.need(height)


def _size(flow: Flow, figure: Figure) -> tuple[float, float]:
    width, height = (
        float(re.findall(f' {name}="([^"]+)"', figure.svg[:300])[0]) for name in ("width", "height")
    )
    scale = min(PIXEL, flow.width / width, 0.85 * flow.height / height)
    return width * scale, height * scale


def _put_figure(flow: Flow, figure: Figure) -> None:
    width, height = _size(flow, figure)
    flow.need(height)
    area = QRectF(MARGIN, MARGIN + flow.y, width, height)

    def draw(painter: QPainter) -> None:
        painter.setFont(QFont())  # a drawing inherits the weight of the last text
        QSvgRenderer(_NOT_IN_XML.sub("\ufffd", figure.svg).encode()).render(painter, area)

    flow.pages[-1].append(draw)
    flow.y += height
