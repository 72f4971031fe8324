"""Zero, lower and upper trim of a sensor, with who, where and when recorded."""

import logging
import math
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import partial

from fbconfig.errors import InputError, RefusedError
from fbconfig.library.values import units
from fbconfig.library.values.plain import Plain
from fbconfig.library.values.scale import amount_text
from fbconfig.online.change.change import Change, Result
from fbconfig.online.change.edit import BlockEdit, Upset
from fbconfig.online.change.executor import Run
from fbconfig.online.change.records import found_and_left, rounded, work_record
from fbconfig.online.change.writes import (
    checked,
)
from fbconfig.online.live import audit
from fbconfig.online.live.block import LiveBlock
from fbconfig.online.live.lookup import find_transducer, require_unlocked
from fbconfig.online.live.session import Session
from fbconfig.online.maintenance.bench.running import Bench, plan_bench
from fbconfig.online.maintenance.trim_methods import TrimKind, sequence_of, trim_method
from fbconfig.protocol.datatypes import Mode, Value
from fbconfig.protocol.structures import Quality, Status

_log = logging.getLogger(__name__)

LARGEST_CORRECTION = 10.0
"""In percent of the calibrated span. A larger one mostly means that the reference is not applied."""
TOLERANCE = 0.25
"""In percent of that span: how near the reading must come."""
_SETTLING_SECONDS = 10
_OUT_OF_SERVICE = 7
"""A sub-status of Bad."""
_POINTS = ("CAL_POINT_LO", "CAL_POINT_HI")
_USER_TRIM = 104
"""Of SENSOR_CAL_METHOD."""


@dataclass(frozen=True)
class _Sensor:
    """A transducer block's values, all in its calibration unit."""

    block: LiveBlock
    unit: int

    def converted(self, value: float, unit: int) -> float:
        if (factors := units.conversion(unit or self.unit, self.unit or unit)) is None:
            names = f"{units.symbol(unit)} and {units.symbol(self.unit)}"
            raise RefusedError(
                f"{self.block.name} uses {names}, which cannot be converted. Set one unit for both."
            )
        return value * factors[0] + factors[1]

    def reading(self) -> float:
        value = self.block.read_float("PRIMARY_VALUE.VALUE")
        return self.converted(value, _unit(self.block, "PRIMARY_VALUE_RANGE.UNITS_INDEX"))

    def ends(self) -> tuple[float, float]:
        scale = self.block.read_scale("SENSOR_RANGE") if "SENSOR_RANGE" in self.block.type.by_name else None
        if scale is None or scale.low >= scale.high:
            return -math.inf, math.inf
        return self.converted(scale.low, scale.unit), self.converted(scale.high, scale.unit)


def _unit(block: LiveBlock, path: str) -> int:
    """Return a unit code, or 0 if the block lacks the parameter."""
    return block.read_int(path) if path.partition(".")[0] in block.type.by_name else 0


def _sensor_of(block: LiveBlock) -> _Sensor:
    return _Sensor(block, _unit(block, "CAL_UNIT") or _unit(block, "PRIMARY_VALUE_RANGE.UNITS_INDEX"))


def sensor_words(session: Session, name: str) -> str:
    """Describe the present reading and calibration, for someone who is about to trim."""
    sensor = _sensor_of(find_transducer(session, name, "CAL_POINT_LO", "a trim"))
    low, high = (sensor.block.read_float(point) for point in _POINTS)
    points = f"{amount_text(low, 0)} and {amount_text(high, sensor.unit)}"
    return f"Reads {amount_text(sensor.reading(), sensor.unit)}; calibrated at {points}."


@dataclass(frozen=True)
class _Trim:
    kind: TrimKind
    sensor: _Sensor
    reference: float | None
    span: float
    act: Callable[[Run], None]
    stamps: dict[str, Value]
    who: str
    where: str
    large: bool
    bench: Bench | None


