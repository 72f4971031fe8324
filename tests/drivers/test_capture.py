"""Capture files, judged by Wireshark."""

import shutil
import subprocess
from dataclasses import replace

import pytest

from fbconfig.design.rules import Rules
from fbconfig.errors import InputError
from fbconfig.online.change.executor import execute
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.guard import GuardedBus
from fbconfig.online.live.session import Session
from fbconfig.project.bus_options import BusOptions
from fbconfig.protocol.bus import Report, Vfd
from fbconfig.protocol.errors import DeviceError
from fbconfig_drivers.fda.codec import MessageType, pack, unpack
from fbconfig_drivers.fda.recorder import Recorder
from fbconfig_drivers.fda.services import Service
from fbconfig_drivers.fda.tap import tapped
from tests.drivers.test_fda_codec import FORMS, raw
from tests.support import field
from tests.support.commissioning import commission

needs_tshark = pytest.mark.skipif(not shutil.which("tshark"), reason="tshark is not installed")
FAULTS = ("_ws.malformed", "_ws.expert.message", "ff.unknown_data")


def decoded(path, *names):
    """For each packet, the values that Wireshark finds in these fields."""
    command = ["tshark", "-n", "-r", path, "-o", "ip.check_checksum:TRUE", "-T", "fields"]
    command += [word for name in names for word in ("-e", name)]
    lines = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.splitlines()
    return [dict(zip(names, line.split("\t"), strict=True)) for line in lines]


@needs_tshark
def test_wireshark_decodes_a_whole_commissioning_and_download(tmp_path, monkeypatch):
    site, path, lines = field.Site(factory=True), tmp_path / "download.pcap", []
    with field.reach(
        "tcp", site.bus, monkeypatch, capture=path, on_traffic=lambda _, w: lines.append(w)
    ) as bus:
        bus.sleep, bus.now = site.bus.sleep, site.bus.now
        session = Session(GuardedBus(bus), field.library(), site.resolved)
        commission(session, site.resolved)
        execute(plan_download(session, site.resolved, Rules()).change)
        with pytest.raises(DeviceError):
            bus.write(0xF5, Vfd.FUNCTION_BLOCKS, 4001, b"\0\0")
    assert site.controls()
    names = {
        "tag": "ff.sm.set_assign_info.req.pd_tag",
        "address": "ff.sm.set_assign_info.req.h1_new_addr",
        "nodes": "ff.sm.id.rsp.h1_node_addr_ver_num.h1_node_addr",
        "index": "ff.fms.write.req.idx",
        "member": "ff.fms.write_with_subidx.req.subidx",
        "more": "ff.fms.gen_download_seg.req.more_follows",
        "refusal": "ff.fms.write.err.additional_code",
    }
    packets = decoded(path, "frame.protocols", *FAULTS, *names.values())
    assert len(packets) == len(lines) > 500
    assert {packet["frame.protocols"] for packet in packets} == {"raw:ip:udp:ff"}
    assert [packet for packet in packets if any(packet[fault] for fault in FAULTS)] == []
    seen = {key: [packet[name] for packet in packets if packet[name]] for key, name in names.items()}
    assert sorted(zip(map(str.strip, seen["tag"]), seen["address"], strict=True)) == [
        ("FT-101", "245"),
        ("FV-101", "21"),
    ]
    assert seen["nodes"][-1] == "16,21,245,0" and "4011" in seen["index"] and "1" in seen["member"]
    assert seen["more"] and seen["refusal"][-1] == "5"
    assert "→ FT-101 (0xF5): write FI-101.L_TYPE (index 4016) = 03" in lines


@needs_tshark
def test_wireshark_names_every_service_as_we_do(tmp_path):
    recorder = Recorder(BusOptions(capture=(path := tmp_path / "all.pcap")))
    for service, kind, size in FORMS:
        message = replace(unpack(raw(service, kind, bytes(size))), invoke_id=1)
        recorder.record(pack(message), from_host=kind is MessageType.REQUEST)
    recorder.close()
    packets = decoded(path, "_ws.col.Info", *FAULTS)
    assert [packet for packet in packets if any(packet[fault] for fault in FAULTS)] == []
    theirs = {service: packet["_ws.col.Info"] for (service, _, _), packet in zip(FORMS, packets, strict=True)}
    ours = {
        Service.FOUND_TAG: "find tag reply",
        Service.IDENTIFY_VFD: "fms identify",
        Service.READ_MEMBER: "read with subindex",
        Service.WRITE_MEMBER: "write with subindex",
        Service.DOWNLOAD_START: "initiate download",
        Service.DOWNLOAD_END: "terminate download",
    }
    for service, info in theirs.items():
        assert ours.get(service, service.words) in info.lower()


def test_the_simulator_in_the_process_is_captured_too(simulator, tmp_path):
    path, lines = tmp_path / "sim.pcap", []
    with tapped(simulator, BusOptions(capture=path, on_traffic=lambda _, words: lines.append(words))) as bus:
        assert bus.driver is simulator
        bus.name_parameters(0xF5, 4000, {5: "MODE_BLK"})
        bus.live_list(), bus.read(0xF5, Vfd.FUNCTION_BLOCKS, 4005, 3)
        simulator.segment.link.report(Report(0xF5, 31000, b"\x01", 9))
        bus.reports()
    assert lines == [
        "→ interface: send the live list",
        "← interface: live are 0x10, 0x15, 0xF5",
        "→ address 0xF5: read member 3 of block 4000.MODE_BLK (index 4005)",
        "← address 0xF5: member 3 of block 4000.MODE_BLK (index 4005) is 19",
        "← address 0xF5: alert 9 from index 31000: 01",
    ]
    assert path.read_bytes().count(bytes.fromhex("1001f5f7")) == 3


def test_a_capture_replaces_only_a_capture(tmp_path):
    (project := tmp_path / "plant.toml").write_text("format = 1")
    for path, words in [(project, "is no capture"), (tmp_path / "absent" / "x.pcap", "cannot be written")]:
        with pytest.raises(InputError, match=words):
            Recorder(BusOptions(capture=path))
    assert project.read_text("utf-8") == "format = 1"
    for _ in range(2):
        Recorder(BusOptions(capture=tmp_path / "x.pcap")).close()


def test_a_full_disk_ends_the_capture_and_not_the_work(simulator, tmp_path, monkeypatch, caplog):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("fbconfig_drivers.pcap.PcapWriter.write", full)
    assert tapped(simulator, BusOptions(capture=tmp_path / "x.pcap")).identify(0xF5).tag == "FT-101"
    assert caplog.text.count("No space left") == 1
