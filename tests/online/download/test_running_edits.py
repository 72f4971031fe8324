"""Edits of a running segment that reach further than they seem to."""

import random
from dataclasses import replace

import pytest

from fbconfig.design.schedule import quick_schedule
from fbconfig.design.schedule.pins import with_schedule
from fbconfig.errors import InputError, RefusedError
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import Scope
from fbconfig.online.download.restore import latest_backup, plan_restore
from fbconfig.online.upload.upload import upload
from fbconfig.project import edits
from fbconfig.project.lookup import find_device, with_block, with_loop
from fbconfig.project.model import Block, Loop, Project
from tests.support.faulty import FaultyBus
from tests.support.plants import Plant, cascade, without_loop
from tests.support.projects import link
from tests.support.random_edits import Design


def single_loop():
    segment = without_loop(cascade().segments[0], "L-1")
    return replace(segment, devices=segment.devices[3:])


@pytest.fixture
def plant():
    return Plant.running(single_loop())


def move(plant, name, device, slot):
    """Whatever is in that slot takes the block's old place."""
    block, other = plant.resolved.blocks[name], find_device(plant.segment, device).blocks.get(slot, Block())
    segment = with_block(plant.segment, block.device.tag, block.slot, other)
    plant.segment = with_block(segment, device, slot, block.block)


def plan_of_restore(plant):
    return plan_restore(plant.session(), latest_backup(plant.session()))


@pytest.mark.parametrize(("name", "slot"), [("PI-2", "AI2"), ("PIC-2", "PID1")])
def test_a_block_that_moves_takes_its_tag_along_and_restore_brings_it_back(plant, name, slot):
    old, place = plant.segment, plant.resolved.blocks[name]
    plant.write("PIC-2.SP.VALUE", 33.0)
    move(plant, name, "PT-2", slot)
    plant.download()
    assert (
        plant.session().device(place.device.tag).blocks[place.slot].tag == f"{place.device.tag}.{place.slot}"
    )
    assert (plant.read(f"{name}.MODE_BLK.ACTUAL"), plant.compare()) == (["Auto"], [])
    plan = plan_of_restore(plant)
    assert plan.stopped_loops == ["P-2"]
    execute(plan.change)
    plant.segment = old
    assert (plant.read("PIC-2.SP.VALUE"), plant.compare()) == (33, [])


def test_two_blocks_of_one_device_swap_their_tags(plant):
    plant.segment = with_block(
        plant.segment, "PT-2", "AI2", Block("PI-3", {"CHANNEL": 1, "L_TYPE": "Indirect"})
    )
    plant.download()
    move(plant, "PI-2", "PT-2", "AI2")
    plant.download()
    assert [plant.session().block(tag).slot for tag in ("PI-2", "PI-3")] == ["AI2", "AI1"]


def test_a_scope_does_not_make_a_tag_twice_nor_starve_a_running_block(plant):
    old = plant.segment
    move(plant, "PIC-2", "PT-2", "PID1")
    with pytest.raises(RefusedError, match=r"PIC-2 is still on PV-2\.PID1"):
        plant.plan(Scope(devices=("PT-2",)))
    plant.segment = old
    move(plant, "PI-2", "PT-2", "AI2")
    with pytest.raises(RefusedError, match="PIC-2 runs, and would wait in vain for PT-2"):
        plant.plan(Scope(devices=("PV-2",)))


def test_a_scope_says_what_it_leaves_undone():
    plant = Plant.fresh()
    notices = plant.plan(Scope(devices=("PV-2",))).notices
    assert "PI-2.OUT -> PIC-2.IN will not run until PT-2 is downloaded." in notices
    plant.download()
    plant.segment = with_schedule(plant.segment, plant.plan().schedule)
    plant.segment = with_loop(plant.segment, replace(plant.segment.loops[0], pins={"FY-1": 600}))
    plant.set({"PIC-2.GAIN": 2})
    plan = plant.plan(Scope(loops=("P-2",)))
    assert (plan.writes, plan.notices[0][:27]) == (1, "The schedule stays as it is")


def test_limits_do_not_move_a_running_setpoint(plant):
    plant.write("PIC-2.SP.VALUE", 90.0)
    plant.set({"PIC-2.SP_HI_LIM": 70})
    with pytest.raises(WouldMoveError, match=r"PY-2 .*SP_HI_LIM of 70 cuts into its present setpoint of 90"):
        plant.download()
    plant.set({"PIC-2.SP_HI_LIM": 190, "PIC-2.PV_SCALE.EU_100": 200, "PI-2.OUT_SCALE.EU_100": 200})
    plant.download()
    assert plant.read("PIC-2.SP.VALUE") == pytest.approx(180)


