"""Wires to a host are checked, scheduled and compiled like any other."""

from dataclasses import replace

import pytest

from fbconfig.design.compiler.allocate import offline_allocation
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import ScheduleError, best_schedule
from fbconfig.project import edits
from fbconfig.project.edits.wiring import disconnect
from fbconfig.project.model import Entries, Project
from tests.support.hosts import BY_HAND, PID_IN_DCS, findings, hosted, resolved, with_point
from tests.support.plants import with_values
from tests.support.projects import link


def allocated(segment):
    found = resolved(segment)
    return offline_allocation(compile_segment(found, best_schedule(found), Rules()))


def compelled(segment):
    (sub_schedule,) = allocated(segment).las.sub_schedules
    return {each.start // 32: each.elements[0].address for each in sub_schedule.sequences}


def test_the_hosts_time_and_publication_stand_between_measurement_and_valve():
    schedule = best_schedule(resolved(hosted()))
    times = {"PI-1": 0, "PI-1.OUT": 25, "PIC-1": 55, "PIC-1.OUT": 105, "PY-1": 135, "PY-1.BKCAL_OUT": 160}
    assert (schedule.starts, schedule.bus_load) == (times, pytest.approx(0.09))
    assert compelled(hosted()) == {25: 0xF020, 105: 0x1020, 160: 0xF121}


def test_wires_to_a_host_compile_to_the_entries_of_the_same_loop_made_by_hand():
    wired, by_hand = allocated(hosted()).tables, allocated(hosted(BY_HAND)).tables
    for tag, tables in wired.items():
        held = [
            {replace(k, vcr=0): t.vcr_of(k) for k in t.link_objects.values()} for t in (tables, by_hand[tag])
        ]
        assert held[0] == held[1]


def test_entries_by_hand_are_scheduled_and_counted():
    assert best_schedule(resolved(hosted(BY_HAND))).bus_load == pytest.approx(0.09)
    assert sorted(compelled(hosted(BY_HAND)).values()) == [0x1020, 0xF020, 0xF121]
    assert findings(hosted(BY_HAND)) == []


def test_a_publisher_by_hand_whose_block_is_in_no_loop_is_a_warning():
    segment = edits.remove_from_loops(hosted(BY_HAND), ["PI-1"])
    assert "publisher-unscheduled" in [found.code for found in findings(segment)]


@pytest.mark.parametrize("address", [0xF120, 0xF1A0, 0x0140])
def test_an_output_gets_the_address_that_the_host_expects_and_nothing_else_does(address):
    segment = with_point(hosted(), "PIC-1.BKCAL_IN", address=address)
    assert (findings(segment), compelled(segment)[160]) == ([], address)
    selectors = [vcr.local_address for vcr in allocated(segment).tables["PV-1"].vcrs.values()]
    assert len(set(selectors)) == len(selectors)


def test_a_period_too_short_for_the_host_is_explained():
    with pytest.raises(ScheduleError, match=r"needs 190 ms.*shortest period that fits loop P-1 is 190 ms"):
        best_schedule(resolved(edits.set_period(hosted(), "P-1", 150)))


def with_host(**changes):
    return replace(hosted(), hosts=(replace(hosted().hosts[0], **changes),))


def with_entry(segment):
    entries = Entries(vcrs={9: {"role": 0x76, "local_address": 0x20, "remote_address": 0x1040}})
    return edits.with_device(segment, replace(segment.devices[0], entries=entries))


def without_wire(text):
    loop = hosted().loops[0]
    return edits.with_loop(hosted(), replace(loop, links=tuple(k for k in loop.links if k != link(text))))


def out_of_the_loop():
    return edits.with_loop(hosted(), replace(hosted().loops[0], blocks=("PI-1", "PY-1")))


FAULTS = {
    "": hosted,
    "W+ host-address-open PIC-1.IN": lambda: with_point(hosted(), "PIC-1.IN", address=None),
    "W+ host-address-open PIC-1.OUT": lambda: with_point(hosted(), "PIC-1.OUT", address=None),
    "E+ host-address PIC-1.IN": lambda: edits.set_address(hosted(), "PT-1", 0xF5),
    "E+ host-address PIC-1.OUT": lambda: with_host(address=0x11),
    "E host-address PIC-1.OUT": lambda: with_point(with_host(address=None), "PIC-1.OUT", address=None),
    "E host-address PIC-1.IN": lambda: with_point(hosted(), "PIC-1.IN", address=0xF007),
    "E bad-entry PT-1 VCR 9; E host-address PI-1.OUT": lambda: with_entry(hosted()),
    "E+ wire-type PIC-1.IN": lambda: with_point(hosted(), "PIC-1.IN", type="discrete"),
    "W stale-limit PIC-1.OUT": lambda: with_point(hosted(), "PIC-1.OUT", stale_limit=1),
    "E tag-duplicate PT-1": lambda: with_host(name="PT-1"),
    "E+ bkcal-missing PIC-1.BKCAL_IN": lambda: without_wire("PY-1.BKCAL_OUT -> PIC-1.BKCAL_IN"),
    "W input-unwired PIC-1.IN": lambda: without_wire("PI-1.OUT -> PIC-1.IN"),
    "E+ block-in-no-loop PIC-1": out_of_the_loop,
    "W+ cascade-open PY-1.MODE_BLK": lambda: with_values(hosted(), {"PY-1.MODE_BLK.TARGET": ["Auto"]}),
    "E input-unwired PY-1.CAS_IN": lambda: with_values(
        disconnect(hosted(), [link("PIC-1.OUT -> PY-1.CAS_IN")]), {"PY-1.MODE_BLK.TARGET": ["Cas"]}
    ),
}


@pytest.mark.parametrize("expected", FAULTS)
def test_each_fault_gives_one_finding(expected):
    segment = FAULTS[expected]()
    found = findings(segment)
    assert "; ".join(f"{f.severity.name[0]}{'+' * bool(f.fix)} {f.code} {f.where}" for f in found) == expected
    if found and found[0].fix and found[0].code != "wire-type":
        assert findings(found[0].fix.apply(Project(segments=(segment,))).segments[0]) == []


def test_two_outputs_under_one_address_are_an_error():
    project, _ = edits.duplicate_loop(Project(segments=(hosted(),)), "S1", "P-1")
    (found,) = findings(with_point(project.segments[0], "PIC-2.OUT", address=0x1020))
    assert found.message.startswith("PIC-2.OUT and PIC-1.OUT would both be published at 0x1020.")


def test_the_report_and_the_sheet_list_the_points(cli, tmp_path):
    assert cli("export", PID_IN_DCS, tmp_path / "points.csv", "--host-points").status == 0
    assert (tmp_path / "points.csv").read_text("utf-8-sig").splitlines()[1:] == [
        "S1,DCS,PIC-1.BKCAL_IN,subscribes,PY-1.BKCAL_OUT,PV-1 at 0xF1,3025,0xF121,float,,1000,160",
        "S1,DCS,PIC-1.IN,subscribes,PI-1.OUT,PT-1 at 0xF0,3008,0xF020,float,,1000,25",
        "S1,DCS,PIC-1.OUT,publishes,PY-1.CAS_IN,PV-1 at 0xF1,3017,0x1020,float,,1000,105",
    ]
    assert cli("report", PID_IN_DCS, tmp_path / "report.html").status == 0
    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(words in page for words in ("DCS, at 16 (0x10)", "0xF121", "at 105 ms, every 1000 ms"))
