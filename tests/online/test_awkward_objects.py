"""Objects that a kind device does not have: bit-string trends, diagnostic alerts, publishers of no node."""

from dataclasses import replace

import pytest

from fbconfig.design.compiler.tables import Table
from fbconfig.online.diagnosis import diagnose
from fbconfig.online.live.tables import read_tables
from fbconfig.online.live.wiring import Wiring
from fbconfig.online.monitoring.station import Station
from fbconfig.online.upload.upload import upload
from fbconfig.project.lookup import find_device, with_device
from fbconfig.project.model import Block, Device, Entries, Project, Segment
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import Fault, Trait
from tests.support.plants import Plant, cascade
from tests.support.rig import ST700


def uploaded(plant):
    return upload(plant.session(), Project(), "S-1").project.segments[0]


def test_a_trend_object_of_bit_strings_is_read_and_left_alone():
    plant = Plant.running(traits=[Trait.BIT_STRING_TREND])
    assert len(plant.bus.read(0xF1, Vfd.FUNCTION_BLOCKS, 32005)) == 65
    places = read_tables(plant.session().device("FT-1")).places
    assert (places.sizes[Table.TRENDS], places.float_trends, places.other_trends) == (6, 4, {6})
    plant.segment = uploaded(plant)
    assert plant.plan().writes == 0


def test_a_diagnostic_alert_names_its_record_and_every_condition():
    device = Device("PT", ST700, 0x20, blocks={"RB": Block("", {"FD_FAIL_PRI": 9})})
    plant = Plant.running(Segment("S", devices=(device,)), traits=[Trait.DIAGNOSTIC_ALERTS])
    station, simulated, sizes = Station(plant.session()), plant.simulation.device("PT"), set()
    plant.simulation.link.listeners.append(lambda report: sizes.add(len(report.data)))
    simulated.faults |= {Fault.SENSOR_FAILURE, Fault.ELECTRONICS_FAILURE}
    plant.bus.sleep(2)
    simulated.clear(Fault.SENSOR_FAILURE)
    for _ in station.watch.every(0.5, 60):
        station.listen()
    first, second = (alarm.detail for alarm in station.alarms.history if alarm.record == "FD_FAIL_ALM")
    assert 24 in sizes
    assert (first.count(", "), second in first.split(", ")) == (1, True)


@pytest.fixture
def nodeless():
    """Another host has given PI-2.OUT the address 0x0140. The project knows nothing of that."""
    segment = cascade().segments[0]
    entries = Entries(vcrs={2: {"role": 0x66, "local_address": 0x0140}})
    theirs = with_device(segment, replace(find_device(segment, "PT-2"), entries=entries))
    plant = Plant.running(theirs, traits=[Trait.NODELESS_PUBLISHERS])
    assert 0x0140 in [entry.remote_address for entry in plant.simulation.device("PV-2").vcrs.entries]
    plant.segment = segment
    return plant


def test_a_publisher_of_no_node_runs_and_is_kept(nodeless):
    assert nodeless.block("PY-2")["MODE_BLK"]["ACTUAL"] == Mode.Cas
    assert nodeless.block("PIC-2")["MODE_BLK"]["ACTUAL"] == Mode.Auto
    assert nodeless.plan().writes == 0


def test_its_wire_is_uploaded_and_known_to_lead_to_a_valve(nodeless):
    session = nodeless.session()
    assert [wire.reader.name for wire in Wiring(session).out_of(session.block("PI-2"))] == ["PIC-2"]
    nodeless.segment = uploaded(nodeless)
    assert "PI-2.OUT -> PIC-2.IN" in [str(link) for loop in nodeless.segment.loops for link in loop.links]
    assert nodeless.plan().writes == 0


def test_why_follows_its_wire(nodeless):
    nodeless.simulation.device("PT-2").plant(Fault.SENSOR_FAILURE)
    nodeless.bus.sleep(10)
    assert "PT-2" in diagnose(nodeless.session(), "PIC-2").causes[0].where
    nodeless.simulation.device("PT-2").set_power(False)
    nodeless.bus.sleep(10)
    assert "0x0140, at which no live device" in diagnose(nodeless.session(), "PIC-2").causes[0].message
