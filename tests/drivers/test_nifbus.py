"""What only the NI driver has, against a double of NI's library."""

import sys
import tempfile
import threading
import time
from types import SimpleNamespace

import pytest

from fbconfig.errors import BusError, InputError, NoAnswerError, RefusedError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.alerts import AnalogAlert, DiagnosticAlert, DiscreteAlert, UpdateAlert, unpack_alert
from fbconfig.protocol.application import BlockHeader, TrendKind, TrendReport, TrendSetup
from fbconfig.protocol.bus import Capability, Vfd
from fbconfig.protocol.datatypes import Kind
from fbconfig.protocol.errors import DecodeError, DeviceError, Refusal
from fbconfig_drivers import nifbus
from fbconfig_drivers.nifbus import worker
from fbconfig_drivers.nifbus.elements import bytes_of, fill
from fbconfig_drivers.nifbus.runtime import Runtime
from tests.support import field, ni_double
from tests.support.ni_double import AlertType, Parameter, TrendType, time_of
from tests.support.ni_manager import RECORD, SIMPLE, Failure, Held

URL = "nifbus://interface0-0"
EJA = (field.TRANSMITTER, Vfd.FUNCTION_BLOCKS)
AI, STRATEGY = 4000, 4003
BY_NAME = {Capability.READ, Capability.WRITE, Capability.EVENTS}


@pytest.fixture
def library(simulator, monkeypatch):
    return ni_double.install(monkeypatch, simulator)


@pytest.fixture
def bus(library):
    with nifbus.open_bus(URL, BusOptions()) as opened:
        yield opened


@pytest.fixture
def by_name(simulator, monkeypatch):
    """The library, and a connection on which the checks failed."""
    library = ni_double.install(monkeypatch, simulator, by_index=False)
    with nifbus.open_bus(URL, BusOptions()) as opened:
        yield library, opened


@pytest.fixture
def still(simulator, monkeypatch):
    monkeypatch.setattr(simulator.segment.link.timeline, "advance", lambda ticks: None)


def name_all(bus):
    for device in field.resolved().devices:
        for block in device.type.blocks:
            names = {parameter.offset: parameter.name for parameter in block.parameters}
            bus.name_parameters(device.device.address, block.index, names)


def fail(monkeypatch, manager, call, code, times=1, carry_out=False):
    """Let the next calls fail, and give the list of all calls."""
    real, calls = getattr(manager, call), []

    def failing(*arguments):
        calls.append(arguments)
        answer = real(*arguments) if carry_out or len(calls) > times else None
        if len(calls) <= times:
            raise Failure(code)
        return answer

    monkeypatch.setattr(manager, call, failing)
    return calls


def outcome(read, *place):
    try:
        return read(*place)
    except DeviceError as error:
        return error.reason


def test_every_object_reads_as_the_devices_own_bytes(bus, simulator, still):
    places = [(at, Vfd.MANAGEMENT, index) for at in simulator.live_list() for index in range(256, 450)]
    for device in field.resolved().devices:
        layout, blocks = device.type.layout, device.type.blocks
        indices = [256, layout.links.start, *(layout.trends.start + n for n in range(layout.trends.count))]
        indices += (block.index + offset for block in blocks for offset in range(block.object_count))
        indices += (block.views_index + number for block in blocks for number in range(len(block.views)))
        places += ((device.device.address, Vfd.FUNCTION_BLOCKS, index) for index in indices)
    for place in places:
        assert outcome(bus.read, *place) == outcome(simulator.read, *place), place


