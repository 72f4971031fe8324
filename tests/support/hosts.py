"""Segments with a DCS."""

from dataclasses import replace

from fbconfig.design.checks import check_segment
from fbconfig.design.rules import Rules
from fbconfig.project.lookup import with_host_point
from fbconfig.project.model import Port
from fbconfig.project.resolve import resolve
from fbconfig.project.storage.store import load
from tests import DATA
from tests.support.plants import library

PID_IN_DCS, BY_HAND = DATA / "hosts/pid-in-dcs.toml", DATA / "hosts/by-hand.toml"


def hosted(path=PID_IN_DCS):
    return load(path).segments[0]


def port(name):
    return Port(*name.rsplit(".", 1))


def resolved(segment):
    return resolve(segment, library())


def with_point(segment, name, **changes):
    return with_host_point(segment, port(name), replace(resolved(segment).point(port(name)), **changes))


def addresses(segment):
    blocks = resolved(segment).host_blocks.items()
    return {f"{tag}.{name}": point.address for tag, block in blocks for name, point in block.points.items()}


def findings(segment):
    return check_segment(resolved(segment), Rules())
