import subprocess
import sys

import pytest

PROGRAM = """
import signal
from fbconfig_app.cli.output import progress_bars

with progress_bars() as progress:
    signal.raise_signal(signal.{name})
    print("cancelled" if progress.cancelled else "running")
"""


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_cancels_work_on_the_bus_so_that_it_can_put_modes_back(name):
    result = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(name=name)], capture_output=True, encoding="utf-8"
    )
    assert (result.returncode, result.stdout.strip()) == (0, "cancelled")
