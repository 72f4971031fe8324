"""The live list through an NI card, which commissions but sets no tag or address."""

from fbconfig_app.gui.commissioning.watcher import SLOW_POLL_MS
from tests.support import ni_double
from tests.support.field import Site
from tests.support.gui import click, click_row, go_online
from tests.support.gui_online import adopt, agree, live_list, node_at


def test_devices_in_place_are_commissioned(workbench, monkeypatch):
    ni_double.install(monkeypatch, (site := Site()).bus)
    adopt(workbench)
    go_online(workbench, "nifbus://interface0-0")
    view = live_list(workbench)
    click_row(view.nodes, node_at(view, 0xF5))
    assert not (view.set_identity.isEnabled() or view.decommission.isEnabled())
    assert view.watcher._poller.timer.interval() == SLOW_POLL_MS
    click(view, "Commission all…")
    agree(workbench, "Commission")
    ids = [device.device_id for device in workbench.document.project.segments[0].devices]
    assert ids == [device.device_id for device in site.segment.devices]