@pytest.mark.parametrize("numbers", [ni_double.NARROW, ni_double.SAMPLES], ids=["narrow", "samples"])
@pytest.mark.parametrize(
    ("kind", "data"),
    [
        (Kind.BOOLEAN, "ff"),
        (Kind.INTEGER8, "fe"),
        (Kind.INTEGER16, "fffe"),
        (Kind.UNSIGNED16, "fedc"),
        (Kind.UNSIGNED32, "fedcba98"),
        (Kind.FLOAT, "3dcccccd"),
        (Kind.FLOAT, "ff800000"),
        (Kind.DATE, "03e81e8c750c1a"),
        (Kind.TIME_DIFFERENCE, "000003e80002"),
        (Kind.TIME_VALUE, "fffffffe00000003"),
        (Kind.BIT_STRING, "8001"),
        (Kind.VISIBLE_STRING, "41422020"),
    ],
)
def test_each_type_is_set_as_the_library_holds_it(library, numbers, kind, data):
    parameter = Parameter(Held(SIMPLE, "", [(kind, bytes(len(data) // 2))]), numbers)
    fill(Runtime(), parameter, bytes.fromhex(data))
    assert parameter.Element.data().hex() == data


@pytest.mark.parametrize(
    ("box", "words"),
    [
        (lambda value: SimpleNamespace(dotnet_type="Int32", value=min(value, 0x7FFF)), "sent another value"),
        (lambda value: SimpleNamespace(dotnet_type="Byte", value=value), "not take it.*E_BAD_ARGUMENT"),
    ],
)
def test_a_value_that_the_library_changes_or_rejects_is_not_sent(bus, simulator, monkeypatch, box, words):
    monkeypatch.setattr(sys.modules["System"], "Int32", box)
    with pytest.raises(DeviceError, match=words):
        bus.write(*EJA, STRATEGY, b"\xff\xff")
    assert simulator.writes == 0


def test_texts_have_their_own_sizes_which_must_add_up():
    parameter = Parameter(Held(RECORD, "NAMES", [(Kind.VISIBLE_STRING, t) for t in (b"ab  ", b"c     ")]))
    assert (bytes_of(parameter), bytes_of(parameter, 2)) == (b"ab  c     ", b"c     ")
    parameter.Size = 12
    with pytest.raises(DecodeError, match="NAMES add up to 10 bytes, and not to its 12"):
        bytes_of(parameter)


def test_a_member_is_written_with_what_the_device_holds_of_the_rest(bus, simulator):
    bus.read(*EJA, AI + 5)
    simulator.write(*EJA, AI + 5, b"\x08", 1)  # The operator sets the target mode to Man.
    bus.write(*EJA, AI + 5, b"\x08", 4)
    assert simulator.read(*EJA, AI + 5)[::3] == b"\x08\x08"
    simulator.write(*EJA, AI + 5, b"\x01", 1)
    header = simulator.read(*EJA, AI)
    bus.write(*EJA, AI, (16000).to_bytes(4), 8)
    assert simulator.read(*EJA, AI) == header[:50] + (16000).to_bytes(4) + header[54:]


@pytest.mark.parametrize(
    ("code", "kind", "words"),
    [
        ("E_TIMEOUT", NoAnswerError, r"0xF5 did not answer \(NI: The call failed, E_TIMEOUT\)"),
        ("E_VFD_CHANGED", NoAnswerError, "E_VFD_CHANGED"),
        ("E_SERVER_CONNECTION_LOST", BusError, "The NI card is gone"),
        ("E_CONCURRENCY_FULL", DeviceError, "too many requests"),
        ("E_OBJECT_STATE_CONFLICT", DeviceError, "not in a state"),
        ("E_PARAMETER_CHECK", DeviceError, "failed the device's check"),
        ("E_EXCEED_LIMIT", DeviceError, "beyond its limits"),
        ("E_WRONG_MODE_FOR_REQUEST", DeviceError, "wrong mode"),
        ("E_WRITE_IS_PROHIBITED", DeviceError, "write-locked"),
        ("E_SM_NOT_OPERATIONAL", DeviceError, "needs a tag and an address first"),
        ("E_DD_LOOKUP_FAILED", DeviceError, "lacks the device's DD"),
        ("E_OTHER", DeviceError, r"denied \(NI: The call failed, E_OTHER\)"),
    ],
)
def test_a_failed_write_is_named_and_never_repeated(bus, library, monkeypatch, code, kind, words):
    calls = fail(monkeypatch, library.manager, "write", code)
    with pytest.raises(kind, match=words) as caught:
        bus.write(*EJA, STRATEGY, b"\x00\x09")
    assert (type(caught.value), len(calls)) == (kind, 1)


def test_a_write_that_took_effect_is_no_refusal(bus, library, monkeypatch):
    fail(monkeypatch, library.manager, "write", "E_OTHER", carry_out=True)
    with pytest.raises(NoAnswerError):
        bus.write(*EJA, STRATEGY, b"\x00\x09")


def test_a_write_that_cannot_be_read_back_does_not_pass_for_unsent(bus, library, monkeypatch):
    def write(*_):
        fail(monkeypatch, library.manager, "read", "E_CONCURRENCY_FULL")
        raise Failure("E_OTHER")

    monkeypatch.setattr(library.manager, "write", write)
    with pytest.raises(NoAnswerError):
        bus.write(*EJA, STRATEGY, b"\x00\x09")


def test_stale_handles_are_renewed_once(bus, library, monkeypatch):
    bus.write(*EJA, AI + 5, b"\x01", 1)
    bus.write(*EJA, AI, b"FI-7".ljust(32), 1)
    assert BlockHeader.unpack(bus.read(*EJA, AI)).tag == "FI-7"
    calls = fail(monkeypatch, library.manager, "read", "E_OBSOLETE_DESC", times=5)
    with pytest.raises(NoAnswerError):
        bus.read(*EJA, AI)
    assert len(calls) == 2


def test_a_device_that_joins_later_is_reached_without_a_scan(bus, simulator):
    transmitter = simulator.segment.device("FT-101")
    transmitter.restart(seconds=10)
    assert field.TRANSMITTER not in bus.live_list()
    simulator.segment.advance(30)
    assert bus.read(*EJA, STRATEGY) == simulator.read(*EJA, STRATEGY)


def test_a_domain_goes_whole_or_not_at_all(bus, library, simulator, monkeypatch):
    sent = []
    monkeypatch.setattr(simulator, "start_domain", lambda *_: None)
    monkeypatch.setattr(simulator, "write_domain", lambda *what: sent.append(what[2]))
    monkeypatch.setattr(simulator, "end_domain", lambda *_: None)

    def send(*segments, more=False):
        bus.start_domain(field.VALVE, 400)
        for segment in segments:
            bus.write_domain(field.VALVE, 400, segment, more or segment is not segments[-1])
        bus.end_domain(field.VALVE, 400)

    with pytest.raises(DeviceError, match="not complete"):
        send(b"cut short", more=True)
    send(b"\r\n\x1a", bytes(range(256)))
    (path,) = library.manager.files
    assert (b"".join(sent), path.parent.exists()) == (b"\r\n\x1a" + bytes(range(256)), False)
    fail(monkeypatch, library.manager, "download", "E_CONCURRENCY_FULL")
    with pytest.raises(DeviceError, match="too many requests"):
        send(b"after a wait")
    bus.end_domain(field.VALVE, 400)
    assert sent[-1] == b"after a wait"
    monkeypatch.setattr(tempfile, "tempdir", str(path.parent))
    with pytest.raises(BusError, match="temporary file, and none can be written"):
        send(b"data")


def test_a_long_domain_gets_more_time_than_another_call(bus, library, monkeypatch):
    monkeypatch.setattr(library.manager, "download", lambda *what: time.sleep(0.2) or sent.append(what[2]))
    sent = []
    bus.start_domain(field.VALVE, 400)
    bus.write_domain(field.VALVE, 400, bytes(10_000), more=False)
    with monkeypatch.context() as patch:
        patch.setattr(worker, "CALL_SECONDS", 0.01)
        bus.end_domain(field.VALVE, 400)
    assert sent == [400]


def test_the_checks_only_read_and_then_all_but_addressing_is_claimed(bus, simulator):
    assert (bus.capabilities, simulator.writes) == (set(Capability) - {Capability.ADDRESSING}, 0)
    with pytest.raises(RefusedError, match=r"cannot set tags and addresses.*NI-FBUS Configurator"):
        bus.clear_address(field.VALVE, "", "FV-101")


def spoil(monkeypatch, library, size, change, addresses=(field.VALVE, field.TRANSMITTER)):
    """Change the elements of each object of this size."""
    real = library.manager.read

    def read(opened, address, *place):
        held = real(opened, address, *place)
        hit = address in addresses and sum(len(part[1]) for part in held.parts) == size
        return held._replace(parts=change(held.parts)) if hit else held

    monkeypatch.setattr(library.manager, "read", read)


def other_tag(parts):
    return [(Kind.VISIBLE_STRING, b"OTHER".ljust(32)), *parts[1:]]


def lacks_dd(_):
    raise Failure("E_DD_LOOKUP_FAILED")


@pytest.mark.parametrize(
    ("size", "change", "words"),
    [
        (32, other_tag, '"device tag" failed on FV-101: The tag reads as "OTHER" by index'),
        (62, other_tag, '"block header" failed on FV-101: The tag reads as "OTHER" by index'),
        (62, lambda parts: parts[1:], '"block header" failed .* has 30 bytes, and a block header has 62'),
        (44, lambda parts: parts[:-1], '"VCR" failed .* has 36 bytes, and a VCR entry has 44'),
        (44, lacks_dd, '"VCR" failed .* lacks the device\'s DD'),
        (8, lambda parts: parts * 2, '"link object" failed .* has 16 bytes, and a link object has 8'),
    ],
)
def test_a_failed_check_is_named_and_leaves_access_by_name(
    library, simulator, monkeypatch, size, change, words
):
    spoil(monkeypatch, library, size, change)
    with nifbus.open_bus(URL, BusOptions()) as bus:
        assert (bus.capabilities, bus.read(*EJA, STRATEGY)) == (BY_NAME, simulator.read(*EJA, STRATEGY))
        with pytest.raises(RefusedError, match=words):
            bus.read(field.VALVE, Vfd.MANAGEMENT, 256)


def test_one_odd_device_does_not_decide(library, monkeypatch):
    spoil(monkeypatch, library, 44, lacks_dd, [field.VALVE])
    with nifbus.open_bus(URL, BusOptions()) as bus:
        assert Capability.MANAGEMENT in bus.capabilities


def test_with_no_device_to_check_nothing_more_is_claimed(library, simulator):
    for device in simulator.segment.devices:
        device.set_power(False)
    with nifbus.open_bus(URL, BusOptions()) as bus:
        assert bus.capabilities == BY_NAME and "No device had a tag and a permanent address" in bus.limitation


def test_a_card_that_goes_during_the_checks_is_no_failed_check(library, monkeypatch):
    def unplugged(*_):
        fail(monkeypatch, library.manager, "open_link", "E_SERVER_CONNECTION_LOST")
        raise Failure("E_SERVER_CONNECTION_LOST")

    monkeypatch.setattr(library.manager, "read", unplugged)
    with pytest.raises(BusError, match="E_SERVER_CONNECTION_LOST"):
        nifbus.open_bus(URL, BusOptions())
    assert not any(session.opened for session in library.sessions)


def test_by_name_every_parameter_reads_as_the_devices_own_bytes(by_name, simulator, still):
    name_all(bus := by_name[1])
    for device in field.resolved().devices:
        place, blocks = (device.device.address, Vfd.FUNCTION_BLOCKS), device.type.blocks
        assert [index for index, _ in bus.block_list(place[0])] == [block.index for block in blocks]
        for index in (block.index + each.offset for block in blocks for each in block.parameters):
            assert bus.read(*place, index) == simulator.read(*place, index), index


def test_by_name_a_parameter_is_never_found_by_its_place(by_name, simulator):
    assert by_name[1].read(*EJA, 1010) == bytes.fromhex("00594543")
    for index in (4015, 4010, 4000, 5):
        with pytest.raises(DeviceError):
            by_name[1].write(*EJA, index, b"\x00\x01")
    assert simulator.writes == 0


def test_a_name_that_the_library_lacks(by_name):
    library, bus = by_name
    name_all(bus)
    library.unknown_names.add("CHANNEL")
    with pytest.raises(DeviceError, match="knows no CHANNEL; it may lack the device's DD") as caught:
        bus.read(*EJA, 4015)
    assert caught.value.reason is Refusal.NO_SUCH_OBJECT


def arrived(bus, count):
    reports, deadline = [], time.monotonic() + 30
    while len(reports) < count and time.monotonic() < deadline:
        reports += bus.reports()
        time.sleep(0.005)
    return reports


def tag_the_block(simulator):
    simulator.write(*EJA, AI + 5, b"\x01", 1)
    simulator.write(*EJA, AI, b"FI-101".ljust(32), 1)
    return {"DeviceTag": "FT-101", "BlockTag": "FI-101"}


def test_alerts_arrive_whole_across_a_new_tag_and_a_scan(bus, library, simulator):
    assert bus.reports() == []
    bus.live_list()
    about = tag_the_block(simulator) | {"Key": 3, "StandardType": 2, "ManufactoryType": 1, "MessageType": 3}
    about |= {"Priority": 5, "Timestamp": time_of(2**32 + 2)}
    for kind, data in [
        (AlertType.ALERT_ANALOG, {"SubCode": 6, "Value": 221.5, "UnitIndex": 1349}),
        (AlertType.ALERT_DISCRETE, {"SubCode": 15, "Value": 1, "UnitIndex": 0}),
        (AlertType.ALERT_UPDATE, {"StaticRevision": 9}),
        (
            AlertType.ALERT_STANDARD_DIAGNOSTICS,
            {"SubCode": 0x4000_0001, "Value": 1, "SourceBlockIndex": 1000},
        ),
    ]:
        library.alerts.put(
            SimpleNamespace(Type=kind, Data=SimpleNamespace(RelativeIndex=34, **data), **about)
        )
    reports, shared = arrived(bus, 4), (AI, 3, 2, 1, 3, 5, 2**32 + 2, 34)
    assert {report.address for report in reports} == {field.TRANSMITTER}
    assert [unpack_alert(report.data) for report in reports] == [
        AnalogAlert(*shared, subcode=6, value=221.5, unit=1349),
        DiscreteAlert(*shared, subcode=15, value=1),
        UpdateAlert(*shared, revision=9),
        DiagnosticAlert(*shared, subcode=1 << 1 | 1 << 31, value=1, source_block=1000),
    ]


@pytest.mark.parametrize(
    ("theirs", "data", "ours", "sample"),
    [
        (TrendType.TREND_FLOAT, [1.5], TrendKind.FLOAT, 1.5),
        (TrendType.TREND_DISCRETE, [3], TrendKind.DISCRETE, 3),
        (TrendType.TREND_BITSTRING, [0x80, 0x01], TrendKind.BIT_STRING, 1 << 0 | 1 << 15),
    ],
)
def test_a_trend_finds_its_object_also_after_that_has_moved(
    bus, library, simulator, theirs, data, ours, sample
):
    about = tag_the_block(simulator) | {"Type": theirs, "LastUpdate": time_of(77)}
    about |= {"Status": [0x80] * 16, "Data": data * 16}
    first = field.resolved().devices[0].type.layout.trends.start
    out, pv = TrendSetup(AI, 8, 1, 32000), TrendSetup(AI, 7, 1, 16000)
    for setups in ([pv, out], [out, pv]):
        for index, setup in enumerate(setups, first):
            for sub_index, member in setup.members().items():
                simulator.write(*EJA, index, member, sub_index)
        for name in ("FIELD_VAL", "OUT"):
            library.trends.put(SimpleNamespace(ParameterName=name, **about))
        (report,) = arrived(bus, 1)
        assert (report.address, report.index) == (field.TRANSMITTER, first + setups.index(out))
        assert TrendReport.unpack(report.data) == TrendReport(out, 77, (0x80,) * 16, (sample,) * 16, ours)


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


def test_work_that_waited_in_vain_is_not_done_later(monkeypatch):
    """Ctrl+C ends the wait for a long call, and the next call queues behind that."""
    thread, begun, released, done = worker.Worker(URL), threading.Event(), threading.Event(), []

    def interrupted(*_):
        begun.wait()
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(worker, "is_done_within", interrupted)
        for work in (lambda: begun.set() or released.wait(), lambda: done.append("write")):
            with pytest.raises(KeyboardInterrupt):
                thread.call(work)
    released.set()
    assert thread.call(lambda: done) == []
    thread.close()


def test_the_64_bit_assembly_is_found_in_nis_folder(library, monkeypatch, tmp_path):
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    folder = tmp_path / "National Instruments" / "NI-FBUS" / "MS .NET" / "library64"
    library.found_as = str(folder / "NationalInstruments.FieldBus.dll")
    assert "Version=16.0" in Runtime().assembly.FullName
    library.found_as = ""
    with pytest.raises(BusError, match=r"library64.*Install NI-FBUS") as caught:
        Runtime()
    assert "32" not in str(caught.value).replace(str(tmp_path), "")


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
    assert '-m pip install "pythonnet>=' in refusal(URL)


def test_the_api_is_dumped_without_a_session(library, cli):
    library.manager_runs = False
    done = cli("nifbus-api")
    assert done.status == 0 and "Assembly: NationalInstruments.Fieldbus, Version=16.0" in done.out
    assert "NationalInstruments.FieldBus.Session\n    Method Void Open()" in done.out
