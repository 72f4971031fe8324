from fbconfig_drivers.fda.server import serve
from tests.support.gui import click, dialog, go_online, press, settle
from tests.support.gui_online import set_value


def test_an_upload_shows_its_changes_and_is_one_step_of_undo(demo, running):
    set_value(demo, "PIC-102", "GAIN", 3)
    edited = demo.document.project
    demo.commands["upload"].trigger()
    settle(demo)
    assert any("PIC-102" in where and "3" in text for where, text in dialog(demo).table.texts())
    click(dialog(demo), "Take into the project")
    assert demo.document.resolved("BOILER-1").blocks["PIC-102"].value("GAIN") == 1
    press(demo, "Ctrl+Z")
    assert demo.document.project == edited


def test_a_running_segment_is_uploaded_from_the_start_page(demo, running, make_workbench):
    window, before = make_workbench(), running.writes
    with serve(running, "127.0.0.1", 0) as server:
        go_online(window, server.url, read_only=True)
        click(window, "Upload a running segment")
        click(dialog(window), "Read it")
        settle(window)
        click(dialog(window), "Take into the project")
        assert window.connection.reaches("SEG-01") and window.document.modified
        window.connection.close()
        settle(window)
    links = [
        set(each.document.resolved(name).links) for each, name in ((demo, "BOILER-1"), (window, "SEG-01"))
    ]
    assert links[0] == links[1] and running.writes == before


def test_a_segment_is_handed_over_and_taken_back(demo):
    demo.commands["hand-over"].trigger()
    click(dialog(demo), "Hand over")
    assert demo.document.project.segments[0].run_by == "DCS"
    demo.commands["simulate"].trigger()
    settle(demo)
    assert demo.connection.session.bus.driver.segment.las.master.schedule
    click(dialog(demo), "Close")
    demo.commands["take-over"].trigger()
    click(dialog(demo), "Take over")
    assert demo.document.project.segments[0].run_by == ""
