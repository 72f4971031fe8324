from dataclasses import replace

import pytest

from fbconfig.design.power import edits, power_budget, power_findings
from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.project.model import Cable, Device, Segment, Supply, Wiring
from tests.support.segments import SENSOR, project_of, resolved

EJA_WITH_DOWNLOAD = "594543/0008/010101"
FISCO = {"concept": "FISCO", "uo_volts": 17.5, "io_ma": 360, "po_watts": 2.52}
EJA_FISCO = {"ui_volts": 17.5, "ii_ma": 360, "pi_watts": 2.52, "ci_nf": 3.52, "li_uh": 0}
ENTITY = {"concept": "entity", "uo_volts": 24, "io_ma": 250, "po_watts": 1.2, "co_nf": 82, "lo_uh": 500}
EJA_ENTITY = {"ui_volts": 24, "ii_ma": 250, "pi_watts": 1.2, "ci_nf": 1.76, "li_uh": 0}


def star(count=2, trunk=300, spur=20, ma=None, figures=None, **supply):
    devices = tuple(
        Device(f"D{n}", SENSOR, 0xF7 - n, current_ma=ma, safety=figures or {}) for n in range(count)
    )
    return edits.lay_out(Segment("S", devices=devices), Supply(**supply), trunk, spur)


def rewired(segment, *more, **changes):
    return replace(segment, wiring=replace(segment.wiring, cables=(*segment.wiring.cables, *more), **changes))


def fisco(figures=EJA_FISCO, trunk=300, spur=20, **supply):
    return star(1, trunk, spur, figures=figures, volts=12.8, safety=FISCO | supply)


def budget(segment):
    return power_budget(resolved(segment), Rules())


def described(segment):
    return "; ".join(
        f"{f.severity.name[0]} {f.code} {f.where}" for f in power_findings(resolved(segment), Rules())
    )


@pytest.mark.parametrize(
    ("volts", "ohms", "metres", "ma", "published"), [(19, 2, 615, 54, 17.4), (24, 0, 1500, 50, 20.7)]
)
def test_the_published_voltages(volts, ohms, metres, ma, published):
    devices = budget(star(2, metres, 0, ma / 2, volts=volts, ohms=ohms)).devices
    assert [round(device.volts, 1) for device in devices] == [published, published]


def test_the_published_longest_cable():
    assert int(budget(star(1, 100, 0, 100, volts=12.8)).longest_first_cable) == 863
    assert budget(star(1, 863, 0, 100, volts=12.8)).devices[0].volts > 9
    assert budget(star(1, 864, 0, 100, volts=12.8)).devices[0].volts < 9


def test_a_tree_worked_by_hand():
    """Supply 2 ohm, 500 m (22 ohm) to JB-1, 250 m (11 ohm) on to JB-2, and spurs of 100 m (4.4 ohm)."""
    devices = (
        Device("A", SENSOR, current_ma=10),
        Device("B", SENSOR, current_ma=20),
        Device("C", EJA_WITH_DOWNLOAD),
    )
    cables = (
        Cable("JB-2", "JB-1", 250),
        Cable("supply", "JB-1", 500),
        *(Cable(box, tag, 100) for box, tag in (("JB-1", "A"), ("JB-2", "B"), ("JB-2", "C"))),
    )
    found = budget(
        Segment("S", devices=devices, wiring=Wiring(Supply(24, 2), ("supply", "JB-2"), cables, 40))
    )
    a, b, _ = found.devices
    at_first_box = 24 - 0.0465 * 24
    assert a.volts == pytest.approx(at_first_box - 0.010 * 4.4)
    assert b.volts == pytest.approx(at_first_box - 0.0365 * 11 - 0.020 * 4.4)
    assert a.volts - a.worst_volts == pytest.approx(0.012 * 28.4 + (0.040 + 0.024) * 24)
    assert b.volts - b.worst_volts == pytest.approx(0.012 * 39.4 + (0.040 + 0.024) * 35)
    assert (found.current_ma, found.worst_ma, found.cable_ma["JB-2"]) == (46.5, 46.5 + 12 + 40 + 24, 36.5)
    assert (found.tree.trunk_metres, found.tree.total_metres, b.spur_metres) == (750, 1050, 100)


def test_a_daisy_chain_is_all_trunk():
    cables = (Cable("supply", "D0", 500), Cable("D0", "D1", 500))
    chain = replace(star(), wiring=Wiring(Supply(), ("supply", "D1"), cables))
    assert [device.volts for device in budget(chain).devices] == pytest.approx([23.34, 23.01])
    assert described(chain) == ""


