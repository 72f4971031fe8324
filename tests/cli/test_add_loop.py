import pytest

from fbconfig.project.model import Project
from fbconfig.project.storage import store
from tests.support.loops import bare_segment, wires


@pytest.fixture
def project(tmp_path):
    store.save(Project(segments=(bare_segment(),)), tmp_path / "plant.toml")
    return tmp_path / "plant.toml"


def test_a_loop_is_shown_and_then_saved(cli, project):
    words = ("add-loop", project, "single-loop", "--use", "pv=PT-103.AI1", "--period", 500)
    assert "PI-103.OUT -> PIC-103.IN" in cli(*words, "--dry-run").out
    assert store.load(project).segments[0] == bare_segment()
    added = cli(*words, "--json").json
    (segment,) = store.load(project).segments
    assert (segment.loops[0].name, segment.loops[0].period_ms) == ("P-103", 500)
    assert wires(segment) == set(added["links"]) and len(added["links"]) == 3
    assert added["blocks"][1] == {"part": "pid", "tag": "PIC-103", "device": "FV-102", "slot": "PID1"}


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["single"], "The templates are indication, single-loop"),
        (["cascade", "--use", "level=TT-101.AI1"], "The parts are outer_pv, outer"),
        (["indication", "--use", "pv=FV-102.AO1"], "FV-102.AO1 is no free AI block. Those are: TT-101.AI1"),
        (["compensated-flow"], "Compensation needs a free AR block"),
        (["indication", "--period", 0], "period is from 1"),
    ],
)
def test_what_cannot_be_is_refused_and_nothing_is_saved(cli, project, words, reason):
    before = project.read_bytes()
    done = cli("add-loop", project, *words)
    assert done.status == 2 and reason in done.err
    assert project.read_bytes() == before
