import pytest

from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support.gui import click, dialog, settle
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
