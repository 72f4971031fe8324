"""What one command remembers of the devices never hides what has happened before the next."""

from dataclasses import replace
from functools import partial

import pytest

from fbconfig.design.compiler.tables import Table
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values.values import to_raw
from fbconfig.online.change.executor import execute
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.download.plan import Scope, plan_download
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.tables import read_tables, table_place, timing_indices
from fbconfig.project.lookup import with_block
from fbconfig.project.model import Block
from fbconfig.project.storage.text import loads
from fbconfig.protocol.application import BLOCK_TAG_SUB_INDEX, LinkObject
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.codec import encode
from fbconfig.protocol.packed import TAG
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import VcrEntry, VcrRole
from fbconfig_drivers.simulator.blocks.block import Block as SimulatedBlock
from fbconfig_drivers.simulator.link.vcrs import VcrList
from tests import DATA
from tests.support.faulty import FaultyBus
from tests.support.plants import Plant

ONE_BLOCK = Scope(blocks=("PIC-102",))


class LastingBus(FaultyBus):
    url = "tcp://127.0.0.1:1"


def fresh():
    segment = loads((DATA / "running/loop.toml").read_text(encoding="utf-8"), "loop.toml").segments[0]
    return Plant.fresh(segment, LastingBus)


@pytest.fixture
def plant():
    """A running loop of which all is remembered that can be."""
    plant = fresh()
    plant.download()
    plant.bus.sleep(5)
    assert not plant.plan().writes
    return plant


def live(plant, tag):
    return plant.session().anew(None, full=True).device(tag)


def operate(plant, tag, slot, name, plain):
    block = live(plant, tag).blocks[slot]
    block.write(name, to_raw(block.parameter(name), plain))


def put(plant, tag, table, number, entry):
    device = live(plant, tag)
    vfd, first = table_place(device, table)
    plant.bus.write(device.address, vfd, first + number - 1, entry.pack())


def retag(plant, tag, slot, new):
    block = live(plant, tag).blocks[slot]
    block.write("MODE_BLK.TARGET", 0x80)
    plant.bus.write(
        block.device.address, Vfd.FUNCTION_BLOCKS, block.index, encode(TAG, new), BLOCK_TAG_SUB_INDEX
    )


def planned(plant, scope=None, full=False):
    try:
        plan = plan_download(plant.session().anew(plant.resolved, full), plant.resolved, Rules(), scope)
    except RefusedError as error:
        return str(error)
    return plan.changes, plan.notices, plan.change.risks


def stray_link(plant):
    blocks = live(plant, "PV-102").blocks
    pid, output = blocks["PID1"], blocks["AO1"].index + blocks["AO1"].parameter("OUT").offset
    return LinkObject.local(pid.index + pid.parameter("FF_VAL").offset, output)


def last(plant, table):
    return read_tables(live(plant, "PV-102")).places.sizes[table]


def wire_vcr(plant, tag):
    tables = read_tables(live(plant, tag))
    return next(tables.places.vcr_number(link.vcr) for link in tables.link_objects.values() if link.vcr)


def other_publisher(plant):
    number = wire_vcr(plant, "PT-102")
    entry = read_tables(live(plant, "PT-102")).vcrs[number]
    put(plant, "PT-102", Table.VCRS, number, VcrEntry.usual(VcrRole.PUBLISHER, entry.vfd_id, 0x55))


def second_start(plant, number=None):
    device = live(plant, "PV-102")
    start = BlockStart(12800, device.blocks["PID1"].index, device.vfd_ref)
    put(plant, "PV-102", Table.STARTS, number or len(read_tables(device).block_starts) + 1, start)


def moved_start(plant):
    start = read_tables(live(plant, "PV-102")).block_starts[1]
    put(plant, "PV-102", Table.STARTS, 1, replace(start, offset=start.offset + 32))


def new_schedule(plant):
    second_start(plant, last(plant, Table.STARTS))
    device = live(plant, "PV-102")
    plant.bus.write(device.address, Vfd.MANAGEMENT, timing_indices(device)[1], (7).to_bytes(2))


