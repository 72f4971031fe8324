"""The bundled devices against the figures that their manuals print."""

import pytest

from fbconfig.library.model import Span
from fbconfig.library.store.library import Library
from fbconfig.protocol.codec import encode
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.vcr import VcrEntry

EJA, EJA_PID, EJA_DOWNLOAD = "594543/0003/020201", "594543/0003/020202", "594543/0008/010101"
FSM, ST700 = "000320/0017/010101", "48574C/0003/010201"
ALL = [
    EJA,
    EJA_PID,
    EJA_DOWNLOAD,
    "594543/0008/010102",
    FSM,
    ST700,
    "FFFFFF/0001/010101",
    *(f"FFFFFF/000{number}/010101" for number in range(2, 6)),
]


@pytest.fixture(scope="module")
def library():
    return Library()


def _view_sizes(block):
    return [sum(block.by_name[name].size for name in view) for view in block.views]


def _index(block, name):
    return block.index + block.by_name[name].offset


def _on_the_wire(parameter, text):
    (bit,) = (bit for bit, name in parameter.choices.items() if text in name)
    return encode(parameter.data_type, 1 << bit).hex()


def test_the_bundled_types(library):
    assert {each.key for each in library.list() if each.bundled} == set(ALL)


@pytest.mark.parametrize("key", ALL)
def test_each_is_whole_and_says_what_it_is(library, key):
    device = library.get(key)
    assert "registered file" in device.notes[0]
    assert not [note for note in device.notes if "line " in note or "passed over" in note or "match" in note]
    for block in (*device.blocks, *device.instantiable):
        assert len(block.parameters) == block.object_count - 1
        assert len(block.views) == 4
        assert all(parameter.label and parameter.help for parameter in block.parameters)
    for channel in device.channels.values():
        known = device.by_slot[channel.transducer].by_name
        paths = filter(None, (channel.value_from, channel.unit_from, channel.unit_set_by))
        assert all(path.partition(".")[0] in known for path in paths)


@pytest.mark.parametrize("key", ALL)
def test_no_two_objects_share_an_index(library, key):
    device = library.get(key)
    spans = {name: span for name, span in vars(device.layout).items() if name != "vfd_ref"}
    application = [spans.pop(name) for name in ("actions", "links", "alerts", "trends")]
    application += [Span(block.index, block.object_count) for block in device.blocks]
    application += [Span(block.views_index, 4) for block in device.blocks]
    for vfd in (spans.values(), application):
        indices = [index for span in vfd for index in range(span.start, span.start + span.count)]
        assert len(indices) == len(set(indices))


def test_eja_indices(library):
    blocks = library.get(EJA_PID).by_slot
    assert {slot: (block.index, block.views_index) for slot, block in blocks.items()} == {
        "RB": (1000, 40100),
        "TB1": (2000, 40200),
        "AI1": (4000, 40400),
        "AI2": (4100, 40410),
        "PID1": (8000, 40800),
    }
    assert [_index(blocks["RB"], name) for name in ("SIM_ENABLE_MSG", "DEVICE_STATUS_3")] == [1044, 1047]
    assert [_index(blocks["TB1"], name) for name in ("SECONDARY_VALUE", "TRIM_MODE", "TEST_17")] == [
        2027,
        2032,
        2054,
    ]
    assert _index(blocks["AI1"], "LO_PRI") == 4029
    assert "index" in blocks["PID1"].assumed


def test_eja_management_objects_and_limits(library):
    eja = library.get(EJA_PID)
    layout, limits = eja.layout, eja.limits
    assert (layout.vcr_list.start + 2, layout.sync.start + 7, layout.block_schedule.start + 1) == (
        293,
        269,
        276,
    )
    assert (layout.dlme_basic.start + 1, layout.link_master.start + 5, layout.link_schedule.start) == (
        361,
        367,
        373,
    )
    assert (layout.links.start + 2, layout.trends.start, layout.vfd_ref) == (30002, 32000, 0x1234)
    assert (limits.vcrs, limits.link_objects, limits.block_starts, limits.min_cycle_ms) == (17, 11, 4, 100)
    assert (limits.float_trends, limits.discrete_trends, limits.las_sub_schedules) == (4, 1, 1)
    assert (eja.timing.slot_time, eja.timing.response_delay, eja.timing.inter_pdu_delay) == (4, 3, 4)
    assert (eja.current_ma, eja.factory_tag, eja.factory_address) == (16.5, "PT1001", 0xF5)
    assert (eja.link_master, library.get(EJA).link_master) == (True, False)


