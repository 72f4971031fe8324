"""How the commissioning commands end: they save the record in the project, and print what was done."""

from collections.abc import Mapping

import typer

from fbconfig.errors import FbconfigError
from fbconfig.online.commissioning.link_setup import Journal
from fbconfig.online.live.live_list import Node
from fbconfig.project.model import Project
from fbconfig_app.cli.output import note, print_json
from fbconfig_app.cli.projects import OpenProject


def node_json(node: Node) -> dict[str, object]:
    return {"address": node.address, "tag": node.tag, "id": node.device_id}


def keep(opened: OpenProject, project: Project, journal: Journal) -> None:
    """Save the ids and records. The work on the bus stands even where they cannot be saved."""
    if project is opened.project:
        return
    if not opened.store.writable:
        journal.notices.append(f"{opened.store.display} is read-only, so it has no record of this.")
        return
    try:
        opened.save(project)
    except FbconfigError as error:
        journal.problems.append(f"The work on the bus is done, but the project has no record of it. {error}")


def finish(journal: Journal, as_json: bool, summary: str = "", more: Mapping[str, object] = {}) -> None:
    """Print the steps, notices and problems. Exit with status 1 if there are problems."""
    if as_json:
        print_json({**more, "steps": journal.steps, "problems": journal.problems, "notices": journal.notices})
    else:
        print("\n".join(filter(None, [*journal.steps, summary])) or "Nothing needed changing.")
    for line in (*journal.notices, *journal.problems):
        note(line)
    if journal.problems:
        raise typer.Exit(1)
