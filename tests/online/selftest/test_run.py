"""What the self-test takes as evidence, and how it ends."""

import pytest

from fbconfig.errors import BusError, CancelledError, NoAnswerError
from fbconfig.library.store.library import Library
from fbconfig.online.live.audit import log_path
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.selftest.run import run_selftest
from fbconfig.progress import Progress
from fbconfig.protocol.application import LinkObject
from fbconfig.protocol.errors import Refusal
from fbconfig_drivers.simulator import SimBus, Trait
from tests.support.altered import AlteredBus
from tests.support.field import Site, reach
from tests.support.plants import Plant
from tests.support.rig import EJA, EJA_PID, FB, FSM4000, MIB, POSITIONER, ST700, Rig, bundled

DIRECTION = "local-link-direction"


def checks_of(session, **options):
    return {check.name: check for check in run_selftest(session, **options).checks}


def with_result(checks, result):
    return {name for name, check in checks.items() if check.result.value == result}


def altered(**types):
    return AlteredBus(Rig(**types).segment)


def test_our_own_download_is_no_evidence_with_or_without_the_audit_log():
    plant = Plant.running()
    logged = checks_of(plant.session())
    log_path().unlink()
    elsewhere = checks_of(plant.session())
    for checks in (logged, elsewhere):
        assert {DIRECTION, "link-vcr-index"} <= with_result(checks, "untested")
        assert with_result(checks, "fails") == set()
    assert "audit log shows that fbconfig wrote" in logged[DIRECTION].message
    assert "schedule version shows that fbconfig wrote" in elsewhere[DIRECTION].message
    assert "may be fbconfig's" in elsewhere[DIRECTION].message
    assert not log_path().exists()


@pytest.mark.parametrize(("version", "result"), [(0, "untested"), (1, "holds"), (40_000, "holds")])
def test_a_device_that_publishes_nothing_is_told_by_its_exact_version(version, result):
    rig = Rig(FV=POSITIONER)
    rig.wire("FV.PID1.OUT", "FV.AO1.CAS_IN")
    rig.start("FV.PID1")
    rig.bus.write(0x14, MIB, rig.device("FV").type.layout.block_schedule.start, version.to_bytes(2))
    assert checks_of(AlteredBus(rig.segment).session())[DIRECTION].result.value == result


def test_a_reversed_link_fails_whoever_wrote_it():
    rig = Rig(FV=POSITIONER)
    rig.add_link(rig.device("FV"), LinkObject.local(rig.index("FV.PID1.OUT"), rig.index("FV.AO1.CAS_IN")))
    assert with_result(checks_of(AlteredBus(rig.segment).session()), "fails") == {DIRECTION}


def test_nothing_fails_on_the_bundled_types():
    checks = checks_of(altered(A=ST700, B=FSM4000, C=EJA_PID).session())
    assert with_result(checks, "fails") == set()
    assert checks["action-object-size"].message == "A: Action objects have 7 bytes, as expected."


def test_a_clock_that_was_never_set_proves_nothing():
    bus = altered(FT=EJA)
    for address in (0x10, 0x14):
        bus.alter(address, MIB, 262, lambda _: (32_000 * 3600).to_bytes(8))
    check = checks_of(bus.session())["time-epoch"]
    assert (check.result.value, "not set" in check.message) == ("untested", True)


def test_what_builds_on_a_failed_directory_is_untested():
    bus = altered(FT=EJA)
    bus.alter(0x14, FB, 256, lambda data: data[:20])
    checks = checks_of(bus.session())
    assert with_result(checks, "fails") == {"function-block-directory"}
    assert checks["views"].message == "FT: It builds on function-block-directory, which fails."


def test_a_denied_connection_is_not_tried_for_each_check():
    bus, asked = altered(FT=EJA), []
    bus.alter(0x14, FB, None, asked.append)
    bus.refuse(0x14, FB, None, Refusal.CONNECTION_DENIED)
    checks = checks_of(bus.session())
    assert len(asked) == 2 and "denies the connection" in checks["bit-order"].message


def test_a_device_that_falls_silent_is_left_and_the_others_are_tested():
    def silent(_):
        raise NoAnswerError("No answer.")

    bus = altered(FT=EJA, FV=POSITIONER)
    bus.alter(0x14, FB, None, silent)
    checks = checks_of(bus.session())
    assert with_result(checks, "fails") == set()
    assert checks["bit-order"].message.endswith("reads as Auto. Not all of it was tested on 1 node.")


def test_a_lost_bus_fails_no_assumption():
    def cut(*_):
        bus.live_list = cut
        raise BusError("The cable is cut.")

    bus = altered(FT=EJA)
    bus.alter(0x14, FB, None, cut)
    results = run_selftest(bus.session())
    assert results.bus_failure == "The cable is cut."
    assert [check.name for check in results.checks if check.result.value == "fails"] == []


def test_the_time_limit_ends_a_long_test_and_says_how_far_it_came():
    bus = SimBus(Rig(PT=ST700).segment, timed=True)
    results = run_selftest(Session(bus, bundled()), seconds=30)
    sizes = next(check for check in results.checks if check.name == "parameter-sizes")
    assert 30 <= results.seconds < 31 and bus.writes == 0
    assert [seen.result.value for seen in sizes.evidence][-2:] == ["untested", "holds"]
    assert "time for the test ran out" in sizes.evidence[-2].text


def test_it_can_be_cancelled():
    progress = Progress(lambda *_: progress.cancel())
    with pytest.raises(CancelledError):
        run_selftest(altered(FT=EJA).session(), progress)


def test_the_real_vendors_cff_is_compared(vendor, cli):
    assert cli("library", "add", vendor).status == 0
    library = Library()
    key = next(each.key for each in library.list() if each.key.startswith("004745"))
    checks = checks_of(Session(Rig(library=library, FV=key).bus, library))
    assert with_result(checks, "fails") == set()
    assert f"agree with the CFF {key}" in checks["cff"].message


def test_with_no_device_at_a_permanent_address_the_checks_say_so():
    checks = checks_of(altered(factory=True, FV=POSITIONER).session())
    assert checks["trend-sizes"].message == "No device with a permanent address could be read."


def test_a_device_without_a_server_vcr_is_not_given_one():
    site = Site(traits=[Trait.SERVER_VCR, Trait.DENIED_CONNECTION])
    checks = checks_of(site.session)
    assert site.bus.writes == 0 and "none can be written" in str(checks["bit-order"].evidence)


@pytest.mark.parametrize(
    ("way", "traits", "holding"),
    [
        ("tcp", [Trait.PAD_BYTES, Trait.BUSY], {"fda-pad-bits", "management-sizes", "alert-sizes", "views"}),
        (
            "hse",
            [Trait.BIT_STRING_TREND, Trait.DIAGNOSTIC_ALERTS],
            {"fda-address", "alert-sizes", "trend-sizes"},
        ),
        ("nifbus", [], {"management-directories", "time-epoch"}),
        ("nifbus by name", [], {"bit-order", "parameter-sizes"}),
    ],
)
def test_awkward_interfaces_fail_no_assumption(way, traits, holding, monkeypatch):
    with reach(way, Site(traits=traits).bus, monkeypatch) as bus:
        checks = checks_of(Session(GuardedBus(bus), bundled()))
    has_more_than_its_cff = Trait.DIAGNOSTIC_ALERTS in traits
    assert with_result(checks, "fails") == ({"cff"} if has_more_than_its_cff else set())
    assert holding <= with_result(checks, "holds")
    assert ("refusal-codes" in with_result(checks, "holds")) == (way in ("tcp", "hse"))
