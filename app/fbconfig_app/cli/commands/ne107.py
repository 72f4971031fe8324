"""`fbconfig ne107`: show and change how a device sorts its conditions."""

from collections.abc import Sequence
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.values.ne107 import Sorting, category_named
from fbconfig.online.change.writes import plan_writes
from fbconfig.online.monitoring.health import plan_sorting, read_sorting
from fbconfig_app.cli import options
from fbconfig_app.cli.buses import HelpingProjectOption, open_session
from fbconfig_app.cli.executing import Asking, carry_out, dry_run_json
from fbconfig_app.cli.options import (
    BusOption,
    CaptureOption,
    JsonOption,
    SegmentOption,
    YesOption,
)
from fbconfig_app.cli.output import print_json, print_table

PANEL = options.OPERATE


def command(
    tag: Annotated[str, typer.Argument(metavar="DEVICE", help="The device's tag.")],
    bus: BusOption,
    maps: Annotated[
        list[str] | None,
        typer.Option(
            "--map",
            metavar="CONDITION=CATEGORY",
            help="Put a condition in a class: failure, check, offspec, maintenance or none.",
        ),
    ] = None,
    masks: Annotated[
        list[str] | None,
        typer.Option("--mask", metavar="CONDITION", help="Raise no alarm for this condition."),
    ] = None,
    unmasks: Annotated[
        list[str] | None,
        typer.Option("--unmask", metavar="CONDITION", help="Raise the alarm for this condition again."),
    ] = None,
    project: HelpingProjectOption = None,
    segment: SegmentOption = None,
    capture: CaptureOption = None,
    leave_manual: options.LeaveManualOption = False,
    allow_moves: options.AllowMovesOption = False,
    dry_run: options.DryRunOption = False,
    yes: YesOption = False,
    as_json: JsonOption = False,
) -> None:
    """Show or change in which NAMUR NE 107 class each of a device's conditions counts.

    Example:

        fbconfig ne107 PT-7 --map "Low supply voltage=offspec" --bus tcp://127.0.0.1:1090
    """
    with open_session(bus, project, segment, capture) as session:
        device = session.device(tag)
        sorting = read_sorting(device)
        if (wanted := _changed(sorting, maps or [], masks or [], unmasks or [])) != sorting:
            change = plan_writes(session, plan_sorting(device, sorting, wanted))
            asking = Asking(yes, dry_run, as_json, leave_manual, allow_moves)
            if carry_out(change, asking, question="Write this?") is None:
                dry_run_json(change, asking)
                return
            sorting = read_sorting(device)
    rows = [
        (name, [category.value for category in sorting.categories_of(bit)], sorting.is_masked(bit))
        for bit, name in sorting.conditions.items()
    ]
    if as_json:
        print_json(
            {"conditions": [dict(zip(("name", "categories", "masked"), row, strict=True)) for row in rows]}
        )
    else:
        cells = ((name, ", ".join(mapped) or "none", "masked" * masked) for name, mapped, masked in rows)
        print_table(("Condition", "Category", "Alarm"), cells)


def _changed(sorting: Sorting, maps: Sequence[str], masks: Sequence[str], unmasks: Sequence[str]) -> Sorting:
    for text in maps:
        condition, equals, category = text.rpartition("=")
        if not equals:
            raise InputError(f"--map takes CONDITION=CATEGORY, and {text!r} has no equals sign.")
        to = None if category.strip().casefold() == "none" else category_named(category)
        sorting = sorting.mapped(sorting.condition_named(condition), to)
    for names, on in ((masks, True), (unmasks, False)):
        for name in names:
            sorting = sorting.masked(sorting.condition_named(name), on)
    return sorting
