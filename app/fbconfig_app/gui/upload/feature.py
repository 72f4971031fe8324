"""Reading a running segment into a project."""

from fbconfig_app.gui.frame.commands import Menu
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.workbench import Workbench


def install(workbench: Workbench) -> None:
    def upload() -> None:
        from fbconfig_app.gui.upload.dialog import start_upload

        start_upload(workbench)

    def take_over(node: Node) -> None:
        from fbconfig_app.gui.upload.run_by import ask_to_take_over

        ask_to_take_over(workbench, node.segment)

    def hand_over(node: Node) -> None:
        from fbconfig_app.gui.upload.run_by import ask_to_hand_over

        ask_to_hand_over(workbench, node.segment)

    commands, menu = workbench.commands, Menu.ONLINE
    commands.add("upload", "&Upload…", upload, menu=menu, icon="upload")
    commands.add_for(Kind.SEGMENT, "take-over", "Take the segment over…", take_over, menu=menu)
    commands.add_for(Kind.SEGMENT, "hand-over", "Hand the segment over…", hand_over, menu=menu)
