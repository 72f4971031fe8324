"""Spreadsheets, reports, sharing, and the comparison of two versions."""

from functools import partial

from fbconfig_app.gui.frame.commands import Menu, Needs
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def import_list() -> None:
        from fbconfig_app.gui.exchange.importing import ask_import

        ask_import(workbench)

    def instrument_list() -> None:
        from fbconfig_app.gui.exchange.exporting import export_list

        export_list(workbench)

    def parameter_sheet() -> None:
        from fbconfig_app.gui.exchange.exporting import export_parameters

        export_parameters(workbench)

    def share() -> None:
        from fbconfig_app.gui.exchange.sharing import ask_share

        ask_share(workbench)

    def report() -> None:
        from fbconfig_app.gui.exchange.exporting import write_project_report

        write_project_report(workbench)

    def compare() -> None:
        from fbconfig_app.gui.exchange.versions import ask_version

        ask_version(workbench)

    add = partial(workbench.commands.add, menu=Menu.FILE, needs=Needs.PROJECT)
    add(
        "import-list",
        "&Import a list or sheet…",
        import_list,
        icon="file-import-outline",
        needs=Needs.NOTHING,
    )
    add("export-list", "&Export the instrument list…", instrument_list, icon="file-export-outline")
    add("export-parameters", "Export a parameter sheet…", parameter_sheet, icon="table-edit")
    add("share", "Save to a shared database…", share, icon="database-export-outline")
    add("report", "Write a re&port…", report, icon="file-document-outline")
    add("compare-versions", "Compare with another version…", compare, icon="file-compare")
