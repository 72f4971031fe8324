"""A download that is cut, or disturbed, at every one of its requests."""

import random
import shutil
from dataclasses import replace
from functools import partial

import pytest

from fbconfig.errors import BusError, FbconfigError
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.project import edits
from fbconfig.project.lookup import with_loop
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import STRICT
from tests.support.faulty import FaultyBus
from tests.support.plants import Plant, cascade, without_loop
from tests.support.projects import link

BLOCKS = {"LI-1": Mode.Auto, "LIC-1": Mode.Auto, "FI-1": Mode.Auto, "FIC-1": Mode.Cas, "FY-1": Mode.Cas}
SHARES = 4
ALLOWED = Consent.ALLOW_MOVES
"""Another source for a measurement may move the valve."""


def only_the_cascade():
    segment = without_loop(cascade().segments[0], "P-2")
    return replace(segment, devices=segment.devices[:3])


def first_download(traits=()):
    return Plant.fresh(only_the_cascade(), FaultyBus, traits)


def rewiring():
    """A running cascade whose operator has moved the setpoint, and whose level now comes from another AI."""
    plant = Plant.running(only_the_cascade(), bus_type=FaultyBus)
    plant.write("LIC-1.SP.VALUE", 55.0)
    segment = edits.tag_block(plant.segment, "FT-1", "AI2", "LI-2")
    loop = segment.loops[0]
    links = (link("LI-2.OUT -> LIC-1.IN"), *loop.links[1:])
    plant.segment = with_loop(segment, replace(loop, blocks=(*loop.blocks, "LI-2"), links=links))
    plant.set({"LI-2.L_TYPE": "Indirect", "FIC-1.PV_SCALE.DECIMAL": 3, "FY-1.PV_SCALE.DECIMAL": 3})
    return plant


def requests_of(plant):
    plan = plant.plan()
    before = plant.bus.count
    execute(plan.change, consent=ALLOWED)
    return plant.bus.count - before


def assert_finished(plant, setpoint):
    plant.bus.sleep(5)
    assert {name: plant.block(name)["MODE_BLK"]["ACTUAL"] for name in BLOCKS} == BLOCKS
    assert plant.block("LIC-1")["SP"]["VALUE"] == setpoint
    assert plant.plan().writes == 0


def cut_everywhere(make, setpoint, numbers):
    for number in numbers:
        plant = make()
        plan = plant.plan()
        was = {name: plant.block(name)["MODE_BLK"]["TARGET"] for name in BLOCKS}
        plant.bus.cut_at(number)
        try:
            execute(plan.change, consent=ALLOWED)
        except BusError as error:
            for name in BLOCKS:
                target = plant.block(name)["MODE_BLK"]["TARGET"]
                if target in (Mode.OOS, Mode.Man) and (
                    target != was[name] or "Nothing was written" not in str(error)
                ):
                    assert name in str(error).partition("Left ")[2], (number, str(error))
        plant.bus.fault = None
        plant.download(consent=ALLOWED)
        assert_finished(plant, setpoint)


@pytest.mark.parametrize("share", range(SHARES))
def test_a_download_to_strict_devices_cut_at_every_request(share):
    make = partial(first_download, STRICT)
    cut_everywhere(make, 40, range(1 + share, requests_of(make()) + 1, SHARES))


@pytest.mark.parametrize("share", range(SHARES))
def test_a_change_to_a_running_cascade_cut_on_the_way(share):
    cut_everywhere(rewiring, 55, range(1 + 3 * share, requests_of(rewiring()) + 1, 3 * SHARES))


def test_a_cut_while_planning_changes_nothing(home):
    plant = first_download()
    plant.plan()
    for number in range(1, plant.bus.count + 1):
        shutil.rmtree(home / "cache/devices", ignore_errors=True)
        plant.bus.cut_at(number)
        with pytest.raises(BusError):
            plant.plan()
    assert plant.bus.writes == 0


@pytest.mark.parametrize("fault", ["lost request", "lost answer", "late request", "duplicate", "restart"])
@pytest.mark.parametrize(("make", "setpoint"), [(first_download, 40), (rewiring, 55)])
def test_a_bad_bus(make, setpoint, fault):
    plant, chance = make(), random.Random(fault)
    plan = plant.plan()
    share = 0.02 if fault == "restart" else 0.08
    plant.bus.fault = lambda *_: fault if chance.random() < share else None
    try:
        execute(plan.change, consent=ALLOWED)
    except FbconfigError as error:
        assert "Download again" in str(error) or "Nothing was written" in str(error)
        plant.bus.fault = None
        plant.bus.sleep(10)
        plant.download(consent=ALLOWED)
    plant.bus.fault = None
    assert_finished(plant, setpoint)


@pytest.mark.parametrize("fault", ["lost request", "lost answer"])
def test_one_lost_frame_in_every_write_does_not_stop_it(fault):
    plant, lost = first_download(), set()
    plan = plant.plan()

    def lose(_, is_write):
        key = plant.bus.written[-1] if plant.bus.written else None
        return fault if is_write and key not in lost and not lost.add(key) else None

    plant.bus.fault = lose
    assert execute(plan.change, consent=ALLOWED).verified
    plant.bus.fault = None
    assert_finished(plant, 40)
