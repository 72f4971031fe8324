"""`fbconfig compile`."""

from dataclasses import asdict
from functools import partial
from typing import Any

import typer

from fbconfig.design.compiler.allocate import offline_allocation
from fbconfig.design.compiler.compile import compile_segment
from fbconfig.design.compiler.image import BlockImage, DeviceImage
from fbconfig.design.compiler.manual_entries.words import describe
from fbconfig.design.compiler.tables import Table, Tables
from fbconfig.design.error_gate import sound_schedule
from fbconfig.design.parallel import map_segments
from fbconfig.design.rules import Rules
from fbconfig.errors import RefusedError
from fbconfig.library.values.values import to_plain
from fbconfig.progress import Progress
from fbconfig.project.resolve import ResolvedSegment
from fbconfig.protocol.datatypes import TICKS_PER_MS
from fbconfig.protocol.records import mode_text
from fbconfig.words import address_text, plain_text
from fbconfig_app.cli.options import DESIGN, JsonOption, ProjectArgument, SegmentOption
from fbconfig_app.cli.output import note, print_json, print_table, progress_bars
from fbconfig_app.cli.projects import open_project

PANEL = DESIGN

Document = dict[str, Any]


def command(project: ProjectArgument, segment: SegmentOption = None, json: JsonOption = False) -> None:
    """Show what a download would put into each device.

    That is its parameters, its schedule (block starts), its wires (link objects) and its connections over the
    bus (virtual communication relationships, or VCRs).

    Example:

        fbconfig compile boiler.toml
    """
    opened = open_project(project)
    work, segments = partial(_compile, Rules.of(opened.project)), opened.segments(segment)
    with progress_bars() as progress:
        compiled = map_segments(work, opened.project, opened.library, segments, "Compiling", progress, True)
    for each in compiled:
        if "error" in each:
            findings = (line.partition(": ") for line in each["error"].splitlines())
            each["error"] = "\n".join(w + c + opened.with_line(each["name"], w, m) for w, c, m in findings)
    errors = [each["error"] for each in compiled if "error" in each]
    if json:
        print_json({"segments": compiled, **({"error": "\n".join(errors), "status": 1} if errors else {})})
    else:
        for each in compiled:
            _print(each)
    for error in errors:
        note(f"fbconfig: {error}")
    if errors:
        raise typer.Exit(1)


def _compile(rules: Rules, resolved: ResolvedSegment, progress: Progress) -> Document:
    name = resolved.segment.name
    try:
        schedule = sound_schedule(resolved, rules, progress)
    except RefusedError as error:
        progress.check()
        return {"name": name, "devices": [], "error": str(error)}
    image = compile_segment(resolved, schedule, rules)
    allocation = offline_allocation(image)
    las = [
        {
            "output": item.source.name,
            "publisher": allocation.publishers[item.source],
            "start_ms": item.start / TICKS_PER_MS,
            "period_ms": item.period // TICKS_PER_MS,
        }
        for item in image.publications
        if item.source in allocation.publishers
    ]
    devices = [_device(device, allocation.tables[device.tag]) for device in image.devices]
    return {"name": name, "macrocycle_ms": schedule.macrocycle_ms, "devices": devices, "las": las}


def _device(device: DeviceImage, tables: Tables) -> Document:
    document: Document = {"tag": device.tag, "type": device.type.key, "address": device.device.address}
    for table in Table:
        document[table.value] = [
            {
                "number": number,
                "words": describe(entry, tables.places),
                **asdict(entry),
                "hex": entry.pack().hex(),
            }
            for number, entry in sorted(tables.of(table).items())
        ]
    document["room"] = {table.value: size for table, size in tables.places.sizes.items()}
    blocks = (_block(block) for block in device.blocks.values())
    return document | {"blocks": [b for b in blocks if b["tag"] or b["parameters"] or b["in_service"]]}


def _block(block: BlockImage) -> Document:
    settings = block.settings
    in_service = {name: to_plain(s.parameter, s.value) for name, s in settings.operating.items()}
    if settings.target is not None:
        in_service["MODE_BLK"] = {"TARGET": mode_text(settings.target).split("+")}
    return {
        "slot": block.type.slot,
        "tag": block.tag,
        "parameters": {name: to_plain(s.parameter, s.value) for name, s in settings.configuration.items()},
        "implied": [name for name, setting in settings.configuration.items() if setting.implied],
        "in_service": in_service,
    }


def _print(segment: Document) -> None:
    for device in segment["devices"]:
        rows = [
            (f"{table.noun} {entry['number']}/{device['room'][table.value]}", entry["words"], "")
            for table in Table
            for entry in device[table.value]
        ]
        for block in device["blocks"]:
            name = block["tag"] or block["slot"]
            rows += [(f"{block['slot']} tag", name, "")] if block["tag"] else []
            for key, value in block["parameters"].items():
                rows.append(
                    (f"{name}.{key}", plain_text(value), "implied" if key in block["implied"] else "")
                )
            rows += (
                (f"{name}.{k}", plain_text(v), "when put in service") for k, v in block["in_service"].items()
            )
        at = address_text(device["address"], decimal=True)
        title = f"{segment['name']}: {device['tag']}, {device['type']}, at {at}"
        print_table(("What", "Holds", ""), rows, title)
        print()
    if segment.get("las"):
        cells = (
            (f"{p['start_ms']:g}", p["period_ms"], f"0x{p['publisher']:04X}", p["output"])
            for p in segment["las"]
        )
        title = f"{segment['name']}: LAS schedule, macrocycle {segment['macrocycle_ms']} ms"
        print_table(("Start", "Every", "Publisher", "Output"), cells, title)
        print()
