"""Commissioning, on the simulator."""

from dataclasses import replace

import pytest

from fbconfig.design.compiler.link_settings import link_settings
from fbconfig.errors import BusError, InputError, NoAnswerError, RefusedError
from fbconfig.online.change.effects import Consent
from fbconfig.online.commissioning import addressing
from fbconfig.online.commissioning.commission import plan_commission
from fbconfig.online.commissioning.link_masters import chosen_settings
from fbconfig.online.commissioning.plan import Request
from fbconfig.online.live.audit import read_log
from fbconfig.protocol.bus import SmState
from tests.support import field
from tests.support.commissioning import commission
from tests.support.field import FLOW_LOOP, Site, transmitters


def places(site):
    return {device.device_id: (device.tag, device.address) for device in site.segment.devices}


def by_id(site):
    return {each.device.tag: site.segment.device(each.device.tag).device_id for each in site.resolved.devices}


def as_planned(site):
    ids = by_id(site)
    return places(site) == {ids[each.tag]: (each.tag, each.address) for each in site.resolved.segment.devices}


def test_devices_as_shipped_are_assigned_and_a_second_run_writes_nothing():
    site = Site(factory=True)
    outcome = commission(site.session, site.resolved)
    assert (outcome.problems, set(outcome.devices)) == ([], {"FT-101", "FV-101"})
    assert as_planned(site) and "60 s" in outcome.notices[-1]
    valve, wanted = site.segment.device("FV-101"), chosen_settings(link_settings(site.resolved))
    assert valve.master.active and site.segment.las is site.segment.interface
    assert (
        chosen_settings(valve.master.settings) == chosen_settings(site.segment.las.master.settings) == wanted
    )
    assert len(read_log()) == site.bus.writes
    writes = site.bus.writes
    assert commission(site.session, site.resolved).steps == []
    assert site.bus.writes == writes
    site.download()
    assert site.controls()


def test_a_preview_writes_nothing():
    site = Site(factory=True, read_only=True)
    steps = plan_commission(site.session, site.resolved).change.steps
    assert "FT-101: 5945430003SIM00001, PT1001 at 0xF5, gets this tag and address 0xF5." in steps
    assert "FV-101: restarts as a link master." in steps
    with pytest.raises(RefusedError, match="visitor mode"):
        commission(site.session, site.resolved)
    assert site.bus.writes == 0


def test_two_alike_at_one_factory_address_are_not_guessed():
    site = Site(transmitters(0xF4, 0xF5), factory=True)
    before, ids = places(site), by_id(site)
    assert sorted(before.values()) == [("PT1001", 0xF5), ("PT1001", 0xF8)]
    outcome = commission(site.session, site.resolved)
    assert places(site) == before and outcome.problems[0].startswith("T-1, T-2 are not")
    assert all(text in outcome.problems[0] for text in ("--assign TAG=ID", *ids.values()))
    # Naming one leaves one choice for the other, whose address the first still has.
    assert commission(site.session, site.resolved, Request({"T-2": ids["T-2"]})).problems == []
    assert as_planned(site)


def test_more_devices_than_default_addresses():
    site = Site(transmitters(*range(0xEE, 0xF7)), factory=True)
    assert len(site.bus.live_list()) == 1 + 1 + 4
    assert "more devices may be waiting" in commission(site.session, site.resolved).notices[0]
    assert commission(site.session, site.resolved, Request(by_id(site))).problems == []
    assert as_planned(site)


def test_no_device_is_sent_off_the_list_when_the_default_addresses_are_taken():
    site = Site(factory=True)
    for number in range(5):
        site.segment.add_device(field.library().get("FFFFFF/0002/010101"), f"X{number}")
    outcome = commission(site.session, site.resolved)
    assert set(outcome.devices) == {"FV-101"} and "four default addresses are taken" in outcome.problems[0]
    assert site.segment.device("FT-101").on_live_list


def test_two_devices_change_places():
    site = Site(transmitters(0xF4, 0xF5))
    first, second = by_id(site).values()
    assert commission(site.session, site.resolved, Request({"T-1": second, "T-2": first})).problems == []
    assert places(site) == {second: ("T-1", 0xF4), first: ("T-2", 0xF5)}


