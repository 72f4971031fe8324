import pytest

from tests.support.gui import go_online, settle
from tests.support.gui_online import adopt


@pytest.mark.parametrize("online", [False, True])
def test_exporting_the_las_schedule(workbench, tmp_path, online):
    adopt(workbench)
    if online:
        go_online(workbench)
    workbench.ask_save_path = lambda *_: tmp_path / "las.csv"
    workbench.commands["las-table"].trigger()
    settle(workbench)
    assert "FI-101.OUT,FT-101,0xF520" in (tmp_path / "las.csv").read_text(encoding="utf-8-sig")
