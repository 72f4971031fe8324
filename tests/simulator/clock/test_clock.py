"""The virtual clock, the timing model and the `sim:` URL."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fbconfig.errors import BusError, InputError, NoAnswerError
from fbconfig.project.bus_options import BusOptions
from fbconfig.project.model import Device, Segment
from fbconfig.project.resolve import resolve
from fbconfig_drivers.simulator import SimBus
from fbconfig_drivers.simulator.clock.pacing import Lockstep
from fbconfig_drivers.simulator.driver import open_bus
from tests.support.rig import EJA, FB, Rig, bundled, flow_loop

BYTE = 8 / 31250
ONE_READ = (36 + 2 + 36 + 62) * BYTE
"""The bus time of reading a block header."""


def test_a_timed_request_takes_its_bytes_and_the_answer_delay():
    bus = SimBus(Rig(FT=EJA).segment, timed=True)
    bus.read(0x14, FB, 1000)
    assert (bus.now(), bus.timing.busy_seconds) == pytest.approx((ONE_READ + 0.1, ONE_READ), abs=1e-4)


def test_requests_to_different_devices_overlap_and_fill_the_bus(monkeypatch):
    monkeypatch.setattr(Lockstep, "_GRACE_SECONDS", 0.2)
    bus = SimBus(Rig(**{f"FT{number}": EJA for number in range(8)}).segment, timed=True)
    together = threading.Barrier(8)

    def read(address):
        together.wait()
        for _ in range(20):
            bus.read(address, FB, 1000)

    with ThreadPoolExecutor(8) as pool:
        list(pool.map(read, range(0x14, 0x1C)))
    assert bus.timing.busy_seconds == pytest.approx(160 * ONE_READ, rel=0.01)
    assert bus.timing.busy_seconds <= bus.timing.free_seconds == bus.now() < 160 * (ONE_READ + 0.1) / 2


def test_frames_wait_for_publications():
    rig = flow_loop()
    rig.advance(0.595 - rig.segment.now % 0.5)
    bus, start = SimBus(rig.segment, timed=True), rig.segment.now
    bus.read(0x14, FB, 1000)
    assert bus.now() - start == pytest.approx(0.035 + ONE_READ + 0.1, abs=1e-4)
    assert bus.timing.free_seconds == pytest.approx(bus.now() - start - 0.03)


def test_a_real_time_clock_runs_by_itself_until_it_is_closed():
    segment = Rig(FT=EJA).segment
    with SimBus(segment, speed=1000) as bus:
        bus.sleep(30)
        assert bus.now() >= 30
        assert bus.identify(0x14).tag == "FT"
    bus.sleep(1e6)
    with pytest.raises(BusError, match="closed"):
        bus.identify(0x14)


def test_noise_loses_requests_and_answers_alike():
    rig = Rig(FT=EJA)
    rig.segment.noise = 1
    for _ in range(20):
        with pytest.raises(NoAnswerError):
            rig.bus.write(0x14, FB, 4003, b"\x00\x05")
    assert 0 < rig.device("FT").block("AI1").values["ST_REV"] < 20


def options():
    return BusOptions(resolve(Segment("S", devices=(Device("FT", EJA, 0x20),)), bundled()))


@pytest.mark.parametrize(("url", "address"), [("sim:", 0x20), ("sim:?factory=1&speed=5&timed=0", 0xF5)])
def test_urls(url, address):
    with open_bus(url, options()) as bus:
        assert (bus.url, bus.live_list(), bus.simulated) == (url, [0x10, address], True)


@pytest.mark.parametrize(
    ("url", "words"),
    [
        ("sim:?sped=2", "speed"),
        ("sim:?speed=0", "from 0.01"),
        ("sim:?speed=nan", "from 0.01"),
        ("sim:?factory=maybe", "1 or 0"),
        ("sim://host", "inside this process"),
    ],
)
def test_bad_urls(url, words):
    with pytest.raises(InputError, match=words):
        open_bus(url, options())


def test_it_needs_a_project_with_known_types():
    with pytest.raises(InputError, match="no project"):
        open_bus("sim:", BusOptions())
    with pytest.raises(InputError, match=r"FT: .*123456"):
        Rig(FT="123456/0001/010101")
