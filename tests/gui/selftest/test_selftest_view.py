import zipfile

from fbconfig.protocol.bus import Capability
from tests.support.gui import click, click_row, dialog, go_online, settle
from tests.support.gui_online import adopt


def test_the_window_runs_the_selftest_and_saves_its_report(workbench, tmp_path, monkeypatch):
    adopt(workbench)
    bus = go_online(workbench)
    workbench.commands["selftest"].trigger()
    view = workbench.views.current
    assert not view.save.isEnabled()
    click(view, "Run the self-test")
    settle(workbench)
    assert (
        view.table.item_for("bit-order").text(0) == "holds" and "nothing about hardware" in view.banner.text
    )
    assert bus.writes == 0 and Capability.WRITE in workbench.connection.session.bus.capabilities
    click_row(view.table, "time-epoch", 1)
    assert view.detail.text().startswith("Assumed: Time values count")

    monkeypatch.setattr(workbench, "ask_save_path", lambda *_: tmp_path / "report.zip")
    workbench.connection.close()
    click(view, "Save the report…")
    click(dialog(workbench), "Choose a file…")
    with zipfile.ZipFile(tmp_path / "report.zip") as report:
        assert len(report.read("capture.pcap")) > 10_000 and b"index 256" in report.read("log.txt")
    assert not view.start.isEnabled()
