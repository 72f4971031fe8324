"""The features of the workbench, in the order in which they are installed.

Each has a `feature.py` with a function `install(workbench)`, which is imported before the window shows. So it
only registers commands, views and docks, and imports its widgets, and the core behind them, inside the
functions that make them.
"""

from collections.abc import Callable

from fbconfig_app.gui.canvas import feature as canvas
from fbconfig_app.gui.change import feature as change
from fbconfig_app.gui.commissioning import feature as commissioning
from fbconfig_app.gui.connecting import feature as connecting
from fbconfig_app.gui.design import feature as design
from fbconfig_app.gui.diagnosis import feature as diagnosis
from fbconfig_app.gui.download import feature as download
from fbconfig_app.gui.entries import feature as entries
from fbconfig_app.gui.exchange import feature as exchange
from fbconfig_app.gui.files import feature as files
from fbconfig_app.gui.frame.workbench import Workbench
from fbconfig_app.gui.library import feature as library
from fbconfig_app.gui.log import feature as log
from fbconfig_app.gui.maintenance import feature as maintenance
from fbconfig_app.gui.manual import feature as manual
from fbconfig_app.gui.methods import feature as methods
from fbconfig_app.gui.monitoring import feature as monitoring
from fbconfig_app.gui.parameters import feature as parameters
from fbconfig_app.gui.problems import feature as problems
from fbconfig_app.gui.project import feature as project
from fbconfig_app.gui.selftest import feature as selftest
from fbconfig_app.gui.shell import feature as shell
from fbconfig_app.gui.simulator import feature as simulator
from fbconfig_app.gui.upload import feature as upload

FEATURES: tuple[Callable[[Workbench], None], ...] = (
    project.install,
    problems.install,
    log.install,
    canvas.install,
    entries.install,
    design.install,
    diagnosis.install,
    exchange.install,
    connecting.install,
    commissioning.install,
    files.install,
    library.install,
    monitoring.install,
    parameters.install,
    maintenance.install,
    methods.install,
    simulator.install,
    change.install,
    download.install,
    upload.install,
    selftest.install,
    manual.install,
    shell.install,
)
"""Docks that share an area stand in this order."""
