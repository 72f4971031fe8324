"""On a segment that another host runs, an upload keeps every link, and only block parameters are written."""

import shutil
from dataclasses import replace

import pytest

from fbconfig import api
from fbconfig.project.opened import open_project
from tests import DATA


def tables(simulation):
    """What belongs to the host that runs a segment."""
    devices = [
        (d.address, d.tag, list(d.connections.links), [b.tag for b in d.blocks]) for d in simulation.devices
    ]
    return devices, [(n.master.settings, n.master.schedule) for n in simulation.link.nodes if n.master]


@pytest.fixture
def guest(serving, tmp_path, home):
    """The PID runs in a DCS, and `project` is what an upload has made of that."""
    plant = serving(DATA / "hosts" / "by-hand.toml", valve="PV-1")
    assert plant.download().status == 0
    plant.settle(100)
    shutil.rmtree(home)
    plant.project = tmp_path / "uploaded.toml"
    plant.uploaded = plant.run("upload", plant.project)
    return plant


def test_an_upload_keeps_the_hosts_links_and_a_download_writes_nothing(guest):
    segment = open_project(guest.project).project.segments[0]
    assert segment.run_by == "HOST-10" and "fbconfig take-over" in guest.uploaded.err
    assert {str(link) for loop in segment.loops for link in loop.links} == {
        "PI-1.OUT -> PI-1-READER.IN",
        "PY-1-HOST.OUT -> PY-1.CAS_IN",
        "PY-1.BKCAL_OUT -> PY-1-HOST.BKCAL_IN",
    }
    assert guest.download("--json").json["writes"] == 0
    assert guest.run("compare", guest.project).status == 0
    assert guest.run("upload", guest.project, "--json").json["changes"] == []


def test_only_parameters_are_downloaded_and_restored(guest):
    before = tables(guest.simulation)
    guest.edit({"PI-1.XD_SCALE.DECIMAL": 3, "PI-1.OUT_SCALE.DECIMAL": 3})
    text = guest.project.read_text("utf-8").replace("period_ms = 1000", "period_ms = 20")
    guest.project.write_text(text.replace('"PY-1.BKCAL_OUT -> PY-1-HOST.BKCAL_IN",', ""), "utf-8")
    done = guest.download()
    assert done.status == 0 and "left as HOST-10 has them" in done.out + done.err
    assert "PY-1 is held in Man" in done.out and guest.read("PI-1.XD_SCALE.DECIMAL") == 3
    assert "link object" in guest.run("compare", guest.project).out
    assert tables(guest.simulation) == before
    valve = guest.simulation.device("PV-1")
    valve.connections.links[0] = replace(valve.connections.links[0], stale_limit=7)  # The host's own work.
    before = tables(guest.simulation)
    assert guest.run("restore", "--yes").status == 0
    assert guest.read("PI-1.XD_SCALE.DECIMAL") != 3 and tables(guest.simulation) == before
    assert guest.travel(10) < 0.5 and guest.modes("PY-1") == ["Cas"]


def test_all_else_is_refused_and_names_the_host(guest):
    guest.simulation.swap_device(guest.simulation.device("PT-1"))
    guest.bus.sleep(10)
    writes, project = guest.bus.writes, ("--project", guest.project)
    for words in (
        ("commission", guest.project),
        ("replace", guest.project, "PT-1"),
        ("decommission", "PV-1", *project),
        ("assign", "PV-1", "--address", "0xE0", *project),
        ("link-masters", "--master", "PV-1", *project),
        ("object", "write", "PV-1", "304", "0x" + "00" * 44, "--vfd", "management", *project),
        ("timers", "T3=20s", *project),
        ("restart", "PV-1", "defaults", *project),
        ("write", "PV-1.RB.RESTART=3", *project),
    ):
        refused = guest.run(*words, "--yes", "--allow-moves")
        assert refused.status == 1 and "is run by HOST-10" in refused.err, (words, refused.err)
    assert guest.bus.writes == writes


def test_a_segment_is_taken_over_with_its_links(guest, cli):
    links = [list(device.connections.links) for device in guest.simulation.devices]
    assert cli("take-over", guest.project).status == 0
    assert cli("take-over", guest.project).status == 2
    assert guest.download().status == 0
    assert [device.connections.links for device in guest.simulation.devices] == links
    assert guest.travel(20) < 0.5 and guest.modes("PY-1") == ["Cas"]
    project = api.open_project(guest.project)
    with api.connect(guest.url, project) as connection:
        project.hand_over("DCS")
        assert "is run by DCS" in connection.download().notices[0] and project.run_by() == "DCS"
