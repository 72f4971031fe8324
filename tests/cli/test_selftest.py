import json
import socket
import zipfile

from fbconfig_drivers.simulator import SimBus
from tests.support.foreign import LinkingDevice, Served

BUS = "sim:?type=EJA"


def results(outcome):
    return {check["name"]: check["result"] for check in outcome.json["checks"]}


def test_the_report_holds_results_capture_log_and_versions(cli, tmp_path, home):
    path = tmp_path / "report.zip"
    outcome = cli("selftest", "--bus", BUS, "--report", path, "--json")
    assert (outcome.status, outcome.json["simulated"], results(outcome)["bit-order"]) == (0, True, "holds")
    assert "say nothing about hardware" in outcome.json["summary"] and "The report reveals" in outcome.err
    with zipfile.ZipFile(path) as report:
        assert json.loads(report.read("results.json")) == outcome.json
        assert report.read("capture.pcap").startswith(bytes.fromhex("a1b2c3d4"))
        assert b"read at 0xF5 in management, index 256" in report.read("log.txt")
        assert b"\nconstruct 2." in report.read("versions.txt")
        assert b"The report reveals" in report.read("README.txt")
    assert not (home / "audit.jsonl").exists()
    assert cli("selftest", "--bus", BUS, "--report", path).status == 0


def test_a_failure_is_printed_last_and_gives_status_1(cli, monkeypatch):
    def read(bus, address, vfd, index, sub_index=None, read=SimBus.read):
        return b"\x08" * 4 if index == 1005 else read(bus, address, vfd, index, sub_index)

    monkeypatch.setattr(SimBus, "read", read)
    outcome = cli("selftest", "--bus", BUS)
    assert outcome.status == 1
    assert outcome.out.splitlines()[-4].startswith("fails     bit-order")


def test_a_report_replaces_no_other_file(cli, tmp_path):
    path = tmp_path / "plant.toml"
    path.write_text("mine")
    for target, words in ((path, "is no self-test report"), (tmp_path / "no" / "r.zip", "does not exist")):
        outcome = cli("selftest", "--bus", BUS, "--report", target)
        assert (outcome.status, outcome.out, words in outcome.err) == (2, "", True)
    assert path.read_text("utf-8") == "mine"


def test_a_bus_that_cannot_be_opened_still_gives_a_report(cli, tmp_path):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        url = f"tcp://127.0.0.1:{unheard.getsockname()[1]}"
        outcome = cli("selftest", "--bus", url, "--report", tmp_path / "r.zip", "--json")
    found = results(outcome)
    assert (outcome.status, found.pop("connection"), set(found.values())) == (3, "fails", {"untested"})
    assert url in outcome.json["error"] and zipfile.is_zipfile(tmp_path / "r.zip")


def test_another_makers_linking_device_is_only_read(cli):
    device = LinkingDevice()
    served = Served(device)
    try:
        found = results(cli("selftest", "--bus", served.tcp_url, "--json"))
    finally:
        served.close()
    assert [found[name] for name in ("fda-live-list", "fda-initiate")] == ["holds", "holds"]
    assert found["management-directories"] == "fails"
    session, identify, initiate, read, abort = (1, 0x81), (2, 0x83), (3, 0x80 + 96), (3, 0x82), (3, 112)
    assert {(each.protocol, each.service) for each in device.requests} <= {
        session,
        identify,
        initiate,
        read,
        abort,
    }
    assert device.asked(*session)[0].body[13] == 0
