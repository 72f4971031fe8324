"""`fbconfig library`: add, list, show and remove device types."""

from pathlib import Path
from typing import Annotated

import typer

from fbconfig.errors import InputError
from fbconfig.library.model import BlockType, DeviceType
from fbconfig.library.store import summary
from fbconfig.library.store.library import Library
from fbconfig.suggest import nearest
from fbconfig.words import counted
from fbconfig_app.cli import options
from fbconfig_app.cli.options import JsonOption, YesOption
from fbconfig_app.cli.output import confirm, note, print_json, print_table, progress_bars

PANEL = options.PROJECTS
app = typer.Typer(help="Add vendors' device files, and list or show the device types.")

TypeArgument = Annotated[
    str, typer.Argument(metavar="TYPE", help="A type such as 594543/0003/020201, or a model's name.")
]


@app.command()
def add(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Files, folders, zips or .fdix.")],
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="If the library has a different file, take the new one.")
    ] = False,
    keep: Annotated[
        bool, typer.Option("--keep", help="If the library has a different file, keep that one.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Add a vendor's device files to your library.

    If one of the files is broken, none is added.

    Example:

        fbconfig library add vendor.zip
    """
    from fbconfig.library.store.importing.add_files import perform_import, plan_import

    if yes and keep:
        raise InputError("--yes and --keep contradict each other. Give one of them.")
    with progress_bars() as progress:
        plan = plan_import(paths, progress)
    if plan.clashes and not keep:
        for clash in plan.clashes:
            note(str(clash))
        confirm(f"Replace {counted(len(plan.clashes), 'file')}? (--keep adds only the rest.)", yes)
    with progress_bars() as progress:
        done = perform_import(plan, replace=not keep, progress=progress)
    if as_json:
        types = [{"type": t.key, "vendor": t.vendor, "model": t.model, "notes": t.notes} for t in done.types]
        files = {"added": done.added, "replaced": done.replaced, "unchanged": done.unchanged}
        print_json({"types": types, **files, "notes": done.notes})
        return
    for each in done.types:
        print(f"{each.key}  {each.vendor}  {each.model}")
        for text in each.notes:
            print(f"  {text}")
    print("\n".join([*done.notes, done.tally]))


@app.command("list")
def list_types(as_json: JsonOption = False) -> None:
    """List the device types in the library.

    Example:

        fbconfig library list
    """
    types = Library().list()
    if as_json:
        rows = [{"type": t.key, "vendor": t.vendor, "model": t.model, "bundled": t.bundled} for t in types]
        print_json({"types": rows})
    else:
        lines = ([t.key, t.vendor, t.model, "bundled" if t.bundled else "added"] for t in types)
        print_table(["Type", "Vendor", "Model", "Files"], lines)


@app.command()
def show(
    name: TypeArgument,
    slot: Annotated[
        str | None, typer.Option("--block", metavar="SLOT", help="Show only this block, with its parameters.")
    ] = None,
    parameters: Annotated[
        bool, typer.Option("--parameters", help="Show the parameters of every block.")
    ] = False,
    menus: Annotated[
        bool, typer.Option("--menus", help="Show the type's menus and methods instead.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Show a device type's blocks, limits and files.

    Examples:

        fbconfig library show 594543/0003/020201
        fbconfig library show "ST 700" --block TB1
    """
    library = Library()
    device_type = library.get(library.find(name))
    if menus and (slot or parameters):
        raise InputError("--menus shows the whole type's menus. Leave out --block and --parameters.")
    if menus:
        _show_menus(device_type, as_json)
        return
    blocks = [_block(device_type, slot)] if slot else device_type.blocks
    if as_json:
        print_json(summary.as_json(device_type, blocks))
        return
    if not slot:
        _print_overview(device_type)
    for block in blocks if slot or parameters else ():
        print()
        print_table(summary.PARAMETER_HEADINGS, summary.parameter_rows(block), f"{block.slot}: {block.label}")


def _show_menus(device_type: DeviceType, as_json: bool) -> None:
    from fbconfig.library.store import menu_summary

    document = menu_summary.as_json(device_type)
    if as_json:
        print_json(document)
        return
    print("\n".join(menu_summary.outline(device_type)) or f"{device_type.key} has no menus.")
    if methods := document["methods"]:
        print()
        rows = ([m["name"], m["label"], ", ".join(m["slots"]), m["why_not"] or "yes"] for m in methods)
        print_table(["Method", "Label", "Offered in", "Can run"], rows)


def _block(device_type: DeviceType, slot: str) -> BlockType:
    known = {block.slot: block for block in (*device_type.instantiable, *device_type.blocks)}
    if slot.upper() not in known:
        raise InputError(f"{device_type.key} has no block {slot}.{nearest(slot, known)}")
    return known[slot.upper()]


def _print_overview(device_type: DeviceType) -> None:
    title = f"{device_type.key}: {device_type.title}"
    print_table(["Property", "Value"], summary.facts(device_type), title)
    print()
    blocks = (*device_type.blocks, *device_type.instantiable)
    print_table(summary.BLOCK_HEADINGS, map(summary.block_row, blocks))
    if device_type.notes:
        print("", *device_type.notes, sep="\n")


@app.command()
def remove(name: TypeArgument, yes: YesOption = False, as_json: JsonOption = False) -> None:
    """Delete a device type that you added.

    Projects that carry the type keep their own copy.

    Example:

        fbconfig library remove 004745/0008/010101
    """
    from fbconfig.library.assemble.file_pairing import as_key
    from fbconfig.library.store.importing.add_files import remove_type

    key = as_key(name) or Library().find(name)
    confirm(f"Delete {key} from your library?", yes)
    removed = remove_type(key)
    if as_json:
        print_json({"type": key, "removed": removed})
    else:
        print(f"Removed {', '.join(removed)}.")
