"""Reading a running segment into a project."""

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def upload() -> None:
        from fbconfig_app.gui.upload.dialog import start_upload

        start_upload(workbench)

    workbench.commands.add("upload", "&Upload…", upload, menu=Menu.ONLINE, icon="upload")
