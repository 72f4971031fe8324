import pytest

from fbconfig.design.compiler.tables import Table
from fbconfig.errors import InputError, RefusedError
from fbconfig.online.change.effects import Consent
from fbconfig.online.change.executor import execute
from fbconfig.online.change.writes import plan_writes
from fbconfig.online.download.backup import save_device
from fbconfig.online.download.compare import take_from_devices, writes_to_devices
from fbconfig.online.download.restore import latest_backup, plan_restore
from fbconfig.online.live.tables import read_tables, table_place
from fbconfig.protocol.application import LinkObject
from fbconfig.protocol.system import BlockStart
from fbconfig.protocol.vcr import VcrEntry, VcrRole
from tests import DATA
from tests.support.plants import Plant, library, without_loop


@pytest.fixture
def plant():
    return Plant.running()


def rows(differences):
    return [(each.where, each.project, each.device) for each in differences]


def test_drift_is_shown_and_merged_either_way(plant):
    assert plant.compare() == []
    plant.write("FIC-1.GAIN", 2.5)
    plant.write("PIC-2.RESET", 9.0)
    gain, reset = plant.compare()
    assert rows([gain, reset]) == [("FIC-1.GAIN", 0.8, 2.5), ("PIC-2.RESET", 4.0, 9.0)]
    plant.segment = take_from_devices(plant.segment, library(), [gain])
    execute(plan_writes(plant.session(), writes_to_devices(plant.session(), plant.resolved, [reset])))
    assert plant.compare() == []
    assert (plant.read("FIC-1.GAIN"), plant.read("PIC-2.RESET")) == (2.5, 4)


def test_tuning_that_the_project_does_not_set_is_shown_and_other_settings_on_request(plant):
    plant.write("FIC-1.RATE", 2.0)
    plant.write("FIC-1.STRATEGY", 7)
    assert rows(plant.compare()) == [("FIC-1.RATE", None, 2.0)]
    assert rows(plant.compare(unset=True)) == [("FIC-1.STRATEGY", None, 7), ("FIC-1.RATE", None, 2.0)]


@pytest.mark.parametrize(
    ("table", "number", "entry"),
    [
        (Table.VCRS, 9, VcrEntry.usual(VcrRole.PUBLISHER, 2, 0x40)),
        (Table.LINKS, 9, LinkObject.local(5018, 4009)),
        (Table.STARTS, 9, BlockStart(12800, 6000, 2)),
        (Table.STARTS, 1, BlockStart()),
    ],
)
def test_a_repeated_compare_sees_what_another_tool_wrote(plant, table, number, entry):
    assert plant.compare() == []
    device = plant.session().device("PV-2")
    blocks = device.blocks
    if table is Table.LINKS:
        entry = LinkObject.local(blocks["DO1"].index + 17, blocks["DI1"].index + 8)
    elif table is Table.STARTS and entry.used:
        entry = BlockStart(entry.offset, blocks["DI1"].index, 2)
    vfd, first = table_place(device, table)
    plant.bus.write(device.address, vfd, first + number - 1, entry.pack())
    assert [each.where for each in plant.compare()] == [f"PV-2 {table.noun} {number}"]
    plant.download()
    assert plant.compare() == []


def test_a_device_with_the_same_id_and_revision_count_is_not_mistaken(plant):
    assert plant.compare() == []
    other = Plant.fresh()
    other.set({"FIC-1.GAIN": 0.7})
    other.download()
    other.segment = plant.segment
    assert other.block("FIC-1")["ST_REV"] == plant.block("FIC-1")["ST_REV"]
    assert rows(other.compare()) == [("FIC-1.GAIN", 0.8, 0.7)]


def test_a_repeated_compare_needs_under_a_fifth_of_reading_everything(plant):
    plant.compare()
    before = plant.bus.requests
    plant.compare()
    repeated = plant.bus.requests - before
    for device in plant.session().devices():
        read_tables(device)
        for block in device.blocks.values():
            block.read_all()
    assert repeated < (plant.bus.requests - before - repeated) / 5


def restore(plant, path=None):
    session = plant.session()
    return execute(plan_restore(session, path or latest_backup(session)).change)


def test_restore_brings_back_a_loop_that_a_download_removed(plant):
    whole = plant.segment
    plant.write("PIC-2.SP.VALUE", 44.0)
    plant.segment = without_loop(whole, "P-2")
    plant.set({"FIC-1.GAIN": 3})
    plant.download()
    restore(plant)
    plant.segment = whole
    plant.bus.sleep(100)
    assert plant.compare() == []
    assert plant.read("PIC-2.PV.VALUE") == pytest.approx(44, abs=0.5)


def test_restore_undoes_a_first_download():
    plant = Plant.fresh()
    before = [read_tables(device).copy() for device in plant.session().devices()]
    plant.download()
    restore(plant)
    for old, device in zip(before, plant.session().devices(), strict=True):
        new = read_tables(device)
        assert (new.link_objects, new.block_starts) == (old.link_objects, old.block_starts)
        assert [vcr.comparable() for vcr in new.vcrs.values()] == [
            vcr.comparable() for vcr in old.vcrs.values()
        ]
    assert plant.read("FV-1.PID1.GAIN") == 1
    assert plant.read("FV-1.AO1.MODE_BLK.TARGET") == ["OOS"]


def test_a_whole_device_comes_back_after_factory_defaults(plant):
    plant.write("PIC-2.SP.VALUE", 44.0)
    path = save_device(plant.session().device("PV-2"))
    plant.write("PV-2.RB.RESTART", "Restart with defaults", Consent.ALLOW_MOVES)
    plant.bus.sleep(10)
    assert plant.compare()
    restore(plant, path)
    assert plant.compare() == []
    assert plant.read("PIC-2.SP.VALUE") == 44


def test_a_backup_goes_only_to_its_own_devices(plant, tmp_path):
    path = latest_backup(plant.session())
    plant.simulation.swap_device(plant.simulation.device("PT-2"))
    plant.bus.sleep(10)
    with pytest.raises(RefusedError, match=r"PT-2 .* is not on the bus"):
        restore(plant, path)
    (tmp_path / "bad.json").write_text('{"format": 1}')
    with pytest.raises(InputError, match="is not a backup"):
        restore(plant, tmp_path / "bad.json")


def test_a_backup_of_format_1_is_restored(plant):
    """The file was saved by this very download, after a setpoint of 33. It must not change."""
    whole, plant.segment = plant.segment, without_loop(plant.segment, "P-2")
    plant.set({"FIC-1.GAIN": 2.5})
    plant.download()
    execute(plan_restore(plant.session(), DATA / "formats/backup-1.json").change)
    plant.segment = whole
    plant.bus.sleep(5)
    assert (plant.compare(), plant.read("PIC-2.SP.VALUE")) == ([], 33)
    assert plant.read("PY-2.MODE_BLK.ACTUAL") == ["Cas"]