def test_eja_factory_vcrs(library):
    entries = {number: VcrEntry.unpack(data) for number, data in library.get(EJA).factory_vcrs.items()}
    assert {n: (e.role, e.local_address, e.remote_address, e.sdap) for n, e in entries.items()} == {
        1: (0x32, 0xF8, 0, 0x2B),
        2: (0x32, 0xF3, 0, 0x2B),
        3: (0x32, 0xF4, 0, 0x2B),
        4: (0x32, 0xF7, 0, 0x2B),
        5: (0x44, 0x07, 0x111, 0x03),
        6: (0x66, 0x20, 0, 0x91),
        7: (0x44, 0x07, 0x110, 0x01),
        8: (0x32, 0xF9, 0, 0x2B),
        9: (0x66, 0x21, 0, 0x91),
    }


def test_eja_view_sizes(library):
    """The manual's 116 for the transducer's VIEW_4 counts a date as 6 bytes. It has 7."""
    plain, download = library.get(EJA_PID).by_slot, library.get(EJA_DOWNLOAD).by_slot
    assert _view_sizes(plain["RB"]) == [22, 30, 54, 31]
    assert _view_sizes(plain["TB1"]) == [34, 21, 34, 116 + 1]
    assert _view_sizes(plain["AI2"]) == [31, 26, 31, 46]
    assert _view_sizes(plain["PID1"]) == [43, 43, 83, 104]
    assert _view_sizes(download["RB"]) == [22, 30, 73, 35]
    assert _view_sizes(download["TB1"]) == [34, 21, 35, 116 + 1]
    assert plain["TB1"].by_name["SENSOR_CAL_DATE"].assumed


def test_eja_factory_settings(library):
    eja = library.get(EJA_PID)
    first, second, pid = (eja.by_slot[slot].by_name for slot in ("AI1", "AI2", "PID1"))
    assert (first["CHANNEL"].default, second["CHANNEL"].default, first["PV_FTIME"].default) == (1, 2, 2)
    assert first["MODE_BLK"].default["TARGET"] == Mode.Auto
    assert (pid["GAIN"].minimum, pid["GAIN"].maximum, pid["RESET"].maximum) == (0.05, 20, 10000)
    assert (pid["BYPASS"].default, pid["SHED_OPT"].default, pid["SP_RATE_UP"].default) == (1, 0, float("inf"))
    assert {1133, 1555, 1563, 1570} <= set(eja.channels[1].units) and 1342 not in eja.channels[1].units


@pytest.mark.parametrize(
    ("name", "text", "wire"),
    [
        ("DEVICE_STATUS_1", "AL.21", "00400000"),
        ("DEVICE_STATUS_1", "Link object 11", "00000020"),
        ("DEVICE_STATUS_2", "AL.41", "00000100"),
        ("DEVICE_STATUS_3", "AL.22", "08000000"),
        ("DEVICE_STATUS_3", "PID out of service", "00000001"),
    ],
)
def test_eja_device_status_bits(library, name, text, wire):
    assert _on_the_wire(library.get(EJA).by_slot["RB"].by_name[name], text) == wire


def test_eja_with_software_download(library):
    eja = library.get(EJA_DOWNLOAD)
    assert (eja.download_class, eja.download_ma) == (1, 40.5)
    assert (eja.layout.software_download.start, eja.layout.download_domains.start) == (400, 410)
    assert _index(eja.by_slot["RB"], "SOFTDWN_ERROR") == 1058


@pytest.mark.parametrize("key", [EJA, FSM, ST700])
def test_calibration_is_marked(library, key):
    transducer = library.get(key).by_slot["TB1"].by_name
    for name in ("CAL_POINT_HI", "CAL_POINT_LO", "SENSOR_CAL_WHO"):
        assert transducer[name].calibration and transducer[name].write_mode == Mode.OOS
    assert not transducer["TAG_DESC"].calibration


