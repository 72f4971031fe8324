from dataclasses import replace

import pytest

from fbconfig.errors import CancelledError, RefusedError
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import DownloadOptions, Scope
from fbconfig.online.live.audit import read_log
from fbconfig.progress import Progress
from fbconfig.project import edits
from fbconfig.project.lookup import find_device, with_device, with_loop
from fbconfig.project.model import Block, Device, Entries, Loop, Port, Trend
from fbconfig.protocol.application import LinkObject, TrendReport
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from tests.support.faulty import FaultyBus, PretendingBus
from tests.support.plants import Plant, cascade, without_loop
from tests.support.projects import link

ST700 = "48574C/0003/010201"


@pytest.fixture
def plant():
    return Plant.running(bus_type=FaultyBus)


def actual(plant, *names):
    return [Mode(plant.block(name)["MODE_BLK"]["ACTUAL"]).name for name in names]


def watch_modes(plant, *names):
    """The actual modes that these blocks are seen in, at every request from now on."""
    seen, blocks = set(), {name: plant.block(name) for name in names}
    plant.bus.fault = lambda *_: seen.update(
        (n, Mode(b["MODE_BLK"]["ACTUAL"]).name) for n, b in blocks.items()
    )
    return seen


def edit_device(plant, tag, **fields):
    plant.segment = with_device(plant.segment, replace(find_device(plant.segment, tag), **fields))


def test_a_cascade_controls_and_a_second_download_writes_nothing(plant):
    plant.bus.sleep(300)
    assert actual(plant, "LIC-1", "FIC-1", "FY-1", "PIC-2", "PY-2") == ["Auto", "Cas", "Cas", "Auto", "Cas"]
    assert plant.read("LIC-1.PV.VALUE") == pytest.approx(40, abs=0.5)
    assert plant.read("PIC-2.PV.VALUE") == pytest.approx(60, abs=0.5)
    writes = plant.bus.writes
    assert plant.download().writes == 0
    assert plant.bus.writes == writes
    assert plant.compare() == []


def test_one_tuning_value_takes_one_write(plant):
    plant.set({"FIC-1.GAIN": 1.5})
    before = plant.bus.writes
    outcome = plant.download()
    assert (outcome.writes, plant.bus.writes - before, outcome.verified) == (1, 1, True)
    last = read_log()[-1]
    assert (last.what, last.old, last.new, last.result) == ("FIC-1.GAIN", "0.8", "1.5", "done")
    assert last.who and last.when


def test_the_operators_mode_and_setpoint_survive_a_stop(plant):
    plant.write("PIC-2.SP.VALUE", 33.0)
    plant.write("FIC-1.MODE_BLK.TARGET", ["Man"])
    plant.set(
        {
            "PIC-2.PV_SCALE.DECIMAL": 3,
            "PIC-2.CONTROL_OPTS": ["SP tracks PV in Man"],
            "FIC-1.TRK_SCALE.EU_0": 5,
        }
    )
    assert plant.compare() and all("SP" not in d.where.split(".") for d in plant.compare())
    assert plant.plan().stopped_loops
    plant.download()
    plant.bus.sleep(3)
    assert plant.read("PIC-2.SP.VALUE") == 33
    assert actual(plant, "PIC-2", "FIC-1") == ["Auto", "Man"]
    assert plant.download().writes == 0


def test_a_block_that_someone_stopped_is_started_only_by_its_name(plant):
    plant.write("PIC-2.SP.VALUE", 33.0)
    plant.write("PIC-2.MODE_BLK.TARGET", ["OOS"])
    assert plant.compare() == []
    assert (plant.plan().writes, plant.plan(Scope(devices=("PV-2",))).writes) == (0, 0)
    assert plant.plan().notices[0].startswith("PIC-2 stays out of service, as someone has left it.")
    scope = Scope(blocks=("PIC-2",))
    assert plant.plan(scope).changes["PV-2"][-1].new == "Auto (named in the scope)"
    plant.download(scope)
    assert (plant.read("PIC-2.SP.VALUE"), actual(plant, "PIC-2")) == (60, ["Auto"])


def test_other_loops_keep_controlling_while_one_is_added_and_removed():
    whole = cascade().segments[0]
    plant = Plant.fresh(whole, bus_type=FaultyBus)
    plant.segment = without_loop(whole, "L-1")
    plant.download()
    plant.bus.sleep(5)
    seen = watch_modes(plant, "PI-2", "PIC-2", "PY-2")
    for plant.segment in (whole, without_loop(whole, "L-1")):
        assert "P-2" not in plant.plan().stopped_loops
        plant.download()
        plant.bus.sleep(5)
        assert plant.compare() == []
    assert seen == {("PI-2", "Auto"), ("PIC-2", "Auto"), ("PY-2", "Cas")}
    assert actual(plant, "FY-1", "LI-1") == ["OOS", "OOS"]