@pytest.mark.parametrize(
    ("values", "name", "expected"),
    [
        ({"PIC-2.MODE_BLK.TARGET": ["Man"], "PIC-2.OUT.VALUE": 30}, "PY-2.OUT.VALUE", 30),
        ({"PIC-2.CONTROL_OPTS": ["SP tracks PV in LO/IMan"]}, "PIC-2.SP.VALUE", 60),
    ],
)
def test_first_operating_values_outlast_the_cascade_handshake(values, name, expected):
    plant = Plant.fresh(single_loop())
    plant.set(values)
    plant.download()
    plant.bus.sleep(5)
    assert plant.read(name) == expected


def test_restore_gives_a_block_in_man_its_output(plant):
    plant.write("PIC-2.MODE_BLK.TARGET", ["Man"])
    plant.write("PIC-2.OUT.VALUE", 22.0)
    plant.segment = without_loop(plant.segment, "P-2")
    assert plant.plan().stopped_loops == ["the loop of PY-2"]
    plant.download()
    for name in ("PIC-2.OUT.VALUE", "PY-2.OUT.VALUE"):
        plant.write(name, 0.0)
    execute(plan_of_restore(plant).change)
    plant.bus.sleep(5)
    assert (plant.read("PIC-2.MODE_BLK.ACTUAL"), plant.read("PY-2.OUT.VALUE")) == (["Man"], 22)


def test_a_loop_that_reads_a_stopped_block_is_named():
    plant = Plant.fresh(single_loop())
    plant.segment = with_block(plant.segment, "PT-2", "IS1", Block("S-2", {"SELECT_TYPE": "Maximum"}))
    plant.segment = edits.add_loop(plant.segment, Loop("S", 500, ("S-2",), (link("PI-2.OUT -> S-2.IN_1"),)))
    plant.download()
    plant.set({"PI-2.OUT_SCALE.DECIMAL": 3})
    assert plant.plan().stopped_loops == ["P-2", "S"]


def test_loops_in_devices_that_the_project_lacks_are_named(plant):
    plant.segment = edits.remove_device(without_loop(plant.segment, "P-2"), "PV-2")
    assert plant.plan().stopped_loops == ["the loops in PV-2"]


def test_simulation_without_its_jumper_is_refused_before_the_first_write():
    plant = Plant.fresh(single_loop())
    plant.set({"PI-2.SIMULATE.ENABLE_DISABLE": "Active"})
    with pytest.raises(RefusedError, match="PT-2 does not allow simulation"):
        plant.download()
    assert plant.bus.writes == 0


def test_a_device_tag_that_is_there_twice_is_bad_input(plant):
    twin = replace(plant.segment.devices[1], tag="PT-2")
    plant.segment = replace(plant.segment, devices=(plant.segment.devices[0], twin))
    with pytest.raises(InputError, match="several devices tagged PT-2"):
        plant.compare()


@pytest.mark.parametrize("edit", ["tag", "text"])
def test_compare_trusts_nothing_that_the_views_do_not_show(edit):
    """Two simulators give their devices the same ids, and here the same counts of revisions."""
    plants = [Plant.fresh(single_loop()) for _ in "AB"]
    for plant, letter in zip(plants, "AB", strict=True):
        plant.set({"PI-2.TAG_DESC": letter if edit == "text" else "Same"})
        plant.segment = edits.tag_block(plant.segment, "PT-2", "AI1", letter if edit == "tag" else "PI-2")
        plant.download()
    assert plants[0].compare() == []
    plants[1].segment = plants[0].segment
    assert [(each.project, each.device) for each in plants[1].compare()] == [("A", "B")]


def test_an_upload_keeps_a_constant_on_an_open_input(plant):
    plant.write("PIC-2.FF_VAL", {"STATUS": 0x80, "VALUE": 7.0})
    segment = upload(plant.session(), Project(), "S").project.segments[0]
    assert find_device(segment, "PV-2").blocks["PID1"].parameters["FF_VAL"]["VALUE"] == 7


def test_random_edits_leave_the_other_loops_in_their_modes():
    design = Design(random.Random(2))
    plant = Plant.fresh(design.segment(), FaultyBus)
    for edits_at_once in ([Design.add] * 3, [Design.move, Design.rename], [Design.swap, Design.retime]):
        touched = {name for edit in edits_at_once for name in edit(design)}
        plant.segment = design.segment(plant.segment.schedule)
        plant.segment = with_schedule(plant.segment, quick_schedule(plant.resolved))
        blocks = {name: plant.block(name) for name in plant.resolved.loop_of}
        others = [block for name, block in blocks.items() if plant.resolved.loop_of[name].name not in touched]
        assert others or len(edits_at_once) == 3
        plan, seen = plant.plan(), set()
        plant.bus.fault = lambda *_, others=others, seen=seen: seen.update(map(is_normal, others))
        execute(plan.change, consent=Consent.ALLOW_MOVES)
        assert False not in seen
        assert all(map(is_normal, blocks.values()))
    assert plant.compare() == []
    plant.segment = upload(plant.session(), Project(), "S").project.segments[0]
    assert plant.plan().writes == 0


def is_normal(block):
    return block["MODE_BLK"]["ACTUAL"] == block["MODE_BLK"]["NORMAL"]
