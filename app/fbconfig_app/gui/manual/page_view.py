"""Shows one page of the manual, and follows its links."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from string import Template
from typing import Any

from PySide6.QtCore import QPoint, QRegularExpression, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QImage, QImageReader, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QTextBrowser, QTextEdit

from fbconfig.manual import Page, word_pattern
from fbconfig.paths import manual_folder
from fbconfig_app.gui.style import theme
from fbconfig_app.gui.style.theme import Tone

MARGIN = 22
_TONES: tuple[Tone, ...] = ("accent", "border", "window")
_STYLE = Template("""
a { color: $accent; }
h2, h3 { margin-top: 22px; }
p, li { line-height: 120%; }
li { margin-bottom: 3px; }
pre { background-color: $window; white-space: pre-wrap; }
pre, code { font-family: Consolas, "DejaVu Sans Mono", Menlo, monospace; font-size: 9pt; }
table { border-collapse: collapse; margin-top: 6px; margin-bottom: 6px; }
th, td { border: 1px solid $border; padding: 4px 7px; }
th { background-color: $window; text-align: left; }
""")


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.setAccessibleName("Page")
        self._words: Sequence[str] = ()
        font = self.font()
        font.setPointSizeF(max(font.pointSizeF(), 10.5))
        self.setFont(font)
        self.document().setDocumentMargin(MARGIN)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.anchorClicked.connect(self._follow)
        self.textChanged.connect(lambda: self.mark(self._words))
        theme.current().changed.connect(self._restyle)
        self._restyle()

    @property
    def name(self) -> str:
        """Return the name of the page that is shown, or nothing before the first."""
        path = self.source().toLocalFile()
        return Path(path).relative_to(manual_folder()).as_posix() if path else ""

    def open(self, page: str, anchor: str = "") -> None:
        url = QUrl.fromLocalFile(manual_folder() / page)
        if anchor:
            url.setFragment(anchor)
        self._follow(url)
        self._show_first_mark()

    def mark(self, words: Sequence[str]) -> None:
        """Highlight these words, on this page and on those that follow."""
        self._words = words
        marks = []
        for cursor in self._matches():
            marks.append(mark := QTextEdit.ExtraSelection())
            mark.cursor = cursor
            mark.format.setBackground(theme.tint("warning", 0.35))
        self.setExtraSelections(marks)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        path = Path(QUrl(name).toLocalFile())
        is_picture = kind == QTextDocument.ResourceType.ImageResource.value
        return self._picture(path) if is_picture else _html(path)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width() and "<img" in self.toHtml():
            self._show_again()

    def _picture(self, path: Path) -> QImage:
        """Return a picture that is no wider than the page, and as sharp as the screen allows."""
        picture = QImageReader(str(path)).read()
        width = max(1, min(picture.width(), self.viewport().width() - 2 * MARGIN - 2))
        pixels = min(picture.width(), round(width * self.devicePixelRatioF()))
        picture = picture.scaledToWidth(pixels, Qt.TransformationMode.SmoothTransformation)
        picture.setDevicePixelRatio(pixels / width)
        return picture

    def _follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if url.isLocalFile():
            self.setSource(url, QTextDocument.ResourceType.HtmlResource)
        else:
            QDesktopServices.openUrl(url)

    def _matches(self) -> Iterator[QTextCursor]:
        for word in self._words:
            pattern = QRegularExpression(word_pattern(word))
            cursor = QTextCursor(self.document())
            while not (cursor := self.document().find(pattern, cursor)).isNull():
                yield cursor

    def _show_first_mark(self) -> None:
        """Scroll on, if a long section's first highlighted word is below the window."""
        tops = (self.cursorRect(cursor).top() for cursor in self._matches())
        first = min((top for top in tops if top >= 0), default=0)
        if first > self.viewport().height() - 2 * MARGIN:
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() + first - self.viewport().height() // 3)

    def _restyle(self) -> None:
        colours = {str(tone): theme.colour(tone).name() for tone in _TONES}
        self.document().setDefaultStyleSheet(_STYLE.substitute(colours))
        self._show_again()

    def _show_again(self) -> None:
        """Lay the page out anew, and keep the line that is being read at the top."""
        if not self.name:
            return
        bar = self.verticalScrollBar()
        was_scrolled, place = bar.value(), self.cursorForPosition(QPoint(MARGIN, 0)).position()
        self.reload()
        cursor = QTextCursor(self.document())
        cursor.setPosition(place)
        bar.setValue(bar.value() + self.cursorRect(cursor).top() if was_scrolled else 0)


def _html(path: Path) -> str:
    """Return a page as Qt needs it: with no empty line after code, and with each picture's whole URL."""

    def picture(found: re.Match[str]) -> str:
        return f'<p style="line-height: 100%"><img src="{(path.parent / found[1]).resolve().as_uri()}"'

    html = Page(path).html().replace("\n</code></pre>", "</code></pre>")
    return re.sub(r'<p><img src="(.*?)"', picture, html)
