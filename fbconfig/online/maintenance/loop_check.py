"""A loop check: values are put into an input block through SIMULATE, and looked for at its readers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values import units
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.scale import Scale
from fbconfig.library.values.values import merge, to_plain
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit, Upset
from fbconfig.online.change.executor import Run
from fbconfig.online.change.records import rounded, work_record
from fbconfig.online.change.waiting import cycle_seconds, wait_until_steady
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_block, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import Wire, Wiring, planned_wires
from fbconfig.online.maintenance.bench.running import SCHEDULING, Bench, is_wired, plan_bench
from fbconfig.protocol.datatypes import Mode, Value, as_float, as_int
from fbconfig.protocol.records import Signal, mode_text
from fbconfig.protocol.standard import BlockError, IoOption, Linearization, Simulation
from fbconfig.protocol.structures import Quality, Status

POINTS = (0.0, 25.0, 50.0, 75.0, 100.0)
TOLERANCE = 0.5
"""In percent of the output's span."""

_CYCLES_TO_ARRIVE = 3
_SETTINGS = ("XD_SCALE", "OUT_SCALE", "L_TYPE", "LOW_CUT", "IO_OPTS")


@dataclass(frozen=True)
class _Point:
    label: str
    simulated: float
    expected: float
    tolerance: float


@dataclass(frozen=True)
class _Check:
    block: LiveBlock
    points: Sequence[_Point]
    places: Mapping[str, tuple[LiveBlock, str]]
    """Where the value should arrive, the block's own output first."""
    absent: Sequence[str]
    """Readers that the project has and the bus has not."""
    switch: bool
    who: str
    facts: Mapping[str, Plain]
    bench: Bench | None

    @property
    def simulate(self) -> str:
        return _simulate_name(self.block)


def _simulate_name(block: LiveBlock) -> str:
    return "SIMULATE" if block.type.kind == "AI" else "SIMULATE_D"


def plan_loop_check(
    session: Session,
    name: str,
    percents: Sequence[float] = POINTS,
    tolerance: float = TOLERANCE,
    *,
    hold: bool = True,
    channel: int | None = None,
    who: str = "",
) -> Change[Result]:
    """Plan a loop check.

    What is expected follows from the project's settings where it has any, so a wrong scale fails.

    Without `hold`, the controllers stay in service and move their valves.
    """
    if not percents or not all(0 <= percent <= 100 for percent in percents) or not 0 < tolerance <= 100:
        raise InputError("The points must lie from 0 to 100 %, and the tolerance above 0 and up to 100 %.")
    block = find_block(session, name, ["AI", "DI"], "A loop check")
    planned = _planned_name(session, block)
    is_alone = not (
        is_wired(Wiring(session), block) or (session.segment and planned in session.segment.loop_of)
    )
    if channel is not None and not is_alone:
        raise InputError(f"{block.name} belongs to a loop, so its channel comes from a download.")
    bench = plan_bench(session, block, Mode.Auto, channel) if is_alone else None
    switch = _require_ready(block, bench)
    settings = {n: block.read(n) for n in _SETTINGS if n in block.type.by_name}
    if bench:
        own = (each for each in bench.setup.settings if each.slot == block.slot and each.path in settings)
        settings |= {each.path: merge(settings[each.path], each.new) for each in own}
    elif session.segment and planned:
        wanted = session.segment.blocks[planned].settings
        settings |= {n: merge(settings[n], value) for n, value in wanted.items() if n in settings}
    wires = [*Wiring(session).out_of(block), *planned_wires(session)]
    points, facts = _points(block, settings, percents, tolerance)
    places = _places(block, wires)
    check = _Check(block, points, places, _absent(session, planned), switch, who, facts, bench)
    parameter = block.device.quirks.simulation_switch.parameter
    steps = [bench.sentence] if bench else []
    steps += [f"{parameter} of {block.device.name} enables simulation, and is cleared afterwards."] * switch
    steps += [
        f"{block.name} is given {', '.join(point.label for point in points)} in place of its sensor's value."
    ]
    steps += [f"Each value must arrive, with a good status, at {', '.join(places)}."]
    warnings = ["Alarms and trips that watch this value will see the false ones."]
    edit = BlockEdit(block, upset=Upset.FALSE_VALUES)
    if not hold:
        edit = BlockEdit(
            block, on_purpose=f"its loop stays in service, and acts on the false values of {block.name}"
        )
    if bench:
        edit, warnings = BlockEdit(block, effects=[bench.effect]), bench.warnings
    return Change(
        session,
        f"Loop check of {block.name}",
        partial(_work, check),
        [edit],
        steps,
        bench.writes if bench else {},
        warnings,
        holds_first=False,
        alters=SCHEDULING if bench else "",
    )


def _require_ready(block: LiveBlock, bench: Bench | None = None) -> bool:
    """Return whether a software switch has to stand in for the jumper."""
    require_unlocked(block.device)
    if (actual := block.read_modes().actual) != Mode.Auto and not bench:
        raise RefusedError(f"{block.name} is in {mode_text(actual)}. A loop check needs it in Auto.")
    if block.read(f"{_simulate_name(block)}.ENABLE_DISABLE") == Simulation.ON:
        raise RefusedError(f"{block.name} is being simulated already. Disable {_simulate_name(block)} first.")
    resource = block.device.blocks["RB"]
    if resource.read_int("BLOCK_ERR") & BlockError.SIMULATION:
        return False
    switch = resource.type.by_name.get(block.device.quirks.simulation_switch.parameter)
    if switch is None or not resource.may_write(switch):
        name = block.device.name
        how = f"in the simulator panel, or with `jumper {name} simulate on` for `fbconfig sim`"
        raise RefusedError(
            f"{name} does not allow simulation. Set its simulate jumper "
            f"{how if block.device.bus.simulated else 'or switch'}."
        )
    return True


