"""Edits of hosts keep each address with its signal."""

from dataclasses import replace

import pytest

from fbconfig.design.findings import Severity
from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.diff import diff
from fbconfig.project.edits import hosts, wiring
from fbconfig.project.edits.clipboard import Clipping, copy_blocks, paste_blocks
from fbconfig.project.edits.templates import TEMPLATES
from fbconfig.project.model import Host, HostBlock, HostPoint, Loop, Project
from tests.support.hosts import addresses, findings, hosted, port, resolved, with_point
from tests.support.loops import from_template, wires
from tests.support.plants import library, with_values
from tests.support.projects import link

STORED = {"PIC-1.IN": 0xF020, "PIC-1.BKCAL_IN": 0xF121, "PIC-1.OUT": 0x1020}


def connect(segment, text):
    return wiring.connect(resolved(segment), link(text).source, link(text).target)


def project():
    return Project(segments=(hosted(),))


@pytest.mark.parametrize("key", [key for key in TEMPLATES if "host" in key])
def test_each_host_template_passes_the_checks_with_every_address_stored(key):
    segment = from_template(key)
    usual = {"AI": {"CHANNEL": 1, "L_TYPE": "Indirect"}, "AO": {"CHANNEL": 1}, "PID": {"GAIN": 1, "RESET": 5}}
    for tag in resolved(segment).loop_of:
        settings = usual[resolved(segment).blocks[tag].type.kind]
        segment = with_values(segment, {f"{tag}.{name}": value for name, value in settings.items()})
    assert [found.message for found in findings(segment) if found.severity is Severity.ERROR] == []
    assert None not in addresses(segment).values()


def test_a_second_loop_shares_the_host_and_no_address():
    segment = from_template("host-indication", from_template("host-pid"), "L-2")
    assert "FY-102.BKCAL_OUT -> TIC-101.BKCAL_IN" in wires(segment)
    assert [(host.name, host.address, len(host.blocks)) for host in segment.hosts] == [("DCS", 0x10, 2)]
    assert len(set(addresses(segment).values())) == 4


def test_an_input_keeps_its_address_only_where_its_new_source_can_have_it():
    cut = wiring.disconnect(hosted(), [link("PI-1.OUT -> PIC-1.IN")])
    assert addresses(connect(cut, "PI-1.OUT -> PIC-1.IN")) == STORED
    assert addresses(connect(cut, "PY-1.OUT -> PIC-1.IN"))["PIC-1.IN"] == 0xF160
    assert addresses(connect(cut, "PY-1.BKCAL_OUT -> PIC-1.IN"))["PIC-1.IN"] == 0xF121


def test_a_remote_setpoint_takes_no_wire():
    assert "by request" in wiring.refusal(resolved(hosted()), port("PIC-1.OUT"), port("PY-1.RCAS_IN"))


def test_a_duplicated_loop_gets_its_own_host_block_and_addresses():
    segment = edits.duplicate_loop(project(), "S1", "P-1")[0].segments[0]
    copied = {"PIC-2.IN": 0xF760, "PIC-2.BKCAL_IN": 0xF660, "PIC-2.OUT": 0x1021}
    assert (addresses(segment), findings(segment)) == (STORED | copied, [])
    other = edits.duplicate_loop(edits.add_segment(project(), "S2"), "S1", "P-1", "S2")[0].segments[1]
    assert (len(wires(other)), findings(other)) == (3, [])


def test_a_cut_block_keeps_its_addresses_and_a_copy_gets_new_ones():
    tags = hosted().loops[0].blocks
    clipping = Clipping.loads(copy_blocks(resolved(hosted()), dict.fromkeys(tags, (0, 0))).dumps())

    def pasted(segment):
        segment = edits.add_loop(segment, Loop("New"))
        return paste_blocks(segment, library(), "New", clipping, (0, 0), set(edits.tags_in(segment))).segment

    moved = pasted(edits.remove_from_loops(hosted(), tags))
    assert (addresses(moved), wires(moved)) == (STORED, wires(hosted()))
    assert len({*addresses(pasted(hosted())).values()} - {None}) == 6


def test_wires_follow_a_renamed_block_and_point_and_go_with_a_removed_point():
    segment = hosts.rename_host_block(project(), "S1", "PIC-1", "PC-9").segments[0]
    old = segment.hosts[0].blocks["PC-9"]
    block = HostBlock({"PV": old.inputs["IN"]}, old.outputs)
    segment = hosts.change_host_block(segment, "PC-9", segment.hosts[0], block, {"IN": "PV", "OUT": "OUT"})
    assert wires(segment) == {"PI-1.OUT -> PC-9.PV", "PC-9.OUT -> PY-1.CAS_IN"}
    assert addresses(segment) == {"PC-9.PV": 0xF020, "PC-9.OUT": 0x1020}
    gone = hosts.remove_host_block(segment, "PC-9")
    assert (gone.hosts, wires(gone), gone.loops[0].blocks) == ((), set(), ("PI-1", "PY-1"))


def test_outputs_follow_their_host():
    segment = hosts.change_host(replace(hosted(), run_by="DCS"), "DCS", "Card 2", 0x11)
    assert (addresses(segment), segment.run_by) == (STORED | {"PIC-1.OUT": 0x1120}, "Card 2")
    block, names = hosted().hosts[0].blocks["PIC-1"], {name: name for name in ("IN", "BKCAL_IN", "OUT")}
    moved = hosts.change_host_block(hosted(), "PIC-1", Host("PLC", 0x12), block, names)
    assert addresses(moved) == STORED | {"PIC-1.OUT": 0x1220}


@pytest.mark.parametrize(
    ("host", "tag", "point", "words"),
    [
        (Host("PT-1", 0x11), "X", "IN", "already in use"),
        (Host("B", 0xF0), "X", "IN", "PT-1 already has the address"),
        (Host("B", 0x05), "X", "IN", "from 16 to 247"),
        (Host("DCS"), "PI-1", "IN", "already in use"),
        (Host("DCS"), "X", "A.B", "cannot name a point"),
    ],
)
def test_what_cannot_work_is_refused(host, tag, point, words):
    with pytest.raises(InputError, match=words):
        hosts.add_host_block(hosted(), host, tag, HostBlock({point: HostPoint()}))


def test_a_diff_names_a_changed_address():
    changed = replace(with_point(hosted(), "PIC-1.OUT", address=0x1022), run_by="DCS")
    assert [change.text for change in diff(project(), Project(segments=(changed,)), library())] == [
        'The host that runs it is set to "DCS".',
        "The address of PIC-1.OUT changes from 0x1020 to 0x1022.",
    ]
