"""The main job and its neighbours, as typed on the command line, over TCP."""

import io
import shutil
import socket

import pytest

from fbconfig.project.opened import open_project
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import STRICT, SimBus, SimulatedSegment
from fbconfig_drivers.simulator.serving import manner_of
from tests import DATA
from tests.support.running import share_clock


@pytest.fixture
def served(monkeypatch):
    """Serves a project's devices on a virtual clock. Gives the URL and the simulator's bus."""
    servers = []

    def start(project, traits=frozenset(), protocol="tcp"):
        bus = SimBus(SimulatedSegment(open_project(project).one_segment(), traits=traits))
        servers.append(serve(bus, "127.0.0.1", 0, protocol, manner=manner_of(traits)))
        share_clock(monkeypatch, bus)
        return servers[-1].url, bus

    yield start
    for server in servers:
        server.close()


@pytest.fixture
def project(tmp_path):
    return shutil.copyfile(DATA / "cascade.toml", tmp_path / "cascade.toml")


@pytest.fixture
def running(cli, served, project):
    url, bus = served(project)
    assert cli("download", project, "--bus", url, "--yes").status == 0
    return url, bus


@pytest.mark.parametrize("way", [(), (STRICT, "tcp"), (STRICT, "hse")], ids=["kind", "strict", "strict hse"])
def test_the_main_job_on_a_vendors_capabilities_file(cli, served, vendor, tmp_path, way):
    project = shutil.copyfile(DATA / "examples/flow-loop.toml", tmp_path / "flow-loop.toml")
    assert cli("library", "add", vendor).status == 0
    url, bus = served(project, *way)
    assert cli("download", project, "--bus", url, "--dry-run").status == 0
    first = cli("download", project, "--bus", url, "--yes", "--json").json
    assert first["writes"] == first["planned"] > 0
    assert first["verified"]
    bus.sleep(120)
    names = ("FIC-101.MODE_BLK.ACTUAL", "FY-101.MODE_BLK.ACTUAL", "FIC-101.PV.VALUE")
    values = cli("read", "--bus", url, "--json", *names).json
    assert list(values.values()) == [["Auto"], ["Cas"], pytest.approx(100, abs=0.5)]
    assert cli("download", project, "--bus", url, "--yes", "--json").json["writes"] == 0
    assert cli("compare", project, "--bus", url, "--json").json == {"differences": []}
    assert cli("write", "--bus", url, "FIC-101.SP.VALUE=150", "--yes").status == 0
    bus.sleep(120)
    assert cli("read", "--bus", url, "--json", names[2]).json[names[2]] == pytest.approx(150, abs=0.5)
    assert open_project(project).project.segments[0].schedule.starts["FI-101.OUT"] == 100


def test_a_refusal_for_the_mode_is_answered_by_another_plan(cli, served, project, monkeypatch):
    url, bus = served(project, STRICT)
    assert cli("download", project, "--bus", url, "--yes").status == 0
    bus.sleep(60)
    write, resource = ("write", "--bus", url, "PT-2.RB.SHED_RCAS=32000"), bus.segment.device("PT-2").resource
    for answers, status in (("y\nn\n", 1), ("y\ny\n", 0)):
        assert resource.values["SHED_RCAS"] != 32000
        monkeypatch.setattr("sys.stdin", io.StringIO(answers))
        result = cli(*write)
        assert (result.status, "PY-2 is held in Man" in result.err) == (status, True), result.err
    assert resource.values["SHED_RCAS"] == 32000
    setting = 'tag = "PT-2"\nblocks.RB = { SHED_ROUT = 32000 }'
    project.write_text(project.read_text("utf-8").replace('tag = "PT-2"', setting), "utf-8")
    done = cli("download", project, "--bus", url, "--yes", "--json").json
    assert (done["writes"], done["stopped_loops"]) == (done["planned"], ["P-2"])
    assert {each["where"]: each["kind"] for each in done["effects"]}["PY-2"] == "holds"
    moving = ("write", "--bus", url, "PV-2.RB.SHED_RCAS=32000", "--yes")
    assert (cli(*moving).status, cli(*moving, "--allow-moves").status) == (1, 0)


def test_nothing_is_written_without_a_yes(cli, served, project, monkeypatch):
    url, bus = served(project)
    before = project.read_bytes()
    dry = cli("download", project, "--bus", url, "--dry-run")
    assert (dry.status, "FIC-1.IN subscribed on VCR" in dry.out) == (0, True)
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    refused = cli("download", project, "--bus", url, "--json")
    assert (refused.status, refused.json["writes"], refused.json["verified"]) == (1, 0, False)
    assert cli("write", "--bus", url, "FV-1.PID1.GAIN=2").status == 1
    assert cli("download", project, "--bus", url, "--yes", "--visitor").status == 1
    assert (bus.writes, project.read_bytes()) == (0, before)


