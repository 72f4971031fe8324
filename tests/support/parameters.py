"""A hand in the parameter editor."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from fbconfig_app.gui.parameters.rows import PROJECT_COLUMN
from tests.support.gui import click_row, type_into, wait_until


def editor_of(workbench, block):
    view = workbench.navigate(block)
    view.menus.show_other()
    editor = view.editor
    if editor.live.address:
        wait_until(lambda: editor.live.reading or editor.live.problem)
    return editor


def cell_editor(editor, name, column=PROJECT_COLUMN):
    click_row(editor.table, name, column, double=True)
    return editor.table.indexWidget(editor.table.currentIndex())


def enter(editor, name, text, column=PROJECT_COLUMN):
    type_into(cell_editor(editor, name, column), text, enter=True)
    QApplication.processEvents()


def pick(editor, name, text, column=PROJECT_COLUMN):
    box = cell_editor(editor, name, column)
    assert isinstance(box, QComboBox)
    view = box.view()
    view.setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(view, Qt.Key.Key_Return)
    QApplication.processEvents()
