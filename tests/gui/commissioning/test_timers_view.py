from tests.support.gui import click, dialog, fill, go_online, settle
from tests.support.gui_online import adopt, agree


def test_a_short_t3_is_shown_and_set(workbench):
    adopt(workbench)
    bus = go_online(workbench, "sim:?trait=short-t3")
    workbench.commands["timers"].trigger()
    settle(workbench)
    view = workbench.views.current
    assert "T3 is 1 s" in view.banner.text and view.table.item_for(("T3", "1 s")).text(2) == "INTERFACE"
    click(view, "Set timers…")
    form = dialog(workbench)
    fill(form, "T3, the wait at the new address", "15")
    click(form, "Show the plan")
    assert "needs its unit" in form.banner.text
    fill(form, "T3, the wait at the new address", "15 s")
    click(form, "Show the plan")
    agree(workbench, "Write")
    settle(workbench)
    assert (bus.writes, view.banner.text) == (1, "Nothing is wrong with the timers.")
    workbench.connection.close()
    assert view.table.texts() == [] and not view.change.isEnabled()
