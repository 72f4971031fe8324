"""What is missing, or lies elsewhere, is named, and nothing that only follows from it."""

from dataclasses import replace

import pytest

from fbconfig.design.checks import check_project
from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.online.diagnosis import diagnose
from fbconfig.online.live.live_list import scan
from fbconfig.online.live.live_match import match
from fbconfig.online.live.session import Session
from fbconfig.online.upload.upload import upload
from fbconfig.project import edits
from fbconfig.project.model import Project
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.store import load
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests import DATA
from tests.support.plants import cascade, library, with_values

PLANTS = DATA / "plants"


def with_type(key):
    return Library({key: {f"{key[-6:]}.cff": (DATA / "library" / f"{key}.cff").read_bytes()}})


def test_a_wire_from_another_segment_names_that_segment(cli):
    (finding,) = cli("check", PLANTS / "wire-across-segments.toml", "--json").json["findings"]
    assert (finding["code"], finding["where"]) == ("wire-end", "PI-1.OUT")
    assert "PI-1 is on segment S1" in finding["message"]


def test_a_wire_from_nowhere_is_not_sent_to_its_own_reader():
    project = load(PLANTS / "wire-across-segments.toml")
    (finding,) = check_project(replace(project, segments=project.segments[1:]), library())
    assert "Did you mean PIC-1" not in finding.message


@pytest.mark.parametrize("tag", [device.tag for device in cascade().segments[0].devices])
def test_an_unknown_type_is_the_only_finding(tag):
    segment = cascade().segments[0]
    segment = edits.with_device(segment, replace(edits.find_device(segment, tag), type="ABCDE0/0099/010101"))
    findings = check_project(replace(cascade(), segments=(segment,)), library())
    assert [(finding.code, finding.where) for finding in findings] == [("unknown-type", tag)]


def test_the_files_of_an_unknown_revision_are_named():
    segment = load(PLANTS / "revision-2.toml").segments[0]
    bus = SimBus(SimulatedSegment(resolve(segment, with_type("ABCDE0/0006/020101"))))
    session = Session(bus, library())
    with pytest.raises(InputError) as refusal:
        upload(session, Project(), "S1")
    listed = " ".join(each.detail for each in match(None, scan(session)))
    for text in (listed, str(refusal.value), " ".join(diagnose(session, "PT-1.RB").notes)):
        assert "ABCDE0/0006 revision 2. Add the vendor's 0201*.cff, with 0201.ff5" in text


def test_a_second_vfd_of_blocks_has_a_note():
    key = "ABCDE0/000D/010101"
    assert any("blocks in VFD 3" in note for note in with_type(key).get(key).notes)


@pytest.mark.parametrize(("channel", "is_kept"), [(1, True), (2, False)])
def test_retype_lists_a_channel_that_changes_its_meaning(channel, is_kept):
    segment = load(PLANTS / "revision-2.toml").segments[0]
    segment = edits.with_device(segment, replace(segment.devices[0], type="594543/0003/020201"))
    segment = with_values(segment, {"PI-1.CHANNEL": channel})
    changed, lost = edits.change_type(segment, "PT-1", "48574C/0003/010201", library())
    assert ("CHANNEL" in changed.devices[0].blocks["AI1"].parameters) == is_kept
    assert ["Static pressure" in line and "temperature" in line for line in lost] == [True] * (not is_kept)
