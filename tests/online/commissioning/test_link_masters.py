"""Link masters and decommissioning, on the simulator."""

import pytest

from fbconfig.errors import RefusedError
from fbconfig.online.change.effects import Consent, WouldMoveError
from fbconfig.online.commissioning.decommission import plan_decommission
from fbconfig.online.commissioning.link_masters import read_link_masters
from fbconfig.online.commissioning.link_setup import change_class, make_las
from fbconfig.online.live.live_list import find_node, scan
from fbconfig.online.live.tables import read_tables
from fbconfig.protocol.bus import SmState
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.link_master import BootClass
from fbconfig.protocol.vcr import VcrRole
from tests.support.commissioning import commission, decommission
from tests.support.field import FLOW_LOOP, Site

VALVE_IS_PRIMARY = FLOW_LOOP.replace(
    "[segments.wiring]", '[segments.network]\nprimary = "FV-101"\n[segments.wiring]'
)


def node(site, name):
    return find_node(scan(site.session), name)


def roles(site):
    return {master.device.tag: master.role for master in read_link_masters(site.session)}


def running(text=FLOW_LOOP):
    site = Site(text, factory=True)
    assert commission(site.session, site.resolved).problems == []
    site.download()
    return site


def test_the_loop_survives_the_loss_of_the_las():
    site = running()
    assert len({master.schedule_version for master in read_link_masters(site.session) if master.running}) == 1
    site.segment.interface.set_power(False)
    assert site.segment.las is site.segment.device("FV-101")
    assert site.controls(setpoint=150)


def test_without_a_backup_it_does_not():
    site = running(FLOW_LOOP.replace("link_master = true", ""))
    site.segment.interface.set_power(False)
    assert not site.controls(setpoint=150)


def test_the_projects_primary_becomes_the_las():
    site = running(VALVE_IS_PRIMARY)
    assert site.segment.las is site.segment.device("FV-101")
    assert (roles(site)["INTERFACE"], roles(site)["FV-101"]) == ("link master", "primary link master")
    assert site.controls()


def test_the_las_goes_there_and_back_while_the_loop_controls():
    site = running()
    for name, holder in [("FV-101", site.segment.device("FV-101")), ("0x10", site.segment.interface)]:
        assert make_las(site.session, node(site, name)).steps
        assert site.segment.las is holder and site.controls()
    assert not make_las(site.session, node(site, "0x10")).steps


def test_the_las_goes_only_to_a_link_master_with_the_schedule():
    site = running(FLOW_LOOP.replace("link_master = true", ""))
    with pytest.raises(RefusedError, match="is a basic device"):
        make_las(site.session, node(site, "FV-101"))
    journal = change_class(site.session, node(site, "FV-101"), BootClass.LINK_MASTER)
    assert "until a download gives it the schedule" in journal.notices[0]
    assert site.segment.device("FV-101").master.settings == site.segment.interface.master.settings
    with pytest.raises(RefusedError, match="lacks the schedule"):
        make_las(site.session, node(site, "FV-101"))
    assert site.segment.las is site.segment.interface


def test_a_las_that_becomes_a_basic_device_hands_over_first():
    site = running(VALVE_IS_PRIMARY)
    change_class(site.session, node(site, "FV-101"), BootClass.BASIC)
    assert (roles(site)["INTERFACE"], roles(site)["FV-101"]) == ("primary link master", "basic device")


def test_a_restart_that_is_refused_is_said_so():
    site = Site()
    site.segment.device("FV-101").block("RB").values["WRITE_LOCK"] = 2
    (problem,) = change_class(site.session, node(site, "FV-101"), BootClass.BASIC).problems
    assert "write-locked" in problem and "at its next start" in problem
    assert roles(site)["FV-101"] == "link master; after a restart, basic device"


def test_a_decommissioned_device_does_nothing_when_it_comes_back():
    site = running(VALVE_IS_PRIMARY)
    valve = site.segment.device("FV-101")
    assert "the loop F-101" in plan_decommission(site.session, node(site, "FV-101")).warnings[0]
    with pytest.raises(WouldMoveError, match="FY-101 may move, because it may go to its fail position"):
        decommission(site.session, node(site, "FV-101"))
    decommission(site.session, node(site, "FV-101"), Consent.ALLOW_MOVES)
    assert (valve.state, valve.master.active) == (SmState.UNINITIALIZED, False)
    assert site.segment.las is site.segment.interface
    assert commission(site.session, site.resolved).notices
    tables = read_tables(site.session.device("FV-101"))
    assert not tables.block_starts and not tables.link_objects
    assert {vcr.role for vcr in tables.vcrs.values()} <= {VcrRole.SERVER, VcrRole.SOURCE}
    assert valve.block("AO1").values["MODE_BLK"]["TARGET"] == Mode.OOS
    assert valve.block("PID1").values["GAIN"] == 0.5
    site.download()
    assert site.controls()


def test_a_locked_device_is_not_half_decommissioned():
    site = Site()
    site.segment.device("FT-101").block("RB").values["WRITE_LOCK"] = 2
    with pytest.raises(RefusedError, match="locked"):
        decommission(site.session, node(site, "FT-101"))
    assert site.bus.writes == 0


def test_decommissioning_never_hits_the_wrong_node():
    site = Site()
    seen = node(site, "FT-101")
    site.segment.swap_device(site.segment.device("FT-101"))
    for stale, words in [(seen, "no longer there"), (node(site, "0x10"), "host's interface")]:
        with pytest.raises(RefusedError, match=words):
            decommission(site.session, stale)
    assert site.bus.writes == 0