def test_outputs_stop_first_and_start_last(plant):
    plant.segment = edits.tag_block(
        edits.tag_block(plant.segment, "PV-2", "AO1", "PY-9"), "PT-2", "AI1", "PI-9"
    )
    logged = len(read_log())
    plant.download()
    modes = [(r.what.split(".")[0], r.new) for r in read_log()[logged:] if r.what.endswith("TARGET")]
    assert modes == [("PY-2", "OOS"), ("PI-2", "OOS"), ("PI-2", "Auto"), ("PY-2", "Cas+Auto")]


def test_opening_a_cascade_leaves_the_secondary_in_auto(plant):
    loop = plant.segment.loops[0]
    links = tuple(k for k in loop.links if "LIC-1" not in str(k))
    plant.segment = with_loop(plant.segment, replace(loop, blocks=("FI-1", "FIC-1", "FY-1"), links=links))
    assert any("FIC-1 can no longer run in Cas" in notice for notice in plant.plan().notices)
    plant.download()
    assert actual(plant, "FIC-1", "FY-1", "LIC-1") == ["Auto", "Cas", "OOS"]


def test_a_mode_that_the_project_forbids_is_not_taken_from_the_operator(plant):
    plant.write("FIC-1.MODE_BLK.PERMITTED", ["RCas", "Cas", "Auto", "Man", "OOS"])
    plant.write("FIC-1.MODE_BLK.TARGET", ["RCas", "Auto"])
    assert plant.download().writes == 0
    plant.set({"FIC-1.MODE_BLK.PERMITTED": ["Cas", "Auto"]})
    with pytest.raises(RefusedError, match="FIC-1 runs in RCas"):
        plant.plan()


@pytest.mark.parametrize(
    ("scope", "left"),
    [
        (Scope(blocks=("FIC-1",)), ["LIC-1.GAIN", "PIC-2.GAIN"]),
        (Scope(loops=("L-1",)), ["PIC-2.GAIN"]),
        (Scope(devices=("PV-2",)), ["LIC-1.GAIN", "FIC-1.GAIN"]),
    ],
)
def test_scopes(plant, scope, left):
    plant.set({"FIC-1.GAIN": 2, "LIC-1.GAIN": 2, "PIC-2.GAIN": 2})
    assert plant.download(scope).writes == 3 - len(left)
    assert [difference.where for difference in plant.compare()] == left


@pytest.mark.parametrize(
    "scopes",
    [
        [Scope(loops=(name,)) for name in ("P-2", "L-1")],
        [Scope(devices=(tag,)) for tag in ("FV-1", "PV-2", "LT-1", "PT-2", "FT-1")],
    ],
)
def test_a_segment_can_be_downloaded_part_by_part(scopes):
    plant = Plant.fresh()
    for scope in scopes:
        plant.download(scope)
    plant.bus.sleep(10)
    assert actual(plant, "LIC-1", "FIC-1", "FY-1", "PIC-2", "PY-2") == ["Auto", "Cas", "Cas", "Auto", "Cas"]


def test_a_scope_does_not_cut_off_what_runs_outside_it(plant):
    plant.segment = without_loop(plant.segment, "P-2")
    plant.set({"FIC-1.GAIN": 2})
    assert plant.download(Scope(blocks=("FIC-1",))).writes == 1
    plant.segment = edits.set_period(plant.segment, "L-1", 2000)
    with pytest.raises(RefusedError, match=r"would cut off PIC-2\.IN"):
        plant.plan(Scope(loops=("L-1",)))


def test_a_failed_device_outside_the_scope_does_not_hold_up_the_rest(plant):
    plant.simulation.device("PT-2").set_power(False)
    plant.bus.sleep(10)
    plant.set({"FIC-1.GAIN": 2})
    with pytest.raises(RefusedError, match="PT-2 is not on the bus"):
        plant.plan()
    assert plant.download(Scope(loops=("L-1",))).writes == 1


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"address": 0xF4}, "FT-1 is at address 0xF1, and the project says 0xF4"),
        ({"type": "594543/0008/010101"}, "FT-1 is a 594543/0003 revision 2"),
        ({"device_id": "5945430003SOMEONE"}, "not 5945430003SOMEONE"),
    ],
)
def test_the_wrong_device_gets_no_write(fields, message):
    plant = Plant.fresh(bus_type=PretendingBus)
    edit_device(plant, "FT-1", **fields)
    with pytest.raises(RefusedError, match=message):
        plant.download()
    assert plant.bus.writes == 0
    assert plant.compare()[0].where.startswith("FT-1")


def test_a_write_lock_stops_it_before_the_first_write():
    plant = Plant.fresh()
    plant.write("PV-2.RB.FEATURE_SEL", ["Soft write lock"])
    plant.write("PV-2.RB.WRITE_LOCK", "Locked")
    writes = plant.bus.writes
    with pytest.raises(RefusedError, match="PV-2 is write-locked"):
        plant.download()
    assert plant.bus.writes == writes


def test_a_project_with_errors_is_not_downloaded():
    plant = Plant.fresh()
    plant.set({"PI-2.CHANNEL": 0})
    with pytest.raises(RefusedError, match="CHANNEL"):
        plant.download()
    assert plant.bus.requests == 0


