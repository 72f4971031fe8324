import pytest

from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.maintenance.stroke_plot import StrokePlot
from tests.gui.maintenance.test_procedures import carry_out, open_page
from tests.support import workshop
from tests.support.bench import Bench, state
from tests.support.gui import click, dialog, go_online, settle, type_into, wait_until


def connect(workbench, monkeypatch, plant):
    monkeypatch.setattr("fbconfig_drivers.simulator.driver.open_bus", lambda *_: plant.bus)
    go_online(workbench)
    return plant


@pytest.fixture
def bench(workbench, monkeypatch):
    return connect(workbench, monkeypatch, Bench.of())


def test_a_stroke_test_with_no_project_is_plotted_and_its_certificate_can_be_had_later(
    workbench, bench, tmp_path
):
    before = state(bench.device)
    page = open_page(workbench, "stroke")
    type_into(page.form.steps, "0 40 x")
    click(page, "Review…")
    assert "steps are percentages" in page.outcome.text
    type_into(page.form.steps, "40; 80")
    assert "stroke test of DEV.AO1 passed" in carry_out(workbench, page)
    wait_until(lambda: {value for _, value in page.form.plot.shown["Readback"]} == {0, 40, 80})
    assert state(bench.device) == before

    workbench.ask_save_path = lambda *_: tmp_path / "now.pdf"
    click(page, "Certificate…")
    wait_until((tmp_path / "now.pdf").exists)
    settle(workbench)

    workbench.commands["records"].trigger()
    records = workbench.views.current.records
    wait_until(records.table.texts)
    assert records.table.texts()[0][:3] + records.table.texts()[0][5:] == [
        "DEV.AO1",
        "stroke test",
        "passed",
        "your folder",
    ]
    workbench.ask_save_path = lambda *_: tmp_path / "later.html"
    click(records, "Certificate…")
    wait_until((tmp_path / "later.html").exists)
    assert "Stroke test certificate" in (tmp_path / "later.html").read_text(encoding="utf-8")


def test_a_block_is_run_alone_and_put_back(workbench, bench):
    before = state(bench.device)
    page = open_page(workbench, "run-block")
    assert "runs in Man" in carry_out(workbench, page)
    assert bench.device.block("AO1").actual == Mode.Man
    wait_until(lambda: "set up to run alone" in page.form.now.text())
    click(page, "Review…")
    wait_until(lambda: "runs already" in page.outcome.text)
    page.form.action.setCurrentIndex(1)
    assert "as it was found" in carry_out(workbench, page)
    assert state(bench.device) == before


def test_a_valve_in_a_loop_is_stroked_only_if_the_user_lets_it_move(workbench, monkeypatch):
    workbench.document.adopt(workshop.project())
    connect(workbench, monkeypatch, workshop.running())
    page = open_page(workbench, "stroke", "FY-1")
    click(page, "Review…")
    settle(workbench)
    asking = dialog(workbench)
    assert asking.findChild(StrokePlot).isHidden() and not asking.go.isEnabled()
    [way] = [way for way in asking.process.ways.values() if way.isEnabled()]
    way.click()
    click(asking, "Start")
    wait_until(lambda: "passed" in page.outcome.text)
    assert workbench.document.project.records[-1].kind == "stroke test"
