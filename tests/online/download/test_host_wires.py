"""Downloads of wires that end at a host."""

import pytest

from fbconfig.errors import RefusedError
from fbconfig.online.download.scope import Scope
from fbconfig.project import edits
from fbconfig.project.edits import free_blocks, wiring
from fbconfig.project.model import Loop
from fbconfig_drivers.simulator.clock.timeline import ticks
from tests.support.hosts import BY_HAND, hosted, port, resolved, with_point
from tests.support.plants import Plant, with_values
from tests.support.projects import link


def differences(plant):
    return [difference.where for difference in plant.compare()]


def test_a_second_download_writes_nothing_and_compare_shows_another_address():
    plant = Plant.running(hosted())
    assert (plant.download().writes, differences(plant)) == (0, [])
    plant.segment = with_point(hosted(), "PIC-1.OUT", address=0x1030)
    assert "PV-1 VCR 3" in differences(plant)


def test_wires_take_over_from_the_same_entries_by_hand():
    plant = Plant.running(hosted(BY_HAND))
    plant.segment = hosted()
    assert not [where for where in differences(plant) if "VCR" in where or "link object" in where]


@pytest.mark.parametrize(
    ("point", "address", "words"),
    [
        ("PIC-1.IN", 0xF030, "PI-1.OUT moves from 0xF020 to 0xF030"),
        ("PIC-1.BKCAL_IN", 0xF130, "PY-1.BKCAL_OUT moves from 0xF121 to 0xF130"),
        ("PIC-1.OUT", 0x1030, "PY-1.CAS_IN is fed by PIC-1.OUT in place of"),
    ],
)
def test_another_address_in_a_running_loop_is_refused_naming_the_valve(point, address, words):
    plant = Plant.running(hosted())
    plant.segment = with_point(hosted(), point, address=address)
    with pytest.raises(RefusedError, match=f"(?s)PY-1.*{words}"):
        plant.download()
    plant.segment = hosted()
    assert differences(plant) == []


def test_another_measurement_under_the_hosts_address_is_refused():
    plant = Plant.running(hosted())
    segment = wiring.disconnect(hosted(), [link("PI-1.OUT -> PIC-1.IN")])
    segment = free_blocks.claim(segment, "P-1", free_blocks.Spare("PT-1", "AI2", "AI"), "PI-2")
    segment = with_values(segment, {"PI-2.CHANNEL": 2, "PI-2.L_TYPE": "Direct"})
    plant.segment = wiring.connect(resolved(segment), port("PI-2.OUT"), port("PIC-1.IN"))
    with pytest.raises(RefusedError, match=r"(?s)PY-1.*0xF020 carries PI-2.OUT in place of PI-1.OUT"):
        plant.download()


def test_a_new_period_leaves_the_hosts_valve_where_it_is():
    plant = Plant.running(hosted())
    plant.bus.sleep(100)
    valve = plant.simulation.device("PV-1").valve()
    positions = [valve.position]
    plant.simulation.link.timeline.every(ticks(0.2), 0, lambda: positions.append(valve.position))
    plant.segment = edits.set_period(hosted(), "P-1", 500)
    plant.download()
    plant.bus.sleep(10)
    assert max(positions) - min(positions) < 0.1 and plant.read("PY-1.MODE_BLK.ACTUAL") == ["Cas"]


def with_indicator(segment, source):
    segment = edits.add_loop(segment, Loop("Watch"))
    spare = next(spare for spare in free_blocks.host_spares(segment) if spare.kind == "host indicator")
    return wiring.connect(
        resolved(free_blocks.claim(segment, "Watch", spare, "R")), port(source), port("R.IN")
    )


def test_a_running_measurement_is_published_for_a_host_without_a_bump():
    plant = Plant.running()
    plant.bus.sleep(200)
    valve = plant.simulation.device("FV-1").valve()
    before, plant.segment = valve.position, with_indicator(plant.segment, "FI-1.OUT")
    assert "FI-1.OUT moves from" in " ".join(plant.plan().notices)
    plant.download()
    plant.bus.sleep(3)
    assert (valve.position, differences(plant)) == (pytest.approx(before, abs=0.5), [])


def test_a_loop_of_a_host_alone_can_be_the_scope():
    plant = Plant.running(hosted())
    plant.segment = with_indicator(hosted(), "PY-1.OUT")
    plant.download(Scope(loops=("Watch",)))
    assert differences(plant) == []


def test_no_other_output_is_given_an_address_that_a_host_still_listens_to():
    segment = with_indicator(wiring.disconnect(hosted(), [link("PI-1.OUT -> PIC-1.IN")]), "PI-1.OUT")
    plant = Plant.fresh(with_point(segment, "R.IN", address=None))
    (vcr,) = (each for each in plant.compare() if each.where.startswith("PT-1 VCR"))
    assert vcr.project == "publisher, selector 0x21"
