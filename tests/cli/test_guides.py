"""The guides' commands, typed as they stand."""

import re
import shlex
from pathlib import Path

import pytest

from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import SimBus
from fbconfig_drivers.simulator.serving import manner_of
from tests.support.running import share_clock

DOCS = Path(__file__).parents[2] / "docs"
ASKING = ("assign", "write", "rerange", "trim", "commission", "download", "loop-check", "compare")


def commands_of(guide):
    steps = re.findall(r"^\| \d\. .*\|(.*)\|$", (DOCS / guide).read_text(encoding="utf-8"), re.MULTILINE)
    return [shlex.split(command) for step in steps for command in re.findall("`(.*?)`", step)]


def follow(cli, commands, segment):
    """The commands wait on the simulator's virtual clock."""
    manner = manner_of(segment.link.traits)
    with SimBus(segment) as bus, serve(bus, manner=manner) as server, pytest.MonkeyPatch.context() as patch:
        share_clock(patch, bus)
