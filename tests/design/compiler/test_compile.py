from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fbconfig.design.compiler.allocate import allocate, offline_allocation
from fbconfig.design.compiler.capacity import capacity_findings
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.implied import effective_settings
from fbconfig.design.compiler.las_schedule import las_schedule
from fbconfig.design.compiler.tables import Table, factory_tables
from fbconfig.design.rules import Rules
from fbconfig.design.schedule import quick_schedule
from fbconfig.errors import InputError
from fbconfig.project import edits
from fbconfig.project.lookup import find_device, with_block, with_device, with_loop
from fbconfig.project.model import Block, Entries
from fbconfig.project.resolve import resolve
from fbconfig.protocol.application import LinkService
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.vcr import VcrRole
from tests.support.plants import cascade, library, with_values
from tests.support.projects import link

SEGMENT = cascade().segments[0]


def compiled(segment=SEGMENT):
    resolved = resolve(segment, library())
    return compile_segment(resolved, quick_schedule(resolved), Rules())


def findings(segment=SEGMENT, **limits):
    resolved = resolve(segment, library())
    schedule = quick_schedule(resolved)
    devices = (
        replace(d, type=replace(d.type, limits=replace(d.type.limits, **limits))) for d in resolved.devices
    )
    return capacity_findings(replace(resolved, devices=tuple(devices)), schedule, Rules())


def by_hand(tag, **entries):
    return with_device(SEGMENT, replace(find_device(SEGMENT, tag), entries=Entries(**entries)))


def wires_in(image, tables):
    """Followed as devices follow them: by index and address alone."""
    published = {
        image.by_tag[tag].device.address * 256 + own.vcr_of(k).local_address: own.places.name_at(
            k.local_index
        )
        for tag, own in tables.items()
        for k in own.link_objects.values()
        if k.service == LinkService.PUBLISHER and own.vcr_of(k).role == VcrRole.PUBLISHER
    }
    found = []
    for own in tables.values():
        selectors = [vcr.local_address for vcr in own.vcrs.values() if vcr.role != VcrRole.SOURCE]
        assert len(selectors) == len(set(selectors))
        for k in own.link_objects.values():
            if k.service == LinkService.LOCAL:
                found.append(f"{own.places.name_at(k.remote_index)} -> {own.places.name_at(k.local_index)}")
            elif k.service == LinkService.SUBSCRIBER:
                found.append(
                    f"{published[own.vcr_of(k).remote_address]} -> {own.places.name_at(k.local_index)}"
                )
    return sorted(found)


def test_one_publisher_for_an_output_and_a_subscriber_for_each_reader():
    loop = SEGMENT.loops[0]
    more = (link("FI-1.OUT -> FIC-1.FF_VAL"), link("FI-1.OUT -> LIC-1.FF_VAL"))
    image = compiled(with_loop(SEGMENT, replace(loop, links=loop.links + more)))
    allocation = offline_allocation(image)
    assert wires_in(image, allocation.tables) == sorted(str(wire.link) for wire in image.wires)
    assert [vcr.role for vcr in allocation.tables["FT-1"].vcrs.values()].count(VcrRole.PUBLISHER) == 1
    subscribers = [
        v for t in allocation.tables.values() for v in t.vcrs.values() if v.remote_address == 0xF120
    ]
    assert len(subscribers) == 3


def test_each_repeat_has_a_start_and_a_place_in_the_las_schedule():
    allocation = offline_allocation(compiled())
    first, second = (start.offset for start in allocation.tables["PT-2"].block_starts.values())
    assert second - first == 500 * 32
    (sub_schedule,) = allocation.las.sub_schedules
    addresses = [sequence.elements[0].address for sequence in sub_schedule.sequences]
    assert (sub_schedule.period, addresses.count(0xF220), len(addresses)) == (32000, 2, 5)


