"""Whole commands through the NI driver and a double of NI's library, to simulated devices."""

import pytest

from fbconfig.project.storage.store import load
from fbconfig.protocol.datatypes import Mode
from tests.support import ni_double
from tests.support.field import FLOW_LOOP, Site

BUS = ("--bus", "nifbus://interface0-0")
WHOLE = (*BUS, "--yes", "--provisional-las")


@pytest.fixture
def project(tmp_path):
    (path := tmp_path / "plant.toml").write_text(FLOW_LOOP, encoding="utf-8")
    return path


@pytest.fixture
def site(monkeypatch):
    ni_double.install(monkeypatch, (site := Site()).bus)
    return site


def succeeds(done):
    assert done.status == 0, done.out + done.err
    return done


def test_download_compare_upload_and_restore(cli, site, project, tmp_path):
    assert cli("compare", project, *BUS).status == 1
    succeeds(cli("download", project, *WHOLE))
    assert site.controls()
    writes = site.bus.writes
    succeeds(cli("compare", project, *BUS, "--full"))
    succeeds(cli("download", project, *WHOLE))
    succeeds(cli("upload", uploaded := tmp_path / "uploaded.toml", *BUS))
    (loop,), (planned,) = (load(path).segments[0].loops for path in (uploaded, project))
    assert (set(loop.links), loop.period_ms, site.bus.writes) == (set(planned.links), 500, writes)

    project.write_text(FLOW_LOOP.replace("period_ms = 500", "period_ms = 1000"), encoding="utf-8")
    succeeds(cli("download", project, *WHOLE))
    assert site.segment.las.master.schedule.macrocycle == 32_000
    succeeds(cli("restore", *WHOLE))
    assert site.segment.las.master.schedule.macrocycle == 16_000 and site.controls(120)


def test_the_las_schedule_keeps_its_guard(cli, site, project):
    done = cli("download", project, *BUS, "--yes")
    assert site.segment.las.master.schedule is None and "--provisional-las" in done.out + done.err


def test_after_a_failed_check_parameters_are_reached_and_the_rest_is_refused(cli, project, monkeypatch):
    (site := Site()).download()
    ni_double.install(monkeypatch, site.bus, by_index=False)
    devices = cli("scan", *BUS, "--json").json["devices"]
    assert [device["tag"] for device in devices[1:]] == ["FV-101", "FT-101"]
    succeeds(cli("write", *BUS, "FIC-101.GAIN=0.8", "FI-101.HI_LIM=200", "--yes"))
    values = cli("read", *BUS, "FIC-101.GAIN", "FI-101.HI_LIM", "FI-101.MODE_BLK.TARGET", "--json").json
    assert list(values.values()) == [0.8, 200, [Mode.Auto.name]]
    writes = site.bus.writes
    for words in [
        ("commission", project),
        ("download", project, "--yes"),
        ("decommission", "FT-101", "--yes"),
    ]:
        done = cli(*words, *BUS)
        assert (done.status, site.bus.writes) == (1, writes)
        assert "cannot reach VCRs" in done.err and 'The check "device tag" failed on FV-101' in done.err
