"""The demo without a window: check, download, watch, compare, and move a setpoint."""

from collections.abc import Callable

from fbconfig.design.checks import check_project
from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.library.store.library import Library
from fbconfig.online.change.executor import execute
from fbconfig.online.change.writes import plan_write, plan_writes
from fbconfig.online.download.compare import compare
from fbconfig.online.download.plan import plan_download
from fbconfig.online.live.connect import connect
from fbconfig.online.live.session import Session
from fbconfig.project.bus_options import BusOptions
from fbconfig.project.model import Project
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.protocol.errors import DecodeError
from fbconfig.protocol.records import mode_text
from fbconfig.words import counted
from fbconfig_app.cli.output import print_json, print_table, progress_bars
from fbconfig_app.demo import demo_project

WATCHED = {
    "Level setpoint %": "LIC-101.SP.VALUE",
    "Level %": "LIC-101.PV.VALUE",
    "Flow m³/h": "FIC-101.PV.VALUE",
    "Valve %": "FY-101.OUT.VALUE",
    "Steam bar": "PIC-102.PV.VALUE",
}
CONTROLLERS = ("LIC-101", "FIC-101", "FY-101")
MOMENTS = (0, 5, 10, 20, 40, 80, 160)
"""Seconds on the simulator's clock, which here runs as fast as it can."""
NEW_LEVEL = 70
SETTLED = 0.5
"""In percent of the level's scale."""


def run_demo(as_json: bool) -> None:
    project, library = demo_project(), Library()
    resolved = resolve(project.segments[0], library)
    with connect("sim:", BusOptions(resolved)) as bus:
        result = _Demo(Session(bus, library, resolved), project, resolved, quiet=as_json).run()
    if as_json:
        print_json(result)


class _Demo:
    def __init__(self, session: Session, project: Project, resolved: ResolvedSegment, quiet: bool) -> None:
        self._session, self._project, self._resolved, self._quiet = session, project, resolved, quiet
        self._rules = Rules.of(project)
        self._say: Callable[[str], None] = (lambda _: None) if quiet else print

    def run(self) -> dict[str, object]:
        say, session, segment = self._say, self._session, self._resolved.segment
        size = f"{counted(len(segment.devices), 'device')} and {counted(len(segment.loops), 'loop')}"
        say(f"{self._project.name}: {size} on {segment.name}. The bus is the simulator.\n")
        say(f"1. Check: {counted(len(check_project(self._project, session.library)), 'finding')}.")
        with progress_bars() as progress:
            plan = plan_download(session, self._resolved, self._rules, progress=progress)
            outcome = execute(plan.change, progress)
        verdict = "verified" if outcome.verified else "not verified"
        say(f"2. Download: {counted(outcome.writes, 'write')}, {verdict}.")
        say("3. The loops take control:")
        self._watch()
        again = plan_download(session, self._resolved, self._rules).writes
        differences = len(compare(session, self._resolved, self._rules))
        say(f"4. Download again: {counted(again, 'write')}. Compare: {counted(differences, 'difference')}.")
        write = plan_write(session, WATCHED["Level setpoint %"], NEW_LEVEL)
        execute(plan_writes(session, [write]))
        say(f"5. Write {write}, and the level follows:")
        values = self._watch()
        say("To try each step yourself: fbconfig demo --save boiler.toml, then see fbconfig --help.")
        return {
            "writes": outcome.writes,
            "verified": outcome.verified,
            "writes_again": again,
            "differences": differences,
            "values": values,
        }

    def _read(self, name: str) -> float:
        """The plain value has no more digits than the device's 32-bit float holds."""
        value = self._session.read(name)
        if not isinstance(value, int | float):
            raise DecodeError(f"{name} holds {value!r}, which is not a number.")
        return value

    def _watch(self) -> dict[str, float]:
        session, rows = self._session, []
        start = session.bus.now()
        for moment in MOMENTS:
            session.bus.sleep(max(0, start + moment - session.bus.now()))
            values = {name: self._read(name) for name in WATCHED.values()}
            modes = (mode_text(session.block(tag).read_modes().actual) for tag in CONTROLLERS)
            rows.append([f"{moment} s", *(f"{value:.1f}" for value in values.values()), *modes])
        if not self._quiet:
            print()
            print_table(["After", *WATCHED, *CONTROLLERS], rows)
            print()
        setpoint, level, *_ = values.values()
        if abs(level - setpoint) > SETTLED:
            raise RefusedError(
                f"The level stands at {level:.1f} %, and has not reached its setpoint of {setpoint:g} %."
            )
        return values
