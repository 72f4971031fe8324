"""No valve moves unless the plan said so: random changes beside an undisturbed twin.

`python -m benchmarks.valves` plays many more sequences, and tells the story of each that fails.
"""

from collections import Counter

import pytest

from fbconfig.online.change.impact import Impact
from tests.support.valves.sequence import run

SEQUENCES = 28


def test_valves_stay_with_their_twins():
    counts = Counter()
    for seed in range(SEQUENCES):
        report = run(seed)
        assert report.failure is None, str(report)
        counts += report.counts
    met = ("changes", "refusals", "cuts", "kills", "cancels", "operator's actions", "valves named as moving")
    assert [name for name in met if not counts[name]] == []


def test_a_seed_gives_the_same_sequence_again():
    first, second = run(3), run(3)
    assert first.counts["changes"]
    assert (first.counts, first.largest, len(first.log)) == (second.counts, second.largest, len(second.log))


@pytest.mark.parametrize("safeguard", ["_hold_valve", "_weigh", "_lines"])
def test_the_witness_sees_it_when_a_safeguard_is_taken_away(monkeypatch, safeguard):
    monkeypatch.setattr(Impact, safeguard, lambda *_: {})
    failures = (run(seed).failure for seed in range(SEQUENCES, 4 * SEQUENCES))
    assert any(str(failure).startswith("The valve of") for failure in failures)
