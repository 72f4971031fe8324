"""Connecting, the traffic, the live list, link masters and the bench, in the window."""

from contextlib import ExitStack

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from fbconfig.project.storage.text import loads
from fbconfig_app.gui.commissioning.watcher import Watcher
from fbconfig_app.gui.frame.connection import State
from fbconfig_app.gui.frame.nodes import Kind, Node
from fbconfig_drivers.fda.server import serve
from tests.support import usb_card
from tests.support.field import FLOW_LOOP, Site, transmitters
from tests.support.gui import click, click_row, dialog, drop, go_online, settle, type_into, wait_until


@pytest.fixture
def served():
    with ExitStack() as stack:

        def start(text=FLOW_LOOP, factory=False):
            site = Site(text, factory)
            return site, stack.enter_context(serve(site.bus)).url

        yield start


def adopt(workbench, text=FLOW_LOOP):
    workbench.document.adopt(loads(text, "field.toml"))
    workbench.selection.set([Node(Kind.SEGMENT, "SEG-01")])


def connect(workbench, command, url):
    workbench.commands[command].trigger()
    asking = dialog(workbench)
    asking.kind.setCurrentText("TCP stream")
    type_into(asking.url.lineEdit(), url)
    return asking


def agree(workbench, verb):
    settle(workbench)
    click(dialog(workbench), verb)
    settle(workbench)


def live_list(workbench):
    workbench.commands["live-list"].trigger()
    view = workbench.views.current
    wait_until(lambda: view.watcher.scanned)
    return view


def look_again(workbench):
    settle(workbench)
    Watcher.of(workbench).recheck()
    settle(workbench)


def node_at(view, address):
    return next(node for node in view.watcher.nodes if node.address == address)


def states(table):
    return [row[2] for row in table.texts()]


def drag(view, address, tag):
    data = view.nodes.mimeData([view.nodes.item_for(node_at(view, address))])
    return drop(view.places.viewport(), data, view.places.visualItemRect(view.places.item_for(tag)).center())


def test_a_visitor_with_a_capture_and_the_traffic(workbench, served, tmp_path):
    adopt(workbench)
    site, url = served()
    asking = connect(workbench, "connect", url)
    click(asking, "Visitor: read-only, every write is refused")
    type_into(asking.capture, str(tmp_path / "visit.pcap"))
    agree(workbench, "Connect")
    connection = workbench.connection
    assert (connection.state, connection.segment, connection.read_only) == (State.SIMULATED, "SEG-01", True)
    view = live_list(workbench)
    click_row(view.nodes, node_at(view, 0xF5))
    assert states(view.places) == ["matched", "matched"]
    assert view.open.isEnabled() and "visitor" in view.detail.text()
    assert not any(each.isEnabled() for each in (view.commission, view.set_identity, view.decommission))
    assert not workbench.commands["commission"].isEnabled() and not view.nodes.dragEnabled()
    traffic = workbench.docks.show("traffic")
    traffic.catch_up()
    assert "read index 256" in traffic.text.toPlainText() and "live are" not in traffic.text.toPlainText()
    traffic.kind.setCurrentText("Only faults")
    assert traffic.text.toPlainText() == ""
    traffic.kind.setCurrentText("All messages")
    type_into(traffic.search, "FT-101 id")
    assert "← FT-101 (0xF5): its id is 5945430003" in traffic.text.toPlainText()
    assert "FV-101" not in traffic.text.toPlainText()
    workbench.ask_save_path = lambda *_: tmp_path / "traffic.txt"
    click(traffic, "Save as text")
    assert "its id is" in (tmp_path / "traffic.txt").read_text(encoding="utf-8")
    click(traffic, "Clear")
    assert traffic.text.toPlainText() == ""
    assert b"FT-101" in (tmp_path / "visit.pcap").read_bytes() and site.bus.writes == 0


def test_the_dialog_stays_with_the_reason_and_remembers_what_worked(workbench, served):
    adopt(workbench)
    asking = connect(workbench, "connect", "tcp://127.0.0.1")
    agree(workbench, "Connect")
    assert asking.isVisible() and "needs a port" in asking.banner.text and not workbench.connection.online
    type_into(asking.url.lineEdit(), url := served()[1])
    agree(workbench, "Connect")
    workbench.commands["connect"].trigger()
    assert dialog(workbench).url.currentText() == url


def test_the_dialog_finds_usb_cards_and_says_what_a_driver_cannot(workbench, monkeypatch):
    usb_card.plug_in(monkeypatch, usb_card.Card(), usb_card.Card(ids=(0x077E, 1)))
    workbench.commands["bench"].trigger()
    asking = dialog(workbench)
    asking.kind.setCurrentText("USB card")
    settle(workbench)
    assert asking.url.currentText() == "usb://1209:0001/A1" and "Softing" in asking.banner.text
    asking.kind.setCurrentText("NI card")
    assert "set tags and addresses" in asking.about.text()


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
    click(asking := dialog(workbench), "Set")
    assert "tag is empty" in asking.banner.text
    type_into(asking.tag, "FT-101"), type_into(asking.address, "0xF5")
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
        agree(workbench, "Set")
    wait_until(lambda: workbench.views.tabText(workbench.views.currentIndex()) == "T-1 · Live")
    assert not workbench.document.is_open and site.segment.devices[0].tag == "T-1"


@pytest.mark.parametrize("online", [False, True])
def test_exporting_the_las_schedule(workbench, tmp_path, online):
    adopt(workbench)
    if online:
        go_online(workbench)
    workbench.ask_save_path = lambda *_: tmp_path / "las.csv"
    workbench.commands["las-table"].trigger()
    settle(workbench)
    assert "FI-101.OUT,FT-101,0xF520" in (tmp_path / "las.csv").read_text(encoding="utf-8-sig")


def test_the_traffic_names_views(workbench):
    adopt(workbench)
    go_online(workbench)
    workbench.connection.submit(lambda session: session.device("FT-101").blocks["AI1"].read_view(1))
    settle(workbench)
    traffic = workbench.docks.show("traffic")
    traffic.catch_up()
    assert ".VIEW_1 (index 40400)" in traffic.text.toPlainText()


def test_device_information_opens_on_the_selected_device(workbench):
    adopt(workbench)
    go_online(workbench)
    workbench.selection.set([Node(Kind.DEVICE, "SEG-01", "FT-101")])
    workbench.commands["information"].trigger()
    settle(workbench)
    view = workbench.views.current
    assert view.table.item_for("PD_TAG").text(2) == "FT-101"
    QTest.keyClick(view.device, Qt.Key.Key_Up)
    settle(workbench)
    assert view.table.item_for("PD_TAG").text(2) == view.device.currentText() == "FV-101"
    workbench.connection.close()
    assert view.table.texts() == [] and "offline" in view.problem.text
