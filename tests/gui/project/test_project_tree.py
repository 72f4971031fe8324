from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, Qt

from fbconfig.project import edits
from fbconfig.project.model import Block, Device, Project, Segment
from fbconfig_app.demo import demo_project
from fbconfig_app.gui.frame.nodes import DEVICE_TYPE_MIME, Kind, Node, nodes_from_mime
from tests.support.gui import checked, click, click_row, dialog, drop, fill, press, type_into

POSITIONER = "FFFFFF/0001/010101"


def node(kind, name=""):
    return Node(kind, "BOILER-1", name)


@pytest.fixture
def tree(demo):
    return demo.docks["project"].content.table


def segment(workbench):
    return workbench.document.segment("BOILER-1")


def choose(workbench, tree, target):
    workbench.selection.set([target])
    click_row(tree, target)
    tree.setFocus()


def test_a_type_dropped_on_a_segment_becomes_a_device_at_a_free_address(demo, tree):
    mime = QMimeData()
    mime.setData(DEVICE_TYPE_MIME, POSITIONER.encode())
    assert drop(tree.viewport(), mime, tree.visualItemRect(tree.topLevelItem(0)).center())
    asked = dialog(demo)
    assert asked.fields.address.text() == "0xF2"
    click(asked, "Link master: it can take over the schedule")
    fill(asked, "Tag", "FT-101")
    click(asked, "Add")
    assert "already in use" in asked.banner.text
    fill(asked, "Tag", "TV-104")
    click(asked, "Add")
    assert segment(demo).devices[-1] == Device("TV-104", POSITIONER, 0x15, link_master=True)
    assert tree.selected_keys() == [node(Kind.DEVICE, "TV-104")]


def test_renaming_a_block_takes_its_wires_and_its_tab_along(demo, tree):
    demo.navigate("FIC-101")
    choose(demo, tree, node(Kind.BLOCK, "FIC-101"))
    press(demo, "F2")
    fill(dialog(demo), "Tag", "FC<b>&1")
    click(dialog(demo), "Rename")
    assert "FC<b>&1.OUT -> FY-101.CAS_IN" in map(str, segment(demo).loops[0].links)
    assert demo.views.current.node == node(Kind.BLOCK, "FC<b>&1")
    assert tree.selected_keys() == [node(Kind.BLOCK, "FC<b>&1")]
    press(demo, "Ctrl+Z")
    assert demo.document.project == demo_project()


def test_a_loop_is_duplicated_with_its_devices_under_new_tags(demo, tree):
    choose(demo, tree, node(Kind.LOOP, "P-102"))
    press(demo, "Ctrl+D")
    assert segment(demo).loops[-1].blocks == ("PI-104", "PIC-104", "PY-104")
    assert [device.tag for device in segment(demo).devices[-2:]] == ["PT-104", "PV-104"]


def test_delete_takes_all_that_is_selected_in_one_step_and_then_nothing_more(demo, tree):
    demo.navigate("PT-103")
    choose(demo, tree, node(Kind.DEVICE, "PT-103"))
    click_row(tree, node(Kind.LOOP, "P-103"), modifier=Qt.KeyboardModifier.ControlModifier)
    press(demo, "Del")
    assert (len(segment(demo).devices), len(segment(demo).loops), demo.views.count()) == (5, 2, 1)
    press(demo, "Del")
    press(demo, "Ctrl+Z")
    assert demo.document.project == demo_project()


def test_delete_in_a_page_with_no_row_selected_leaves_the_segment(demo):
    demo.views.current.devices.setFocus()
    press(demo, "Del")
    assert demo.document.project == demo_project()


def test_a_devices_properties_refuse_a_taken_address(demo, tree):
    choose(demo, tree, node(Kind.DEVICE, "FT-101"))
    press(demo, "Alt+Return")
    asked = dialog(demo)
    fill(asked, "Address", "0x14")
    click(asked, "OK")
    assert "FV-101 already has the address" in asked.banner.text
    fill(asked, "Address", "230")
    fill(asked, "Current in mA", "17,5")
    fill(asked, "Tag", "FT-111")
    click(asked, "OK")
    device = edits.find_device(segment(demo), "FT-111")
    assert (device.address, device.current_ma) == (230, 17.5)
    assert "FT-111" in [cable.end for cable in segment(demo).wiring.cables]


