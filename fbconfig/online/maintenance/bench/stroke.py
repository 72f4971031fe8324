"""A stroke test: a valve is stepped through its travel, and its readback is timed at each step."""

import logging
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values.literals import parse_number
from fbconfig.library.values.plain import Plain
from fbconfig.online.change import setups
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit
from fbconfig.online.change.effects import EffectKind
from fbconfig.online.change.executor import Run
from fbconfig.online.change.holding import OperatorError
from fbconfig.online.change.picture import State
from fbconfig.online.change.records import found_and_left, rounded, work_record
from fbconfig.online.change.waiting import cycle_seconds
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.live.wiring import Wiring
from fbconfig.online.maintenance.bench.running import SCHEDULING, Bench, find_on_bench, is_wired, plan_bench
from fbconfig.online.maintenance.bench.settings import resting_setpoint
from fbconfig.online.maintenance.bench.travel import Sample, Step, hysteresis, thinned
from fbconfig.online.maintenance.bench.valve import Valve
from fbconfig.protocol.bus import SmState
from fbconfig.protocol.datatypes import Mode
from fbconfig.protocol.errors import DeviceError
from fbconfig.protocol.records import leading, mode_text

_log = logging.getLogger(__name__)

KIND = "stroke test"
STEPS = (0.0, 25.0, 50.0, 75.0, 100.0, 75.0, 50.0, 25.0, 0.0)
TOLERANCE = 2.0
"""In percent of the travel."""
TIMEOUT = 30.0
"""In seconds, for each step."""
_LONGEST_TIMEOUT = 3600
_SAMPLE_SECONDS = 0.1


@dataclass
class StrokeResult(Result):
    samples: Sequence[Sample] = ()


@dataclass(frozen=True)
class _Test:
    valve: Valve
    steps: Sequence[float]
    tolerance: float
    timeout: float
    bench: Bench | None
    is_in_use: bool
    who: str
    on_sample: Callable[[Sample], object] | None


def parse_steps(text: str) -> list[float]:
    """Read steps such as `0,50,100`. With decimal commas, they are parted by blanks or semicolons."""
    is_listed = re.search(r"\d%?[;\s]+\d", text.replace(" %", "%")) and not re.search(r",\s", text)
    parts = re.split(r"[;\s]+" if is_listed else r"[,;\s]+", text.replace("%", "").strip())
    try:
        return [float(parse_number(part)) for part in parts if part]
    except ValueError as error:
        raise InputError(f"The steps are percentages, such as 0,50,100. {error}") from None


def plan_stroke(
    session: Session,
    name: str,
    steps: Sequence[float] | None = None,
    tolerance: float = TOLERANCE,
    timeout: float = TIMEOUT,
    *,
    channel: int | None = None,
    who: str = "",
    on_sample: Callable[[Sample], object] | None = None,
) -> Change[StrokeResult]:
    """Plan a stroke test. The steps are in percent of the setpoint's scale: for a DO, 0 or 100.

    `on_sample` is called on the thread that carries it out.
    """
    if steps is not None and not (steps and all(0 <= step <= 100 for step in steps)):
        raise InputError("A stroke test needs steps, and each must lie from 0 to 100 %.")
    if not (0 < tolerance < 50 and 0 < timeout <= _LONGEST_TIMEOUT):
        raise InputError(
            f"The tolerance must be above 0 and below 50 %, and the timeout above 0 and up to "
            f"{_LONGEST_TIMEOUT} s."
        )
    block = find_on_bench(session, name, ("AO", "DO"), "A stroke test")
    require_unlocked(block.device)
    valve = Valve(block)
    bench = plan_bench(session, block, valve.mode, channel)
    if bench is None:
        valve.require_ready()
    chosen, warnings = valve.steps_within_limits(steps, STEPS)
    use = _use(session, block, bench)
    test = _Test(valve, chosen, tolerance, timeout, bench, bool(use), who, on_sample)
    way = f"{block.name} is driven in {valve.mode.name} to {', '.join(map(valve.label, chosen))}"
    band = "" if valve.is_discrete else f" to within {tolerance:g} %"
    sentences = [
        *([bench.sentence] if bench else []),
        f"{way}, and then back to where it was.",
        f"At each step, {valve.readback_name} must follow{band} in {timeout:g} s.",
    ]
    edit = BlockEdit(block, driven_in=valve.mode, risk=use and f"it is stroked, and {use}")
    moves = [] if use else [(EffectKind.MOVES, "moves, because it is stroked")]
    edit.effects = [*([bench.effect] if bench else []), *moves]
    return Change(
        session,
        f"Stroke test of {block.name}",
        partial(_work, test),
        [edit],
        sentences,
        bench.writes if bench else {},
        [*(bench.warnings if bench else ()), *valve.warnings, *warnings, "Keep hands away from the valve."],
        holds_first=False,
        alters=SCHEDULING if bench else "",
    )