def test_a_spare_at_the_wanted_address_makes_way_but_no_other_device():
    site = Site(FLOW_LOOP.replace("0xF5", "0xF4").replace("0x15", "0xF5"), factory=True)
    assert commission(site.session, site.resolved, Request(only=["FV-101"])).problems == []
    assert site.segment.device("FT-101").state is SmState.INITIALIZED
    stranger = site.segment.add_device(field.library().get("FFFFFF/0002/010101"), "TT-900", 0xF4)
    assert "belongs to another device (TT-900" in commission(site.session, site.resolved).problems[0]
    assert (stranger.tag, stranger.address) == ("TT-900", 0xF4)


def test_a_device_with_a_tag_of_its_own_is_taken_only_by_id():
    site = Site(FLOW_LOOP.replace("FT-101", "FT-900"), project=FLOW_LOOP)
    device = site.segment.device("FT-900")
    assert "--assign TAG=ID" in commission(site.session, site.resolved).problems[0]
    assert device.tag == "FT-900"
    commission(site.session, site.resolved, Request({"FT-101": device.device_id}))
    assert device.tag == "FT-101"


def test_a_swapped_device_is_not_taken_for_the_old_one():
    site = Site(project=FLOW_LOOP.replace("address = 0xF5", 'address = 0xF5\ndevice_id = "OLD"'))
    assert "not OLD" in commission(site.session, site.resolved).problems[0]
    site.segment.swap_device(site.segment.device("FT-101"))
    assert "Its device, OLD, is not on the bus" in commission(site.session, site.resolved).problems[0]


def test_the_wrong_type_or_revision_is_refused():
    site = Site(factory=True)
    outcome = commission(site.session, site.resolved, Request({"FT-101": by_id(site)["FV-101"]}, ["FT-101"]))
    assert "but the project's is EJA" in outcome.problems[0]
    transmitter, valve = site.resolved.devices
    older = replace(transmitter, type=replace(transmitter.type, device_revision=1))
    outcome = commission(site.session, replace(site.resolved, devices=(older, valve)))
    assert "has revision 2, but the project has 1" in outcome.problems[0]
    assert site.segment.device("FT-101").tag == "PT1001"


@pytest.mark.parametrize(
    ("text", "assign", "words"),
    [
        (FLOW_LOOP, {"FT-10": "x"}, "FT-101"),
        (FLOW_LOOP, {"FT-101": "5945430003SIM000011"}, "5945430003SIM00001[^1]"),
        (FLOW_LOOP, {"FT-101": "x", "FV-101": "x"}, "both given the id x"),
        (FLOW_LOOP.replace("0x15", "0xF5"), {}, "both given the address 0xF5"),
        (FLOW_LOOP.replace("0x15", "0xF9"), {}, "FV-101 needs an address"),
    ],
    ids=["tag", "id", "id twice", "address twice", "default address"],
)
def test_bad_input_changes_nothing(text, assign, words):
    site = Site(factory=True, project=text)
    with pytest.raises(InputError, match=words):
        commission(site.session, site.resolved, Request(assign))
    assert site.bus.writes == 0


@pytest.mark.parametrize("change", [("0xF5", "0xF4"), ("link_master = true", "")])
def test_a_device_in_use_is_named_before_it_is_stopped(change):
    site = Site()
    site.download()
    changed, writes = field.resolved(FLOW_LOOP.replace(*change)), site.bus.writes
    assert "the loop F-101" in plan_commission(site.session, changed).stops[0]
    assert site.bus.writes == writes
    assert commission(site.session, changed, consent=Consent.ALLOW_MOVES).problems == []
    assert (site.segment.device("FT-101").address, site.segment.device("FV-101").master.active) != (
        0xF5,
        True,
    )


def test_a_silent_stranger_holds_nothing_up(monkeypatch):
    site = Site(factory=True)
    live_list = site.bus.live_list
    monkeypatch.setattr(site.bus, "live_list", lambda: sorted([*live_list(), 0x40]))
    assert commission(site.session, site.resolved).problems == []
    assert as_planned(site)