@pytest.mark.parametrize(("sub_schedules", "shape"), [(2, [1, 3]), (1, None)])
def test_the_las_schedule_takes_a_shape_that_the_link_masters_hold(sub_schedules, shape):
    image = compiled()
    publishers = offline_allocation(image).publishers
    limits = {"las_sequences": 4, "las_sub_schedules": sub_schedules}
    devices = (
        replace(d, type=replace(d.type, limits=replace(d.type.limits, **limits))) for d in image.devices
    )
    las = las_schedule(replace(image, devices=tuple(devices)), publishers)
    sequences = [len(sub.sequences) for sub in las.sub_schedules]
    assert sequences == shape if shape else sequences[0] <= 4
    assert sum(len(s.elements) * 32000 // sub.period for sub in las.sub_schedules for s in sub.sequences) == 5


OUTPUTS = ["LI-1.OUT", "FI-1.OUT", "PI-2.OUT", "LIC-1.OUT", "FIC-1.OUT", "PIC-2.OUT"]
INPUTS = [f"{pid}.{name}" for pid in ("LIC-1", "FIC-1", "PIC-2") for name in ("IN", "FF_VAL", "TRK_VAL")]
WIRINGS = st.dictionaries(st.sampled_from(INPUTS), st.sampled_from(OUTPUTS))


@settings(max_examples=40, deadline=None, database=None, derandomize=True)
@given(st.lists(WIRINGS, min_size=2, max_size=4))
def test_any_rewiring_moves_only_the_entries_of_the_wires_that_change(wirings):
    held, before = {device.tag: factory_tables(device) for device in compiled().devices}, {}
    for wiring in wirings:
        links = tuple(link(f"{source} -> {target}", feedback=True) for target, source in wiring.items())
        loops = (replace(SEGMENT.loops[0], links=links), replace(SEGMENT.loops[1], links=()))
        image = compiled(replace(SEGMENT, loops=loops))
        tables = allocate(image, held).tables
        assert wires_in(image, tables) == sorted(map(str, links))
        for tag, own in tables.items():
            assert allocate(image, tables).tables[tag].copy() == own.copy()
            for number, old in held[tag].link_objects.items():
                name = own.places.name_at(old.local_index)
                if name in wiring and wiring[name] == before[name]:
                    assert (own.link_objects[number], own.vcr_of(old)) == (old, held[tag].vcr_of(old))
        held, before = tables, wiring


def test_implied_settings():
    resolved = resolve(with_values(SEGMENT, {"PIC-2.MODE_BLK.PERMITTED": ["Auto"]}), library())
    valve, pid, resource = (
        effective_settings(resolved, resolved.blocks[n]) for n in ("FY-1", "PIC-2", "FT-1.RB")
    )
    everything = Mode.Cas | Mode.Auto | Mode.Man | Mode.OOS
    assert valve["MODE_BLK"] == {"TARGET": Mode.Cas | Mode.Auto, "PERMITTED": everything, "NORMAL": Mode.Cas}
    assert pid["MODE_BLK"]["PERMITTED"] == Mode.Auto | Mode.Man | Mode.OOS
    assert (pid["ALERT_KEY"], pid["BYPASS"], pid["SHED_OPT"]) == (1, 1, 1)
    assert (resource["MODE_BLK"]["TARGET"], resource["FEATURE_SEL"] & 2, resource["LIM_NOTIFY"]) == (
        Mode.Auto,
        2,
        3,
    )
    assert effective_settings(resolved, resolved.blocks["FT-1.AI2"]) == {}


def test_a_reader_that_is_faster_than_its_source_waits_longer():
    loop = SEGMENT.loops[1]
    image = compiled(with_loop(SEGMENT, replace(loop, links=(*loop.links, link("LI-1.OUT -> PIC-2.FF_VAL")))))
    assert {wire.target.name: wire.stale_limit for wire in image.wires}["PIC-2.FF_VAL"] == 6


@pytest.mark.parametrize(
    ("limits", "code", "said"),
    [
        ({"vcrs": 3}, "vcr-capacity", "FV-1 needs 5 VCRs, one of them for the host, and has 3"),
        ({"vcrs": 4}, "vcr-capacity", "FV-1 needs 5 VCRs, one of them for the host, and has 4"),
        ({"subscribers": 1}, "vcr-capacity", "FV-1 needs 2 subscriber VCRs and can have 1"),
        ({"link_objects": 4}, "link-capacity", "FV-1 needs 5 link objects and has 4"),
        ({"block_starts": 3}, "start-capacity", "PV-2 needs 4 block starts and has 3"),
        ({"las_bytes": 40}, "las-capacity", "FV-1 cannot back up the LAS"),
    ],
)
def test_every_limit_is_counted(limits, code, said):
    assert findings() == []
    assert any(found.code == code and said in found.message for found in findings(**limits))


def test_an_entry_by_hand_wins_and_the_rest_goes_around_it():
    segment = by_hand(
        "FT-1", link_objects={1: {"vcr": 299, "service": 6}}, vcrs={6: {"role": 0x66, "local_address": 0x55}}
    )
    image = compiled(segment)
    tables = offline_allocation(image).tables
    assert [k.service for _, k in sorted(tables["FT-1"].link_objects.items())] == [6, 2]
    assert 0xF155 in [vcr.remote_address for vcr in tables["FV-1"].vcrs.values()]
    assert (Table.VCRS, 6) in tables["FT-1"].by_hand
    assert findings(segment) == []


@pytest.mark.parametrize(
    ("entries", "said"),
    [
        ({"vcrs": {1: {"role": 0}}}, "permanent"),
        ({"vcrs": {18: {"role": 0x66}}}, "has 17 VCRs"),
        ({"vcrs": {10: {"role": 0x66, "local_address": 0xF3}}}, "VCR 2 has the same local address"),
        ({"link_objects": {3: {"vcr": 7, "service": 6}}}, "VCR 1 is 293"),
        ({"link_objects": {3: {"stale_limit": 300}}}, "300 does not fit"),
        (
            {"link_objects": {3: {"local_index": 4010, "vcr": 298, "service": 2}}},
            "FI-1.XD_SCALE is not an output",
        ),
        ({"trends": {5: {"block_index": 4000, "relative_index": 8, "interval": 32000}}}, "takes a discrete"),
        ({"block_starts": {3: {"block_index": 4001}}}, "No function block begins"),
        ({"block_starts": {3: {"block_index": 4100, "offset": 31000}}}, "within the macrocycle"),
    ],
)
def test_an_entry_by_hand_that_cannot_work(entries, said):
    assert any(f.code == "bad-entry" and said in f.message for f in findings(by_hand("FT-1", **entries)))


def test_a_command_is_no_setting():
    resolved = resolve(SEGMENT, library())
    with pytest.raises(InputError, match="RESTART is a command"):
        edits.set_parameter(SEGMENT, resolved.blocks["FT-1.RB"], "RESTART", "Restart with defaults")
    segment = with_block(SEGMENT, "FT-1", "RB", Block(parameters={"RESTART": "Restart with defaults"}))
    assert [found.code for found in findings(segment)] == ["command-as-setting"]