def test_a_change_of_type_shows_what_is_lost_first(demo):
    demo.navigate("LT-101")
    click(demo.views.current, "Change type")
    asked = dialog(demo)
    types, losses = asked.findChildren(type(demo.docks["problems"].content.table))
    click_row(types, "594543/0003/020201")
    assert "LIC-101: EJA has no block PID1." in losses.texts()[0][0]
    click(asked, "Change")
    assert "LIC-101" not in segment(demo).loops[0].blocks


def test_segments_and_loops_are_added_by_keyboard(demo):
    demo.commands["add-segment"].trigger()
    press(demo, "Return")
    press(demo, "Ctrl+Shift+L")
    fill(dialog(demo), "Period in ms", "250")
    press(demo, "Return")
    (loop,) = demo.document.segment("BOILER-2").loops
    assert (loop.name, loop.period_ms) == ("LOOP-101", 250)


def test_blocks_are_dragged_from_the_tree_as_nodes(demo, tree):
    block = node(Kind.BLOCK, "FT-101.AI2")
    choose(demo, tree, block)
    assert nodes_from_mime(tree.mimeData(tree.selectedItems())) == [block]


def test_the_tree_builds_only_what_is_expanded(workbench):
    devices = tuple(Device(f"D{n}", POSITIONER, 20 + n) for n in range(4))
    workbench.files.show(Project(segments=tuple(Segment(f"S{n}", devices=devices) for n in range(5))))
    tree = workbench.docks["project"].content.table
    assert sum(isinstance(item.row.key, Node) for item in tree.all_items()) == 5 + 4


def test_the_filter_finds_a_device_by_its_blocks_tag(demo, tree):
    type_into(demo.docks["project"].content.search, "pic-102")
    assert [item.row.key.label for item in tree.all_items() if item.row.key] == ["BOILER-1", "PV-102"]


@pytest.mark.parametrize(
    ("typed", "name", "row"), [("fic101", "FIC-101", None), ("PIC-102.gain", "PIC-102", "GAIN")]
)
def test_ctrl_k_goes_to_a_tag(demo, typed, name, row):
    press(demo, "Ctrl+K")
    type_into(dialog(demo).search, typed, enter=True)
    assert demo.views.current.node == node(Kind.BLOCK, name)
    assert demo.views.current.editor.table.selected_key() == row


def test_ctrl_k_runs_a_command(demo):
    press(demo, "Ctrl+K")
    type_into(dialog(demo).search, "close the project", enter=True)
    assert not demo.document.is_open and demo.views.count() == 0


def test_a_problem_leads_to_its_place_and_its_fix_clears_it(demo):
    loop = segment(demo).loops[1]
    demo.edit_segment("Cut", "BOILER-1", lambda s: edits.with_loop(s, replace(loop, links=loop.links[:2])))
    finding = next(finding for finding in checked(demo) if finding.fix)
    panel = demo.docks.show("problems")
    click_row(panel.table, finding, double=True)
    assert finding.where.startswith(demo.views.current.node.name)
    click(panel, panel.fix.text())
    assert checked(demo) == []
    assert set(segment(demo).loops[1].links) == set(loop.links)


def test_a_warning_is_waived_with_a_reason_and_unwaived(demo):
    demo.edit("Rename", lambda project: edits.rename_device(project, "BOILER-1", "PT-103", "FLUE DRAUGHT"))
    (finding,) = checked(demo)
    panel = demo.docks.show("problems")
    click_row(panel.table, finding)
    click(panel, "Waive…")
    click(dialog(demo), "Waive")
    assert "reason" in dialog(demo).banner.text
    fill(dialog(demo), "Reason", "The client's rule")
    click(dialog(demo), "Waive")
    (waived,) = checked(demo)
    assert waived.waived == "The client's rule" and panel.table.texts() == []
    click(panel, "Show waived")
    click_row(panel.table, waived)
    click(panel, "Unwaive")
    assert demo.document.project.waivers == ()


def test_a_device_of_a_missing_type_is_shown_and_kept(demo):
    stranger = Device("XT-1", "123456/0001/010101", 0x30, blocks={"AI1": Block("XI-1", {"GAIN": 2})})
    demo.edit_segment("Add", "BOILER-1", lambda s: edits.add_device(s, stranger))
    demo.navigate("XT-1")
    assert "123456/0001/010101" in demo.views.current.banner.text
    assert "unknown-type" in [finding.code for finding in checked(demo)]
    assert segment(demo).devices[-1] == stranger
