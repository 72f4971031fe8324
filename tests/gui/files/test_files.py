import json
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QFileDialog

from fbconfig.project import edits
from fbconfig.project.storage.store import load, save
from fbconfig_app.demo import demo_project
from fbconfig_app.gui.files.recovery import Recovery
from fbconfig_app.gui.style import theme
from tests.support.gui import click, click_row, dialog, fill, press, settle, wait_until


@pytest.fixture
def path(tmp_path):
    save(edits.add_segment(demo_project(), "SPARE"), tmp_path / "plant.toml")
    return tmp_path / "plant.toml"


@pytest.fixture
def opened(workbench, path):
    workbench.files.open(path)
    settle(workbench)
    return workbench


def describe(project, segment, text):
    return edits.with_segment(project, replace(edits.find_segment(project, segment), description=text))


def edit(workbench, text="mine"):
    workbench.edit("Describe", lambda project: describe(project, "BOILER-1", text))


def descriptions(project):
    return [segment.description for segment in project.segments]


def crash(workbench):
    """Leaves the draft as a killed process would: in place, with its lock free."""
    recovery = workbench.findChild(Recovery)
    recovery.write()
    wait_until(recovery.path.exists)
    draft = recovery.path.read_bytes()
    workbench.may_close = lambda: True
    workbench.close()
    recovery.path.write_bytes(draft)
    return recovery.path


def test_unsaved_work_is_marked_until_it_is_saved_or_undone(opened, path):
    edit(opened)
    assert opened.windowTitle() == "*plant.toml – fbconfig"
    press(opened, "Ctrl+Z")
    assert opened.windowTitle() == "plant.toml – fbconfig"
    press(opened, "Ctrl+Y")
    press(opened, "Ctrl+S")
    settle(opened)
    assert opened.windowTitle() == "plant.toml – fbconfig"
    assert descriptions(load(path)) == ["mine", ""]


@pytest.mark.parametrize(
    ("answer", "stays_open", "stored"),
    [
        ("Cancel", True, "Feed water and steam"),
        ("Discard the changes", False, "Feed water and steam"),
        ("Save", False, "mine"),
    ],
)
def test_closing_asks_about_unsaved_work(opened, path, answer, stays_open, stored):
    edit(opened)
    opened.close()
    click(dialog(opened), answer)
    if not stays_open:
        wait_until(lambda: not opened.isVisible())
    assert opened.isVisible() == stays_open
    assert descriptions(load(path))[0] == stored


def test_a_save_that_fails_keeps_the_window_and_the_work(demo, tmp_path, monkeypatch):
    target = tmp_path / "no such folder" / "plant.toml"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(target), ""))
    edit(demo)
    demo.close()
    click(dialog(demo), "Save")
    settle(demo)
    assert demo.isVisible() and demo.document.modified
    assert "no such folder" in demo.banner.text


def test_save_as_adds_the_ending_of_the_chosen_form(demo, tmp_path, monkeypatch):
    monkeypatch.setattr(
        QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "new"), "Project (*.fbproj)")
    )
    press(demo, "Ctrl+S")
    settle(demo)
    assert load(tmp_path / "new.fbproj") == demo_project()


def test_a_bad_file_leaves_the_open_project_alone(demo, tmp_path):
    (tmp_path / "bad.toml").write_text("format = 1\nnmae = 'x'\n")
    demo.files.open(tmp_path / "bad.toml")
    settle(demo)
    assert "bad.toml" in demo.banner.text and "nmae" in demo.banner.text
    assert demo.document.project == demo_project()


def test_a_save_joins_in_others_segments_and_undo_cannot_drop_them(opened, path):
    save(describe(load(path), "SPARE", "theirs"), path)
    edit(opened)
    opened.files.save()
    settle(opened)
    opened.document.history.undo()
    assert descriptions(opened.document.project) == descriptions(load(path)) == ["mine", "theirs"]
    assert not opened.document.modified


def test_a_clash_overwrites_nothing_and_offers_their_version(opened, path):
    save(describe(load(path), "BOILER-1", "theirs"), path)
    edit(opened)
    opened.edit("Describe", lambda project: describe(project, "SPARE", "also mine"))
    opened.files.save()
    settle(opened)
    assert descriptions(load(path)) == ["theirs", ""]
    click(dialog(opened), "Take theirs for these parts")
    settle(opened)
    assert descriptions(opened.document.project) == ["theirs", "also mine"]
    assert opened.document.modified


def test_work_is_offered_back_on_the_start_page_after_a_crash(opened, make_workbench, path):
    edit(opened)
    draft = crash(opened)
    save(describe(load(path), "SPARE", "theirs"), path)
    window = make_workbench()
    click(window, "Restore")
    wait_until(lambda: not draft.exists())
    assert descriptions(window.document.project) == ["mine", "theirs"]
    assert window.windowTitle().startswith("*plant.toml")


def test_opening_the_project_offers_its_draft_and_warns_of_newer_work(opened, make_workbench, path):
    edit(opened)
    crash(opened)
    save(describe(load(path), "BOILER-1", "newer"), path)
    window = make_workbench()
    window.files.open(path)
    settle(window)
    click(dialog(window), "Restore")
    assert "replaces newer saved work in BOILER-1" in window.banner.text
    window.document.history.undo()
    assert descriptions(window.document.project)[0] == "newer"


def test_a_project_that_was_never_saved_comes_back_whole(demo, make_workbench):
    edit(demo)
    expected = demo.document.project
    crash(demo)
    window = make_workbench()
    click(window, "Restore")
    assert window.document.project == expected


def test_a_running_windows_draft_is_not_offered_and_goes_with_the_save(opened, make_workbench):
    edit(opened)
    recovery = opened.findChild(Recovery)
    wait_until(recovery.path.exists)
    assert "SPARE" not in json.loads(recovery.path.read_bytes())["text"]
    assert make_workbench().findChild(Recovery).left_behind() == {}
    opened.files.save()
    wait_until(lambda: not recovery.path.exists())


def test_recent_projects_layout_and_theme_are_remembered(opened, make_workbench, path):
    opened.docks["problems"].close()
    opened.commands["theme"].trigger()
    opened.close()
    theme.current().apply(dark=False)
    window = make_workbench()
    assert theme.current().dark
    click_row(window.pages.currentWidget().recent, path.resolve(), double=True)
    settle(window)
    assert window.document.project.name == "Demo boiler"
    assert window.docks["project"].isVisible() and not window.docks["problems"].isVisible()


def test_a_shared_projects_password_is_neither_shown_nor_kept(workbench, home, tmp_path):
    workbench.commands["open-shared"].trigger()
    fill(dialog(workbench), "Database URL", f"postgresql://me@/plant?host={tmp_path}")
    fill(dialog(workbench), "Password", "hunter2")
    click(dialog(workbench), "Open")
    settle(workbench)
    assert "plant" in workbench.banner.text
    kept = [file.read_text(errors="replaceutf-8") for file in home.rglob("*") if file.is_file()]
    assert "hunter2" not in "".join([*kept, *(text for _, _, text in workbench.log_lines)])