def test_room_is_counted_in_the_device_itself():
    plant = Plant.fresh()
    for index in range(30000, 30011):
        plant.bus.write(0xF1, Vfd.FUNCTION_BLOCKS, index, LinkObject(0, 297, 0, 7).pack())
    with pytest.raises(RefusedError, match="FT-1 needs 13 link objects and has 11"):
        plant.download()


def test_entries_that_are_not_ours_stay():
    plant = Plant.fresh()
    trend_link = LinkObject(0, 297, 0, 7).pack()
    plant.bus.write(0xF1, Vfd.FUNCTION_BLOCKS, 30000, trend_link)
    servers = [plant.bus.read(0xF1, Vfd.MANAGEMENT, index) for index in (293, 294, 295, 296, 297, 299, 300)]
    plant.download()
    assert plant.bus.read(0xF1, Vfd.FUNCTION_BLOCKS, 30000) == trend_link
    assert [
        plant.bus.read(0xF1, Vfd.MANAGEMENT, index) for index in (293, 294, 295, 296, 297, 299, 300)
    ] == servers


def test_entries_by_hand_and_trends_are_downloaded(plant):
    edit_device(plant, "FT-1", entries=Entries(link_objects={3: {"vcr": 299, "service": 6}}))
    plant.segment = with_loop(
        plant.segment, replace(plant.segment.loops[0], trends=(Trend(Port("FI-1", "OUT")),))
    )
    assert not plant.plan().stopped_blocks
    plant.download()
    assert plant.bus.read(0xF1, Vfd.FUNCTION_BLOCKS, 30002).hex() == "0000012b00000600"
    plant.bus.reports()
    plant.bus.sleep(20)
    trends = [
        TrendReport.unpack(report.data) for report in plant.bus.reports() if report.event_number is None
    ]
    assert (trends[0].setup.block_index, trends[0].setup.relative_index) == (4000, 8)
    assert plant.compare() == []


def test_calibration_is_written_only_on_request(plant):
    plant.set({"FT-1.TB1.SENSOR_CAL_WHO": "me", "FT-1.TB1.CAL_POINT_HI": 90.0})
    plan = plant.plan()
    assert "CAL_POINT_HI" not in str(plan.changes)
    assert any("CAL_POINT_HI is calibration" in notice for notice in plan.notices)
    assert "CAL_POINT_HI" in str(plant.plan(options=DownloadOptions(calibration=True)).changes)


def test_real_hardware_gets_no_provisional_las_schedule_unless_allowed():
    plant = Plant.fresh(bus_type=PretendingBus)
    plan = plant.plan()
    assert not plan.las
    assert any("will not run: LIC-1.OUT -> FIC-1.CAS_IN" in notice for notice in plan.notices)
    assert len(plant.plan(options=DownloadOptions(provisional_las=True)).las) == 2


def test_blocks_are_instantiated():
    blocks = {"AI1": Block("A-1"), "AI2": Block("A-2"), "IS2": Block("S-2", {"SELECT_TYPE": "Maximum"})}
    for slot in ("AI1", "AI2"):
        blocks[slot] = replace(blocks[slot], parameters={"CHANNEL": 1, "L_TYPE": "Indirect"})
    loop = Loop("V", 1000, ("A-1", "A-2", "S-2"), (link("A-1.OUT -> S-2.IN_1"), link("A-2.OUT -> S-2.IN_2")))
    device = Device("PT-7", ST700, 0xF0, blocks=blocks)
    plant = Plant.running(replace(cascade().segments[0], devices=(device,), loops=(loop,)))
    assert plant.read("S-2.MODE_BLK.ACTUAL") == ["Auto"]
    assert plant.download().writes == 0


def test_a_plan_that_is_out_of_date_is_refused(plant):
    plant.set({"PIC-2.PV_SCALE.DECIMAL": 3})
    plan = plant.plan()
    plant.write("PIC-2.MODE_BLK.TARGET", ["OOS"])
    writes = plant.bus.writes
    with pytest.raises(RefusedError, match="PIC-2 has changed since the plan was made"):
        execute(plan.change)
    assert plant.bus.writes == writes


def test_cancelling_puts_back_blocks_that_were_not_written_to(plant):
    plant.set({"PIC-2.PV_SCALE.DECIMAL": 3})
    plan, progress = plant.plan(), Progress()
    plant.bus.fault = lambda _, is_write: is_write and progress.cancel()
    with pytest.raises(CancelledError, match="No block is left out of service"):
        execute(plan.change, progress)
    assert plant.read("PIC-2.MODE_BLK.TARGET") == ["Auto"]


def test_limits_never_cross_on_the_way(plant):
    plant.set({"PIC-2.SP_HI_LIM": 70, "PIC-2.SP_LO_LIM": 50})
    plant.download()
    plant.write("PIC-2.MODE_BLK.TARGET", ["OOS"])
    plant.set({"PIC-2.SP_HI_LIM": 40, "PIC-2.SP_LO_LIM": 10, "PIC-2.SP.VALUE": 20})
    names = [words.what for words in plant.plan().changes["PV-2"] if "LIM" in words.what]
    assert names == ["PIC-2.SP_LO_LIM", "PIC-2.SP_HI_LIM"]
