"""Whole commands through the NI driver and a double of NI's library, to simulated devices."""

import pytest

from fbconfig.online.commissioning.addressing import give_identity
from fbconfig.project.storage.store import load
from fbconfig.protocol.datatypes import Mode
from fbconfig_drivers.simulator.traits import STRICT, Trait
from tests.support import firmware, ni_double
from tests.support.field import FLOW_LOOP, Site
from tests.support.ni_manager import Failure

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


def test_a_download_to_awkward_devices(cli, project, monkeypatch):
    """NI's Communications Manager opens the connections itself."""
    site = Site(traits=STRICT - {Trait.DENIED_CONNECTION})
    ni_double.install(monkeypatch, site.bus)
    succeeds(cli("download", project, *WHOLE))
    assert site.controls()
    succeeds(cli("compare", project, *BUS, "--full"))


def test_a_running_loop_is_retimed_by_one_plan_and_its_valve_stays(cli, project, monkeypatch):
    (site := Site(traits=[Trait.ZERO_PERIODS])).download()
    assert site.controls()
    manager, positioner, outputs = (
        ni_double.install(monkeypatch, site.bus).manager,
        site.segment.devices[1],
        [],
    )

    def node(*place, real=manager.node):
        outputs.append(positioner.block("AO1").values["OUT"]["VALUE"])
        return real(*place)

    monkeypatch.setattr(manager, "node", node)
    project.write_text(FLOW_LOOP.replace("period_ms = 500", "period_ms = 1000"), encoding="utf-8")
    done = succeeds(cli("download", project, *WHOLE))
    assert "refused" not in done.out + done.err and max(outputs) - min(outputs) < 0.01
    assert positioner.block("PID1").stated_period == 32_000 and site.controls(120)


@pytest.mark.parametrize("last", [3, 14, 30])
def test_a_download_is_finished_after_the_card_was_unplugged(cli, project, monkeypatch, last):
    manager = ni_double.install(monkeypatch, (site := Site()).bus).manager

    def node(*place, real=manager.node):
        if site.bus.writes >= last:
            raise Failure("E_SERVER_CONNECTION_LOST")
        return real(*place)

    with monkeypatch.context() as patch:
        patch.setattr(manager, "node", node)
        done = cli("download", project, *WHOLE)
    assert done.status == 3 and "The NI card is gone" in done.err
    succeeds(cli("download", project, *WHOLE))
    assert site.controls()


def test_firmware_reaches_the_device_unchanged(cli, tmp_path, monkeypatch):
    plant, path = firmware.Plant.fresh(firmware.project().segments[0]), firmware.ffd(tmp_path, name=b"UPDATE")
    segments = firmware.listen_to_transfers(plant.bus)
    ni_double.install(monkeypatch, plant.bus)
    succeeds(cli("firmware", "download", "FT-1", path, *BUS, "--yes", "--allow-assumed"))
    assert b"".join(segments) == path.read_bytes()
    assert plant.simulation.device("FT-1").firmware.active.software_revision == "R102"


def set_in_nis_tool(site, device, tag, address):
    give_identity(site.session, device.device_id, tag, address)


def test_commissioning_takes_up_after_nis_tool(cli, project, monkeypatch):
    ni_double.install(monkeypatch, (site := Site(factory=True)).bus)
    transmitter, valve = site.segment.devices
    places = [device.identity for device in site.segment.devices]
    for words in [("--dry-run",), ()]:
        done = cli("commission", project, *BUS, *words)
        told = " ".join((done.out + done.err).split())
        assert done.status == 1 and f"set the tag FV-101 and the address 0x15 on {valve.device_id}" in told
    assert "NI-FBUS Configurator" in told and [device.identity for device in site.segment.devices] == places

    set_in_nis_tool(site, transmitter, "FT-101", 0xF5)
    assert "1 of 2 devices commissioned." in cli("commission", project, *BUS).out
    set_in_nis_tool(site, valve, "FV-101", 0x15)
    succeeds(cli("commission", project, *BUS))
    saved = load(project)
    assert [device.device_id for device in saved.segments[0].devices] == [each.device_id for each in places]
    assert [(record.kind, record.tag) for record in saved.records] == [
        ("commissioning", "FT-101"),
        ("commissioning", "FV-101"),
    ]
    assert valve.master.active and valve.master.settings == site.segment.interface.master.settings
    succeeds(cli("download", project, *WHOLE))
    assert site.controls()


def test_replacing_takes_up_after_nis_tool(cli, site, project):
    succeeds(cli("commission", project, *BUS))
    site.download()
    spare = site.segment.swap_device(site.segment.device("FT-101"))
    site.segment.advance(10)
    refused = cli("replace", project, "FT-101", *WHOLE)
    assert refused.status == 1 and f"address 0xF5 on {spare.device_id}" in " ".join(refused.err.split())
    set_in_nis_tool(site, spare, "FT-101", 0xF5)
    succeeds(cli("replace", project, "FT-101", *WHOLE))
    assert load(project).segments[0].devices[0].device_id == spare.device_id and site.controls()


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
