"""The Help menu's two pages."""

from fbconfig import __version__
from fbconfig.paths import home
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.widgets import FormDialog, Label, Table

OTHER_KEYS = (
    ("Open what is selected in the tree", "Enter"),
    ("Edit the selected parameter", "Enter, F2, or start typing"),
    ("Unset the selected parameter", "Del"),
    ("The menu of what is selected", "Menu, Shift+F10"),
)


def show_about(workbench: Workbench) -> None:
    dialog = _page(workbench, f"fbconfig {__version__}")
    for text in (
        "An open configurator for FOUNDATION Fieldbus H1, under the MIT licence.",
        "It has been tried on its own simulator only, never on real hardware. Read each plan before you "
        "download to a plant.",
        f"Your library, settings, backups and audit log are in {home()}.",
    ):
        dialog.form.addRow(Label(text, wrap=True))
    dialog.open()


def show_shortcuts(workbench: Workbench) -> None:
    actions = (command.action for command in workbench.commands.all.values())
    keys = [
        (a.text().replace("&", ""), a.shortcut().toString()) for a in actions if not a.shortcut().isEmpty()
    ]
    table = Table(["Command", "Keys"])
    table.set_rows([*sorted(keys), *OTHER_KEYS])
    table.setMinimumSize(520, 440)
    dialog = _page(workbench, "Keyboard shortcuts")
    dialog.form.addRow(table)
    dialog.open()


def _page(workbench: Workbench, title: str) -> FormDialog:
    dialog = FormDialog(workbench, title, "Close", lambda: None)
    dialog.cancel.hide()
    return dialog
