import random
from dataclasses import replace
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest

from fbconfig.diagram.build import draw_loop, moved
from fbconfig.diagram.shapes import Box
from fbconfig.diagram.svg import loop_svg
from fbconfig.library.store.library import Library
from fbconfig.project.edits import tag_block
from fbconfig.project.resolve import resolve
from tests.support.loops import from_template
from tests.support.projects import flow_segment, link


def drawn(segment):
    return draw_loop(resolve(segment, Library()), segment.loops[0])


def changed_loop(**fields):
    segment = flow_segment()
    return replace(segment, loops=(replace(segment.loops[0], **fields),))


def steps(wire):
    return [Box.around(pair) for pair in pairwise(wire.points)]


def meetings(diagram):
    """Where wires from different outputs touch: a point for a crossing, a line for a shared stretch."""
    for one, other in combinations(diagram.wires, 2):
        for a in steps(one) if one.link.source != other.link.source else ():
            for b in steps(other):
                common = Box(
                    max(a.left, b.left), max(a.top, b.top), min(a.right, b.right), min(a.bottom, b.bottom)
                )
                if common.left <= common.right and common.top <= common.bottom:
                    yield common


def assert_well_routed(diagram):
    for wire in diagram.wires:
        ends = diagram.point(wire.link.source), diagram.point(wire.link.target)
        assert (wire.points[0], wire.points[-1]) == ends
        for step in steps(wire):
            assert step.left == step.right or step.top == step.bottom
            assert not any(step.overlaps(node.box) for node in diagram.nodes.values())
    assert all((box.left, box.top) == (box.right, box.bottom) for box in meetings(diagram))


@pytest.mark.parametrize("key", ["indication", "single-loop", "external-setpoint", "cascade", "voted-inputs"])
def test_automatic_layout_runs_left_to_right_without_overlaps_or_crossings(key):
    diagram = drawn(from_template(key))
    assert_well_routed(diagram)
    assert not list(meetings(diagram))
    assert not any(a.box.overlaps(b.box) for a, b in combinations(diagram.nodes.values(), 2))
    assert all(w.points[0][0] < w.points[-1][0] for w in diagram.wires if not w.link.is_feedback)


def test_a_single_loop_has_straight_wires_and_knows_which_cross_the_bus():
    wires = drawn(flow_segment()).wires
    assert [(len(wire.points), wire.crosses_bus) for wire in wires] == [(2, True), (2, False), (2, False)]


@pytest.mark.parametrize("seed", range(12))
def test_wires_go_around_blocks_wherever_those_stand(seed):
    diagram, chance = drawn(from_template("voted-inputs")), random.Random(seed)
    cells = chance.sample([(x * 300, y * 330) for x in range(3) for y in range(3)], len(diagram.nodes))
    places = [(x + chance.randrange(0, 40, 10), y + chance.randrange(0, 50, 10)) for x, y in cells]
    assert_well_routed(moved(diagram, dict(zip(diagram.nodes, places, strict=True))))


def test_a_wire_gives_way_to_a_block_that_is_moved_onto_it():
    diagram = drawn(changed_loop(positions={"FI-101": (0, 40), "FIC-101": (700, 0), "FY-101": (1000, 0)}))
    assert moved(diagram, {"FY-101": (1000, 300)}).wires[0] == diagram.wires[0]
    assert_well_routed(moved(diagram, {"FY-101": (350, 50)}))


def test_blocks_on_top_of_each_other_still_get_their_wires():
    diagram = drawn(changed_loop(positions=dict.fromkeys(flow_segment().loops[0].blocks, (0, 0))))
    assert [wire.points[-1] for wire in diagram.wires] == [(0, 100), (0, 60), (180, 80)]


def test_chosen_positions_stay_and_other_blocks_find_room():
    diagram = drawn(changed_loop(positions={"FI-101": (301.0, 8.5)}))
    assert (diagram.nodes["FI-101"].x, diagram.nodes["FI-101"].y) == (300, 10)
    assert not any(a.box.overlaps(b.box) for a, b in combinations(diagram.nodes.values(), 2))


def test_a_position_beyond_all_reach_is_brought_back():
    node = drawn(changed_loop(positions={"FI-101": (-1e300, float("nan"))})).nodes["FI-101"]
    assert (node.x, node.y) == (-100_000, 100_000)


def test_a_broken_loop_is_drawn_whole_so_that_it_can_be_mended():
    texts = ("Gone.OUT -> FIC-101.NONE", "FY-101.OUT -> FIC-101.IN", "FIC-101.OUT -> FIC-101.FF_VAL")
    diagram = drawn(changed_loop(links=(*flow_segment().loops[0].links, *map(link, texts))))
    assert len(diagram.wires) == 6
    assert (diagram.nodes["Gone"].kind, diagram.nodes["Gone"].place) == ("", "No device has this block")


def test_svg_keeps_a_tag_as_text_and_tells_bus_wires_from_local_ones():
    segment = tag_block(flow_segment(), "FT-101", "AI1", '<b>&"x')
    root = ElementTree.fromstring(loop_svg(resolve(segment, Library()), segment.loops[0]))
    assert '<b>&"x' in [text.text for text in root.findall("{*}text")]
    lines = [
        (line.get("stroke-width"), "stroke-dasharray" in line.attrib) for line in root.findall("{*}polyline")
    ]
    assert lines == [("2.5", False), ("1.25", False), ("1.25", True)]
