"""The guides' commands, typed as they stand."""

import re
import shlex
from pathlib import Path

import pytest

from fbconfig.project.opened import open_project
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import STRICT, SimBus, SimulatedSegment
from fbconfig_drivers.simulator.bench import bench_segment
from fbconfig_drivers.simulator.controls import Controls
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
        for words in commands:
            more = ["--yes"] * (words[0] in ASKING) + ["--count", "1"] * (words[0] == "monitor")
            result = cli(*words, *more, *([] if words[0] == "report" else ["--bus", server.url]))
            assert result.status == 0, (words, result)
            bus.sleep(10)


def test_at_the_bench(cli):
    adding_files, *commands = commands_of("guides/bench.md")
    assert (adding_files[0], len(commands)) == ("library", 8)
    follow(cli, commands, segment := bench_segment("EJA"))
    block = segment.device("BENCH").block("AI1").values
    assert (block["PV_FTIME"], block["XD_SCALE"]["EU_100"]) == (5, 80)


@pytest.mark.parametrize("traits", [frozenset(), STRICT], ids=["kind", "strict"])
def test_commissioning_a_segment(cli, tmp_path, monkeypatch, traits):
    monkeypatch.chdir(tmp_path)
    assert cli("demo", "--save", "plant.fbproj").status == 0
    segment = SimulatedSegment(resolved := open_project("plant.fbproj").one_segment(), True, traits)
    Controls([segment]).obey("jumper FT-101 simulate on")
    scan, commission, *others = commands_of("guides/commissioning.md")
    tags = (found.device.tag for found in resolved.devices)
    pairs = [word for tag in tags for word in ("--assign", f"{tag}={segment.device(tag).device_id}")]
    follow(cli, [scan, [*commission[:2], *pairs], *others], segment)
    records = open_project("plant.fbproj").project.records
    assert {record.kind for record in records} == {"commissioning", "loop check"}
    assert Path("plant.pdf").stat().st_size


@pytest.mark.parametrize("words", [[], ["plant.toml", "--type", "EJA"]])
def test_sim_needs_a_project_or_a_type(cli, words):
    result = cli("sim", *words)
    assert (result.status, result.err) == (
        2,
        "fbconfig: Give either a PROJECT, or --type for a single device.\n",
    )


@pytest.mark.parametrize(("model", "tag", "warns"), [("EJA", "PT1001", True), ("FSM4000", "FI000", False)])
def test_only_an_eja_asks_for_a_minute_of_power(cli, model, tag, warns):
    result = cli("assign", tag, "--tag", "T-1", "--address", "0xF0", "--yes", "--bus", f"sim:?type={model}")
    assert (result.status, "60 s" in result.out + result.err) == (0, warns)
