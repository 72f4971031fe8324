"""The link's timers: what is found, what is set, and what is said when an address times out."""

import re

import pytest

from fbconfig.errors import InputError, NoAnswerError, RefusedError
from fbconfig.online.change.executor import execute
from fbconfig.online.commissioning.addressing import give_identity
from fbconfig.online.commissioning.timers.checks import check_timers, probe_round
from fbconfig.online.commissioning.timers.reading import read_timers
from fbconfig.online.commissioning.timers.settings import parse_assignments
from fbconfig.online.live.audit import read_log
from fbconfig.online.maintenance.objects.timers import plan_timers
from fbconfig.protocol.errors import Refusal
from fbconfig_drivers.simulator import Trait
from tests.support.altered import AlteredBus, patched
from tests.support.field import Site
from tests.support.rig import EJA, EJA_PID, MIB, Rig

INTERFACE, MASTER, BASIC = 0x10, 0x14, 0x15


@pytest.fixture
def bus():
    return AlteredBus(Rig(masters=["LM"], LM=EJA_PID, PT=EJA).segment)


def problems(bus):
    return [(each.is_error, str(each)) for each in check_timers(read_timers(bus.session()))]


def set_timers(session, *texts, only=None):
    change = plan_timers(session, parse_assignments(texts), only)
    execute(change)
    return change


def test_the_manuals_values_are_read_and_pass(bus):
    master = read_timers(bus.session()).nodes[1].values
    names = ("min-delegation-time", "token-hold-time", "token-rotation-time", "maintenance-hold-time")
    assert [master[name] for name in (*names, "time-distribution-period")] == [100, 300, 4096, 400, 5000]
    assert problems(bus) == []


def test_the_interoperability_values_of_another_manual_can_be_set_and_pass(bus):
    timers = "T1=15s T2=90s T3=45s token-hold-time=282 token-rotation-time=60s clock-interval=10s"
    set_timers(bus.session(), *timers.split())
    held = [int.from_bytes(bus.read(BASIC, MIB, index)) for index in (259, 260, 261)]
    assert held == [480_000, 2_880_000, 1_440_000] and problems(bus) == []
    assert bus.read(MASTER, MIB, 363).hex() == "000064011aea6001900000138800081770"
    assert ("LM T3", "15 s", "45 s") in [(each.what, each.old, each.new) for each in read_log()]
    assert set_timers(bus.session(), *timers.split()).writes == {}


@pytest.mark.parametrize(
    ("address", "index", "start", "data", "is_error", "words"),
    [
        (INTERFACE, 261, 0, "00007d00", True, "T3 is 1 s, .* 11.7 s for 233 free addresses.*T3=15s with"),
        (BASIC, 259, 0, "00000000", True, "PT: T1 is 0"),
        (BASIC, 260, 0, "00075300", False, "PT: T2 is 15 s and T3 is 15 s"),
        (MASTER, 363, 9, "00000000", True, "time-distribution-period is 0"),
        (MASTER, 363, 3, "0020", True, "for 32 octet times, but none gets it for less than 100"),
        (MASTER, 363, 7, "0200", False, "LM: maintenance-hold-time is 512 octet times here and 400"),
        (BASIC, 266, 0, "33", False, "0x33, is not on the live list"),
        (BASIC, 267, 0, "00", False, "Nobody has sent it the time"),
        (INTERFACE, 338, 0, "0fff", True, r"T3 is 15 s, .* 2686\.\d s .* T3=3359s T2=3600s"),
    ],
)
def test_a_wrong_timer_is_found(bus, address, index, start, data, is_error, words):
    bus.alter(address, MIB, index, patched(start, bytes.fromhex(data)))
    first_is_error, text = problems(bus)[0]
    assert first_is_error == is_error and re.search(words, text), text


def test_a_rotation_time_that_the_nodes_can_exceed_is_set_with_a_warning(bus):
    change = set_timers(bus.session(), "token-rotation-time=200ms")
    assert change.warnings[0].startswith("INTERFACE, LM: The token should go round in 200 ms, but 3 nodes")


def test_unpolled_addresses_shorten_the_round_of_probes(bus):
    bus.alter(INTERFACE, MIB, 338, lambda data: patched(8, [186])(patched(4, [37])(data)))
    assert probe_round(read_timers(bus.session())).addresses == 233 - 186


def test_a_node_that_keeps_its_timers_is_named_and_costs_no_other(bus):
    bus.refuse(MASTER, MIB, None, Refusal.DENIED)
    assert "LM: Not all of its timers were read" in problems(bus)[0][1]
    change = set_timers(bus.session(), "T1=4s")
    assert list(change.writes) == ["INTERFACE", "PT"] and "LM is not set" in change.warnings[0]


@pytest.mark.parametrize(
    ("texts", "words"),
    [
        (["T3=45"], "needs its unit"),
        (["T3"], "has no value"),
        (["T4=1s"], 'No timer is called "T4"'),
        (["T3=0s"], "from 0.1 s to 3600 s"),
        (["T3=1s", "t3=2s"], "given twice"),
        (["clock-interval=1.5s"], "in whole steps"),
        (["time-distribution-period=60s"], "from 500 ms to 5000 ms"),
        (["time-publisher=16"], "read-only"),
        (["token-hold-time=nan"], "can be set from"),
        (["min-delegation-time=500"], "none gets it for less than 500"),
    ],
)
def test_bad_values_are_refused(bus, texts, words):
    with pytest.raises(InputError, match=words):
        set_timers(bus.session(), *texts)
    assert bus.writes == 0


def test_one_node_can_be_named(bus):
    assert list(set_timers(bus.session(), "T3=20s", only="0x10").writes) == ["INTERFACE"]
    with pytest.raises(RefusedError, match="PT does not give token-hold-time"):
        set_timers(bus.session(), "token-hold-time=400", only="PT")


def test_setting_timers_leaves_a_running_loop_alone():
    site = Site()
    site.download()
    change = set_timers(site.session, "T3=20s", "token-hold-time=400", "time-distribution-period=1s")
    assert change.effects() == [] and site.controls()


def test_a_short_t3_is_named_when_an_address_times_out_and_its_fix_works():
    site = Site(traits=[Trait.SHORT_T3])
    device = site.segment.device("FT-101")
    with pytest.raises(NoAnswerError, match=r"T3 is 1 s, but the LAS's round of probes") as caught:
        give_identity(site.session, device.device_id, "FT-9", 0x30)
    set_timers(site.session, re.search(r"T3=\w+", str(caught.value))[0])
    assert give_identity(site.session, device.device_id, "FT-9", 0x30).address == 0x30
