"""`fbconfig sim`."""

import ipaddress
import json as json_text
import signal
import sys
import threading
from contextlib import ExitStack, suppress
from typing import TYPE_CHECKING, Annotated

import typer

from fbconfig.errors import InputError
from fbconfig_app.cli.options import START, CaptureOption, JsonOption, SegmentOption
from fbconfig_app.cli.output import note

if TYPE_CHECKING:
    from fbconfig.project.resolve import ResolvedSegment
    from fbconfig_drivers.simulator.controls import Controls

PANEL = START
_MOST_SEGMENTS = 16


def command(
    project: Annotated[
        str | None, typer.Argument(metavar="PROJECT", help="A .fbproj or .toml file, or a database URL.")
    ] = None,
    device_type: Annotated[
        str | None,
        typer.Option(
            "--type",
            metavar="TYPE",
            help="Simulate one new device of this type, such as EJA, with no project.",
        ),
    ] = None,
    listen: Annotated[
        str, typer.Option(metavar="HOST:PORT", help="Where to listen. With port 0, a free port is chosen.")
    ] = "127.0.0.1:0",
    speed: Annotated[float, typer.Option(metavar="N", help="Run at N times real time.")] = 1,
    factory: Annotated[
        bool, typer.Option("--factory", help="Devices have the tags and addresses that they ship with.")
    ] = False,
    protocol: Annotated[
        str, typer.Option(metavar="tcp|hse", help="With hse, act as a High Speed Ethernet linking device.")
    ] = "tcp",
    timed: Annotated[
        bool, typer.Option("--timed", help="Requests take as long as on a real segment.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Devices and interface are as awkward as real ones may be.")
    ] = False,
    trait: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Make them awkward in this one way. You can repeat it."),
    ] = None,
    do: Annotated[
        list[str] | None,
        typer.Option(
            metavar="LINE", help='Obey this panel command at the start, such as "jumper FT-101 simulate on".'
        ),
    ] = None,
    console: Annotated[
        bool, typer.Option("--console", help="Take panel commands from standard input; `help` lists them.")
    ] = False,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    json: JsonOption = False,
) -> None:
    """Run a simulator of the project's devices until you press Ctrl+C.

    The first line that it prints is the URL to give to `--bus` in another terminal. The devices start
    unconfigured, so download the project to them.

    Examples:

        fbconfig sim boiler.toml --listen 127.0.0.1:1090
        fbconfig sim --type EJA --listen 127.0.0.1:1090
    """
    from fbconfig.project.bus_options import BusOptions
    from fbconfig_drivers.fda.server import serve
    from fbconfig_drivers.simulator import SimBus, SimulatedSegment
    from fbconfig_drivers.simulator.bench import bench_segment
    from fbconfig_drivers.simulator.controls import Controls
    from fbconfig_drivers.simulator.driver import checked_speed
    from fbconfig_drivers.simulator.serving import manner_of
    from fbconfig_drivers.simulator.traits import chosen_traits, traits_text

    host, port = _place(listen)
    checked_speed(speed)
    traits = chosen_traits(strict, trait or ())
    if project and not device_type:
        segments = [SimulatedSegment(resolved, factory, traits) for resolved in _resolve(project, segment)]
    elif device_type and not project:
        segments = [bench_segment(device_type, traits)]
    else:
        raise InputError("Give either a PROJECT, or --type for a single device.")
    controls = Controls(segments)
    for line in do or ():
        controls.obey(line)
    with ExitStack() as running:
        buses = [running.enter_context(SimBus(each, speed, timed)) for each in segments]
        server = running.enter_context(
            serve(buses, host, port, protocol, BusOptions(capture=capture), manner_of(traits))
        )
        urls = {each.name: url for each, url in zip(segments, server.urls, strict=True)}
        stop = _stop_on_terminate()
        print(json_text.dumps({"url": server.url, "segments": urls}) if json else server.url, flush=True)
        for each in segments:
            note(f"{each.name} is simulated at {urls[each.name]}.")
            for name in each.unmodelled:
                note(f"{name} has no algorithm in the simulator: it will stay out of service.")
        if traits:
            note(traits_text(traits))
        if not _is_loopback(host):
            note(f"Anyone who can reach {host} can read and write these simulated devices.")
        if console:
            threading.Thread(target=_take_commands, args=(controls, json), daemon=True).start()
        with suppress(KeyboardInterrupt):
            while not stop.wait(0.2):
                pass


def _place(listen: str) -> tuple[str, int]:
    """A port alone, or with an empty host, is on loopback."""
    host, _, port = listen.rpartition(":")
    if not (port.isascii() and port.isdigit() and len(port) <= 5):
        raise InputError(f"--listen needs HOST:PORT, such as 127.0.0.1:0, not '{listen}'.")
    return host.strip("[]") or "127.0.0.1", int(port)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _resolve(location: str, name: str | None) -> "list[ResolvedSegment]":
    from fbconfig.project.resolve import resolve
    from fbconfig_app.cli.projects import open_project

    opened = open_project(location)
    segments = opened.segments(name)
    if 1 < len(segments) <= _MOST_SEGMENTS:
        return [resolve(segment, opened.library) for segment in segments]
    return [opened.one_segment(name)]


def _stop_on_terminate() -> threading.Event:
    stop = threading.Event()
    if threading.current_thread() is threading.main_thread():
        for number in (each for each in signal.Signals if each.name in ("SIGTERM", "SIGBREAK")):
            signal.signal(number, lambda *_: stop.set())
    return stop


def _take_commands(controls: "Controls", json: bool) -> None:
    """With --json the answers go to standard error, since standard output is one document."""
    # Not sys.stdin itself: the interpreter cannot shut down while a thread holds its buffer's lock.
    with open(sys.stdin.fileno(), "rb", buffering=0, closefd=False) as lines:
        for line in lines:
            try:
                answer = controls.obey(line.decode(errors="replace"))
            except InputError as error:
                answer = f"error: {error}"
            print(answer, file=sys.stderr if json else sys.stdout, flush=True)
