"""The guides' commands, typed as they stand, must print what the guides show."""

import io
import re
import shlex
from contextlib import ExitStack, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest
import typer

from fbconfig.project.opened import open_project
from fbconfig_app.cli.main import run
from fbconfig_app.cli.parser import build
from fbconfig_drivers.fda.server import serve
from fbconfig_drivers.simulator import STRICT, SimBus, SimulatedSegment
from fbconfig_drivers.simulator.bench import bench_segment
from fbconfig_drivers.simulator.controls import Controls
from fbconfig_drivers.simulator.serving import manner_of
from tests.support.guides import commands_of, files_of
from tests.support.running import share_clock

FINDING_FAULTS = ("check", "why", "compare")
SECONDS_BETWEEN_COMMANDS = 120


class Terminal(io.StringIO):
    """Holds what a command prints, and answers yes to each question."""

    def readline(self):
        self.write("y\n")
        return "y\n"


class Reader:
    """Follows a guide. Its `sim` is served from this process, so that commands wait on a virtual clock."""

    def __init__(self, stack, patch):
        self.stack, self.patch = stack, patch
        self.traits, self.bus, self.urls = frozenset(), None, ("", "")

    def follow(self, guide):
        for name, text in files_of(guide).items():
            Path(name).write_text(text, encoding="utf-8")
        for line, shown in commands_of(guide):
            if line.startswith("sim "):
                self.simulate(shlex.split(line)[1:])
                continue
            status, printed = self.type(line)
            assert status == 0 or (status == 1 and line.startswith(FINDING_FAULTS)), f"{line}\n{printed}"
            pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown.rstrip())))
            assert self.traits or re.fullmatch(pattern, printed.rstrip(), re.DOTALL), f"{line}\n{printed}"

    def type(self, line):
        self.patch.setattr("sys.stdin", terminal := Terminal())
        with redirect_stdout(terminal), redirect_stderr(terminal):
            status = run(shlex.split(line.replace(*self.urls)))
        if self.bus:
            self.bus.sleep(SECONDS_BETWEEN_COMMANDS)
        return status, terminal.getvalue().replace(*reversed(self.urls))

    def simulate(self, words):
        asked = typer.main.get_command(build(["sim"])).commands["sim"].make_context("sim", words).params
        if asked["project"]:
            resolved = open_project(asked["project"]).one_segment()
            self.segment = SimulatedSegment(resolved, asked["factory"], self.traits)
        else:
            self.segment = bench_segment(asked["device_type"], self.traits)
        for line in asked["do"]:
            Controls([self.segment]).obey(line)
        self.bus = self.stack.enter_context(SimBus(self.segment))
        server = self.stack.enter_context(serve(self.bus, manner=manner_of(self.traits)))
        self.urls = (f"tcp://{asked['listen']}", server.url)
        share_clock(self.patch, self.bus)


@pytest.fixture
def reader(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with ExitStack() as stack:
        yield Reader(stack, monkeypatch)


def test_at_the_bench(reader):
    reader.follow("bench")
    block = reader.segment.device("BENCH").block("AI1").values
    assert (block["PV_FTIME"], block["XD_SCALE"]["EU_100"]) == (5, 80)
    assert Path("PT-7.pdf").stat().st_size


@pytest.mark.parametrize("traits", [frozenset(), STRICT], ids=["kind", "strict"])
def test_designing_and_commissioning(reader, traits):
    """With awkward devices the same commands must work, though they may print more."""
    reader.follow("design")
    reader.traits = traits
    reader.follow("commissioning")
    opened = open_project("steam.fbproj")
    assert {record.kind for record in opened.project.records} == {"commissioning", "loop check"}
    assert opened.one_segment().blocks["PIC-102"].settings["GAIN"] == pytest.approx(1.5)
    assert reader.segment.device("PV-102").block("PIC-102").values["PV"]["VALUE"] == pytest.approx(
        10, abs=0.1
    )
    assert Path("handover.pdf").stat().st_size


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