def _use(session: Session, block: LiveBlock, bench: Bench | None) -> str:
    """Say why the valve may be in a process. Nothing means that it is on a bench, as far as a bus shows."""
    wiring, device = Wiring(session), block.device
    if is_wired(wiring, block):
        return "it is wired into a loop"
    if bench is None and leading(block.target_mode()) in (Mode.Cas, Mode.RCas):
        return f"it is in {mode_text(leading(block.target_mode()))}, so a host may be driving it"
    if any(is_wired(wiring, other) for other in device.blocks.values() if other.type.is_function_block):
        return f"{device.name} is at work in a loop"
    if bench or any(setup.slot == block.slot for setup in setups.standing(device)):
        return ""
    if not wiring.is_known:
        return "this interface cannot tell whether it is in a loop"
    others = (d for d in session.devices() if d.identity.state is SmState.OPERATIONAL)
    return "it is in service on a segment that has loops" if any(map(setups.links_of, others)) else ""


@dataclass
class _Log:
    """What has been measured so far."""

    began: float
    samples: list[Sample] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)


def _work(test: _Test, run: Run) -> StrokeResult:
    valve, block = test.valve, test.valve.block
    if Valve(block) != valve or (not test.is_in_use and _use(run.session, block, test.bench)):
        raise RefusedError(f"{block.name} has changed since the plan was made.\nNothing was written.")
    target, setpoint = block.target_mode(), block.read(f"{valve.setpoint}.VALUE")
    _take(test, run)
    found, log, stop = valve.position(), _Log(run.bus.now()), ""
    try:
        stop = _stroke(test, run, log)
    except OperatorError as error:
        stop, run.is_operated = str(error), True
    run.progress.report(block.name, len(test.steps), len(test.steps) + 1, "Putting the valve back")
    run.drive_back(block)
    position = found_and_left("Position", found, valve.position())
    run.release()
    if leading(target) is Mode.Man and block.target_mode() == target and not (test.bench or run.is_operated):
        try:
            block.write(f"{valve.setpoint}.VALUE", setpoint)
        except DeviceError as error:
            _log.info("The setpoint of %s, which is idle in Man, is not as found: %s", block.name, error)
    left = target if test.bench and not run.is_operated else block.target_mode()
    values = [
        position,
        found_and_left("Target mode", mode_text(leading(target)), mode_text(leading(left))),
    ]
    return _result(test, log, stop, values, cycle_seconds(block))


def _take(test: _Test, run: Run) -> None:
    """Bring the block to the mode in which it is driven, with the valve where it is."""
    valve, block = test.valve, test.valve.block
    if test.bench:
        test.bench.start(run)
    else:
        valve.require_ready()
        if leading(block.target_mode()) is Mode.Man and valve.mode is Mode.Auto:
            block.write(f"{valve.setpoint}.VALUE", resting_setpoint(State(block, block.name, {})))
        run.hold()
    cycle = cycle_seconds(block)
    if not run.wait_until(lambda: block.read_modes().actual == valve.mode, 5 + 6 * cycle):
        valve.require_ready()
        raise RefusedError(f"{block.name} did not reach {valve.mode.name}, so it was not stroked.")
    valve.select_readback(run)
    run.sleep(2 * cycle)
    valve.require_ready()


