"""The awkward traits, seen from the bus."""

import pytest

from fbconfig.errors import InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import INTERFACE_ADDRESS, SmState
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError, Refusal
from fbconfig.protocol.standard import BlockError
from fbconfig.protocol.vcr import VcrRole
from fbconfig_drivers.simulator import STRICT, Trait
from fbconfig_drivers.simulator.driver import open_bus
from tests import DATA
from tests.support.rig import (
    AI,
    EJA,
    EJA_PID,
    FB,
    FSM4000,
    MIB,
    POSITIONER,
    Controller,
    Rig,
    refusal,
    scale,
)

INTERFACE_T3 = 261


def traits_of(query):
    with open_bus(f"sim:?type={POSITIONER}{query}", BusOptions()) as bus:
        return bus.segment.link.traits


def test_the_url_chooses_the_traits():
    assert traits_of("") == set()
    assert traits_of("&strict=1") == STRICT
    assert traits_of("&trait=short-t3") == {Trait.SHORT_T3}
    assert traits_of("&strict=1&trait=short-t3") == STRICT | {Trait.SHORT_T3}
    with pytest.raises(InputError, match=r"no trait 'short-t4'.*short-t3"):
        traits_of("&trait=short-t4&trait=short-t3")


@pytest.mark.parametrize("trait", Trait)
def test_the_manual_lists_each_trait(trait):
    row = f"| `{trait.value}` | {'yes' if trait in STRICT else 'no'} |"
    assert row in (DATA.parents[1] / "docs/reference/simulator.md").read_text("utf-8")


def test_an_address_is_set_only_once_t3_outlasts_the_round_of_probes():
    rig = Rig(factory=True, traits=[Trait.SHORT_T3], FV=POSITIONER)
    bus, device = rig.bus, rig.device("FV")
    if device.state is SmState.OPERATIONAL:
        bus.clear_address(device.address, device.device_id, device.tag)
    if device.tag:
        bus.clear_tag(device.address, device.device_id, device.tag)
    assert bus.read(INTERFACE_ADDRESS, MIB, INTERFACE_T3) == (32_000).to_bytes(4)
    request = (device.address, device.device_id, "FV-1", 0x20)
    assert refusal(bus.assign, *request) is Refusal.NO_ANSWER_TO_SET_ADDRESS
    assert (device.tag, device.state) == ("FV-1", SmState.INITIALIZED)
    bus.write(INTERFACE_ADDRESS, MIB, INTERFACE_T3, (480_000).to_bytes(4))
    bus.assign(*request)
    assert bus.identify(0x20).tag == "FV-1"


def state_of(rig, block=AI):
    rig.advance(2)
    return rig.get(f"{block}.MODE_BLK.ACTUAL"), bool(rig.get(f"{block}.BLOCK_ERR") & BlockError.CONFIGURATION)


RUNNING, STUCK = (Mode.Auto, False), (Mode.OOS, True)


def measuring(kind, *traits):
    """An AI with a start and good settings. Nobody has written its period."""
    rig = Rig(traits=traits, FT=kind)
    rig.enters_periods = False
    unit = rig.device("FT").sensor(1).unit
    rig.run_block(AI, CHANNEL=1, L_TYPE=2, XD_SCALE=scale(10, unit), ALERT_KEY=1)
    return rig


@pytest.mark.parametrize(("kind", "traits"), [(FSM4000, []), (EJA, [Trait.ZERO_PERIODS])])
def test_a_block_does_not_run_until_its_period_is_written(kind, traits):
    """FSM4000 manual, 4.14 and 4.18.2."""
    rig = measuring(kind, *traits)
    assert rig.bus.read(0x14, FB, rig.index(AI), 8) == bytes(4)
    assert state_of(rig) == STUCK
    rig.enter_period(AI, 500)
    assert state_of(rig) == RUNNING


def test_a_fixed_period_is_read_only_and_stops_nothing():
    rig = measuring(EJA, Trait.FIXED_PERIODS)
    assert refusal(rig.enter_period, AI, 500) is Refusal.NEVER_WRITABLE
    assert state_of(rig) == RUNNING


def test_the_ejas_pid_takes_its_time_step_from_the_header():
    """EJA manual, A4.5.1: 2 x 10 % x dT / 10 s in each execution."""
    steps = []
    for period_ms in (1000, 500):
        rig = Controller(EJA_PID)
        rig.enter_period(rig.PID, period_ms)
        first, second = rig.cycles(2, SP={"VALUE": 60})
        steps.append(second - first)
    assert steps == pytest.approx([2, 1])


