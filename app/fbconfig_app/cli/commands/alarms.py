"""`fbconfig alarms`: the alarm list."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Annotated

import typer

from fbconfig.errors import BusError, InputError
from fbconfig.online.monitoring.alarms import Alarm, AlarmFilter
from fbconfig.online.monitoring.station import Station
from fbconfig.protocol.bus import Capability
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.options import (
    BusOption,
    CaptureOption,
    JsonOption,
    SegmentOption,
    VisitorOption,
    YesOption,
)
from fbconfig_app.cli.output import confirm, note, print_json, print_table

PANEL = options.OPERATE
LISTENING_INTERVAL = 0.25
HEADINGS = ("Priority", "Time", "Block", "Alarm", "State", "Detail")


def command(
    bus: BusOption,
    words: Annotated[
        list[str] | None,
        typer.Argument(metavar="WORD...", help="List only alarms that have all of these words."),
    ] = None,
    priority: Annotated[
        int, typer.Option(metavar="N", min=0, max=15, help="List only alarms of this priority or higher.")
    ] = 0,
    active: Annotated[bool, typer.Option("--active", help="List only active alarms.")] = False,
    unacknowledged: Annotated[
        bool, typer.Option("--unacknowledged", help="List only alarms that are not acknowledged.")
    ] = False,
    events: Annotated[
        bool, typer.Option("--events", help="Also list the events that report a changed setting.")
    ] = False,
    watch: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="First receive and confirm the devices' alerts for this long. With inf, go on until Ctrl+C.",
        ),
    ] = None,
    acknowledge: Annotated[
        bool, typer.Option("--acknowledge", help="Acknowledge the alarms that are listed.")
    ] = False,
    project: HelpingProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    visitor: VisitorOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """List the alarms that are active or not yet acknowledged.

    Examples:

        fbconfig alarms --bus tcp://127.0.0.1:1090
        fbconfig alarms LI-101 --acknowledge --bus tcp://127.0.0.1:1090
    """
    if watch is not None and not watch > 0:
        raise InputError("--watch takes a number of seconds above 0, or inf.")
    wanted = AlarmFilter(" ".join(words or ()), priority, active, unacknowledged, events)
    with open_session(bus, project, segment, capture, visitor) as session:
        session.bus.require(*[Capability.WRITE] * acknowledge, *[Capability.EVENTS] * bool(watch))
        station = Station(session)
        if watch:
            _listen(station, watch, wanted, quiet=as_json)
        unread = [why for device in station.watch.running() if (why := station.survey(device))]
        unread += station.watch.absent().values()
        listed = list(filter(wanted.admits, station.alarms.standing))
        done = _acknowledge(station, listed, yes) if acknowledge else 0
        listed = list(filter(wanted.admits, station.alarms.standing))
    if as_json:
        alerts = filter(wanted.admits, station.alarms.history)
        lists = {"alarms": [*map(_json, listed)], "alerts": [*map(_json, alerts)]}
        print_json(lists | {"acknowledged": done, "unread": unread})
    elif listed:
        print_table(HEADINGS, map(_cells, listed))
    else:
        print("No alarms." if wanted == AlarmFilter(events=events) else "No alarm matches.")
    if unread:
        note("\n".join(["The list is not complete.", *unread]))
        raise typer.Exit(BusError.exit_status)


def _listen(station: Station, seconds: float, wanted: AlarmFilter, quiet: bool) -> None:
    count = None if math.isinf(seconds) else math.ceil(seconds / LISTENING_INTERVAL) + 1
    with suppress(KeyboardInterrupt):
        for _ in station.watch.every(LISTENING_INTERVAL, count):
            news = station.listen(trends=False)
            for problem in news.problems:
                note(problem)
            for alarm in [] if quiet else filter(wanted.admits, news.alarms):
                print("Alert", *_cells(alarm), sep="  ", flush=True)


def _acknowledge(station: Station, listed: Sequence[Alarm], yes: bool) -> int:
    open_ones = [alarm for alarm in listed if not alarm.acknowledged]
    if open_ones:
        note("\n".join("  ".join(_cells(alarm)) for alarm in open_ones))
        confirm(f"Acknowledge {counted(len(open_ones), 'alarm')}?", yes)
    for alarm in open_ones:
        station.alarms.acknowledge(alarm)
    note(f"Acknowledged {counted(len(open_ones), 'alarm')}.")
    return len(open_ones)


def _cells(alarm: Alarm) -> list[str]:
    return [
        f"{alarm.priority} {alarm.rank}",
        alarm.time_text,
        alarm.block,
        alarm.label,
        alarm.state_text,
        alarm.detail,
    ]


def _json(alarm: Alarm) -> dict[str, object]:
    return {
        "device": alarm.device,
        "block": alarm.block,
        "parameter": alarm.record,
        "alarm": alarm.label,
        "detail": alarm.detail,
        "state": alarm.state.value,
        "acknowledged": alarm.acknowledged,
        "priority": alarm.priority,
        "time": alarm.time_text,
    }
