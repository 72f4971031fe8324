"""How the commissioning commands end: they save the record in the project, and print what was done."""

from collections.abc import Mapping

import typer

from fbconfig.online.commissioning.link_setup import StepsDone
from fbconfig.online.live.live_list import Node
from fbconfig_app.cli.output import note, print_json
from fbconfig_app.cli.projects import OpenProject


def node_json(node: Node) -> dict[str, object]:
    return {"address": node.address, "tag": node.tag, "id": node.device_id}


def writable(opened: OpenProject | None) -> OpenProject | None:
    """Return the project if it can keep the ids and records. The work on the bus goes ahead without."""
    if opened and not opened.store.writable:
        note(f"{opened.store.display} is read-only, so it has no record of this.")
        return None
    return opened


def finish(done: StepsDone, as_json: bool, summary: str = "", more: Mapping[str, object] = {}) -> None:
    """Print the steps, notices and problems. Exit with status 1 if there are problems."""
    problems = [*done.problems, *filter(None, [done.unsaved])]
    if as_json:
        print_json({**more, "steps": done.steps, "problems": problems, "notices": done.notices})
    else:
        print("\n".join(filter(None, [*done.steps, summary])) or "Nothing needed changing.")
    for line in done.problems:
        note(line)
    if problems:
        raise typer.Exit(1)
