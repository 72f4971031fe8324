from tests.support import firmware
from tests.support.gui import click, dialog, go_online, settle, type_into, wait_until


def test_a_download_from_the_menu(workbench, monkeypatch, tmp_path):
    plant = firmware.running()
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    workbench.document.adopt(firmware.project())
    go_online(workbench)
    workbench.commands["firmware"].trigger()
    settle(workbench)
    page = workbench.views.current.page
    wait_until(page.form.now.text)
    assert [target.name for target in page.targets] == ["FT-1", "PT-2"]
    assert page.form.now.text().startswith("R101")

    type_into(page.form.path, str(firmware.st700_ffd(tmp_path)))
    assert "2-41" in page.form.holds.text()
    click(page, "Review…")
    settle(workbench)
    assert "made by Honeywell" in page.outcome.text

    click(page, "Make a practice file")
    settle(workbench)
    click(page, "Review…")
    settle(workbench)
    click(dialog(workbench), "Start")
    settle(workbench)
    assert "FT-1 runs R102" in page.outcome.text
    assert [record.kind for record in workbench.document.project.records] == ["firmware"]
    assert plant.compare() == []