def simulated(plant, slot):
    return next(block for block in plant.simulation.device("PV-102").blocks if block.type.slot == slot)


def same_revision(plant):
    """Defaults, and then another computer's download of another gain, end at the same ST_REV."""
    before = plant.read("PIC-102.ST_REV")
    operate(plant, "PV-102", "PID1", "GAIN", 3.0)
    simulated(plant, "PID1").values["ST_REV"] = before


def swapped_tags(plant):
    retag(plant, "PT-102", "AI1", "PIC-102")
    retag(plant, "PV-102", "PID1", "PI-102")


def swapped_device(plant):
    old = plant.simulation.device("PV-102")
    address, spare = old.address, plant.simulation.swap_device(old)
    plant.bus.sleep(10)
    plant.bus.assign(spare.address, spare.device_id, "PV-102", address)


MEDDLING = {
    "parameter": lambda plant: operate(plant, "PV-102", "PID1", "RESET", 9.0),
    "link cleared": lambda plant: put(plant, "PV-102", Table.LINKS, 1, LinkObject()),
    "link added": lambda plant: put(
        plant, "PV-102", Table.LINKS, last(plant, Table.LINKS), stray_link(plant)
    ),
    "source's link cleared": lambda plant: put(plant, "PT-102", Table.LINKS, 1, LinkObject()),
    "source's VCR changed": other_publisher,
    "VCR cleared": lambda plant: put(plant, "PV-102", Table.VCRS, wire_vcr(plant, "PV-102"), VcrEntry()),
    "VCR added": lambda plant: put(
        plant, "PV-102", Table.VCRS, last(plant, Table.VCRS), VcrEntry.usual(VcrRole.PUBLISHER, 2, 0x40)
    ),
    "start cleared": lambda plant: put(plant, "PV-102", Table.STARTS, 1, BlockStart()),
    "start moved": moved_start,
    "start added": second_start,
    "start added far back, with a version": new_schedule,
    "parameter, at the same ST_REV": same_revision,
    "defaults": lambda plant: operate(plant, "PV-102", "RB", "RESTART", "Restart with defaults"),
    "source's defaults": lambda plant: operate(plant, "PT-102", "RB", "RESTART", "Restart with defaults"),
    "swapped tags": swapped_tags,
    "swapped device": swapped_device,
}


@pytest.mark.parametrize("meddling", MEDDLING)
def test_download_and_compare_find_what_they_would_with_no_memory(plant, meddling, home):
    remembered = {path: path.read_bytes() for path in home.glob("cache/[db][eu]*/*.json")}
    MEDDLING[meddling](plant)
    plant.bus.sleep(10)
    looks = (
        partial(planned, plant),
        partial(planned, plant, ONE_BLOCK),
        lambda full: plant.compare(afresh=full),
    )
    for look in looks:
        for path, content in remembered.items():
            path.write_bytes(content)
        assert look(full=False) == look(full=True)
    assert planned(plant)[0] and len(remembered) == 3


def test_a_start_far_back_with_no_new_version_is_found_before_any_table_changes(plant):
    second_start(plant, last(plant, Table.STARTS))
    assert not planned(plant)[0]
    MEDDLING["source's link cleared"](plant)
    assert "block start 16" in str(planned(plant))


def test_compare_finds_that_start_and_the_next_download_knows_of_it(plant):
    second_start(plant, last(plant, Table.STARTS))
    assert plant.compare() and planned(plant)[0] and planned(plant) == planned(plant, full=True)


def test_a_gain_is_not_written_to_other_firmware_than_is_remembered(plant):
    plant.set({"PIC-102.GAIN": 2.0})
    simulated(plant, "RB").values["DEV_REV"] += 1
    assert "but the project's type is" in planned(plant)


