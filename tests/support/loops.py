"""Bare segments, and loops made from the templates."""

from fbconfig.library.store.library import Library
from fbconfig.project.edits import add_device, tags_in
from fbconfig.project.edits.templates import TEMPLATES, apply_template, propose_blocks, propose_tags
from fbconfig.project.model import Block, Device, Loop, Segment
from fbconfig.project.resolve import resolve
from tests.support.projects import EJA, POSITIONER

TRANSMITTER = "FFFFFF/0002/010101"
ST_700 = "48574C/0003/010201"


def bare_segment(devices=None):
    segment = Segment("SEG-01")
    usual = {"TT-101": TRANSMITTER, "FT-102": EJA, "PT-103": EJA, "FV-102": POSITIONER}
    for tag, key in (devices or usual).items():
        segment = add_device(segment, Device(tag, key))
    return segment


def from_template(key, segment=None, name="L-1"):
    segment, template = segment or bare_segment(), TEMPLATES[key]
    chosen = propose_blocks(resolve(segment, Library()), template)
    choices = propose_tags(template, chosen, set(tags_in(segment)))
    return apply_template(segment, Library(), template, Loop(name), choices)


def wires(segment):
    return {str(link) for loop in segment.loops for link in loop.links}


def with_vendors_devices(segment):
    """And an ST 700, PT-7, whose resource block is RB-7, and an FSM4000, FT-8. Neither is in a loop."""
    segment = add_device(segment, Device("PT-7", ST_700, blocks={"RB": Block("RB-7")}))
    return add_device(segment, Device("FT-8", "000320/0017/010101"))