@pytest.mark.parametrize("retagged", ["block", "device"])
def test_after_a_new_tag_a_block_runs_on_but_cannot_start_until_its_start_is_written(retagged):
    rig = measuring(EJA, Trait.STALE_SCHEDULE)
    device = rig.device("FT")
    assert state_of(rig) == RUNNING
    if retagged == "block":
        rig.target("FT.AI2", Mode.OOS)
        rig.bus.write(0x14, FB, rig.index("FT.AI2"), b"OTHER".ljust(32), 1)
    else:
        rig.bus.clear_address(0x14, device.device_id, "FT")
        rig.bus.clear_tag(device.address, device.device_id, "FT")
        rig.bus.assign(device.address, device.device_id, "NEW", 0x14)
    assert state_of(rig) == RUNNING
    rig.set(AI, Mode.Auto)
    assert state_of(rig) == STUCK
    rig.start(AI, 0)
    assert state_of(rig) == RUNNING


def test_settings_of_a_resource_block_need_oos_but_its_commands_do_not():
    rig = Rig(traits=[Trait.STOPPED_SETTINGS], FV=POSITIONER)
    assert rig.refusal("FV.RB.SHED_RCAS", 1000) is Refusal.WRONG_MODE
    rig.set("FV.RB", STRATEGY=4, SET_FSTATE=1)
    rig.set("FV.RB", Mode.Auto, SHED_RCAS=1000)
    assert (rig.get("FV.RB.SHED_RCAS"), rig.get("FV.RB.STRATEGY")) == (1000, 4)


def test_a_rounded_float_reads_a_last_bit_off_and_may_be_written_back():
    rig = Rig(traits=[Trait.ROUNDED_FLOATS], FV=POSITIONER)
    rig.put("FV.PID1.GAIN", 2.0)
    assert rig.bus.read(0x14, FB, rig.index("FV.PID1.GAIN")).hex() == "40000001"
    rig.put("FV.PID1.GAIN", rig.get("FV.PID1.GAIN"))
    assert rig.device("FV").block("PID1").values["GAIN"] == 2


def test_function_blocks_are_served_only_through_a_server_vcr():
    rig = Rig(traits=[Trait.DENIED_CONNECTION], FV=POSITIONER, FT=EJA)
    assert rig.bus.read(0x15, FB, 256)
    assert refusal(rig.bus.read, 0x14, FB, 256) is Refusal.CONNECTION_DENIED
    rig.add_vcr(rig.device("FV"), VcrRole.SERVER, 0xF7)
    assert rig.bus.read(0x14, FB, 256)


def test_an_interface_that_writes_the_server_vcr_takes_a_free_entry():
    rig = Rig(traits=[Trait.SERVER_VCR], FV=POSITIONER)
    rig.bus.read(0x14, FB, 256)
    assert [entry.role for entry in rig.device("FV").vcrs.entries[:3]] == [0x32, 0x32, 0]


def test_a_busy_interface_refuses_in_spells_with_each_of_its_errors():
    rig, refused = Rig(traits=[Trait.BUSY], FT=EJA), []
    for _ in range(200):
        try:
            rig.bus.identify(0x14)
        except DeviceError as error:
            refused.append((error.error_class, error.code))
    assert set(refused) == {(4, 2), (10, 1), (10, 2), (10, 3)}
    assert len(refused) < 20


def test_bare_errors_have_rare_codes_and_no_text():
    rig = Rig(traits=[Trait.BARE_ERRORS], FT=EJA)
    assert refusal(rig.bus.clear_address, 0x14, "another", "FT") is Refusal.ID_NOT_ITS_OWN
    with pytest.raises(DeviceError) as caught:
        rig.put(f"{AI}.L_TYPE", 9)
    assert caught.value.text == ""


def test_only_an_awkward_device_takes_a_publishers_address_of_no_node():
    kind, awkward = Rig(FV=POSITIONER), Rig(traits=[Trait.NODELESS_PUBLISHERS], FV=POSITIONER)
    assert refusal(kind.add_vcr, kind.device("FV"), VcrRole.PUBLISHER, 0x0140) is Refusal.EXCEEDS_LIMIT
    assert awkward.add_vcr(awkward.device("FV"), VcrRole.PUBLISHER, 0x0140)
