import pytest

from fbconfig.errors import InputError
from fbconfig.library.store.library import Library
from fbconfig.project import edits
from fbconfig.project.edits import free_blocks
from fbconfig.project.edits.clipboard import Clipping, copy_blocks, paste_blocks
from fbconfig.project.model import Block, Device, Loop
from fbconfig.project.resolve import resolve
from tests.support.loops import TRANSMITTER, wires
from tests.support.projects import EJA, flow_segment

PLACES = {"FI-101": (100, 50), "FIC-101": (400, 20), "FY-101": (700, 20)}


def copied(segment, *tags):
    clipping = copy_blocks(resolve(segment, Library()), {tag: PLACES[tag] for tag in tags or PLACES})
    return Clipping.loads(clipping.dumps())


def paste(segment, clipping):
    segment = edits.add_loop(segment, Loop("New"))
    return paste_blocks(segment, Library(), "New", clipping, (0, 0), set(edits.tags_in(segment)))


def settings(segment, tag):
    return resolve(segment, Library()).blocks[tag].settings


def test_a_whole_loop_is_pasted_into_new_devices_with_settings_wires_and_shape():
    pasted = paste(flow_segment(), copied(flow_segment()))
    assert [device.tag for device in pasted.segment.devices] == ["FT-101", "FV-101", "FT-102", "FV-102"]
    assert pasted.remarks[0].startswith("FT-102 was added")
    assert settings(pasted.segment, "FI-102") == settings(flow_segment(), "FI-101")
    assert wires(pasted.segment) - wires(flow_segment()) == {
        w.replace("101", "102") for w in wires(flow_segment())
    }
    assert pasted.segment.loops[1].positions == {"FI-102": (0, 30), "FIC-102": (300, 0), "FY-102": (600, 0)}


def test_cut_blocks_move_and_keep_their_tags():
    pasted = paste(free_blocks.take_out(flow_segment(), "F-101", PLACES), copied(flow_segment()))
    assert pasted.segment.devices == flow_segment().devices
    assert (pasted.tags, pasted.remarks) == (tuple(PLACES), ())
    assert wires(pasted.segment) == wires(flow_segment())


def test_a_spare_device_of_the_same_type_is_used_and_keeps_its_own_settings():
    spare = Device("PT-7", EJA, blocks={"AI1": Block("PI-7", {"CHANNEL": 2})})
    pasted = paste(edits.add_device(flow_segment(), spare), copied(flow_segment(), "FI-101"))
    assert (pasted.tags, pasted.remarks) == (("PI-7",), ("PI-7 keeps its own CHANNEL.",))
    assert settings(pasted.segment, "PI-7") == {**settings(flow_segment(), "FI-101"), "CHANNEL": 2}


def test_a_controller_may_go_to_another_type_but_a_channel_never_does():
    segment = edits.add_device(flow_segment(), Device("TT-9", TRANSMITTER))
    blocks = resolve(paste(segment, copied(segment, "FI-101", "FIC-101")).segment, Library()).blocks
    assert (blocks["FIC-102"].device.tag, blocks["FI-102"].device.tag) == ("TT-9", "FT-102")


@pytest.mark.parametrize("text", ["", "[]", '{"blocks": [{}], "links": []}', '{"blocks": [], "links": []}'])
def test_other_things_on_the_clipboard_are_refused(text):
    with pytest.raises(InputError, match="holds no blocks"):
        Clipping.loads(text)
