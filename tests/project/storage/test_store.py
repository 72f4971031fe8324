"""What holds for every stored form."""

import math
import sys
from dataclasses import replace
from datetime import date

import pytest

from fbconfig.errors import InputError
from fbconfig.project.lookup import with_segment
from fbconfig.project.model import Block, Device, Project, Segment, Waiver, WorkRecord
from fbconfig.project.storage.location import without_password
from fbconfig.project.storage.store import ConflictError, Store, load, save
from tests.support.postgres import database, postgres  # noqa: F401
from tests.support.projects import everything, flow_segment, plant


@pytest.fixture(params=["toml", "fbproj", "sqlite", "postgresql"])
def location(request, tmp_path):
    if request.param == "postgresql":
        return request.getfixturevalue("database")
    name = "ü %20#" if sys.platform == "win32" else "ü %20?#"
    return f"sqlite:///{tmp_path}/p.db" if request.param == "sqlite" else tmp_path / f"{name}.{request.param}"


@pytest.fixture
def two(location):
    save(plant(3), location)
    stores = Store(location), Store(location)
    return *stores, *(store.load() for store in stores)


def described(project, index, text):
    return with_segment(project, replace(project.segments[index], description=text))


def test_every_field_comes_back(location):
    save(everything(), location)
    assert load(location) == everything()


def test_one_save_after_another(location):
    store = Store(location)
    one, two, three = plant(3).segments
    for project in (
        plant(3),
        Project(segments=(three, one)),
        everything(),
        Project(segments=(two,)),
        Project(),
    ):
        assert store.save(project) == project
        assert load(location) == project


def test_changes_to_different_segments_merge(location, two):
    first, second, mine, theirs = two
    first.save(described(mine, 0, "mine"))
    merged = second.save(described(theirs, 2, "theirs"))
    assert [segment.description for segment in merged.segments] == ["mine", "", "theirs"]
    assert load(location) == merged
    assert merged.segments[1] is theirs.segments[1]


def test_additions_and_removals_merge(location, two):
    first, second, mine, theirs = two
    records = [WorkRecord("loop check", tag, "2026-01-01", "", "ok") for tag in "AB"]
    first.save(
        replace(mine, segments=(*mine.segments[1:], flow_segment(4)), records=records[:1], rules={"a": 1})
    )
    waivers = (Waiver("code", "SEG-02", "why"),)
    second.save(replace(with_segment(theirs, flow_segment(5)), records=records[1:], waivers=waivers))
    stored = load(location)
    assert [segment.name for segment in stored.segments] == ["SEG-02", "SEG-03", "SEG-04", "SEG-05"]
    assert (stored.records, stored.waivers, stored.rules) == (tuple(records), waivers, {"a": 1})


@pytest.mark.parametrize("their_edit", ["change", "remove"])
def test_a_clash_is_reported_and_nothing_is_overwritten(location, two, their_edit):
    first, second, mine, theirs = two
    saved = first.save(described(mine, 0, "mine"))
    theirs = described(theirs, 1, "also")
    theirs = (
        described(theirs, 0, "x") if their_edit == "change" else replace(theirs, segments=theirs.segments[1:])
    )
    for _ in range(2):
        with pytest.raises(ConflictError, match="changed segment SEG-01 in") as error:
            second.save(theirs)
    assert error.value.parts == ("segment SEG-01",)
    assert load(location) == saved

    refreshed, clashes = second.refresh(theirs)
    assert clashes == ["segment SEG-01"]
    assert [segment.description for segment in second.save(refreshed).segments] == ["mine", "also", ""]


def test_changing_a_segment_that_another_removed_is_a_clash(two):
    first, second, mine, theirs = two
    first.save(replace(mine, segments=mine.segments[1:]))
    with pytest.raises(ConflictError):
        second.save(described(theirs, 0, "x"))


def test_nan_is_no_change(location):
    blocks = {"AI1": Block("", {"X": math.nan})}
    save(with_segment(plant(1), Segment("N", devices=(Device("D", "T", blocks=blocks),))), location)
    first, second = Store(location), Store(location)
    mine, theirs = first.load(), second.load()
    first.save(described(mine, 0, "mine"))
    assert [s.description for s in second.save(described(theirs, 1, "theirs")).segments] == ["mine", "theirs"]


@pytest.mark.parametrize(
    "segments",
    [
        (Segment("A"), Segment("A")),
        (Segment("A", devices=(Device("D", "T", blocks={"RB": Block("", {"X": None})}),)),),
    ],
)
def test_what_could_not_be_loaded_is_not_saved(location, segments):
    save(plant(), location)
    with pytest.raises(InputError, match="Cannot save"):
        save(Project(segments=segments), location)
    assert load(location) == plant()


def test_loading_nothing_makes_nothing(location, tmp_path):
    with pytest.raises(InputError, match=r"does not exist|holds no project"):
        load(location)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("url", "shown"),
    [
        ("postgresql://ann:secret@db:5432/plant", "postgresql://ann@db:5432/plant"),
        ("postgresql://ann:se@c/r:et@db/plant", "postgresql://ann@db/plant"),
        ("postgresql://db/plant?password=secret&user=ann", "postgresql://db/plant?user=ann"),
        ("postgresql://db:5432/plant", "postgresql://db:5432/plant"),
        ("postgresql:/ann:secret@db/plant", "postgresql:/ann@db/plant"),
        ("C:/plants/a@b.toml", "C:/plants/a@b.toml"),
        ("postgresql://ann@db:5432/plant", "postgresql://ann@db:5432/plant"),
        ("postgresql://ann@db:5432/plant?password=se@cret", "postgresql://ann@db:5432/plant"),
        ("postgresql://ann:se?password=cret@db/plant", "postgresql://ann@db/plant"),
        ("postgresql://ann@corp:secret@[::1]:5432/plant", "postgresql://ann@corp@[::1]:5432/plant"),
        ("postgresql://[::1]/plant?passwd=secret", "postgresql://[::1]/plant"),
        ("postgresql://ann:secret/plant", "postgresql://ann"),
        ("postgresql//ann:secret@db/plant", "postgresql//ann@db/plant"),
        (" postgresql://ann:secret@db/plant", " postgresql://ann@db/plant"),
        ("ann:secret@db/plant", "ann@db/plant"),
        ("host=db password='se cret' dbname=plant", "host=db dbname=plant"),
    ],
)
def test_a_password_is_not_shown(url, shown):
    assert without_password(url) == shown


def test_a_date_from_a_script_is_stored_as_its_text(location):
    details = {"due": date(2027, 1, 31)}
    save(Project(records=(WorkRecord("calibration", "T", "2026-01-31", "", "", details),)), location)
    assert load(location).records[0].details == {"due": "2027-01-31"}