@pytest.mark.parametrize(
    ("segment", "expected"),
    [
        (star(), ""),
        (Segment("S"), ""),
        (star(1, 1880), ""),
        (star(1, 1881), "E cable-length S"),
        (edits.set_feed(star(1, 1000), Cable("JB-1", "D0", 100, "d")), "E cable-length S"),
        (star(12, spur=120), ""),
        (star(1, spur=121), "W spur-length D0"),
        (edits.set_feed(star(13), Cable("JB-1", "D4", 91)), "W spur-length D4"),
        (edits.set_feed(star(15), Cable("JB-1", "D4", 61)), "W spur-length D4"),
        (edits.set_feed(star(19), Cable("JB-1", "D4", 31)), "W spur-length D4"),
        (star(1, volts=11.3), "W voltage-low D0"),
        (star(1, volts=9.3), "E voltage-low D0"),
        (star(volts=33), "E supply-volts S"),
        (star(max_ma=29), "E supply-current S"),
        (star(max_ma=91), "W supply-current S"),
        (star(max_ma=92), ""),
        (rewired(star(), terminators=("supply",)), "E terminators S"),
        (rewired(star(), terminators=("supply", "JB-1", "D0")), "E terminators S"),
        (rewired(star(), terminators=("supply", "JB-2")), "E terminators S"),
        (rewired(star(), Cable("D0", "D1", 5)), "E cable-ring S"),
        (rewired(star(), Cable("X", "Y", 5)), "E cable-loose S"),
        (rewired(star(), Cable("JB-1", "D9", 5)), "W cable-open-end S"),
        (edits.set_feed(star(), Cable("JB-1", "D0", 5, "E")), "E cable-type S"),
        (edits.remove_node(star(), "D1"), "W device-unwired D1"),
        (fisco(), ""),
        (fisco(io_ma=380), "E safety-rating D0"),
        (fisco(uo_volts=13), "E fisco S"),
        (fisco(uo_volts=12), "E safety-figure S; E fisco S"),
        (fisco(EJA_FISCO | {"ci_nf": 5.1}), "E fisco D0"),
        (fisco(spur=31), "E fisco D0"),
        (fisco(trunk=1001), "E fisco S"),
        (fisco(trunk=1001, group="IIB"), ""),
        (fisco({"ui_volts": 17.5}), "W safety-incomplete D0"),
        (fisco({"ui": 17.5}), "E safety-figure D0"),
        (fisco(concept="Ex d"), "E safety-figure S"),
        (fisco(io_ma="much"), "E safety-figure S"),
        (star(figures=EJA_FISCO), "W safety-incomplete S"),
        (star(2, 350, figures=EJA_ENTITY, safety=ENTITY), ""),
        (star(2, 355, figures=EJA_ENTITY, safety=ENTITY), "E entity S"),
        (star(2, 470, figures=EJA_ENTITY, safety=ENTITY | {"cable_nf_per_km": 80}), "E entity S"),
    ],
)
def test_the_limits(segment, expected):
    assert described(segment) == expected


def test_a_device_whose_current_is_unknown_is_not_counted_as_none():
    unknown = replace(star(1), devices=(Device("D0", "ABCDEF/0001/010101"),))
    assert (budget(unknown).current_ma, described(unknown)) == (20, "W current-unknown D0")


def test_the_fix_of_a_ring_removes_its_cable():
    ring = rewired(star(), Cable("D0", "D1", 5))
    (finding,) = power_findings(resolved(ring), Rules())
    assert finding.fix.apply(project_of(ring)).segments == (star(),)


def test_a_new_box_at_the_far_end_takes_the_terminator_and_gives_it_back():
    longer = edits.add_box(star(), "JB-2", "JB-1", 50)
    assert longer.wiring.terminators == ("supply", "JB-2")
    assert edits.remove_node(longer, "JB-2") == star()


def test_what_a_removed_box_fed_keeps_its_distance():
    segment = edits.set_feed(edits.add_box(star(), "JB-2", "JB-1", 50), Cable("JB-2", "D1", 7))
    assert Cable("JB-1", "D1", 57) in edits.remove_node(segment, "JB-2").wiring.cables


def test_a_renamed_box_keeps_its_cables_and_terminator():
    renamed = edits.rename_box(star(), "JB-1", "Field")
    assert (renamed.wiring.terminators, described(renamed)) == (("supply", "Field"), "")


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda segment: edits.set_feed(segment, Cable("D0", "JB-1", 1)), "fed through JB-1"),
        (lambda segment: edits.set_feed(segment, Cable("X", "D0", 1)), "No cable reaches X"),
        (lambda segment: edits.rename_box(segment, "JB-1", "D0"), "D0"),
        (lambda segment: edits.add_box(segment, "supply", "JB-1", 1), "supply"),
        (lambda segment: edits.remove_node(segment, "supply"), "nothing to remove"),
    ],
)
def test_edits_that_would_break_the_tree_are_refused(edit, words):
    with pytest.raises(InputError, match=words):
        edit(star())