def plan_trim(
    session: Session,
    name: str,
    kind: TrimKind,
    value: float | None = None,
    *,
    who: str = "",
    where: str = "",
    large: bool = False,
) -> Change[Result]:
    """Plan a trim. `value` is the reference that is applied, in the device's calibration unit.

    The sensor is read when the trim is performed, so the reference may be applied after planning.
    """
    if (value is None) == (kind in (TrimKind.LOWER, TrimKind.UPPER)):
        raise InputError(
            "A lower or upper trim needs the value that is applied; a zero trim or a reset takes none."
        )
    block = find_transducer(session, name, "CAL_POINT_LO", "a trim")
    require_unlocked(block.device)
    sensor, reference = _sensor_of(block), 0.0 if kind is TrimKind.ZERO else value
    unit = sensor.unit
    span = _checked_span(sensor, kind, reference)
    act = trim_method(block, kind, reference or 0.0)
    who = who or audit.who()
    stamps, warnings = _stamps(block, kind, who, where)
    now = f"It reads {amount_text(sensor.reading(), unit)} now."
    if reference is None:
        step = f"The trims of {block.name} are removed, and the factory's calibration holds again. {now}"
    else:
        applied = amount_text(reference, unit)
        step = f"Apply {applied} to the sensor first. {now} It will be made to read {applied}."
    known = block.device.quirks.trim
    if reference and known.warning and sequence_of(block) is known.sequence and not session.bus.simulated:
        warnings.append(known.warning)
    bench = _bench(session, block)
    trim = _Trim(kind, sensor, reference, span, act, stamps, who, where, large, bench)
    corrects = f"its loop corrects for the trim of {block.device.name}"
    edit = BlockEdit(block, needs=Mode.OOS, upset=Upset.FALSE_VALUES, on_purpose=corrects)
    title = f"{kind.words} of {block.device.name}"
    steps, writes = ([bench.sentence, step], bench.writes) if bench else ([step], {})
    change = Change(session, title, partial(_work, trim), [edit], steps, writes, warnings, holds_first=False)
    if reference is not None and any(held.type.is_output for held in change.impact.holds):
        advice = (
            "Its loop is held only during the trim. Put it in Man yourself before you apply the reference."
        )
        change.warnings = [*change.warnings, advice]
    return change


def _bench(session: Session, block: LiveBlock) -> Bench | None:
    """A stopped transducer block may show an old value. One that a loop depends on is left stopped."""
    try:
        return plan_bench(session, block, Mode.Auto)
    except RefusedError as error:
        _log.info("%s is trimmed out of service, as it was found: %s", block.name, error)
        return None


def _checked_span(sensor: _Sensor, kind: TrimKind, reference: float | None) -> float:
    """The span between the calibration points, as they will be."""
    block, unit = sensor.block, sensor.unit
    low, high = block.read_float("CAL_POINT_LO"), block.read_float("CAL_POINT_HI")
    least = block.read_float("CAL_MIN_SPAN") if "CAL_MIN_SPAN" in block.type.by_name else 0
    bottom, top = sensor.ends()
    if reference is not None and kind is not TrimKind.ZERO:
        if not math.isfinite(reference) or not bottom <= reference <= top:
            ends = f"{amount_text(bottom, 0)} to {amount_text(top, unit)}"
            raise RefusedError(f"{amount_text(reference, unit)} is outside the sensor's range of {ends}.")
        low, high = (reference, high) if kind is TrimKind.LOWER else (low, reference)
        if high - low < least or high <= low:
            raise RefusedError(
                f"The calibration points of {block.name} would be {amount_text(low, 0)} and "
                f"{amount_text(high, unit)}. The upper must be at least {amount_text(least, unit)} "
                "above the lower."
            )
    span = float(high - low if high > low else top - bottom)
    if not math.isfinite(span):
        raise RefusedError(f"{block.name} shows no calibrated span, so a trim cannot be checked.")
    return span


