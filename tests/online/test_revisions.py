"""A device of a later revision than the project's, and a bundled type's assumed channels."""

from dataclasses import replace

import pytest

from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.library.library import Library
from fbconfig.online.download import download
from fbconfig.online.guard import GuardedBus
from fbconfig.online.plan import DownloadOptions, plan_download
from fbconfig.online.session import Session
from fbconfig.project.model import Block, Device, Loop, Segment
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
    return download(session, plan_download(session, resolved, Rules()))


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
