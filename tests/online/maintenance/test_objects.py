"""Objects by their index: what is shown, what is written, and what that does to a running valve."""

import pytest

from fbconfig.errors import BusError, InputError, NoAnswerError, RefusedError
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.change.executor import execute
from fbconfig.online.live.audit import read_log
from fbconfig.online.live.live_list import device_named
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.objects.catalogue import catalogue
from fbconfig.online.maintenance.objects.reading import find_place, find_places, read_place
from fbconfig.online.maintenance.objects.writing import plan_object_write
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import Refusal
from tests.support.altered import AlteredBus
from tests.support.faulty import FaultyBus
from tests.support.field import Site
from tests.support.rig import EJA_PID, FB, MIB, Rig


@pytest.fixture
def bench():
    """The indices in these tests are those of the EJA's manual."""
    return AlteredBus(Rig(PT=EJA_PID).segment)


def running():
    site = Site()
    site.download()
    assert site.controls()
    return site


site = pytest.fixture(running, name="site")
untouched = pytest.fixture(running, name="untouched", scope="module")


def place_of(session, device, index, vfd=MIB):
    return find_place(device_named(session, device), vfd, index)


def plan(session, device, index, value, vfd=MIB):
    return plan_object_write(session, place_of(session, device, index, vfd), value)


def valve(site):
    values = site.segment.device("FV-101").block("AO1").values
    return Mode(values["MODE_BLK"]["ACTUAL"]), values["OUT"]["VALUE"]


def test_the_manuals_indices_have_the_manuals_names_and_values(bench):
    session = bench.session()
    names = {index: known.name for index, known in catalogue(device_named(session, "PT"), MIB).items()}
    assert [names[i] for i in (299, 366, 373, 377)] == [
        "VCR 7",
        "MAX_TOKEN_HOLD_TIME_ARRAY",
        "LINK_SCHEDULE_ACTIVATION",
        "LAS schedule 1",
    ]
    assert read_place(place_of(session, "PT", "363")).parts["time distribution period"] == "5000"
    assert read_place(place_of(session, "0x14", "363.3")).text == "300"
    assert place_of(session, "PT", "link object 1", FB).index == 30000
    assert read_place(place_of(session, "PT", "4005", FB)).parts["NORMAL"] == "Auto"


def test_every_known_object_takes_back_what_is_shown_of_it(bench):
    device, count = device_named(bench.session(), "PT"), 0
    for vfd in (MIB, FB):
        for index, known in catalogue(device, vfd).items():
            if (known.form and known.form.parse) or (known.form and known.form.members):
                data = bench.read(0x14, vfd, index)
                if "TIME" not in known.name or known.form.members:
                    assert (
                        known.form.bytes_of(known.form.text(data), bytes(len(data)))[: known.form.size]
                        == data[: known.form.size]
                    ), known.name
                    count += 1
    assert count > 60


def test_an_index_can_be_read_where_the_directory_cannot(bench):
    bench.alter(0x14, MIB, 256, lambda data: data[:3])
    places = find_places(device_named(bench.session(), "PT"), MIB, "260-261")
    assert [(p.name, read_place(p).text) for p in places] == [("", "0x001D4C00"), ("", "0x00075300")]


@pytest.mark.parametrize(
    ("index", "value", "vfd", "written", "data"),
    [
        ("T3", "45 s", MIB, 261, "0015f900"),
        ("0x105", "0x00 15 F9 00", MIB, 261, "0015f900"),
        ("367", "link master", MIB, 367, "02"),
        ("369", "slot_time=8; First unpolled=0x30", MIB, 369, "000804053000000cba02010004"),
        ("369.1", "8", MIB, 369, "000804052500000cba02010004"),
        ("30000", "vcr=299; service=6", FB, 30000, "0000012b00000600"),
        ("32000", "block index=4000; interval=1 s", FB, 32000, "0fa000000000007d00"),
    ],
)
def test_a_value_reaches_the_device_and_the_audit_log(bench, index, value, vfd, written, data):
    execute(plan(bench.session(), "PT", index, value, vfd))
    assert bench.read(0x14, vfd, written).hex().startswith(data)
    assert f"(index {written}" in read_log()[-1].what and read_log()[-1].result == "done"