def _stamps(block: LiveBlock, kind: TrimKind, who: str, where: str) -> tuple[dict[str, Value], list[str]]:
    """What the device itself keeps of the calibration, and a warning for what it cannot."""
    wanted: dict[str, Plain] = {
        "SENSOR_CAL_WHO": who,
        "SENSOR_CAL_LOC": where,
        "SENSOR_CAL_DATE": datetime.now().replace(microsecond=0),
    }
    if kind is not TrimKind.RESET:
        wanted["SENSOR_CAL_METHOD"] = _USER_TRIM
    stamps: dict[str, Value] = {}
    warnings = []
    for name, plain in wanted.items():
        try:
            stamps |= checked(block, {name: plain})
        except (InputError, RefusedError) as error:
            warnings.append(f"{error} So {name} is left as it is; the record has it all the same.")
    return stamps, warnings


def _work(trim: _Trim, run: Run) -> Result:
    sensor, block, progress = trim.sensor, trim.sensor.block, run.progress
    if trim.bench:
        trim.bench.start(run)
    _require_plausible(trim)
    progress.report(block.device.name, 0, 3, "Changing modes")
    run.hold(afresh=trim.bench is not None)
    found, points = sensor.reading(), {name: block.read_float(name) for name in _POINTS}
    progress.report(block.device.name, 1, 3, "Trimming")
    run.check()
    trim.act(run)
    run.stored.add(block.device.device_id)
    unstamped = _stamp(block, trim.stamps)
    progress.report(block.device.name, 2, 3, "Putting the modes back")
    run.release()
    passed = block.device.bus.wait_until(lambda: _error(trim) <= TOLERANCE, _SETTLING_SECONDS)
    left = sensor.reading()
    details: dict[str, Plain] = {
        "trim": trim.kind.words.lower(),
        "where": trim.where,
        "unit": units.symbol(sensor.unit),
        "values": [
            found_and_left("Reading", rounded(found), rounded(left)),
            *(found_and_left(n, rounded(old), rounded(block.read_float(n))) for n, old in points.items()),
        ],
    }
    row = {"as found": rounded(found), "as left": rounded(left)}
    row = row if trim.reference is None else {"reference": trim.reference, **row}
    record = work_record(
        "calibration",
        block,
        block.device.name,
        trim.who,
        "passed" if passed else "failed",
        {**details, **row},
    )
    verdict = "done" if passed else f"failed: the reading is not within {TOLERANCE} % of the reference"
    change = f"It read {amount_text(found, sensor.unit)}, and reads {amount_text(left, sensor.unit)}."
    text = f"{trim.kind.words} of {block.device.name} {verdict}. {change}{unstamped}"
    return Result(text, passed, [row], record)


def _error(trim: _Trim) -> float:
    """In percent of the span."""
    return 0 if trim.reference is None else abs(trim.sensor.reading() - trim.reference) / trim.span * 100


def _require_plausible(trim: _Trim) -> None:
    sensor, block = trim.sensor, trim.sensor.block
    if trim.reference is None:
        return
    status = Status.of(block.read_int("PRIMARY_VALUE.STATUS"))
    if status.quality is Quality.BAD and status.sub_status != _OUT_OF_SERVICE:
        raise RefusedError(f"The measurement of {block.name} is {status}. Nothing was trimmed.")
    if not _error(trim) <= LARGEST_CORRECTION and not (trim.large and math.isfinite(_error(trim))):
        reading, applied = (
            amount_text(sensor.reading(), sensor.unit),
            amount_text(trim.reference, sensor.unit),
        )
        raise RefusedError(
            f"{block.name} reads {reading}, which is {_error(trim):.0f} % of its span from {applied}. "
            "Nothing was trimmed. Check that the reference is applied, or allow a large correction."
        )


def _stamp(block: LiveBlock, stamps: dict[str, Value]) -> str:
    """The trim is made by now, so a refusal here must not cost its record."""
    refused = []
    for name, value in stamps.items():
        try:
            block.write(name, value)
        except RefusedError as error:
            _log.info("%s.%s was not written: %s", block.name, name, error)
            refused.append(name)
    return f" The device did not take {', '.join(refused)}." if refused else ""
