"""`fbconfig network`."""

from dataclasses import asdict
from typing import Annotated

import typer

from fbconfig.design.compiler.link_settings import SETTING_LABELS, link_settings, with_overrides
from fbconfig.errors import InputError
from fbconfig.project.edits import with_segment
from fbconfig.project.resolve import ResolvedSegment, resolve
from fbconfig.suggest import nearest
from fbconfig.words import address_text
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import print_json, print_table
from fbconfig_app.cli.projects import open_project

PANEL = DESIGN


def command(
    project: ProjectArgument,
    overrides: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="NAME=VALUE",
            help="Override a setting, and save it. An empty VALUE removes the override.",
        ),
    ] = None,
    segment: SegmentOption = None,
    json: JsonOption = False,
) -> None:
    """Show or override the segment's bus timing, and list its link masters.

    Examples:

        fbconfig network boiler.toml
        fbconfig network boiler.toml --set slot_time=10
    """
    opened = open_project(project)
    if overrides:
        changed = with_overrides(opened.one_segment(segment).segment, dict(map(_override, overrides)))
        opened.save(with_segment(opened.project, changed))
    segments = [resolve(part, opened.library) for part in opened.segments(segment)]
    for resolved in segments:
        resolved.require_types()
    if json:
        print_json({"segments": [_as_json(resolved) for resolved in segments]})
    else:
        for resolved in segments:
            _print(resolved)


def _override(text: str) -> tuple[str, int | None]:
    name, equals, value = text.partition("=")
    if name not in SETTING_LABELS:
        hint = nearest(name, SETTING_LABELS) or f" They are {', '.join(SETTING_LABELS)}."
        raise InputError(f"There is no link setting {name}.{hint}")
    try:
        return name, None if equals and not value else int(value, 16 if "x" in value.lower() else 10)
    except ValueError:
        raise InputError(
            f"--set takes a whole number, such as {name}=20 or {name}=0x14, not '{text}'."
        ) from None


def _overridden(resolved: ResolvedSegment) -> list[str]:
    return [name for name in SETTING_LABELS if getattr(resolved.segment.network, name) is not None]


def _link_masters(resolved: ResolvedSegment) -> list[str]:
    return [device.tag for device in resolved.segment.devices if device.link_master]


def _as_json(resolved: ResolvedSegment) -> dict[str, object]:
    return {
        "name": resolved.segment.name,
        **asdict(link_settings(resolved)),
        "overridden": _overridden(resolved),
        "primary": resolved.segment.network.primary or None,
        "link_masters": _link_masters(resolved),
    }


def _print(resolved: ResolvedSegment) -> None:
    overridden, primary = _overridden(resolved), resolved.segment.network.primary
    rows = (
        (
            name,
            address_text(value) if name == "first_unpolled" else value,
            "project" if name in overridden else "devices",
        )
        for name, value in asdict(link_settings(resolved)).items()
    )
    print_table(("Setting", "Value", "From"), rows, resolved.segment.name)
    backups = ", ".join(tag for tag in _link_masters(resolved) if tag != primary)
    print(f"LAS: {primary or 'the interface'}. Backups: {backups or 'none'}.\n")
