from fbconfig_app.gui.frame.connection import State
from tests.support import usb_card
from tests.support.gui import click, click_row, dialog, go_online, settle, type_into
from tests.support.gui_online import adopt, agree, connect, live_list, node_at, states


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


def test_the_traffic_names_views(workbench):
    adopt(workbench)
    go_online(workbench)
    workbench.connection.submit(lambda session: session.device("FT-101").blocks["AI1"].read_view(1))
    settle(workbench)
    traffic = workbench.docks.show("traffic")
    traffic.catch_up()
    assert ".VIEW_1 (index 40400)" in traffic.text.toPlainText()


def test_the_simulator_can_be_strict(workbench):
    adopt(workbench)
    workbench.commands["connect"].trigger()
    click(dialog(workbench), "Strict: the devices are as awkward as real ones may be")
    agree(workbench, "Connect")
    assert workbench.connection.url.endswith("strict=1")
    assert "denied-connection, busy" in workbench.docks.show("simulator-panel").controls.traits.text()
