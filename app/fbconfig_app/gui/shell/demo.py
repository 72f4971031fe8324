"""The demo in the window: open the plant, download it to the simulator, and show its cascade running."""

from fbconfig.library.store.library import Library
from fbconfig_app.demo import demo_project
from fbconfig_app.gui.download.dialog import try_segment
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_app.gui.frame.project_files import library_for
from fbconfig_app.gui.frame.workbench import Workbench

WELCOME = (
    "The demo plant is downloaded to the simulator and controlling. Double-click a block to tune it, or "
    "change the project and press F9 to download the difference."
)


def run_demo(workbench: Workbench) -> None:
    project = demo_project()
    segment = project.segments[0]

    def start(library: Library) -> None:
        workbench.files.show(project, library=library)
        workbench.show_node(Node(Kind.LOOP, segment.name, segment.loops[0].name))
        dialog = try_segment(workbench, Node(Kind.SEGMENT, segment.name))
        dialog.succeeded.connect(dialog.accept)
        dialog.succeeded.connect(lambda: workbench.notify(WELCOME, "simulated"))

    workbench.files.leave(
        lambda: workbench.run_dialog("Opening the demo", lambda _: library_for(project), start)
    )
