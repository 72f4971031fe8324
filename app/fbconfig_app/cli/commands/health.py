"""`fbconfig health`: each device's NE 107 status, and its diagnostic bits in words."""

from typing import Annotated

import typer

from fbconfig.errors import RefusedError
from fbconfig.library.values.ne107 import Category
from fbconfig.online.live.concurrent import each
from fbconfig.online.monitoring.health import Health, read_health, unknown_health
from fbconfig.online.monitoring.watch import Watch
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.options import BusOption, CaptureOption, JsonOption, SegmentOption
from fbconfig_app.cli.output import print_json

PANEL = options.OPERATE


def command(
    bus: BusOption,
    tags: Annotated[
        list[str] | None, typer.Argument(metavar="DEVICE...", help="Show only these devices.")
    ] = None,
    project: HelpingProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    as_json: JsonOption = False,
) -> None:
    """Show whether each device reports a fault, in the classes of NAMUR NE 107.

    The exit status is 1 unless all devices are good.

    Example:

        fbconfig health --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture, visitor=True) as session:
        watch = Watch(session)
        devices = [session.device(tag) for tag in tags] if tags else watch.running()
        found = each(devices, lambda device: read_health(watch, device))
        found += [] if tags else [unknown_health(*absent) for absent in watch.absent().items()]
    if as_json:
        print_json({"devices": [_json(health) for health in found]})
    else:
        print("\n".join(map(_text, found)) or "No device is running on the bus.")
    if any(health.status is not Category.GOOD for health in found):
        raise typer.Exit(RefusedError.exit_status)


def _text(health: Health) -> str:
    lines = [f"{health.device}: {health.status_text}", *filter(None, [health.error])]
    for condition in health.conditions:
        remarks = [condition.category.value] if condition.category else []
        remarks += ["masked"] * condition.masked
        lines.append(f"{condition.block}.{condition.parameter}: {condition.text}")
        lines[-1] += f" [{', '.join(remarks)}]" if remarks else ""
    return "\n  ".join(lines + [f"It recommends: {health.advice}"] * bool(health.advice))


def _json(health: Health) -> dict[str, object]:
    return {
        "tag": health.device,
        "status": health.status_text,
        "from_device": health.is_own,
        "advice": health.advice,
        "error": health.error,
        "conditions": [
            {
                "block": condition.block,
                "parameter": condition.parameter,
                "text": condition.text,
                "category": condition.category and condition.category.value,
                "masked": condition.masked,
            }
            for condition in health.conditions
        ],
    }
