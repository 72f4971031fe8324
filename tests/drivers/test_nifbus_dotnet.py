"""The NI driver through the real pythonnet, on a C# stand-in. Mono needs a process of its own."""

import importlib.util
import shutil
import subprocess
import sys
import time
from base64 import b64decode, b64encode
from pathlib import Path

import pytest

from fbconfig.errors import BusError
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.alerts import AnalogAlert, unpack_alert
from fbconfig.protocol.application import TrendReport
from fbconfig.protocol.bus import Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig_app.cli.main import run
from fbconfig_drivers import nifbus
from fbconfig_drivers.nifbus.by_name import ByNameBus
from fbconfig_drivers.nifbus.card import Card
from fbconfig_drivers.nifbus.runtime import Runtime
from tests import DATA
from tests.support import field
from tests.support.ni_manager import CODES, VIEW, Failure, Manager

EJA = (field.TRANSMITTER, Vfd.FUNCTION_BLOCKS)
TRENDED = field.FLOW_LOOP + 'trends = [{ port = "FI-101.OUT", interval_ms = 1000 }]\n'


@pytest.mark.skipif(
    not (shutil.which("mcs") and shutil.which("sn") and importlib.util.find_spec("pythonnet")),
    reason="needs pythonnet, and Mono with its tools (mono-devel)",
)
def test_a_whole_download_through_dotnet(tmp_path, monkeypatch):
    folder = tmp_path / "National Instruments" / "NI-FBUS" / "MS .NET" / "library64"
    folder.mkdir(parents=True)
    assembly = folder / "NationalInstruments.FieldBus.dll"
    subprocess.run(["mcs", "-target:library", f"-out:{assembly}", DATA / "nifbus" / "Double.cs"], check=True)
    monkeypatch.setenv("PROGRAMFILES(X86)", str(tmp_path))
    command = [sys.executable, "-m", "tests.drivers.test_nifbus_dotnet", tmp_path / "plant.toml"]
    done = subprocess.run(command, cwd=DATA.parents[1], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    assert "RecordParameter : NationalInstruments.FieldBus.ParameterHandler.Parameter" in done.stdout
    assert "Method Void DownloadDomain(Int32, System.String)" in done.stdout
    assert "FF_TIME_VALUE = 21" in done.stdout


def rows_of(held):
    if held.type == VIEW:
        return [[held.type, held.name], *(rows_of(member)[0] for member in held.parts)]
    return [[held.type, held.name, *(f"{int(kind)}:{b64encode(data).decode()}" for kind, data in held.parts)]]


def answer(manager, request, *words):
    """The rows that answer a request of the stand-in's."""
    place = [int(word) for word in words[:2]]
    match request, words[2:]:
        case "open_link", _:
            opened, found = manager.open_link()
            return [[opened], *([each.address, each.tag, each.device_id] for each in found)]
        case "blocks", _:
            return [
                [
                    *(h.tag, index, h.object_count, h.dd_item, h.dd_revision, h.profile, h.profile_revision),
                    *(h.execution_time, h.period, *(f"{name}={offset}" for name, offset in offsets.items())),
                ]
                for index, h, offsets in manager.blocks(*place)
            ]
        case "read", (vfd, index):
            return rows_of(manager.read(*place, Vfd[vfd], int(index)))
        case "write", (vfd, index, data):
            manager.write(*place, Vfd[vfd], int(index), b64decode(data))
        case "download", (index, file_name):
            manager.download(*place, int(index), file_name)
    return []


def stand_behind_the_assembly(manager):
    def ask(text):
        try:
            rows = answer(manager, *text.split("\t"))
        except Failure as failure:
            return str(CODES[failure.args[0]])
        return "\n".join(["0", *("\t".join(map(str, row)) for row in rows)])

    Runtime()
    system = importlib.import_module("System")
    importlib.import_module("NationalInstruments.FieldBus").Manager.Ask = system.Func[str, str](ask)
    manager.lend_clock(pytest.MonkeyPatch())


def download(site, project, url):
    project.write_text(TRENDED, encoding="utf-8")
    assert run(["download", str(project), "--bus", url, "--yes", "--provisional-las"]) == 0
    assert site.controls()
    assert run(["compare", str(project), "--bus", url, "--full"]) == 0


def read_write_and_listen(site, bus):
    transducer = site.resolved.devices[0].type.by_slot["TB1"]
    date = transducer.index + transducer.by_name["SENSOR_CAL_DATE"].offset
    bus.write(*EJA, transducer.index + 5, b"\x01", 1)
    for data in map(bytes.fromhex, ["03e81e8c750c1a", "03e81e8c150c1a"]):  # with a weekday, and without
        bus.write(*EJA, date, data)
        assert site.bus.read(*EJA, date) == bus.read(*EJA, date) == data
    assert bus.read(*EJA, transducer.views_index + 1) == site.bus.read(*EJA, transducer.views_index + 1)
    with pytest.raises(DeviceError, match="it is read-only"):
        bus.write(*EJA, 4001, b"\x00\x09")
    reports, deadline = [], time.monotonic() + 60
    while len(reports) < 2 and time.monotonic() < deadline:
        reports += bus.reports()
    alert, trend = sorted(reports, key=lambda report: report.event_number is None)
    assert unpack_alert(alert.data) == AnalogAlert(4000, 3, 2, 0, 3, 5, 2**32 + 2, 34, 0, 221.5, 1349)
    sent = TrendReport.unpack(trend.data)
    assert (sent.setup.interval, sent.statuses[15], sent.samples[15]) == (32_000, 0x80, 7.5)


def use_the_driver(project, url="nifbus://interface0-0"):
    with pytest.raises(BusError, match="could not be loaded"):
        Runtime("absent.dll")
    site = field.Site(TRENDED)
    stand_behind_the_assembly(Manager(site.bus))
    download(site, project, url)
    with nifbus.open_bus(url, BusOptions()) as bus:
        read_write_and_listen(site, bus)
    with ByNameBus(Card(url, Runtime(), "interface0-0"), False, "") as bus:
        bus.write(*EJA, 4003, b"\xfe\xdc")
        assert (bus.read(*EJA, 4000)[:6], site.bus.read(*EJA, 4003)) == (b"FI-101", b"\xfe\xdc")
    assert run(["nifbus-api"]) == 0


if __name__ == "__main__":
    use_the_driver(Path(sys.argv[1]))
