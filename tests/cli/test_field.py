"""The commissioning commands, against a served simulator."""

import io
from contextlib import ExitStack

import pytest

from fbconfig.project.storage.store import load
from fbconfig_drivers.fda.server import serve
from tests.support.field import FLOW_LOOP, Site, transmitters


@pytest.fixture
def start(tmp_path):
    """Gives the site, the project's path, and the words that name the bus."""
    with ExitStack() as stack:

        def serving(text=FLOW_LOOP, factory=False):
            site, path = Site(text, factory), tmp_path / "plant.toml"
            path.write_text(text, encoding="utf-8")
            # Its clock moves whenever a client asks for the live list, as a client's wait cannot move it.
            live_list = site.bus.live_list
            site.bus.live_list = lambda: site.segment.advance(1) or live_list()
            return site, path, ("--bus", stack.enter_context(serve(site.bus)).url)

        yield serving


def answer(monkeypatch, text):
    monkeypatch.setattr("sys.stdin", io.StringIO(text))


def places(cli, bus):
    return [(device["address"], device["tag"]) for device in cli("scan", *bus, "--json").json["devices"]]


def test_scan_commission_scan(cli, start):
    site, path, bus = start(factory=True)
    before = cli("scan", *bus, "--project", path, "--json").json
    assert [device["state"] for device in before["devices"]] == ["host", "new", "at a default address"]
    assert before["missing"] == ["FT-101", "FV-101"]
    assert "gets this tag" in cli("commission", path, *bus, "--dry-run").out and site.bus.writes == 0
    done = cli("commission", path, *bus)
    assert (done.status, done.out.splitlines()[-1]) == (0, "2 of 2 devices commissioned.")
    assert places(cli, bus) == [(0x10, "INTERFACE"), (0x15, "FV-101"), (0xF5, "FT-101")]
    assert cli("scan", *bus, "--project", path).out.count("matched") == 2
    project, saved = load(path), path.read_bytes()
    assert [device.device_id for device in project.segments[0].devices] == [
        d.device_id for d in site.segment.devices
    ]
    assert [(record.kind, record.tag) for record in project.records] == [
        ("commissioning", "FT-101"),
        ("commissioning", "FV-101"),
    ]
    assert cli("commission", path, *bus, "--json").json["steps"] == [] and path.read_bytes() == saved


def test_assigning_by_id_with_a_read_only_project(cli, start):
    site, path, bus = start(transmitters(0xF0, 0xF1), factory=True)
    path.chmod(0o444)
    unclear = cli("commission", path, *bus)
    assert unclear.status == 1 and "--assign TAG=ID" in unclear.err
    done = cli("commission", path, *bus, "--assign", f"T-1={site.segment.devices[1].device_id}")
    assert done.status == 0 and "read-only" in done.err
    assert [device.tag for device in site.segment.devices] == ["T-2", "T-1"]


@pytest.mark.parametrize(
    "words",
    [
        ("commission", "PROJECT", "--assign", "FT-101"),
        ("commission", "PROJECT", "--assign", "FT-101=a", "--assign", "FT-101=b"),
        ("commission", "PROJECT", "--assign", "FT-101=nobody"),
        ("commission", "PROJECT", "--device", "FT-999"),
        ("assign", "FT-101"),
        ("assign", "FT-101", "--tag", "X", "--clear"),
        ("assign", "FT-101", "--address", "F5", "--yes"),
        ("assign", "FT-101", "--address", "250", "--yes"),
        ("decommission", "FT-999", "--yes"),
        ("link-masters", "--las", "FV-101", "--basic", "FV-101", "--yes"),
    ],
)
def test_bad_input_changes_nothing(cli, start, words):
    site, path, bus = start()
    done = cli(*(path if word == "PROJECT" else word for word in words), *bus)
    assert (done.status, site.bus.writes) == (2, 0) and done.err.startswith("fbconfig: ")


@pytest.mark.parametrize(
    "words",
    [("assign", "FT-101", "--tag", "X"), ("decommission", "FT-101"), ("link-masters", "--basic", "FV-101")],
)
def test_nothing_is_stopped_without_a_yes_nor_by_a_visitor(cli, start, monkeypatch, words):
    site, _, bus = start()
    answer(monkeypatch, "n\n")
    assert "its blocks stop" in (declined := cli(*words, *bus)).err
    assert "visitor mode" in (visiting := cli(*words, *bus, "--yes", "--visitor")).err
    assert (declined.status, visiting.status, site.bus.writes) == (1, 1, 0)


def test_commission_asks_only_before_it_stops_a_loop(cli, start, monkeypatch):
    site, path, bus = start()
    site.download()
    path.write_text(FLOW_LOOP.replace("0xF5", "0xF4"), encoding="utf-8")
    for reply, status, address in [("", 1, 0xF5), ("y\n", 0, 0xF4)]:
        answer(monkeypatch, reply)
        done = cli("commission", path, *bus)
        assert (done.status, site.segment.device("FT-101").address) == (
            status,
            address,
        ) and "F-101" in done.err


def test_assign_and_clear(cli, start):
    _, _, bus = start()
    assert cli("assign", "FT-101", *bus, "--clear-address", "--yes", "--json").json["address"] == 0xF8
    assert cli("assign", "0xF8", *bus, "--tag", "BENCH", "--address", "0xF0").status == 0
    assert places(cli, bus)[-1] == (0xF0, "BENCH")
    assert cli("assign", "240", *bus, "--clear", "--yes").status == 0
    assert places(cli, bus)[-1] == (0xF8, "")


def test_decommission_frees_the_place(cli, start):
    _, path, bus = start()
    cli("commission", path, *bus)
    assert cli("decommission", "FT-101", *bus, "--project", path, "--yes").status == 0
    project = load(path)
    assert (project.segments[0].devices[0].device_id, project.records[-1].result) == (
        "",
        "decommissioned (simulator)",
    )


def test_link_masters(cli, start):
    _, _, bus = start()
    assert "primary link master" in cli("link-masters", *bus).out.splitlines()[2]
    masters = cli("link-masters", *bus, "--las", "FV-101", "--yes", "--json").json["link_masters"]
    assert [master["tag"] for master in masters if master["primary"]] == ["FV-101"]


def test_watching(cli, start):
    site, _, bus = start()
    site.segment.device("FT-101").restart(seconds=1.5)
    (event,) = cli("scan", *bus, "--watch", "0.1", "--json").json["history"]
    assert (event["event"], event["tag"]) == ("joined", "FT-101")


def test_the_las_table_has_the_addresses_that_the_devices_publish_on(cli, start):
    site, path, bus = start()
    site.download()
    (row,) = cli("las-table", path, *bus, "--json").json["publications"]
    (sequence,) = site.segment.las.master.schedule.sub_schedules[0].sequences
    assert (row["start_ms"] * 32, row["address"]) == (sequence.start, sequence.elements[0].address)
    assert (row["output"], row["macrocycle_ms"]) == ("FI-101.OUT", 500)
    assert "FI-101.OUT  FT-101  0xF520" in cli("las-table", path).out
