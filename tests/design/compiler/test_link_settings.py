from dataclasses import replace

import pytest

from fbconfig.design.compiler.link_settings import (
    USUAL_TIMING,
    LinkSettings,
    link_settings,
    slowest,
    with_link_master,
    with_overrides,
)
from fbconfig.errors import InputError
from fbconfig.library.model import Timing
from fbconfig.project.model import Device, Network, Segment
from tests.support.projects import EJA, POSITIONER
from tests.support.segments import resolved


def at(*addresses):
    return Segment("S", devices=tuple(Device(f"D{address}", EJA, address) for address in addresses))


def test_the_example_of_the_eja_manual():
    capabilities = [(4, 3, 4), (8, 6, 8), (10, 3, 12), (20, 5, 10)]
    assert slowest(Timing(*figures) for figures in capabilities) == Timing(20, 6, 12)


def test_a_device_that_gives_no_figures_counts_as_slow():
    assert slowest([Timing(4, 3, 4), Timing()]) == slowest([]) == USUAL_TIMING


def test_a_response_delay_beyond_its_range_lengthens_the_slots():
    assert slowest([Timing(4, 22, 4)]) == Timing(8, 11, 4)


def test_the_unpolled_range_lies_between_link_masters_and_basic_devices():
    segment = replace(at(0xF5), devices=(*at(0xF5).devices, Device("M", POSITIONER, 0x15, link_master=True)))
    assert link_settings(resolved(segment)) == LinkSettings(8, 3, 6, 0x1A, 0xF1 - 0x1A)


@pytest.mark.parametrize(
    "addresses", [(), (0x14,), (0xF7,), (0x20, 0x80, 0xE0), (0, 0xFC, None), range(0x14, 0xF8, 3)]
)
def test_every_device_and_the_default_addresses_are_polled(addresses):
    settings = link_settings(resolved(at(*addresses)))
    assert not set(settings.unpolled) & {*addresses, 0x10, 0xF7, 0xF8}
    assert 0x14 <= settings.first_unpolled <= 0xF7


def test_an_override_wins_and_can_be_taken_back():
    segment = with_overrides(at(0xF5), {"slot_time": 10, "first_unpolled": 0x25})
    assert link_settings(resolved(segment)) == LinkSettings(10, 3, 4, 0x25, 0xF1 - 0x25)
    assert with_overrides(segment, {"slot_time": None, "first_unpolled": None}) == at(0xF5)
    with pytest.raises(InputError, match="from 1 to 11, not 12"):
        with_overrides(segment, {"response_delay": 12})


def test_a_basic_device_is_no_longer_the_primary():
    segment = Segment(
        "S", devices=(Device("M", POSITIONER, 0x15, link_master=True),), network=Network(primary="M")
    )
    assert with_link_master(segment, "M", False).network == Network()