def _planned_name(session: Session, block: LiveBlock) -> str:
    blocks = session.segment.blocks.items() if session.segment else ()
    return next(
        (n for n, each in blocks if (each.device.tag, each.slot) == (block.device.tag, block.slot)), ""
    )


def _absent(session: Session, planned: str) -> list[str]:
    if session.segment is None:
        return []
    live = {(block.device.tag, block.slot) for block in session.blocks()}
    readers = (
        (k.target, session.segment.blocks[k.target.block])
        for k in session.segment.links
        if k.source.block == planned
    )
    return [str(port) for port, reader in readers if (reader.device.tag, reader.slot) not in live]


def _places(block: LiveBlock, wires: Sequence[Wire]) -> dict[str, tuple[LiveBlock, str]]:
    output = "OUT" if block.type.kind == "AI" else "OUT_D"
    readers = [(w.reader, w.input) for w in wires if (w.source, w.output) == (block, output) and w.input]
    return {f"{each.name}.{name}": (each, name) for each, name in [(block, output), *readers]}


def _points(
    block: LiveBlock, settings: Mapping[str, Value], percents: Sequence[float], tolerance: float
) -> tuple[list[_Point], dict[str, Plain]]:
    options = as_int(settings["IO_OPTS"])
    if block.type.kind == "DI":
        inverted = bool(options & IoOption.INVERT)
        return [_Point(f"state {state}", state, state ^ inverted, 0) for state in (0, 1)], {}
    field, kind = Scale.of(settings["XD_SCALE"]), settings["L_TYPE"]
    out = field if kind == Linearization.DIRECT else Scale.of(settings["OUT_SCALE"])
    points = []
    for percent in percents:
        share = percent / 100
        expected = out.at(math.sqrt(share) if kind == Linearization.SQUARE_ROOT else share)
        if options & IoOption.LOW_CUTOFF and expected < as_float(settings["LOW_CUT"]):
            expected = 0
        points.append(_Point(f"{percent:g} %", field.at(share), expected, abs(out.span) * tolerance / 100))
    facts = {"simulated in": units.symbol(field.unit), "read in": units.symbol(out.unit)}
    return points, {**facts, "tolerance": f"{tolerance:g} % of the span"}


def _work(check: _Check, run: Run) -> Result:
    block, rows, progress = check.block, [], run.progress
    if check.bench:
        check.bench.start(run)
    _require_ready(block)
    progress.report(block.name, 0, len(check.points) + 1, "Changing modes")
    run.hold()
    if check.switch:
        switch = block.device.quirks.simulation_switch
        run.write_for_now(block.device.blocks["RB"], switch.parameter, switch.text, back="")
    for done, point in enumerate(check.points):
        progress.report(block.name, done, len(check.points) + 1, point.label)
        run.check()
        rows.append(_try(check, point, run))
    progress.report(block.name, len(rows), len(rows) + 1, "Putting everything back")
    faults = [f"at {row['point']}, {row['result']}" for row in rows if row["result"] != "pass"]
    faults += [f"{name} is not on the bus" for name in check.absent]
    details: dict[str, Plain] = {**check.facts, "points": rows}
    if check.absent:
        details["not on the bus"] = list(check.absent)
    record = work_record(
        "loop check", block, block.name, check.who, "failed" if faults else "passed", details
    )
    verdict = f"failed: {faults[0]}" if faults else f"passed at all {len(rows)} points"
    return Result(f"The loop check of {block.name} {verdict}.", not faults, rows, record)


def _try(check: _Check, point: _Point, run: Run) -> dict[str, Plain]:
    block = check.block
    found: dict[str, Signal] = {}

    def arrived() -> bool:
        found.update(
            {name: reader.read_signal(parameter) for name, (reader, parameter) in check.places.items()}
        )
        return not any(_fault(point, name, value) for name, value in found.items())

    block.write(
        check.simulate, {"SIMULATE_STATUS": Status(Quality.GOOD).octet, "SIMULATE_VALUE": point.simulated}
    )
    switch = f"{check.simulate}.ENABLE_DISABLE"
    if block.read(switch) != Simulation.ON:
        on = to_plain(block.find(switch)[1] or block.parameter(check.simulate), int(Simulation.ON))
        run.write_for_now(block, switch, on)
    wait_until_steady(block, run.sleep)
    run.wait_until(arrived, _CYCLES_TO_ARRIVE * cycle_seconds(block))
    return {
        "point": point.label,
        "simulated": rounded(point.simulated),
        "expected": rounded(point.expected),
        **{name: rounded(signal.value) for name, signal in found.items()},
        "result": next(filter(None, (_fault(point, name, value) for name, value in found.items())), "pass"),
    }


def _fault(point: _Point, name: str, signal: Signal) -> str:
    if not signal.status.is_good:
        return f"{name} is {signal.status}"
    if not abs(signal.value - point.expected) <= point.tolerance:
        return f"{name} is {signal.value:.6g}, not {point.expected:.6g}"
    return ""