def test_a_block_that_another_host_has_written_to_can_leave_the_project(plant):
    operate(plant, "PV-102", "PID1", "STRATEGY", 7)
    controller = plant.resolved.blocks["PIC-102"].block
    plant.segment = with_block(
        with_block(plant.segment, "PV-102", "PID1", Block()), "PT-102", "PID1", controller
    )
    plant.download()
    assert plant.session().block("PIC-102").device.tag == "PT-102"


def test_a_write_follows_a_tag_to_its_new_block(plant):
    swapped_tags(plant)
    plant.write("PIC-102.STRATEGY", 7)
    assert (plant.block("PI-102")["STRATEGY"], plant.block("PIC-102")["STRATEGY"]) == (7, 1)


@pytest.mark.parametrize(("name", "value"), [("PIC-102.STRATEGY", 7), ("PIC-102.MODE_BLK.TARGET", ["Man"])])
def test_a_session_that_has_lasted_does_not_write_to_a_block_that_has_lost_its_tag(plant, name, value):
    session = plant.session()
    session.read("PIC-102.STRATEGY")
    swapped_tags(plant)
    writes = plant.bus.writes
    with pytest.raises(RefusedError, match="PID1 is tagged PI-102 now"):
        execute(plan_writes(session, [plan_write(session, name, value)]))
    assert (plant.bus.writes, session.locate(name).block.slot) == (writes, "AI1")


def test_a_tag_is_not_found_in_a_spare_at_the_same_address(plant):
    swapped_device(plant)
    plant.bus.sleep(10)
    with pytest.raises(InputError, match="is named PIC-102"):
        plant.session().anew(None).locate("PIC-102.GAIN")


def test_a_tag_that_is_known_to_be_on_two_blocks_is_refused(plant):
    retag(plant, "PT-102", "AI1", "PIC-102")
    for full in (True, False):
        with pytest.raises(InputError, match="Several blocks are tagged PIC-102"):
            plant.session().anew(None, full).locate("PIC-102.STRATEGY")


def test_a_device_that_counts_nothing_is_read_in_full_before_its_tables_change(plant, monkeypatch):
    monkeypatch.setattr(SimulatedBlock, "count_revision", lambda *_: None)
    MEDDLING["link added"](plant)
    MEDDLING["start cleared"](plant)
    assert "FF_VAL" in str(planned(plant))


def test_a_vcr_list_that_counts_too_few_loses_no_entry(monkeypatch):
    plant, honest = fresh(), VcrList._characteristics
    tables = read_tables(live(plant, "PV-102"))
    foreign = VcrEntry.usual(VcrRole.SERVER, tables.places.vfd_ref, 0xE0)
    plant.set({"PIC-102.HI_PRI": 5})
    put(plant, "PV-102", Table.VCRS, number := len(tables.vcrs) + 2, foreign)
    monkeypatch.setattr(
        VcrList, "_characteristics", lambda own: replace(honest(own), configured=honest(own).configured - 1)
    )
    plant.download()
    after = read_tables(live(plant, "PV-102")).vcrs
    assert (after[number].comparable(), len(after)) == (foreign.comparable(), len(tables.vcrs) + 3)


def test_a_view_in_another_order_than_its_files_say_leads_to_no_write(plant, monkeypatch):
    split = LiveBlock._split

    def misread(block, data, names):
        parts = split(block, data, names)
        return parts | {"GAIN": parts["RESET"], "RESET": parts["GAIN"]} if "GAIN" in parts else parts

    monkeypatch.setattr(LiveBlock, "_split", misread)
    assert plant.compare() and not plant.plan().writes


@pytest.mark.parametrize(
    "content", ["", '{"244": 5}', '[["management", 256, "00", 0], ["management", 257, "", 0]]']
)
def test_a_damaged_memory_only_costs_requests(plant, home, content):
    for look in (lambda: plant.read("PIC-102.GAIN") == 1, lambda: not plant.plan(ONE_BLOCK).writes):
        for path in home.glob("cache/[db][eu]*/*.json"):
            path.write_text(content, "utf-8")
        assert look()
