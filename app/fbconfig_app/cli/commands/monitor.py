"""`fbconfig monitor`: watch values, and record them."""

import codecs
import math
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, suppress
from datetime import datetime
from pathlib import Path
from typing import Annotated, BinaryIO

import typer

from fbconfig.errors import InputError
from fbconfig.online.live.session import Session
from fbconfig.online.monitoring.history import HEADINGS, Sample, sample_of
from fbconfig.online.monitoring.monitor import signals_named
from fbconfig.online.monitoring.reading import Reading
from fbconfig.online.monitoring.station import Station
from fbconfig.online.monitoring.trends import device_signal, reported_signals
from fbconfig.project.model import Port
from fbconfig.project.sheets.csv_file import csv_bytes
from fbconfig.protocol.bus import Capability
from fbconfig.system.file_names import why_bad_name
from fbconfig.system.held_files import when_free
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption
from fbconfig_app.cli.output import note, print_json

PANEL = options.OPERATE
NARROWEST_COLUMN = 14


def command(
    bus: BusOption,
    names: Annotated[
        list[str] | None,
        typer.Argument(metavar="NAME...", help="BLOCK.PARAMETER, a block, or a loop of the project."),
    ] = None,
    interval: Annotated[float, typer.Option(metavar="SECONDS", help="The time between two refreshes.")] = 1.0,
    count: Annotated[int | None, typer.Option(metavar="N", min=1, help="Stop after N refreshes.")] = None,
    seconds: Annotated[float | None, typer.Option(metavar="S", help="Stop after this long.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Also record each sample here.")] = None,
    device_trends: Annotated[
        bool,
        typer.Option(
            "--device-trends", help="Show the samples that the devices send by themselves, and do not poll."
        ),
    ] = False,
    project: HelpingProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show live values until you press Ctrl+C. It only reads.

    With no NAME, it shows every loop of the project.

    Example:

        fbconfig monitor FIC-101 FI-101.OUT --csv log.csv --bus tcp://127.0.0.1:1090
    """
    if not all(0 < number < math.inf for number in (interval, 1 if seconds is None else seconds)):
        raise InputError("--interval and --seconds take a number of seconds above 0.")
    if seconds is not None:
        fitting = math.floor(round(seconds / interval, 6)) + 1
        count = min(count or fitting, fitting)
    if as_json and count is None and device_trends:
        raise InputError("One JSON document needs an end. Add --seconds.")
    if csv and (cause := why_bad_name(csv)):
        raise InputError(f"Cannot write {csv}: {cause}.")
    kept: list[Sample] = []
    with open_session(bus, project, segment, capture, visitor=True) as session, ExitStack() as stack:
        station = Station(session)
        rounds = station.watch.every(interval, count or (1 if as_json else None))
        if device_trends:
            batches = _reported(station, _trended(station, names or []), rounds, quiet=as_json)
        else:
            batches = _polled(station, _signals(session, names or _loops(session)), rounds, quiet=as_json)
        record = stack.enter_context(when_free(lambda: csv.open("wb"))) if csv else None
        if record:
            record.write(csv_bytes([HEADINGS]))
        with suppress(KeyboardInterrupt):
            for samples in batches:
                kept += samples if as_json else []
                _append(record, samples)
    if as_json:
        keys = [heading.lower() for heading in HEADINGS]
        print_json({"samples": [dict(zip(keys, sample.row(), strict=True)) for sample in kept]})


def _loops(session: Session) -> list[str]:
    if not (session.segment and session.segment.loop_of):
        raise InputError(
            "Name what to monitor, such as FIC-101 or FI-101.OUT, or give a --project with loops."
        )
    return list(session.segment.loop_of)


def _signals(session: Session, names: Sequence[str]) -> list[Port]:
    loops: dict[str, list[str]] = {}
    for tag, loop in session.segment.loop_of.items() if session.segment else ():
        loops.setdefault(loop.name, []).append(tag)
    blocks = session.segment.blocks if session.segment else {}
    spelt_out = (each for name in names for each in ([name] if name in blocks else loops.get(name, [name])))
    return list(dict.fromkeys(signal for name in spelt_out for signal in signals_named(session, name)))


def _trended(station: Station, names: Sequence[str]) -> list[Port]:
    station.session.bus.require(Capability.EVENTS, Capability.MANAGEMENT)
    sent = [signal for device in station.watch.running() for signal in reported_signals(device)]
    advice = "Add a trend to the loop in the project, and download it."
    if not sent:
        raise InputError(f"No device sends a trend. {advice}")
    for name in names:
        if not set(_signals(station.session, [name])) & set(sent):
            raise InputError(
                f"No device sends a trend of {name}, only of {', '.join(map(str, sent))}. {advice}"
            )
    return _signals(station.session, names) if names else sent


def _polled(
    station: Station, signals: list[Port], rounds: Iterator[None], quiet: bool
) -> Iterator[list[Sample]]:
    widths = [max(len(str(signal)), NARROWEST_COLUMN) for signal in signals]

    def show(time: str, cells: Sequence[str]) -> None:
        if not quiet:
            print("  ".join([f"{time:12}", *map(str.ljust, cells, widths)]).rstrip(), flush=True)

    show("Time", [str(signal) for signal in signals])
    told: set[str] = set()
    for _ in rounds:
        readings, now = station.monitor.refresh(signals), station.watch.now()
        errors = {reading.error for reading in readings.values() if reading.error}
        for error in sorted(errors - told):
            note(error)
        told = errors
        show(_clock(now), [_cell(readings[signal.block], signal.parameter) for signal in signals])
        yield [sample_of(readings[signal.block], signal, now) for signal in signals]


def _cell(reading: Reading, path: str) -> str:
    status = reading.status(path)
    if reading.error:
        return "stale"
    return reading.text(path) if status is None or status.is_good else f"{reading.text(path)} ({status})"


def _reported(
    station: Station, signals: list[Port], rounds: Iterator[None], quiet: bool
) -> Iterator[list[Sample]]:
    wanted = {device_signal(signal) for signal in signals}
    note("Waiting: a device sends its trend after every 16 samples.")
    for _ in rounds:
        news = station.listen(alerts=False)
        samples = [sample for sample in news.samples if sample.signal in wanted]
        for problem in news.problems:
            note(problem)
        for sample in [] if quiet else samples:
            print(_clock(sample.time), *filter(None, map(str, sample.row()[1:])), sep="  ", flush=True)
        yield samples


def _clock(time: float) -> str:
    return datetime.fromtimestamp(time).time().isoformat("milliseconds")


def _append(record: BinaryIO | None, samples: Sequence[Sample]) -> None:
    """At once, so that a recording that is cut off keeps all that it had."""
    if record:
        record.write(csv_bytes([sample.row() for sample in samples]).removeprefix(codecs.BOM_UTF8))
        record.flush()
