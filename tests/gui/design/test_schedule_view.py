from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest

from fbconfig.project.edits import find_device, set_period
from fbconfig.project.storage.store import Store, load
from fbconfig_app.gui.design import planner
from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.gui import click, click_row, settle, wait_until
from tests.support.segments import SENSOR, VALVE, case, control, project_of, segment_of

LEFT = Qt.MouseButton.LeftButton


@pytest.fixture(autouse=True)
def _no_pause(monkeypatch):
    monkeypatch.setattr(planner, "PAUSE_MS", 0)


def flow(pid="V-PID1"):
    return segment_of({"T": SENSOR, "V": VALVE}, control("L", 500, "T-AI1", pid, "V-AO1"))


def solved(view):
    wait_until(lambda: not view.planner.is_working_on("S"))
    settle(view.workbench)
    return view.chart.schedule


def show(workbench, segment, store=None):
    workbench.document.adopt(project_of(segment), store)
    return workbench.views.open("schedule", Node(Kind.SEGMENT, "S"))


def pins(workbench):
    return workbench.document.segment("S").loops[0].pins


def drag(view, name, ms):
    geometry = view.chart.geometry_now()
    activity = next(activity for activity in view.chart.schedule.activities if activity.name == name)
    start = geometry.bar(activity, activity.start_ms).center().toPoint()
    end = start + QPoint(round(ms * geometry.pixels_per_ms), 0)
    QTest.mousePress(view.chart.viewport(), LEFT, pos=start)
    QTest.mouseMove(view.chart.viewport(), end)
    view.chart.grab()
    QTest.mouseRelease(view.chart.viewport(), LEFT, pos=end)


def test_a_selected_measurement_tells_its_age(workbench):
    view = show(workbench, flow())
    age = solved(view).latencies["L"]
    drag(view, "T-AI1", 0)
    assert f"Its measurement is {age:g} ms old" in view.detail.text()


def test_the_quick_schedule_shows_at_once_and_the_solver_improves_it(workbench):
    segment = replace(case("case2-12-devices"), publish_ms=19)
    view = show(workbench, segment)
    quick = view.chart.schedule
    assert "improving" in view.summary.text()
    best = solved(view)
    assert best.finish_ms < quick.finish_ms
    assert view.summary.text().endswith("· proved best")
    assert view.loops.texts()[0] == ["S-L1", "1000 ms", f"{best.latencies['S-L1']:g} ms"]
    assert not workbench.document.modified


def test_dragging_pins_an_activity_and_the_rest_follows(workbench):
    view = show(workbench, flow())
    solved(view)
    click(view, "Show the whole macrocycle")
    drag(view, "V-PID1", 151)
    assert pins(workbench) == {"V-PID1": 200}
    assert solved(view).starts == {"T-AI1": 150, "T-AI1.OUT": 180, "V-PID1": 200, "V-AO1": 230}
    assert view.detail.text().endswith("pinned.")
    workbench.document.history.undo()
    assert (pins(workbench), solved(view).starts["V-PID1"]) == ({}, 50)


def test_a_click_only_selects(workbench):
    view = show(workbench, flow())
    solved(view)
    drag(view, "T-AI1.OUT", 0.5)
    assert (view.chart.selected.name, view.loops.selected_key(), pins(workbench)) == ("T-AI1.OUT", "L", {})


def test_a_pin_that_leaves_no_schedule_is_refused(workbench):
    view = show(workbench, flow())
    solved(view)
    drag(view, "V-PID1", -30)
    settle(workbench)
    assert "no schedule with V-PID1 at 20 ms" in workbench.banner.text
    assert pins(workbench) == {}


def test_pinning_and_freeing_by_keyboard(workbench):
    view = show(workbench, flow())
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Return):
        QTest.keyClick(view.chart, key)
    assert pins(workbench) == {"T-AI1": 10}
    QTest.keyClick(view.chart, Qt.Key.Key_Delete)
    assert pins(workbench) == {}
    QTest.keyClick(view.chart, Qt.Key.Key_Return)
    click(view, "Free all")
    assert pins(workbench) == {}


def test_zooming_stays_within_the_macrocycle(workbench):
    view = show(workbench, flow())
    fitted = view.chart.geometry_now().pixels_per_ms
    click(view, "Zoom in")
    assert view.chart.geometry_now().pixels_per_ms > fitted
    for _ in range(12):
        click(view, "Zoom out")
    assert view.chart.horizontalScrollBar().maximum() == 0
    click(view, "Fit the first starts")
    assert view.chart.geometry_now().pixels_per_ms == fitted


def test_a_save_keeps_the_schedule_until_it_is_optimised_afresh(workbench, tmp_path):
    view = show(workbench, flow(), Store(tmp_path / "plant.toml"))
    solved(view)
    click(view, "Show the whole macrocycle")
    drag(view, "T-AI1", 100)
    solved(view)
    workbench.files.save()
    settle(workbench)
    assert load(tmp_path / "plant.toml").segments[0].schedule.starts["V-AO1"] == 180
    assert (workbench.document.modified, workbench.document.history.count()) == (False, 1)
    click(view, "Free all")
    assert (solved(view).starts["T-AI1"], view.chart.schedule.proved) == (100, False)
    click(view, "Optimise afresh")
    settle(workbench)
    assert workbench.document.segment("S").schedule.starts["T-AI1"] == 0
    assert "finish at 105 ms (was 205)" in workbench.banner.text


def test_following_the_advice_moves_the_pid(workbench):
    view = show(workbench, flow("T-PID1"))
    solved(view)
    assert view.advice.text.text().startswith("Running T-PID1 in V saves")
    click(view, "Move it")
    assert find_device(workbench.document.segment("S"), "V").blocks["PID1"].tag == "T-PID1"
    assert (solved(view).latencies, view.advice.isVisible()) == ({"L": 105}, False)


def test_no_schedule_offers_the_shortest_period(workbench):
    view = show(workbench, set_period(flow(), "L", 100))
    solved(view)
    assert view.banner.text.startswith("Loop L needs 105 ms")
    click(view, "Use these periods")
    assert (solved(view).macrocycle_ms, view.banner.text) == (105, "")
    click_row(view.loops, "L")
    assert view.chart.selected.name == "T-AI1"