def test_fsm4000_blocks_and_german_labels(library):
    fsm = library.get(FSM)
    assert list(fsm.by_slot) == ["RB", "TB1", "AI1", "AI2", "AI3", "PID1"]
    assert [p.name for p in fsm.by_slot["PID1"].parameters[65:]] == ["T1_RATE", "BETA", "GAMMA"]
    transducer = fsm.by_slot["TB1"]
    assert all(parameter.labels["de"] for parameter in transducer.parameters)
    german = {n: transducer.by_offset[n].labels["de"] for n in (37, 39, 45, 48, 60, 65, 70, 80, 91, 104)}
    assert german == {
        37: "Einheit Qmax",
        39: "Dichte",
        45: "Qmax",
        48: "Detektor leeres Rohr",
        60: "Anzeige 4. Zeile",
        65: "Zähler >V",
        70: "Zähler löschen",
        80: "Systemnullpunkt",
        91: "Fehlerregister aktuell",
        104: "Fehler+Warnung Einstellung",
    }
    assert [transducer.by_name[c.value_from].offset for c in fsm.channels.values()] == [14, 28, 30, 31]
    assert (fsm.layout.link_master.start + 5, fsm.current_ma) == (370, 10)


@pytest.mark.parametrize(
    ("offset", "text", "wire"),
    [
        (91, "Error 0", "01000000"),
        (91, "Error D", "00080000"),
        (92, "Warning 2:", "01000000"),
        (92, "Warning 10", "80000000"),
        (90, "Function test on", "00010000"),
    ],
)
def test_fsm4000_registers_give_the_manuals_examples(library, offset, text, wire):
    assert _on_the_wire(library.get(FSM).by_slot["TB1"].by_offset[offset], text) == wire


def test_fsm4000_types_that_the_manual_lacks_are_assumed(library):
    transducer = library.get(FSM).by_slot["TB1"]
    assert all(transducer.by_offset[offset].assumed for offset in range(32, 90))
    mask = transducer.by_offset[95]
    assert (mask.assumed, encode(mask.data_type, mask.default).hex()) == ("", "ef0f0000")


def test_st700_blocks(library):
    st700 = library.get(ST700)
    assert [block.kind for block in st700.blocks] == ["RB", *["TB"] * 4, "AI", "PID", "IS", "IT", "AR", "SC"]
    assert (st700.limits.instances, st700.limits.instantiated) == ({"AI": 3, "IS": 2, "SC": 2}, 2)
    assert (st700.current_ma, st700.download_ma, st700.download_class, len(st700.channels)) == (18, 28, 3, 6)
    assert sum(parameter.name.startswith("FD_") for parameter in st700.by_slot["RB"].parameters) == 23
    assert list(st700.by_slot["AR1"].by_name["ARITH_TYPE"].choices) == list(range(1, 11))
    assert all(block.assumed for block in st700.blocks)


def test_st700_offsets_beyond_the_standard_are_assumed(library):
    blocks = library.get(ST700).by_slot
    for slot, last_known in (
        ("RB", 41),
        ("TB1", 8),
        ("TB2", 8),
        ("TB3", 8),
        ("TB4", 8),
        ("PID1", 65),
        ("AI1", 36),
    ):
        for parameter in blocks[slot].parameters:
            parts = (parameter, *parameter.members)
            assert all(("index" in part.assumed) == (parameter.offset > last_known) for part in parts)


def test_st700_tuning_limits(library):
    blocks = library.get(ST700).by_slot
    pid = blocks["PID1"].by_name
    assert (pid["GAIN"].default, pid["GAIN"].minimum, pid["GAIN"].maximum) == (0, 0.004, 250)
    assert (pid["RESET"].default, pid["PV_FTIME"].maximum, pid["ALERT_KEY"].default) == (float("inf"), 200, 0)
    assert [pid["OUT_LAG"].given({"PID_FORM": form}).writable for form in (1, 2)] == [False, True]
    assert blocks["AR1"].by_name["GAIN"].minimum is None
