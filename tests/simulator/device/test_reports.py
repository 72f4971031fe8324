"""Alarms, update events and trends."""

import pytest

from fbconfig.protocol.alerts import AlertMessage, AlertType, AnalogAlert
from fbconfig.protocol.application import LinkService, TrendReport, TrendSetup
from fbconfig.protocol.datatypes import Mode
from tests.support.rig import EJA, FB, TRANSMITTER, Rig

AI, RB = "T.AI1", "T.RB"


def alarming(**settings):
    rig = Rig(T=TRANSMITTER)
    rig.report_link("T", LinkService.ALERT)
    rig.run_block(
        AI, **{"CHANNEL": 1, "L_TYPE": "Direct", "HI_LIM": 80, "HI_PRI": 9, "ALARM_HYS": 5} | settings
    )
    rig.alerts()
    return rig


def process_alerts(rig, value):
    rig.device("T").sensor(1).hold(value)
    return [(each.standard_type, each.message_type) for each in rig.alerts() if isinstance(each, AnalogAlert)]


def test_the_alarm_exercise_of_the_ejas_manual_runs_as_written():
    rig = Rig(factory=True, T=EJA)
    rig.advance(1)
    rig.bus.write(0xF5, FB, 30002, bytes.fromhex("0000 012b 0000 06 00"))  # 0, 299, 0, 6, 0
    rig.bus.write(0xF5, FB, 4029, b"\x03")
    rig.bus.write(0xF5, FB, 4030, bytes.fromhex("41200000"))  # 10.0
    (alarm,) = (each for each in rig.alerts() if isinstance(each, AnalogAlert))
    assert (alarm.block_index, alarm.standard_type, alarm.message_type, alarm.priority) == (4000, 1, 3, 3)
    assert rig.alerts(60) == []


def test_an_alarm_clears_with_hysteresis():
    rig = alarming()
    assert process_alerts(rig, 81) == [(AlertType.HIGH, AlertMessage.RAISED)]
    assert (rig.get(f"{AI}.HI_ALM.ALARM_STATE"), rig.get(f"{AI}.HI_ALM.VALUE")) == (3, 81)
    assert (rig.get(f"{AI}.ALARM_SUM.CURRENT"), rig.status(f"{AI}.OUT")) == (
        1 << 2,
        "Good, active critical alarm",
    )
    assert process_alerts(rig, 76) == []
    assert process_alerts(rig, 74) == [(AlertType.HIGH, AlertMessage.CLEARED)]
    assert (rig.get(f"{AI}.HI_ALM.ALARM_STATE"), rig.status(f"{AI}.OUT")) == (1, "Good")


def test_an_alarm_waits_for_its_acknowledgement():
    rig = alarming(ACK_OPTION=[], HI_PRI=4)
    process_alerts(rig, 90)
    assert rig.status(f"{AI}.OUT") == "Good, unacknowledged advisory alarm"
    assert rig.get(f"{AI}.ALARM_SUM.UNACKNOWLEDGED") & 1 << 2
    revision = rig.get(f"{AI}.ST_REV")
    rig.put(f"{AI}.HI_ALM.UNACKNOWLEDGED", 1)
    assert not rig.get(f"{AI}.ALARM_SUM.UNACKNOWLEDGED") & 1 << 2
    assert rig.get(f"{AI}.ST_REV") == revision


@pytest.mark.parametrize(
    ("block", "settings", "active"),
    [
        (AI, {"HI_PRI": 0}, False),
        (AI, {"HI_PRI": 1}, True),
        (AI, {"ALARM_SUM": {"DISABLED": ["High alarm"]}}, False),
        (RB, {"LIM_NOTIFY": 0}, True),
        (RB, {"FEATURE_SEL": ["Soft write lock"]}, True),
    ],
)
def test_what_silences_an_alarm(block, settings, active):
    rig = alarming()
    rig.set(block, **settings)
    assert process_alerts(rig, 90) == []
    assert bool(rig.get(f"{AI}.ALARM_SUM.CURRENT")) == active


def test_an_alert_is_repeated_until_it_is_confirmed_and_holds_others_back():
    rig = alarming(HI_HI_LIM=85, HI_HI_PRI=12)
    rig.set(RB, LIM_NOTIFY=1)
    rig.alerts()
    rig.device("T").sensor(1).hold(90)
    rig.advance(45)
    first, *repeats = rig.bus.reports()
    assert repeats == [first, first]
    assert rig.get(f"{AI}.HI_ALM.ALARM_STATE") == 4
    rig.bus.acknowledge(first.address, first.index, first.event_number)
    assert [each.standard_type for each in rig.alerts()] == [AlertType.HIGH]


def test_block_alarms_update_events_and_the_write_alarm():
    rig = alarming()
    rig.set(AI, PV_FTIME=1)
    (update,) = rig.alerts()
    assert (update.revision, update.relative_index) == (rig.get(f"{AI}.ST_REV"), 18)
    rig.target(AI, Mode.OOS)
    (alarm,) = rig.alerts()
    assert (alarm.standard_type, alarm.subcode, alarm.message_type) == (
        AlertType.BLOCK,
        15,
        AlertMessage.RAISED,
    )
    rig.set(RB, WRITE_PRI=5, WRITE_LOCK="Locked")
    assert AlertType.WRITE_LOCK not in [each.standard_type for each in rig.alerts()]
    rig.set(RB, WRITE_LOCK="Unlocked")
    assert AlertType.WRITE_LOCK in [each.standard_type for each in rig.alerts()]


@pytest.mark.parametrize(("sample_type", "samples"), [(1, [3, 5, 7]), (2, [2.5, 4.5, 6.5])])
def test_a_trend_reports_sixteen_samples(sample_type, samples):
    rig = Rig(T=TRANSMITTER)
    rig.report_link("T", LinkService.TREND)
    rig.run_block(AI, CHANNEL=1, L_TYPE="Direct")
    rig.advance(1.1 - rig.segment.now % 0.5)
    index = rig.device("T").type.layout.trends.start
    for sub_index, data in TrendSetup(rig.index(AI), 8, sample_type, 32000).members().items():
        rig.bus.write(0x14, FB, index, data, sub_index)
    for value in range(1, 33):
        rig.device("T").sensor(1).hold(value)
        rig.advance(0.5)
    (report,) = rig.bus.reports()
    trend = TrendReport.unpack(report.data)
    assert (report.index, report.event_number, set(trend.statuses)) == (index, None, {0x80})
    assert (trend.samples[0], list(trend.samples[1:4])) == (1, samples)
    assert rig.bus.read(0x14, FB, index) == report.data
