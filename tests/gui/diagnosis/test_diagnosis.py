from fbconfig.protocol.datatypes import Mode
from fbconfig_app.gui.frame.nodes import Kind, Node
from tests.support import plants
from tests.support.gui import click, dialog, go_online, settle


def test_from_a_stuck_block_to_its_cause_and_the_write_that_mends_it(workbench):
    workbench.files.show(plants.cascade())
    bus = go_online(workbench)
    plant = plants.Plant(plants.cascade().segments[0], bus)
    plant.download()
    plant.write("FT-1.RB.MODE_BLK.TARGET", ["OOS"])
    bus.sleep(10)
    workbench.connection.session.forget()
    workbench.selection.set([Node(Kind.BLOCK, plant.segment.name, "FIC-1")])
    workbench.commands["why"].trigger()
    settle(workbench)
    view = workbench.views.current
    assert view.banner.text.startswith("FIC-1 is in Man, not in its target Cas")
    assert view.diagnosis.causes[0].where == "FT-1.RB.MODE_BLK.TARGET"

    click(view, "Write Auto…")
    settle(workbench)
    assert plant.block("FT-1.RB")["MODE_BLK"]["TARGET"] == Mode.OOS
    click(dialog(workbench), "Write")
    settle(workbench)
    assert view.banner.text.endswith("Nothing is wrong with it.")
    assert "LIC-1" in [view.blocks.itemText(number) for number in range(view.blocks.count())]

    workbench.connection.close()
    assert "offline" in view.banner.text and not view.again.isEnabled()
