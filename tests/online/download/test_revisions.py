"""A device of a later revision than the project's, and a bundled type's assumed channels."""

from dataclasses import replace

import pytest

from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import DownloadOptions, Scope, plan_download
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.upload.upload import upload
from fbconfig.project.model import Block, Device, Loop, Project, Segment
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator import SimBus, SimulatedSegment
from tests import DATA
from tests.support.plants import Plant

FIRST, SECOND = "FFFFFF/00A1/010101", "FFFFFF/00A1/020101"
CFF = (DATA / "samples" / f"{FIRST}.cff").read_text(encoding="ascii")


def segment(key):
    block = Block("LI-1", {"CHANNEL": 1, "L_TYPE": "Indirect"})
    device = Device("LT-1", key, 0xF7, blocks={"AI1": block})
    return Segment("S", devices=(device,), loops=(Loop("L", 1000, ("LI-1",)),))


def download_to_second_revision(compatibility):
    second = CFF.replace("DEV_REV", f"COMPATIBILITY_REV = {compatibility}\nDEV_REV = 2\n//", 1)
    library = Library({FIRST: {"010101.cff": CFF.encode()}, SECOND: {"020101.cff": second.encode()}})
    resolved = resolve(segment(FIRST), library)
    bus = SimBus(SimulatedSegment(resolve(segment(SECOND), library)))
    session = Session(GuardedBus(bus), library, resolved)
    return execute(plan_download(session, resolved, Rules()).change)


def test_a_later_revision_that_says_so_stands_in():
    outcome = download_to_second_revision(1)
    assert outcome.verified and outcome.writes


@pytest.mark.parametrize("compatibility", [0, 2])
def test_any_other_revision_is_refused(compatibility):
    with pytest.raises(RefusedError, match=f"but the project's type is {FIRST}"):
        download_to_second_revision(compatibility)


def test_an_assumed_channel_number_does_not_go_to_real_hardware():
    plant = Plant.fresh(segment("48574C/0003/010201"))
    device = plant.segment.devices[0]
    level = {"AI1": Block("LI-1", {"CHANNEL": 4, "L_TYPE": "Indirect", "XD_SCALE": {"UNITS_INDEX": "%"}})}
    plant.segment = replace(plant.segment, devices=(replace(device, blocks=level),))
    assert plant.plan().writes
    plant.bus.simulated = False
    with pytest.raises(RefusedError, match=r"LI-1\.CHANNEL must change, but our files only assume"):
        plant.plan(options=DownloadOptions(provisional_las=True))


@pytest.mark.parametrize(("planned", "fitted"), [("020202", "020201"), ("020201", "020202")])
@pytest.mark.parametrize("scope", [Scope(), Scope(devices=("LT-1",)), Scope(loops=("L",))])
def test_a_build_with_more_or_fewer_blocks_serves_if_it_has_those_in_use(planned, fitted, scope):
    plant = Plant.fresh(segment(f"594543/0003/{fitted}"))
    plant.segment = segment(f"594543/0003/{planned}")
    assert plant.compare() and plant.download(scope).verified
    plant.bus.sleep(3)
    assert plant.read("LI-1.MODE_BLK.ACTUAL") == ["Auto"]
    assert [each for each in plant.compare(unset=True) if each.where.startswith("LI-1")] == []
    uploaded = upload(plant.session(), Project(segments=(plant.segment,)), "S").project
    assert uploaded.segments[0].devices[0].type.endswith(fitted)


def test_a_first_download_stops_no_loop_though_the_factory_schedule_runs():
    assert Plant.fresh(segment("594543/0003/020201")).plan().stopped_loops == []
