"""The features of the workbench, in the order in which they are installed.

Each has a module with a function `install(workbench)`, which is imported before the window shows. So it only
registers commands, views and docks, and imports its widgets, and the core behind them, inside the functions
that make them.
"""

from collections.abc import Callable

from fbconfig_app.gui.features.canvas import install as install_canvas
from fbconfig_app.gui.features.connecting import install as install_connecting
from fbconfig_app.gui.features.design import install as install_design
from fbconfig_app.gui.features.diagnosis import install as install_diagnosis
from fbconfig_app.gui.features.entries import install as install_entries
from fbconfig_app.gui.features.exchange import install as install_exchange
from fbconfig_app.gui.features.field import install as install_field
from fbconfig_app.gui.features.files import install as install_files
from fbconfig_app.gui.features.library import install as install_library
from fbconfig_app.gui.features.log import install as install_log
from fbconfig_app.gui.features.monitoring import install as install_monitoring
from fbconfig_app.gui.features.parameters import install as install_parameters
from fbconfig_app.gui.features.problems import install as install_problems
from fbconfig_app.gui.features.procedures import install as install_procedures
from fbconfig_app.gui.features.project_tree import install as install_project_tree
from fbconfig_app.gui.features.simulator_panel import install as install_simulator_panel
from fbconfig_app.gui.features.transfer import install as install_transfer
from fbconfig_app.gui.features.upload import install as install_upload
from fbconfig_app.gui.features.window import install as install_window
from fbconfig_app.gui.workbench import Workbench

FEATURES: tuple[Callable[[Workbench], None], ...] = (
    install_project_tree,
    install_problems,
    install_log,
    install_canvas,
    install_entries,
    install_design,
    install_diagnosis,
    install_exchange,
    install_connecting,
    install_field,
    install_files,
    install_library,
    install_monitoring,
    install_parameters,
    install_procedures,
    install_simulator_panel,
    install_transfer,
    install_upload,
    install_window,
)
"""Docks that share an area stand in this order."""
