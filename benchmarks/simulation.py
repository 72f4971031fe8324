"""How much faster than real time a downloaded segment of 16 devices runs."""

import os
import tempfile
import time

from benchmarks.plants import segment
from fbconfig.design.rules import Rules
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.session import Session
from fbconfig.project.resolve import resolve
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import SimBus, SimulatedSegment

SECONDS = 600
RUNS = 3
TARGET = 100


def measure() -> None:
    library = Library()
    resolved = resolve(segment(1, 16), library)
    started = time.process_time()
    simulation = SimulatedSegment(resolved)
    print(f"Building 16 devices: {(time.process_time() - started) * 1000:.0f} ms")
    session = Session(SimBus(simulation), library, resolved)
    execute(plan_download(session, resolved, Rules()).change)
    speeds = []
    for _ in range(RUNS):
        started = time.process_time()
        simulation.advance(SECONDS)
        speeds.append(SECONDS / (time.process_time() - started))
    blocks = [simulation.device(each.device.tag).block(each.slot) for each in resolved.blocks.values()]
    running = [block for block in blocks if block.tag]
    for block in running:
        values = block.values
        assert block.actual in (Mode.Auto, Mode.Cas), f"{block.tag} does not run"
        if block.type.kind == "PID":
            assert abs(values["PV"]["VALUE"] - values["SP"]["VALUE"]) < 0.1, f"{block.tag} does not control"
    print(
        f"{len(running)} blocks in 16 devices: {min(speeds):.0f} times real time (target: {TARGET} or more)"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["FBCONFIG_HOME"] = home
        measure()


if __name__ == "__main__":
    main()
