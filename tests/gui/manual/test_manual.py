"""The manual's window, as the Help menu opens it."""

import shutil

import pytest
from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QDesktopServices, QTextCursor, QTextDocument
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from fbconfig.manual import contents
from fbconfig.paths import manual_folder
from fbconfig_app.gui.manual import page_view
from fbconfig_app.gui.manual.window import ManualWindow
from fbconfig_app.gui.style import theme
from tests.support.gui import click_row, press, type_into


def shown():
    QApplication.processEvents()
    return [w for w in QApplication.topLevelWidgets() if isinstance(w, ManualWindow) and w.isVisible()]


@pytest.fixture
def manual(workbench):
    press(workbench, "F1")
    (window,) = shown()
    return window


def click_link(page, text):
    cursor = page.document().find(text)
    cursor.movePosition(QTextCursor.MoveOperation.Left)
    cursor.movePosition(QTextCursor.MoveOperation.Right)
    page.setTextCursor(cursor)
    QTest.mouseClick(page.viewport(), Qt.MouseButton.LeftButton, pos=page.cursorRect(cursor).center())


def widths_of_pictures(page):
    names = (each.toImageFormat().name() for each in page.document().allFormats() if each.isImageFormat())
    return [
        page.document().resource(QTextDocument.ResourceType.ImageResource, QUrl(name)).width()
        for name in names
    ]


def in_view(page, text):
    return page.viewport().rect().contains(page.cursorRect(page.document().find(text)).center())


def test_a_link_leads_to_its_heading_and_back(manual):
    assert manual.page.name == "index.md"
    click_link(manual.page, "read-only first contact")
    assert (manual.page.name, manual.places.selected_key()) == (
        "reference/drivers.md",
        ("reference/drivers.md", ""),
    )
    assert manual.page.verticalScrollBar().value() > 0
    assert in_view(manual.page, "First contact, read-only")
    manual.page.backward()
    assert manual.page.name == "index.md"
    assert "The fbconfig manual" in manual.page.toPlainText()


def test_the_help_menu_has_one_window_that_closes_with_the_workbench(workbench, manual):
    for command, title in (("glossary", "Glossary"), ("troubleshooting", "Troubleshooting")):
        workbench.commands[command].trigger()
        assert shown() == [manual]
        assert manual.page.toPlainText().startswith(title)
    workbench.commands["manual"].trigger()
    assert manual.page.name == "guides/troubleshooting.md"
    workbench.close()
    assert shown() == []


def test_every_page_shows_with_its_pictures_and_fits_the_window(manual):
    manual.resize(1000, 700)
    for entry in (entry for entries in contents().values() for entry in entries):
        click_row(manual.places, (entry.page, ""))
        QApplication.processEvents()
        assert manual.page.name == entry.page
        assert len(manual.page.toPlainText()) > 500
        if entry.page.startswith("guides/"):
            assert manual.page.horizontalScrollBar().maximum() == 0, entry.page
        assert all(width > 300 for width in widths_of_pictures(manual.page)), entry.page


def test_a_search_shows_the_words_even_far_down_in_a_section(manual):
    type_into(manual.query, "virtual communication relationship", enter=True)
    assert manual.page.name == "reference/glossary.md"
    assert in_view(manual.page, "Virtual communication")
    assert "Virtual" in {mark.cursor.selectedText() for mark in manual.page.extraSelections()}
    type_into(manual.query, "command-as-setting", enter=True)
    assert in_view(manual.page, "command-as-setting")
    type_into(manual.query, "<b>(*", enter=True)
    assert manual.places.texts() == []
    manual.query.clear()
    assert (manual.places.selected_key(), manual.page.extraSelections()) == (("reference/checks.md", ""), [])


def test_another_theme_keeps_the_readers_place(manual):
    manual.page.open("reference/download.md", "the-order-of-writes")
    was_dark = theme.current().dark
    theme.current().apply(not was_dark)
    try:
        assert theme.colour("accent").name() in manual.page.toHtml()
        assert in_view(manual.page, "The order of writes")
    finally:
        theme.current().apply(was_dark)


def test_the_manual_may_be_installed_under_any_name(manual, tmp_path, monkeypatch):
    folder = shutil.copytree(manual_folder(), tmp_path / "Jörg & Söhne #1 100%" / "docs")
    monkeypatch.setattr(page_view, "manual_folder", lambda: folder)
    page = page_view.PageView()
    page.resize(800, 600)
    page.show()
    page.open("index.md")
    click_link(page, "Designing offline")
    assert page.name == "guides/design.md"
    assert min(widths_of_pictures(page)) > 300
    page.close()


def test_a_web_link_goes_to_the_browser(manual, monkeypatch):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", opened.append)
    manual.page.anchorClicked.emit(QUrl("https://example.org/"))
    assert (opened, manual.page.name) == ([QUrl("https://example.org/")], "index.md")
