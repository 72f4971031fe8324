"""`why` follows splitters, selectors, ratios and multiple inputs and outputs."""

from fbconfig.online.change.effects import Consent
from fbconfig.online.diagnosis import diagnose
from fbconfig_drivers.simulator import Fault
from tests.support.strategies import chain, repeater, settled


def why(plant, tag):
    plant.bus.sleep(8)
    return diagnose(plant.session(), tag)


def roots(plant, tag):
    return [cause.where for cause in why(plant, tag).causes if cause.is_root]


def select(plant, tag, *mode):
    plant.write(f"{tag}.MODE_BLK.TARGET", list(mode))


def test_a_splitter():
    plant = settled("split-range")
    assert [roots(plant, tag) for tag in plant.segment.loops[0].blocks] == [[]] * 5
    select(plant, "PY-2", "Man")
    assert roots(plant, "PX-1") == ["PY-2.MODE_BLK.TARGET"]
    select(plant, "PY-1", "Man")
    assert roots(plant, "PIC-1") == ["PY-1.MODE_BLK.TARGET", "PY-2.MODE_BLK.TARGET"]
    plant.write("PX-1.IN_ARRAY", [50.0, 0.0, 50.0, 100.0], Consent.ALLOW_MOVES)
    assert roots(plant, "PIC-1") == ["PX-1.IN_ARRAY"]


def test_a_fault_state_is_traced_through_a_splitter_and_a_selector():
    for key, pid, valve, device in (
        ("split-range", "PIC-1", "PY-2", "PT-1"),
        ("override", "PIC-2", "FY-1", "PT-2"),
    ):
        plant = settled(key, {f"{pid}.STATUS_OPTS": ["IFS if IN bad"]})
        plant.simulation.device(device).plant(Fault.SENSOR_FAILURE)
        assert roots(plant, valve)[0].startswith(f"{device}.TB1")
        assert plant.read(f"{valve}.MODE_BLK.ACTUAL") == ["LO"]


def test_a_selector():
    plant = settled("override")
    assert [roots(plant, tag) for tag in plant.segment.loops[0].blocks] == [[]] * 6
    assert "SEL_1 is selected. SEL_TYPE is Low." in why(plant, "FX-1").notes
    assert any("PIC-2 is not selected" in note for note in why(plant, "PIC-2").notes)
    select(plant, "FX-1", "Man")
    assert roots(plant, "PIC-2") == ["FX-1.MODE_BLK.TARGET"]
    select(plant, "FX-1", "Auto")
    select(plant, "FY-1", "Man")
    assert roots(plant, "FIC-1") == ["FY-1.MODE_BLK.TARGET"]


def test_a_ratio_without_its_wild_flow():
    plant = chain("RA")
    assert roots(plant, "B") == []
    select(plant, "AI", "OOS")
    assert roots(plant, "B") == ["AI.MODE_BLK.TARGET"]


def test_a_failed_point_is_traced_to_its_transducer():
    for kind in "AD":
        plant = repeater(kind)
        assert roots(plant, "OUT") == []
        plant.simulation.device("TT").plant(Fault.SENSOR_FAILURE)
        found = why(plant, "OUT")
        assert found.causes[0].where.startswith("TT.TB1")
        assert "Point 2 in fault state" in found.causes[-1].message