@pytest.mark.parametrize(
    ("index", "value", "words"),
    [
        ("T3", "45000", "needs its unit"),
        ("T3", "0x0001", "needs its unit"),
        ("T3", "-1 s", "does not fit"),
        ("T4", "1 s", 'has no object "T4"'),
        ("70000", "1", "from 0 to 65535"),
        ("261.0", "1", "sub-index is from 1"),
        ("259-261", "1 s", "several objects"),
        ("369", "slot tim=8", "slot time"),
        ("369", "slot time=8; slot time=9", "given twice"),
        ("369", "response delay=300", "response delay: .*300 does not fit"),
        ("369", "8", "13 bytes in hex"),
        ("371", "0x00", "8 bytes in hex"),
        ("377", "7", "cannot be read, so it takes only bytes"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(bench, index, value, words):
    with pytest.raises(InputError, match=words):
        plan(bench.session(), "PT", index, value)
    assert bench.writes == 0


def test_the_end_of_a_longer_record_is_kept(bench):
    bench.alter(0x14, MIB, 369, lambda data: data + b"\xab")
    written = []
    bench.write = lambda *request: written.append(request[3])
    with pytest.raises(RefusedError, match="was accepted, but reads back as slot time=4095"):
        execute(plan(bench.session(), "PT", "369", "slot time=8"))
    assert written == [bytes.fromhex("000804052500000cba02010004ab")]


def test_a_refusal_and_a_missing_object_are_named(bench):
    with pytest.raises(RefusedError, match=r"CURRENT_LINK_SETTING \(index 368 .* read-only"):
        execute(plan(bench.session(), "PT", "368", "slot time=8"))
    with pytest.raises(RefusedError, match="no such object"):
        plan(bench.session(), "PT", "999", "0x01")


def test_without_its_blocks_a_device_takes_only_harmless_writes(bench):
    bench.refuse(0x14, FB, None, Refusal.DENIED)
    execute(plan(bench.session(), "PT", "T3", "20 s"))
    with pytest.raises(RefusedError, match="cannot tell which valves"):
        plan(bench.session(), "PT", "VCR 9", "role=0")


@pytest.mark.parametrize(("fault", "is_done"), [("lost answer", True), ("lost request", False)])
def test_a_write_without_an_answer_is_read_back_and_never_repeated(fault, is_done):
    site = Site()
    site.bus = site.session.bus._inner = FaultyBus(site.segment)
    change = plan(site.session, "FT-101", "T3", "20 s")
    site.bus.fault = lambda _, is_write: is_write and fault
    if is_done:
        execute(change)
    else:
        with pytest.raises(NoAnswerError, match="may have taken effect"):
            execute(change)
    assert len(site.bus.written) == 1


@pytest.mark.parametrize(
    ("device", "index", "value", "vfd"),
    [
        ("FV-101", "link object 1", "stale limit=9", FB),
        ("FT-101", "link object 1", "service=0", FB),
        ("FT-101", "VCR 5", "role=0", MIB),
        ("FT-101", "block start 1", "offset=10 ms", MIB),
        ("FT-101", "MACROCYCLE_DURATION", "2 s", MIB),
        ("FT-101", "VERSION_OF_SCHEDULE", "0", MIB),
        ("FT-101", "4000.8", "2 s", FB),
        ("FT-101", "372", "0x00000101014901", MIB),
        ("0x10", "LINK_SCHEDULE_ACTIVATION", "0", MIB),
    ],
)
def test_what_could_move_a_running_valve_needs_consent(untouched, device, index, value, vfd):
    before = untouched.bus.writes
    with pytest.raises(WouldMoveError, match=r"FY-101 may move, because .* is written by hand"):
        execute(plan(untouched.session, device, index, value, vfd))
    assert untouched.bus.writes == before


def test_timers_and_tuning_need_no_consent_and_stop_nothing(site):
    before = site.bus.writes
    execute(plan(site.session, "FV-101", "T3", "20 s"))
    execute(plan(site.session, "FV-101", "FIC-101.GAIN", "0x3F400000", FB))
    assert (
        site.bus.writes == before + 2 and site.segment.device("FV-101").block("PID1").values["GAIN"] == 0.75
    )


def test_a_block_parameter_goes_the_way_of_write(site):
    with pytest.raises(WouldMoveError, match="action of FIC-101 is reversed"):
        execute(plan(site.session, "FV-101", "FIC-101.CONTROL_OPTS", "Direct acting", FB))
    with pytest.raises(RefusedError, match="read-only"):
        plan(site.session, "FT-101", "4001", "7", FB)
    with pytest.raises(InputError, match="as a whole"):
        plan(site.session, "FT-101", "4002.1", "7", FB)


def test_a_wire_cut_by_hand_leaves_the_valve_where_it_was(site):
    position = valve(site)[1]
    execute(plan(site.session, "FT-101", "link object 1", "service=0", FB), consent=Consent.LEAVE_MANUAL)
    site.segment.advance(30)
    assert valve(site) == (Mode.Man, pytest.approx(position, abs=0.1))


def test_with_moves_allowed_the_loop_closes_again(site):
    execute(plan(site.session, "FT-101", "block start 1", "offset=1 ms"), consent=Consent.ALLOW_MOVES)
    assert site.controls(120) and valve(site)[0] == Mode.Cas


def test_an_object_that_changes_after_the_plan_is_not_written_and_no_valve_is_held(site):
    change = plan(site.session, "FT-101", "block start 1", "offset=1 ms")
    execute(plan(site.session, "FT-101", "block start 1", "offset=2 ms"), consent=Consent.ALLOW_MOVES)
    before = site.bus.writes
    with pytest.raises(RefusedError, match="has changed since the plan"):
        execute(change, consent=Consent.ALLOW_MOVES)
    assert site.bus.writes == before


def test_a_cut_at_the_write_leaves_the_valve_held_and_says_so(site):
    faulty = site.session.bus._inner = FaultyBus(site.segment)
    change, position = plan(site.session, "FT-101", "link object 1", "service=0", FB), valve(site)[1]
    faulty.fault = lambda *_: "cut" if any(each[2] == 30000 for each in faulty.written) else None
    with pytest.raises(BusError, match="recover"):
        execute(change, consent=Consent.ALLOW_MOVES)
    site.segment.advance(10)
    assert valve(site) == (Mode.Man, pytest.approx(position, abs=0.1))


def test_a_valve_that_an_operator_takes_over_after_the_plan_stops_the_write(site):
    change = plan(site.session, "FT-101", "block start 1", "offset=1 ms")
    execute(plan(site.session, "FV-101", "FY-101.MODE_BLK", "Man", FB))
    before = site.bus.writes
    with pytest.raises(RefusedError, match="FY-101 has changed since the plan"):
        execute(change, consent=Consent.ALLOW_MOVES)
    assert site.bus.writes == before


def test_the_plan_goes_by_the_devices_as_they_are_now():
    site = Site()
    stale = Session(site.session.bus, site.session.library)
    assert stale.blocks()
    site.download()
    assert site.controls()
    assert plan(stale, "FV-101", "link object 1", "stale limit=9", FB).risks == [
        "FY-101 may move, because FV-101 link object 1 is written by hand."
    ]
