"""Requests for each refresh of a block, and the memory that hours of 50 signals take."""

import os
import sys
import tempfile
import time
import tracemalloc

from benchmarks.plants import segment
from fbconfig.design.rules import Rules
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.history import CAPACITY, Series, sample_of
from fbconfig.online.monitoring.monitor import quantities_named
from fbconfig.online.monitoring.station import Station
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment

SIGNALS = 50
HOUR = 3600
POLLED_ROUNDS = 300


def measure() -> bool:
    library = Library()
    resolved = resolve(segment(1, 16), library)
    bus = SimBus(SimulatedSegment(resolved))
    session = Session(bus, library, resolved)
    execute(plan_download(session, resolved, Rules()).change)
    station = Station(session)
    signals = [signal for tag in resolved.loop_of for signal in quantities_named(session, tag)][:SIGNALS]
    blocks = len(station.monitor.refresh(signals))

    requests, started = bus.requests, time.process_time()
    for _ in range(POLLED_ROUNDS):
        readings = station.monitor.refresh(signals)
    per_block = (bus.requests - requests) / POLLED_ROUNDS / blocks
    milliseconds = (time.process_time() - started) / POLLED_ROUNDS * 1000
    print(
        f"{len(signals)} signals in {blocks} blocks: {per_block:g} requests a block and refresh (target: 1)"
    )
    print(f"One refresh, with the simulator's work: {milliseconds:.1f} ms of CPU")

    tracemalloc.start()
    for _ in range(POLLED_ROUNDS // 3):  # until Python's own free lists are full
        station.monitor.refresh(signals)
    before = tracemalloc.get_traced_memory()[0]
    for _ in range(POLLED_ROUNDS):
        station.monitor.refresh(signals)
    grown = (tracemalloc.get_traced_memory()[0] - before) / 1000
    print(f"{POLLED_ROUNDS} more refreshes leave {grown:.0f} kB behind")

    recorded, sizes = {signal: Series(str(signal)) for signal in signals}, []
    for hour in range(1, CAPACITY // HOUR + 3):
        for signal, series in recorded.items():
            sample = sample_of(readings[signal.block], signal, 0)
            for _ in range(HOUR):
                series.add(sample)
        sizes.append((tracemalloc.get_traced_memory()[0] - before) / 1e6)
        print(f"After {hour} h of a sample a second: {sizes[-1]:.1f} MB")
    print(f"Growth in the last hour: {sizes[-1] / sizes[-2]:.2f} times (target: 1.00)")
    return per_block == 1 and round(sizes[-1] / sizes[-2], 2) <= 1


def main() -> None:
    with tempfile.TemporaryDirectory() as home:
        os.environ["FBCONFIG_HOME"] = home
        sys.exit(0 if measure() else 1)


if __name__ == "__main__":
    main()
