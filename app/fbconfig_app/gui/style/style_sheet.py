"""What the palette alone cannot say. `$name` is a tone of the theme, and `$name_tint` its thin form.

`$art` is the folder of the few pictures that it needs.
"""

from string import Template

STYLE_SHEET = Template("""
QMainWindow::separator { background: $window; width: 5px; height: 5px; }
QMainWindow::separator:hover, QSplitter::handle:hover { background: $selection; }
QSplitter::handle { background: $window; }
QToolTip { color: $text; background: $raised; border: 1px solid $border; padding: 4px; }

QMenuBar { background: $window; padding: 2px 4px 0 4px; }
QMenuBar::item { padding: 4px 9px; border-radius: 4px; background: transparent; }
QMenuBar::item:selected { background: $selection; }
QMenu { background: $surface; border: 1px solid $border; padding: 4px; }
QMenu::item { padding: 4px 22px 4px 8px; border-radius: 4px; }
QMenu::item:selected { background: $selection; }
QMenu::item:disabled { color: $disabled; }
QMenu::icon { left: 5px; }
QMenu::separator { height: 1px; background: $grid; margin: 4px 6px; }

QToolBar { border: none; spacing: 2px; padding: 3px 6px; background: transparent; }
QToolBar::separator { width: 1px; background: $border; margin: 5px 6px; }
QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 3px 4px; background: transparent; }
QToolButton:hover { background: $grid; }
QToolButton:pressed, QToolButton:checked { background: $selection; }
QToolButton:focus { border-color: $accent; }
QToolButton[popupMode="InstantPopup"] { padding-right: 14px; }
QToolButton::menu-indicator { subcontrol-position: right center; right: 3px; }
QStatusBar { background: $window; color: $muted; }
QStatusBar::item { border: none; }

QDockWidget { color: $muted; }
QDockWidget::title { background: $window; padding: 5px 6px; }
QTabWidget::pane { border: 1px solid $border; background: $surface; top: -1px; }
QTabBar { qproperty-drawBase: 0; }
QTabBar::tab {
    background: transparent; color: $muted; padding: 6px 11px;
    border: none; border-bottom: 2px solid transparent;
}
QTabBar::tab:hover { color: $text; }
QTabBar::tab:selected { color: $text; border-bottom-color: $accent; }
QTabBar::tab:selected:focus { background: $selection; }
Views > QTabBar::tab { padding: 6px 4px 6px 10px; margin-right: 2px; }
Views > QTabBar::tab:selected { background: $surface; }
QTabBar > QToolButton { background: $window; padding: 0; }

QPushButton { background: $raised; border: 1px solid $border; border-radius: 5px; padding: 5px 13px; }
QPushButton:hover { border-color: $muted; }
QPushButton:pressed, QPushButton:checked { background: $selection; }
QPushButton:focus { border-color: $accent; outline: none; }
QPushButton[look="primary"] { background: $accent; border-color: $accent; color: $on_accent; }
QPushButton[look="danger"] { background: $bus; border-color: $bus; color: $on_accent; }
QPushButton[look="primary"]:focus, QPushButton[look="danger"]:focus { border-color: $text; }
QPushButton:disabled, QPushButton[look="primary"]:disabled, QPushButton[look="danger"]:disabled {
    background: $window; border-color: $grid; color: $disabled;
}
QLineEdit {
    background: $surface; border: 1px solid $border; border-radius: 4px; padding: 3px 5px;
    selection-background-color: $accent; selection-color: $on_accent;
}
QLineEdit:focus { border-color: $accent; }
QLineEdit:disabled { background: $window; color: $disabled; }
QLineEdit[invalid="true"] { border-color: $error; background: $error_tint; }
QAbstractItemView QLineEdit { border-radius: 0; padding: 0 3px; }
QAbstractSpinBox QLineEdit, QComboBox QLineEdit { border: none; padding: 0; }
QComboBox, QAbstractSpinBox {
    background: $surface; border: 1px solid $border; border-radius: 4px; padding: 3px 6px; min-height: 17px;
}
QComboBox:focus, QAbstractSpinBox:focus { border-color: $accent; }
QComboBox:disabled, QAbstractSpinBox:disabled { background: $window; }
QComboBox { combobox-popup: 0; }
QAbstractItemView QComboBox { border-radius: 0; padding: 0 4px; }
QComboBox::drop-down, QDateTimeEdit::drop-down { border: none; width: 20px; }
QAbstractSpinBox::up-button, QAbstractSpinBox::down-button { border: none; width: 18px; }
QComboBox::down-arrow, QAbstractSpinBox::down-arrow {
    image: url("$art/down.svg"); width: 11px; height: 11px;
}
QAbstractSpinBox::up-arrow { image: url("$art/up.svg"); width: 11px; height: 11px; }
QCheckBox::indicator, QAbstractItemView::indicator, QRadioButton::indicator {
    width: 13px; height: 13px; background: $surface; border: 1px solid $disabled; border-radius: 3px;
}
QRadioButton::indicator { border-radius: 7px; }
QCheckBox::indicator:checked, QAbstractItemView::indicator:checked, QRadioButton::indicator:checked {
    background: $ticked; border-color: $ticked; image: url("$art/tick.svg");
}
QCheckBox::indicator:disabled, QRadioButton::indicator:disabled { background: $grid; border-color: $border; }
QCheckBox::indicator:checked:disabled, QRadioButton::indicator:checked:disabled { background: $disabled; }
QCheckBox::indicator:focus, QRadioButton::indicator:focus { border-color: $text; }
QGroupBox { border: 1px solid $grid; border-radius: 6px; margin-top: 9px; padding-top: 8px; }
QGroupBox::title { subcontrol-origin: margin; left: 9px; padding: 0 4px; color: $muted; }
QProgressBar { border: none; border-radius: 3px; background: $grid; max-height: 6px; color: transparent; }
QProgressBar::chunk { border-radius: 3px; background: $accent; }

QTreeView, QTableView, QListView, QPlainTextEdit, QTextEdit {
    border: 1px solid $border; gridline-color: $grid; outline: none;
    selection-background-color: $selection; selection-color: $text;
}
QTreeView:focus, QTableView:focus, QListView:focus { border-color: $disabled; }
QTreeView::item, QListView::item { padding: 2px 3px; }
QTreeView::item:selected, QListView::item:selected { background: $selection; color: $text; }
QHeaderView { background: $raised; }
QHeaderView::section {
    background: $raised; color: $muted; padding: 4px 6px;
    border: none; border-right: 1px solid $grid; border-bottom: 1px solid $border;
}
QScrollBar { background: transparent; border: none; }
QScrollBar:vertical { width: 11px; }
QScrollBar:horizontal { height: 11px; }
QScrollBar::handle { background: $border; border-radius: 3px; margin: 2px; }
QScrollBar::handle:vertical { min-height: 28px; }
QScrollBar::handle:horizontal { min-width: 28px; }
QScrollBar::handle:hover { background: $muted; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: transparent; }

QLabel[look="title"] { font-size: 13pt; font-weight: 600; }
QLabel[look="heading"] { font-weight: 600; }
QLabel[look="muted"] { color: $muted; }
QLabel[look="good"] { color: $good; }
QLabel[look="warning"] { color: $warning; }
QLabel[look="error"] { color: $error; }
QFrame[look="card"] { background: $raised; border: 1px solid $grid; border-radius: 6px; }
QFrame[look="rule"] { background: $border; }
QLabel[look="reading"] { padding: 4px 5px; }
QPushButton[look="field"] { background: $surface; border-radius: 4px; padding: 4px 6px; text-align: left; }
ValueBox > *[state="dim"] { color: $muted; }
ValueBox > *[state="edited"] { background: $warning_tint; border-color: $warning; }
ValueBox > QLineEdit[invalid="true"] { border-color: $error; background: $error_tint; }

Banner { border-radius: 5px; }
Banner[look="accent"] { background: $accent_tint; border: 1px solid $accent; }
Banner[look="good"] { background: $good_tint; border: 1px solid $good; }
Banner[look="warning"] { background: $warning_tint; border: 1px solid $warning; }
Banner[look="error"] { background: $error_tint; border: 1px solid $error; }
Banner[look="simulated"] { background: $simulated_tint; border: 1px solid $simulated; }
Banner[look="bus"] { background: $bus_tint; border: 1px solid $bus; }
BusBadge { border-radius: 11px; padding: 4px 12px; font-weight: 600; background: $grid; color: $muted; }
BusBadge[look="simulated"] { background: $simulated; color: $on_accent; }
BusBadge[look="bus"] { background: $bus; color: $on_accent; }
QToolBar[look="simulated"] { background: $simulated_tint; }
QToolBar[look="bus"] { background: $bus_tint; }
StartCard { background: $surface; border-radius: 8px; text-align: left; }
StartCard:hover { border-color: $accent; background: $accent_tint; }
""")