def test_drift_is_merged_restored_uploaded_and_logged(cli, running, project, tmp_path):
    url, _ = running
    assert cli("write", "--bus", url, "--yes", "FIC-1.GAIN=2,5", "PIC-2.RESET=7").status == 0
    found = cli("compare", project, "--bus", url, "--json")
    assert found.status == 1
    assert found.json["differences"][0] == {"where": "FIC-1.GAIN", "project": 0.8, "device": 2.5}
    assert (
        cli("compare", project, "--bus", url, "--take", "FIC-1.*", "--send", "PIC-2.RESET", "--yes").status
        == 0
    )
    assert "GAIN = 2.5" in project.read_text(encoding="utf-8")
    assert cli("upload", tmp_path / "new.fbproj", "--bus", url, "--json").json["loops"] == 2
    assert cli("compare", tmp_path / "new.fbproj", "--bus", url).status == 0
    logged = cli("audit", "RESET", "--json").json["writes"][-1]
    assert (logged["what"], logged["old"], logged["new"]) == ("PIC-2.RESET", "7", "4")
    assert len(cli("restore", "--list", "--json").json["backups"]) == 1
    assert cli("restore", "--bus", url, "--yes").status == 0
    assert cli("read", "--bus", url, "FV-1.PID1.GAIN").out == "FV-1.PID1.GAIN = 1\n"


def test_a_spare_is_put_in_place(cli, running, project):
    url, bus = running
    spare = bus.segment.swap_device(bus.segment.device("PT-2"))
    bus.sleep(10)
    assert cli("download", project, "--bus", url, "--yes").status == 1
    assert cli("replace", project, "PT-2", "--bus", url, "--yes", "--json").json["verified"]
    assert spare.device_id in project.read_text(encoding="utf-8")
    assert cli("compare", project, "--bus", url).status == 0


def test_bad_names_and_values(cli, running):
    url, bus = running
    writes = bus.writes
    for words, status, said in [
        (("read", "FIC-9.PV"), 2, "Did you mean FIC-1?"),
        (("read", "FIC-1.GIAN"), 2, "Did you mean GAIN?"),
        (("read", "FIC-1.PV.VALU"), 2, "Did you mean VALUE?"),
        (("read", "FV-1.PV"), 2, "FV-1 is a device"),
        (("write", "FIC-1.GAIN"), 2, "NAME=VALUE"),
        (("write", "PIC-2.GAIN=1", "FIC-1.GAIN=high"), 2, "FIC-1.GAIN"),
        (("write", "FIC-1.PV.VALUE=1"), 1, "read-only"),
        (("write", "FIC-1.SP.VALUE=1"), 1, "is in Cas"),
        (("write", "FIC-1.OUT.VALUE=1"), 1, "Put it in Man first"),
        (("write", "PIC-2.MODE_BLK.TARGET=Cas"), 1, "does not permit Cas"),
    ]:
        result = cli(*words, "--bus", url, *(["--yes"] if words[0] == "write" else []))
        assert (result.status, said in result.err) == (status, True), (words, result.err)
    assert bus.writes == writes


def test_a_bad_url_and_a_bus_that_is_down(cli, project):
    assert cli("download", project, "--bus", "serial://1").status == 2
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{unused.getsockname()[1]}"
        down = cli("read", "--bus", url, "A.PV")
    assert (down.status, url in down.err) == (3, True)


def test_compile_shows_what_each_device_will_hold(cli, project):
    segment = cli("compile", project, "--json").json["segments"][0]
    meter = next(device for device in segment["devices"] if device["tag"] == "FT-1")
    assert [link["hex"] for link in meter["link_objects"]] == ["0fa8012a00000200", "0000012b00000600"]
    assert {item["output"] for item in segment["las"]} == {
        "LIC-1.OUT",
        "FIC-1.BKCAL_OUT",
        "FI-1.OUT",
        "PI-2.OUT",
    }
    assert "FI-1.OUT published on VCR 6" in cli("compile", project).out
    project.write_text(project.read_text(encoding="utf-8").replace("0xF1", "0xF0"), encoding="utf-8")
    refused = cli("compile", project)
    assert (refused.status, "0xF0" in refused.err) == (1, True)
