"""What downloads and comparisons cost in requests and bus time. All of it is counted on a virtual clock."""

import contextlib
import os
import random
import tempfile

from benchmarks.plants import segment as generated_segment
from fbconfig.design.rules import Rules
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.download.compare import compare
from fbconfig.online.download.plan import Plan, plan_download
from fbconfig.online.live.concurrent import each
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.live.tables import read_tables
from fbconfig.project.edits import set_parameter
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests.support.valves.bus import in_turns


def download_all(session: Session, resolved: ResolvedSegment) -> Plan:
    plan = plan_download(session, resolved, Rules())
    execute(plan.change)
    return plan


def requests(library: Library, resolved: ResolvedSegment) -> None:
    bus = SimBus(SimulatedSegment(resolved))
    session = Session(GuardedBus(bus), library, resolved)
    download_all(session, resolved)
    before = bus.writes
    download_all(session, resolved)
    print(f"Unchanged project: {bus.writes - before} writes (target 0)")

    pid = next(block for block in resolved.blocks.values() if block.type.kind == "PID" and block.block.tag)
    resolved = resolve(set_parameter(resolved.segment, pid, "GAIN", 1.25), library)
    before = bus.writes
    stopped = download_all(session, resolved).stopped_blocks
    print(f"One tuning value: {bus.writes - before} write, {len(stopped)} mode changes (target 1 and 0)")

    counts = [bus.requests]
    for _ in range(2):
        compare(session, resolved, Rules())
        counts.append(bus.requests)
    each(
        session.devices(),
        lambda device: (read_tables(device), [b.read_all() for b in device.blocks.values()]),
    )
    first, repeated, everything = counts[1] - counts[0], counts[2] - counts[1], bus.requests - counts[2]
    print(f"Compare: first {first} requests, repeated {repeated}, reading everything {everything}")
    print(f"  repeated / everything = {repeated / everything:.3f} (target under 0.2)")


def first_download(library: Library, resolved: ResolvedSegment, one_at_a_time: bool) -> tuple[float, float]:
    """Seconds from the first request to the last, and the share of the unscheduled time that was in use."""
    bus = SimBus(SimulatedSegment(resolved), timed=True)
    session = Session(GuardedBus(bus), library, resolved)
    with in_turns(random.Random(0)) if one_at_a_time else contextlib.nullcontext():
        download_all(session, resolved)
    return bus.now(), bus.timing.busy_seconds / bus.timing.free_seconds


def main() -> None:
    library = Library()
    resolved = resolve(generated_segment(1, 16), library)
    requests(library, resolved)
    seconds, busy = first_download(library, resolved, one_at_a_time=False)
    serial, _ = first_download(library, resolved, one_at_a_time=True)
    print(f"First download to 16 devices: {seconds:.0f} s, unscheduled bus time {busy:.0%} busy (target 80%)")
    print(f"  one request at a time: {serial:.0f} s, {serial / seconds:.1f} times as long")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ["FBCONFIG_HOME"] = folder
        main()
