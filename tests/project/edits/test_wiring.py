from dataclasses import replace

import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.edits import free_blocks, wiring
from fbconfig.project.edits.free_blocks import Spare
from fbconfig.project.model import Loop, Port, Trend
from fbconfig.project.resolve import resolve
from tests.support.loops import from_template, wires
from tests.support.projects import flow_segment, link


def resolved(segment):
    return resolve(segment, Library())


def without_wires(segment):
    return wiring.disconnect(segment, wiring.all_links(segment))


def join(segment, text):
    return wiring.connect(resolved(segment), link(text).source, link(text).target)


@pytest.mark.parametrize(
    ("wire", "reason"),
    [
        ("FI-101.OUT -> FIC-101.FF_VAL", ""),
        (
            "FI-101.OUT -> FIC-101.TRK_IN_D",
            "FI-101.OUT gives an analog value, but FIC-101.TRK_IN_D takes a discrete",
        ),
        ("FI-101.OUT -> FIC-101.OUT", "both outputs"),
        ("FIC-101.IN -> FY-101.CAS_IN", "both inputs"),
        ("FIC-101.FF_VAL -> FI-101.OUT", "FIC-101.FF_VAL is an input"),
        ("FI-101.OUT -> FIC-101.GAIN", "FIC-101.GAIN is a setting"),
        ("FIC-101.OUT -> FIC-101.FF_VAL", "cannot feed itself"),
        ("FY-101.OUT -> FIC-101.IN", "FIC-101.IN is already wired from FI-101.OUT. An input takes one wire"),
        ("FI-101.OUT -> FIC-101.BKCAL_IN", "takes only the BKCAL output"),
        ("FY-101.BKCAL_OUT -> FIC-101.FF_VAL", "goes only to the BKCAL input"),
        ("FI-101.OTU -> FIC-101.FF_VAL", "FI-101 has no port OTU. Did you mean OUT?"),
        ("FI-110.OUT -> FIC-101.FF_VAL", "SEG-01 has no block FI-110. Did you mean FI-101?"),
        ("FT-101.AI2.OUT -> FIC-101.FF_VAL", "FT-101.AI2 is in no loop"),
    ],
)
def test_a_refusal_says_why(wire, reason):
    found = wiring.refusal(resolved(flow_segment()), link(wire).source, link(wire).target)
    assert reason in found and bool(found) == bool(reason)


def test_a_refused_wire_is_not_added():
    with pytest.raises(InputError, match="already wired"):
        join(flow_segment(), "FI-101.OUT -> FIC-101.IN")


def test_the_return_wire_comes_and_goes_with_the_forward_one():
    segment = join(without_wires(flow_segment()), "FIC-101.OUT -> FY-101.CAS_IN")
    assert wires(segment) == {"FIC-101.OUT -> FY-101.CAS_IN", "FY-101.BKCAL_OUT -> FIC-101.BKCAL_IN"}
    assert wires(wiring.disconnect(segment, [link("FIC-101.OUT -> FY-101.CAS_IN")])) == set()
    left = wiring.disconnect(segment, [link("FY-101.BKCAL_OUT -> FIC-101.BKCAL_IN")])
    assert wires(left) == {"FIC-101.OUT -> FY-101.CAS_IN"}


@pytest.mark.parametrize(
    ("forward", "back"),
    [
        ("A.OUT_2 -> B.CAS_IN", "B.BKCAL_OUT -> A.BKCAL_IN_2"),
        ("A.OUT -> B.SEL_3", "B.BKCAL_SEL_3 -> A.BKCAL_IN"),
        ("A.OUT_D -> B.CAS_IN_D", "B.BKCAL_OUT_D -> A.BKCAL_IN_D"),
    ],
)
def test_splitters_selectors_and_discrete_blocks_have_their_own_return_ports(forward, back):
    assert str(wiring.return_link(link(forward))) == back


def test_a_second_driven_block_gets_no_return_wire_and_the_engineer_is_told():
    segment = wiring.disconnect(from_template("cascade"), [link("FIC-102.OUT -> FY-102.CAS_IN")])
    plan = wiring.plan_connection(resolved(segment), Port("TIC-101", "OUT"), Port("FY-102", "CAS_IN"))
    assert len(plan.links) == 1
    assert "no return wire: TIC-101.BKCAL_IN is already wired from FIC-102.BKCAL_OUT" in plan.remark


def test_a_wire_that_closes_a_circle_is_marked_as_feedback():
    plan = wiring.plan_connection(resolved(flow_segment()), Port("FY-101", "OUT"), Port("FIC-101", "TRK_VAL"))
    assert plan.links == (link("FY-101.OUT -> FIC-101.TRK_VAL", feedback=True),)
    assert "closes a circle" in plan.remark


def two_loops():
    segment = edits.add_loop(flow_segment(), Loop("P-101"))
    segment, tag = free_blocks.place(segment, "P-101", Spare("FT-101", "AI2", "AI"), ())
    return join(segment, f"{tag}.OUT -> FIC-101.FF_VAL"), tag


def test_a_wire_between_loops_belongs_to_its_reader_and_shows_in_both():
    segment, tag = two_loops()
    assert segment.loops[1].links == ()
    assert wiring.links_of(segment, segment.loops[1]) == [link(f"{tag}.OUT -> FIC-101.FF_VAL")]


def test_taking_out_a_guest_cuts_its_wires_and_leaves_it_in_its_own_loop():
    segment, tag = two_loops()
    segment = free_blocks.take_out(segment, "P-101", ["FIC-101"])
    assert segment.loops[0] == flow_segment().loops[0]
    assert segment.loops[1].blocks == (tag,)


@pytest.mark.parametrize(
    ("spare", "like", "tag"),
    [
        (Spare("PDT-7", "AI1", "AI"), "", "PDI-7"),
        (Spare("10-FT-101A", "AI1", "AI"), "", "10-FI-101A"),
        (Spare("FV-5", "PID1", "PID"), "L-300", "LIC-300"),
        (Spare("FT-101", "AI2", "AI"), "", "FT-101_AI2"),
        (Spare("Boiler", "AO1", "AO"), "", "Boiler_AO1"),
        (Spare("X" * 32, "PID1", "PID"), "", "X" * 26 + "_PID1"),
        (Spare("FT-9", "AI1", "AI", "Mine"), "", "Mine"),
    ],
)
def test_proposed_tags(spare, like, tag):
    assert free_blocks.propose_tag(spare, {"FI-101"}, like) == tag


def test_a_trend_is_sampled_at_a_multiple_of_the_period():
    port = Port("FI-101", "OUT")
    segment = free_blocks.set_trend(flow_segment(), "F-101", port, Trend(port, 1500))
    assert segment.loops[0].trends == (Trend(port, 1500),)
    assert free_blocks.set_trend(segment, "F-101", port, None) == flow_segment()
    with pytest.raises(InputError, match="multiple of the loop's period, 500 ms"):
        free_blocks.set_trend(segment, "F-101", port, replace(segment.loops[0].trends[0], interval_ms=700))
