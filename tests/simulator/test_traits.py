"""The awkward traits, seen from the bus."""

import pytest

from fbconfig.errors import InputError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import INTERFACE_ADDRESS, SmState
from fbconfig.protocol.errors import Refusal
from fbconfig_drivers.simulator import STRICT, Trait
from fbconfig_drivers.simulator.driver import open_bus
from tests import DATA
from tests.support.rig import MIB, POSITIONER, Rig, refusal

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
    assert row in (DATA.parents[1] / "docs" / "simulator.md").read_text("utf-8")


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
