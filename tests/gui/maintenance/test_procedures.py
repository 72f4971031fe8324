import pytest

from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support import workshop
from tests.support.gui import click, click_row, dialog, go_online, settle, type_into, wait_until


@pytest.fixture
def plant(workbench, monkeypatch):
    plant = workshop.running()
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    workbench.document.adopt(workshop.project())
    go_online(workbench)
    return plant


def open_page(workbench, command, block=""):
    workbench.selection.set([Node(Kind.BLOCK, "S-1", block)] if block else [])
    workbench.commands[command].trigger()
    settle(workbench)
    page = workbench.views.current.page
    wait_until(page.form.now.text)
    return page


def carry_out(workbench, page, way_on=""):
    click(page, "Review…")
    settle(workbench)
    assert not page.outcome.text
    if way_on:
        assert "may move" in dialog(workbench).process.risks.text()
        click(dialog(workbench), way_on)
    click(dialog(workbench), "Start")
    settle(workbench)
    return page.outcome.text


def test_measurement_procedures_leave_records(workbench, plant):
    page = open_page(workbench, "procedures-for", "FI-1")
    assert page.form.name == "FI-1" and "passed at all 5 points" in carry_out(workbench, page)
    assert [row[-1] for row in page.measured.texts()] == ["pass"] * 5

    plant.simulation.device("FT-1").sensor(1).hold(2)
    page = open_page(workbench, "trim", "FI-1")
    assert page.form.now.text().startswith("Reads 2 kPa")
    type_into(page.form.where, "Bay <b>4</b>")
    assert "It read 2 kPa, and reads 0 kPa" in carry_out(workbench, page)

    page = open_page(workbench, "rerange", "FI-1")
    click(page, "Review…")
    settle(workbench)
    assert "Give a new measuring range" in page.outcome.text
    type_into(page.form.measured.high, "62,5")
    carry_out(workbench, page, "Leave the valves in Man")
    assert plant.read("FI-1.XD_SCALE.EU_100") == 62.5
    assert workbench.document.resolved("S-1").blocks["FI-1"].value("XD_SCALE")["EU_100"] == 62.5

    view = workbench.views.current
    click_row(view.list, "records")
    assert [row[2] for row in view.records.table.texts() if row[2]] == [
        "done",
        "passed",
        "passed",
        *["pass"] * 5,
    ]
    assert ["where", "Bay <b>4</b>"] in [row[:2] for row in view.records.table.texts()]


def test_curves_are_plotted_and_written(workbench, plant):
    page = open_page(workbench, "tank-level")
    page.form.shape.setCurrentText("Sphere")
    assert page.form.plot.shown["New"][25] == (25, 15.625)
    carry_out(workbench, page)
    assert plant.read("LT-2.TB1.LEVEL_COEFF") == [0, 0, 3, -2, 0, 0]

    page = open_page(workbench, "curve")
    page.form.points.setPlainText("0;0\n5;x")
    assert "line 2" in page.form.verdict.text()
    page.form.points.setPlainText("0;0\n50;20\n100;100")
    carry_out(workbench, page)
    wait_until(lambda: page.form.plot.shown["In the device"] == [(0, 0), (50, 20), (100, 100)])


def test_device_procedures(workbench, plant):
    assert "has AI2" in carry_out(workbench, open_page(workbench, "instantiate"))
    assert "LT-2.AI2 is deleted" in carry_out(workbench, open_page(workbench, "delete-block"))
    assert "FT-1 has restarted" in carry_out(workbench, open_page(workbench, "restart", "FI-1"))
    page = open_page(workbench, "write-lock", "FIC-1")
    carry_out(workbench, page)
    assert plant.read("FV-1.RB.WRITE_LOCK") == "Locked"
    workbench.connection.close()
    assert "offline" in page.obstacle.text and not page.review.isEnabled()
