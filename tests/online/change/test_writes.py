from dataclasses import replace

import pytest

from fbconfig.errors import BusError, InputError, RefusedError
from fbconfig.online.change.executor import execute, power_notices
from fbconfig.online.change.writes import plan_located, plan_write, plan_writes
from fbconfig.online.live.audit import log_path, read_log
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project import edits
from fbconfig.project.model import Device, Segment
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from tests.support.faulty import FaultyBus, PretendingBus
from tests.support.plants import Plant, library


@pytest.fixture
def plant():
    return Plant.running(bus_type=FaultyBus)


def alone(key, **options):
    return Plant.fresh(Segment("S", devices=(Device("D", key, 0xF0),)), **options)


def without_project(plant, types=None):
    return Session(GuardedBus(plant.bus), types or library())


def test_a_write_takes_the_mode_that_it_needs_and_gives_it_back(plant):
    logged, session = len(read_log()), plant.session()
    write = plan_write(session, "PI-2.OUT_SCALE.DECIMAL", 3)
    assert str(write).endswith("-> 3 (PI-2 goes to OOS, then back to Auto)")
    execute(plan_writes(session, [write]))
    assert [(record.what.partition(".")[0], record.new) for record in read_log()[logged:]] == [
        ("PY-2", "Man"),
        ("PI-2", "OOS"),
        ("PI-2", "DECIMAL=3"),
        ("PI-2", "Auto"),
        ("PY-2", "Cas+Auto"),
    ]


def test_the_mode_is_given_back_when_the_write_is_refused(plant):
    with pytest.raises(DeviceError, match=r"Writing 9 to FI-1.L_TYPE was refused"):
        execute(
            plan_writes(
                plant.session(), [replace(plan_write(plant.session(), "FI-1.L_TYPE", "Direct"), new=9)]
            )
        )
    assert plant.read("FI-1.MODE_BLK.TARGET") == ["Auto"]


def test_a_block_that_cannot_be_put_back_is_named(plant):
    plant.bus.fault = lambda *_: "cut" if plant.block("PI-2")["MODE_BLK"]["TARGET"] == Mode.OOS else None
    with pytest.raises(BusError, match=r"Left out of service, as far as is known: PI-2\..*recover"):
        plant.write("PI-2.OUT_SCALE.DECIMAL", 3)


def test_a_write_is_judged_after_the_ones_before_it(plant):
    session, writes = plant.session(), []
    for name, value in (("PIC-2.MODE_BLK.TARGET", ["Man"]), ("PIC-2.OUT.VALUE", 12.0)):
        writes.append(plan_located(session.locate(name), value, writes))
    execute(plan_writes(plant.session(), writes))
    plant.bus.sleep(2)
    assert plant.read("PY-2.OUT.VALUE") == 12


def test_tags_may_hold_dots():
    plant = Plant.fresh()
    plant.segment = edits.tag_block(plant.segment, "PV-2", "PID1", "U1.PIC.PV")
    plant.download()
    session = without_project(plant)
    assert session.locate("U1.PIC.PV.PV.VALUE").path == "PV.VALUE"
    assert session.locate("U1.PIC.PV.GAIN").path == "GAIN"


def test_a_tag_that_two_blocks_have_is_not_guessed(plant):
    block = plant.session().block("PT-2.AI2")
    plant.bus.write(0xF2, Vfd.FUNCTION_BLOCKS, block.index, b"LI-1".ljust(32), 1)
    with pytest.raises(InputError, match=r"LT-1\.AI1 and PT-2\.AI2"):
        without_project(plant).block("LI-1")


@pytest.mark.parametrize("key", [summary.key for summary in library().list()])
def test_every_bundled_type_is_recognised_by_its_blocks(key):
    device = without_project(alone(key)).device("D")
    assert device.type.key == key
    assert list(device.blocks) == [block.slot for block in device.type.blocks]
    for block in device.blocks.values():
        assert block.read_all().keys() == block.type.by_name.keys()
        assert block.read_view(1)["MODE_BLK"] == block.read("MODE_BLK")


def test_a_device_that_the_library_lacks_is_usable_through_its_standard_blocks(monkeypatch):
    plant = alone("594543/0003/020202")
    monkeypatch.setattr(library(), "matching", lambda *_: [])
    session = without_project(plant)
    assert (session.device("D").type, list(session.device("D").blocks)) == (
        None,
        ["RB", "TB1", "AI1", "AI2", "PID1"],
    )
    execute(plan_writes(plant.session(), [plan_write(session, "D.PID1.GAIN", 3)]))
    assert session.block("D.PID1").read("GAIN") == 3


def test_indices_come_from_the_device_and_not_from_its_files(monkeypatch):
    plant = Plant.fresh()
    known = library().get("FFFFFF/0001/010101")
    moved = replace(known, blocks=tuple(replace(block, index=block.index + 7) for block in known.blocks))
    monkeypatch.setitem(library()._types, known.key, moved)
    plant.download()
    plant.bus.sleep(200)
    assert plant.read("PIC-2.PV.VALUE") == pytest.approx(60, abs=0.5)


def test_an_assumed_parameter_is_never_written_to_real_hardware():
    plant = alone("48574C/0003/010201", bus_type=PretendingBus)
    block = plant.session().block("D.TB1")
    assumed = next(p for p in block.type.parameters if p.assumed and p.writable and not p.members)
    with pytest.raises(RefusedError, match="not written to real hardware"):
        block.write(assumed.name, block.read(assumed.name))
    assert plant.bus.writes == 0


def test_no_write_goes_unlogged():
    plant = alone("594543/0003/020201")
    bus = GuardedBus(plant.bus)
    with pytest.raises(DeviceError):
        bus.write(0xF0, Vfd.FUNCTION_BLOCKS, 4001, b"\0\7")
    record = read_log()[0]
    assert (record.what, record.old, record.new) == ("index 4001 (function blocks)", "0000", "0007")
    assert "read-only" in record.result
    log_path().unlink()
    log_path().mkdir()
    with pytest.raises(RefusedError, match="audit log"):
        bus.write(0xF0, Vfd.FUNCTION_BLOCKS, 4003, b"\0\7")
    assert plant.bus.writes == 1


def test_a_visitor_is_refused_in_the_core():
    plant = alone("594543/0003/020201")
    bus = GuardedBus(plant.bus, read_only=True)
    for change in (
        lambda: bus.write(0xF0, Vfd.FUNCTION_BLOCKS, 4003, b"\0\7"),
        lambda: bus.start_domain(0x10, 1),
        lambda: bus.write_domain(0x10, 1, b"", False),
        lambda: bus.end_domain(0x10, 1),
        lambda: bus.assign(0xF8, "id", "T", 0x20),
        lambda: bus.clear_address(0xF0, "id", "D"),
        lambda: bus.clear_tag(0xF0, "id", "D"),
        lambda: bus.acknowledge(0xF0, 1, 1),
    ):
        with pytest.raises(RefusedError, match="visitor"):
            change()
    assert plant.bus.requests == 0


def test_only_a_type_that_stores_slowly_is_told_to_keep_its_power():
    assert "60 s" in power_notices(["5945430003J0001234"])[0]
    assert power_notices(["5945430005J0001234", "FFFFFF0001SIM00001"]) == []
