import pytest
from PySide6.QtCore import Qt

from fbconfig.project.lookup import with_block, with_segment
from fbconfig.project.model import Block
from fbconfig.project.storage.text import loads
from fbconfig_app.gui.frame.nodes import Kind, Node
from tests import DATA
from tests.support.gui import click, dialog, go_online, settle
from tests.support.gui_online import agree, carry_out


def test_a_spare_takes_a_failed_devices_place(demo, running):
    demo.selection.set([Node(Kind.DEVICE, "BOILER-1", "PT-102")])
    demo.commands["replace"].trigger()
    settle(demo)
    asked = dialog(demo)
    click(asked, "Review…")
    assert asked.banner.text == "Choose the spare."
    spare = running.segment.swap_device(running.segment.device("PT-102"))
    running.segment.advance(10)
    click(asked, "Look again")
    settle(demo)
    click(asked, "Review…")
    agree(demo, "Replace")
    assert dialog(demo).scope.currentText() == "Device PT-102"
    carry_out(dialog(demo))
    running.segment.advance(100)
    assert (spare.tag, spare.address) == ("PT-102", 0xF5)
    assert spare.block("PI-102").values["OUT"]["VALUE"] == pytest.approx(10, abs=0.1)


@pytest.mark.parametrize("is_ticked", [False, True])
def test_the_old_devices_calibration_is_shown_unticked(cli, workbench, is_ticked):
    assert cli("library", "add", DATA / "library").status == 0
    project = loads((DATA / "running/positioner.toml").read_text("utf-8"))
    counts = Block(parameters={"TRAVEL_CAL_COUNTS": 4711})
    workbench.files.show(with_segment(project, with_block(project.segments[0], "PV-1", "TB1", counts)))
    simulation = go_online(workbench).segment
    spare = simulation.swap_device(simulation.device("PV-1"))
    simulation.advance(20)
    workbench.selection.set([Node(Kind.DEVICE, "S1", "PV-1")])
    workbench.commands["replace"].trigger()
    settle(workbench)
    asked = dialog(workbench)
    assert (asked.own.texts()[0][:2], asked.own.checked_keys()) == (
        ["PV-1.TB1.TRAVEL_CAL_COUNTS", "4711"],
        [],
    )
    if is_ticked:
        asked.own.topLevelItem(0).setCheckState(0, Qt.CheckState.Checked)
    click(asked, "Review…")
    agree(workbench, "Replace")
    carry_out(dialog(workbench))
    assert spare.block("TB1").values["TRAVEL_CAL_COUNTS"] == 4711 * is_ticked
