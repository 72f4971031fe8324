import shutil
from dataclasses import replace

import pytest

from fbconfig.design.checks import check_segment
from fbconfig.design.findings import Severity
from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.online.change.executor import execute
from fbconfig.online.commissioning.replace import choose_spare, plan_spare
from fbconfig.online.download.plan import Scope
from fbconfig.online.upload.upload import upload
from fbconfig.project.lookup import find_device, with_device, with_loop
from fbconfig.project.model import Entries, Port, Project, Trend
from tests.support.plants import Plant, without_loop


@pytest.fixture
def plant():
    return Plant.running()


def uploaded(plant, *segments):
    writes = plant.bus.writes
    result = upload(plant.session(), Project(segments=segments), "S-1")
    assert plant.bus.writes == writes
    return result.project.segments[0], result.notes


def shape(segment):
    return {
        loop.name: (loop.period_ms, set(loop.blocks), set(loop.links), loop.trends) for loop in segment.loops
    }


@pytest.mark.parametrize("on_another_machine", [False, True])
def test_an_upload_rebuilds_the_project(on_another_machine, home):
    plant = Plant.fresh()
    loop = replace(plant.segment.loops[1], trends=(Trend(Port("PIC-2", "PV"), 2000, True),))
    plant.segment = original = replace(with_loop(plant.segment, loop), publish_ms=20)
    plant.download()
    if on_another_machine:
        shutil.rmtree(home)
    plant.segment, notes = uploaded(plant)
    assert notes == ()
    assert shape(plant.segment) == shape(original)
    assert {(d.tag, d.type, d.address, d.link_master) for d in plant.segment.devices} == {
        (d.tag, d.type, d.address, d.link_master) for d in original.devices
    }
    pid = find_device(plant.segment, "PV-2").blocks["PID1"].parameters
    assert (pid["GAIN"], pid["SP"]) == (0.8, {"VALUE": 60})
    assert "ALERT_KEY" not in pid
    assert [f for f in check_segment(plant.resolved, Rules()) if f.severity is Severity.ERROR] == []
    assert plant.compare() == []
    assert plant.download().writes == 0


def test_a_merge_takes_the_drift_and_keeps_what_only_the_project_has():
    plant = Plant.fresh()
    whole = plant.segment
    plant.segment = without_loop(whole, "P-2")
    plant.download(Scope(devices=("LT-1", "FT-1", "FV-1")))
    plant.write("FIC-1.GAIN", 2.0)
    plant.write("FIC-1.RATE", 1.0)
    merged, notes = uploaded(plant, replace(whole, description="North"))
    assert (merged.description, shape(merged)) == ("North", shape(whole))
    pid = find_device(merged, "FV-1").blocks["PID1"].parameters
    assert (pid["GAIN"], pid["RATE"]) == (2, 1)
    assert find_device(merged, "PV-2").blocks["PID1"] == find_device(whole, "PV-2").blocks["PID1"]
    assert any("PIC-2 is not in PV-2 yet" in note for note in notes)


def test_entries_with_unusual_values_become_entries_by_hand(plant):
    valve = plant.session().device("PV-2")
    link = {
        "local_index": valve.blocks["PID1"].index + 15,
        "vcr": valve.nmib.vcr_list.start + 3,
        "service": 3,
    }
    link |= {"remote_index": plant.session().block("PI-2").index + 8, "stale_limit": 9}
    plant.segment = with_device(
        plant.segment, replace(find_device(plant.segment, "PV-2"), entries=Entries(link_objects={1: link}))
    )
    assert plant.download().writes
    plant.segment, _ = uploaded(plant)
    assert find_device(plant.segment, "PV-2").entries.link_objects[1]["stale_limit"] == 9
    assert plant.compare() == []


@pytest.mark.parametrize("tag", ["LT-1", "FV-1"])
def test_a_spare_takes_a_failed_devices_place_and_no_other_device_is_written_to(plant, tag):
    with pytest.raises(RefusedError, match=f"No spare for {tag}"):
        choose_spare(plant.session(), plant.resolved, tag)
    plant.simulation.swap_device(plant.simulation.device(tag))
    plant.bus.sleep(10)
    spare = choose_spare(plant.session(), plant.resolved, tag)
    execute(plan_spare(plant.session(), plant.resolved, Rules(), tag, spare.device_id))
    assert list(plant.plan(Scope(devices=(tag,))).changes) == [tag]
    plant.download(Scope(devices=(tag,)))
    plant.bus.sleep(400)
    assert plant.read("LIC-1.PV.VALUE") == pytest.approx(40, abs=1)
    assert plant.compare() == []


def test_a_device_that_is_still_there_is_not_replaced(plant):
    plant.simulation.add_device(plant.resolved.devices[0].type)
    plant.bus.sleep(10)
    with pytest.raises(RefusedError, match="LT-1 is still on the bus"):
        choose_spare(plant.session(), plant.resolved, "LT-1")
