import math
import sys
from dataclasses import replace

import pytest

from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.library.store.importing.add_files import perform_import, plan_import
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.health import read_health
from fbconfig.online.monitoring.history import STALE, Sample, Series, rows, sample_of
from fbconfig.online.monitoring.monitor import quantities_named, signals_named
from fbconfig.online.monitoring.reading import Reading
from fbconfig.online.monitoring.station import Station
from fbconfig.online.monitoring.trends import reported_signals
from fbconfig.project.edits.free_blocks import set_trend
from fbconfig.project.model import Port, Trend
from fbconfig.project.resolve import resolve
from fbconfig.project.storage import store
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator import Fault, SimBus, SimulatedSegment
from tests import DATA
from tests.support.plants import Plant, cascade

SIGNALS = [
    Port("FI-1", "OUT"),
    Port("FIC-1", "PV"),
    Port("FIC-1", "BKCAL_IN"),
    Port("FIC-1", "GAIN"),
    Port("FY-1", "SP"),
]


@pytest.fixture
def plant():
    return Plant.running()


@pytest.fixture
def station(plant):
    return Station(plant.session())


def requests_for(plant, work):
    before = plant.bus.requests
    work()
    return plant.bus.requests - before


def test_a_refresh_takes_one_request_for_each_block_and_gives_what_the_block_holds(plant, station):
    station.monitor.refresh(SIGNALS)
    plant.bus.sleep(200)
    assert requests_for(plant, lambda: station.monitor.refresh(SIGNALS)) == 3
    readings = station.monitor.refresh(SIGNALS)
    for signal in SIGNALS:
        held = plant.block(signal.block)[signal.parameter]
        wanted = held["VALUE"] if isinstance(held, dict) else held
        assert readings[signal.block].value(signal.parameter) == pytest.approx(wanted, rel=1e-3)
    assert (readings["FIC-1"].actual, readings["FIC-1"].mode_text) == (Mode.Cas, "Cas")


def test_settings_and_units_are_read_again_when_the_static_revision_moves(plant, station):
    assert station.monitor.refresh(SIGNALS)["FIC-1"].unit("PV") == "%"
    plant.write("FIC-1.GAIN", 1.5)
    plant.write("FIC-1.PV_SCALE.UNITS_INDEX", "kg/h")
    reading = station.monitor.refresh(SIGNALS)["FIC-1"]
    assert (reading.value("GAIN"), reading.unit("PV")) == (1.5, "kg/h")


def test_a_view_that_is_only_assumed_is_not_trusted_on_real_hardware(plant, station):
    station.session.bus.simulated = False
    for signal, requests in ((Port("FY-1", "SP"), 4), (Port("FI-1", "OUT"), 1)):
        station.monitor.refresh([signal])
        assert requests_for(plant, lambda signal=signal: station.monitor.refresh([signal])) == requests


def test_a_dead_device_goes_stale_alone_is_left_in_peace_and_comes_back(plant, station):
    before = station.monitor.refresh(SIGNALS)["FI-1"]
    plant.simulation.device("FT-1").set_power(False)
    readings = station.monitor.refresh(SIGNALS)
    assert "FT-1 does not answer" in readings["FI-1"].error and not readings["FIC-1"].error
    assert (readings["FI-1"].values, readings["FI-1"].time) == (before.values, before.time)
    assert sample_of(readings["FI-1"], SIGNALS[0], 7).row()[2:] == (None, "%", "Stale")
    assert requests_for(plant, lambda: station.monitor.refresh(SIGNALS)) == 2
    plant.simulation.device("FT-1").set_power(True)
    plant.bus.sleep(10)
    assert not station.monitor.refresh(SIGNALS)["FI-1"].error


def test_a_device_that_joins_later_is_found(plant, station):
    plant.simulation.device("FT-1").set_power(False)
    plant.bus.sleep(10)
    assert not station.monitor.refresh(SIGNALS)["FI-1"].values
    plant.simulation.device("FT-1").set_power(True)
    plant.bus.sleep(10)
    station.monitor.refresh(SIGNALS)
    assert station.monitor.refresh(SIGNALS)["FI-1"].status("OUT").is_good


def test_a_bad_value_carries_its_status_and_the_blocks_errors(plant, station):
    plant.simulation.device("FT-1").plant(Fault.SENSOR_FAILURE)
    plant.bus.sleep(5)
    readings = station.monitor.refresh(SIGNALS)
    assert str(readings["FI-1"].status("OUT")).startswith("Bad, sensor failure")
    assert readings["FI-1"].block_errors == ["Input failure"]
    assert readings["FIC-1"].mode_text == "Man (target Cas)"


