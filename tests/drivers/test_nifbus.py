"""What only the NI driver has, against a double of NI's API."""

import sys
import threading
from dataclasses import replace
from types import SimpleNamespace

import pytest

from fbconfig.errors import BusError, InputError, NoAnswerError, RefusedError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol import datatypes as types
from fbconfig.protocol.alerts import AlertType, AnalogAlert, unpack_alert
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.datatypes import Kind, Simple
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig_drivers import nifbus
from fbconfig_drivers.nifbus import worker
from fbconfig_drivers.nifbus.elements import elements_of
from fbconfig_drivers.nifbus.runtime import Runtime
from tests.support import field, ni_double

URL = "nifbus://interface0-0"
EJA = (field.TRANSMITTER, Vfd.FUNCTION_BLOCKS)


@pytest.fixture
def library(simulator, monkeypatch):
    return ni_double.install(monkeypatch, simulator, field.resolved())


@pytest.fixture
def bus(library):
    with nifbus.open_bus(URL, BusOptions()) as opened:
        for device in field.resolved().devices:
            for block in device.type.blocks:
                names = {parameter.offset: parameter.name for parameter in block.parameters}
                opened.name_parameters(device.device.address, block.index, names)
        yield opened


def test_every_parameter_reads_as_the_devices_own_bytes(bus, simulator, monkeypatch):
    monkeypatch.setattr(simulator.segment.link.timeline, "advance", lambda ticks: None)
    for device in field.resolved().devices:
        place = (device.device.address, Vfd.FUNCTION_BLOCKS)
        assert [index for index, _ in bus.block_list(place[0])] == [
            block.index for block in device.type.blocks
        ]
        for index in (block.index + each.offset for block in device.type.blocks for each in block.parameters):
            assert bus.read(*place, index) == simulator.read(*place, index), index


@pytest.mark.parametrize("numbers", [ni_double.NARROW, ni_double.WIDE])
@pytest.mark.parametrize(
    ("simple", "data"),
    [
        (types.BOOLEAN, "ff"),
        (types.INTEGER16, "fffe"),
        (types.UNSIGNED16, "fedc"),
        (types.UNSIGNED32, "fedcba98"),
        (types.FLOAT, "3dcccccd"),
        (types.FLOAT, "ff800000"),
        (types.DATE, "03e81e8c150c1a"),
        (types.TIME_DIFFERENCE, "000003e80002"),
        (types.TIME_VALUE, "fffffffe00000003"),
        (Simple(Kind.BIT_STRING, 2), "8001"),
        (Simple(Kind.VISIBLE_STRING, 4), "41422020"),
    ],
)
def test_each_type_is_set_as_the_library_holds_it(library, numbers, simple, data):
    native = ni_double.Element(simple, bytes(simple.size), numbers)
    (element,) = elements_of(SimpleNamespace(Type="ODT_SIMPLEVAR", Element=native, Size=simple.size))
    element.set(Runtime(), bytes.fromhex(data))
    assert native.data().hex() == data


def test_a_value_that_the_library_would_change_is_not_sent(bus, simulator, monkeypatch):
    saturating = lambda value: SimpleNamespace(dotnet_type="UInt16", value=min(value, 0x7FFF))  # noqa: E731
    monkeypatch.setattr(sys.modules["System"], "UInt16", saturating)
    with pytest.raises(DeviceError, match="would have sent another value"):
        bus.write(*EJA, 4003, b"\xff\xff")
    assert simulator.writes == 0


def test_members_that_do_not_add_up_are_not_guessed():
    texts = [ni_double.Element(Simple(Kind.VISIBLE_STRING, 8), b"ab      ", {}) for _ in range(2)]
    with pytest.raises(BusError, match="NAMES do not add up"):
        elements_of(SimpleNamespace(Name="NAMES", Type="ODT_RECORD", Elements=texts, Size=16))


def test_a_parameter_is_never_found_by_its_place(library, simulator):
    with nifbus.open_bus(URL, BusOptions()) as bus:
        assert bus.read(*EJA, 1010) == bytes.fromhex("00594543")
        for index in (4015, 4010, 4000, 5):
            with pytest.raises(DeviceError):
                bus.write(*EJA, index, b"\x00\x01")
    assert simulator.writes == 0


def test_a_name_that_the_library_lacks(bus, library):
    library.unknown_names.add("CHANNEL")
    with pytest.raises(DeviceError, match="knows no CHANNEL; it may lack the device's DD") as caught:
        bus.read(*EJA, 4015)
    assert caught.value.reason is Refusal.NO_SUCH_OBJECT


def test_a_write_whose_answer_is_lost_is_no_refusal(bus, simulator, monkeypatch):
    def write(*arguments, carry_out=simulator.write):
        carry_out(*arguments)
        raise NoAnswerError("lost")

    monkeypatch.setattr(simulator, "write", write)
    with pytest.raises(NoAnswerError):
        bus.write(*EJA, 4003, b"\x00\x09")


def test_alerts_survive_a_refresh_of_the_live_list(bus, library, simulator):
    simulator.write(*EJA, 4005, b"\x01", 1)
    simulator.write(*EJA, 4000, b"FI-101".ljust(32), 1)
    assert bus.reports() == []
    bus.live_list()
    about = {
        "DeviceTag": "FT-101",
        "BlockTag": "FI-101",
        "Name": "HI_ALM",
        "Priority": 5,
        "Key": 3,
        "SubCode": 0,
    }
    library.alerts.put(SimpleNamespace(Type="ALERT_ANALOG", Data=SimpleNamespace(Value=221.5), **about))
    reports = []
    assert bus.wait_until(lambda: reports.extend(bus.reports()) or reports, 30, 0.01)
    assert reports[0].address == field.TRANSMITTER
    expected = AnalogAlert(4000, 3, AlertType.HIGH, priority=5, relative_index=34, value=221.5)
    assert replace(unpack_alert(reports[0].data), time=0, message_type=0) == expected


def test_a_visitor_waits_for_no_alerts(library):
    with (
        nifbus.open_bus(URL, BusOptions(read_only=True)) as bus,
        pytest.raises(RefusedError, match="confirms each"),
    ):
        bus.reports()


def test_a_library_that_hangs(bus, simulator, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(worker, "CALL_SECONDS", 0.05)
    monkeypatch.setattr(simulator, "live_list", lambda: released.wait() and [])
    for _ in range(2):
        with pytest.raises(BusError, match="has stopped answering"):
            bus.live_list()
    released.set()


def test_what_stands_in_the_way_is_named(library, monkeypatch):
    def refusal(url, error=BusError):
        with pytest.raises(error) as caught:
            nifbus.open_bus(url, BusOptions())
        return str(caught.value)

    assert "is no bus URL" in refusal("nifbus://", InputError)
    assert "no interface interface1-0. It has: interface0-0" in refusal("nifbus://interface1-0")
    assert "could not be loaded from C:/NI/x.dll" in refusal(f"{URL}?assembly=C:/NI/x.dll")
    library.manager_runs = False
    assert "E_SERVER_NOT_RESPONDING. Start the NI-FBUS Communications Manager" in refusal(URL)
    monkeypatch.setitem(sys.modules, "clr", None)
    assert "fbconfig[nifbus]" in refusal(URL)


def test_the_api_is_dumped_without_a_session(library, cli):
    library.manager_runs = False
    done = cli("nifbus-api")
    assert done.status == 0
    assert (
        "Assembly: fbus, Version=1.0" in done.out and "Acme.Bus.Session\n    Method Void Open()" in done.out
    )
