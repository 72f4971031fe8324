"""Spreadsheets, reports, sharing, and the comparison of two versions."""

from fbconfig_app.gui.commands import Menu, Needs
from fbconfig_app.gui.lazy import late
from fbconfig_app.gui.workbench import Workbench


def install(workbench: Workbench) -> None:
    def add(name: str, text: str, function: str, icon: str, needs: Needs = Needs.PROJECT) -> None:
        run = late(f"exchange.{function}", workbench)
        workbench.commands.add(name, text, run, menu=Menu.FILE, icon=icon, needs=needs)

    add(
        "import-list",
        "&Import a list or sheet…",
        "importing.ask_import",
        "file-import-outline",
        Needs.NOTHING,
    )
    add("export-list", "&Export the instrument list…", "exporting.export_list", "file-export-outline")
    add("export-parameters", "Export a parameter sheet…", "exporting.export_parameters", "table-edit")
    add("share", "Save to a shared database…", "sharing.ask_share", "database-export-outline")
    add("report", "Write a re&port…", "exporting.write_project_report", "file-document-outline")
    add("compare-versions", "Compare with another version…", "versions.ask_version", "file-compare")
