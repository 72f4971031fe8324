"""Plays seeded sequences of changes on running plants, and counts where a valve left its undisturbed twin."""

import argparse
import sys
import time
import traceback
from collections import Counter

from tests.support.valves.sequence import NeedlessRefusal, run

_PROGRESS = 100


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sequences", type=int, default=2000)
    parser.add_argument("--first-seed", type=int, default=0)
    given = parser.parse_args()
    counts: Counter[str] = Counter({"failed sequences": 0, "needless refusals": 0})
    largest, start = 0.0, time.process_time()
    for played, seed in enumerate(range(given.first_seed, given.first_seed + given.sequences), 1):
        report = run(seed)
        counts.update(report.counts)
        largest = max(largest, report.largest)
        if report.failure:
            counts["failed sequences"] += 1
            counts["needless refusals"] += isinstance(report.failure, NeedlessRefusal)
            print(report, flush=True)
            if not isinstance(report.failure, AssertionError):
                traceback.print_exception(report.failure)
        if played % _PROGRESS == 0:
            print(f"After {played}: {dict(counts)}, largest difference {largest:.2f}%", file=sys.stderr)
    seconds = (time.process_time() - start) / given.sequences
    print(f"{given.sequences} sequences from seed {given.first_seed}, {seconds:.2f} s of CPU time each")
    for name, count in sorted(counts.items()):
        print(f"  {name}: {count}")
    print(f"Largest difference from the twin: {largest:.2f}% of travel (target at most 2%, and no failure)")
    raise SystemExit(bool(counts["failed sequences"]))


if __name__ == "__main__":
    main()