@pytest.mark.parametrize(
    ("value", "top", "decimal", "text"),
    [(99.84, 250, 1, "99.8"), (0.0123, 0.1, 0, "0.0123"), (-0.001, 100, 1, "0.0"), (math.inf, 100, 1, "inf")],
)
def test_figures_follow_the_scale_without_hiding_a_small_value(plant, value, top, decimal, text):
    scale = {"EU_100": top, "EU_0": 0.0, "UNITS_INDEX": 1133, "DECIMAL": decimal}
    values = {"OUT": {"STATUS": 0x80, "VALUE": value}, "OUT_SCALE": scale}
    assert Reading("FI-1", plant.resolved.blocks["FI-1"].type, values).text("OUT") == f"{text} kPa"


def test_names(station):
    session = station.session
    assert [s.parameter for s in signals_named(session, "FIC-1")] == ["MODE_BLK.ACTUAL", "PV", "SP", "OUT"]
    assert [s.parameter for s in quantities_named(session, "FIC-1")] == ["PV", "SP", "OUT"]
    assert signals_named(session, "FI-1.out.value") == [Port("FI-1", "OUT.VALUE")]
    with pytest.raises(InputError, match="cannot be plotted"):
        quantities_named(session, "FI-1.TAG_DESC")
    with pytest.raises(InputError, match=r"Did you mean OUT\?"):
        signals_named(session, "FI-1.OUTT")


def test_a_series_stops_growing_and_keeps_the_newest():
    series, sizes = Series("A", capacity=100), []
    for second in range(1000):
        series.add(Sample("A", second, second / 2, "kPa", 0x80))
        sizes.append(sys.getsizeof(series.times))
    assert (len(series.times), series.times[0], series.values[-1]) == (100, 900, 499.5)
    assert max(sizes[500:]) == max(sizes[:200])


def test_rows_keep_each_samples_own_unit_and_leave_a_gap_for_a_stale_one():
    series = Series("A")
    first = Sample("A", 1e9, 100.0, "kPa", 0x80)
    for sample in (
        first,
        replace(first, time=1e9 + 1, value=None, status=STALE),
        Sample("A", 1e9 + 2, 1.0, "bar", 0x10),
    ):
        series.add(sample)
    assert [row[2:] for row in rows([series])[1:]] == [
        (100.0, "kPa", "Good"),
        (None, "kPa", "Stale"),
        (1.0, "bar", "Bad, sensor failure"),
    ]


def test_a_devices_own_trend_arrives_with_its_times_and_without_polling():
    port = Port("FI-1", "OUT")
    plant = Plant.running(set_trend(cascade().segments[0], "L-1", port, Trend(port, 2000)))
    station, sensor = Station(plant.session()), plant.simulation.device("FT-1").sensor(1)
    assert reported_signals(station.session.device("FT-1")) == [port]
    sensor.hold(10)
    plant.bus.sleep(40)
    station.listen()
    sensor.hold(30)
    stepped = station.watch.now()
    plant.bus.sleep(64)
    samples = station.listen().samples
    assert {(sample.signal, sample.unit, sample.status_text) for sample in samples} == {
        ("FI-1.OUT (device)", "%", "Good")
    }
    assert [sample.time - samples[0].time for sample in samples] == pytest.approx(range(0, 64, 2), abs=0.05)
    high = plant.block("FI-1")["OUT"]["VALUE"]
    assert 0 <= next(sample.time for sample in samples if sample.value > high / 2) - stepped <= 4


def test_the_real_positioners_blocks_are_monitored_from_its_own_files(vendor):
    perform_import(plan_import([vendor]))
    library = Library()
    resolved = resolve(store.load(DATA / "examples" / "flow-loop.toml").segments[0], library)
    session = Session(SimBus(SimulatedSegment(resolved)), library, resolved)
    execute(plan_download(session, resolved, Rules()).change)
    session.bus.sleep(300)
    station = Station(session)
    assert station.monitor.refresh([Port("FIC-101", "PV")])["FIC-101"].text("PV") == "100.0 m³/h"
    assert station.survey(session.device("FV-101")) == ""
    assert read_health(station.watch, session.device("FV-101")).status_text == "Good"