def test_a_used_device_is_said_to_bring_its_old_configuration():
    site = Site()
    site.download()
    addressing.release(site.session, site.segment.device("FT-101").device_id)
    assert "FT-101 runs on with the configuration" in commission(site.session, site.resolved).notices[0]


def test_a_device_at_an_unpolled_address_is_found_and_none_is_shut_out():
    site = Site()
    commission(site.session, site.resolved)
    hidden = site.segment.add_device(site.resolved.devices[0].type, "T-1", 0x80)
    assert not hidden.on_live_list
    larger = field.resolved(FLOW_LOOP + transmitters(0x60, header=False))
    assert commission(site.session, larger).problems == []
    assert (hidden.address, hidden.on_live_list) == (0x60, True)
    commission(site.session, site.resolved)
    hidden.restart()
    site.segment.advance(5)
    assert hidden.on_live_list


def test_a_cut_at_any_write_is_finished_by_running_again(monkeypatch):
    whole = Site(factory=True)
    commission(whole.session, whole.resolved)
    for cut in range(whole.bus.writes):
        site = Site(factory=True)

        def cutting(*request, site=site, change=site.bus._change, cut=cut):
            change(*request)
            if site.bus.writes == cut + 1:
                raise BusError("cut")

        monkeypatch.setattr(site.bus, "_change", cutting)
        with pytest.raises(BusError, match="cut"):
            commission(site.session, site.resolved)
        site.segment.advance(5)
        assert commission(site.session, site.resolved).problems == []
        assert as_planned(site) and site.segment.device("FV-101").master.active


@pytest.mark.parametrize("arrives", [False, True])
def test_lost_requests_and_lost_answers(monkeypatch, arrives):
    site, seen = Site(factory=True), []

    def lossy(*request, change=site.bus._change):
        seen.append(request)
        if arrives or len(seen) % 2 == 0:
            change(*request)
        if arrives or len(seen) % 2:
            raise NoAnswerError("lost")

    monkeypatch.setattr(site.bus, "_change", lossy)
    assert commission(site.session, site.resolved).problems == []
    assert as_planned(site) and site.segment.device("FV-101").master.active


class TestOneDevice:
    @pytest.mark.parametrize(
        ("tag", "address", "requests"), [("FT-101", 0xF5, 0), ("FT-101", 0xF0, 2), ("X", 0xF5, 5)]
    )
    def test_only_the_needed_steps_are_taken(self, tag, address, requests):
        site = Site()
        device = site.segment.device("FT-101")
        addressing.give_identity(site.session, device.device_id, tag, address)
        assert (device.tag, device.address, site.bus.writes) == (tag, address, requests)
        assert site.session.device(tag).address == address

    @pytest.mark.parametrize(
        ("keep_tag", "state"), [(True, SmState.INITIALIZED), (False, SmState.UNINITIALIZED)]
    )
    def test_release(self, keep_tag, state):
        site = Site()
        device = site.segment.device("FT-101")
        assert addressing.release(site.session, device.device_id, keep_tag).address == 0xF8
        assert device.state is state

    @pytest.mark.parametrize(
        ("tag", "address", "error"),
        [
            ("FV-101", 0xF0, RefusedError),
            ("X", 0x15, RefusedError),
            ("X", 0x10, InputError),
            ("X", 0xF8, InputError),
            (" ", 0xF0, InputError),
            ("X" * 33, 0xF0, InputError),
        ],
    )
    def test_a_refusal_comes_before_the_first_step(self, tag, address, error):
        site = Site()
        with pytest.raises(error):
            addressing.give_identity(site.session, site.segment.device("FT-101").device_id, tag, address)
        assert site.bus.writes == 0

    def test_an_unpolled_address_is_polled_first(self):
        site = Site()
        commission(site.session, site.resolved)
        device = site.segment.device("FT-101")
        addressing.give_identity(site.session, device.device_id, "FT-101", 0x80)
        assert (device.address, device.on_live_list) == (0x80, True)
