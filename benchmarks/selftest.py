"""How long the self-test takes on a timed bus, and how much it tests in that time, on a virtual clock."""

import os
import tempfile

from benchmarks.download import download_all
from benchmarks.plants import segment as generated_segment
from fbconfig.library.store.library import Library
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.selftest.run import run_selftest
from fbconfig.online.selftest.subject import OUT_OF_TIME
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment


def measure(library: Library, devices: int) -> None:
    resolved = resolve(generated_segment(1, devices), library)
    segment = SimulatedSegment(resolved)
    download_all(Session(GuardedBus(SimBus(segment)), library, resolved), resolved)
    bus = SimBus(segment, timed=True)
    results = run_selftest(Session(GuardedBus(bus), library, resolved))
    cut = [check.name for check in results.checks if any(e.text == OUT_OF_TIME for e in check.evidence)]
    print(f"{devices} running devices: {results.seconds:.0f} s (target 60), {bus.requests} requests")
    print(f"  {bus.writes} writes (target 0); cut short by the time limit: {', '.join(cut) or 'nothing'}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FBCONFIG_HOME"] = folder
        for count in (4, 16, 32):
            measure(Library(), count)
