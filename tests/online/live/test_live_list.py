"""The live list, beside a project and over time."""

from dataclasses import replace

import pytest

from fbconfig.errors import InputError
from fbconfig.online.live.live_history import Happening, History
from fbconfig.online.live.live_list import Node, find_node, scan
from fbconfig.online.live.live_match import Standing, match
from tests.support import field
from tests.support.field import FLOW_LOOP, Site, transmitters

EJA = Node(0xF5, "FT-101", "ID", (0x594543, 3), 2, "EJA")


def test_a_scan_names_models_even_at_a_default_address():
    site = Site(transmitters(0xF4, 0xF5), factory=True)
    interface, first, second = scan(site.session)
    assert interface.is_host and not interface.model
    assert (first.address, first.kind, first.revision) == (0xF5, (0x594543, 3), 2)
    assert (second.address, second.model, second.revision) == (
        0xF8,
        first.model,
        None,
    ) and "EJA" in first.model


def test_a_repeated_scan_asks_only_what_may_have_changed():
    site = Site()
    nodes, requests = scan(site.session), site.bus.requests
    assert scan(site.session, nodes) == nodes
    assert site.bus.requests == requests
    site.segment.swap_device(site.segment.device("FT-101"))
    assert scan(site.session, nodes, recheck=True)[-1].tag == "PT1001"


def test_a_silent_node_is_listed_as_such():
    site = Site()
    site.segment.noise = 1
    assert [each.standing for each in match(None, scan(site.session))] == [
        Standing.HOST,
        *[Standing.SILENT] * 2,
    ]


@pytest.mark.parametrize(
    ("device_id", "changes", "standing"),
    [
        ("", {}, Standing.MATCHED),
        ("ID", {}, Standing.MATCHED),
        ("", {"tag": "OTHER"}, Standing.MISSING),
        ("ID", {"tag": "OTHER"}, Standing.WRONG_TAG),
        ("", {"address": 0xF0}, Standing.WRONG_ADDRESS),
        ("", {"address": 0xF9, "revision": None}, Standing.DEFAULT_ADDRESS),
        ("", {"kind": (0x594543, 8)}, Standing.WRONG_TYPE),
        ("", {"revision": 3}, Standing.WRONG_REVISION),
        ("OLD", {}, Standing.OTHER_DEVICE),
    ],
)
def test_standings(device_id, changes, standing):
    resolved = field.resolved(FLOW_LOOP.replace("0xF5", f'0xF5\ndevice_id = "{device_id}"'))
    transmitter, valve, *others = match(resolved, [replace(EJA, **changes)])
    assert (transmitter.standing, valve.standing) == (standing, Standing.MISSING)
    assert [each.standing for each in others] == [Standing.NEW] * (standing is Standing.MISSING)


def test_a_device_is_named_by_id_tag_or_address():
    twin = Node(0xF8, "FT-101", "ID2")
    assert [find_node([EJA, twin], name) for name in ("ID", "245", "0xF8")] == [EJA, EJA, twin]
    for name, words in [("FT-101", "fits several"), ("FT-10", "No device"), ("", "No device")]:
        with pytest.raises(InputError, match=words):
            find_node([EJA, twin], name)


def test_history():
    history, moved = History(), replace(EJA, address=0xF8)
    lists = [
        (0, [EJA]),
        (1, []),
        (4, [EJA]),
        (5, [Node(0xF5, problem="silent")]),
        (6, [EJA]),
        (7, []),
        (99, [EJA]),
    ]
    for seconds, nodes in [*lists, (100, [moved, Node(0x20, "NEW", "ID2")])]:
        history.update(nodes, seconds, f"at {seconds}")
    assert [(event.when, event.happening.value, event.detail) for event in history.events] == [
        ("at 1", "left", ""),
        ("at 4", "restarted", "back after 3 s"),
        ("at 7", "left", ""),
        ("at 99", "joined", "back after 92 s"),
        ("at 100", "changed", "was FT-101 at 0xF5"),
        ("at 100", "joined", ""),
    ]
    assert history.count("ID", Happening.RESTARTED) == 1
