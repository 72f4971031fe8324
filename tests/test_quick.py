"""`run.py test --quick` stays true as tests move and layers are added."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
QUICK = (ROOT / "tests/quick.txt").read_text(encoding="utf-8").split()


def test_each_entry_exists():
    assert [entry for entry in QUICK if not (ROOT / entry).exists()] == [], "Mend tests/quick.txt"


def test_every_layer_has_an_entry():
    layers = {path.relative_to(ROOT).parts[1] for path in ROOT.glob("tests/*/**/test_*.py")}
    assert layers - {entry.split("/")[1] for entry in QUICK} == set(), "Add a fast test to tests/quick.txt"
