"""Segments that another tool has configured, object by object."""

import pytest

from fbconfig.design.rules import Rules
from fbconfig.online.download.compare import compare
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.online.upload.upload import upload
from fbconfig.project import edits
from fbconfig.project.model import Project
from fbconfig.project.resolve import resolve
from fbconfig.protocol.application import LinkObject, LinkService
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.vcr import VcrRole
from tests.support.rig import AO, PID, bundled, flow_loop


def subscribe(rig, name, address, selector):
    device = rig.device(name.partition(".")[0])
    vcr = rig.add_vcr(device, VcrRole.SUBSCRIBER, selector, address)
    rig.add_link(device, LinkObject(rig.index(name), vcr, 77, LinkService.SUBSCRIBER, 5))


def publish(rig, name, selector):
    device = rig.device(name.partition(".")[0])
    vcr = rig.add_vcr(device, VcrRole.PUBLISHER, selector)
    rig.add_link(device, LinkObject(rig.index(name), vcr, 0, LinkService.PUBLISHER))


def several_hosts(rig):
    subscribe(rig, f"{PID}.CAS_IN", 0x1020, 0x50)
    subscribe(rig, f"{PID}.TRK_IN_D", 0x1121, 0x51)
    return {"HOST-10", "HOST-11"}


def only_read(rig):
    publish(rig, f"{AO}.OUT", 0x50)
    return {"UNKNOWN"}


def far_end_gone(rig):
    rig.device("FT").set_power(False)
    return {"UNKNOWN"}


def reports_and_remote_setpoint(rig):
    rig.report_link("FV", LinkService.ALERT)
    rig.report_link("FT", LinkService.TREND)
    rig.target(PID, Mode.RCas | Mode.Auto)
    return set()


def valve_without_man(rig):
    rig.put(f"{AO}.MODE_BLK.PERMITTED", int(Mode.Cas | Mode.Auto | Mode.OOS))
    rig.target("FT.AI1", Mode.OOS)
    return set()


def block_that_does_not_run(rig):
    publish(rig, "FT.AI2.OUT", 0x50)
    return set()


@pytest.mark.parametrize(
    "more",
    [
        several_hosts,
        only_read,
        far_end_gone,
        reports_and_remote_setpoint,
        block_that_does_not_run,
        valve_without_man,
    ],
)
def test_every_link_is_kept_and_nothing_is_written(more):
    rig = flow_loop()
    hosts = more(rig)
    rig.advance(5)
    session = Session(GuardedBus(rig.bus), bundled())
    segment = upload(session, Project(), "S").project.segments[0]
    assert segment.run_by and {host.name for host in segment.hosts} == hosts
    resolved = resolve(segment, bundled())
    assert plan_download(session, resolved, Rules()).writes == 0
    assert compare(session, resolved, Rules()) == []
    own = resolve(edits.take_over(segment), bundled())
    assert [each.where for each in compare(session, own, Rules()) if "link object" in each.where] == []
