from dataclasses import replace

import pytest

from fbconfig.errors import InputError, RefusedError
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.alarms import AlarmFilter, State
from fbconfig.online.monitoring.station import Station
from fbconfig.project.model import Block, Device, Entries, Loop, Segment
from fbconfig.protocol.bus import Report, Vfd
from tests.support.plants import Plant, cascade, library, with_values
from tests.support.projects import EJA

FUNCTION_BLOCKS = Vfd.FUNCTION_BLOCKS


@pytest.fixture
def plant():
    """FI-1 has a high alarm at 90 % with priority 5, which waits to be acknowledged."""
    plant = Plant.running(with_values(cascade().segments[0], {"FI-1.ACK_OPTION": []}))
    plant.sensor = plant.simulation.device("FT-1").sensor(1)
    return plant


def hear(plant, station, value=None, seconds=8):
    """The alerts of FI-1's high alarm while its sensor reads a value."""
    if value is not None:
        plant.sensor.hold(value)
    heard = []
    for _ in station.watch.every(0.5, 2 * seconds):
        heard += station.listen().alarms
    return [alarm for alarm in heard if alarm.record == "HI_ALM"]


def standing(station):
    return [alarm.state_text for alarm in station.alarms.standing if alarm.record == "HI_ALM"]


@pytest.mark.parametrize("by_project", [False, True])
def test_the_eja_manuals_alarm_exercise_as_written(by_project):
    """Section 4.7, by its own indices, on a transmitter as it ships."""
    by_hand = {"local_index": 0, "vcr": 299, "remote_index": 0, "service": 6, "stale_limit": 0}
    blocks = {"AI1": Block("", {"CHANNEL": 1, "L_TYPE": "Direct"})}
    device = Device("PT1001", EJA, 0xF5, blocks=blocks, entries=Entries(link_objects={3: by_hand}))
    plant = Plant.fresh(Segment("Bench", devices=(device,), loops=(Loop("P", blocks=("PT1001.AI1",)),)))
    plant.simulation.device("PT1001").sensor(1).hold(0)
    if by_project:
        plant.download()
        assert plant.bus.read(0xF5, FUNCTION_BLOCKS, 30002) == bytes.fromhex("0000 012b 0000 06 00")
    else:
        plant.bus.write(0xF5, FUNCTION_BLOCKS, 30002, bytes.fromhex("0000 012b 0000 06 00"))
    plant.bus.write(0xF5, FUNCTION_BLOCKS, 4029, bytes([3]))
    plant.bus.write(0xF5, FUNCTION_BLOCKS, 4030, bytes.fromhex("41200000"))
    station = Station(plant.session())
    hear(plant, station)
    (alarm,) = (alarm for alarm in station.alarms.history if alarm.record == "LO_ALM")
    assert (alarm.block, alarm.label, alarm.state, alarm.priority) == (
        "PT1001.AI1",
        "Low alarm",
        State.ACTIVE,
        3,
    )
    plant.bus.sleep(120)
    assert plant.bus.reports() == [], "once it is confirmed, the transmitter stops sending it"


def test_an_alarm_stands_until_it_is_both_cleared_and_acknowledged(plant):
    station = Station(plant.session())
    (raised,) = hear(plant, station, 95)
    assert (raised.block, raised.priority, raised.rank) == ("FI-1", 5, "advisory")
    assert float(raised.detail.removesuffix(" %")) > 90
    assert standing(station) == ["Active, unacknowledged"]
    (cleared,) = hear(plant, station, 50)
    assert cleared.stamp > raised.stamp and standing(station) == ["Cleared, unacknowledged"]
    station.alarms.acknowledge(cleared)
    assert standing(station) == []
    assert plant.read("FI-1.HI_ALM.UNACKNOWLEDGED") == "Acknowledged"


def test_an_alert_that_waited_does_not_outrank_what_the_device_holds_now(plant):
    station = Station(plant.session())
    hear(plant, station, 50)
    for value in (95, 50):
        plant.sensor.hold(value)
        plant.bus.sleep(8)
    assert [alarm.state for alarm in station.listen().alarms if alarm.record == "HI_ALM"] == [State.ACTIVE]
    assert standing(station) == ["Cleared, unacknowledged"]
    for alarm in station.alarms.standing:
        station.alarms.acknowledge(alarm)
    assert all(alarm.acknowledged for alarm in station.alarms.standing) and standing(station) == []


def test_a_survey_finds_what_was_raised_before_and_follows_other_hosts(plant):
    hear(plant, Station(plant.session()), 95)
    station = Station(plant.session())
    station.survey(station.session.device("FT-1"))
    assert standing(station) == ["Active, unacknowledged"]
    plant.write("FI-1.HI_ALM.UNACKNOWLEDGED", "Acknowledged")
    station.survey(station.session.device("FT-1"))
    assert standing(station) == ["Active"]
    plant.simulation.device("FT-1").set_power(False)
    assert "does not answer" in station.survey(station.session.device("FT-1"))
    assert standing(station) == ["Active"]


def test_an_alarm_that_came_anew_is_not_acknowledged_unseen(plant):
    station = Station(plant.session())
    (first,) = hear(plant, station, 95)
    hear(plant, station, 50)
    hear(plant, station, 99)
    with pytest.raises(InputError, match="has come anew"):
        station.alarms.acknowledge(first)
    assert plant.read("FI-1.HI_ALM.UNACKNOWLEDGED") == "Unacknowledged"


def test_a_visitor_sees_a_repeated_alert_once_and_neither_confirms_nor_acknowledges(plant):
    hear(plant, Station(plant.session()), 50)
    station = Station(Session(GuardedBus(plant.bus, read_only=True), library()))
    (raised,) = hear(plant, station, 95, seconds=60)
    assert plant.read("FI-1.HI_ALM.ALARM_STATE") == "Active, not reported"
    with pytest.raises(RefusedError, match="visitor"):
        station.alarms.acknowledge(raised)


def test_an_update_event_names_the_parameter_and_shows_only_on_request(plant):
    station = Station(plant.session())
    hear(plant, station, 50)
    plant.write("FI-1.PV_FTIME", 2)
    hear(plant, station)
    event = station.alarms.history[-1]
    assert event.detail == f"PV_FTIME changed, to revision {plant.read('FI-1.ST_REV')}"
    assert AlarmFilter(events=True).admits(event) and not AlarmFilter().admits(event)


def test_filters(plant):
    (alarm,) = hear(plant, Station(plant.session()), 95)
    assert AlarmFilter("ft-1 HIGH", 5, only_active=True, only_unacknowledged=True).admits(alarm)
    assert not AlarmFilter("low").admits(alarm)
    assert not AlarmFilter(lowest_priority=8).admits(alarm)
    assert not AlarmFilter(only_active=True).admits(replace(alarm, state=State.CLEARED))
    assert not AlarmFilter(only_unacknowledged=True).admits(replace(alarm, acknowledged=True))


def test_garbled_and_unknown_alerts_are_told_and_stop_nothing(plant, monkeypatch):
    unknown = bytes.fromhex("0fa0 01 00 2a 03 09") + bytes(8)
    monkeypatch.setattr(
        plant.bus, "reports", lambda: [Report(0xF1, 31000, b"\x01", 1), Report(0xF1, 31000, unknown, 2)]
    )
    news = Station(plant.session()).listen()
    assert "A report from node 0xF1 could not be read" in news.problems[0]
    assert [(alarm.block, alarm.label, alarm.priority) for alarm in news.alarms] == [
        ("FI-1", "Alert 0/42", 9)
    ]
