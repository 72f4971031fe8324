"""The live list, commissioning, link masters and the bench, in the window."""

import pytest
from PySide6.QtCore import QPoint

from fbconfig_app.gui.commissioning.watcher import Watcher
from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.field import transmitters
from tests.support.gui import click, click_row, dialog, drop, go_online, settle, type_into, wait_until
from tests.support.gui_online import adopt, agree, connect, live_list, node_at, states


def look_again(workbench):
    settle(workbench)
    Watcher.of(workbench).recheck()
    settle(workbench)


def drag(view, address, tag):
    data = view.nodes.mimeData([view.nodes.item_for(node_at(view, address))])
    return drop(view.places.viewport(), data, view.places.visualItemRect(view.places.item_for(tag)).center())


def test_commissioning_simulated_devices_as_shipped(workbench):
    adopt(workbench)
    workbench.commands["connect"].trigger()
    click(dialog(workbench), "The devices are as shipped, to practise commissioning")
    agree(workbench, "Connect")
    view = live_list(workbench)
    assert states(view.places) == ["missing", "missing"] and "1 of 4" in view.defaults.text()
    click(view, "Commission all…")
    agree(workbench, "Commission")
    look_again(workbench)
    assert states(view.places) == ["matched", "matched"]
    project = workbench.document.project
    assert [record.result for record in project.records] == ["commissioned (simulator)"] * 2
    assert not any(device.device_id for device in project.segments[0].devices)


def test_assigning_by_drag_and_by_button(workbench, served):
    adopt(workbench, text := transmitters(0xF0, 0xF1))
    site, url = served(text, factory=True)
    go_online(workbench, url)
    view, (first, second) = live_list(workbench), site.segment.devices
    assert not drag(view, 0x10, "T-1")
    assert not drop(view.places.viewport(), view.nodes.mimeData([view.nodes.topLevelItem(1)]), QPoint(5, 150))
    assert drag(view, 0xF8, "T-1")
    agree(workbench, "Commission")
    assert (second.tag, second.address, first.tag) == ("T-1", 0xF0, "PT1001")
    look_again(workbench)
    click_row(view.places, "T-2"), click_row(view.nodes, node_at(view, 0xF5))
    click(view, "Assign…")
    agree(workbench, "Commission")
    ids = [device.device_id for device in workbench.document.project.segments[0].devices]
    assert (ids, first.tag) == ([second.device_id, first.device_id], "T-2")


def test_a_drop_on_another_type_is_refused(workbench):
    adopt(workbench)
    bus = go_online(workbench, "sim:?factory=1")
    assert drag(live_list(workbench), 0xF5, "FV-101")
    wait_until(lambda: "FV-101 is not commissioned. The device's type is EJA" in workbench.banner.text)
    assert bus.writes == 0


def test_the_history_goes_on_behind_another_tab(workbench):
    adopt(workbench)
    segment = go_online(workbench).segment
    view = live_list(workbench)
    workbench.commands["link-masters"].trigger()
    settle(workbench)
    segment.device("FT-101").restart()
    look_again(workbench)
    segment.advance(3)
    look_again(workbench)
    assert [row[1] for row in view.events.texts()] == ["restarted", "left"]


def test_setting_clearing_and_decommissioning(workbench):
    adopt(workbench)
    segment = go_online(workbench).segment
    view, device = live_list(workbench), segment.device("FT-101")
    for button, expected in [("Clear address…", "FT-101"), ("Clear both…", "")]:
        click_row(view.nodes, node_at(view, device.address))
        click(view, button)
        agree(workbench, "Clear")
        look_again(workbench)
        assert (device.tag, device.address) == (expected, 0xF8)
    click_row(view.nodes, node_at(view, 0xF8))
    click(view, "Tag and address…")
    click(asking := dialog(workbench), "Review…")
    assert "tag is empty" in asking.banner.text
    type_into(asking.tag, "FT-101"), type_into(asking.address, "0xF5")
    click(asking, "Review…")
    agree(workbench, "Set")
    assert (device.tag, device.address) == ("FT-101", 0xF5)
    workbench.selection.set([Node(Kind.DEVICE, "SEG-01", "FV-101")])
    workbench.commands["decommission"].trigger()
    agree(workbench, "Decommission")
    assert segment.device("FV-101").tag == ""
    assert workbench.document.project.records[-1].result == "decommissioned (simulator)"


def test_link_masters(workbench):
    adopt(workbench)
    segment = go_online(workbench).segment
    workbench.commands["link-masters"].trigger()
    view = workbench.views.current
    for button, verb, roles in [
        ("Make it the LAS…", "Transfer", ["link master", "primary link master"]),
        ("Restart as basic device…", "Restart", ["primary link master", "basic device"]),
        ("Restart as link master…", "Restart", ["primary link master", "link master"]),
    ]:
        settle(workbench)
        click_row(view.table, 0x15)
        click(view, button)
        agree(workbench, verb)
        assert states(view.table)[:2] == roles
    assert segment.las is segment.interface


@pytest.mark.parametrize("has_address", [True, False])
def test_the_bench_goes_straight_to_its_one_device(workbench, served, has_address):
    site, url = served(
        transmitters(0xF5).replace("594543/0003/020201", "FFFFFF/0002/010101"), not has_address
    )
    connect(workbench, "bench", url)
    agree(workbench, "Connect")
    if not has_address:
        type_into(dialog(workbench).tag, "T-1")
        agree(workbench, "Review…")
        agree(workbench, "Set")
    wait_until(lambda: workbench.views.tabText(workbench.views.currentIndex()) == "T-1 · Live")
    assert not workbench.document.is_open and site.segment.devices[0].tag == "T-1"
