"""Saving over a .toml keeps what the user wrote."""

import difflib
from dataclasses import replace

import pytest

from fbconfig.project.lookup import with_segment
from fbconfig.project.model import Project, SavedSchedule, Segment
from fbconfig.project.storage.text import dumps, loads
from fbconfig.project.storage.text.kept import KeptText
from tests.support.projects import everything, flow_segment, link, plant

TEXT = """\
# Our plant.
format = 1

# North side
[[segments]]
name   = 'N'   # short
wiring.terminators = ["supply"]

# The first transmitter
[[segments.devices]]
tag = "A"
type = "T"
address = 245 # decimal
link_master = false
  [segments.devices.blocks.AI1]
  tag = "AI"
  HI_LIM = 1_000.0  # from the data sheet
  OUT_SCALE.EU_100 = 5.0
  XD_SCALE = {EU_100=1.0, EU_0=0.0}

[[segments.loops]]
name = "L"
links = [
  "AI.OUT -> P.IN",   # measured
  "P.OUT -> AO.CAS_IN", # driven
]

# The second, added later
[[segments.devices]]
tag = "B"
type = "T"
address = 0xF4
blocks = { AI1 = { tag = "BI", HI_LIM = nan } }

# South side
[[segments]]
name = "S"
devices = [{ tag = "C", type = "T" }]
"""
OLD = loads(TEXT)
NORTH, SOUTH = OLD.segments
A, B = NORTH.devices


def updated(text, old, new):
    return KeptText(text).update(old, new)


def changed_lines(project):
    text = updated(TEXT, OLD, project)
    assert dumps(loads(text)).count("\n") == dumps(project).count("\n")
    return [line for line in difflib.ndiff(TEXT.splitlines(), text.splitlines()) if line[0] in "+-"]


def north(**changes):
    return with_segment(OLD, replace(NORTH, **changes))


def with_parameters(**parameters):
    block = A.blocks["AI1"]
    block = replace(block, parameters={**block.parameters, **parameters})
    return north(devices=(replace(A, blocks={"AI1": block}), B))


def test_no_change_no_difference():
    assert updated(TEXT, OLD, loads(TEXT)) == TEXT


def test_a_value_changes_and_its_comment_stays():
    assert changed_lines(with_parameters(HI_LIM=2.5)) == [
        "-   HI_LIM = 1_000.0  # from the data sheet",
        "+   HI_LIM = 2.5  # from the data sheet",
    ]


def test_members_change_in_place():
    project = with_parameters(OUT_SCALE={"EU_100": 6.0}, XD_SCALE={"EU_100": 2.0, "EU_0": 0.0})
    added = [line for line in changed_lines(project) if line[0] == "+"]
    assert added == ["+   OUT_SCALE.EU_100 = 6.0", "+   XD_SCALE = {EU_100=2.0, EU_0=0.0}"]


def test_new_settings_follow_the_style_of_their_neighbours():
    project = with_parameters(OUT_SCALE={"EU_0": 1.0}, LO_LIM=0)
    lines = [line for line in changed_lines(project) if line[0] == "+"]
    assert lines == ["+   OUT_SCALE.EU_0 = 1.0", "+   LO_LIM = 0"]


def test_an_address_keeps_its_base():
    lines = changed_lines(north(devices=(replace(A, address=20), replace(B, address=21))))
    assert lines[1::2] == ["+ address = 20 # decimal", "+ address = 0x15"]


def test_a_removed_device_takes_only_its_own_comments():
    text = updated(TEXT, OLD, north(devices=(B,)))
    assert "first transmitter" not in text
    assert "# The second, added later\n[[segments.devices]]" in text


def test_a_renamed_segment_and_device_keep_their_comments():
    project = with_segment(OLD, replace(NORTH, name="Nord", devices=(replace(A, tag="A2"), B)), "N")
    assert [line for line in changed_lines(project) if line[0] == "+"] == [
        '+ name   = "Nord"   # short',
        '+ tag = "A2"',
    ]


def test_a_list_keeps_the_comments_of_its_other_elements():
    (loop,) = NORTH.loops
    text = updated(TEXT, OLD, north(loops=(replace(loop, links=(loop.links[1], link("X.OUT -> Y.IN"))),)))
    assert '"P.OUT -> AO.CAS_IN", # driven\n  "X.OUT -> Y.IN",\n]' in text


def test_a_saved_schedule_only_adds_lines_to_its_segment():
    project = north(schedule=SavedSchedule({"AI": 0.0, "AI.OUT": 30.0}, True))
    assert all(line[0] == "+" for line in changed_lines(project))
    assert updated(TEXT, OLD, project).endswith(TEXT[TEXT.index("\n# South side") :])


def test_segments_change_places_with_their_comments():
    text = updated(TEXT, OLD, replace(OLD, segments=(SOUTH, NORTH)))
    assert text.index("# South side") < text.index('name = "S"') < text.index("# North side")


PROJECTS = [
    everything(),
    plant(3),
    Project(),
    replace(
        everything(),
        segments=(replace(everything().segments[0], name="N"), replace(flow_segment(), name="S")),
    ),
    Project(segments=(replace(flow_segment(), name="N"), Segment("S"))),
    Project(segments=(replace(flow_segment(), name="Süd"), Segment("Blank"))),
]


@pytest.mark.parametrize("new", PROJECTS, ids=range(len(PROJECTS)))
@pytest.mark.parametrize("text", [TEXT, *map(dumps, PROJECTS)], ids=range(len(PROJECTS) + 1))
def test_any_project_can_be_saved_over_any_text(text, new):
    assert loads(updated(text, loads(text), new)) == new


def test_one_kept_text_serves_save_after_save():
    kept, old = KeptText(TEXT), OLD
    for new in (with_parameters(HI_LIM=2.5), north(devices=(A,)), *PROJECTS, *PROJECTS[::-1]):
        text = kept.update(old, new)
        assert text.startswith("# Our plant.")
        assert repr(loads(text)) == repr(new) or loads(text) == new
        old = new


def test_files_that_are_carried_inline_do_not_cost_the_layout():
    text = 'name = "A" # kept\ndevice_files = { T = { f = "eJwDAAAAAAE=" } }\n'
    assert updated(text, loads(text), replace(loads(text), name="B")) == text.replace('"A"', '"B"')