def _stroke(test: _Test, run: Run, log: _Log) -> str:
    """Make the steps. Return why the rest were left out, if they were."""
    valve, block = test.valve, test.valve.block
    rest = max(2 * cycle_seconds(block), 1)
    for done, goal in enumerate(test.steps):
        run.progress.report(block.name, done, len(test.steps) + 1, f"Going to {valve.label(goal)}")
        run.check()
        before = valve.commanded()
        first = _sample(test, run, log, before)
        run.drive(block, *valve.command(goal))
        step = Step(
            goal, before, first, test.tolerance, test.timeout + valve.ramp_seconds(goal - before), rest
        )
        log.steps.append(step)
        while not step.is_over:
            step.add(_sample(test, run, log, goal))
            if (actual := block.read_modes().actual) != valve.mode:
                run.watch()
                step.fault = f"{block.name} went to {mode_text(actual)}"
            if not step.fault:
                run.check()
                run.bus.sleep(_SAMPLE_SECONDS)
        if step.fault or step.is_stuck:
            return f"At {valve.label(goal)}, {step.verdict}." if done + 1 < len(test.steps) else ""
    return ""


def _sample(test: _Test, run: Run, log: _Log, setpoint: float) -> Sample:
    readback, fault = test.valve.readback()
    sample = Sample(run.bus.now() - log.began, setpoint, readback, fault)
    log.samples.append(sample)
    if test.on_sample:
        test.on_sample(sample)
    return sample


def _result(test: _Test, log: _Log, stop: str, values: list[dict[str, Plain]], cycle: float) -> StrokeResult:
    valve, block = test.valve, test.valve.block
    steps = [step for step in log.steps if step.is_over]
    rows = [{"step": valve.label(step.goal), **step.row()} for step in steps]
    faults = [f"at {valve.label(step.goal)}, {step.verdict}" for step in steps if step.verdict != "pass"]
    figures: dict[str, Plain] = {}
    if times := [step.travel_time for step in steps if step.travel_time is not None]:
        figures["longest travel time"] = f"{max(times):.1f} s"
    if not valve.is_discrete:
        if errors := [abs(step.error) for step in steps if not step.fault]:
            figures["largest error"] = f"{max(errors):.2f} %"
        if (gap := hysteresis(steps)) is not None:
            figures["hysteresis"] = f"{gap:.2f} %"
        figures["tolerance"] = f"{test.tolerance:g} %"
    word = "failed" if faults else "stopped" if stop else "passed" if valve.has_readback else "not verified"
    remark = {
        "failed": f"It failed {faults[0]}.{' The other steps were left out.' * bool(stop)}" if faults else "",
        "stopped": stop,
        "not verified": f"{block.device.name} reports no position, so only the block's own output was seen.",
    }.get(word, "")
    samples = thinned(log.samples)
    details: dict[str, Plain] = {
        "values": values,
        **figures,
        "readback": valve.readback_name,
        "time resolution": f"{max(cycle, _SAMPLE_SECONDS):g} s",
        **({"remark": remark} if remark else {}),
        "steps": rows,
        "plot": {
            "seconds": [round(sample.seconds, 2) for sample in samples],
            "setpoint": [rounded(sample.setpoint) for sample in samples],
            "readback": [round(sample.readback, 2) + 0.0 for sample in samples],
        },
    }
    summary = ", ".join(f"{name} {text}" for name, text in figures.items() if name != "tolerance")
    verdict = {"passed": f"passed: {summary}.", "failed": f"failed{remark.removeprefix('It failed')}"}
    text = f"The stroke test of {block.name} {verdict.get(word, f'is {word}. {remark}')}"
    record = work_record(KIND, block, block.name, test.who, word, details)
    return StrokeResult(text, word == "passed", rows, record, samples=log.samples)
